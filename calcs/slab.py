"""Slabs: reinforcement for bending and twisting moments.

The sources are the CIE4180 lecture, for the Wood–Armer moments and the unity check, and Kemp
(1971), for several load cases and skew bars. A positive `mx` pulls the x bars at the bottom, and
the top face sees all three moments negated. Capacities are zero or more on both faces. Moments
are per unit width, in any consistent units, and every function broadcasts over arrays.

The slab is taken to be lightly reinforced: nothing here checks the concrete. `calcs.shell` does.

An array of loads is a set of points, except in `optimum`, where its last axis holds the load cases.
To say which, pass `last_axis="points"` or `"cases"`. With "cases", every other array has one value
for each point.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs import _loads, _yield
from calcs._axes import aligned
from calcs._blockwise import in_blocks
from calcs._checks import Value, either, non_negative, own
from calcs._joint import joint
from calcs._result import Result
from calcs.typing import Booleans, Floats, Integers, LastAxis

__all__ = ["Design", "Optimum", "Utilisation", "check", "design", "optimum", "utilisation"]

# The lecture's solution number for each case of `_yield.case`.
_BOTTOM = np.array([0, 1, 4, 5, 7], dtype=np.int8)
_TOP = np.array([0, 1, 2, 3, 6], dtype=np.int8)


@dataclass(frozen=True, repr=False, eq=False)
class _Capacities(Result):
    """The four capacities of a slab, and the input that they were found for."""

    mxb: Floats
    myb: Floats
    mxt: Floats
    myt: Floats
    mx: Floats = field(repr=False)
    my: Floats = field(repr=False)
    mxy: Floats = field(repr=False)
    minimum: Floats = field(repr=False)
    angle: Floats = field(repr=False)

    @property
    def capacities(self) -> dict[str, Floats]:
        """The four capacities by name, as `check` and `utilisation` take them."""
        return {"mxb": self.mxb, "myb": self.myb, "mxt": self.mxt, "myt": self.myt}

    @property
    def total(self) -> Floats:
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

    solution_bottom: Integers
    solution_top: Integers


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

    governing_bottom: Integers
    governing_top: Integers


@dataclass(frozen=True, repr=False, eq=False)
class Utilisation(Result):
    """The least factor on a face's two capacities with which they carry the load.

    It is true if neither face exceeds 1 at any point.

    Attributes:
        bottom: Zero where the face needs no steel, and infinity where no factor suffices or
            a capacity is NaN.
        top: Likewise.
    """

    bottom: Floats
    top: Floats

    def _passes(self) -> Booleans:
        return (self.bottom <= 1) & (self.top <= 1)


def design(
    mx: ArrayLike,
    my: ArrayLike,
    mxy: ArrayLike,
    *,
    minimum_moment: ArrayLike | None = None,
    angle: ArrayLike = 90,
    last_axis: LastAxis = None,
    minimum: ArrayLike = 0,
) -> Design:
    """The least capacities for one load: the seven solutions of Wood and Armer.

    Args:
        mx: Bending moment carried by the x bars.
        my: Bending moment carried by bars along y.
        mxy: Twisting moment.
        minimum_moment: The least capacity of each of the four layers. The design counts on it.
        angle: Degrees from the x bars to the second set (Kemp's Eq. 8, whose α is 90° − angle).
        last_axis: "points" or "cases". Each case gets a design of its own.
        minimum: Short for `minimum_moment`.

    Examples:
        >>> from calcs import slab
        >>> slab.design(13, -8, 5)
        Design(mxb=16.125, myb=0, mxt=0, myt=9.9231, solution_bottom=5, solution_top=2)
    """
    loads = _loads.checked(mx=mx, my=my, mxy=mxy)
    name, value = either(0, minimum_moment=minimum_moment, minimum=minimum)
    per_point = {name: non_negative(name, value), "angle": _loads.bar_angle(angle)}
    shape, (least, turn) = aligned(last_axis, loads, **per_point)
    x, y, xy = (own(load, shape) for load in loads.values())
    least = own(least)
    mxb, myb, mxt, myt, below, above = in_blocks(_one_load, *_yield.to_skew(x, y, xy, turn), least)
    return Design(
        mxb, myb, mxt, myt, x, y, xy, least, turn, solution_bottom=below, solution_top=above
    )


def _one_load(x: Floats, y: Floats, xy: Floats, least: Floats) -> tuple[Value, ...]:
    """The four capacities, then the solution numbers of the bottom and the top."""
    bottom = _yield.least(x, y, xy, least, least)
    top = _yield.least(-x, -y, xy, least, least)
    below = _BOTTOM.take(_yield.case(*bottom, least, least))
    above = _TOP.take(_yield.case(*top, least, least))
    return *bottom, *top, below, above


def optimum(
    mx: ArrayLike,
    my: ArrayLike,
    mxy: ArrayLike,
    *,
    minimum_moment: ArrayLike | None = None,
    angle: ArrayLike = 90,
    last_axis: LastAxis = None,
    minimum: ArrayLike = 0,
) -> Optimum:
    """The exact least capacities that carry every load case (Kemp's point A, on each face).

    Time and memory grow about linearly with the number of cases.

    Args:
        mx: Bending moment carried by the x bars, with the load cases on the last axis.
        my: Bending moment carried by bars along y, likewise.
        mxy: Twisting moment, likewise.
        minimum_moment: The least capacity of each layer: one value, or one for each point.
        angle: Degrees from the x bars to the second set: one value, or one for each point.
        last_axis: "cases", or "points" if each load is the one case of its own point.
        minimum: Short for `minimum_moment`.

    Examples:
        >>> from calcs import slab
        >>> net = slab.optimum(mx=[40, 0], my=[0, 40], mxy=[30, 30])
        >>> print(f"{net.mxb:.2f} {net.myb:.2f} {net.governing_bottom}")
        56.06 56.06 [0 1]
    """
    least = either(0, minimum_moment=minimum_moment, minimum=minimum)
    given = _loads.cases(least, angle, last_axis, mx=mx, my=my, mxy=mxy)
    x, y, xy = given.along_bars()
    bottom = joint(x, y, xy, given.minimum, given.minimum)
    top = joint(-x, -y, xy, given.minimum, given.minimum)
    return Optimum(
        bottom.rx,
        bottom.ry,
        top.rx,
        top.ry,
        *given.loads,
        minimum=given.minimum,
        angle=given.angle,
        governing_bottom=bottom.governing,
        governing_top=top.governing,
    )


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
    last_axis: LastAxis = None,
) -> Utilisation:
    """The lecture's unity check for each face, with its limit where a capacity is zero.

    `myb` and `myt` belong to the bars at `angle` degrees from x. There is a value for each load,
    so with `last_axis="cases"` for each case of each point.

    Examples:
        >>> from calcs import slab
        >>> slab.utilisation(13, -8, 5, mxb=17, myb=0, mxt=0, myt=10)
        Utilisation(bottom=0.94853, top=0.99231)
    """
    loads = _loads.checked(mx=mx, my=my, mxy=mxy)
    trial = _loads.trial(loads, angle, last_axis, mxb=mxb, myb=myb, mxt=mxt, myt=myt)
    x, y, xy = trial.load
    bottom_x, bottom_y, top_x, top_y = trial.capacities
    return Utilisation(
        bottom=trial.utilisation(x, y, xy, bottom_x, bottom_y),
        top=trial.utilisation(-x, -y, xy, top_x, top_y),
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
    last_axis: LastAxis = None,
) -> Booleans:
    """Whether both faces suffice. The arguments are those of `utilisation`.

    The bottom needs (mxb − mx)(myb − my) ≥ mxy² and the top (mxt + mx)(myt + my) ≥ mxy², with no
    bracket negative.

    Examples:
        Two points have the same two load cases, and the first is too weak for the second case.

        >>> from calcs import slab
        >>> net = {"mxb": [10, 50], "myb": 0, "mxt": 0, "myt": 0}
        >>> slab.check([[10, 50], [10, 50]], 0, 0, **net, last_axis="cases").tolist()
        [[True, False], [True, True]]
    """
    used = utilisation(
        mx, my, mxy, mxb=mxb, myb=myb, mxt=mxt, myt=myt, angle=angle, last_axis=last_axis
    )
    return used._passes()
