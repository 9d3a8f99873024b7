"""Holding back just enough of the averaging to keep the steel on every cut.

Means taken at the points of an irregular mesh do not add up exactly. So each point ends somewhere
between its raw value and its mean, as near to the mean as the cuts allow, by least squares. The
cuts are too many to list: those that are out are found, and added to the problem, until none is.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.typing import Array

_KEPT = 0.013  # A cut may change by this share. The rest of 2 % is for rounding and curvature.
_AIM = 0.011  # A cut that changes by more is brought back to this, so that it does not hover.
_ROUNDING = 3e-5  # m. A cut may also change by the layer's peak over this length.
_ROUNDS = 80  # After so many, the points of a cut that is still out keep their raw values.
_STEPS = 200  # Of the search in one round. The next round goes on from where it ends.


class Family(Protocol):
    """Some cuts."""

    def above(self, values: Array, limit: float) -> scipy.sparse.csr_array:
        """Rows that integrate `values` to over `limit`: at least one, if any cut does so."""


def keep(raw: Array, wanted: Array, families: Sequence[Family]) -> Array:
    """As much of the `wanted` change of `raw` as leaves the steel on all cuts nearly as it was."""
    rounding = _ROUNDING * raw.max()
    change = wanted
    rows = scipy.sparse.csr_array((0, len(raw)))
    prices = np.empty(0)
    rounds = 0
    while True:
        found = [
            sign * family.above(sign * change - _KEPT * raw, rounding)
            for family in families
            for sign in (-1, 1)
        ]
        out = scipy.sparse.vstack(found, format="csr")
        out = out[out @ change > 0]  # A distorted element can give a place a weight below zero.
        if not out.nnz:
            return change
        rounds += 1
        if rounds > _ROUNDS:  # No change at all keeps every total, so this ends.
            change = np.where(abs(out).sum(axis=0) > 0, 0, change)
            continue
        binding = prices > 0
        rows = scipy.sparse.vstack([rows[binding], out], format="csr")
        prices = np.append(prices[binding], np.zeros(out.shape[0]))
        change, prices = _nearest(wanted, rows, _AIM * np.abs(rows @ raw), prices, rounding)


def _nearest(
    wanted: Array, rows: scipy.sparse.csr_array, limits: Array, prices: Array, rounding: float
) -> tuple[Array, Array]:
    """The change between none and `wanted` that is nearest to it, with `rows @ change <= limits`.

    It is found from the problem's dual, which has one of `prices` for each row and no constraint
    but that they are not negative. They are returned too, as the start of the next search.
    """
    low, high = np.minimum(wanted, 0), np.maximum(wanted, 0)
    size = scipy.sparse.linalg.norm(rows, axis=1)
    columns = rows.T.tocsr()

    def change(prices: Array) -> Array:
        return np.clip(wanted - columns @ (prices / size), low, high)

    def dual(prices: Array) -> tuple[float, Array]:
        now = change(prices)
        spare = (limits - rows @ now) / size
        return prices @ spare - np.sum((now - wanted) ** 2) / 2, spare

    options = {"maxiter": _STEPS, "ftol": 0, "gtol": rounding / size.max()}
    bounds = scipy.optimize.Bounds(0, np.inf)
    found = scipy.optimize.minimize(
        dual, prices, method="L-BFGS-B", jac=True, bounds=bounds, options=options
    )
    return change(found.x), found.x
