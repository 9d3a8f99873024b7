"""The cases of a table: what kind of load each is, and the warnings that follow."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from calcs.io import _keys, _layouts
from calcs.io._errors import listing
from calcs.io._rows import Rows
from calcs.io._table import ForceTable, Index

WARNINGS = {
    "envelope": (
        "The table seems to hold Max/Min envelopes ({}). Their forces do not act together, so a "
        "design for them can be unsafe. Export each combination."
    ),
    "spectrum": (
        "Some cases seem to be response-spectrum, CQC or SRSS results ({}). Their forces have no "
        "sign and do not act together, so a design for them can be unsafe. Export signed cases, "
        "such as equivalent static loads."
    ),
    "unfactored": (
        "Some cases look unfactored ({}). Each is designed alone, with no partial factor, which "
        "can give far too little steel. Combine them with --combinations, or pick the table's own "
        "combinations with --uls."
    ),
}


@dataclass(frozen=True)
class Cases:
    """The distinct cases of some rows.

    Attributes:
        labels: The names, sorted so that 2 comes before 10.
        index: Each row's case.
        first: Each case's first row.
        kinds: The names of the cases of each kind in layouts.toml.
        typed: Whether the table gives the cases types that are understood.
    """

    labels: pl.Series
    index: Index
    first: Index
    kinds: dict[str, list[str]]
    typed: bool


def loads(rows: Rows) -> tuple[Rows, Cases]:
    """The rows that are loads, and their cases. A mode shape has no size, so it is left out."""
    cases = _number(rows)
    modes = cases.kinds["mode"]
    if not modes:
        return rows, cases
    what = f"mode shapes, which are not loads ({listing(modes, 4)})"
    if len(modes) == len(cases.labels):
        raise rows.where(0).error(f"the table holds only {what}. Export the load combinations")
    rows = rows.only(~cases.labels.is_in(modes).to_numpy()[cases.index])
    rows.warnings.append(f"Cases were left out as {what}. If one is a load, rename it.")
    return rows, _number(rows)


def _number(rows: Rows) -> Cases:
    """Find the cases, and sort them into kinds by their types and their names."""
    spellings, spelling = _keys.number(rows.cells["case"])
    spellings = _keys.clean(spellings)
    labels = spellings.unique().sort()
    labels = labels.to_frame().sort(labels.str.len_chars(), maintain_order=True).to_series()
    index = _keys.find(spellings, labels)[spelling]
    first = _keys.first_rows(index, len(labels))

    names = labels.str.to_lowercase()
    types = pl.repeat("", len(labels), eager=True)
    if "type" in rows.cells.columns:
        types = rows.cells["type"].gather(first).fill_null("").str.strip_chars().str.to_lowercase()
    header = rows.headers[0]
    kinds = {}
    typed = False
    for rule in _layouts.CASES:
        by_type = types.str.contains(rule.type)
        by_name = names.str.contains(rule.name)
        if rule.unless:
            by_name &= ~(types + " " + names).str.contains(rule.unless)
        if rule.kind == "unfactored" and header.layout.unfactored and _has_cases(rows):
            by_name |= names.str.contains(header.layout.unfactored)
        kinds[rule.kind] = labels.filter(by_type | by_name).to_list()
        typed = typed or by_type.any()
    typed = typed or types.str.contains("comb").any()
    return Cases(labels, index, first, kinds, typed)


def _has_cases(rows: Rows) -> bool:
    """Whether the file names its cases. If not, the one case is called "1"."""
    header = rows.headers[0]
    return any(label.role == "case" for label in header.labels) or bool(header.title_case())


def case_warnings(table: ForceTable, used: Iterable[str], *, combined: bool) -> Iterator[str]:
    """The warnings about the cases `used`. `combined` says that factors are applied to them."""
    used = set(used)
    for kind, warning in WARNINGS.items():
        names = [name for name in table._kinds.get(kind, ()) if name in used]
        if names and not (combined and kind == "unfactored"):
            yield warning.format(listing(names, 4))
    if combined or not table._keys.width:
        return
    chosen = np.array([name in used for name in table.cases])
    held = np.add.reduceat(chosen[table.case], table.start[:-1], dtype=np.int32)
    if len(short := table.points.filter(held < chosen.sum())):
        more = ", ..." if len(short) > 3 else ""
        yield (
            f"Points that lack some of the {chosen.sum():,} cases, and have only their own: "
            f"{len(short):,} ({listing(short[:3])}{more})."
        )


def warnings_for(table: ForceTable, used: Iterable[str], *, combined: bool) -> tuple[str, ...]:
    """The table's warnings, once it is known which of its cases are used, and how."""
    outdated = set(case_warnings(table, table.cases, combined=False))
    current = list(case_warnings(table, used, combined=combined))
    kept = [warning for warning in table.warnings if warning in current or warning not in outdated]
    return tuple(dict.fromkeys(kept + current))
