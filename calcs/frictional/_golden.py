"""The steps of a golden-section search, for Python and for compiled code alike."""

from typing import NamedTuple

from calcs._jit import jitable

_SECTION = 0.381966
"""(3 − √5)/2: probing at this share shrinks the bracket equally whichever side is kept."""


class Bracket(NamedTuple):
    """An interval that holds a minimum, the best point in it so far, and the value there."""

    left: float
    best: float
    right: float
    value: float


@jitable
def probe(bracket: Bracket) -> float:
    """The next point to try, in the larger half of the bracket."""
    left, best, right, _ = bracket
    end = right if right - best > best - left else left
    return best + _SECTION * (end - best)


@jitable
def narrow(bracket: Bracket, x: float, value: float) -> Bracket:
    """The bracket that is left after finding `value` at `x`."""
    left, best, right, least = bracket
    if value < least:
        return Bracket(best, x, right, value) if x > best else Bracket(left, x, best, value)
    return Bracket(left, best, x, least) if x > best else Bracket(x, best, right, least)
