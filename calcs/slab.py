"""Slabs: reinforcement for bending and twisting moments.

The sources are the CIE4180 lecture, for the Wood–Armer moments and the unity check, and Kemp
(1971), for several load cases and skew bars. A positive `mx` pulls the x bars at the bottom, and
the top face sees all three moments negated. Capacities are zero or more on both faces. Moments
are per unit width, in any consistent units, and every function broadcasts over arrays.

The slab is taken to be lightly reinforced: nothing here checks the concrete. `calcs.shell` does.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs import _yield
from calcs._checks import Value, broadcast, non_negative
from calcs._result import Result

__all__ = ["Design", "Optimum", "Utilisation", "check", "design", "optimum", "utilisation"]

# The lecture's solution number for each case of `_yield.case`.
_BOTTOM = np.array([0, 1, 4, 5, 7], dtype=np.int8)
_TOP = np.array([0, 1, 2, 3, 6], dtype=np.int8)


@dataclass(frozen=True, repr=False, eq=False)
class _Capacities(Result):
    mxb: Value
    myb: Value
    mxt: Value
    myt: Value
    mx: Value = field(repr=False)
    my: Value = field(repr=False)
    mxy: Value = field(repr=False)
    minimum: Value = field(repr=False)
    angle: Value = field(repr=False)

    @property
    def capacities(self) -> dict[str, Value]:
        """The four capacities by name, as `check` and `utilisation` take them."""
        return {"mxb": self.mxb, "myb": self.myb, "mxt": self.mxt, "myt": self.myt}

    @property
    def total(self) -> Value:
        """The sum of the four capacities, to which the steel is about proportional."""
        return self.mxb + self.myb + self.mxt + self.myt


@dataclass(frozen=True, repr=False, eq=False)
class Design(_Capacities):
    """The Wood–Armer moments for one load. It also keeps the load, `minimum` and `angle`.

    Attributes:
        mxb: Capacity of the bottom x bars.
        myb: Capacity of the second set of bottom bars.
        mxt: Capacity of the top x bars.
        myt: Capacity of the second set of top bars.
        solution_bottom: The lecture's number. 1: bars both ways; 4: no x bars; 5: no y bars;
            7: none. With a minimum, bars means bars above it.
        solution_top: Likewise 1, 2, 3 or 6.
    """

    solution_bottom: Value
    solution_top: Value


@dataclass(frozen=True, repr=False, eq=False)
class Optimum(_Capacities):
    """The least capacities for several loads. It also keeps the loads, `minimum` and `angle`.

    Attributes:
        mxb: Capacity of the bottom x bars.
        myb: Capacity of the second set of bottom bars.
        mxt: Capacity of the top x bars.
        myt: Capacity of the second set of top bars.
        governing_bottom: Two case indices on the last axis: the case that less `mxb` would fail,
            and the case that less `myb` would fail. They are equal where one case governs alone,
            and −1 stands for the minimum.
        governing_top: Likewise for `mxt` and `myt`.
    """

    governing_bottom: Value
    governing_top: Value


@dataclass(frozen=True, repr=False, eq=False)
class Utilisation(Result):
    """The least factor on a face's two capacities with which they carry the load.

    Attributes:
        bottom: Zero where the face needs no steel, and infinity where no factor suffices.
        top: Likewise.
    """

    bottom: Value
    top: Value


def design(
    mx: ArrayLike, my: ArrayLike, mxy: ArrayLike, *, minimum: ArrayLike = 0, angle: ArrayLike = 90
) -> Design:
    """The least capacities for one load: the seven solutions of Wood and Armer.

    Args:
        mx: Bending moment carried by the x bars.
        my: Bending moment carried by bars along y.
        mxy: Twisting moment.
        minimum: The least capacity of each of the four layers. The design counts on it.
        angle: Degrees from the x bars to the second set (Kemp's Eq. 8, whose α is 90° − angle).
    """
    minimum, angle = non_negative("minimum", minimum)[()], _yield.bar_angle(angle)
    mx, my, mxy, *_ = broadcast(mx=mx, my=my, mxy=mxy, minimum=minimum, angle=angle)
    x, y, xy = _yield.to_skew(mx, my, mxy, angle)
    bottom = _yield.least(x, y, xy, minimum, minimum)
    top = _yield.least(-x, -y, xy, minimum, minimum)
    below = _BOTTOM.take(_yield.case(*bottom, minimum, minimum))
    above = _TOP.take(_yield.case(*top, minimum, minimum))
    return Design(*bottom, *top, mx[()], my[()], mxy[()], minimum, angle, below, above)


def optimum(
    mx: ArrayLike, my: ArrayLike, mxy: ArrayLike, *, minimum: ArrayLike = 0, angle: ArrayLike = 90
) -> Optimum:
    """The exact least capacities that carry every load case (Kemp's point A, on each face).

    Time and memory grow about linearly with the number of cases.

    Args:
        mx: Bending moment carried by the x bars, with the load cases on the last axis.
        my: Bending moment carried by bars along y, likewise.
        mxy: Twisting moment, likewise.
        minimum: The least capacity of each of the four layers: one value, or one for each point.
        angle: Degrees from the x bars to the second set: one value, or one for each point.
    """
    (mx, my, mxy), minimum, angle = _yield.cases(minimum, angle, mx=mx, my=my, mxy=mxy)
    x, y, xy = _yield.to_skew(mx, my, mxy, angle[..., None] if angle.ndim else angle)
    bottom = _yield.joint(x, y, xy, minimum, minimum)
    top = _yield.joint(-x, -y, xy, minimum, minimum)
    given = mx, my, mxy, minimum[()], angle[()]
    return Optimum(bottom.rx, bottom.ry, top.rx, top.ry, *given, bottom.governing, top.governing)


def utilisation(
    mx: ArrayLike,
    my: ArrayLike,
    mxy: ArrayLike,
    *,
    mxb: ArrayLike,
    myb: ArrayLike,
    mxt: ArrayLike,
    myt: ArrayLike,
    angle: ArrayLike = 90,
) -> Utilisation:
    """The lecture's unity check for each face, with its limit where a capacity is zero.

    `myb` and `myt` belong to the bars at `angle` degrees from x. To check several load cases on
    the last axis, give the capacities a last axis of length one.
    """
    given = {"mxb": mxb, "myb": myb, "mxt": mxt, "myt": myt}
    net = {name: non_negative(name, value) for name, value in given.items()}
    angle = _yield.bar_angle(angle)
    mx, my, mxy, *_ = broadcast(mx=mx, my=my, mxy=mxy, **net, angle=angle)
    x, y, xy = _yield.to_skew(mx, my, mxy, angle)
    return Utilisation(
        _yield.utilisation(x, y, xy, net["mxb"], net["myb"]),
        _yield.utilisation(-x, -y, xy, net["mxt"], net["myt"]),
    )


def check(
    mx: ArrayLike,
    my: ArrayLike,
    mxy: ArrayLike,
    *,
    mxb: ArrayLike,
    myb: ArrayLike,
    mxt: ArrayLike,
    myt: ArrayLike,
    angle: ArrayLike = 90,
) -> Value:
    """Whether both faces suffice.

    The bottom needs (mxb − mx)(myb − my) ≥ mxy² and the top (mxt + mx)(myt + my) ≥ mxy², with no
    bracket negative.
    """
    used = utilisation(mx, my, mxy, mxb=mxb, myb=myb, mxt=mxt, myt=myt, angle=angle)
    return (used.bottom <= 1) & (used.top <= 1)
