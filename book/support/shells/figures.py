"""Computed figures and tables of the chapter on shells."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from calcs import Forces, membrane
from calcs.display import COLOURS, Picture, Text, figure, picture, table
from calcs.shell import Section, State, baumann, exact
from calcs.tensor import principal
from support.shells import studies

BLUE, RED, GREEN, GREY = (COLOURS[c] for c in ("blue", "red", "green", "grey"))
AREA_NAMES = ("$a_{sxb}$", "$a_{syb}$", "$a_{sxt}$", "$a_{syt}$")
FORCE_NAMES = ("$n_{sxb}$", "$n_{syb}$", "$n_{sxt}$", "$n_{syt}$")


def table_1() -> Text:
    rows = []
    for row, load in {
        "I": (-400, -300, -200),
        "II": studies.WALL,
        "III": (500, -400, -200),
        "IV": (-400, 100, -200),
    }.items():
        found = membrane.design(*load)
        rows.append([row, *map(float, load), found.nsx, found.nsy, found.nc, found.phi])
    header = ["Case", "$n_x$", "$n_y$", "$n_{xy}$", "$n_{sx}$", "$n_{sy}$", "$n_c$", r"$\varphi$"]
    caption = "**Table 1, recomputed** for one load of each case, in kN/m and degrees."
    return table(header, rows, formats=".0f", caption=caption)


def steps(found: baumann.Design, shown: int = 5) -> Text:
    """The first steps of an iteration, and its last."""
    rows = []
    for number, step in [*enumerate(found.history[:shown], 1), ("last", found.history[-1])]:
        state = step.state
        rows.append([str(number), ", ".join(step.row), *state.bars, *state.strut, *state.depth])
        rows[-1] += list(state.angle)
    header = ["Step", "Cases", *FORCE_NAMES, "$n_{cb}$", "$n_{ct}$", "$a_b$", "$a_t$"]
    header += [r"$\varphi_b$", r"$\varphi_t$"]
    caption = "**The iteration**, in kN/m, mm and degrees. The cases are for bottom and top."
    return table(header, rows, formats=[".0f"] * 8 + [".1f"] * 4, caption=caption)


def steel(**designs: Any) -> Text:
    """Areas in mm²/m, one row for each named design or array of four areas."""
    rows = []
    for name, found in designs.items():
        area = 1000 * (found if isinstance(found, np.ndarray) else studies.areas(found))
        rows.append([name.replace("_", " "), *area, area.sum()])
    return table(["Steel, mm²/m", *AREA_NAMES, "Total"], rows, formats=".0f")


def _concrete(ax: Any, state: State, h: float) -> None:
    """Both principal compressions of each layer, against its level."""
    ax.axhspan(-h / 2, h / 2, color=COLOURS["concrete"], alpha=0.5, lw=0)
    used = state.depth > 1e-9 * h
    minor, major, _ = principal(*(state.concrete[used] / state.depth[used, None]).T)
    edges = (state.z[used, None] + state.depth[used, None] * [0.5, 0.5, -0.5, -0.5]).ravel()
    for stress, colour in ((major, RED), (minor, COLOURS["black"])):
        outline = np.outer(-stress, [0, 1, 1, 0]).ravel()
        ax.fill_betweenx(edges, outline, color=colour, alpha=0.65, lw=0)
    ax.set(ylim=(0.54 * h, -0.54 * h), xlabel="Concrete compression, MPa")


def _bars(ax: Any, state: State, h: float) -> None:
    ax.axhspan(-h / 2, h / 2, color=COLOURS["concrete"], alpha=0.5, lw=0)
    drawn = ax.barh(state.bar_z, state.bars, height=0.035 * h, color=[BLUE, GREEN] * 2)
    labels = [f"{axis}: {force:.0f}" for axis, force in zip("xyxy", state.bars, strict=True)]
    ax.bar_label(drawn, labels, padding=3, fontsize=9)
    ax.set(xlim=(0, 1.3 * max(state.bars.max(), 100)), xlabel="Bar force, kN/m")


def _struts(ax: Any, state: State, h: float, strength: float) -> None:
    for z, depth, angle, strut in zip(state.z, state.depth, state.angle, state.strut, strict=True):
        if -strut > 1e-6 * strength * h:
            inside = np.clip(z - np.sign(z) * (depth / 2 + 0.05 * h), -0.45 * h, 0.45 * h)
            ax.text(0.4, inside, f"strut at {round(angle) % 180}°", va="center", fontsize=9)


def through_thickness(found: baumann.Design) -> tuple[Figure, str]:
    """Concrete stresses and bar forces of one design, and a sentence with its numbers."""
    fig, (left, right) = figure(1, 2, size=(7, 3.3), sharey=True)
    state, section = found.state, found.section
    left.set(xlim=(0, 1.05 * section.fcd), ylabel="$z$, mm (top face above)")
    if found.status != "ok":
        left.axis("off")
        right.axis("off")
        fig.text(0.5, 0.5, f"No design: {found.status}", ha="center", fontsize=12)
        return fig, f"The method finds no design: {found.status}."
    _concrete(left, state, section.h)
    _struts(left, state, section.h, section.fcd)
    _bars(right, state, section.h)
    return fig, (
        f"Bottom face: case {found.row[0]}, block {state.depth[0]:.0f} mm deep. "
        f"Top face: case {found.row[1]}, block {state.depth[1]:.0f} mm deep. "
        f"Steel in all: {1000 * studies.areas(found).sum():.0f} mm²/m."
    )


def stresses(found: baumann.Design) -> Picture:
    fig, numbers = through_thickness(found)
    return picture(
        fig,
        alt="Concrete stresses and bar forces through the thickness",
        caption="Stresses through the thickness. Orange is the strut; a dark band is the "
        f"compression across it, which only an uncracked block has. {numbers}",
    )


def explore(**forces: float) -> tuple[Figure, str]:
    """For the sliders: forces in kN/m and moments in kNm/m."""
    given = {name: value * (1000 if name[0] == "m" else 1) for name, value in forces.items()}
    return through_thickness(baumann.design(Forces(**given), studies.SECTION))


def figure_4() -> Picture:
    fig, ax = figure(size=(6.4, 3.7))
    alpha = np.linspace(0, 45, 451)
    for k, colour in ((1.7, BLUE), (0.75, RED)):
        ax.plot(alpha, studies.steel_ratio(alpha, k), color=colour, label=f"$k$ = {k}")
        ax.plot(alpha, studies.steel_ratio(alpha, k, 0.5), color=colour, ls="--", lw=1)
        ax.plot(studies.crossing(k), 1, "o", color=colour)
    ax.axhline(1, color=GREY, lw=0.8)
    styles = [Line2D([], [], color=GREY, ls=style) for style in ("-", "--")]
    handles, labels = ax.get_legend_handles_labels()
    ax.legend(handles + styles, labels + ["$n_2 = 0$", "$n_2 = n_1/2$"], ncols=2, loc="lower right")
    ax.set(xlim=(0, 45), ylim=(0.8, 1.4), xticks=[0, 5, 10, 20, 30, 45])
    ax.set(xlabel=r"Angle $\alpha$ from the x bars to $n_1$, degrees")
    ax.set(ylabel="Slip-free steel / classical steel")
    start, end = studies.steel_ratio(np.array([0, 45]), 1.7)
    return picture(
        fig,
        alt="The ratio of slip-free to classical steel, against the angle of the principal force",
        caption="Fig. 4, recomputed. The classical steel includes the 20 % rule. The friction "
        "coefficients and force ratios are chosen here. In uniaxial tension with k = 1.7 the ratio "
        f"runs from {start:.3f} to {end:.3f} and passes 1 at {studies.crossing(1.7):.1f}°; with "
        f"k = 0.75 it passes 1 at {studies.crossing(0.75):.1f}°.",
    )


def against_optimum(forces: Forces, section: Section) -> Picture:
    """The concrete of the paper's method beside that of the optimum."""
    fig, axes = figure(1, 2, size=(7, 3.3), sharey=True, sharex=True)
    paper, best = baumann.design(forces, section), exact.optimum(forces, section)
    layered = State(**{name: values[0] for name, values in vars(best.state).items()})
    for ax, state, title in zip(
        axes, (paper.state, layered), ("Two blocks", "Optimum"), strict=True
    ):
        _concrete(ax, state, section.h)
        ax.set_title(title, fontsize=10)
    axes[0].set(xlim=(0, 1.05 * section.fcd), ylabel="$z$, mm (top face above)")
    first, second = (1000 * studies.areas(found).sum() for found in (paper, best))
    return picture(
        fig,
        alt="Principal concrete stresses through the thickness, by the paper and at the optimum",
        caption="The larger (orange) and smaller (dark) principal compression. The paper's two "
        f"blocks need {first:.0f} mm²/m of steel, and the optimum {second:.0f} mm²/m.",
    )
