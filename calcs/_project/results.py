"""The results of designing or checking a table."""

import operator
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from calcs._forces import Forces
from calcs._project import solve
from calcs._project.options import Options
from calcs._result import AREAS
from calcs.io import ForceTable, Summary, _write
from calcs.io._errors import quote
from calcs.io._table import Index
from calcs.shell import Section
from calcs.typing import Array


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
    _solved: solve.Solved

    @property
    def summary(self) -> Summary:
        """What was read: rows, points, cases, units, signs. `summary.items()` lists it."""
        return self.source.summary

    @property
    def steel(self) -> Array:
        """(asx_bot, asy_bot, asx_top, asy_top) in mm²/m, shape (points, 4); NaN if none is safe."""
        return self.table.select(AREAS).to_numpy().astype(float)

    @property
    def failed(self) -> Index:
        """Indices of the points whose status is not "ok"."""
        return np.flatnonzero((self.table["status"] != "ok").to_numpy())

    def point(self, which: int | str) -> Point:
        """One point's forces, section and solver result, by its index or its label."""
        source = self.source
        i = source.points.index_of(which) if isinstance(which, str) else operator.index(which)
        if i is None:
            raise KeyError(f"there is no point {which!r}")
        i = range(self.table.height)[i]
        rows, row = np.arange(source.start[i], source.start[i + 1]), self.table.row(i, named=True)
        return Point(
            label=row["point"],
            cases=tuple(source.cases.gather(source.case[rows])),
            forces=solve.forces(source, rows),
            section=solve.section(self.options, row["thickness"]),
            result=self._solved.at(i),
            row=row,
        )

    def to_pandas(self) -> Any:
        """`table` as a pandas data frame, with NaN for empty steel. Needs pandas."""
        import pandas

        return pandas.DataFrame({column.name: column.to_numpy() for column in self.table})

    def save(
        self,
        path: _write.StrPath | None = None,
        *,
        report: _write.StrPath | None = None,
        title: str = "",
        author: str = "",
    ) -> None:
        """Write the table, the report or both: all or nothing, and never over an input.

        Args:
            path: The table's file: .csv, .tsv or .xlsx.
            report: The HTML report's file.
            title: The project's title, for the report.
            author: The report's author.
        """
        inputs = self.source._paths
        _write.check_targets([name for name in (path, report) if name is not None], inputs)
        files = {}
        if path is not None:
            files[path] = _write.table_bytes(self.table, path)
        if report is not None:
            from calcs import display

            _write.check_report_path(report)
            files[report] = display.report(self, title=title, author=author).html.encode()
        _write.write_all(files, inputs)

    def _outcome(self) -> list[tuple[str, str]]:
        raise NotImplementedError

    def _failures(self) -> list[tuple[str, str]]:
        failed = self.table.filter(pl.col("status") != "ok")
        causes = failed.group_by("status", maintain_order=True).agg(pl.len(), pl.first("point"))
        return [
            ("", f"{cause}: {count:,}, the first being point {quote(point)}")
            for cause, count, point in causes.iter_rows()
        ]

    def _text(self) -> str:
        lines = (f"{heading and heading + ':':<13}{text}" for heading, text in self._outcome())
        return "\n".join((str(self.summary), *lines))

    def __repr__(self) -> str:
        return "\n".join((self._text(), *(f"{'Warning:':<13}{w}" for w in self.warnings)))


class Design(_Run):
    """The steel that each point needs.

    `table` has the columns point, asx_bot, asy_bot, asx_top, asy_top (mm²/m, rounded up to 0.1,
    null where no design is safe), status, case (the governing one), method, over_reinforced,
    thickness and, where known, x, y, z.
    """

    def _outcome(self) -> list[tuple[str, str]]:
        count, failed = self.table.height, len(self.failed)
        lines = [("Designed", f"{count - failed:,} of {count:,} points")]
        if failed < count:
            most = zip(AREAS, np.nanmax(self.steel, axis=0), strict=True)
            lines.append(("Most steel", ", ".join(f"{n} {a:.1f}" for n, a in most) + " mm²/m"))
        if failed:
            lines += [("Failed", f"{failed:,} with no safe design"), *self._failures()]
        return lines


class Check(_Run):
    """The utilisation of given bars at each point.

    `table` has the columns point, utilisation (rounded up to 0.001; inf where no share of the
    load is carried), status, case (the governing one), the four areas given (mm²/m),
    over_reinforced, thickness and, where known, x, y, z.
    """

    @property
    def utilisation(self) -> Array:
        """Each point's utilisation, as in `table`."""
        return self.table["utilisation"].to_numpy()

    def _outcome(self) -> list[tuple[str, str]]:
        count, failed = self.table.height, len(self.failed)
        worst = self.table.row(int(np.nan_to_num(self.utilisation, nan=-1).argmax()), named=True)
        place = f"point {quote(worst['point'])}, case {quote(worst['case'])}"
        return [
            ("Largest", f"utilisation {worst['utilisation']:.3f}, at {place}"),
            ("Passed", f"{count - failed:,} of {count:,} points"),
            *self._failures(),
        ]
