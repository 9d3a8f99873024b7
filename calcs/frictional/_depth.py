"""The inner minimum of Eqs. 14 and 15: over the block's depth, and over the dowels. Compiled."""

import math

from calcs.frictional._golden import Bracket, narrow, probe
from calcs.frictional._state import TOLERANCE, Cut, Plate, State, compiled, cost, shares, with_block

_DEPTH_STEPS = 12
"""Depths tried from the shallowest to the whole thickness. Dips between them are searched too."""
_NARROWEST_DIP = 1e-4
"""A range of admissible depths that is narrower than this may be missed."""
_EDGE_WITHIN = 1e-8
"""The edge of that range is found to this depth or excess, far below what moves the steel."""
_EDGE_STEPS = 60
"""A guard only: the method gains digits faster than halving would."""
_DOWEL_GRIDS = 6
"""Each is a third as wide as the last, which fixes the coefficients to 0.2 % of their limit."""
_DOWEL_REACH = 1 + 1e-12
"""The grid's outer points lie on the limit but for round-off."""


@compiled
def _block_depth(moment: float, d: float) -> float:
    """The root of xi (d − xi/2) = moment: the depth of a block at its full strength."""
    return 2 * moment / (d + math.sqrt(max(d * d - 2 * moment, 0.0)))


@compiled
def _shallowest(plate: Plate, cut: Cut, x: float, delta1: float, delta2: float) -> float:
    """The least depth at which the block does not crush and the bars do not push."""
    wx, wy = shares(cut, delta1, delta2)
    # First suppose that only the stronger bars pull, which they do up to the force `alone`.
    d = plate.dx if x > 0 else plate.dy
    alone = x * wx if x > 0 else -x * wy
    xi = _block_depth((cut.mn - cut.nn * (d - 0.5)) / plate.strength, d)
    if cut.nn + plate.strength * xi > alone:
        # Both pull: take moments about their weighted depth, where X leaves a couple.
        d = (wx * plate.dx + wy * plate.dy) / (wx + wy)
        couple = x * wx * wy * (plate.dx - plate.dy) / (wx + wy)
        xi = _block_depth((cut.mn - cut.nn * (d - 0.5) - couple) / plate.strength, d)
    # Under thrust, a block whose centre is above the line of thrust would need bars that push.
    centred = 1 + 2 * cut.mn / cut.nn if cut.nn < 0 else 0.0
    return min(max(min(xi, d), centred, 0.0), 1.0)


@compiled
def _edge(plate: Plate, cut: Cut, x: float, bad: State, good: State) -> State:
    """The admissible side of the limit between two depths, by the Illinois method.

    That is the chord method, but an end that stays twice running has its value halved.
    """
    bad_xi = bad.xi
    over = bad.excess
    under = good.excess
    moved_good = moved_bad = False
    for _ in range(_EDGE_STEPS):
        if good.xi - bad_xi < _EDGE_WITHIN or good.excess > -_EDGE_WITHIN:
            break
        xi = (bad_xi * under - good.xi * over) / (under - over)
        trial = with_block(plate, cut, x, xi, good.delta1, good.delta2)
        if trial.excess <= TOLERANCE:
            good = trial
            under = trial.excess
            if moved_good:
                over /= 2
        else:
            bad_xi = xi
            over = trial.excess
            if moved_bad:
                under /= 2
        moved_good = trial.excess <= TOLERANCE
        moved_bad = not moved_good
    return good


@compiled
def least_over_depth(plate: Plate, cut: Cut, x: float, delta1: float, delta2: float) -> State:
    """The minimum over xi. Y grows with xi, so the shallowest admissible block gives it.

    If no depth is admissible, this is the state that comes nearest.
    """
    shallowest = _shallowest(plate, cut, x, delta1, delta2)
    first = with_block(plate, cut, x, shallowest, delta1, delta2)
    if first.excess <= TOLERANCE or first.xi == 1:
        return first
    nearest = before = last = first
    # The steps grow as squares, since most blocks are shallow. The last depth comes twice, so that
    # a dip at the end is seen.
    for step in range(1, _DEPTH_STEPS + 2):
        share = min(step / _DEPTH_STEPS, 1.0) ** 2
        new = with_block(plate, cut, x, first.xi + share * (1 - first.xi), delta1, delta2)
        if new.excess > 0 and new.torque * last.torque < 0:
            # A depth at which the block has no torque can be admissible almost alone.
            xi = (last.xi * new.torque - new.xi * last.torque) / (new.torque - last.torque)
            trial = with_block(plate, cut, x, xi, delta1, delta2)
            if trial.excess <= 0:
                new = trial
        if new.excess <= 0:
            return _edge(plate, cut, x, last, new)
        if before.excess >= last.excess <= new.excess:
            # A dip between two steps can hide a narrow range of admissible depths.
            dip = Bracket(before.xi, last.xi, new.xi, last.excess)
            while dip.right - dip.left > _NARROWEST_DIP:
                trial = with_block(plate, cut, x, probe(dip), delta1, delta2)
                if trial.excess <= 0:
                    return _edge(plate, cut, x, before, trial)
                dip = narrow(dip, trial.xi, trial.excess)
                if trial.excess < nearest.excess:
                    nearest = trial
        if new.excess < nearest.excess:
            nearest = new
        before = last
        last = new
    return nearest


@compiled
def least_over_dowels(plate: Plate, cut: Cut, x: float) -> State:
    """The minimum over both dowel coefficients (Eq. 15): a grid, then finer ones round the best."""
    limit = plate.dowel
    best = least_over_depth(plate, cut, x, limit, limit)
    # The largest coefficients need least steel, unless friction deepens the block.
    if best.excess <= TOLERANCE and best.xi == _shallowest(plate, cut, x, limit, limit):
        return best
    step = limit / 2
    centre1 = centre2 = 0.0
    for _ in range(_DOWEL_GRIDS):
        for i in range(-2, 3):
            for j in range(-2, 3):
                delta1 = centre1 + i * step
                delta2 = centre2 + j * step
                if max(abs(delta1), abs(delta2)) <= limit * _DOWEL_REACH:
                    trial = least_over_depth(plate, cut, x, delta1, delta2)
                    if cost(trial) < cost(best):
                        best = trial
        step /= 3
        centre1 = best.delta1
        centre2 = best.delta2
    return best
