"""The load cases that the points must carry, formed a few points at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calcs.io import ForceTable
from calcs.io._table import Index
from calcs.typing import Array

TO_N_MM = np.array([1.0, 1.0, 1.0, 1e3, 1e3, 1e3])
"""kN/m is N/mm, and kNm/m is 1000 N·mm/mm."""
BATCH_ROWS = 250_000
"""Enough to keep every core busy, while a batch takes some tens of MB."""


@dataclass(frozen=True, eq=False)
class Loads:
    """Rows of a table of forces, grouped by point, and the factors that combine them, if any.

    Combinations are never formed for all points at once: 100,000 points under 100 combinations
    would take 480 MB before the solver had begun.

    Attributes:
        names: The load cases: the table's, or the combinations.
        forces: (nx, ny, nxy, mx, my, mxy) in kN and m, shape (rows, 6).
        start: The rows of point i are `start[i]:start[i + 1]`.
        case: Each row's index among the table's cases.
        factors: Shape (combinations, rows of a point). Every point then has the same cases.
        shears: (vx, vy) of each row in kN/m, if they were read.
    """

    names: pl.Series
    forces: Array
    start: Index
    case: Index
    factors: Array | None = None
    shears: Array | None = None

    @classmethod
    def of(cls, table: ForceTable, wanted: NDArray[np.bool_]) -> Self:
        """The rows of those of the table's cases that are `wanted`."""
        if wanted.all():
            return cls(table.cases, table.forces, table.start, table.case, shears=table.shears)
        kept = wanted[table.case]
        kept_before = np.concatenate([[0], np.cumsum(kept)])
        start = kept_before[table.start]
        shears = None if table.shears is None else table.shears[kept]
        return cls(table.cases, table.forces[kept], start, table.case[kept], shears=shears)

    @property
    def counts(self) -> Index:
        """How many load cases each point has."""
        if self.factors is None:
            return np.diff(self.start)
        return np.full(len(self.start) - 1, len(self.factors))

    def batches(self, rows: int) -> Iterator[Index]:
        """All points, in groups with equally many cases and about `rows` cases in all."""
        counts = self.counts
        order = np.argsort(counts, kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(counts[order])) + 1):
            size = max(1, rows // counts[group[0]])
            yield from (group[i : i + size] for i in range(0, len(group), size))

    def _rows(self, points: int | Index) -> Index:
        """A point with fewer rows than another repeats its last."""
        first = self.start[points, None]
        last = self.start[1:][points, None] - 1
        return np.minimum(first + np.arange((last - first).max() + 1), last)

    def _combined(self, values: Array, points: int | Index) -> Array:
        own = values[self._rows(points)]
        return own if self.factors is None else self.factors @ own

    def at(self, points: int | Index) -> Array:
        """The forces at one point or one batch, in kN and m, shape (..., cases, 6)."""
        return self._combined(self.forces, points)

    def shears_at(self, points: int | Index) -> Array | None:
        """Their shears, shape (..., cases, 2)."""
        return None if self.shears is None else self._combined(self.shears, points)

    def named(self, points: Index, cases: Index) -> pl.Series:
        """The name of one case at each point of a batch, by its place in `at`."""
        return self.names.gather(self.case_indices(points)[np.arange(len(points)), cases])

    def case_indices(self, points: int | Index) -> Index:
        """The index in `names` of each case that `at` gives, shape (..., cases)."""
        if self.factors is None:
            return self.case[self._rows(points)]
        count = len(self.factors)
        return np.broadcast_to(np.arange(count), (*np.shape(points), count))

    def names_at(self, point: int) -> tuple[str, ...]:
        """The names of one point's cases."""
        return tuple(self.names.gather(np.array(self.case_indices(point))))
