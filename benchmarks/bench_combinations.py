"""`calcs design --combinations` on a large model: its memory, and its time against the other way,
a file that holds every combination."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl

from timing import Cost, Ratio, cost, show

SECTION = "--thickness 250 --axis-x 35 --axis-y 47 --fcd 20 --fyd 435"
SCATTER = {"nx": 60, "ny": 60, "nxy": 30, "mx": 12, "my": 12, "mxy": 5}
"""Of one case, in kN and m. The combinations then scatter about as the rows of bench_tables."""
CASES = ("G", "Q1", "Q2", "W", "T")
POINTS = 100_000
COMBINATIONS = 100
SHARE = 10
"""The baseline takes one point in this many: all ten million rows would need several GB."""
LIMIT_MB = 1000


def _design(*words: str | Path) -> Cost:
    command = [sys.executable, "-m", "calcs", "design", *SECTION.split(), *words]
    return cost(command)


def _write(path: Path, forces: np.ndarray, cases: list[str]) -> None:
    """`forces` has the shape (points, cases, 6)."""
    points = np.arange(len(forces)).repeat(len(cases))
    keys = pl.DataFrame({"point": points, "case": np.tile(cases, len(forces))})
    values = pl.DataFrame(forces.reshape(-1, 6).round(4), schema=list(SCATTER))
    keys.hstack(values).write_csv(path)


def run() -> list[Ratio]:
    rng = np.random.default_rng(0)
    forces = rng.normal(0, list(SCATTER.values()), (POINTS, len(CASES), 6)).round(2)
    factors = rng.choice([0, 0.9, 1.05, 1.5], (COMBINATIONS, len(CASES)))
    factors[:, 0] = rng.choice([1, 1.35], COMBINATIONS)
    names = [f"ULS{i + 1}" for i in range(COMBINATIONS)]
    with tempfile.TemporaryDirectory() as folder:
        separate, combined, table, ours, theirs = (Path(folder, f"{n}.csv") for n in "abcde")
        columns = dict(zip(CASES, factors.T, strict=True))
        pl.DataFrame({"combination": names, **columns}).write_csv(table)
        _write(separate, forces[:1], list(CASES))
        _design(separate, "-o", ours)  # compiles the solver, once per installation
        start_up = _design(separate, "-o", ours).cpu_seconds

        _write(separate, forces, list(CASES))
        _write(combined, np.einsum("kc,pcf->pkf", factors, forces[: POINTS // SHARE]), names)
        calcs = _design(separate, "--combinations", table, "-o", ours)
        part = _design(combined, "-o", theirs)
        a, b = (pl.read_csv(path).head(POINTS // SHARE)[:, 1:5] for path in (ours, theirs))
    assert np.isclose(a.to_numpy(), b.to_numpy(), atol=0.11, equal_nan=True).mean() > 0.999
    assert calcs.megabytes < LIMIT_MB, f"{calcs.megabytes:.0f} MB"
    task = (
        f"`--combinations`, {POINTS:,} points × {len(CASES)} cases × {COMBINATIONS} combinations, "
        f"CPU time ({calcs.megabytes:.0f} MB)"
    )
    baseline = start_up + SHARE * (part.cpu_seconds - start_up)
    return [Ratio(task, "a file of every combination, from a tenth", calcs.cpu_seconds, baseline)]


if __name__ == "__main__":
    show(run())
