"""A ragged table through the shell solver, in rectangular batches, in N and mm."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from calcs._forces import Forces
from calcs._project.options import Options
from calcs.io import ForceTable, _progress
from calcs.io._table import Index
from calcs.shell import Section
from calcs.typing import Array

_TO_N_MM = (1.0, 1.0, 1.0, 1e3, 1e3, 1e3)
_BATCH_ROWS, _EXACT_BATCH_ROWS = 100_000, 100

Solver = Callable[[Forces, Section, Index], Any]
"""Takes a batch's forces, its section and the indices of its points."""


def forces(table: ForceTable, rows: Index) -> Forces:
    return Forces(*(table.forces[rows, i] * scale for i, scale in enumerate(_TO_N_MM)))


def section(options: Options, thickness: Any) -> Section:
    names = ("axis_x", "axis_y", "axis_x_top", "axis_y_top", "fcd", "fyd", "efficiency")
    return Section(h=thickness, **{name: getattr(options, name) for name in names})


def round_up(values: Array, decimals: int) -> Array:
    """Round towards safety, but not for the last bit of a float."""
    return np.ceil(values * (1 - 1e-15) * 10**decimals) / 10**decimals + 0.0


@dataclass(frozen=True)
class Solved:
    """The solver's results. Point i is entry `slot[i]` of the batches laid end to end."""

    batches: list[Any]
    ends: Index
    slot: Index

    def at(self, i: int) -> Any:
        batch = int(np.searchsorted(self.ends, self.slot[i], side="right"))
        return self.batches[batch].at(int(self.slot[i] - (self.ends[batch - 1] if batch else 0)))

    def numbers(self, name: str) -> Any:
        return np.concatenate([getattr(batch, name) for batch in self.batches])[self.slot]

    def texts(self, name: str) -> pl.Series:
        parts = [pl.Series(name, getattr(b, name).tolist(), pl.String) for b in self.batches]
        return pl.concat(parts).gather(self.slot)

    def governing(self, table: ForceTable) -> pl.Series:
        return table.cases.gather(table.case[table.start[:-1] + self.numbers("case")])


def _batches(counts: Index, rows: int) -> Iterator[Index]:
    """The points in groups with equally many cases and about `rows` rows."""
    order = np.argsort(counts, kind="stable")
    for group in np.split(order, np.flatnonzero(np.diff(counts[order])) + 1):
        size = max(1, rows // counts[group[0]])
        yield from (group[i : i + size] for i in range(0, len(group), size))


def solve(
    table: ForceTable, options: Options, thickness: Array, solver: Solver, progress: bool
) -> Solved:
    counts = np.diff(table.start)
    groups = list(_batches(counts, _EXACT_BATCH_ROWS if options.exact else _BATCH_ROWS))
    results = []
    with _progress.bar("Solving", len(table.forces), " rows", progress) as advance:
        for points in groups:
            rows = table.start[points, None] + np.arange(counts[points[0]])
            results.append(solver(forces(table, rows), section(options, thickness[points]), points))
            advance(rows.size)
    slot = np.empty(len(counts), dtype=np.int64)
    slot[np.concatenate(groups)] = np.arange(len(counts))
    return Solved(results, np.cumsum([len(points) for points in groups]), slot)
