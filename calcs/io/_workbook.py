"""A workbook's sheets as cells, at a cost that follows the cells and not their places.

calamine, which parses the file, lays out the whole rectangle around a sheet's cells, and gives an
error value as an empty cell. So an xlsx file that would suffer from either is edited in memory
before it is parsed.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, starmap

import polars as pl

from calcs.io import _text
from calcs.io._errors import InputError, Place, listing
from calcs.io._numbers import as_text
from calcs.io._progress import Advance

_BATCH = 50_000
"""Rows converted at a time, which keeps Python's own strings to a few megabytes."""
_SPARSE = 20
"""Empty places for each cell, beyond which closing a sheet up is quicker than laying it out."""
_SMALL = 100_000
"""A rectangle with fewer places is laid out in a moment, however empty."""
_LETTERS = 26

_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_CELL = re.compile(
    rb'(?P<start><(?:\w+:)?c(?=\s)[^>]*?\sr=")(?P<column>[A-Z]+)(?P<row>\d+)(?="[^>]*(?<!/)>)'
)
"""The start of a cell that holds something, with its column and its row."""
_UNNAMED_CELL = re.compile(rb'<(?:\w+:)?c(?=[\s>])(?![^>]*\sr=")')
_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c\s[^>]*?\bt=)"e"')
_NO_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_UNSOLVED_CELL = re.compile(rb'<c (r="\w+")(?![^>]*"str")[^>]*><f[^>]*>([^<]*)' + _NO_VALUE.pattern)
"""A formula that no spreadsheet has calculated, as a script writes it."""


class Workbook:
    """An open xlsx or xls file. `check_size` may refuse its unpacked size."""

    def __init__(self, data: bytes, place: Place, check_size: Callable[[int], None]) -> None:
        from python_calamine import CalamineError, CalamineWorkbook

        self.place = place
        self.hides_errors = True
        self.row_numbers: Sequence[int] = range(1, 1 << 31)
        try:
            if data.startswith(b"PK"):
                archive = zipfile.ZipFile(io.BytesIO(data))
                check_size(sum(part.file_size for part in archive.infolist()))
                data = self._edited(archive) or data
            self.book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, RuntimeError) as error:
            raise self._broken(error) from None

    def choose(self, chosen: Sequence[str]) -> list[str]:
        """The chosen sheets in the workbook's order, or all its sheets of cells."""
        from python_calamine import SheetTypeEnum

        sheets = self.book.sheets_metadata
        names = [sheet.name for sheet in sheets if sheet.typ == SheetTypeEnum.WorkSheet]
        if missing := [name for name in chosen if name not in names]:
            cause = f"there is no sheet {listing(missing)}; there are {listing(names, 20)}"
            raise self.place.error(cause)
        return [name for name in names if not chosen or name in chosen]

    def batches(self, name: str, _: Advance) -> Iterator[pl.DataFrame]:
        """A sheet's cells, under the row numbers that a spreadsheet shows."""
        from python_calamine import CalamineError

        try:
            rows = self.book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        except (CalamineError, OSError) as error:
            raise self._broken(error) from None
        filled = [i for i, row in enumerate(rows) if row.count("") < len(row)]
        # The headings are in the first batch, so later ones have columns of numbers alone.
        bounds = [0, *range(_text.HEAD, len(filled), _BATCH), len(filled)]
        for start, stop in pairwise(bounds):
            if batch := filled[start:stop]:
                numbers = pl.Series("row", [self.row_numbers[i] for i in batch], pl.Int64)
                columns = zip(*(rows[i] for i in batch), strict=True)
                yield pl.DataFrame([numbers, *starmap(_column, enumerate(columns))])

    def _broken(self, error: Exception) -> InputError:
        return self.place.error(f"the workbook is damaged, protected, or not xlsx or xls ({error})")

    def _edited(self, archive: zipfile.ZipFile) -> bytes | None:
        """The file with its errors as text and its gaps closed, or None if it has neither."""
        sheets = list(filter(_SHEET.fullmatch, archive.namelist()))
        self.hides_errors = not sheets
        sparse = False
        faulty = False
        for xml in map(archive.read, sheets):
            sparse = sparse or _is_sparse(xml)
            faulty = faulty or b' t="e"' in xml or bool(_NO_VALUE.search(xml))
        if not (sparse or faulty):
            return None
        parts = {name: archive.read(name) for name in archive.namelist()}
        for name in sheets if faulty else ():
            xml = _ERROR_CELL.sub(rb'\1"str"', parts[name])
            parts[name] = _UNSOLVED_CELL.sub(rb'<c \1 t="str"><v>=\2</v></c>', xml)
        if sparse and not any(_UNNAMED_CELL.search(parts[name]) for name in sheets):
            rows = {int(cell["row"]) for name in sheets for cell in _CELL.finditer(parts[name])}
            self.row_numbers = sorted(rows)
            for name in sheets:
                parts[name] = _closed_up(parts[name], self.row_numbers)
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as edited:
            for name, content in parts.items():
                edited.writestr(name, content)
        return packed.getvalue()


def _column(index: int, values: Sequence[object]) -> pl.Series:
    """A column of a batch, as numbers if it holds nothing else, or else as text."""
    if set(map(type, values)) == {float}:
        return pl.Series(str(index), values, pl.Float64)
    return pl.Series(str(index), list(map(as_text, values)), pl.String)


def _is_sparse(xml: bytes) -> bool:
    """Whether the rectangle around a sheet's cells is large and nearly empty."""
    last = re.compile(rb' r="[A-Z]*(\d+)').match(xml, max(xml.rfind(b' r="'), 0))
    height = int(last[1]) if last else 0
    beyond_z = set(re.findall(rb' r="([A-Z]{2,3})', xml))
    width = max(map(_column_number, beyond_z), default=_LETTERS)
    return height * width > _SMALL and height * width > _SPARSE * xml.count(b"</")


def _closed_up(xml: bytes, rows: Sequence[int]) -> bytes:
    """A sheet with only these rows, and without its empty columns."""
    columns = sorted({cell["column"] for cell in _CELL.finditer(xml)}, key=_column_number)
    new_column = {letters: _column_letters(i) for i, letters in enumerate(columns, 1)}
    new_row = {number: i for i, number in enumerate(rows, 1)}

    def moved(cell: re.Match[bytes]) -> bytes:
        start, column, row = cell.groups()
        return b"%s%s%d" % (start, new_column[column], new_row[int(row)])

    return _CELL.sub(moved, xml)


def _column_number(letters: bytes) -> int:
    """1 for A, 27 for AA."""
    number = 0
    for letter in letters:
        number = _LETTERS * number + letter - ord("A") + 1
    return number


def _column_letters(number: int) -> bytes:
    """A for 1, AA for 27."""
    higher, last = divmod(number - 1, _LETTERS)
    return (_column_letters(higher) if higher else b"") + bytes([ord("A") + last])
