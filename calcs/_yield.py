"""The one yield condition, (rx − x)(ry − y) ≥ xy² with rx ≥ x and ry ≥ y.

(x, y, xy) is a load, tension positive, and (rx, ry) the resistance of a net of bars. The condition
says that the net is at least as strong as the load on every plane. It serves a wall, either face
of a slab and each layer of a sandwich; skew bars are a change of basis before it.

Arguments are finite floats or float arrays that broadcast. Only `bar_angle` and `cases` check them.
"""

from typing import NamedTuple

import numpy as np

from calcs._checks import Value, broadcast, finite, non_negative, require
from calcs.typing import Array

ROUND_OFF = 1e-14
"""A net that falls short by less than this share of the load's largest component carries it."""
LIMIT = -1
"""Stands for the lower limit where `joint` names a governing case."""

Pair = tuple[Value, Value]
Triad = tuple[Value, Value, Value]

_TINY = np.finfo(float).tiny
_BLOCK = 2**15
_ROUNDS = 100


def least(x: Value, y: Value, xy: Value, min_x: Value = 0.0, min_y: Value = 0.0) -> Pair:
    """The net (rx, ry) of least sum for one load, with rx ≥ min_x and ry ≥ min_y.

    Each direction takes its own load and |xy|. Where the lower limit leaves the other direction
    more than |xy| to spare, it takes only xy² over that spare. These are the four cases of
    EN 1992-2 Annex F and the solutions of Wood and Armer, in one expression.
    """
    shear = np.abs(xy)
    floor = np.maximum(shear, _TINY)
    rx = np.maximum(x + shear * (shear / np.maximum(floor, min_y - y)), min_x)
    ry = np.maximum(y + shear * (shear / np.maximum(floor, min_x - x)), min_y)
    return rx, ry


def case(rx: Value, ry: Value, min_x: Value = 0.0, min_y: Value = 0.0) -> Value:
    """The case of a net from `least`. 1: both above their limits; 2: only y; 3: only x; 4: none."""
    return np.int8(1) + (rx <= min_x) + np.int8(2) * (ry <= min_y)


def partner(x: Value, y: Value, xy: Value, rx: Value) -> Value:
    """The least ry that goes with `rx`, with no lower limit; infinity where none suffices."""
    spare = rx - x
    with np.errstate(over="ignore"):
        ry = y + xy * (xy / np.where(spare > 0, spare, 1.0))
    return np.where((spare > 0) | ((spare == 0) & (xy == 0)), ry, np.inf)[()]


def mobilised(x: Value, y: Value, xy: Value, rx: Value, ry: Value) -> Pair:
    """The steel forces, within a sufficient net (rx, ry), that compress the concrete least."""
    sx, sy = least(x, y, xy)
    return (
        np.minimum(rx, np.where(ry < sy, np.maximum(sx, partner(y, x, xy, ry)), sx)),
        np.minimum(ry, np.where(rx < sx, np.maximum(sy, partner(x, y, xy, rx)), sy)),
    )


def _size(x: Value, y: Value, xy: Value) -> Value:
    return np.maximum(np.maximum(np.abs(x), np.abs(y)), np.abs(xy))


def _unit(size: Value) -> Value:
    """A power of two near `size`. Dividing by it is exact, and keeps products in range."""
    return np.ldexp(0.5, np.frexp(size)[1])


def _factor(x: Value, y: Value, xy: Value, rx: Value, ry: Value) -> Value:
    """The larger root of rx·ry·u² − b·u + c = 0, in the form that does not cancel."""
    b, c = rx * y + ry * x, x * y - xy * xy
    root = np.hypot(rx * y - ry * x, 2 * np.sqrt(rx * ry) * xy)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        u = np.where(b < 0, 2 * c / (b - root), (b + root) / (2 * rx * ry))
        # 0/0 is left where a direction has neither steel nor load, or there is no steel at all.
        alone = np.where(x > 0, x / rx, 0.0) + np.where(y > 0, y / ry, 0.0)
    u = np.where(np.isnan(u), np.where(c >= 0, alone, np.inf), u)
    return np.maximum(u, 0.0) + 0.0


def utilisation(x: Value, y: Value, xy: Value, rx: Value, ry: Value) -> Value:
    """The least u ≥ 0 for which (u·rx, u·ry) carries the load; infinity where none does."""
    size = _size(x, y, xy)
    load, net = _unit(size), _unit(np.maximum(rx, ry))
    x, y, xy, rx, ry = x / load, y / load, xy / load, rx / net + 0.0, ry / net + 0.0
    slack = ROUND_OFF * (size / load)
    with np.errstate(over="ignore"):
        exact = _factor(x, y, xy, rx, ry) * load / net
        eased = _factor(x - slack, y - slack, xy, rx, ry) * load / net
    # Round-off alone must not fail a net, least of all by infinity where a capacity is zero.
    spared = (exact > 1) & (eased <= 1)
    return np.where(spared, np.where(exact < 1 + 1e-9, 1.0, eased), exact)[()]


def shortfall(x: Value, y: Value, xy: Value, rx: Value, ry: Value) -> Value:
    """The most by which the load exceeds the net on any plane; negative with strength to spare."""
    a, b, square = rx - x, ry - y, xy * xy
    mean = (a + b) / 2
    far = np.sqrt((a - mean) ** 2 + square) + np.abs(mean)
    return np.where(mean > 0, (square - a * b) / np.maximum(far, _TINY), far)


class Joint(NamedTuple):
    """The least net for several loads, and the cases that fix it.

    `case_x` is the case that less rx would fail, and `case_y` likewise; they are equal where one
    case governs alone. Each is an index on the last axis, or `LIMIT`.
    """

    rx: Value
    ry: Value
    case_x: Value
    case_y: Value

    @property
    def governing(self) -> Value:
        """`case_x` and `case_y` on a last axis."""
        return np.stack([self.case_x, self.case_y], axis=-1)


def joint(x: Value, y: Value, xy: Value, min_x: Value = 0.0, min_y: Value = 0.0) -> Joint:
    """The exact net of least sum that carries every load on the last axis.

    The limits broadcast with the other axes. Time is about linear in the number of loads, and the
    points go in blocks, so the working memory is small.
    """
    limits = np.asarray(min_x)[..., None], np.asarray(min_y)[..., None]
    *loads, min_x, min_y = np.broadcast_arrays(x, y, xy, *limits)
    *shape, count = min_x.shape
    loads = [load.reshape(-1, count) for load in loads]
    # The lower limits are one more load, (min_x, min_y, 0). It goes first, to win ties.
    first = [limit[..., :1].reshape(-1, 1) for limit in (min_x, min_y)]
    first.append(np.zeros_like(first[0]))
    net, found = np.empty((2, len(first[0]))), np.empty((2, len(first[0])), dtype=np.intp)
    step = max(1, _BLOCK // count)
    for start in range(0, len(first[0]), step):
        rows = slice(start, start + step)
        block = [np.hstack([a[rows], b[rows]]) for a, b in zip(first, loads, strict=True)]
        net[:, rows], found[:, rows] = _exchange(*block)
    return Joint(*(values.reshape(shape)[()] for values in (*net, *(found + LIMIT))))


def _exchange(x: Array, y: Array, xy: Array) -> tuple[Array, Value]:
    """Solve for two loads, let the worst-served load replace one of them, and repeat.

    The problem is convex, so two loads at most fix the optimum: one that wants more of the steel
    along x, and one that wants more along y. Each exchange narrows the range of rx − ry.
    """
    size = _size(x, y, xy)
    unit = _unit(size.max(axis=1, keepdims=True))
    limits = np.array([x[:, 0], y[:, 0]])
    loads = np.array([x, y, np.abs(xy), ROUND_OFF / 2 * size]) / unit
    pair = np.array([x.argmax(axis=1), y.argmax(axis=1)])
    net, found, todo = np.empty(pair.shape), np.empty_like(pair), np.arange(len(x))
    for remaining in reversed(range(_ROUNDS)):
        rows = np.arange(len(todo))
        rx, ry, by_first, by_second = _two(*loads[:3, rows, pair[0]], *loads[:3, rows, pair[1]])
        short = shortfall(loads[0], loads[1], loads[2], rx[:, None], ry[:, None]) - loads[3]
        worst = short.argmax(axis=1)
        short = short[rows, worst]
        # Whatever round-off leaves is added to the net, so every way out of the loop is safe.
        extra = np.where(short > 0, short + loads[3, rows, worst], 0.0)
        net[:, todo] = rx + extra, ry + extra
        found[:, todo] = np.where(by_first, pair[0], np.where(by_second, pair[1], pair))
        going = (short > 0) & (worst != pair).all(axis=0)
        if not (remaining and going.any()):
            break
        wants_y = loads[0, rows, worst] - loads[1, rows, worst] < rx - ry
        pair[wants_y.astype(int), rows] = worst
        todo, pair, loads = todo[going], pair[:, going], loads[:, going]
    return np.maximum(net * unit[:, 0], limits), found


def _two(x1: Array, y1: Array, t1: Array, x2: Array, y2: Array, t2: Array) -> tuple:
    """The least net for two loads with x1 − y1 ≥ x2 − y2, and whether either governs alone.

    It is the stationary point of one load if that carries the other. Otherwise it is where the
    two curves cross: the root of Kemp's Eq. 5, measured from the asymptotes x1 and y2.
    """
    p, q, gap = x1 - x2, y2 - y1, (t1 - t2) * (t1 + t2)
    first = shortfall(-p, q, t2, t1, t1) <= 0
    second = ~first & (shortfall(p, -q, t1, t2, t2) <= 0)
    root = np.sqrt(np.maximum((p * q + (t1 - t2) ** 2) * (p * q + (t1 + t2) ** 2), 0.0))

    def beyond(p: Array, q: Array, b: Array, own: Array, most: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            reach = np.where(b > 0, 2 * own * own * p / (b + root), (root - b) / (2 * q))
        return np.fmax(np.fmin(reach, own), most)

    rx = x1 + np.where(first, t1, beyond(p, q, p * q - gap, t1, t2 - p))
    ry = y2 + np.where(second, t2, beyond(q, p, p * q + gap, t2, t1 - q))
    return np.where(second, x2 + t2, rx), np.where(first, y1 + t1, ry), first, second


def bar_angle(angle: Value) -> Array:
    """The checked angle from the x bars to the second set, in degrees, between 0 and 180."""
    given = finite("angle", angle)
    turned = given % 180
    require("angle", given, np.abs(turned - 90) < 90 - 1e-6, "such that the two sets of bars cross")
    return turned


def cases(minimum: Value, angle: Value, **loads: Value) -> tuple[Triad, Array, Array]:
    """The checked arguments of an optimum: loads with cases on the last axis, minimum and angle."""
    arrays = [np.atleast_1d(load) for load in broadcast(**loads)]
    *points, count = arrays[0].shape
    if not count:
        raise ValueError(f"{', '.join(loads)} must hold at least one load case on the last axis")
    minimum, angle = non_negative("minimum", minimum), np.asarray(bar_angle(angle))
    shape = broadcast(points=np.zeros(points), minimum=minimum, angle=angle)[0].shape
    x, y, xy = (np.broadcast_to(load, (*shape, count)) for load in arrays)
    return (x, y, xy), minimum, angle


def to_skew(x: Value, y: Value, xy: Value, angle: Value) -> Triad:
    """The load's components along bars at 0 and at `angle` degrees (Kemp's Eqs. 7 and 8)."""
    if np.ndim(angle) == 0 and angle == 90:
        return x, y, xy
    cot = np.tan(np.radians(90 - angle))
    square = 1 + cot * cot
    return x - 2 * xy * cot + y * cot * cot, y * square, (xy - y * cot) * np.sqrt(square)


def net_tensor(rx: Value, ry: Value, angle: Value) -> Triad:
    """Components (x, y, xy) of forces `rx` in the x bars and `ry` in the bars at `angle`."""
    cot = np.tan(np.radians(90 - angle))
    y = ry / (1 + cot * cot)
    return rx + y * cot * cot, y, y * cot
