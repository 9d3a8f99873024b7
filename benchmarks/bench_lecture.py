"""Wall and slab design against plain Python loops, and Kemp's optimum against a general solver."""

import math
import tracemalloc

import clarabel
import numpy as np
from scipy import sparse

from calcs import membrane, slab
from timing import Ratio, best, show

POINTS = 1_000_000
Rows = list[list[float]]


def _table(x: float, y: float, xy: float) -> tuple[float, float, int]:
    """The four cases of Annex F, one point at a time."""
    shear = abs(xy)
    if x >= -shear and y >= -shear:
        return x + shear, y + shear, 1
    if x < -shear and y >= xy * xy / x:
        return 0.0, y - xy * xy / x, 2
    if y < -shear and x >= xy * xy / y:
        return x - xy * xy / y, 0.0, 3
    return 0.0, 0.0, 4


def _wall_loop(rows: Rows) -> list[tuple[float, ...]]:
    results: list[tuple[float, ...]] = []
    for nx, ny, nxy in rows:
        nsx, nsy, case = _table(nx, ny, nxy)
        half = (nsx - nx - nsy + ny) / 2
        nc = (nx - nsx + ny - nsy) / 2 - math.hypot(half, nxy)
        results.append((nsx, nsy, nc, math.degrees(math.atan2(-nxy, half)) / 2, case))
    return results


def _slab_loop(rows: Rows) -> list[tuple[float, ...]]:
    return [_table(mx, my, mxy) + _table(-mx, -my, mxy) for mx, my, mxy in rows]


def _cone_program(x: np.ndarray, y: np.ndarray, xy: np.ndarray) -> float:
    """The least rx + ry of one face, with a second-order cone for each load case."""
    rows = np.vstack([np.eye(2), np.tile([[1, 1], [1, -1], [0, 0]], (len(x), 1))])
    right = np.append([0, 0], np.column_stack([-x - y, y - x, 2 * xy]))
    cones = [clarabel.NonnegativeConeT(2), *[clarabel.SecondOrderConeT(3)] * len(x)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    problem = sparse.csc_matrix((2, 2)), np.ones(2), sparse.csc_matrix(-rows), right, cones
    return clarabel.DefaultSolver(*problem, settings).solve().obj_val


def _one_case() -> list[Ratio]:
    x, y, xy = loads = np.random.default_rng(0).normal(size=(3, POINTS))
    rows = loads.T.tolist()
    wall, floor = membrane.design(x, y, xy), slab.design(x, y, xy)
    ours = [wall.nsx, wall.nsy, wall.nc, wall.phi, wall.case]
    np.testing.assert_allclose(np.transpose(_wall_loop(rows)), ours, atol=1e-8)
    theirs = np.transpose(_slab_loop(rows))[[0, 1, 3, 4]]
    np.testing.assert_allclose(theirs, list(floor.capacities.values()), atol=1e-12)
    loop = "Python loop of the same formulas"
    wall_times = best(lambda: membrane.design(x, y, xy), 9), best(lambda: _wall_loop(rows))
    slab_times = best(lambda: slab.design(x, y, xy), 9), best(lambda: _slab_loop(rows))
    return [
        Ratio("Wall design, a million points", loop, *wall_times, aim=10),
        Ratio("Wood–Armer design, a million points", loop, *slab_times, aim=10),
    ]


def _many_cases() -> list[Ratio]:
    loads = np.random.default_rng(1).normal(size=(3, 10_000, 200))
    tracemalloc.start()
    slab.optimum(*loads)
    peak = tracemalloc.get_traced_memory()[1] + loads.nbytes
    tracemalloc.stop()
    assert peak < 1e9
    few = loads[:, :200]

    def general() -> list[float]:
        return [_cone_program(*one) + _cone_program(*-one) for one in few.transpose(1, 0, 2)]

    np.testing.assert_allclose(general(), slab.optimum(*few).total, rtol=1e-6)
    tenth = np.ascontiguousarray(loads[..., :20])
    return [
        Ratio(
            "Kemp's optimum, 200 points × 200 cases",
            "Clarabel at each point and face",
            best(lambda: slab.optimum(*few), 9),
            best(general),
        ),
        Ratio(
            f"Kemp's optimum, 10,000 points × 200 cases ({peak / 1e6:.0f} MB of arrays)",
            "ten times the time for 20 cases, so that 1× is linear growth",
            best(lambda: slab.optimum(*loads)),
            10 * best(lambda: slab.optimum(*tenth)),
        ),
    ]


def run() -> list[Ratio]:
    return _one_case() + _many_cases()


if __name__ == "__main__":
    show(run())
