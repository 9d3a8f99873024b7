"""Seeded random shell loads, for the benchmarks and the tests."""

from dataclasses import replace

import numpy as np

from calcs import Forces
from calcs.shell import Section

SECTION = Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435, efficiency=1)
LEVELS = {"very light": 0.02, "light": 0.1, "usual": 0.3, "heavy": 0.6, "near crushing": 0.95}


def section(efficiency: float) -> Section:
    return replace(SECTION, efficiency=efficiency)


def random_loads(points: int, cases: int, level: float, seed: int = 0) -> Forces:
    """Independent uniform forces, up to `level` times 0.6·fcd·h and 0.15·fcd·h².

    The shear and the twist reach half of that.
    """
    n, m = 0.6 * SECTION.fcd * SECTION.h, 0.15 * SECTION.fcd * SECTION.h**2
    limits = level * np.array([n, n, n / 2, m, m, m / 2])[:, None, None]
    return Forces(*limits * np.random.default_rng(seed).uniform(-1, 1, (6, points, cases)))
