"""A sheet's cells, cut into blocks of numbers under their headings. No row of data is dropped."""

import re
from collections.abc import Generator, Iterable, Iterator

import polars as pl

from calcs.io import _layouts
from calcs.io._errors import InputError, Place, listing
from calcs.io._header import TITLE_CASE, Header, Row, Wanted
from calcs.io._numbers import as_text, fault
from calcs.io._text import HEAD, HEADINGS

DECORATION = re.compile(r"#\s.*|[-=_ ]{3,}|`{3}\w*")
"""A note, a ruled line, or the fence around a table pasted from a chat."""
_WRAPPED = re.compile(r"([^\W\d]+\s)*(@\w+\s\d+\s?)+")
"""A second line of headings that only points at a legend, such as "Pt  @Loc 1  @Loc 1"."""
_NUMBER = r"^[\s\x01+−–.,-]*[0-9]"
_RECORD = re.compile(r"(\b\w+=\S+\s+){3}")
_NO_DIMENSION = ("unitless", "dimensionless")

Run = tuple[Header, pl.DataFrame]
"""Rows of data that follow one another, and the header in force."""


class NoTable(Exception):
    """The sheet holds none of what is wanted. `error` is for the user, if no other sheet does.

    `near` says that the sheet has some of the headings, so that its error is the more telling.
    """

    def __init__(self, error: InputError | None = None, *, near: bool = True) -> None:
        self.error = error
        self.near = near


def rows_of(batch: pl.DataFrame) -> Iterator[Row]:
    """A batch's rows as text, without the cells that a row lacks."""
    for number, *cells in batch.iter_rows():
        while cells and cells[-1] is None:
            cells.pop()
        yield Row(number, [as_text(cell).strip() for cell in cells])


def _has_numbers(row: Row) -> bool:
    """Whether a row has two numbers or more beside its label."""
    return sum(bool(re.match(_NUMBER, cell)) for cell in row.cells[1:]) > 1


def _alike(row: Row, title: Row) -> bool:
    """Whether the same cells are filled and, unless there is only one, some are the same."""
    ours = {i: cell for i, cell in enumerate(row.cells) if cell}
    theirs = {i: cell for i, cell in enumerate(title.cells) if cell}
    return ours.keys() == theirs.keys() and (len(ours) == 1 or bool(ours.items() & theirs.items()))


class Blocks:
    """Walks down one sheet.

    A row is data if one chosen column, the probe, starts like a number. The other rows wait until
    the data resumes, and must then prove to be titles, headings or units.
    """

    def __init__(self, place: Place, wanted: Wanted) -> None:
        self.place = place
        self.wanted = wanted
        self.header: Header | None = None
        self.waiting: list[Row] = []
        self.preamble: list[list[str]] = []  # the rows down to the last block's units
        self.titles: list[Row] = []  # those of the first block
        self.probe = ""
        self.gaps = False  # a design leaves the steel empty where none is safe

    def walk(self, batches: Iterable[pl.DataFrame]) -> Iterator[Run]:
        """Yield each run of data rows with its header."""
        for batch in batches:
            if not self.probe:
                batch = self._find_headings(batch)
            batch = self._without_blanks(batch)
            while batch.height:
                done = yield from self._runs(batch)
                batch = batch[done:]
        if not self.probe:
            raise NoTable
        self._settle()

    def _runs(self, batch: pl.DataFrame) -> Generator[Run, None, int]:
        """Yield a batch's runs until new headings move the probe. Return the rows used."""
        probe = self.probe
        odd = self._odd(batch)
        done = 0
        for i, row in zip(odd, rows_of(batch[odd]), strict=True):
            if i > done:
                yield self._settle(), batch[done:i]
            done = i + 1
            self._wait(row)
            if self.probe != probe:
                return done
        if done < batch.height:
            yield self._settle(), batch[done:]
        return batch.height

    def _find_headings(self, batch: pl.DataFrame) -> pl.DataFrame:
        """Find the sheet's first headings, and return the rows below them."""
        rows = []
        for row in rows_of(batch.head(HEAD)):
            rows.append(row)
            if self.wanted.is_headings(row.cells):
                break
        else:
            raise self._no_headings(rows)
        below = batch[len(rows) :]
        columns = self._aim(row)
        units = next(rows_of(below.head(1)), Row(-1, []))
        if all(units.cell(i).strip("[]()").lower() in _NO_DIMENSION for i in columns):
            cause = f"these have no dimension, like stiffness modifiers, so not {self.wanted.what}"
            raise NoTable(self.place.at(units.number).error(cause))
        self.waiting = [row for row in rows if any(row.cells)]
        return below

    def _no_headings(self, rows: list[Row]) -> Exception:
        """Why these rows hold no table. Only a table that lacks a force is more than `NoTable`."""
        if not any(any(row.cells) for row in rows):
            return NoTable()
        if any(_RECORD.search(" ".join(row.cells)) for row in rows):
            cause = "records of NAME=VALUE, as in an s2k file, are not read"
            return NoTable(self.place.error(f"{cause}; save the table as xlsx or CSV"))
        scores = [self.wanted.score(row.cells) for row in rows]
        at = scores.index(max(scores))
        if not scores[at]:
            widest = max(rows, key=lambda row: sum(map(bool, row.cells)))
            error = self.place.at(widest.number).error(
                f"no headings for {self.wanted.what} ({', '.join(self.wanted.main)}) were found; "
                f"this row has {listing(filter(None, widest.cells), 12)}. Name the columns as in "
                f"--column {self.wanted.main[0]}=HEADING"
            )
            return NoTable(error, near=False)
        try:
            Header(rows[: at + 1], at, self.place, self.wanted)
        except InputError as error:
            # Reactions and beam forces have mx and my too, beside an mz.
            has_mz = any(_layouts.split(cell).name == "mz" for cell in rows[at].cells)
            return NoTable(error) if scores[at] < 2 or has_mz else error
        return NoTable(self.place.at(rows[at].number).error(f"these are not {self.wanted.what}"))

    def _aim(self, headings: Row) -> list[int]:
        """Put the probe on the first of the wanted columns, and return them all."""
        roles = self.wanted.roles(headings.cells, _layouts.recognise(headings.cells))
        columns = [i for i, role in enumerate(roles) if role in self.wanted.main]
        self.probe = str(columns[0])
        self.gaps = self.wanted.what == "bars" and "status" in map(_layouts.simple, headings.cells)
        return columns

    def _without_blanks(self, batch: pl.DataFrame) -> pl.DataFrame:
        """Drop the rows that are wholly blank. Most batches show by their probe that none is."""
        if self.probe in batch.columns:
            probe = batch[self.probe]
            if probe.dtype != pl.String or (probe.fill_null("").str.strip_chars() != "").all():
                return batch
        filled = pl.exclude("row").cast(pl.String).str.strip_chars().fill_null("") != ""
        return batch.filter(pl.any_horizontal(filled))

    def _odd(self, batch: pl.DataFrame) -> list[int]:
        """The rows that are not data."""
        if self.probe not in batch.columns:
            return list(range(batch.height))
        cells = batch[self.probe]
        if cells.dtype != pl.String or not cells.cast(pl.Float64, strict=False).has_nulls():
            return []
        data = cells.str.contains(_NUMBER)
        if self.gaps:
            data |= (cells == "") & (batch["0"].cast(pl.String) != "")
        return (~data.fill_null(False)).arg_true().to_list()

    def _wait(self, row: Row) -> None:
        """Keep a row that is not data for `_settle`, unless it is mere decoration."""
        if self.wanted.is_headings(row.cells):
            self._aim(row)
        elif self._is_decoration(row):
            return
        self.waiting.append(row)
        if len(self.waiting) > 2 * HEAD:  # no titles are this long, so report the first row now
            self._settle()

    def _is_decoration(self, row: Row) -> bool:
        """Whether a row is blank, a note or a rule, and not data whose label starts with "#"."""
        filled = list(filter(None, row.cells))
        text = " ".join(filled)
        if not filled or _WRAPPED.fullmatch(text):
            return True
        labelled = self.header and len(filled) == self.header.width and text.startswith("#")
        return bool(DECORATION.fullmatch(text)) and not (labelled or _has_numbers(row))

    def _settle(self) -> Header:
        """Account for every waiting row, and return the header that is now in force."""
        rows = self.waiting
        self.waiting = []
        found = [i for i, row in enumerate(rows) if self.wanted.is_headings(row.cells)]
        if found:
            header = Header(rows, found[-1], self.place, self.wanted)
            for i, row in enumerate(rows[: found[-1]]):
                if self.header is None:
                    self._learn_title(header, rows, i)
                elif not (i in found or self._is_title(row)):
                    beside_headings = i + 1 in found or i - 1 in found
                    if not (beside_headings and header.is_units(row)):
                        raise self._not_data(self.header, row)
            self.header = header
            self.preamble = [row.cells for row in rows[: header.after]]
            rows = rows[header.after :]
        assert self.header
        if rows:
            raise self._not_data(self.header, rows[0])
        return self.header

    def _learn_title(self, header: Header, rows: list[Row], i: int) -> None:
        """Take `rows[i]`, above the first headings, as a title, unless it is part of a table."""
        row = rows[i]
        if 1 < self.wanted.score(row.cells) < HEADINGS and _has_numbers(rows[i + 1]):
            Header(rows, i, self.place, self.wanted)  # raises for a block that lacks a force
        under = [row.cell(column) for column in header.columns(*self.wanted.main)]
        if all(re.match(_NUMBER, cell) for cell in under):
            raise self.place.at(row.number).error("a row of numbers is above the headings")
        if not all(under):
            self.titles.append(row)

    def _is_title(self, row: Row) -> bool:
        """Whether a row between blocks names a case, or is like a title of the first block."""
        if TITLE_CASE.search(" ".join(row.cells)) and not _has_numbers(row):
            return True
        return row.cells in self.preamble or any(_alike(row, title) for title in self.titles)

    def _not_data(self, header: Header, row: Row) -> InputError:
        """The error for a row that is neither data nor part of the headings."""
        column = header.columns(*self.wanted.main)[0]
        cause = "the row ends before this column"
        if column < len(row.cells):
            cause = fault(row.cells[column])
        if sum(map(bool, row.cells)) == 1:
            cause += ". If the row is a note, delete it or start it with '# '"
        return self.place.at(row.number, header.headings[column]).error(cause)
