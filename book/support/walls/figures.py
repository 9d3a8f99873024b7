"""The drawings of one point of a wall."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from calcs import membrane
from calcs.display import Plot, figure, number
from support import style
from support.drawing import arrow, regions


def sketch() -> Figure:
    """The load on an element, as the sum of what the bars and the concrete carry."""
    fig, (load, steel, concrete) = figure(1, 3, size=(6.2, 2.4))
    for ax, title in (load, "Load"), (steel, "= bars in tension"), (concrete, "+ concrete struts"):
        ax.add_patch(Rectangle((-1, -1), 2, 2, fc=style.CONCRETE, ec=style.LOAD))
        ax.set(xlim=(-2, 2.1), ylim=(-1.9, 2), aspect="equal", title=title)
        ax.axis("off")
    strut_angle = np.radians(-37)
    along = np.array([np.cos(strut_angle), np.sin(strut_angle)])
    for side in -1, 1:
        arrow(load, (side * 1.15, 0), (side * 1.8, 0))
        arrow(load, (0, side * 1.15), (0, side * 1.8))
        arrow(load, (side * 1.15, -0.7 * side), (side * 1.15, 0.7 * side))
        arrow(load, (-0.7 * side, side * 1.15), (0.7 * side, side * 1.15))
        arrow(steel, (side * 1.15, 0), (side * 1.8, 0), style.X_BARS)
        arrow(steel, (0, side * 1.15), (0, side * 1.8), style.Y_BARS)
        arrow(concrete, side * 2.1 * along, side * 1.3 * along, style.COMPRESSION)
    steel.hlines(np.linspace(-0.75, 0.75, 5), -1, 1, color=style.X_BARS)
    steel.vlines(np.linspace(-0.75, 0.75, 5), -1, 1, color=style.Y_BARS)
    for offset in np.arange(-1.6, 1.7, 0.4):
        ends = np.outer(along, [-2, 2]) + np.array([[0], [offset]])
        concrete.plot(*ends, color=style.COMPRESSION, lw=1)[0].set_clip_path(concrete.patches[0])
    arc = np.linspace(strut_angle, 0, 20)
    concrete.plot([1.3, 0, *0.7 * np.cos(arc)], [0, 0, *0.7 * np.sin(arc)], c=style.LOAD, lw=1.2)
    arrow(load, (-0.5, -0.5), (0.3, -0.5), style.GUIDE)
    arrow(load, (-0.5, -0.5), (-0.5, 0.3), style.GUIDE)
    labels = {
        load: [(1.4, 0.2, "n_x"), (0.12, 1.6, "n_y"), (1.2, 0.9, "n_{xy}")],
        steel: [(1.3, 0.2, "n_{sx}"), (0.12, 1.6, "n_{sy}")],
        concrete: [(1.1, -1.5, "n_c"), (1.08, -0.42, r"\varphi < 0")],
    }
    labels[load] += [(0.35, -0.58, "x"), (-0.58, 0.45, "y")]
    for ax, written in labels.items():
        for x, y, label in written:
            ax.text(x, y, f"${label}$", fontsize=13)
    return fig


def strut() -> Figure:
    """Why a strut force is multiplied twice by the cosine: once for width, once for direction."""
    fig, ax = figure(size=(4.6, 2.9))
    angle = np.radians(32)
    along = np.array([np.cos(angle), np.sin(angle)])
    top = np.array([0.0, 1.0])
    foot = top - np.sin(angle) * along  # of the perpendicular from the origin to the upper side
    band = [(0, 0), top, top - 1.7 * along, -1.17 * along]
    ax.add_patch(Polygon(band, fc=style.CONCRETE, ec=style.COMPRESSION))
    ax.plot([0, 0], [0, 1], color=style.LOAD, lw=3)
    ax.plot(*np.transpose([(0, 0), foot]), "--", color=style.LOAD, lw=1)
    middle = top / 2
    arrow(ax, middle, middle + along, style.COMPRESSION)
    ax.plot([0, along[0], along[0]], [0.5, 0.5, 0.5 + along[1]], ":", color=style.GUIDE)
    ax.text(0.06, 0.02, "edge of length 1")
    ax.text(-0.3, 0.25, "width\n" + r"$\cos\varphi$", ha="right", va="center")
    ax.text(0.3, 0.55, r"$\varphi$", size=12)
    ax.text(0.12, 0.98, r"$n_c\cos\varphi$", size=12)
    ax.text(0.2, 0.32, r"$n_c\cos^2\varphi$", size=12)
    ax.text(0.9, 0.72, r"$n_c\sin\varphi\,\cos\varphi$", size=12)
    ax.set(xlim=(-1.5, 1.9), ylim=(-0.7, 1.25), aspect="equal")
    ax.axis("off")
    return fig


def case_map() -> Figure:
    fig, ax = figure(size=(4.4, 4.1))
    regions(ax, ("1\nboth ways", "2\n$y$ bars only", "3\n$x$ bars only", "4\nno steel"))
    ax.plot(3, -0.5, "o", color=style.LOAD)
    ax.annotate("Example 1", (3, -0.5), (0, 8), textcoords="offset points", ha="center")
    ax.set(xlabel="$n_x/|n_{xy}|$", ylabel="$n_y/|n_{xy}|$")
    return fig


def _mohr(plot: Plot, x: float, y: float, xy: float, colour: str, label: str) -> None:
    turn = np.linspace(0, 2 * np.pi, 41)
    radius = np.hypot((x - y) / 2, xy)
    centre = (x + y) / 2
    plot.line(centre + radius * np.cos(turn), radius * np.sin(turn), colour=colour, label=label)
    plot.dots([x, y], [xy, -xy], colour=colour)


def explore(nx: float, ny: float, nxy: float) -> tuple[Plot, str]:
    """Mohr's circles of the load and of the concrete, joined by the two steel forces."""
    found = membrane.design(nx, ny, nxy)
    # The limits are in the proportions of the panel, so that circles stay round.
    plot = Plot("Normal force, kN/m", "Shear force, kN/m", xlim=(-2100, 2100), ylim=(-1578, 1578))
    plot.line(0, [-1578, 1578], colour=style.GUIDE, width=0.8)
    _mohr(plot, nx, ny, nxy, style.LOAD, "load")
    _mohr(plot, nx - found.nsx, ny - found.nsy, nxy, style.COMPRESSION, "concrete")
    plot.line([nx - found.nsx, nx], nxy, colour=style.X_BARS, width=2.5, label="n_{sx}")
    plot.line([ny - found.nsy, ny], -nxy, colour=style.Y_BARS, width=2.5, label="n_{sy}")
    nsx, nsy, nc, phi = (number(v, ".0f") for v in (found.nsx, found.nsy, found.nc, found.phi))
    return plot, (
        f"Case {found.case}. Steel: {nsx} kN/m along x and {nsy} kN/m along y. "
        f"Concrete: {nc} kN/m at {phi}°."
    )
