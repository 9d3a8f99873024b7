"""How the steel varies between the nodes of elements, as a quadratic on each of some triangles.

It is linear in a triangle. In a quadrilateral it is linear plus a twist, a multiple of ξ η in the
natural coordinates. Four triangles that meet at its middle follow that, exactly in a parallelogram.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._table import Index
from calcs.project._concrete import Concrete
from calcs.project._mesh import centred
from calcs.typing import Array

_XI = np.array([1, -1, -1, 1])
_ETA = np.array([1, 1, -1, -1])
_TWIST = _XI * _ETA
_ROUNDS = 5  # Of the search for a point's natural coordinates.


@dataclass(frozen=True)
class Field:
    """Triangles, and the steel on them.

    Attributes:
        corners: Those of each, anticlockwise. The middles are numbered after the places.
        extend: The matrix that extends values at the places to the middles.
        twist: The matrix that gives each triangle's twist from the values.
        bulge: For a twist of 1, how far the middle of the side opposite each corner is above the
            mean of its ends.
    """

    corners: Index
    extend: scipy.sparse.csr_array
    twist: scipy.sparse.csr_array
    bulge: Array

    @classmethod
    def of(cls, concrete: Concrete, at: Array) -> Field:
        """That of some concrete, whose places `at` holds as complex numbers."""
        hollow = concrete.hollow(concrete.sure)
        halved = hollow & (concrete.nodes == 4)
        # One with nodes on its sides too is taken as linear between them and its middle.
        finer = hollow & ~halved
        linear, extend = centred(concrete.corners[finer], concrete.cell[finer], len(at))
        one, other = concrete.corners[halved][::2], concrete.corners[halved][1::2]
        # Both halves start from one end of the diagonal, and either may be the first around it.
        wraps = one[:, 2:] != other[:, 1:2]
        quads = np.where(wraps, np.hstack([other, one[:, 2:]]), np.hstack([one, other[:, 2:]]))
        quad = np.arange(len(quads)).repeat(4)
        middles = extend.shape[0] + quad
        fans = np.column_stack([quads.ravel(), np.roll(quads, -1, axis=1).ravel(), middles])
        corners = np.concatenate([fans, linear, concrete.corners[~hollow]])

        def matrix(weights: Array) -> scipy.sparse.csr_array:
            entries = np.broadcast_to(weights, quads.shape).ravel(), (quad, quads.ravel())
            return scipy.sparse.csr_array(entries, shape=(len(quads), len(at)))

        # The middle is at the origin, and a point at a (ξ + p ξ η) + b (η + q ξ η).
        a, b, warp = (at[quads] @ signs[:, None] / 4 for signs in (_XI, _ETA, _TWIST))
        area = (np.conj(a) * b).imag
        p, q = (np.conj(warp) * b).imag / area, (np.conj(a) * warp).imag / area
        twist = matrix((_TWIST - p * _XI - q * _ETA) / 4)[quad]
        twist.resize(len(corners), len(at))
        halfway = np.zeros(quads.shape)  # ξ η, half way from the middle to each corner
        for _ in range(_ROUNDS):
            rest = _TWIST / 2 - halfway
            halfway = np.clip((_XI / 2 + p * rest) * (_ETA / 2 + q * rest), -1, 1)
        spokes = halfway - _TWIST / 2
        bulge = np.zeros(corners.shape)
        bulge[: len(fans), :2] = np.column_stack([np.roll(spokes, -1, 1).ravel(), spokes.ravel()])
        extend = scipy.sparse.vstack([extend, matrix(np.full(4, 1 / 4))], format="csr")
        return cls(corners, extend, twist, bulge)
