"""The rules in force, and the points that they apply to."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from calcs import ec2
from calcs.shell._kernel.algebra import Records
from calcs.shell._plates import Plates, chunks
from calcs.shell._points import Points, each
from calcs.shell._section import Section
from calcs.typing import Array

SIDE = np.array([1.0, 1.0, -1.0, -1.0])
"""The sign of z at each layer's face."""


@dataclass(frozen=True, kw_only=True)
class Rules:
    """What the code needs to know, beyond a section.

    Attributes:
        fck: The concrete's class.
        fyk: The bars' characteristic strength. Links have the same.
        gamma_c: The concrete's partial factor.
        detailing: "slab", "wall" or "none".
        vertical: A wall's vertical bars, "x" or "y"; None if either may be.
        diameters: Of each layer's bars, for the cracks.
        creep: The creep coefficient.
        crack_width: The limit, or None.
    """

    fck: float
    fyk: float
    gamma_c: float
    detailing: str
    vertical: str | None
    diameters: tuple[float, ...]
    creep: float
    crack_width: float | None

    @property
    def modulus(self) -> float:
        """The concrete's modulus under a lasting load."""
        return float(ec2.ecm(self.fck)) / (1 + self.creep)


@dataclass(frozen=True)
class Job:
    """Points and their loads.

    Attributes:
        rules: The rules.
        points: The sections, and the cases for strength.
        shears: (vx, vy) of those cases, shape (points, cases, 2); None if they are not known.
        service: The quasi-permanent cases; None if there are none.
    """

    rules: Rules
    points: Points
    shears: Array | None
    service: Array | None

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, rows: Any) -> "Job":
        """Some of the points, by a slice, or an array of indices or of booleans."""
        shears = None if self.shears is None else self.shears[rows]
        service = None if self.service is None else self.service[rows]
        return Job(self.rules, self.points[rows], shears, service)

    @property
    def section(self) -> Section:
        return self.points.section

    @cached_property
    def plates(self) -> Plates:
        return Plates.of(self.points)

    @cached_property
    def depths(self) -> Array:
        """The effective depth of each layer: from the far face to its centre."""
        return self.section.h[:, None] * (0.5 + SIDE * self.points.levels)

    def under(self, loads: Array) -> Plates:
        """The same sections under other loads."""
        return replace(self.plates, loads=replace(self.points, loads=loads).scaled)

    def in_chunks(self, task: Callable[["Job"], np.ndarray]) -> Records:
        """The task's records for all the points, found a chunk at a time on every core."""
        parts = each(lambda rows: task(self[rows]), chunks(self.points))
        return np.concatenate(parts).view(Records)
