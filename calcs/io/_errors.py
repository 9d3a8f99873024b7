"""The one error for bad input, the place that it names, and the wording of messages."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import polars as pl

_LONGEST_QUOTE = 60
"""Characters of a cell in a message, so that the rest still fits a line or two."""


class InputError(ValueError):
    """Bad input. The message names the file, row and column, or the option, and the cause.

    Examples:
        >>> from calcs.io import InputError, read_forces
        >>> try:
        ...     read_forces({"mx": [60.5], "my": ["n/a"], "mxy": [0]})
        ... except InputError as error:
        ...     print(error)
        data frame, row 0, column 'my': 'n/a' is not a number
    """


@dataclass(frozen=True)
class Place:
    """Where a fault lies. A file's rows count from 1 as in an editor, a data frame's from 0."""

    file: str
    sheet: str = ""
    row: int = -1
    column: str = ""

    def at(self, row: int, column: str = "") -> "Place":
        """Another cell of the same sheet."""
        return replace(self, row=int(row), column=column)

    def down(self, rows: Sequence[int] | pl.Series, column: str) -> Callable[[int], "Place"]:
        """What finds the place of each cell of a column, whose rows have these numbers."""
        return lambda i: self.at(rows[i], column)

    def error(self, cause: str) -> InputError:
        """The error for a fault here."""
        return InputError(f"{self}: {cause}")

    def __str__(self) -> str:
        parts = [self.file]
        if self.sheet:
            parts.append(f"sheet {quote(self.sheet)}")
        if self.row >= 0:
            parts.append(f"row {self.row}")
        if self.column:
            parts.append(f"column {quote(self.column)}")
        return ", ".join(filter(None, parts))


def quote(text: str) -> str:
    """Text from a file, made short and safe for one line of a terminal."""
    text = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text).strip()
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 3] + "..."
    return f"'{text}'"


def listing(texts: Iterable[str], most: int = 8) -> str:
    """The first `most` texts in quotes, and how many more there are."""
    texts = list(texts)
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quote, texts[:most])) + more


def counted(count: int, noun: str) -> str:
    """Such as "1 row" or "1,200 rows"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
