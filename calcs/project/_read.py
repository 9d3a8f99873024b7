"""Stage 1: the table of forces, each point's thickness and, for a check, its bars."""

import inspect
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from calcs import ec2, shell
from calcs._code.job import Rules
from calcs._options import BarOptions, Result, declared
from calcs._result import AREAS
from calcs._tabular import Table
from calcs.ec2._materials import NORMAL, STEEL_MODULUS
from calcs.io import ForceTable, _joins, read_forces
from calcs.io._fork import require_working_polars
from calcs.io._read import column_mapping
from calcs.io._table import Index
from calcs.project import _grades
from calcs.project._arguments import Reading
from calcs.project._errors import OptionError
from calcs.project._options import MM_PER_M, Options, area, diameter_of, number, require_within
from calcs.typing import Array

_WALL = (
    "The forces are mostly in the plane, but a slab's minimum steel was applied, which leaves a "
    "compressed face bare. For a wall give --detailing wall. Stating either ends this warning."
)
_USUAL_BAR = 12.0
"""mm. No thinner bar is assumed."""


@dataclass(frozen=True, eq=False)
class Model:
    """What was read.

    Attributes:
        table: The forces.
        options: The options in force.
        thickness: Of each point, in mm.
        bars: For a check, each point's four areas in mm²/m; NaN where none are given.
        links: For a check, each point's links in mm²/m².
        named: The diameter of each layer whose bars were given by one.
    """

    table: ForceTable
    options: Options
    thickness: Array
    bars: Array | None = None
    links: Array = field(default_factory=lambda: np.empty(0))
    named: tuple[float | None, ...] = (None,) * len(AREAS)

    def section(self, points: int | Index) -> shell.Section:
        """`Section` takes every option that has the name of one of its fields."""
        options = self.options
        names = (each.name for each in fields(shell.Section) if hasattr(options, each.name))
        given = {name: getattr(options, name) for name in names}
        if options.concrete:
            # Class C gets no more than B, so that every design holds for the usual limit.
            given["eps_ud"] = min(map(ec2.eps_ud, (_grades.steel(options.steel).ductility, "B")))
            # Above C50 the stress field's block is stronger than the code's, so the parabola alone
            # must prove the load.
            given["proved_share"] = 1.0 if self.rules.fck > NORMAL else None
        return shell.Section(h=self.thickness[points], es=STEEL_MODULUS, **given)

    @property
    def knows_diameters(self) -> bool:
        """Whether every layer with bars has a diameter that the user gave."""
        bare = np.zeros(len(AREAS), dtype=bool) if self.bars is None else ~self.bars.any(axis=0)
        unknown = np.array([size is None for size in self.named]) & ~bare
        return bool(self.options.diameter) or not unknown.any()

    @cached_property
    def rules(self) -> Rules:
        """Those of the code. With no diameter, the x and y bars of a face are taken to touch."""
        options: Any = self.options
        x_bottom, y_bottom, x_top, y_top = options._axes
        guess = max(abs(x_bottom - y_bottom), abs(x_top - y_top), _USUAL_BAR)
        usual = options.diameter or min(guess, *options._axes)
        return Rules(
            fck=options.fck,
            fyk=_grades.steel(options.steel).fyk,
            gamma_c=options.gamma_c,
            detailing=options.detailing,
            vertical=options.vertical,
            diameters=tuple(size or usual for size in self.named),
            creep=options.creep,
            crack_width=options.crack_width,
        )


def _table(
    forces: Table | ForceTable, reading: Reading, progress: bool, shears: bool
) -> ForceTable:
    require_working_polars()
    if unknown := reading.keys() - (inspect.signature(read_forces).parameters.keys() - {"shears"}):
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    if not isinstance(forces, ForceTable):
        return read_forces(forces, progress=progress, shears=shears, **reading)
    if reading:
        raise OptionError(next(iter(reading)), "has no effect on a table that is already read")
    return forces


def _like_a_wall(table: ForceTable, options: Options) -> bool:
    """Whether membrane forces cause more of the stress than moments do."""
    h = np.mean(options.thickness or 0 if table.thickness is None else table.thickness) / MM_PER_M
    sizes = np.abs(table.forces).sum(axis=0)
    return bool(sizes[:3].sum() * h / 6 > sizes[3:].sum())


def model(forces: Table | ForceTable, options: Options, reading: Reading, progress: bool) -> Model:
    """Read the forces, and settle whether the thickness is the table's or the option's."""
    table = _table(forces, reading, progress, shears=bool(options.concrete))
    if options.concrete and options.detailing is None:
        options = replace(options, detailing="wall" if table.summary.kind == "wall" else "slab")
        if table.summary.kind == "shell" and _like_a_wall(table, options):
            table = replace(table, warnings=(*table.warnings, _WALL))
    if options.vertical and options.detailing != "wall":
        raise OptionError("vertical", "has no effect without --detailing wall")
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


def _links(model: Model, given: BarOptions) -> Array:
    """The links of the option `asw`, at every point."""
    if given.asw is None:
        return np.zeros(len(model.thickness))
    if not model.options.concrete:
        raise OptionError("asw", "has no effect without --concrete")
    limits = next(each.option.limits for each in declared(BarOptions) if each.name == "asw")
    assert limits is not None
    require_within("asw", number("asw", given.asw), limits)
    return np.full(len(model.thickness), float(given.asw))


def with_net(model: Model, net: list[float], given: BarOptions) -> Model:
    """The model with the same bars at every point."""
    layers = (getattr(given, name) for name in AREAS)
    return replace(
        model,
        bars=np.tile(net, (len(model.thickness), 1)),
        links=_links(model, given),
        named=tuple(diameter_of(given.net if layer is None else layer) for layer in layers),
    )


def with_bars(model: Model, given: BarOptions, reading: Reading) -> Model:
    """The model with the bars of a second table, or of an earlier result."""
    bars = given.bars.table if isinstance(given.bars, Result) else given.bars
    assert bars is not None
    options = model.options
    mapping = column_mapping(reading.get("columns"))
    read = _joins.read_bars(
        model.table, bars, mapping, reading, options._turned, links=bool(options.concrete)
    )
    if read.links is not None and given.asw is not None:
        raise OptionError("asw", "is also a column of the table of bars; give the links once")
    links = _links(model, given) if read.links is None else read.links
    return replace(model, table=read.table, bars=read.areas, links=links)


def require_for_cracks(model: Model, has_service: bool) -> None:
    """Refuse options for the cracks that cannot be used, or that leave a limit to a guess."""
    options = model.options
    if not has_service:
        if options.crack_width:
            raise OptionError(
                "crack_width", "needs the quasi-permanent cases: pick them with --sls"
            )
        return
    if options.crack_width and not model.knows_diameters:
        raise OptionError("diameter", "is needed for --crack-width: thick bars give wide cracks")
    for size, axis in zip(model.rules.diameters, options._axes, strict=True):
        if size / 2 >= axis:
            cause = f"bars of {size:g} mm whose centres lie {axis:g} mm from a face have no cover"
            raise OptionError("diameter", cause)
