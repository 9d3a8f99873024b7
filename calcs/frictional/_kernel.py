"""Eqs. 14 and 15 for a given X: the least steel on each plane, and the worst plane. Compiled."""

import math

import numpy as np

from calcs.frictional._depth import least_over_depth, least_over_dowels
from calcs.frictional._golden import Bracket, narrow, probe
from calcs.frictional._state import (
    NO_FORCE,
    Plate,
    State,
    compiled,
    cost,
    cut_at,
    net_moment,
    with_both_nets,
)
from calcs.typing import Array

_SEARCH_WITHIN = 5e-4
"""Radians. A smooth peak is then found to about the square of this, which the search needs."""

# Margins that keep round-off from choosing between planes that are equally bad.
_RISES = 1 + 1e-12
"""A plane is a peak only if it is this much worse than one of its neighbours."""
_HANDICAP = 1 - 1e-14
"""A probe must beat a peak by more than round-off to move it."""
_WORSE = 1 + 1e-11
"""A peak must be this much worse than an earlier one to replace it."""


@compiled
def least(plate: Plate, theta: float, x: float, x_top: float) -> State:
    """What one plane asks of the bottom net.

    A hogging plane asks nothing, since it is the top net's. Its block is NaN.
    """
    cut = cut_at(plate, theta)
    if cut.nn > NO_FORCE:
        # Between these moments, the tension acts between the two nets.
        at_top = -net_moment(plate, cut, x_top, cut.nn)
        if at_top < cut.mn < net_moment(plate, cut, x, cut.nn):
            return with_both_nets(plate, cut, x, x_top)
    if cut.mn < 0:
        return State(
            excess=0.0,
            sx=0.0,
            sy=0.0,
            xi=math.nan,
            compression=math.nan,
            shear=math.nan,
            torque=math.nan,
            delta1=0.0,
            delta2=0.0,
        )
    if plate.dowel:
        return least_over_dowels(plate, cut, x)
    return least_over_depth(plate, cut, x, 0.0, 0.0)


@compiled
def _climb(plate: Plate, peak: Bracket, x: float, x_top: float, within: float) -> Bracket:
    """Narrow a bracket of planes, whose values are costs negated, to `within` radians."""
    while peak.right - peak.left > within:
        theta = probe(peak)
        peak = narrow(peak, theta, -cost(least(plate, theta, x, x_top)) * _HANDICAP)
    return peak


@compiled
def worst(
    plate: Plate, planes: Array, x: float, x_top: float, within: float
) -> tuple[float, float]:
    """The maximum over theta, and its plane. Every peak among the sorted `planes` is refined."""
    count = len(planes)
    costs = np.empty(count)
    for i in range(count):
        costs[i] = cost(least(plate, planes[i], x, x_top))
    most = -1.0
    where = 0.0
    for i in range(count):
        y = costs[i]
        theta = planes[i]
        # The planes repeat every half turn, so the first and the last are neighbours.
        before = i - 1
        after = (i + 1) % count
        if y >= max(costs[before], costs[after]) and y > min(costs[before], costs[after]) * _RISES:
            left = planes[before] - (math.pi if i == 0 else 0.0)
            right = planes[after] + (math.pi if after == 0 else 0.0)
            peak = _climb(plate, Bracket(left, theta, right, -y), x, x_top, within)
            y = -peak.value
            theta = peak.best
        if y > most * _WORSE:
            most = y
            where = theta % math.pi
    return most, where


@compiled
def worst_unless(
    plate: Plate, planes: Array, x: float, x_top: float, first: tuple[float, float], enough: float
) -> tuple[float, float]:
    """`worst`, unless one of the planes `first` needs more than `enough`."""
    for theta in first:
        y = cost(least(plate, theta, x, x_top))
        if y > enough:
            return y, theta
    return worst(plate, planes, x, x_top, _SEARCH_WITHIN)
