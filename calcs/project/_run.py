"""What a design and a check share: the output, what made it, and a way to any one point."""

import operator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from calcs import shell
from calcs._forces import Forces
from calcs._result import AREAS
from calcs.io import ForceTable, Summary
from calcs.io._fork import require_working_polars
from calcs.io._table import Index
from calcs.project import _eurocode, _solve
from calcs.project._cases import Cases
from calcs.project._loads import TO_N_MM
from calcs.project._options import Options
from calcs.project._output import RAW
from calcs.project._read import Model
from calcs.typing import Array

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, kw_only=True)
class Point:
    """One point as the solver saw it, in N and mm (so areas are mm²/mm).

    It is true only if its status is "ok".

    Attributes:
        label: The point's label in the table.
        cases: The labels of the load cases or combinations that it must carry.
        forces: Its forces, shape (cases,). Positive moments pull the bottom.
        section: Its section, of plain numbers.
        result: The solver's own result for the point, from `calcs.shell.design` or `check`.
            `result.case` indexes `cases`, and `result.state` holds each case's `State`. With
            `concrete` it concerns strength alone, and its forces include the pull that links add.
        row: Its row of the output table, by column name, in the table's units.
    """

    label: str
    cases: tuple[str, ...]
    forces: Forces
    section: shell.Section
    result: shell.Design | shell.Check
    row: dict[str, Any]
    _code: _eurocode.Solved | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return self.row["status"] == "ok"


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Run:
    """A table that is designed or checked. It is true only if every point's status is "ok".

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
    _model: Model
    _cases: Cases
    _facts: tuple[tuple[str, str], ...]  # (heading, text), for the summary and the report

    def __bool__(self) -> bool:
        return not len(self.failed)

    @property
    def summary(self) -> Summary:
        """What was read: rows, points, cases, units, signs. `summary.items()` lists it."""
        return self._cases.table.summary

    @property
    def steel(self) -> Array:
        """(asx_bot, asy_bot, asx_top, asy_top) in mm²/m, shape (points, 4); NaN if none is safe."""
        return np.column_stack([self.table[name].to_numpy() for name in AREAS])

    @property
    def _own_steel(self) -> Array:
        """`steel` before any averaging: what each point's stress field needs."""
        return self.table.select(RAW).to_numpy() if self.options.average else self.steel

    @property
    def failed(self) -> Index:
        """Indices of the points whose status is not "ok"."""
        return np.flatnonzero((self.table["status"] != "ok").to_numpy())

    @property
    def _is_check(self) -> bool:
        return self._model.bars is not None

    @property
    def _inputs(self) -> tuple[str, ...]:
        """The files that were read, and so must never be written."""
        return self._cases.table._paths

    def point(self, which: int | str) -> Point:
        """One point's forces, section and solver result, by its index or its label.

        The point is solved again, since a run keeps no stress fields.

        Examples:
            >>> from calcs import project
            >>> section = dict(thickness=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
            >>> point = project.design(project.example(), **section).point("P241")
            >>> len(point.cases), point.row["case"]
            (9, 'wheel x=4 y=0.5')
        """
        require_working_polars()
        if isinstance(which, str):
            found = self.source.points.index_of(which)
            if found is None:
                raise KeyError(f"there is no point {which!r}")
        else:
            found = operator.index(which)
        index = range(self.table.height)[found]
        row = self.table.row(index, named=True)
        loads = self._cases.strength
        code = _eurocode.one(self._model, self._cases, index) if self.options.concrete else None
        result = _solve.some(self._model, loads, index) if code is None else code.result
        return Point(
            label=row["point"],
            cases=loads.names_at(index),
            forces=Forces(*(loads.at(index) * TO_N_MM).T),
            section=result.section,
            result=result,
            row=row,
            _code=code,
        )

    def to_pandas(self) -> "pandas.DataFrame":
        """`table` as a pandas data frame, with NaN for empty steel. Needs pandas.

        Examples:
            >>> from calcs import project
            >>> section = dict(thickness=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
            >>> project.design(project.example(), **section).to_pandas()["status"].unique().tolist()
            ['ok']
        """
        import pandas

        return pandas.DataFrame({column.name: column.to_numpy() for column in self.table})
