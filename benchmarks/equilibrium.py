"""False alarms and misses of the check by equilibrium, on a seeded family of models.

Each model is checked as it is, with every moment negated, and with mxy alone negated.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import polars as pl

import plate_models as models
from calcs.project._equilibrium import Load, implied_loads
from plate_models import Model, Plate

SEED = 1
CELLS = 8, 16, 24
SHELLS = "wall", "vault", "dome"


@dataclass(frozen=True)
class Trial:
    kind: str
    element: str
    mesh: str
    cells: int
    output: str
    model: Model


def trials(seed: int = SEED) -> Iterator[Trial]:
    rng = np.random.default_rng(seed)
    kinds = (*models.SLABS, "point loads", *SHELLS)
    elements = "Morley", "Mindlin", "PyNite"
    for kind, element, mesh, cells in product(
        kinds, elements, ("regular", "graded", "irregular"), CELLS
    ):
        # PyNite's axes follow each element's first side, so its meshes are of rectangles.
        if element == "PyNite" and (mesh == "irregular" or cells == CELLS[-1]):
            continue
        if (kind in SHELLS and element != "PyNite") or (kind, element) == ("ribbed", "PyNite"):
            continue
        length = rng.uniform(6, 14)
        plate = Plate(kind, (length, length * rng.uniform(0.6, 1.4)), cells, rng.uniform(4, 20))
        if kind == "ribbed":
            plate = replace(plate, kind=rng.choice(["flat slab", "two-way"]), across=0.4)
        xy = models.nodes(plate.size, cells, mesh, rng)
        xyz = np.c_[xy, np.zeros(len(xy))]
        load = plate.load
        if kind in SHELLS:
            xyz, *solved = models.pynite_shell(plate, xy, length * rng.uniform(0.01, 0.2))
            load = None
        elif element == "PyNite":
            solved = list(models.pynite(plate, xy))
        else:
            solved = list(models.scikit_fem(plate, xy, element))
        for output in models.OUTPUTS:
            model = models.export(xyz, *solved, output, load)
            yield Trial(kind, element, mesh, cells, output, model)


def check(model: Model, signs: tuple[int, int, int]) -> list[Load]:
    return implied_loads(model.xyz, lambda points: (model.moments[points] * signs)[:, None])


def score(trial: Trial) -> dict[str, object]:
    """A raft's true load is upwards, so for a raft the wrong face is the bottom."""
    model = trial.model
    right, faces, twist = (check(model, s) for s in ((1, 1, 1), (-1, -1, -1), (1, 1, -1)))
    true = model.q or 1.0
    return {
        **{name: getattr(trial, name) for name in ("kind", "element", "mesh", "cells", "output")},
        "load stated": bool(right),
        "error": abs(right[0].q / true - 1) if right and model.q else None,
        "false sign alarm": any(load.q * true < 0 for load in right + twist),
        "wrong sign shown": any(load.q * true < 0 for load in faces),
        "false twist alarm": any(load.other_twist for load in right + faces),
        "wrong twist shown": any(load.other_twist for load in twist),
    }


def summary(scores: pl.DataFrame, by: str) -> pl.DataFrame:
    errors = 100 * pl.col("error")
    return scores.group_by(by, maintain_order=True).agg(
        pl.len().alias("tables"),
        pl.col(pl.Boolean).sum(),
        errors.median().round(1).alias("median error, %"),
        errors.max().round(1).alias("largest error, %"),
    )


if __name__ == "__main__":
    scores = pl.DataFrame([score(trial) for trial in trials()], infer_schema_length=None)
    slabs = scores.filter(pl.col("kind").is_in(models.SLABS))
    with pl.Config(tbl_formatting="MARKDOWN", tbl_rows=-1, tbl_cols=-1, tbl_width_chars=200):
        print(summary(scores, "kind"))
        for by in ("element", "mesh", "cells", "output"):
            print(summary(slabs, by))
