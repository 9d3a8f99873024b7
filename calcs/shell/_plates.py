"""Points in the form that the compiled solvers take, with h = 1 and fcd = 1."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from calcs.shell._kernel.algebra import Records, records
from calcs.shell._kernel.plate import PLATE
from calcs.shell._materials import Materials, materials
from calcs.shell._points import Points, directions, each
from calcs.shell._section import SHARE
from calcs.typing import Array

_CHUNK = 25_000
"""The rows that one thread takes at a time: few enough to share out, yet not mostly Python."""


@dataclass(frozen=True)
class Plates:
    """Sections and their loads.

    Attributes:
        sections: A `PLATE` for each point.
        efficiency: The cracked strength of each.
        angles: The directions of the x and the y bars, shape (points, 2).
        loads: Shape (points, cases, 6).
        surplus: The factor on the loads in a trial of the strains, where `SHARE` is not enough.
    """

    sections: Records
    efficiency: Array
    angles: Array
    loads: Array
    surplus: Array

    @classmethod
    def of(cls, points: Points, strains: Materials | None = None) -> Self:
        sections = records(len(points), PLATE)
        sections.level = points.levels
        sections.along = np.tile(directions(points.angles[:, :2]), (1, 2, 1))
        strains = strains or materials(points.section)
        sections.bar_limit = strains.bar_limit[:, None]
        sections.yield_strain = strains.yield_strain[:, None]
        sections.peak_strain = strains.peak_strain
        sections.crush_strain = strains.crush_strain
        sections.exponent = strains.exponent
        section = points.section
        surplus = np.full(len(points), section._share / SHARE)
        return cls(sections, section.efficiency, points.angles[:, :2], points.scaled, surplus)

    def __len__(self) -> int:
        return len(self.loads)

    def __getitem__(self, rows: Any) -> "Plates":
        """Some of the points, by an array of indices or of booleans."""
        return Plates(*(getattr(self, part.name)[rows] for part in fields(self)))

    def singly(self, point: Any, case: Any) -> "Plates":
        """The cases with these indices, each as a point of its own."""
        unloaded = replace(self, loads=self.loads[:, :0])
        return replace(unloaded[point], loads=self.loads[point, case, None])

    @cached_property
    def parts(self) -> Array:
        """The loads with the six components on the first axis, where NumPy is quicker with them."""
        return np.ascontiguousarray(np.moveaxis(self.loads, -1, 0))

    @cached_property
    def sizes(self) -> Array:
        """The largest component of each case."""
        return np.abs(self.parts).max(axis=0)


def chunks(points: Points) -> list[slice]:
    """The points that one thread takes at a time."""
    step = max(_CHUNK // points.loads.shape[1], 1)
    return [slice(start, start + step) for start in range(0, max(len(points), 1), step)]


def in_chunks(task: Callable[[Plates, Points], np.ndarray], points: Points) -> Records:
    """The task's records for all the points, found a chunk at a time on every core."""
    strains = materials(points.section)  # here, so that a warning comes from the caller's thread

    def solve(rows: slice) -> np.ndarray:
        chunk = points[rows]
        return task(Plates.of(chunk, Materials(*(values[rows] for values in strains))), chunk)

    return np.concatenate(each(solve, chunks(points))).view(Records)
