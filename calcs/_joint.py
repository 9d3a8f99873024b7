"""The least net that carries several loads: Kemp's point A, found exactly.

The problem is convex, so two loads at most fix the optimum: one that wants more of the steel along
x, and one that wants more along y. The method solves for two, lets the worst-served load replace
one of them, and repeats. Each exchange narrows the range of rx − ry.
"""

from typing import NamedTuple

import numpy as np

from calcs._checks import Value
from calcs._yield import ROUND_OFF, shortfall, size_of, unit_of
from calcs.typing import Array

LIMIT = -1
"""Stands for the lower limit where `joint` names a governing case."""

_BLOCK = 2**15
"""Loads solved together: few enough for their arrays to stay in the processor's cache."""
_ROUNDS = 100
"""A guard against cycling by round-off. A handful of exchanges is usual."""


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
    *shape, cases = min_x.shape
    loads = [load.reshape(-1, cases) for load in loads]
    points = len(loads[0])
    # The lower limits are one more load, (min_x, min_y, 0). It goes first, to win ties.
    first = [limit[..., :1].reshape(-1, 1) for limit in (min_x, min_y)]
    first.append(np.zeros((points, 1)))
    net = np.empty((2, points))
    governing = np.empty((2, points), dtype=np.intp)
    step = max(1, _BLOCK // cases)
    for start in range(0, points, step):
        rows = slice(start, start + step)
        block = [np.hstack([a[rows], b[rows]]) for a, b in zip(first, loads, strict=True)]
        net[:, rows], governing[:, rows] = _exchange(*block)
    return Joint(*(values.reshape(shape)[()] for values in (*net, *(governing + LIMIT))))


def _exchange(x: Array, y: Array, xy: Array) -> tuple[Array, Value]:
    """The net (2, points) and its two governing loads, for loads of shape (points, cases)."""
    size = size_of(x, y, xy)
    unit = unit_of(size.max(axis=1, keepdims=True))
    limits = np.array([x[:, 0], y[:, 0]])
    loads = np.array([x, y, np.abs(xy), ROUND_OFF / 2 * size]) / unit
    pair = np.array([x.argmax(axis=1), y.argmax(axis=1)])
    net = np.empty(pair.shape)
    governing = np.empty_like(pair)
    pending = np.arange(len(x))
    for remaining in reversed(range(_ROUNDS)):
        x, y, xy, slack = loads
        rows = np.arange(len(pending))
        first, second = pair
        rx, ry, by_first, by_second = _two(*loads[:3, rows, first], *loads[:3, rows, second])
        short = shortfall(x, y, xy, rx[:, None], ry[:, None]) - slack
        worst = short.argmax(axis=1)
        short = short[rows, worst]
        # Whatever round-off leaves is added to the net, so every way out of the loop is safe.
        extra = np.where(short > 0, short + slack[rows, worst], 0.0)
        net[:, pending] = rx + extra, ry + extra
        governing[:, pending] = np.where(by_first, first, np.where(by_second, second, pair))
        going = (short > 0) & (worst != pair).all(axis=0)
        if not (remaining and going.any()):
            break
        wants_y = x[rows, worst] - y[rows, worst] < rx - ry
        pair[wants_y.astype(int), rows] = worst
        pending = pending[going]
        pair = pair[:, going]
        loads = loads[:, going]
    return np.maximum(net * unit[:, 0], limits), governing


def _two(
    x1: Array, y1: Array, t1: Array, x2: Array, y2: Array, t2: Array
) -> tuple[Array, Array, Value, Value]:
    """The least net for two loads with x1 − y1 ≥ x2 − y2, and whether either governs alone.

    t is |xy|. The net is the stationary point of one load if that carries the other. Otherwise it
    is where the two curves cross: the root of Kemp's Eq. 5, measured from the asymptotes x1 and y2.
    """
    p = x1 - x2
    q = y2 - y1
    gap = (t1 - t2) * (t1 + t2)
    first = shortfall(-p, q, t2, t1, t1) <= 0
    second = ~first & (shortfall(p, -q, t1, t2, t2) <= 0)
    root = np.sqrt(np.maximum((p * q + (t1 - t2) ** 2) * (p * q + (t1 + t2) ** 2), 0.0))

    def beyond(p: Array, q: Array, b: Array, most: Array, least: Array) -> Array:
        """The root in the form that does not cancel, kept between the two stationary points."""
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            reach = np.where(b > 0, 2 * most * most * p / (b + root), (root - b) / (2 * q))
        return np.fmax(np.fmin(reach, most), least)

    rx = x1 + np.where(first, t1, beyond(p, q, p * q - gap, t1, t2 - p))
    ry = y2 + np.where(second, t2, beyond(q, p, p * q + gap, t2, t1 - q))
    return np.where(second, x2 + t2, rx), np.where(first, y1 + t1, ry), first, second
