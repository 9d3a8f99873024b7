"""The concrete between a panel's points, as triangles.

Where the elements are not given, an opening is known only by the gap that it leaves, and in an
irregular mesh its rim is uncertain by an element or so.
"""

from dataclasses import dataclass, fields, replace

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._table import Index, Mask, Mesh
from calcs.project._mesh import triangles
from calcs.project._panels import places
from calcs.typing import Array

_GAP = 1.3  # One point missing from a square grid widens the empty circle by √2.
_FENCE = 2.5  # In an irregular mesh a gap is this many interquartile ranges beyond the usual.
_DOUBTFUL = 2.0  # A triangle up to this many times the usual size may yet be an element.
_GRADING = 2.5  # Elements that touch seldom differ in size by more than this.
_SOLID = 0.42  # On the rim of an opening, at least this share of the angle is concrete.
_BLUNT = np.radians(65)  # The widest angle of a triangle that is not nearly equilateral.
_PEELS = 5  # So many triangles may lie behind one another in the corner of an opening.
_SWELL = 1.25  # A circle this much wider than the widest nearby holds a gap, in the most even mesh.
_SWELL_FENCE = 4.0  # In others, the median swell plus this many leads on the lower quartile.
_GRID = 0.9  # In a grid, at least this share of the triangles has a right angle.
_SQUARE = np.radians(3)  # A corner this close to a right angle was drawn as one.
_ALONG = 0.05  # A side that strays less than this share of an element runs along a row.
_OVERLAP = 1.05  # Triangles between the centres of slivers may overlap a little.
_RECTANGLES = 4, 9  # The nodes of elements whose steel is bilinear between them.
_HOLLOW = 4, 8  # The nodes of quadrilaterals that have none at the middle.


@dataclass(frozen=True)
class Concrete:
    """Triangles between distinct places.

    Attributes:
        corners: The places at the corners of each.
        angles: Its angles there.
        sure: Whether it is taken for concrete. The others may be.
        rim: Whether it touches an opening in an irregular mesh, and so may lie in it after all.
        cell: The element that it is a part of, if that is known.
        nodes: How many nodes that element has; else 0.
    """

    corners: Index
    angles: Array
    sure: Mask
    rim: Mask
    cell: Index
    nodes: Index

    @classmethod
    def of(cls, xy: Array, mesh: Mesh) -> "Concrete":
        """The triangles that fill the cells of a mesh between some places."""
        corners, cell, sizes = triangles(xy, mesh)
        sure = np.ones(len(corners), dtype=bool)
        return cls(corners, _shapes(xy, corners)[0], sure, ~sure, cell, sizes * (not mesh.centres))

    @classmethod
    def between(cls, xy: Array) -> "Concrete":
        """The triangles that cover some places, but not the openings and bays among them."""
        try:
            mesh = scipy.spatial.Delaunay(xy - xy.mean(axis=0))
        except scipy.spatial.QhullError:  # The places are too few, or lie in a line.
            nothing = np.empty(0, dtype=int)
            return cls.of(xy, Mesh(nothing, nothing, centres=False))
        corners = mesh.simplices
        angles, area, radius = _shapes(xy, corners)
        sure = np.ones(len(corners), dtype=bool)
        every = cls(corners, angles, sure, ~sure, *np.zeros((2, len(corners)), dtype=int))

        excess = every._excess(radius)
        gap = _outsized(excess)
        # A slot along a mesh of long elements hardly widens their circles, but doubles their area.
        gap[~gap] = _outsized(every.take(~gap)._excess(np.sqrt(area[~gap])))
        # Where large and small triangles alternate, a gap stands out only from the large ones.
        swell = every._swell(radius)
        low, median = np.percentile(every._largest(swell), [25, 50])
        swollen = swell > max(_SWELL, median + _SWELL_FENCE * (median - low))
        # One large cell is common in an irregular mesh, so it takes three triangles in a row.
        middle = swollen & (np.append(swollen, False)[mesh.neighbors].sum(axis=1) >= 2)
        gap |= middle | (swollen & np.append(middle, False)[mesh.neighbors].any(axis=1))
        # Even one missing point leaves two triangles. One alone is a step in the mesh's grading.
        gap &= (gap[mesh.neighbors] | (mesh.neighbors < 0)).any(axis=1)
        # Triangles across the corner of an opening are small, but their longest sides face it.
        beyond = mesh.neighbors[np.arange(len(corners)), angles.argmax(axis=1)]
        facing = (angles.max(axis=1) >= _BLUNT) & (beyond >= 0)
        wide = gap & (np.maximum(excess, swell) > _DOUBTFUL)
        opening = wide.copy()
        for _ in range(_PEELS):
            opening |= facing & opening[beyond]
        gap |= opening | (facing & (angles.max(axis=1) >= np.pi / 2 - _SQUARE) & gap[beyond])
        # Among right-angled triangles, a gap is surely an opening and ends where it seems to.
        irregular = np.isin(corners, corners[~gap & ~every.square])
        rim = np.asarray((irregular & np.isin(corners, corners[opening])).any(axis=1))
        return replace(every, sure=~gap, rim=rim).take(~gap | (irregular.any(axis=1) & ~wide))

    @property
    def square(self) -> Mask:
        """Whether each has a right angle, as in a regular or a graded grid."""
        return np.asarray(np.abs(self.angles.max(axis=1) - np.pi / 2) <= _SQUARE)

    def in_rows(self, u: Array) -> bool:
        """Whether they form a grid of quadrilaterals whose rows lie at constant `u`."""
        at = u[self.corners]
        widths = np.abs(np.roll(at, 1, axis=1) - np.roll(at, -1, axis=1))  # opposite each corner
        fit = self.square & (widths.min(axis=1) <= _ALONG * widths.max(axis=1))
        fit &= widths.argmin(axis=1) != self.angles.argmax(axis=1)  # A diagonal is no row.
        if self.nodes.any():
            return bool((fit & np.isin(self.nodes, _RECTANGLES)).all())
        return bool(fit.sum() >= _GRID * len(fit))

    def extent(self, v: Array) -> Array:
        """How far each reaches along `v`; for half a quadrilateral, how far the whole does."""
        at = v[self.corners]
        low, high = np.full((2, self.cell.max(initial=0) + 1), [[np.inf], [-np.inf]])
        np.minimum.at(low, self.cell, at.min(axis=1))
        np.maximum.at(high, self.cell, at.max(axis=1))
        return np.where(self.nodes == 4, (high - low)[self.cell], np.ptp(at, axis=1))

    def hollow(self, used: Mask) -> Mask:
        """Those in quadrilaterals that have no node at their middle, and are `used` whole."""
        counts = np.bincount(self.cell, used)[self.cell]
        return np.isin(self.nodes, _HOLLOW) & (counts == self.nodes - 2)

    def take(self, which: Mask) -> "Concrete":
        return Concrete(*(getattr(self, part.name)[which] for part in fields(self)))

    def overlap(self, xy: Array) -> bool:
        """Whether they lie on each other, as when a table of elements belongs to another model."""
        if not len(self.corners):
            return False
        # Each runs anticlockwise, so neighbours pass along their common side in opposite senses.
        corners = places(xy)[1][self.corners]
        sides = corners * len(xy) + np.roll(corners, 1, axis=1)
        repeated = sides.size / len(np.unique(sides))
        outline = scipy.spatial.ConvexHull(xy, qhull_options="QJ").volume
        return bool(max(repeated, _shapes(xy, self.corners)[1].sum() / outline) > _OVERLAP)

    def _largest(self, size: Array) -> Array:
        """The largest size among the triangles at each place."""
        largest = np.zeros(self.corners.max() + 1)
        np.maximum.at(largest, self.corners.ravel(), np.repeat(size, 3))
        return largest

    def _swell(self, size: Array) -> Array:
        """Each triangle's size, as a multiple of the largest at the finest place near a corner.

        Its coarsest corner counts, so a narrow band of large triangles stands out, and the coarse
        side of a step in the mesh does not.
        """
        finest = self._largest(size)[self.corners].min(axis=1)
        return np.asarray(size * self._largest(1 / finest)[self.corners].min(axis=1))

    def _excess(self, size: Array) -> Array:
        """Each triangle's size, as a multiple of what is usual at its corners."""
        sizes = np.repeat(size, 3)
        places = self.corners.ravel()
        order = np.lexsort((sizes, places))
        around = np.bincount(places, self.angles.ravel())
        # Each place takes the size by which its smaller triangles fill a given share of its angle.
        filled = np.cumsum(around) - (1 - _SOLID) * around
        at = np.searchsorted(np.cumsum(self.angles.ravel()[order]), filled)
        usual = sizes[order[np.minimum(at, len(order) - 1)]][self.corners]
        # A row of points between two openings has no usual triangle, so the finest corner caps it.
        return size / np.minimum(usual.max(axis=1), _GRADING * usual.min(axis=1))


def _shapes(xy: Array, corners: Index) -> tuple[Array, Array, Array]:
    """Each triangle's angles, its area, and the radius of the circle through its corners."""
    sides = xy[np.roll(corners, 1, axis=1)] - xy[np.roll(corners, -1, axis=1)]
    squares = (sides**2).sum(axis=2)  # Side i and neighbour i lie opposite corner i.
    area = np.abs(np.linalg.det(sides[:, :2])) / 2 + np.finfo(float).eps * squares.max(axis=1)
    radius = np.sqrt(squares.prod(axis=1)) / (4 * area)
    angles = np.arctan2(4 * area[:, None], squares.sum(axis=1, keepdims=True) - 2 * squares)
    return angles, area, radius


def _outsized(excess: Array) -> Mask:
    low, high = np.percentile(excess, [25, 75])
    return excess > np.clip(high + _FENCE * (high - low), _GAP, _GRADING)
