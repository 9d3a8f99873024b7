"""The steps of the default design: the plastic optimum, and then what its strains call for.

1. Find the least steel for which every case has a plastic stress field.
2. Where a compression zone is deep the bars may not yield, and another mix of tension and
   compression steel is lighter. Solve again, with what the strains teach as further rules.
3. Add steel until the strain-compatible section carries every case.

The first and the last step are the proof. Areas are yield forces, with h = 1 and fcd = 1.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcs._layers import OPPOSITE, with_transverse
from calcs.shell import _faces, _plastic, _section, _verdict
from calcs.shell._kernel.algebra import Records, records
from calcs.shell._kernel.cases import FACTOR
from calcs.shell._kernel.interior import MOST_RULES
from calcs.shell._kernel.newton import BEYOND, CARRIED, LOST
from calcs.shell._plastic import CONSTANT
from calcs.shell._plates import Plates
from calcs.shell._trials import PRECISION, Rows, Trials
from calcs.typing import Array

OK, CRUSHED, TOO_MUCH, FAILED = range(4)
STATUS = np.array(["ok", "concrete crushes", "too much steel", "solver failed"], dtype=object)
FOUND = np.dtype(
    [
        ("areas", float, 4),
        ("outcome", np.intp),
        ("case", np.intp),
        ("ties", bool),
        ("brittle", bool),
    ]
)

SHARE = _section.SHARE + 0.002
"""The share of each case that a design carries within the strain limits.

It is a little more than a check asks for, so that rounding cannot fail a design.
"""
_BAR_MARGIN = 0.9
"""The share of the bars' strain limit that a design uses. Near it they gain almost nothing."""
_PATH_MARGIN = 0.002
"""The share of every strain limit left unused at lower loads, for peaks that the trial misses."""
_NOISE = 1e-7
"""The share of the largest load at a point that is too small to need any strain."""

_LESSONS = 30
"""The most rounds of the second step. Two to five are usual."""
_STEPS_BEYOND = 5 * PRECISION * np.array([1, 2, 4, 8])
"""A tangent needs a trial just beyond the limits. The solver's tolerance can hide a short step."""
_INSIDE = 0.999
"""The second step keeps to this share of the maximum, which leaves room for the third."""
_ADDITIONS = 200
"""The most rounds of the third step. Two or three are usual."""
_PATIENCE = 20
_HASTE = 1e-4
"""After so many rounds all layers grow too, by this share more in each round.

A peak of strain on the way up may only move when one layer grows, and then never ends its asking.
"""
_OVERSHOOT = 1.02
"""Each addition is this much more than seems needed, so that the next is seldom needed."""
_GREATEST = 0.25
"""No addition is more than this share of the case's load, since the gains hold only nearby."""
_FOCUS = 4
"""An addition is shared between the layers as this power of their gains."""
_FAINT = 0.01
"""A gain below this, in load factor for a unit of area, is no guide. Gains of 1 to 10 are usual."""
_LEVEL = 0.05
"""Opposite layers whose gains are within this share of their mean count as equals.

Where both faces crush together, favouring one would make the next round favour the other far more.
"""
_CRUMB = 0.05
"""This much is taken off each share, so that a layer of little use gets none."""
_RELUCTANCE = 0.01
"""Compression steel's gain is cut to this share where the case is not meant to count on it."""
_SLACK_CASE = 0.25
_SLIGHT = 1.05
"""A case within this share of its strain limits is not tried again for so slight a growth in steel.

Added steel can move a strain the wrong way, but only by a few per cent.
"""
_TIE = 1e-4
"""Cases within this share of the one that governs count as its equals."""
_TINY = 1e-100


class Limits(NamedTuple):
    """The rules at each point. `minimum` and `transverse` have a column for each layer, or one."""

    minimum: Array
    transverse: Array
    maximum: Array

    def top_up(self, areas: Array) -> Array:
        return with_transverse(np.maximum(areas, self.minimum), self.transverse)


def trials_of(plates: Plates, areas: Array) -> Trials:
    sections = plates.sections.copy()
    sections.bar_limit *= _BAR_MARGIN
    cautious = replace(plates, sections=sections)
    trials = Trials.of_strength(cautious, areas, SHARE, _NOISE * plates.sizes.max(axis=1))
    trials.rows.margin = _PATH_MARGIN
    return trials


def _try(trials: Trials, which: Rows, areas: Array) -> Rows:
    """The outcomes of these trials with the points' new areas."""
    trials.rows.area[which] = areas[trials.rows.point[which]]
    trials.rows.factor[which] = SHARE
    return trials.run(which)


def _tangents(trials: Trials, short: Rows) -> tuple[Rows, Array]:
    """For cases that fall short: their points, and the tangent to each load factor as a rule."""
    rows = trials.rows
    trials.collapse(short, way_up=False)
    short = short[(rows.factor[short] > 0) & (rows.factor[short] < SHARE * (1 - 10 * PRECISION))]
    rows.known[short] = SHARE
    carried = short
    for step in _STEPS_BEYOND:
        rows.factor[carried] *= 1 + step
        carried = carried[trials.run(carried) == CARRIED]
        if not len(carried):
            break
    at_limit = trials.copies(short[(rows.outcome[short] == BEYOND) & (rows.work[short] > 0)])
    # SHARE·factor ≤ the factor carried + Σ slope·(new area − area)
    slopes = at_limit.gain / at_limit.work[:, None]
    rules = np.empty((len(at_limit), CONSTANT + 1))
    rules[:, :FACTOR] = slopes
    rules[:, FACTOR] = -SHARE
    rules[:, CONSTANT] = at_limit.factor - (slopes * at_limit.area).sum(axis=1)
    return at_limit.point, rules


def _remix(
    plates: Plates, areas: Array, push: Array, maximum: Array, least: Array, guarded: bool
) -> Array:
    """The second step. Each round adds the tangents of the cases that fall short, and solves."""
    areas = areas.copy()
    strengths = _faces.strength(plates)
    trials = trials_of(plates, areas)
    rules = np.zeros((len(plates), MOST_RULES - 1, CONSTANT + 1))
    most = _plastic.at_most(np.repeat(_INSIDE * maximum[:, None], 4, axis=1))
    bounds = np.concatenate([most, least], axis=1)
    rules[:, : bounds.shape[1]] = bounds
    counts = np.count_nonzero(bounds.any(axis=2), axis=1)
    going = np.ones(len(plates), dtype=bool)
    for _ in range(_LESSONS):
        which = np.flatnonzero(going[trials.rows.point])
        trials.rows.known[which] = SHARE  # The third step looks back along the way up.
        points, tangents = _tangents(trials, which[_try(trials, which, areas) == BEYOND])
        slots = counts[points] + np.arange(len(points)) - np.searchsorted(points, points)
        kept = slots < rules.shape[1]
        rules[points[kept], slots[kept]] = tangents[kept]
        added = np.bincount(points[kept], minlength=len(plates))
        counts += added
        going &= (added > 0) | (areas.max(axis=1) > maximum)
        if not going.any():
            break
        own = rules[going, : counts.max()]
        found = _plastic.least_steel(plates[going], strengths[going], push[going], guarded, own)
        going[going] = found.factor == 1
        areas[going] = found.areas[found.factor == 1]
    return areas


def _levelled(gain: Array) -> Array:
    """The gains, with the mean for opposite layers that nearly agree. Twice as far apart, as is."""
    mean = (gain + gain[:, OPPOSITE]) / 2
    apart = np.abs(gain - mean) / (_LEVEL * np.abs(mean) + _TINY)
    return mean + (gain - mean) * np.clip(apart - 1, 0, 1)


def _additions(trials: Trials, short: Rows, push: Array) -> Array:
    """The steel that should carry each case that falls short, shape (cases, 4)."""
    tried = trials.copies(short)
    pushes = trials.bar_strains(short) < 0
    # Where no layer is seen to help, all grow alike. Else round-off would choose between them.
    alike = tried.area / (tried.area.sum(axis=1, keepdims=True) + _TINY)
    appeal = np.maximum(_levelled(tried.gain), _FAINT * np.abs(tried.work)[:, None] * alike)
    appeal *= np.where(pushes, np.maximum(push, _RELUCTANCE)[:, None], 1.0)
    shares = (appeal / (appeal.max(axis=1, keepdims=True) + _TINY)) ** _FOCUS
    shares = np.maximum(shares - _CRUMB, 0)
    amount = _OVERSHOOT * tried.lacking / np.maximum((shares * tried.gain).sum(axis=1), _TINY)
    return shares * np.minimum(amount, _GREATEST * np.abs(tried.load).max(axis=1))[:, None]


def strengthen(
    trials: Trials, found: Records, points: NDArray[np.bool_], push: Array, limits: Limits
) -> None:
    """The third step. A point stays OK only once all its cases are carried."""
    rows = trials.rows
    owner = rows.point
    case_count = push.shape[1]
    start = found.areas.sum(axis=1)
    unproved = points[owner]
    which = np.flatnonzero(unproved)
    # Looking back along the way up is costly, so it waits until a point has no other shortfall.
    rows.known[which] = SHARE

    def refuse(failing: Rows, outcome: int) -> None:
        found.outcome[owner[failing]] = outcome
        found.case[owner[failing]] = failing % case_count

    for count in range(_ADDITIONS):
        if not len(which):
            return
        outcome = _try(trials, which, found.areas)
        refuse(which[outcome == LOST], FAILED)
        short = which[outcome == BEYOND]
        asked = rows.area[short] + _additions(trials, short, push.ravel()[short])
        asked *= 1 + _HASTE * max(count - _PATIENCE, 0)
        np.maximum.at(found.areas, owner[short], asked)
        found.areas = limits.top_up(found.areas)
        refuse(short[asked.max(axis=1) > limits.maximum[owner[short]]], CRUSHED)

        changed = np.bincount(owner[short], minlength=len(found))[owner] > 0
        unproved[which[rows.known[which] == 0]] = False
        unproved |= changed
        grown = found.areas.sum(axis=1) > _SLIGHT * start
        again = unproved & ~changed & ((rows.usage > _SLACK_CASE) | grown[owner])
        rows.known[again] = 0.0
        again[short] = True
        which = np.flatnonzero(again & (found.outcome == OK)[owner])
    refuse(which, FAILED)


def _hold_to_maximum(trials: Trials, found: Records, maximum: Array, case_count: int) -> None:
    """Refuse a direction with too much tension steel, or too much compression steel."""
    both = found.areas + found.areas[:, OPPOSITE]
    heavy = np.flatnonzero(both.max(axis=1) > maximum)
    rows = heavy[:, None] * case_count + np.arange(case_count)
    strain = trials.bar_strains(rows.ravel()).reshape(*rows.shape, 4)
    stress = np.clip(strain / trials.sections.yield_strain[heavy, None], -1, 1)
    pushed = stress.max(axis=1) + stress.min(axis=1) < 0
    steel = np.where(pushed == pushed[:, OPPOSITE], both[heavy], found.areas[heavy])
    over = steel > maximum[heavy, None]
    found.outcome[heavy[over.any(axis=1)]] = TOO_MUCH
    found.outcome[heavy[(over & pushed).any(axis=1)]] = CRUSHED


def _governing(plates: Plates, plastic: _plastic.Solution) -> Rows:
    """The case that costs most steel, or where none does the heaviest. Of equals, the first."""
    costs = plastic.areas.any(axis=1) | (plastic.factor < 1)
    score = np.where(costs[:, None], plastic.burden, plates.sizes)
    return (score >= (1 - _TIE) * score.max(axis=1, keepdims=True)).argmax(axis=1)


def optimum(
    plates: Plates,
    maximum: Array,
    guarded: bool,
    floor: Array | None = None,
    tied: tuple[Array | float, Array | float] = (0.0, 1.0),
) -> tuple[Records, Array]:
    """The first two steps: a `FOUND` for each point, and the share of bars that may push.

    Args:
        plates: The sections and their loads.
        maximum: The greatest area at each point.
        guarded: Whether bars at a compressed face must not pull.
        floor: Areas that are there in any case, and that the stress fields may count on.
        tied: The least and the greatest share of the bars that each case counts in compression.
    """
    strengths = _faces.strength(plates)
    depth = _faces.push(plates, strengths)
    push = np.clip(depth, *tied)
    least = np.empty((len(plates), 0, CONSTANT + 1)) if floor is None else _plastic.at_least(floor)
    plastic = _plastic.least_steel(plates, strengths, push, guarded, least)
    found = records(len(plates), FOUND)
    found.outcome = np.select([plastic.factor == 1, plastic.factor < 1], [OK, CRUSHED], FAILED)
    found.case = _governing(plates, plastic)
    found.areas = np.where(plastic.factor[:, None] == 1, plastic.areas, 0.0)

    # The second step sets in as gradually as compression steel does. The plastic problem is
    # convex, so a blend of two sets of areas that have stress fields has them too.
    # Where both faces crush together it saves next to nothing, and round-off would choose the face.
    weight = (depth * _faces.lopsided(plates)).max(axis=1, keepdims=True)
    deep = (weight[:, 0] > 0) & (found.outcome == OK)
    if deep.any():
        first = found.areas[deep]
        second = _remix(plates[deep], first, push[deep], maximum[deep], least[deep], guarded)
        found.areas[deep] = first + weight[deep] * (second - first)
    return found, push


def conclude(
    plates: Plates, trials: Trials, found: Records, push: Array, maximum: Array, guarded: bool
) -> None:
    """Apply the maximum to proved areas, and raise their flags. Failed points get NaN."""
    _hold_to_maximum(trials, found, maximum, push.shape[1])
    designed = found.outcome == OK
    brittle = _verdict.is_brittle(trials, trials.everything).reshape(push.shape)
    found.brittle = designed & brittle.any(axis=1)
    found.ties = _verdict.needs_ties(plates, found.areas, (push > 0) & designed[:, None], guarded)
    found.areas[~designed] = np.nan


def design(plates: Plates, limits: Limits, guarded: bool) -> Records:
    """A `FOUND` for each point. `guarded` keeps bars at a compressed face from pulling."""
    found, push = optimum(plates, limits.maximum, guarded)

    # Steel that the user's rules add relieves no other layer, but it does change the strains.
    trials = trials_of(plates, found.areas)
    none = np.zeros((len(plates), 1))
    strengthen(trials, found, found.outcome == OK, push, Limits(none, none, limits.maximum))
    topped_up = limits.top_up(found.areas)
    changed = (topped_up > found.areas).any(axis=1)
    found.areas = topped_up
    strengthen(trials, found, changed & (found.outcome == OK), push, limits)
    conclude(plates, trials, found, push, limits.maximum, guarded)
    return found
