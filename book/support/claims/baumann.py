"""The paper that extends Baumann's method to shells. Much of its scan is garbled."""

import math
from functools import cache

import numpy as np
import sympy as sp

from calcs import Forces, membrane
from calcs.shell import baumann, exact
from calcs.symbolic import shells as algebra
from calcs.tensor import rotate
from support.claims.record import (
    Claim,
    Erratum,
    Finding,
    Sections,
    not_checkable,
    numbers,
    span,
    statement,
)
from support.comparison import methods, objection
from support.shells import studies

FRICTIONS = (0.75, 1.7, math.inf)
ROUND_OFF = 1e-8
SEARCH_ERROR = 1e-5
"""The relative accuracy of the search for the least energy, and of the exact solver for a wall."""


def _crack_angle() -> list[Claim]:
    ex, ey, ec, phi = algebra.ex, algebra.ey, algebra.ec, algebra.phi
    reading = ex * sp.cos(phi) ** 2 - ey * sp.sin(phi) ** 2 - ec * sp.cos(2 * phi)
    left = sp.simplify(algebra.stationary() - reading)
    equal_strains = sp.simplify(algebra.stationary().subs(ey, ex) / (ex - ec))
    roots = sp.solveset(equal_strains, phi, sp.Interval(0, sp.pi / 2))

    # At the angle of least energy, the three strains must leave no shear along the crack.
    angle = studies.crack_angle(1.0, 1.0)
    x, y, along = np.array(studies.truss(angle)) / [200e3, 200e3, 30e3 * studies.SECTION.h]
    xy = (along - rotate(x, y, 0, angle)[0]) / np.sin(np.radians(2 * angle))
    slip = abs(rotate(x, y, xy, angle)[2] / x)
    return [
        not_checkable(
            "Eqs. 1 to 10",
            "Equilibrium and least energy give an equation for the direction of the cracks.",
            "The equations are missing or garbled. The likeliest reading of Eq. 10 "
            f"{'is' if left == 0 else 'is not'} the one that SymPy derives.",
        ),
        statement(
            "After Eq. 10",
            "At that angle the cracks open at right angles to themselves.",
            slip < SEARCH_ERROR,
            "A search for the least energy finds an angle with no slip.",
        ),
        numbers(
            "Eqs. 11 and 12",
            "With equal strains in the bars, the cracks lie at [45]°.",
            float(sp.deg(min(roots))),
        ),
    ]


def _table_1() -> list[Claim]:
    nx, ny, nxy = studies.random_loads(24).components[:3]
    found = membrane.design(nx, ny, nxy)
    best = exact.optimum(methods.as_points(Forces(nx, ny, nxy)), studies.PLAIN)
    least = studies.areas(best).sum(axis=0) * studies.PLAIN.fyd
    is_least = abs(found.nsx + found.nsy - least) < SEARCH_ERROR * abs(nx).max()
    cracked = found.case != 4
    trace = (nx + ny - found.nsx - found.nsy - found.nc)[cracked]
    return [
        not_checkable(
            "Table 1 and Fig. 2",
            "Four cases give the bar forces, and so does a drawing.",
            "The table is garbled and the drawing is missing. Read as the lecture's four cases, "
            f"the table gives the exact solver's steel for {is_least.sum()} walls in {len(nx)}.",
        ),
        statement(
            "Eq. 13",
            "In cases II to IV, the bar and strut forces add up to $n_x + n_y$.",
            abs(trace).max() < ROUND_OFF,
            f"Tried on {cracked.sum()} random walls.",
        ),
    ]


def _shell() -> list[Claim]:
    forces = studies.random_loads(200, level=0.05)
    found = baumann.design(forces, studies.SECTION)
    to_forces = np.repeat([1, studies.SECTION.h], 3)
    load = abs(np.stack(forces.components, axis=-1) / to_forces).max(axis=1)
    left = abs(found.state.residual(forces) / to_forces).max(axis=1)
    designed = found.status == "ok"
    steps = studies.steps_to(0.01, forces)
    return [
        statement(
            "Abstract, and Eqs. 14 to 21",
            "Four bar forces and two concrete forces balance the six actions exactly.",
            (left / load)[designed].max() < ROUND_OFF,
            f"Only round-off is left on {designed.sum()} random loads.",
        ),
        not_checkable(
            "After Eq. 21",
            "The iteration is usually accurate after a few steps.",
            "The paper does not spell its iteration out, and the sketch of its compression zone is "
            f"missing. This book's is within 1 % after five steps on "
            f"{100 * np.mean(steps <= 5):.0f} % of those loads.",
        ),
    ]


def _slip_free() -> list[Claim]:
    alpha = np.linspace(0, 45, 181)[:, None]
    ratios = np.linspace(-1, 1, 21)
    unruled = min(studies.steel_ratio(alpha, k, ratios, rule=0).min() for k in FRICTIONS)
    uniaxial = [studies.crossing(k) for k in FRICTIONS]
    any_ratio = [studies.crossing(1.7, ratio) for ratio in ratios]
    return [
        not_checkable(
            "Section 5",
            "With the 20 % rule, small turns of the load or of the cracks have little effect.",
            "The paper gives no measure. If a uniaxial tension turns by 5°, the net carries at "
            f"least {100 * studies.factor_after_turn(5, studies.RULE):.0f} % of it with the rule, "
            f"and {100 * studies.factor_after_turn(5, 0):.0f} % without.",
        ),
        not_checkable(
            "Fig. 4",
            "Slip-free design can be the lighter only with bars within about 10° of the principal "
            "directions.",
            "The text names neither $k$ nor $n_2$. For $n_2 = 0$ the angle is "
            f"{studies.crossing(1.7):.0f}° at $k = 1.7$, and {span(uniaxial)}° for $k$ from 0.75 "
            f"to ∞. At $k = 1.7$ it is {span(any_ratio)}° as $n_2$ goes from $n_1$ to $-n_1$.",
        ),
        statement(
            "After Fig. 4",
            "Where slip-free design is the lighter, the cause is the 20 % rule.",
            unruled > 1 - ROUND_OFF,
            f"Without the rule, the least ratio of the two designs is {unruled:.3f}.",
        ),
    ]


def _objection() -> list[Claim]:
    trials = objection.heavy_bending(), objection.twist(), objection.thrust()
    steel = np.concatenate([trial.steel for trial in trials])
    concrete = np.concatenate([trial.both for trial in trials])
    too_little = 0.99  # well beyond the exact solver's own error
    return [
        statement(
            "Section 5",
            "Its reference 6, evidently Bažant and Lin, omits the actions along the crack, which "
            "leads to too little steel.",
            np.nanmin(steel) < too_little,
            "The paper names no loads. In heavy bending, twist or thrust with no limit on "
            f"friction, their steel falls as low as {100 * np.nanmin(steel):.0f} % of what the "
            "exact solver needs; the [findings](#score-findings) have a milder case at their own "
            "$k = 1.7$. For many other loads it is enough, their six examples among them.",
        ),
        statement(
            "Section 5",
            "Above all, it leads them to underestimate the force in the concrete.",
            np.nanmin(concrete) < np.nanmin(steel),
            "On the same loads, the force in their block on the critical plane falls as low as "
            f"{100 * np.nanmin(concrete):.0f} % of the larger strut of this paper's method. They "
            "do not offer that force as the largest.",
        ),
    ]


@cache
def claims() -> Sections:
    return {"all": [*_crack_angle(), *_table_1(), *_shell(), *_slip_free(), *_objection()]}


def errata() -> list[Erratum]:
    """None: what is legible follows from what precedes it."""
    return []


def findings() -> list[Finding]:
    return []
