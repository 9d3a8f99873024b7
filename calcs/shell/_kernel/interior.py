"""The least steel, or the greatest load, that meets the plastic yield condition in every case.

A beam holds if its bars' moment about the compressed face exceeds that of the load by C²/(2f),
the moment of a stress block of force C and strength f. A plate holds if the same is true of
tensors, at both faces: neither face's margin may have a negative principal value. Each margin is
concave in the bar forces, so the problem is convex, and has no optimum but the true one.

The solver is a primal-dual interior-point method. Each constraint has a slack, by which it holds,
and a price. Newton's method drives every product of the two towards a common value, the gap, and
the gap towards zero. The unknowns are four bar forces for each case, and five that the cases
share: the four areas and the load factor. Each case's own are eliminated first, so the work grows
only linearly with the cases.
"""

from typing import NamedTuple

import numpy as np

from calcs.shell._kernel import cases
from calcs.shell._kernel.algebra import (
    Record,
    Records,
    clear,
    eliminate,
    entry,
    inlined,
    substitute,
)
from calcs.shell._kernel.cases import FACTOR, LANES, PAIR, SHARED
from calcs.typing import Array

MOST_RULES = 96

CASE = np.dtype(
    [
        ("load", float, 6),
        ("weakness", float, 2),  # one over the strength of the concrete at each face
        ("push", float),  # the share of the bars that counts in compression
        ("reach", float, 4),  # the most that each layer may pull, if the problem is `guarded`
        ("force", float, 4),  # found: the bar forces
        ("burden", float),  # found: the rate at which the cost would grow with this load
    ]
)
PROBLEM = np.dtype(
    [
        ("price", float),  # of a unit of area
        ("reward", float),  # for a unit of load factor
        ("ease", float),  # by how much any constraint may be broken
        ("guarded", np.intp),
        ("rule_count", np.intp),
        ("shared", float, 5),  # found: the areas and the load factor
        ("solved", np.intp),  # found: 1 if every constraint is met, at the optimum
    ]
)
ROOM = np.dtype(
    [
        *((name, float, MOST_RULES) for name in PAIR),  # for each rule
        ("matrix", float, (5, 5)),  # the equations of the shared unknowns
        ("step", float, 5),
    ]
)

TOLERANCE = 1e-9
"""The precision of the optimum, where the largest load is 1."""

_ITERATIONS = 150  # About twenty are usual.
_PATIENCE = 50
_COARSE = 1e-5
"""After `_PATIENCE` iterations round-off is in the way. The gap sought then widens, up to this."""
_SHRINKS = (0.02, 0.3)
"""The least share of the gap that a step aims at: in a bold attempt, and then in a wary one."""
_INSIDE = 0.8
"""A step goes this share of the way to where a slack or a price would vanish, or a little more."""
_HOPE = 20
_STUCK = 1e-3
"""A bold attempt with such a breach after so many iterations is up against a crushing load."""
_ATTEMPTS = 3
_WIDENING = 50.0
"""Each further attempt settles for this many times the gap."""
_WARY_GAP = 1e4
"""A wary attempt starts from a gap as large as any reward."""
_FIRST_SHRINK = 0.3
_MOST_SHRINK = 0.8
"""The share that the first step aims at, and the most that any does."""


class _Lengths(NamedTuple):
    """The shares of their steps that the slacks and unknowns take, and that the prices take."""

    primal: float
    dual: float


@inlined
def _start(
    problem: Record, rules: Array, given: Records, room: Record, blocks: Records, gap: float
) -> None:
    """No steel and the whole load. That breaks the constraints, which the steps then mend."""
    clear(problem.shared)
    problem.shared[FACTOR] = 1.0
    for r in range(problem.rule_count):
        # The limit on the load factor is expected to bind, at the price of the reward.
        expected = gap / max(problem.reward, gap) if r == 0 else 1.0
        room.slack[r] = max(rules[r, FACTOR] + rules[r, 5], expected)
        room.price[r] = gap / room.slack[r]
    for b in range(len(blocks)):
        blocks[b].used = min(len(given) - b * LANES, LANES)
        # A spare lane repeats the last case, and is never read.
        for lane in range(int(cases.lanes(blocks[b]))):
            cases.start(blocks[b], lane, given[min(b * LANES + lane, len(given) - 1)], gap)


@inlined
def _add_rules(problem: Record, rules: Array, room: Record, gap: float) -> float:
    """Start the shared equations with the cost and the rules. Returns their worst breach."""
    for i in range(5):
        room.step[i] = -problem.price if i < FACTOR else problem.reward
        for j in range(5):
            room.matrix[i, j] = 0.0
    worst = 0.0
    for r in range(problem.rule_count):
        value = rules[r, 5] + problem.ease
        for i in range(5):
            value += rules[r, i] * problem.shared[i]
        worst = max(worst, -value)
        slack = room.slack[r]
        price = room.price[r]
        room.slack_step[r] = value - slack
        for i in range(5):
            room.step[i] += rules[r, i] * (gap - price * (value - slack)) / slack
            for j in range(i + 1):
                room.matrix[i, j] += rules[r, i] * rules[r, j] * price / slack
    return worst


@inlined
def _shared_step(
    plate: Record, problem: Record, rules: Array, room: Record, blocks: Records, gap: float
) -> float:
    """Solve Newton's equations for the shared unknowns. Returns the worst breach of a limit."""
    worst = _add_rules(problem, rules, room, gap)
    for b in range(len(blocks)):
        block = blocks[b]
        cases.equations(plate, problem, block, gap)
        for lane in range(block.used):
            worst = max(worst, block.breach[lane])
            for i in range(5):
                room.step[i] += block.step[SHARED + i, lane]
                for j in range(i + 1):
                    room.matrix[i, j] += block.matrix[SHARED + i, SHARED + j, lane]
    eliminate(room.matrix, room.step, 5, 5)
    substitute(room.matrix, room.step, 5, 5)
    return worst


@inlined
def _other_steps(
    problem: Record, rules: Array, room: Record, blocks: Records, gap: float, inside: float
) -> _Lengths:
    """Find every other step, and how much of them can be taken."""
    slack_haste = inside
    price_haste = inside
    for r in range(problem.rule_count):
        slack = room.slack[r]
        price = room.price[r]
        for i in range(5):
            room.slack_step[r] += rules[r, i] * room.step[i]
        room.price_step[r] = (gap - price * room.slack_step[r]) / slack - price
        slack_haste = max(slack_haste, -room.slack_step[r] / slack)
        price_haste = max(price_haste, -room.price_step[r] / price)
    for b in range(len(blocks)):
        block = blocks[b]
        cases.steps(problem, block, room.step, gap)
        for lane in range(block.used):
            slack_haste = max(slack_haste, block.slack_haste[lane])
            price_haste = max(price_haste, block.price_haste[lane])
    return _Lengths(inside / slack_haste, inside / price_haste)


@inlined
def _advance(problem: Record, room: Record, blocks: Records, lengths: _Lengths) -> float:
    """Take the steps, and return the new gap: the mean product of a slack and its price."""
    products = 0.0
    count = problem.rule_count
    for i in range(5):
        problem.shared[i] += lengths.primal * room.step[i]
    for r in range(problem.rule_count):
        room.slack[r] += lengths.primal * room.slack_step[r]
        room.price[r] += lengths.dual * room.price_step[r]
        products += room.slack[r] * room.price[r]
    for b in range(len(blocks)):
        block = blocks[b]
        cases.advance(problem, block, lengths.primal, lengths.dual)
        for lane in range(block.used):
            products += block.products[lane]
        # Two faces of two principal values each, and two or three bounds on each of four layers.
        count += block.used * 4 * (3 + problem.guarded)
    return products / count


@inlined
def _attempt(
    plate: Record,
    problem: Record,
    rules: Array,
    given: Records,
    room: Record,
    blocks: Records,
    attempt: int,
) -> bool:
    """The first attempt is bold, and expects the load to be carried.

    Later ones are wary: they start far from any limit, and settle for a wider gap.
    """
    wary = min(attempt, 1)
    gap = (_WARY_GAP if wary else 1.0) / len(given)
    _start(problem, rules, given, room, blocks, gap)
    wanted = TOLERANCE / len(given) / 10 * _WIDENING**attempt
    shrink = _FIRST_SHRINK
    for iteration in range(_ITERATIONS if wary else 2 * _PATIENCE):
        if iteration > _PATIENCE:
            wanted = min(2 * wanted, _COARSE / len(given))
        aim = max(shrink * gap, wanted / 2)
        breach = _shared_step(plate, problem, rules, room, blocks, aim)
        if gap <= wanted and breach <= TOLERANCE:
            return True
        if not wary and iteration > _HOPE and breach > _STUCK:
            break
        inside = max(_INSIDE, 1 - shrink)
        lengths = _other_steps(problem, rules, room, blocks, aim, inside)
        gap = _advance(problem, room, blocks, lengths)
        if not gap > 0:  # Round-off has taken a slack past zero, or made a NaN.
            break
        # After a short step, aim nearer the middle.
        shrink = min(max((1 - min(lengths)) ** 2, _SHRINKS[wary]), _MOST_SHRINK)
    return False


@entry
def run(
    plates: Records,
    problems: Records,
    rules: Array,
    loads: Records,
    rooms: Records,
    blocks: Records,
) -> None:
    """Solve each problem, which has a row of `CASE`s in `loads`.

    A problem's rules are rows of five weights and a constant: weights·shared + constant ≥ 0. The
    first must limit the load factor. `rooms` holds one `ROOM`, and `blocks` a lane for each case.
    """
    for p in range(len(problems)):
        problem = problems[p]
        given = loads[p]
        for attempt in range(_ATTEMPTS):
            room = rooms[0]
            problem.solved = _attempt(plates[p], problem, rules[p], given, room, blocks, attempt)
            if problem.solved:
                break
        for c in range(len(given)):
            block = blocks[c // LANES]
            given[c].burden = block.burden[c % LANES]
            for layer in range(4):
                given[c].force[layer] = block.force[layer, c % LANES]
