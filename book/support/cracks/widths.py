"""Figs. 4 to 7 recomputed: the widest crack against the angle of the load, for the sliders."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from calcs import cracks
from calcs.display import Plot, number
from calcs.typing import Array
from support.cracks.study import Curve, Study
from support.style import LOAD, UNSAFE

Drawn = tuple[Plot | list[Plot], str]

SKEW_FROM = 5
"""Degrees. The paper's percentages are compared from here on, where the bars are clearly skew."""

_DASHES = ("-", "--", ":")
_TOPS = (0.06, 0.12, 0.18, 0.3, 0.45, 0.6, 0.9, 1.2)
"""Heights of the axis, in mm. A few fixed ones let the eye follow a curve as a slider moves."""


def _plot(curves: dict[str, Curve], title: str = "", beside: Iterable[Curve] = ()) -> Plot:
    """Up to three named curves, on an axis that is also high enough for those `beside` them."""
    peak = max(curve.width.max() for curve in [*curves.values(), *beside])
    top = next((top for top in _TOPS if top > peak), 1.05 * peak)
    plot = Plot(
        "Angle of the load α, degrees",
        "Widest crack, mm",
        title=title,
        xlim=(0, 45),
        ylim=(0, top),
        xticks=range(0, 46, 15),
    )
    for (label, curve), dashes in zip(curves.items(), _DASHES[: len(curves)], strict=True):
        plot.line(curve.alpha, curve.width, colour=LOAD, dashes=dashes, label=label)
    alpha = np.concatenate([curve.alpha[curve.yielded] for curve in curves.values()])
    width = np.concatenate([curve.width[curve.yielded] for curve in curves.values()])
    if alpha.size:
        plot.dots(alpha, width, colour=UNSAFE, marker="x", label="steel past yield")
    return plot


def _rises(curves: dict[str, Curve]) -> str:
    rises = [
        f"{curve.width.max():.3f} mm (× {curve.growth:.2f}) for {label}"
        for label, curve in curves.items()
    ]
    return f"Peaks, and their growth from α = 0: {'; '.join(rises)}."


def removed(before: Curve, after: Curve) -> Array:
    """The percentage by which `after` is narrower, at each angle from `SKEW_FROM`."""
    return 100 * (1 - after.width / before.width)[before.alpha >= SKEW_FROM]


def _span(percentages: Array) -> str:
    return f"{number(percentages.min(), '.0f')} to {number(percentages.max(), '.0f')} %"


def figure_4(
    study: Study, k: float, bond_share: float, *, m: float, spacing: float, diameter: float
) -> Drawn:
    """Bare bars, then tension stiffening, then dowel action, with a share of the paper's bond."""
    wall = {"spacing": spacing, "diameter": diameter}
    whole_bond = cracks.Wall(px=0.01, py=0.01, **wall, **study.properties).bond  # any ratio will do
    bond = float(bond_share * whole_bond)
    bare = study.curve(m, k, tension_stiffening=False, dowel_action=False, **wall)
    stiffened = study.curve(m, k, dowel_action=False, bond=bond, **wall)
    whole = study.curve(m, k, bond=bond, **wall)
    curves = {"bare bars": bare, "with stiffening": stiffened, "and dowels": whole}
    return _plot(curves), (
        f"Fig. 4, recomputed. From α = {SKEW_FROM}° on, tension stiffening takes "
        f"{_span(removed(bare, stiffened))} off the width, and dowel action "
        f"{_span(removed(stiffened, whole))} off the rest."
    )


def _slipping(study: Study, m: float, frictions: Sequence[float]) -> str:
    """A warning that names the angles at which the paper's Case 2 gives too little steel."""
    alpha = np.linspace(0, 45, 451)
    found = []
    for k in frictions:
        short = study.paper_net(m, alpha, k)[0] < (1 - 1e-9) * study.safe_net(m, alpha, k)[0]
        if short.any():
            found.append(f"below α = {math.floor(alpha[short].max()) + 1}° for k = {number(k)}")
    return f" The paper's nets are not slip-free {' and '.join(found)}." if found else ""


def figure_5(
    study: Study,
    m: float,
    minimum: float,
    rule: str,
    *,
    frictions: Sequence[float],
    spacing: float,
    diameter: float,
) -> Drawn:
    """The nets with and without bond and dowels. `minimum` is in per cent."""
    study = replace(study, minimum_ratio=minimum / 100)
    safe = {"paper": False, "safe": True}[rule]
    wall = {"safe": safe, "spacing": spacing, "diameter": diameter}
    curves = {f"k = {number(k)}": study.curve(m, k, **wall) for k in frictions}
    wall |= {"tension_stiffening": False, "dowel_action": False}
    bare = {f"k = {number(k)}": study.curve(m, k, **wall) for k in frictions}
    plots = [_plot(curves, "Whole model", bare.values()), _plot(bare, "Bare bars", curves.values())]
    warning = "" if safe else _slipping(study, m, frictions)
    caption = "Fig. 5, recomputed, with m chosen here. Numbers are for the whole model. "
    return plots, caption + _rises(curves) + warning


def figure_6(
    study: Study, diameter: float, k: float, *, m: float, spacings: Sequence[float]
) -> Drawn:
    """One net and one size of bar, at each crack spacing."""
    curves = {f"s = {s:g} mm": study.curve(m, k, spacing=s, diameter=diameter) for s in spacings}
    return _plot(curves), f"Fig. 6, recomputed. {_rises(curves)}"


def figure_7(
    study: Study, spacing: float, diameter: float, *, m: float, frictions: Sequence[float]
) -> Drawn:
    """The nets at one crack spacing."""
    wall = {"spacing": spacing, "diameter": diameter}
    curves = {f"k = {number(k)}": study.curve(m, k, **wall) for k in frictions}
    return _plot(curves), f"Fig. 7, recomputed. {_rises(curves)}"
