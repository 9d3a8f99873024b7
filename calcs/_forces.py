"""The six stress resultants of a plate."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calcs._axes import any_column, lacks_cases
from calcs._checks import broadcast, common_shape, finite, owned, require
from calcs._result import Result
from calcs.tensor import from_principal, rotate
from calcs.typing import Floats, LastAxis

_NAMES = ("nx", "ny", "nxy", "mx", "my", "mxy")


@dataclass(frozen=True, repr=False, eq=False, init=False)
class Forces(Result):
    """Membrane forces and moments per unit width, about the mid-plane, in any consistent units.

    Tension is positive. `mx` is carried by the x bars and, when positive, pulls the bottom face.
    Each component is a number or an array. They are broadcast to one shape and kept as copies.
    Forces can be added, subtracted, scaled and indexed, as one array of that shape would.

    Examples:
        >>> from calcs import Forces
        >>> dead = Forces(nx=-100, mx=[20, 40])
        >>> live = Forces(mx=[10, 30])
        >>> (1.35 * dead + 1.5 * live)[1]
        Forces(nx=-135, ny=0, nxy=0, mx=99, my=0, mxy=0)
    """

    nx: Floats
    ny: Floats
    nxy: Floats
    mx: Floats
    my: Floats
    mxy: Floats

    # Whether the last axis came from a table's column, whose rows may well be points.
    _column = False
    # NumPy and pandas leave `array * forces` to `__rmul__`.
    __array_ufunc__ = None
    __pandas_priority__ = 5000
    # Python would iterate by `__getitem__`, and unpack six points as if they were the components.
    __iter__ = None

    def __init__(
        self,
        nx: ArrayLike = 0.0,
        ny: ArrayLike = 0.0,
        nxy: ArrayLike = 0.0,
        mx: ArrayLike = 0.0,
        my: ArrayLike = 0.0,
        mxy: ArrayLike = 0.0,
    ) -> None:
        given = {"nx": nx, "ny": ny, "nxy": nxy, "mx": mx, "my": my, "mxy": mxy}
        vars(self).update(zip(_NAMES, owned(**given), strict=True))
        vars(self)["_column"] = any_column(given.values())

    @classmethod
    def _derived(cls, components: Iterable[ArrayLike], column: bool) -> "Forces":
        """Forces made from others, which remember a table's column among their sources."""
        forces = cls(*components)
        vars(forces)["_column"] = column
        return forces

    @classmethod
    def from_principal(
        cls,
        *,
        n1: ArrayLike = 0.0,
        n2: ArrayLike = 0.0,
        alpha_n: ArrayLike = 0.0,
        m1: ArrayLike = 0.0,
        m2: ArrayLike = 0.0,
        alpha_m: ArrayLike = 0.0,
    ) -> "Forces":
        """Forces whose principal values `n1` and `m1` act at `alpha_n` and `alpha_m` degrees.

        Examples:
            >>> from calcs import Forces
            >>> Forces.from_principal(n1=200, alpha_n=45)
            Forces(nx=100, ny=100, nxy=100, mx=0, my=0, mxy=0)
        """
        column = any_column((n1, n2, alpha_n, m1, m2, alpha_m))
        n1, n2, alpha_n, m1, m2, alpha_m = broadcast(
            n1=n1, n2=n2, alpha_n=alpha_n, m1=m1, m2=m2, alpha_m=alpha_m
        )
        membrane = from_principal(n1, n2, alpha_n)
        bending = from_principal(m1, m2, alpha_m)
        return cls._derived((*membrane, *bending), column)

    @property
    def components(self) -> tuple[Floats, Floats, Floats, Floats, Floats, Floats]:
        """(nx, ny, nxy, mx, my, mxy)."""
        return self.nx, self.ny, self.nxy, self.mx, self.my, self.mxy

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the six components share."""
        return self.nx.shape

    def rotated(self, angle: ArrayLike) -> "Forces":
        """The same forces, in axes turned by `angle` degrees from x towards y.

        Examples:
            >>> from calcs import Forces
            >>> Forces(mx=80).rotated(30)
            Forces(nx=0, ny=0, nxy=0, mx=60, my=20, mxy=-34.641)
        """
        turn = finite("angle", angle)
        membrane = rotate(self.nx, self.ny, self.nxy, turn)
        bending = rotate(self.mx, self.my, self.mxy, turn)
        return self._derived((*membrane, *bending), self._column or any_column([angle]))

    def flipped(self) -> "Forces":
        """The same forces with the faces exchanged, which negates all three moments.

        Examples:
            >>> from calcs import Forces
            >>> Forces(nx=50, mx=80, mxy=10).flipped()
            Forces(nx=50, ny=0, nxy=0, mx=-80, my=0, mxy=-10)
        """
        components = self.nx, self.ny, self.nxy, -self.mx, -self.my, -self.mxy
        return self._derived(components, self._column)

    def __add__(self, other: "Forces") -> "Forces":
        if not isinstance(other, Forces):
            return NotImplemented
        common_shape(left=self, right=other)
        sums = (a + b for a, b in zip(self.components, other.components, strict=True))
        return self._derived(sums, self._column or other._column)

    def __radd__(self, other: int) -> "Forces":
        """`sum` starts from zero."""
        return self if isinstance(other, int | float) and other == 0 else NotImplemented

    def __neg__(self) -> "Forces":
        return self._derived((-part for part in self.components), self._column)

    def __sub__(self, other: "Forces") -> "Forces":
        return self + -other if isinstance(other, Forces) else NotImplemented

    def __mul__(self, factor: ArrayLike) -> "Forces":
        values = finite("factor", factor)
        common_shape(forces=self, factor=values)
        products = (part * values for part in self.components)
        return self._derived(products, self._column or any_column([factor]))

    __rmul__ = __mul__

    def __truediv__(self, divisor: ArrayLike) -> "Forces":
        values = finite("divisor", divisor)
        require("divisor", values, values != 0, "other than zero")
        common_shape(forces=self, divisor=values)
        quotients = (part / values for part in self.components)
        return self._derived(quotients, self._column or any_column([divisor]))

    def __getitem__(self, index: Any) -> "Forces":
        parts = [np.asarray(part)[index] for part in self.components]
        # Some rows of a column are still a column. An index that adds an axis says what is meant.
        return self._derived(parts, self._column and parts[0].ndim == len(self.shape))


def with_cases(forces: Forces, last_axis: LastAxis, **per_point: Any) -> Forces:
    """The forces with their load cases on the last axis, and a warning if a slip is likely.

    `per_point` are the caller's other arguments that may have one value for each point. Scalar
    forces stay scalar.
    """
    if not isinstance(forces, Forces):
        raise ValueError(f"forces must be a calcs.Forces, but is {forces!r:.60}")
    if lacks_cases(last_axis, forces.shape, forces._column, per_point) and forces.shape:
        return forces[..., None]
    return forces
