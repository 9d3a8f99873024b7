"""The six stress resultants of a plate."""

from dataclasses import dataclass, fields

from calcs._checks import Value, broadcast, finite
from calcs._result import Result
from calcs.tensor import from_principal, rotate
from calcs.typing import Array


@dataclass(frozen=True, repr=False, eq=False)
class Forces(Result):
    """Membrane forces and moments per unit width, about the mid-plane, in any consistent units.

    Tension is positive. `mx` is carried by the x bars and, when positive, pulls the bottom face.
    Each component is a number or an array; they are broadcast to one shape.
    """

    nx: Value = 0.0
    ny: Value = 0.0
    nxy: Value = 0.0
    mx: Value = 0.0
    my: Value = 0.0
    mxy: Value = 0.0

    def __post_init__(self) -> None:
        given = {f.name: getattr(self, f.name) for f in fields(self)}
        for name, values in zip(given, broadcast(**given), strict=True):
            object.__setattr__(self, name, values[()])

    @classmethod
    def from_principal(
        cls,
        *,
        n1: Value = 0.0,
        n2: Value = 0.0,
        alpha_n: Value = 0.0,
        m1: Value = 0.0,
        m2: Value = 0.0,
        alpha_m: Value = 0.0,
    ) -> "Forces":
        """Forces whose principal values `n1` and `m1` act at `alpha_n` and `alpha_m` degrees."""
        given = broadcast(n1=n1, n2=n2, alpha_n=alpha_n, m1=m1, m2=m2, alpha_m=alpha_m)
        return cls(*from_principal(*given[:3]), *from_principal(*given[3:]))

    @property
    def components(self) -> tuple[Array, Array, Array, Array, Array, Array]:
        """(nx, ny, nxy, mx, my, mxy)."""
        return self.nx, self.ny, self.nxy, self.mx, self.my, self.mxy

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the six components share."""
        return self.nx.shape

    def rotated(self, angle: Value) -> "Forces":
        """The same forces, in axes turned by `angle` degrees from x towards y."""
        angle = finite("angle", angle)
        return Forces(*rotate(*self.components[:3], angle), *rotate(*self.components[3:], angle))

    def flipped(self) -> "Forces":
        """The same forces with the faces exchanged, which negates all three moments."""
        return Forces(self.nx, self.ny, self.nxy, -self.mx, -self.my, -self.mxy)
