"""Stage 3: every point through the shell solver, in rectangular batches, in N and mm.

Only a few numbers are kept for each point. A stress field is far larger, so one point is solved
again when its field is asked for.
"""

import warnings
from typing import Any

import numpy as np
import polars as pl

from calcs import shell
from calcs._forces import Forces
from calcs._result import AREAS
from calcs.io import _progress
from calcs.io._table import Index
from calcs.project import _eurocode
from calcs.project._cases import Cases
from calcs.project._loads import BATCH_ROWS, TO_N_MM, Loads
from calcs.project._options import MM_PER_M
from calcs.project._read import Model
from calcs.warnings import UnitsWarning

_EXACT_BATCH_ROWS = 100
"""A row takes milliseconds, and the progress bar should still move."""


def in_known_units() -> warnings.catch_warnings:
    """The solver's advice on units is for its own callers. `_advice` gives a project's."""
    return warnings.catch_warnings(action="ignore", category=UnitsWarning)


def some(model: Model, loads: Loads, points: int | Index) -> shell.Design | shell.Check:
    """The solver's result for one point or one batch: a check if the model has bars."""
    options = model.options
    forces = Forces(*np.moveaxis(loads.at(points) * TO_N_MM, -1, 0))
    section = model.section(points)
    how: dict[str, Any] = {
        "exact": options.exact,
        "tension_face_only": options.tension_face_only,
        "last_axis": "cases",
    }
    with in_known_units():
        if model.bars is None:
            return shell.design(
                forces,
                section,
                minimum_area=options._least(model.thickness[points]) / MM_PER_M,
                transverse=options.transverse,
                maximum_ratio=options.maximum_percent / 100,
                **how,
            )
        areas = np.nan_to_num(model.bars[points]).T / MM_PER_M
        return shell.check(forces, section, **dict(zip(AREAS, areas, strict=True)), **how)


def _texts(values: np.ndarray) -> pl.Series:
    return pl.Series(values.tolist(), dtype=pl.String)


def _kept(result: shell.Design | shell.Check, loads: Loads, points: Index) -> pl.DataFrame:
    """What the output needs of a batch's result."""
    columns = {
        "status": _texts(np.asarray(result.status)),
        "case": loads.named(points, np.asarray(result.case)),
        "method": _texts(np.asarray(result.method)),
        "over_reinforced": result.over_reinforced,
        "compression_steel": result.compression_steel,
    }
    numbers = AREAS if isinstance(result, shell.Design) else ("utilisation",)
    return pl.DataFrame(columns | {name: getattr(result, name) for name in numbers})


def batch(model: Model, cases: Cases, points: Index) -> pl.DataFrame:
    """A row for each of some points that have equally many cases."""
    if model.options.concrete:
        return _eurocode.solve(model, cases, points)
    return _kept(some(model, cases.strength, points), cases.strength, points)


def every_point(model: Model, cases: Cases, progress: bool) -> pl.DataFrame:
    """A row for each point: its areas in mm²/mm or its utilisation, and the solver's verdict."""
    loads = cases.strength
    counts = loads.counts
    batches = list(loads.batches(_EXACT_BATCH_ROWS if model.options.exact else BATCH_ROWS))
    parts = []
    with _progress.bar("Solving", int(counts.sum()), " rows", progress) as advance:
        for points in batches:
            parts.append(batch(model, cases, points))
            advance(int(counts[points].sum()))
    return pl.concat(parts)[np.argsort(np.concatenate(batches), kind="stable")]
