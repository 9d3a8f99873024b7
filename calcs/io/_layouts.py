"""The layouts in layouts.toml, and what one heading means."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from calcs.io import _units
from calcs.io._table import SHEARS

KEYS = ("storey", "panel", "object", "element", "node", "point", "label")
"""The parts of a point's key, from the outermost."""
LABELS = (*KEYS, "case", "step")
TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|summe|average|mean):?")
"""The label of a row that a spreadsheet adds below a table."""
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LONGEST = 200
"""Characters of a heading that are looked at; a longer cell is prose."""
_MOST_WORDS = 6
"""Words that a name may have before a unit with no brackets."""


@dataclass(frozen=True)
class Layout:
    """One program's table. layouts.toml explains the fields."""

    name: str
    marks: list[str]
    positive_moment: str | None = None
    likely: bool = False
    names: dict[str, list[str]] = field(default_factory=dict)
    leading: list[str] = field(default_factory=list)
    sheet_case: str = ""
    title_type: bool = False
    unfactored: str = ""
    panel_may_be_element: bool = False


class CaseRule(NamedTuple):
    """How one kind of case is known. layouts.toml explains the fields."""

    kind: str
    type: str
    name: str
    unless: str = ""


class Heading(NamedTuple):
    """A heading's name, made `simple`, and its unit as written."""

    name: str
    unit: str = ""


_DATA = tomllib.loads(Path(__file__).with_name("layouts.toml").read_text(encoding="utf-8"))
NAMES: dict[str, list[str]] = _DATA["names"]
LAYOUTS = [Layout(**entry) for entry in _DATA["layout"]]
CASES = [CaseRule(**entry) for entry in _DATA["case"]]
_ROLES = {name: role for role, names in NAMES.items() for name in names}


def recognise(headings: Sequence[str]) -> Layout:
    """The first layout whose marks are all in the headings."""
    text = "\t".join(filter(None, headings)).lower()
    return next(one for one in LAYOUTS if all(re.search(mark, text) for mark in one.marks))


def named(name: str) -> Layout:
    """The layout that a summary names."""
    return next(layout for layout in LAYOUTS if layout.name == name)


@lru_cache(maxsize=4096)
def simple(text: str) -> str:
    """Lower case, without accents, spaces or punctuation other than / + * and a final minus."""
    text = unicodedata.normalize("NFKD", text).strip().lower()
    return re.sub(r"[^\w/+*-]|_|-(?!$)", "", text)


@lru_cache(maxsize=4096)
def split(heading: str) -> Heading:
    """The name and the unit in a heading such as "MXX (kNm/m)" or "mx_kNm/m"."""
    heading = heading[:_LONGEST]
    if units := _BRACKETS.findall(heading):
        return Heading(simple(_BRACKETS.sub("", heading)), " ".join(units).strip())
    for gap in list(re.finditer(r"[\s_,:]+(in\s+)?", heading))[:_MOST_WORDS]:
        name = simple(heading[: gap.start()])
        unit = heading[gap.end() :].strip()
        known = _ROLES.get(name) in _units.DIMENSION
        if name and (_units.is_unit(unit) or known and "/" in unit):
            return Heading(name, unit)
    return Heading(simple(heading))


def unfit(heading: str, role: str = "") -> str:
    """Why a column that looks like a force cannot serve as one, or ""."""
    text = heading.strip().lower()
    rules = _DATA["unfit_shear" if role in SHEARS else "unfit"]
    return next((rule["why"] for rule in rules if re.search(rule["pattern"], text)), "")


def mapped(heading: str, mapping: Mapping[str, Sequence[str]]) -> str:
    """The role that the user's mapping gives this heading, or ""."""
    for role, wanted in mapping.items():
        if heading and any(matches(heading, one) for one in wanted):
            return role
    return ""


def matches(heading: str, wanted: str) -> bool:
    """Whether the user means this heading, with its unit or without."""
    return simple(wanted) in (simple(heading), split(heading).name)


def role(heading: str, layout: Layout | None = None) -> str:
    """What a column holds, by its name, or ""."""
    name = split(heading).name
    own = layout.names.items() if layout else ()
    found = next((role for role, names in own if name in names), _ROLES.get(name, ""))
    return "" if found in _units.DIMENSION and unfit(heading) else found
