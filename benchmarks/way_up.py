"""Whether any shell design passes the strain limits on the way up to its load, by small steps."""

import itertools
from dataclasses import replace

import numpy as np

from calcs import shell
from calcs.shell._kernel.newton import BEYOND
from shell_loads import SECTION, random_loads

POINTS, CASES = 15_000, 6
SHARES = np.append(np.arange(0.99, 0.95, -0.0005), np.arange(0.95, 0.8, -0.002))
"""Of the load, from the top down."""
SLACK = 0.3
"""A case is followed down until its strains are within this share of their limits."""


def search(fck: float, angle: float, level: float, seed: int) -> tuple[int, int]:
    """How many cases were designed, and how many of them pass the limits."""
    section = replace(SECTION, fcd=fck / 1.5, angle_y=angle)
    forces = random_loads(POINTS, CASES, level, seed) * (fck / 30)
    design = shell.design(forces, section)
    assert not (design.status == "solver failed").any()
    ok = design.status == "ok"
    areas = tuple(getattr(design, name)[ok] for name in shell.AREAS)
    trials = shell.strains._setting(forces[ok], section, areas, None, False, None, None).trials
    trials.rows.known = 1.0  # Each step stands alone, with no looking back.
    beyond = np.zeros(len(trials.rows), dtype=bool)
    going = trials.everything
    for share in SHARES:
        trials.rows.factor[going] = share
        beyond[going] |= trials.run(going) == BEYOND
        going = going[trials.rows.usage[going] > SLACK]
    return len(beyond), int(beyond.sum())


if __name__ == "__main__":
    samples = itertools.product((20, 50, 75), (90, 65), (0.3, 0.6, 0.95))
    cases, missed = np.sum([search(*sample, seed) for seed, sample in enumerate(samples)], axis=0)
    print(f"{cases:,} designed cases, of which {missed} pass the limits on the way up.")
