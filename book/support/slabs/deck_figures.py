"""The drawings of the plate bridge."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from calcs import slab
from calcs.display import figure
from support import style
from support.drawing import crosses
from support.slabs import bridge
from support.slabs.bridge import DECK

NEGLIGIBLE = 0.1
"""A capacity below this, in kNm/m, is left white, so that a map shows where none is needed."""


def deck(ax: Any, at: tuple[float, float] | None = None) -> None:
    """The outline, the two supports and the loaded patch."""
    ax.add_patch(Rectangle((0, 0), DECK.span, DECK.width, fill=False, ec=style.GUIDE))
    ax.vlines([0, DECK.span], 0, DECK.width, color=style.LOAD, lw=3)
    if at:
        corner = np.subtract(at, DECK.patch / 2)
        ax.add_patch(Rectangle(corner, DECK.patch, DECK.patch, fill=False, ec=style.LOAD, zorder=5))
    ax.set(aspect="equal", xlim=(-0.1, DECK.span + 0.1), ylim=(-0.1, DECK.width + 0.1))
    ax.set(xlabel="$x$, m", ylabel="$y$, m")
    ax.label_outer()


def _map(ax: Any, name: str, value: Any, colours: Any, signed: bool) -> None:
    grid = bridge.model()
    most = np.abs(value).max()
    step = next(step for step in (1, 2, 4, 10) if most <= 8 * step)
    levels = step * np.arange(np.ceil(most / step) + 1)
    if signed:
        levels = np.append(-levels[::-1] - step / 2, levels + step / 2)
    else:
        levels[0] = NEGLIGIBLE
    filled = ax.contourf(grid.x, grid.y, value.T, levels, cmap=colours)
    ticks = 2 * step * np.arange(-4, 5)
    ax.figure.colorbar(filled, ax=ax, aspect=14, shrink=0.9, ticks=ticks, label=f"${name}$, kNm/m")
    deck(ax, bridge.EDGE)


def moments() -> Figure:
    fig, axes = figure(3, size=(4.8, 5.8))
    field = bridge.model().wheel(bridge.EDGE)
    for ax, name, value in zip(axes, ("m_x", "m_y", "m_{xy}"), field.moments, strict=True):
        _map(ax, name, value, style.SIGNED, signed=True)
    return fig


def directions() -> Figure:
    field = bridge.model().wheel(bridge.EDGE)
    fig, ax = figure(size=(5.6, 3.4))
    at = np.reshape(np.meshgrid(field.x[2::4], field.y[2::4], indexing="ij"), (2, -1))
    tensor = field.moments[:, 2::4, 2::4].reshape(3, -1)
    crosses(ax, at, tensor, 0.04, 0.48, ("sagging", "hogging"))
    deck(ax, bridge.EDGE)
    fig.legend(loc="outside upper center", ncols=2, frameon=False)
    return fig


def capacities() -> Figure:
    fig, axes = figure(4, size=(4.6, 7.2))
    needed = slab.design(*bridge.model().wheel(bridge.EDGE).moments).capacities
    colours = [style.X_BARS, style.Y_BARS] * 2
    for ax, (name, value), colour in zip(axes, needed.items(), colours, strict=True):
        _map(ax, f"m_{{{name[1:]}}}", value, style.shades(colour), signed=False)
    return fig


def wheel(x: float, y: float) -> tuple[Figure, str]:
    """The sum of the two capacities needed on each face, from the series."""
    xs = np.linspace(0, DECK.span, 33)
    ys = np.linspace(0, DECK.width, 17)
    found = slab.design(*DECK.wheel(xs, ys[:, None], (x, y)))
    fig, axes = figure(2, size=(4.8, 4.4))
    fig.set_layout_engine(None)
    fig.subplots_adjust(left=0.1, right=0.82, bottom=0.11, top=0.94, hspace=0.2)
    levels = [1, 2, 3, 5, 10, 15, 20, 30, 50, 80]
    colours = style.shades(style.STEEL)(np.linspace(0.1, 1, len(levels)))
    sums = {"Bottom": found.mxb + found.myb, "Top": found.mxt + found.myt}
    for ax, (face, value) in zip(axes, sums.items(), strict=True):
        filled = ax.contourf(xs, ys, value, levels, colors=colours, extend="max")
        deck(ax, (x, y))
        ax.set_title(face, size=10)
    fig.colorbar(filled, fig.add_axes((0.85, 0.2, 0.025, 0.65)), label="kNm/m", ticks=levels)
    bottom, top = (value.max() for value in sums.values())
    return fig, (
        f"The sum of the two capacities that each face needs. It reaches {bottom:.1f} kNm/m at "
        f"the bottom and {top:.1f} kNm/m at the top. White needs less than 1 kNm/m."
    )
