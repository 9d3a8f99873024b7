"""Fig. 4: the design charts for pure bending."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from calcs import frictional, slab
from calcs.display import Plot, number
from calcs.typing import Array
from support.friction.examples import bending, optimum
from support.friction.figures import FREE, named
from support.style import GUIDE, LOAD, X_BARS, Y_BARS

ANGLES = np.arange(0, 45.1, 1.5)
CLASSICAL_ARM = 0.85
"""The lever arm of the classical design, as a share of the mean effective depth."""
# The point that the chapter reads from the charts.
_WORKED_RATIO = 0.4
_WORKED_ANGLE = 15
_ALPHA = "α_m, degrees"
_ANGLE_AXIS: dict[str, Any] = {"xlim": (0, 45), "xticks": range(0, 46, 5)}
_FAMILY = (("-", 2.4), (":", 1.8), ("-.", 1.5), ("--", 1.5), ("-", 1.3))
"""The dashes and width of each moment ratio's curve."""
# Another plane has taken over if, from one angle to the next, the critical plane turns by more
# degrees than this. A smaller turn is enough if crushing and friction also change places.
_JUMP = 25
_JUMP_WITH_NEW_CAUSE = 10


@cache
def curve(ratio: float, k: float, m1: float, **plate: float) -> frictional.Design:
    """The designs at each of `ANGLES`."""
    return optimum(bending(ratio, ANGLES, m1), **plate, k=k)


def _classical(design: frictional.Design, m1: float) -> tuple[Array, Array]:
    """Fx and Fy of the classical design: the design moments of a slab, over m1."""
    moments = slab.design(design.forces.mx, design.forces.my, design.forces.mxy)
    return moments.mxb / m1, moments.myb / m1


def _mean_depth(design: frictional.Design) -> float:
    return (design.dx + design.dy) / 2


@dataclass(frozen=True)
class _Quantity:
    """One chart. `limits` widen if a curve needs it, and `classical` takes Fx and Fy."""

    axis: str
    limits: tuple[float, float]
    value: Callable[[frictional.Design, float], Array]
    classical: Callable[[Array, Array], Array] | None = None


_QUANTITIES = {
    "Fx": _Quantity("F_x", (0.75, 1.25), lambda d, m1: d.fx, lambda fx, fy: fx),
    "Fy": _Quantity("F_y", (0.1, 1.05), lambda d, m1: d.fy, lambda fx, fy: fy),
    "xi": _Quantity("ξ", (0, 0.8), lambda d, m1: d.xi),
    "Fx + Fy": _Quantity("F_x + F_y", (1, 2), lambda d, m1: d.fx + d.fy, np.add),
    "nc": _Quantity(
        "−n_c d_m / m_1", (0.2, 1.4), lambda d, m1: d.compression * _mean_depth(d) / m1
    ),
}


def _broken(design: frictional.Design, values: Array) -> tuple[Array, Array]:
    """The curve, with a gap wherever another plane becomes critical."""
    turn = np.abs((np.diff(design.theta) + 90) % 180 - 90)
    new_cause = design.governs[1:] != design.governs[:-1]
    jumps = 1 + np.flatnonzero(turn > np.where(new_cause, _JUMP_WITH_NEW_CAUSE, _JUMP))
    return np.insert(ANGLES, jumps, np.nan), np.insert(values, jumps, np.nan)


def _pair(quantity: _Quantity, families: list[dict[float, Any]], m1: float) -> list[Plot]:
    """One quantity for each family of designs, on one scale."""
    values = [quantity.value(design, m1) for family in families for design in family.values()]
    every = np.append(values, quantity.limits)
    ylim = (np.nanmin(every), np.nanmax(every))
    plots = []
    for family in families:
        title = f"{quantity.axis} for {named(next(iter(family.values())).k)}"
        plot = Plot(_ALPHA, quantity.axis, title=title, ylim=ylim, **_ANGLE_AXIS)
        if quantity.classical:
            for design in family.values():
                classical = quantity.classical(*_classical(design, m1))
                plot.line(ANGLES, classical, colour=GUIDE, width=0.7, label="classical")
        for place, (ratio, design) in enumerate(family.items()):
            dashes, width = _FAMILY[place % len(_FAMILY)]
            label = f"{ratio:g}" if place else f"m_2/m_1 = {ratio:g}"
            points = _broken(design, quantity.value(design, m1))
            plot.line(*points, colour=LOAD, dashes=dashes, width=width, label=label)
        if _WORKED_RATIO in family:
            values = quantity.value(family[_WORKED_RATIO], m1)
            plot.dots(_WORKED_ANGLE, values[ANGLES == _WORKED_ANGLE])
        plots.append(plot)
    return plots


def figure_4(
    names: list[str], plate: dict[str, float], ratios: list[float], k: float, m1: float
) -> tuple[list[Plot], str]:
    """Each named quantity with no limit on friction, and beside it with `k`."""
    free = {ratio: curve(ratio, math.inf, m1, **plate) for ratio in ratios}
    rough = {ratio: curve(ratio, k, m1, **plate) for ratio in ratios}
    plots = [plot for name in names for plot in _pair(_QUANTITIES[name], [free, rough], m1)]
    caption = (
        "Fig. 4, recomputed. The moment ratios, the values of k and the order of the panels are "
        f"this book's choice. The load is m₁/(f′c h²) = {m1 / (plate['fc'] * plate['h'] ** 2):.4f}."
    )
    sliding = [f"{r:g}" for r, design in rough.items() if (design.governs == "friction").any()]
    refused = [f"{r:g}" for r, design in rough.items() if np.isnan(design.sx).any()]
    caption += f" Ratios at which friction governs some angle: {', '.join(sliding) or 'none'}."
    if refused:
        caption += f" Ratios with no design at some angles: {', '.join(refused)}."
    if _WORKED_RATIO in ratios:
        caption += f" The dots mark a ratio of {_WORKED_RATIO} at {_WORKED_ANGLE}°."
    return plots, caption


def bar_forces(
    plate: dict[str, float], ratio: float, k: float, m1: float
) -> tuple[list[Plot], str]:
    """The bar forces themselves, scaled by a fixed depth and not by the lever arm."""
    rough = curve(ratio, k, m1, **plate)
    free = curve(ratio, math.inf, m1, **plate)
    scale = _mean_depth(rough) / m1
    classical = np.array(_classical(rough, m1)) / CLASSICAL_ARM
    layers = (("x", X_BARS, (1.1, 1.7)), ("y", Y_BARS, (0.2, 1.5)))
    plots = []
    for (layer, colour, limits), guess in zip(layers, classical, strict=True):
        ours = scale * getattr(rough, f"s{layer}")
        unlimited = scale * getattr(free, f"s{layer}")
        every = np.concatenate([ours, unlimited, guess, limits])
        ylim = (np.nanmin(every), np.nanmax(every))
        axis = f"n_{{s{layer}}} d_m / m_1"
        plot = Plot(_ALPHA, axis, title=f"Force in the {layer} bars", ylim=ylim, **_ANGLE_AXIS)
        plot.line(ANGLES, guess, colour=GUIDE, width=0.7, label="classical")
        plot.line(ANGLES, unlimited, **FREE)
        plot.line(ANGLES, ours, colour=colour, width=2, label=named(k))
        plots.append(plot)
    extra = 100 * (scale * rough.total / classical.sum(axis=0) - 1)
    extra = extra[np.isfinite(extra)]
    if not extra.size:
        return plots, f"With {named(k)}, no angle has a design."
    caption = (
        f"With {named(k)}, the steel of both layers together differs from the classical design's "
        f"by {number(extra.min(), '+.1f')} % to {number(extra.max(), '+.1f')} %."
    )
    if extra.size < ANGLES.size:
        caption += " In the gaps there is no design."
    return plots, caption
