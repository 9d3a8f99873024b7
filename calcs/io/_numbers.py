"""Cells to numbers, with the decimal mark proved from the whole file and never guessed."""

from collections.abc import Callable

import numpy as np
import polars as pl

from calcs.io._errors import InputError, Place, quote
from calcs.typing import Array

TYPED = "\x01"
"""Starts a cell that a workbook holds as a number, to which no decimal mark applies."""

MARKS = {None: None, "point": ".", ".": ".", "comma": ",", ",": ","}
_OTHER = {".": ",", ",": "."}
_NAME = {".": "point", ",": "comma"}
_LEAD = r"^[+-]?[1-9][0-9]{0,2}"
_EITHER = _LEAD + "[.,][0-9]{3}$"  # 1,234 is a little over one, or over a thousand
_SPACED = _LEAD + r"([\s'’][0-9]{3})+([.,][0-9]*)?$"
_LARGEST = 1e15

Locate = Callable[[int], Place]


def fault(text: str) -> str:
    """Why this cell is not a number."""
    if not text.strip():
        return "the cell is empty; a missing value is never taken as zero"
    try:
        size = abs(float(text.removeprefix(TYPED)))
    except ValueError:
        size = 0
    if not size < _LARGEST:
        return f"{quote(text)} is " + ("too large" if size < np.inf else "not a finite number")
    return f"{quote(text)} is not a number"


class Numbers:
    """Parses the columns of one file, and collects the evidence on its decimal mark.

    Until `decimal` is known, 1.234 and 1,234 are both read as decimals. `verdict` then says
    whether that was right.
    """

    def __init__(self, decimal: str | None) -> None:
        self.decimal = decimal
        self.proof: dict[str, tuple[Place, str]] = {}
        self.doubt: dict[str, tuple[Place, str]] = {}
        self.grouped = False
        self.fixed = True  # every force so far has three digits after a mark
        self.absurd: str | None = None  # a mark that, if it grouped digits, would give too much

    def parse(self, cells: pl.Series, locate: Locate, most: float = np.inf) -> Array:
        """`most` is, for a force, more than any plate carries."""
        if cells.dtype != pl.String:
            values = cells.cast(pl.Float64)
        elif (plain := self._plain(cells, locate)) is not None:
            values = plain
        else:
            values = self._general(cells, locate)
        numbers = values.to_numpy()
        good = np.abs(numbers) < _LARGEST
        if not good.all():
            first = int(good.argmin())
            raise locate(first).error(fault("" if cells[first] is None else str(cells[first])))
        if most < np.inf and self.fixed and not self.proof:
            self.fixed = cells.dtype == pl.String and (
                cells.str.strip_chars().str.replace("−", "-").str.contains(_EITHER).all()
            )
            if self.fixed and 1000 * np.abs(numbers).max(initial=0) > most:
                self.absurd = next(iter(self.doubt), None)
        return numbers

    def _plain(self, cells: pl.Series, locate: Locate) -> pl.Series | None:
        """The quick way, for a column with one kind of mark and no grouped digits."""
        mark, values = ".", cells.cast(pl.Float64, strict=False)
        if values.has_nulls():
            cells = cells.str.strip_chars()
            mark = "," if cells.str.contains(",", literal=True).any() else "."
            if mark == "," and cells.str.contains(".", literal=True).any():
                return None
            values = cells.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
        if values.has_nulls() or self.decimal == _OTHER[mark]:
            return None
        self._weigh(cells, mark, locate)
        return values

    def _general(self, cells: pl.Series, locate: Locate) -> pl.Series:
        given = cells.fill_null("").str.strip_chars()
        typed = given.str.starts_with(TYPED)
        text = given.set(typed, "0").str.replace_all("[−–]", "-")
        text = text.str.replace_all(r"[\s'’]", "").zip_with(text.str.contains(_SPACED), text)
        for mark, other in _OTHER.items():
            grouped = text.str.contains(rf"{_LEAD}([{other}][0-9]{{3}})+([{mark}][0-9]*)?$")
            if self.decimal != mark:
                grouped &= ~text.str.contains(_EITHER)
            if grouped.any():
                self.grouped = True
                self._note(self.proof, mark, grouped, given, locate)
                bare = text.str.replace_all(other, "", literal=True)
                text = bare.zip_with(grouped, text)
        values = text.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
        for mark in _OTHER:
            self._weigh(text.set(values.is_null(), ""), mark, locate)
        exact = given.str.strip_prefix(TYPED).cast(pl.Float64, strict=False)
        return exact.zip_with(typed, values)

    def _weigh(self, text: pl.Series, mark: str, locate: Locate) -> None:
        if mark not in self.proof:
            marked, either = text.str.contains(mark, literal=True), text.str.contains(_EITHER)
            self._note(self.proof, mark, marked & ~either, text, locate)
            self._note(self.doubt, mark, marked & either, text, locate)

    def _note(
        self, book: dict, mark: str, rows: pl.Series, text: pl.Series, locate: Locate
    ) -> None:
        if mark in book or not rows.any():
            return
        first = rows.arg_true()[0]
        place, cell = book[mark] = locate(first), text[first]
        other = _OTHER[mark]
        if book is self.proof and (self.decimal == other or other in book):
            rival = "--decimal says"
            if other in book:
                rival = f"{quote(book[other][1])} in row {book[other][0].row} has"
            raise place.error(
                f"{quote(cell)} has a decimal {_NAME[mark]}, but {rival} a decimal {_NAME[other]}"
            )

    def verdict(self, usual: str | None) -> tuple[str | None, bool]:
        """The decimal mark, and whether the file must be read again with it.

        `usual` is the mark to take without proof: the point, when commas separate the cells.
        """
        mark = self.decimal or next(iter(self.proof), None)
        if self.decimal or not self.doubt:
            return mark, False
        mark = mark or (self.fixed and self.absurd) or usual
        if mark is None:
            raise _ambiguous(*next(iter(self.doubt.values())))
        if _OTHER[mark] in self.doubt and not self.grouped:
            raise _ambiguous(*self.doubt[_OTHER[mark]])
        return mark, _OTHER[mark] in self.doubt


def _ambiguous(place: Place, cell: str) -> InputError:
    whole = cell.replace(",", "").replace(".", "")
    return place.error(
        f"{quote(cell)} is ambiguous: its mark may be a decimal mark, or the number may be "
        f"{whole}. State the file's decimal mark with --decimal point or --decimal comma"
    )
