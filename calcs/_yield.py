"""The one yield condition, (rx − x)(ry − y) ≥ xy² with rx ≥ x and ry ≥ y.

(x, y, xy) is a load, tension positive, and (rx, ry) the resistance of a net of bars. The condition
says that the net is at least as strong as the load on every plane. It serves a wall, either face
of a slab and each layer of a sandwich; skew bars are a change of basis before it.

Arguments are finite floats or float arrays that broadcast. `calcs._loads` checks them.
"""

import numpy as np

from calcs._checks import Value

ROUND_OFF = 1e-14
"""A net that falls short by less than this share of the load's largest component carries it."""

Pair = tuple[Value, Value]
Triad = tuple[Value, Value, Value]

_TINY = np.finfo(float).tiny
_NEARLY_ONE = 1 + 1e-9
"""A utilisation that round-off alone has raised to less than this is given as exactly 1."""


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


def size_of(x: Value, y: Value, xy: Value) -> Value:
    """The load's largest component, of either sign."""
    return np.maximum(np.maximum(np.abs(x), np.abs(y)), np.abs(xy))


def unit_of(size: Value) -> Value:
    """A power of two near `size`. Dividing by it is exact, and keeps products in range."""
    return np.ldexp(0.5, np.frexp(size)[1])


def _factor(x: Value, y: Value, xy: Value, rx: Value, ry: Value) -> Value:
    """The larger root of rx·ry·u² − b·u + c = 0, in the form that does not cancel."""
    b = rx * y + ry * x
    c = x * y - xy * xy
    root = np.hypot(rx * y - ry * x, 2 * np.sqrt(rx * ry) * xy)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        u = np.where(b < 0, 2 * c / (b - root), (b + root) / (2 * rx * ry))
        # 0/0 is left where a direction has neither steel nor load, or there is no steel at all.
        alone = np.where(x > 0, x / rx, 0.0) + np.where(y > 0, y / ry, 0.0)
    u = np.where(np.isnan(u), np.where(c >= 0, alone, np.inf), u)
    return np.maximum(u, 0.0) + 0.0


def utilisation(x: Value, y: Value, xy: Value, rx: Value, ry: Value) -> Value:
    """The least u ≥ 0 for which (u·rx, u·ry) carries the load; infinity where none does."""
    size = size_of(x, y, xy)
    load = unit_of(size)
    net = unit_of(np.maximum(rx, ry))
    x, y, xy = (part / load for part in (x, y, xy))
    rx, ry = (part / net + 0.0 for part in (rx, ry))  # Adding zero turns −0.0 into 0.0.
    slack = ROUND_OFF * (size / load)
    with np.errstate(over="ignore"):
        exact = _factor(x, y, xy, rx, ry) * load / net
        eased = _factor(x - slack, y - slack, xy, rx, ry) * load / net
    # Round-off alone must not fail a net, least of all by infinity where a capacity is zero.
    spared = (exact > 1) & (eased <= 1)
    return np.where(spared, np.where(exact < _NEARLY_ONE, 1.0, eased), exact)[()]


def shortfall(x: Value, y: Value, xy: Value, rx: Value, ry: Value) -> Value:
    """The most by which the load exceeds the net on any plane; negative with strength to spare."""
    a = rx - x
    b = ry - y
    square = xy * xy
    mean = (a + b) / 2
    far = np.sqrt((a - mean) ** 2 + square) + np.abs(mean)
    return np.where(mean > 0, (square - a * b) / np.maximum(far, _TINY), far)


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
