"""The rows above a block of numbers, understood: which column holds what, in which unit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from calcs.io import _layouts, _units
from calcs.io._errors import InputError, Place, listing, quote
from calcs.io._layouts import KEYS, LABELS, NAMES, Layout, split
from calcs.io._table import MEMBRANE, MOMENTS, SHEARS
from calcs.io._text import HEADINGS
from calcs.io._units import DIMENSION

TITLE_CASE = re.compile(r"\b(?:case|comb\w*\.?)\s*:\s*(.+)", re.IGNORECASE)
_FORCE_LIKE = re.compile(
    r"^[nmf](ed|d|u)?(x|y|11|22|12)|^q(xy|12)|moment|membran|axial|normal|bending|twist"
)
_NUMBERED = {"force": ("n1", "n2"), "moment": ("m1", "m2")}
"""Principal values in most programs, but those along the local axes in some."""
_GROUP = re.compile(r"[a-z] ?/ ?[a-z]|moment|force|coord|\[[km]?n", re.IGNORECASE)
_UNIT_LIKE = re.compile(r"[(\[]\D.*[)\]]|(?!#?n/a$)[^\d#]+/[^\d]+", re.IGNORECASE)
_COUNTERS = ("no", "nr")
"""The lower half of a heading such as "Grid Point" over "No."."""


class Row(NamedTuple):
    """A row's number in its file, and its trimmed cells."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """The cell's text, or "" if the row ends before it."""
        return self.cells[column] if column < len(self.cells) else ""


class Label(NamedTuple):
    """Where a part of the key or of the case stands. `part` counts within a joined column."""

    role: str
    column: int
    part: int | None = None


class _Stated(NamedTuple):
    """The unit that the file gives a column, or "", and the row that gives it."""

    unit: str
    row: int


@dataclass(frozen=True)
class Wanted:
    """What to read. A table holds one or more of `groups`, each whole or not at all."""

    what: str
    groups: tuple[tuple[str, ...], ...]
    optional: tuple[str, ...] = ()
    mapping: Mapping[str, Sequence[str]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)

    @property
    def main(self) -> list[str]:
        """The quantities of all the groups."""
        return [name for group in self.groups for name in group]

    def roles(self, cells: Sequence[str], layout: Layout | None = None) -> list[str]:
        """Each heading's role. A role that the user maps is not also found by its name."""
        given = [_layouts.mapped(cell, self.mapping) for cell in cells]
        taken = set(given) - {"ignore"}
        if "point" in taken:
            taken.update(KEYS)
        if "shear" in taken:
            taken.update(SHEARS)
        found = (_layouts.role(cell, layout) for cell in cells)
        free = ("" if role in taken else role for role in found)
        roles = (own or role for own, role in zip(given, free, strict=True))
        unread = set(SHEARS).difference(self.optional)
        return ["shear" if role in unread else role for role in roles]

    def score(self, cells: Sequence[str]) -> int:
        """How much a row looks like the headings: `HEADINGS` or more if a whole group is there."""
        words = [cell for cell in cells if cell.strip(" +-.,0123456789\x01")]
        roles = set(self.roles(words, _layouts.recognise(words)))
        if found := len(roles.intersection(self.main)):
            return found + HEADINGS * sum(roles.issuperset(group) for group in self.groups)
        return int(self.what == "forces" and any(map(_layouts.unfit, words)))

    def is_headings(self, cells: Sequence[str]) -> bool:
        """Whether a row names a whole group."""
        return self.score(cells) >= HEADINGS


class Header:
    """The meaning of a block's columns, from `rows[at]` and the rows around it.

    Attributes:
        roles: What each column holds, as layouts.toml names it, or "".
        labels: The columns of the key and of the case.
        numbers: The column of each quantity.
        unknown: The headings that were not recognised.
        scale: For each quantity, what turns its numbers into the command's unit.
        assumed: The quantities that have no stated unit.
        after: The index of the first of `rows` below the headings and their units.
    """

    def __init__(self, rows: list[Row], at: int, place: Place, wanted: Wanted) -> None:
        self.cells = rows[at].cells
        self.place = place.at(rows[at].number)
        self.wanted = wanted
        self.titles = [" ".join(filter(None, row.cells)) for row in rows[:at]]
        self.above = [""] * len(self.cells)
        if at and any(rows[at - 1].cells[1:]):  # a lone first cell is a title
            self.above = [rows[at - 1].cell(i) for i in range(len(self.cells))]
        self.headings = list(map(self._heading, self.above, self.cells))
        self.width = max(i for i, heading in enumerate(self.headings) if heading) + 1
        self.layout = _layouts.recognise(self.headings)
        self.roles = wanted.roles(self.headings, self.layout)
        self._check_mapping()
        self.labels = self._labels()
        self.numbers = self._numbers()
        self.unknown = [self.headings[i] for i in self.columns("")]

        has_units = at + 1 < len(rows) and self.is_units(rows[at + 1])
        below = rows[at + 1] if has_units else Row(-1, [])
        self.after = at + 2 if has_units else at + 1
        self._stated = [self._unit(i, below) for i in range(len(self.cells))]
        self._check_groups()
        self._check_whole(SHEARS)
        self._restore_moment_units()
        self.units: dict[str, str] = {}
        self.scale: dict[str, float] = {}
        self.assumed: list[str] = []
        for name in self.numbers:
            self._set_unit(name)

    def columns(self, *roles: str) -> list[int]:
        """The headed columns that have one of these roles."""
        return [i for i, role in enumerate(self.roles) if role in roles and self.headings[i]]

    def error(self, column: int, cause: str) -> InputError:
        """An error that points at a column's heading."""
        return self.place.at(self.place.row, self.headings[column]).error(cause)

    def unknown_note(self) -> str:
        """The end of a message whose cause may be a heading that was not recognised."""
        return f" (not read: {listing(self.unknown)})" if self.unknown else ""

    def title_case(self) -> str:
        """The case that a title or, in some layouts, the sheet's name gives; else ""."""
        if self.layout.sheet_case and self.place.sheet:
            found = re.search(self.layout.sheet_case, self.place.sheet)
            return found[1] if found else self.place.sheet
        matches = map(TITLE_CASE.search, reversed(self.titles))
        return next((match[1] for match in matches if match), "")

    # Which column holds what

    def _heading(self, above: str, own: str) -> str:
        """Join a name that runs over two rows, such as "Surface" over "No."."""
        both = f"{above} {own}".strip()
        if self.wanted.roles([both])[0] in LABELS:
            return both
        if _layouts.simple(own) in _COUNTERS and self.wanted.roles([above])[0] in LABELS:
            return above
        return own

    def _labels(self) -> list[Label]:
        """Find the key and the case, by their headings or by their places in the layout."""
        roles = self.roles
        leading = ["node"] if self.wanted.what == "coordinates" else self.layout.leading
        first_number = min(self.columns(*DIMENSION, "shear"), default=0)
        automatic = set(self.wanted.mapping).isdisjoint(LABELS)
        if automatic and first_number == len(leading) and all(self.headings[:first_number]):
            roles[:first_number] = _complete(roles[:first_number], leading)
        labels = [Label(roles[i], i) for i in self.columns(*LABELS)]
        for i in self.columns(""):
            if "/" not in split(self.headings[i]).name or "point" in self.wanted.mapping:
                continue
            parts = [_layouts.role(part, self.layout) for part in self.headings[i].split("/")]
            if i == 0:
                parts = _complete(parts, leading)
            if all(part in LABELS for part in parts):
                labels += [Label(role, i, part) for part, role in enumerate(parts)]
                roles[i] = "joined"
        if any(label.role in KEYS and label.role != "label" for label in labels):
            self.roles = ["" if role == "label" else role for role in roles]
            labels = [label for label in labels if label.role != "label"]

        def order(label: Label) -> tuple[int, int, int]:
            return LABELS.index(label.role), self._rank(label.column, label.role), label.column

        return sorted(labels, key=order)

    def _numbers(self) -> dict[str, int]:
        """Find each quantity. Only a coordinate may have two names, such as X and Global X."""
        numbers = {}
        for name in (*self.wanted.main, *self.wanted.optional):
            columns = sorted(self.columns(name), key=lambda i: self._rank(i, name))
            if len(columns) > 1:
                best, rival = (self.headings[i] for i in columns[:2])
                if DIMENSION[name] != "length" or split(best).name == split(rival).name:
                    raise self.error(
                        columns[1],
                        f"this and {quote(best)} both give {name}; remove one, or choose with "
                        f"--column {name}=HEADING",
                    )
            if columns:
                numbers[name] = columns[0]
        return numbers

    def _rank(self, column: int, role: str) -> int:
        """A column's place among the names for its role, the user's first."""
        names = [*self.wanted.mapping.get(role, ()), *NAMES[role]]
        heading = self.headings[column]
        return next((i for i, name in enumerate(names) if _layouts.matches(heading, name)), 0)

    def _check_mapping(self) -> None:
        """Refuse a heading that the user names and the table lacks."""
        labels = LABELS if self.wanted.what == "forces" else ()
        for role in (*self.wanted.main, *self.wanted.optional, *labels):
            for name in self.wanted.mapping.get(role, ()):
                if not any(_layouts.matches(heading, name) for heading in self.headings):
                    there = listing(filter(None, self.headings), 30)
                    raise self.place.error(f"no column {quote(name)} for {role}; there are {there}")

    def _check_groups(self) -> None:
        """Refuse a table whose missing forces may be there under another name."""
        if set(self.wanted.main) <= set(self.numbers):
            return
        for i in self._strangers(""):
            if why := _layouts.unfit(self.headings[i]):
                raise self.error(i, f"the column {why}")
        for group in self.wanted.groups:
            self._check_whole(group)
            if group[0] not in self.numbers and (suspects := self._suspects(DIMENSION[group[0]])):
                raise self.error(
                    suspects[0],
                    f"the table has no {', '.join(group)}, and each of these columns may be one "
                    f"of them: {listing(self.headings[i] for i in suspects)}. Name them with "
                    f"{column_flags(group)}. Only if they are something else, leave each out with "
                    "--column ignore=HEADING",
                )

    def _check_whole(self, group: Sequence[str]) -> None:
        """Refuse a table of which only a part of a group is read."""
        there = [name for name in group if name in self.numbers]
        missing = [name for name in group if name not in there]
        if there and missing:
            raise self.error(
                self.numbers[there[0]],
                f"the table has {', '.join(there)} but no {', '.join(missing)}; a missing "
                f"column is never taken as zero. Add it, or name it with {column_flags(missing)}"
                f"{self.unknown_note()}",
            )

    def _strangers(self, role: str) -> list[int]:
        """The columns with this role whose headings mean nothing in any table."""
        return [i for i in self.columns(role) if not _layouts.role(self.headings[i])]

    def _suspects(self, dimension: str) -> list[int]:
        """The unused columns that may hold a force of this dimension."""

        def resembles(i: int) -> bool:
            fits = _units.factor(self._stated[i].unit, dimension)
            return bool(fits or _FORCE_LIKE.search(split(self.headings[i]).name))

        suspects = list(filter(resembles, self._strangers("")))
        # Beside a third such column, N1 and N2 are suspect too, even once the third is ignored.
        if suspects or any(map(resembles, self._strangers("ignore"))):
            for i in self.columns("ignore"):
                numbered = split(self.headings[i]).name in _NUMBERED.get(dimension, ())
                if numbered and not _layouts.mapped(self.headings[i], self.wanted.mapping):
                    suspects.append(i)
        return sorted(suspects)

    # In which unit

    def is_units(self, row: Row) -> bool:
        """Whether a row has a unit, known or not, under some quantity."""
        under = map(row.cell, self.numbers.values())
        return any(_units.is_unit(cell) or _UNIT_LIKE.fullmatch(cell) for cell in under)

    def _unit(self, i: int, below: Row) -> _Stated:
        """The unit stated for a column: below its heading, in it, or over its group."""
        own = split(self.headings[i]).unit
        if under := below.cell(i).strip("[]() -"):
            is_read = i in self.numbers.values()
            if own and is_read and not _units.same(own, under, DIMENSION[self.roles[i]]):
                raise self.error(i, f"the row below gives another unit, {quote(under)}")
            return _Stated(under, below.number)
        if not own and (over := self._group_unit(i)):
            return _Stated(over, self.place.row - 1)
        return _Stated(own.strip("-"), self.place.row)

    def _group_unit(self, i: int) -> str:
        """The unit in the nearest cell above and to the left, such as "Moments [kNm/m]"."""
        start = max((j for j in range(i + 1) if self.above[j]), default=0)
        group = self.above[start]
        unit = group.strip("[]()") if _units.is_unit(group) else split(group).unit
        if len({DIMENSION[role] for role in self.roles[start : i + 1] if role in DIMENSION}) > 1:
            return ""
        dimension = DIMENSION.get(self.roles[i])
        fits = _units.factor(unit, dimension) if dimension else _units.is_unit(unit)
        # The row above may be a mere title, such as "Project,Tower [A]".
        shaped = "[" in group or _units.is_unit(unit)
        meant = shaped and self.roles[start] in DIMENSION and _GROUP.search(group)
        return unit if fits or meant else ""

    def _restore_moment_units(self) -> None:
        """Beside forces per width, a moment in kN is in kNm/m with the metres cancelled."""
        forces = self.columns(*MEMBRANE, *SHEARS, "shear")
        if any(_units.factor(self._stated[i].unit, "force") for i in forces):
            for i in self.columns(*MOMENTS):
                stated = self._stated[i]
                if stated.unit.lower() in _units.FORCES:
                    self._stated[i] = _Stated(f"{stated.unit}·m/m", stated.row)

    def _shared_unit(self, name: str) -> str:
        """The unit of the first column of a quantity's kind, unless another contradicts it."""
        dimension = DIMENSION[name]
        alike = [other for other in self.numbers if DIMENSION[other] == dimension]
        # The shears share among themselves, so reading them changes no membrane force.
        kin = sorted(self.numbers[one] for one in alike if (one in SHEARS) == (name in SHEARS))
        factors = {_units.factor(self._stated[i].unit, dimension) for i in kin} - {None}
        return self._stated[kin[0]].unit if len(factors) == 1 else ""

    def _set_unit(self, name: str) -> None:
        """Settle a quantity's unit: the file's, else the user's, else the default."""
        column = self.numbers[name]
        dimension = DIMENSION[name]
        stated = self._stated[column]
        if not stated.unit and (why := _layouts.unfit(self.headings[column], name)):
            raise self.error(column, f"the column {why}")
        unit = stated.unit or self._shared_unit(name) or self.wanted.units.get(dimension)
        if not unit:
            unit = _units.DEFAULT[dimension]
            self.assumed.append(name)
            self._check_assumption(name)
        scale = _units.factor(unit, dimension)
        if scale is None:
            raise self.place.at(stated.row, self.headings[column]).error(
                f"unknown unit {quote(unit)}; {name} needs {_units.EXAMPLES[dimension]}"
            )
        self.units[name] = " ".join(unit.split())
        self.scale[name] = scale

    def _check_assumption(self, name: str) -> None:
        """The default unit is not assumed where the file hints at another."""
        if DIMENSION[name] in ("length", "thickness"):
            return
        hints = [_units.foreign(text) for text in (*self.titles, *self.headings)]
        hints += [heading for heading in self.unknown if split(heading).name in ("unit", "units")]
        for other, i in self.numbers.items():
            unit = self._stated[i].unit
            related = other in self.wanted.main or DIMENSION[other] == DIMENSION[name]
            if related and _units.factor(unit, DIMENSION[other]) not in (None, 1):
                hints.append(unit)
        if hint := next(filter(None, hints), ""):
            raise self.error(
                self.numbers[name],
                f"the column has no unit, and the file mentions {quote(hint)}. Put the unit in "
                "the heading, or give the file's units as in --units kN,m",
            )


def column_flags(names: Sequence[str]) -> str:
    """The flags that would name the columns of these quantities."""
    return " ".join(f"--column {name}=HEADING" for name in names)


def _complete(roles: list[str], usual: list[str]) -> list[str]:
    """The usual roles, if those already known agree with them."""
    if len(roles) != len(usual):
        return roles
    agree = all(role in ("", expected) for role, expected in zip(roles, usual, strict=True))
    return list(usual) if agree else roles
