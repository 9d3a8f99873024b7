"""The chapter's tables."""

from calcs import frictional
from calcs.display import Text, number, table
from support.friction import examples
from support.friction.examples import TABLE_1, TABLE_2, Example, design


def outcome(found: frictional.Design) -> str:
    """The status without its plane and cause."""
    return str(found.status).split(" on the plane")[0]


def table_1(rows: dict[str, Example]) -> Text:
    quantities = {
        "$h$, in": "h",
        "$d_x$, in": "dx",
        "$d_y$, in": "dy",
        "$f'_c$, ksi": "fc",
        "$n_x$, kip/in": "nx",
        "$n_2/n_1$": "n_ratio",
        r"$\alpha_n$, °": "alpha_n",
        "$m_x$, kip·in/in": "mx",
        "$m_2/m_1$": "m_ratio",
        r"$\alpha_m$, °": "alpha_m",
        "$n_1$, kip/in": "n1",
        "$m_1$, kip·in/in": "m1",
    }
    lines = [
        [words, *(float(getattr(example, name)) for example in rows.values())]
        for words, name in quantities.items()
    ]
    caption = "**Table 1.** The paper's examples. The last two rows are computed."
    return table(["Example", *rows], lines, formats=".3g", caption=caption)


def optima(rows: dict[str, Example], ks: list[float]) -> Text:
    header = ["", "$k$", "$n_{sx}$, kip/in", "$n_{sy}$, kip/in", r"$\theta$, °", r"$\xi$"]
    lines = []
    for name, example in rows.items():
        for k in ks:
            d = examples.optimum(example.forces, **example.section, k=k)
            cause = d.governs if d.status == "ok" else outcome(d)
            lines.append([name, k, d.sx, d.sy, d.theta, d.xi, abs(d.kappa), cause])
    return table(
        [*header, r"$|\kappa|$", "Depth set by"],
        lines,
        formats=["", ".3g", ".2f", ".2f", ".0f", ".2f", ".2f", ""],
        caption="The lightest nets of Fig. 3, with the state of the critical plane.",
    )


def table_2() -> Text:
    rows = []
    for row in TABLE_2:
        ours = (None,) * 3
        if row.k:
            d = design(row.example, row.k)
            ours = d.sx, d.sy, d.theta
        share = examples.carried(row.example, row.sx, row.sy)
        pairs = row.sx, ours[0], row.sy, ours[1], row.theta, ours[2]
        rows.append([row.example, row.method, *pairs, share])
    symbols = ("$n_{sx}$", "$n_{sy}$", r"$\theta$")
    header = [f"{symbol} {source}" for symbol in symbols for source in ("paper", "here")]
    return table(
        ["", "Method", *header, r"$\lambda$"],
        rows,
        formats=["", "", "#.3g", ".2f", "#.3g", ".2f", ".0f", ".0f", ".2f"],
        caption="**Table 2.** Printed and computed nets, in kip/in and degrees.",
    )


def sensitivity() -> Text:
    rows = []
    for m1, (xi, fx, fy) in examples.SENSITIVITY.items():
        d = examples.sensitivity(m1)
        rows.append([m1, xi, d.xi, fx, d.fx, fy, d.fy])
    symbols = (r"$\xi$", "$F_x$", "$F_y$")
    header = [f"{symbol} {source}" for symbol in symbols for source in ("paper", "here")]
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
    header = ["Load, kip·in/in", "$k$", "Status", "Sum of the bar forces, kip/in", r"$\lambda$"]
    caption = (
        r"Designs on the plate of Fig. 4. Those with $\lambda$ below 1 are unsafe. In the last two "
        "the concrete crushes, so no steel would be enough: that plate must be thicker."
    )
    return table(header, rows, formats=["", ".3g", "", ".1f", ".2f"], caption=caption)
