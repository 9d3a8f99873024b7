"""A load case's part in the interior-point method of `interior`: its constraints and its steps.

Cases lie side by side in blocks, a lane each. Every function here does the same to each lane, with
no loop left that the compiler cannot unroll, so the processor works on several cases at once.
"""

from typing import NamedTuple

import numpy as np

from calcs.shell._kernel.algebra import (
    UNIT,
    Record,
    Tensor,
    clear,
    compiled,
    copy,
    crossings,
    dot,
    eliminate,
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
SHARED = 4
"""Where the shared unknowns start in a case's equations, after its bar forces."""
LANES = 16
_WIDTH = 8
_FEW = 1
"""A processor takes up to `_WIDTH` lanes at once. Filling them pays for more than `_FEW` cases."""

_PULL, _PUSH, _REACH = range(3)
"""The kinds of bound on a bar force: yield in tension, yield in compression, and `reach`."""


class _Case(NamedTuple):
    """One lane of a block."""

    load: Array
    weakness: Array
    reach: Array
    push: Array
    force: Array
    # For each kind of bound, on each layer.
    slack: Array
    price: Array
    slack_step: Array
    price_step: Array
    # A tensor for each face.
    face_slack: Array
    face_price: Array
    face_slack_step: Array
    face_price_step: Array
    slopes: Array  # of each face's margin, with the four bar forces and the load factor
    matrix: Array  # Newton's equations, and their right side or solution
    step: Array


PAIR = ("slack", "price", "slack_step", "price_step")
BLOCK = np.dtype(
    [
        ("used", np.intp),  # how many lanes hold a case of their own
        ("load", float, (6, LANES)),
        ("weakness", float, (2, LANES)),
        ("reach", float, (4, LANES)),
        ("push", float, (1, LANES)),
        ("force", float, (4, LANES)),
        *((name, float, (3, 4, LANES)) for name in PAIR),
        *((f"face_{name}", float, (2, 3, LANES)) for name in PAIR),
        ("slopes", float, (2, 5, 3, LANES)),
        ("matrix", float, (9, 9, LANES)),
        ("step", float, (9, LANES)),
        # What each pass finds.
        ("breach", float, LANES),
        ("slack_haste", float, LANES),
        ("price_haste", float, LANES),
        ("products", float, LANES),
        ("burden", float, LANES),
    ]
)


@inlined
def _case(block: Record, lane: int) -> _Case:
    return _Case(
        block.load[:, lane],
        block.weakness[:, lane],
        block.reach[:, lane],
        block.push[:, lane],
        block.force[:, lane],
        block.slack[:, :, lane],
        block.price[:, :, lane],
        block.slack_step[:, :, lane],
        block.price_step[:, :, lane],
        block.face_slack[:, :, lane],
        block.face_price[:, :, lane],
        block.face_slack_step[:, :, lane],
        block.face_price_step[:, :, lane],
        block.slopes[:, :, :, lane],
        block.matrix[:, :, lane],
        block.step[:, lane],
    )


@inlined
def lanes(block: Record) -> np.uint64:
    """How many lanes to work. It is unsigned, so that the compiler knows no index is negative."""
    spare = -block.used % _WIDTH
    return np.uint64(block.used + spare if spare < _WIDTH - _FEW else block.used)


@compiled
def start(block: Record, lane: int, given: Record, gap: float) -> None:
    """Put a case in a lane, with no bar force, and with every slack times its price at `gap`."""
    case = _case(block, lane)
    copy(case.load, given.load)
    copy(case.weakness, given.weakness)
    copy(case.reach, given.reach)
    case.push[0] = given.push
    clear(case.force)
    for kind in range(3):
        for layer in range(4):
            case.slack[kind, layer] = 1.0
            case.price[kind, layer] = gap
    for face in range(2):
        write(case.face_slack[face], UNIT)
        write(case.face_price[face], times(gap, UNIT))


class _Common(NamedTuple):
    """What all lanes read. It is held apart, so the compiler can see that no lane changes it."""

    level: tuple[float, ...]
    along: tuple[Tensor, ...]
    shared: tuple[float, ...]
    ease: float


@inlined
def _common(plate: Record, problem: Record) -> _Common:
    z = plate.level
    shared = problem.shared
    x_bars = read(plate.along[0], 0)
    y_bars = read(plate.along[1], 0)
    return _Common(
        (z[0], z[1], z[2], z[3]),
        (x_bars, y_bars, x_bars, y_bars),
        (shared[0], shared[1], shared[2], shared[3], shared[FACTOR]),
        problem.ease,
    )


class _Bound(NamedTuple):
    """own·force + other·shared[unknown] ≥ 0"""

    own: float
    other: float
    unknown: int


@inlined
def _bound(case: _Case, kind: int, layer: int) -> _Bound:
    if kind == _PULL:
        return _Bound(-1.0, 1.0, layer)
    if kind == _PUSH:
        return _Bound(1.0, case.push[0], layer)
    return _Bound(-1.0, case.reach[layer], FACTOR)


@inlined
def _place(k: int) -> int:
    """Where a margin's unknown k, a bar force or the load factor, is in a case's equations."""
    return k if k < FACTOR else SHARED + FACTOR


@inlined
def _to_concrete(common: _Common, case: _Case, k: int) -> Tensor:
    """The compression that a unit of a margin's unknown k puts into the concrete."""
    return common.along[k] if k < FACTOR else times(-1.0, read(case.load, 0))


@inlined
def _to_moment(common: _Common, case: _Case, k: int, face: int) -> Tensor:
    """The moment with which it resists, about the face opposite `face`: 0 bottom, 1 top."""
    side = 1.0 - 2.0 * face
    if k < FACTOR:
        return times(0.5 + side * common.level[k], common.along[k])
    return plus(times(-side, read(case.load, 3)), -0.5, read(case.load, 0))


class _Face(NamedTuple):
    """What the rows of one face's margin have in common."""

    side: int
    concrete: Tensor
    weakness: float
    price: Tensor
    over_slack: Tensor
    pull: Tensor


@inlined
def _add_row(common: _Common, case: _Case, face: _Face, k: int) -> None:
    """Add a face's terms to the equation of its margin's unknown k."""
    spread = _to_concrete(common, case, k)
    direct = _to_moment(common, case, k, face.side)
    slope = plus(direct, -face.weakness, product(face.concrete, spread))
    write(case.slopes[face.side, k], slope)
    case.step[_place(k)] += dot(face.pull, slope)
    stiffness = triple(face.price, slope, face.over_slack)
    curvature = times(face.weakness, product(face.price, spread))
    for j in range(k + 1):
        term = dot(stiffness, read(case.slopes[face.side, j], 0))
        case.matrix[_place(k), _place(j)] += term + dot(curvature, _to_concrete(common, case, j))


@inlined
def _add_face(common: _Common, case: _Case, side: int, gap: float) -> float:
    """Add a face's margin to the case's equations. Returns by how much it is negative."""
    concrete = Tensor(0.0, 0.0, 0.0)
    margin = times(common.ease, UNIT)
    for k in range(5):
        value = case.force[k] if k < FACTOR else common.shared[FACTOR]
        concrete = plus(concrete, value, _to_concrete(common, case, k))
        margin = plus(margin, value, _to_moment(common, case, k, side))
    weakness = case.weakness[1 - side]
    margin = plus(margin, -weakness / 2, product(concrete, concrete))

    slack = read(case.face_slack[side], 0)
    price = read(case.face_price[side], 0)
    over_slack = inverse(slack)
    misfit = plus(margin, -1.0, slack)
    write(case.face_slack_step[side], misfit)
    pull = plus(times(gap, over_slack), -1.0, triple(price, misfit, over_slack))
    face = _Face(side, concrete, weakness, price, over_slack, pull)
    _add_row(common, case, face, 0)
    _add_row(common, case, face, 1)
    _add_row(common, case, face, 2)
    _add_row(common, case, face, 3)
    _add_row(common, case, face, FACTOR)
    return -smaller(margin)


@inlined
def _add_bounds(common: _Common, case: _Case, kind: int, gap: float) -> float:
    """Add one kind of bound to the case's equations. Returns its worst breach."""
    worst = 0.0
    for layer in range(4):
        bound = _bound(case, kind, layer)
        value = bound.own * case.force[layer] + bound.other * common.shared[bound.unknown]
        value += common.ease
        worst = max(worst, -value)
        slack = case.slack[kind, layer]
        price = case.price[kind, layer]
        case.slack_step[kind, layer] = value - slack
        stiffness = price / slack
        pull = (gap - price * (value - slack)) / slack
        shared = SHARED + bound.unknown
        case.matrix[layer, layer] += stiffness
        case.matrix[shared, layer] += stiffness * bound.own * bound.other
        case.matrix[shared, shared] += stiffness * bound.other**2
        case.step[layer] += pull * bound.own
        case.step[shared] += pull * bound.other
    return worst


@compiled
def equations(plate: Record, problem: Record, block: Record, gap: float) -> None:
    """Write each case's equations, and eliminate its bar forces. Also fills in `breach`."""
    common = _common(plate, problem)
    for lane in range(lanes(block)):
        case = _case(block, lane)
        for i in range(9):
            case.step[i] = 0.0
            for j in range(i + 1):
                case.matrix[i, j] = 0.0
        pull = _add_bounds(common, case, _PULL, gap)
        block.breach[lane] = max(pull, _add_bounds(common, case, _PUSH, gap))
    if problem.guarded:
        for lane in range(lanes(block)):
            breach = _add_bounds(common, _case(block, lane), _REACH, gap)
            block.breach[lane] = max(block.breach[lane], breach)
    for lane in range(lanes(block)):
        bottom = _add_face(common, _case(block, lane), 0, gap)
        top = _add_face(common, _case(block, lane), 1, gap)
        block.breach[lane] = max(block.breach[lane], bottom, top)
    for lane in range(lanes(block)):
        eliminate(block.matrix[:, :, lane], block.step[:, lane], SHARED, 9)


@inlined
def _hasten(block: Record, lane: int, slack: float, price: float) -> None:
    block.slack_haste[lane] = max(block.slack_haste[lane], slack)
    block.price_haste[lane] = max(block.price_haste[lane], price)


@inlined
def _bound_steps(block: Record, lane: int, kind: int, gap: float) -> None:
    case = _case(block, lane)
    for layer in range(4):
        bound = _bound(case, kind, layer)
        slack = case.slack[kind, layer]
        price = case.price[kind, layer]
        step = case.slack_step[kind, layer] + bound.own * case.step[layer]
        step += bound.other * case.step[SHARED + bound.unknown]
        case.slack_step[kind, layer] = step
        case.price_step[kind, layer] = (gap - price * step) / slack - price
        _hasten(block, lane, -step / slack, -case.price_step[kind, layer] / price)


@inlined
def _haste(value: Tensor, step: Tensor) -> float:
    first, second = crossings(step, value)
    return max(first, second)


@inlined
def _face_steps(block: Record, lane: int, side: int, gap: float) -> None:
    case = _case(block, lane)
    slack = read(case.face_slack[side], 0)
    price = read(case.face_price[side], 0)
    slack_step = read(case.face_slack_step[side], 0)
    for k in range(5):
        slack_step = plus(slack_step, case.step[_place(k)], read(case.slopes[side, k], 0))
    over_slack = inverse(slack)
    aimed = plus(times(gap, over_slack), -1.0, triple(price, slack_step, over_slack))
    price_step = plus(aimed, -1.0, price)
    write(case.face_slack_step[side], slack_step)
    write(case.face_price_step[side], price_step)
    _hasten(block, lane, _haste(slack, slack_step), _haste(price, price_step))


@compiled
def steps(problem: Record, block: Record, shared_step: Array, gap: float) -> None:
    """Given the shared step, find those of each case's bar forces, slacks and prices.

    A haste is one over the length of step at which a slack, or a price, would vanish.
    """
    for lane in range(lanes(block)):
        for i in range(5):
            block.step[SHARED + i, lane] = shared_step[i]
    for lane in range(lanes(block)):
        substitute(block.matrix[:, :, lane], block.step[:, lane], SHARED, 9)
        block.slack_haste[lane] = 0.0
        block.price_haste[lane] = 0.0
        _bound_steps(block, lane, _PULL, gap)
        _bound_steps(block, lane, _PUSH, gap)
    for lane in range(lanes(block)):
        _face_steps(block, lane, 0, gap)
        _face_steps(block, lane, 1, gap)
    if problem.guarded:
        for lane in range(lanes(block)):
            _bound_steps(block, lane, _REACH, gap)


@inlined
def _advance_bounds(case: _Case, kind: int, primal: float, dual: float) -> float:
    products = 0.0
    for layer in range(4):
        case.slack[kind, layer] += primal * case.slack_step[kind, layer]
        case.price[kind, layer] += dual * case.price_step[kind, layer]
        products += case.slack[kind, layer] * case.price[kind, layer]
    return products


@compiled
def advance(problem: Record, block: Record, primal: float, dual: float) -> None:
    """Take these shares of the steps. Fills in `burden`, and the sum of slacks times prices."""
    for lane in range(lanes(block)):
        case = _case(block, lane)
        for layer in range(4):
            case.force[layer] += primal * case.step[layer]
        products = _advance_bounds(case, _PULL, primal, dual)
        products += _advance_bounds(case, _PUSH, primal, dual)
        burden = 0.0
        for side in range(2):
            for i in range(3):
                case.face_slack[side, i] += primal * case.face_slack_step[side, i]
                case.face_price[side, i] += dual * case.face_price_step[side, i]
            price = read(case.face_price[side], 0)
            products += dot(price, read(case.face_slack[side], 0))
            burden -= dot(price, read(case.slopes[side, FACTOR], 0))
        block.products[lane] = products
        block.burden[lane] = burden
    if problem.guarded:
        for lane in range(lanes(block)):
            block.products[lane] += _advance_bounds(_case(block, lane), _REACH, primal, dual)
