"""`calcs design`, file to file, against a plain script; its memory; and how its time grows."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl

from calcs import project
from calcs.shell import AREAS
from shell_loads import LEVELS, random_loads
from timing import Ratio, best, cost, in_turn, show

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
SCATTER = {"nx": 150, "ny": 150, "nxy": 75, "mx": 30, "my": 30, "mxy": 12}
CODE = {"thickness": 250, "axis_x": 35, "axis_y": 47, "concrete": "C30/37", "sls": "QP*"}
CODE |= {"diameter": 12, "crack_width": 0.3}
SHEAR_SCATTER = 40
LASTING = 0.6
POINTS, CASES = 100_000, 10


def write_forces(path: Path, points: int) -> np.ndarray:
    """All six forces, independent and normal, with one case after another as programs list them.

    One row in a hundred, at random, is instead a load near crushing. Returns their points.
    """
    rng, rows = np.random.default_rng(0), np.arange(points * CASES)
    forces = {name: rng.normal(0, size, len(rows)) for name, size in SCATTER.items()}
    heavy = rng.choice(rows, len(rows) // 100, replace=False)
    crushing = random_loads(len(heavy), 1, LEVELS["near crushing"]).components
    for name, values in zip(SCATTER, crushing, strict=True):
        forces[name][heavy] = values[:, 0] / (1000 if name.startswith("m") else 1)
        forces[name] = forces[name].round(3)
    table = pl.DataFrame({"point": rows % points + 1, "case": rows // points + 1, **forces})
    table.with_columns(case=pl.format("ULS{}", "case")).write_csv(path)
    return heavy % points


def add_shears_and_service(source: Path, target: Path) -> None:
    """The same table with shears. Its last two cases are scaled down, as lasting loads."""
    table = pl.read_csv(source)
    shears = np.random.default_rng(1).normal(0, SHEAR_SCATTER, (2, table.height)).round(3)
    lasting = pl.col("case").is_in([f"ULS{CASES - 1}", f"ULS{CASES}"])
    table.with_columns(
        (pl.col(*SCATTER) * pl.when(lasting).then(LASTING).otherwise(1)).round(3),
        case=pl.when(lasting).then(pl.col("case").str.replace("ULS", "QP")).otherwise("case"),
        vx=shears[0],
        vy=shears[1],
    ).write_csv(target)


def _flags(options: dict[str, object]) -> list[str]:
    return [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]


def _to_the_code(path: Path) -> str:
    """What a run to the code had to do. It must have designed nearly every point."""
    table = pl.read_csv(path)
    assert (table["status"] == "ok").mean() > 0.95
    assert table["wk"].max() <= CODE["crack_width"]
    cracked = table.select(pl.any_horizontal(pl.col("^governs_.*$") == "cracks").mean()).item()
    return (
        f"links at {(table['asw'] > 0).mean():.0%} and steel for cracks at {cracked:.0%} of points"
    )


def _call(command: list[str]) -> None:
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stderr


def _agree(ours: Path, theirs: Path, heavy: np.ndarray) -> None:
    """The methods differ, so the same points must get about as much steel, layer by layer."""
    a, b = pl.read_csv(ours), pl.read_csv(theirs)
    assert a["point"].equals(b["point"])
    ok = a["status"] == "ok"
    assert ok.sum() > 0.95 * len(ok)
    assert np.delete(ok.to_numpy(), heavy).mean() > 0.999
    for name in AREAS:
        x, y = a[name].filter(ok).to_numpy(), b[name].filter(ok).to_numpy()
        assert 0.75 < x.sum() / y.sum() < 1.05 and np.corrcoef(x, y)[0, 1] > 0.95


def run() -> list[Ratio]:
    with tempfile.TemporaryDirectory() as folder:
        large, small, ours, theirs, coded_steel = (Path(folder, f"{name}.csv") for name in "abcde")
        heavy = write_forces(large, POINTS)
        write_forces(small, POINTS // 10)
        design = [sys.executable, "-m", "calcs", "design", "-o"]
        command = [*design, str(ours), str(large), *_flags(SECTION)]
        script = [sys.executable, str(Path(__file__).with_name("plain_sandwich.py"))]

        def in_process(path: Path) -> None:
            project.design(path, progress=False, **SECTION).save(ours)  # type: ignore[arg-type]

        in_process(small)  # compiles the solver, once per installation
        tenth, whole = best(lambda: in_process(small)), best(lambda: in_process(large), 2)
        add_shears_and_service(large, small)
        to_code = [*design, str(coded_steel), str(small), *_flags(CODE)]
        commands = command, [*script, str(large), str(theirs)], to_code
        calcs, plain, coded = in_turn([partial(_call, each) for each in commands])
        _agree(ours, theirs, heavy)
        megabytes = cost(command).megabytes
        work = f"{_to_the_code(coded_steel)} ({cost(to_code).megabytes:.0f} MB)"
    assert megabytes < 1000, f"{megabytes:.0f} MB"
    task = f"`calcs design`, {POINTS:,} points × {CASES} cases, file to file ({megabytes:.0f} MB)"
    task += ", 1 % of rows near crushing"
    return [
        Ratio(task, "plain Python script, fixed sandwich", calcs, plain, aim=0.5),
        Ratio("The same, without start-up", "ten times a tenth of the rows", whole, 10 * tenth),
        Ratio(f"The same with `--concrete`: {work}", "the plain script", coded, plain, aim=0.25),
    ]


if __name__ == "__main__":
    show(run())
