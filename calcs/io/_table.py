"""A table of forces once it is read, and the account of how it was read."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calcs.io._errors import Place, counted
from calcs.typing import Array

MEMBRANE = ("nx", "ny", "nxy")
MOMENTS = ("mx", "my", "mxy")
COMPONENTS = MEMBRANE + MOMENTS
SHEARS = ("vx", "vy")
AXES = ("x", "y", "z")

Index = NDArray[np.integer]
Mask = NDArray[np.bool_]
Sign = Literal["stated", "verified", "assumed"]
"""Whether the sign of the moments is the user's, that of a known program, or neither."""


class Mesh(NamedTuple):
    """Points, each paired with every cell of concrete that it bounds.

    The cell is a finite element. If the points are the `centres` of the elements, it is the
    concrete around a node.
    """

    point: Index
    cell: Index
    centres: bool

    def renumbered(self, number: Index) -> "Mesh":
        """The mesh with another number for each point, and without those whose number is -1."""
        kept = number[self.point] >= 0
        return Mesh(number[self.point[kept]], self.cell[kept], self.centres)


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
        flip_twist: Whether mxy alone was negated, after any change of face.
        unread: The heading of every column that is not used.
        other_files: (purpose, name, checksum) of each further table, such as that of the bars.

    Examples:
        >>> from calcs.io import read_forces
        >>> columns = {"point": ["A"], "angle": [45], "mx": [60.5], "my": [20.5], "mxy": [0]}
        >>> print(read_forces(columns).summary)
        File:        data frame (dict)
        Layout:      plain
        Read:        1 row, 1 point, 1 case; a slab, with no membrane forces
        Columns:     point, mx, my, mxy
        Not read:    angle
        Units:       mx, my, mxy in kNm/m (assumed)
        Signs:       tension is positive; a positive moment pulls the bottom face (the default)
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
    flip_twist: bool = False
    unread: tuple[str, ...] = ()
    other_files: tuple[tuple[str, str, str], ...] = ()

    def items(self) -> list[tuple[str, str]]:
        """(heading, plain text) pairs, as the command prints them."""
        read = f"{counted(self.rows, 'row')}, {counted(self.points, 'point')}"
        read += f", {counted(self.cases, 'case')}"
        only = {"wall": "; a wall, with no moments", "slab": "; a slab, with no membrane forces"}
        columns = [
            name if heading.split(" (")[0] == name else f"{name} = {heading}"
            for name, heading in self.columns.items()
        ]
        in_unit: dict[str, list[str]] = {}
        for name, unit in self.units.items():
            shown = f"{unit} (assumed)" if name in self.assumed else unit
            in_unit.setdefault(shown, []).append(name)
        units = [f"{', '.join(names)} in {unit}" for unit, names in in_unit.items()]
        face = f"the {self.positive_moment} face ({self.positive_moment_from})"
        signs = ["tension is positive", f"a positive moment pulls {face}"]
        if self.flip_twist:
            signs.append("the twist mxy is negated (--flip-twist)")
        items = [
            ("File", f"{self.file} ({self.form})"),
            ("Layout", self.layout),
            ("Read", read + only.get(self.kind, "")),
            ("Columns", ", ".join(columns)),
            ("Not read", ", ".join(self.unread)),
            ("Units", "; ".join(units)),
            ("Signs", "; ".join(signs)),
            *((purpose.capitalize(), name) for purpose, name, _ in self.other_files),
        ]
        return [(heading, text) for heading, text in items if text]

    def __str__(self) -> str:
        return "\n".join(f"{heading + ':':<12} {text}" for heading, text in self.items())


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ForceTable:
    """Forces grouped by point, in kN/m and kNm/m, with positive moments pulling the bottom.

    Attributes:
        points: Each point's label, in order of first appearance. A key of several columns,
            such as panel and node, is joined with "/".
        cases: The load cases' labels, sorted, so that the order of the rows does not matter.
        forces: (nx, ny, nxy, mx, my, mxy), shape (rows, 6).
        shears: The transverse shears (vx, vy) of the same rows, shape (rows, 2), or None if they
            were not asked for or the table has none. They keep the table's signs.
        start: The rows of point i are `start[i]:start[i + 1]`.
        case: Each row's index into `cases`.
        coordinates: (x, y, z) of each point in m, shape (points, 3), or None. A point that a
            table of coordinates omits has NaN. z is zero if no table gives it.
        thickness: Each point's thickness in mm, or None if the table gives none.
        summary: What was read.
        warnings: What the user should know about the table, in plain sentences.

    Examples:
        >>> from calcs.io import read_forces
        >>> rows = {"point": ["A", "B", "A"], "case": ["ULS1", "ULS1", "ULS2"]}
        >>> table = read_forces(rows | {"mx": [10, 20, 30], "my": [0, 0, 0], "mxy": [0, 0, 0]})
        >>> point_a = slice(table.start[0], table.start[1])
        >>> table.cases.gather(table.case[point_a]).to_list()
        ['ULS1', 'ULS2']
        >>> table.forces[point_a, 3].tolist()
        [10.0, 30.0]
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
    shears: Array | None = None
    _keys: pl.DataFrame = field(default_factory=pl.DataFrame)  # the parts of each point's key
    _paths: tuple[str, ...] = ()  # the files read, which no output may replace
    _thinnest: Place | None = None  # the cell with the least thickness
    _sign: Sign = "assumed"
    _kinds: dict[str, list[str]] = field(default_factory=dict)  # the cases of each kind
    _mesh: Mesh | None = None  # from a table of elements

    @cached_property
    def _innermost(self) -> str:
        """The last part of the key that varies: a table of centres may call each node "Cent"."""
        names = [key.name for key in self._keys if key.n_unique() > 1] or self._keys.columns
        return names[-1] if names else ""

    def __repr__(self) -> str:
        return str(self.summary)
