"""Figures and tables of the chapter that compares the methods. Units: N and mm."""

from functools import cache

import numpy as np
from matplotlib.figure import Figure

from calcs import Forces, shell
from calcs.display import COLOURS, Picture, Text, figure, picture, table
from calcs.shell import exact
from calcs.typing import Array
from support.comparison import methods, objection
from support.comparison.methods import METHODS
from support.shells.studies import PLAIN, areas, random_loads

BLUE, RED, GREEN, GREY = (COLOURS[c] for c in ("blue", "red", "green", "grey"))
SAFE = 0.995
"""A load factor below this counts as unsafe."""
MOMENT = PLAIN.fcd * PLAIN.h**2
LOADS = {
    "Bending": (0, 0, 0, 100, 0, 0),
    "Skew bending": (0, 0, 0, 100, 60, 40),
    "Light twist": (0, 0, 0, 0, 0, 25),
    "Strong twist": (0, 0, 0, 0, 0, 150),
    "Wall": (500, 100, -200, 0, 0, 0),
    "Tie": (600, 0, 0, 80, 0, 0),
    "Arch": (-1500, -300, 0, 150, 0, 0),
    "Cross thrust": (0, -4000, 0, 100, 0, 0),
    "All six": (200, -100, 150, 80, 20, 30),
}
"""In kN/m and kNm/m."""


def _forces(loads: object) -> Forces:
    return Forces(*(np.array(loads, dtype=float) * np.repeat([1, 1000], 3)).T)


def loads_table() -> Text:
    header = ["Load", "$n_x$", "$n_y$", "$n_{xy}$", "$m_x$", "$m_y$", "$m_{xy}$"]
    rows = [[name, *load] for name, load in LOADS.items()]
    return table(header, rows, caption="**The loads**, in kN/m and kNm/m.")


@cache
def named() -> dict[str, tuple[Array, Array]]:
    return methods.judge(_forces(list(LOADS.values())))


def steel_table() -> Text:
    rows = zip(LOADS, *(1000 * steel for steel, _ in named().values()), strict=True)
    caption = "**Total steel**, mm²/m. A dash means that the method finds no design."
    return table(["Load", *METHODS], list(rows), formats=".0f", caption=caption)


def factor_table() -> Text:
    columns = [
        ["–" if np.isnan(f) else f"**{f:.2f}**" if f < SAFE else f"{f:.2f}" for f in factors]
        for _, factors in named().values()
    ]
    caption = f"**True load factor** of each net. Those below {SAFE} are in bold."
    return table(["Load", *METHODS], list(zip(LOADS, *columns, strict=True)), caption=caption)


@cache
def crowd() -> dict[str, tuple[Array, Array]]:
    """Every method on random loads that need steel."""
    forces = random_loads(40, level=0.12)
    needs = METHODS["Baumann"](forces, PLAIN).sum(axis=0) > 0.1
    return methods.judge(Forces(*(part[needs] for part in forces.components)))


def scatter() -> Picture:
    fig, axes = figure(2, 3, size=(7, 4.6), sharex=True, sharey=True)
    least, most = crowd()["Optimum"][0], 2.0
    for ax, (name, (steel, factor)) in zip(axes.flat, crowd().items(), strict=False):
        ax.axhspan(0, 1, color=RED, alpha=0.1, lw=0)
        ax.axvline(1, color=GREY, lw=0.6)
        x, y = np.minimum(steel / least, most), np.clip(factor, 0.9, 1.5)
        for chosen, marker, colour in ((factor >= SAFE, "o", BLUE), (factor < SAFE, "v", RED)):
            ax.plot(x[chosen], y[chosen], marker, color=colour, ms=4, alpha=0.7)
        ax.set_title(f"{name}: {np.isfinite(steel).sum()} designed", fontsize=10)
        ax.set(xlim=(0.85, most + 0.05), ylim=(0.87, 1.53))
    fig.supxlabel("Steel / least steel", fontsize=10)
    fig.supylabel("True load factor", fontsize=10)
    return picture(
        fig,
        alt="Load factor against relative steel for six methods on the same random loads",
        caption=f"{len(least)} random loads with all six forces. The ideal is the point (1, 1). "
        "Triangles in the shaded band are unsafe. Values beyond the axes are drawn at their ends.",
    )


def crowd_table() -> Text:
    least, rows = crowd()["Optimum"][0], []
    for name, (steel, factor) in crowd().items():
        done = np.isfinite(steel)
        extra = 100 * (steel[done].sum() / least[done].sum() - 1) if done.any() else np.nan
        worst = factor[done].min() if done.any() else np.nan
        rows.append([name, (~done).sum(), extra, (factor < SAFE).sum(), worst])
    header = ["Method", "No design", "Extra steel, %", "Unsafe", "Least load factor"]
    return table(header, rows, formats=["", "", ".1f", "", ".2f"])


def twist_curves() -> Picture:
    fig, ax = figure(size=(6.6, 3.7))
    ends = []
    for ratio, top, colour, style in (
        (-1, 0.15, RED, "-"),
        (-0.5, 0.2, BLUE, "--"),
        (0, 0.28, GREEN, ":"),
    ):
        m1 = np.linspace(0.005, top, 14) * MOMENT
        forces = Forces.from_principal(m1=m1, m2=ratio * m1, alpha_m=45)
        steel = methods.wood_armer(forces, PLAIN)
        factor = methods.load_factor(forces, steel)
        label = f"$m_2/m_1 = {ratio}$" + " (pure twist)" * (ratio == -1)
        ax.plot(100 * steel[0] / PLAIN.h, factor, style, color=colour, label=label)
        ends.append(f"{factor[-1]:.2f}")
    ax.axhspan(0, 1, color=RED, alpha=0.1, lw=0)
    ax.text(0.03, 0.77, "unsafe", color=RED)
    ax.set(xlim=(0, 2.3), ylim=(0.75, 1.2), ylabel="True load factor")
    ax.set(xlabel="Bottom x steel from Wood–Armer, % of the section")
    ax.legend()
    return picture(
        fig,
        alt="The load factor of Wood–Armer designs falls below one as steel and twist increase",
        caption="Wood–Armer designs for principal moments at 45° to the bars. In the order of the "
        f"legend, the curves end at load factors of {', '.join(ends)}.",
    )


def objection_table() -> Text:
    trials = (
        objection.their_examples(),
        objection.heavy_bending(),
        objection.twist(),
        objection.thrust(),
        objection.shear(),
    )
    rows = [
        row for t in trials for row in zip(t.names, t.steel, t.factor, t.block, t.both, strict=True)
    ]
    header = ["Load", "Steel / least", "Load factor", "Block / top strut", "Block / larger strut"]
    caption = (
        "**Bažant and Lin with $k = \\infty$.** The block is their concrete force on the critical "
        "plane; the struts are those of Baumann's extended method. A dash means that no amount of "
        "steel can carry the load. Heavy bending has $m_1 = 0.2\\,f_{cd}h^2$. The thrust is "
        "$n_x = -1700$ and $n_y = -350$ kN/m, with "
        "$n_{xy} = 200$ kN/m, $m_x = 100$ and $m_{xy} = 50$ kNm/m."
    )
    return table(header, rows, formats=["", ".2f", ".2f", ".2f", ".2f"], caption=caption)


@cache
def several_cases() -> dict[str, float]:
    """Steel over the joint optimum in per cent, on points that every method designs."""
    forces = random_loads(12, 6, level=0.06)
    steel = {
        f"Envelope of {label}": METHODS[name](forces, PLAIN).max(axis=-1)
        for name, label in (
            ("Sandwich", "sandwich designs"),
            ("Baumann", "Baumann designs"),
            ("Optimum", "single-case optima"),
        )
    }
    steel["Default design"] = areas(shell.design(forces, PLAIN))
    least = areas(exact.optimum(forces, PLAIN))
    done = np.isfinite([*steel.values(), least]).all(axis=(0, 1))
    return {name: 100 * (a[:, done].sum() / least[:, done].sum() - 1) for name, a in steel.items()}


def cases_table() -> Text:
    caption = "**Six random load cases at each of twelve points**, against the joint optimum."
    rows = list(several_cases().items())
    return table(["Method", "Extra steel, %"], rows, formats=".1f", caption=caption)


def explore(mxy: float, m: float, nx: float) -> tuple[Figure, str]:
    """For the sliders: kN/m and kNm/m."""
    judged = methods.judge(_forces((nx, 0, 0, m, m, mxy)))
    steel, factor = np.array(list(judged.values())).T
    fig, ax = figure(size=(6.6, 3))
    colours = [RED if f < SAFE else BLUE for f in factor]
    drawn = ax.barh(list(judged), 1000 * np.nan_to_num(steel), color=colours)
    notes = [
        "no design" if np.isnan(f) else f"λ = {f:.2f}" + ", unsafe" * bool(f < SAFE) for f in factor
    ]
    ax.bar_label(drawn, notes, padding=4, fontsize=9)
    ax.set(xlim=(0, 1300 * np.fmax.reduce([*steel, 0.1])), xlabel="Total steel, mm²/m")
    ax.invert_yaxis()
    if np.isnan(steel[-1]):
        return fig, "No amount of steel carries this load: the concrete crushes."
    return fig, f"The least steel is {1000 * steel[-1]:.0f} mm²/m. λ is the true load factor."
