"""What each method takes the concrete to do through the thickness."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.patches import Rectangle

from calcs.display import Picture, figure, picture
from support import style


class Band(NamedTuple):
    """Concrete under uniform stress. Depths are shares of the thickness, from the top."""

    start: float
    end: float
    stress: float


_EDGES = (1 - np.cos(np.linspace(0, np.pi, 17))) / 2
_STRESSES = np.interp(_EDGES[:-1], [0.08, 0.4, 0.6, 0.9], [1, 0.1, 0.1, 1])
_SLICES = [Band(*ends, stress) for ends, stress in zip(pairwise(_EDGES), _STRESSES, strict=True)]
_MODELS = {
    "Wood–Armer\nand B&L": ("one block, one\nplane at a time", [Band(0, 0.14, 1)]),
    "Sandwich": ("two skins of\nfixed depth", [Band(0, 0.33, 0.6), Band(0.67, 1, 0.35)]),
    "Baumann\nand default": ("depths that\nfollow the load", [Band(0, 0.2, 1), Band(0.88, 1, 1)]),
    "Exact": ("slices, each with\nits own stress", _SLICES),
}


def models() -> Picture:
    fig, axes = figure(1, 4, size=(5.6, 2.3))
    for ax, (name, (note, bands)) in zip(axes, _MODELS.items(), strict=True):
        ax.add_patch(Rectangle((0, 0), 1, 1, fc=style.CONCRETE, ec=style.GUIDE))
        for band in bands:
            size = 0.5 * band.stress, band.end - band.start
            ax.add_patch(Rectangle((1, band.start), *size, fc=style.COMPRESSION, lw=0))
            ax.plot([0, 1], [[band.start, band.end]] * 2, color=style.GUIDE, lw=0.6)
        for level in (0.835,) if len(bands) == 1 else (0.165, 0.835):
            ax.plot(np.linspace(0.14, 0.86, 4), [level] * 4, "o", color=style.STEEL, ms=6)
        ax.text(0.75, -0.08, name, ha="center", va="bottom", fontweight="bold")
        ax.text(0.75, 1.08, note, ha="center", va="top")
        ax.set(xlim=(-0.05, 1.55), ylim=(1.4, -0.4))
        ax.axis("off")
    return picture(
        fig,
        alt="Four sections, with the concrete stress that each family of methods assumes.",
        caption="What each method assumes of the concrete's compression (green) through the "
        "thickness, and which bars (light blue) it counts at one time. Not to scale.",
    )
