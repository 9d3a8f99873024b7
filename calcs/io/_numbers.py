"""Cells to numbers, with the decimal mark proved from the whole file and never guessed."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

import numpy as np
import polars as pl

from calcs.io._errors import InputError, Place, quote
from calcs.typing import Array

TYPED = "\x01"
"""Starts a cell that a workbook holds as a number, to which no decimal mark applies."""

MARKS = {None: None, "point": ".", ".": ".", "comma": ",", ",": ","}
MARK_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}
_LEAD = r"^[+-]?[1-9][0-9]{0,2}"
_EITHER = _LEAD + "[.,][0-9]{3}$"  # 1,234 is a little over one, or over a thousand
_SPACED = _LEAD + r"([\s'’][0-9]{3})+([.,][0-9]*)?$"  # 1 234,5 or 1'234.5
_LARGEST = 1e15
"""Beyond this a float skips whole numbers. Programs write such values for "no result"."""

Locate = Callable[[int], Place]
"""Finds the place of a column's nth cell."""


class _Witness(NamedTuple):
    """The first cell that says something about a decimal mark."""

    place: Place
    cell: str


def as_text(value: object) -> str:
    """A workbook's or a data frame's value as a cell. A whole number may be a label."""
    if type(value) is str:
        return value
    if isinstance(value, (float, np.floating)):
        if value.is_integer() and -_LARGEST < value < _LARGEST:
            return str(int(value))
        return f"{TYPED}{value}" if value == value else ""  # NaN marks an empty cell
    if isinstance(value, Decimal):
        return as_text(float(value))
    return "" if value is None else str(value)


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
    if re.fullmatch(r"#[A-Z/0]+[!?]?", text):
        return f"{quote(text)} is not a number, but a spreadsheet's error value"
    if text.startswith("="):
        return f"{quote(text)} is not a number; let a spreadsheet calculate it, and save the file"
    return f"{quote(text)} is not a number"


class Numbers:
    """Parses the columns of one file, and collects the evidence on its decimal mark.

    Until `decimal` is known, 1.234 and 1,234 are both read as decimals. `verdict` then says
    whether that was right.

    Attributes:
        proof: For each mark, a cell in which it can only be the decimal mark.
        doubt: For each mark, a cell such as 1.234, in which it may be either.
        grouped: Whether some number surely has a mark between its thousands.
        fixed: Whether every force so far has three digits after a mark.
        absurd: A mark that would give too large a force if it stood between thousands.
    """

    def __init__(self, decimal: str | None) -> None:
        self.decimal = decimal
        self.proof: dict[str, _Witness] = {}
        self.doubt: dict[str, _Witness] = {}
        self.grouped = False
        self.fixed = True
        self.absurd: str | None = None

    def parse(self, cells: pl.Series, locate: Locate, most: float = np.inf) -> Array:
        """A column's numbers. `most` is, for a force, more than any plate carries."""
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
        mark = "."
        values = cells.cast(pl.Float64, strict=False)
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
        """The slow way, for grouped digits, odd minus signs and a workbook's own numbers."""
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
                self._prove(mark, grouped, given, locate)
                bare = text.str.replace_all(other, "", literal=True)
                text = bare.zip_with(grouped, text)
        values = text.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
        for mark in _OTHER:
            self._weigh(text.set(values.is_null(), ""), mark, locate)
        exact = given.str.strip_prefix(TYPED).cast(pl.Float64, strict=False)
        return exact.zip_with(typed, values)

    def _weigh(self, text: pl.Series, mark: str, locate: Locate) -> None:
        """Note what a column says about a mark that is not yet proved."""
        if mark in self.proof:
            return
        marked = text.str.contains(mark, literal=True)
        either = text.str.contains(_EITHER)
        self._prove(mark, marked & ~either, text, locate)
        if mark not in self.doubt and (witness := _first(marked & either, text, locate)):
            self.doubt[mark] = witness

    def _prove(self, mark: str, rows: pl.Series, text: pl.Series, locate: Locate) -> None:
        """Take the first of `rows` as proof of a mark, unless the other is proved or stated."""
        if mark in self.proof or not (witness := _first(rows, text, locate)):
            return
        other = _OTHER[mark]
        if other in self.proof:
            rival = f"{quote(self.proof[other].cell)} in row {self.proof[other].place.row} has"
        elif other == self.decimal:
            rival = "--decimal says"
        else:
            self.proof[mark] = witness
            return
        raise witness.place.error(
            f"{quote(witness.cell)} has a decimal {MARK_NAMES[mark]}, but {rival} a decimal "
            f"{MARK_NAMES[other]}"
        )

    def verdict(self, usual: str | None) -> tuple[str | None, bool]:
        """The decimal mark, and whether the file must be read again with it.

        `usual` is the mark to take without proof: the point, when commas separate the cells.
        """
        mark = self.decimal or next(iter(self.proof), None)
        if self.decimal or not self.doubt:
            return mark, False
        if mark is None and self.fixed:
            mark = self.absurd
        mark = mark or usual
        if mark is None:
            raise _ambiguous(next(iter(self.doubt.values())))
        misread = self.doubt.get(_OTHER[mark])
        if misread and not self.grouped:
            raise _ambiguous(misread)
        return mark, misread is not None


def _first(rows: pl.Series, text: pl.Series, locate: Locate) -> _Witness | None:
    """The first of the chosen cells, if there is one."""
    if not rows.any():
        return None
    first = rows.arg_true()[0]
    return _Witness(locate(first), text[first])


def _ambiguous(witness: _Witness) -> InputError:
    """The error for a number that can be read in two ways."""
    whole = witness.cell.replace(",", "").replace(".", "")
    return witness.place.error(
        f"{quote(witness.cell)} is ambiguous: its mark may be a decimal mark, or the number may be "
        f"{whole}. State the file's decimal mark with --decimal point or --decimal comma"
    )
