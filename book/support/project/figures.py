"""The deck's plan, and maps of its steel and its utilisation."""

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from calcs import project
from calcs.display import COLOURS, figure
from calcs.display._maps import maps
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


def _plan_of(run: project.Design | project.Check) -> tuple[np.ndarray, np.ndarray]:
    return run.table["x"].to_numpy(), run.table["y"].to_numpy()


def steel(run: project.Design) -> Figure:
    names = ("x bottom bars", "y bottom bars", "x top bars", "y top bars")
    fig = maps(*_plan_of(run), dict(zip(names, run.steel.T, strict=True)), unit="mm²/m")
    fig.set_dpi(130)
    return fig


def main_steel(run: project.Design) -> Figure:
    """The bottom x bars on a fixed scale, so that designs can be compared."""
    fig, ax = figure(size=(6.4, 2.9))
    grid = run.steel[:, 0].reshape(run.table["x"].n_unique(), -1).T
    shades = colormaps["YlGnBu"].with_extremes(bad=COLOURS["red"])
    extent = 0, DECK.span, 0, DECK.width
    image = ax.imshow(grid, shades, vmin=0, vmax=5000, origin="lower", extent=extent)
    fig.colorbar(image, label="x bottom bars, mm²/m", extend="max")
    ax.set(xlabel="x, m", ylabel="y, m")
    return fig


def utilisation(run: project.Check) -> Figure:
    fig = maps(*_plan_of(run), {"Utilisation": run.utilisation}, unit="", limit=1)
    fig.set_dpi(130)
    return fig
