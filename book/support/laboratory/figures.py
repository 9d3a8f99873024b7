"""The panel test, and measured against predicted strength."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from calcs.display import Plot, figure
from calcs.typing import Array
from support import style
from support.drawing import arrow
from support.laboratory import strength
from support.laboratory.panels import PANELS

EFFICIENCIES = [hundredths / 100 for hundredths in range(40, 101, 5)]

_REACH = 8.5
"""MPa. The axes of strength end here."""
_MARKERS = "osx"
"""Of the three modes of failure."""
_NAMED_ON_THE_RIGHT = ("PV4", "PV12", "PV21")
"""On the map of modes, where a name on the left would meet a line or another name."""


def sketch() -> Figure:
    """A panel with its bars and its load, and the same panel once it has cracked."""
    fig, (whole, cracked) = figure(1, 2, size=(6.0, 3.2))
    for ax, title in (whole, "The panel and its load"), (cracked, "After cracking"):
        ax.add_patch(Rectangle((-1, -1), 2, 2, fc=style.CONCRETE, ec=style.LOAD))
        ax.set(xlim=(-1.55, 1.55), ylim=(-1.6, 1.5), aspect="equal", title=title)
        ax.axis("off")
        for side in -1, 1:
            for start in side * np.array([-0.9, -0.25, 0.4]):
                arrow(ax, (side * 1.13, start), (side * 1.13, start + side * 0.5))
                arrow(ax, (start, side * 1.13), (start + side * 0.5, side * 1.13))
        ax.text(0, 1.24, r"$\tau$", size=13, ha="center")
        ax.text(1.24, 0, r"$\tau$", size=13, va="center")

    whole.hlines(np.linspace(-0.85, 0.85, 9), -1, 1, color=style.X_BARS, label="$x$ bars")
    whole.vlines(np.linspace(-0.8, 0.8, 5), -1, 1, color=style.Y_BARS, label="$y$ bars")

    angle = np.radians(-36)
    along = np.array([np.cos(angle), np.sin(angle)])
    for offset in np.arange(-1.5, 1.6, 0.6):
        ends = np.outer(along, [-2, 2]) + np.array([[0], [offset]])
        (crack,) = cracked.plot(*ends, color=style.GUIDE, lw=1)
        crack.set_clip_path(cracked.patches[0])
    crack.set_label("cracks")
    for side in -1, 1:
        arrow(cracked, side * 1.1 * along, side * 0.45 * along, style.COMPRESSION)
    cracked.text(0, 0, r"$\sigma_c$", size=13, ha="center", va="center")
    corner = np.array([0, -0.9]) - 0.9 * along  # on one of the cracks
    turn = np.linspace(angle, 0)
    arc = corner[:, None] + 0.4 * np.array([np.cos(turn), np.sin(turn)])
    cracked.plot(*arc, color=style.LOAD, lw=1)
    cracked.plot(corner[0] + np.array([0, 0.6]), [corner[1]] * 2, color=style.LOAD, lw=1)
    cracked.text(*corner + np.array([0.42, -0.24]), r"$\varphi$", size=13)
    fig.legend(loc="outside lower center", ncols=3, frameon=False)
    return fig


def mode_map(efficiency: float) -> Figure:
    """Where each of the three formulas holds, and where the panels lie."""
    fig, ax = figure(size=(5.0, 4.0))
    right = 1.0
    top = 0.75
    ax.plot([0, 1], [1, 0], color=style.GUIDE)
    ax.plot([0.5, 0.5, right], [top, 0.5, 0.5], color=style.GUIDE)
    ax.text(0.04, 0.45, "both layers\nyield")
    ax.text(0.79, 0.38, "only the $y$\nbars yield")
    ax.text(0.33, 0.74, "only $x$", va="top")
    ax.text(0.73, 0.68, "concrete\ncrushes", va="center")
    x = PANELS.sx / (efficiency * PANELS.fc)
    y = PANELS.sy / (efficiency * PANELS.fc)
    ax.plot(x, y, "o", color=style.PRINTED, clip_on=False)
    for name, *at in zip(PANELS.name, x, y, strict=True):
        side = "left" if name in _NAMED_ON_THE_RIGHT else "right"
        offset = (5, 1) if side == "left" else (-5, 1)
        ax.annotate(name, at, offset, textcoords="offset points", ha=side, size=9)
    ax.set(xlim=(0, right), ylim=(0, top), xlabel="$s_x/f_e$", ylabel="$s_y/f_e$", aspect="equal")
    return fig


def compared(predictions: Mapping[str, Array]) -> Figure:
    """Measured against predicted strength, for four methods."""
    fig, axes = figure(2, 2, size=(5.8, 6.0), sharex=True, sharey=True)
    ends = [0, _REACH]
    for ax, (name, predicted) in zip(axes.flat, predictions.items(), strict=True):
        found = strength.score(predicted)
        ax.fill_between(ends, 0, ends, color=style.UNSAFE, alpha=0.12, lw=0, label="overrated")
        ax.plot(ends, ends, color=style.GUIDE, lw=1, label="ratio 1")
        ax.plot(predicted, PANELS.failure, "o", color=style.PRINTED, clip_on=False, label="a panel")
        ax.text(0.1, PANELS.only("PV13").failure - 0.7, "PV13", size=8)
        words = (
            f"mean {found.mean:.2f}\nscatter {100 * found.scatter:.1f} %\nleast {found.least:.2f}"
        )
        ax.text(_REACH - 0.3, 0.3, words, ha="right")
        ax.set(title=name, xlim=ends, ylim=ends, xticks=range(0, 9, 2), yticks=range(0, 9, 2))
        ax.set(xlabel="Predicted τ, MPa", ylabel="Measured τ, MPa")
        ax.label_outer()
    fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return fig


def explore(efficiency: float) -> tuple[list[Plot], str]:
    """The wall formulas at one efficiency, beside their score at every efficiency."""
    predicted = strength.wall(PANELS, efficiency)
    modes = strength.mode(PANELS, efficiency)
    found = strength.score(predicted)
    ends = (0, _REACH)
    tests = Plot("Predicted τ, MPa", "Measured τ, MPa", xlim=ends, ylim=ends)
    tests.fill(ends, 0, ends, colour=style.UNSAFE, opacity=0.12, label="overrated")
    tests.line(ends, ends, colour=style.GUIDE, width=1)
    for i, (name, marker) in enumerate(zip(strength.MODES, _MARKERS, strict=True)):
        at = (modes == i) & (PANELS.sy > 0)
        tests.dots(
            predicted[at], PANELS.failure[at], colour=style.PRINTED, marker=marker, label=name
        )
    tests.dots(0, PANELS.only("PV13").failure, colour=style.PRINTED)
    tests.text(0.1, PANELS.only("PV13").failure, "PV13")

    span = (EFFICIENCIES[0], EFFICIENCIES[-1])
    scores = [strength.score(strength.wall(PANELS, each)) for each in EFFICIENCIES]
    trend = Plot("Efficiency", "Measured / predicted", xlim=span, ylim=(0.7, 1.3))
    trend.fill(span, 0, 1, colour=style.UNSAFE, opacity=0.12)
    trend.line(EFFICIENCIES, [each.mean for each in scores], label="mean")
    trend.line(EFFICIENCIES, [each.least for each in scores], dashes="--", label="least")
    trend.dots(efficiency, [found.mean, found.least])
    caption = (
        f"Efficiency {efficiency:g}: mean ratio {found.mean:.2f}, scatter "
        f"{100 * found.scatter:.1f} %, and least ratio {found.least:.2f}, for {found.worst}. "
        "The markers show the predicted mode of failure, not an observed one."
    )
    return [tests, trend], caption
