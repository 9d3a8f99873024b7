"""The paper's claims in words, each turned into a calculation."""

import math
from collections.abc import Iterator

import numpy as np
import sympy as sp

import calcs
from calcs import Forces, frictional
from calcs.symbolic import frictional as algebra
from support.friction import examples
from support.friction.examples import KS, M1, MEAN_DEPTH, PLATE, RATIOS, TABLE_1, design
from support.friction.tables import outcome
from support.scoring import Claim, span, statement, undecided

_DEEP_BLOCKS = (
    "Where friction governs, the critical block is deep. Its short lever arm lowers $F_x + F_y$ "
    "although the steel rises. The paper does not say which moment ratios its charts cover; these "
    "figures are for 0.2 to 1 with k = 1.7."
)
_NO_COHESION = (
    "A block without cohesion cannot carry torque where the normal moment is small, however thick "
    "the plate."
)


def _cost(name: str, k: float = 1.7) -> float:
    """The percentage that friction adds to an example's steel."""
    return 100 * (design(name, k).total / design(name, math.inf).total - 1)


def method() -> Iterator[Claim]:
    wall = calcs.slip_free.design(10, 4, 3, k=1.7)
    # With the bars' own moments applied, the net acts as if it lay in the mid-plane.
    forces = Forces(10, 4, 3, mx=wall.nsx * 7, my=wall.nsy * 7)
    theta, x = np.arange(0, 180, 0.1), wall.nsx - wall.nsy
    whole = frictional.plane(forces, theta=theta, xi=1, x=x, h=20, dx=17, dy=17, fc=4, k=1.7)
    what = r"the slip-free wall is the special case $\xi = 1$"
    kappa = np.abs(whole.kappa).max()
    evidence = rf"its net for $k = 1.7$ gives $|\kappa|$ up to {kappa:.2f}"
    yield statement("Abstract", what, math.isclose(kappa, 1.7, rel_tol=0.01), evidence)

    weakest = min(d.load_factor for d in examples.hard_cases().values())
    yield statement(
        "Before Eq. 14",
        "a state on every plane makes the design safe",
        weakest >= 0.99,
        f"load factors down to {weakest:.2f}",
        why="The lower-bound theorem needs one stress field for all planes. Here each plane has "
        "its own, and no principal stress is checked.",
    )
    c = TABLE_1["c"]
    thick = examples.optimum(c.forces, h=10 * c.h, dx=10 * c.dx, dy=10 * c.dy, fc=c.fc, k=0.75)
    yield statement(
        "After Eq. 15",
        "a sagging plane with no state means too thin a plate",
        thick.status == "ok",
        f"c with k = 0.75, ten times as thick: {outcome(thick)}",
        why=_NO_COHESION,
    )
    rough, free = (examples.optimum(examples.bending(-0.5, 30), **PLATE, k=k) for k in KS[1:])
    yield statement(
        "After Eq. 15",
        "exchanging the faces solves $m_2/m_1 < 0$",
        rough.total > 0 and free.total > 0,
        f"k = ∞: {outcome(free)}; k = 1.7: {outcome(rough)}",
        why=_NO_COHESION,
    )
    d = TABLE_1["d"]
    n, m = d.forces.components[:3], d.forces.components[3:]
    similar = Forces(*(6 * part for part in n), *(12 * part for part in m))
    scaled = examples.optimum(similar, h=2 * d.h, dx=2 * d.dx, dy=2 * d.dy, fc=3 * d.fc, k=1.7)
    same = math.isclose(scaled.fx, design("d", 1.7).fx, rel_tol=1e-3)
    evidence = f"$F_x$ = {design('d', 1.7).fx:.2f} in d, and {scaled.fx:.2f} scaled"
    yield statement("Eq. 17", "eight ratios define the problem", same, evidence)
    shifted = Forces(*n, *(moment - 2 * force for force, moment in zip(n, m, strict=True)))
    deeper = examples.optimum(shifted, **d._replace(h=d.h + 4).section, k=1.7)
    same = math.isclose(deeper.total, design("d", 1.7).total, rel_tol=1e-3)
    evidence = f"$Y$ = {design('d', 1.7).total:.1f} in d, and {deeper.total:.1f} with 4 in more"
    yield statement("Eq. 19", "concrete below the bars has no effect", same, evidence)


def figure_3() -> Iterator[Claim]:
    evidence = f"k = 1.7 adds {_cost('a'):.1f} %; k = 0.75: {outcome(design('a', 0.75))}"
    large = any(design("a", k).status != "ok" or _cost("a", k) > 10 for k in KS)
    what = "$k$ can have a large effect (over 10 %, or no design)"
    yield statement("Fig. 3(a)", what, large, evidence)
    yield statement(
        "Fig. 3(a–c)",
        "membrane forces make that effect more marked",
        _cost("a") > max(_cost("b"), _cost("c")),
        ", ".join(f"{name} {_cost(name):z.1f} %" for name in "abc"),
        why="Example c has no membrane force, and friction costs more there than in a. The claim "
        "holds for d against b, which differ only in their membrane forces.",
    )
    evidence = f"k = 0.75 adds {_cost('b', 0.75):z.1f} % in b"
    what = "friction is negligible for $m_2/m_1$ near 1"
    yield statement("Fig. 3(b)", what, abs(_cost("b", 0.75)) < 0.1, evidence)
    e = TABLE_1["e"]
    found = frictional.envelope(e.forces, **e.section, k=1.7, points=11)
    rise = 100 * float(np.nanmax(found.raw / found.y - 1))
    evidence = f"up to {rise:.0f} % above the tangent"
    yield statement("Fig. 3(e)", "the boundary reverses its slope", rise > 0.1, evidence)


def _arms(k: float) -> dict[str, tuple[float, float]]:
    """The least and greatest lever arm of each set of bars in Fig. 4, over the mean depth."""
    chart = examples.chart(k)
    arms = {name: PLATE[f"d{name}"] - chart.xi * chart.h / 2 for name in "xy"}
    return {name: (z.min() / MEAN_DEPTH, z.max() / MEAN_DEPTH) for name, z in arms.items()}


def figure_4() -> Iterator[Claim]:
    free = " and ".join("{:.2f} to {:.2f}".format(*ends) for ends in _arms(math.inf).values())
    why = (
        "The text gives neither $k$ nor the moment ratios of Fig. 4. These figures are for "
        "$k = 1.7$ and ratios of 0.2 to 1, where friction makes some blocks deep. With no limit on "
        f"friction they are {free}, close to the printed ones."
    )
    for name, printed in (("x", (0.79, 0.85)), ("y", (0.85, 0.90))):
        what, ends = f"$z_{name}/d_m$", _arms(1.7)[name]
        yield undecided(span("Fig. 4", what, printed, ends, within=0.02, spec=".2f", why=why))


def _beams(moment: float, depth: float) -> float:
    """The steel force of a strip with a rectangular block."""
    strength = 0.85 * PLATE["fc"]
    return strength * (depth - math.sqrt(depth**2 - 2 * moment / strength))


def conclusions() -> Iterator[Claim]:
    a = TABLE_1["a"]
    gap = 100 * (frictional.scan(a.forces, **a.section, k=1.7).total / design("a", 1.7).total - 1)
    evidence = f"within {abs(gap):.1f} % in a"
    yield statement("Conclusion 1", "a scan finds the optimum (to 1 %)", abs(gap) < 1, evidence)

    chart = examples.chart(1.7)
    steel = examples.over_baumann(chart)
    yield statement(
        "Conclusion 2",
        "the design can be lighter than the classical one",
        steel.min() < -0.1,
        f"up to {-steel.min():.1f} % below Baumann's",
        why="The saving comes from a longer lever arm than Baumann assumes. A limit on friction "
        "never saves steel.",
    )
    classical = sum(examples.baumann(chart.forces)) * 0.85 * MEAN_DEPTH / M1
    factors = np.round(100 * ((chart.fx + chart.fy) / classical - 1))
    for what, found in (("$F_x + F_y$", factors), ("steel", np.round(steel))):
        what, ends = f"{what} above Baumann's, %", (found.min(), found.max())
        yield span("Conclusion 3", what, (-4, 20), ends, within=2, why=_DEEP_BLOCKS)
    share = 100 * (steel > 0).mean()
    yield statement("Conclusion 3", "mostly more steel", share > 50, f"{share:.0f} % of Fig. 4")
    strips = [_beams(M1, PLATE["dx"]) + _beams(ratio * M1, PLATE["dy"]) for ratio in RATIOS]
    extra = 100 * (chart.total[:, 0] / strips - 1)
    yield statement(
        "Conclusion 3",
        "no difference (to 0.1 %) with bars along the principal moments",
        np.abs(extra).max() < 0.1,
        f"{extra[-2]:.1f} % at a ratio of 0.4, and {extra[-1]:.1f} % at 0.2",
        why="The inclined planes carry torque wherever the bars lie. At a small moment ratio "
        "friction governs them, and at zero they have no state.",
    )

    found = [d for name in TABLE_1 for k in KS if (d := design(name, k)).status == "ok"]
    angles = [d.theta for d in found]
    evidence = f"{min(angles):.0f}° to {max(angles):.0f}° in Fig. 3"
    what = r"$\theta$ can be far (10°) from 45°"
    yield statement("Conclusion 4", what, max(abs(t - 45) for t in angles) > 10, evidence)
    even = [design(name, math.inf).theta for name, e in TABLE_1.items() if e.dx == e.dy]
    evidence = " and ".join(f"{theta:.0f}°" for theta in even) + " with $k = ∞$ and equal depths"
    what = "the classical optimum has its crack at 45°"
    yield statement("Conclusion 4", what, np.allclose(even, 45, rtol=0, atol=1), evidence)
    reversing = sum(0.01 < d.eta < 0.99 for d in found)
    evidence = f"in {reversing} of {len(found)} optima"
    yield statement("Conclusion 5", "the shear stress can reverse", reversing > 0, evidence)
    sliding = sum(d.governs == "friction" for d in found)
    evidence = f"at it in {sliding} of {len(found)} optima"
    what = "some states are at the friction limit and some below"
    yield statement("Conclusion 6", what, 0 < sliding < len(found), evidence)
    sx, sy = examples.baumann(TABLE_1["e"].forces)
    share = examples.carried("e", float(sx), float(sy))
    evidence = f"with $z = 0.85\\,d_m$, e carries {100 * share:.0f} %"
    what = "a guessed lever arm is approximate (out by over 1 %)"
    yield statement("Conclusion 7", what, abs(share - 1) > 0.01, evidence)

    denominator = sp.denom(algebra.solution()[algebra.Y]).xreplace(algebra.coefficients())
    plain = denominator.subs({algebra.d1: 0, algebra.d2: 0})
    block = algebra.xi * algebra.h
    arms = algebra.C**2 * (algebra.dx - block / 2) + algebra.S**2 * (algebra.dy - block / 2)
    evidence = "Eq. 10a divides by half of $a$ times a lever arm"
    holds = sp.expand(plain - block * arms / 2) == 0
    yield statement("Conclusion 8", "fixing $X$ gives one solution", holds, evidence)
