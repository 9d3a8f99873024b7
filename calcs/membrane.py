"""Walls: reinforcement for forces in the plane of a plate.

The source is the CIE4180 lecture, with the four cases of EN 1992-2 Annex F as given there, and
Kemp (1971) for several load cases and skew bars. Tension is positive. Forces are per unit width,
in any consistent units, and every function broadcasts over arrays. The bars take tension only.
Only `reinforce` checks the concrete; the other functions concern the steel.

An array of loads is a set of points, except in `optimum`, where its last axis holds the load cases.
To say which, pass `last_axis="points"` or `"cases"`. With "cases", every other array has one value
for each point.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs import _loads, _yield
from calcs._axes import aligned
from calcs._blockwise import in_blocks
from calcs._checks import Value, either, non_negative, own, positive, require, spread
from calcs._joint import joint
from calcs._result import Result
from calcs.tensor import principal
from calcs.typing import Booleans, Floats, Integers, LastAxis, Texts

__all__ = ["Design", "Optimum", "Wall", "check", "design", "optimum", "reinforce", "utilisation"]


@dataclass(frozen=True, repr=False, eq=False)
class Design(Result):
    """The least steel for one load. It also keeps `nx`, `ny`, `nxy` and `minimum`.

    Attributes:
        nsx: Steel force to provide along x, zero or more.
        nsy: Steel force to provide along y.
        nc: The largest compression in the concrete, zero or less.
        phi: The lecture's φ: `strut_angle`, but within ±90.
        case: The lecture's name for `regime`. It is not a load case.
    """

    nsx: Floats
    nsy: Floats
    nc: Floats
    phi: Floats
    case: Integers
    nx: Floats = field(repr=False)
    ny: Floats = field(repr=False)
    nxy: Floats = field(repr=False)
    minimum: Floats = field(repr=False)

    @property
    def strut_angle(self) -> Floats:
        """Direction of `nc`, in degrees from x towards y, from 0 to 180 as in `calcs.shell`."""
        return self.phi % 180

    @property
    def regime(self) -> Integers:
        """Row of the Annex F table. 1: steel both ways; 2: only along y; 3: only along x; 4: none.

        With a minimum, steel means steel above it.
        """
        return self.case

    def concrete_stress(self, h: ArrayLike) -> Floats:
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

    nsx: Floats
    nsy: Floats
    nc: Floats
    governing: Integers
    nx: Floats = field(repr=False)
    ny: Floats = field(repr=False)
    nxy: Floats = field(repr=False)
    minimum: Floats = field(repr=False)
    angle: Floats = field(repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class Wall(Result):
    """Steel areas; true if the concrete holds at every point.

    It also keeps `h`, `fyd` and `minimum_area`. `calcs.bars.layout` turns it into bars.

    Attributes:
        asx: Area of the x bars per unit width, both faces together; NaN if the concrete crushes.
        asy: Area of the y bars likewise.
        stress: Compressive stress in the concrete, as a positive number.
        strength: The stress that the concrete may take.
        status: "ok" or "concrete crushes".
        design: The forces behind the areas, before any minimum.
    """

    asx: Floats
    asy: Floats
    stress: Floats
    strength: Floats
    status: Texts
    design: Design = field(repr=False)
    h: Floats = field(repr=False)
    fyd: Floats = field(repr=False)
    minimum_area: Floats = field(repr=False)


def design(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    minimum_force: ArrayLike | None = None,
    last_axis: LastAxis = None,
    minimum: ArrayLike = 0,
) -> Design:
    """The least nsx + nsy for one load, by the four cases of EN 1992-2 Annex F.

    Args:
        nx: Normal force along x.
        ny: Normal force along y.
        nxy: Shear force.
        minimum_force: The least steel force to provide each way. The design counts on it, so it
            may lower the steel the other way, and raise `nc`.
        last_axis: "points" or "cases". Each case gets a design of its own.
        minimum: Short for `minimum_force`.

    Examples:
        >>> from calcs import membrane
        >>> membrane.design(1200, -200, -400)
        Design(nsx=1600, nsy=200, nc=-800, phi=45, case=1)
    """
    loads = _loads.checked(nx=nx, ny=ny, nxy=nxy)
    name, value = either(0, minimum_force=minimum_force, minimum=minimum)
    shape, (least,) = aligned(last_axis, loads, **{name: non_negative(name, value)})
    x, y, xy = (own(load, shape) for load in loads.values())
    least = own(least)
    nsx, nsy, nc, phi, case = in_blocks(_one_load, x, y, xy, least)
    return Design(nsx=nsx, nsy=nsy, nc=nc, phi=phi, case=case, nx=x, ny=y, nxy=xy, minimum=least)


def _one_load(nx: Floats, ny: Floats, nxy: Floats, least: Floats) -> tuple[Value, ...]:
    """(nsx, nsy, nc, phi, case)."""
    nsx, nsy = _yield.least(nx, ny, nxy, least, least)
    # Minimum steel that the load does not need carries no force, and compresses no concrete.
    used_x, used_y = _yield.mobilised(nx, ny, nxy, nsx, nsy) if least.any() else (nsx, nsy)
    # Subtracting from zero, unlike negating, never gives −0.0.
    compression, _, phi = principal(used_x - nx, used_y - ny, 0.0 - nxy)
    return nsx, nsy, 0.0 - compression, phi, _yield.case(nsx, nsy, least, least)


def optimum(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    minimum_force: ArrayLike | None = None,
    angle: ArrayLike = 90,
    last_axis: LastAxis = None,
    minimum: ArrayLike = 0,
) -> Optimum:
    """The exact least nsx + nsy that carries every load case (Kemp's point A).

    The struts turn away from 45° to save steel, so `nc` can exceed that of each case's own design.

    Args:
        nx: Normal force along x, with the load cases on the last axis.
        ny: Normal force along y, likewise.
        nxy: Shear force, likewise.
        minimum_force: The least steel force in each set of bars: one value, or one for each point.
        angle: Degrees from the x bars to the second set: one value, or one for each point.
        last_axis: "cases", or "points" if each load is the one case of its own point.
        minimum: Short for `minimum_force`.

    Examples:
        >>> from calcs import membrane
        >>> membrane.optimum(nx=[400, 0], ny=[0, 400], nxy=[300, 300])
        Optimum(nsx=560.56, nsy=560.56, nc=-721.11, governing=[0 1])
    """
    least = either(0, minimum_force=minimum_force, minimum=minimum)
    given = _loads.cases(least, angle, last_axis, nx=nx, ny=ny, nxy=nxy)
    along = given.along_bars()
    net = joint(*along, given.minimum, given.minimum)
    used = _yield.mobilised(*along, net.rx[..., None], net.ry[..., None])
    steel = _yield.net_tensor(*used, given.angle_of_case)
    concrete = (load - bars for load, bars in zip(given.loads, steel, strict=True))
    _, compression, _ = principal(*concrete)
    nc = np.minimum(compression.min(axis=-1), 0.0)
    return Optimum(net.rx, net.ry, nc, net.governing, *given.loads, given.minimum, given.angle)


def utilisation(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    nsx: ArrayLike,
    nsy: ArrayLike,
    angle: ArrayLike = 90,
    last_axis: LastAxis = None,
) -> Floats:
    """The unity check: the least factor on both steel forces with which they carry the load.

    It is zero where no steel is needed, and infinity where no factor suffices or a steel force is
    NaN. `nsy` belongs to the bars at `angle` degrees from x. There is a value for each load, so
    with `last_axis="cases"` for each case of each point.

    Examples:
        >>> from calcs import membrane
        >>> print(membrane.utilisation(1200, -200, -400, nsx=2000, nsy=250).round(3))
        0.8
    """
    loads = _loads.checked(nx=nx, ny=ny, nxy=nxy)
    trial = _loads.trial(loads, angle, last_axis, nsx=nsx, nsy=nsy)
    return trial.utilisation(*trial.load, *trial.capacities)


def check(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    nsx: ArrayLike,
    nsy: ArrayLike,
    angle: ArrayLike = 90,
    last_axis: LastAxis = None,
) -> Booleans:
    """Whether the steel suffices: (nsx − nx)(nsy − ny) ≥ nxy², with neither bracket negative.

    The arguments are those of `utilisation`.

    Examples:
        >>> from calcs import membrane
        >>> print(membrane.check(1200, -200, -400, nsx=[1600, 1500], nsy=200))
        [ True False]
    """
    return utilisation(nx, ny, nxy, nsx=nsx, nsy=nsy, angle=angle, last_axis=last_axis) <= 1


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
    last_axis: LastAxis = None,
) -> Wall:
    """Steel areas and the concrete check for one load, as in the lecture's Example 1.

    With forces in kN/m (which is N/mm), `h` in mm and strengths in MPa, the areas are mm²/mm.
    `calcs.bars.layout` takes the result as it is.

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
        last_axis: "points" or "cases". Each case gets a design of its own.

    Examples:
        >>> from calcs import membrane
        >>> membrane.reinforce(1200, -200, -400, h=200, fyd=435, fcd=20)
        Wall(asx=3.6782, asy=0.45977, stress=4, strength=12, status=ok)
    """
    share = positive("efficiency", efficiency)
    ratio = non_negative("minimum_ratio", minimum_ratio)
    require("efficiency", share, share <= 1, "at most 1")
    require("minimum_ratio", ratio, ratio < 0.1, "a share below 0.1, such as 0.002 for 0.2 %")
    loads = _loads.checked(nx=nx, ny=ny, nxy=nxy)
    shape, (thickness, steel, concrete, share, ratio) = aligned(
        last_axis,
        loads,
        h=positive("h", h),
        fyd=positive("fyd", fyd),
        fcd=positive("fcd", fcd),
        efficiency=share,
        minimum_ratio=ratio,
    )
    forces = design(*(spread(load, shape) for load in loads.values()))
    # Compression in one skew direction can leave steel of the size of round-off, but no crack.
    cracked = forces.nsx + forces.nsy > _yield.ROUND_OFF * np.abs(forces.nc)
    stress = forces.concrete_stress(thickness)
    strength = concrete * np.where(cracked, share, 1.0)
    safe = stress <= strength
    least = ratio * thickness

    def area(force: Floats) -> Floats:
        return np.where(safe, np.maximum(force / steel, least), np.nan)[()]

    return Wall(
        asx=area(forces.nsx),
        asy=area(forces.nsy),
        stress=stress,
        strength=strength,
        status=np.where(safe, "ok", "concrete crushes")[()],
        design=forces,
        h=own(thickness),
        fyd=own(steel),
        minimum_area=least,
    )
