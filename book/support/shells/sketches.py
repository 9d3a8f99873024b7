"""Drawings of the models: the element, the sandwich, the paper's Figs. 1 and 3, and a beam."""

from typing import Any

import numpy as np
from matplotlib.patches import Arc, Polygon, Rectangle

from calcs.display import Picture, figure, picture
from support import style
from support.drawing import arrow


def _dimension(ax: Any, x: float, low: float, high: float, name: str) -> None:
    arrow(ax, (x, high), (x, low), width=0.9, ends="<->")
    ax.text(x - 0.06, (low + high) / 2, name, ha="right", va="center")


def _plate(ax: Any, length: float) -> None:
    """A section from the level −1 to 1, with its mid-plane."""
    ax.add_patch(Rectangle((0, -1), length, 2, fc=style.CONCRETE, ec=style.GUIDE))
    ax.plot([-0.1, length + 0.1], [0, 0], color=style.GUIDE, ls="-.", lw=0.8)
    ax.set_aspect("equal")
    ax.axis("off")


def _force(ax: Any, start: float, end: float, level: float, name: str, colour: str) -> None:
    arrow(ax, (start, level), (end, level), colour)
    ax.text(max(start, end) + 0.08, level, name, color=colour, va="center")


def _load(ax: Any, x: float) -> None:
    """A tension and a sagging moment on the left end of a section."""
    arrow(ax, (x, 0), (x - 0.9, 0))
    ax.text(x - 1, 0, "$n$", ha="right", va="center")
    props = {"arrowstyle": "-|>", "color": style.LOAD, "connectionstyle": "arc3,rad=-0.5"}
    ax.annotate("", (x - 0.1, 0.7), (x - 0.1, -0.7), arrowprops=props)
    ax.text(x - 0.5, 0.7, "$m$", ha="right")


def diagonals(angle: float, count: int) -> list[Any]:
    """End points of parallel lines at `angle` degrees across the unit square."""
    along = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    lines = []
    for offset in np.linspace(-0.5, 0.5, count):
        centre = 0.5 + offset * np.array([-along[1], along[0]])
        reach = np.sort([-centre / along, (1 - centre) / along], axis=0)
        lines.append(centre + np.outer([reach[0].max(), reach[1].min()], along))
    return lines


def element() -> Picture:
    fig, ax = figure(size=(5.2, 2.8))

    def at(points: Any, level: float) -> Any:
        return np.asarray(points) @ [[2.6, 0], [1.1, 0.62]] + [0, level]

    square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    grid = np.linspace(0.08, 0.92, 6)
    for level, face, angle in ((0, "bottom", 135), (2.75, "top", 30)):
        front = np.vstack([at(square[:3], level), at(square[2::-1], level - 0.14)])
        ax.add_patch(Polygon(front, fc="#C4C0B5", ec=style.GUIDE))
        ax.add_patch(Polygon(at(square, level), fc=style.CONCRETE, ec=style.GUIDE))
        for line in diagonals(angle, 7):
            ax.plot(*at(line, level).T, color=style.COMPRESSION, lw=1.2)
        f = face[0]
        label = rf"{face} stress block:" + "\n" + rf"$n_{{c{f}}}$ at $\varphi_{f}$, depth $a_{f}$"
        ax.text(3.95, level + 0.25, label, color=style.COMPRESSION, va="center")
    for level, face in ((0.87, "bottom"), (1.75, "top")):
        for u in grid:
            ax.plot(*at([[0, u], [1, u]], level).T, color=style.X_BARS, lw=1.3)
            ax.plot(*at([[u, 0], [u, 1]], level).T, color=style.Y_BARS, lw=1.3)
        ax.text(
            3.95,
            level + 0.45,
            rf"{face} x bars: $n_{{sx{face[0]}}}$",
            color=style.X_BARS,
            va="center",
        )
        ax.text(
            3.95,
            level + 0.2,
            rf"{face} y bars: $n_{{sy{face[0]}}}$",
            color=style.Y_BARS,
            va="center",
        )
    origin = np.array([-0.85, 1.9])
    for name, step in (("x", (0.7, 0)), ("y", (-0.48, -0.27)), ("z", (0, -0.6))):
        arrow(ax, origin, origin + step)
        ax.text(*(origin + 1.2 * np.array(step)), f"${name}$", ha="center", va="center")
    ax.set(xlim=(-1.5, 5.9), ylim=(-0.25, 3.45), aspect="equal")
    ax.axis("off")
    return picture(
        fig,
        alt="A shell element pulled apart into two stress blocks and two nets of bars",
        caption="A shell element, pulled apart. Four layers of bars and two concrete struts make "
        "six internal forces, one for each equation of equilibrium.",
    )


def sandwich() -> Picture:
    fig, ax = figure(size=(5, 2))
    _plate(ax, 2.6)
    for side, face, dashes in ((-1, "bottom", "-"), (1, "top", "--")):
        level = 0.67 * side
        ax.add_patch(Rectangle((0, level - 0.33), 2.6, 0.66, fc=style.COMPRESSION, alpha=0.3, lw=0))
        ax.plot([0, 2.6], [level, level], color=style.STEEL, lw=2.5, ls=dashes)
        ax.text(0.1, level + 0.08, f"{face} skin")
        _force(ax, 2.6, 3.7, level, f"$n_{face[0]}$", style.LOAD)
    ax.text(0.1, 0.07, "core")
    _load(ax, -0.15)
    _dimension(ax, 2.3, 0.34, 1, "")
    ax.text(2.24, 0.76, "$a$", ha="right")
    _dimension(ax, 3.2, -0.67, 0.67, "$z$")
    _dimension(ax, 4.5, -1, 1, "$h$")
    ax.set(xlim=(-1.5, 4.7), ylim=(-1.1, 1.1))
    return picture(
        fig,
        alt="A section with two skins and a core. A force and a moment equal a force in each skin.",
        caption="The sandwich, in section. Each skin is a wall, with a net (light blue) at its "
        "centre to take its tension, and concrete (green) to take its compression. The same "
        "picture serves for x, for y and for the shear.",
    )


def figure_1() -> Picture:
    fig, ax = figure(size=(5, 3.4))
    ax.add_patch(Rectangle((0, 0), 1, 1, fc=style.CONCRETE, ec=style.GUIDE))
    for u in np.linspace(0.1, 0.9, 5):
        ax.plot([0, 1], [u, u], color=style.X_BARS, lw=1)
        ax.plot([u, u], [0, 1], color=style.Y_BARS, lw=1)
    for line in diagonals(40, 5):
        ax.plot(*line.T, color=style.COMPRESSION, lw=2)
    for sign in (1, -1):
        for normal, name in (((1, 0), "$n_x$"), ((0, 1), "$n_y$")):
            out = sign * np.array(normal)
            along = out[::-1]
            arrow(ax, 0.5 + 0.62 * out, 0.5 + 0.85 * out)
            arrow(ax, 0.5 + 0.56 * out + 0.3 * along, 0.5 + 0.56 * out - 0.3 * along)
            if sign > 0:
                ax.text(*(0.5 + 0.94 * out), name, ha="center", va="center")
    ax.text(1.11, 0.22, "$n_{xy}<0$")
    ax.add_patch(Arc((0.5, 0.5), 0.5, 0.5, theta2=40, color=style.LOAD))
    ax.text(0.76, 0.57, r"$\varphi$")
    ax.text(1.3, 1.2, "x bars, $n_{sx}$", color=style.X_BARS)
    ax.text(1.3, 1.05, "y bars, $n_{sy}$", color=style.Y_BARS)
    ax.text(1.3, 0.9, "struts, $n_c$", color=style.COMPRESSION)
    ax.set(xlim=(-0.4, 2), ylim=(-0.4, 1.5), aspect="equal")
    ax.axis("off")
    return picture(
        fig,
        alt="A cracked wall under its three forces, with two layers of bars and inclined struts.",
        caption="Fig. 1, redrawn from the paper's text. The cracks run parallel to the struts.",
    )


def figure_3() -> Picture:
    fig, (plan, cut) = figure(1, 2, size=(5.2, 2.2), width_ratios=(1, 1.9))
    plan.add_patch(Rectangle((-1, -1), 2, 2, fc=style.CONCRETE, ec=style.GUIDE))
    for name, end in (("x", (1.3, 0)), ("y", (0, 1.3))):
        arrow(plan, (0, 0), end, style.GUIDE)
        plan.text(*(1.12 * np.array(end)), f"${name}$", ha="center", va="center")
    for sign in (1, -1):
        arrow(plan, (0, 0), (0.75 * sign, 0.55 * sign))
    plan.add_patch(Arc((0, 0), 1, 1, theta2=36, color=style.LOAD))
    plan.text(0.55, 0.12, r"$\varphi_i$")
    plan.text(0.55, 0.66, "$F_i$")
    plan.set(xlim=(-1.1, 1.6), ylim=(-1.3, 1.6), aspect="equal", title="Plan")
    plan.axis("off")

    _plate(cut, 1.4)
    cut.plot([1.5, 3.1], [0, 0], color=style.GUIDE, ls="-.", lw=0.8)
    cut.plot([0, 1.4], [-0.7, -0.7], color=style.STEEL, lw=2.5)
    cut.add_patch(Rectangle((0, 0.45), 1.4, 0.55, fc=style.COMPRESSION, alpha=0.4, lw=0))
    _force(cut, 1.4, 3.2, -0.7, "bars", style.STEEL)
    _force(cut, 3.2, 1.4, 0.725, "strut", style.COMPRESSION)
    _dimension(cut, -0.2, -1, 1, "$h$")
    _dimension(cut, 0.8, 0.45, 1, "$a$")
    _dimension(cut, 2.9, -0.7, 0, "$z_i$")
    _dimension(cut, 2.9, 0, 0.725, "$(h-a)/2$")
    cut.set(xlim=(-0.5, 4.1), ylim=(-1.3, 1.6), title="Section")
    return picture(
        fig,
        alt="One internal force, with its direction in plan and its level in section.",
        caption="Fig. 3, redrawn. Each internal force has a direction and a level. The stress "
        "block is this book's choice, since the paper's sketch was not available.",
    )


def beam() -> Picture:
    fig, ax = figure(size=(5, 2.1))
    _plate(ax, 2.2)
    ax.plot([0, 2.2], [-0.7, -0.7], color=style.STEEL, lw=2.5)
    ax.add_patch(Rectangle((2.2, 0.4), 0.6, 0.6, fc=style.COMPRESSION, alpha=0.4, lw=0))
    ax.text(2.5, 1.08, "$f$", ha="center", color=style.COMPRESSION)
    _force(ax, 3.7, 2.8, 0.7, "$C$", style.COMPRESSION)
    _force(ax, 2.2, 3.7, -0.7, "$F$", style.STEEL)
    _load(ax, -0.15)
    _dimension(ax, 2.05, 0.4, 1, "$C/f$")
    _dimension(ax, 0.8, -0.7, 1, "")
    ax.text(0.74, 0.3, "$d$", ha="right")
    _dimension(ax, 4.5, -1, 1, "$h$")
    ax.set(xlim=(-1.5, 4.7), ylim=(-1.1, 1.35))
    return picture(
        fig,
        alt="A beam under a force and a moment, with bars at the bottom and a stress block on top.",
        caption="A beam of unit width, with its compression packed against the top face.",
    )
