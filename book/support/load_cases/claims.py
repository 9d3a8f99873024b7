"""What Kemp (1971) says, against this book. He prints no numbers, so each claim is a statement."""

from functools import cache

import numpy as np

from calcs import kemp, slab
from calcs.symbolic.kemp import residuals
from calcs.tensor import principal, rotate
from calcs.typing import Array
from support.load_cases import examples as data
from support.scoring import Claim, Misprint, statement, unchecked

SYMBOLS = [
    ("$M_x, M_y, M_{xy}$", "$m_x, m_y, m_{xy}$"),
    ("$m_x, m_y$ (positive)", "$m_{xb}, m_{yb}$"),
    ("$m_x, m_y$ (negative)", "$-m_{xt}, -m_{yt}$"),
    (r"$m_\alpha$", "$m_{yb}$ or $-m_{yt}$"),
    ("$m_c$", r"$m_{\min}$"),
    (r"$\alpha$", r"$90^\circ - \psi$"),
]

_SAMPLES = 2000
_CHOSEN = (
    "Kemp gives no triads. These were chosen to show that the situation he describes can arise."
)
_RULE = (
    "The rule holds one capacity at the minimum. If one case needs more than the minimum along x "
    "and another along y, the optimum can lie on neither line. The rule is always safe."
)


def _random(cases: int) -> Array:
    return np.random.default_rng(1971).uniform(-10, 10, (3, _SAMPLES, cases))


def _safe(triads: Array, point: Array, angle: float = 90) -> Array:
    """Whether the bottom capacities `point` carry every case."""
    mxb, myb = point[..., :1], point[..., 1:]
    used = slab.utilisation(*triads, mxb=mxb, myb=myb, mxt=0, myt=0, angle=angle)
    return (used.bottom <= 1).all(axis=-1)


def _pair(point: Array) -> str:
    return f"({point[0]:.4g}, {point[1]:.4g})"


def _equations() -> list[Claim]:
    about = {
        "Eq. 2": "stationary point, bottom",
        "Eq. 3": "stationary point, top",
        "cut-offs": "the curve at zero and at the minimum",
        "Eq. 4": "the curve solved for one capacity",
        "Eq. 5": "the crossing of two curves",
        "Eq. 6": "yield with skew bars",
        "Eq. 7": "its asymptotes",
        "Eq. 8": "its stationary points",
    }
    found = residuals()
    return [
        statement(
            name if name.startswith("Eq") else "Text",
            what,
            not any(found[name]),
            f"residual {max(found[name], key=bool)}",
        )
        for name, what in about.items()
    ]


def _one_case() -> list[Claim]:
    mx, my, mxy = _random(1)[..., 0]
    found, (first, second, _) = slab.design(mx, my, mxy), principal(mx, my, mxy)
    theta = np.arange(0, 180, 0.5)[:, None]
    spare = rotate(found.mxb - mx, found.myb - my, -mxy, theta)[0].min(axis=0)
    bottom, top = found.mxb + found.myb > 0, found.mxt + found.myt > 0
    faces = (bottom == (first > 0)) & (top == (second < 0))
    faces &= (bottom & top) == (mx * my < mxy**2)
    free, held = (kemp.bounds(*data.FIG_1, minimum=least, face="top") for least in (0, 1))
    return [
        statement(
            "Eq. 1",
            "the yield condition",
            (spare > -1e-9).all() and (spare[bottom] < 2e-3).all(),
            f"on {_SAMPLES} loads, the weakest plane is just at yield",
        ),
        statement(
            "Text",
            "both faces need steel if $m_x m_y < m_{xy}^2$",
            faces.all(),
            f"{faces.sum()} of {_SAMPLES} loads",
        ),
        statement(
            "Fig. 1",
            "with P outside its quadrant, the optimum is on the axis or the minimum",
            free.stationary[0, 0] < 0 and free.a[0] == 0 and held.a[0] == 1,
            f"{_pair(free.a)} and {_pair(held.a)}",
            why=_CHOSEN,
        ),
    ]


def _several() -> list[Claim]:
    two, three, triads = kemp.bounds(*data.FIG_2), kemp.bounds(*data.FIG_3), _random(5)
    governing = sorted(slab.optimum(*data.FIG_2).governing_bottom + 1)
    found, pairs = kemp.bounds(*triads), slab.optimum(*triads).governing_bottom
    a, b, c, d = (point.sum(axis=-1) for point in (found.a, found.b, found.c, found.d))
    bounded = np.all([_safe(triads, point) for point in (found.b, found.c, found.d)], axis=0)
    bounded &= (a <= np.minimum(c, d) + 1e-9) & (np.maximum(c, d) <= b)
    largest = (found.stationary == found.b[:, None]).all(axis=-1).any(axis=-1)
    alone = (pairs[:, 0] == pairs[:, 1]) & (pairs[:, 0] >= 0)
    excess = 100 * (np.minimum(c, d).sum() / a.sum() - 1)
    skew = kemp.bounds(*triads, angle=data.SKEW)
    skew_safe = np.all([_safe(triads, p, data.SKEW) for p in (skew.a, skew.b, skew.c, skew.d)], 0)
    return [
        statement(
            "Fig. 2",
            "no P is safe, and A is where curves 1 and 2 cross",
            governing == [1, 2] and not _safe(data.FIG_2, two.stationary).any(),
            f"A is {_pair(two.a)}",
            why=_CHOSEN,
        ),
        statement(
            "Fig. 3",
            "P3 is the optimum",
            np.allclose(three.a, three.stationary[2]),
            f"A is {_pair(three.a)}",
            why=_CHOSEN,
        ),
        statement(
            "Text",
            "a P that is largest both ways is the optimum",
            np.allclose(found.a[largest], found.b[largest]),
            f"{largest.sum()} such sets in {_SAMPLES}",
        ),
        statement(
            "Text",
            "any other optimum is a crossing",
            not (alone & ~largest).any(),
            f"false in {(alone & ~largest).sum()} of {_SAMPLES} sets",
            why="A stationary point is the optimum whenever it is safe for the other cases. It "
            "need not be the largest both ways, as P3 in Fig. 3 shows.",
        ),
        statement(
            "Text",
            "B is safe; C and D are safe and closer",
            bounded.all(),
            f"{bounded.sum()} of {_SAMPLES} sets",
        ),
        unchecked(
            "Text",
            "the better of C and D is usually economical enough",
            f"Kemp gives no measure. Over {_SAMPLES} random sets of five triads, it takes "
            f"{excess:.1f} % more steel than A.",
        ),
        statement(
            "Fig. 6",
            "the procedures carry over to skew bars",
            skew_safe.all(),
            f"A to D are safe in {skew_safe.sum()} of {_SAMPLES} sets",
        ),
    ]


def _small() -> list[Claim]:
    rows = []
    for name, case, what, why in (
        ("Fig. 4", "a", "case a can give the optimum", _CHOSEN),
        ("Fig. 5", "b", "case b can give the optimum", _CHOSEN),
        ("Trap a", "a", "case a always gives the optimum", _RULE),
        ("Trap b", "b", "case b always gives the optimum", _RULE),
    ):
        rule, best = data.small(data.SMALL[name])
        holds = rule.premise and rule.case == case and np.allclose(rule.point, best)
        evidence = f"rule {_pair(rule.point)}, optimum {_pair(best)}"
        where = name if name.startswith("Fig") else "Text"
        rows.append(statement(where, what, holds, evidence, why=why))
    triads = _random(3)
    rule = kemp.small_moments(*triads, minimum=data.MINIMUM)
    safe = _safe(triads, rule.point)[rule.case == "c"]
    evidence = f"{safe.sum()} of {len(safe)} sets"
    return [*rows, statement("Text", "case c gives an upper bound", safe.all(), evidence)]


@cache
def claims() -> list[Claim]:
    drawn = unchecked("Figs. 1 to 6", "the drawn curves", "The copy consulted has no pictures.")
    return [*_equations(), *_one_case(), *_several(), *_small(), drawn]


@cache
def misprints() -> list[Misprint]:
    mx, my, mxy = data.FIG_2
    literal = kemp.bounds(mx[0], my[0], mxy).a
    used = slab.utilisation(mx, my, mxy, mxb=literal[0], myb=literal[1], mxt=0, myt=0)
    return [
        Misprint(
            "The problem for several triads",
            "$M_x$ and $M_y$ have no index",
            "$M_{x_i}$ and $M_{y_i}$, as in Eq. 4",
            f"With the bending moments of case 1 throughout, Fig. 2 gives {_pair(literal)}, on "
            f"which case {used.bottom.argmax() + 1} has a utilisation of {used.bottom.max():.2f}.",
        )
    ]
