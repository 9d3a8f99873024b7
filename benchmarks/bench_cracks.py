"""Crack widths: all angles at once, against loops over the angles."""

import sys
from pathlib import Path

import numpy as np

from calcs import cracks
from timing import Ratio, best, show

sys.path.insert(0, str(Path(__file__).parents[1] / "book"))
from support.cracks import reference, study  # noqa: E402

THETA = np.arange(180.0)


def _scan(alpha: np.ndarray, task: str) -> list[Ratio]:
    """The paper's scan in steps of 1°, for the nets of Fig. 4(b) at these directions."""
    walls = np.array([*study.service(0, alpha), *study.safe_net(0, alpha, 1.7)])

    def widths(wall: np.ndarray, theta: np.ndarray) -> np.ndarray:
        nx, ny, nxy, px, py = wall
        return cracks.at_angle(nx, ny, nxy, theta, h=study.H, px=px, py=py, spacing=50).width

    def together() -> np.ndarray:
        return widths(walls, THETA[:, None]).max(axis=0)

    def looped() -> list[float]:
        return [max(float(widths(wall, theta)) for theta in THETA) for wall in walls.T]

    def plain() -> list[float]:
        found = []
        for nx, ny, nxy, px, py in walls.T.tolist():
            wall = cracks.Wall(h=study.H, px=px, py=py, spacing=50)
            found.append(max(reference.crack(wall, nx, ny, nxy, t).width for t in THETA.tolist()))
        return found

    np.testing.assert_allclose(looped(), together(), rtol=1e-6)
    np.testing.assert_allclose(plain(), together(), rtol=1e-6)
    ours = best(together, 5)
    return [
        Ratio(task, "the same solver in a loop over angles", ours, best(looped, 1)),
        Ratio(task, "a scalar secant iteration in a loop over angles", ours, best(plain, 1)),
    ]


def _figures() -> int:
    """Compute every curve of Figs. 4 to 7 afresh, and count the walls."""
    study._curve.cache_clear()
    for k in study.FRICTIONS:
        study.curve(0, k, dowel=False)
        for m in study.RATIOS:
            study.curve(m, k)
            study.bare(m, k)
        for spacing in study.SPACINGS:
            study.curve(0, k, spacing=spacing)
    for spacing in study.SPACINGS:
        for diameter in study.DIAMETERS:
            study.curve(0, 1.7, spacing=spacing, diameter=diameter)
    return study._curve.cache_info().currsize * len(study.ALPHA)


def run() -> list[Ratio]:
    alpha = np.arange(5, 46.0, 5)
    curve = _scan(alpha, f"Crack widths of {len(alpha)} walls at 180 angles")
    count = _figures()
    figures = Ratio(
        f"Figs. 4–7 of Bažant & Oh, {count} walls",
        f"the loop over angles, scaled from {len(alpha)} walls",
        best(_figures, 2),
        curve[0].theirs * count / len(alpha),
    )
    return [*curve, figures]


if __name__ == "__main__":
    show(run())
