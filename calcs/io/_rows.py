"""Every row of a table: its key, its case and its numbers in the command's units."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import SupportsInt

import numpy as np
import polars as pl

from calcs._tabular import Table
from calcs.io import _progress, _sources
from calcs.io._blocks import Blocks, NoTable
from calcs.io._errors import InputError, Place, listing, quote
from calcs.io._header import Header, Label, Wanted
from calcs.io._layouts import KEYS
from calcs.io._numbers import MARK_NAMES, Numbers
from calcs.io._table import Mask
from calcs.io._units import DIMENSION
from calcs.typing import Array

_MOST = {"force": 100_000, "moment": 30_000}
"""More than a plate carries, in kN/m and kNm/m."""
_UNKNOWN = "?"
"""Starts the name under which `Rows.cells` holds a column that was not recognised."""


@dataclass
class Rows:
    """The rows of data, in the order of the file.

    Attributes:
        headers: The header of each run of rows.
        starts: The first row of each run.
        cells: The columns "row" (its number in the file), "case", each part of the key and each
            quantity; perhaps "type", of the case. A role's second column is named with a "+".
        decimal: The file's decimal mark, if it shows one.
        unheaded: The columns that hold something but have no heading, such as "column 1".
    """

    origin: _sources.Origin
    warnings: list[str]
    headers: list[Header]
    starts: list[int]
    cells: pl.DataFrame
    decimal: str | None = None
    unheaded: list[str] = field(default_factory=list)

    @cached_property
    def keys(self) -> pl.DataFrame:
        """A column of text for each part of the key, from the outermost."""
        return pl.DataFrame([column for column in self.cells if column.name.rstrip("+") in KEYS])

    def numbers(self, name: str) -> Array | None:
        """A quantity in each row, if the table has it."""
        return self.cells[name].to_numpy() if name in self.cells.columns else None

    def unknown(self) -> dict[str, pl.Series]:
        """The hashed cells of each unrecognised column that stands before the forces."""
        columns = (column for column in self.cells if column.name.startswith(_UNKNOWN))
        return {column.name.removeprefix(_UNKNOWN): column for column in columns}

    def only(self, keep: Mask) -> "Rows":
        """The same table with fewer rows."""
        kept_before = np.concatenate([[0], np.cumsum(keep)])
        starts = kept_before[self.starts].tolist()
        return replace(self, cells=self.cells.filter(keep), starts=starts)

    def where(self, i: SupportsInt, name: str = "") -> Place:
        """The place of row `i`, and of the column that holds the quantity `name`."""
        header = self.headers[bisect_right(self.starts, int(i)) - 1]
        column = header.headings[header.numbers[name]] if name else ""
        return header.place.at(self.cells["row"][int(i)], column)

    def conflict(self, one: SupportsInt, other: SupportsInt, name: str, what: str) -> InputError:
        """Two rows that claim to be the same thing differ in the quantity `name`."""
        first, second = sorted((int(one), int(other)))
        before = self.where(first)
        place = self.where(second, name)
        sheet = f" of sheet {quote(before.sheet)}" if before.sheet != place.sheet else ""
        return place.error(
            f"{what} is also in row {before.row}{sheet}, with another {name}. If the rows are "
            "different points or cases, name the columns that tell them apart with --column "
            f"point=HEADING or --column case=HEADING{self.headers[0].unknown_note()}"
        )


def read_rows(
    table: Table,
    wanted: Wanted,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheets: Sequence[str] = (),
    progress: bool = False,
) -> Rows:
    """Read a table, and read it again if its numbers prove to have another decimal mark."""
    source = _sources.open_source(table, wanted.score, encoding, sheets)
    again = True
    while again:
        numbers = Numbers(decimal)
        rows = _read(source, wanted, numbers, progress)
        decimal, again = numbers.verdict(usual="." if source.separator == "," else None)
    rows.decimal = decimal
    if decimal and source.separator:
        rows.origin.form += f", decimal {MARK_NAMES[decimal]}"
    return rows


def _read(source: _sources.Source, wanted: Wanted, numbers: Numbers, progress: bool) -> Rows:
    """Read every sheet that holds what is wanted."""
    origin = replace(source.origin)
    rows = Rows(origin, list(source.warnings), headers=[], starts=[], cells=pl.DataFrame())
    parts: list[pl.DataFrame] = []
    skipped: dict[str, NoTable] = {}
    count = 0
    with _progress.bar("Reading", source.size, "B", progress) as advance:
        for sheet, batches in source.sheets.items():
            place = Place(origin.place.file, sheet)
            above = None
            try:
                for header, cells in Blocks(place, wanted).walk(batches(advance)):
                    if rows.headers and header is not rows.headers[-1]:
                        _check_alike(rows.headers[0], header)
                    above = _part(header, cells, numbers, above)
                    parts.append(above)
                    rows.unheaded += _unheaded(header, cells)
                    rows.headers.append(header)
                    rows.starts.append(count)
                    count += cells.height
                    _sources.check_rows(count, origin.place)
                if above is None:
                    raise NoTable(place.error("there are no rows below the headings"))
            except NoTable as reason:
                if reason.error:
                    skipped[sheet] = reason
    if not parts:
        nearest = max(skipped.values(), key=lambda one: one.near, default=NoTable())
        raise nearest.error or origin.place.error("the table is empty")
    if skipped:
        rows.warnings.append(f"Sheets without {wanted.what} were not read: {listing(skipped)}.")
    used = list(dict.fromkeys(header.place.sheet for header in rows.headers))
    if used != [""]:
        origin.form += f", {'sheets' if len(used) > 1 else 'sheet'} {listing(used)}"
    for i, header in enumerate(rows.headers):
        if "case" not in parts[i].columns:
            unnamed = header.place.sheet if len(used) > 1 else "1"
            parts[i] = parts[i].with_columns(case=pl.lit(header.title_case() or unnamed))
    alike = all(part.columns == parts[0].columns for part in parts)
    rows.cells = pl.concat(parts, how="vertical" if alike else "diagonal", rechunk=False)
    return rows


def _check_alike(first: Header, header: Header) -> None:
    """Refuse a block whose key, quantities or layout differ from the first's, or lacks a unit."""

    def held(one: Header) -> str:
        keys = [label.role for label in one.labels if label.role in KEYS]
        return f"{', '.join([*keys, *one.numbers])} ({one.layout.name} layout)"

    if held(first) != held(header) or first.layout != header.layout:
        advice = ". Choose sheets with --sheet" if header.place.sheet else ""
        raise header.place.error(
            f"these headings give {held(header)}, but those in {first.place} give {held(first)}"
            f"{advice}"
        )
    for bare, other in ((header, first), (first, header)):
        for name in bare.assumed:
            if other.scale[name] != 1:
                raise bare.error(
                    bare.numbers[name],
                    f"the column has no unit here, but is in {other.units[name]} in {other.place}",
                )


def _part(
    header: Header, cells: pl.DataFrame, numbers: Numbers, above: pl.DataFrame | None
) -> pl.DataFrame:
    """One run of rows, checked and laid out as `Rows.cells`. `above` is the sheet's last run."""
    if absent := range(cells.width - 1, header.width):
        cells = cells.with_columns(pl.lit(None, pl.String).alias(str(i)) for i in absent)
    _check_width(header, cells)
    part = {"row": cells["row"].cast(pl.Int32)}
    part |= _quantities(header, cells, numbers)
    part |= _labels(header, cells, above)
    if types := header.columns("casetype") or header.columns("step"):
        part["type"] = cells[str(types[0])].cast(pl.String)
    elif header.layout.title_type and header.titles:
        part["type"] = pl.repeat(header.titles[-1], cells.height, eager=True)
    for i in header.columns(""):
        if i < header.columns(*header.wanted.main)[0]:
            part[_UNKNOWN + header.headings[i]] = as_labels(cells[str(i)]).hash()
    return pl.DataFrame(part)


def _unheaded(header: Header, cells: pl.DataFrame) -> list[str]:
    """The columns of a run that hold something under an empty heading."""
    bare = (i for i in range(min(header.width, cells.width - 1)) if not header.headings[i])
    return [f"column {i + 1}" for i in bare if (as_labels(cells[str(i)]) != "").any()]


def _quantities(header: Header, cells: pl.DataFrame, numbers: Numbers) -> dict[str, pl.Series]:
    """Each quantity in the command's unit; NaN where a design's output has no steel.

    Beside given bars, an empty cell of links means that there are none.
    """
    given = np.full(cells.height, True)
    if header.wanted.what == "bars" and "status" in map(str.lower, header.headings):
        areas = pl.col(str(header.numbers[name]) for name in header.wanted.main)
        filled = areas.cast(pl.String).fill_null("") != ""
        given = cells.select(pl.any_horizontal(filled)).to_series().to_numpy()
    quantities = {}
    for name, i in header.numbers.items():
        column = cells[str(i)]
        read = given & (as_labels(column) != "").to_numpy() if name == "asw" else given
        locate = header.place.down(cells["row"].filter(read), header.headings[i])
        most = _MOST.get(DIMENSION[name], np.inf) / header.scale[name]
        values = np.where(given, 0.0, np.nan)
        values[read] = numbers.parse(column.filter(read), locate, most) * header.scale[name]
        quantities[name] = pl.Series(values)
    return quantities


def _labels(
    header: Header, cells: pl.DataFrame, above: pl.DataFrame | None
) -> dict[str, pl.Series]:
    """Each part of the key and of the case, and then the case's whole name as "case"."""
    labels: dict[str, pl.Series] = {}
    case = []
    for label in header.labels:
        name = label.role if label.role in KEYS else "case+"
        while name in labels:
            name += "+"
        text = as_labels(cells[str(label.column)])
        if label.part is not None:
            parts = sum(other.column == label.column for other in header.labels)
            text = as_labels(text.str.splitn("/", parts).struct[label.part])
        if label.role != "step" and (text == "").any():
            if _is_outer(label, header):
                last = above[name][-1] if above is not None and name in above.columns else ""
                text = text.set(text == "", None).forward_fill().fill_null(last)
            if len(empty := cells["row"].filter(text == "")):
                place = header.place.at(empty[0], header.headings[label.column])
                raise place.error(f"the {label.role} is missing")
        labels[name] = text
        if label.role not in KEYS:
            case.append(text)
    if case:
        if not any(label.role == "case" for label in header.labels):
            named = header.title_case() or header.place.sheet
            case.insert(0, pl.repeat(named, cells.height, eager=True))
        labels["case"] = case[0]
        for text in case[1:]:
            labels["case"] += " " + text
    return labels


def _is_outer(label: Label, header: Header) -> bool:
    """Whether a label heads a group of rows, so that programs leave it blank while it repeats."""
    keys = [other for other in header.labels if other.role in KEYS]
    if label in keys[:-1]:
        return True
    if label.role in ("node", "point", "label"):
        return False
    return any(other.column > label.column and other.role != "step" for other in header.labels)


def as_labels(cells: pl.Series) -> pl.Series:
    """Cells as trimmed text, in which the number 7.0 is "7"."""
    if cells.dtype.is_float():
        cells = cells.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    return cells.cast(pl.String).fill_null("").str.strip_chars()


def _check_width(header: Header, cells: pl.DataFrame) -> None:
    """Refuse rows whose cells may have slipped into the wrong columns."""

    def refuse_extra(rows: pl.Series, column: int) -> None:
        if rows.any():
            raise header.place.at(cells["row"].filter(rows)[0], str(column + 1)).error(
                "the row has more cells than there are headings; a decimal comma, a thousands "
                "mark or a label may hold the separator"
            )

    for i in range(header.width, cells.width - 1):
        refuse_extra(as_labels(cells[str(i)]) != "", i)
    last = cells[str(header.width - 1)]
    if last.dtype != pl.String:
        return
    # A last column of remarks may be empty, and then hides a cell too many or too few.
    remarks = header.roles[header.width - 1] in ("", "casetype")
    spare = cells.get_column(str(len(header.cells)), default=None)
    if remarks and spare is not None and spare.has_nulls():
        refuse_extra(spare.is_not_null(), len(header.cells))
    if last.has_nulls():
        numeric = any(re.fullmatch(r"[\s\d.,eE+-]+", cell) for cell in last.drop_nulls().head(1))
        if numeric or not remarks:
            number, *short = cells.filter(last.is_null()).row(0)
            heading = header.headings[short.index(None)]
            raise header.place.at(number, heading).error("the row ends before this column")
