"""Fig. 3, the searches behind it, and the map of outcomes."""

import math
from functools import cache
from typing import Any

import numpy as np
from matplotlib.patches import Patch

from calcs import frictional
from calcs.display import Picture, Plot, figure, number, picture
from calcs.typing import Array
from support.friction.examples import Example, bending, optimum
from support.friction.tables import outcome
from support.style import COMPRESSION, CONCRETE, GUIDE, STEEL, UNSAFE

FREE: dict[str, Any] = {"colour": GUIDE, "dashes": "--", "label": "k = ∞"}
"""How the design with no limit on friction is drawn beside another."""
_PLANES = np.arange(0, 181.0)
_PLANE_AXIS: dict[str, Any] = {"xlim": (0, 180), "xticks": range(0, 181, 45)}
_THETA = "Plane θ, degrees"
_SUM = "Y, kip/in"


def named(k: float) -> str:
    return f"k = {number(k)}"


@cache
def _envelope(example: Example, k: float) -> frictional.Envelope:
    return frictional.envelope(example.forces, **example.section, k=k, points=61)


def _boundary(example: Example, k: float, title: str) -> Plot:
    """The safe domain of the bottom net, in a window that does not move with k."""
    found = _envelope(example, k)
    free = _envelope(example, math.inf)
    axes = ("n_{sx}, kip/in", "n_{sy}, kip/in")
    if math.isnan(free.optimum.sx):
        return Plot(*axes, title=f"{title}: {outcome(free.optimum)}")
    window = np.array([-0.07, 0.3]) * free.optimum.total
    xlim = tuple(free.optimum.sx + window)
    ylim = tuple(free.optimum.sy + window)
    plot = Plot(*axes, title=title, xlim=xlim, ylim=ylim)
    plot.fill([*found.sx, xlim[1]], [*found.sy, found.sy[-1]], ylim[1], colour=STEEL)
    plot.line(free.sx, free.sy, **FREE)
    plot.dots(free.optimum.sx, free.optimum.sy, colour=GUIDE)
    plot.line(found.sx, found.sy, label=named(k))
    plot.line((found.raw + found.x) / 2, (found.raw - found.x) / 2, dashes=":", width=1)
    best = found.optimum
    if best.status == "ok":
        plot.dots(best.sx, best.sy)
        plot.text(best.sx, best.sy, f"\N{EN SPACE}θ = {best.theta:.0f}°")
    else:
        plot.text(np.mean(xlim), np.mean(ylim), outcome(best), colour=UNSAFE, align="centre")
    return plot


def figure_3(table_1: dict[str, Example], k: float) -> tuple[list[Plot], str]:
    plots = []
    costs = []
    for name, example in table_1.items():
        plots.append(_boundary(example, k, f"Example {name}"))
        best = _envelope(example, k).optimum
        extra = 100 * (best.total / _envelope(example, math.inf).optimum.total - 1)
        costs.append(f"{name}, " + ("no design" if math.isnan(extra) else f"{extra:z.1f} %"))
    return plots, (
        "Fig. 3, recomputed. The safe domain is shaded, and a dot is the lightest net, with its "
        f"critical plane. Steel that {named(k)} adds: {'; '.join(costs)}."
    )


def _demand(net: frictional.Design, k: float) -> frictional.Demand:
    """What each plane asks for, at the X of this net."""
    section = {"h": net.h, "dx": net.dx, "dy": net.dy, "fc": net.fc}
    return frictional.demand(net.forces, theta=_PLANES, x=net.sx - net.sy, **section, k=k)


def _only(where: Array, values: Array) -> Array:
    return np.where(where, values, np.nan)


def _planes(best: frictional.Design, title: str, ylim: tuple[float, float]) -> Plot:
    plot = Plot(_THETA, _SUM, title=title, ylim=ylim, **_PLANE_AXIS)
    free = _demand(best, math.inf)
    need = _demand(best, best.k)
    plot.line(_PLANES, free.sx + free.sy, **FREE)
    plot.line(_PLANES, need.sx + need.sy, label=named(best.k))
    plot.dots(best.theta, best.sx + best.sy, label="critical")
    return plot


def searches(example: Example, k: float) -> tuple[list[Plot], str]:
    """The three searches of Eq. 16, each through the optimum."""
    found = _envelope(example, k)
    best = found.optimum
    if best.status != "ok":
        return [Plot("", "")] * 3, f"With {named(k)}: {best.status}."
    free = _envelope(example, math.inf)
    ylim = (0.8 * free.optimum.total, 1.3 * free.optimum.total)
    x = best.sx - best.sy

    xi = np.linspace(0.01, 1, 199)
    state = frictional.plane(example.forces, theta=best.theta, xi=xi, x=x, **example.section, k=k)
    depths = Plot("Depth of the block ξ", _SUM, title="1. Least over ξ", xlim=(0, 1), ylim=ylim)
    depths.line(xi, _only(~state.admissible, state.y), colour=UNSAFE, dashes=":", label="rejected")
    depths.line(xi, _only(state.admissible, state.y), label="admissible")
    depths.dots(best.xi, best.total)

    nets = Plot("X, kip/in", _SUM, title="3. Least over X", xlim=free.x[[0, -1]], ylim=ylim)
    nets.line(free.x, free.raw, **FREE)
    nets.line(found.x, found.raw, label=named(k))
    nets.dots(x, best.total)
    return [depths, _planes(best, "2. Greatest over θ", ylim), nets], (
        f"The three searches. With {named(k)} they end at ξ = {best.xi:.2f}, "
        f"θ = {best.theta:.0f}° and X = {number(x, '.1f')} kip/in, where "
        f"Y = {best.total:.1f} kip/in. The depth of that block is set by {best.governs}."
    )


def rival_planes(best: frictional.Design) -> tuple[list[Plot], str]:
    """Each plane's demand and block, for a design in pure bending."""
    if best.status != "ok":
        return [Plot("", "")] * 2, f"{best.status}."
    steel = _planes(best, "Steel that each plane asks for", (0.85 * best.total, 1.02 * best.total))
    blocks = Plot(_THETA, "ξ", title="Depth of its block", ylim=(0, 0.8), **_PLANE_AXIS)
    blocks.line(_PLANES, _demand(best, math.inf).xi, **FREE)
    blocks.line(_PLANES, _demand(best, best.k).xi, colour=COMPRESSION, label=named(best.k))
    blocks.dots(best.theta, best.xi, label="critical")
    return [steel, blocks], (
        f"The critical plane lies at {best.theta:.0f}°, and {best.governs} sets ξ = {best.xi:.2f}. "
        f"The bar forces are {best.sx:.1f} and {best.sy:.1f} kip/in, so that Fx = {best.fx:.2f} "
        f"and Fy = {best.fy:.2f}."
    )


def outcome_map(plate: dict[str, float], k: float) -> Picture:
    ratios = np.linspace(0, 0.5, 21)
    angles = np.linspace(0, 45, 10)
    forces = bending(ratios[:, None], angles)
    rough = optimum(forces, **plate, k=k)
    extra = 100 * (rough.total / optimum(forces, **plate, k=math.inf).total - 1)
    fig, ax = figure(size=(5, 3.4))
    hatch: Any = {"facecolor": CONCRETE, "hatch": "//", "edgecolor": UNSAFE}
    ax.axhspan(-1, 1, **hatch, zorder=0)
    cells = ax.pcolormesh(angles, ratios, extra, cmap="Blues", vmin=0, shading="nearest")
    fig.colorbar(cells, label="Steel above that for $k$ = ∞, %")
    ax.set(xlabel=r"$\alpha_m$, degrees", ylabel="$m_2/m_1$", xlim=(0, 45), ylim=(0, 0.5))
    ax.legend(handles=[Patch(**hatch, label="no admissible state")], loc="upper right")
    always = ratios[np.isnan(extra).any(axis=1)].max() + ratios[1] - ratios[0]
    return picture(
        fig,
        alt="A map of extra steel over angle and moment ratio, hatched where no design exists",
        caption=f"What friction costs on the plate of Fig. 4, for {named(k)}. Every angle shown "
        f"has a design from a moment ratio of {always:.3f} upwards.",
    )
