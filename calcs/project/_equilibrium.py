"""The load that a floor's moments imply: q = −(∂²mx/∂x² + 2 ∂²mxy/∂x∂y + ∂²my/∂y²).

A spread load gives nearly the same q all over a panel, so a wrong sign or unit in the table shows.
Units are kN and m. `benchmarks/equilibrium.py` counts the false alarms and misses of these limits.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calcs.io._table import Index
from calcs.project._fits import ALIGNED, Axes, Derivatives, Fits, apart, fitting_axes
from calcs.project._panels import Keys, Plane, find_planes
from calcs.typing import Array

LARGE = 5000  # A model of more points is sampled,
_PATCHES = 3  # in this many patches,
_PATCH = 450  # each of so many points: enough for a hundred nodes if they are not averaged.
_PANELS = 12  # Only the largest panels are tried, which bounds the cost.
_STEADY = 1.2  # The middle half of the values of q spans at most this share of their median.
_NET = 0.25  # q is at least this share of its terms. Between point loads the terms cancel.
_FELT = 0.1  # q·span² is at least this share of the moments, or else it is their rounding.
_FAR_BETTER = 2.0  # The other sign of mxy must narrow the values by this factor,
_MATTERS = 0.1  # and the sign as given must leave them this wide, as a share of q.

Moments = Callable[[Index], Array]
"""(mx, my, mxy) at some points, indexed [point, case, component]. NaN where a case is missing."""


@dataclass(frozen=True)
class Load:
    """What the moments of one panel imply, in the case that loads it most.

    Attributes:
        q: kN/m², positive towards the bottom face.
        case: The index of the case.
        point: The index of a point of the panel.
        where: The name of its plane.
        other_twist: Whether the other sign of mxy fits far better. `q` is then for that sign.
    """

    q: float
    case: int
    point: int
    where: str
    other_twist: bool


@dataclass(frozen=True)
class _Estimate:
    """The median of q, the span of its middle half as a share of that, and its terms' size."""

    q: float
    spread: float
    terms: float


def implied_loads(coordinates: Array, moments: Moments, keys: Keys | None = None) -> list[Load]:
    """The load on each level panel whose moments show one clearly, the heaviest first."""
    sample = _sample(coordinates)
    planes = find_planes(coordinates[sample], keys.take(sample) if keys else None)
    floors = [plane for plane in planes if plane.level]
    panels = [(plane, members) for plane in floors for members in plane.panels()]
    panels.sort(key=lambda each: -len(each[1]))
    loads = [_load(plane, members, sample, moments) for plane, members in panels[:_PANELS]]
    return sorted((load for load in loads if load), key=lambda load: -abs(load.q))


def _sample(coordinates: Array) -> Index:
    """Every point of a small model. Of a large one, patches that lie far apart."""
    known = np.flatnonzero(np.isfinite(coordinates @ np.ones(3)))
    if len(known) <= LARGE:
        return known
    xyz = coordinates[known] - coordinates[known[0]]
    squares = np.einsum("ij,ij->i", xyz, xyz)
    # Tables list a model part by part, so even steps through the rows visit different parts.
    steps = (np.arange(_PATCHES) + np.random.default_rng(0).random(_PATCHES)) / _PATCHES
    centres = xyz[(steps * len(known)).astype(int)]
    patches = [np.argpartition(squares - 2 * xyz @ c, _PATCH)[:_PATCH] for c in centres]
    return known[np.unique(patches)]


def _load(plane: Plane, members: Index, sample: Index, moments: Moments) -> Load | None:
    fits = Fits.around(plane.xy[members])
    if fits is None:
        return None
    points = sample[plane.points[members[fits.points]]]
    values = moments(points)
    complete = np.flatnonzero(np.isfinite(values).all(axis=(0, 2)))
    if not len(complete):
        return None
    # The Laplacian of mx + my is −(1 + ν)·q, whatever the axes and the sign of mxy.
    trace = fits.of(values[:, complete, 0] + values[:, complete, 1])
    rough = -np.median(trace.xx + trace.yy, axis=0)
    heaviest = np.abs(rough).argmax()
    field = fits.of(values[:, complete[heaviest]])

    axes = _readings(field, fits.span)
    given, other = (_estimate(field, each) for each in axes)
    mirrored = given.spread > max(_FAR_BETTER * other.spread, _MATTERS)
    best = other if mirrored else given
    size = abs(best.q)
    clear = (
        field.smooth
        and best.q * rough[heaviest] > 0
        and best.spread <= _STEADY
        and size >= _NET * best.terms
        and size * fits.span**2 >= _FELT * field.size
    )
    if not clear:
        return None
    # Where the axes are turned, nothing says which way the table's y axis should run.
    other_twist = mirrored and not any(each.angle for each in axes)
    return Load(best.q, int(complete[heaviest]), int(points[0]), plane.name, other_twist)


def _readings(field: Derivatives, span: float) -> list[Axes]:
    """The table's axes, for mxy as given and negated: global, unless the moments show a turn."""
    readings = [Axes(), Axes(mirrored=True)]
    fitting = fitting_axes(field, span, bending=True)
    if all(apart(axes.angle, 0) > ALIGNED for axes in fitting):
        for axes in fitting:
            readings[axes.mirrored] = axes
    return readings


def _estimate(field: Derivatives, axes: Axes) -> _Estimate:
    mx_xx = field.xx[:, :2].mean(axis=1) + axes.deviator(field.xx).real
    my_yy = field.yy[:, :2].mean(axis=1) - axes.deviator(field.yy).real
    terms = np.array([mx_xx, 2 * axes.deviator(field.xy).imag, my_yy])
    low, median, high = np.percentile(-terms.sum(axis=0), [25, 50, 75]).tolist()
    spread = (high - low) / abs(median) if median else np.inf
    return _Estimate(median, spread, float(np.median(np.abs(terms).sum(axis=0))))
