"""What bars do at a crack: tension stiffening (Eqs. 2 to 7) and dowel action (Eqs. 8 to 13)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from calcs.typing import Array

_TINY = 1e-30
"""Stands in for a zero cosine or slip. The formulas have limits there, and this reaches them."""


@dataclass(frozen=True)
class Bars:
    """Both sets of bars where they cross the cracks. Arrays have the x and y bars on axis 0.

    `cos` (never negative) and `sin` are those of the angle from the bars to the crack's normal.
    """

    wall: Any
    p: Array
    share: Array
    cos: Array
    sin: Array
    area: Array
    overlap: Any
    no_slip: Array
    bond_stress: Array

    @classmethod
    def crossing(cls, wall: Any, cos: Array, sin: Array) -> "Bars":
        """The bars of `wall` at cracks whose normal is (cos, sin)."""
        p = np.stack(np.broadcast_arrays(wall.px, wall.py, cos)[:2])
        along, across = np.stack([cos, sin]), np.stack([sin, -cos])
        cos, sin = np.maximum(np.abs(along), _TINY), np.where(along < 0, -across, across)
        area = np.pi * wall.diameter**2 / 4
        length = wall.spacing / cos  # s′

        # In bar diameters: the cone's spread, and the circle of concrete that one bar owns.
        share = p
        if wall.reading.bar_spacing is not None:
            share = np.broadcast_to(area / (wall.reading.bar_spacing * wall.h), p.shape)
        spread, owned = wall.cone_slope * length / wall.diameter, 1 / np.sqrt(share)
        # Eq. 4 holds only where the cones overlap. Cut off at the cone's own size, it is Eq. 2.
        d2 = np.minimum(owned, 1 + spread)
        concrete = d2**2 - 1 - (d2 - 1) ** 2 * (2 * d2 + 1) / (3 * spread)
        no_slip = 1 + wall.ec / wall.es * concrete
        bond_stress = wall.bond * length / (4 * area)
        if wall.reading.bond_length == "crack spacing":
            bond_stress = bond_stress * cos
        return cls(wall, p, share, cos, sin, area, owned < 1 + spread, no_slip, bond_stress)

    def stiffening(self, stress: Array) -> Array:
        """Eq. 7: the ratio p_eq/p at this stress at the crack. It is 1 in compression."""
        mean = np.maximum(stress / np.minimum(self.no_slip, 2), stress - self.bond_stress)
        return np.divide(stress, mean, out=np.ones_like(mean), where=stress > 0)

    def governing(self, stress: Array) -> Any:
        """The equation that gives the least ratio in Eq. 7."""
        limit = np.minimum(self.no_slip, 2)
        return np.select(
            [
                ~(stress > 1e-6) | (not self.wall.tension_stiffening),
                stress - self.bond_stress > stress / limit,
                self.no_slip > 2,
                self.overlap,
            ],
            ["none", "Eq. 5", "Eq. 6", "Eq. 4"],
            "Eq. 2",
        )

    def law(self, stress: Array) -> tuple[Array, Array]:
        """Eq. 7 as straight lines: mean stress = slope × stress at the crack − relief."""
        if not self.wall.tension_stiffening:
            return np.ones_like(stress), np.zeros_like(stress)
        slope = 1 / np.minimum(self.no_slip, 2)
        if self.wall.reading.bond_stress == "yield":
            return np.maximum(slope, 1 - self.bond_stress / self.wall.fy), np.zeros_like(stress)
        slips = stress * (1 - slope) > self.bond_stress
        return np.where(slips | (stress < 0), 1.0, slope), slips * self.bond_stress

    def stress_drop(self, stress: Array) -> Array:
        """Δσ of Eq. 12: the fall in stress from the crack to midway, twice its mean fall."""
        if self.wall.reading.stress_drop == "none":
            return np.zeros_like(stress)
        if self.wall.reading.stress_drop == "whole":
            return np.maximum(stress, 0)
        fall = np.minimum(stress * (1 - 1 / np.minimum(self.no_slip, 2)), self.bond_stress)
        return 2 * np.maximum(fall, 0)

    def per_area(self) -> Array:
        """Bars per unit area of crack: 1/A0 of Eq. 13, with A0 measured in the crack's plane."""
        if self.wall.reading.dowel_area == "normal to the bar":
            return self.share / self.area
        return self.share * self.cos / self.area

    def dowel(self, width: Array, slip: Array, stress: Array) -> Array:
        """Eqs. 8 to 12: one bar's dowel force, per unit slip."""
        wall = self.wall
        rigidity = wall.es * np.pi * wall.diameter**4 / 64
        foundation = 34 * np.sqrt(wall.fc) * np.maximum(np.abs(slip), _TINY) ** -0.85
        beta = np.sqrt(np.sqrt(foundation * wall.diameter / (4 * rigidity)))
        free = wall.diameter * (np.abs(self.sin) / self.cos + self.stress_drop(stress) / 45)
        bf, opening = beta * free, 0.2 / (width + 0.2)
        return 3 * beta**2 * beta * rigidity * opening / (3 + bf * (6 + bf * (6 + 2 * bf)))

    def dowel_stiffness(self, width: Array, slip: Array, stress: Array) -> Array:
        """Eq. 13: normal and shear stress on the crack from both sets, per unit slip."""
        if not self.wall.dowel_action:
            return np.zeros_like(stress)
        force = self.dowel(width, slip, stress) * self.per_area()
        return np.stack([(force * self.sin).sum(axis=0), (force * self.cos).sum(axis=0)])
