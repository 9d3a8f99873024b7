"""Walls: reinforcement for forces in the plane of a plate.

The source is the CIE4180 lecture, with the four cases of EN 1992-2 Annex F as given there, and
Kemp (1971) for several load cases and skew bars. Tension is positive. Forces are per unit width,
in any consistent units, and every function broadcasts over arrays. The bars take tension only.
Only `reinforce` checks the concrete; the other functions concern the steel.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs import _yield
from calcs._checks import Value, broadcast, non_negative, positive, require
from calcs._result import Result
from calcs.tensor import principal

__all__ = ["Design", "Optimum", "Wall", "check", "design", "optimum", "reinforce", "utilisation"]


@dataclass(frozen=True, repr=False, eq=False)
class Design(Result):
    """The least steel for one load. It also keeps `nx`, `ny`, `nxy` and `minimum`.

    Attributes:
        nsx: Steel force to provide along x, zero or more.
        nsy: Steel force to provide along y.
        nc: The largest compression in the concrete, zero or less.
        phi: Direction of `nc`, in degrees from x towards y, within ±90.
        case: Row of the Annex F table. 1: steel both ways; 2: only along y; 3: only along x;
            4: none. With a minimum, steel means steel above it.
    """

    nsx: Value
    nsy: Value
    nc: Value
    phi: Value
    case: Value
    nx: Value = field(repr=False)
    ny: Value = field(repr=False)
    nxy: Value = field(repr=False)
    minimum: Value = field(repr=False)

    def concrete_stress(self, h: ArrayLike) -> Value:
        """The compressive stress, as a positive number, in a wall of thickness `h`."""
        return np.abs(self.nc) / positive("h", h)


@dataclass(frozen=True, repr=False, eq=False)
class Optimum(Result):
    """The least steel for several loads. It also keeps the loads, `minimum` and `angle`.

    Attributes:
        nsx: Steel force to provide along x.
        nsy: Steel force to provide in the second set of bars.
        nc: The largest compression in the concrete under any of the cases, zero or less.
        governing: Two case indices on the last axis: the case that less `nsx` would fail, and
            the case that less `nsy` would fail. They are equal where one case governs alone,
            and −1 stands for the minimum.
    """

    nsx: Value
    nsy: Value
    nc: Value
    governing: Value
    nx: Value = field(repr=False)
    ny: Value = field(repr=False)
    nxy: Value = field(repr=False)
    minimum: Value = field(repr=False)
    angle: Value = field(repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class Wall(Result):
    """Steel areas, with the concrete checked. It also keeps `h`, `fyd` and `minimum_area`.

    Attributes:
        asx: Area of the x bars per unit width, both faces together; NaN if the concrete crushes.
        asy: Area of the y bars likewise.
        stress: Compressive stress in the concrete, as a positive number.
        strength: The stress that the concrete may take.
        status: "ok" or "concrete crushes".
        design: The forces behind the areas, before any minimum.
    """

    asx: Value
    asy: Value
    stress: Value
    strength: Value
    status: Value
    design: Design = field(repr=False)
    h: Value = field(repr=False)
    fyd: Value = field(repr=False)
    minimum_area: Value = field(repr=False)


def design(nx: ArrayLike, ny: ArrayLike, nxy: ArrayLike, *, minimum: ArrayLike = 0) -> Design:
    """The least nsx + nsy for one load, by the four cases of EN 1992-2 Annex F.

    Args:
        nx: Normal force along x.
        ny: Normal force along y.
        nxy: Shear force.
        minimum: The least steel force to provide each way. The design counts on it, so it may
            lower the steel the other way, and raise `nc`.
    """
    minimum = non_negative("minimum", minimum)[()]
    nx, ny, nxy, _ = broadcast(nx=nx, ny=ny, nxy=nxy, minimum=minimum)
    nsx, nsy = _yield.least(nx, ny, nxy, minimum, minimum)
    # Minimum steel that the load does not need carries no force, and compresses no concrete.
    sx, sy = _yield.mobilised(nx, ny, nxy, nsx, nsy) if minimum.any() else (nsx, nsy)
    compression, _, phi = principal(sx - nx, sy - ny, 0.0 - nxy)
    case = _yield.case(nsx, nsy, minimum, minimum)
    return Design(nsx, nsy, 0.0 - compression, phi, case, nx[()], ny[()], nxy[()], minimum)


def optimum(
    nx: ArrayLike, ny: ArrayLike, nxy: ArrayLike, *, minimum: ArrayLike = 0, angle: ArrayLike = 90
) -> Optimum:
    """The exact least nsx + nsy that carries every load case (Kemp's point A).

    The struts turn away from 45° to save steel, so `nc` can exceed that of each case's own design.

    Args:
        nx: Normal force along x, with the load cases on the last axis.
        ny: Normal force along y, likewise.
        nxy: Shear force, likewise.
        minimum: The least steel force in each set of bars: one value, or one for each point.
        angle: Degrees from the x bars to the second set: one value, or one for each point.
    """
    loads, minimum, angle = _yield.cases(minimum, angle, nx=nx, ny=ny, nxy=nxy)
    each = angle[..., None] if angle.ndim else angle
    skew = _yield.to_skew(*loads, each)
    net = _yield.joint(*skew, minimum, minimum)
    steel = _yield.net_tensor(*_yield.mobilised(*skew, net.rx[..., None], net.ry[..., None]), each)
    concrete = principal(*(load - bars for load, bars in zip(loads, steel, strict=True)))[1]
    nc = np.minimum(concrete.min(axis=-1), 0.0)
    return Optimum(net.rx, net.ry, nc, net.governing, *loads, minimum[()], angle[()])


def utilisation(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    nsx: ArrayLike,
    nsy: ArrayLike,
    angle: ArrayLike = 90,
) -> Value:
    """The unity check: the least factor on both steel forces with which they carry the load.

    It is zero where no steel is needed, and infinity where no factor suffices. `nsy` belongs to
    the bars at `angle` degrees from x.
    """
    nsx, nsy, angle = non_negative("nsx", nsx), non_negative("nsy", nsy), _yield.bar_angle(angle)
    nx, ny, nxy, *_ = broadcast(nx=nx, ny=ny, nxy=nxy, nsx=nsx, nsy=nsy, angle=angle)
    return _yield.utilisation(*_yield.to_skew(nx, ny, nxy, angle), nsx, nsy)


def check(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    nsx: ArrayLike,
    nsy: ArrayLike,
    angle: ArrayLike = 90,
) -> Value:
    """Whether the steel suffices: (nsx − nx)(nsy − ny) ≥ nxy², with neither bracket negative."""
    return utilisation(nx, ny, nxy, nsx=nsx, nsy=nsy, angle=angle) <= 1


def reinforce(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    h: ArrayLike,
    fyd: ArrayLike,
    fcd: ArrayLike,
    efficiency: ArrayLike = 0.6,
    minimum_ratio: ArrayLike = 0,
) -> Wall:
    """Steel areas and the concrete check for one load, as in the lecture's Example 1.

    With forces in kN/m (which is N/mm), `h` in mm and strengths in MPa, the areas are mm²/mm.
    Multiply them by 1000 for mm²/m.

    Args:
        nx: Normal force along x.
        ny: Normal force along y.
        nxy: Shear force.
        h: Thickness.
        fyd: Design strength of the steel.
        fcd: Design strength of the concrete.
        efficiency: Strength of cracked concrete as a share of `fcd`; the lecture takes 1.
            Concrete that needs no steel is uncracked, and has all of `fcd`.
        minimum_ratio: The least steel area each way, as a share of the section. It tops up the
            design, and the struts stay as they are.
    """
    h, fyd, fcd = positive("h", h), positive("fyd", fyd), positive("fcd", fcd)
    share, ratio = positive("efficiency", efficiency), non_negative("minimum_ratio", minimum_ratio)
    require("efficiency", share, share <= 1, "at most 1")
    require("minimum_ratio", ratio, ratio < 0.1, "a share below 0.1, such as 0.002 for 0.2 %")
    nx, ny, nxy, *_ = broadcast(
        nx=nx, ny=ny, nxy=nxy, h=h, fyd=fyd, fcd=fcd, efficiency=share, minimum_ratio=ratio
    )
    forces = design(nx, ny, nxy)
    # Compression in one skew direction can leave steel of the size of round-off, but no crack.
    cracked = forces.nsx + forces.nsy > _yield.ROUND_OFF * np.abs(forces.nc)
    stress, strength = forces.concrete_stress(h), fcd * np.where(cracked, share, 1.0)
    safe = stress <= strength
    asx, asy = (
        np.where(safe, np.maximum(force / fyd, ratio * h), np.nan)[()]
        for force in (forces.nsx, forces.nsy)
    )
    status = np.where(safe, "ok", "concrete crushes")[()]
    return Wall(asx, asy, stress, strength, status, forces, h[()], fyd[()], ratio * h)
