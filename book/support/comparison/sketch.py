"""What each method takes the concrete to do through the thickness."""

import numpy as np
from matplotlib.patches import Rectangle

from calcs.display import COLOURS, Picture, figure, picture

_MODELS = {
    "Wood–Armer\nand B&L": ("one block,\none plane at a time", [(0.0, 0.14, 1.0)]),
    "Sandwich": ("two layers\nof fixed depth", [(0.0, 0.33, 0.6), (0.67, 1.0, 0.35)]),
    "Baumann\nand default": (
        "two blocks that\nfollow the load",
        [(0.0, 0.2, 1.0), (0.88, 1.0, 1.0)],
    ),
    "Optimum": (
        "many layers,\neach with its own stress",
        [
            (low, high, 1.0 if high < 0.22 or low > 0.86 else 0.0)
            for edges in [(1 - np.cos(np.linspace(0, np.pi, 17))) / 2]
            for low, high in zip(edges, edges[1:], strict=False)
        ],
    ),
}


def models() -> Picture:
    fig, axes = figure(1, 4, size=(7, 2.5))
    for ax, (name, (note, blocks)) in zip(axes, _MODELS.items(), strict=True):
        ax.add_patch(Rectangle((0, 0), 1, 1, fc=COLOURS["concrete"], ec=COLOURS["grey"]))
        for low, high, stress in blocks:
            ax.add_patch(Rectangle((1, low), 0.5 * stress, high - low, fc=COLOURS["red"], lw=0))
            ax.plot([0, 1], [[low, high]] * 2, color=COLOURS["grey"], lw=0.6)
        for level in (0.835,) if len(blocks) == 1 else (0.165, 0.835):
            ax.plot(np.linspace(0.14, 0.86, 4), [level] * 4, "o", color=COLOURS["blue"], ms=5)
        ax.text(0.75, -0.08, name, ha="center", va="bottom", fontweight="bold")
        ax.text(0.75, 1.08, note, ha="center", va="top", fontsize=9)
        ax.set(xlim=(-0.05, 1.55), ylim=(1.4, -0.4))
        ax.axis("off")
    return picture(
        fig,
        alt="Four sections, with the concrete stress that each family of methods assumes",
        caption="What each method assumes of the concrete's compression (orange) through the "
        "thickness, and which bars (blue) it counts at one time. The sketch is not to scale.",
    )
