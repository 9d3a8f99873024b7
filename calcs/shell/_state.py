"""A stress field through the thickness: what proves that a net carries a load."""

from dataclasses import dataclass, field

import numpy as np

from calcs._forces import Forces
from calcs._result import Result
from calcs.tensor import principal
from calcs.typing import Array


@dataclass(frozen=True, repr=False, eq=False)
class State(Result):
    """Bar forces, and concrete layers of uniform stress. Leading axes are points or cases.

    Attributes:
        bars: Tension per unit width, shape (..., 4): x bottom, y bottom, x top, y top.
        concrete: (nx, ny, nxy) in each layer, bottom layer first, shape (..., layers, 3).
        depth: Thickness of each layer, shape (..., layers).
        z: Centre of each layer, from the mid-plane towards the bottom face.
        strength: Limit on each layer's principal compressive stress.
        bar_z: Level of the bars, shape (..., 4).
    """

    bars: Array
    concrete: Array = field(repr=False)
    depth: Array
    z: Array = field(repr=False)
    strength: Array
    bar_z: Array = field(repr=False)

    @property
    def strut(self) -> Array:
        """Each layer's larger principal compression per unit width; negative."""
        return principal(*np.moveaxis(self.concrete, -1, 0))[1]

    @property
    def angle(self) -> Array:
        """Direction of each layer's strut, in degrees from x towards y, from 0 to 180."""
        return (principal(*np.moveaxis(self.concrete, -1, 0))[2] + 90) % 180

    def resultants(self) -> Array:
        """(nx, ny, nxy, mx, my, mxy) that these forces add up to, shape (..., 6)."""
        totals = []
        for bar_arm, layer_arm in ((1.0, 1.0), (self.bar_z, self.z[..., None])):
            total = (self.concrete * layer_arm).sum(axis=-2)
            steel = self.bars * bar_arm
            total[..., :2] += steel[..., :2] + steel[..., 2:]
            totals.append(total)
        return np.concatenate(totals, axis=-1)

    def residual(self, forces: Forces) -> Array:
        """What is left of the six equilibrium equations under `forces`, shape (..., 6)."""
        return self.resultants() - np.stack(forces.components, axis=-1)
