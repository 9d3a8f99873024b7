"""A stress field through the thickness: what proves that a net carries a load."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields

import numpy as np

from calcs._forces import Forces
from calcs._result import Result
from calcs.shell._points import directions
from calcs.tensor import principal
from calcs.typing import Array


@dataclass(frozen=True, repr=False, eq=False)
class State(Result):
    """Bar forces, and concrete layers of uniform stress. Leading axes are points or cases.

    Attributes:
        bars: Force per unit width, tension positive, shape (..., 4): x bottom, y bottom, x top
            and y top.
        concrete: (nx, ny, nxy) in each layer, bottom layer first, shape (..., layers, 3).
        depth: Thickness of each layer, shape (..., layers).
        z: Centre of each layer, from the mid-plane towards the bottom face.
        strength: Limit on each layer's principal compressive stress.
        bar_z: Level of the bars, shape (..., 4).
        bar_angle: Direction of the bars, in degrees from x towards y, shape (..., 4).
    """

    bars: Array
    concrete: Array = field(repr=False)
    depth: Array
    z: Array = field(repr=False)
    strength: Array
    bar_z: Array = field(repr=False)
    bar_angle: Array = field(repr=False, default_factory=lambda: np.array([0.0, 90, 0, 90]))

    def __post_init__(self) -> None:
        object.__setattr__(self, "bar_angle", np.broadcast_to(self.bar_angle, np.shape(self.bars)))

    def _mapped(self, change: Callable[[Array], Array]) -> "State":
        """The state with each array picked from or reshaped."""
        return State(*(change(getattr(self, each.name)) for each in fields(self)))

    @property
    def strut(self) -> Array:
        """Each layer's larger principal compression per unit width; negative."""
        return principal(*np.moveaxis(self.concrete, -1, 0))[1]

    @property
    def strut_angle(self) -> Array:
        """Direction of each layer's strut, in degrees from x towards y, from 0 to 180."""
        return (principal(*np.moveaxis(self.concrete, -1, 0))[2] + 90) % 180

    @property
    def angle(self) -> Array:
        """Another name for `strut_angle`."""
        return self.strut_angle

    def resultants(self) -> Array:
        """(nx, ny, nxy, mx, my, mxy) that these forces add up to, shape (..., 6)."""
        steel = self.bars[..., None] * directions(self.bar_angle)
        forces = self.concrete.sum(axis=-2) + steel.sum(axis=-2)
        moments = (self.concrete * self.z[..., None]).sum(axis=-2)
        moments += (steel * self.bar_z[..., None]).sum(axis=-2)
        return np.concatenate([forces, moments], axis=-1)

    def residual(self, forces: Forces) -> Array:
        """What is left of the six equilibrium equations under `forces`, shape (..., 6)."""
        return self.resultants() - np.stack(forces.components, axis=-1)
