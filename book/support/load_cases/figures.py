"""Kemp's figures, and the steel saved on the bridge."""

from typing import Any, Literal

import numpy as np
from matplotlib.figure import Figure

from calcs import kemp
from calcs.display import Plot, figure
from calcs.typing import Array
from support import style
from support.load_cases import examples
from support.slabs.bridge import DECK
from support.slabs.deck_figures import deck

_DASHES = {"bottom": "-", "top": "--"}
_SHADES = style.LOAD, "#777777", "#B5B5B5"
"""Tell three curves apart where they move too much to carry labels."""
_FAR = 100.0
"""A capacity beyond the edge of every figure."""
_BEYOND = np.geomspace(0.02, 40, 60)
"""Distances past an asymptote at which a curve is drawn."""

Face = Literal["bottom", "top"]


def _curves(found: kemp.Bounds) -> list[Array]:
    """The two coordinates along each case's yield curve."""
    twists = (found.stationary - found.asymptotes)[:, 0]
    return [
        np.array([[x, *x + _BEYOND], [_FAR, *np.minimum(y + twist**2 / _BEYOND, _FAR)]])
        for (x, y), twist in zip(found.asymptotes, twists, strict=True)
    ]


def _border(found: kemp.Bounds, minimum: float) -> Array:
    """The two coordinates along the border of the safe region."""
    x, y = found.asymptotes.T
    twists = found.stationary[:, 0] - x
    along = np.sort([*max(x.max(), minimum) + _BEYOND, found.a[0] + _BEYOND[0]])
    needed = (y + twists**2 / (along[:, None] - x)).max(axis=1)
    return np.array([along, np.clip(needed, minimum, _FAR)])


def _named(found: kemp.Bounds, near: float) -> dict[str, Array]:
    """Points A to D. Those that all but coincide share one name."""
    named: dict[str, Array] = {}
    for name, point in zip("ABCD", (found.a, found.b, found.c, found.d), strict=True):
        twin = next((key for key, at in named.items() if np.abs(at - point).max() < near), None)
        if twin:
            named[f"{twin},{name}"] = named.pop(twin)
        else:
            named[name] = point
    return named


def sums(found: kemp.Bounds) -> str:
    """The steel of points A to D, for a caption."""
    a, b, c, d = (point.sum() for point in (found.a, found.b, found.c, found.d))
    return f"The sums are {a:.2f} at A, {b:.2f} at B, {c:.2f} at C and {d:.2f} at D, in kNm/m."


def _mark(ax: Any, at: Any, name: str, offset: Any = (5, 5), marker: str = "s") -> None:
    fill = "white" if marker == "o" else style.LOAD
    ax.plot(*at, marker, color=style.LOAD, mfc=fill, ms=5, zorder=5)
    ax.annotate(name, at, offset, textcoords="offset points", zorder=6)


def _face(
    ax: Any, triads: Array, reach: float, face: Face, minimum: float = 0, angle: float = 90
) -> kemp.Bounds:
    """One face's yield curves, stationary points and safe region, the top negated as by Kemp."""
    found = kemp.bounds(*triads, minimum=minimum, angle=angle, face=face)
    sign = 1 if face == "bottom" else -1
    is_single = triads.shape[1] == 1
    for i, curve in enumerate(_curves(found)):
        label = f"{face} yields" if i == 0 else None
        ax.plot(*sign * curve, ls=_DASHES[face], color=style.LOAD, lw=1.2, label=label)
        name = f"P$_{face[0]}$" if is_single else f"P{i + 1}"
        _mark(ax, sign * found.stationary[i], name, (-17, -12) if sign > 0 else (4, 4), "o")
    border = sign * _border(found, minimum)
    ax.fill_between(*border, sign * _FAR, color=style.STEEL, alpha=0.25, lw=0, zorder=0)
    ax.text(sign * 0.86 * reach, sign * 0.9 * reach, "safe", ha="center", va="center")
    if minimum:
        edge = sign * np.array([[minimum, minimum, reach], [reach, minimum, minimum]])
        ax.plot(*edge, color=style.STEEL, lw=2, label=r"$m_{\min}$", zorder=1)
    return found


def _frame(ax: Any, low: float, high: float, labels: tuple[str, str], best: Array) -> None:
    ax.axline(tuple(best), slope=-1, color=style.GUIDE, lw=0.9, label="equal sum")
    ax.axhline(0, color=style.CONCRETE, zorder=0)
    ax.axvline(0, color=style.CONCRETE, zorder=0)
    ax.set(xlim=(low, high), ylim=(low, high), aspect="equal")
    ax.set(xlabel=f"{labels[0]}, kNm/m", ylabel=f"{labels[1]}, kNm/m")
    ax.locator_params(nbins=7, steps=[1, 2, 5, 10], integer=True)
    ax.figure.legend(loc="outside upper center", ncols=3, frameon=False, columnspacing=1)


def single(triad: Array, angle: float = 90, minimum: float = 0) -> Figure:
    """Figs. 1 and 6: both branches of one yield curve."""
    fig, ax = figure(size=(4.7, 4.9))
    bottom = _face(ax, triad, 16, "bottom", angle=angle)
    top = _face(ax, triad, 9, "top", minimum, angle)
    ax.axvline(bottom.asymptotes[0, 0], color=style.GUIDE, ls=":", label="asymptotes")
    ax.axhline(bottom.asymptotes[0, 1], color=style.GUIDE, ls=":")
    if minimum:
        _mark(ax, -kemp.bounds(*triad, face="top").a, "Q", (3, 5))
        _mark(ax, -top.a, "R", (-12, -12))
    _frame(ax, -9, 16, ("$m_{xb}$ or $-m_{xt}$", "$m_{yb}$ or $-m_{yt}$"), bottom.a)
    return fig


def several(triads: Array, reach: float = 19) -> Figure:
    """Figs. 2 and 3: the safe region of the bottom face, with points A to D."""
    fig, ax = figure(size=(4.7, 4.9))
    found = _face(ax, triads, reach, "bottom")
    for case, curve in enumerate(_curves(found), start=1):
        end = reach, np.interp(reach, *curve)
        ax.annotate(f"case {case}", end, (3, 0), textcoords="offset points", va="center")
    for name, point in _named(found, reach / 30).items():
        _mark(ax, point, name, (4, 5))
    _frame(ax, 2, reach, ("$m_{xb}$", "$m_{yb}$"), found.a)
    return fig


def small(triads: Array, minimum: float, reach: float = 9) -> Figure:
    """Figs. 4 and 5: the top face, where the minimum cuts the yield curves."""
    fig, ax = figure(size=(4.7, 4.9))
    found = _face(ax, triads, reach, "top", minimum)
    rule = kemp.small_moments(*triads, minimum=minimum, face="top")
    _mark(ax, -found.a, "A", (-14, -15))
    ring = {"ms": 12, "mfc": "none", "color": style.LOAD, "label": f"Kemp's rule {rule.case}"}
    ax.plot(*-rule.point, "o", **ring)
    _frame(ax, -reach, 4, ("$-m_{xt}$", "$-m_{yt}$"), -found.a)
    return fig


def explore(triads: Array, minimum: float, angle: float) -> tuple[Plot, str]:
    """Fig. 2, for sliders."""
    found = kemp.bounds(*triads, minimum=minimum, angle=angle)
    # The limits are in the proportions of the panel, so that equal sums lie at 45°.
    plot = Plot("m_{xb}, kNm/m", "m_{yb}, kNm/m", xlim=(0, 32), ylim=(0, 24))
    plot.fill(*_border(found, minimum), _FAR, colour=style.STEEL, label="safe")
    for i, curve in enumerate(_curves(found)):
        plot.line(*curve, colour=_SHADES[i], width=1.4, label=f"case {i + 1}")
    plot.dots(*found.stationary.T, colour=style.GUIDE, label="stationary points")
    plot.dots(*np.transpose([found.a, found.b, found.c, found.d]), colour=style.LOAD, marker="s")
    for name, point in _named(found, near=1.2).items():
        if name == "A":  # below its point, since D is often just above
            plot.text(*point - (0.5, 2.4), name, align="right")
        else:
            plot.text(*point, name, align="left" if {"B", "C"} & set(name) else "right")
    return plot, f"A is ({found.a[0]:.2f}, {found.a[1]:.2f}). {sums(found)}"


def savings() -> Figure:
    """The share of the envelope's steel that the optimum saves, on each face."""
    steel = examples.steel()
    fig, axes = figure(2, size=(5, 4.5))
    saved = 100 * (1 - steel.optimum / steel.envelope)
    top = 5 * np.ceil(saved.max() / 5)
    colours = style.shades(style.STEEL)
    for ax, face, share in zip(axes, ("Bottom", "Top"), saved, strict=True):
        cells = share.reshape(round(DECK.span / examples.CELL), -1).T
        extent = 0, DECK.span, 0, DECK.width
        shown = ax.imshow(cells, colours, origin="lower", extent=extent, vmin=0, vmax=top)
        deck(ax)
        ax.set_title(face)
    fig.colorbar(shown, ax=axes, label="Steel saved, % of the envelope", shrink=0.8)
    return fig
