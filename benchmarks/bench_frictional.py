"""The default frictional solver against the paper's scan, vectorised, at equal accuracy."""

import math
import sys
from pathlib import Path

import numpy as np

from calcs import frictional
from timing import Ratio, best, show

sys.path.insert(0, str(Path(__file__).parents[1] / "book"))
from support.friction.examples import TABLE_1  # noqa: E402

_XI_STEP = 0.001
"""The paper's own step of 0.005 leaves errors of 0.3 %, and this one meets 0.1 %."""


def _compare(task: str, ks: tuple[float, ...], names: str) -> Ratio:
    cases = [(TABLE_1[n].forces, {**TABLE_1[n].section, "k": k}) for n in names for k in ks]

    def ours() -> list[float]:
        return [frictional.optimum(forces, **given).total for forces, given in cases]

    def theirs() -> list[float]:
        return [frictional.scan(f, **given, xi_step=_XI_STEP).total for f, given in cases]

    np.testing.assert_allclose(ours(), theirs(), rtol=1e-3)
    baseline = "the paper's coarse-then-fine scan, vectorised"
    return Ratio(task, baseline, best(ours, 20), best(theirs, 5), aim=20)


def run() -> list[Ratio]:
    task = "Frictional optimum, six examples with k = 0.75, 1.7 and ∞"
    return [
        _compare(task, (0.75, 1.7, math.inf), "abcdef"),
        _compare("Frictional optimum where friction governs", (1.7,), "acd"),
    ]


if __name__ == "__main__":
    show(run())
