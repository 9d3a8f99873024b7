"""Equilibrium on one plane (Eqs. 2 to 4), and by how much it breaks Eq. 12. Compiled.

Here and in `_depth` and `_kernel`, lengths are shares of the thickness, forces are of order one,
and angles are radians. `x` is the paper's X, the force in the x bars less that in the y bars.
"""

import math
from typing import NamedTuple

from calcs._jit import jit

TOLERANCE = 1e-10
"""A state that breaks Eq. 12 by no more than this force is admissible."""
INADMISSIBLE = 1e12
"""A cost above that of any net."""
NO_FORCE = 1e-14
"""A force or a moment below this is round-off."""
_NO_DEPTH = 1e-12
"""Stands in for the depth of no block, in a divisor."""
_UNSOLVABLE = 1e3
"""The excess where no tension in the bars gives equilibrium: worse than any real one."""
_BALANCED = 1e-13
"""The lever rule is solved when its moment is out by less than this."""
_CHORDS = 12
_LEVER_STEPS = 60
"""After the chords, enough halvings to reach the precision of a float."""

compiled = jit(forceinline=True)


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
        """Whether Eq. 12 holds. Compiled code cannot call this."""
        return self.excess <= TOLERANCE


@compiled
def cost(state: State) -> float:
    """Y. Inadmissible states rank above all others, in the order of their excess."""
    if state.excess <= TOLERANCE:
        return state.sx + state.sy
    return INADMISSIBLE * (1 + state.excess)


@compiled
def cut_at(plate: Plate, theta: float) -> Cut:
    """Eq. 2."""
    cos = math.cos(theta)
    sin = math.sin(theta)
    cc = cos * cos
    ss = sin * sin
    sc = sin * cos
    nn = plate.nx * cc + plate.ny * ss + 2 * plate.nxy * sc
    nnt = (plate.ny - plate.nx) * sc + plate.nxy * (cc - ss)
    mn = plate.mx * cc + plate.my * ss + 2 * plate.mxy * sc
    mnt = (plate.my - plate.mx) * sc + plate.mxy * (cc - ss)
    return Cut(nn, nnt, mn, mnt, cc, ss, sc)


@compiled
def shares(cut: Cut, delta1: float, delta2: float) -> tuple[float, float]:
    """Eq. 3: the force across the plane from a unit force in the x bars, and in the y bars."""
    return cut.cc + delta1 * cut.ss, cut.ss + delta2 * cut.cc


@compiled
def _bars(total: float, per_x: float, per_y: float, x: float) -> tuple[float, float]:
    """Solve sx per_x + sy per_y = total with sx - sy = x, or with one bar idle if it would push."""
    if total <= NO_FORCE:
        return 0.0, 0.0
    # The stronger bars carry this much before the others begin to pull.
    alone = x * per_x if x > 0 else -x * per_y
    if total < alone:
        return (total / per_x, 0.0) if x > 0 else (0.0, total / per_y)
    both = (total - alone) / (per_x + per_y)
    return both + max(x, 0.0), both + max(-x, 0.0)


@compiled
def with_block(plate: Plate, cut: Cut, x: float, xi: float, delta1: float, delta2: float) -> State:
    """Eq. 4 with moments taken about the centre of the block, and Eq. 12 with eta eliminated."""
    wx, wy = shares(cut, delta1, delta2)
    # The lever arms of the x bars, the y bars and the mid-plane.
    zx = plate.dx - xi / 2
    zy = plate.dy - xi / 2
    arm = (1 - xi) / 2
    sx, sy = _bars(cut.mn + cut.nn * arm, wx * zx, wy * zy, x)
    # The bars' forces along the plane. The block carries what they leave.
    tx = -sx * (1 - delta1) * cut.sc
    ty = sy * (1 - delta2) * cut.sc
    compression = sx * wx + sy * wy - cut.nn
    shear = cut.nnt - tx - ty
    torque = cut.mnt + cut.nnt * arm - tx * zx - ty * zy

    crushing = compression - plate.strength * xi
    excess = max(crushing, -compression)
    if plate.k < math.inf:
        # The alternating shear stress times the block's depth, as in `_plane.shear_stress`.
        couple = 2 * abs(torque) / max(xi, _NO_DEPTH) if abs(torque) > NO_FORCE else 0.0
        sliding = couple + math.sqrt(couple**2 + shear**2) - plate.k * compression
        excess = max(excess, sliding)
    if not (sx >= 0 and sy >= 0):
        excess = _UNSOLVABLE
    return State(excess, sx, sy, xi, compression, shear, torque, delta1, delta2)


@compiled
def net_moment(plate: Plate, cut: Cut, x: float, tension: float) -> float:
    """The moment about the mid-plane of a net that carries `tension` across the plane."""
    sx, sy = _bars(tension, cut.cc, cut.ss, x)
    return sx * cut.cc * (plate.dx - 0.5) + sy * cut.ss * (plate.dy - 0.5)


@compiled
def _lever_rule(plate: Plate, cut: Cut, x: float, x_top: float) -> float:
    """The bottom net's part of the tension, with which both nets balance the moment."""
    low = 0.0
    high = cut.nn
    gap_low = -net_moment(plate, cut, x_top, cut.nn) - cut.mn
    gap_high = net_moment(plate, cut, x, cut.nn) - cut.mn
    for step in range(_LEVER_STEPS):
        # The moment is nearly linear in the part, so chords come before halving.
        if step < _CHORDS:
            part = (low * gap_high - high * gap_low) / (gap_high - gap_low)
        else:
            part = (low + high) / 2
        moment = net_moment(plate, cut, x, part) - net_moment(plate, cut, x_top, cut.nn - part)
        gap = moment - cut.mn
        if abs(gap) < _BALANCED:
            break
        if gap < 0:
            low = part
            gap_low = gap
        else:
            high = part
            gap_high = gap
    return part


@compiled
def with_both_nets(plate: Plate, cut: Cut, x: float, x_top: float) -> State:
    """A plane in tension throughout. It has no block, and so no friction."""
    part = _lever_rule(plate, cut, x, x_top)
    sx, sy = _bars(part, cut.cc, cut.ss, x)
    sx_top, sy_top = _bars(cut.nn - part, cut.cc, cut.ss, x_top)
    shear = cut.nnt - (sy + sy_top - sx - sx_top) * cut.sc
    twist = (sy - sy_top) * (plate.dy - 0.5) - (sx - sx_top) * (plate.dx - 0.5)
    torque = cut.mnt - twist * cut.sc
    excess = abs(shear) + abs(torque) if plate.k < math.inf else 0.0
    return State(
        excess, sx, sy, xi=0.0, compression=0.0, shear=shear, torque=torque, delta1=0.0, delta2=0.0
    )
