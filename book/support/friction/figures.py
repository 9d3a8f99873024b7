"""Figs. 3 and 4, the map of outcomes, and the pictures that the sliders move."""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from calcs import Forces, frictional
from calcs.display import COLOURS, Picture, figure, number, picture
from support.friction import examples
from support.friction.examples import ANGLES, KS, M1, MEAN_DEPTH, PLATE, RATIOS, TABLE_1
from support.friction.tables import outcome

_K_COLOURS = (COLOURS["red"], COLOURS["blue"], COLOURS["black"])
_RATIO_COLOURS = tuple(COLOURS[c] for c in ("black", "blue", "green", "orange", "purple"))
_ALPHA = r"$\alpha_m$, degrees"
_NET_AXES = {"xlabel": "$n_{sx}$, kip/in", "ylabel": "$n_{sy}$, kip/in"}


def _boundary(ax: Any, found: frictional.Envelope, colour: str, width: float, label: str) -> None:
    ax.plot(found.sx, found.sy, color=colour, lw=width, label=label)
    ax.plot((found.raw + found.x) / 2, (found.raw - found.x) / 2, color=colour, lw=1, ls=":")
    ax.plot(found.optimum.sx, found.optimum.sy, "o", color=colour, ms=3 + 1.6 * width, zorder=3)


def figure_3() -> Picture:
    fig, axes = figure(2, 3, size=(7.4, 5.6))
    widths = 3.4, 2.2, 1.0
    for ax, name in zip(axes.flat, TABLE_1, strict=True):
        for i, (k, colour, width) in enumerate(zip(KS, _K_COLOURS, widths, strict=True)):
            found = examples.boundary(name, k)
            _boundary(ax, found, colour, width, f"$k$ = {number(k)}")
            words = (
                rf"$\theta$ = {found.optimum.theta:.0f}°" if found.status == "ok" else "no state"
            )
            place = {"transform": ax.transAxes, "ha": "right", "va": "top"}
            ax.text(0.98, 0.98 - 0.09 * i, words, color=colour, fontsize=9, **place)
        best = examples.design(name, math.inf)
        low, high = -0.07 * best.total, 0.3 * best.total
        ax.set(xlim=(best.sx + low, best.sx + high), ylim=(best.sy + low, best.sy + high))
        ax.set_aspect("equal")
        ax.set_title(f"({name})", fontsize=10)
    fig.supxlabel(_NET_AXES["xlabel"], fontsize=10)
    fig.supylabel(_NET_AXES["ylabel"], fontsize=10)
    handles = axes[0, 0].get_legend_handles_labels()[0]
    handles.append(Line2D([], [], color=COLOURS["grey"], ls=":", label="reversed slope"))
    fig.legend(handles=handles, loc="outside upper center", ncols=4, frameon=False)
    return picture(
        fig,
        alt="Six charts of safe nets; a lower friction coefficient moves the boundary outwards",
        caption="Fig. 3, recomputed for k = 0.75, 1.7 and ∞, which are this book's choice. Safe "
        "nets lie above and to the right. Dots are the optima, and θ is their critical plane.",
    )


def figure_4() -> Picture:
    fig, axes = figure(3, 2, size=(7.2, 7.8), sharex=True)
    rough, free = examples.chart(1.7), examples.chart(math.inf)
    bx, by = (force * 0.85 * MEAN_DEPTH / M1 for force in examples.baumann(rough.forces))
    panels = (
        ("(a) $F_x$", rough.fx, bx),
        ("(b) $F_y$", rough.fy, by),
        ("(c) $F_x + F_y$", rough.fx + rough.fy, bx + by),
        ("(d) $n_c d_m / m_1$", rough.compression * MEAN_DEPTH / M1, None),
        ("(e) $n_c d_m / m_1$ for $k$ = ∞", free.compression * MEAN_DEPTH / M1, None),
        ("Steel above Baumann's, %", examples.over_baumann(rough), np.zeros_like(bx)),
    )
    for ax, (title, ours, theirs) in zip(axes.flat, panels, strict=True):
        for i, colour in enumerate(_RATIO_COLOURS):
            ax.plot(ANGLES, ours[i], color=colour, label=f"{RATIOS[i]:g}")
            if theirs is not None:
                ax.plot(ANGLES, theirs[i], color=colour if theirs.any() else "grey", ls="--", lw=1)
        ax.set_title(title, fontsize=10)
        ax.set(xlim=(0, 45), xticks=range(0, 46, 15))
    for ax in axes[-1]:
        ax.set_xlabel(_ALPHA)
    handles = axes[0, 0].get_legend_handles_labels()[0]
    handles.append(Line2D([], [], color=COLOURS["grey"], ls="--", label="Baumann"))
    fig.legend(handles=handles, loc="outside upper center", ncols=6, title="$m_2/m_1$")
    return picture(
        fig,
        alt="Design charts against the angle of the principal moment, with Baumann's curves dashed",
        caption="Fig. 4, recomputed with the paper's plate and load. The moment ratios, k = 1.7 "
        "and the order of the panels are this book's choice, and the last panel is added. A curve "
        "kinks or jumps where another plane becomes critical.",
    )


def outcome_map() -> Picture:
    ratios, angles = np.linspace(0, 0.5, 21), np.linspace(0, 45, 10)
    forces = examples.bending(ratios[:, None], angles)
    rough, free = (examples.optimum(forces, **PLATE, k=k) for k in (1.7, math.inf))
    extra = 100 * (rough.total / free.total - 1)
    fig, ax = figure(size=(6.4, 3.3))
    hatch: Any = {"facecolor": COLOURS["concrete"], "hatch": "//", "edgecolor": COLOURS["grey"]}
    ax.axhspan(-1, 1, **hatch, zorder=0)
    cells = ax.pcolormesh(angles, ratios, extra, cmap="Blues", vmin=0, shading="nearest")
    fig.colorbar(cells, label="steel above that for $k$ = ∞, %")
    ax.set(xlabel=_ALPHA, ylabel="$m_2/m_1$", xlim=(0, 45), ylim=(0, 0.5))
    ax.legend(
        handles=[Patch(**hatch, label="no admissible state")], loc="lower right", framealpha=1
    )
    always = ratios[np.isnan(extra).any(axis=1)].max() + ratios[1] - ratios[0]
    return picture(
        fig,
        alt="A map of extra steel over angle and moment ratio, hatched where no design exists",
        caption="What friction costs on the plate of Fig. 4, for k = 1.7. Every angle shown has a "
        f"design from a moment ratio of {always:.3f} upwards.",
    )


def _planes(ax: Any, best: frictional.Design, free: frictional.Design, colour: str) -> None:
    """Y on each plane at the optimum's X. With no optimum, X is that of the design `free`."""
    theta = np.linspace(0, 180, 181)
    given = {"h": best.h, "dx": best.dx, "dy": best.dy, "fc": best.fc, "k": best.k}
    net = free if math.isnan(best.sx) else best
    x, x_top = np.nan_to_num([net.sx - net.sy, net.sx_top - net.sy_top])
    need = frictional.demand(best.forces, theta=theta, x=x, x_top=x_top, **given)
    ax.plot(theta, need.sx + need.sy, color=colour, label=f"$k$ = {number(best.k)}")
    if best.sx_top + best.sy_top > 0:
        ax.plot(theta, need.sx_top + need.sy_top, color=colour, ls="--", label="top net")
    if not need.admissible.all():
        shade = {"color": COLOURS["red"], "alpha": 0.2, "lw": 0, "label": "no state"}
        ax.fill_between(theta, 0, 1, ~need.admissible, transform=ax.get_xaxis_transform(), **shade)
    ax.plot(best.theta, best.sx + best.sy, "o", color=colour)
    ax.set(xlim=(0, 180), xticks=range(0, 181, 45), xlabel=r"$\theta$, degrees")
    ax.set_ylabel("least $Y$ on the plane, kip/in")


def explore(forces: Forces, k: float) -> tuple[Figure, str]:
    """The safe boundary and each plane's demand, for `k` and for no limit on friction."""
    fig, (left, right) = figure(1, 2, size=(7.2, 3.3))
    fig.set_layout_engine("none")
    left.set_position((0.09, 0.15, 0.34, 0.73))
    right.set_position((0.53, 0.15, 0.45, 0.73))
    found = {}
    for friction, colour in zip(dict.fromkeys((math.inf, k)), _K_COLOURS[::-1], strict=False):
        found[friction] = frictional.envelope(forces, **PLATE, k=friction, points=25)
        _boundary(left, found[friction], colour, 1.6, f"$k$ = {number(friction)}")
        _planes(right, found[friction].optimum, found[math.inf].optimum, colour)
    best, free = found[k].optimum, found[math.inf].optimum
    size = np.nan_to_num(free.sx + free.sy) or 1.0
    corner = np.maximum(np.nan_to_num([free.sx, free.sy]) - 0.15 * size, 0)
    xlim, ylim = corner[:, None] + [0, 0.6 * size]
    left.set(**_NET_AXES, xlim=xlim, ylim=ylim)
    right.set_ylim(0, 1.08 * right.get_ylim()[1])
    fig.legend(*right.get_legend_handles_labels(), loc="upper center", ncols=5, frameon=False)

    words = f"With k = ∞: {_in_words(free)}."
    if math.isfinite(k):
        words = f"With k = {k:g}: {_in_words(best)}. {words}"
    return fig, words


def _in_words(found: frictional.Design) -> str:
    if math.isnan(found.sx):
        return f"{outcome(found)} at {found.theta:.0f}°"
    words = f"bottom bars {found.sx:.1f} + {found.sy:.1f} kip/in"
    if found.status != "ok":
        words += f" and top bars {found.sx_top:.1f} + {found.sy_top:.1f} kip/in"
    return words
