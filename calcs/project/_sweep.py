"""The steel on every straight cut through a mesh, found in one sweep across it.

At a share t of the way from a wedge's tip to its base, a cut is t times as long as the base. Steel
that is linear between the corners has a mean on it that is linear in t. In a quadrilateral it also
bulges between them, which adds a quadratic. So a strip's whole cut holds one cubic in u.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._table import Index, Mask
from calcs.project._concrete import Concrete
from calcs.project._field import Field
from calcs.project._wedges import Wedges, ranges, straightened
from calcs.typing import Array

_LOOKS = np.linspace(0, 1, 7)[:, None]  # Where in a strip its cubic is looked at.
_THIN = 2e-4  # In a wedge below this share of the mesh, t³ would swamp the sweep with round-off.


@dataclass(frozen=True)
class Sweep:
    """All the cuts at constant u.

    Attributes:
        wedges: The wedges of the mesh.
        tip: The u of each one's tip.
        depth: That of its base, less the tip's.
        powers: Three matrices that give, from the values, its factors on t, t² and t³.
    """

    wedges: Wedges
    tip: Array
    depth: Array
    powers: list[scipy.sparse.csr_array]

    @classmethod
    def across(cls, concrete: Concrete, u: Array, v: Array, node: Index, own: Mask) -> Sweep:
        """The sweep of some concrete. Values count only at the places that are its `own`."""
        field = Field.of(concrete, u + 1j * v)
        extend = field.extend
        u, v = straightened(extend @ u), extend @ v
        wedges = Wedges.of(field.corners, u, np.append(node, np.arange(len(node), len(u))))
        tip, middle, far = wedges.corners
        depth = u[middle] - u[tip]
        share = (depth / (u[far] - u[tip]))[:, None]
        length = np.abs(v[tip, None] + share * (v[far] - v[tip])[:, None] - v[middle, None])

        # A side's bulge is 4 λ λ' of its two ends, whose mean on the cut has terms in t and t².
        facing = field.corners[wedges.triangle] == wedges.corners[..., None]
        at_tip, at_middle, at_far = (facing * field.bulge[wedges.triangle]).sum(2, keepdims=True)
        linear = 2 * (at_far + share * at_middle)
        square = (share * at_tip - (2 + share) * at_far - share * (1 + 2 * share) * at_middle) / 1.5
        twist = field.twist[wedges.triangle]
        rise = (extend[middle] - extend[tip] + (extend[far] - extend[tip]) * share) / 2
        parts = extend[tip], rise + twist * linear, twist * square
        return cls(wedges, u[tip], depth, [(part * length * own).tocsr() for part in parts])

    def above(self, values: Array, limit: float) -> scipy.sparse.csr_array:
        """The matrix that integrates over the worst of any neighbouring cuts above `limit`."""
        if not len(self.tip):  # The concrete is a sliver along the cuts.
            return scipy.sparse.csr_array((0, len(values)))
        totals, u = self._greatest(values)
        around = np.pad(totals, 1, constant_values=-np.inf)
        worst = np.flatnonzero((totals > limit) & (totals >= around[:-2]) & (totals >= around[2:]))
        wedge, cut = ranges(*np.searchsorted(worst, [self.wedges.first, self.wedges.stop]))
        t = (u[worst[cut]] - self.tip[wedge]) / self.depth[wedge]
        shares = scipy.sparse.csr_array((t, (cut, wedge)), shape=(len(worst), len(self.tip)))
        first, second, third = (shares.power(n) @ part for n, part in enumerate(self.powers, 1))
        rows = first + second + third
        return rows[rows @ values > limit]  # The sweep's running sums carry more round-off.

    def _greatest(self, values: Array) -> tuple[Array, Array]:
        """In each strip, the greatest integral of `values` on a cut, and the u of that cut."""
        start, end = self.wedges.bounds
        first, second, third = (part @ values for part in self.powers)
        # A thin wedge takes (3 t² - t) / 2 for t³, which agrees with it at the ends and the middle.
        thin = third * (np.abs(self.depth) < _THIN * np.ptp(self.tip))
        first = (first - thin / 2) / self.depth
        second = (second + 1.5 * thin) / self.depth**2
        third = (third - thin) / (self.depth * self.depth**2)

        tip = self.tip
        u = start + _LOOKS * (end - start)
        totals = self._summed(third) * u + self._summed(second - 3 * third * tip)
        totals = totals * u + self._summed(first - (2 * second - 3 * third * tip) * tip)
        totals = totals * u - self._summed((first - (second - third * tip) * tip) * tip)
        return totals.max(axis=0), np.choose(totals.argmax(axis=0), u)

    def _summed(self, terms: Array) -> Array:
        """For each strip, the sum of `terms` over the wedges that reach across it."""
        wedges = self.wedges
        size = wedges.bounds.shape[1] + 1
        steps = np.bincount(wedges.first, terms, size) - np.bincount(wedges.stop, terms, size)
        return np.cumsum(steps)[:-1]
