"""A mesh of triangles, parted so that the steel on any straight cut is a sum of simple terms.

A line at constant u through its middle corner parts a triangle into two wedges. The lines through
all places part the concrete into strips. A strip ends at an edge or an opening, as a cut does.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._table import Index
from calcs.project._mesh import side_numbers
from calcs.project._panels import SAME_PLACE
from calcs.typing import Array

_IN_LINE = 2e-3  # m. Coordinates that are rounded to mm scatter a straight row by less than this.
_APART = 0.02  # m. Places that have others nearer than this, across the cuts, are no row.


def straightened(u: Array) -> Array:
    """`u` without the scatter that rounding gives to a straight row of places."""
    distinct = np.unique(u)
    gaps = np.flatnonzero(np.diff(distinct) > _APART)
    first, last = distinct[np.append(0, gaps + 1)], distinct[np.append(gaps, -1)]
    row = np.searchsorted(last, u)
    u = np.where((last - first <= _IN_LINE)[row], (first + last)[row] / 2, u)
    return np.rint(u / SAME_PLACE) * SAME_PLACE


def ranges(first: Index, stop: Index) -> tuple[Index, Index]:
    """The whole numbers from each `first` up to its `stop`: the range of each, and its value."""
    count = stop - first
    owner = np.repeat(np.arange(len(count)), count)
    return owner, np.arange(len(owner)) + (stop - np.cumsum(count))[owner]


@dataclass(frozen=True)
class Wedges:
    """Wedges, and the strips that they reach across. One is listed again past each fork.

    Attributes:
        triangle: The triangle of each wedge.
        corners: Its tip, the corner at its base, and the triangle's far corner; shape (3, wedges).
        first: The first strip that it reaches across.
        stop: The strip after the last.
        bounds: The least and the greatest u of each strip; shape (2, strips).
    """

    triangle: Index
    corners: Index
    first: Index
    stop: Index
    bounds: Array

    @classmethod
    def of(cls, corners: Index, u: Array, node: Index) -> Wedges:
        """Those of some anticlockwise triangles, which join where they share two of the `node`s."""
        at, row = np.unique(u, return_inverse=True)
        forks = _forks(node[corners], row)
        ordered = np.take_along_axis(corners, row[corners].argsort(axis=1), axis=1)
        wedges = np.concatenate([ordered, ordered[:, ::-1]])
        wide = np.flatnonzero(row[wedges[:, 0]] != row[wedges[:, 1]])
        low, high = np.sort(row[wedges[wide, :2]], axis=1).T

        # Between two forks the concrete lies in bands, which neither join nor part.
        past = np.asarray(np.searchsorted(forks, [low + 1, high]))
        wedge, stage = ranges(past[0] - 1, past[1])
        own = wedges[wide[wedge]].T
        band = _bands(node[own], stage)
        stages = np.zeros(band.max(initial=-1) + 1, dtype=int)
        stages[band] = stage
        starts, ends = forks[stages], forks[stages + 1]
        offset = (np.cumsum(ends - starts) - ends)[band]
        first = np.maximum(low[wedge], starts[band]) + offset
        stop = np.minimum(high[wedge], ends[band]) + offset
        rows = ranges(starts, ends)[1]
        return cls(wide[wedge] % len(corners), own, first, stop, at[[rows, rows + 1]])


def _forks(nodes: Index, row: Index) -> Index:
    """The rows at which the outline of the concrete turns back, or runs along the cuts."""
    start, end = nodes.ravel(), np.roll(nodes, -1, axis=1).ravel()
    side = side_numbers(start, end)
    onward = np.sign(row[end] - row[start]) * (np.bincount(side)[side] == 1)
    turns = np.bincount(end, onward, len(row)) != np.bincount(start, onward, len(row))
    return np.unique(np.append(row[turns], [0, row.max()]))


def _bands(nodes: Index, stage: Index) -> Index:
    """A number for each wedge, which those of one stage share if they are joined side to side."""
    tip, middle, far = nodes
    side = side_numbers(np.append(tip, tip), np.append(middle, far))
    joints, joint = np.unique(np.tile(stage, 2) * len(side) + side, return_inverse=True)
    links = np.ones(len(tip)), tuple(np.split(joint, 2))
    graph = scipy.sparse.coo_array(links, shape=(len(joints), len(joints)))
    return scipy.sparse.csgraph.connected_components(graph, directed=False)[1][joint[: len(tip)]]
