"""Pieces of drawing that the chapters share."""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba

from calcs.tensor import principal
from support import style

_TINTS = 0.2, 0.35, 0.5, 0.3
"""Of the four cases. The two blues differ most, to be told apart."""


def arrow(
    ax: Any,
    start: Any,
    end: Any,
    colour: str = style.LOAD,
    width: float | None = 1.3,
    ends: str = "-|>",
) -> None:
    """`ends` is one of matplotlib's arrow styles, and a `width` of None is its default."""
    props = {"arrowstyle": ends, "color": colour, "shrinkA": 0, "shrinkB": 0, "lw": width}
    ax.annotate("", end, start, arrowprops=props, annotation_clip=False)


def regions(ax: Any, names: tuple[str, ...], sign: int = 1, reach: float = 4) -> None:
    """Fill and name the four cases, on axes of the normal components over the shear."""
    x = -np.geomspace(1, reach, 30)
    outlines = [
        ([-1, reach, reach, -1], [-1, -1, reach, reach]),
        ([*x, -reach, -1], [*1 / x, reach, reach]),
        ([*1 / x, reach, reach], [*x, -reach, -1]),
        ([*x, -reach, *1 / x[::-1]], [*1 / x, -reach, *x[::-1]]),
    ]
    places = np.array([(0.4, 0.6), (-0.62, 0.6), (0.4, -0.7), (-0.6, -0.65)]) * reach * sign
    colours = style.STEEL, style.Y_BARS, style.X_BARS, style.COMPRESSION
    fills = map(to_rgba, colours, _TINTS)
    for outline, place, name, fill in zip(outlines, places, names, fills, strict=True):
        ax.fill(*sign * np.array(outline), fc=fill, ec=style.GUIDE, lw=0.8)
        ax.text(*place, name, ha="center", va="center")
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")


def crosses(ax: Any, at: Any, tensor: Any, scale: float, longest: float, names: Any) -> None:
    """A line along each principal direction. `names` label the positive and the negative ones."""
    first, second, angle = principal(*tensor)
    values = np.append(first, second)
    turn = np.radians(np.append(angle, angle + 90))
    half = np.minimum(np.abs(values) * scale, longest) / 2 * np.array([np.cos(turn), np.sin(turn)])
    lines = np.array([np.tile(at, 2) - half, np.tile(at, 2) + half]).transpose(2, 0, 1)
    kinds = (values > 0, style.STEEL, 2.0), (values < 0, style.COMPRESSION, 1.1)
    for (chosen, colour, width), name in zip(kinds, names, strict=True):
        ax.add_collection(LineCollection(list(lines[chosen]), colors=colour, lw=width, label=name))
