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
    """

    names: pl.Series
    forces: Array
    start: Index
    case: Index
    factors: Array | None = None

    @classmethod
    def of(cls, table: ForceTable, wanted: NDArray[np.bool_]) -> Self:
        """The rows of those of the table's cases that are `wanted`."""
        if wanted.all():
            return cls(table.cases, table.forces, table.start, table.case)
        kept = wanted[table.case]
        kept_before = np.concatenate([[0], np.cumsum(kept)])
        return cls(table.cases, table.forces[kept], kept_before[table.start], table.case[kept])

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
        first = np.ravel(points)[0]
        count = self.start[first + 1] - self.start[first]
        return self.start[points, None] + np.arange(count)

    def at(self, points: int | Index) -> Array:
        """The forces at one point or one batch, in kN and m, shape (..., cases, 6)."""
        forces = self.forces[self._rows(points)]
        return forces if self.factors is None else self.factors @ forces

    def case_indices(self, points: int | Index) -> Index:
        """The index in `names` of each case that `at` gives, shape (..., cases)."""
        if self.factors is None:
            return self.case[self._rows(points)]
        count = len(self.factors)
        return np.broadcast_to(np.arange(count), (*np.shape(points), count))

    def names_at(self, point: int) -> tuple[str, ...]:
        """The names of one point's cases."""
        return tuple(self.names.gather(np.array(self.case_indices(point))))
