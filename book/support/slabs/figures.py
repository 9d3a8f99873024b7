"""The drawings of the chapter on slabs."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Polygon, Rectangle
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from calcs import slab
from calcs.display import COLOURS, figure, number
from calcs.tensor import rotate
from support.slabs import bridge
from support.slabs.bridge import DECK
from support.walls.figures import BLACK, BLUE, FILLS, GREY, RED, arrow, crosses, regions

EXAMPLE_3 = 13.0, -8.0, 5.0
CAPACITIES = {"mxb": 17.0, "myb": 0.0, "mxt": 0.0, "myt": 10.0}


def sketch() -> Figure:
    """The four layers in section, and a wedge cut off by a crack in plan."""
    fig, (section, plan) = figure(1, 2, size=(7, 2.8), width_ratios=(1.35, 1))
    section.add_patch(Rectangle((0, 0), 4, 1.6, fc=COLOURS["concrete"], ec=BLACK))
    for face, outer, inner, colour, out in ("b", 0.2, 0.36, RED, -0.45), ("t", 1.4, 1.24, BLUE, 2):
        section.plot([0, 4], [outer, outer], color=colour, lw=2.5)
        section.plot(np.linspace(0.4, 3.6, 6), [inner] * 6, "o", color=colour, ms=6)
        for name, x, level in ("x", 1.35, outer), ("y", 2.96, inner):
            line = {"arrowstyle": "-", "color": GREY}
            label = f"$m_{{{name}{face}}}$"
            section.annotate(label, (x, level), (x, out), ha="center", arrowprops=line, size=11)
    for x, bend in (-0.2, 0.5), (4.2, -0.5):
        curve = {"arrowstyle": "-|>", "color": BLACK, "connectionstyle": f"arc3,rad={-bend}"}
        section.annotate("", (x, 1.5), (x, 0.1), arrowprops=curve)
    section.text(4.6, 0.75, "$m_x$", size=11)
    section.set(xlim=(-0.8, 5.2), ylim=(-0.8, 2.5), title="Section along $x$")

    plan.add_patch(Polygon([(0, 0), (2, 0), (0, 3)], fc=COLOURS["concrete"], ec=BLACK))
    plan.plot([2, 0], [0, 3], color=BLACK, lw=3)
    for share in 0.2, 0.4, 0.6, 0.8:
        x, y = 2 * share, 3 - 3 * share
        plan.plot([0, x + 0.2, np.nan, x, x], [y, y, np.nan, 0, y + 0.2], color=RED, lw=1.2)
    arrow(plan, (1, 1.5), (2.25, 2.33))
    plan.plot([1, 2.3], [1.5, 1.5], color=GREY, lw=1)
    plan.text(1.75, 1.62, r"$\theta$", size=11)
    plan.text(0.45, 2.7, "crack")
    plan.text(2.3, 2.3, "normal")
    plan.text(-0.15, 1.5, "$m_x$\n$m_{xy}$", ha="right", va="center", size=11)
    plan.text(1, -0.15, "$m_y$, $m_{xy}$", ha="center", va="top", size=11)
    plan.set(xlim=(-0.9, 3.3), ylim=(-0.7, 3.1), title="Plan of a wedge")
    for ax in section, plan:
        ax.set_aspect("equal")
        ax.axis("off")
    return fig


def cones() -> list[list[Any]]:
    """(mx, my, mxy) on the top and the bottom cone for Example 3, where the twist is positive."""
    mxb, myb, mxt, myt = CAPACITIES.values()
    turn, share = np.meshgrid(np.linspace(0, np.pi, 25), np.linspace(0, 1, 7))
    along = (1 - np.cos(turn)) / 2
    twist = np.sqrt((mxb + mxt) * (myb + myt)) / 2 * np.sin(turn)
    ridge = -mxt + (mxb + mxt) * along, myb - (myb + myt) * along, twist
    return [
        [tip + share * (rim - tip) for tip, rim in zip(apex, ridge, strict=True)]
        for apex in ((-mxt, -myt, 0), (mxb, myb, 0))
    ]


def yield_surface() -> Figure:
    fig, ax = figure(size=(6.4, 4.4), subplot_kw={"projection": "3d", "computed_zorder": False})
    # One collection for both cones, so that their facets hide each other in order of depth.
    grid = np.moveaxis(np.array(cones()), 1, -1)
    corners = grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, 1:, 1:], grid[:, :-1, 1:]
    facets = np.stack(corners, axis=-2).reshape(-1, 4, 3)
    fills, edges = np.repeat([(FILLS[1], FILLS[0]), (BLUE, RED)], len(facets) // 2, axis=1)
    ax.add_collection3d(Poly3DCollection(facets, facecolors=fills, edgecolors=edges, lw=0.4))
    x, y, xy = EXAMPLE_3
    point = ax.plot([x, x], [y, y], [0, xy], "o-", color=BLACK, markevery=[1], zorder=9)[0]
    ax.set(xlabel="$m_x$, kNm/m", ylabel="$m_y$, kNm/m", zlabel="$m_{xy}$, kNm/m")
    ax.set(xticks=[0, 5, 10, 15], yticks=[-10, -5, 0], zticks=[0, 3, 6])
    ax.xaxis.labelpad = 14
    ax.set_box_aspect((17, 10, 6.5), zoom=1.05)
    ax.view_init(30, -48)
    handles = [Patch(fc=FILLS[0], ec=RED), Patch(fc=FILLS[1], ec=BLUE), point]
    names = ["bottom bars yield", "top bars yield", "Example 3"]
    fig.legend(handles, names, loc="upper center", ncols=3, frameon=False)
    return fig


def solution_map() -> Figure:
    fig, axes = figure(1, 2, size=(7, 3.9), sharey=True)
    fig.set_layout_engine("compressed")
    faces = ("Bottom", 1, (1, 4, 5, 7)), ("Top", -1, (1, 2, 3, 6))
    for ax, (face, sign, numbers) in zip(axes, faces, strict=True):
        words = "both ways", "$y$ bars only", "$x$ bars only", "no steel"
        regions(ax, tuple(f"{n}\n{w}" for n, w in zip(numbers, words, strict=True)), sign)
        ax.plot(*np.divide(EXAMPLE_3[:2], EXAMPLE_3[2]), "o", color=BLACK)
        ax.set(xlabel="$m_x/|m_{xy}|$", title=face)
    axes[0].set_ylabel("$m_y/|m_{xy}|$")
    return fig


def planes(mx: float, my: float, mxy: float) -> tuple[Figure, str]:
    """The bending moment on every plane, between the capacities that Wood and Armer give."""
    found, theta = slab.design(mx, my, mxy), np.linspace(0, 180, 181)
    bottom, top = (
        rotate(found.mxb, found.myb, 0, theta)[0],
        -rotate(found.mxt, found.myt, 0, theta)[0],
    )
    fig, ax = figure(size=(6.8, 3.3))
    ax.fill_between(theta, top, bottom, color=FILLS[3])
    ax.plot(theta, bottom, "--", color=RED, label="bottom capacity")
    ax.plot(theta, top, "-.", color=BLUE, label="top capacity, negated")
    ax.plot(theta, rotate(mx, my, mxy, theta)[0], color=BLACK, label="applied $m_n$")
    ax.set(xlim=(0, 180), ylim=(-27, 27), xticks=range(0, 181, 45), ylabel="kNm/m")
    ax.set_xlabel(r"Direction $\theta$ of the normal to the plane, degrees")
    fig.legend(loc="outside upper center", ncols=3, frameon=False)
    mxb, myb, mxt, myt = (number(value, ".3f") for value in found.capacities.values())
    return fig, (
        f"Bottom: solution {found.solution_bottom}, {mxb} along x and {myb} along y. "
        f"Top: solution {found.solution_top}, {mxt} and {myt} kNm/m."
    )


def deck(ax: Any, at: tuple[float, float] | None = None) -> None:
    """The outline, the two supports and the loaded patch."""
    ax.add_patch(Rectangle((0, 0), DECK.span, DECK.width, fill=False, ec=GREY))
    ax.vlines([0, DECK.span], 0, DECK.width, color=BLACK, lw=3)
    if at:
        corner = at[0] - DECK.patch / 2, at[1] - DECK.patch / 2
        ax.add_patch(Rectangle(corner, DECK.patch, DECK.patch, fill=False, ec=BLACK, zorder=5))
    ax.set(aspect="equal", xlim=(-0.1, DECK.span + 0.1), ylim=(-0.1, DECK.width + 0.1))


def _maps(values: dict[str, Any], signed: bool) -> tuple[Figure, Any]:
    grid = bridge.model()
    fig, axes = figure(2, 2, size=(7.2, 4), sharex=True, sharey=True)
    for ax, (name, value) in zip(axes.flat, values.items(), strict=False):
        most = np.abs(value).max()
        step = next(step for step in (1, 2, 4, 10) if most <= 8 * step)
        levels = step * np.arange(np.ceil(most / step) + 1)
        if signed:
            levels = np.append(-levels[::-1] - step / 2, levels + step / 2)
        filled = ax.contourf(grid.x, grid.y, value.T, levels, cmap="RdBu_r" if signed else "YlOrBr")
        ticks = 2 * step * np.arange(-4, 5)
        fig.colorbar(filled, ax=ax, aspect=14, shrink=0.9, ticks=ticks)
        deck(ax, bridge.EDGE)
        ax.set_title(f"${name}$, kNm/m", size=11)
    for ax in axes[1]:
        ax.set_xlabel("$x$, m")
    for ax in axes[:, 0]:
        ax.set_ylabel("$y$, m")
    return fig, axes


def moments() -> Figure:
    field = bridge.model().wheel(bridge.EDGE)
    fig, axes = _maps(dict(zip(("m_x", "m_y", "m_{xy}"), field.moments, strict=True)), True)
    axes[1, 1].clear()
    axes[1, 1].add_patch(Rectangle((0, 0), DECK.span, DECK.width, fc=COLOURS["concrete"]))
    deck(axes[1, 1], bridge.EDGE)
    axes[1, 1].text(4, 3.5, "free edge", ha="center", size=9)
    axes[1, 1].text(4, 1, f"{DECK.load:.0f} kN", ha="center", size=9)
    for x in 0.45, 7.6:
        axes[1, 1].text(x, 2, "support", rotation=90, ha="center", va="center", size=9)
    axes[1, 1].set(xlabel="$x$, m", xticks=range(0, 9, 2))
    axes[1, 1].set_title("The deck", size=11)
    return fig


def directions() -> Figure:
    field = bridge.model().wheel(bridge.EDGE)
    fig, ax = figure(size=(6.8, 3.9))
    at = np.reshape(np.meshgrid(field.x[2::4], field.y[2::4], indexing="ij"), (2, -1))
    tensor = field.moments[:, 2::4, 2::4].reshape(3, -1)
    crosses(ax, at, tensor, 0.015, 0.48, ("sagging", "hogging"))
    deck(ax, bridge.EDGE)
    ax.set(xlabel="$x$, m", ylabel="$y$, m")
    return fig


def capacities() -> Figure:
    needed = slab.design(*bridge.model().wheel(bridge.EDGE).moments).capacities
    return _maps({f"m_{{{name[1:]}}}": value for name, value in needed.items()}, False)[0]


def wheel(x: float, y: float) -> tuple[Figure, str]:
    """The sum of the two capacities needed on each face, from the series."""
    xs, ys = np.linspace(0, DECK.span, 33), np.linspace(0, DECK.width, 17)
    found = slab.design(*DECK.wheel(xs, ys[:, None], (x, y)))
    fig, axes = figure(1, 2, size=(7.2, 2.3), sharey=True)
    fig.set_layout_engine(None)
    fig.subplots_adjust(left=0.07, right=0.88, bottom=0.17, top=0.9, wspace=0.06)
    levels = [1, 2, 3, 5, 10, 15, 20, 30, 50, 80]
    sums = {"Bottom": found.mxb + found.myb, "Top": found.mxt + found.myt}
    for ax, (face, value) in zip(axes, sums.items(), strict=True):
        shown = np.maximum(value, 0.5)
        filled = ax.contourf(xs, ys, shown, levels, cmap="YlOrBr", norm="log", extend="max")
        deck(ax, (x, y))
        ax.set(title=face, xlabel="$x$, m")
    axes[0].set_ylabel("$y$, m")
    scale = fig.add_axes((0.9, 0.2, 0.015, 0.67))
    fig.colorbar(filled, scale, label="kNm/m", ticks=[1, 3, 10, 30, 80], format="%g")
    bottom, top = (value.max() for value in sums.values())
    return fig, (
        f"The sum of the two capacities that each face needs. It reaches {bottom:.1f} kNm/m at "
        f"the bottom and {top:.1f} kNm/m at the top. White needs less than 1 kNm/m."
    )
