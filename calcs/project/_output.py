"""Stage 4: the output table, in the user's units and rounded towards safety."""

import numpy as np
import polars as pl

from calcs._code.control import RESULTS
from calcs._result import AREAS
from calcs.project._eurocode import GOVERNS, MM2_PER_M2, UTILISATIONS
from calcs.project._options import MM_PER_M
from calcs.project._read import Model
from calcs.typing import Array

RAW = tuple(f"{name}_raw" for name in AREAS)
"""The columns that keep each point's own need when the steel is averaged."""

_IN_SERVICE = dict(zip(RESULTS, (3, 1, 1, 1), strict=True))
"""The decimals of the crack width and the stresses."""
_LAST_BIT = 1e-15
"""A float's last bit must not round a whole number up."""
_READ_BACK = 1e-6
"""Nor may it move an area that has one decimal already, and was read again or averaged."""


def round_up(values: Array, decimals: int) -> Array:
    return np.ceil(values * (1 - _LAST_BIT) * 10**decimals) / 10**decimals + 0.0


def _series(columns: dict[str, Array]) -> list[pl.Series]:
    return [pl.Series(name, values, nan_to_null=True) for name, values in columns.items()]


def _table(model: Model, solved: pl.DataFrame, results: list[pl.Series]) -> pl.DataFrame:
    """The `results`, between the columns that a design and a check share."""
    place = {"thickness": model.thickness}
    if model.table.coordinates is not None:
        place |= dict(zip("xyz", model.table.coordinates.T.round(6) + 0.0, strict=True))
    last = [solved["over_reinforced"], *_series(place), solved["compression_steel"]]
    table = pl.DataFrame([model.table.points, *results, *last])
    if model.options._turned:
        angle_x, angle_y = model.options._angles
        table = table.with_columns(angle_x=angle_x, angle_y=angle_y)
    return table


def _rounded_up(solved: pl.DataFrame, decimals: dict[str, int]) -> list[pl.Series]:
    """Those of these columns that the run has."""
    there = (name for name in decimals if name in solved.columns)
    return _series({name: round_up(solved[name].to_numpy(), decimals[name]) for name in there})


def _written(values: Array) -> Array:
    """Values that the solver has already rounded up to 0.1."""
    return values.round(1) + 0.0


def steel(model: Model, solved: pl.DataFrame) -> pl.DataFrame:
    """The table of a design."""
    areas = {name: solved[name].to_numpy() * MM_PER_M for name in AREAS}
    verdict = [solved["status"], solved["case"], solved["method"]]
    if not model.options.concrete:
        areas = {name: round_up(values, 1) for name, values in areas.items()}
        return _table(model, solved, [*_series(areas), *verdict])
    areas = {name: _written(values) for name, values in areas.items()}
    table = _table(model, solved, [*_series(areas), *verdict])
    if "asw" in solved.columns:
        table = table.with_columns(
            _series({"asw": _written(solved["asw"].to_numpy() * MM2_PER_M2)})
        )
    causes = solved.select(pl.when(pl.col("status") == "ok").then(pl.col(GOVERNS)))
    return table.with_columns(*_rounded_up(solved, _IN_SERVICE), *causes)


def averaged(table: pl.DataFrame, steel: Array) -> pl.DataFrame:
    """The table of a design with other `steel`, in mm²/m. Its own moves to the last columns."""
    areas = dict(zip(AREAS, round_up(steel.T - _READ_BACK, 1), strict=True))
    raw = (pl.col(name).alias(new) for name, new in zip(AREAS, RAW, strict=True))
    return table.with_columns(raw).with_columns(_series(areas))


def utilisation(model: Model, solved: pl.DataFrame) -> pl.DataFrame:
    """The table of a check."""
    assert model.bars is not None
    bare = np.isnan(model.bars[:, 0])
    used = np.where(bare, np.inf, round_up(solved["utilisation"].to_numpy(), 3))
    status = solved["status"].set(pl.Series(bare), "no bars given")
    rounded_down = np.floor(model.bars.T * 10 + _READ_BACK) / 10
    areas = dict(zip(AREAS, rounded_down, strict=True))
    verdict = [pl.Series("utilisation", used), status, solved["case"]]
    table = _table(model, solved, [*verdict, *_series(areas)])
    if not model.options.concrete:
        return table
    links = {"asw": model.links} if model.table.shears is not None else {}
    found = _rounded_up(solved, _IN_SERVICE | dict.fromkeys(UTILISATIONS, 3))
    results = pl.DataFrame([*_series(links), *found, solved["governs"]])
    return table.with_columns(*results.select(pl.when(pl.Series(~bare)).then(pl.all())))
