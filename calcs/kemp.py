"""The hand procedures of Kemp (1971) for several load cases: safe, but not always least.

For design use `calcs.slab.optimum` or `calcs.membrane.optimum`, which find his point A exactly.
Moments are per unit width, with the load cases on the last axis. Kemp writes the top capacities as
negative; here they are zero or more. A point is an array whose last axis holds the capacity of the
x bars and that of the second set. Membrane forces may stand for the moments of the bottom face.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcs import _loads, _yield
from calcs._checks import Value, either
from calcs._joint import joint
from calcs._result import Result
from calcs.typing import Array, Booleans, LastAxis, Texts

__all__ = ["Bounds", "SmallMoments", "bounds", "small_moments"]


@dataclass(frozen=True, repr=False, eq=False)
class Bounds(Result):
    """The points of Kemp's Figs. 2 and 3, none below the minimum. All but `stationary` are safe.

    Attributes:
        a: The exact optimum.
        b: The largest coordinates of the stationary points.
        c: B with its second capacity lowered as far as is safe.
        d: B with its first capacity lowered as far as is safe.
        envelope: The largest capacities of the cases' own Wood–Armer designs. It is B unless the
            minimum cuts off a stationary point, and then it may be less.
        stationary: Each case's stationary point (Eqs. 2, 3 and 8), with no regard to the minimum.
        asymptotes: The crossing of each case's asymptotes (Eq. 7).
    """

    a: Array
    b: Array
    c: Array
    d: Array
    envelope: Array
    stationary: Array = field(repr=False)
    asymptotes: Array = field(repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class SmallMoments(Result):
    """Kemp's rule for small moments.

    Attributes:
        case: Kemp's name for `regime`. It is not a load case.
        point: The capacities that the rule gives. They are always safe.
        premise: Whether, as he assumes, no stationary point is above the minimum both ways.
            Even then the point need not be the optimum.
    """

    case: Texts
    point: Array
    premise: Booleans

    @property
    def regime(self) -> Texts:
        """The rule used: "a" if all asymptotes are below the minimum, "b" if one direction's are.

        Otherwise it is "c".
        """
        return self.case


class _Face(NamedTuple):
    """The loads as one face's bars see them, with `xy` zero or more, and each point's minimum."""

    x: Array
    y: Array
    xy: Array
    least: Array

    @classmethod
    def of(cls, given: _loads.Cases, face: str) -> "_Face":
        if face not in ("bottom", "top"):
            raise ValueError(f"face must be 'bottom' or 'top', but is {face!r}")
        x, y, xy = given.along_bars()
        sign = 1 if face == "bottom" else -1
        return cls(sign * x, sign * y, np.abs(xy), np.broadcast_to(given.minimum, x.shape[:-1]))

    def ry_for(self, rx: Array) -> Array:
        """Put `rx` into every yield equation, and take the largest ry."""
        each = _yield.partner(self.x, self.y, self.xy, rx[..., None])
        return np.maximum(each.max(axis=-1), self.least)

    def rx_for(self, ry: Array) -> Array:
        """As `ry_for`, with the directions exchanged."""
        return self._replace(x=self.y, y=self.x).ry_for(ry)

    def upper_bounds(self) -> tuple[Array, Array, Array]:
        """The points B, C and D."""
        bx = np.maximum((self.x + self.xy).max(axis=-1), self.least)
        by = np.maximum((self.y + self.xy).max(axis=-1), self.least)
        cy = np.minimum(self.ry_for(bx), by)
        dx = np.minimum(self.rx_for(by), bx)
        return _point(bx, by), _point(bx, cy), _point(dx, by)


def _point(rx: Value, ry: Value) -> Array:
    return np.stack([rx, ry], axis=-1)


def _lighter(first: Array, second: Array) -> Array:
    return np.where((first.sum(axis=-1) <= second.sum(axis=-1))[..., None], first, second)


def bounds(
    mx: ArrayLike,
    my: ArrayLike,
    mxy: ArrayLike,
    *,
    minimum_moment: ArrayLike | None = None,
    angle: ArrayLike = 90,
    face: Literal["bottom", "top"] = "bottom",
    last_axis: LastAxis = None,
    minimum: ArrayLike = 0,
) -> Bounds:
    """Kemp's upper bounds B, C and D for one face, beside the optimum and the usual envelope.

    The other arguments are those of `calcs.slab.optimum`.

    Examples:
        >>> from calcs import kemp
        >>> found = kemp.bounds(mx=[40, 0], my=[0, 40], mxy=[30, 30])
        >>> print(found.a.round(1), found.b, found.c.round(1))
        [56.1 56.1] [70. 70.] [70.  52.9]
    """
    limit = either(0, minimum_moment=minimum_moment, minimum=minimum)
    loads = _Face.of(_loads.cases(limit, angle, last_axis, mx=mx, my=my, mxy=mxy), face)
    x, y, xy, least = loads
    best = joint(x, y, xy, least, least)
    b, c, d = loads.upper_bounds()
    own_designs = _point(*_yield.least(x, y, xy, least[..., None], least[..., None]))
    return Bounds(
        a=_point(best.rx, best.ry),
        b=b,
        c=c,
        d=d,
        envelope=own_designs.max(axis=-2),
        stationary=_point(x + xy, y + xy),
        asymptotes=_point(x, y),
    )


def small_moments(
    mx: ArrayLike,
    my: ArrayLike,
    mxy: ArrayLike,
    *,
    minimum_moment: ArrayLike | None = None,
    angle: ArrayLike = 90,
    face: Literal["bottom", "top"] = "bottom",
    last_axis: LastAxis = None,
    minimum: ArrayLike | None = None,
) -> SmallMoments:
    """Kemp's cases a to c (Figs. 4 and 5) for one face.

    Cases a and b hold one capacity at the minimum, and case c takes the better of C and D. The
    other arguments are those of `calcs.slab.optimum`, but `minimum_moment` must be given.

    Examples:
        >>> from calcs import kemp
        >>> kemp.small_moments(mx=[1, 0], my=[8, 6], mxy=[2, 3], minimum_moment=5)
        SmallMoments(case=b, point=[5 9], premise=True)
    """
    limit = either(None, minimum_moment=minimum_moment, minimum=minimum)
    loads = _Face.of(_loads.cases(limit, angle, last_axis, mx=mx, my=my, mxy=mxy), face)
    x, y, xy, least = loads
    low_x = x.max(axis=-1) < least
    low_y = y.max(axis=-1) < least
    hold_x = _point(least, np.where(low_x, loads.ry_for(least), np.inf))
    hold_y = _point(np.where(low_y, loads.rx_for(least), np.inf), least)
    _, c, d = loads.upper_bounds()
    return SmallMoments(
        case=np.where(low_x & low_y, "a", np.where(low_x | low_y, "b", "c"))[()],
        point=np.where((low_x | low_y)[..., None], _lighter(hold_x, hold_y), _lighter(c, d)),
        premise=(np.minimum(x, y) + xy).max(axis=-1) <= least,
    )
