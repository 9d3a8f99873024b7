"""Steel and safety of the default shell design, with the exact solver as referee."""

import numpy as np

from calcs import Forces, shell
from calcs.shell import AREAS
from calcs.typing import Array
from shell_loads import LEVELS, SECTION, random_loads

POINTS = {1: 600, 6: 200}


def _areas(result: object) -> Array:
    return np.stack([getattr(result, name) for name in AREAS], axis=-1)


def row(level: str, cases: int) -> str:
    forces = random_loads(POINTS[cases], cases, LEVELS[level], seed=2026)
    design = shell.design(forces, SECTION)
    ours, best = _areas(design), _areas(shell.design(forces, SECTION, exact=True))
    designed, possible = np.isfinite(ours[:, 0]), np.isfinite(best[:, 0])
    both = designed & possible
    carried = Forces(*(part[designed] for part in forces.components))
    net = dict(zip(AREAS, ours[designed].T, strict=True))
    cells = (
        level,
        cases,
        f"{100 * (ours[both].sum() / best[both].sum() - 1):.2f} %",
        f"{shell.exact.load_factor(carried, SECTION, **net).factor.min():.4f}",
        (possible & ~designed).sum(),
        (~possible).sum(),
        (design.method == "exact").sum(),
    )
    return f"| {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    print("| Loads | Cases | Steel over the optimum | Least load factor | Wrongly refused ", end="")
    print("| No design exists | Sent to the exact solver |\n|---|--:|--:|--:|--:|--:|--:|")
    for cases in POINTS:
        for level in LEVELS:
            print(row(level, cases), flush=True)
