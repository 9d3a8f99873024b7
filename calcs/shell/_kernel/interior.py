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

from calcs.shell._kernel.algebra import (
    UNIT,
    Record,
    Records,
    Tensor,
    clear,
    compiled,
    crossings,
    dot,
    eliminate,
    entry,
    inlined,
    inverse,
    plus,
    product,
    read,
    smaller,
    substitute,
    times,
    triple,
    write,
)
from calcs.typing import Array

FACTOR = 4
"""The load factor's place, after four areas among the shared unknowns, or four bar forces."""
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

# A linear constraint's slack and price, and their steps.
_PAIR = ("slack", "price", "slack_step", "price_step")
CASE_ROOM = np.dtype(
    [
        *((name, float, (3, 4)) for name in _PAIR),  # for each kind of bound, on each layer
        *((f"face_{name}", float, (2, 3)) for name in _PAIR),  # a tensor for each face
        ("slopes", float, (2, 5, 3)),  # of each margin, with the bar forces and the load factor
        ("matrix", float, (9, 9)),  # Newton's equations: four bar forces, then the shared five
        ("step", float, 9),
    ]
)
ROOM = np.dtype(
    [
        *((name, float, MOST_RULES) for name in _PAIR),  # for each rule
        ("matrix", float, (5, 5)),
        ("step", float, 5),
    ]
)

TOLERANCE = 1e-9
"""The precision of the optimum, where the largest load is 1."""
_SHARED = 4
"""Where the shared unknowns start in a case's equations."""
_PULL, _PUSH, _REACH = range(3)
"""The kinds of bound on a bar force: yield in tension, yield in compression, and `reach`."""

_ITERATIONS = 150  # About twenty are usual.
_PATIENCE = 50
_COARSE = 1e-5
"""After `_PATIENCE` iterations round-off is in the way. The gap sought then widens, up to this."""
_SHRINKS = (0.02, 0.3)
"""The least share of the gap that a step aims at: in a bold attempt, and then in a wary one."""
_INSIDE = 0.95
"""A step goes this share of the way to where a slack or a price would vanish, or a little more."""


class _Bound(NamedTuple):
    """own·force + other·shared[unknown] ≥ 0"""

    own: float
    other: float
    unknown: int


@inlined
def _bound(case: Record, kind: int, layer: int) -> _Bound:
    if kind == _PULL:
        return _Bound(-1.0, 1.0, layer)
    if kind == _PUSH:
        return _Bound(1.0, case.push, layer)
    return _Bound(-1.0, case.reach[layer], FACTOR)


@inlined
def _kinds(problem: Record) -> int:
    """How many kinds of bound apply."""
    return _REACH + problem.guarded


@inlined
def _place(k: int) -> int:
    """Where a margin's unknown k, a bar force or the load factor, is in a case's equations."""
    return k if k < FACTOR else _SHARED + FACTOR


@inlined
def _to_concrete(plate: Record, case: Record, k: int) -> Tensor:
    """The compression that a unit of a margin's unknown k puts into the concrete."""
    return read(plate.along[k], 0) if k < FACTOR else times(-1.0, read(case.load, 0))


@inlined
def _to_moment(plate: Record, case: Record, k: int, face: int) -> Tensor:
    """The moment with which it resists, about the face opposite `face`: 0 bottom, 1 top."""
    side = 1.0 - 2.0 * face
    if k < FACTOR:
        return times(0.5 + side * plate.level[k], read(plate.along[k], 0))
    return plus(times(-side, read(case.load, 3)), -0.5, read(case.load, 0))


@inlined
def _add_face(
    plate: Record, problem: Record, case: Record, own: Record, face: int, gap: float
) -> float:
    """Add a face's margin to the case's equations. Returns by how much it is negative."""
    concrete = Tensor(0.0, 0.0, 0.0)
    margin = times(problem.ease, UNIT)
    for k in range(5):
        value = case.force[k] if k < FACTOR else problem.shared[FACTOR]
        concrete = plus(concrete, value, _to_concrete(plate, case, k))
        margin = plus(margin, value, _to_moment(plate, case, k, face))
    weakness = case.weakness[1 - face]
    margin = plus(margin, -weakness / 2, product(concrete, concrete))

    slack = read(own.face_slack[face], 0)
    price = read(own.face_price[face], 0)
    over_slack = inverse(slack)
    misfit = plus(margin, -1.0, slack)
    write(own.face_slack_step[face], misfit)
    pull = plus(times(gap, over_slack), -1.0, triple(price, misfit, over_slack))
    for k in range(5):
        spread = _to_concrete(plate, case, k)
        slope = plus(_to_moment(plate, case, k, face), -weakness, product(concrete, spread))
        write(own.slopes[face, k], slope)
        own.step[_place(k)] += dot(pull, slope)
        stiffness = triple(price, slope, over_slack)
        curvature = times(weakness, product(price, spread))
        for j in range(k + 1):
            own.matrix[_place(k), _place(j)] += dot(stiffness, read(own.slopes[face, j], 0))
            own.matrix[_place(k), _place(j)] += dot(curvature, _to_concrete(plate, case, j))
    return -smaller(margin)


@inlined
def _add_bounds(problem: Record, case: Record, own: Record, gap: float) -> float:
    """Add the bounds on the bar forces to the case's equations. Returns their worst breach."""
    worst = 0.0
    for kind in range(_kinds(problem)):
        for layer in range(4):
            bound = _bound(case, kind, layer)
            value = bound.own * case.force[layer] + bound.other * problem.shared[bound.unknown]
            value += problem.ease
            worst = max(worst, -value)
            slack = own.slack[kind, layer]
            price = own.price[kind, layer]
            own.slack_step[kind, layer] = value - slack
            stiffness = price / slack
            pull = (gap - price * (value - slack)) / slack
            shared = _SHARED + bound.unknown
            own.matrix[layer, layer] += stiffness
            own.matrix[shared, layer] += stiffness * bound.own * bound.other
            own.matrix[shared, shared] += stiffness * bound.other**2
            own.step[layer] += pull * bound.own
            own.step[shared] += pull * bound.other
    return worst


@compiled
def _add_case(
    plate: Record, problem: Record, room: Record, case: Record, own: Record, gap: float
) -> float:
    """Add a case to the shared equations, without its own unknowns. Returns its worst breach."""
    for i in range(9):
        own.step[i] = 0.0
        for j in range(9):
            own.matrix[i, j] = 0.0
    worst = _add_bounds(problem, case, own, gap)
    for face in range(2):
        worst = max(worst, _add_face(plate, problem, case, own, face, gap))
    eliminate(own.matrix, own.step, 4, 9)
    for i in range(5):
        room.step[i] += own.step[_SHARED + i]
        for j in range(i + 1):
            room.matrix[i, j] += own.matrix[_SHARED + i, _SHARED + j]
    return worst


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


class _Haste(NamedTuple):
    """One over the length of step at which the first slack, and the first price, would vanish."""

    slack: float
    price: float


@inlined
def _hastened(haste: _Haste, slack: float, price: float) -> _Haste:
    return _Haste(max(haste.slack, slack), max(haste.price, price))


@inlined
def _rule_steps(problem: Record, rules: Array, room: Record, gap: float) -> _Haste:
    """Given the shared step, find those of the rules' slacks and prices."""
    haste = _Haste(0.0, 0.0)
    for r in range(problem.rule_count):
        slack = room.slack[r]
        price = room.price[r]
        for i in range(5):
            room.slack_step[r] += rules[r, i] * room.step[i]
        room.price_step[r] = (gap - price * room.slack_step[r]) / slack - price
        haste = _hastened(haste, -room.slack_step[r] / slack, -room.price_step[r] / price)
    return haste


@compiled
def _case_steps(
    problem: Record, room: Record, case: Record, own: Record, gap: float, haste: _Haste
) -> _Haste:
    """Given the shared step, find those of a case's bar forces, slacks and prices."""
    for i in range(5):
        own.step[_SHARED + i] = room.step[i]
    substitute(own.matrix, own.step, 4, 9)
    for kind in range(_kinds(problem)):
        for layer in range(4):
            bound = _bound(case, kind, layer)
            slack = own.slack[kind, layer]
            price = own.price[kind, layer]
            step = own.slack_step[kind, layer] + bound.own * own.step[layer]
            step += bound.other * room.step[bound.unknown]
            own.slack_step[kind, layer] = step
            own.price_step[kind, layer] = (gap - price * step) / slack - price
            haste = _hastened(haste, -step / slack, -own.price_step[kind, layer] / price)
    for face in range(2):
        face_slack = read(own.face_slack[face], 0)
        face_price = read(own.face_price[face], 0)
        slack_step = read(own.face_slack_step[face], 0)
        for k in range(5):
            slack_step = plus(slack_step, own.step[_place(k)], read(own.slopes[face, k], 0))
        over_slack = inverse(face_slack)
        aimed = plus(times(gap, over_slack), -1.0, triple(face_price, slack_step, over_slack))
        price_step = plus(aimed, -1.0, face_price)
        write(own.face_slack_step[face], slack_step)
        write(own.face_price_step[face], price_step)
        slack_haste = max(crossings(slack_step, face_slack))
        haste = _hastened(haste, slack_haste, max(crossings(price_step, face_price)))
    return haste


@inlined
def _advance(problem: Record, case: Record, own: Record, primal: float, dual: float) -> float:
    """Take a case's steps, and return the sum of its slacks times their prices."""
    total = 0.0
    for layer in range(4):
        case.force[layer] += primal * own.step[layer]
    for kind in range(_kinds(problem)):
        for layer in range(4):
            own.slack[kind, layer] += primal * own.slack_step[kind, layer]
            own.price[kind, layer] += dual * own.price_step[kind, layer]
            total += own.slack[kind, layer] * own.price[kind, layer]
    case.burden = 0.0
    for face in range(2):
        for i in range(3):
            own.face_slack[face, i] += primal * own.face_slack_step[face, i]
            own.face_price[face, i] += dual * own.face_price_step[face, i]
        price = read(own.face_price[face], 0)
        total += dot(price, read(own.face_slack[face], 0))
        case.burden -= dot(price, read(own.slopes[face, FACTOR], 0))
    return total


@inlined
def _start(problem: Record, cases: Records, room: Record, owns: Records, gap: float) -> None:
    """No steel and the whole load. That breaks the constraints, which the steps then mend."""
    clear(problem.shared)
    problem.shared[FACTOR] = 1.0
    for r in range(problem.rule_count):
        room.price[r] = max(problem.reward, gap) if r == 0 else gap
        room.slack[r] = gap / room.price[r]
    for c in range(len(cases)):
        clear(cases[c].force)
        for kind in range(3):
            for layer in range(4):
                owns[c].slack[kind, layer] = 1.0
                owns[c].price[kind, layer] = gap
        for face in range(2):
            write(owns[c].face_slack[face], UNIT)
            write(owns[c].face_price[face], times(gap, UNIT))


@inlined
def _attempt(
    plate: Record,
    problem: Record,
    rules: Array,
    cases: Records,
    room: Record,
    owns: Records,
    wary: int,
) -> bool:
    """A bold attempt expects the load to be carried. A wary one starts far from any limit."""
    count = len(cases)
    gap = (problem.reward if wary else 1.0) / count
    _start(problem, cases, room, owns, gap)
    wanted = TOLERANCE / count / 10
    shrink = 0.3
    for iteration in range(_ITERATIONS if wary else 2 * _PATIENCE):
        if iteration > _PATIENCE:
            wanted = min(2 * wanted, _COARSE / count)
        aim = max(shrink * gap, wanted / 2)
        breach = _add_rules(problem, rules, room, aim)
        for c in range(count):
            breach = max(breach, _add_case(plate, problem, room, cases[c], owns[c], aim))
        if gap <= wanted and breach <= TOLERANCE:
            return True
        eliminate(room.matrix, room.step, 5, 5)
        substitute(room.matrix, room.step, 5, 5)
        haste = _rule_steps(problem, rules, room, aim)
        for c in range(count):
            haste = _case_steps(problem, room, cases[c], owns[c], aim, haste)

        inside = _INSIDE if wary else max(_INSIDE, 1 - shrink)
        primal = inside / max(haste.slack, inside)
        dual = inside / max(haste.price, inside)
        total = 0.0
        for i in range(5):
            problem.shared[i] += primal * room.step[i]
        for r in range(problem.rule_count):
            room.slack[r] += primal * room.slack_step[r]
            room.price[r] += dual * room.price_step[r]
            total += room.slack[r] * room.price[r]
        for c in range(count):
            total += _advance(problem, cases[c], owns[c], primal, dual)
        gap = total / (problem.rule_count + 4 * (_kinds(problem) + 1) * count)
        if not gap > 0:  # Round-off has taken a slack past zero, or made a NaN.
            break
        # After a short step, aim nearer the middle.
        shrink = min(max((1 - min(primal, dual)) ** 2, _SHRINKS[wary]), 0.5)
    return False


@entry
def run(
    plates: Records, problems: Records, rules: Array, cases: Records, rooms: Records, owns: Records
) -> None:
    """Solve each problem. `rooms` holds one `ROOM`, and `owns` a `CASE_ROOM` for each case.

    A problem's rules are rows of five weights and a constant: weights·shared + constant ≥ 0.
    The first must limit the load factor.
    """
    for p in range(len(problems)):
        problem = problems[p]
        for wary in range(2):
            problem.solved = _attempt(plates[p], problem, rules[p], cases[p], rooms[0], owns, wary)
            if problem.solved:
                break
