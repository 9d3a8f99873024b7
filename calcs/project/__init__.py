"""Design or check every point of a table of forces, as the `calcs` command does.

Lengths are mm, strengths MPa, forces kN/m, moments kNm/m, steel mm²/m and coordinates m.
Only `Point` is in the solver's units, N and mm.
"""

import os
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import polars as pl

from calcs import shell
from calcs._forces import Forces
from calcs._project.options import OptionError, Options, area
from calcs._project.results import Check, Design, Point
from calcs._project.solve import Solved, round_up, solve
from calcs._result import AREAS
from calcs.io import ForceTable, _joins, read_forces
from calcs.io._errors import listing
from calcs.io._read import column_mapping
from calcs.io._sources import is_path
from calcs.io._table import Index
from calcs.project.bridge import Bridge
from calcs.typing import Array

__all__ = ["Check", "Design", "Options", "Point", "check", "design", "example"]

_PER_M = 1000.0


def design(
    forces: Any,
    *,
    thickness: float | None = None,
    axis_x: float,
    axis_y: float,
    fcd: float,
    fyd: float,
    axis_x_top: float | None = None,
    axis_y_top: float | None = None,
    efficiency: float = 0.6,
    minimum: float | str = 0,
    minimum_percent: float = 0,
    transverse: float = 0,
    exact: bool = False,
    progress: bool = True,
    **reading: Any,
) -> Design:
    """The four layers of steel that carry every load case at each point.

    Args:
        forces: A path, a pandas or polars data frame, a dict of columns, or a `ForceTable`.
        thickness: mm. A thickness column in the table serves instead.
        axis_x: mm from each face to the centre of its x bars.
        axis_y: mm from each face to the centre of its y bars.
        fcd: Design strength of the concrete, MPa.
        fyd: Design yield strength of the bars, MPa.
        axis_x_top: `axis_x` for the top face, if it differs.
        axis_y_top: `axis_y` for the top face, if it differs.
        efficiency: Strength of a cracked layer as a share of `fcd`.
        minimum: Least area of each layer, in mm²/m or as bars such as "8@200".
        minimum_percent: Least area of each layer, as a percentage of the gross section.
        transverse: Least share of a face's larger area in its other direction; 0.2 is the
            20 % rule.
        exact: Take the convex optimum at every point, with the cracked strength throughout.
        progress: Whether a long run shows a bar on a terminal.
        **reading: Options of `calcs.io.read_forces`, such as `positive_moment`.

    Raises:
        calcs.io.InputError: The table or an option is faulty. It is a `ValueError`.
    """
    options = Options(
        thickness=thickness,
        axis_x=axis_x,
        axis_y=axis_y,
        axis_x_top=axis_x if axis_x_top is None else axis_x_top,
        axis_y_top=axis_y if axis_y_top is None else axis_y_top,
        fcd=fcd,
        fyd=fyd,
        efficiency=efficiency,
        minimum=area("minimum", minimum),
        minimum_percent=minimum_percent,
        transverse=transverse,
        exact=exact,
    )
    table, options, h = _prepare(forces, options, reading, progress)
    least = options._least(h) / _PER_M

    def solver(load: Forces, section: shell.Section, points: Index) -> Any:
        return shell.design(
            load, section, minimum=least[points], transverse=options.transverse, exact=exact
        )

    solved = solve(table, options, h, solver, progress)
    columns = {name: round_up(solved.numbers(name) * _PER_M, 1) for name in AREAS}
    verdict = [solved.texts("status"), solved.governing(table), solved.texts("method")]
    output = _output(table, h, solved, [*_series(columns), *verdict])
    return Design(
        table=output,
        source=table,
        options=options,
        warnings=table.warnings + _cover(options, h) + _ductility(output),
        command=_call("design", table, asdict(options) | reading),
        _solved=solved,
    )


def check(
    forces: Any,
    bars: Any = None,
    *,
    net: float | str | None = None,
    asx_bot: float | str | None = None,
    asy_bot: float | str | None = None,
    asx_top: float | str | None = None,
    asy_top: float | str | None = None,
    thickness: float | None = None,
    axis_x: float,
    axis_y: float,
    fcd: float,
    fyd: float,
    axis_x_top: float | None = None,
    axis_y_top: float | None = None,
    efficiency: float = 0.6,
    exact: bool = False,
    progress: bool = True,
    **reading: Any,
) -> Check:
    """The utilisation of given bars at each point, under its worst load case.

    Give either `bars` or a uniform net. The other arguments are those of `design`.

    Args:
        forces: A path, a pandas or polars data frame, a dict of columns, or a `ForceTable`.
        bars: A `Design`, or a table with the columns point, asx_bot, asy_bot, asx_top and
            asy_top in mm²/m.
        net: The area of each of the four layers, in mm²/m or as bars such as "12@150".
        asx_bot: The bottom x bars, in place of `net`.
        asy_bot: The bottom y bars, in place of `net`.
        asx_top: The top x bars, in place of `net`.
        asy_top: The top y bars, in place of `net`.

    Raises:
        calcs.io.InputError: A table or an option is faulty. It is a `ValueError`.
    """
    options = Options(
        thickness=thickness,
        axis_x=axis_x,
        axis_y=axis_y,
        axis_x_top=axis_x if axis_x_top is None else axis_x_top,
        axis_y_top=axis_y if axis_y_top is None else axis_y_top,
        fcd=fcd,
        fyd=fyd,
        efficiency=efficiency,
        exact=exact,
    )
    layers = dict(zip(AREAS, (asx_bot, asy_bot, asx_top, asy_top), strict=True))
    uniform = _uniform_net(bars, net, layers)
    table, options, h = _prepare(forces, options, reading, progress)
    if uniform:
        given = np.tile(uniform, (len(h), 1))
    else:
        bars = bars.table if isinstance(bars, Design) else bars
        mapping = column_mapping(reading.get("columns"))
        table, given = _joins.read_bars(table, bars, mapping, reading)

    def solver(load: Forces, section: shell.Section, points: Index) -> Any:
        areas = np.nan_to_num(given[points]).T / _PER_M
        return shell.check(load, section, exact=exact, **dict(zip(AREAS, areas, strict=True)))

    solved = solve(table, options, h, solver, progress)
    bare = np.isnan(given[:, 0])
    utilisation = np.where(bare, np.inf, round_up(solved.numbers("utilisation"), 3))
    status = solved.texts("status").set(pl.Series(bare), "no bars given")
    areas = _series(dict(zip(AREAS, np.floor(given.T * 10 + 1e-6) / 10, strict=True)))
    verdict = [pl.Series("utilisation", utilisation), status, solved.governing(table)]
    arguments = {"bars": bars, "net": net} | layers | asdict(options) | reading
    output = _output(table, h, solved, verdict + areas)
    return Check(
        table=output,
        source=table,
        options=options,
        warnings=table.warnings + _cover(options, h) + _ductility(output),
        command=_call("check", table, arguments),
        _solved=solved,
    )


def example() -> pl.DataFrame:
    """The moments in the lecture's plate bridge, for a first try.

    The deck is 8 m by 4 m and 250 mm thick. Each of nine cases is its self-weight and an 80 kN
    wheel in one place, with no load factor.
    """
    deck = Bridge().load_cases()
    count, cases = deck.mx.shape
    moments = {"mx": deck.mx, "my": deck.my, "mxy": deck.mxy}
    return pl.DataFrame(
        {
            "point": np.repeat(deck.points, cases),
            "case": np.tile(deck.cases, count),
            "x (m)": np.repeat(deck.x, cases),
            "y (m)": np.repeat(deck.y, cases),
            **{f"{name} (kNm/m)": m.ravel().round(3) + 0.0 for name, m in moments.items()},
        }
    )


def _uniform_net(bars: Any, net: Any, layers: dict[str, Any]) -> list[float]:
    stated = net is not None or any(value is not None for value in layers.values())
    if (bars is not None) == stated:
        raise OptionError("bars", "give either a table of bars or a uniform net such as 12@150")
    if missing := [name for name, value in layers.items() if value is None and net is None]:
        if stated:
            raise OptionError(missing[0], "is missing; give all four layers, with 0 for no bars")
        return []
    return [area("net", net) if v is None else area(name, v) for name, v in layers.items()]


def _prepare(
    forces: Any, options: Options, reading: dict[str, Any], progress: bool
) -> tuple[ForceTable, Options, Array]:
    """The table, the options in force, and each point's thickness."""
    if not isinstance(forces, ForceTable):
        table = read_forces(forces, progress=progress, **reading)
    elif reading:
        raise OptionError(next(iter(reading)), "has no effect on a table that is already read")
    else:
        table = forces
    if table.thickness is None:
        if options.thickness is None:
            raise OptionError("thickness", "is needed, since the table has no thickness column")
        if cause := options._too_thin(options.thickness):
            raise OptionError("thickness", f"{cause}; all lengths are in mm")
        return table, options, np.full(len(table.points), options.thickness)
    if table._thinnest and (cause := options._too_thin(table.thickness.min())):
        raise table._thinnest.error(cause)
    if options.thickness is not None and (table.thickness != options.thickness).any():
        note = (
            f"The thickness comes from the table's column '{table.summary.columns['thickness']}'"
            f"; the {options.thickness:g} mm that was also given is not used."
        )
        table = replace(table, warnings=(*table.warnings, note))
    return table, replace(options, thickness=None), np.asarray(table.thickness)


def _series(columns: dict[str, Array]) -> list[pl.Series]:
    return [pl.Series(name, values, nan_to_null=True) for name, values in columns.items()]


def _output(
    table: ForceTable, thickness: Array, solved: Solved, results: list[pl.Series]
) -> pl.DataFrame:
    place = {"thickness": thickness}
    if table.coordinates is not None:
        place |= dict(zip("xyz", table.coordinates.T.round(6) + 0.0, strict=True))
    brittle = pl.Series("over_reinforced", solved.numbers("over_reinforced"))
    return pl.DataFrame([table.points, *results, brittle, *_series(place)])


def _cover(options: Options, thickness: Array) -> tuple[str, ...]:
    """An axis distance typed in cm would lengthen the lever arm, and so cut the steel."""
    axis = min(options.axis_x, options.axis_y, options.axis_x_top, options.axis_y_top)
    if axis >= 15 or thickness.max() < 100:
        return ()
    return (f"Bars only {axis:g} mm from a face have almost no cover. Axis distances are in mm.",)


def _ductility(output: pl.DataFrame) -> tuple[str, ...]:
    points = output.filter("over_reinforced", status="ok")["point"]
    if points.is_empty():
        return ()
    return (
        f"Over-reinforced points: {len(points):,}, such as {listing(points[:3])}. Their bars may "
        "not yield before the concrete crushes, as the method assumes; check their strains or "
        "thicken the plate.",
    )


def _call(name: str, table: ForceTable, arguments: dict[str, Any]) -> str:
    """The Python call, for the record. A path is cut to its file's name."""
    shown = [repr(table.summary.file) if table.summary.file != "data frame" else "<data frame>"]
    for key, value in arguments.items():
        if key in ("bars", "coordinates") and value is not None:
            shown.append(
                f"{key}={os.path.basename(value)!r}" if is_path(value) else f"{key}=<table>"
            )
        elif value is not None and (value or key in (*AREAS, "net")):
            shown.append(f"{key}={value:g}" if isinstance(value, float) else f"{key}={value!r}")
    return f"calcs.project.{name}({', '.join(shown)})"
