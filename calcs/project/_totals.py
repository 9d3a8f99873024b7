"""The steel on some cuts, wherever the concrete ends.

A table does not say which triangles on the rim of an opening are elements, and may not say whether
its points lie on the edge. Each such doubt adds something to a cut or does not, so the worst
reading of a cut takes just those that add to its error.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._table import Index, Mask
from calcs.project._cuts import Cuts
from calcs.typing import Array


@dataclass(frozen=True)
class Totals:
    """Matrices that integrate the values at the places.

    Attributes:
        plain: Over each cut, and then over the whole of each line that has pieces in doubt.
        doubts: What each doubt would add.
        row: The row of `plain` that it would add to.
    """

    plain: scipy.sparse.csr_array
    doubts: scipy.sparse.csr_array
    row: Index

    @classmethod
    def on(cls, cuts: Cuts, rim: Mask, others: Index, margins: tuple[float, ...]) -> Totals:
        """The totals on some cuts.

        Args:
            cuts: The cuts.
            rim: Which of their triangles may not be concrete.
            others: The corners of other triangles that may be.
            margins: The shares of the cuts' margins that may be concrete.
        """
        places = len(cuts.lines.v)
        less = cuts.pieces.take(rim[cuts.pieces.triangle])
        more = cuts.lines.pieces(others)
        lines, line = np.unique(np.append(less.on, more.on), return_inverse=True)
        on = cuts.pieces.on[cuts.first]
        parts = np.flatnonzero(np.isin(on, lines))
        whole = np.searchsorted(lines, on[parts])
        beyond = cuts.beyond()
        plain = cuts.totals() + min(margins) * beyond
        beyond *= np.ptp(margins)
        doubts = [beyond, beyond[parts], -less.each(places), more.each(places)]
        return cls(
            scipy.sparse.vstack([plain, _add(plain, parts, whole, len(lines))], format="csr"),
            scipy.sparse.vstack(doubts, format="csr"),
            np.concatenate([np.arange(len(on)), len(on) + whole, len(on) + line]),
        )

    def above(self, values: Array, limit: float) -> scipy.sparse.csr_array:
        """The worst reading of each cut on which the integral of `values` may be above `limit`."""
        added = np.maximum(self.doubts @ values, 0)
        worst = self.plain @ values + np.bincount(self.row, added)
        out = np.flatnonzero(worst > limit)
        taken = np.flatnonzero((worst[self.row] > limit) & (added > 0))
        rows = np.searchsorted(out, self.row[taken])
        return self.plain[out] + _add(self.doubts, taken, rows, len(out))


def _add(
    matrix: scipy.sparse.csr_array, rows: Index, to: Index, count: int
) -> scipy.sparse.csr_array:
    """Some `rows` of a matrix, each added `to` one of `count` new rows."""
    shape = count, matrix.shape[0]
    return scipy.sparse.csr_array((np.ones(len(rows)), (to, rows)), shape=shape) @ matrix
