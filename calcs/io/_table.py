"""A table of forces once it is read, and the account of how it was read."""

from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calcs.io._errors import Place
from calcs.typing import Array

COMPONENTS = ("nx", "ny", "nxy", "mx", "my", "mxy")
Index = NDArray[np.integer]


@dataclass(frozen=True, kw_only=True)
class Summary:
    """What was read, for the user to compare with what was meant.

    Attributes:
        file: The file's name, or "data frame".
        checksum: SHA-256 of the file's bytes, or of a data frame's cells written as CSV.
        form: Encoding, separator and decimal mark, or the sheets of a workbook.
        layout: The program whose layout was recognised, or "plain".
        kind: "shell", "wall" (membrane forces only) or "slab" (moments only).
        rows: Rows of forces read.
        points: Distinct points.
        cases: Distinct load cases.
        columns: The file's heading for each quantity read, such as {"mx": "MXX (kNm/m)"}.
        units: The unit in which each quantity was read, such as {"mx": "kNm/m"}.
        assumed: The quantities for which the file and the options state no unit.
        positive_moment: The face, "bottom" or "top", that a positive moment in the file pulls.
        positive_moment_from: Why that face, such as "the convention of Robot".
        unread: The headings of columns that were not recognised.
        other_files: (purpose, name, checksum) of a table of coordinates or of bars.
    """

    file: str
    checksum: str
    form: str
    layout: str
    kind: str
    rows: int
    points: int
    cases: int
    columns: dict[str, str]
    units: dict[str, str]
    assumed: tuple[str, ...]
    positive_moment: str
    positive_moment_from: str
    unread: tuple[str, ...] = ()
    other_files: tuple[tuple[str, str, str], ...] = ()

    def items(self) -> list[tuple[str, str]]:
        """(heading, plain text) pairs, as the command prints them."""
        groups: dict[str, list[str]] = {}
        for name, unit in self.units.items():
            groups.setdefault(unit + " (assumed)" * (name in self.assumed), []).append(name)
        counts = (self.rows, "row"), (self.points, "point"), (self.cases, "case")
        read = ", ".join(f"{n:,} {word}{'s' * (n != 1)}" for n, word in counts)
        only = {"wall": "; a wall, with no moments", "slab": "; a slab, with no membrane forces"}
        sign = f"a positive moment pulls the {self.positive_moment} face"
        columns = (n if h.split(" (")[0] == n else f"{n} = {h}" for n, h in self.columns.items())
        return [
            ("File", f"{self.file} ({self.form})"),
            ("Layout", self.layout),
            ("Read", read + only.get(self.kind, "")),
            ("Columns", ", ".join(columns)),
            *([("Not read", ", ".join(self.unread))] if self.unread else []),
            ("Units", "; ".join(f"{', '.join(names)} in {u}" for u, names in groups.items())),
            ("Signs", f"tension is positive; {sign} ({self.positive_moment_from})"),
            *((purpose.capitalize(), name) for purpose, name, _ in self.other_files),
        ]

    def __str__(self) -> str:
        return "\n".join(f"{heading + ':':<13}{text}" for heading, text in self.items())


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ForceTable:
    """Forces grouped by point, in kN/m and kNm/m, with positive moments pulling the bottom.

    Attributes:
        points: Each point's label, in order of first appearance. A key of several columns,
            such as panel and node, is joined with "/".
        cases: The load cases' labels, sorted, so that the order of the rows does not matter.
        forces: (nx, ny, nxy, mx, my, mxy), shape (rows, 6).
        start: The rows of point i are `start[i]:start[i + 1]`.
        case: Each row's index into `cases`.
        coordinates: (x, y, z) of each point in m, shape (points, 3), or None. A point that a
            table of coordinates omits has NaN. z is zero if no table gives it.
        thickness: Each point's thickness in mm, or None if the table gives none.
        summary: What was read.
        warnings: What the user should know about the table, in plain sentences.
    """

    points: pl.Series
    cases: pl.Series
    forces: Array
    start: Index
    case: Index
    coordinates: Array | None
    thickness: Array | None
    summary: Summary
    warnings: tuple[str, ...]
    _keys: pl.DataFrame = field(default_factory=pl.DataFrame)
    _paths: tuple[str, ...] = ()
    _thinnest: Place | None = None

    def __repr__(self) -> str:
        return str(self.summary)
