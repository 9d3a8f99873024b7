"""The steel on every straight cut through a mesh, found exactly in one sweep across it.

A line through its middle corner parts a triangle into two wedges. At a share t of the way from a
wedge's tip to its base, a cut is t times as long as the base, and its mean value is linear in t. So
between two neighbouring places the steel on the whole cut is one quadratic.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._table import Index
from calcs.project._panels import SAME_PLACE
from calcs.typing import Array

_IN_LINE = 2e-3  # m. Coordinates that are rounded to mm scatter a straight row by less than this.
_APART = 0.02  # m. Places that have others nearer than this, across the cuts, are no row.


@dataclass(frozen=True)
class Sweep:
    """The wedges of a mesh, for cuts at constant u.

    Attributes:
        at: The u of each row of places, in order. Span i lies between rows i and i + 1.
        tip: The row of each wedge's tip.
        base: That of its base.
        linear: The matrix that gives, from the values at the places, each wedge's factor on t.
        square: The same for t².
    """

    at: Array
    tip: Index
    base: Index
    linear: scipy.sparse.csr_array
    square: scipy.sparse.csr_array

    @classmethod
    def across(cls, u: Array, v: Array, corners: Index, extend: scipy.sparse.csr_array) -> Sweep:
        """The sweep of some triangles, whose corners take their values from `extend`."""
        at, row = np.unique(_straightened(u), return_inverse=True)
        corners = np.take_along_axis(corners, row[corners].argsort(axis=1), axis=1)
        wedges = np.concatenate([corners, corners[:, ::-1]])
        tip, middle, far = wedges[row[wedges[:, 0]] != row[wedges[:, 1]]].T
        u = at[row]
        share = (u[middle] - u[tip]) / (u[far] - u[tip])
        length = np.abs(v[tip] + share * (v[far] - v[tip]) - v[middle])[:, None]
        at_tip = extend[tip]
        rise = extend[middle] - at_tip + (extend[far] - at_tip) * share[:, None]
        linear, square = (scipy.sparse.csr_array(part * length) for part in (at_tip, rise / 2))
        return cls(at, row[tip], row[middle], linear, square)

    def greatest(self, values: Array) -> tuple[Array, Array]:
        """In each span, the greatest integral of `values` on a cut, and the u of that cut."""
        tip = self.at[self.tip]
        depth = self.at[self.base] - tip
        first = self.linear @ values / depth
        second = self.square @ values / depth**2
        c = self._summed(second * tip**2 - first * tip)
        b = self._summed(first - 2 * second * tip)
        a = self._summed(second)
        start, end = self.at[:-1], self.at[1:]
        crest = np.divide(-b, 2 * a, out=start.copy(), where=a < 0)
        u = np.array([start, end, np.clip(crest, start, end)])
        totals = (a * u + b) * u + c
        return totals.max(axis=0), np.choose(totals.argmax(axis=0), u)

    def above(self, values: Array, limit: float) -> scipy.sparse.csr_array:
        """The matrix that integrates over the worst cut of each band that is above `limit`."""
        totals, u = self.greatest(values)
        around = np.pad(totals, 1, constant_values=-np.inf)
        spans = np.flatnonzero((totals > limit) & (totals >= around[:-2]) & (totals >= around[2:]))
        first, stop = np.searchsorted(spans, np.sort([self.tip, self.base], axis=0))
        count = stop - first
        wedge = np.repeat(np.arange(len(count)), count)
        cut = np.arange(len(wedge)) + (stop - np.cumsum(count))[wedge]
        tip = self.at[self.tip[wedge]]
        t = (u[spans[cut]] - tip) / (self.at[self.base[wedge]] - tip)
        shares = scipy.sparse.csr_array((t, (cut, wedge)), shape=(len(spans), len(count)))
        rows = shares @ self.linear + shares.power(2) @ self.square
        return rows[rows @ values > limit]  # The sweep's running sums carry more round-off.

    def _summed(self, terms: Array) -> Array:
        """For each span, the sum of `terms` over the wedges that reach across it."""
        terms = terms * np.sign(self.base - self.tip)
        rows = len(self.at)
        steps = np.bincount(self.tip, terms, rows) - np.bincount(self.base, terms, rows)
        return np.cumsum(steps)[:-1]


def _straightened(u: Array) -> Array:
    """`u` without the scatter that rounding gives to a straight row of places."""
    distinct = np.unique(u)
    gaps = np.flatnonzero(np.diff(distinct) > _APART)
    first, last = distinct[np.append(0, gaps + 1)], distinct[np.append(gaps, -1)]
    row = np.searchsorted(last, u)
    u = np.where((last - first <= _IN_LINE)[row], (first + last)[row] / 2, u)
    return np.rint(u / SAME_PLACE) * SAME_PLACE
