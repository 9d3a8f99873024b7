"""The one error for bad input, and the place that it names."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace


class InputError(ValueError):
    """Bad input. The message names the file, row and column, or the option, and the cause."""


@dataclass(frozen=True)
class Place:
    """Where a fault lies. A file's rows count from 1 as in an editor, a data frame's from 0."""

    file: str
    sheet: str = ""
    row: int = -1
    column: str = ""

    def at(self, row: int, column: str = "") -> "Place":
        return replace(self, row=int(row), column=column)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self}: {cause}")

    def __str__(self) -> str:
        parts = (
            self.file,
            self.sheet and f"sheet {quote(self.sheet)}",
            self.row >= 0 and f"row {self.row}",
            self.column and f"column {quote(self.column)}",
        )
        return ", ".join(part for part in parts if part)


def quote(text: str) -> str:
    """Text from a file, made short and safe for one line of a terminal."""
    text = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text).strip()
    return f"'{text[:57] + '...' if len(text) > 60 else text}'"


def listing(texts: Iterable[str], most: int = 8) -> str:
    texts = list(texts)
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quote, texts[:most])) + more
