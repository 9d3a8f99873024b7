"""How often fewer bars or weaker concrete check as stronger, and what added bars do to a design."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import polars as pl

from calcs import Forces, shell
from calcs.shell import strains
from calcs.typing import Array
from shell_loads import SECTION, random_loads

POINTS = 2_000
NOTICED = 0.02  # %, above the precision of the search for a load factor
LEVELS = 0.1, 0.3, 0.6


def named(areas: Array) -> dict[str, Array]:
    return dict(zip(shell.AREAS, areas.T, strict=True))


def utilisation(forces: Forces, section: shell.Section, areas: Array) -> Array:
    return np.asarray(shell.check(forces, section, **named(areas)).utilisation)


def samples() -> Iterator[tuple[Forces, shell.Section, Array, np.random.Generator]]:
    """Random loads that have a design, with its areas."""
    for seed, (level, efficiency, fcd) in enumerate(product(LEVELS, (0.6, 1.0), (20, 40, 60))):
        section = replace(SECTION, efficiency=efficiency, fcd=fcd)
        forces = random_loads(POINTS, 1, level * efficiency * (fcd / SECTION.fcd) ** 0.75, seed)
        design = shell.design(forces, section)
        ok = design.status == "ok"
        areas = np.column_stack([getattr(design, name) for name in shell.AREAS])
        yield forces[ok], section, areas[ok], np.random.default_rng(seed)


def weakened() -> Iterator[pl.DataFrame]:
    """Nets from a half to twice the design's in each layer, and a mesh; then something weaker."""
    for forces, section, areas, rng in samples():
        given = areas * rng.uniform(0.5, 2, areas.shape) + rng.uniform(0.1, 1, areas.shape)
        layer = np.eye(4)[rng.integers(4, size=len(given))]
        base = utilisation(forces, section, given)
        lower = 0.9 * section.efficiency
        others = {
            "10 % less of every layer": (section, 0.9 * given),
            "30 % less of one layer": (section, given * (1 - 0.3 * layer)),
            "none of one layer": (section, given * (1 - layer)),
            "10 % less efficiency": (replace(section, efficiency=lower), given),
            "10 % less fcd": (replace(section, fcd=0.9 * section.fcd), given),
        }
        for change, other in others.items():
            gain = 100 * (1 - utilisation(forces, *other) / base)
            yield pl.DataFrame({"change": change, "efficiency": section.efficiency, "%": gain})


def strengthened() -> Iterator[pl.DataFrame]:
    """By how much a design with more bars falls short of its load at the strain limits."""
    for forces, section, areas, rng in samples():
        others = {
            "each layer rounded up by 0 to 30 %": areas * rng.uniform(1, 1.3, areas.shape),
            "at least 500 mm²/m in each layer": np.maximum(areas, 0.5),
            "both faces as the heavier": np.tile(np.maximum(areas[:, :2], areas[:, 2:]), 2),
        }
        for change, more in others.items():
            short = 100 * (1 - strains.load_factor(forces, section, **named(more)).factor.ravel())
            yield pl.DataFrame({"change": change, "efficiency": section.efficiency, "%": short})


if __name__ == "__main__":
    tables = {
        "Fall in the utilisation, where it should rise": (weakened, NOTICED),
        "Share of the load that is not carried, of which 1 % is allowed": (strengthened, 1),
    }
    for title, (trials, limit) in tables.items():
        groups = pl.concat(trials()).group_by("change", "efficiency", maintain_order=True)
        over = (pl.col("%") > limit).sum().alias(f"over {limit} %")
        with pl.Config(tbl_formatting="MARKDOWN", tbl_rows=-1, fmt_str_lengths=50):
            print(title, groups.agg(pl.len(), over, pl.col("%").max().round(2).alias("most, %")))
