"""Steel and safety of the default shell design, by the exact solver and by its strains."""

import itertools
from dataclasses import replace

import numpy as np

from calcs import shell
from calcs.shell import AREAS
from calcs.typing import Array
from shell_loads import LEVELS, SECTION, random_loads

POINTS = {1: 600, 6: 200}
SWEEP = 2000
CLASSES = (20, 30, 50, 60, 75, 90)


def _areas(result: shell.Design) -> Array:
    return np.stack([getattr(result, name) for name in AREAS], axis=-1)


def _bars(result: shell.Design, points: Array) -> dict[str, Array]:
    return dict(zip(AREAS, _areas(result)[points].T, strict=True))


def row(level: str, cases: int) -> str:
    forces = random_loads(POINTS[cases], cases, LEVELS[level], seed=2026)
    design = shell.design(forces, SECTION)
    optimum = shell.design(forces, SECTION, exact=True)
    designed = design.status == "ok"
    both = designed & (optimum.status == "ok")
    strained = shell.strains.load_factor(forces[designed], SECTION, **_bars(design, designed))
    plastic = shell.strains.load_factor(forces[both], SECTION, **_bars(optimum, both))
    over = _areas(design)[both].sum() / _areas(optimum)[both].sum() - 1
    cells = (
        level,
        cases,
        f"{100 * over:.2f} %".replace("-", "−"),
        f"{strained.factor.min():.3f}",
        f"{plastic.factor.min():.2f}",
        design.compression_steel.sum(),
        (~designed).sum(),
    )
    return f"| {' | '.join(map(str, cells))} |"


def sweep() -> str:
    """Every level, class and efficiency, with square and skew bars."""
    least = np.inf
    count = failed = rejected = 0
    for seed, (fck, efficiency, angle, level, cases) in enumerate(
        itertools.product(CLASSES, (0.6, 1), (90, 65), LEVELS.values(), POINTS)
    ):
        section = replace(SECTION, fcd=fck / 1.5, efficiency=efficiency, angle_y=angle)
        forces = random_loads(SWEEP // cases, cases, level, seed) * (efficiency * fck / 30)
        design = shell.design(forces, section)
        ok = design.status == "ok"
        factors = shell.strains.load_factor(forces[ok], section, **_bars(design, ok)).factor
        least = factors.min(initial=least)
        count += factors.size
        failed += np.count_nonzero(design.status == "solver failed")
        rejected += np.count_nonzero(
            shell.check(forces[ok], section, **_bars(design, ok)).status != "ok"
        )
    return (
        f"{count:,} designed cases: least load factor {least:.4f}; the solver failed at {failed} "
        f"points, and the check rejected {rejected} designs."
    )


if __name__ == "__main__":
    print("| Loads | Cases | Steel over the plastic optimum | Least load factor ", end="")
    print("| The same for that optimum | With compression steel | Refused |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for cases in POINTS:
        for level in LEVELS:
            print(row(level, cases), flush=True)
    print(f"\n{sweep()}")
