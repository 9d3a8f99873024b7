"""A point's section, drawn beside its strains and its stress field. Values come in N and mm."""

import numpy as np
from matplotlib.axes import Axes

from calcs import shell
from calcs._forces import Forces
from calcs._result import AREAS
from calcs.display._pictures import COLOURS, Picture, figure, picture
from calcs.display._text import number
from calcs.display._worked.point import Point
from calcs.shell import State
from calcs.tensor import principal, rotate

_BARS = (COLOURS["blue"], COLOURS["orange"]) * 2
_CONCRETE = COLOURS["green"]
_SMALL = 8
_SHOWN = 1e-3
"""A force below this share of the largest is not drawn."""
_ALT = "The section with its four layers of bars, the strains through it, and its stress field."


def _label(ax: Axes, layer: int, z: float, words: str, outer: bool) -> None:
    """Beside a layer. The two of a face lie close, so the labels stand on their far sides."""
    below = (layer < 2) == outer
    ax.annotate(
        words,
        (0.97, z),
        (0, -2 if below else 2),
        xycoords=("axes fraction", "data"),
        textcoords="offset points",
        ha="right",
        va="top" if below else "bottom",
        fontsize=_SMALL,
    )


def _is_outer(p: Point, layer: int) -> bool:
    levels = np.abs(p.section.bar_levels)
    other = layer ^ 1
    return bool((levels[layer], other) > (levels[other], layer))


def _section(ax: Axes, p: Point) -> None:
    ax.set_facecolor(COLOURS["concrete"])
    for layer, (z, area) in enumerate(zip(p.section.bar_levels, p.areas, strict=True)):
        if area > 0:
            style = {"ls": "", "marker": "o", "ms": 4} if layer % 2 else {"lw": 2.5}
            ax.plot(np.linspace(0.05, 0.95, 8), np.full(8, z), color=_BARS[layer], **style)
            _label(
                ax, layer, float(z), f"{'xy'[layer % 2]}: {1000 * area:.1f}", _is_outer(p, layer)
            )
    ax.set(xlim=(0, 1), xticks=[], xlabel="bars, mm²/m", ylabel="z, mm (bottom face below)")


def _strains(ax: Axes, p: Point, case: int) -> float:
    """At the strain limits. Returns the load factor there."""
    areas = dict(zip(AREAS, p.areas, strict=True))
    found = shell.strains.load_factor(Forces(*p.loads[case]), p.section, **areas)
    z = np.linspace(-0.5, 0.5, 101) * p.section.h
    x, y, shear = 1000 * found.response.strains_at(z).T
    for layer, angle in enumerate(p.section.bar_angles[:2]):
        along = rotate(x, y, shear / 2, angle)[0]
        ax.plot(along, z, color=_BARS[layer], label=f"along {'xy'[layer]} bars")
    ax.plot(principal(x, y, shear / 2)[1], z, "--", color=_CONCRETE, label="least principal")
    ax.axvline(0, color=COLOURS["grey"], lw=0.8)
    ax.set_xlabel("strain, ‰")
    return float(found.factor)


def _field(ax: Axes, p: Point, state: State) -> None:
    """Stress to the left, and the bars' forces as arrows, each to its own scale."""
    most = float(p.section.fcd)
    thick = state.depth > _SHOWN * p.section.h
    stress = state.strut[thick] / state.depth[thick]
    ax.barh(state.z[thick], stress, state.depth[thick], color=_CONCRETE, label="concrete")
    largest = np.abs(state.bars).max()
    for layer, (z, force) in enumerate(zip(state.bar_z, state.bars, strict=True)):
        if abs(force) > _SHOWN * largest:
            ends = [(0.0, z), (most * max(abs(force) / largest, 0.15), z)]
            tail, tip = ends if force > 0 else ends[::-1]
            look = {"arrowstyle": "-|>", "color": _BARS[layer], "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", tip, tail, arrowprops=look | {"lw": 1.6})
            _label(ax, layer, z, f"{number(force)} kN/m", _is_outer(p, layer))
    ax.axvline(0, color=COLOURS["grey"], lw=0.8)
    ticks = [-most, -most / 2, 0]
    ax.set_xticks(ticks, [number(tick, ".3g") for tick in ticks])
    ax.set(xlim=(-1.1 * most, 1.1 * most), xlabel="stress, MPa, and bar forces")


def sketch(p: Point, case: int, name: str) -> Picture:
    """The three views under one case, which is called `name`."""
    fig, axes = figure(1, 3, size=(7, 2.7), sharey=True, width_ratios=(2, 3, 3))
    _section(axes[0], p)
    factor = _strains(axes[1], p, case)
    _field(axes[2], p, p.states._mapped(lambda part: part[case]))
    axes[0].set_ylim(p.section.h / 2, -p.section.h / 2)
    for ax in axes:
        ax.spines["top"].set_visible(True)
        ax.tick_params(labelsize=_SMALL)
        ax.xaxis.label.set_size(_SMALL + 1)
        ax.yaxis.label.set_size(_SMALL + 1)
    fig.legend(loc="outside upper center", ncols=4, frameon=False, fontsize=_SMALL + 1)
    caption = (
        f"Under case {name}: the section, its strains at {number(factor, '.3f')} times the load, "
        "the most that their limits allow, and the plastic stress field under the load itself."
    )
    return picture(fig, alt=_ALT, caption=caption)
