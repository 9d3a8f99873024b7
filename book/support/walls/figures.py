"""The drawings of the chapter on walls."""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from calcs import membrane
from calcs.display import COLOURS, figure, number
from calcs.tensor import principal
from support.walls import deep_beam as beam

BLUE, RED, BLACK, GREY = (COLOURS[name] for name in ("blue", "red", "black", "grey"))
FILLS = "#F6D9C4", "#CFE6F5", "#CDEBE0", "#EFEFEF"


def arrow(ax: Any, start: Any, end: Any, colour: str = BLACK, style: str = "-|>") -> None:
    props = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0, "lw": 1.3}
    ax.annotate("", end, start, arrowprops=props, annotation_clip=False)


def sketch() -> Figure:
    """The load on an element, as the sum of what the bars and the concrete carry."""
    fig, (load, steel, concrete) = figure(1, 3, size=(7, 2.7))
    for ax, title in (load, "Load"), (steel, "= bars in tension"), (concrete, "+ concrete struts"):
        ax.add_patch(Rectangle((-1, -1), 2, 2, fc=COLOURS["concrete"], ec=BLACK))
        ax.set(xlim=(-2, 2.1), ylim=(-1.9, 2), aspect="equal", title=title)
        ax.axis("off")
    for side in -1, 1:
        for ax, colour in (load, BLACK), (steel, RED):
            arrow(ax, (side * 1.15, 0), (side * 1.8, 0), colour)
            arrow(ax, (0, side * 1.15), (0, side * 1.8), colour)
        arrow(load, (side * 1.15, -0.7 * side), (side * 1.15, 0.7 * side))
        arrow(load, (-0.7 * side, side * 1.15), (0.7 * side, side * 1.15))
    for at in np.linspace(-0.75, 0.75, 5):
        steel.plot([-1, 1, np.nan, at, at], [at, at, np.nan, -1, 1], color=RED, lw=1.5)
    along = np.array([np.cos(2.5), np.sin(2.5)])
    for offset in np.arange(-1.6, 1.7, 0.4):
        ends = np.outer(along, [-2, 2]) + np.array([[0], [offset]])
        concrete.plot(*ends, color=BLUE, lw=1)[0].set_clip_path(concrete.patches[0])
    for side in -1, 1:
        arrow(concrete, side * 2.1 * along, side * 1.3 * along, BLUE)
    arc = np.linspace(0, 2.5, 20)
    concrete.plot([0.8, 0, *0.35 * np.cos(arc[::-1])], [0, 0, *0.35 * np.sin(arc[::-1])], c=BLACK)
    arrow(load, (-0.5, -0.5), (0.3, -0.5), GREY)
    arrow(load, (-0.5, -0.5), (-0.5, 0.3), GREY)
    labels = {
        load: [(1.45, 0.17, "n_x"), (0.12, 1.6, "n_y"), (1.2, 0.85, "n_{xy}")],
        steel: [(1.35, 0.17, "n_{sx}"), (0.12, 1.6, "n_{sy}")],
        concrete: [(1.45, -0.8, "n_c"), (0.27, 0.38, r"\varphi")],
    }
    labels[load] += [(0.35, -0.58, "x"), (-0.58, 0.42, "y")]
    for ax, written in labels.items():
        for x, y, label in written:
            ax.text(x, y, f"${label}$", fontsize=11)
    return fig


def regions(ax: Any, names: tuple[str, ...], sign: int = 1, reach: float = 4) -> None:
    """Fill and name the four cases, on axes of the normal components over the shear."""
    x = -np.geomspace(1, reach, 30)
    outlines = [
        ([-1, reach, reach, -1], [-1, -1, reach, reach]),
        ([*x, -reach, -1], [*1 / x, reach, reach]),
        ([*1 / x, reach, reach], [*x, -reach, -1]),
        ([*x, -reach, *1 / x[::-1]], [*1 / x, -reach, *x[::-1]]),
    ]
    places = np.array([(0.4, 0.7), (-0.62, 0.7), (0.45, -0.65), (-0.6, -0.65)]) * reach * sign
    for outline, place, name, fill in zip(outlines, places, names, FILLS, strict=True):
        ax.fill(*sign * np.array(outline), fc=fill, ec=GREY, lw=0.8)
        ax.text(*place, name, ha="center", va="center", fontsize=9)
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")


def case_map() -> Figure:
    fig, ax = figure(size=(5.2, 4.4))
    names = "1: both ways", "2: $y$ bars only", "3: $x$ bars only", "4: no steel"
    regions(ax, names)
    ax.plot(3, -0.5, "o", color=BLACK)
    ax.annotate("Example 1", (3, -0.5), (0, 8), textcoords="offset points", ha="center")
    ax.set(xlabel="$n_x/|n_{xy}|$", ylabel="$n_y/|n_{xy}|$")
    return fig


def explore(nx: float, ny: float, nxy: float) -> tuple[Figure, str]:
    """Mohr's circles of the load and of the concrete, beside the forces that the design gives."""
    found = membrane.design(nx, ny, nxy)
    fig, ax = figure(size=(7, 3.7))
    states = ("load", nx, ny, BLACK), ("concrete", nx - found.nsx, ny - found.nsy, BLUE)
    for name, x, y, colour in states:
        ax.add_patch(Circle(((x + y) / 2, 0), np.hypot((x - y) / 2, nxy), fill=False, ec=colour))
        ax.plot([x, y], [nxy, -nxy], "o-", color=colour, lw=1, ms=4, label=name)
    for name, force, steel, level in ("x", nx, found.nsx, nxy), ("y", ny, found.nsy, -nxy):
        if steel > 0:
            arrow(ax, (force - steel, level), (force, level), RED)
            ax.text(force - steel / 2, level + 50, f"$n_{{s{name}}}$", color=RED, ha="center")
    ax.axvline(0, color=GREY, lw=0.8)
    ax.axhline(0, color=GREY, lw=0.8)
    reach = max(1150, 1.05 * np.hypot((nx - ny) / 2, nxy))
    ax.set(xlim=(-2 * reach, 2 * reach), ylim=(-reach, reach), aspect="equal")
    ax.set(xlabel="Normal force, kN/m", ylabel="Shear force, kN/m")
    ax.legend(loc="upper left", frameon=False)
    nsx, nsy, nc, phi = (number(v, ".0f") for v in (found.nsx, found.nsy, found.nc, found.phi))
    return fig, (
        f"Case {found.case}. Steel: {nsx} kN/m along x and {nsy} kN/m along y. "
        f"Concrete: {nc} kN/m at {phi}°."
    )


def _outline(ax: Any) -> None:
    low, high = beam.OPENING
    ax.add_patch(Rectangle((0, 0), beam.LENGTH, beam.HEIGHT, fill=False, ec=BLACK))
    ax.add_patch(Rectangle((low, low), high - low, high - low, fill=False, ec=BLACK))
    ax.set(aspect="equal", xlabel="$x$, m", xlim=(-0.1, 7.6), ylim=(-0.1, 4.8))


def model() -> Figure:
    fig, ax = figure(size=(6.4, 4.7))
    mesh = beam.mesh(2)
    ax.triplot(*mesh.p, mesh.t.T, color=GREY, lw=0.3)
    _outline(ax)
    for name, force in ("left", beam.LEFT), ("right", beam.RIGHT), ("load", beam.LOAD):
        level, side = (beam.HEIGHT, 1) if name == "load" else (0, -1)
        (start, end), centre = beam.PLATES[name], np.mean(beam.PLATES[name])
        ax.add_patch(Rectangle((start, level), end - start, 0.1 * side, color=BLACK))
        arrow(ax, (centre, level + 0.7 * side), (centre, level + 0.1 * side))
        offset, align = (-0.15, "right") if name == "right" else (0.15, "left")
        ax.text(centre + offset, level + 0.5 * side, f"{force:.0f} kN", ha=align, va="center")
    ax.plot([2, 2], [2, beam.HEIGHT], color=RED, lw=2)
    ax.text(2, beam.HEIGHT + 0.12, "cut through the corner", color=RED, ha="center")
    ax.set(ylim=(-0.8, 5.5), ylabel="$y$, m")
    return fig


def _maps(values: Any, titles: list[str], label: str, height: float, **style: Any) -> Figure:
    fig, axes = figure(1, len(titles), size=(7.2, height), sharey=True)
    fig.set_layout_engine("compressed")
    mesh = beam.mesh(2)
    for ax, value, title in zip(axes, values, titles, strict=True):
        filled = ax.tricontourf(*mesh.p, mesh.t.T, value, **style)
        _outline(ax)
        ax.set_title(title)
    axes[0].set_ylabel("$y$, m")
    scale = fig.colorbar(filled, ax=axes, location="bottom", label=label, shrink=0.9, aspect=40)
    scale.set_ticks(style["levels"], labels=[number(level, ".3g") for level in style["levels"]])
    return fig


def forces() -> Figure:
    levels = [-2000, -1000, -500, -250, -100, 100, 250, 500, 1000, 2000]
    colours = (
        "#053061 #2166AC #4393C3 #92C5DE #D1E5F0 white #FDDBC7 #F4A582 #D6604D #B2182B #67001F"
    )
    style = {"levels": levels, "colors": colours.split(), "extend": "both"}
    return _maps(beam.analyse().smoothed(), ["$n_x$", "$n_y$", "$n_{xy}$"], "kN/m", 2.8, **style)


def steel() -> Figure:
    areas, titles = beam.steel(beam.analyse().smoothed()) / 100, ["$a_{sx}$", "$a_{sy}$"]
    style = {"levels": np.linspace(1, 70, 12), "cmap": "YlOrBr", "extend": "max"}
    return _maps(areas, titles, "Steel needed, cm²/m", 3.6, **style)


def crosses(ax: Any, at: Any, tensor: Any, scale: float, longest: float, names: Any) -> None:
    """A line along each principal direction: red where positive and blue where negative."""
    first, second, angle = principal(*tensor)
    values, turn = np.append(first, second), np.radians(np.append(angle, angle + 90))
    half = np.minimum(np.abs(values) * scale, longest) / 2 * np.array([np.cos(turn), np.sin(turn)])
    lines = np.array([np.tile(at, 2) - half, np.tile(at, 2) + half]).transpose(2, 0, 1)
    for chosen, colour, name in (values > 0, RED, names[0]), (values < 0, BLUE, names[1]):
        ax.add_collection(LineCollection(list(lines[chosen]), colors=colour, lw=1.1, label=name))
    ax.figure.legend(loc="outside upper center", ncols=2, frameon=False)


def stresses() -> Figure:
    fig, ax = figure(size=(6.8, 4.7))
    shown = beam.mesh(0).p.shape[1]  # Refinement appends nodes, so these form the coarse grid.
    stress = beam.analyse().smoothed()[:, :shown] / beam.THICKNESS / 1000
    crosses(ax, beam.mesh(2).p[:, :shown], stress, 0.1, 0.4, ("tension", "compression"))
    _outline(ax)
    ax.set(ylabel="$y$, m", xlim=(-0.25, 7.75), ylim=(-0.25, 4.95))
    return fig


def refinement() -> Figure:
    rows = beam.refinement()
    sizes = [row.size for row in rows]
    fig, (peak, total) = figure(1, 2, size=(7, 2.9))
    peak.plot(sizes, [row.peak / 100 for row in rows], "o-", color=RED)
    total.plot(sizes, [row.total / 100 for row in rows], "o-", label="through the corner")
    total.plot(sizes, [row.beside / 100 for row in rows], "s--", color=BLACK, label="0.25 m right")
    total.legend(frameon=False, loc="lower right")
    peak.set(ylabel="Peak of $a_{sx}$, cm²/m", title="The peak diverges", ylim=(0, None))
    total.set(ylabel="Steel across the cut, cm²", title="The integral settles", ylim=(0, 40))
    for ax in peak, total:
        ax.set(xscale="log", xlabel="Element size at the corner, mm", xlim=(300, 6.5))
        ax.set_xticks(sizes, [f"{size:.3g}" for size in sizes])
        ax.minorticks_off()
    return fig


def profile(level: int) -> tuple[Figure, str]:
    """The steel needed along the cut through the corner, on one mesh."""
    cut, row = beam.corner_cut(level), beam.refinement()[level]
    heights, place = np.unique(cut.along.round(9), return_inverse=True)
    need = np.bincount(place, beam.steel(cut.forces)[0]) / np.bincount(place) / 100
    fig, ax = figure(size=(6.4, 2.9))
    ax.fill_between(heights - beam.OPENING[1], need, fc=FILLS[0], ec=RED)
    ax.set(xlim=(-0.01, 0.8), ylim=(0, 500), xlabel="Height above the corner, m")
    ax.set_ylabel("$a_{sx}$, cm²/m")
    return fig, (
        f"Elements of {row.size:.3g} mm at the corner. The curve is the mean of both sides of "
        f"the cut. The whole cut needs {row.total / 100:.1f} cm²."
    )
