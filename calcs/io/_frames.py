"""A pandas or polars data frame, or a dict of columns, as cells under their headings."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sized
from itertools import zip_longest
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from calcs._tabular import Table
from calcs.io import _layouts, _text
from calcs.io._errors import Place
from calcs.io._numbers import as_text
from calcs.io._units import DIMENSION

_TOP = 50
"""Rows that are turned into text, in case the headings are among them."""
_SLICE = 200_000
"""Rows written out at a time for the checksum, so that it needs little memory."""


def batches(
    table: Table, score: _text.Score, place: Place, check_rows: Callable[[int], None]
) -> tuple[str, list[pl.DataFrame]]:
    """The checksum of a data frame, and its headings and cells as `_text.frame` lays them out."""
    names = []
    columns: list[pl.Series] = []
    for name, values in _items(table):
        if isinstance(values, Sized):
            check_rows(len(values))
        names.append(_levels(name))
        columns.append(_column(values).alias(str(len(columns))))
    if len({len(column) for column in columns}) != 1:
        raise place.error("the columns differ in length" if columns else "there are no columns")
    cells = pl.DataFrame(columns)
    headings = [list(row) for row in zip_longest(*names, fillvalue="")]
    digest = hashlib.sha256("".join(",".join(row) + "\n" for row in headings).encode())
    for part in cells.iter_slices(_SLICE):
        digest.update(part.write_csv(include_header=False).encode())

    blank = pl.all_horizontal(map(_is_blank, columns))
    cells = cells.select(pl.int_range(pl.len()).alias("row"), pl.all())
    if not all(_layouts.role(name) in (*DIMENSION, "shear", "case") for name in headings[0]):
        cells = cells.filter(~blank)
    elif (gaps := cells.filter(blank)).height:
        cause = "the row is empty; with no point column every row is a point, and none is dropped"
        raise place.at(gaps["row"][0], headings[0][0]).error(cause)
    numbers = [-1] * len(headings)
    if max(map(score, headings)) < _text.HEADINGS:  # they may be among the rows, as under a title
        headings = [["" if name.isdigit() else name for name in row] for row in headings]
        for number, *values in cells.head(_TOP).iter_rows():
            headings.append(list(map(as_text, values)))
            numbers.append(number)
        cells = cells[_TOP:]
    return digest.hexdigest(), [_text.frame(headings, numbers), cells]


def _items(table: Any) -> Iterable[tuple[object, ArrayLike]]:
    """The name and the values of each column. pandas is known by its methods, not imported."""
    if isinstance(table, pl.DataFrame):
        return table.to_dict().items()
    if hasattr(table, "reset_index") and hasattr(table, "columns"):
        names = table.index.names
        if any(name is not None for name in names) or table.index.dtype.kind not in "iu":
            own = [i for i, name in enumerate(names) if name not in table.columns]
            table = table.reset_index(own, allow_duplicates=True) if own else table
    if isinstance(table, Mapping) or hasattr(table, "items") and hasattr(table, "columns"):
        return table.items()
    raise TypeError(
        "a table is a path, a pandas or polars data frame, or a dict of columns, "
        f"not {type(table).__name__}"
    )


def _levels(name: object) -> list[str]:
    """A column's name, as one cell for each row of headings."""
    if not isinstance(name, tuple):
        return [str(name)]
    return ["" if part.startswith("Unnamed: ") else part for part in map(str, name)]


def _column(values: ArrayLike) -> pl.Series:
    """A column of any data frame, as numbers if it holds nothing else, or else as text."""
    if not isinstance(values, pl.Series):
        column = _from_array(values)
    elif values.dtype.is_numeric() or values.dtype in (pl.String, pl.Categorical, pl.Enum):
        column = values
    else:
        column = _from_array(np.fromiter(values.to_list(), dtype=object))
    return column if column.dtype.is_numeric() else column.cast(pl.String).fill_null("")


def _from_array(values: ArrayLike) -> pl.Series:
    """A list, a NumPy array or a pandas column, with null where it marks a value as missing."""
    array = np.asarray(values) if hasattr(values, "dtype") else np.array(values, object, ndmin=1)
    if array.dtype.kind in "iuf" and array.ndim < 2:
        too_long = array.itemsize > 8  # polars has no long double
        column = pl.Series(array.astype(float) if too_long else array)
    else:
        column = pl.Series(list(map(as_text, array.tolist())), dtype=pl.String)
    missing = np.asarray(values.isna() if hasattr(values, "isna") else np.ma.getmask(values))
    return column.set(pl.Series(missing), None) if missing.any() else column


def _is_blank(column: pl.Series) -> pl.Expr:
    """Whether each cell of a column is empty."""
    cells = pl.col(column.name)
    return cells.is_null() if column.dtype.is_numeric() else cells == ""
