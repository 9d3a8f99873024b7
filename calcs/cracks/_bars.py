"""What bars do at a crack: tension stiffening (Eqs. 2 to 7) and dowel action (Eqs. 8 to 13)."""

from dataclasses import dataclass

import numpy as np

from calcs._checks import Value
from calcs.cracks._pointwise import Pointwise
from calcs.cracks._wall import Wall
from calcs.typing import Array, Numbers

_TINY = 1e-30
"""Stands in for a zero cosine or slip. The formulas have limits there, and this reaches them."""
_NO_STRESS = 1e-6
"""MPa. A bar with less is idle but for round-off."""
_MOST_STIFFENING = 2
"""Eq. 6: the bar's stress may fall to zero midway between cracks, but no lower."""

# The paper's fits to dowel tests, in N and mm.
_BEDDING = 34
_BEDDING_POWER = -0.85
"""The concrete under a bar has the modulus `_BEDDING` √fc times the slip to this power."""
_HALVING_WIDTH = 0.2
"""The crack width that halves the dowel force."""
_DROP_PER_DIAMETER = 45
"""The fall in the bar's stress that frees one more diameter of its length from the concrete."""


@dataclass(frozen=True)
class Bars(Pointwise):
    """Both sets of bars where they cross the cracks. Arrays have the x and y bars on axis 0.

    Attributes:
        wall: The wall that they are in.
        p: Steel ratio.
        share: One bar's area over that of the concrete it owns: `p`, in the book's reading.
        cos: Cosine of the angle from the bars to the crack's normal, never negative.
        sin: Sine of that angle.
        area: Area of one bar.
        overlap: Whether the cones of neighbouring bars overlap, so that Eq. 4 replaces Eq. 2.
        no_slip: p_eq/p while bond holds, by Eq. 2 or 4.
        bond_stress: The mean fall in the bar's stress once bond has given way, as in Eq. 5.
    """

    wall: Wall
    p: Array
    share: Array
    cos: Array
    sin: Array
    area: Numbers
    overlap: Value
    no_slip: Array
    bond_stress: Array

    @classmethod
    def crossing(cls, wall: Wall, normal_x: Array, normal_y: Array) -> "Bars":
        """The bars of `wall` at cracks with this unit normal."""
        px, py, _ = np.broadcast_arrays(wall.px, wall.py, normal_x)
        p = np.stack([px, py])
        along = np.stack([normal_x, normal_y])
        across = np.stack([normal_y, -normal_x])
        cos = np.maximum(np.abs(along), _TINY)
        sin = np.where(along < 0, -across, across)
        area = np.pi * wall.diameter**2 / 4
        length = wall.spacing / cos  # s′, the length of bar between two cracks
        share = p
        if wall.reading.bar_spacing is not None:
            share = np.broadcast_to(area / (wall.reading.bar_spacing * wall.h), p.shape)

        # In bar diameters: the cone's spread, and the circle of concrete that one bar owns.
        spread = wall.cone_slope * length / wall.diameter
        owned = 1 / np.sqrt(share)
        # Eq. 4 holds only where the cones overlap. Cut off at the cone's own size, it is Eq. 2.
        d2 = np.minimum(owned, 1 + spread)
        concrete = d2**2 - 1 - (d2 - 1) ** 2 * (2 * d2 + 1) / (3 * spread)
        bond_stress = wall.bond * length / (4 * area)
        if wall.reading.bond_length == "crack spacing":
            bond_stress = bond_stress * cos
        return cls(
            wall=wall,
            p=p,
            share=share,
            cos=cos,
            sin=sin,
            area=area,
            overlap=owned < 1 + spread,
            no_slip=1 + wall.ec / wall.es * concrete,
            bond_stress=bond_stress,
        )

    @property
    def _bonded(self) -> Array:
        """p_eq/p while bond holds, within the limit of Eq. 6."""
        return np.minimum(self.no_slip, _MOST_STIFFENING)

    def stiffening(self, stress: Array) -> Array:
        """Eq. 7: the ratio p_eq/p at this stress at the crack. It is 1 in compression."""
        if not self.wall.tension_stiffening or self.wall.reading.bond_stress == "yield":
            slope, _ = self.bond_law(stress)
            return 1 / slope
        mean = np.maximum(stress / self._bonded, stress - self.bond_stress)
        return np.divide(stress, mean, out=np.ones_like(mean), where=stress > 0)

    def governing(self, stress: Array) -> Value:
        """The equation that gives the least ratio in Eq. 7."""
        at = self.wall.fy if self.wall.reading.bond_stress == "yield" else stress
        causes = {
            "none": ~(stress > _NO_STRESS) | (not self.wall.tension_stiffening),
            "Eq. 5": at - self.bond_stress > at / self._bonded,
            "Eq. 6": self.no_slip > _MOST_STIFFENING,
            "Eq. 4": self.overlap,
        }
        return np.select(list(causes.values()), list(causes), "Eq. 2")

    def bond_law(self, stress: Array) -> tuple[Array, Array]:
        """Eq. 7 as a line (slope, relief): mean stress = slope × stress at the crack − relief."""
        if not self.wall.tension_stiffening:
            return np.ones_like(stress), np.zeros_like(stress)
        slope = 1 / self._bonded
        if self.wall.reading.bond_stress == "yield":
            return np.maximum(slope, 1 - self.bond_stress / self.wall.fy), np.zeros_like(stress)
        slips = stress * (1 - slope) > self.bond_stress
        return np.where(slips | (stress < 0), 1.0, slope), slips * self.bond_stress

    def _stress_drop(self, stress: Array) -> Array:
        """Δσ of Eq. 12: the fall in stress from the crack to midway, twice its mean fall."""
        if self.wall.reading.stress_drop == "none":
            return np.zeros_like(stress)
        if self.wall.reading.stress_drop == "whole":
            return np.maximum(stress, 0)
        mean_fall = np.minimum(stress * (1 - 1 / self._bonded), self.bond_stress)
        return 2 * np.maximum(mean_fall, 0)

    def _per_area(self) -> Array:
        """Bars per unit area of crack: 1/A0 of Eq. 13, with A0 measured in the crack's plane."""
        if self.wall.reading.dowel_area == "normal to the bar":
            return self.share / self.area
        return self.share * self.cos / self.area

    def _dowel(self, width: Array, slip: Array, stress: Array) -> Array:
        """Eqs. 8 to 12: one bar's dowel force, per unit slip, as a beam on an elastic bed."""
        wall = self.wall
        rigidity = wall.es * np.pi * wall.diameter**4 / 64
        bedding = _BEDDING * np.sqrt(wall.fc) * np.maximum(np.abs(slip), _TINY) ** _BEDDING_POWER
        beta = np.sqrt(np.sqrt(bedding * wall.diameter / (4 * rigidity)))
        tan = np.abs(self.sin) / self.cos
        free_length = wall.diameter * (tan + self._stress_drop(stress) / _DROP_PER_DIAMETER)
        bf = beta * free_length
        opening = _HALVING_WIDTH / (width + _HALVING_WIDTH)
        # A square and a product are quicker than a cube.
        return 3 * beta**2 * beta * rigidity * opening / (3 + bf * (6 + bf * (6 + 2 * bf)))

    def dowel_stiffness(self, width: Array, slip: Array, stress: Array) -> Array:
        """Eq. 13: the normal and the shear stress on the crack from both sets, per unit slip."""
        if not self.wall.dowel_action:
            return np.zeros_like(stress)
        force = self._dowel(width, slip, stress) * self._per_area()
        return np.array([(force * self.sin).sum(axis=0), (force * self.cos).sum(axis=0)])
