"""Sketches that stand in for Figs. 1 to 3 of the paper."""

from typing import Any

import numpy as np
from matplotlib.patches import Arc, Polygon, Rectangle

from calcs.display import COLOURS, Picture, figure, picture

INK, STEEL, CRACK, CONCRETE = (COLOURS[c] for c in ("black", "blue", "red", "concrete"))


def _blank(ax: Any, title: str, x: tuple[float, float], y: tuple[float, float]) -> None:
    ax.set(xlim=x, ylim=y, aspect="equal")
    ax.set_title(title, fontsize=10)
    ax.axis("off")


def _arrow(ax: Any, start: Any, end: Any, style: str = "-|>", colour: str = INK) -> None:
    props = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=props)


def _label(ax: Any, x: float, y: float, words: str, colour: str = INK) -> None:
    ax.text(x, y, words, ha="center", va="center", color=colour, fontsize=10)


def _unit(degrees: float) -> Any:
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def _polar(radius: float, degrees: float) -> tuple[float, float]:
    x, y = radius * _unit(degrees)
    return x, y


def wall() -> Picture:
    fig, (left, right) = figure(1, 2, size=(7, 3.6), width_ratios=[1.25, 1])
    _blank(left, "The wall", (-1.5, 2.15), (-1.45, 1.6))
    panel = left.add_patch(Rectangle((-1, -1), 2, 2, color=CONCRETE))
    for at in np.linspace(-0.8, 0.8, 5):
        left.plot([-1, 1, np.nan, at, at], [at, at, np.nan, -1, 1], color=STEEL, lw=1, alpha=0.6)
    normal, along, run = _unit(50), _unit(140), np.linspace(-1.5, 1.5, 50)
    for offset in (-0.9, -0.3, 0.3, 0.9):
        points = np.outer(offset + 0.012 * (-1) ** np.arange(50), normal) + np.outer(run, along)
        left.plot(*points.T, color=CRACK, lw=1.2)[0].set_clip_path(panel)
    for angle, length, name in [(0, 1.9, "$x$"), (90, 1.3, "$y$"), (22, 1.9, "$n_1$")]:
        _arrow(left, (0, 0), length * _unit(angle))
        _label(left, *_polar(length + 0.16, angle), name)
    _arrow(left, (0, 0), 1.8 * normal, colour=CRACK)
    _label(left, *_polar(1.93, 50), "$n$", CRACK)
    for radius, angle, name, at in [(1.2, 22, r"$\alpha$", 10), (1.55, 50, r"$\theta$", 36)]:
        left.add_patch(Arc((0, 0), 2 * radius, 2 * radius, theta2=angle, color=INK))
        _label(left, *_polar(radius + 0.13, at), name)
    _arrow(left, -0.9 * normal, -0.3 * normal, "<|-|>")
    _label(left, -0.5, -0.3, "$s$")
    _label(left, 0, -1.2, "bars along $x$ and $y$", STEEL)

    _blank(right, "One crack, enlarged", (-1.5, 1.9), (-1.6, 1.9))
    t = np.linspace(-1.2, 1.2, 9)
    face = 0.15 * (-1) ** np.arange(9)
    right.fill([-1.2, *face, -1.2], [-1.2, *t, 1.2], fc=CONCRETE, ec=INK)
    right.fill([1.4, *face + 0.2, 1.4], [-1, *t + 0.2, 1.4], fc=CONCRETE, ec=INK)
    _arrow(right, (0.15, -1.35), (0.35, -1.35), "|-|,widthA=0.25,widthB=0.25", CRACK)
    _label(right, 0.85, -1.35, "width $w$", CRACK)
    _arrow(right, (-0.3, 1.2), (-0.3, 1.4), "|-|,widthA=0.25,widthB=0.25", CRACK)
    _label(right, -0.8, 1.45, r"slip $\delta_t$", CRACK)
    for end, name, at in [((1.25, -0.3), "$n$", (1.2, -0.48)), ((0.7, 0.3), "$t$", (0.7, 0.45))]:
        _arrow(right, (0.7, -0.3), end)
        _label(right, *at, name)
    return picture(
        fig,
        alt="A square wall with a net of bars and inclined cracks, and a rough crack that slips",
        caption="Sketch for Fig. 1. The principal force and the normal to the cracks are both "
        "skew to the bars. A rough crack cannot slip without opening.",
    )


def _cones(ax: Any, title: str, cap: float, bars: list[float]) -> None:
    _blank(ax, title, (-1.5, 1.5), (-1.45, 1))
    ax.add_patch(Rectangle((-1, -0.9), 2, 1.8, color=CONCRETE))
    z = np.linspace(-1, 1, 81)
    radius = np.minimum(0.05 + 0.7 * (1 - np.abs(z)), cap)
    for y in bars:
        ax.fill_between(z, y - radius, y + radius, fc=COLOURS["sky"], ec="white", alpha=0.7)
        ax.plot([-1.3, 1.3], [y, y], color=STEEL, lw=3)
    ax.vlines([-1, 1], -0.9, 0.9, color=CRACK)
    _arrow(ax, (-1, -1), (1, -1), "<|-|>")
    _label(ax, 0, -1.17, "$s'$")


def bars() -> Picture:
    fig, ((sparse, dense), (bond, dowel)) = figure(2, 2, size=(7, 4.8))
    _cones(sparse, "Sparse bars: whole cones, Eq. 2", 1, [0])
    _cones(dense, "Dense bars: cones cut off, Eq. 4", 0.3, [-0.6, 0, 0.6])

    _blank(bond, "Stress along a slipping bar", (-1.5, 1.5), (-0.45, 1.8))
    bond.vlines([-1, 1], 0, 1.6, color=CRACK)
    bond.hlines(0, -1, 1, color=INK, lw=1)
    bond.plot([-1, 0, 1], [1.4, 0.9, 1.4], color=STEEL)
    bond.plot([-1, 0, 1], [1.4, 0, 1.4], color=STEEL, ls="--")
    _label(bond, 0, 1.25, "Eq. 5", STEEL)
    _label(bond, 0.62, 0.3, "Eq. 6", STEEL)
    _label(bond, -1.2, 1.4, r"$\sigma_s$")
    _label(bond, -1.15, 0, "0")
    _arrow(bond, (1.12, 0.9), (1.12, 1.4), "<|-|>")
    _label(bond, 1.38, 1.15, r"$\Delta\sigma_s$")

    _blank(dowel, "Dowel action, Eq. 8", (-1.5, 1.5), (-1.15, 1.1))
    for side in (-1, 1):
        corners = [(1.4, -0.6), (0.05, -0.6), (0.05, -0.2), (0.45, 0.2), (0.05, 0.6), (0.05, 0.9)]
        dowel.add_patch(Polygon(side * np.array([*corners, (1.4, 0.9)]), color=CONCRETE))
    z = np.linspace(-1.4, 1.4, 60)
    dowel.plot(z, 0.18 * np.tanh(3.5 * z), color=STEEL, lw=3)
    _arrow(dowel, (0, 0.03), (0, 0.6))
    _label(dowel, -0.2, 0.42, "$F_d$")
    _arrow(dowel, (0.05, -0.75), (0.45, -0.75), "|-|,widthA=0.25,widthB=0.25")
    _label(dowel, 0.62, -0.98, "free length $f$")
    _arrow(dowel, (1.1, -0.18), (1.1, 0.15), "|-|,widthA=0.25,widthB=0.25")
    dowel.hlines(-0.18, -0.3, 1.1, color=INK, lw=0.7, ls=":")
    _label(dowel, 1.27, -0.04, r"$\delta_t$")
    return picture(
        fig,
        alt="Cones of strained concrete round a bar, the stress along it, and a bar bent by slip",
        caption="Sketch for Fig. 2. Between two cracks, bond strains the shaded concrete and "
        "unloads the bar. At a crack that slips, the bar bends where the concrete has spalled.",
    )


def scheme() -> Picture:
    fig, ax = figure(size=(7, 2.3))
    _blank(ax, "", (-0.9, 10.9), (-1.9, 1.9))
    wires = [
        ([0, 0, 10, 10, 9.3], [0.75, -1.3, -1.3, 0.75, 0.75]),
        ([0, 4.3], [0.75, 0.75]),
        ([4.3, 9.3, 9.3, 4.3, 4.3], [1.3, 1.3, 0.1, 0.1, 1.3]),
    ]
    for wire in wires:
        ax.plot(*wire, color=INK, lw=1.2)
    for x, y, words, colour in [
        (2.1, 0.75, "Solid concrete\nEq. 18", COLOURS["grey"]),
        (6.8, 1.3, "Friction and dilatancy\nEqs. 14, 15", CRACK),
        (6.8, 0.1, "Dowel action\nEqs. 8–13", STEEL),
        (5, -1.3, "Bars in tension, stiffened by bond\nEqs. 2–7, 27", STEEL),
    ]:
        box = {"boxstyle": "round", "fc": "white", "ec": colour, "lw": 1.5}
        ax.text(x, y, words, ha="center", va="center", bbox=box, fontsize=10)
    for start, end in [(0, -0.8), (10, 10.8)]:
        _arrow(ax, (start, -0.3), (end, -0.3))
        _label(ax, (start + end) / 2, 0, r"$\sigma$")
    return picture(
        fig,
        alt="Solid concrete in series with friction and dowels, all in parallel with the bars",
        caption="Sketch for Fig. 3. Parts side by side share a movement and add their stresses. "
        "Parts in line share a stress and add their movements.",
    )
