"""Stage 1: the table of forces, each point's thickness and, for a check, its bars."""

import inspect
from dataclasses import dataclass, replace

import numpy as np

from calcs._options import BarOptions, Result
from calcs._result import AREAS
from calcs._tabular import Table
from calcs.io import ForceTable, _joins, read_forces
from calcs.io._fork import require_working_polars
from calcs.io._read import column_mapping
from calcs.project._arguments import Reading
from calcs.project._options import OptionError, Options, area
from calcs.typing import Array


@dataclass(frozen=True, eq=False)
class Model:
    """What was read.

    Attributes:
        table: The forces.
        options: The options in force.
        thickness: Of each point, in mm.
        bars: For a check, each point's four areas in mm²/m; NaN where none are given.
    """

    table: ForceTable
    options: Options
    thickness: Array
    bars: Array | None = None


def _table(forces: Table | ForceTable, reading: Reading, progress: bool) -> ForceTable:
    require_working_polars()
    if unknown := reading.keys() - inspect.signature(read_forces).parameters.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    if not isinstance(forces, ForceTable):
        return read_forces(forces, progress=progress, **reading)
    if reading:
        raise OptionError(next(iter(reading)), "has no effect on a table that is already read")
    return forces


def model(forces: Table | ForceTable, options: Options, reading: Reading, progress: bool) -> Model:
    """Read the forces, and settle whether the thickness is the table's or the option's."""
    table = _table(forces, reading, progress)
    if table.thickness is None:
        if options.thickness is None:
            raise OptionError("thickness", "is needed, since the table has no thickness column")
        if cause := options._too_thin(options.thickness):
            raise OptionError("thickness", f"{cause}; all lengths are in mm")
        return Model(table, options, np.full(len(table.points), options.thickness))
    thickness = table.thickness
    if table._thinnest and (cause := options._too_thin(thickness.min())):
        raise table._thinnest.error(cause)
    if options.thickness is not None and (thickness != options.thickness).any():
        note = (
            f"The thickness comes from the table's column '{table.summary.columns['thickness']}'"
            f"; the {options.thickness:g} mm that was also given is not used."
        )
        table = replace(table, warnings=(*table.warnings, note))
    return Model(table, replace(options, thickness=None), thickness)


def uniform_net(given: BarOptions) -> list[float] | None:
    """The four areas in mm²/m, or None if a table gives the bars."""
    layers = {name: getattr(given, name) for name in AREAS}
    stated = any(value is not None for value in (given.net, *layers.values()))
    if (given.bars is not None) == stated:
        raise OptionError("bars", "give either a table of bars or a uniform net such as 12@150")
    if not stated:
        return None
    areas = []
    for name, value in layers.items():
        if value is not None:
            areas.append(area(name, value))
        elif given.net is not None:
            areas.append(area("net", given.net))
        else:
            raise OptionError(name, "is missing; give all four layers, with 0 for no bars")
    return areas


def with_net(model: Model, net: list[float]) -> Model:
    """The model with the same bars at every point."""
    return replace(model, bars=np.tile(net, (len(model.thickness), 1)))


def with_bars(model: Model, given: BarOptions, reading: Reading) -> Model:
    """The model with the bars of a second table, or of an earlier result."""
    bars = given.bars.table if isinstance(given.bars, Result) else given.bars
    assert bars is not None
    mapping = column_mapping(reading.get("columns"))
    read = _joins.read_bars(model.table, bars, mapping, reading, model.options._turned)
    return replace(model, table=read.table, bars=read.areas)
