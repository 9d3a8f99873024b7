"""The forces on a plane, and Mohr's circle of them."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle, Polygon

from calcs.display import figure
from calcs.tensor import principal
from support import style
from support.drawing import arrow


def plane() -> Figure:
    """A corner cut off the element, with the positive forces on its three sides."""
    fig, ax = figure(size=(4.2, 3.3))
    ax.add_patch(Polygon([(0, 0), (2, 0), (0, 3)], fc=style.CONCRETE, ec=style.LOAD))
    ax.plot([2, 0], [0, 3], color=style.LOAD, lw=3)
    theta = np.arctan2(2, 3)
    normal = np.array([np.cos(theta), np.sin(theta)])
    tangent = np.array([-np.sin(theta), np.cos(theta)])
    middle = np.array([1, 1.5]) + 0.18 * normal
    forces = [
        ("n_n", middle, 1.3 * normal, (2.3, 2.35)),
        ("n_{nt}", middle, 1.1 * tangent, (0.7, 2.55)),
        ("n_x", (-0.3, 1.5), (-0.8, 0), (-1.1, 1.68)),
        ("n_{xy}", (-0.16, 2), (0, -1), (-0.68, 0.8)),
        ("n_y", (1, -0.3), (0, -0.7), (1.12, -0.9)),
        ("n_{xy}", (1.5, -0.16), (-1, 0), (0.1, -0.48)),
    ]
    for name, start, vector, place in forces:
        arrow(ax, start, np.add(start, vector))
        ax.text(*place, f"${name}$", size=13)
    ax.plot(middle[0] + np.array([0, 1.3]), [middle[1]] * 2, ":", color=style.GUIDE)
    ax.add_patch(Arc(middle, 1.4, 1.4, theta2=np.degrees(theta), color=style.GUIDE))
    ax.text(1.95, 1.72, r"$\theta$", size=13)
    arrow(ax, (2.7, -0.6), (3.4, -0.6), style.GUIDE)
    arrow(ax, (2.7, -0.6), (2.7, 0.1), style.GUIDE)
    ax.text(3.45, -0.67, "$x$", size=12)
    ax.text(2.62, 0.22, "$y$", size=12)
    ax.set(xlim=(-1.4, 3.8), ylim=(-1.1, 3.1), aspect="equal")
    ax.axis("off")
    return fig


def mohr(nx: float, ny: float, nxy: float) -> Figure:
    """The circle, with the planes that face x and y and the two principal planes marked."""
    first, second, _ = principal(nx, ny, nxy)
    centre = (first + second) / 2
    radius = (first - second) / 2
    fig, ax = figure(size=(4.4, 3.6))
    ax.axhline(0, color=style.GUIDE, lw=0.8)
    ax.add_patch(Circle((centre, 0), radius, fill=False, ec=style.LOAD, lw=1.3))
    ax.plot([nx, ny], [nxy, -nxy], ":", color=style.GUIDE)
    points = [
        (r"$\theta = 0$: $(n_x, n_{xy})$", (nx, nxy), (-8, 14), "left"),
        (r"$\theta = 90^\circ$: $(n_y, -n_{xy})$", (ny, -nxy), (22, -30), "right"),
        ("$n_1$", (first, 0), (5, 5), "left"),
        ("$n_2$", (second, 0), (-5, 5), "right"),
        ("$c$", (centre, 0), (-4, 5), "right"),
    ]
    for name, at, offset, side in points:
        ax.plot(*at, "o", color=style.LOAD, ms=5)
        ax.annotate(name, at, offset, textcoords="offset points", ha=side, size=11)
    ax.set(xlim=(centre - 1.8 * radius, centre + 1.8 * radius), ylim=(-1.4 * radius, 1.4 * radius))
    ax.set(xlabel="Normal force $n_n$, kN/m", ylabel="Shear $n_{nt}$, kN/m", aspect="equal")
    return fig
