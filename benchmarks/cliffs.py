"""How far a trace of load, or calling the other face the bottom, moves a shell's steel."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import polars as pl

from calcs import Forces, shell
from calcs.typing import Array
from shell_loads import SECTION, random_loads

POINTS = 30_000
TRACE = 1e-6
NOTICED = 0.2  # % of a point's steel
LEVELS = {"light": 0.05, "usual": 0.3, "heavy": 0.6, "near crushing": 0.95, "crushing": 1.5}
WALLS = "walls, crushing"
LEVELS[WALLS] = 2.2


def steel(forces: Forces, section: shell.Section) -> Array:
    found = shell.design(forces, section)
    return np.column_stack([found.asx_bot, found.asy_bot, found.asx_top, found.asy_top])


def changes() -> Iterator[pl.DataFrame]:
    """A fifth of the forces are zero, since a cliff is likeliest where a force changes sign."""
    trials = product(LEVELS, (0.6, 1.0), (20, 60), (1, 3))
    for seed, (name, efficiency, fcd, cases) in enumerate(trials):
        section = replace(SECTION, efficiency=efficiency, fcd=fcd)
        level = LEVELS[name] * efficiency * (fcd / SECTION.fcd) ** 0.75
        present = np.random.default_rng(seed).random((6, POINTS, cases)) < 0.8
        present[3:] &= name != WALLS
        forces = Forces(*present * random_loads(POINTS, cases, level, 100 + seed).components)
        base = steel(forces, section)
        size = np.maximum(base.sum(axis=1), level) / 100
        others = {
            "a trace": steel(forces + random_loads(POINTS, cases, level * TRACE), section),
            "the other face": steel(forces.flipped(), section)[:, [2, 3, 0, 1]],
        }
        for change, other in others.items():
            columns = {
                "change": change,
                "loads": name,
                "total": np.abs((other - base).sum(axis=1)) / size,
                "layer": np.abs(other - base).max(axis=1) / size,
                "verdict": np.isnan(base[:, 0]) != np.isnan(other[:, 0]),
            }
            yield pl.DataFrame(columns, nan_to_null=True)


if __name__ == "__main__":
    groups = pl.concat(changes()).group_by("change", "loads", maintain_order=True)
    summary = groups.agg(
        pl.col("total").count().alias("designed"),
        pl.col("total", "layer").max().round(3).name.map("most in {}, %".format),
        (pl.col("layer") > NOTICED).sum().alias(f"over {NOTICED} %"),
        pl.col("verdict").sum().alias("verdicts changed"),
    )
    with pl.Config(tbl_formatting="MARKDOWN", tbl_rows=-1, tbl_width_chars=200):
        print(summary.sort("change", maintain_order=True))
