"""The drawings of one point of a slab."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Polygon, Rectangle
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from calcs import slab
from calcs.display import Plot, figure, number
from calcs.tensor import rotate
from calcs.typing import Array
from support import style
from support.drawing import arrow, regions

EXAMPLE_3 = 13.0, -8.0, 5.0
CAPACITIES = {"mxb": 17.0, "myb": 0.0, "mxt": 0.0, "myt": 10.0}


def section() -> Figure:
    """The four layers, in a section along x."""
    fig, ax = figure(size=(4.6, 2.3))
    ax.add_patch(Rectangle((0, 0), 4, 1.6, fc=style.CONCRETE, ec=style.LOAD))
    for face, outer, inner, out in ("b", 0.2, 0.36, -0.45), ("t", 1.4, 1.24, 1.95):
        ax.plot([0, 4], [outer, outer], color=style.X_BARS, lw=2.5)
        ax.plot(np.linspace(0.4, 3.6, 6), [inner] * 6, "o", color=style.Y_BARS, ms=6)
        for name, x, level in ("x", 1.35, outer), ("y", 2.96, inner):
            line = {"arrowstyle": "-", "color": style.GUIDE}
            label = f"$m_{{{name}{face}}}$"
            ax.annotate(label, (x, level), (x, out), ha="center", arrowprops=line, size=12)
    for x, bend in (-0.2, 0.5), (4.2, -0.5):
        curve = {"arrowstyle": "-|>", "color": style.LOAD, "connectionstyle": f"arc3,rad={-bend}"}
        ax.annotate("", (x, 1.5), (x, 0.1), arrowprops=curve)
    ax.text(4.65, 0.75, "$m_x$", size=12)
    ax.set(xlim=(-0.8, 5.2), ylim=(-0.6, 2.3), aspect="equal")
    ax.axis("off")
    return fig


def _moment(ax: Any, start: Any, vector: Any, colour: str = style.LOAD) -> Array:
    """A double-headed arrow along `vector`. Returns its tip."""
    tip = np.add(start, vector)
    arrow(ax, start, tip, colour)
    arrow(ax, start, tip - 0.13 * np.divide(vector, np.hypot(*vector)), colour)
    return tip


def wedge() -> Figure:
    """A wedge cut off by a crack, seen from below, with its moments as right-handed vectors."""
    fig, ax = figure(size=(5, 4))
    ax.add_patch(Polygon([(0, 0), (2, 0), (0, 3)], fc=style.CONCRETE, ec=style.LOAD))
    ax.plot([2, 0], [0, 3], color=style.LOAD, lw=3)
    for share in 0.2, 0.4, 0.6, 0.8:
        x = 2 * share
        y = 3 - 3 * share
        ax.plot([0, x], [y, y], color=style.X_BARS, lw=1)
        ax.plot([x, x], [0, y], color=style.Y_BARS, lw=1)
    moments = [
        (r"m_x\cos\theta", (-0.2, 1.5), (0, -0.9), (-1.1, 0.35), style.LOAD),
        (r"m_{xy}\cos\theta", (-1.05, 1.9), (0.9, 0), (-1.1, 0.2), style.LOAD),
        (r"m_y\sin\theta", (0.2, -0.2), (0.9, 0), (-0.95, -0.35), style.LOAD),
        (r"m_{xy}\sin\theta", (1.5, -0.15), (0, -0.85), (0.12, 0.3), style.LOAD),
        (r"m_{xb}\cos\theta", (0.8, 2.05), (0, 0.9), (0.12, -0.3), style.X_BARS),
        (r"m_{yb}\sin\theta", (1.9, 1.8), (-0.9, 0), (1, -0.05), style.Y_BARS),
    ]
    for label, start, vector, offset, colour in moments:
        tip = _moment(ax, start, vector, colour)
        ax.text(*tip + offset, f"${label}$", size=12)
    arrow(ax, (1.67, 0.5), (2.67, 1.167), style.GUIDE)
    ax.plot([1.67, 2.7], [0.5, 0.5], ":", color=style.GUIDE)
    ax.text(2.25, 0.6, r"$\theta$", size=12)
    ax.text(2.7, 1.15, "normal")
    ax.text(-0.2, 3.1, "crack, of length 1", ha="center")
    arrow(ax, (-1.4, -0.9), (-0.8, -0.9), style.GUIDE)
    arrow(ax, (-1.4, -0.9), (-1.4, -0.3), style.GUIDE)
    ax.text(-0.75, -0.95, "$x$")
    ax.text(-1.45, -0.2, "$y$")
    ax.set(xlim=(-1.6, 3.5), ylim=(-1.1, 3.3), aspect="equal")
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
    fig, ax = figure(size=(5.6, 4), subplot_kw={"projection": "3d", "computed_zorder": False})
    # One collection for both cones, so that their facets hide each other in order of depth.
    grid = np.moveaxis(np.array(cones()), 1, -1)
    corners = grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, 1:, 1:], grid[:, :-1, 1:]
    facets = np.stack(corners, axis=-2).reshape(-1, 4, 3)
    fills = np.repeat(["white", style.STEEL], len(facets) // 2)
    ax.add_collection3d(Poly3DCollection(facets, facecolors=fills, edgecolors=style.GUIDE, lw=0.4))
    x, y, xy = EXAMPLE_3
    point = ax.plot([x, x], [y, y], [0, xy], "o-", color=style.LOAD, markevery=[1], zorder=9)[0]
    ax.set(xlabel="$m_x$, kNm/m", ylabel="$m_y$, kNm/m", zlabel="$m_{xy}$, kNm/m")
    ax.set(xticks=[0, 5, 10, 15], yticks=[-10, -5, 0], zticks=[0, 3, 6])
    ax.xaxis.labelpad = 14
    ax.set_box_aspect((17, 10, 6.5), zoom=0.98)
    ax.view_init(30, -48)
    handles = [Patch(fc=style.STEEL, ec=style.GUIDE), Patch(fc="white", ec=style.GUIDE), point]
    names = ["bottom yields", "top yields", "Example 3"]
    fig.legend(handles, names, loc="upper center", ncols=3, frameon=False)
    return fig


def solution_map() -> Figure:
    fig, axes = figure(2, size=(3.9, 6.6))
    faces = ("Bottom", 1, (1, 4, 5, 7)), ("Top", -1, (1, 2, 3, 6))
    words = "both ways", "$y$ bars only", "$x$ bars only", "no steel"
    for ax, (face, sign, numbers) in zip(axes, faces, strict=True):
        regions(ax, tuple(f"{n}\n{w}" for n, w in zip(numbers, words, strict=True)), sign)
        ax.plot(*np.divide(EXAMPLE_3[:2], EXAMPLE_3[2]), "o", color=style.LOAD)
        ax.set(xlabel="$m_x/|m_{xy}|$", ylabel="$m_y/|m_{xy}|$", title=face)
    return fig


def planes(mx: float, my: float, mxy: float) -> tuple[Plot, str]:
    """The bending moment on every plane, between the capacities that Wood and Armer give."""
    found = slab.design(mx, my, mxy)
    theta = np.linspace(0, 180, 37)
    bottom = rotate(found.mxb, found.myb, 0, theta)[0]
    top = -rotate(found.mxt, found.myt, 0, theta)[0]
    plot = Plot(
        "Direction θ of the plane's normal, degrees",
        "Moment, kNm/m",
        xlim=(0, 180),
        ylim=(-25, 25),
        xticks=range(0, 181, 45),
    )
    plot.line(theta, bottom, colour=style.STEEL, width=2.2, label="bottom capacity")
    plot.line(theta, top, colour=style.STEEL, width=2.2, dashes="--", label="top capacity, negated")
    plot.line(theta, rotate(mx, my, mxy, theta)[0], colour=style.LOAD, label="applied m_n")
    mxb, myb, mxt, myt = (number(value, ".3f") for value in found.capacities.values())
    return plot, (
        f"Bottom: solution {found.solution_bottom}, with {mxb} along x and {myb} along y. "
        f"Top: solution {found.solution_top}, with {mxt} along x and {myt} along y. "
        "Capacities are in kNm/m."
    )


def twisted_edge() -> Figure:
    """The edge that faces x, in pure twist: the struts of each face carry a shear along it."""
    fig, ax = figure(size=(4.6, 2.2))
    ax.add_patch(Rectangle((0, -1), 4, 2, fc=style.CONCRETE, ec=style.LOAD))
    depth = 0.6
    centre = 1 - depth / 2
    for up in -1, 1:
        block = Rectangle((0, up), 4, -up * depth, fc=style.COMPRESSION, alpha=0.45)
        ax.add_patch(block)
        arrow(ax, (2 + up, up * centre), (2 - up, up * centre))
        ax.text(3.15, up * centre, "$n_s$", size=12, va="center")
        ax.text(0.08, up * centre, "struts", va="center")
    sizes = ("h", -0.6, -1, 1), ("a", 4.2, 1 - depth, 1), ("h - a", 4.8, -centre, centre)
    for name, x, low, high in sizes:
        line = {"arrowstyle": "<->", "color": style.GUIDE, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", (x, low), (x, high), arrowprops=line)
        ax.text(x + 0.1, (low + high) / 2, f"${name}$", size=12, va="center")
    ax.text(2, 1.12, "top", ha="center")
    ax.text(2, -1.12, "bottom", ha="center", va="top")
    ax.set(xlim=(-0.8, 5.8), ylim=(-1.4, 1.4), aspect="equal")
    ax.axis("off")
    return fig


def twist(percent: Array, promised: Array, carried: Array, limit: float) -> Figure:
    """The twist that Wood–Armer promises and the twist that is carried, against the steel."""
    fig, ax = figure(size=(5, 3.4))
    ax.plot(percent, promised, "--", color=style.GUIDE, label="promised by Wood–Armer")
    ax.plot(percent, carried, "o-", color=style.LOAD, ms=3, label="carried: exact solver")
    unsafe = {"color": style.UNSAFE, "alpha": 0.85, "lw": 0, "label": "unsafe"}
    ax.fill_between(percent, carried, promised, promised > carried, interpolate=True, **unsafe)
    ax.vlines(limit, 0, np.interp(limit, percent, carried), color=style.GUIDE, lw=0.8, ls=":")
    ax.text(limit + 0.01, 5, f"{limit:.2f} %")
    ax.set(xlabel="Steel ratio $p$ of each layer, %", ylabel="Twist $m_{xy}$, kNm/m")
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.legend(frameon=False, loc="upper left")
    return fig
