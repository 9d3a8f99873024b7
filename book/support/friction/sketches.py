"""Figs. 1 and 2: the plane, its stresses, and the safe domain."""

from typing import Any

import numpy as np

from calcs.display import COLOURS, Picture, figure, picture

_BLUE, _RED, _GREEN, _BLACK, _GREY = (COLOURS[c] for c in ("blue", "red", "green", "black", "grey"))


def _arrow(ax: Any, start: Any, end: Any, colour: str = _BLACK, style: str = "-|>") -> None:
    line = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=line)


def _label(ax: Any, at: Any, words: str, colour: str = _BLACK) -> None:
    ax.text(*at, words, color=colour, ha="center", va="center", fontsize=11)


def _depth(ax: Any, x: float, depth: float, name: str) -> None:
    _arrow(ax, (x, 1), (x, 1 - depth), _GREY, "<->")
    _label(ax, (x - 0.075, 1 - depth / 2), name)


def _plan(ax: Any) -> None:
    ax.fill([0, 1, 0], [0, 0, 1.3], color=COLOURS["concrete"])
    for at in np.arange(0.15, 1.25, 0.2):
        ax.plot([0, 1 - at / 1.3], [at, at], color=_BLUE, lw=1)
        if at < 1:
            ax.plot([at, at], [0, 1.3 * (1 - at)], color=_GREEN, lw=1)
    ax.plot([1, 0], [0, 1.3], color=_RED, lw=2)
    centre, normal = np.array([0.5, 0.65]), np.array([1.3, 1]) / np.hypot(1.3, 1)
    _arrow(ax, centre, centre + 0.6 * normal)
    _label(ax, centre + 0.6 * normal + (0, 0.09), "$n_n$, $m_n$")
    along = np.array([-normal[1], normal[0]])
    _arrow(ax, centre + 0.08 * normal, centre + 0.08 * normal + 0.55 * along)
    _label(ax, (0.48, 1.27), "$n_{nt}$, $m_{nt}$")
    ax.plot([0.5, 1.05], [0.65, 0.65], color=_GREY, lw=0.8, ls=":")
    turn = np.linspace(0, np.arctan2(1, 1.3))
    ax.plot(0.5 + 0.3 * np.cos(turn), 0.65 + 0.3 * np.sin(turn), color=_BLACK, lw=0.8)
    _label(ax, (0.88, 0.77), r"$\theta$")
    for tip, at, name in (((1.2, 0), (1.2, 0.09), "$x$"), ((0, 1.48), (0.09, 1.48), "$y$")):
        _arrow(ax, (0, 0), tip, _GREY)
        _label(ax, at, name)
    ax.set(xlim=(-0.05, 1.3), ylim=(-0.1, 1.55), aspect="equal")


def _normal_stress(ax: Any) -> None:
    ax.fill([-0.1, 0.3, 0.3, -0.1], [0, 0, 1, 1], color=COLOURS["concrete"])
    ax.fill([0.3, 0.62, 0.62, 0.3], [0.6, 0.6, 1, 1], color=_RED, alpha=0.25)
    for level in (0.68, 0.8, 0.92):
        _arrow(ax, (0.62, level), (0.3, level), _RED)
    _label(ax, (0.74, 0.8), r"$\sigma_n$", _RED)
    for level, colour, name in ((0.2, _BLUE, "$n_{sx}$"), (0.09, _GREEN, "$n_{sy}$")):
        _arrow(ax, (-0.1, level), (0.62, level), colour)
        _label(ax, (0.76, level), name, colour)
    for x, depth, name in ((0.2, 0.4, "$a$"), (-0.17, 0.8, "$d_x$"), (-0.36, 0.91, "$d_y$")):
        _depth(ax, x, depth, name)
    _depth(ax, -0.55, 1, "$h$")
    ax.set(xlim=(-0.7, 0.9), ylim=(-0.08, 1.1))


def _shear_stress(ax: Any) -> None:
    ax.plot([0, 0], [0, 1], color=_BLACK, lw=1)
    for side, top, bottom, name in ((1, 1, 0.73, r"\sigma_{nt}"), (-1, 0.73, 0.6, r"-\sigma_{nt}")):
        ax.fill([0, 0.3 * side, 0.3 * side, 0], [top, top, bottom, bottom], color=_RED, alpha=0.25)
        _arrow(ax, (0, (top + bottom) / 2), (0.3 * side, (top + bottom) / 2), _RED)
        _label(ax, (0.44 if side > 0 else -0.2, 0.865 if side > 0 else 0.53), f"${name}$", _RED)
    _depth(ax, -0.12, 0.27, "$b$")
    _depth(ax, -0.4, 0.4, "$a$")
    _label(ax, (0.3, 0.3), "crack:\nno stress", _GREY)
    ax.set(xlim=(-0.6, 0.6), ylim=(-0.08, 1.1))


def figure_1() -> Picture:
    fig, axes = figure(1, 3, size=(7.2, 2.9), width_ratios=(1.1, 1.3, 1))
    titles = "(a) Plan", "(b) Normal to the plane", "(c) Along the plane"
    for ax, draw, title in zip(axes, (_plan, _normal_stress, _shear_stress), titles, strict=True):
        draw(ax)
        ax.set_title(title, fontsize=10)
        ax.set_axis_off()
    return picture(
        fig,
        alt="A plane cut through a net of bars, its compression block, and a shear stress that "
        "reverses within the block",
        caption="Fig. 1, sketched from the paper's text. A plane at θ cuts the bars and a block of "
        "depth a. The block's shear stress has one size, and reverses at depth b.",
    )


def figure_2() -> Picture:
    fig, ax = figure(size=(4.8, 3.7))
    t = np.linspace(-1.75, 1.75)
    u, v = 0.5 * np.exp(t), 0.5 * np.exp(-t)
    sx, sy = 0.75 + u + 0.13 * v, 0.75 + v + 0.13 * u
    safe_x = np.minimum.accumulate(sx[::-1])[::-1]
    safe_y = np.minimum.accumulate(sy)
    ax.fill([*safe_x, sx[-1]], [*safe_y, sy[0]], color=COLOURS["sky"], alpha=0.2, lw=0)
    ax.plot(safe_x, safe_y, color=_BLUE, label="safe boundary")
    ax.plot(sx, sy, color=_BLUE, ls=":", label="$Y = F(X)$, slope reversed")
    best = 0.75 + 0.5 * 1.13
    ax.plot([0.5, 2 * best - 0.5], [2 * best - 0.5, 0.5], color=_RED, ls="--", label="least $Y$")
    ax.plot(best, best, "o", color=_RED)
    for tip, at, name in (((0.8, 0.8), (0.9, 0.9), "$Y$"), ((0.6, -0.6), (0.75, -0.6), "$X$")):
        _arrow(ax, (0, 0), tip, _GREY)
        _label(ax, at, name)
    _label(ax, (2.3, 1.9), "safe nets", _BLUE)
    for tip, at, name in (((3.8, 0), (3.7, -0.2), "$n_{sx}$"), ((0, 3.7), (0.3, 3.6), "$n_{sy}$")):
        _arrow(ax, (0, 0), tip)
        _label(ax, at, name)
    ax.set(xlim=(-0.1, 4.6), ylim=(-0.75, 3.75), aspect="equal")
    ax.set_axis_off()
    ax.legend(loc="upper right", fontsize=9, framealpha=1)
    return picture(
        fig,
        alt="A curve like a hyperbola bounds the safe nets, and a line at 45 degrees touches it",
        caption="Fig. 2, sketched from the paper's text. A line of constant X meets the boundary "
        "once. The optimum is where a line of constant Y touches it.",
    )
