"""The cost of the check by equilibrium and of averaging, beside the run that they are part of."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import polars as pl

import plate_models as models
from calcs import project
from calcs.project import _implied
from timing import Ratio, show

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435, "progress": False}


def building(storeys: int, cells: int, cases: int) -> pl.DataFrame:
    """Floors with an irregular mesh and no key but the point, under a load that sags them."""
    side = cells / 4
    xy = models.nodes((side, side), cells, "irregular", np.random.default_rng(1))
    x, y = (2 * xy / side - 1).T
    moments = {"mx": 60 * (1 - x**2), "my": 40 * (1 - y**2), "mxy": -20 * x * y}
    floor = pl.DataFrame({"x": xy[:, 0], "y": xy[:, 1]} | moments)
    points = floor.join(pl.DataFrame({"z": 3.0 * np.arange(storeys)}), how="cross")
    rows = points.with_row_index("point").join(pl.DataFrame({"case": range(cases)}), how="cross")
    return rows.with_columns(pl.col(*moments) * (1 - pl.col("case") / 20))


def cpu(call: Callable[[], object], repeats: int = 3) -> float:
    """The least CPU time of some calls. The solver has threads and the check has none."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def measure(storeys: int, cells: int, cases: int, path: Path) -> list[Ratio]:
    building(storeys, cells, cases).write_csv(path, float_precision=3)
    result = project.design(path, **SECTION)
    whole = cpu(lambda: project.design(path, **SECTION))
    check = cpu(lambda: _implied.check(result.source, result._cases.strength))
    spread = cpu(lambda: project.design(path, **SECTION, average=1), repeats=1)
    size = f"{result.table.height:,} points on {storeys} floors × {cases} cases"
    return [
        Ratio(f"Check by equilibrium, {size}", "the whole run", check, whole, aim=20),
        Ratio(f"Design with averaging, {size}", "the run without it", spread, whole),
    ]


def run() -> list[Ratio]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "forces.csv"
        return [*measure(1, 315, 5, path), *measure(10, 99, 5, path), *measure(10, 99, 1, path)]


if __name__ == "__main__":
    show(run())
