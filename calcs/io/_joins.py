"""Second tables, of coordinates or of bars, matched to the points of a table of forces."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from calcs._result import AREAS
from calcs.io import _keys
from calcs.io._errors import InputError, listing, quote
from calcs.io._header import Wanted
from calcs.io._numbers import MARKS
from calcs.io._rows import Rows, read_rows
from calcs.io._table import ForceTable, Index
from calcs.typing import Array


def per_key(
    rows: Rows, name: str, key: Index, first: Index, labels: pl.Series, tolerance: float
) -> Array:
    """One value of `name` for each key; all the key's rows must agree on it."""
    values = rows.numbers[name]
    chosen = values[first]
    agree = np.isclose(values, chosen[key], rtol=0, atol=tolerance, equal_nan=True)
    if not agree.all():
        i = agree.argmin()
        raise rows.conflict(first[key[i]], i, name, f"point {quote(labels[int(key[i])])}")
    return chosen


def _match(table: ForceTable, rows: Rows, names: Sequence[str], tolerance: float) -> tuple:
    """The quantities `names` at each point of `table`, and whether `rows` has the point."""
    ours, theirs, header = table._keys, rows.keys, rows.headers[0]
    if not theirs.width:
        raise header.place.error(f"there is no point or node column{header.unread_note()}")
    if header.wanted.what == "coordinates" and "node" in ours and "node" not in theirs:
        theirs = theirs.rename({"object": "node"}, strict=False)  # ETABS: a joint's Unique Name
    labels, key = _keys.number(_keys.join(theirs))
    spellings = [_keys.defuse(table.points), table.points]
    if set(theirs.columns) <= set(ours.columns) and "point+" not in ours.columns:
        spellings.append(_keys.join(ours.select(theirs.columns)))
    elif header.wanted.what == "coordinates" and theirs.width == 1 and ours.width:
        last = ours[:, -1]
        if {theirs.columns[0], last.name.rstrip("+")} <= {"node", "point", "label"}:
            spellings.append(_keys.clean(last))
    at = max((_keys.find(text, labels) for text in spellings), key=lambda i: (i >= 0).sum())
    first = _keys.first_rows(key, len(labels))
    values = np.zeros((len(at), len(names)))
    for i, name in enumerate(names):
        if name in rows.numbers:
            values[:, i] = per_key(rows, name, key, first, labels, tolerance)[at]
    values[at < 0] = np.nan
    return values, at >= 0


def _noting(table: ForceTable, rows: Rows, names: Sequence[str]) -> ForceTable:
    header, summary = rows.headers[0], table.summary
    file = header.wanted.what, Path(rows.place.file).name, rows.checksum
    summary = replace(
        summary,
        other_files=(*summary.other_files, file),
        units=summary.units | {name: header.units[name] for name in names if name in header.units},
        assumed=(*summary.assumed, *header.assumed),
    )
    warnings = (*table.warnings, *rows.warnings)
    return replace(table, summary=summary, warnings=warnings, _paths=table._paths + rows.paths)


def read_second(table: Any, wanted: Wanted, decimal: str | None, encoding: str | None) -> Rows:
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
    values, found = _match(table, rows, "xyz", 1e-3)
    missing = table.points.filter(~found)
    if not found.any():
        raise rows.place.error(f"none of the points is here, such as {listing(missing[:3])}")
    if len(missing):
        rows.warnings.append(
            f"Points with no coordinates, which the maps leave out: {len(missing):,}, such as "
            f"{listing(missing[:3])}."
        )
    return replace(_noting(table, rows, "xyz"), coordinates=values)


def read_bars(
    table: ForceTable, bars: Any, mapping: Mapping[str, Sequence[str]], reading: Mapping[str, Any]
) -> tuple[ForceTable, Array]:
    """The four areas at each point in mm²/m; NaN where a design's output found none safe."""
    mapping = {name: headings for name, headings in mapping.items() if name in AREAS}
    wanted = Wanted("bars", (AREAS,), mapping=mapping)
    rows = read_second(bars, wanted, reading.get("decimal"), reading.get("encoding"))
    for name in AREAS:
        if (negative := rows.numbers[name] < 0).any():
            raise rows.where(negative.argmax(), name).error("an area of steel cannot be negative")
    values, found = _match(table, rows, AREAS, 0)
    if not found.all():
        raise rows.place.error(f"there is no row for point {listing(table.points.filter(~found))}")
    return _noting(table, rows, AREAS), values
