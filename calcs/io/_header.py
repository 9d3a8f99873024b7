"""The rows above a block of numbers, understood: which column holds what, in which unit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from calcs.io import _layouts, _units
from calcs.io._errors import Place, listing, quote
from calcs.io._layouts import KEYS, NAMES, Layout, split
from calcs.io._units import DIMENSION

Row = tuple[int, list[str]]
"""A row's number and its trimmed cells."""

_FORCE_LIKE = re.compile(r"^[nmf](ed|d|u)?(x|y|11|22|12)|moment|membran|axial|normal|bending|twist")
_GROUP = re.compile(r"[a-z] ?/ ?[a-z]|moment|force|coord|\[[km]?n", re.IGNORECASE)
TITLE_CASE = re.compile(r"\b(?:case|comb\w*\.?)\s*:\s*(.+)", re.IGNORECASE)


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
        return [name for group in self.groups for name in group]

    def roles(self, cells: Sequence[str], layout: Layout | None = None) -> list[str]:
        """Each heading's role. A role that the user maps is not also found by its name."""
        given = [_layouts.mapped(cell, self.mapping) for cell in cells]
        taken = set(given) - {"ignore"} | (set(KEYS) if "point" in given else set())
        found = [_layouts.role(cell, layout) for cell in cells]
        return [own or role * (role not in taken) for own, role in zip(given, found, strict=True)]

    def score(self, cells: Sequence[str]) -> int:
        """How much a row looks like the headings: 10 or more if a whole group is there."""
        cells = [cell for cell in cells if cell.strip(" +-.,0123456789\x01")]
        roles = set(self.roles(cells, _layouts.recognise(cells)))
        whole = sum(roles.issuperset(group) for group in self.groups)
        unfit = self.what == "forces" and any(map(_layouts.unfit, cells))
        return 10 * whole + len(roles.intersection(self.main)) or int(unfit)


class Header:
    """The meaning of a block's columns.

    `numbers` maps a quantity to its column. `texts` lists (role, column, part) of the key and the
    case; `part` is None unless one column joins several with "/".
    """

    def __init__(self, rows: list[Row], at: int, place: Place, wanted: Wanted) -> None:
        row, self.cells = rows[at]
        self.place, self.wanted = place.at(row), wanted
        self.titles = [" ".join(filter(None, cells)) for _, cells in rows[:at]]
        above = rows[at - 1][1] if at and any(rows[at - 1][1][1:]) else []
        self.above = (above + [""] * len(self.cells))[: len(self.cells)]
        self.headings = list(map(self._heading, self.above, self.cells))
        self.width = max(i for i, heading in enumerate(self.headings) if heading) + 1
        self.layout = _layouts.recognise(self.headings)
        self.roles = wanted.roles(self.headings, self.layout)
        self._check_mapping()
        self.texts = self._texts()
        self.numbers = self._numbers()
        self.unread = [h for h, r in zip(self.headings, self.roles, strict=True) if h and not r]
        below = rows[at + 1] if at + 1 < len(rows) and self.is_units(rows[at + 1][1]) else None
        self.after = at + 1 + (below is not None)
        self._stated = [self._unit(i, below) for i in range(len(self.cells))]
        self._check_groups()
        self.units: dict[str, str] = {}
        self.scale: dict[str, float] = {}
        self.assumed: list[str] = []
        for name in self.numbers:
            self._set_unit(name)

    def _error(self, column: int, cause: str) -> Exception:
        return self.place.at(self.place.row, self.headings[column]).error(cause)

    def _heading(self, above: str, own: str) -> str:
        """Join a name that runs over two rows, such as "Surface" over "No."."""
        both = f"{above} {own}".strip()
        return both if self.wanted.roles([both])[0] in (*KEYS, "case", "step") else own

    def _texts(self) -> list[tuple[str, int, int | None]]:
        roles, known = self.roles, (*KEYS, "case", "step")
        leading = ["node"] if self.wanted.what == "coordinates" else self.layout.leading
        first = min((i for i, r in enumerate(roles) if r in (*DIMENSION, "shear")), default=0)
        automatic = not set(self.wanted.mapping) & set(known)
        if automatic and first == len(leading) and all(self.headings[:first]):
            roles[:first] = _complete(roles[:first], leading)
        texts: list[tuple[str, int, int | None]] = []
        for i, heading in enumerate(self.headings):
            if not roles[i] and "/" in split(heading)[0] and "point" not in self.wanted.mapping:
                parts = [_layouts.role(part, self.layout) for part in heading.split("/")]
                parts = _complete(parts, leading) if i == 0 else parts
                if all(part in known for part in parts):
                    texts += [(part, i, n) for n, part in enumerate(parts)]
                    roles[i] = "joined"
            elif roles[i] in known:
                texts.append((roles[i], i, None))
        if any(role in KEYS[:-1] for role, *_ in texts):
            self.roles = [role * (role != "label") for role in roles]
            texts = [text for text in texts if text[0] != "label"]
        return sorted(texts, key=lambda t: (known.index(t[0]), self._rank(t[1], t[0])))

    def _numbers(self) -> dict[str, int]:
        numbers = {}
        for name in (*self.wanted.main, *self.wanted.optional):
            columns = [i for i, role in enumerate(self.roles) if role == name]
            columns.sort(key=lambda i: self._rank(i, name))
            rivals = len({split(self.headings[i])[0] for i in columns[:2]})
            if len(columns) > 1 and (DIMENSION[name] != "length" or rivals == 1):
                raise self._error(
                    columns[1],
                    f"this and {quote(self.headings[columns[0]])} both give {name}; remove one, "
                    f"or choose with --column {name}=HEADING",
                )
            if columns:
                numbers[name] = columns[0]
        return numbers

    def _check_groups(self) -> None:
        """Refuse a table whose missing forces may be there under another name."""
        if set(self.wanted.main) <= set(self.numbers):
            return
        unknown = [i for i, role in enumerate(self.roles) if not role]
        unknown = [i for i in unknown if not _layouts.role(self.headings[i])]
        for i in unknown:
            if why := _layouts.unfit(self.headings[i]):
                raise self._error(i, f"the column {why}")
        for group in self.wanted.groups:
            there = [name for name in group if name in self.numbers]
            missing = [name for name in group if name not in there]
            if there and missing:
                raise self._error(
                    self.numbers[there[0]],
                    f"the table has {', '.join(there)} but no {', '.join(missing)}; a missing "
                    f"column is never taken as zero. Add it, or name it with --column "
                    f"{missing[0]}=HEADING{self.unread_note()}",
                )
            for i in unknown if missing else ():
                fits = _units.factor(self._stated[i][0], DIMENSION[group[0]])
                if fits or _FORCE_LIKE.search(split(self.headings[i])[0]):
                    raise self._error(
                        i,
                        f"the table has no {', '.join(missing)}, and this column may be one of "
                        f"them. Name it with --column {missing[0]}=HEADING, or leave it out "
                        "with --column ignore=HEADING",
                    )

    def _check_mapping(self) -> None:
        keys = (*KEYS, "case", "step") if self.wanted.what == "forces" else ()
        for role in (*self.wanted.main, *self.wanted.optional, *keys):
            for name in self.wanted.mapping.get(role, ()):
                if not any(_layouts.matches(heading, name) for heading in self.headings):
                    there = listing(filter(None, self.headings), 30)
                    raise self.place.error(f"no column {quote(name)} for {role}; there are {there}")

    def _rank(self, column: int, role: str) -> int:
        """A column's place among the names for its role, the user's first."""
        names = [*self.wanted.mapping.get(role, ()), *NAMES[role]]
        return next(
            (i for i, n in enumerate(names) if _layouts.matches(self.headings[column], n)), 0
        )

    def unread_note(self) -> str:
        return f" (not read: {listing(self.unread)})" if self.unread else ""

    def is_units(self, cells: list[str]) -> bool:
        under = [cells[i] for i in self.numbers.values() if i < len(cells)]
        shaped = r"[(\[]\D.*[)\]]|(?!#?n/a$)[^\d#]+/[^\d]+"
        return any(_units.is_unit(c) or re.fullmatch(shaped, c, re.IGNORECASE) for c in under)

    def _unit(self, i: int, below: Row | None) -> tuple[str, int]:
        """The unit stated for a column, in its heading, below it or over its group; and its row."""
        own = split(self.headings[i])[1]
        under = below[1][i].strip("[]() -") if below and i < len(below[1]) else ""
        if own and under and i in self.numbers.values():
            dimension = DIMENSION[self.roles[i]]
            if _units.factor(own, dimension) != _units.factor(under, dimension):
                raise self._error(i, f"the row below gives another unit, {quote(under)}")
        if below and under:
            return under, below[0]
        start = max((j for j in range(i + 1) if self.above[j]), default=0)
        group = self.above[start]
        over = group.strip("[]()") if _units.is_unit(group) else split(group)[1]
        alike = {DIMENSION.get(r) for r in self.roles[start : i + 1] if r in DIMENSION}
        kind = DIMENSION.get(self.roles[i])
        fits = _units.factor(over, kind) if kind else _units.is_unit(over)
        # The row above may be a mere title, such as "Project,Tower [A]".
        shaped = "[" in group or _units.is_unit(over)
        meant = shaped and self.roles[start] in DIMENSION and _GROUP.search(group)
        if not own and len(alike) <= 1 and (fits or meant):
            return over, self.place.row - 1
        return own.strip("-"), self.place.row

    def _set_unit(self, name: str) -> None:
        column, dimension = self.numbers[name], DIMENSION[name]
        unit, row = self._stated[column]
        if not unit and (why := _layouts.unfit(self.headings[column])):
            raise self._error(column, f"the column {why}")
        if not unit:  # midas states a unit only for the first of three
            kin = sorted(i for other, i in self.numbers.items() if DIMENSION[other] == dimension)
            stated = {_units.factor(self._stated[i][0], dimension) for i in kin} - {None}
            unit = self._stated[kin[0]][0] if len(stated) == 1 else ""
        unit = unit or self.wanted.units.get(dimension, "")
        if not unit:
            unit = _units.DEFAULT[dimension]
            self.assumed.append(name)
            self._check_assumption(name)
        scale = _units.factor(unit, dimension)
        if scale is None:
            raise self.place.at(row, self.headings[column]).error(
                f"unknown unit {quote(unit)}; {name} needs {_units.EXAMPLES[dimension]}"
            )
        self.units[name], self.scale[name] = " ".join(unit.split()), scale

    def _check_assumption(self, name: str) -> None:
        """The default unit is not assumed where the file hints at another."""
        if name not in self.wanted.main or DIMENSION[name] == "length":
            return
        hints = [_units.foreign(text) for text in (*self.titles, *self.headings)]
        hints += [h for h in self.unread if split(h)[0] in ("unit", "units")]
        for other, i in self.numbers.items():
            unit = self._stated[i][0]
            if other in self.wanted.main and _units.factor(unit, DIMENSION[other]) not in (None, 1):
                hints.append(unit)
        if hint := next(filter(None, hints), ""):
            raise self._error(
                self.numbers[name],
                f"the column has no unit, and the file mentions {quote(hint)}. Put the unit in "
                "the heading, or give the file's units as in --units kN,m",
            )

    def titled_case(self) -> str:
        """The case that a title or, in some layouts, the sheet's name gives; else ""."""
        if self.layout.sheet_case and self.place.sheet:
            found = re.search(self.layout.sheet_case, self.place.sheet)
            return found[1] if found else self.place.sheet
        return next((m[1] for m in map(TITLE_CASE.search, reversed(self.titles)) if m), "")


def _complete(roles: list[str], usual: list[str]) -> list[str]:
    """The usual roles, if those already known agree with them."""
    fits = len(roles) == len(usual) and all(r in ("", u) for r, u in zip(roles, usual, strict=True))
    return list(usual) if fits else roles
