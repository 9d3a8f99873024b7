"""The least value of F(X), which has corners, and ranges in which no state is admissible."""

import math
from collections.abc import Callable

from calcs.frictional._golden import Bracket, narrow, probe
from calcs.frictional._state import INADMISSIBLE

WITHIN = 5e-5
"""X is found to this share of the net's weight, well inside the 0.1 % that is promised."""
_LIGHTEST = 1e-6
"""A net that is lighter than this is located no more finely than one of this weight."""
_STEPS = (0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0, 1.25, 1.5, 2.0, 3.0, 5.0, 10.0, 30.0)
"""Values of |X|: close together up to the size of the load, where nearly every optimum lies."""
_DIPS = 3
"""If no step is admissible, this many of the least bad are searched for an X that is."""

Weight = Callable[[float, float], float]
"""`weight(x, enough)` may stop early once it knows that its value exceeds `enough`."""


def _step_outwards(weight: Weight, at_zero: float) -> dict[float, float]:
    """The weights at steps each way from zero, until they rise above an admissible one."""
    found = {0.0: at_zero}
    lowest = at_zero
    for sign in (1.0, -1.0):
        for step in _STEPS:
            enough = lowest if lowest < INADMISSIBLE else math.inf
            value = weight(sign * step, enough)
            found[sign * step] = value
            if value > enough:
                break
            lowest = min(lowest, value)
    return found


def _dips(found: dict[float, float]) -> list[Bracket]:
    """A bracket round each step that is no heavier than its neighbours, the lightest first."""
    xs = sorted(found)
    lefts = [xs[0], *xs[:-1]]
    rights = [*xs[1:], xs[-1]]
    dips = [
        Bracket(left, x, right, found[x])
        for left, x, right in zip(lefts, xs, rights, strict=True)
        if found[x] <= min(found[left], found[right])
    ]
    return sorted(dips, key=lambda dip: dip.value)


def minimum(weight: Weight) -> Bracket:
    """A tight bracket round the least weight: steps outwards from zero, then golden sections."""
    at_zero = weight(0.0, math.inf)
    if at_zero == 0:
        return Bracket(left=0.0, best=0.0, right=0.0, value=0.0)
    narrowed = []
    for dip in _dips(_step_outwards(weight, at_zero))[:_DIPS]:
        while dip.right - dip.left > WITHIN * min(max(dip.value, _LIGHTEST), 1.0):
            x = probe(dip)
            dip = narrow(dip, x, weight(x, dip.value))
        narrowed.append(dip)
        if dip.value < INADMISSIBLE:
            break
    return min(narrowed, key=lambda dip: dip.value)
