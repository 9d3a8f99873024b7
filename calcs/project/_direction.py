"""Which way the table's x axis runs in a panel. No table says, so its forces are asked."""

import numpy as np

from calcs.io._table import Index
from calcs.project._fits import ALIGNED, Axes, Fits, apart, fitting_axes, upright_axes
from calcs.project._layout import BENDING, MEMBRANE, forces_at, heavy_cases
from calcs.project._loads import Loads
from calcs.project._panels import Plane

DOUBTED = "along global x (assumed, and in doubt)"


def table_axes(
    plane: Plane, panel: Index, loads: Loads, angles: tuple[float, float]
) -> tuple[Axes | None, str]:
    """The table's axes in a panel, and the same in words.

    They are None unless they settle the direction of bars that lie at `angles` to the table's x.
    """
    fitting = _fitting(plane, panel, loads)
    if plane.level:
        return _in_a_floor(fitting)
    if not fitting:
        return None, ""
    axes = fitting[0]
    if any(apart(axes.direction(a), fitting[-1].direction(a)) > ALIGNED for a in angles):
        return None, ""
    way = f"at {axes.angle:g}° to the horizontal" if axes.angle else "horizontal"
    return axes, f"{way} (as the forces show)"


def _in_a_floor(fitting: list[Axes]) -> tuple[Axes | None, str]:
    """Global axes, unless the forces speak against them.

    A turn is never taken from them, since the moments of a ribbed slab can feign one.
    """
    if not fitting:
        return Axes(), "along global x (assumed)"
    if Axes() in fitting or fitting == [Axes(mirrored=True)]:
        return Axes(mirrored=Axes() not in fitting), "along global x (as the forces show)"
    # Forces that fit two sets of axes vary too simply to prove either.
    return (Axes(), DOUBTED) if len(fitting) > 1 else (None, "")


def _fitting(plane: Plane, panel: Index, loads: Loads) -> list[Axes]:
    """The axes that suit a panel's membrane forces or, failing those, its moments."""
    fits = Fits.around(plane.xy[panel])
    if fits is None:
        return []
    points = plane.points[panel[fits.points]]
    for components in (MEMBRANE, BENDING):
        forces = forces_at(loads, points, heavy_cases(loads, points, components))[..., components]
        sizes = np.abs(forces).sum(axis=(0, 2))
        if not np.isfinite(sizes).any():
            continue
        field = fits.of(forces[:, np.nanargmax(sizes)])
        if not field.smooth:
            continue
        found = fitting_axes(field, fits.span, bending=components is BENDING)
        if not found and components is MEMBRANE and not plane.level:
            found = upright_axes(field, fits.span)
        if found:
            return [axes.tidied() for axes in found]
    return []
