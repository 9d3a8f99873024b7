"""The deck's plan, and maps of the tables of a design and a check."""

import itertools

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from calcs.display import figure
from calcs.project.bridge import Bridge
from calcs.typing import Array
from support import style

DECK = Bridge()
WHEELS = {
    f"Q{i}": (x, y) for i, (y, x) in enumerate(itertools.product((0.5, 2, 3.5), (2, 4, 6)), 1)
}
"""Where the wheel stands in each case of `project.example_job`, in m."""

_LAYERS = {
    "asx_bot": ("x bottom bars", style.X_BARS),
    "asy_bot": ("y bottom bars", style.Y_BARS),
    "asx_top": ("x top bars", style.X_BARS),
    "asy_top": ("y top bars", style.Y_BARS),
}
_CAUSES = {
    "strength": style.STEEL,
    "minimum": style.CONCRETE,
    "cracks": style.LOAD,
    "none": "white",
}
_MOST_STEEL = 6000
"""mm²/m at the top of the scale that the slider's designs share."""


def plan() -> Figure:
    fig, ax = figure(size=(6.4, 3.2))
    ax.add_patch(Rectangle((0, 0), DECK.span, DECK.width, fc=style.CONCRETE))
    for x, inwards in ((0, 0.25), (DECK.span, -0.25)):
        ax.plot([x, x], [0, DECK.width], color=style.LOAD, lw=3)
        ax.text(x + inwards, DECK.width / 2, "support", rotation=90, ha="center", va="center")
    for case, (x, y) in WHEELS.items():
        corner = x - DECK.patch / 2, y - DECK.patch / 2
        ax.add_patch(Rectangle(corner, DECK.patch, DECK.patch, fc=style.LOAD))
        ax.text(x + 0.35, y, case, va="center")
    ax.set(aspect="equal", xlabel="$x$, m", ylabel="$y$, m", xlim=(-0.2, 8.2), ylim=(-0.2, 4.2))
    return fig


def _cells(
    ax: Axes, table: pl.DataFrame, values: Array, colours: Colormap, top: float
) -> AxesImage:
    """Values at the deck's grid of points, from zero to `top`."""
    grid = values.reshape(table["x"].n_unique(), -1).T
    ax.set(xlabel="$x$, m", ylabel="$y$, m")
    extent = 0, DECK.span, 0, DECK.width
    return ax.imshow(grid, colours, vmin=0, vmax=top, origin="lower", extent=extent)


def _map(ax: Axes, table: pl.DataFrame, column: str, colour: str, top: float, label: str) -> None:
    """One column, with its scale. An empty cell is red."""
    shades = style.shades(colour).with_extremes(bad=style.UNSAFE)
    image = _cells(ax, table, table[column].to_numpy(), shades, top)
    ax.figure.colorbar(image, cax=ax.inset_axes((1.03, 0, 0.04, 1)), label=label)


def _ring_the_peak(ax: Axes, table: pl.DataFrame, column: str) -> None:
    peak = table.row(int(np.nanargmax(table[column].to_numpy())), named=True)
    for colour, width in (("white", 2.8), ("black", 1.2)):
        ax.plot(peak["x"], peak["y"], "o", mfc="none", mec=colour, ms=9, mew=width, clip_on=False)


def steel(table: pl.DataFrame) -> Figure:
    fig, panels = figure(2, 2, size=(7, 3.7), sharex=True, sharey=True)
    most = table.select(*_LAYERS).to_numpy().max()
    for ax, (column, (name, colour)) in zip(panels.flat, _LAYERS.items(), strict=True):
        _map(ax, table, column, colour, most, "")
        _ring_the_peak(ax, table, column)
        ax.set_title(f"{name}, mm²/m", fontsize=10)
        ax.label_outer()
    return fig


def causes(table: pl.DataFrame) -> Figure:
    """What governs each layer."""
    fig, panels = figure(2, 2, size=(6.4, 4.2), sharex=True, sharey=True)
    colours = ListedColormap(list(_CAUSES.values()))
    for ax, (column, (name, _)) in zip(panels.flat, _LAYERS.items(), strict=True):
        places = np.array([list(_CAUSES).index(cause) for cause in table[f"governs_{column}"]])
        _cells(ax, table, places, colours, len(_CAUSES) - 1)
        ax.set_title(name, fontsize=10)
        ax.label_outer()
    keys = [Patch(fc=colour, ec=style.GUIDE, label=cause) for cause, colour in _CAUSES.items()]
    fig.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False)
    return fig


def against_limit(table: pl.DataFrame, column: str, limit: float, label: str) -> Figure:
    """One column, on a scale that ends at its limit. A point beyond it is red."""
    fig, ax = figure(size=(6.4, 2.9))
    within = table.with_columns(pl.when(pl.col(column) <= limit).then(column))
    _map(ax, within, column, style.STEEL, limit, label)
    _ring_the_peak(ax, table, column)
    return fig


def main_steel(table: pl.DataFrame) -> Figure:
    """The bottom x bars on a fixed scale, so that designs can be compared, and the links."""
    fig, ax = figure(size=(6.4, 3.2))
    fig.set_layout_engine(None)  # It would double the time to draw.
    fig.subplots_adjust(left=0.08, right=0.84, bottom=0.24, top=0.97)
    _map(ax, table, "asx_bot", style.X_BARS, _MOST_STEEL, "x bottom bars, mm²/m")
    linked = table.filter(pl.col("asw") > 0)
    dots = Line2D(linked["x"], linked["y"], ls="", marker="o", ms=5, mfc="white", mec="black")
    ax.add_line(dots)
    keys = [dots, Patch(fc=style.UNSAFE)]
    fig.legend(keys, ["links", "no design"], loc="lower center", ncols=2, frameon=False)
    return fig
