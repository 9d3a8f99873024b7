"""The stress in steel and concrete, and the stiffness that goes with it."""

import math
from typing import NamedTuple

from calcs.shell._kernel.algebra import TINY, Record, Tensor, inlined, plus, radius, summing, times

_ISOTROPIC = 1e-8
"""Principal strains that differ by less than this share have no direction to speak of."""


class Law(NamedTuple):
    """A stress, and its rate of change with the strain."""

    stress: float
    slope: float


class Stiffness(NamedTuple):
    """A symmetric 3×3 matrix, whose rows and columns are x, y and shear, s."""

    xx: float
    yy: float
    ss: float
    xy: float
    xs: float
    ys: float


class Sheet(NamedTuple):
    """The forces in a thin sheet, and their rates of change with (εx, εy, γxy)."""

    force: Tensor
    stiffness: Stiffness


@inlined
def steel(strain: float, yield_strain: float, push: float) -> Law:
    """Elastic and then flat, as a share of the yield stress. `push` scales a compression."""
    share = push if strain < 0 else 1.0
    if abs(strain) > yield_strain:
        return Law(math.copysign(share, strain), 0.0)
    return Law(share * strain / yield_strain, share / yield_strain)


@inlined
def parabola(plate: Record, strain: float, exponent: float) -> Law:
    """No tension, and in compression (3.17) and (3.18) of EN 1992-1-1."""
    left = min(max(1 + strain / plate.peak_strain, 0.0), 1.0)
    power = left if exponent == 2 else left ** (exponent - 1)
    slope = exponent * power / plate.peak_strain
    return Law(power * left - 1, 0.0 if strain > 0 else slope)


@inlined
def concrete(plate: Record, strain: float, across: float) -> Law:
    """The law that the plate asks for, at one principal strain with the other `across` it."""
    if strain > 0:
        return Law(0.0, 0.0)
    if plate.modulus:
        return Law(plate.modulus * strain, plate.modulus)
    law = parabola(plate, strain, plate.exponent)
    share = 1 / (1 + plate.softening * max(across, 0.0))
    return Law(share * law.stress, share * law.slope)


@inlined
def _with_spring(k: Stiffness, slope: float, way: Tensor) -> Stiffness:
    x, y, s = times(slope, way)
    return Stiffness(
        k.xx + x * way.xx,
        k.yy + y * way.yy,
        k.ss + s * way.xy,
        k.xy + x * way.yy,
        k.xs + x * way.xy,
        k.ys + y * way.xy,
    )


@inlined
def empty() -> Sheet:
    return Sheet(Tensor(0.0, 0.0, 0.0), Stiffness(0.0, 0.0, 0.0, 0.0, 0.0, 0.0))


@summing
def added(total: Sheet, weight: float, sheet: Sheet) -> Sheet:
    """`total`, and `weight` times another sheet."""
    a = total.stiffness
    b = sheet.stiffness
    stiffness = Stiffness(
        a.xx + weight * b.xx,
        a.yy + weight * b.yy,
        a.ss + weight * b.ss,
        a.xy + weight * b.xy,
        a.xs + weight * b.xs,
        a.ys + weight * b.ys,
    )
    force = Tensor(
        total.force.xx + weight * sheet.force.xx,
        total.force.yy + weight * sheet.force.yy,
        total.force.xy + weight * sheet.force.xy,
    )
    return Sheet(force, stiffness)


@inlined
def one_way(along: Tensor, law: Law) -> Sheet:
    """A layer of bars."""
    return Sheet(times(law.stress, along), _with_spring(empty().stiffness, law.slope, along))


@inlined
def two_way(strain: Tensor, first: Law, second: Law) -> Sheet:
    """Concrete, given its laws at the larger and at the smaller principal strain."""
    reach = radius(strain) + TINY
    over_reach = 1 / reach
    # Of twice the principal angle, which is taken as zero if every direction is principal.
    cos = ((strain.xx - strain.yy) / 2 + TINY) * over_reach
    sin = strain.xy * over_reach
    one = Tensor((1 + cos) / 2, (1 - cos) / 2, sin / 2)
    two = Tensor((1 - cos) / 2, (1 + cos) / 2, -sin / 2)
    # The stress turns with the strain, and so resists a shear between the principal axes.
    turning = (first.stress - second.stress) * over_reach / 4
    if reach <= _ISOTROPIC * abs(strain.xx) + TINY:
        turning = second.slope / 2
    force, stiffness = one_way(one, first)
    stiffness = _with_spring(stiffness, second.slope, two)
    stiffness = _with_spring(stiffness, turning, Tensor(-sin, sin, cos))
    return Sheet(plus(force, second.stress, two), stiffness)
