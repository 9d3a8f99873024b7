"""Clause 6.2: transverse shear, with its direction in a plate by Annex LL of EN 1992-2."""

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import finite, non_negative, positive
from calcs.ec2._materials import checked_class
from calcs.typing import Floats

STEEPEST = 1.0
FLATTEST = 2.5
"""The recommended range of cot θ, (6.7N)."""


def principal_shear(vx: ArrayLike, vy: ArrayLike) -> tuple[Floats, Floats]:
    """(LL.121) and (LL.122): the greatest shear v0, and its direction in degrees from x.

    Examples:
        >>> from calcs import ec2
        >>> print(*(f"{value:.1f}" for value in ec2.principal_shear(120, 90)))
        150.0 36.9
    """
    vx = finite("vx", vx)
    vy = finite("vy", vy)
    return np.hypot(vx, vy), np.degrees(np.arctan2(vy, vx))


def shear_without_links(
    *,
    d: ArrayLike,
    rho: ArrayLike,
    fck: ArrayLike,
    fcd: ArrayLike,
    sigma: ArrayLike = 0.0,
    gamma_c: ArrayLike = 1.5,
    c_rd: ArrayLike = 0.18,
    k1: ArrayLike = 0.15,
    v_min: ArrayLike = 0.035,
) -> Floats:
    """6.2.2(1), (6.2a), (6.2b) and (6.3N): vRd,c in N/mm, which is never below zero.

    Args:
        d: The effective depth in mm.
        rho: The tension steel as a share of d. No more than 0.02 counts.
        fck: The class in MPa.
        fcd: The design strength in MPa.
        sigma: The mean normal stress n/h in MPa. Tension is positive, unlike the code's σcp,
            and lowers the resistance. No more compression than 0.2 fcd counts.
        gamma_c: The concrete's partial factor.
        c_rd: CRd,c times `gamma_c`.
        k1: The factor on the normal stress.
        v_min: The factor in (6.3N).

    Examples:
        >>> from calcs import ec2
        >>> round(ec2.shear_without_links(d=360, rho=1.848 / 360, fck=35, fcd=23.3))
        197
    """
    d = positive("d", d)
    fck = checked_class(fck)
    size = np.minimum(1 + np.sqrt(200 / d), 2)
    rho = np.minimum(non_negative("rho", rho), 0.02)
    by_steel = positive("c_rd", c_rd) / positive("gamma_c", gamma_c) * np.cbrt(100 * rho * fck)
    least = non_negative("v_min", v_min) * np.sqrt(size * fck)
    pressure = np.minimum(-finite("sigma", sigma), 0.2 * positive("fcd", fcd))
    stress = size * np.maximum(by_steel, least) + non_negative("k1", k1) * pressure
    return np.maximum(stress, 0) * d


def shear_crushing(*, d: ArrayLike, nu: ArrayLike, fcd: ArrayLike) -> Floats:
    """6.2.2(6), (6.5): the most shear with no links, in N/mm, for d in mm and fcd in MPa.

    Examples:
        >>> from calcs import ec2
        >>> round(ec2.shear_crushing(d=215, nu=0.528, fcd=20))
        1135
    """
    return 0.5 * positive("d", d) * positive("nu", nu) * positive("fcd", fcd)


def shear_with_links(asw: ArrayLike, *, z: ArrayLike, fywd: ArrayLike, cot: ArrayLike) -> Floats:
    """6.2.3(3), (6.8): vRd,s in N/mm, of vertical links with `asw` mm² for each mm² of plan.

    The lever arm z is in mm, and the links' strength fywd in MPa. `cot` is the strut's cot θ.

    Examples:
        >>> from calcs import ec2
        >>> round(ec2.shear_with_links(0.002, z=200, fywd=435, cot=2.5))
        435
    """
    strength = positive("z", z) * positive("fywd", fywd)
    return non_negative("asw", asw) * strength * positive("cot", cot)


def links(v: ArrayLike, *, z: ArrayLike, fywd: ArrayLike, cot: ArrayLike) -> Floats:
    """6.2.3(3), (6.8) solved for the links: mm² for each mm² of plan, for a shear v in N/mm.

    Examples:
        >>> from calcs import ec2
        >>> print(f"{1e6 * ec2.links(435, z=200, fywd=435, cot=2.5):.0f} mm²/m²")
        2000 mm²/m²
    """
    return non_negative("v", v) / shear_with_links(1.0, z=z, fywd=fywd, cot=cot)


def strut_limit(
    *, z: ArrayLike, nu: ArrayLike, fcd: ArrayLike, cot: ArrayLike, alpha_cw: ArrayLike = 1.0
) -> Floats:
    """6.2.3(3), (6.9): vRd,max in N/mm, the shear that crushes the struts between links.

    Examples:
        >>> from calcs import ec2
        >>> print(f"{ec2.strut_limit(z=1, nu=0.528, fcd=20, cot=2.5):.2f}")
        3.64
    """
    cot = positive("cot", cot)
    strength = positive("alpha_cw", alpha_cw) * positive("nu", nu) * positive("fcd", fcd)
    return positive("z", z) * strength / (cot + 1 / cot)


def flattest_strut(
    v: ArrayLike,
    *,
    z: ArrayLike,
    nu: ArrayLike,
    fcd: ArrayLike,
    alpha_cw: ArrayLike = 1.0,
    cot_max: ArrayLike = FLATTEST,
) -> Floats:
    """(6.9) solved for the greatest cot θ within (6.7N); NaN if v in N/mm crushes at any angle.

    Examples:
        >>> from calcs import ec2
        >>> ec2.flattest_strut([300, 900, 1100], z=200, nu=0.528, fcd=20).round(2).tolist()
        [2.5, 1.79, nan]
    """
    most = strut_limit(z=z, nu=nu, fcd=fcd, cot=STEEPEST, alpha_cw=alpha_cw)
    sine = non_negative("v", v) / most  # of 2θ
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.minimum((1 + np.sqrt(1 - sine**2)) / sine, positive("cot_max", cot_max))


def link_forces(vx: ArrayLike, vy: ArrayLike, *, cot: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """(LL.124) to (LL.127): the pull that struts between links add, (Δnx, Δny, Δnxy) in N/mm.

    It is v0·cot θ along the principal shear, and half of it goes to each face, as in (6.18).

    Examples:
        >>> from calcs import ec2
        >>> print(*ec2.link_forces(120, 90, cot=2.5))
        240.0 135.0 180.0
    """
    vx = finite("vx", vx)
    vy = finite("vy", vy)
    size = np.hypot(vx, vy)
    size = np.where(size > 0, size, 1.0)
    cot = non_negative("cot", cot)
    return cot * vx * vx / size, cot * vy * vy / size, cot * vx * vy / size
