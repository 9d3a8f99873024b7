"""The fixed figures of the chapter on strains."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from calcs import Forces, shell
from calcs.display import figure
from calcs.shell import strains
from support import style
from support.drawing import arrow
from support.strains import studies
from support.strains.studies import DEPTH, SECTION

_CLASSES = {30: "-", 60: "--", 90: ":"}
"""The classes that are drawn, and the line of each."""
_HEAVIEST = 18.0
"""mm²/mm. The curves end here, which is already far more than could be built."""


def _stress(shortening: np.ndarray, fck: float) -> np.ndarray:
    """The size of the concrete's stress, as a share of fcd."""
    law = studies.concrete(fck)
    return 1 - np.clip(1 - shortening / law.peak, 0, 1) ** law.exponent


def sketch() -> Figure:
    """A beam at its limit: the section, its strains and its stresses. The thickness is 1."""
    fig, (body, strain, stress) = figure(1, 3, size=(6.2, 2.7))
    bars = 0.14
    axis = 0.55
    for ax, title in (body, "Section"), (strain, "Strains"), (stress, "Stresses"):
        ax.set(xlim=(-1, 1), ylim=(-0.05, 1.15), title=title)
        ax.axis("off")
        ax.axhline(axis, color=style.GUIDE, ls=":", lw=1)

    body.add_patch(Rectangle((-0.5, 0), 1, 1, fc=style.CONCRETE, ec=style.LOAD))
    body.add_patch(Rectangle((-0.5, axis), 1, 1 - axis, fc=style.COMPRESSION, alpha=0.3))
    body.plot([-0.3, 0, 0.3], [bars] * 3, "o", color=style.X_BARS)
    for x, end in (-0.65, bars), (0.65, axis):
        arrow(body, (x, 1), (x, end))
        arrow(body, (x, end), (x, 1))
    body.text(-0.93, 0.62, "$d$", size=13)
    body.text(0.72, 0.75, "$x_c$", size=13)
    body.text(0, axis - 0.03, "neutral\naxis", ha="center", va="top")

    slope = 0.7 / (1 - axis)
    strain.plot([0, 0, -0.7, slope * axis, 0], [0, 1, 1, 0, 0], color=style.LOAD, lw=1.2)
    strain.plot([0, slope * (axis - bars)], [bars, bars], color=style.X_BARS, lw=2.5)
    strain.text(-0.65, 1.04, r"$-\varepsilon_{cu2}$", size=13)
    strain.text(0.1, bars + 0.05, r"$\varepsilon_s$", size=13)

    heights = np.linspace(axis, 1, 40)
    shortening = studies.concrete(30).crush * (heights - axis) / (1 - axis)
    stress.fill_betweenx(
        heights, -0.7 * _stress(shortening, 30), color=style.COMPRESSION, alpha=0.4
    )
    stress.plot([0, 0], [0, 1], color=style.LOAD, lw=1.2)
    arrow(stress, (0.6, 0.81), (0, 0.81), style.COMPRESSION)
    arrow(stress, (0, bars), (0.6, bars), style.X_BARS)
    stress.text(-0.6, 1.04, "$-f_{cd}$", size=13)
    stress.text(0.65, 0.78, "$C$", size=13)
    stress.text(0.1, bars + 0.06, r"$a_s\,\sigma_s$", size=13)
    return fig


def laws() -> Figure:
    """Stress against strain, for three classes of concrete and for the bars."""
    fig, (concrete, steel) = figure(1, 2, size=(6.4, 3))
    for fck, line in _CLASSES.items():
        shortening = np.linspace(0, studies.concrete(fck).crush, 60)
        stress = fck / studies.GAMMA_C * _stress(shortening, fck)
        concrete.plot(-1000 * shortening, -stress, line, color=style.COMPRESSION, label=f"C{fck}")
        concrete.plot(-1000 * shortening[-1], -stress[-1], "x", color=style.UNSAFE)
    concrete.plot([0, 1], [0, 0], color=style.COMPRESSION)
    concrete.legend(loc="lower right")
    yielding = 1000 * SECTION.fyd / studies.STEEL_MODULUS
    steel.plot([-3.5, -yielding, yielding, 45], SECTION.fyd * np.array([-1, -1, 1, 1]), style.STEEL)
    steel.plot(45, SECTION.fyd, "x", color=style.UNSAFE, label="strain limit")
    steel.legend(loc="lower right")
    for ax, title in (concrete, "Concrete"), (steel, "Bars"):
        ax.set(title=title, xlabel="Strain, ‰", ylabel="Stress, MPa")
    return fig


def shortfall() -> Figure:
    """The share of a beam's plastic moment that it carries within the strain limits."""
    fig, ax = figure(size=(5.6, 3.3))
    for fck, line in _CLASSES.items():
        section = studies.of_class(fck)
        filling = DEPTH * section.fcd / section.fyd  # the area whose block reaches the bars
        area = np.linspace(0.02 * filling, min(0.9 * filling, _HEAVIEST), 150)
        depths = area / filling
        load = Forces(mx=studies.plastic_moment(area, section))
        found = strains.load_factor(load, section, **studies.beam(area), last_axis="points")
        ax.plot(depths, found.factor, line, color=style.LOAD, label=f"C{fck}")
        last = np.flatnonzero(found.response.bar_stress[:, 0] >= 0.999 * section.fyd)[-1]
        (dot,) = ax.plot(depths[last], found.factor[last], "o", color=style.X_BARS)
    dot.set_label("the bars stop yielding")
    ax.set(xlabel="Depth of the plastic stress block, $a/d$", ylabel="Share of the moment carried")
    ax.legend(loc="lower left")
    return fig


def cost() -> Figure:
    """The steel of a beam, by plasticity and by the default design."""
    fig, ax = figure(size=(5.6, 3.5))
    moments = np.linspace(200, 460, 53)
    load = Forces(mx=1000 * moments)
    plastic = shell.design(load, replace(SECTION, efficiency=1), exact=True, last_axis="points")
    design = shell.design(load, SECTION, last_axis="points")
    ax.plot(moments, studies.total(plastic), color=style.GUIDE, lw=3, label="plastic optimum")
    ax.plot(moments, studies.total(design), color=style.LOAD, label="design, in all")
    ax.plot(moments, 1000 * design.asx_bot, color=style.X_BARS, lw=1, label="its bottom bars")
    ax.plot(moments, 1000 * design.asx_top, "--", color=style.X_BARS, label="its top bars")
    ax.set(xlabel="$m_x$, kNm/m", ylabel="Steel, mm²/m")
    ax.legend(loc="upper left")
    return fig
