"""The steps of the default check: the lesser of the plastic and strain-compatible load factors."""

import numpy as np

from calcs.shell import _faces, _plastic, _verdict
from calcs.shell._kernel.algebra import Records, records
from calcs.shell._kernel.newton import CARRIED
from calcs.shell._plates import Plates
from calcs.shell._section import SHARE
from calcs.shell._trials import Trials
from calcs.shell._verdict import NOISE
from calcs.typing import Array

FOUND = np.dtype([("factor", float), ("case", np.intp), ("ties", bool), ("brittle", bool)])

_NOTHING = 1e3 * _plastic.CHECK_EASE
"""A load factor below this is round-off: the bars carry no share of the load."""
_TRACE = 1e2 * _plastic.CHECK_EASE
"""So is a part of a load that is below this share of the bars' strength."""
_TINY = 1e-100
_TIE = 1e-6
"""Cases whose load factors are within this share of each other count as equals."""


def plastic_factors(plates: Plates, areas: Array, guarded: bool) -> tuple[Array, Array]:
    """Each case's plastic load factor with no compression in the bars, and then with it.

    The second is sought only where it can matter: for the least at each point, or a case that
    fails without it.
    """
    heaviest = plates.sizes.max(axis=1)

    def solve(which: Array, push: float) -> Array:
        point, case = np.nonzero(which)
        alone = plates.singly(point, case)
        found = _plastic.greatest_load(alone, areas[point], heaviest[point], push, guarded)
        return np.where(found.factor > _plastic.NEARLY, np.maximum(found.factor, 1), found.factor)

    untied = np.zeros(plates.loads.shape[:2])
    untied[:] = solve(untied == 0, 0.0).reshape(untied.shape)
    tied = np.where(np.isnan(untied), 0.0, untied)
    first = tied == tied.min(axis=1, keepdims=True)
    tied[first] = np.fmax(solve(first, 1.0), untied[first])
    bound = np.where(first, tied, np.inf).min(axis=1, keepdims=True)
    rest = ~first & (tied < np.maximum(bound, 1))
    tied[rest] = np.fmax(solve(rest, 1.0), untied[rest])
    trace = _TRACE * areas.sum(axis=1, keepdims=True) / np.maximum(plates.sizes, _TINY)
    return untied, np.where(tied < np.clip(trace, _NOTHING, 1), 0.0, tied)


def check(plates: Plates, areas: Array, guarded: bool) -> Records:
    """A `FOUND` for each point, whose factor is NaN if the solver failed."""
    untied, factors = plastic_factors(plates, areas, guarded)
    least = factors.min(axis=1)
    loaded = (least > 0) & (least < np.inf)
    level = np.where(loaded, least, 0.0)
    trials = Trials.of_strength(
        plates, areas, SHARE * level, NOISE * level * plates.sizes.max(axis=1)
    )
    which = np.flatnonzero(loaded[trials.rows.point])
    short = which[trials.run(which) != CARRIED]
    trials.collapse(short)
    strained = trials.rows.factor[short] / SHARE
    factors.flat[short] = np.where(strained < _NOTHING, 0.0, strained)

    found = records(len(plates), FOUND)
    found.factor = factors.min(axis=1)
    found.case = (~(factors > found.factor[:, None] * (1 + _TIE))).argmax(axis=1)
    found.brittle = _verdict.is_brittle(
        trials, np.arange(len(plates)) * factors.shape[1] + found.case
    )
    deep = _faces.push(plates, _faces.strength(plates)) > 0
    suspect = (deep | ~(untied >= 1)) & (found.factor >= 1)[:, None]
    found.ties = _verdict.needs_ties(plates, areas, suspect, guarded)
    return found
