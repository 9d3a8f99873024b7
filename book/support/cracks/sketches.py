"""The sketches from which the chapter's equations are written."""

from typing import Any

import numpy as np
from matplotlib.patches import Arc, Circle, Polygon, Rectangle

from calcs.display import Picture, figure, picture
from calcs.typing import Array
from support.drawing import arrow
from support.style import COMPRESSION, CONCRETE, GUIDE, LOAD, STEEL, UNSAFE, X_BARS, Y_BARS

_TYPE_SIZE = 12
"""Points. Large enough to read when a phone shrinks the sketch."""


def _blank(ax: Any, x: tuple[float, float], y: tuple[float, float], title: str = "") -> None:
    ax.set(xlim=x, ylim=y, aspect="equal")
    ax.set_title(title, fontsize=_TYPE_SIZE)
    ax.axis("off")


def _arrow(ax: Any, start: Any, end: Any, colour: str = LOAD, width: float = 1.6) -> None:
    arrow(ax, start, end, colour, width)


def _dimension(ax: Any, start: Any, end: Any) -> None:
    arrow(ax, start, end, width=0.9, ends="|-|,widthA=0.3,widthB=0.3")


def _label(ax: Any, at: Any, words: str, colour: str = LOAD, align: str = "center") -> None:
    ax.text(*at, words, ha=align, va="center", color=colour, fontsize=_TYPE_SIZE)


def _unit(degrees: float) -> Array:
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def _angle(ax: Any, centre: Any, radius: float, start: float, end: float, name: str) -> None:
    ax.add_patch(Arc(centre, 2 * radius, 2 * radius, theta1=start, theta2=end, color=LOAD))
    _label(ax, centre + 1.14 * radius * _unit(0.7 * end + 0.3 * start), name)


def wall() -> Picture:
    alpha = 20
    theta = 50
    fig, ax = figure(size=(5, 3.9))
    _blank(ax, (-1.75, 2.3), (-1.4, 1.7))
    panel = ax.add_patch(Rectangle((-1, -1), 2, 2, color=CONCRETE))
    levels = np.linspace(-0.8, 0.8, 5)
    ax.hlines(levels, -1, 1, color=X_BARS, lw=1)
    ax.vlines(levels, -1, 1, color=Y_BARS, lw=1)
    normal = _unit(theta)
    run = np.outer(np.linspace(-1.5, 1.5, 50), _unit(theta + 90))
    for offset in (-0.9, -0.3, 0.3, 0.9):
        points = run + np.outer(offset + 0.012 * (-1) ** np.arange(50), normal)
        ax.plot(*points.T, color=LOAD, lw=1.2)[0].set_clip_path(panel)
    for angle, length, name in [(0, 2, "$x$"), (90, 1.4, "$y$"), (theta, 1.9, "$n$")]:
        _arrow(ax, (0, 0), length * _unit(angle), GUIDE, 1)
        _label(ax, (length + 0.13) * _unit(angle), name)
    _arrow(ax, (0, 0), 1.6 * _unit(theta + 90), GUIDE, 1)
    _label(ax, 1.73 * _unit(theta + 90), "$t$")
    _arrow(ax, 1.07 * _unit(alpha), 2 * _unit(alpha), width=2.5)
    _arrow(ax, -1.07 * _unit(alpha), -1.8 * _unit(alpha), width=2.5)
    _label(ax, 2.18 * _unit(alpha), "$n_1$")
    _label(ax, (-1.5, -0.33), "$n_1$")
    _angle(ax, (0, 0), 1.2, 0, alpha, r"$\alpha$")
    _angle(ax, (0, 0), 1.55, 0, theta, r"$\theta$")
    _dimension(ax, -0.9 * normal, -0.3 * normal)
    _label(ax, (-0.52, -0.3), "$s$")
    _label(ax, (-0.5, -1.22), "$x$ bars", X_BARS)
    _label(ax, (0.5, -1.22), "$y$ bars", Y_BARS)
    return picture(
        fig,
        alt="A square wall with bars along x and y, a skew tension, and parallel inclined cracks",
        caption="The wall, drawn for this book in place of Fig. 1. The load and the cracks are "
        "both skew to the bars, and need not be square to each other.",
    )


def wedge() -> Picture:
    theta = 40
    normal = _unit(theta)
    along = _unit(theta + 90)
    height, base = 2 * normal
    fig, ax = figure(size=(5, 3.7))
    _blank(ax, (-1.3, 2.2), (-0.85, 1.75))
    ax.add_patch(Polygon([(0, 0), (base, 0), (0, height)], fc=CONCRETE, ec=GUIDE))
    ax.plot([base, 0], [0, height], color=LOAD, lw=2.5)
    _arrow(ax, (-0.75, height / 2), (-0.18, height / 2), COMPRESSION)
    _label(ax, (-0.65, height / 2 + 0.17), r"$X\cos\theta$", COMPRESSION)
    _arrow(ax, (-0.09, 1.15), (-0.09, 0.25), COMPRESSION)
    _label(ax, (-0.52, 0.3), r"$n_{xy}\cos\theta$", COMPRESSION)
    _arrow(ax, (base / 2, -0.75), (base / 2, -0.18), COMPRESSION)
    _label(ax, (base / 2 + 0.38, -0.55), r"$Y\sin\theta$", COMPRESSION)
    _arrow(ax, (1.05, -0.09), (0.2, -0.09), COMPRESSION)
    _label(ax, (0.1, -0.28), r"$n_{xy}\sin\theta$", COMPRESSION)
    middle = np.array([base, height]) / 2 + 0.09 * normal
    _arrow(ax, middle, middle + 0.95 * normal)
    _label(ax, middle + 1.13 * normal, "$n^c_n$")
    _arrow(ax, middle - 0.3 * along, middle + 0.6 * along)
    _label(ax, middle + 0.62 * along + 0.2 * normal, "$n^c_{nt}$")
    ax.plot([middle[0], middle[0] + 0.8], [middle[1]] * 2, color=GUIDE, lw=0.8)
    _angle(ax, middle, 0.6, 0, theta, r"$\theta$")
    _label(ax, (1.3, 0.25), "crack,\nlength 1", align="left")
    for end, name in [((0.4, 0), "$x$"), ((0, 0.4), "$y$")]:
        corner = np.array([-1.2, -0.75])
        _arrow(ax, corner, corner + end, GUIDE, 1)
        _label(ax, corner + 1.25 * np.array(end), name)
    return picture(
        fig,
        alt="A triangular wedge of concrete with the forces on its two square sides and on a crack",
        caption="A wedge of concrete, without its bars. The crack has length 1, so the upright "
        "side has length cos θ and the level side sin θ. Each arrow is in its positive sense.",
    )


def mohr(k: float) -> Picture:
    """Mohr's circles of the concrete under a unit shear, for the friction `k` and for none."""
    beta = np.degrees(np.arctan(k))
    centre = -1 / np.sin(np.radians(beta))
    fig, ax = figure(size=(5.2, 3.9))
    _blank(ax, (-3.1, 1), (-1.6, 1.6))
    reach = 4 * _unit(180 - beta)
    ax.fill([0, reach[0], reach[0]], [0, reach[1], -reach[1]], color=CONCRETE)
    ax.plot([reach[0], 0, reach[0]], [reach[1], 0, -reach[1]], color=LOAD, lw=1.2)
    _arrow(ax, (-3.1, 0), (0.6, 0), GUIDE, 1)
    _arrow(ax, (0, -1.5), (0, 1.5), GUIDE, 1)
    _label(ax, (0.78, 0), "$n^c_n$")
    _label(ax, (0.25, 1.45), "$n^c_{nt}$")
    ax.add_patch(Circle((centre, 0), 1, fill=False, color=COMPRESSION, lw=2))
    ax.add_patch(Circle((-1, 0), 1, fill=False, color=GUIDE, ls="--"))
    outside = 180 - 2 * beta
    ax.add_patch(Arc((-1, 0), 2, 2, theta1=-outside, theta2=outside, color=UNSAFE, lw=2))
    touch = (centre, 0) + _unit(90 - beta)
    ax.plot(*np.transpose([(centre, 0), touch]), "o-", color=COMPRESSION, lw=1, ms=4)
    _label(ax, (centre + 0.12, 0.5), "$R$", COMPRESSION)
    _dimension(ax, (centre, -0.12), (0, -0.12))
    _label(ax, (-1.2, -0.28), "$C$")
    ax.add_patch(Arc((0, 0), 0.7, 0.7, theta1=180 - beta, theta2=180, color=LOAD))
    _label(ax, (-0.5, 0.16), r"$\beta$")
    _label(ax, (-2.55, 1.25), "cracks hold")
    _label(ax, (-2.35, -1.2), "slip-free", COMPRESSION)
    _label(ax, (0.08, -0.8), "classical:\nthese\ncracks slip", UNSAFE, "left")
    return picture(
        fig,
        alt="Two Mohr circles and the friction lines: the slip-free circle touches the lines, and "
        "the classical circle passes through the origin and crosses them",
        caption=f"Mohr's circle of the concrete, for k = {k:g}. Each point of a circle is one "
        "direction of crack. Both circles carry the same shear. The circle through the origin "
        "is the classical design, dashed where its cracks hold.",
    )


def bond() -> Picture:
    fig, ax = figure(size=(5.2, 4.2))
    _blank(ax, (-1.75, 1.75), (-1.75, 1.05))
    ax.add_patch(Rectangle((-1, 0.2), 2, 0.6, color=CONCRETE))
    ax.vlines([-1, 1], 0.2, 0.8, color=LOAD, lw=2)
    ax.plot([-1.15, 1.15], [0.5, 0.5], color=STEEL, lw=6, solid_capstyle="butt")
    for side in (-1, 1):
        _arrow(ax, (1.15 * side, 0.5), (1.65 * side, 0.5))
        _label(ax, (1.42 * side, 0.67), r"$\sigma_s A_s$")
        _label(ax, (side, 0.92), "crack")
        for start in (0.9, 0.6, 0.3):
            _arrow(ax, (side * start, 0.39), (side * (start - 0.24), 0.39), width=1)
    _label(ax, (0, 0.67), "bond $U_b$ per unit length")
    _arrow(ax, (-1, 0.07), (-0.6, 0.07), GUIDE, 1)
    _label(ax, (-0.5, 0.07), "$z$")

    zero = -1.35
    top = -0.2
    midway = -0.65
    ax.vlines([-1, 1], zero, top, color=GUIDE, lw=0.8)
    ax.hlines(zero, -1, 1, color=GUIDE, lw=0.8)
    ax.plot([-1, 0, 1], [top, midway, top], color=STEEL, lw=2.5)
    ax.plot([-1, 0, 1], [top, zero, top], color=STEEL, lw=2, ls="--")
    _label(ax, (0, -0.3), r"stress $\sigma(z)$, Eq. 5")
    _label(ax, (0.62, -1.15), "limit, Eq. 6")
    _label(ax, (-1.15, top), r"$\sigma_s$")
    _label(ax, (-1.12, zero), "0")
    _dimension(ax, (1.12, midway), (1.12, top))
    _label(ax, (1.36, (top + midway) / 2), r"$\Delta\sigma_s$")
    _dimension(ax, (-1, -1.5), (1, -1.5))
    _label(ax, (0, -1.65), "$s'$")
    return picture(
        fig,
        alt="A bar between two cracks, held back by bond, and its stress, which is least midway",
        caption="A sliding bar between two cracks, and its stress below it. Bond pulls the bar "
        "back towards the middle. Drawn for this book in place of part of Fig. 2.",
    )


def _cones(ax: Any, title: str, cap: float, levels: list[float]) -> None:
    _blank(ax, (-1.3, 1.45), (-1.35, 1), title)
    ax.add_patch(Rectangle((-1, -0.9), 2, 1.8, color=CONCRETE))
    z = np.linspace(-1, 1, 201)
    radius = np.minimum(0.05 + 0.7 * (1 - np.abs(z)), cap)
    for level in levels:
        ax.fill_between(z, level - radius, level + radius, fc=GUIDE, ec="white", alpha=0.6)
        ax.plot([-1.12, 1.12], [level, level], color=STEEL, lw=5, solid_capstyle="butt")
    ax.vlines([-1, 1], -0.9, 0.9, color=LOAD, lw=2)
    _dimension(ax, (-1, -1.03), (1, -1.03))
    _label(ax, (0, -1.22), "$s'$")


def cones() -> Picture:
    fig, (sparse, dense) = figure(1, 2, size=(5.8, 2.8))
    _cones(sparse, "Sparse bars", 1, [0])
    sparse.plot([-0.75, -0.75, -0.25], [0.225, 0.575, 0.575], color=LOAD, lw=0.9)
    _label(sparse, (-0.5, 0.72), "1")
    _label(sparse, (-0.87, 0.42), r"$\kappa$")
    _label(sparse, (1.3, 0), "$D$")
    _cones(dense, "Dense bars", 0.3, [-0.6, 0, 0.6])
    _dimension(dense, (0, -0.3), (0, 0.3))
    _label(dense, (0.22, 0.17), "$D_2$")
    return picture(
        fig,
        alt="Between two cracks a bar strains a double cone of concrete; close bars cut it off",
        caption="The darker concrete stretches with a bar that does not slide. Drawn for this "
        "book in place of part of Fig. 2.",
    )


def dowel() -> Picture:
    fig, (whole, half) = figure(2, 1, size=(5.2, 4.6))
    _blank(whole, (-2, 2), (-0.8, 0.8), "A bar across a crack that has slipped")
    outline = [(1.6, -0.7), (0.04, -0.7), (0.04, -0.3), (0.4, 0.15), (0.04, 0.5), (0.04, 0.7)]
    for side in (-1, 1):
        whole.add_patch(Polygon(side * np.array([*outline, (1.6, 0.7)]), fc=CONCRETE, ec=GUIDE))
    z = np.linspace(-1.6, 1.6, 80)
    whole.plot(z, 0.2 * np.tanh(3 * z), color=STEEL, lw=5, solid_capstyle="butt")
    whole.plot(0, 0, "o", color=LOAD, ms=5)
    whole.hlines(-0.2, -0.3, 1.72, color=LOAD, lw=0.7, ls=":")
    _dimension(whole, (1.72, -0.2), (1.72, 0.2))
    _label(whole, (1.9, 0), r"$\delta_t$")

    _blank(half, (-1.5, 2.5), (-0.85, 0.85), "Its right half")
    half.add_patch(Rectangle((0, -0.6), 2.4, 1, color=CONCRETE))
    half.plot([-0.9, 2.4], [0, 0], color=STEEL, lw=5, solid_capstyle="butt")
    half.plot(-0.9, 0, "o", color=LOAD, ms=5)
    coil = np.array([0, 0, 1, -1, 1, -1, 0, 0])
    for at in np.linspace(0.15, 2.25, 8):
        half.plot(at + 0.05 * coil, np.linspace(-0.04, -0.45, len(coil)), color=LOAD, lw=0.8)
    half.hlines(-0.45, 0, 2.4, color=LOAD, lw=1)
    _label(half, (1.3, -0.74), "bed of stiffness $G_f D$")
    _arrow(half, (-0.9, 0.7), (-0.9, 0.05))
    _label(half, (-1.1, 0.5), "$F_d$")
    _dimension(half, (-0.9, -0.3), (0, -0.3))
    _label(half, (-0.45, -0.48), "$f$")
    _arrow(half, (0, 0.55), (0.5, 0.55), GUIDE, 1)
    _label(half, (0.6, 0.55), "$z$")
    _arrow(half, (0, 0.55), (0, 0.1), GUIDE, 1)
    _label(half, (-0.13, 0.25), "$v$")
    return picture(
        fig,
        alt="A bar bent into an S by slip, and half of it as a cantilever that rests on springs",
        caption="Dowel action. The dot is the point of zero moment, in the middle of the crack. "
        "Drawn for this book in place of part of Fig. 2.",
    )


def rough_crack() -> Picture:
    fig, ax = figure(size=(4.6, 3.5))
    _blank(ax, (-2.1, 2.5), (-1.75, 1.75))
    t = np.linspace(-1.2, 1.2, 7)
    face = 0.2 * (-1) ** np.arange(len(t))
    move = 0.25  # the teeth slope at 45°, so the width equals the slip
    ax.fill([-1.2, *face, -1.2], [-1.2, *t, 1.2], fc=CONCRETE, ec=LOAD)
    ax.fill(np.add([1.2, *face, 1.2], move), np.add([-1.2, *t, 1.2], move), fc=CONCRETE, ec=LOAD)
    _dimension(ax, (0.2, -1.35), (0.2 + move, -1.35))
    _label(ax, (0.33, -1.6), "width $w$")
    _dimension(ax, (-0.1, 1.2), (-0.1, 1.2 + move))
    _label(ax, (-0.65, 1.42), r"slip $\delta_t$")
    _arrow(ax, (1.6, -0.3), (1.6, 0.8))
    _label(ax, (1.95, 0.65), r"$\sigma^{cr}_{nt}$")
    _arrow(ax, (2.45, 0), (1.7, 0))
    _label(ax, (2.15, -0.27), r"$-\sigma^{cr}_{nn}$")
    _arrow(ax, (-1.35, 0.55), (-1.35, -0.55))
    _arrow(ax, (-2.1, 0), (-1.45, 0))
    corner = np.array([-2, -1.65])
    for end, name in [((0.5, 0), "$n$"), ((0, 0.5), "$t$")]:
        _arrow(ax, corner, corner + end, GUIDE, 1)
        _label(ax, corner + 1.3 * np.array(end), name)
    return picture(
        fig,
        alt="Two saw-toothed faces of a crack: as one slides along the other, they move apart",
        caption="A rough crack with a positive slip. Its faces still touch, although it has a "
        "width. Teeth at 45° open it by as much as it slips.",
    )


def scheme() -> Picture:
    fig, ax = figure(size=(5.8, 2.4))
    _blank(ax, (-1, 11), (-2.5, 2.5))
    ax.plot([4.3, 0, 0, 10, 10, 9.6], [1, 1, -1.7, -1.7, 1, 1], color=LOAD, lw=1.2)
    ax.add_patch(Rectangle((4.3, 0.2), 5.3, 1.6, fill=False, color=LOAD, lw=1.2))
    for x, y, words, colour in [
        (2.1, 1, "Solid concrete\nEq. 18", GUIDE),
        (6.95, 1.8, "Faces of the crack\nEqs. 14, 15", COMPRESSION),
        (6.95, 0.2, "Dowel action\nEqs. 8–13", STEEL),
        (5, -1.7, "Bars in tension, stiffened by bond\nEqs. 7, 27", STEEL),
    ]:
        box = {"boxstyle": "round", "fc": "white", "ec": colour, "lw": 1.5}
        ax.text(x, y, words, ha="center", va="center", bbox=box, fontsize=_TYPE_SIZE - 1)
    for start, end in [(0, -0.9), (10, 10.9)]:
        _arrow(ax, (start, -0.4), (end, -0.4))
        _label(ax, ((start + end) / 2, 0), r"$\sigma$")
    return picture(
        fig,
        alt="Solid concrete in series with friction and dowels, all in parallel with the bars",
        caption="How the parts are joined, drawn for this book in place of Fig. 3. Parts side by "
        "side share a movement and add their stresses. Parts in line share a stress and add "
        "their movements.",
    )
