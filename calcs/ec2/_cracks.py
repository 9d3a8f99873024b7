"""Clause 7.3: the width of cracks in service."""

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import finite, non_negative, positive, require
from calcs.ec2._materials import STEEL_MODULUS
from calcs.typing import Floats

STEEL_STRESS = 0.8
"""7.2(5): the bars' greatest stress in service, as a share of fyk."""
LINEAR_CREEP = 0.45
"""7.2(3): creep is linear while the concrete's lasting stress is below this share of fck."""
LEAST_MEAN_STRAIN = 0.6
"""(7.9): the concrete between cracks leaves the bars at least this share of their strain."""


def crack_control_steel(
    *, h: ArrayLike, fct: ArrayLike, sigma_s: ArrayLike, bending: bool
) -> Floats:
    """7.3.2(2), (7.1): the bars of one face that hold the force of cracking, in mm²/mm.

    It is for pure bending, with kc = 0.4, or else for pure tension, with kc = 1. h is in mm. The
    concrete's tensile strength `fct`, and the stress allowed in the bars, are in MPa.

    Examples:
        >>> from calcs import ec2
        >>> round(1000 * ec2.crack_control_steel(h=250, fct=2.9, sigma_s=500, bending=False))
        725
    """
    h = positive("h", h)
    size = np.interp(h, [300, 800], [1, 0.65])
    shape = 0.4 if bending else 1.0
    return shape * size * positive("fct", fct) * h / 2 / positive("sigma_s", sigma_s)


def effective_height(*, h: ArrayLike, d: ArrayLike, x: ArrayLike) -> Floats:
    """7.3.2(3): hc,ef in mm, the depth of concrete that the bars of a face hold together.

    `x` is the depth of the compression zone. Zero means a section that is wholly in tension.

    Examples:
        >>> from calcs import ec2
        >>> ec2.effective_height(h=250, d=215, x=[70, 0]).tolist()
        [60.0, 87.5]
    """
    h = positive("h", h)
    d = positive("d", d)
    x = non_negative("x", x)
    require("d", d, d < h, "less than h")
    require("x", x, x < h, "less than h")
    return np.minimum(2.5 * (h - d), np.where(x > 0, (h - x) / 3, h / 2))


def mean_strain(
    sigma_s: ArrayLike, *, rho: ArrayLike, fct: ArrayLike, ecm: ArrayLike, kt: ArrayLike = 0.4
) -> Floats:
    """7.3.4(2), (7.9): εsm − εcm, by how much the bars stretch more than the concrete.

    Args:
        sigma_s: The bars' stress in the crack, in MPa.
        rho: ρp,eff, the bars' area over hc,ef.
        fct: The concrete's tensile strength when it cracks, in MPa.
        ecm: Its modulus in MPa.
        kt: 0.4 for a lasting load, and 0.6 for a short one.

    Examples:
        >>> from calcs import ec2
        >>> print(f"{ec2.mean_strain(250, rho=0.02, fct=2.9, ecm=33_000):.6f}")
        0.000925
    """
    stress = non_negative("sigma_s", sigma_s)
    stiffening = 1 / positive("rho", rho) + STEEL_MODULUS / positive("ecm", ecm)
    relief = non_negative("kt", kt) * non_negative("fct", fct) * stiffening
    return np.maximum(stress - relief, LEAST_MEAN_STRAIN * stress) / STEEL_MODULUS


def crack_spacing(
    *,
    cover: ArrayLike,
    diameter: ArrayLike,
    rho: ArrayLike,
    k2: ArrayLike = 0.5,
    k1: ArrayLike = 0.8,
    k3: ArrayLike = 3.4,
    k4: ArrayLike = 0.425,
) -> Floats:
    """7.3.4(3), (7.11): sr,max in mm, the greatest spacing of cracks across close bars.

    Args:
        cover: The clear cover of the bars, in mm.
        diameter: Of the bars, in mm.
        rho: ρp,eff, the bars' area over hc,ef.
        k2: 0.5 in bending, 1 in pure tension, and (7.13) between.
        k1: 0.8 for ribbed bars, and 1.6 for plain ones.
        k3: The factor on the cover.
        k4: The factor on the length of bond.

    Examples:
        >>> from calcs import ec2
        >>> round(ec2.crack_spacing(cover=27, diameter=16, rho=0.02))
        228
    """
    bond = positive("k1", k1) * positive("k2", k2) * positive("k4", k4)
    by_cover = non_negative("k3", k3) * non_negative("cover", cover)
    return by_cover + bond * positive("diameter", diameter) / positive("rho", rho)


def widest_bar_spacing(*, cover: ArrayLike, diameter: ArrayLike) -> Floats:
    """7.3.4(3): the spacing of bars, in mm, up to which (7.11) holds.

    Examples:
        >>> from calcs import ec2
        >>> print(ec2.widest_bar_spacing(cover=27, diameter=16))
        175.0
    """
    return 5 * (non_negative("cover", cover) + positive("diameter", diameter) / 2)


def unbonded_crack_spacing(*, h: ArrayLike, x: ArrayLike) -> Floats:
    """7.3.4(3), (7.14): sr,max in mm where the bars are farther apart, or there are none.

    Examples:
        >>> from calcs import ec2
        >>> print(ec2.unbonded_crack_spacing(h=250, x=50))
        260.0
    """
    h = positive("h", h)
    x = non_negative("x", x)
    require("x", x, x <= h, "at most h")
    return 1.3 * (h - x)


def skew_crack_spacing(
    first: ArrayLike, second: ArrayLike, *, angle: ArrayLike, crossing: ArrayLike = 90.0
) -> Floats:
    """7.3.4(4), (7.15): sr,max in mm for a tension at `angle` degrees to the first set of bars.

    `first` and `second` are the spacings of cracks across each set. The clause is for sets at
    right angles. For another `crossing` this book extends it, and lets two sets that both run
    near the tension count for no more than a square net.

    Examples:
        >>> from calcs import ec2
        >>> round(ec2.skew_crack_spacing(200, 200, angle=45))
        141
    """
    angle = finite("angle", angle)
    one = np.abs(np.cos(np.radians(angle)))
    other = np.abs(np.cos(np.radians(angle - finite("crossing", crossing))))
    cracks = one / positive("first", first) + other / positive("second", second)
    return np.sqrt(np.maximum(one**2 + other**2, 1)) / cracks


def crack_width(spacing: ArrayLike, strain: ArrayLike) -> Floats:
    """7.3.4(1), (7.8): wk in mm, from sr,max in mm and εsm − εcm.

    Examples:
        >>> from calcs import ec2
        >>> print(f"{ec2.crack_width(228, 0.000925):.2f}")
        0.21
    """
    return non_negative("spacing", spacing) * non_negative("strain", strain)
