"""The compiled inner loops of Eqs. 14 and 15: least steel on a plane, and the worst plane.

Lengths are shares of the thickness, forces are of order one, and angles are radians. The functions
share one file because numba's cache does not notice a change in another.
"""

import math
from typing import NamedTuple

import numpy as np

from calcs._jit import jit, jitable
from calcs.typing import Array

TOLERANCE = 1e-10
INADMISSIBLE = 1e12
_DEPTH_STEPS = 12
_compiled = jit(forceinline=True)

Bracket = tuple[float, float, float, float]
"""Left end, best point, right end, and the value at the best point."""


class Plate(NamedTuple):
    """The load, seen with the net under design at the bottom, and the section."""

    nx: float
    ny: float
    nxy: float
    mx: float
    my: float
    mxy: float
    dx: float
    dy: float
    strength: float
    k: float
    dowel: float


class Cut(NamedTuple):
    """The forces on one plane (Eq. 2), and the plane's squared cosine, squared sine and product."""

    nn: float
    nnt: float
    mn: float
    mnt: float
    cc: float
    ss: float
    sc: float


class State(NamedTuple):
    """Equilibrium on one plane. `excess` is the force by which it breaks Eq. 12, if positive."""

    excess: float
    sx: float
    sy: float
    xi: float
    compression: float
    shear: float
    torque: float
    delta1: float
    delta2: float

    @property
    def admissible(self) -> bool:
        return self.excess <= TOLERANCE


@jitable
def probe(b: Bracket) -> float:
    """The next point of a golden-section search."""
    return b[1] + 0.381966 * (b[2] - b[1] if b[2] - b[1] > b[1] - b[0] else b[0] - b[1])


@jitable
def narrow(b: Bracket, x: float, value: float) -> Bracket:
    """The bracket round a minimum, after finding `value` at `x`."""
    left, best, right, least = b
    if value < least:
        return (best, x, right, value) if x > best else (left, x, best, value)
    return (left, best, x, least) if x > best else (x, best, right, least)


@_compiled
def cost(s: State) -> float:
    """Y. Inadmissible states rank above all others, in the order of their excess."""
    return s.sx + s.sy if s.excess <= TOLERANCE else INADMISSIBLE * (1 + s.excess)


@_compiled
def _bars(total: float, per_x: float, per_y: float, x: float) -> tuple[float, float]:
    """Solve sx per_x + sy per_y = total with sx - sy = x, or with one bar idle if it would push."""
    if total <= 1e-14:
        return 0.0, 0.0
    knee = x * per_x if x > 0 else -x * per_y
    if total < knee:
        return (total / per_x, 0.0) if x > 0 else (0.0, total / per_y)
    both = (total - knee) / (per_x + per_y)
    return both + max(x, 0.0), both + max(-x, 0.0)


@_compiled
def _state(p: Plate, c: Cut, x: float, xi: float, d1: float, d2: float) -> State:
    """Eq. 4 with moments taken about the centre of the block, and Eq. 12 with eta eliminated."""
    wx, wy = c.cc + d1 * c.ss, c.ss + d2 * c.cc
    zx, zy, arm = p.dx - xi / 2, p.dy - xi / 2, (1 - xi) / 2
    sx, sy = _bars(c.mn + c.nn * arm, wx * zx, wy * zy, x)
    tx, ty = -sx * (1 - d1) * c.sc, sy * (1 - d2) * c.sc
    compression = sx * wx + sy * wy - c.nn
    shear, torque = c.nnt - tx - ty, c.mnt + c.nnt * arm - tx * zx - ty * zy
    excess = max(compression - p.strength * xi, -compression)
    if p.k < math.inf:
        couple = 2 * abs(torque) / max(xi, 1e-12) if abs(torque) > 1e-14 else 0.0
        sliding = couple + math.sqrt(couple**2 + shear**2) - p.k * compression
        excess = max(excess, sliding)
    if not (sx >= 0 and sy >= 0):
        excess = 1e3
    return State(excess, sx, sy, xi, compression, shear, torque, d1, d2)


@_compiled
def _shallowest(p: Plate, c: Cut, x: float, d1: float, d2: float) -> float:
    """The least depth at which the block does not crush and the bars do not push."""
    wx, wy = c.cc + d1 * c.ss, c.ss + d2 * c.cc
    d, knee = (p.dx, x * wx) if x > 0 else (p.dy, -x * wy)
    moment = (c.mn - c.nn * (d - 0.5)) / p.strength
    xi = 2 * moment / (d + math.sqrt(max(d * d - 2 * moment, 0.0)))
    if c.nn + p.strength * xi > knee:
        d = (wx * p.dx + wy * p.dy) / (wx + wy)
        moment = (c.mn - c.nn * (d - 0.5) - x * wx * wy * (p.dx - p.dy) / (wx + wy)) / p.strength
        xi = 2 * moment / (d + math.sqrt(max(d * d - 2 * moment, 0.0)))
    plain = 1 + 2 * c.mn / c.nn if c.nn < 0 else 0.0
    return min(max(min(xi, d), plain, 0.0), 1.0)


@_compiled
def _least_depth(p: Plate, c: Cut, x: float, d1: float, d2: float) -> State:
    """The minimum over xi. Y grows with xi, so the shallowest admissible block gives it."""
    first = best = _state(p, c, x, _shallowest(p, c, x, d1, d2), d1, d2)
    if first.excess <= TOLERANCE or first.xi == 1:
        return first
    before = last = first
    for i in range(1, _DEPTH_STEPS + 2):
        share = min(i / _DEPTH_STEPS, 1.0) ** 2
        new = _state(p, c, x, first.xi + share * (1 - first.xi), d1, d2)
        if new.torque * last.torque < 0 < new.excess:
            # A depth at which the block has no torque can be admissible almost alone.
            xi = (last.xi * new.torque - new.xi * last.torque) / (new.torque - last.torque)
            trial = _state(p, c, x, xi, d1, d2)
            new = trial if trial.excess <= 0 else new
        if new.excess <= 0:
            return _edge(p, c, x, last, new)
        if before.excess >= last.excess <= new.excess:
            # A dip between two steps can hide a narrow range of admissible depths.
            dip = (before.xi, last.xi, new.xi, last.excess)
            while dip[2] - dip[0] > 1e-4:
                trial = _state(p, c, x, probe(dip), d1, d2)
                if trial.excess <= 0:
                    return _edge(p, c, x, before, trial)
                dip = narrow(dip, trial.xi, trial.excess)
                best = trial if trial.excess < best.excess else best
        best = new if new.excess < best.excess else best
        before, last = last, new
    return best


@_compiled
def _edge(p: Plate, c: Cut, x: float, bad: State, good: State) -> State:
    """The admissible side of the limit between two depths, by the Illinois method."""
    left, over, under, side = bad.xi, bad.excess, good.excess, 0
    for _ in range(60):
        if good.xi - left < 1e-8 or good.excess > -1e-8:
            break
        xi = (left * under - good.xi * over) / (under - over)
        trial = _state(p, c, x, xi, good.delta1, good.delta2)
        if trial.excess <= TOLERANCE:
            good, under, over, side = trial, trial.excess, over / (2 if side > 0 else 1), 1
        else:
            left, over, under, side = xi, trial.excess, under / (2 if side < 0 else 1), -1
    return good


@_compiled
def _least_with_dowels(p: Plate, c: Cut, x: float) -> State:
    """The minimum over both dowel coefficients (Eq. 15): a grid, then finer ones round the best."""
    best = _least_depth(p, c, x, p.dowel, p.dowel)
    if best.excess <= TOLERANCE and best.xi == _shallowest(p, c, x, p.dowel, p.dowel):
        return best
    step, centre1, centre2 = p.dowel / 2, 0.0, 0.0
    for _ in range(6):
        for i in range(-2, 3):
            for j in range(-2, 3):
                d1, d2 = centre1 + i * step, centre2 + j * step
                if max(abs(d1), abs(d2)) <= p.dowel * (1 + 1e-12):
                    trial = _least_depth(p, c, x, d1, d2)
                    best = trial if cost(trial) < cost(best) else best
        step, centre1, centre2 = step / 3, best.delta1, best.delta2
    return best


@_compiled
def _moment(p: Plate, c: Cut, x: float, tension: float) -> float:
    """The moment about the mid-plane of a net that carries `tension` across the plane."""
    sx, sy = _bars(tension, c.cc, c.ss, x)
    return sx * c.cc * (p.dx - 0.5) + sy * c.ss * (p.dy - 0.5)


@_compiled
def _both_nets(p: Plate, c: Cut, x: float, x_top: float) -> State:
    """A plane in tension throughout: the lever rule, with no block and so no friction."""
    low, high = 0.0, c.nn
    under, over = -_moment(p, c, x_top, c.nn) - c.mn, _moment(p, c, x, c.nn) - c.mn
    for i in range(60):  # The moment is nearly linear in the share, so chords come before halving.
        share = (low * over - high * under) / (over - under) if i < 12 else (low + high) / 2
        gap = _moment(p, c, x, share) - _moment(p, c, x_top, c.nn - share) - c.mn
        if abs(gap) < 1e-13:
            break
        low, under, high, over = (share, gap, high, over) if gap < 0 else (low, under, share, gap)
    sx, sy = _bars(share, c.cc, c.ss, x)
    tx, ty = _bars(c.nn - share, c.cc, c.ss, x_top)
    shear = c.nnt - (sy + ty - sx - tx) * c.sc
    torque = c.mnt - ((sy - ty) * (p.dy - 0.5) - (sx - tx) * (p.dx - 0.5)) * c.sc
    excess = abs(shear) + abs(torque) if p.k < math.inf else 0.0
    return State(excess, sx, sy, 0.0, 0.0, shear, torque, 0.0, 0.0)


@_compiled
def least(p: Plate, theta: float, x: float, x_top: float) -> State:
    """What one plane asks of the bottom net. A hogging plane asks nothing: it is the top net's."""
    cos, sin = math.cos(theta), math.sin(theta)
    cc, ss, sc = cos * cos, sin * sin, sin * cos
    nn, nnt = p.nx * cc + p.ny * ss + 2 * p.nxy * sc, (p.ny - p.nx) * sc + p.nxy * (cc - ss)
    mn, mnt = p.mx * cc + p.my * ss + 2 * p.mxy * sc, (p.my - p.mx) * sc + p.mxy * (cc - ss)
    c = Cut(nn, nnt, mn, mnt, cc, ss, sc)
    if nn > 1e-14 and -_moment(p, c, x_top, nn) < mn < _moment(p, c, x, nn):
        return _both_nets(p, c, x, x_top)
    if mn < 0:
        return State(0.0, 0.0, 0.0, math.nan, math.nan, math.nan, math.nan, 0.0, 0.0)
    return _least_with_dowels(p, c, x) if p.dowel else _least_depth(p, c, x, 0.0, 0.0)


@_compiled
def worst(p: Plate, planes: Array, x: float, x_top: float, within: float) -> tuple[float, float]:
    """The maximum over theta, and its plane. Every peak among the sorted `planes` is refined."""
    n = len(planes)
    costs = np.empty(n)
    for i in range(n):
        costs[i] = cost(least(p, planes[i], x, x_top))
    most, where = -1.0, 0.0
    for i in range(n):
        peak = (planes[i], planes[i], planes[i], -costs[i])
        low, high = min(costs[i - 1], costs[(i + 1) % n]), max(costs[i - 1], costs[(i + 1) % n])
        if costs[i] >= high and costs[i] > low * (1 + 1e-12):
            left = planes[i - 1] - (math.pi if i == 0 else 0.0)
            right = planes[(i + 1) % n] + (math.pi if i == n - 1 else 0.0)
            peak = (left, planes[i], right, -costs[i])
            while peak[2] - peak[0] > within:
                theta = probe(peak)
                peak = narrow(peak, theta, -cost(least(p, theta, x, x_top)) * (1 - 1e-14))
        if -peak[3] > most * (1 + 1e-11):
            most, where = -peak[3], peak[1] % math.pi
    return most, where


@_compiled
def worst_unless(
    p: Plate, planes: Array, x: float, x_top: float, first: tuple[float, float], enough: float
) -> tuple[float, float]:
    """`worst`, unless one of the planes `first` needs more than `enough`."""
    for theta in first:
        y = cost(least(p, theta, x, x_top))
        if y > enough:
            return y, theta
    return worst(p, planes, x, x_top, 5e-4)
