"""What Bažant & Oh (1983) state, against what their equations give."""

import math
from functools import cache

import numpy as np
import sympy as sp

from calcs import membrane, slip_free
from calcs.symbolic import cracks as algebra
from calcs.symbolic import slip_free as envelope
from calcs.tensor import rotate
from support.cracks import study
from support.cracks.study import ALPHA, SKEW, curve
from support.scoring import ROUGH, Claim, Misprint, span, statement, unchecked, undecided, value

SYMBOLS = [
    ("$N_1$, $N_2$", "$n_1$, $n_2$"),
    ("$N_x^s$, $N_y^s$", "$n_{sx}$, $n_{sy}$"),
    ("$n_x$, $n_y$", "$n_{sx}/n_1$, $n_{sy}/n_1$"),
    ("$n_x^0$, $n_y^0$, $n_{xy}^0$", "$n_x/n_1$, $n_y/n_1$, $n_{xy}/n_1$"),
    (r"$\delta_n$", "$w$"),
    ("$k$ in Eqs. 1–4", r"$\kappa$"),
    ("$U'_b$", "$U_b$"),
]

_BOND = (
    "With the bond strength in lb/in and psi, bond takes more off the width than the text says. "
    "A bond about half as strong gives the printed range, and so does Eq. 5 at the yield stress "
    "with $s' = s$. Neither is what the paper describes."
)
_DOWEL = (
    r"The result turns on $\Delta\sigma_s$ in Eq. 12, which the paper does not quantify. "
    "Dowels matter most where the bars are nearly in line with the load."
)


def slip_excess(nx: float, ny: float, nxy: float, k: float) -> float:
    """The largest excess of shear over friction on any crack, for these forces in the concrete."""
    double = np.radians(np.arange(0, 360, 0.02))
    normal = (nx + ny) / 2 + (nx - ny) / 2 * np.cos(double) + nxy * np.sin(double)
    return float((np.abs(nxy * np.cos(double) - (nx - ny) / 2 * np.sin(double)) + k * normal).max())


def _equations() -> list[Claim]:
    sources = {
        "Eqs. 1, 2": "stiffening by sparse bars, from the strain energy",
        "Eqs. 3, 4": "stiffening by dense bars, where the cones overlap",
        "Eq. 5": "stiffening by a slipping bar",
        "Eq. 6": "its limit at zero stress midway",
        "Eqs. 8, 9": "dowel stiffness, from a beam on an elastic bed",
        "Eqs. 19–24": "stiffness of cracked concrete, from Eqs. 14–18",
    }
    rows = [
        statement(where, sources[where], gap == 0, f"SymPy residual {gap}")
        for where, gap in algebra.residuals().items()
    ]
    c, s = np.cos(np.radians(25)), np.sin(np.radians(25))
    matrix = np.array(
        [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    )
    # Eq. 27 turns strains whose shear is twice the tensor's.
    turns = np.allclose(matrix @ [3, 1, 4], np.multiply(rotate(3, 1, 2, 25), [1, 1, 2]))
    rows.append(statement("Eq. 27", "the rotation of strains", turns, "tried at 25°"))
    rows.append(
        statement(
            "Eq. 28",
            "the envelope",
            envelope.equation_28(printed=True) == 0,
            f"a residual remains; corrected, it is {envelope.equation_28()}",
            why="A misprint: see the list of misprints.",
        )
    )
    # In terms of k, sin β = k·cos β and sec β = √(1 + k²).
    sec = sp.sqrt(1 + envelope.k**2)
    sin = envelope.k / sec
    for where, what, printed, derived in [
        ("Eqs. 29, 30", "the optimum", [1 / sin] * 2, envelope.optimum()),
        (
            "Eqs. 31, 32",
            "the points P and Q",
            [(1 / sin + sin) * sec, (1 / sin - sin) * sec],
            envelope.tangent_point(),
        ),
    ]:
        pairs = zip(printed, derived, strict=True)
        gap = sum(abs(sp.cancel(theirs - ours / envelope.nxy)) for theirs, ours in pairs)
        rows.append(statement(where, what, gap == 0, f"SymPy residual {gap}"))
    constants = r"Eqs. 10–12, the cone's slope, $U_b$, $k = 1.7$ and $\alpha_d = 1$"
    why = "They are estimates, or fitted to tests in works that were not consulted."
    missing = "The copy consulted has no pictures. What the text says of them is tested."
    return [
        *rows,
        unchecked("Empirical laws", constants, why),
        unchecked("Figs. 1 to 7", "the drawn curves", missing),
    ]


def _design() -> list[Claim]:
    forces = study.service(np.array(study.RATIOS)[:, None], ALPHA)
    ours, classical = slip_free.design(*forces, k=math.inf), membrane.design(*forces)
    same = np.allclose([ours.nsx, ours.nsy], [classical.nsx, classical.nsy], rtol=0, atol=1e-8)
    heavier = np.add(*study.safe_net(0, 45, 0.75)) / np.add(*study.safe_net(0, 45, math.inf))
    aligned = [study.safe_net(m, 0, 0.75)[0] / study.safe_net(m, 0, math.inf)[0] for m in (0, -1)]
    excess = slip_excess(0, -1, 0, 0.75)
    why = (
        "The paper stops at the tangent point even where that needs a compression which the "
        "minimum steel cannot carry. The concrete is then left in uniaxial compression, and an "
        "inclined crack slides."
    )
    return [
        value("Text", "load factor", 1.475, study.LOAD_FACTOR, within=0.0005),
        statement("Text", r"$k = \infty$ is the classical design", same, "equal within 1e-8"),
        statement(
            "Text",
            "friction calls for more steel in a skew net",
            bool(heavier > 1),
            f"{100 * (heavier - 1):.0f} % more at 45°, $k = 0.75$",
        ),
        *(
            statement(
                "Text",
                f"friction changes nothing for aligned bars, $m = {m}$",
                math.isclose(ratio, 1),
                f"{100 * (ratio - 1):z.0f} % more $x$ steel, $k = 0.75$",
                why=why if m else "",
            )
            for m, ratio in zip((0, -1), aligned, strict=True)
        ),
        statement(
            "Cases 1, 2",
            r"the minimum-steel rule is safe ($m = -1$, $\alpha = 0$, $k = 0.75$)",
            excess <= 0,
            f"shear exceeds friction by {excess:.2f} $n_1$",
            why=why,
        ),
        unchecked("Text", "agreement with Marti and Thürlimann", "That work was not consulted."),
    ]


def _increase(spacing: float, diameter: float = 12.7) -> float:
    return 100 * (curve(0, 1.7, spacing=spacing, diameter=diameter).growth - 1)


def _unknown_ratio() -> str:
    return (
        "The text does not give the values of $m$ in Fig. 5, and the result turns on them. These "
        f"figures are for $m = -1$. With $m = -0.5$ they are {curve(-0.5, math.inf).growth:.1f}, "
        f"{curve(-0.5, 0.75).growth:.1f} and {study.design_gap(-0.5).max():.0f} %."
    )


def _diameters() -> list[Claim]:
    """Fig. 6. The text does not say whether it measures the rise in mm or in per cent."""
    rises = {
        "mm": (lambda s, d: np.ptp(curve(0, 1.7, spacing=s, diameter=d).width), ".3f", "mm"),
        "per cent": (_increase, ".0f", "points"),
    }
    rows = []
    for measure, (rise, spec, unit) in rises.items():
        near, far = (np.ptp([rise(s, d) for d in study.DIAMETERS]) for s in (25, 100))
        rows.append(
            statement(
                "Fig. 6, Conclusion 4",
                f"diameter affects the rise in width, in {measure}, more at $s$ = 100 than 25 mm",
                bool(far > near),
                f"by {far:{spec}} against {near:{spec}} {unit}",
                why="The text does not say how it measures the rise. For Fig. 7 it uses per cent.",
            )
        )
    return rows


def _figures() -> list[Claim]:
    gain = np.array([study.stiffening_gain(k)[SKEW] for k in study.FRICTIONS])
    dowel = np.mean([study.dowel_gain(k)[SKEW] for k in study.FRICTIONS])
    ends, ratio = (gain.min(), gain.max()), _unknown_ratio()
    which = "The text names no spacings here; these are the two that it names for Fig. 6."
    rows = [
        span("Fig. 4", "stiffening removes, %", (12, 16), ends, within=2, spec=".0f", why=_BOND),
        value("Fig. 4", "dowels remove, mean %", 9, dowel, rel=ROUGH, spec=".1f", why=_DOWEL),
    ]
    for k, name, printed in ((math.inf, r"\infty", 5), (0.75, "0.75", 2)):
        what, growth = f"growth with skew, $k = {name}$", curve(-1, k).growth
        claim = value("Fig. 5(d)", what, printed, growth, rel=ROUGH, spec=".1f", why=ratio)
        rows.append(undecided(claim))
    for s, printed in ((25, 80), (100, 50)):
        what = f"rise with skew at $s$ = {s} mm, %"
        rows.append(value("Fig. 7", what, printed, _increase(s), rel=ROUGH, spec=".0f", why=which))
    return rows + _diameters()


def _conclusions() -> list[Claim]:
    gain = np.array([study.stiffening_gain(k) for k in study.FRICTIONS])
    dowel = max(study.dowel_gain(k).max() for k in study.FRICTIONS)
    gaps = np.array([study.design_gap(m) for m in study.RATIOS])
    at_five, aligned = gaps[:, ALPHA == 5].max(), np.abs(gaps[:, 0]).max()
    worst = max(curve(m, 0.75).growth for m in study.RATIOS)
    safe = max(curve(m, 0.75, rule=study.safe_net).growth for m in study.RATIOS if m < 0)
    swing = {d: np.ptp([_increase(s, d) for s in study.SPACINGS]) for d in study.DIAMETERS}
    classical = study.without_slip(0, 30, math.inf)
    rough = study.bare(0, math.inf).width[ALPHA == 30][0]
    one, two, three, four = (f"Conclusion {n}" for n in range(1, 5))
    twice = "with $k = 0.75$, skew at most doubles the width"
    ends, tried = (gain.min(), gain.max()), "Tried for $m$ = 0.5, 0, −0.5 and −1."
    gap = "largest gap between nets, %"
    return [
        span(one, "stiffening removes, %", (10, 25), ends, within=2, spec=".0f", why=_BOND),
        value(one, "dowels remove at most, %", 10, dowel, rel=ROUGH, spec=".1f", why=_DOWEL),
        undecided(value(two, gap, 160, gaps.max(), rel=ROUGH, spec=".0f", why=_unknown_ratio())),
        statement(
            two, "no gap for aligned bars: the paper's nets", aligned < 0.1, f"{aligned:.0f} %"
        ),
        statement(
            two,
            "the gap exceeds 10 % by 5° of skew (printed as 5 %)",
            at_five > 10,
            f"{at_five:.0f} %",
        ),
        statement(three, f"{twice}: the paper's nets", worst <= 2, f"× {worst:.2f}", why=tried),
        statement(
            three,
            f"{twice}: safe nets",
            safe <= 2,
            f"× {safe:.2f}",
            why="The safe net has more steel at $\\alpha = 0$, so the width there is smaller. "
            "The widest cracks are no wider.",
        ),
        *(
            statement(
                four,
                f"spacing moves the rise by {'over' if d > 13 else 'under'} 10 points, "
                f"$D$ = {d:g} mm",
                (points > 10) == (d > 13),
                f"{points:.0f} points",
                why="The paper's own 80 % and 50 % are for this bar." if d == 12.7 else "",
            )
            for d, points in swing.items()
        ),
        statement(
            "Conclusion 5",
            "a crack that does not slip has another width (by over 10 %)",
            abs(classical / rough - 1) > ROUGH,
            rf"{classical:.3f} against {rough:.3f} mm for $m = 0$, $\alpha$ = 30°, $k = \infty$",
        ),
        unchecked(
            "Introduction",
            "classical nets crack unacceptably beyond 10° of skew",
            "The paper names no acceptable width.",
        ),
    ]


@cache
def claims() -> list[Claim]:
    return [*_equations(), *_design(), *_figures(), *_conclusions()]


@cache
def misprints() -> list[Misprint]:
    # Eq. 28 as printed, at the optimum of Eqs. 29 and 30 for k = 0.75 and unit shear.
    optimum = {envelope.beta: math.atan(0.75), envelope.X: 5 / 3, envelope.Y: 5 / 3}
    residual = float(envelope.equation_28(printed=True).subs(optimum))
    data = {"D": 12.7, "D_2": math.sqrt(4 * 150 * study.H / math.pi), "kappa": 0.7, "s'": 50}
    data |= {"E_c": 24_800, "E_s": 200_000}
    dense = algebra.dense_bars()
    ratio = float(dense.subs({symbol: data[symbol.name] for symbol in dense.free_symbols}))
    gap = algebra.residuals()
    given, needed = math.pi * 12.7**2 / 4 / (150 * study.H), study.safe_net(0, 0, 1.7)[0]
    return [
        Misprint(
            "Eq. 7",
            "least of Eqs. 2, 4, 5, 6",
            r"Eq. 4 only if $D_2 < D + \kappa s'$",
            f"With the paper's data Eq. 4 gives {ratio:.1f}".replace("-", "−"),
        ),
        Misprint("Eq. 8", "$E_f$", "$E_s I_s$", f"Then the SymPy residual is {gap['Eqs. 8, 9']}"),
        Misprint(
            "Eq. 15",
            r"$\delta_t = \alpha_d |\delta_n| + e$",
            r"$\delta_n = \alpha_d |\delta_t| + e$",
            f"Then Eqs. 19–24 follow, with residual {gap['Eqs. 19–24']}",
        ),
        Misprint(
            "Eq. 25",
            r"$\sigma = D\epsilon$",
            r"$\sigma = D\epsilon + f$",
            f"{sum(entry != 0 for entry in algebra.printed_concrete()[1])} of the 3 entries of $f$ "
            "in Eq. 22 are not zero",
        ),
        Misprint(
            "Eq. 28",
            r"$\beta_1 = (1 - \sin\beta)/\beta_2$",
            r"$\beta_1 = (1 - \sin\beta)\,\beta_2$",
            f"The optimum misses the printed envelope by {abs(residual):.2f} $n_{{xy}}^2$ at "
            f"$k = 0.75$, and the corrected one by {envelope.equation_28()}",
        ),
        Misprint(
            "Eq. 31",
            "a bracket is missing",
            "brackets as in Eq. 32",
            f"SymPy gives $X/n_{{xy}}$ = {_far():.3f} at P for $k = 0.75$, as Eq. 32 at Q",
        ),
        Misprint(
            "Statement of problem",
            "maximum weight",
            "minimum weight",
            f"P is heavier than the optimum by {_far() + 4 / 3 - 10 / 3:.2f} $n_{{xy}}$",
        ),
        Misprint(
            "Numerical data",
            "bars at 150 mm",
            "a spacing that follows from $p$",
            f"One such layer is $p$ = {given:.4f}; the design needs {needed:.4f}",
        ),
    ]


def _far() -> float:
    return float(envelope.tangent_point()[0].subs({envelope.k: 0.75, envelope.nxy: 1}))
