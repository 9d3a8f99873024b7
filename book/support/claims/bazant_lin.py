"""Bažant & Lin (1982), in kips and inches."""

import math
from functools import cache

import numpy as np
import sympy as sp

from calcs import Forces, frictional, membrane, slip_free
from calcs.symbolic import frictional as algebra
from calcs.typing import Array
from support.claims import example_c
from support.claims.record import (
    Claim,
    Erratum,
    Fault,
    Finding,
    Sections,
    agrees,
    identity,
    listed,
    not_checkable,
    numbers,
    span,
    statement,
)
from support.comparison import objection
from support.friction import examples
from support.friction.examples import M1, PLATE, TABLE_1, TABLE_2, bending, design, optimum

K = 1.7
"""The friction coefficient that the paper finds most realistic."""
CONVERGED = 1e-3
"""The relative accuracy of `frictional.optimum`."""
MEAN_DEPTH = (PLATE["dx"] + PLATE["dy"]) / 2
PSI_IN_MPA = 4.4482216 / 25.4**2
SMALL_RATIO = 0.1
THICKER = 24
"""A thickness at which the plate of Fig. 4 has a design for `SMALL_RATIO`."""


def _equations() -> list[Claim]:
    gaps = algebra.residuals()

    def of(*starts: str) -> list[sp.Expr]:
        return [gap for name, gap in gaps.items() if name.startswith(starts)]

    ends = [algebra.quadratic().subs(algebra.eta, end) for end in (0, 1)]
    b = TABLE_1["b"]
    mirrored = Forces(mx=b.forces.mx, my=b.forces.my, mxy=-b.forces.mxy)
    return [
        not_checkable(
            "Eq. 1",
            r"The twisting moment is $(m_2 - m_1)\sin\alpha\cos\alpha$, and the shear likewise.",
            r"The sign is right if the missing Fig. 1 turns $\alpha$ against $\theta$. Either way "
            "the steel is the same: the critical plane of example b lies at "
            f"{design('b', K).theta:.0f}° or {optimum(mirrored, **b.section, k=K).theta:.0f}°.",
        ),
        identity("Eq. 4", "Four equations give the equilibrium of a plane.", *of("4")),
        identity(
            "Eqs. 8a, 8b, 8d and 9",
            "They can be written in $X$ and $Y$, with eleven coefficients.",
            *of("8a", "8b", "8d", "9"),
        ),
        identity(
            "Eqs. 10a, 10b and 11",
            r"$Y$ and $\sigma_n$ follow directly, and $\eta$ from a quadratic.",
            *of("10a", "10b", "11"),
        ),
        statement(
            "After Eq. 11",
            "Of two real roots, at most one is admissible.",
            sp.expand(sum(ends)) == 0,
            r"The quadratic has opposite values at $\eta = 0$ and $\eta = 1$.",
        ),
        not_checkable(
            "After Eq. 12",
            "Tests give a friction coefficient of about 1.7, and the ACI code about 1.4.",
            "Those works were not consulted.",
        ),
    ]


def _wall_as_special_case() -> Claim:
    wall = slip_free.design(10, 4, 3, k=K)
    section = {"h": 20, "dx": 17, "dy": 17, "fc": 4}
    arm = section["dx"] - section["h"] / 2
    # With the bars' own moments applied, the net acts as if it lay in the mid-plane.
    forces = Forces(10, 4, 3, mx=wall.nsx * arm, my=wall.nsy * arm)
    theta = np.arange(0, 180, 0.1)
    whole = frictional.plane(forces, theta=theta, xi=1, x=wall.nsx - wall.nsy, **section, k=K)
    kappa = np.abs(whole.kappa).max()
    return statement(
        "Abstract",
        "Slip-free design of a wall is the case in which the block fills the thickness.",
        math.isclose(kappa, K, rel_tol=CONVERGED),
        rf"The slip-free net for $k = {K}$ then has $|\kappa|$ = {kappa:.2f} on its worst plane.",
    )


def _too_thin() -> Claim:
    load = bending(SMALL_RATIO, 30)
    scale = 10
    lengths = {name: scale * PLATE[name] for name in ("h", "dx", "dy")}
    plates = PLATE, PLATE | {"h": THICKER}, PLATE | lengths
    thin, thicker, scaled = (frictional.scan(load, **plate, k=K) for plate in plates)
    return statement(
        "After Eq. 15",
        "If a plane with no negative moment has no admissible state, $h$ is too small.",
        thin.status != "ok" and thicker.status == "ok",
        f"The plate of Fig. 4 has no design for $m_2/m_1 = {SMALL_RATIO}$ at 30°. With the bars at "
        f"the same depths and $h$ = {THICKER} in, it has one of {thicker.total:.1f} kip/in, since "
        "a deeper block can take the torque. Enlarging the whole section "
        f"{scale} times {'also helps' if scaled.status == 'ok' else 'does not help'}.",
    )


def _method() -> list[Claim]:
    d = TABLE_1["d"]
    base = design("d", K)
    n = d.forces.components[:3]
    m = d.forces.components[3:]
    similar = Forces(*(6 * force for force in n), *(12 * moment for moment in m))
    scaled = optimum(similar, h=2 * d.h, dx=2 * d.dx, dy=2 * d.dy, fc=3 * d.fc, k=K)
    added = 4
    about_new_middle = (moment - force * added / 2 for force, moment in zip(n, m, strict=True))
    deeper = optimum(Forces(*n, *about_new_middle), **d._replace(h=d.h + added).section, k=K)
    saddle = optimum(bending(-0.5, 30), **PLATE, k=math.inf)
    return [
        _wall_as_special_case(),
        _too_thin(),
        statement(
            "After Eq. 15",
            "If $m_2/m_1 < 0$, the other face must be solved too, and both need bars.",
            saddle.sx + saddle.sy > 0 and saddle.sx_top + saddle.sy_top > 0,
            f'For a ratio of −0.5 at 30° with $k = ∞$, the outcome is "{saddle.status}".',
        ),
        statement(
            "Eq. 17",
            "Eight ratios define the problem.",
            math.isclose(scaled.fx, base.fx, rel_tol=CONVERGED),
            f"Example d has $F_x$ = {base.fx:.2f}, and {scaled.fx:.2f} at twice the size and three "
            "times the strength.",
        ),
        statement(
            "Eq. 19",
            "Seven would do, since concrete below the block does nothing.",
            math.isclose(deeper.total, base.total, rel_tol=CONVERGED),
            f"Example d needs {base.total:.1f} kip/in, and {deeper.total:.1f} with {added} in more "
            "concrete below its bars. That holds while no plane needs a block deeper than $h$.",
        ),
    ]


def _table_1() -> list[Claim]:
    return [
        statement(
            "Table 1",
            "These inputs define six examples, each with a safe design.",
            all(design(name, K).load_factor > 1 - CONVERGED for name in TABLE_1),
            f"Each has a design at $k = {K}$. By the exact solver those nets carry "
            f"{span([100 * design(name, K).load_factor for name in TABLE_1])} % of their loads.",
            brief="all six inputs have a safe design",
        )
    ]


def _cost(name: str) -> float:
    """The percentage that friction adds to an example's steel."""
    return 100 * (design(name, K).total / design(name, math.inf).total - 1)


def _figure_3() -> list[Claim]:
    e = TABLE_1["e"]
    found = frictional.envelope(e.forces, **e.section, k=K, points=11)
    rise = float(np.nanmax(found.raw / found.y - 1))
    return [
        statement(
            "Fig. 3(a–c)",
            "Friction can matter much, and matters more with membrane forces, as in a.",
            min(_cost("a"), _cost("d")) > _cost("b"),
            f"At $k = {K}$ it adds {_cost('a'):.1f} % of steel in a and {_cost('b'):z.1f} % in b. "
            f"Example d is b with membrane forces, and has {_cost('d'):.1f} %. Example c, with "
            f"{_cost('c'):.1f} % and no membrane force, goes against this; but its input is in "
            "doubt, and it is scored under Table 2.",
            brief="where friction matters, example c aside",
        ),
        statement(
            "Fig. 3(b–d)",
            "Friction is negligible when the principal moments are nearly equal.",
            agrees("0", max(_cost("b"), _cost("e"))),
            f"It adds {_cost('b'):z.1f} % in b and {_cost('e'):z.1f} % in e.",
        ),
        statement(
            "Fig. 3(e)",
            "The boundary can reverse its slope.",
            rise > CONVERGED,
            f"In example e it rises {100 * rise:.0f} % above its tangent, over the range computed.",
            brief="the reversed slope",
        ),
    ]


def _percentages() -> Claim:
    c, c_free, morley_c, e, _, morley_e, baumann_e = TABLE_2
    pairs = (c_free, c), (morley_c, c), (morley_e, e), (baumann_e, e)
    return numbers(
        "Table 2",
        "The other nets are lighter in $x$ and $y$ by these percentages: [0.2] and [0.2]; "
        "[0.7] and [4.2]; [7.4] and [5.2]; [13.8] and [18.8].",
        *(
            100 * (1 - share)
            for other, present in pairs
            for share in (other.sx / present.sx, other.sy / present.sy)
        ),
        note="These follow from the printed nets.",
        per_group=2,
        brief="the percentages",
    )


def _table_2() -> list[Claim]:
    e = TABLE_1["e"]
    row = next(row for row in TABLE_2 if row.example == "e")
    nets = [example_c.boundary(e.forces, e.section, k, row.sx - row.sy) for k in (K, math.inf)]
    best = design("e", K)
    rough, free = example_c.ROUGH, example_c.FREE
    printed_c = (
        f"Example c needs [{free.sx:.2f}] and [{free.sy:.2f}] kip/in at [{free.theta}]° for "
        f"$k = ∞$, and [{rough.sx:.2f}] and [{rough.sy:.2f}] at [{rough.theta}]° for $k = {K}$."
    )
    return [
        numbers(
            "Table 2",
            f"Example e needs [{row.sx}] and [{row.sy}] kip/in at [{row.theta}]° for $k = {K}$, "
            f"and [{row.sx}] and [{row.sy}] at [{row.theta}]° for $k = ∞$.",
            *nets[0][:3],
            *nets[1][:3],
            per_group=3,
            note=f"With no steps and a free split, the optimum is {best.sx:.2f} and {best.sy:.2f}.",
            brief="example e",
        ),
        numbers(
            "Table 2",
            printed_c,
            *example_c.AS_PRINTED.net(free)[:3],
            *example_c.AS_PRINTED.net(rough)[:3],
            note="By the exact solver the heavier printed net carries "
            f"{100 * examples.carried('c', rough.sx, rough.sy):.0f} % of Table 1's load.",
            per_group=3,
            brief="example c",
            defence="A misprinted input, which may be the scan's fault, would explain the row "
            "for $k = ∞$. Morley's net for this example is lighter still, which points to the "
            "input and not to their method. See [example c](#score-example-c).",
        ),
        _percentages(),
        not_checkable(
            "Table 2",
            "Morley, Gupta and Baumann obtain the nets listed under their names.",
            "Those works were not consulted.",
            brief="other authors' nets",
        ),
    ]


@cache
def _chart(k: float) -> frictional.Design:
    """Fig. 4, whose moment ratios the text does not give."""
    return optimum(bending(np.linspace(1, 0.2, 5)[:, None], np.arange(0, 46, 5)), **PLATE, k=k)


def _arms(k: float) -> str:
    half_block = _chart(k).xi * PLATE["h"] / 2
    arms = [(PLATE[depth] - half_block) / MEAN_DEPTH for depth in ("dx", "dy")]
    return " and ".join(span(arm, ".2f") for arm in arms)


def _sensitivity() -> Claim:
    printed = []
    computed = []
    for m1, (xi, fx, fy) in examples.SENSITIVITY.items():
        depths = np.array([PLATE["dx"], PLATE["dy"]])
        sx, sy = np.array([fx, fy]) * m1 / (depths - xi * PLATE["h"] / 2)
        net = example_c.boundary(bending(0.8, 25, m1), PLATE, K, sx - sy)
        factors = np.array([net.sx, net.sy]) * (depths - net.xi * PLATE["h"] / 2) / m1
        printed.append(f"[{xi:.3f}], [{fx:.3f}] and [{fy:.3f}] at {m1}")
        computed += [net.xi, *factors]
    return numbers(
        "After Fig. 4",
        rf"As $m_1$ falls, $\xi$, $F_x$ and $F_y$ are {'; '.join(printed)}.",
        *computed,
        per_group=3,
        brief="sensitivity to the load",
    )


def _figure_4() -> list[Claim]:
    baumann = TABLE_2[-1]
    over_printed = 100 * (design("e", K).total / (baumann.sx + baumann.sy) - 1)
    charts = _chart(K), _chart(math.inf)
    in_steel = [examples.over_baumann(chart) for chart in charts]
    classical = sum(examples.baumann(charts[0].forces)) * 0.85 * MEAN_DEPTH / M1
    in_factors = [100 * ((chart.fx + chart.fy) / classical - 1) for chart in charts]
    return [
        _sensitivity(),
        not_checkable(
            "After Fig. 4",
            "In the charts $z_x/d_m$ runs from 0.79 to 0.85, and $z_y/d_m$ from 0.85 to 0.90.",
            "The text gives neither $k$ nor the moment ratios. For ratios of 0.2 to 1 they are "
            f"{_arms(math.inf)} with $k = ∞$, but {_arms(K)} with $k = {K}$.",
            brief="the lever arms",
        ),
        not_checkable(
            "Conclusions 2 and 3",
            "By $F_x + F_y$, the design takes from 4 % less to 20 % more steel than Baumann's.",
            "Baumann's curves are in the missing figure. Against his net in Table 2, this book's "
            f"example e has {over_printed:.0f} % more steel. Against its own stand-in for him, "
            f"Wood–Armer with a lever arm of 0.85 $d_m$, its charts have {span(in_steel)} % more "
            f"steel, and {span(in_factors)} % more $F_x + F_y$.",
            brief="−4 to 20 % against Baumann",
        ),
    ]


def _strip(moment: float, depth: float) -> float:
    """The steel force of a beam strip with a rectangular block."""
    strength = 0.85 * PLATE["fc"]
    return strength * (depth - math.sqrt(depth**2 - 2 * moment / strength))


def _over_strips(ratios: list[float], k: float) -> Array:
    """The percentage of steel over two beam strips, with aligned bars. NaN if no net exists."""
    strips = [_strip(M1, PLATE["dx"]) + _strip(ratio * M1, PLATE["dy"]) for ratio in ratios]
    return 100 * (optimum(bending(ratios, 0), **PLATE, k=k).total / strips - 1)


def _aligned() -> Claim:
    ratios = [0, 0.05, 0.1, 0.2, 0.5, 0.8, 1]
    free = _over_strips(ratios, math.inf)
    rough = _over_strips(ratios, K)
    designed = np.isfinite(rough)
    return not_checkable(
        "Conclusion 3",
        "With bars along the principal directions, the design is the classical one.",
        "It turns on the $k$ and the moment ratios of the missing Fig. 4. Against two beam strips, "
        f"for ratios from 0 to 1, the net differs by at most {abs(free).max():.1f} % with $k = ∞$. "
        f"With $k = {K}$ it has up to {rough[designed].max():.1f} % more steel for ratios of "
        f"{span(np.compress(designed, ratios), 'g')}, and no design for the smaller ones tried.",
    )


def _never_lighter() -> Claim:
    walls = np.random.default_rng(1982).uniform(-10, 10, (3, 2000))
    rough = slip_free.design(*walls, k=K)
    classical = membrane.design(*walls)
    lighter = rough.nsx + rough.nsy < (classical.nsx + classical.nsy) * (1 - 1e-9)
    return statement(
        "Conclusion 2",
        "Under membrane forces alone, the frictional design is never lighter than the classical.",
        not lighter.any(),
        f"True of {(~lighter).sum()} random walls in {lighter.size}.",
    )


def _one_solution() -> Claim:
    s = algebra
    denominator = sp.denom(s.solution()[s.Y]).xreplace(s.coefficients())
    block = s.xi * s.h
    arm = s.C**2 * (s.dx - block / 2) + s.S**2 * (s.dy - block / 2)
    return statement(
        "Conclusion 8",
        "With $X$ fixed, each plane and depth of block has exactly one solution.",
        sp.expand(denominator.subs({s.d1: 0, s.d2: 0}) - block * arm / 2) == 0,
        "Eq. 10a divides only by the block's depth and a lever arm, and both are positive.",
    )


def _conclusions() -> list[Claim]:
    a = TABLE_1["a"]
    gap = 100 * (frictional.scan(a.forces, **a.section, k=K).total / design("a", K).total - 1)
    rough = [design(name, K) for name in TABLE_1]
    angles = [found.theta for found in rough]
    even = [design(name, math.inf).theta for name, e in TABLE_1.items() if e.dx == e.dy]
    reversing = sum(0.01 < found.eta < 0.99 for found in rough)
    sliding = sum(found.governs == "friction" for found in rough)
    sx, sy = examples.baumann(TABLE_1["e"].forces)
    carried = 100 * examples.carried("e", float(sx), float(sy))
    return [
        statement(
            "Conclusion 1",
            "A search over depths and angles locates the optimum.",
            agrees("0", gap),
            f"In example a it comes within {abs(gap):.1f} % of the converged one.",
        ),
        _never_lighter(),
        _aligned(),
        statement(
            "Conclusion 4",
            "The critical plane of the optimum can lie far from the classical 45°.",
            all(agrees("45", theta) for theta in even)
            and not all(agrees("45", round(theta)) for theta in angles),
            f"It lies at {span(angles)}° in the six examples. With $k = ∞$ and equal depths it is "
            f"at {listed(sorted({f'{theta:.0f}°' for theta in even}))}.",
        ),
        statement(
            "Conclusion 5",
            "In some critical states the shear stress changes sign within the block.",
            reversing > 0,
            f"It does in {reversing} of the {len(rough)} examples.",
        ),
        statement(
            "Conclusion 6",
            "Some critical states are at the friction limit, and some are below it.",
            0 < sliding < len(rough),
            f"{sliding} of the {len(rough)} examples are at it.",
        ),
        statement(
            "Conclusion 7",
            "Splitting the plate into layers with a guessed lever arm is an approximation.",
            not agrees("100", carried),
            f"With a lever arm of 0.85 $d_m$, the net for example e carries {carried:.0f} %.",
        ),
        _one_solution(),
    ]


@cache
def claims() -> Sections:
    return {
        "method": [*_equations(), *_method()],
        "Table 1": _table_1(),
        "Fig. 3": _figure_3(),
        "Table 2": _table_2(),
        "Fig. 4": _figure_4(),
        "conclusions": _conclusions(),
    }


def errata() -> list[Erratum]:
    gaps = algebra.residuals()
    return [
        Erratum(
            "Eq. 8c",
            Fault.EQUATION,
            r"For $a_4 Y + a_5 \sigma_n$ read $a_4 Y - a_5 \sigma_n$.",
            f"As printed it misses Eq. 4 by ${sp.latex(gaps['8c'])}$. Eq. 10a has the right sign.",
        ),
        Erratum(
            "Eq. 10c",
            Fault.EQUATION,
            "For $b_2 - a_3$ read $b_2 - a_3 Y$.",
            "Eq. 8b gives this, and Eq. 11 has it. With no dowel action $a_3$ is "
            f"{algebra.coefficients()[algebra.a[3]].subs({algebra.d1: 0, algebra.d2: 0})}, so the "
            "paper's results are untouched.",
        ),
        Erratum(
            "after Eq. 4",
            Fault.WORDING,
            "Three of the seven variables must be fixed, not four.",
            f"There are {len(algebra.equilibrium())} equations. The paper goes on to fix three: "
            r"$\theta$, $\xi$ and $X$.",
        ),
        Erratum(
            "Table 1",
            Fault.WORDING,
            "The moments are in kip·in/in, not in kip/in.",
            f"Example b then has $m_1$ = {TABLE_1['b'].m1:.0f}, which the text to Fig. 4 gives in "
            "kip for the same plate.",
        ),
        Erratum(
            "text to Fig. 4",
            Fault.SCAN,
            f"4,000 psi is {4000 * PSI_IN_MPA:.2f} MPa, not 27.48.",
            f"1 psi is {1e6 * PSI_IN_MPA:,.0f} Pa, as the note to Table 1 says.",
        ),
    ]


def _carried(load: Forces, k: float) -> str:
    return f"{100 * optimum(load, **PLATE, k=k).load_factor:.0f} %"


def findings() -> list[Finding]:
    ratios = np.arange(-20, 21) / 20
    designed = np.isfinite(optimum(bending(ratios, 30), **PLATE, k=K).total)
    own = objection.their_examples().steel
    return [
        Finding(
            "Checking one plane at a time, as Bažant and Lin do, can give too little steel.",
            "They call such a net safe by hypothesis, and apply the lower-bound theorem to each "
            "plane by itself. But the planes' states need not belong to one stress field. On the "
            "plate of their Fig. 4, the net for $m_1$ = 480 and $m_2$ = 190 kip·in/in at 20° with "
            f"$k = {K}$ carries {_carried(bending(190 / 480, 20, 480), K)} of that load. The nets "
            f"for a pure twist of 200 with $k = ∞$ carry {_carried(Forces(mxy=200), math.inf)}. "
            "Their own six examples are not affected: with $k = ∞$ their steel is within "
            f"{100 * abs(own - 1).max():.1f} % of the least possible. See "
            "[friction](friction.ipynb#when-it-gives-too-little-steel).",
        ),
        Finding(
            f"With $k = {K}$, their equations have no solution for some ordinary loads.",
            "A block without cohesion cannot carry torque where the normal moment is small. On "
            "the same plate, with bars at 30°, only the moment ratios from "
            f"{span(ratios[designed], '.2g')} have a design, of those from −1 to 1. "
            "That is a limit of the model, and gives no unsafe net. Their six examples avoid it.",
        ),
    ]
