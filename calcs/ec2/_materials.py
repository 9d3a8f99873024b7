"""Section 3: the strengths and strains of concrete and bars."""

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import finite, positive, require
from calcs.typing import Array, Floats

STEEL_MODULUS = 200_000.0
"""MPa, by 3.2.7(4)."""
WEAKEST = 12.0
NORMAL = 50.0
STRONGEST = 90.0
"""MPa. Table 3.1 runs from the first class to the last, and its formulas change at the second."""
_MEAN_OVER_CLASS = 8.0
"""MPa: fcm less fck."""
_ELONGATION = {"A": 0.025, "B": 0.05, "C": 0.075}
"""εuk of each ductility class, by Table C.1."""


def checked_class(fck: ArrayLike) -> Array:
    values = finite("fck", fck)
    require("fck", values, (values >= WEAKEST) & (values <= STRONGEST), "from 12 to 90 MPa")
    return values


def _above_normal(fck: ArrayLike) -> Array:
    return np.maximum(checked_class(fck) - NORMAL, 0)


def fcd(fck: ArrayLike, *, alpha_cc: ArrayLike = 1.0, gamma_c: ArrayLike = 1.5) -> Floats:
    """3.1.6, (3.15): the concrete's design strength in MPa, from its class in MPa.

    Examples:
        >>> from calcs import ec2
        >>> print(ec2.fcd(30), ec2.fcd(30, alpha_cc=0.85))
        20.0 17.0
    """
    return positive("alpha_cc", alpha_cc) * checked_class(fck) / positive("gamma_c", gamma_c)


def fyd(fyk: ArrayLike, *, gamma_s: ArrayLike = 1.15) -> Floats:
    """3.2.7: the bars' design yield strength in MPa.

    Examples:
        >>> from calcs import ec2
        >>> print(f"{ec2.fyd(500):.1f}")
        434.8
    """
    return positive("fyk", fyk) / positive("gamma_s", gamma_s)


def fctm(fck: ArrayLike) -> Floats:
    """Table 3.1: the mean tensile strength in MPa.

    Examples:
        >>> from calcs import ec2
        >>> ec2.fctm([30, 60]).round(1).tolist()
        [2.9, 4.4]
    """
    fck = checked_class(fck)
    high = 2.12 * np.log(1 + (fck + _MEAN_OVER_CLASS) / 10)
    return np.where(fck > NORMAL, high, 0.30 * fck ** (2 / 3))[()]


def ecm(fck: ArrayLike) -> Floats:
    """Table 3.1: the secant modulus in MPa.

    Examples:
        >>> from calcs import ec2
        >>> round(ec2.ecm(30))
        32837
    """
    return 22_000 * ((checked_class(fck) + _MEAN_OVER_CLASS) / 10) ** 0.3


def eps_c2(fck: ArrayLike) -> Floats:
    """Table 3.1: the shortening at which the parabola reaches the strength.

    Examples:
        >>> from calcs import ec2
        >>> ec2.eps_c2([30, 70]).round(4).tolist()
        [0.002, 0.0024]
    """
    return (2.0 + 0.085 * _above_normal(fck) ** 0.53) / 1000


def eps_cu2(fck: ArrayLike) -> Floats:
    """Table 3.1: the shortening at which the concrete crushes.

    Examples:
        >>> from calcs import ec2
        >>> ec2.eps_cu2([30, 70]).round(4).tolist()
        [0.0035, 0.0027]
    """
    fck = checked_class(fck)
    return np.where(fck > NORMAL, 2.6 + 35 * ((STRONGEST - fck) / 100) ** 4, 3.5) / 1000


def exponent(fck: ArrayLike) -> Floats:
    """Table 3.1: the exponent n of the parabola in (3.17).

    Examples:
        >>> from calcs import ec2
        >>> ec2.exponent([30, 90]).tolist()
        [2.0, 1.4]
    """
    fck = checked_class(fck)
    return np.where(fck > NORMAL, 1.4 + 23.4 * ((STRONGEST - fck) / 100) ** 4, 2.0)[()]


def block_depth(fck: ArrayLike) -> Floats:
    """3.1.7(3), (3.19) and (3.20): λ, the stress block's share of the compression zone.

    Examples:
        >>> from calcs import ec2
        >>> ec2.block_depth([30, 70]).tolist()
        [0.8, 0.75]
    """
    return 0.8 - _above_normal(fck) / 400


def block_strength(fck: ArrayLike) -> Floats:
    """3.1.7(3), (3.21) and (3.22): η, the block's stress as a share of fcd.

    Examples:
        >>> from calcs import ec2
        >>> ec2.block_strength([30, 70]).tolist()
        [1.0, 0.9]
    """
    return 1 - _above_normal(fck) / 200


def nu(fck: ArrayLike, *, factor: ArrayLike = 0.6) -> Floats:
    """6.2.2(6), (6.6N): ν, the strength of cracked concrete as a share of fcd.

    Examples:
        >>> from calcs import ec2
        >>> print(f"{ec2.nu(30):.3f}")
        0.528
    """
    return positive("factor", factor) * (1 - checked_class(fck) / 250)


def eps_ud(ductility: str, *, share: ArrayLike = 0.9) -> Floats:
    """3.2.7(2) and Table C.1: the greatest strain of bars of the class "A", "B" or "C".

    Examples:
        >>> from calcs import ec2
        >>> print(f"{ec2.eps_ud('B'):.3f}")
        0.045
    """
    if not isinstance(ductility, str) or ductility not in _ELONGATION:
        raise ValueError(f'ductility must be "A", "B" or "C", but is {ductility!r:.40}')
    return positive("share", share) * _ELONGATION[ductility]
