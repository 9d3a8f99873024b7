"""Every row of a table: its key, its case and its numbers in the command's units."""

import os
import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from calcs.io import _progress, _sources
from calcs.io._blocks import Blocks, NoTable
from calcs.io._errors import InputError, Place, listing, quote
from calcs.io._header import Header, Wanted
from calcs.io._layouts import KEYS
from calcs.io._numbers import Numbers
from calcs.io._units import DIMENSION
from calcs.typing import Array

_MOST = {"force": 100_000, "moment": 30_000}
"""More than a plate carries, in kN/m and kNm/m."""


@dataclass
class Rows:
    """`keys` has a column of text for each part of the key, and `case` one for the case."""

    place: Place
    checksum: str
    form: str
    warnings: list[str]
    paths: tuple[str, ...] = ()
    decimal: str | None = None
    headers: list[Header] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    numbers: dict[str, Array] = field(default_factory=dict)
    keys: pl.DataFrame = field(default_factory=pl.DataFrame)
    case: pl.Series = field(default_factory=pl.Series)
    row: pl.Series = field(default_factory=pl.Series)

    def where(self, i: Any, name: str = "") -> Place:
        """The place of row `i`, and of the column that holds the quantity `name`."""
        header = self.headers[bisect_right(self.starts, i) - 1]
        column = header.headings[header.numbers[name]] if name else ""
        return header.place.at(self.row[int(i)], column)

    def conflict(self, first: Any, second: Any, name: str, what: str) -> InputError:
        """Two rows that claim to be the same thing differ in the quantity `name`."""
        first, second = sorted((first, second))
        before, place = self.where(first), self.where(second, name)
        sheet = f" of sheet {quote(before.sheet)}" if before.sheet != place.sheet else ""
        return place.error(
            f"{what} is also in row {before.row}{sheet}, with another {name}. If the rows are "
            "different points or cases, name the columns that tell them apart with --column "
            f"point=HEADING or --column case=HEADING{self.headers[0].unread_note()}"
        )


def read_rows(
    table: Any,
    wanted: Wanted,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheets: Sequence[str] = (),
    progress: bool = False,
) -> Rows:
    source = _sources.open_source(table, wanted.score, encoding, sheets)
    again = True
    while again:
        numbers = Numbers(decimal)
        rows = _read(source, wanted, numbers, progress)
        decimal, again = numbers.verdict("." if source.separator == "," else None)
    rows.decimal = decimal
    if _sources.is_path(table):
        rows.paths = (os.path.abspath(table),)
    if decimal and source.separator:
        rows.form += f", decimal {'point' if decimal == '.' else 'comma'}"
    return rows


def _read(source: _sources.Source, wanted: Wanted, numbers: Numbers, progress: bool) -> Rows:
    rows = Rows(source.place, source.checksum, source.form, list(source.warnings))
    parts: list[pl.DataFrame] = []
    skipped: dict[str, Exception] = {}
    count = 0
    with _progress.bar("Reading", source.size, "B", progress) as advance:
        for sheet, batches in source.sheets.items():
            blocks = Blocks(Place(source.place.file, sheet), wanted)
            try:
                for header, cells in blocks.walk(batches(advance)):
                    same = bool(rows.headers) and rows.headers[-1] is header
                    if rows.headers and not same:
                        _check_alike(rows.headers[0], header)
                    parts.append(_part(header, cells, numbers, parts[-1] if same else None))
                    rows.headers.append(header)
                    rows.starts.append(count)
                    if (count := count + cells.height) > _sources.MAX_ROWS:
                        raise _sources.too_many(source.place)
            except NoTable as reason:
                if reason.args[0]:
                    skipped[sheet] = reason.args[0]
            else:
                if not rows.headers or rows.headers[-1].place.sheet != sheet:
                    skipped[sheet] = blocks.place.error("there are no rows below the headings")
    if not parts:
        telling = [error for error in skipped.values() if "no headings for" not in str(error)]
        raise next(iter([*telling, *skipped.values()]), source.place.error("the table is empty"))
    used = list(dict.fromkeys(header.place.sheet for header in rows.headers))
    if used != [""]:
        rows.form += f", sheet{'s' * (len(used) > 1)} {listing(used)}"
    if skipped:
        rows.warnings.append(f"Sheets without {wanted.what} were not read: {listing(skipped)}.")
    for i, header in enumerate(rows.headers):
        if "case" not in parts[i].columns:
            case = header.titled_case() or (header.place.sheet if len(used) > 1 else "1")
            parts[i] = parts[i].with_columns(case=pl.lit(case))
    whole = pl.concat([part.select(parts[0].columns) for part in parts], rechunk=False)
    rows.row, rows.case = whole["row"], whole["case"]
    rows.keys = whole.select(name for name in whole.columns if name.rstrip("+") in KEYS)
    rows.numbers = {name: whole[name].to_numpy() for name in rows.headers[0].numbers}
    return rows


def _check_alike(first: Header, header: Header) -> None:
    def held(one: Header) -> list[str]:
        return [role for role, *_ in one.texts if role in KEYS] + list(one.numbers)

    if held(first) != held(header) or first.layout != header.layout:
        raise header.place.error(
            f"these headings give {', '.join(held(header))} ({header.layout.name} layout), but "
            f"those in {first.place} give {', '.join(held(first))} ({first.layout.name} layout)"
            + ". Choose sheets with --sheet"
            * bool(header.place.sheet)
        )
    for bare, other in ((header, first), (first, header)):
        for name in bare.assumed:
            if other.scale[name] != 1:
                raise bare.place.at(bare.place.row, bare.headings[bare.numbers[name]]).error(
                    f"the column has no unit here, but is in {other.units[name]} in {other.place}"
                )


def _part(
    header: Header, cells: pl.DataFrame, numbers: Numbers, before: pl.DataFrame | None
) -> pl.DataFrame:
    """One run of rows, checked and converted. `before` is the run above it in the same block."""
    row = cells["row"]
    absent = [str(i) for i in range(cells.width - 1, header.width)]
    cells = cells.with_columns(pl.lit(None, pl.String).alias(name) for name in absent)
    _check_width(header, cells)
    part = {"row": row.cast(pl.Int32)}
    keep = pl.repeat(True, cells.height, eager=True)
    if header.wanted.what == "bars" and "status" in map(str.lower, header.headings):
        given = (
            pl.col(str(i)).cast(pl.String).fill_null("") != "" for i in header.numbers.values()
        )
        keep = cells.select(pl.any_horizontal(given)).to_series()
    kept = cells if keep.all() else cells.filter(keep)
    for name, i in header.numbers.items():

        def locate(k: int, heading: str = header.headings[i]) -> Place:
            return header.place.at(kept["row"][k], heading)

        values = np.full(cells.height, np.nan)
        most = _MOST.get(DIMENSION[name], np.inf) / header.scale[name]
        values[keep.to_numpy()] = numbers.parse(kept[str(i)], locate, most) * header.scale[name]
        part[name] = pl.Series(values)
    case = []
    for role, i, piece in header.texts:
        text = _text(cells[str(i)])
        if piece is not None:
            pieces = sum(column == i for _, column, _ in header.texts)
            text = _text(text.str.splitn("/", pieces).struct[piece])
        if role in header.layout.fill_down:
            text = text.set(text == "", None).forward_fill()
            text = text.fill_null(before[role][-1] if before is not None else "")
        if role != "step" and (empty := text == "").any():
            place = header.place.at(row[empty.arg_true()[0]], header.headings[i])
            raise place.error(f"the {role} is missing")
        if role in KEYS:
            part[role + "+" * sum(name.rstrip("+") == role for name in part)] = text
        else:
            case.append(text)
    if case:
        if not any(role == "case" for role, *_ in header.texts):
            named = header.titled_case() or header.place.sheet
            case.insert(0, pl.repeat(named, cells.height, eager=True))
        part["case"] = case[0]
        for text in case[1:]:
            part["case"] += " " + text
    return pl.DataFrame(part)


def _text(cells: pl.Series) -> pl.Series:
    if cells.dtype.is_float():
        cells = cells.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    return cells.cast(pl.String).fill_null("").str.strip_chars()


def _check_width(header: Header, cells: pl.DataFrame) -> None:
    """Refuse rows whose cells may have slipped into the wrong columns."""

    def refuse(rows: pl.Series, column: str, cause: str) -> None:
        if rows.any():
            raise header.place.at(cells["row"][rows.arg_true()[0]], column).error(cause)

    extra = (
        "the row has more cells than there are headings; a decimal comma, a thousands mark or "
        "a label may hold the separator"
    )
    for i in range(header.width, cells.width - 1):
        refuse(_text(cells[str(i)]) != "", str(i + 1), extra)
    last = cells[str(header.width - 1)]
    if last.dtype != pl.String:
        return
    remark = not header.roles[header.width - 1]
    if remark and (spare := str(len(header.cells))) in cells.columns and cells[spare].has_nulls():
        refuse(cells[spare].is_not_null(), str(len(header.cells) + 1), extra)
    if last.has_nulls():
        filled = last.drop_nulls().head(1).to_list()
        if not remark or filled and re.fullmatch(r"[\s\d.,eE+-]+", filled[0]):
            short = last.is_null()
            first = cells.row(short.arg_true()[0])[1:].index(None)
            refuse(short, header.headings[first], "the row ends before this column")
