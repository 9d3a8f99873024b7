"""The checked input that every function of the package starts from."""

from dataclasses import dataclass

import numpy as np

from calcs._checks import Value, common_shape, finite, non_negative, positive, require
from calcs._forces import Forces

BLOCK = 0.85
"""The block's strength as a share of the cylinder strength (Eq. 12)."""
_PAPER_INFINITY = 1e6
"""The paper's stand-in for unlimited friction."""


@dataclass(frozen=True)
class Problem:
    """A load and a section. The values are arrays, or floats for one point."""

    components: tuple[Value, ...]
    h: Value
    dx: Value
    dy: Value
    fc: Value
    k: Value
    dowel: Value

    @classmethod
    def checked(
        cls, forces: Forces, h: Value, dx: Value, dy: Value, fc: Value, k: Value, dowel: Value = 0
    ) -> "Problem":
        """The problem that these arguments pose, or a ValueError that names a bad one."""
        if not isinstance(forces, Forces):
            raise ValueError(f"forces must be a calcs.Forces, but is {forces!r:.60}")
        h = positive("h", h)
        fc = positive("fc", fc)
        k = positive("k", k, infinite=True)
        dx = finite("dx", dx)
        dy = finite("dy", dy)
        dowel = non_negative("dowel", dowel)
        common_shape(forces=forces, h=h, dx=dx, dy=dy, fc=fc, k=k, dowel=dowel)
        for name, d in (("dx", dx), ("dy", dy)):
            require(name, d, (d > h / 2) & (d <= h), "more than h/2 and at most the thickness h")
        require("dowel", dowel, dowel < 1, "less than 1")
        k = np.where(k >= _PAPER_INFINITY, np.inf, k)
        return cls(forces.components, h, dx, dy, fc, k, dowel)

    def points(self) -> tuple[tuple[int, ...], list["Problem"]]:
        """The shape that the values share, and one problem for each of its points."""
        every = np.broadcast(
            *self.components, self.h, self.dx, self.dy, self.fc, self.k, self.dowel
        )
        if not every.size:
            raise ValueError("forces and the section must hold at least one point")
        rows = ([float(value) for value in row] for row in every)
        return every.shape, [Problem(tuple(row[:6]), *row[6:]) for row in rows]

    def single(self) -> "Problem":
        """The one point, for a function that takes no arrays."""
        shape, points = self.points()
        if shape:
            raise ValueError(f"forces and the section must be one point, but have shape {shape}")
        return points[0]
