"""Design or check every point of a table of forces, as the `calcs` command does.

Lengths are mm, strengths MPa, forces kN/m, moments kNm/m, steel mm²/m and coordinates m.
Only `Point` is in the solver's units, N and mm.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from calcs._checks import Array
from calcs._forces import Forces
from calcs.io import ForceTable, Summary
from calcs.io._table import LAYERS, Index
from calcs.shell import Section

__all__ = ["Check", "Design", "Options", "Point"]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The section and the rules, as given.

    Attributes:
        thickness: mm, or None when the table's thickness column serves.
        axis_x: mm from the bottom face to the centre of its x bars.
        axis_y: The same for the y bars.
        axis_x_top: mm from the top face to the centre of its x bars.
        axis_y_top: The same for the y bars.
        fcd: Design strength of the concrete, MPa.
        fyd: Design yield strength of the bars, MPa.
        efficiency: Strength of a cracked layer as a share of `fcd`.
        minimum: Least area of each of the four layers, mm²/m.
        minimum_percent: The same, as a percentage of the gross section. The larger holds.
        transverse: Least share of a face's larger area in its other direction; 0.2 is the
            20 % rule.
        exact: Whether every point takes the convex optimum.
    """

    thickness: float | None
    axis_x: float
    axis_y: float
    axis_x_top: float
    axis_y_top: float
    fcd: float
    fyd: float
    efficiency: float = 0.6
    minimum: float = 0.0
    minimum_percent: float = 0.0
    transverse: float = 0.0
    exact: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Point:
    """One point as the solver saw it, in N and mm (so areas are mm²/mm).

    Attributes:
        label: The point's label in the table.
        cases: The labels of its load cases.
        forces: Its forces, shape (cases,). Positive moments pull the bottom.
        section: Its section, of plain numbers.
        result: The solver's own result for the point, from `calcs.shell.design` or `check`.
            `result.case` indexes `cases`, and `result.state` holds each case's `State`.
        row: Its row of the output table, by column name, in the table's units.
    """

    label: str
    cases: tuple[str, ...]
    forces: Forces
    section: Section
    result: Any
    row: dict[str, Any]


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class _Run:
    """What a design and a check share.

    Attributes:
        table: The output, a polars data frame with one row per point.
        source: The forces as they were read.
        options: The section and the rules.
        warnings: What the user should know, in plain sentences.
        command: The command line or the Python call that made this result.
    """

    table: pl.DataFrame
    source: ForceTable
    options: Options
    warnings: tuple[str, ...]
    command: str
    _solved: Any

    @property
    def summary(self) -> Summary:
        """What was read: rows, points, cases, units, signs. `summary.items()` lists it."""
        return self.source.summary

    @property
    def checksum(self) -> str:
        """SHA-256 of the input."""
        return self.summary.checksum

    @property
    def labels(self) -> pl.Series:
        """Each point's label."""
        return self.source.points

    @property
    def coordinates(self) -> Array | None:
        """(x, y, z) of each point in m, shape (points, 3), NaN where unknown; or None."""
        return self.source.coordinates

    @property
    def steel(self) -> Array:
        """(asx_bot, asy_bot, asx_top, asy_top) in mm²/m, shape (points, 4); NaN if none is safe."""
        return self.table.select(LAYERS).to_numpy().astype(float)

    @property
    def failed(self) -> Index:
        """Indices of the points whose status is not "ok"."""
        return np.flatnonzero((self.table["status"] != "ok").to_numpy())

    def point(self, which: int | str) -> Point:
        """One point's forces, section and solver result, by its index or its label."""
        raise NotImplementedError


class Design(_Run):
    """The steel that each point needs.

    `table` has the columns point, asx_bot, asy_bot, asx_top, asy_top (mm²/m, rounded up to 0.1,
    null where no design is safe), status, case (the governing one), method, thickness and,
    where known, x, y, z.
    """


class Check(_Run):
    """The utilisation of given bars at each point.

    `table` has the columns point, utilisation (rounded up to 0.001; inf where no factor on the
    bars suffices), status, case (the governing one), the four areas given (mm²/m), thickness
    and, where known, x, y, z.
    """

    @property
    def utilisation(self) -> Array:
        """Each point's utilisation, as in `table`."""
        return self.table["utilisation"].to_numpy()
