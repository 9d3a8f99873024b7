"""Slopes and curvatures of the forces in a panel, and what they say of the table's axes.

A plane tensor is held as its mean, (x + y)/2, and its complex deviator, (x − y)/2 + i·xy. Turning
the axes by θ leaves the mean alone and multiplies the deviator by exp(−2iθ). Mirroring them, or
negating xy, conjugates the deviator.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.
from numpy.typing import NDArray

from calcs.io._table import Index
from calcs.project._panels import places, quadratic_terms
from calcs.typing import Array

_NEIGHBOURS = 21, 45  # More of them where long elements leave too few rows, or the mesh is fine.
_FINE = 400  # The places of a panel in which the wider fit is still local.
_TAPER = 4.0  # The farthest neighbour weighs exp(−4), so that a fit has no sharp rim.
_SAMPLES = 240  # More fits would hardly steady their median.
_FEWEST = 20  # With fewer fits, each shares most of its points with all the others.
_DETERMINED = 1e-4  # Least ratio of eigenvalues; two rows of points fix no curvature across them.
_ROUGH = 0.25  # The fits miss the values of a real field by less than this share.
_TRUSTED = 0.75  # The share of the fits that must agree. The others may straddle a support.
_SCATTER = 0.03  # The mean of unit vectors that point one way falls short of 1 by at most this.
_RIVAL = 2.0  # Axes that scatter this many times as much as others are ruled out,
_EXACT = 0.0015  # unless they scatter less than this.
_SWAPPED = 3.0  # Swapping a wall's axes must upset its balance by this factor.
_NOISE = 0.02  # Slopes that change a force by less than this share over the panel show nothing.

ALIGNED = 10.0
"""Degrees within which a direction found from the forces confirms the one expected."""


@dataclass(frozen=True)
class Axes:
    """The table's axes in a plane: x at `angle` degrees, and y clockwise from it if `mirrored`."""

    angle: float = 0.0
    mirrored: bool = False

    def direction(self, angle: float) -> float:
        """The direction in the plane of a line at `angle` in the table's axes."""
        return self.angle - angle if self.mirrored else self.angle + angle

    def tidied(self) -> "Axes":
        """These axes on the nearest axis of the plane, if that is close, or to a whole degree."""
        square = 90 * round(self.angle / 90)
        angle = abs(square) if apart(self.angle, square) <= ALIGNED else round(self.angle)
        return Axes(angle, self.mirrored)

    def deviator(self, tensor: Array) -> NDArray[np.complex128]:
        """The deviator in the plane's axes, of (x, y, xy) on the last axis in the table's."""
        twist = -tensor[..., 2] if self.mirrored else tensor[..., 2]
        deviator = (tensor[..., 0] - tensor[..., 1]) / 2 + 1j * twist
        return deviator * np.exp(2j * np.radians(self.angle))


def apart(first: float, second: float) -> float:
    """The angle between two lines, from 0 to 90 degrees."""
    return abs((first - second + 90) % 180 - 90)


@dataclass(frozen=True)
class Derivatives:
    """Derivatives of some fields, each indexed [sample, ...], and their given and fitted values."""

    given: Array
    value: Array
    x: Array
    y: Array
    xx: Array
    xy: Array
    yy: Array

    @property
    def size(self) -> float:
        """The typical value of the largest component of one tensor field."""
        return float(np.median(np.abs(self.value).max(axis=1)))

    @property
    def smooth(self) -> bool:
        """Whether the fits follow one tensor field. Fits of mere scatter can agree by luck."""
        return bool(np.median(np.abs(self.given - self.value).max(axis=1)) < _ROUGH * self.size)


@dataclass(frozen=True)
class Fits:
    """Quadratics of least squares around a sample of a panel's places.

    Attributes:
        points: The indices of the points that the fits need.
        place: The place of each of those. Unaveraged values at one node count as their mean.
        near: The places of each fit, [sample, neighbour].
        weights: What turns their values into derivatives, [sample, derivative, neighbour].
        span: The diagonal of the panel.
    """

    points: Index
    place: Index
    near: Index
    weights: Array
    span: float

    @classmethod
    def around(cls, xy: Array) -> "Fits | None":
        """None if the points are too few, or lie in too few rows."""
        distinct, place = places(xy)
        if len(distinct) < _FEWEST:
            return None
        centres = np.random.default_rng(0).permutation(distinct)[:_SAMPLES]
        tree = scipy.spatial.KDTree(distinct, balanced_tree=False)
        for count in _NEIGHBOURS[-1:] if len(distinct) >= _FINE else _NEIGHBOURS:
            near = tree.query(centres, k=min(count, len(distinct)))[1]
            offsets = distinct[near] - centres[:, None]
            # A fit at an edge has its points on one side, and is the least sure. Half are dropped.
            lopsided = np.linalg.norm(offsets.mean(axis=1), axis=1) / offsets.std(axis=(1, 2))
            inner = lopsided.argsort(kind="stable")[: max(_FEWEST, len(centres) // 2)]
            near = near[inner]
            sound, weights = _weights(offsets[inner])
            if sound.mean() > 0.5:
                used, local = np.unique(near[sound], return_inverse=True)
                points = np.flatnonzero(np.isin(place, used))
                span = float(np.hypot(*np.ptp(distinct, axis=0)))
                return cls(points, np.searchsorted(used, place[points]), local, weights, span)
        return None

    def of(self, values: Array) -> Derivatives:
        """The derivatives of `values`, which are indexed [one of `points`, ...]."""
        columns = values.reshape(len(values), -1)
        order = np.argsort(self.place, kind="stable")
        counts = np.bincount(self.place)
        means = np.add.reduceat(columns[order], np.cumsum(counts) - counts) / counts[:, None]
        fitted = (self.weights @ means[self.near]).swapaxes(0, 1)
        shape = len(self.near), *values.shape[1:]
        return Derivatives(means[self.near[:, 0]].reshape(shape), *fitted.reshape(6, *shape))


def _weights(offsets: Array) -> tuple[NDArray[np.bool_], Array]:
    """Which neighbourhoods determine a quadratic, and the weights of those."""
    size = np.abs(offsets).max(axis=1, keepdims=True) + np.finfo(float).eps
    x, y = np.moveaxis(offsets / size, -1, 0)
    terms = quadratic_terms(x, y)
    squares = x * x + y * y
    weighted = terms.mT * np.exp(-_TAPER * squares / squares.max(axis=1, keepdims=True))[:, None]
    normal = weighted @ terms
    eigenvalues = np.linalg.eigvalsh(normal)
    sound = eigenvalues[:, 0] > _DETERMINED * eigenvalues[:, -1]
    a, b = size[sound, 0].T
    units = np.stack([np.ones_like(a), a, b, a * a, a * b, b * b], axis=-1)
    return sound, np.linalg.solve(normal[sound], weighted[sound]) / units[..., None]


def fitting_axes(field: Derivatives, span: float, *, bending: bool) -> list[Axes]:
    """The axes in which a field of (x, y, xy), indexed [sample, component], makes sense.

    Let g = (∂x + i∂y) mean and h = (∂x − i∂y) deviator. The equilibrium of a wall is h = −g, but
    for its weight. The moments of an isotropic elastic slab have h = g·(1 − ν)/(1 + ν). Either way
    the angle from h to g is twice that of the table's x axis. A field that varies in one direction
    only fits mirrored axes too, and one that hardly varies fits none.
    """
    g = (field.x[:, :2] + 1j * field.y[:, :2]).mean(axis=1)
    g -= np.median(g.real) + 1j * np.median(g.imag)  # This removes a wall's weight.
    if not np.median(np.abs(g)) * span > _NOISE * field.size:
        return []
    scatter = {}
    for mirrored in (False, True):
        unturned = Axes(0, mirrored)
        h = unturned.deviator(field.x) - 1j * unturned.deviator(field.y)
        h -= np.median(h.real) + 1j * np.median(h.imag)
        turns = (g if bending else -g) * h.conj()
        # Fits with slight slopes count for less, and no steep one for more than a typical one.
        turns /= np.maximum(np.abs(turns), np.median(np.abs(turns)) + np.finfo(float).tiny)
        astray = np.abs(np.angle(turns * turns.sum().conj()))
        turns = turns[astray <= np.quantile(astray, _TRUSTED)]
        axes = Axes(float(np.angle(turns.sum(), deg=True)) / 2, mirrored)
        scatter[axes] = 1 - abs(turns.sum()) / (np.abs(turns).sum() + np.finfo(float).tiny)
    limit = np.clip(_RIVAL * min(scatter.values()), _EXACT, _SCATTER)
    return [axes for axes in scatter if scatter[axes] <= limit]


def upright_axes(field: Derivatives, span: float) -> list[Axes]:
    """The axes, with x horizontal or vertical, in which a wall's forces balance horizontally.

    The floors that a wall carries spoil `fitting_axes`, but their weight has no part in this.
    """
    residuals = {}
    for angle, mirrored in product((0, 90), (False, True)):
        axes = Axes(angle, mirrored)
        nx_x = field.x[:, :2].mean(axis=1) + axes.deviator(field.x).real
        residuals[axes] = float(np.median(np.abs(nx_x + axes.deviator(field.y).imag)))
    best = min(residuals, key=residuals.__getitem__)
    rival = min(residual for axes, residual in residuals.items() if axes.angle != best.angle)
    if rival * span <= _NOISE * field.size:
        return []
    return [axes for axes, residual in residuals.items() if _SWAPPED * residual < rival]
