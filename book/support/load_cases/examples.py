"""Moments that show the situation of each of Kemp's figures, and the load moved over the bridge.

Kemp prints no numbers. Each set of triads is an array with rows mx, my and mxy, in kNm/m.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from calcs import kemp
from calcs.display import number
from calcs.project.bridge import Bridge, LoadCases
from calcs.typing import Array


def _triads(*cases: tuple[float, float, float]) -> Array:
    return np.array(cases, dtype=float).T


FIG_1 = _triads((7, 1, 5))
FIG_2 = _triads((10, 3, 4), (3, 10, 3), (5, 5, 3))
FIG_3 = _triads((10, 2, 4), (3, 10, 4), (7, 7, 5), (6, 4, 3), (4, 7, 2))
FIG_4 = _triads((-1, 8, 5), (3, 0, 2.5), (0, 5, 4))
FIG_5 = _triads((-3, 5, 4), (-4, 2, 1.5), (0, 3, 2.5))
CASE_C = _triads((-3, 5, 4), (4, -3, 3))
TRAP_A = _triads((-1.5, 6, 5), (6, -1.5, 5))
TRAP_B = _triads((-3, 6, 5), (6, -1.5, 5))
"""These five meet Kemp's premise on the top face: every stationary point needs a negative capacity.

In the two traps his rule is nevertheless far from the optimum.
"""
MINIMUM = 2.0
SKEW = 70.0

SMALL = {"Fig. 4": FIG_4, "Fig. 5": FIG_5, "Case c": CASE_C, "Trap a": TRAP_A, "Trap b": TRAP_B}
CELL = 0.25


def listed(triads: Array) -> str:
    """Each column in brackets, for a caption."""
    comma = ",\N{NO-BREAK SPACE}"
    return ", ".join(f"({comma.join(map(number, column))})" for column in triads.T)


def small(triads: Array) -> tuple[kemp.SmallMoments, Array]:
    """Kemp's rule for the top face, and the exact optimum."""
    mx, my, mxy = triads
    rule = kemp.small_moments(mx, my, mxy, minimum=MINIMUM, face="top")
    return rule, kemp.bounds(mx, my, mxy, minimum=MINIMUM, face="top").a


@cache
def traffic() -> LoadCases:
    """The load at every quarter metre along and across the deck, with no self-weight."""
    places = [(x * CELL, y * CELL) for y in range(1, 16) for x in range(1, 32)]
    return Bridge().load_cases(places, spacing=CELL, weight=False)


@dataclass(frozen=True)
class Steel:
    """The sum of the capacities at each point, indexed [bottom or top, point], by each method."""

    b: Array
    envelope: Array
    c_or_d: Array
    optimum: Array


@cache
def steel(weight: bool = False) -> Steel:
    deck = traffic()
    own = Bridge().self_weight(deck.x, deck.y)[..., None]
    mx, my, mxy = np.array([deck.mx, deck.my, deck.mxy]) + weight * own
    faces = kemp.bounds(mx, my, mxy), kemp.bounds(mx, my, mxy, face="top")
    a, b, c, d, envelope = (
        np.array([getattr(face, name).sum(axis=-1) for face in faces])
        for name in ("a", "b", "c", "d", "envelope")
    )
    return Steel(b, envelope, np.minimum(c, d), a)
