"""Section 9 and clause 5.6.3: the least and greatest steel, and the depth of compression."""

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import positive
from calcs.ec2._materials import NORMAL, checked_class, fctm
from calcs.typing import Floats

SLAB_SECONDARY = 0.2
"""9.3.1.1(2): a slab's lighter bars are at least this share of those that cross them."""
WALL_HORIZONTAL = 0.25
"""9.6.3(1): a wall's horizontal bars are at least this share of its vertical ones."""
THINNEST_WITH_LINKS = 200.0
"""mm, for a slab, by 9.3.2(1)."""
GREATEST_RATIO = 0.04


def depth_limit(fck: ArrayLike) -> Floats:
    """5.6.3(2): the greatest depth of the compression zone in bending, as x/d.

    Examples:
        >>> from calcs import ec2
        >>> ec2.depth_limit([50, 55]).tolist()
        [0.45, 0.35]
    """
    return np.where(checked_class(fck) > NORMAL, 0.35, 0.45)[()]


def least_slab_steel(
    *,
    d: ArrayLike,
    fck: ArrayLike,
    fyk: ArrayLike,
    factor: ArrayLike = 0.26,
    ratio: ArrayLike = 0.0013,
) -> Floats:
    """9.3.1.1(1) and (9.1N): the least tension steel of a slab, in mm²/mm, for d in mm.

    Examples:
        >>> from calcs import ec2
        >>> round(1000 * ec2.least_slab_steel(d=215, fck=30, fyk=500))
        324
    """
    by_cracking = positive("factor", factor) * fctm(fck) / positive("fyk", fyk)
    return np.maximum(by_cracking, positive("ratio", ratio)) * positive("d", d)


def least_wall_steel(*, h: ArrayLike, ratio: ArrayLike = 0.001) -> Floats:
    """9.6.2(1) and 9.6.3(1): the least area of each layer of a wall, in mm²/mm, for h in mm.

    The vertical 0.002 Ac is shared between the faces. The horizontal 0.001 Ac is read as for each
    face, which is the safe reading.

    Examples:
        >>> from calcs import ec2
        >>> round(1000 * ec2.least_wall_steel(h=250))
        250
    """
    return positive("ratio", ratio) * positive("h", h)


def greatest_steel(*, h: ArrayLike, ratio: ArrayLike = GREATEST_RATIO) -> Floats:
    """9.2.1.1(3) and 9.6.2(1): the greatest steel of one direction, in mm²/mm, for h in mm.

    Examples:
        >>> from calcs import ec2
        >>> round(1000 * ec2.greatest_steel(h=250))
        10000
    """
    return positive("ratio", ratio) * positive("h", h)


def least_links(*, fck: ArrayLike, fyk: ArrayLike, factor: ArrayLike = 0.08) -> Floats:
    """9.2.2(5), (9.5N): the least links where any are needed, in mm² for each mm² of plan.

    Examples:
        >>> from calcs import ec2
        >>> round(1e6 * ec2.least_links(fck=30, fyk=500))
        876
    """
    return positive("factor", factor) * np.sqrt(checked_class(fck)) / positive("fyk", fyk)
