"""The formulas of EN 1992-1-1:2004 for plates, one function for each clause.

Forces are N, lengths mm and stresses MPa, all per mm of width: a shear is N/mm, and an area of
bars mm²/mm. Strains are plain numbers, and tension is positive. Every function broadcasts over
arrays. A value that a country may choose is a keyword, whose default is the recommended value.

The standard itself was not opened. The clauses are as other programs give them, and
`the chapter <../eurocode.html#where-the-rules-come-from>`_ says which. `calcs.project` applies
them to a table of forces.
"""

from calcs.ec2._cracks import (
    crack_control_steel,
    crack_spacing,
    crack_width,
    effective_height,
    mean_strain,
    skew_crack_spacing,
    unbonded_crack_spacing,
    widest_bar_spacing,
)
from calcs.ec2._limits import (
    depth_limit,
    greatest_steel,
    least_links,
    least_slab_steel,
    least_wall_steel,
)
from calcs.ec2._materials import (
    block_depth,
    block_strength,
    ecm,
    eps_c2,
    eps_cu2,
    eps_ud,
    exponent,
    fcd,
    fctm,
    fyd,
    nu,
)
from calcs.ec2._shear import (
    flattest_strut,
    link_forces,
    links,
    principal_shear,
    shear_crushing,
    shear_with_links,
    shear_without_links,
    strut_limit,
)

__all__ = [
    "block_depth",
    "block_strength",
    "crack_control_steel",
    "crack_spacing",
    "crack_width",
    "depth_limit",
    "ecm",
    "effective_height",
    "eps_c2",
    "eps_cu2",
    "eps_ud",
    "exponent",
    "fcd",
    "fctm",
    "flattest_strut",
    "fyd",
    "greatest_steel",
    "least_links",
    "least_slab_steel",
    "least_wall_steel",
    "link_forces",
    "links",
    "mean_strain",
    "nu",
    "principal_shear",
    "shear_crushing",
    "shear_with_links",
    "shear_without_links",
    "skew_crack_spacing",
    "strut_limit",
    "unbonded_crack_spacing",
    "widest_bar_spacing",
]
