"""A table's planes and its forces at chosen points, as the geometric routines take them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl

from calcs.io import ForceTable
from calcs.io._panels import panels
from calcs.io._table import Index
from calcs.project._loads import Loads
from calcs.project._panels import Keys, Plane, find_planes, groups
from calcs.typing import Array

MEMBRANE = slice(0, 3)
BENDING = slice(3, 6)

_PROBES = 64  # Points that rank the cases,
_CASES = 8  # of which so many are looked at closely.
_ROWS = 100_000  # Rows of forces formed at once, which bounds the memory.


@dataclass(frozen=True)
class Layout:
    """The place and the keys of each point. Panel 0 has no label, and panel i has label i − 1."""

    coordinates: Array
    keys: Keys
    _labels: pl.Series

    @classmethod
    def of(cls, table: ForceTable) -> Self:
        assert table.coordinates is not None
        found = panels(table)
        panel = np.where(found.whole[found.index], found.index + 1, 0)
        return cls(table.coordinates, Keys(found.storey, panel, found.index), found.labels)

    def planes(self) -> list[Plane]:
        return find_planes(self.coordinates, self.keys)

    def labels(self, points: Index) -> list[str]:
        """The labels of the panels of some points, where the table gives any."""
        numbers = np.unique(self.keys.panel[points])
        return self._labels.gather(numbers[numbers > 0] - 1).to_list()


def forces_at(loads: Loads, points: Index, cases: Index) -> Array:
    """The forces, [point, one of the sorted `cases`, component]; NaN where a point lacks a case."""
    forces = np.full((len(points), len(cases), 6), np.nan)
    counts = loads.counts[points]
    for alike in groups(counts):
        for rows in np.array_split(alike, -(-counts[alike].sum() // _ROWS)):
            have = loads.case_indices(points[rows])
            row, column = np.nonzero(np.isin(have, cases))
            slot = np.searchsorted(cases, have[row, column])
            forces[rows[row], slot] = loads.at(points[rows])[row, column]
    return forces


def heavy_cases(loads: Loads, points: Index, components: slice) -> Index:
    """The few cases in which some components are largest around `points`, sorted by index."""
    probes = np.random.default_rng(0).choice(points, min(_PROBES, len(points)), replace=False)
    forces = forces_at(loads, probes, np.arange(len(loads.names)))[..., components]
    size = np.nansum(np.abs(forces), axis=(0, 2))
    heaviest = np.argsort(-size, kind="stable")[:_CASES]
    return np.sort(heaviest[size[heaviest] > 0])
