"""A sheet's cells, cut into blocks of numbers under their headings. No row of data is dropped."""

import re
from collections.abc import Iterable, Iterator

import polars as pl

from calcs.io import _layouts
from calcs.io._errors import Place, listing
from calcs.io._header import TITLE_CASE, Header, Row, Wanted
from calcs.io._numbers import fault
from calcs.io._text import HEAD

_NUMBER = r"^[\s\x01+−–.,-]*[0-9]"
_DECORATION = re.compile(r"#\s.*|[-=_ ]{3,}|`{3}\w*")


class NoTable(Exception):
    """The sheet holds none of what is wanted. The argument is the error, if no other does."""


def _rows(batch: pl.DataFrame) -> Iterator[Row]:
    for number, *cells in batch.iter_rows():
        while cells and cells[-1] is None:
            cells.pop()
        yield number, ["" if cell is None else str(cell).strip() for cell in cells]


def _has_numbers(cells: list[str]) -> bool:
    return sum(bool(re.match(_NUMBER, cell)) for cell in cells[1:]) > 1


def _alike(cells: list[str], title: list[str]) -> bool:
    """Whether the same cells are filled and, unless there is only one, some are the same."""
    ours, theirs = ({i: cell for i, cell in enumerate(row) if cell} for row in (cells, title))
    return ours.keys() == theirs.keys() and (len(ours) == 1 or bool(ours.items() & theirs.items()))


class Blocks:
    """Walks down one sheet.

    A row is data if one chosen column, the probe, starts like a number. The other rows wait until
    the data resumes, and must then prove to be titles, headings or units.
    """

    def __init__(self, place: Place, wanted: Wanted) -> None:
        self.place, self.wanted = place, wanted
        self.header: Header | None = None
        self.waiting: list[Row] = []
        self.preamble: list[list[str]] = []
        self.titles: list[list[str]] = []
        self.probe = ""
        self.gaps = False

    def walk(self, batches: Iterable[pl.DataFrame]) -> Iterator[tuple[Header, pl.DataFrame]]:
        """Yield each run of data rows with its header."""
        for batch in batches:
            if not self.probe:
                batch = self._find_headings(batch)
            batch = self._without_blanks(batch)
            while batch.height:
                probe, done = self.probe, 0
                odd = self._odd(batch)
                for i, row in zip(odd, _rows(batch[odd]), strict=True):
                    if i > done:
                        yield self._settle(), batch[done:i]
                    done = i + 1
                    self._wait(row)
                    if self.probe != probe:
                        break
                else:
                    if done < batch.height:
                        yield self._settle(), batch[done:]
                    done = batch.height
                batch = batch[done:]
        if not self.probe:
            raise NoTable(None)
        self._settle()

    def _find_headings(self, batch: pl.DataFrame) -> pl.DataFrame:
        rows, scores = [], []
        for row in _rows(batch.head(HEAD)):
            rows.append(row)
            scores.append(self.wanted.score(row[1]))
            if scores[-1] >= 10:
                break
        at = scores.index(max(scores))
        number, cells = rows[at]
        if scores[at] < 10:
            widest = max(rows, key=lambda row: sum(map(bool, row[1])))
            if not any(widest[1]):
                raise NoTable(None)
            if not scores[at]:
                number, cells = widest
                names = ", ".join(self.wanted.main)
                raise NoTable(
                    self.place.at(number).error(
                        f"no headings for {self.wanted.what} ({names}) were found; this row has "
                        f"{listing(filter(None, cells), 12)}. Name the columns as in "
                        f"--column {self.wanted.main[0]}=HEADING"
                    )
                )
            try:
                Header(rows[: at + 1], at, self.place, self.wanted)
            except ValueError as error:
                # Reactions and beam forces have mx and my too, beside an mz.
                other = scores[at] < 2 or any(_layouts.split(c)[0] == "mz" for c in cells)
                raise NoTable(error) if other else error from None
            raise NoTable(self.place.at(number).error(f"these are not {self.wanted.what}"))
        self.waiting = [row for row in rows[: at + 1] if any(row[1])]
        self._aim(cells)
        return batch[at + 1 :]

    def _aim(self, headings: list[str]) -> None:
        roles = self.wanted.roles(headings, _layouts.recognise(headings))
        self.probe = str(next(i for i, role in enumerate(roles) if role in self.wanted.main))
        self.gaps = self.wanted.what == "bars" and "status" in map(_layouts.simple, headings)

    def _without_blanks(self, batch: pl.DataFrame) -> pl.DataFrame:
        probe = batch.get_column(self.probe, default=None)
        if probe is not None and not (
            probe.dtype == pl.String and probe.fill_null("").str.strip_chars().eq("").any()
        ):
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
        if self.gaps:  # a design leaves the steel empty where none is safe
            data |= (cells == "") & (batch["0"].cast(pl.String) != "")
        return (~data.fill_null(False)).arg_true().to_list()

    def _wait(self, row: Row) -> None:
        filled = list(filter(None, row[1]))
        if not filled:
            return
        labelled = self.header and len(filled) == self.header.width and filled[0][0] == "#"
        if self.wanted.score(row[1]) >= 10:
            self._aim(row[1])
        elif _DECORATION.fullmatch(" ".join(filled)) and not (labelled or _has_numbers(row[1])):
            return
        self.waiting.append(row)
        if len(self.waiting) > 2 * HEAD:
            self._settle()

    def _settle(self) -> Header:
        """Account for every waiting row, and return the header that is now in force."""
        rows, self.waiting = self.waiting, []
        found = [i for i, (_, cells) in enumerate(rows) if self.wanted.score(cells) >= 10]
        if found:
            at, before = found[-1], self.header
            header = Header(rows, at, self.place, self.wanted)
            for i in range(at):
                if before is None:
                    if 1 < self.wanted.score(rows[i][1]) < 10 and _has_numbers(rows[i + 1][1]):
                        Header(rows, i, self.place, self.wanted)  # a block that lacks a force
                    self._learn_title(header, rows[i])
                elif not (i in found or self._is_title(rows[i][1])):
                    beside_names = i + 1 in found or i - 1 in found
                    if not (beside_names and header.is_units(rows[i][1])):
                        raise self._not_data(before, rows[i])
            self.header, self.preamble = header, [cells for _, cells in rows[: header.after]]
            rows = rows[header.after :]
        assert self.header
        if rows:
            raise self._not_data(self.header, rows[0])
        return self.header

    def _learn_title(self, header: Header, row: Row) -> None:
        number, cells = row
        main = [header.numbers[name] for name in self.wanted.main if name in header.numbers]
        under = [cells[i] if i < len(cells) else "" for i in main]
        if all(re.match(_NUMBER, cell) for cell in under):
            raise self.place.at(number).error("a row of numbers is above the headings")
        if not all(under):
            self.titles.append(cells)

    def _is_title(self, cells: list[str]) -> bool:
        """Whether a row between blocks names a case, or is like a title of the first block."""
        names_case = TITLE_CASE.search(" ".join(cells)) and not _has_numbers(cells)
        return (
            bool(names_case) or cells in self.preamble or any(_alike(cells, t) for t in self.titles)
        )

    def _not_data(self, header: Header, row: Row) -> Exception:
        number, cells = row
        columns = sorted(i for name, i in header.numbers.items() if name in self.wanted.main)
        cell = cells[columns[0]] if columns[0] < len(cells) else None
        cause = "the row ends before this column" if cell is None else fault(cell)
        if sum(map(bool, cells)) == 1:
            cause += ". If the row is a note, delete it or start it with '# '"
        return self.place.at(number, header.headings[columns[0]]).error(cause)
