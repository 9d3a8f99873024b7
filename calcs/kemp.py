"""The hand procedures of Kemp (1971) for several load cases: safe, but not always least.

For design use `calcs.slab.optimum` or `calcs.membrane.optimum`, which find his point A exactly.
Moments are per unit width, with the load cases on the last axis. Kemp writes the top capacities as
negative; here they are zero or more. A point is an array whose last axis holds the capacity of the
x bars and that of the second set. Membrane forces may stand for the moments of the bottom face.
"""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from calcs import _yield
from calcs._checks import Value
from calcs._result import Result
from calcs.typing import Array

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
        case: "a" if every asymptote is below the minimum, "b" if those of one direction are, and
            "c" otherwise.
        point: The capacities that the rule gives. They are always safe.
        premise: Whether, as he assumes, no stationary point is above the minimum both ways.
            Even then the point need not be the optimum.
    """

    case: Value
    point: Array
    premise: Value


def _face(
    mx: ArrayLike, my: ArrayLike, mxy: ArrayLike, minimum: ArrayLike, angle: ArrayLike, face: str
) -> tuple[Array, Array, Array, Array]:
    """The loads as one face's bars see them, and the minimum at each point."""
    if face not in ("bottom", "top"):
        raise ValueError(f"face must be 'bottom' or 'top', but is {face!r}")
    loads, least, angle = _yield.cases(minimum, angle, mx=mx, my=my, mxy=mxy)
    x, y, xy = _yield.to_skew(*loads, angle[..., None])
    sign = 1 if face == "bottom" else -1
    return sign * x, sign * y, np.abs(xy), np.broadcast_to(least, x.shape[:-1])


def _partner(x: Array, y: Array, xy: Array, rx: Array, least: Array) -> Array:
    """Put `rx` into every yield equation, and take the largest ry."""
    return np.maximum(_yield.partner(x, y, xy, rx[..., None]).max(axis=-1), least)


def _point(rx: Value, ry: Value) -> Array:
    return np.stack([rx, ry], axis=-1)


def _upper(x: Array, y: Array, xy: Array, least: Array) -> tuple[Array, Array, Array]:
    bx, by = (np.maximum((load + xy).max(axis=-1), least) for load in (x, y))
    cy = np.minimum(_partner(x, y, xy, bx, least), by)
    dx = np.minimum(_partner(y, x, xy, by, least), bx)
    return _point(bx, by), _point(bx, cy), _point(dx, by)


def _lighter(first: Array, second: Array) -> Array:
    return np.where((first.sum(axis=-1) <= second.sum(axis=-1))[..., None], first, second)


def bounds(
    mx: ArrayLike,
    my: ArrayLike,
    mxy: ArrayLike,
    *,
    minimum: ArrayLike = 0,
    angle: ArrayLike = 90,
    face: Literal["bottom", "top"] = "bottom",
) -> Bounds:
    """Kemp's upper bounds B, C and D for one face, beside the optimum and the usual envelope.

    The other arguments are those of `calcs.slab.optimum`.
    """
    x, y, xy, least = _face(mx, my, mxy, minimum, angle, face)
    best = _yield.joint(x, y, xy, least, least)
    own = _point(*_yield.least(x, y, xy, least[..., None], least[..., None]))
    a, (b, c, d) = _point(best.rx, best.ry), _upper(x, y, xy, least)
    return Bounds(a, b, c, d, own.max(axis=-2), _point(x + xy, y + xy), _point(x, y))


def small_moments(
    mx: ArrayLike,
    my: ArrayLike,
    mxy: ArrayLike,
    *,
    minimum: ArrayLike,
    angle: ArrayLike = 90,
    face: Literal["bottom", "top"] = "bottom",
) -> SmallMoments:
    """Kemp's cases a to c (Figs. 4 and 5) for one face.

    Cases a and b hold one capacity at the minimum, and case c takes the better of C and D. The
    other arguments are those of `calcs.slab.optimum`.
    """
    x, y, xy, least = _face(mx, my, mxy, minimum, angle, face)
    low_x, low_y = x.max(axis=-1) < least, y.max(axis=-1) < least
    hold_x = _point(least, np.where(low_x, _partner(x, y, xy, least, least), np.inf))
    hold_y = _point(np.where(low_y, _partner(y, x, xy, least, least), np.inf), least)
    _, c, d = _upper(x, y, xy, least)
    point = np.where((low_x | low_y)[..., None], _lighter(hold_x, hold_y), _lighter(c, d))
    case = np.where(low_x & low_y, "a", np.where(low_x | low_y, "b", "c"))[()]
    return SmallMoments(case, point, (np.minimum(x, y) + xy).max(axis=-1) <= least)
