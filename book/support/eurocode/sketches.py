"""The sketches of the chapter on shear and the code's checks."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Polygon, Rectangle

from calcs.display import figure
from support import style
from support.drawing import arrow

_BODY = {"fc": style.CONCRETE, "ec": style.LOAD}


def _bare(ax: Any, title: str, xlim: tuple[float, float], ylim: tuple[float, float]) -> None:
    ax.set(title=title, xlim=xlim, ylim=ylim, aspect="equal")
    ax.axis("off")


def _label(ax: Any, x: float, y: float, words: str) -> None:
    ax.text(x, y, words, size=13, ha="center", va="center")


def _angle(ax: Any, corner: tuple[float, float], radius: float, degrees: float) -> None:
    ax.add_patch(Arc(corner, 2 * radius, 2 * radius, theta2=degrees, color=style.LOAD))


def shears() -> Figure:
    """A slice of plate from the side, and a wedge of it from below."""
    fig, (side, plan) = figure(1, 2, size=(6.2, 2.8))
    _bare(side, "An element, from the side", (-0.9, 1.9), (-0.75, 1.5))
    side.add_patch(Rectangle((0, 0), 1, 1, **_BODY))
    arrow(side, (-0.12, 0.1), (-0.12, 0.9))
    arrow(side, (1.12, 0.9), (1.12, 0.1))
    for x, sign in (-0.3, -1), (1.3, 1):
        bow = {"arrowstyle": "-|>", "color": style.LOAD, "connectionstyle": f"arc3,rad={sign / 2}"}
        side.annotate("", (x, 0.95), (x, 0.05), arrowprops=bow)
    _label(side, -0.12, 1.15, "$v_x$")
    _label(side, 1.12, 1.15, "$v_x$")
    _label(side, -0.45, -0.17, "$m_x$")
    _label(side, 1.5, -0.17, r"$m_x + \mathrm{d}m_x$")
    arrow(side, (0, -0.42), (1, -0.42), style.GUIDE, ends="<|-|>")
    _label(side, 0.5, -0.6, r"$\mathrm{d}x$")

    _bare(plan, "A wedge, from below", (-1.1, 1.7), (-0.5, 1.75))
    plan.add_patch(Polygon([(0, 0), (1.05, 0), (0, 1.5)], **_BODY))
    for x, y, mark in (-0.14, 0.75, "x"), (0.5, -0.14, "x"), (0.42, 1.13, "."):
        plan.plot(x, y, "o", ms=11, mfc="white", mec=style.LOAD)
        plan.plot(x, y, mark, ms=6, color=style.LOAD)
    _label(plan, -0.68, 0.75, r"$v_x\cos\varphi$")
    _label(plan, 0.5, -0.42, r"$v_y\sin\varphi$")
    _label(plan, 0.66, 1.33, "$v_n$")
    arrow(plan, (0.7, 0.5), (1.4, 0.99), style.GUIDE)
    plan.plot([0.7, 1.45], [0.5, 0.5], ":", color=style.GUIDE)
    _angle(plan, (0.7, 0.5), 0.4, 35)
    _label(plan, 1.25, 0.66, r"$\varphi$")
    _label(plan, 1.55, 0.5, "$x$")
    return fig


def truss() -> Figure:
    """The two cuts through the truss. The lever arm is 1."""
    fig, (upright, sloping) = figure(2, 1, size=(5.4, 4.2))
    run = 1.8  # cot θ
    slope = np.degrees(np.arctan(1 / run))
    cuts = (
        (upright, "An upright cut, between two links", 3.2),
        (sloping, "A cut along a strut", 3.2 - run),
    )
    for ax, title, foot in cuts:
        _bare(ax, title, (-0.5, 4.9), (-0.45, 1.2))
        body = Polygon([(0, 0), (foot, 0), (3.2, 1), (0, 1)], fc=style.CONCRETE)
        ax.add_patch(body)
        for x in np.arange(-1.3, 3.2, 0.45):
            (strut,) = ax.plot([x, x + run], [0, 1], color=style.COMPRESSION, lw=2)
            strut.set_clip_path(body)
        for x in np.arange(0.2, 3.2, 0.4):
            cut = max((x - foot) / run, 0)
            ax.plot([x, x], [cut, 1], color=style.STEEL, lw=2)
            if cut > 0:
                arrow(ax, (x, cut), (x, cut - 0.28), style.STEEL)
        ax.plot([0, 3.2], [1, 1], color=style.COMPRESSION, lw=5, solid_capstyle="butt")
        ax.plot([0, foot], [0, 0], color=style.X_BARS, lw=3, solid_capstyle="butt")
        ax.plot([foot, 3.2], [0, 1], "--", color=style.LOAD, lw=1)
        arrow(ax, (-0.12, 0), (-0.12, 1))
        _label(ax, -0.35, 0.5, "$v_0$")
    arrow(upright, (3.92, 0.75), (3.2, 0.35), style.COMPRESSION, 2)
    _label(upright, 4.05, 0.72, "$F$")
    upright.plot([3.2, 3.9], [0.35, 0.35], ":", color=style.GUIDE)
    _angle(upright, (3.2, 0.35), 0.45, slope)
    _label(upright, 3.78, 0.49, r"$\theta$")
    for y in 0, 1:
        arrow(upright, (3.2, y), (3.8, y))
        _label(upright, 4.15, 1.08 * y, r"$\Delta n/2$")
    arrow(upright, (4.65, 0), (4.65, 1), style.GUIDE, ends="<|-|>")
    _label(upright, 4.8, 0.5, "$z$")
    arrow(sloping, (3.2 - run, -0.22), (3.2, -0.22), style.GUIDE, ends="<|-|>")
    _label(sloping, 3.2 - run / 2, -0.4, r"$z\cot\theta$")
    _label(sloping, 3.55, 0.55, "$a_{sw} f_{yd}$")
    return fig


def cracks() -> Figure:
    """Cracks in a bent strip, and cracks that cross a net at an angle."""
    fig, (side, plan) = figure(1, 2, size=(6.2, 2.7), width_ratios=[3, 2])
    _bare(side, "From the side", (-0.45, 2.5), (-0.5, 1.3))
    side.add_patch(Rectangle((0, 0), 2, 1, **_BODY))
    side.add_patch(Rectangle((0, 0.68), 2, 0.32, fc=style.COMPRESSION, alpha=0.3))
    side.add_patch(Rectangle((0, 0), 2, 0.27, fc=style.STEEL, alpha=0.35))
    for x in 0.3, 1.0, 1.7:
        side.add_patch(Polygon([(x - 0.04, 0), (x, 0.68), (x + 0.04, 0)], fc="w", ec=style.LOAD))
    side.plot([0, 2], [0.14, 0.14], color=style.X_BARS, lw=2.5)
    for low, high, name in (0.68, 1, "$x_c$"), (0, 0.27, "$h_{ef}$"):
        side.plot([2.1, 2.1], [low, high], "_-", color=style.GUIDE)
        _label(side, 2.33, (low + high) / 2, name)
    arrow(side, (-0.12, 0.14), (-0.12, 1), style.GUIDE, ends="<|-|>")
    _label(side, -0.28, 0.57, "$d$")
    arrow(side, (0.3, -0.13), (1, -0.13), style.GUIDE, ends="<|-|>")
    _label(side, 0.65, -0.3, "$s_r$")
    _label(side, 1.7, -0.17, "$w_k$")

    _bare(plan, "Skew cracks, from below", (-0.1, 1.5), (-0.15, 1.25))
    face = Rectangle((0, 0), 1, 1, **_BODY)
    plan.add_patch(face)
    for place in np.arange(0.125, 1, 0.25):
        plan.plot([0, 1], [place, place], color=style.X_BARS, lw=1.2)
        plan.plot([place, place], [0, 1], color=style.Y_BARS, lw=1.2)
    for x in np.arange(0.3, 1.7, 0.36):
        (crack,) = plan.plot([x, x - 0.7], [0, 1], color=style.LOAD, lw=2)
        crack.set_clip_path(face)
    arrow(plan, (1, 0.6), (1.45, 0.915))
    plan.plot([1, 1.45], [0.6, 0.6], ":", color=style.GUIDE)
    _angle(plan, (1, 0.6), 0.24, 35)
    _label(plan, 1.34, 0.7, r"$\alpha$")
    _label(plan, 1.35, 1.02, r"$\varepsilon_1$")
    return fig
