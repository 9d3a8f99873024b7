"""The rows of a table, grouped by point. Rows that claim to be one thing must agree."""

import re
from collections.abc import Sequence

import numpy as np
import polars as pl

from calcs.io import _keys
from calcs.io._cases import Cases
from calcs.io._errors import quote
from calcs.io._rows import Rows
from calcs.io._table import AXES, Index
from calcs.typing import Array

SAME_PLACE = 1e-3
"""m. Programs print coordinates to the millimetre."""
_PLACE_LIKE = re.compile(
    r"(?i)^(?!.*(load|wheel|vehicle)).*(mesh|node|joint|elem|vertex|corner|gauss|\bpos|location)"
)
"""A heading that names a place in the structure, and not the place of a load."""


class Points:
    """The distinct keys of some rows. Without a key, each row is a point.

    Attributes:
        labels: Each point's label, in order of first appearance.
        index: Each row's point.
        first: Each point's first row.
    """

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        if rows.keys.width:
            self.labels, self.index = _keys.number(_keys.join(rows.keys))
        else:
            self.index = np.arange(rows.cells.height)
            self.labels = pl.Series(self.index + 1).cast(pl.String)
        self.first = _keys.first_rows(self.index, len(self.labels))

    def name(self, row: int) -> str:
        """A row's point, for a message."""
        return f"point {quote(self.labels[int(self.index[row])])}"

    def each(self, name: str, tolerance: float) -> Array:
        """Each point's value of a quantity, on which its rows must agree; 0 if there is none."""
        values = self.rows.numbers(name)
        if values is None:
            return np.zeros(len(self.labels))
        chosen = values[self.first]
        agree = np.isclose(values, chosen[self.index], rtol=0, atol=tolerance, equal_nan=True)
        if not agree.all():
            row = int(agree.argmin())
            raise self.rows.conflict(self.first[self.index[row]], row, name, self.name(row))
        return chosen

    def coordinates(self) -> Array | None:
        """Each point's x, y and z, if the table gives two of them or more."""
        if sum(axis in self.rows.cells.columns for axis in AXES) < 2:
            return None
        return np.column_stack([self.each(axis, SAME_PLACE) for axis in AXES])


class LoadedPoints(Points):
    """Points with their cases.

    Attributes:
        order: The rows, sorted by point and then by case.
        repeats: The places in `order` after which the same point and case come again.
    """

    def __init__(self, rows: Rows, cases: Cases) -> None:
        super().__init__(rows)
        self.cases = cases
        pair = self.index.astype(np.int64) * len(cases.labels) + cases.index
        self.order = np.argsort(pair, kind="stable")
        self.repeats = np.flatnonzero(np.diff(pair[self.order]) == 0)
        if len(later := self.order[self.repeats + 1]):  # `forces` refuses any that are not exact
            rows.warnings.append(
                f"Rows that repeat an earlier row exactly: {len(later):,}, such as row "
                f"{rows.where(later[0]).row}. They change nothing."
            )

    def forces(self, names: Sequence[str]) -> Array:
        """These forces of each row, in `order`. A row may repeat another only exactly."""
        earlier = self.order[self.repeats]
        later = self.order[self.repeats + 1]
        forces = np.zeros((len(self.order), len(names)))
        for i, name in enumerate(names):
            if (values := self.rows.numbers(name)) is None:
                continue
            if (differs := values[earlier] != values[later]).any():
                row = earlier[differs][0]
                what = self.name(row)
                if self.cases.labels.to_list() != ["1"]:
                    what += f", case {quote(self.cases.labels[int(self.cases.index[row])])},"
                raise self.rows.conflict(row, later[differs][0], name, what)
            forces[:, i] = values[self.order]
        return forces

    def check_unknown_keys(self) -> None:
        """Catch points that are merged because a part of their key was not recognised.

        If they share a case, their forces conflict. If not, the sign is a column before the
        forces that changes within a point, and not merely with the case.
        """
        if "point" in self.rows.headers[0].wanted.mapping:
            return
        for heading, cells in self.rows.unknown().items():
            distinct = np.delete(self.order, self.repeats + 1)
            values = cells.fill_null(0).to_numpy()
            changes = distinct[values[distinct] != values[self.first][self.index[distinct]]]
            if not changes.size or self._follows_case(values):
                continue
            row = changes[0]
            doubt = (
                f"differs between rows of {self.name(row)}, which may be several points. Name "
                "each column of the key with --column point=HEADING, or leave this one out with "
                "--column ignore=HEADING"
            )
            if _PLACE_LIKE.search(heading):
                place = self.rows.where(row)
                raise place.at(place.row, heading).error(f"the column is not read, but {doubt}")
            has_every_case = len(distinct) == len(self.labels) * len(self.cases.labels)
            if len(self.labels) == 1 or not has_every_case:
                self.rows.warnings.append(f"The column {quote(heading)} {doubt}.")

    def _follows_case(self, values: Index) -> bool:
        """Whether each case has one value, and some case shows so at several points."""
        shared = len(self.order) - len(self.repeats) > len(self.cases.labels)
        return shared and bool((values == values[self.cases.first][self.cases.index]).all())
