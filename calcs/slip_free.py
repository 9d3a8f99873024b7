"""Slip-free design of a wall's orthogonal net: Bažant & Oh (1983), Appendix I.

A crack may lie at any angle, and carries shear only by friction. The net is safe if its bars can
take forces, between zero and their yield forces, that leave no crack slipping. Tension is positive,
forces are per unit width in any consistent units, and all arguments broadcast. The concrete has no
cohesion, the bars take no compression, and crushing is left to the caller, who is given `nc`.
`last_axis` is as in `calcs.membrane`.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs import _loads
from calcs._axes import aligned
from calcs._checks import either, non_negative, own, positive, spread, steel
from calcs._result import Result
from calcs.tensor import principal
from calcs.typing import Array, Booleans, Floats, LastAxis, Texts

__all__ = ["Design", "design", "envelope", "is_safe"]

_ROUND_OFF = 1e-12
"""A net that falls short by this share of the load is safe, so that a design passes its check."""
_REGIMES = np.array(["optimum", "x minimum", "y minimum", "both minimum"])


@dataclass(frozen=True, repr=False, eq=False)
class Design(Result):
    """The lightest slip-free net.

    Attributes:
        nsx: Yield force that the x bars need, zero or more.
        nsy: The same for the y bars.
        nc: The larger principal compression in the concrete, zero or less.
        case: The paper's name for `regime`. It is not a load case.
        used_x: Force in the x bars that keeps every crack from slipping. It is `nsx`, unless the
            minimum steel is more than can help.
        used_y: The same for the y bars.
        beta: The friction angle, arctan k, in degrees.
        optimum_x: Eq. 29, which may be negative.
        optimum_y: Eq. 30, which may be negative.
        point_p: The forces (x, y) at which the envelope needs least y steel, Eq. 31.
        point_q: The forces (x, y) at which it needs least x steel, Eq. 32.
    """

    nsx: Floats
    nsy: Floats
    nc: Floats
    case: Texts
    used_x: Floats = field(repr=False)
    used_y: Floats = field(repr=False)
    beta: Floats = field(repr=False)
    optimum_x: Floats = field(repr=False)
    optimum_y: Floats = field(repr=False)
    point_p: tuple[Floats, Floats] = field(repr=False)
    point_q: tuple[Floats, Floats] = field(repr=False)
    nx: Floats = field(repr=False)
    ny: Floats = field(repr=False)
    nxy: Floats = field(repr=False)
    k: Floats = field(repr=False)
    minimum: Floats = field(repr=False)

    @property
    def regime(self) -> Texts:
        """One of "optimum" (Eqs. 29, 30), "x minimum" (Case 1), "y minimum" and "both minimum"."""
        return self.case


def _tangent(shear: Array, k: Array) -> tuple[Array, Array]:
    """Eqs. 31 and 32: the larger and the smaller concrete compression at a tangent point."""
    smaller = shear / k
    # With no shear, an infinite k would give 0 × ∞.
    return smaller + 2 * shear * np.where(shear > 0, k, 0), smaller


def _branch(given: Array, shear: Array, k: Array) -> Array:
    """Eq. 28: the least concrete compression one way, for a `given` compression the other way."""
    sin = 1 / np.hypot(1, 1 / k)  # of the friction angle, in a form that holds for k = ∞
    cos = 1 / np.hypot(1, k)
    ratio = shear / np.where(given > 0, given, np.inf)
    root = np.sqrt(np.maximum(sin**2 - (cos * ratio) ** 2, 0))
    return given * (cos**2 + 4 * ratio**2) / (1 + sin**2 + 2 * root)


def _partner(held: Array, other: Array, shear: Array, k: Array, bars: Array) -> tuple[Array, Array]:
    """With `bars` along the force `held`: the force they best take, and what the other bars need.

    Past the tangent point the envelope turns back, and more force in these bars would call for
    more in the others. The paper therefore stops at that point, even where it is a compression
    that the bars cannot supply. Here their force stays between zero and yield.
    """
    far, _ = _tangent(shear, k)
    used = np.clip(held + far, 0, bars)
    return used, np.maximum(other + _branch(used - held, shear, k), 0)


def design(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    k: ArrayLike,
    minimum_force: ArrayLike | None = None,
    last_axis: LastAxis = None,
    minimum: ArrayLike = 0,
) -> Design:
    """The net of least `nsx + nsy` on which no crack slips (Eqs. 28 to 32).

    Unlike the classical design, this one can need steel across a pure compression: without it,
    an inclined crack would slide.

    Args:
        nx: Normal force along x, tension positive.
        ny: Normal force along y.
        nxy: Shear force, of either sign.
        k: Friction coefficient of a crack. `math.inf` gives the classical design.
        minimum_force: Least yield force of each set of bars.
        last_axis: "points" or "cases". Each case gets a design of its own.
        minimum: Short for `minimum_force`.

    Raises:
        ValueError: A force is not finite, `k` is not positive, or the minimum is negative.

    Examples:
        >>> from calcs import slip_free
        >>> slip_free.design(300, 100, 150, k=0.75)
        Design(nsx=550, nsy=350, nc=-400, case=optimum)
    """
    loads = _loads.checked(nx=nx, ny=ny, nxy=nxy)
    name, value = either(0, minimum_force=minimum_force, minimum=minimum)
    per_point = {name: non_negative(name, value), "k": positive("k", k, infinite=True)}
    shape, (least, friction) = aligned(last_axis, loads, **per_point)
    x, y, xy = (own(load, shape) for load in loads.values())

    shear = np.abs(xy)
    extra = shear * np.hypot(1, 1 / friction)  # |nxy| / sin β
    optimum_x = x + extra
    optimum_y = y + extra
    x_held, y_needed = _partner(x, y, shear, friction, least)
    y_held, x_needed = _partner(y, x, shear, friction, least)

    # If both fall short of the minimum, hold the bars along the larger concrete compression.
    low_x = optimum_x < least
    low_y = optimum_y < least
    hold_x = low_x & (~low_y | (x_held - x >= y_held - y))
    used_x = np.where(hold_x, x_held, np.where(low_y, x_needed, optimum_x))
    used_y = np.where(hold_x, y_needed, np.where(low_y, y_held, optimum_y))
    nsx = np.maximum(used_x, least)
    nsy = np.maximum(used_y, least)

    _, compression, _ = principal(x - used_x, y - used_y, xy)
    regime = np.where(low_x | low_y, (nsx <= least) + 2 * (nsy <= least), 0)
    far, near = _tangent(shear, friction)
    return Design(
        nsx=nsx,
        nsy=nsy,
        nc=np.minimum(compression, 0),
        case=_REGIMES[regime],
        used_x=used_x[()],
        used_y=used_y[()],
        beta=own(np.degrees(np.arctan(friction)), shape),
        optimum_x=optimum_x,
        optimum_y=optimum_y,
        point_p=(x + far, y + near),
        point_q=(x + near, y + far),
        nx=x,
        ny=y,
        nxy=xy,
        k=own(friction, shape),
        minimum=own(least, shape),
    )


def _least_nsy(nx: Array, ny: Array, nxy: Array, k: Array, nsx: Array) -> Array:
    """`envelope`, for checked arguments."""
    shear = np.abs(nxy)
    # The x bars must hold a crack normal to them, and confine any large compression along y.
    far, near = _tangent(shear, k)
    floor = nx + np.where(-ny > far, _branch(-ny, shear, k), near)
    possible = (nsx >= floor) & ((nsx > nx) | (shear == 0))
    _, needed = _partner(nx, ny, shear, k, nsx)
    return np.where(possible, needed, np.nan)


def envelope(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    k: ArrayLike,
    nsx: ArrayLike,
    last_axis: LastAxis = None,
) -> Floats:
    """The least safe `nsy` for a given `nsx`: Eq. 28, level beyond its tangent point.

    The paper misprints the coefficient of Eq. 28; it is (1 − sin β)/(1 + sin β).

    Returns:
        The yield force of the y bars. It is NaN where no amount of them makes up for the x bars,
        and where `nsx` is NaN.

    Examples:
        >>> from calcs import slip_free
        >>> print(slip_free.envelope(300, 100, 150, k=0.75, nsx=[400, 550, 900]).round())
        [ nan 350. 300.]
    """
    loads = _loads.checked(nx=nx, ny=ny, nxy=nxy)
    net, missing = steel(nsx=nsx)
    shape, (friction, bars, missing) = aligned(
        last_axis, loads, k=positive("k", k, infinite=True), **net, capacities=missing
    )
    x, y, xy = (spread(load, shape) for load in loads.values())
    return np.where(missing, np.nan, _least_nsy(x, y, xy, friction, bars))[()]


def is_safe(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    k: ArrayLike,
    nsx: ArrayLike,
    nsy: ArrayLike,
    last_axis: LastAxis = None,
) -> Booleans:
    """Whether bars of yield forces `nsx` and `nsy` can keep every crack from slipping.

    It is false where either is NaN.

    Examples:
        The classical net for this load is enough only with unlimited friction.

        >>> from calcs import slip_free
        >>> print(slip_free.is_safe(300, 100, 150, k=[0.75, float("inf")], nsx=450, nsy=250))
        [False  True]
    """
    loads = _loads.checked(nx=nx, ny=ny, nxy=nxy)
    net, missing = steel(nsx=nsx, nsy=nsy)
    shape, (friction, bars_x, bars_y, missing) = aligned(
        last_axis, loads, k=positive("k", k, infinite=True), **net, capacities=missing
    )
    x, y, xy = (spread(load, shape) for load in loads.values())
    slack = _ROUND_OFF * (np.abs(x) + np.abs(y) + np.abs(xy))
    return (bars_y + slack >= _least_nsy(x, y, xy, friction, bars_x + slack)) & ~missing
