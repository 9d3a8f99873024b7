"""Kemp's figures, and the steel saved on the bridge."""

from typing import Any, Literal

import numpy as np
from matplotlib.figure import Figure

from calcs import kemp
from calcs.display import COLOURS, figure
from calcs.typing import Array
from support.load_cases import examples
from support.slabs.figures import DECK, deck

BLACK, GREY = COLOURS["black"], COLOURS["grey"]
_LINES = [COLOURS[name] for name in ("blue", "red", "green", "purple", "orange")]
_SAFE = "#E4EFE0"


def _square() -> tuple[Figure, Any]:
    """Square axes that stay in place, with room for a legend on the right."""
    fig, ax = figure(size=(6.3, 4.4))
    fig.set_layout_engine(None)
    fig.subplots_adjust(left=0.11, right=0.71, bottom=0.12, top=0.98)
    return fig, ax


def _mark(
    ax: Any, at: Any, name: str, offset: Any = (5, 5), colour: str = BLACK, marker: str = "s"
) -> None:
    ax.plot(*at, marker, color=colour, ms=5, zorder=5)
    ax.annotate(name, at, offset, textcoords="offset points", color=colour, zorder=6)


def _face(
    ax: Any,
    triads: Array,
    reach: float,
    face: Literal["bottom", "top"] = "bottom",
    minimum: float = 0,
    angle: float = 90,
) -> kemp.Bounds:
    """One face's yield curves, stationary points and safe region, the top negated as by Kemp."""
    found = kemp.bounds(triads[0], triads[1], triads[2], minimum=minimum, angle=angle, face=face)
    sign, single = 1 if face == "bottom" else -1, triads.shape[1] == 1
    beyond = np.geomspace(1e-3, 4 * reach, 240)
    twists = (found.stationary - found.asymptotes)[:, 0]
    for i, ((x, y), twist) in enumerate(zip(found.asymptotes, twists, strict=True)):
        colour = _LINES[(sign > 0) if single else i]
        label = f"{face} yields" if single else f"case {i + 1}"
        curve = [x, *x + beyond], [y + 1e6, *y + twist**2 / beyond]
        ax.plot(*sign * np.array(curve), color=colour, label=label)
        name, offset = "P" if single else f"P{i + 1}", (-19, -12) if sign > 0 else (4, 4)
        _mark(ax, sign * found.stationary[i], name, offset, colour, "o")
    x, y = found.asymptotes.T
    rx = max(x.max(), minimum) + beyond
    ry = np.maximum((y + twists**2 / (rx[:, None] - x)).max(axis=1), minimum)
    ax.fill_between(sign * rx, sign * ry, sign * 1e6, color=_SAFE, lw=0, zorder=0)
    ax.text(sign * 0.86 * reach, sign * 0.93 * reach, "safe", ha="center", va="center")
    if minimum:
        edge = sign * np.array([[minimum, minimum, reach], [reach, minimum, minimum]])
        ax.plot(*edge, "-.", color=BLACK, lw=1, label=r"$m_{\min}$")
    return found


def _frame(ax: Any, low: float, high: float, labels: tuple[str, str]) -> None:
    ax.axhline(0, color=GREY, lw=0.8)
    ax.axvline(0, color=GREY, lw=0.8)
    ax.set(xlim=(low, high), ylim=(low, high), aspect="equal")
    ax.set(xlabel=f"{labels[0]}, kNm/m", ylabel=f"{labels[1]}, kNm/m")
    ax.locator_params(nbins=6, integer=True)
    ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)


def _equal_sum(ax: Any, point: Array) -> None:
    ax.axline(tuple(point), slope=-1, color=BLACK, lw=0.8, ls="--", label="equal sum")


def single(angle: float = 90, minimum: float = 0) -> Figure:
    """Figs. 1 and 6: both branches of one yield curve."""
    fig, ax = _square()
    bottom = _face(ax, examples.FIG_1, 16, angle=angle)
    top = _face(ax, examples.FIG_1, 9, "top", minimum, angle)
    _equal_sum(ax, bottom.a)
    ax.axvline(bottom.asymptotes[0, 0], color=GREY, ls=":", label="asymptotes")
    ax.axhline(bottom.asymptotes[0, 1], color=GREY, ls=":")
    if minimum:
        _mark(ax, -kemp.bounds(*examples.FIG_1, face="top").a, "Q", (5, 3))
        _mark(ax, -top.a, "R", (-12, -12))
    _frame(ax, -9, 16, ("$m_{xb}$ or $-m_{xt}$", "$m_{yb}$ or $-m_{yt}$"))
    return fig


def several(triads: Array, minimum: float = 0, angle: float = 90, reach: float = 19) -> Figure:
    """Figs. 2 and 3: the safe region of the bottom face, with points A to D."""
    fig, ax = _square()
    found = _face(ax, triads, reach, minimum=minimum, angle=angle)
    _equal_sum(ax, found.a)
    ax.plot(*np.transpose([found.d, found.b, found.c]), ":", color=BLACK, lw=1)
    # Points that all but coincide share one label.
    groups: list[tuple[Array, list[str]]] = []
    for name, point in zip("ABCD", (found.a, found.b, found.c, found.d), strict=True):
        near = [names for at, names in groups if np.abs(at - point).max() < reach / 30]
        if near:
            near[0].append(name)
            ax.plot(*point, "s", color=BLACK, ms=5, zorder=5)
        else:
            groups.append((point, [name]))
    for point, names in groups:
        _mark(ax, point, ",".join(names), (4 if "B" in names else 12 - 8 * len(names), 5))
    _frame(ax, 0, reach, ("$m_{xb}$", "$m_{yb}$"))
    return fig


def small(triads: Array, reach: float = 9) -> Figure:
    """Figs. 4 and 5: the top face, where the minimum cuts the yield curves."""
    fig, ax = _square()
    found = _face(ax, triads, reach, "top", examples.MINIMUM)
    rule, _ = examples.small(triads)
    _equal_sum(ax, -found.a)
    _mark(ax, -found.a, "A", (-13, -13))
    ring = {"ms": 12, "mfc": "none", "color": BLACK, "label": f"Kemp's case {rule.case}"}
    ax.plot(*-rule.point, "o", **ring)
    _frame(ax, -reach, 3, ("$-m_{xt}$", "$-m_{yt}$"))
    return fig


def explore(
    mx1: float, my2: float, mxy3: float, minimum: float, angle: float
) -> tuple[Figure, str]:
    triads = examples.FIG_2.copy()
    np.fill_diagonal(triads, [mx1, my2, mxy3])
    found = kemp.bounds(triads[0], triads[1], triads[2], minimum=minimum, angle=angle)
    a, b, c, d = (point.sum() for point in (found.a, found.b, found.c, found.d))
    return several(triads, minimum, angle, max(22, 1.2 * found.b.max())), (
        f"A is ({found.a[0]:.2f}, {found.a[1]:.2f}) kNm/m. The sums are {a:.2f} at A, "
        f"{b:.2f} at B, {c:.2f} at C and {d:.2f} at D."
    )


def savings() -> Figure:
    """The share of the envelope's steel that the optimum saves, on each face."""
    steel = examples.steel()
    fig, axes = figure(2, 1, size=(6.4, 5.4), sharex=True)
    saved = 100 * (1 - steel.optimum / steel.envelope)
    top = 5 * np.ceil(saved.max() / 5)
    for ax, face, share in zip(axes, ("Bottom", "Top"), saved, strict=True):
        cells = share.reshape(round(DECK.span / examples.CELL), -1).T
        extent = 0, DECK.span, 0, DECK.width
        shown = ax.imshow(cells, "YlGnBu", origin="lower", extent=extent, vmin=0, vmax=top)
        deck(ax)
        ax.set(title=face, ylabel="$y$, m")
    axes[1].set_xlabel("$x$, m")
    fig.colorbar(shown, ax=axes, label="Steel saved, % of the envelope", shrink=0.8)
    return fig
