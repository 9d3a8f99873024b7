"""The sign convention, drawn: an element under positive forces, and a cut through its bars."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Polygon, Rectangle

from calcs.display._pictures import COLOURS, Picture, figure, picture

_ALT = (
    "A plate element with z pointing to its bottom face. Positive normal forces pull on its edges. "
    "Positive shear acts along y on the edge that faces x. Positive moments act like positive "
    "forces near the bottom face and opposite to them near the top face. A section shows x and y "
    "bars near each face."
)

_X, _Y, _Z = np.eye(3)
_VIEW = np.array([[1, 0], [-0.55, -0.5], [0, -1]])
"""Where x, y and z point on the page: right, towards the reader and down, a right-handed set."""
_HALF = 0.42
_X_BARS = COLOURS["blue"]
_Y_BARS = COLOURS["orange"]
_BLACK = COLOURS["black"]

# Title, then for each edge: its outward normal, the direction of positive stress, and a label.
_PANELS = (
    ("Normal forces", False, [(_X, _X, "n_x"), (_Y, _Y, "n_y")]),
    ("Shear force", False, [(_X, _Y, "n_{xy}"), (_Y, _X, "n_{xy}")]),
    ("Bending moments", True, [(_X, _X, "m_x"), (_Y, _Y, "m_y")]),
    ("Twisting moment", True, [(_X, _Y, "m_{xy}"), (_Y, _X, "m_{xy}")]),
)


def _arrow(ax: Axes, tail: Any, tip: Any, style: str = "-|>", lw: float = 1.5) -> None:
    look = {"arrowstyle": style, "color": _BLACK, "lw": lw, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", tip, tail, arrowprops={**look, "mutation_scale": 9}, annotation_clip=False)


def _label(ax: Axes, at: Any, words: str, ha: str = "center", size: float = 11) -> None:
    ax.text(at[0], at[1], words, color=_BLACK, ha=ha, va="center", fontsize=size)


def _element(ax: Axes) -> None:
    square = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    for centre, first, second, shade in (
        (-_HALF * _Z, _X, _Y, "#F6F5F1"),
        (_X, _Y, _HALF * _Z, "#D8D4C9"),
        (_Y, _X, _HALF * _Z, COLOURS["concrete"]),
    ):
        corners = centre + square @ np.array([first, second])
        ax.add_patch(Polygon(corners @ _VIEW, fc=shade, ec=COLOURS["grey"], lw=0.8))


def arrows(normal: Any, sense: Any, moment: bool) -> list[tuple[Any, Any]]:
    """(tail, tip) in x, y, z of the arrows on one edge: a force, or a couple of two."""
    drawn = []
    for z, sign in ((0.62 * _HALF, 1), (-0.62 * _HALF, -1)) if moment else ((0.0, 1),):
        on_edge = normal + z * _Z
        if normal @ sense:
            ends = (on_edge, on_edge + (0.85 if sense[0] else 1.35) * sense)
        else:
            ends = (on_edge - 0.65 * sense, on_edge + 0.65 * sense)
        drawn.append(ends[::sign])
    return drawn


def _axes(ax: Axes) -> None:
    origin = np.array([0.0, 0.35])
    for direction, length, name in zip(_VIEW, (1.0, 1.2, 1.0), "xyz", strict=True):
        _arrow(ax, origin, origin + length * direction, lw=1)
        _label(ax, origin + (length + 0.3) * direction, f"${name}$")
    ax.set(xlim=(-1.7, 2.1), ylim=(-1.1, 0.6))


def _section(ax: Axes) -> None:
    ax.add_patch(Rectangle((0, -1), 5, 2, fc=COLOURS["concrete"], ec=COLOURS["grey"], lw=0.8))
    ax.plot([0, 5], [0, 0], color=COLOURS["grey"], lw=0.8, ls="-.")
    _arrow(ax, (2.5, 0), (2.5, -0.45), lw=1)
    _label(ax, (2.75, -0.25), "$z$")
    _arrow(ax, (-0.3, -1), (-0.3, 1), "<|-|>", lw=0.8)
    _label(ax, (-0.55, 0), "$h$")
    _label(ax, (5.4, 0), "mid-plane, $z = 0$", ha="left")
    for up, face in ((1, "top"), (-1, "bottom")):
        ax.plot([0.1, 4.9], [0.76 * up] * 2, color=_X_BARS, lw=2.5)
        for x in (0.5, 1.3, 2.1, 2.9, 3.7, 4.5):
            ax.add_patch(Circle((x, 0.58 * up), 0.1, color=_Y_BARS, lw=0))
        _label(ax, (2.5, 1.28 * up), f"{face} face, $z = {'-' if up > 0 else '+'}h/2$")
        for axis, tip, level in ("x", (4.9, 0.76 * up), 1.0), ("y", (4.6, 0.58 * up), 0.5):
            _arrow(ax, (5.35, level * up), tip, "-", lw=0.6)
            _label(ax, (5.4, level * up), f"${axis}$ bars, {face}", "left")
    ax.set(xlim=(-0.8, 8.2), ylim=(-1.55, 1.55))


def sign_convention(*, caption: str = "") -> Picture:
    """Positive forces and moments on the edges that face +x and +y, and the four bar layers.

    A moment is drawn as the couple that it is: the integral of stress times z over the thickness.

    Examples:
        >>> from calcs import display
        >>> display.sign_convention(caption="Positive forces.")  # doctest: +ELLIPSIS
        <picture: A plate element with z pointing to its bottom face. ...>
    """
    fig, spare = figure(size=(4.5, 5.6))
    spare.remove()
    grid = fig.add_gridspec(4, 2, height_ratios=(0.62, 1, 1, 1.15))
    for place, (title, moment, edges) in enumerate(_PANELS):
        ax = fig.add_subplot(grid[1 + place // 2, place % 2])
        _element(ax)
        for normal, sense, name in edges:
            for tail, tip in arrows(normal, sense, moment):
                _arrow(ax, tail @ _VIEW, tip @ _VIEW)
            on_x = (1.75, -0.3 - 0.28 * moment) if normal @ sense else (1.65, -0.45)
            _label(ax, on_x if normal[0] else (-0.3, -1.25), f"${name}$", size=13)
        ax.set(xlim=(-1.7, 2.1), ylim=(-1.5, 1.0))
        ax.set_title(title, fontsize=11)
    _axes(fig.add_subplot(grid[0, :]))
    _section(fig.add_subplot(grid[3, :]))
    for ax in fig.axes:
        ax.set_aspect("equal")
        ax.set_axis_off()
    return picture(fig, alt=_ALT, caption=caption)
