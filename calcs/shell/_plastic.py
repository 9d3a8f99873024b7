"""The plastic problems, set up for the interior-point solver: least steel, and greatest load."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcs.shell import _faces
from calcs.shell._kernel import interior
from calcs.shell._kernel.algebra import records
from calcs.shell._kernel.cases import BLOCK, FACTOR, LANES
from calcs.shell._kernel.interior import TOLERANCE
from calcs.shell._plates import Plates
from calcs.typing import Array

CONSTANT = FACTOR + 1
"""A rule is weights on the four areas and the load factor, and a constant, whose sum is ≥ 0."""

# These are shares of the largest load at a point.
_DESIGN_EASE = 2 * TOLERANCE
"""A design may break a constraint by this much, so that round-off never lifts 1000 to 1000.1."""
_NO_STEEL = 1e-8
"""A smaller area is the solver's way of writing zero."""
CHECK_EASE = 5e-8
"""A check may break a constraint by this much, which covers both of the above."""

NEARLY = 1 - 2e-5
"""A load factor above this is 1. Where few layers have bars, the solver may stop so far short."""

_REWARD = 1e4
"""The steel that a design would spend on a unit of load factor: more than any plate holds."""
_ENOUGH = 1e4
"""No load factor is sought beyond this."""
_TINY = 1e-100


class Solution(NamedTuple):
    """The optimum at each point. Its factor is NaN if the solver failed.

    Attributes:
        areas: Shape (points, 4).
        factor: On the loads. In a design it is 1 if they are carried.
        forces: In the bars, shape (points, cases, 4).
        burden: The rate at which the steel would grow with each case's load.
    """

    areas: Array
    factor: Array
    forces: Array
    burden: Array


def at_most(areas: Array) -> Array:
    """The four rules, at each point, that hold the areas to these."""
    rules = np.zeros((len(areas), 4, CONSTANT + 1))
    rules[:, :, :FACTOR] = -np.eye(4)
    rules[:, :, CONSTANT] = areas
    return rules


def at_least(areas: Array) -> Array:
    """The four rules, at each point, that keep the areas above these. Zeros make no rules."""
    return -at_most(areas) * (areas.max(axis=1) > 0)[:, None, None]


class Aim(NamedTuple):
    """What is sought: the price of steel, the reward for load and its limit, and the tolerance."""

    price: float
    reward: float
    most: float
    ease: float


_LEAST_STEEL = Aim(price=1.0, reward=_REWARD, most=1.0, ease=_DESIGN_EASE)
_GREATEST_LOAD = Aim(price=0.0, reward=1.0, most=_ENOUGH, ease=CHECK_EASE)


def _solve(
    plates: Plates,
    aim: Aim,
    scale: Array,
    rules: Array,
    strengths: Array,
    push: Array | float,
    guarded: bool,
) -> Solution:
    """Solve with every force in units of `scale`. Rules of zeros come last, and do not count."""
    count, case_count = plates.loads.shape[:2]
    unit = scale[:, None, None]
    cases = records((count, case_count), interior.CASE)
    cases.load = plates.loads / unit
    cases.weakness = unit / strengths
    cases.push = push
    if guarded:
        cases.reach = _faces.reach(plates) / unit

    first = np.zeros((count, 1, CONSTANT + 1))
    first[..., FACTOR] = -1
    first[..., CONSTANT] = aim.most
    rules = np.concatenate([first, rules], axis=1)
    # Each rule is divided by its largest weight, so that the tolerance suits them all.
    rules[..., :FACTOR] *= unit
    weight = np.abs(rules[..., :CONSTANT]).max(axis=-1, keepdims=True)
    rules /= np.maximum(weight, _TINY)

    problems = records(count, interior.PROBLEM)
    problems.price = aim.price
    problems.reward = aim.reward
    problems.ease = aim.ease
    problems.guarded = guarded
    problems.rule_count = np.count_nonzero(weight[..., 0], axis=1)
    room = records(1, interior.ROOM)
    blocks = records(-(-case_count // LANES), BLOCK)
    interior.run(plates.sections, problems, rules, cases, room, blocks)

    areas = problems.shared[:, :FACTOR]
    return Solution(
        areas=np.where(areas < _NO_STEEL, 0.0, areas) * scale[:, None],
        factor=np.where(problems.solved, np.maximum(problems.shared[:, FACTOR], 0), np.nan),
        forces=np.where(np.abs(cases.force) < _NO_STEEL, 0.0, cases.force) * unit,
        burden=cases.burden,
    )


def least_steel(
    plates: Plates, strengths: Array, push: Array, guarded: bool, rules: Array | None = None
) -> Solution:
    """The least areas that carry every case.

    Args:
        plates: The sections and their loads.
        strengths: From `_faces.strength`.
        push: The share of the bars that each case counts in compression.
        guarded: Whether bars at a compressed face must not pull.
        rules: Further rules, shape (points, rules, 6).
    """
    scale = np.maximum(plates.sizes.max(axis=1), _TINY)
    if rules is None:
        rules = np.empty((len(plates), 0, CONSTANT + 1))
    found = _solve(plates, _LEAST_STEEL, scale, rules, strengths, push, guarded)
    return found._replace(factor=np.where(found.factor > 1 - TOLERANCE, 1.0, found.factor))


def greatest_load(
    plates: Plates, areas: Array, heaviest: Array, push: float, guarded: bool
) -> Solution:
    """The greatest multiple of each point's one case that its bars carry.

    `heaviest` is the largest load at the point that the case comes from.
    """
    scale = np.maximum(np.maximum(heaviest, areas.sum(axis=1)), _TINY)
    sizes = plates.sizes[:, 0]
    start = scale / np.maximum(sizes, _TINY)
    raised = replace(plates, loads=plates.loads * start[:, None, None])
    strengths = _faces.strength(raised)
    found = _solve(raised, _GREATEST_LOAD, scale, at_most(areas), strengths, push, guarded)
    found = found._replace(factor=np.where(sizes > 0, found.factor * start, np.inf))
    # A light thrust on plain concrete collapses at so many times `scale` that round-off can hide
    # the optimum. Such a case is solved again in units of the concrete's strength.
    again = np.isnan(found.factor) & (scale < 1)
    if again.any():
        second = greatest_load(plates[again], areas[again], np.ones(again.sum()), push, guarded)
        for part, mended in zip(found, second, strict=True):
            part[again] = mended
    return found
