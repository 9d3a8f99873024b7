"""A text file, a workbook or a data frame, opened as sheets of cells."""

import hashlib
import io
import os
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from calcs.io import _layouts, _text
from calcs.io._errors import Place, listing
from calcs.io._numbers import TYPED
from calcs.io._units import DIMENSION

MAX_ROWS = 30_000_000
MAX_BYTES = 6_000_000_000

Batches = Callable[[Callable[[int], object]], Iterator[pl.DataFrame]]
"""Yields a sheet's cells as `_text.frame` lays them out, and reports the bytes done."""


@dataclass
class Source:
    place: Place
    checksum: str
    form: str
    sheets: dict[str, Batches]
    size: int = 0
    separator: str = ""
    warnings: list[str] = field(default_factory=list)


def is_path(table: Any) -> bool:
    return isinstance(table, str | os.PathLike)


def open_source(
    table: Any, score: Callable[[Sequence[str]], int], encoding: str | None, sheets: Sequence[str]
) -> Source:
    """Open a path or a data frame. `score` tells how much a row looks like the headings."""
    if not is_path(table):
        return _data_frame(table, score)
    place = Place(os.fspath(table))
    data = _load(Path(table), place)
    checksum = hashlib.sha256(data).hexdigest()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return Source(place, checksum, "workbook", _workbook(data, place, sheets))
    if sheets:
        raise place.error("--sheet is given, but the file is not a workbook")
    data, encoding, likely = _text.decode(data, encoding, place)
    if not data or data.isspace():
        raise place.error("the file is empty")
    if data.count(0, 0, 2000) > 50 or data.startswith((b"%PDF", b"\x1f")):
        raise place.error("the file is neither text nor an xlsx or xls workbook")
    sep = _text.separator(data, score)
    form = f"{encoding} text, separated by {_text.SEPARATORS[sep]}"
    source = Source(place, checksum, form, {"": partial(_text.batches, data, sep, place)})
    source.size, source.separator = len(data), sep
    if likely:
        source.warnings.append(
            f"{Path(table).name} is not UTF-8 and was read as {encoding}. That affects labels, "
            "not numbers; if they look wrong, give --encoding."
        )
    if _text.cut_short(data, sep):
        source.warnings.append(
            f"{Path(table).name} may be cut short: its last row has no line end, and its last "
            "number has fewer decimals than those above."
        )
    return source


def too_many(place: Place) -> Exception:
    return place.error(f"the table has more than {MAX_ROWS:,} rows, the limit; split it by panel")


def _check_size(size: int, place: Place) -> None:
    if size > MAX_BYTES:
        raise place.error(f"the table is over {MAX_BYTES / 1e9:g} GB, the limit; split it by panel")


def _load(path: Path, place: Place) -> bytes:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            _check_size(size, place)
            if size > MAX_ROWS and file.read(2) not in (b"PK", b"\xd0\xcf"):
                lines = 0
                while block := file.read(1 << 22):
                    lines += block.count(b"\n") or block.count(b"\r")
                    if lines > 1.001 * MAX_ROWS:  # titles and headings are not rows
                        raise too_many(place)
            if size:
                file.seek(0)
                return file.read()
            parts = []  # a pipe has no size
            while block := file.read(1 << 22):
                parts.append(block)
                _check_size(size := size + len(block), place)
            return b"".join(parts)
    except OSError as error:
        raise place.error(f"cannot be read: {error.strerror or error}") from None


def _cell(value: Any) -> str:
    if isinstance(value, float | np.floating):
        whole = value.is_integer() and -1e15 < value < 1e15
        return str(int(value)) if whole else f"{TYPED}{value}" if value == value else ""
    if isinstance(value, Decimal):
        return _cell(float(value))
    return "" if value is None else str(value)


def _workbook(data: bytes, place: Place, chosen: Sequence[str]) -> dict[str, Batches]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    def broken(error: Exception) -> Exception:
        return place.error(f"the workbook is damaged, protected, or not xlsx or xls ({error})")

    try:
        if data.startswith(b"PK"):
            parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
            _check_size(sum(part.file_size for part in parts), place)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except (CalamineError, zipfile.BadZipFile, OSError) as error:
        raise broken(error) from None
    names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    if missing := [name for name in chosen if name not in names]:
        raise place.error(f"there is no sheet {listing(missing)}; there are {listing(names, 20)}")

    def batches(name: str, _: Callable[[int], object]) -> Iterator[pl.DataFrame]:
        try:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        except (CalamineError, OSError) as error:
            raise broken(error) from None
        for start in range(0, len(rows), 50_000):
            cells = [[_cell(value) for value in row] for row in rows[start : start + 50_000]]
            yield _text.frame(cells, range(start + 1, start + 1 + len(cells)))

    return {name: partial(batches, name) for name in names if not chosen or name in chosen}


def _column(values: Any) -> pl.Series:
    """A column of any data frame, as numbers if it holds nothing else, or else as text."""
    texts = pl.String, pl.Categorical, pl.Enum
    if isinstance(values, pl.Series) and not (values.dtype.is_numeric() or values.dtype in texts):
        values = np.fromiter(values.to_list(), dtype=object)
    if not isinstance(values, pl.Series):
        missing = np.asarray(values.isna()) if hasattr(values, "isna") else None
        array = values if hasattr(values, "dtype") else np.array(values, dtype=object, ndmin=1)
        if np.ma.is_masked(array):
            missing = np.ma.getmaskarray(array)
        array = np.asarray(array)
        if array.dtype.kind in "iuf" and array.ndim < 2:
            values = pl.Series(array.astype(float) if array.itemsize > 8 else array)
        else:
            cells = [v if type(v) is str else _cell(v) for v in array.tolist()]
            values = pl.Series(cells, dtype=pl.String)
        if missing is not None and missing.any():
            values = values.set(pl.Series(missing), None)
    return values if values.dtype.is_numeric() else values.cast(pl.String).fill_null("")


def _levels(name: Any) -> list[str]:
    """A column's name, as one cell for each row of headings."""
    if not isinstance(name, tuple):
        return [str(name)]
    return [part * (not part.startswith("Unnamed: ")) for part in map(str, name)]


def _data_frame(table: Any, score: Callable[[Sequence[str]], int]) -> Source:
    place, form = Place("data frame"), type(table).__module__.partition(".")[0]
    if hasattr(table, "reset_index") and hasattr(table, "columns"):
        names = table.index.names
        if any(name is not None for name in names) or table.index.dtype.kind not in "iu":
            own = [i for i, name in enumerate(names) if name not in table.columns]
            table = table.reset_index(own, allow_duplicates=True) if own else table
    if isinstance(table, pl.DataFrame):
        table = table.to_dict()
    if not (isinstance(table, Mapping) or hasattr(table, "items") and hasattr(table, "columns")):
        raise TypeError(
            "a table is a path, a pandas or polars data frame, or a dict of columns, "
            f"not {type(table).__name__}"
        )
    levels: list[list[str]] = []
    columns: list[pl.Series] = []
    for name, values in table.items():
        if hasattr(values, "__len__") and len(values) > MAX_ROWS:
            raise too_many(place)
        levels.append(_levels(name))
        columns.append(_column(values).alias(str(len(columns))))
    if len({len(column) for column in columns}) != 1:
        raise place.error("the columns differ in length" if columns else "there are no columns")
    cells = pl.DataFrame(columns)
    heads = [list(row) for row in zip_longest(*levels, fillvalue="")]
    digest = hashlib.sha256("".join(",".join(row) + "\n" for row in heads).encode())
    for part in cells.iter_slices(200_000):
        digest.update(part.write_csv(include_header=False).encode())
    blank = pl.all_horizontal(
        pl.col(c.name).is_null() if c.dtype.is_numeric() else pl.col(c.name) == "" for c in columns
    )
    cells = cells.select(pl.int_range(pl.len()).alias("row"), pl.all())
    headed, numbers = max(map(score, heads)) >= 10, [-1] * len(heads)
    if not all(_layouts.role(name) in (*DIMENSION, "shear", "case") for name in heads[0]):
        cells = cells.filter(~blank)
    elif (gaps := cells.filter(blank)).height:
        cause = "the row is empty; with no point column every row is a point, and none is dropped"
        raise place.at(gaps["row"][0], heads[0][0]).error(cause)
    parts = [_text.frame(heads, numbers), cells]
    if not headed:  # the headings may be among the rows, as under a title
        top = [[_cell(value) for value in row[1:]] for row in cells.head(50).iter_rows()]
        heads = [[name * (not name.isdigit()) for name in row] for row in heads]
        parts = [_text.frame(heads + top, [*numbers, *cells["row"].head(50)]), cells[50:]]
    sheets: dict[str, Batches] = {"": lambda _: iter(parts)}
    return Source(place, digest.hexdigest(), form.replace("builtins", "dict"), sheets)
