"""The compiled core of the default shell design: four bar layers and a concrete block at each face.

Here h = 1 and fcd = 1, and concrete forces are positive in compression. A block's force is a
tensor C. Each principal force fills its own depth from the face at the block's strength f, so the
block's moment about that face is C²/(2f). For given bar forces, equilibrium then fixes both blocks.

A block takes no tension: Cx·Cy ≥ Cxy². That is the yield condition of a wall, so one round is

1. for a face, find what each case asks of its bars, and the least net that serves all (Kemp);
2. within that net, give each case its bar forces;
3. rebalance that case's blocks, with the bars at their true depths.

Nothing rests on the rounds converging: `_defect` tests the final stress field of every case.
All compiled code is in this one file, because numba's cache misses changes in any other.
"""

import math
from typing import Any

import numpy as np
from numba import njit

from calcs.typing import Array

_NUMBERS = ("fx", "fy", "cx", "cy", "cxy", "soft", "x", "y", "q", "max_x", "max_y", "full", "alone")
_FLAGS = ("help_x", "help_y", "eager")
FACE = np.dtype([(n, "f8") for n in _NUMBERS] + [(n, "?") for n in _FLAGS], align=True)
"""One face under one case.

fx, fy: bar forces. cx, cy, cxy: the block's force. soft: one over the block's strength.
x, y, q: the demand, (fx − x)(fy − y) ≥ q. alone: roughly the fx + fy of this case on its own.
max_x, max_y: the bar forces at which the blocks would fill the share `full` of the thickness.
help_x, help_y: the other face wants these bars to pull. eager: they may, though the block cracks.
"""
NO_FIELD = np.full((), np.nan, FACE)

Face = Any
Pair = tuple[float, float]
Axes = tuple[float, float, float, float]
Load = tuple[float, float, float, float, float, float]

_TOLERANCE = 1e-9  # as a share of the largest load
_ROUNDS = 60
_PATIENCE = 12  # After this many rounds nets only grow and cracks stay open, which ends cycles.
_FREE = (math.inf, math.inf)

_jit: Any = njit(
    cache=True, nogil=True, error_model="numpy", fastmath={"contract"}, forceinline=True
)


@_jit
def _carries(net: Pair, face: Face, tol: float) -> bool:
    dx, dy = net[0] - face.x + tol, net[1] - face.y + tol
    return dx >= 0 and dy >= 0 and dx * dy >= face.q


@_jit
def _least(face: Face, low: Pair, high: Pair, tol: float) -> Pair:
    """The bar forces of least sum that meet one demand, between `low` and `high`."""
    fx = face.x + math.sqrt(face.q)
    if (fx - face.x) * (low[1] - face.y) > face.q:
        fx = face.x + face.q / (low[1] - face.y)
    if (fx - face.x) * (high[1] - face.y) < face.q:
        fx = face.x + face.q / max(high[1] - face.y, tol)
    fx = min(max(fx, low[0]), high[0])
    fy = min(max(face.y + face.q / max(fx - face.x, tol), low[1]), high[1])
    return fx if fx > tol else 0.0, fy if fy > tol else 0.0


@_jit
def _least_of_two(a: Face, b: Face, low: Pair, tol: float) -> Pair:
    """The least net for two demands: that of one alone, or where their curves cross."""
    net_a = _least(a, low, _FREE, tol)
    if _carries(net_a, b, 2 * tol):
        return net_a
    net_b = _least(b, low, _FREE, tol)
    if _carries(net_b, a, 2 * tol):
        return net_b
    if net_a[0] > net_b[0]:
        a, b, net_a, net_b = b, a, net_b, net_a
    dx, dy = b.x - a.x, a.y - b.y
    linear = dx * dy + a.q - b.q  # Kemp's Eq. 5, for the step from b's asymptote
    root = math.sqrt(max(linear**2 + 4 * dx * dy * b.q, 0.0))
    step = 2 * dx * b.q / (linear + root) if linear > 0 else (root - linear) / (2 * dy)
    fx = min(max(b.x + step, net_a[0]), net_b[0])
    return fx, max(a.y + a.q / max(fx - a.x, tol), net_b[1])


@_jit
def _least_of_all(faces: Any, low: Pair, pair: tuple[int, int], tol: float) -> tuple[Pair, Any]:
    """Kemp's optimum. At most two cases govern: start from `pair`, and swap in any that fails."""
    i, j = pair
    net = _least_of_two(faces[i], faces[j], low, tol)
    for _ in range(_ROUNDS):
        swapped = False
        for c in range(len(faces)):
            if c != i and c != j and not _carries(net, faces[c], 4 * tol):
                with_i = _least_of_two(faces[i], faces[c], low, tol)
                with_j = _least_of_two(faces[j], faces[c], low, tol)
                if with_i[0] + with_i[1] > with_j[0] + with_j[1]:
                    net, j = with_i, c
                else:
                    net, i = with_j, c
                swapped = True
        if not swapped:
            break
    return net, (i, j)


@_jit
def _principal(x: float, y: float, xy: float) -> Pair:
    mean, radius = (x + y) / 2, math.sqrt((x - y) ** 2 / 4 + xy**2)
    return mean - radius, mean + radius


@_jit
def _unbalance(b: Face, t: Face, load: Load, axes: Axes) -> tuple[float, float, float]:
    """Give the top block what the membrane forces leave; return the moments left about the top."""
    nx, ny, nxy, mx, my, mxy = load
    t.cx, t.cy, t.cxy = b.fx + t.fx - nx - b.cx, b.fy + t.fy - ny - b.cy, -nxy - b.cxy
    blocks_x = b.cx + (t.soft * (t.cx**2 + t.cxy**2) - b.soft * (b.cx**2 + b.cxy**2)) / 2
    blocks_y = b.cy + (t.soft * (t.cy**2 + t.cxy**2) - b.soft * (b.cy**2 + b.cxy**2)) / 2
    blocks_xy = b.cxy + (t.soft * t.cxy * (t.cx + t.cy) - b.soft * b.cxy * (b.cx + b.cy)) / 2
    return (
        b.fx * (1 - axes[0]) + t.fx * axes[2] - blocks_x - mx - nx / 2,
        b.fy * (1 - axes[1]) + t.fy * axes[3] - blocks_y - my - ny / 2,
        -blocks_xy - mxy - nxy / 2,
    )


@_jit
def _rebalance(b: Face, t: Face, load: Load, axes: Axes) -> float:
    """One Newton step: move a force D from the top block to the bottom, with HD + DH = 2R."""
    rx, ry, rxy = _unbalance(b, t, load, axes)
    hx, hy = 1 - b.soft * b.cx - t.soft * t.cx, 1 - b.soft * b.cy - t.soft * t.cy
    hxy = -b.soft * b.cxy - t.soft * t.cxy
    if hx < 0.02 or hx * hy - hxy**2 < 0.02:  # the blocks all but meet: keep the lever arm above 0
        lift = max(0.02 - _principal(hx, hy, hxy)[0], 0.0)
        hx, hy = hx + lift, hy + lift
    dxy = (2 * hx * hy * rxy - hxy * (hy * rx + hx * ry)) / ((hx + hy) * (hx * hy - hxy**2))
    dx, dy = (rx - hxy * dxy) * (1 / hx), (ry - hxy * dxy) * (1 / hy)
    b.cx, b.cy, b.cxy = b.cx + dx, b.cy + dy, b.cxy + dxy
    t.cx, t.cy, t.cxy = t.cx - dx, t.cy - dy, t.cxy - dxy
    return abs(rx) + abs(ry) + abs(rxy)


@_jit
def _defect(b: Face, t: Face, load: Load, axes: Axes, tol: float) -> float:
    """By how much the stress field fails to be a proof of safety; zero if it is one."""
    rx, ry, rxy = _unbalance(b, t, load, axes)
    bottom, top = _principal(b.cx, b.cy, b.cxy), _principal(t.cx, t.cy, t.cxy)
    overlap = b.soft * bottom[1] + t.soft * top[1] - 1
    error = abs(rx) + abs(ry) + abs(rxy) + max(-bottom[0], -top[0], 0.0)
    if error <= 3 * tol and overlap <= _TOLERANCE:
        return 0.0
    return error + max(overlap, 0.0) if math.isfinite(error + overlap) else math.inf


@_jit
def _start(
    face: Face, load: Load, sign: float, cover: float, efficiency: float, tol: float
) -> None:
    """The first guess: a sandwich with a lever arm of 0.8."""
    face.x, face.y = load[0] / 2 + sign * load[3] / 0.8, load[1] / 2 + sign * load[4] / 0.8
    face.cxy = -load[2] / 2 - sign * load[5] / 0.8
    face.q = face.cxy**2
    face.fx, face.fy = _least(face, (0.0, 0.0), _FREE, tol)
    face.cx, face.cy = face.fx - face.x, face.fy - face.y
    face.alone = face.fx + face.fy
    face.soft = 1 / efficiency if face.alone > 0 else 1.0
    face.help_x = face.help_y = False
    # Helping cracks the block. It pays if the moment gained exceeds that lost to a deeper block.
    depth = _principal(face.cx, face.cy, face.cxy)[1] / efficiency
    face.eager = (1 - efficiency) * depth**2 <= max(cover - depth, 0.0) ** 2


@_jit
def _demand(face: Face, other: Face, gain: float, low: Pair) -> Pair:
    """Linearise what a case asks of a face; `gain` is the bar force per unit of block force.

    A flat strut saves steel one way, but fills the section with concrete the other way. The case
    may only go so far, which raises `low`, the least that the net must hold.
    """
    face.x, face.y = face.fx - gain * face.cx, face.fy - gain * face.cy
    twist = gain * abs(face.cxy)
    face.q = twist**2
    room = (face.full - other.soft * _principal(other.cx, other.cy, other.cxy)[1]) / face.soft
    room_x, room_y = (
        max(room * gain, twist, -face.x, 1e-100),
        max(room * gain, twist, -face.y, 1e-100),
    )
    face.max_x, face.max_y = face.x + room_x, face.y + room_y
    return (
        face.x + face.q / room_y if (low[0] - face.x) * room_y < face.q else low[0],
        face.y + face.q / room_x if (low[1] - face.y) * room_x < face.q else low[1],
    )


@_jit
def _share(face: Face, net: Pair, reach: Pair, tol: float) -> Pair:
    """A case's bar forces: the least that it needs, or more where that helps the other face.

    Bars add to the moment about their own face until the block reaches them, at a force `reach`.
    """
    high = min(net[0], face.max_x), min(net[1], face.max_y)
    low_x = low_y = 0.0
    if face.eager or face.soft > 1:
        low_x = min(max(face.fx + reach[0] - face.cx, 0.0), high[0]) if face.help_x else 0.0
        low_y = min(max(face.fy + reach[1] - face.cy, 0.0), high[1]) if face.help_y else 0.0
    return _least(face, (low_x, low_y), high, tol)


@_jit
def _bars(b: Face, t: Face) -> Axes:
    return b.fx, b.fy, t.fx, t.fy


@_jit
def _load(loads: Array, c: int, factor: float) -> Load:
    p = loads[c]
    return p[0] * factor, p[1] * factor, p[2] * factor, p[3] * factor, p[4] * factor, p[5] * factor


@_jit
def _largest(loads: Array) -> float:
    largest = 1e-100
    for c in range(len(loads)):
        for k in range(6):
            largest = max(largest, abs(loads[c, k]))
    return largest


@_jit
def _iterate(loads: Array, factor: float, section: Array, floor: Array, faces: Any) -> int:
    """Fill `faces` for one point. Return −1 if every case is proved, else the worst case."""
    axes, efficiency = (section[0], section[1], section[2], section[3]), section[4]
    tol = _TOLERANCE * factor * _largest(loads)
    fine = tol / 10
    for c in range(len(loads)):
        load = _load(loads, c, factor)
        for s in range(2):
            _start(faces[c, s], load, 1.0 - 2 * s, section[2 * s], efficiency, fine)
        _rebalance(faces[c, 0], faces[c, 1], load, axes)
    pair = other_pair = (0, 0)
    last = other_last = (0.0, 0.0)
    for turn in range(_ROUNDS):
        change = 0.0
        for s in range(2):
            cover_x, cover_y = section[2 * s], section[2 * s + 1]
            gain = 1 / (1 - (cover_x + cover_y) / 2)
            low = floor[2 * s], floor[2 * s + 1]
            needed = low if turn < _PATIENCE else last
            for c in range(len(loads)):
                needed = _demand(faces[c, s], faces[c, 1 - s], gain, needed)
            net, pair = _least_of_all(faces[:, s], needed, pair, fine)
            pair, other_pair, last, other_last = other_pair, pair, other_last, net
            for c in range(len(loads)):
                face, other = faces[c, s], faces[c, 1 - s]
                fx, fy = _share(face, net, (efficiency * cover_x, efficiency * cover_y), fine)
                near_x = net[0] > low[0] + tol and fx > 0.85 * net[0]
                near_y = net[1] > low[1] + tol and fy > 0.85 * net[1]
                coupled = (near_x or near_y) and face.q > tol**2
                other.help_x |= near_x or coupled
                other.help_y |= near_y or coupled
                face.fx, face.fy = fx, fy
                if fx + fy > 0:
                    face.soft = 1 / efficiency
                elif turn < _PATIENCE:
                    face.soft = 1.0
                left = _rebalance(faces[c, 0], faces[c, 1], _load(loads, c, factor), axes)
                change = max(change, left)
        if not tol < change < 10 + tol / _TOLERANCE:  # converged, or lost
            break
    worst, culprit = 0.0, -1
    for c in range(len(loads)):
        defect = _defect(faces[c, 0], faces[c, 1], _load(loads, c, factor), axes, tol)
        if defect > worst:
            worst, culprit = defect, c
    return culprit


@_jit
def _solve(loads: Array, factor: float, section: Array, floor: Array, faces: Any) -> int:
    """As `_iterate`, but a case that fails tries again with less freedom to fill the section."""
    for c in range(len(loads)):
        faces[c, 0].full = faces[c, 1].full = 0.7
    while True:
        c = _iterate(loads, factor, section, floor, faces)
        if c < 0 or faces[c, 0].full == 0:
            return c
        faces[c, 0].full = faces[c, 1].full = 0.45 if faces[c, 0].full > 0.5 else 0.0


@_jit
def design(loads: Array, sections: Array, nets: Array, faces: Any, cases: Any, proved: Any) -> None:
    """Raise each point's net until it carries `loads`, of shape (points, cases, 6).

    `sections` holds four axis distances and the efficiency. Fills `faces`, `proved`, and `cases`
    with the case that failed, or else the heaviest of those that use a layer of bars fully.
    """
    for p in range(len(loads)):
        net, field = nets[p], faces[p]
        cases[p] = _solve(loads[p], 1.0, sections[p], net, field)
        proved[p] = cases[p] < 0
        if not proved[p]:
            continue
        for c in range(len(field)):
            for i, force in enumerate(_bars(field[c, 0], field[c, 1])):
                net[i] = max(net[i], force)
        best = -1.0
        for c in range(len(field)):
            b, t = field[c, 0], field[c, 1]
            score = 1e-6 * (b.cx + b.cy + t.cx + t.cy) + b.alone + t.alone
            for i, force in enumerate(_bars(b, t)):
                if force > net[i] * (1 - 1e-6):
                    score += 2 * (net[0] + net[1] + net[2] + net[3])
                    break
            if score > best * (1 + 1e-9):
                best, cases[p] = score, c


@_jit
def _holds(load: Array, factor: float, section: Array, net: Array, faces: Any) -> bool:
    """Whether the net is proved to carry `factor` times one case."""
    if _solve(load, factor, section, net, faces) >= 0:
        return False
    b, t = faces[0, 0], faces[0, 1]
    excess = max(b.fx - net[0], b.fy - net[1], t.fx - net[2], t.fy - net[3])
    return excess <= 4 * _TOLERANCE * factor * _largest(load)


@_jit
def check(loads: Array, sections: Array, nets: Array, faces: Any, factors: Array) -> None:
    """Fill `factors` with a proved multiple of each case, and `faces` with the proof.

    Only the least factor of a point is sought to 1 in 10⁵: the other cases just have to reach it.
    """
    for p in range(len(loads)):
        section, net, least = sections[p], nets[p], math.inf
        for c in range(loads.shape[1]):
            load, field = loads[p, c : c + 1], faces[p, c : c + 1]
            ceiling = (1.001 + net[0] + net[1] + net[2] + net[3]) / _largest(load)
            low, high = 0.0, min(ceiling, least * 1.0001 if least >= 1 else 1.0)
            if high < ceiling and _holds(load, high, section, net, field):
                factors[p, c] = high
                continue
            # A trial at exactly 1 comes first, so that pass or fail is not left to the tolerance.
            trial = min(1.0, high / 2) if high <= 1 else 1.0
            while high > low * (1 + 1e-5) and high > 1e-6 * min(ceiling, 1.0):
                if _holds(load, trial, section, net, field):
                    low = trial
                else:
                    high = trial
                trial = math.sqrt(low * high) if low else high / 4
            _holds(load, low, section, net, field)
            factors[p, c], least = low, min(least, low)
