"""What the paper that extends Baumann's method says, set against calculation."""

from functools import cache

import numpy as np
import sympy as sp

from calcs import Forces, membrane
from calcs.shell import baumann, exact
from calcs.symbolic import shells as symbolic
from calcs.symbolic.shells import ec, ex, ey, phi
from calcs.tensor import principal, rotate
from support.comparison import methods, objection
from support.scoring import ROUGH, Claim, Misprint, statement, unchecked, undecided, value
from support.shells import sketches, studies

SYMBOLS: list[tuple[str, str]] = [
    ("$N_x, N_y, N_{xy}$", "$n_x, n_y, n_{xy}$"),
    ("$M_x, M_y, M_{xy}$", "$m_x, m_y, m_{xy}$"),
    ("$N_1, N_2$", "$n_1, n_2$"),
    ("$N_t, M_t$", "$n_t, m_t$"),
    ("$F_x, F_y$", "$n_{sx}, n_{sy}$"),
    ("$F_c$", "$n_c$"),
    ("$A_x, A_y$", "$a_{sx}, a_{sy}$"),
    ("$d$", "$h$"),
]


def _below(where: str, what: str, error: float, limit: float, of: str) -> Claim:
    holds = bool(error < limit)
    evidence = f"{of} below $10^{{{np.log10(limit):.0f}}}$" if holds else f"{of} {error:.2g}"
    return statement(where, what, holds, evidence)


def _membrane() -> list[Claim]:
    printed = ex * sp.sin(sp.pi / 2 - phi) ** 2 - ey * sp.sin(phi) ** 2
    left = sp.simplify(symbolic.stationary() - printed + ec * sp.sin(sp.pi / 2 - 2 * phi))
    equal = sp.simplify(symbolic.stationary().subs(ey, ex) / (ex - ec))
    roots = sp.solveset(equal, phi, sp.Interval(0, sp.pi / 2))

    # At the angle of least energy, the three strains must leave no shear along the crack.
    angle = studies.crack_angle(1.0, 1.0)
    x, y, along = np.array(studies.truss(angle)) / [200e3, 200e3, 30e3 * studies.SECTION.h]
    xy = (along - rotate(x, y, 0, angle)[0]) / np.sin(np.radians(2 * angle))
    slip = abs(rotate(x, y, xy, angle)[2] / x)

    walls = Forces(*studies.random_loads(24).components[:3])
    found = membrane.design(*walls.components[:3])
    least = studies.areas(exact.optimum(methods.as_points(walls), studies.PLAIN)).sum(axis=0)
    gap = abs(found.nsx + found.nsy - least * studies.PLAIN.fyd).max() / abs(walls.nx).max()
    cracked = found.case != 4
    trace = abs(walls.nx + walls.ny - found.nsx - found.nsy - found.nc)[cracked].max()
    n2 = principal(*walls.components[:3])[1]
    drawn = max(
        abs(np.subtract(load, sketches.construction(*load)) - [steel.nsx, steel.nsy]).max()
        for load in sketches.FIGURE_2.values()
        for steel in [membrane.design(*load, 1)]
    )
    return [
        unchecked(
            "Eqs. 1 to 4, Figs. 1 and 3",
            "the truss and the compression zone",
            "Illegible or missing in the copy consulted. The equations are derived afresh, and "
            "the block is taken as rectangular.",
        ),
        statement("Eq. 10", "follows from Eqs. 5 to 9", left == 0, f"SymPy leaves {left}"),
        _below("Eq. 10", "the cracks open without slip", slip, 1e-5, "relative slip"),
        value(
            "Eq. 12",
            "strut angle for equal strains, degrees",
            45,
            float(sp.deg(min(roots))),
            within=0,
        ),
        _below("Table 1", "its steel is what a wall needs", gap, 1e-5, "gap to the optimum"),
        _below(
            "Table 1",
            "in case I the concrete has the principal forces",
            abs(found.nc - n2)[~cracked].max(),
            1e-8,
            "residual",
        ),
        _below("Eq. 13", "the three forces add up to $n_x + n_y$", trace, 1e-8, "residual"),
        _below("Fig. 2", "the construction gives Table 1", drawn, 1e-8, "residual"),
    ]


def _shell() -> list[Claim]:
    forces = studies.random_loads(200, level=0.05)
    found = baumann.design(forces, studies.SECTION)
    load = np.stack(forces.components, axis=-1) / np.repeat([1, studies.SECTION.h], 3)
    left = abs(found.state.residual(forces) / np.repeat([1, studies.SECTION.h], 3))
    residual = (left.max(axis=1) / abs(load).max(axis=1))[found.status == "ok"].max()
    column = np.array(symbolic.column(sp.rad(25), sp.Integer(7)), dtype=float).ravel()
    turned = Forces.from_principal(n1=1, alpha_n=25, m1=7, alpha_m=25).components
    steps = studies.steps_to(0.01, forces)
    return [
        _below("Eqs. 14 to 16", "one force's share", abs(column - turned).max(), 1e-8, "residual"),
        _below(
            "Abstract, Eqs. 17 to 21",
            "the six internal forces balance the load exactly",
            residual,
            1e-8,
            f"{len(steps)} random loads: relative residual",
        ),
        statement(
            "Section 4",
            "a few steps usually suffice (read as: within 1 % after 5, nine times in ten)",
            bool(np.mean(steps <= 5) >= 0.9),
            f"{100 * np.mean(steps <= 5):.0f} % of the loads",
        ),
    ]


def _slip_free() -> list[Claim]:
    alpha, ratios = np.linspace(0, 45, 181)[:, None], np.linspace(-1, 1, 21)
    bare = studies.steel_ratio(alpha, 1.7, ratios, rule=0).min()
    reach = np.array([studies.crossing(1.7, ratio) for ratio in ratios])
    pulled, pushed = reach[ratios >= 0].max(), reach[ratios < 0].max()
    ruled, unruled = (studies.factor_after_turn(5, rule) for rule in (studies.RULE, 0))
    return [
        statement(
            "Section 5",
            "the 20 % rule guards against small turns of the load (tried with 5°)",
            ruled > unruled,
            f"least load factor {ruled:.2f}; {unruled:.2f} without the rule",
        ),
        unchecked(
            "Section 5",
            "the rule guards against cracks in other directions",
            "A claim about real cracks, for which the paper gives no data.",
        ),
        undecided(
            value(
                "Fig. 4",
                "angle below which slip-free steel is less, degrees",
                10,
                studies.crossing(1.7),
                rel=ROUGH,
                spec=".1f",
                why="The paper names neither $k$ nor $n_2$. This is for $k = 1.7$ and $n_2 = 0$. "
                f"The angle is {studies.crossing(0.75):.1f}° for $k = 0.75$, and "
                f"{studies.crossing(np.inf):.1f}° with no limit on friction.",
            )
        ),
        statement(
            "Fig. 4",
            "that is due to the 20 % rule",
            bare > 1 - 1e-9,
            f"least ratio without it {bare:.3f}",
        ),
        statement(
            "Fig. 4",
            r"beyond about 10° it is not less, for $k = 1.7$ and $0 \le n_2 \le n_1$",
            pulled <= 10 * (1 + ROUGH),
            f"less up to {pulled:.1f}°",
        ),
        statement(
            "Fig. 4",
            r"the same for $-n_1 \le n_2 < 0$",
            pushed <= 10 * (1 + ROUGH),
            f"less up to {pushed:.1f}°",
            why="The paper speaks of all other cases. With a compressive $n_2$, Table 1 leaves one "
            "direction almost bare over a wider range of angles, and the rule adds steel there.",
        ),
    ]


@cache
def objection_claims() -> list[Claim]:
    """Section 5's objection to Bažant & Lin, in parts. More than 1 % counts as too little steel."""
    theirs, heavy = objection.their_examples(), objection.heavy_bending()
    twist, thrust, shear = objection.twist(), objection.thrust(), objection.shear()
    one_net = (
        "In these examples the principal moments are nearly equal or well skew to the bars, and "
        "the forces along the critical plane find room in the concrete."
    )

    def steel(what: str, ratio: float, factor: float, why: str = "") -> Claim:
        evidence = f"{ratio:.2f} of the least steel, load factor {factor:.2f}"
        return statement(
            "Section 5",
            f"Bažant and Lin give too little steel {what}",
            ratio < 0.99,
            evidence,
            why=why,
        )

    def concrete(what: str, ratio: float) -> Claim:
        claim = f"they underestimate the concrete force by over 10 % {what}"
        return statement(
            "Section 5", claim, ratio < 0.9, f"down to {ratio:.2f} of the larger strut"
        )

    return [
        steel("in their own examples", theirs.steel.min(), theirs.factor.min(), one_net),
        steel("in heavy bending, at the worst angle tried", heavy.steel.min(), heavy.factor.min()),
        steel("in strong twist", twist.steel[1], twist.factor[1]),
        steel("under thrust with twist", thrust.steel[0], thrust.factor[0]),
        concrete("in their own examples", theirs.both.min()),
        concrete("in twist", np.nanmin(twist.both)),
        concrete("in membrane shear", np.nanmin(shear.both)),
    ]


@cache
def claims() -> list[Claim]:
    return [*_membrane(), *_shell(), *_slip_free(), *objection_claims()]


def misprints() -> list[Misprint]:
    """None can be proved: every legible equation follows from the ones before it."""
    return []
