"""The deck's plan, and maps of its steel and its utilisation."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from calcs import project
from calcs.display import COLOURS, figure
from calcs.typing import Array
from support.project.export import DECK, PULL, WHEELS


def plan() -> Figure:
    fig, ax = figure(size=(7, 3.2))
    ax.add_patch(Rectangle((0, 0), DECK.span, DECK.width, fc=COLOURS["concrete"]))
    for x, way in ((0, -1), (DECK.span, 1)):
        ax.plot([x, x], [0, DECK.width], color=COLOURS["black"], lw=3)
        ax.text(x - 0.25 * way, DECK.width / 2, "support", rotation=90, ha="center", va="center")
        for y in np.linspace(0.4, DECK.width - 0.4, 5):
            ax.arrow(x, y, 0.45 * way, 0, width=0.02, head_width=0.12, color=COLOURS["blue"])
    ax.text(
        DECK.span + 0.1, DECK.width + 0.15, f"{PULL:g} kN/m", color=COLOURS["blue"], ha="center"
    )
    for case, (x, y) in WHEELS.items():
        corner = x - DECK.patch / 2, y - DECK.patch / 2
        ax.add_patch(Rectangle(corner, DECK.patch, DECK.patch, fc=COLOURS["red"]))
        ax.text(x + 0.4, y, f"wheel in case {case}", va="center")
    ax.set(aspect="equal", xlabel="$x$, m", ylabel="$y$, m", xlim=(-0.9, 8.9), ylim=(-0.1, 4.6))
    return fig


_SHADES = colormaps["YlGnBu"].with_extremes(bad=COLOURS["red"])
_LAYERS = ("x bottom bars", "y bottom bars", "x top bars", "y top bars")
_MOST_STEEL = 5000
"""mm²/m at the top of the scale that the slider's designs share."""


def _map(
    ax: Axes, run: project.Design | project.Check, values: Array, top: float, **bar: str
) -> None:
    """Values at the deck's grid of points, from zero to `top`. NaN is red."""
    grid = values.reshape(run.table["x"].n_unique(), -1).T
    extent = 0, DECK.span, 0, DECK.width
    image = ax.imshow(grid, _SHADES, vmin=0, vmax=top, origin="lower", extent=extent)
    ax.figure.colorbar(image, cax=ax.inset_axes((1.03, 0, 0.04, 1)), **bar)
    ax.set(xlabel="$x$, m", ylabel="$y$, m")


def _ring_the_peak(ax: Axes, run: project.Design | project.Check, values: Array) -> None:
    peak = run.table.row(int(np.nanargmax(values)), named=True)
    for colour, width in (("white", 2.8), ("black", 1.2)):
        ax.plot(peak["x"], peak["y"], "o", mfc="none", mec=colour, ms=9, mew=width, clip_on=False)


def steel(run: project.Design) -> Figure:
    fig, panels = figure(2, 2, size=(7, 3.7), sharex=True, sharey=True)
    for ax, name, areas in zip(panels.flat, _LAYERS, run.steel.T, strict=True):
        _map(ax, run, areas, np.nanmax(run.steel))
        _ring_the_peak(ax, run, areas)
        ax.set_title(f"{name}, mm²/m", fontsize=10)
        ax.label_outer()
    return fig


def main_steel(run: project.Design) -> Figure:
    """The bottom x bars on a fixed scale, so that designs can be compared."""
    fig, ax = figure(size=(6.4, 2.9))
    _map(ax, run, run.steel[:, 0], _MOST_STEEL, label="x bottom bars, mm²/m", extend="max")
    return fig


def utilisation(run: project.Check) -> Figure:
    """A point that fails is red."""
    fig, ax = figure(size=(6.4, 2.9))
    _map(ax, run, np.where(run.utilisation <= 1, run.utilisation, np.nan), 1, label="Utilisation")
    _ring_the_peak(ax, run, run.utilisation)
    return fig
