"""The drawings of the deep beam."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from calcs.display import Plot, figure, number
from support import style
from support.drawing import arrow, crosses
from support.walls import deep_beam as beam
from support.walls import layout

_BARS = style.X_BARS, style.Y_BARS


def _outline(ax: Any) -> None:
    low, high = beam.OPENING
    ax.add_patch(Rectangle((0, 0), beam.LENGTH, beam.HEIGHT, fill=False, ec=style.LOAD))
    ax.add_patch(Rectangle((low, low), high - low, high - low, fc="white", ec=style.LOAD, zorder=2))
    ax.set(aspect="equal", xlabel="$x$, m", ylabel="$y$, m", xlim=(-0.2, 7.7), ylim=(-0.2, 4.9))


def _bearings(ax: Any) -> None:
    for name, force in ("left", beam.LEFT), ("right", beam.RIGHT), ("load", beam.LOAD):
        level, side = (beam.HEIGHT, 1) if name == "load" else (0, -1)
        start, end = beam.PLATES[name]
        centre = (start + end) / 2
        ax.add_patch(Rectangle((start, level), end - start, 0.1 * side, color=style.LOAD))
        arrow(ax, (centre, level + 0.7 * side), (centre, level + 0.1 * side))
        offset, align = (-0.15, "right") if name == "right" else (0.15, "left")
        ax.text(centre + offset, level + 0.5 * side, f"{force:.0f} kN", ha=align, va="center")
    ax.set_ylim(-0.8, 5.5)


def model() -> Figure:
    fig, ax = figure(size=(5.4, 4.2))
    mesh = beam.mesh(2)
    ax.triplot(*mesh.p, mesh.t.T, color=style.GUIDE, lw=0.3)
    _outline(ax)
    _bearings(ax)
    ax.plot([2, 2], [2, beam.HEIGHT], "--", color=style.LOAD, lw=2)
    ax.text(2, beam.HEIGHT + 0.15, "cut through the corner", ha="center")
    return fig


def _map(ax: Any, value: Any, label: str, **options: Any) -> None:
    mesh = beam.mesh(2)
    filled = ax.tricontourf(*mesh.p, mesh.t.T, value, **options)
    _outline(ax)
    ax.label_outer()
    scale = ax.figure.colorbar(filled, ax=ax, label=label, shrink=0.9)
    levels = options["levels"]
    scale.set_ticks(levels, labels=[number(level, ".3g") for level in levels])


def forces() -> Figure:
    levels = [-2000, -1000, -500, -250, -100, 100, 250, 500, 1000, 2000]
    colours = style.SIGNED(np.linspace(0, 1, len(levels) + 1))
    fig, axes = figure(3, size=(4.8, 6.9))
    names = "n_x", "n_y", "n_{xy}"
    for ax, value, name in zip(axes, beam.analyse().smoothed(), names, strict=True):
        _map(ax, value, f"${name}$, kN/m", levels=levels, colors=colours, extend="both")
    return fig


def steel() -> Figure:
    areas = beam.steel(beam.analyse().smoothed()) / 100
    levels = np.linspace(1, 70, 12)
    fig, axes = figure(2, size=(5.2, 5.4))
    for ax, value, name, colour in zip(axes, areas, "xy", _BARS, strict=True):
        colours = style.shades(colour)(np.linspace(0.1, 1, len(levels)))
        _map(ax, value, f"$a_{{s{name}}}$, cm²/m", levels=levels, colors=colours, extend="max")
    return fig


def _stresses(ax: Any) -> None:
    shown = beam.mesh(0).p.shape[1]  # Refinement appends nodes, so these form the coarse grid.
    stress = beam.analyse().smoothed()[:, :shown] / beam.THICKNESS / 1000
    _outline(ax)
    crosses(ax, beam.mesh(2).p[:, :shown], stress, 0.1, 0.4, ("tension", "compression"))


def stresses() -> Figure:
    fig, ax = figure(size=(5.8, 4.2))
    _stresses(ax)
    fig.legend(loc="outside upper center", ncols=2, frameon=False)
    return fig


def profile(level: int) -> tuple[Plot, str]:
    """The steel needed along the cut through the corner, on one mesh."""
    cut = beam.corner_cut(level)
    row = beam.refinement()[level]
    heights, place = np.unique(cut.along.round(9), return_inverse=True)
    need = np.bincount(place, beam.steel(cut.forces)[0]) / np.bincount(place) / 100
    plot = Plot("Height above the corner, m", "a_{sx}, cm²/m", xlim=(-0.01, 0.6), ylim=(0, 500))
    plot.fill(heights - beam.OPENING[1], 0, need, colour=style.X_BARS)
    plot.line(heights - beam.OPENING[1], need, colour=style.X_BARS)
    return plot, (
        f"Elements of {row.size:.3g} mm at the corner. The whole cut needs "
        f"{row.total / 100:.1f} cm²."
    )


def _bars(ax: Any) -> None:
    """The net in faint lines, and the extra bars of one face, with a dot at each bent end."""
    spacing = layout.NET_SPACING / 1000
    faint = {"color": style.CONCRETE, "lw": 0.7, "zorder": 0}
    ax.hlines(np.arange(spacing / 2, beam.HEIGHT, spacing), 0, beam.LENGTH, **faint)
    ax.vlines(np.arange(spacing / 2, beam.LENGTH, spacing), 0, beam.HEIGHT, **faint)
    _outline(ax)
    for group in layout.marked().values():
        at_each_face = group.count // 2
        places = group.strip[0] + group.width * (np.arange(at_each_face) + 0.5) / at_each_face
        for place in places:
            across = [place, place]
            line = (group.ends, across) if group.axis == 0 else (across, group.ends)
            colour = _BARS[group.axis]
            ax.plot(*line, "o-", color=colour, lw=1.3, ms=3, markevery=list(group.bent))


def bar_layout() -> Figure:
    fig, ax = figure(size=(5.8, 4.3))
    _bars(ax)
    ground = {"fc": "white", "ec": "none", "pad": 0.5}
    for mark, group in layout.marked().items():
        middle = np.mean(group.strip)
        if group.axis == 0 and group.ends[0] == layout.COVER:
            ax.text(-0.08, middle, mark, ha="right", va="center", size=9)
        elif group.axis == 0:
            beyond = group.ends[1] if group.ends[1] < 7 else beam.LENGTH
            ax.text(beyond + 0.08, middle, mark, va="center", size=9, bbox=ground)
        else:
            ax.text(middle, group.ends[1] + 0.08, mark, ha="center", size=9, bbox=ground)
    ax.plot([], color=style.X_BARS, label="extra $x$ bars")
    ax.plot([], color=style.Y_BARS, label="extra $y$ bars")
    ax.plot([], "o", color=style.LOAD, ms=3, label="bent end")
    ax.set_xlim(-0.7, 8.1)
    fig.legend(loc="outside upper center", ncols=3, frameon=False)
    return fig


def cover() -> Figure:
    """For the landing page: the stresses in the beam, beside the bars that they lead to."""
    fig, (left, right) = figure(1, 2, size=(9, 3.75))
    _stresses(left)
    _bars(right)
    for ax, title in (left, "From stresses …"), (right, "… to bars"):
        _bearings(ax)
        ax.set_title(title, size=15, loc="left", y=0.92)
        ax.axis("off")
    return fig
