"""Second tables, of coordinates or of bars, matched to the points of a table of forces."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from calcs._result import AREAS
from calcs._tabular import Table
from calcs.io import _keys
from calcs.io._errors import InputError, listing
from calcs.io._header import Wanted
from calcs.io._numbers import MARKS
from calcs.io._points import SAME_PLACE, Points
from calcs.io._rows import Rows, read_rows
from calcs.io._sources import Origin
from calcs.io._table import AXES, ForceTable, Mask
from calcs.typing import Array

_AVERAGED = (
    "These bars were averaged. A check takes each point alone, so it fails them at the peaks that "
    "were spread; that does not test the averaging. Each point's own need is in the columns that "
    "end in _raw."
)
_TURNED = (
    "The table of bars has a column 'angle_x', but the bars are checked along x and y. Give their "
    "directions with --angle-x and --angle-y."
)


class Bars(NamedTuple):
    """The steel at each point of a table; NaN where a design's output found none safe.

    Attributes:
        table: The forces, whose summary and warnings now cover the file of bars.
        areas: The four layers in mm²/m, shape (points, 4).
        links: In mm²/m², or None if they were not asked for or have no column.
    """

    table: ForceTable
    areas: Array
    links: Array | None


def read_second(table: Table, wanted: Wanted, decimal: str | None, encoding: str | None) -> Rows:
    """A second table may be saved otherwise than the first, so options only settle its doubts."""
    try:
        rows = read_rows(table, wanted)
        if not (encoding and rows.warnings):
            return rows
    except InputError:
        if not (decimal or encoding):
            raise
    return read_rows(table, wanted, decimal=MARKS[decimal], encoding=encoding)


def with_coordinates(table: ForceTable, rows: Rows) -> ForceTable:
    """The table with the coordinates in `rows`; NaN for a point that they omit."""
    values, found = _match(table, rows, AXES, SAME_PLACE)
    missing = table.points.filter(~found)
    if not found.any():
        raise rows.origin.place.error(f"none of the points is here, such as {listing(missing[:3])}")
    if len(missing):
        rows.warnings.append(
            f"Points with no coordinates, which the maps leave out: {len(missing):,}, such as "
            f"{listing(missing[:3])}."
        )
    return replace(_noting_rows(table, rows), coordinates=values)


def read_bars(
    table: ForceTable,
    bars: Table,
    mapping: Mapping[str, Sequence[str]],
    reading: Mapping[str, Any],
    turned: bool = False,
    *,
    links: bool = False,
) -> Bars:
    """Read the four layers at each point and, with `links`, the column asw if there is one.

    `reading` holds the arguments with which `read_forces` read the table, and `turned` says
    whether the bars are taken at angles of their own.
    """
    optional = ("asw",) if links else ()
    mapping = {name: mapping[name] for name in mapping if name in (*AREAS, *optional)}
    wanted = Wanted("bars", (AREAS,), optional, mapping)
    rows = read_second(bars, wanted, reading.get("decimal"), reading.get("encoding"))
    names = list(rows.headers[0].numbers)
    for name in names:
        if (negative := rows.cells[name].to_numpy() < 0).any():
            raise rows.where(negative.argmax(), name).error("an area of steel cannot be negative")
    values, found = _match(table, rows, names, tolerance=0)
    if not found.all():
        missing = table.points.filter(~found)
        raise rows.origin.place.error(f"there is no row for point {listing(missing)}")
    if f"{AREAS[0]}_raw" in rows.headers[0].headings:
        rows.warnings.append(_AVERAGED)
    if "angle_x" in rows.headers[0].headings and not turned:
        rows.warnings.append(_TURNED)
    areas = np.ascontiguousarray(values[:, : len(AREAS)])
    return Bars(_noting_rows(table, rows), areas, values[:, -1] if "asw" in names else None)


def _match(
    table: ForceTable, rows: Rows, names: Sequence[str], tolerance: float
) -> tuple[Array, Mask]:
    """The quantities `names` at each point of `table`, and whether `rows` has the point."""
    header = rows.headers[0]
    ours = table._keys
    theirs = rows.keys
    if not theirs.width:
        raise header.place.error(f"there is no point or node column{header.unknown_note()}")
    of_nodes = header.wanted.what == "coordinates"
    if of_nodes and "node" in ours and "node" not in theirs:
        theirs = theirs.rename({"object": "node"}, strict=False)  # ETABS: a joint's Unique Name

    # The second table may name a point as a design wrote it, in full, or by a part of its key.
    spellings = [_keys.defuse(table.points), table.points]
    if set(theirs.columns) <= set(ours.columns) and "point+" not in ours.columns:
        spellings.append(_keys.join(ours.select(theirs.columns)))
    elif of_nodes and theirs.width == 1 and ours.width:
        innermost = ours[:, -1]
        if {theirs.columns[0], innermost.name.rstrip("+")} <= {"node", "point", "label"}:
            spellings.append(_keys.clean(innermost))
    points = Points(rows)
    matches = [_keys.find(spelling, points.labels) for spelling in spellings]
    best = max(matches, key=lambda index: (index >= 0).sum())

    values = np.column_stack([points.each(name, tolerance) for name in names])[best]
    found = best >= 0
    values[~found] = np.nan
    return values, found


def noting(table: ForceTable, purpose: str, origin: Origin, warnings: Iterable[str]) -> ForceTable:
    """The table with a second file on record, and with that file's warnings."""
    file = (purpose, Path(origin.place.file).name, origin.checksum)
    summary = replace(table.summary, other_files=(*table.summary.other_files, file))
    warnings = (*table.warnings, *warnings)
    return replace(table, summary=summary, warnings=warnings, _paths=table._paths + origin.paths)


def _noting_rows(table: ForceTable, rows: Rows) -> ForceTable:
    """The same, and with the second file's units."""
    header = rows.headers[0]
    units = table.summary.units | header.units
    assumed = (*table.summary.assumed, *header.assumed)
    table = replace(table, summary=replace(table.summary, units=units, assumed=assumed))
    return noting(table, header.wanted.what, rows.origin, rows.warnings)
