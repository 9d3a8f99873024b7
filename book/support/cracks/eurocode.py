"""The Eurocode's crack width beside the paper's, for one wall under a load that turns."""

from collections.abc import Mapping

import numpy as np

from calcs import Forces
from calcs.display import Picture, figure, picture
from calcs.typing import Array
from support.style import GUIDE, LOAD

_LINES = ((LOAD, "-"), (GUIDE, "-"), (LOAD, "--"), (LOAD, ":"), (GUIDE, ":"))


def force_table(service: Forces, load_factor: float) -> dict[str, Array]:
    """A point for each service load, with the cases "service" and "ultimate"."""
    count = service.nx.size
    both = {
        name: np.concatenate([force, load_factor * force])
        for name, force in (("nx", service.nx), ("ny", service.ny), ("nxy", service.nxy))
    }
    points = np.tile(np.arange(count), 2)
    return {"point": points, "case": np.repeat(["service", "ultimate"], count), **both}


def compared(alpha: Array, widths: Mapping[str, Array]) -> Picture:
    """Five named curves: two of the code's, and then three of the paper's."""
    fig, ax = figure(size=(5.2, 4.6))
    for (label, width), (colour, dashes) in zip(widths.items(), _LINES, strict=True):
        ax.plot(alpha, width, color=colour, ls=dashes, label=label)
    ax.set(xlabel="Angle of the load α, degrees", ylabel="Crack width, mm")
    ax.set(xlim=(0, 45), ylim=(0, None), xticks=range(0, 46, 15))
    fig.legend(loc="outside lower center")
    return picture(
        fig,
        alt="Crack width against load angle: by the code and by the paper, skew widens the cracks",
        caption="One net under a tension that turns. The wall is this book's choice, and all five "
        "curves are calculated. B&O stands for Bažant and Oh.",
    )
