"""Every table, figure, equation and numeric claim of Bažant & Lin (1982), tested."""

import math
from collections.abc import Iterator
from functools import cache

import sympy as sp

from calcs import Forces
from calcs.symbolic import frictional as algebra
from support.friction import _conclusions, examples
from support.friction.examples import TABLE_1, TABLE_2, design
from support.scoring import Claim, Misprint, statement, unchecked, value

SYMBOLS = [
    ("$N_x, N_y, N_{xy}$", "$n_x, n_y, n_{xy}$"),
    ("$M_x, M_y, M_{xy}$", "$m_x, m_y, m_{xy}$"),
    ("$N_1, N_2, M_1, M_2$", "$n_1, n_2, m_1, m_2$"),
    (r"$\alpha_N, \alpha_M$", r"$\alpha_n, \alpha_m$"),
    ("$N_n, N_{nt}, M_n, M_{nt}$", "$n_n, n_{nt}, m_n, m_{nt}$"),
    ("$S_x, S_y$", "$n_{sx}, n_{sy}$"),
    ("$A_x, A_y$", "$a_{sx}, a_{sy}$"),
    ("$C_N$", "$n_c$"),
]

_MISPRINT = "A misprint: see the list of misprints."
_PSI_IN_MPA = 4.4482216 / 25.4**2


def _equations() -> Iterator[Claim]:
    residuals = algebra.residuals()
    groups = {
        "Eq. 4": ("equilibrium of the plane", ["4a", "4b", "4c", "4d"]),
        "Eqs. 8a, 8b, 8d": ("equilibrium in $X$ and $Y$", ["8a", "8b", "8d"]),
        "Eq. 8c": ("the moment equation", ["8c"]),
        "Eq. 9": ("all eleven coefficients", [name for name in residuals if name[0] == "9"]),
        "Eqs. 10a, 10b": (r"$Y$ and $\sigma_n$", ["10a", "10b"]),
        "Eq. 10c": (r"$\kappa$", ["10c"]),
        "Eq. 11": (r"the quadratic for $\eta$", ["11"]),
    }
    for where, (what, names) in groups.items():
        holds = all(residuals[name] == 0 for name in names)
        evidence = "zero residual" if holds else "a residual remains"
        yield statement(where, what, holds, evidence, why="" if holds else _MISPRINT)

    discriminant = algebra.shear_proof()["discriminant"]
    real = {symbol: sp.Dummy(real=True) for symbol in discriminant.free_symbols}
    yield statement(
        "After Eq. 11",
        "its roots can be complex",
        not discriminant.xreplace(real).is_nonnegative,
        f"discriminant ${sp.latex(discriminant)}$",
        why="The discriminant is a sum of squares. The paper's test for it is harmless.",
    )
    signs = [sp.factor(algebra.quadratic().subs(algebra.eta, end)) for end in (0, 1)]
    yield statement(
        "After Eq. 11",
        "only one root lies from 0 to 1",
        sp.expand(sum(signs)) == 0,
        "its values at 0 and 1 are opposite",
    )


def _table_2() -> Iterator[Claim]:
    why = (
        "Table 1's example c cannot be the load that Table 2 solves: the printed net carries "
        f"{100 * examples.carried('c', TABLE_2[0].sx, TABLE_2[0].sy):.0f} % of it. A guess of 20 "
        "for the twisting moment gives the row for k = ∞. The row for k = 1.7 is unexplained."
    )
    for row in TABLE_2:
        where = f"Table 2, {row.example}, {row.method}"
        if row.k is None:
            quoted = "These nets are quoted from works that this book has not consulted."
            yield unchecked(where, "the net", quoted)
            continue
        d, note = design(row.example, row.k), why if row.example == "c" else ""
        yield value(where, "$n_{sx}$, kip/in", row.sx, d.sx, rel=0.01, spec=".2f", why=note)
        yield value(where, "$n_{sy}$, kip/in", row.sy, d.sy, rel=0.01, spec=".2f", why=note)
        note = note if row.k == 1.7 else ""
        yield value(where, r"$\theta$, °", row.theta, round(d.theta), within=1, why=note)

    c, free, morley = design("c", 1.7), design("c", math.inf), TABLE_2[2]
    for what, printed, share in (
        ("$n_{sx}$ for k = ∞ is less by, %", 0.2, free.sx / c.sx),
        ("$n_{sy}$ for k = ∞ is less by, %", 0.2, free.sy / c.sy),
        ("Morley's $n_{sx}$ is less by, %", 0.7, morley.sx / c.sx),
        ("Morley's $n_{sy}$ is less by, %", 4.2, morley.sy / c.sy),
    ):
        yield value("Table 2, c", what, printed, round(100 * (1 - share), 1), within=1, why=why)

    e, morley, baumann = design("e", 1.7), TABLE_2[5], TABLE_2[6]
    for what, printed, share in (
        ("Morley's $n_{sx}$ is less by, %", 7.4, morley.sx / e.sx),
        ("Morley's $n_{sy}$ is less by, %", 5.2, morley.sy / e.sy),
        ("Baumann's $n_{sx}$ is less by, %", 13.8, baumann.sx / e.sx),
        ("Baumann's $n_{sy}$ is less by, %", 18.8, baumann.sy / e.sy),
    ):
        yield value("Table 2, e", what, printed, round(100 * (1 - share), 1), within=1)


def _sensitivity() -> Iterator[Claim]:
    for m1, (xi, fx, fy) in examples.SENSITIVITY.items():
        d, where = examples.sensitivity(m1), f"Sensitivity, {m1} kip"
        yield value(where, r"$\xi$", xi, round(d.xi, 3), within=0.01, spec=".3f")
        yield value(where, "$F_x$", fx, d.fx, rel=0.01, spec=".3f")
        yield value(where, "$F_y$", fy, d.fy, rel=0.01, spec=".3f")


@cache
def _claims() -> tuple[Claim, ...]:
    missing = "The copy consulted has no pictures. What the text says of them is tested."
    return (
        *_equations(),
        *_conclusions.method(),
        unchecked("Figs. 1 to 4", "the drawn curves", missing),
        unchecked(
            "After Eq. 12",
            "$k$ is about 1.7, or 1.4 by the ACI code",
            "It rests on works not consulted.",
        ),
        *_conclusions.figure_3(),
        *_table_2(),
        *_conclusions.figure_4(),
        *_sensitivity(),
        *_conclusions.conclusions(),
    )


def claims() -> list[Claim]:
    return list(_claims())


def misprints() -> list[Misprint]:
    residuals, b = algebra.residuals(), TABLE_1["b"]
    by_eq_1 = Forces(mx=b.forces.mx, my=b.forces.my, mxy=-b.forces.mxy)
    mirrored = 180 - design("e", math.inf).theta
    return [
        Misprint(
            "Eq. 1",
            r"$(m_2 - m_1)\sin\alpha\cos\alpha$",
            r"$(m_1 - m_2)\sin\alpha\cos\alpha$, unless $\alpha$ turns against $\theta$",
            rf"In example b, Eq. 2 then gives $m_{{nt}} = {by_eq_1.rotated(b.alpha_m).mxy:.0f}$ on "
            f"the principal plane, and the printed 45° becomes {mirrored:.0f}°",
        ),
        Misprint(
            "After Eq. 4",
            "fix four of the seven variables",
            "three",
            f"7 unknowns less {len(algebra.equilibrium())} equations",
        ),
        Misprint(
            "Eq. 8c",
            r"$a_4 Y + a_5 \sigma_n$",
            r"$a_4 Y - a_5 \sigma_n$",
            f"Residual ${sp.latex(residuals['8c'])}$",
        ),
        Misprint(
            "Eq. 10c", "$b_2 - a_3$", "$b_2 - a_3 Y$", f"Residual ${sp.latex(residuals['10c'])}$"
        ),
        Misprint(
            "Table 1",
            "$m_x$ in kip/in",
            "kip·in/in",
            f"Example b has $m_1 = {b.m1:.0f}$, which the text gives as 300 kip",
        ),
        Misprint(
            "Text to Fig. 4",
            "4,000 psi is 27.48 MPa",
            f"{4000 * _PSI_IN_MPA:.2f} MPa",
            f"1 psi is {1e6 * _PSI_IN_MPA:.0f} Pa",
        ),
    ]
