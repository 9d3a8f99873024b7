"""The finite elements between a table's points, where the table or a second one gives them."""

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io import ForceTable, _keys
from calcs.io._panels import panels
from calcs.io._table import Index, Mesh
from calcs.project._panels import places
from calcs.typing import Array

_WHOLE = 0.9  # In a table by element and node, at least this share of the points is in full cells.
_STRAIGHT = np.radians(170)  # Nodes that open wider than this lie along one side of an element.


def mesh_of(table: ForceTable) -> Mesh | None:
    """The mesh that was given, or else that of a table with a row for each node of each element."""
    outer = table._keys.columns[:-1]
    if table._mesh or table._innermost != "node" or not outer or table.coordinates is None:
        return table._mesh
    if "element" not in outer and panels(table).whole.any():
        return None
    cell = _keys.number(_keys.join(table._keys.select(outer)))[1]
    place = places(np.nan_to_num(table.coordinates))[1]
    # Some tables name one element beside each node, and some call the Gauss points nodes.
    if (
        np.mean(np.bincount(cell)[cell] > 2) < _WHOLE
        or np.mean(np.bincount(place)[place] > 1) < 0.5
    ):
        return None
    return Mesh(np.arange(len(cell)), cell, centres=False)


def triangles(xy: Array, mesh: Mesh) -> tuple[Index, Index, Index]:
    """Triangles that fill each cell: their corners anticlockwise, their cell, and its size.

    They fan out from the place that is nearest to the middle of the cell, and follow each other.
    """
    cell, place = np.divmod(np.unique(mesh.cell.astype(np.int64) * len(xy) + mesh.point), len(xy))
    sizes = np.bincount(cell)
    size = sizes[cell]
    at = xy @ [1, 1j]
    corners = [np.empty((0, 3), dtype=np.int64)]
    owners = [np.empty(0, dtype=np.int64)]
    for count in np.unique(size[size > 2]):
        cells = place[size == count].reshape(-1, count)
        offsets = at[cells] - at[cells].mean(axis=1, keepdims=True)
        turn = np.angle(offsets)
        turn[np.arange(len(cells)), np.abs(offsets).round(6).argmin(axis=1)] = -np.inf
        hub, ring = np.hsplit(np.take_along_axis(cells, turn.argsort(axis=1), axis=1), [1])
        fan = np.stack(np.broadcast_arrays(hub, ring, np.roll(ring, -1, axis=1)), axis=-1)
        opening = np.angle((at[fan[..., 2]] - at[hub]) / (at[fan[..., 1]] - at[hub]))
        row, blade = np.nonzero((opening > 0) & (opening < _STRAIGHT))
        corners.append(fan[row, blade])
        owners.append(np.flatnonzero(sizes == count)[row])
    owner = np.concatenate(owners)
    return np.concatenate(corners), owner, sizes[owner]


def quartered(halves: Index, places: int) -> tuple[Index, scipy.sparse.csr_array]:
    """Quadrilaterals cut along both diagonals, so that the steel in them favours neither.

    Args:
        halves: The corners of the two triangles of each, [quadrilateral, triangle, corner].
        places: How many there are. The middles are numbered after them.

    Returns:
        The new triangles, and the matrix that extends values at the places to the middles.
    """
    count = len(halves)
    apex = (halves[..., None] != halves[:, ::-1, None]).all(axis=-1).argmax(axis=-1)
    turned = np.take_along_axis(halves, (apex[..., None] + np.arange(3)) % 3, axis=-1)
    ring = turned[..., :2].reshape(count, 4)
    middle = np.broadcast_to(np.arange(count)[:, None], ring.shape)
    corners = np.stack([ring, np.roll(ring, -1, axis=1), places + middle], axis=-1)
    means = scipy.sparse.csr_array(
        (np.full(ring.size, 1 / 4), (middle.ravel(), ring.ravel())), shape=(count, places)
    )
    extend = scipy.sparse.vstack([scipy.sparse.eye_array(places), means], format="csr")
    return corners.reshape(-1, 3), extend
