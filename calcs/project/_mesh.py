"""The finite elements between a table's points, where the table or a second one gives them."""

from typing import NamedTuple

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io import ForceTable, _keys
from calcs.io._panels import MOST_IN_AN_ELEMENT, panels
from calcs.io._table import Index, Mask, Mesh
from calcs.project._panels import places
from calcs.typing import Array

_WHOLE = 0.9  # In a table by element and node, at least this share of the points is in full cells.
_SHARED = 0.5  # And at least this share lies where another point does.
_STRAIGHT = np.radians(170)  # Nodes that open wider than this lie along one side of an element.


class Elements(NamedTuple):
    """A mesh, and what tells apart its points that have the same coordinates.

    Attributes:
        mesh: The cells.
        node: A number for each point's node. The two sides of a joint have their own.
        unaveraged: Whether each point is one element's own result at its node.
    """

    mesh: Mesh
    node: Index
    unaveraged: bool

    @classmethod
    def of(cls, table: ForceTable) -> "Elements | None":
        """Those of a table with a row for each node of each element, or else any that are given."""
        assert table.coordinates is not None
        place = places(np.nan_to_num(table.coordinates))[1]
        own = _keyed(table, place)
        if not (mesh := own or table._mesh):
            return None
        node = _keys.number(table._keys[table._innermost])[1]
        # Some tables number each element's corners afresh, which says nothing of joints.
        if own and (node.max() < MOST_IN_AN_ELEMENT or _shared(node) < _SHARED):
            node = np.zeros_like(node)
        return cls(mesh, node, unaveraged=own is not None)

    @property
    def linear(self) -> bool:
        """Whether the points are the corners of triangles and quadrilaterals, and nothing else."""
        return not self.mesh.centres and self._sizes(self.mesh).max() <= 4

    def astride(self, planes: list[Index]) -> Mask:
        """The points of those elements whose nodes are in none of the `planes` all together."""
        sizes = self._sizes(self.mesh)
        whole = np.full(len(sizes), self.mesh.centres)
        for points in planes:
            own = np.isin(self.mesh.point, points)
            part = self._sizes(Mesh(self.mesh.point[own], self.mesh.cell[own], centres=False))
            whole[: len(part)] |= part == sizes[: len(part)]
        return np.isin(np.arange(len(self.node)), self.mesh.point[~whole[self.mesh.cell]])

    def _sizes(self, mesh: Mesh) -> Index:
        """How many nodes each cell has. A node has several points if each panel has its own."""
        node = mesh.point if self.unaveraged else self.node[mesh.point]
        pairs = np.unique(mesh.cell.astype(np.int64) * len(self.node) + node)
        return np.bincount(pairs // len(self.node))

    def beside(self, points: Index) -> Index:
        """The points that share a cell with any of these."""
        mesh = self.mesh
        return mesh.point[np.isin(mesh.cell, mesh.cell[np.isin(mesh.point, points)])]

    def among(self, points: Index) -> "Elements":
        """The same for some points, numbered in their order."""
        number = np.full(len(self.node), -1)
        number[points] = np.arange(len(points))
        return Elements(self.mesh.renumbered(number), self.node[points], self.unaveraged)


def _shared(number: Index) -> float:
    """The share of the points whose number is another's too."""
    return float(np.mean(np.bincount(number)[number] > 1))


def _keyed(table: ForceTable, place: Index) -> Mesh | None:
    """The mesh that the table's key gives, if it names elements and then their nodes."""
    outer = table._keys.columns[:-1]
    if table._innermost != "node" or not outer:
        return None
    if "element" not in outer and panels(table).whole.any():
        return None
    cell = _keys.number(_keys.join(table._keys.select(outer)))[1]
    # Some tables name one element beside each node, and some call the Gauss points nodes.
    sizes = np.bincount(cell)[cell]
    in_cells = np.mean((sizes > 2) & (sizes <= MOST_IN_AN_ELEMENT))
    if in_cells < _WHOLE or _shared(place) < _SHARED:
        return None
    return Mesh(np.arange(len(cell)), cell, centres=False)


def triangles(xy: Array, mesh: Mesh) -> tuple[Index, Index, Index]:
    """Triangles that fill each cell: their corners anticlockwise, their cell, and its size.

    They fan out from the place that is nearest to the middle of the cell.
    """
    cell, place = np.divmod(np.unique(mesh.cell.astype(np.int64) * len(xy) + mesh.point), len(xy))
    sizes = np.bincount(cell)
    size = sizes[cell]
    at = xy @ [1, 1j]
    corners = [np.empty((0, 3), dtype=np.int64)]
    owners = [np.empty(0, dtype=np.int64)]
    for count in np.unique(size[size > 2]):
        listed = place[size == count].reshape(-1, count)
        cells, once = np.unique(listed, axis=0, return_index=True)  # A table may list one twice.
        offsets = at[cells] - at[cells].mean(axis=1, keepdims=True)
        turn = np.angle(offsets)
        turn[np.arange(len(cells)), np.abs(offsets).round(6).argmin(axis=1)] = -np.inf
        hub, ring = np.hsplit(np.take_along_axis(cells, turn.argsort(axis=1), axis=1), [1])
        fan = np.stack(np.broadcast_arrays(hub, ring, np.roll(ring, -1, axis=1)), axis=-1)
        opening = np.angle((at[fan[..., 2]] - at[hub]) * np.conj(at[fan[..., 1]] - at[hub]))
        row, blade = np.nonzero((opening > 0) & (opening < _STRAIGHT))
        corners.append(fan[row, blade])
        owners.append(np.flatnonzero(sizes == count)[once[row]])
    owner = np.concatenate(owners)
    return np.concatenate(corners), owner, sizes[owner]


def side_numbers(start: Index, end: Index) -> Index:
    """A number for the side between each two nodes, which is the same from either end."""
    low, high = np.minimum(start, end).astype(np.int64), np.maximum(start, end)
    return np.unique(low * (high.max(initial=0) + 1) + high, return_inverse=True)[1]


def centred(corners: Index, cell: Index, places: int) -> tuple[Index, scipy.sparse.csr_array]:
    """Cells cut from their middles, so that the steel in them favours no diagonal.

    Args:
        corners: Those of the triangles that fill some cells, anticlockwise.
        cell: The cell of each triangle.
        places: How many there are. The middles are numbered after them.

    Returns:
        The new triangles, and the matrix that extends values at the places to the middles.
    """
    cells, owner = np.unique(np.repeat(cell, 3), return_inverse=True)
    start = corners.ravel()
    end = np.roll(corners, -1, axis=1).ravel()
    sides = owner * len(start) + side_numbers(start, end)
    _, side, flanking = np.unique(sides, return_index=True, return_counts=True)
    outer = side[flanking == 1]
    start, end, owner = start[outer], end[outer], owner[outer]
    shares = 1 / np.bincount(owner)[owner]
    means = scipy.sparse.csr_array((shares, (owner, start)), shape=(len(cells), places))
    extend = scipy.sparse.vstack([scipy.sparse.eye_array(places), means], format="csr")
    return np.column_stack([start, end, places + owner]), extend
