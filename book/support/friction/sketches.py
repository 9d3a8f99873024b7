"""Figs. 1 and 2: the plane, its stresses, and the safe domain."""

from typing import Any

import numpy as np

from calcs.display import Picture, figure, picture
from support.drawing import arrow
from support.style import COMPRESSION, CONCRETE, GUIDE, LOAD, STEEL, X_BARS, Y_BARS

# Depths in the sketch of the section, as shares of the thickness.
_BLOCK = 0.38
_REVERSAL = 0.24
_X_DEPTH = 0.78
_Y_DEPTH = 0.9


def _arrow(ax: Any, start: Any, end: Any, colour: str = LOAD, style: str = "-|>") -> None:
    arrow(ax, start, end, colour, width=None, ends=style)


def _label(ax: Any, at: Any, words: str, colour: str = LOAD, align: str = "center") -> None:
    ax.text(*at, words, color=colour, ha=align, va="center", fontsize=12)


def _distance(ax: Any, x: float, start: float, end: float, name: str) -> None:
    _arrow(ax, (x, start), (x, end), GUIDE, "<->")
    _label(ax, (x - 0.015, (start + end) / 2), name, align="right")


def plan() -> Picture:
    fig, ax = figure(size=(4.2, 3.6))
    height = 1.3
    ax.fill([0, 1, 0], [0, 0, height], color=CONCRETE)
    for at in np.arange(0.15, height, 0.2):
        ax.plot([0, 1 - at / height], [at, at], color=X_BARS, lw=1.2)
        if at < 1:
            ax.plot([at, at], [0, height * (1 - at)], color=Y_BARS, lw=1.2)
    ax.plot([1, 0], [0, height], color=LOAD, lw=2.5)
    centre = np.array([0.5, height / 2])
    theta = np.arctan2(1, height)
    normal = np.array([np.cos(theta), np.sin(theta)])
    along = np.array([-normal[1], normal[0]])
    _arrow(ax, centre, centre + 0.6 * normal)
    _label(ax, centre + 0.63 * normal, "$n$:  $n_n$, $m_n$", align="left")
    _arrow(ax, centre + 0.08 * normal, centre + 0.08 * normal + 0.55 * along)
    _label(ax, (0.26, 1.2), "$t$:  $n_{nt}$, $m_{nt}$", align="left")
    ax.plot([0.5, 1.05], [centre[1], centre[1]], color=GUIDE, lw=0.8, ls=":")
    turn = np.linspace(0, theta)
    ax.plot(centre[0] + 0.3 * np.cos(turn), centre[1] + 0.3 * np.sin(turn), color=LOAD, lw=0.8)
    _label(ax, (0.88, 0.77), r"$\theta$")
    _label(ax, (0.88, 0.28), "the plane", align="left")
    _label(ax, (-0.04, 0.55), "$x$ bars", X_BARS, "right")
    _label(ax, (0.55, -0.08), "$y$ bars", Y_BARS)
    for tip, at, name in (((1.3, 0), (1.3, 0.09), "$x$"), ((0, 1.48), (0.09, 1.48), "$y$")):
        _arrow(ax, (0, 0), tip, GUIDE)
        _label(ax, at, name)
    ax.set(xlim=(-0.35, 1.55), ylim=(-0.15, 1.55), aspect="equal")
    ax.set_axis_off()
    return picture(
        fig,
        alt="A plate in plan, with a plane that cuts both layers of bars at an angle",
        caption="Fig. 1, in plan, sketched from the paper's text. The plane's normal n lies at θ "
        "to the x bars, and t runs along the plane. A unit length of it cuts the x bars of a "
        "width cos θ, and the y bars of a width sin θ.",
    )


def _section(ax: Any, title: str) -> None:
    """The plate up to the plane at 0, with depth running down the page."""
    ax.fill([-0.62, 0, 0, -0.62], [0, 0, 1, 1], color=CONCRETE)
    ax.plot([0, 0], [0, 1], color=LOAD, lw=1.5)
    ax.plot([-0.62, 0.42], [0.5, 0.5], color=GUIDE, lw=0.8, ls="-.")
    _label(ax, (0.44, 0.5), "mid-plane", GUIDE, "left")
    ax.set(xlim=(-0.8, 0.85), ylim=(1.03, -0.03))
    ax.set_title(title, fontsize=12)
    ax.set_axis_off()


def _stress(ax: Any, start: float, end: float, side: int) -> None:
    ax.fill_betweenx([start, end], 0, 0.3 * side, color=COMPRESSION, alpha=0.3, lw=0)


def _bars(ax: Any, direction: str) -> None:
    for depth, colour, layer in ((_X_DEPTH, X_BARS, "x"), (_Y_DEPTH, Y_BARS, "y")):
        ax.plot([-0.62, 0], [depth, depth], color=colour, lw=2)
        _arrow(ax, (0, depth), (0.3, depth), colour)
        _label(ax, (0.33, depth), f"${layer}$ bars, along ${direction}$", colour, "left")


def stress_block() -> Picture:
    fig, (normal, shear) = figure(2, 1, size=(4.8, 5.6))
    _section(normal, "Across the plane")
    _bars(normal, "n")
    _stress(normal, 0, _BLOCK, 1)
    for share in (0.2, 0.5, 0.8):
        _arrow(normal, (0.3, share * _BLOCK), (0, share * _BLOCK), COMPRESSION)
    _label(normal, (0.33, _BLOCK / 2), r"$\sigma_n < 0$", COMPRESSION, "left")
    _distance(normal, -0.06, 0, _BLOCK, "$a$")
    _distance(normal, -0.26, 0, _X_DEPTH, "$d_x$")
    _distance(normal, -0.46, 0, _Y_DEPTH, "$d_y$")
    _distance(normal, -0.68, 0, 1, "$h$")

    _section(shear, "Along the plane")
    _bars(shear, "t")
    _stress(shear, 0, _REVERSAL, 1)
    _stress(shear, _REVERSAL, _BLOCK, -1)
    lower = (_REVERSAL + _BLOCK) / 2
    _arrow(shear, (0, _REVERSAL / 2), (0.3, _REVERSAL / 2), COMPRESSION)
    _arrow(shear, (0, lower), (-0.3, lower), COMPRESSION)
    _label(shear, (0.33, _REVERSAL / 2), r"$\sigma_{nt}$", COMPRESSION, "left")
    _label(shear, (0.03, lower), r"$-\sigma_{nt}$", COMPRESSION, "left")
    _distance(shear, -0.06, 0, _REVERSAL, "$b$")
    _distance(shear, -0.4, 0, _BLOCK, "$a$")
    _distance(shear, -0.2, 0.5, _X_DEPTH, "$e_x$")
    _distance(shear, -0.4, 0.5, _Y_DEPTH, "$e_y$")
    _arrow(shear, (-0.68, 0.5), (-0.68, 0.8))
    _label(shear, (-0.68, 0.86), "$z$")
    return picture(
        fig,
        alt="Two diagrams over the thickness: a block of uniform compression above two layers of "
        "bars, and a shear stress that reverses within that block",
        caption="Fig. 1, over the thickness, sketched from the paper's text. The stress block has "
        "the depth a, and its shear stress reverses at the depth b. Below the block the concrete "
        "is cracked, and only the bars act. Their arrows show the positive direction.",
    )


def figure_2() -> Picture:
    fig, ax = figure(size=(4.8, 4.2))
    t = np.linspace(-1.75, 1.75)
    lean = 0.13  # tilts the hyperbola's arms, so that their slope reverses
    sx = 0.75 + (np.exp(t) + lean * np.exp(-t)) / 2
    sy = sx[::-1]
    safe_y = np.minimum.accumulate(sy)
    safe_x = safe_y[::-1]
    ax.fill([*safe_x, sx[-1]], [*safe_y, sy[0]], color=STEEL, alpha=0.25, lw=0)
    ax.plot(safe_x, safe_y, color=LOAD, label="boundary")
    ax.plot(sx, sy, color=LOAD, ls=":", label="arms that bend back")
    least = (sx + sy).min()
    ax.plot([0.4, least - 0.4], [least - 0.4, 0.4], color=GUIDE, ls="--", label="least $Y$")
    ax.plot(least / 2, least / 2, "o", color=LOAD)
    for tip, at, name in (((0.8, 0.8), (0.92, 0.92), "$Y$"), ((0.6, -0.6), (0.78, -0.6), "$X$")):
        _arrow(ax, (0, 0), tip, GUIDE)
        _label(ax, at, name)
    _label(ax, (2.4, 2), "safe domain")
    for tip, at, name in (((3.8, 0), (3.7, -0.25), "$n_{sx}$"), ((0, 3.7), (0.3, 3.6), "$n_{sy}$")):
        _arrow(ax, (0, 0), tip)
        _label(ax, at, name)
    ax.set(xlim=(-0.1, 4.6), ylim=(-0.75, 3.75), aspect="equal")
    ax.set_axis_off()
    ax.legend(loc="upper right", fontsize=10, framealpha=1)
    return picture(
        fig,
        alt="A curve like a hyperbola bounds the safe nets, and a line at 45 degrees touches it",
        caption="Fig. 2, sketched from the paper's text. A line of constant X runs parallel to "
        "the Y arrow, and meets the boundary once. The lightest net is the dot, where a line of "
        "constant Y touches the boundary.",
    )
