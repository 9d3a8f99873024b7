"""A table of forces, read and grouped by point."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from calcs._result import AREAS
from calcs.io import _advice, _joins, _keys, _layouts, _units
from calcs.io._errors import InputError, quote
from calcs.io._header import Wanted
from calcs.io._numbers import MARKS
from calcs.io._rows import Rows, read_rows
from calcs.io._table import COMPONENTS, ForceTable, Index, Summary
from calcs.typing import Array

THINNEST, THICKEST = 20.0, 10_000.0
_AXES = ("x", "y", "z")


def read_forces(
    table: Any,
    *,
    positive_moment: str | None = None,
    coordinates: Any = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    units: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheets: str | Sequence[str] = (),
    progress: bool = False,
) -> ForceTable:
    """Read plate forces as an FE program or a spreadsheet saved them.

    Args:
        table: The path of a CSV, TSV, xlsx or xls file, a pandas or polars data frame, or a
            dict of columns.
        positive_moment: "bottom" or "top", the face that a positive moment in the table pulls.
            The default is the recognised program's convention, else "bottom".
        coordinates: A second table, of nodes and their x, y and perhaps z.
        columns: Headings that are not recognised, such as {"mx": "Bending X", "point":
            ["Plate", "Corner"]}. The key "ignore" lists headings to leave out.
        units: Force and length, such as "kip,ft", for forces and coordinates with no unit.
        decimal: "point" or "comma", where the file leaves it open.
        encoding: A text file's code page, such as "cp1250".
        sheets: The sheets of a workbook to read. The default is all that hold forces.
        progress: Whether a long read shows a bar on a terminal.

    Raises:
        InputError: The table is faulty or ambiguous. The message names its row and column.
    """
    if positive_moment not in (None, "bottom", "top"):
        raise InputError(f"--positive-moment must be bottom or top, not {positive_moment!r}")
    if decimal not in MARKS:
        raise InputError(f"--decimal must be point or comma, not {decimal!r}")
    system = _units.system(units) if units else {}
    if system is None:
        raise InputError(f"--units must be a force and a length, such as kip,ft, not {units!r}")
    mapping = column_mapping(columns)
    optional = ("thickness",) if coordinates is not None else (*_AXES, "thickness")
    wanted = Wanted("forces", (COMPONENTS[:3], COMPONENTS[3:]), optional, mapping, system)
    sheets = [sheets] if isinstance(sheets, str) else sheets
    rows = read_rows(
        table, wanted, decimal=MARKS[decimal], encoding=encoding, sheets=sheets, progress=progress
    )
    header = rows.headers[0]

    face, why = positive_moment, "as stated"
    if face is None:
        face, program = header.layout.positive_moment or "bottom", header.layout.name
        known = program != "plain" and header.layout.positive_moment
        why = f"the convention of {program}" if known else "the default"
    result = _group(rows, face, why)
    warnings = [*rows.warnings, *_advice.warnings(rows, result, stated=bool(positive_moment))]
    result = replace(result, warnings=tuple(warnings))
    if coordinates is not None:
        wanted = Wanted("coordinates", (_AXES[:2],), ("z",), mapping, system)
        nodes = _joins.read_second(coordinates, wanted, rows.decimal, encoding)
        result = _joins.with_coordinates(result, nodes)
    return result


def column_mapping(columns: Mapping[str, str | Sequence[str]] | None) -> dict[str, list[str]]:
    mapping = {}
    for role, headings in (columns or {}).items():
        if role.lower() not in _layouts.NAMES:
            known = ("point", "node", "case", *COMPONENTS, *_AXES, "thickness", *AREAS, "ignore")
            raise InputError(f"--column: {quote(role)} is not one of {', '.join(known)}")
        several = isinstance(headings, Iterable) and not isinstance(headings, str)
        mapping[role.lower()] = list(map(str, headings if several else [headings]))
    return mapping


def _group(rows: Rows, face: str, why: str) -> ForceTable:
    count, header = len(rows.row), rows.headers[0]
    if rows.keys.width:
        points, point = _keys.number(_keys.join(rows.keys))
    else:
        points, point = pl.Series(np.arange(1, count + 1)).cast(pl.String), np.arange(count)
    spellings, spelling = _keys.number(rows.case)
    spellings = _keys.clean(spellings)
    cases = spellings.unique().sort()
    cases = cases.to_frame().sort(cases.str.len_chars(), maintain_order=True).to_series()
    case = _keys.find(spellings, cases)[spelling]

    pair = point.astype(np.int64) * len(cases) + case
    order = np.argsort(pair, kind="stable")
    repeats = np.flatnonzero(np.diff(pair[order]) == 0)
    one, other = order[repeats], order[repeats + 1]
    forces = np.zeros((count, 6))
    for i, name in enumerate(COMPONENTS):
        if (values := rows.numbers.get(name)) is None:
            continue
        if (differs := values[one] != values[other]).any():
            a, b = one[differs][0], other[differs][0]
            what = f"point {quote(points[int(point[a])])}"
            if len(cases) > 1 or cases[0] != "1":
                what += f", case {quote(cases[int(case[a])])},"
            raise rows.conflict(a, b, name, what)
        forces[:, i] = values[order]
    if face == "top":
        forces[:, 3:] = 0.0 - forces[:, 3:]
    if len(repeats):
        rows.warnings.append(
            f"Rows that repeat an earlier row exactly: {len(repeats):,}, such as row "
            f"{rows.where(other[0]).row}. They change nothing."
        )

    first = _keys.first_rows(point, len(points))
    axes = [name for name in _AXES if name in rows.numbers]
    coordinates = None
    if len(axes) > 1:
        coordinates = np.zeros((len(points), 3))
        for name in axes:
            values = _joins.per_key(rows, name, point, first, points, 1e-3)
            coordinates[:, _AXES.index(name)] = values
    headings = {name: header.headings[i] for name, i in header.numbers.items()}
    depth = rows.numbers.get("thickness")
    summary = Summary(
        file=Path(rows.place.file).name,
        checksum=rows.checksum,
        form=rows.form,
        layout=header.layout.name,
        kind="slab" if "nx" not in headings else "shell" if "mx" in headings else "wall",
        rows=count,
        points=len(points),
        cases=len(cases),
        columns=_columns(rows, headings),
        units={n: " and ".join(dict.fromkeys(h.units[n] for h in rows.headers)) for n in headings},
        assumed=tuple(n for n in headings if any(n in h.assumed for h in rows.headers)),
        positive_moment=face,
        positive_moment_from=why,
        unread=tuple(_keys.clean(pl.Series(header.unread, dtype=pl.String))),
    )
    return ForceTable(
        points=points.alias("point"),
        cases=cases.alias("case"),
        forces=forces,
        start=np.concatenate([[0], np.cumsum(np.bincount(point))]),
        case=case[order],
        coordinates=coordinates,
        thickness=_thickness(rows, point, first, points),
        summary=summary,
        warnings=(),
        _keys=rows.keys[first] if rows.keys.width else rows.keys,
        _paths=rows.paths,
        _thinnest=None if depth is None else rows.where(depth.argmin(), "thickness"),
    )


def _columns(rows: Rows, numbers: dict[str, str]) -> dict[str, str]:
    header, texts = rows.headers[0], {}
    for name, roles in (("point", _layouts.KEYS), ("case", ("case", "step"))):
        headings = dict.fromkeys(header.headings[i] for role, i, _ in header.texts if role in roles)
        if headings:
            texts[name] = " + ".join(headings)
    columns = texts | numbers
    return dict(zip(columns, _keys.clean(pl.Series(list(columns.values()))), strict=True))


def thickness_fault(value: float) -> str:
    """Why a thickness in mm cannot be meant, or ""."""
    if value < THINNEST:
        hint = f"; for {value:g} m write {1000 * value:g}" if 0 < value < 10 else ""
        return f"a thickness of {value:g} mm is too small: it must be in mm, not metres{hint}"
    return f"a thickness of {value:g} mm is too large" if value > THICKEST else ""


def _thickness(rows: Rows, point: Index, first: Index, points: pl.Series) -> Array | None:
    if (values := rows.numbers.get("thickness")) is None:
        return None
    if (wrong := (values < THINNEST) | (values > THICKEST)).any():
        cause = thickness_fault(values[wrong.argmax()])
        raise rows.where(wrong.argmax(), "thickness").error(
            f"{cause}. A heading such as 'thickness (m)' states another unit"
        )
    return _joins.per_key(rows, "thickness", point, first, points, 1e-6).round(6)
