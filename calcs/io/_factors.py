"""A table of partial factors: a row for each combination, and a column for each case.

Its headings are the user's own names of cases, so it shares the opening of files and the parsing
of numbers with a table of forces, but not the search for known headings.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from calcs._tabular import Table
from calcs.io import _joins, _keys, _layouts, _sources
from calcs.io._blocks import DECORATION, rows_of
from calcs.io._errors import Place, listing, quote
from calcs.io._header import Row
from calcs.io._numbers import Numbers
from calcs.io._table import ForceTable
from calcs.io._text import HEAD, HEADINGS
from calcs.typing import Array

_NAME = re.compile(r"(load)?([ck]omb\w*|case|name|lc|co)")
_REMARK = re.compile(r"(remark|note|comment|description|type|limitstate)s?")
_NO_UNIT = re.compile(r"(?i)[(\[]?(-|text|unitless)[)\]]?")
_NUMBER = re.compile(r"\x01?[+−-]?\d*[.,]?\d+")
_LARGEST = 10
"""Far above the usual partial factors, though a unit load may need more."""


@dataclass(frozen=True)
class Factors:
    """The combinations of a table's cases.

    Attributes:
        names: The combinations, in the order of their rows.
        values: The factors, shape (combinations, cases), in the order of `source.cases`.
        source: The table of forces, whose summary and warnings now cover the factors' file.
    """

    names: tuple[str, ...]
    values: Array
    source: ForceTable


def read_factors(table: Table, forces: ForceTable, encoding: str | None = None) -> Factors:
    """Read `combination,G,Q1,...`, where an empty cell is 0."""
    reader = _Reader(forces)
    source = _sources.open_second(table, reader.score, encoding)
    reader.read(source)
    values = np.array(list(reader.factors.values()))
    warnings = [*source.warnings, *reader.warnings]
    if np.abs(values).max() > _LARGEST:
        warnings.append(
            f"A factor is as large as {np.abs(values).max():g}. Factors are not percentages, and a "
            "decimal comma must not split a cell."
        )
    if len(unused := forces.cases.filter(np.count_nonzero(values, axis=0) == 0)):
        warnings.append(f"Cases that no combination uses are not designed for: {listing(unused)}.")
    noted = _joins.noting(forces, "factors", source.origin, warnings)
    return Factors(tuple(reader.factors), values, noted)


@dataclass(frozen=True)
class _Head:
    """A sheet's headings: the column of the names, and the case of each column of factors."""

    row: Row
    place: Place
    names: int
    cases: dict[int, int]

    def is_data(self, row: Row) -> bool:
        """Whether a row is more than a blank, a note, a row of units or the headings again."""
        if any(_NUMBER.fullmatch(row.cell(i)) for i in self.cases):
            return row.cells != self.row.cells
        filled = list(filter(None, row.cells))
        note = DECORATION.fullmatch(" ".join(filled))
        return not (note or all(map(_NO_UNIT.fullmatch, filled)) or row.cells == self.row.cells)

    def check(self, row: Row, *, aligned: bool) -> None:
        """Refuse a row whose factors may have slipped into other columns."""
        place = self.place.at(row.number)
        for i in range(self.names + 1, len(row.cells)):
            if row.cell(i) and not self.row.cell(i):
                raise place.at(row.number, str(i + 1)).error(
                    "the cell has no heading; a decimal comma or a name may hold the separator"
                )
        if not any(row.cell(i) for i in self.cases):
            raise place.error("the row has no factor. If it is a note, start it with '# '")
        if aligned and not row.cell(max(self.cases)):
            raise place.error("a factor is missing; between spaces, write 0 for an empty cell")


class _Reader:
    """Collects the factors of each combination from the sheets of one file."""

    def __init__(self, forces: ForceTable) -> None:
        self.cases = forces.cases.to_list()
        # A heading may differ from its case in capitals, unless two cases differ only so.
        folded = forces.cases.str.to_lowercase()
        self.index = {folded[i]: i for i in folded.is_unique().arg_true()}
        self.index |= {name: i for i, name in enumerate(self.cases)}
        self.numbers = Numbers(None)
        self.factors: dict[str, Array] = {}
        self.warnings: list[str] = []

    def case(self, heading: str) -> int | None:
        """The index of the case that a heading names."""
        return self.index.get(heading, self.index.get(heading.lower()))

    def name_column(self, cells: Sequence[str]) -> int | None:
        """The column that is headed "combination", or the like."""
        named = (i for i, cell in enumerate(cells) if _NAME.fullmatch(_layouts.simple(cell)))
        return next((i for i in named if self.case(cells[i]) is None), None)

    def score(self, cells: Sequence[str]) -> int:
        """How much a row looks like the headings: it names cases, and the column of names."""
        cells = _keys.cleaned(cells)
        known = len({self.case(cell) for cell in cells} - {None})
        if self.name_column(cells) is None:
            return min(known, HEADINGS - 1)
        return HEADINGS if known else int(sum(map(bool, cells)) > 1)

    def read(self, source: _sources.Source) -> None:
        """Read every sheet with sure headings or, if there is none, the likeliest."""
        place = source.origin.place
        scores = {}
        for sheet, batches in source.sheets.items():
            top = next(batches(lambda _: None), pl.DataFrame()).head(HEAD)
            scores[sheet] = max((self.score(row.cells) for row in rows_of(top)), default=0)
        best = max(scores.values(), default=0)
        if not best:
            raise place.error(
                "no headings for combinations were found. Head the first column 'combination', "
                f"and the others with the cases: {listing(self.cases)}"
            )
        for sheet, batches in source.sheets.items():
            if scores[sheet] == best:
                rows = [row for batch in batches(lambda _: None) for row in rows_of(batch)]
                at = next(i for i, row in enumerate(rows) if self.score(row.cells) == best)
                self._read_sheet(rows, at, Place(place.file, sheet), source)
        if not self.factors:
            raise place.error("there are no rows below the headings")
        # No factor is a thousand, so the mark in 1,350 or 1.350 is a decimal mark.
        self.numbers.verdict(usual=next(iter(self.numbers.doubt), None))
        if skipped := [sheet for sheet in scores if scores[sheet] < best]:
            self.warnings.append(f"Sheets without combinations were not read: {listing(skipped)}.")

    def _read_sheet(self, rows: list[Row], at: int, place: Place, source: _sources.Source) -> None:
        """Read the rows below the headings, which are `rows[at]`."""
        head = self._head(rows[at], place)
        for row in rows[:at]:
            if all(_NUMBER.fullmatch(row.cell(i)) for i in head.cases):
                raise place.at(row.number).error("a row of numbers is above the headings")
        below = [row for row in rows[at + 1 :] if head.is_data(row)]
        for row in below:
            head.check(row, aligned=source.separator == " ")
        short = [row.number for row in below if len(row.cells) <= max(head.cases)]
        if short and source.separator:  # Elsewhere an empty last cell looks the same.
            self.warnings.append(
                f"Row {short[0]} of the factors ends early. The factors that it lacks are 0."
            )
        if source.hides_errors and not all(row.cell(i) for row in below for i in head.cases):
            self.warnings.append(
                "Empty factors are 0, but in this format an error value such as #REF! also looks "
                "empty. Save the combinations as xlsx or CSV to rule that out."
            )
        values = np.zeros((len(below), len(self.cases)))
        numbers = [row.number for row in below]
        for i, case in head.cases.items():
            cells = pl.Series([row.cell(i) or "0" for row in below], dtype=pl.String)
            values[:, case] = self.numbers.parse(cells, place.down(numbers, head.row.cell(i)))
        names = _keys.cleaned(row.cell(head.names) for row in below)
        for number, name, factors in zip(numbers, names, values, strict=True):
            if not name or name in self.factors:
                cause = f"{quote(name)} is in an earlier row too" if name else "the name is missing"
                raise place.at(number, head.row.cell(head.names)).error(cause)
            above = list(self.factors.values()) if _layouts.TOTAL.fullmatch(name) else []
            if len(above) > 1 and np.allclose(factors, np.sum(above, axis=0)):
                raise place.at(number).error("this is a row of totals; delete it")
            self.factors[name] = factors

    def _head(self, row: Row, place: Place) -> _Head:
        """Match the headings to the cases."""
        headings = _keys.cleaned(row.cells)
        names = self.name_column(headings)
        if names is None:  # under any other heading, the names stand before the first case
            names = next(i for i, cell in enumerate(headings) if self.case(cell) is not None) - 1
        if names < 0:
            raise place.at(row.number).error("there is no column 'combination' for the names")
        cases: dict[int, int] = {}
        for i, heading in enumerate(headings):
            if i == names or not heading:
                continue
            case = self.case(heading)
            here = place.at(row.number, heading)
            if case in cases.values():
                raise here.error("the case has two columns")
            if case is not None:
                cases[i] = case
            elif _REMARK.fullmatch(_layouts.simple(heading)):
                self.warnings.append(f"The column {quote(heading)} of the factors is not used.")
            else:
                raise here.error(f"the forces have no such case; they have {listing(self.cases)}")
        if not cases:
            raise place.at(row.number).error(f"no column names a case: {listing(self.cases)}")
        return _Head(row, place, names, cases)
