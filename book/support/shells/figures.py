"""Computed figures of the chapter on shells. The sliders give forces in kN/m and kNm/m."""

import numpy as np

from calcs import Forces, membrane
from calcs.display import Picture, Plot, figure, number, picture
from calcs.shell import Design, Section, State, baumann, exact
from calcs.typing import Array
from support import style
from support.shells import sketches, studies

PAPER_CASES = {4: "I", 1: "II", 3: "III", 2: "IV"}
"""The paper's name for each of the lecture's four cases."""
_HALF_BAR = 4
"""Half the height, in mm, of the band that stands for a bar force."""


def figure_1(share: float, total: float) -> tuple[list[Plot], str]:
    """`studies.WALL` with `total` mm²/m of steel, of which `share` per cent lies along x."""
    asx = total / 1000 * share / 100
    asy = total / 1000 - asx
    best = studies.crack_angle(asx, asy)

    wall = Plot("x, m", "y, m", title="(a) The truss", xlim=(-0.23, 1.23), ylim=(-0.05, 1.05))
    wall.fill([0, 1], [0, 0], [1, 1], colour=style.CONCRETE, opacity=1)
    places = np.linspace(0.1, 0.9, 5).repeat(3)
    ends = np.tile([0, 1, np.nan], 5)
    wall.line(ends, places, colour=style.X_BARS, width=share / 25, label="x bars")
    wall.line(places, ends, colour=style.Y_BARS, width=(100 - share) / 25, label="y bars")
    struts = np.vstack([[*line, [np.nan] * 2] for line in sketches.diagonals(best, 5)])
    wall.line(*struts.T, colour=style.COMPRESSION, width=2.5, label="struts")

    energy = Plot(
        "Strut angle φ, degrees", "Energy, kJ/m²", title="(b) Eq. 8", xlim=(15, 75), ylim=(0, 5)
    )
    phi = np.linspace(15, 75, 61)
    energy.line([45, 45], [0, 5], colour=style.GUIDE, dashes=":", label="45°")
    energy.line(phi, studies.energy(phi, asx, asy))
    energy.dots(best, studies.energy(best, asx, asy), colour=style.COMPRESSION, label="least")
    nsx, nsy, _ = studies.truss(best)
    return [wall, energy], (
        f"Fig. 1, with its energy recomputed. The struts lie at {best:.1f}°. The stress is "
        f"{nsx / asx:.0f} MPa in the x bars and {nsy / asy:.0f} MPa in the y bars."
    )


def figure_2(x: float, y: float) -> tuple[Plot, str]:
    """Table 1 as a drawing, for normal forces of `x` and `y` times the size of the shear."""
    plot = Plot("n_x / |n_{xy}|", "n_y / |n_{xy}|", xlim=(-4.5, 4.5), ylim=(-3.5, 3.3))
    edge = -np.geomspace(4.5, 1 / 3.5, 40)
    plot.fill(edge, -3.5 + 0 * edge, 1 / edge, colour=style.COMPRESSION, label="concrete alone")
    plot.line([-1, -1, 4.5], [3.3, -1, -1], colour=style.GUIDE, dashes="--", width=1)
    for name, place in {
        "I": (-3.8, -3),
        "II": (3.8, 2.5),
        "III": (3.8, -3),
        "IV": (-3.8, 2.5),
    }.items():
        plot.text(*place, name, align="centre")
    found = membrane.design(x, y, 1)
    concrete_x = x - found.nsx
    concrete_y = y - found.nsy
    plot.line([concrete_x, x], [concrete_y] * 2, colour=style.X_BARS, width=3, label="n_{sx}")
    plot.line([x, x], [concrete_y, y], colour=style.Y_BARS, width=3, label="n_{sy}")
    plot.dots(concrete_x, concrete_y, colour=style.COMPRESSION, marker="s", label="concrete")
    plot.dots(x, y, label="load")
    case = PAPER_CASES[int(found.case)]
    concrete = "the concrete's greater compression is" if case == "I" else "the strut"
    return plot, (
        f"Fig. 2, recomputed. Case {case}. In units of the shear, the x bars take "
        f"{found.nsx:.2f}, the y bars {found.nsy:.2f}, and {concrete} "
        f"{number(found.nc, '.2f')}."
    )


def figure_4(k: float, ratio: float, rule: float) -> tuple[Plot, str]:
    """Slip-free over classical steel, for n₂ = `ratio`·n₁ and a rule of `rule` per cent."""
    alpha = np.linspace(0, 45, 451)
    steel = studies.steel_ratio(alpha, k, ratio, rule / 100)
    plot = Plot(
        "Angle α from the x bars to n_1, degrees",
        "Slip-free steel / classical steel",
        xlim=(0, 45),
        ylim=(0.7, max(1.4, 1.05 * steel.max())),
        xticks=[0, 5, 10, 20, 30, 45],
    )
    plot.line([0, 45], [1, 1], colour=style.GUIDE, width=1)
    plot.line([10, 10], [0.7, 1], colour=style.PRINTED, dashes=":", label="the paper's 10°")
    plot.line(alpha[::5], steel[::5], width=2)
    lighter = alpha[steel < 1 - 1e-9]
    where = f"is the lighter up to {lighter.max():.0f}°" if lighter.size else "is never the lighter"
    return plot, (
        f"Fig. 4, recomputed for inputs chosen here. The ratio runs from {steel[0]:.2f} to "
        f"{steel[-1]:.2f}. The slip-free design {where}."
    )


def _band(plot: Plot, length: float, centre: float, half: float, colour: str, label: str) -> None:
    low = [centre - half] * 2
    high = [centre + half] * 2
    plot.fill([0, length], low, high, colour=colour, opacity=0.8, label=label)


def through_thickness(forces: Forces, section: Section) -> tuple[list[Plot], str]:
    """The stress blocks and the bar forces of Baumann's extended method."""
    found = baumann.design(forces, section)
    state = found.state
    h = section.h
    height = "Height in the section, mm"
    concrete = Plot(
        "Strut stress, MPa", height, title="(a) Concrete", xlim=(0, 1.1 * section.fcd), ylim=(0, h)
    )
    steel = Plot("Steel force, kN/m", height, title="(b) Bars", xlim=(0, 1900), ylim=(0, h))
    if not found:
        concrete.text(section.fcd / 2, h / 2, "no design", colour=style.UNSAFE, align="centre")
        return [concrete, steel], "The two stress blocks do not fit in the thickness."

    for strut, z, depth, angle in zip(state.strut, state.z, state.depth, state.angle, strict=True):
        if depth > 1e-6 * h:
            _band(concrete, -strut / depth, h / 2 - z, depth / 2, style.COMPRESSION, "")
            beside = h / 2 - z + np.sign(z) * (depth / 2 + 0.04 * h) - 0.05 * h
            concrete.text(0.98 * section.fcd, beside, f"φ = {round(angle) % 180}°", align="right")
    colours = [style.X_BARS, style.Y_BARS] * 2
    labels = ["x bars", "y bars", "", ""]
    for force, z, colour, label in zip(state.bars, state.bar_z, colours, labels, strict=True):
        _band(steel, force, h / 2 - z, _HALF_BAR, colour, label)
    return [concrete, steel], (
        f"Bottom face: case {found.row[0]}, stress block {state.depth[0]:.0f} mm deep. "
        f"Top face: case {found.row[1]}, {state.depth[1]:.0f} mm deep. "
        f"Steel in all: {1000 * studies.areas(found).sum():.0f} mm²/m."
    )


def against_optimum(forces: Forces, section: Section) -> Picture:
    """The concrete of the paper's method beside that of the optimum."""
    fig, axes = figure(1, 2, size=(6.4, 3.4), sharey=True, sharex=True)
    paper = baumann.design(forces, section)
    best = exact.optimum(forces, section)
    sliced = State(**{name: values[0] for name, values in vars(best.state).items()})
    h = section.h
    panels = {"Two stress blocks": paper.state, "Exact solver": sliced}
    for ax, (title, state) in zip(axes, panels.items(), strict=True):
        ax.axhspan(0, h, color=style.CONCRETE, alpha=0.5, lw=0)
        edges = h / 2 - (state.z[:, None] + state.depth[:, None] * [0.5, 0.5, -0.5, -0.5]).ravel()
        along_x = np.outer(-state.concrete[:, 0] / state.depth, [0, 1, 1, 0]).ravel()
        along_y = np.outer(-state.concrete[:, 1] / state.depth, [0, 1, 1, 0]).ravel()
        ax.fill_betweenx(edges, along_y, color=style.COMPRESSION, alpha=0.35, lw=0, label="along y")
        ax.fill_betweenx(
            edges, along_x, fc="none", ec=style.COMPRESSION, hatch="////", lw=0, label="along x"
        )
        ax.set(title=title, xlim=(0, 1.05 * section.fcd), ylim=(0, h), xlabel="Compression, MPa")
    axes[0].set(ylabel="Height in the section, mm")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    first, second = (1000 * studies.areas(found).sum() for found in (paper, best))
    return picture(
        fig,
        alt="Concrete stresses through the thickness. The paper's method spreads the compression "
        "along x over a deep block; the exact solver packs it against the top face.",
        caption=f"Bending along x under a thrust along y. Two stress blocks need {first:.0f} mm²/m "
        f"of steel, and the exact solver {second:.0f} mm²/m.",
    )


def no_cliff(hogging: Array, switched: Array, gradual: Array) -> Picture:
    """The bottom x steel, in mm²/mm, by two rules for the strength of the top face."""
    fig, ax = figure(size=(6, 3.2))
    ax.plot(hogging, 1000 * switched, color=style.GUIDE, ls="--", label="a switch")
    ax.plot(hogging, 1000 * gradual, color=style.X_BARS, label="the default design")
    ax.set(xlabel="Hogging moment along y, kNm/m", ylabel="Bottom x steel, mm²/m")
    ax.legend(loc="lower right")
    return picture(
        fig,
        alt="With a switch the steel jumps at the first trace of hogging. In the default design "
        "it rises smoothly to the same level.",
        caption="A sagging moment along x, with a growing hogging moment along y. With a switch, "
        f"the steel jumps at once from {1000 * switched[0]:.0f} to {1000 * switched[1]:.0f} mm²/m.",
    )


def against_angle(angle: Array, found: Design) -> tuple[Plot, str]:
    """The total steel of designs whose x bars lie at each `angle`."""
    total = 1000 * studies.areas(found).sum(axis=0)
    plot = Plot(
        "Direction of the x bars, degrees",
        "Total steel, mm²/m",
        xlim=(0, 180),
        ylim=(0, 8000),
        xticks=range(0, 181, 30),
    )
    plot.line(angle, total, colour=style.STEEL, width=2.5)
    best = np.nanargmin(total)
    plot.dots(angle[best], total[best], label="least")
    return plot, (
        f"The least steel is {total[best]:.0f} mm²/m, with the x bars at {angle[best]}°. "
        "A gap in the curve means that there is no design."
    )
