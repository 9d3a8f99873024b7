"""Slip-free design of a wall's orthogonal net: Bažant & Oh (1983), Appendix I.

A crack may lie at any angle, and carries shear only by friction. The net is safe if its bars can
take forces, between zero and their yield forces, that leave no crack slipping. Tension is positive,
forces are per unit width in any consistent units, and all arguments broadcast. The concrete has no
cohesion, the bars take no compression, and crushing is left to the caller, who is given `nc`.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, broadcast, non_negative, positive
from calcs._result import Result
from calcs.tensor import principal
from calcs.typing import Array

__all__ = ["Design", "design", "envelope", "is_safe"]

_ROUND_OFF = 1e-12


@dataclass(frozen=True, repr=False, eq=False)
class Design(Result):
    """The lightest slip-free net.

    Attributes:
        nsx: Yield force that the x bars need, zero or more.
        nsy: The same for the y bars.
        nc: The larger principal compression in the concrete, zero or less.
        case: "optimum" (Eqs. 29 and 30), "x minimum" (Case 1), "y minimum" (Case 2) or
            "both minimum".
        used_x: Force in the x bars that keeps every crack from slipping. It is `nsx`, unless the
            minimum steel is more than can help.
        used_y: The same for the y bars.
        beta: The friction angle, arctan k, in degrees.
        optimum_x: Eq. 29, which may be negative.
        optimum_y: Eq. 30, which may be negative.
        point_p: The forces (x, y) at which the envelope needs least y steel, Eq. 31.
        point_q: The forces (x, y) at which it needs least x steel, Eq. 32.
    """

    nsx: Value
    nsy: Value
    nc: Value
    case: Value
    used_x: Value = field(repr=False)
    used_y: Value = field(repr=False)
    beta: Value = field(repr=False)
    optimum_x: Value = field(repr=False)
    optimum_y: Value = field(repr=False)
    point_p: tuple[Value, Value] = field(repr=False)
    point_q: tuple[Value, Value] = field(repr=False)
    nx: Value = field(repr=False)
    ny: Value = field(repr=False)
    nxy: Value = field(repr=False)
    k: Value = field(repr=False)
    minimum: Value = field(repr=False)


def _checked(k: ArrayLike, **named: ArrayLike) -> tuple[Array, ...]:
    """`k`, which alone may be infinite, and then the other arguments, all of one shape."""
    friction = positive("k", k, infinite=True)
    zeros, *others = broadcast(k=np.zeros(friction.shape), **named)
    return friction + zeros, *others


def _tangent(shear: Array, k: Array) -> tuple[Array, Array]:
    """Eqs. 31 and 32: the larger and the smaller concrete compression at a tangent point."""
    return shear / k + 2 * shear * np.where(shear > 0, k, 0), shear / k


def _branch(given: Array, shear: Array, k: Array) -> Array:
    """Eq. 28: the least concrete compression one way, for a `given` compression the other way."""
    sin, cos = 1 / np.hypot(1, 1 / k), 1 / np.hypot(1, k)
    ratio = shear / np.where(given > 0, given, np.inf)
    root = np.sqrt(np.maximum(sin**2 - (cos * ratio) ** 2, 0))
    return given * (cos**2 + 4 * ratio**2) / (1 + sin**2 + 2 * root)


def _partner(held: Array, other: Array, shear: Array, k: Array, steel: Array) -> tuple[Array, ...]:
    """With `steel` along the force `held`: the force it best takes, and what the other bars need.

    Past the tangent point the envelope turns back, and more force in these bars would call for
    more in the others. The paper therefore stops at that point, even where it is a compression
    that the bars cannot supply. Here their force stays between zero and yield.
    """
    used = np.clip(held + _tangent(shear, k)[0], 0, steel)
    return used, np.maximum(other + _branch(used - held, shear, k), 0)


def design(
    nx: ArrayLike, ny: ArrayLike, nxy: ArrayLike, *, k: ArrayLike, minimum: ArrayLike = 0
) -> Design:
    """The net of least `nsx + nsy` on which no crack slips (Eqs. 28 to 32).

    Unlike the classical design, this one can need steel across a pure compression: without it,
    an inclined crack would slide.

    Args:
        nx: Normal force along x, tension positive.
        ny: Normal force along y.
        nxy: Shear force, of either sign.
        k: Friction coefficient of a crack. `math.inf` gives the classical design.
        minimum: Least yield force of each set of bars.

    Raises:
        ValueError: A force is not finite, `k` is not positive, or `minimum` is negative.
    """
    least = non_negative("minimum", minimum)
    k, nx, ny, nxy, least = _checked(k, nx=nx, ny=ny, nxy=nxy, minimum=least)
    shear = np.abs(nxy)
    extra = shear * np.hypot(1, 1 / k)
    optimum_x, optimum_y = nx + extra, ny + extra
    x_held, y_needed = _partner(nx, ny, shear, k, least)
    y_held, x_needed = _partner(ny, nx, shear, k, least)

    # If both fall short of the minimum, hold the bars along the larger concrete compression.
    low_x, low_y = optimum_x < least, optimum_y < least
    hold_x = low_x & (~low_y | (x_held - nx >= y_held - ny))
    used_x = np.where(hold_x, x_held, np.where(low_y, x_needed, optimum_x))
    used_y = np.where(hold_x, y_needed, np.where(low_y, y_held, optimum_y))
    nsx, nsy = np.maximum(used_x, least), np.maximum(used_y, least)

    names = np.array(["optimum", "x minimum", "y minimum", "both minimum"])
    far, near = _tangent(shear, k)
    return Design(
        nsx=nsx,
        nsy=nsy,
        nc=np.minimum(principal(nx - used_x, ny - used_y, nxy)[1], 0),
        case=names[(low_x | low_y) * ((nsx <= least) + 2 * (nsy <= least))],
        used_x=used_x[()],
        used_y=used_y[()],
        beta=np.degrees(np.arctan(k)),
        optimum_x=optimum_x,
        optimum_y=optimum_y,
        point_p=(nx + far, ny + near),
        point_q=(nx + near, ny + far),
        nx=nx.copy()[()],
        ny=ny.copy()[()],
        nxy=nxy.copy()[()],
        k=k[()],
        minimum=least.copy()[()],
    )


def envelope(
    nx: ArrayLike, ny: ArrayLike, nxy: ArrayLike, *, k: ArrayLike, nsx: ArrayLike
) -> Value:
    """The least safe `nsy` for a given `nsx`: Eq. 28, level beyond its tangent point.

    The paper misprints the coefficient of Eq. 28; it is (1 − sin β)/(1 + sin β).

    Returns:
        The yield force of the y bars, or NaN where no amount of them makes up for the x bars.
    """
    k, nx, ny, nxy, nsx = _checked(k, nx=nx, ny=ny, nxy=nxy, nsx=non_negative("nsx", nsx))
    shear = np.abs(nxy)
    # The x bars must hold a crack normal to them, and confine any large compression along y.
    far, near = _tangent(shear, k)
    floor = nx + np.where(-ny > far, _branch(-ny, shear, k), near)
    possible = (nsx >= floor) & ((nsx > nx) | (shear == 0))
    return np.where(possible, _partner(nx, ny, shear, k, nsx)[1], np.nan)[()]


def is_safe(
    nx: ArrayLike, ny: ArrayLike, nxy: ArrayLike, *, k: ArrayLike, nsx: ArrayLike, nsy: ArrayLike
) -> Value:
    """Whether bars of yield forces `nsx` and `nsy` can keep every crack from slipping."""
    steel = {"nsx": non_negative("nsx", nsx), "nsy": non_negative("nsy", nsy)}
    k, nx, ny, nxy, nsx, nsy = _checked(k, nx=nx, ny=ny, nxy=nxy, **steel)
    slack = _ROUND_OFF * (np.abs(nx) + np.abs(ny) + np.abs(nxy))
    return nsy + slack >= envelope(nx, ny, nxy, k=k, nsx=nsx + slack)
