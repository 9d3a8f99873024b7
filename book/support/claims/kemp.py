"""Kemp (1971). He prints no numbers, so his statements are tried on triads of this book's."""

from functools import cache

import numpy as np

from calcs import kemp, slab
from calcs.symbolic.kemp import residuals
from calcs.tensor import principal, rotate
from calcs.typing import Array
from support.claims.record import (
    Claim,
    Erratum,
    Fault,
    Finding,
    Sections,
    identity,
    not_checkable,
    statement,
)

SAMPLES = 2000
MINIMUM = 2
SKEW = 70

UNDOMINATED = ((7, 7, 5), (10, 2, 4))
"""The first triad's stationary point is the optimum, though the second's lies further along x."""
SMALL = {"a": ((-1.5, 6, 5), (6, -1.5, 5)), "b": ((-3, 6, 5), (6, -1.5, 5))}
"""Triads for the top face that meet the premise of each case."""


def _random(cases: int) -> Array:
    return np.random.default_rng(1971).uniform(-10, 10, (3, SAMPLES, cases))


def _safe(triads: Array, point: Array, angle: float = 90) -> Array:
    """Whether the bottom capacities `point` carry every case."""
    used = slab.utilisation(
        *triads, mxb=point[..., :1], myb=point[..., 1:], mxt=0, myt=0, angle=angle
    )
    return (used.bottom <= 1).all(axis=-1)


def _bracket(values: Array | tuple[float, ...]) -> str:
    return "(" + ", ".join(f"{value:.3g}" for value in values).replace("-", "−") + ")"


def _triads(triads: tuple[tuple[float, ...], ...]) -> str:
    return " and ".join(map(_bracket, triads))


def _one_triad() -> list[Claim]:
    mx, my, mxy = _random(1)[..., 0]
    found = slab.design(mx, my, mxy)
    first, second, _ = principal(mx, my, mxy)
    theta = np.arange(0, 180, 0.5)[:, None]
    spare = rotate(found.mxb - mx, found.myb - my, -mxy, theta)[0].min(axis=0)
    missed = 2e-3  # the most by which half a degree can miss the weakest plane
    bottom = found.mxb + found.myb > 0
    top = found.mxt + found.myt > 0
    faces = (bottom == (first > 0)) & (top == (second < 0))
    faces &= (bottom & top) == (mx * my < mxy**2)
    gaps = residuals()
    return [
        statement(
            "Eq. 1",
            "The slab yields on a rectangular hyperbola.",
            (spare > -1e-9).all() and (spare[bottom] < missed).all(),
            f"On {SAMPLES} random triads, the weakest plane is just at yield.",
        ),
        statement(
            "After Eq. 1",
            "Both faces need steel if $m_x m_y < m_{xy}^2$, and otherwise only one.",
            faces.all(),
            f"True of {faces.sum()} triads in {SAMPLES}.",
        ),
        identity(
            "Eqs. 2 and 3",
            "The sum of the capacities is stationary at $|m_{xy}|$ from each asymptote.",
            *gaps["Eq. 2"],
            *gaps["Eq. 3"],
        ),
        identity(
            "After Eq. 3",
            "With one capacity at zero or at the minimum, Eq. 1 gives the other.",
            *gaps["cut-offs"],
        ),
    ]


def _crossing_or_largest() -> Claim:
    triads = np.transpose(UNDOMINATED)
    found = kemp.bounds(*triads)
    governing = set(slab.optimum(*triads).governing_bottom)
    sets = kemp.bounds(*_random(5))
    stationary = np.isclose(sets.stationary, sets.a[:, None]).all(axis=-1).any(axis=-1)
    missed = stationary & ~np.isclose(sets.a, sets.b).all(axis=-1)
    return statement(
        "After Fig. 3",
        "In general the optimum is a crossing of two curves, or a stationary point that is the "
        "largest in both coordinates.",
        len(governing) == 2 or np.allclose(found.a, found.b),
        f"For the triads {_triads(UNDOMINATED)} the optimum is {_bracket(found.a)}. That is the "
        f"first one's stationary point, and no crossing; the second's is "
        f"{_bracket(found.stationary[1])}. A stationary point is the optimum whenever it is safe "
        f"for the other triads. In {100 * missed.mean():.0f} % of the random sets the optimum is "
        "such a point, though not the largest.",
        defence='"In general" may mean "usually", and the point that he picks by eye in the '
        "missing Fig. 3 may be of this very kind. His bounds stay safe. Only a program limited to "
        "his two kinds of point would miss the optimum.",
    )


def _several_triads() -> list[Claim]:
    triads = _random(5)
    found = kemp.bounds(*triads)
    a, b, c, d = (point.sum(axis=-1) for point in (found.a, found.b, found.c, found.d))
    bounded = np.all([_safe(triads, point) for point in (found.b, found.c, found.d)], axis=0)
    bounded &= (a <= np.minimum(c, d) + 1e-9) & (np.maximum(c, d) <= b)
    largest = (found.stationary == found.b[:, None]).all(axis=-1).any(axis=-1)
    excess = 100 * (np.minimum(c, d).sum() / a.sum() - 1)
    return [
        identity(
            "Eqs. 4 and 5",
            "Two yield curves cross at a root of a quadratic.",
            *residuals()["Eq. 4"],
            *residuals()["Eq. 5"],
        ),
        statement(
            "After Eq. 5",
            "A stationary point that is the largest in both coordinates is the optimum.",
            largest.any() and np.allclose(found.a[largest], found.b[largest]),
            f"Tried on the {largest.sum()} such sets among {SAMPLES} random sets of five triads.",
        ),
        _crossing_or_largest(),
        statement(
            "Upper bounds",
            "Point B is always safe, and C and D are closer bounds.",
            bounded.all(),
            f"True of {bounded.sum()} sets in {SAMPLES}.",
        ),
        not_checkable(
            "After Fig. 3",
            "A close upper bound should usually be economical enough.",
            f"He names no margin. Over the random sets, the better of C and D takes {excess:.1f} % "
            "more steel than the optimum.",
        ),
    ]


def small_moments(case: str) -> tuple[Array, Array]:
    """The capacities by Kemp's rule and the optimum, for triads that are shown to be his case."""
    triads = np.transpose(SMALL[case])
    rule = kemp.small_moments(*triads, minimum=MINIMUM, face="top")
    best = kemp.bounds(*triads, minimum=MINIMUM, face="top")
    non_real = (best.stationary.min(axis=-1) < 0).all()
    if rule.case != case or not non_real:
        raise ValueError(f"the triads for case {case} do not meet Kemp's premise")
    return rule.point, best.a


def _share_too_heavy() -> float:
    """The percentage of random pairs in cases a and b where the rule takes over 1 % too much."""
    triads = _random(2)
    rule = kemp.small_moments(*triads, minimum=MINIMUM)
    best = kemp.bounds(*triads, minimum=MINIMUM)
    premise = (best.stationary.min(axis=-1) < 0).all(axis=-1) & (rule.case != "c")
    heavy = rule.point.sum(axis=-1) > 1.01 * best.a.sum(axis=-1)
    return 100 * heavy[premise].mean()


def _small_moments() -> list[Claim]:
    outcomes = {case: small_moments(case) for case in SMALL}
    examples = [
        f"In case {case}, {_triads(SMALL[case])} give {_bracket(rule)} by his rule, and the "
        f"optimum is {_bracket(best)}."
        for case, (rule, best) in outcomes.items()
    ]
    triads = _random(3)
    rule = kemp.small_moments(*triads, minimum=MINIMUM)
    safe = _safe(triads, rule.point)[rule.case == "c"]
    return [
        statement(
            "Small moments, cases a and b",
            "If every stationary point is on a non-real branch, and all the asymptotes of one "
            "direction are within the minimum, the optimum has one capacity at the minimum.",
            all(np.allclose(*outcome) for outcome in outcomes.values()),
            f"Take the top face and a minimum of {MINIMUM}. {' '.join(examples)} Both meet his "
            "premise. If two triads pull different ways, the optimum can be their crossing.",
            defence="The rule is always safe, and he expects the situation to be rare. These "
            "triads were chosen to make the gap large: of random pairs that meet his premise, "
            f"{_share_too_heavy():.0f} % get more than 1 % too much steel.",
        ),
        statement(
            "Small moments, case c",
            "Otherwise the better of C and D is an upper bound.",
            safe.all(),
            f"True of {safe.sum()} random sets in {len(safe)}.",
        ),
    ]


def _skew() -> list[Claim]:
    triads = _random(5)
    found = kemp.bounds(*triads, angle=SKEW)
    points = found.a, found.b, found.c, found.d
    safe = np.all([_safe(triads, point, SKEW) for point in points], axis=0)
    gaps = residuals()
    return [
        identity(
            "Eqs. 6 to 8",
            "Skew bars yield on a hyperbola too, with these asymptotes and stationary points.",
            *gaps["Eq. 6"],
            *gaps["Eq. 7"],
            *gaps["Eq. 8"],
        ),
        statement(
            "After Eq. 8",
            "The procedures for several triads carry over to skew bars.",
            safe.all(),
            f"With bars {SKEW}° apart, A to D are safe in {safe.sum()} sets of {SAMPLES}.",
        ),
    ]


@cache
def claims() -> Sections:
    return {"all": [*_one_triad(), *_several_triads(), *_small_moments(), *_skew()]}


def errata() -> list[Erratum]:
    return [
        Erratum(
            "before Fig. 2",
            Fault.SCAN,
            "In the condition for several triads, $M_x$ and $M_y$ need the index $i$.",
            "$M_{xy}$ has it there, and all three have it in Eq. 4.",
        )
    ]


def findings() -> list[Finding]:
    return []
