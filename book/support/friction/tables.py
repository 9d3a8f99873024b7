"""The chapter's tables."""

import math
from typing import Any

import sympy as sp

from calcs import frictional
from calcs.display import Text, number, table
from calcs.symbolic import frictional as algebra
from support.friction import examples
from support.friction.examples import KS, TABLE_1, TABLE_2, design


def outcome(found: frictional.Design) -> str:
    """The status without its plane and cause."""
    return str(found.status).split(" on the plane")[0]


def coefficients() -> Text:
    """Eq. 9 as derived, written with the bars' distances from the mid-plane."""
    arms = sp.symbols("e_x e_y")
    levels = {d: e + algebra.h / 2 for d, e in zip((algebra.dx, algebra.dy), arms, strict=True)}
    rows = []
    for name, derived in algebra.coefficients().items():
        written = sp.Integer(0)
        for part in sp.expand(derived.xreplace(levels)).as_independent(algebra.X, as_Add=True):
            factor, rest = sp.factor(part).as_independent(*arms, as_Add=False)
            written += factor * sp.collect(rest, arms, sp.factor)
        residual = algebra.residuals()[f"9, {name}"]
        rows.append([rf"$\displaystyle {sp.latex(term)}$" for term in (name, written, residual)])
    return table(["", "Derived", "Printed less derived"], rows)


def table_1() -> Text:
    header = ["", "$h$", "$d_x$", "$d_y$", "$f'_c$", "$n_x$", "$n_2/n_1$", r"$\alpha_n$"]
    header += ["$m_x$", "$m_2/m_1$", r"$\alpha_m$", "$n_1$", "$m_1$"]
    rows = []
    for name, e in TABLE_1.items():
        membrane = [e.n_ratio, e.alpha_n] if e.nx else [None, None]
        rows.append([name, *e[:5], *membrane, *e[7:], e.n1, e.m1])
    caption = "**Table 1.** The examples, in kip, inch and degrees. $n_1$ and $m_1$ are computed."
    return table(header, rows, formats=[".4g"] * 11 + [".1f", ".0f"], caption=caption)


def optima() -> Text:
    header = ["", "$k$", "$n_{sx}$", "$n_{sy}$", "$Y$", r"$\theta$", r"$\xi$", r"$\eta$"]
    rows = []
    for name in TABLE_1:
        for k in KS:
            d = design(name, k)
            values = d.sx, d.sy, d.total, d.theta, d.xi, d.eta, abs(d.kappa)
            rows.append([name, k, *values, d.governs if d.status == "ok" else outcome(d)])
    return table(
        [*header, r"$|\kappa|$", "Governs"],
        rows,
        formats=["", ".3g", ".2f", ".2f", ".2f", ".0f", ".2f", ".2f", ".2f", ""],
        caption="The optima of Fig. 3, in kip/in and degrees, with the critical plane's state.",
    )


def table_2() -> Text:
    rows = []
    for row in TABLE_2:
        ours = (None,) * 3
        if row.k:
            d = design(row.example, row.k)
            ours = d.sx, d.sy, d.theta
        share = 100 * examples.carried(row.example, row.sx, row.sy)
        pairs = row.sx, ours[0], row.sy, ours[1], row.theta, ours[2]
        rows.append([row.example, row.method, *pairs, share])
    symbols = ("$n_{sx}$", "$n_{sy}$", r"$\theta$")
    header = [f"{symbol} {source}" for symbol in symbols for source in ("paper", "here")]
    return table(
        ["", "Method", *header, "Carried, %"],
        rows,
        formats=["", "", "#.3g", ".2f", "#.3g", ".2f", ".0f", ".0f", ".0f"],
        caption="**Table 2.** Printed and computed nets, in kip/in and degrees.",
    )


def example_c() -> Text:
    free, rough = examples.readings_of_c(math.inf), examples.readings_of_c(1.7)
    printed = {row.k: row for row in TABLE_2 if row.example == "c"}
    columns: dict[str, Any] = {"Table 2, printed": (printed[math.inf], printed[1.7])}
    columns |= {name: (free[name], rough[name]) for name in free}
    rows = [[name, a.sx, a.sy, b.sx, b.sy, float(b.theta)] for name, (a, b) in columns.items()]
    header = ["Input", "$n_{sx}$, $k = ∞$", "$n_{sy}$, $k = ∞$", "$n_{sx}$, $k = 1.7$"]
    header += ["$n_{sy}$, $k = 1.7$", r"$\theta$, $k = 1.7$"]
    caption = "Example c under each guess, in kip/in and degrees."
    return table(header, rows, formats=[".2f"] * 5 + [".0f"], caption=caption)


def sensitivity() -> Text:
    rows = []
    for m1, (xi, fx, fy) in examples.SENSITIVITY.items():
        d = examples.sensitivity(m1)
        rows.append([m1, xi, d.xi, fx, d.fx, fy, d.fy])
    symbols = (r"$\xi$", "$F_x$", "$F_y$")
    header = [f"{symbol} {source}" for symbol in symbols for source in ("printed", "computed")]
    return table(["$m_1$, kip·in/in", *header], rows, formats=".3f")


def dowels() -> Text:
    rows = []
    for name in TABLE_1:
        plain, *others = (design(name, 1.7, limit).total for limit in (0.0, 0.05, 0.2))
        savings = [f"{y:.2f} ({number(100 * (y / plain - 1), '.1f')} %)" for y in others]
        rows.append([name, f"{plain:.2f}", *savings])
    header = ["", r"$\delta_0 = 0$", r"$\delta_0 = 0.05$", r"$\delta_0 = 0.2$"]
    caption = "The least $Y$ in kip/in, for $k = 1.7$."
    return table(header, rows, caption=caption)


def hard_cases() -> Text:
    rows = [
        [name, float(d.k), d.status, d.total, d.load_factor]
        for name, d in examples.hard_cases().items()
    ]
    header = ["Load, kip·in/in", "$k$", "Status", "All bars, kip/in", r"$\lambda$"]
    caption = r"Designs on the plate of Fig. 4. Those with $\lambda$ below 1 are too light."
    return table(header, rows, formats=["", ".3g", "", ".1f", ".2f"], caption=caption)
