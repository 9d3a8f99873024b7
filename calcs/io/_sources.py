"""A text file, a workbook or a data frame, opened as sheets of cells."""

import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TypeGuard

import polars as pl

from calcs._tabular import StrPath, Table
from calcs.io import _frames, _text
from calcs.io._errors import Place
from calcs.io._progress import Advance
from calcs.io._workbook import Workbook

MAX_ROWS = 30_000_000
"""A design of this many rows takes about 12 GB of memory."""
MAX_BYTES = 6_000_000_000
"""The most rows at 200 bytes each."""

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""How an xlsx and an xls file start."""
_BLOCK = 1 << 22
"""Bytes read at a time from a file that may be too large to hold."""


@dataclass
class Origin:
    """Which file was read, and in what form."""

    place: Place
    checksum: str
    form: str
    paths: tuple[str, ...] = ()


@dataclass
class Source:
    """An open table.

    Attributes:
        sheets: For each sheet, what yields its cells in batches, as `_text.frame` lays them out,
            and reports how many of `size` bytes are done. Only a workbook's sheets have names.
        separator: That of a text file's cells.
        hides_errors: Whether a cell such as #DIV/0! is read as an empty one.
    """

    origin: Origin
    sheets: dict[str, Callable[[Advance], Iterator[pl.DataFrame]]]
    size: int = 0
    separator: str = ""
    hides_errors: bool = False
    warnings: list[str] = field(default_factory=list)


def is_path(table: object) -> TypeGuard[StrPath]:
    """Whether a table is given as the name of a file."""
    return isinstance(table, str | os.PathLike)


def open_source(
    table: Table, score: _text.Score, encoding: str | None, sheets: Sequence[str]
) -> Source:
    """Open a path or a data frame. `score` tells how much a row looks like the headings."""
    if not is_path(table):
        return _open_frame(table, score)
    place = Place(os.fspath(table))
    data = _load(place)
    origin = Origin(place, hashlib.sha256(data).hexdigest(), "workbook", (os.path.abspath(table),))
    if data.startswith(_WORKBOOKS):
        book = Workbook(data, place, partial(_check_size, place=place))
        readers = {name: partial(book.batches, name) for name in book.choose(sheets)}
        return Source(origin, dict(readers), hides_errors=book.hides_errors)
    if sheets:
        raise place.error("--sheet is given, but the file is not a workbook")

    data, encoding, guessed = _text.decode(data, encoding, place)
    separator = _text.separator(data, score)
    origin.form = f"{encoding} text, separated by {_text.SEPARATORS[separator]}"
    reader = partial(_text.batches, data, separator, place)
    source = Source(origin, {"": reader}, size=len(data), separator=separator)
    if guessed:
        source.warnings.append(
            f"{Path(table).name} is not UTF-8 and was read as {encoding}. That affects labels, "
            "not numbers; if they look wrong, give --encoding."
        )
    if _text.cut_short(data, separator):
        source.warnings.append(
            f"{Path(table).name} may be cut short: its last row has no line end, and its last "
            "number has fewer decimals than those above."
        )
    return source


def open_second(table: Table, score: _text.Score, encoding: str | None) -> Source:
    """A second table may be saved otherwise than the first, so `encoding` only settles a doubt."""
    source = open_source(table, score, None, ())
    return open_source(table, score, encoding, ()) if encoding and source.warnings else source


def _open_frame(table: Table, score: _text.Score) -> Source:
    """Open a data frame or a dict of columns."""
    place = Place("data frame")
    library = type(table).__module__.partition(".")[0].replace("builtins", "dict")
    checksum, batches = _frames.batches(table, score, place, partial(check_rows, place=place))
    return Source(Origin(place, checksum, library), {"": lambda _: iter(batches)})


def check_rows(count: float, place: Place) -> None:
    """Refuse a table with too many rows."""
    if count > MAX_ROWS:
        raise place.error(
            f"the table has more than {MAX_ROWS:,} rows, the limit; split it by panel"
        )


def _check_size(size: int, place: Place) -> None:
    """Refuse a table with too many bytes."""
    if size > MAX_BYTES:
        raise place.error(f"the table is over {MAX_BYTES / 1e9:g} GB, the limit; split it by panel")


def _load(place: Place) -> bytes:
    """A file's bytes. One that is too large is refused before it is held in memory."""
    try:
        with Path(place.file).open("rb") as file:
            blocks = iter(partial(file.read, _BLOCK), b"")
            size = os.fstat(file.fileno()).st_size
            _check_size(size, place)
            if size > MAX_ROWS and not file.read(4).startswith(_WORKBOOKS):
                lines = 0
                for block in blocks:
                    lines += block.count(b"\n") or block.count(b"\r")
                    check_rows(lines / 1.001, place)  # one line in a thousand may be a title
            if size:
                file.seek(0)
                return file.read()
            parts = []  # a pipe has no size
            for block in blocks:
                parts.append(block)
                size += len(block)
                _check_size(size, place)
            return b"".join(parts)
    except OSError as error:
        raise place.error(f"cannot be read: {error.strerror or error}") from None
