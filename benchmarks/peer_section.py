"""The same section in fib's `structuralcodes`, for the benchmarks and the tests."""

import numpy as np
from structuralcodes.geometry import ShellGeometry, ShellReinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import (
    ConcreteSmearedCracking,
    ConstantPoissonReduction,
    ElasticPlastic,
    GeneralVecchioCollins,
    ParabolaRectangle,
)
from structuralcodes.sections import ShellSection

from calcs.shell import Section
from calcs.typing import Array

SIGNS = np.array([1, 1, 1, -1, -1, -1])
"""Its moments and curvatures have the opposite sign, for the same z."""


def peer(
    section: Section, areas: Array, *, layers: int, softening: float = 0, **parabola: float
) -> ShellSection:
    """In N and mm. `parabola` may give its `eps_0`, `eps_u` and `n`."""
    law = ConcreteSmearedCracking(
        ParabolaRectangle(float(section.fcd), **parabola),
        GeneralVecchioCollins(c_1=1, c_2=softening),
        ConstantPoissonReduction(0),
    )
    geometry = ShellGeometry(float(section.h), GenericMaterial(2400, law))
    steel = GenericMaterial(7850, ElasticPlastic(200_000, float(section.fyd), eps_su=0.045))
    for area, z, angle in zip(areas, section.bar_levels, section.bar_angles, strict=True):
        spacing = np.pi * 10**2 / 4 / area
        geometry.add_reinforcement(ShellReinforcement(z, 1, spacing, 10, steel, np.radians(angle)))
    return ShellSection(geometry, n_layers=layers)
