"""Stage 2: combine the table's cases, and pick those for strength."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from itertools import compress
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calcs._options import CaseOptions
from calcs.io import ForceTable
from calcs.io._cases import warnings_for
from calcs.io._errors import listing, quote
from calcs.io._factors import read_factors
from calcs.project._arguments import Reading
from calcs.project._errors import OptionError
from calcs.project._loads import Loads
from calcs.typing import Array

Picked = NDArray[np.bool_]

_SERVICE = re.compile(
    r"(?!.*(uls|elu|gzt|ultimate))(.*[^a-z])?"
    r"(sls|els|gzg|qp|quasi|service|serviceability|characteristic|frequent)(?![a-z])",
    re.IGNORECASE,
)
"""The name of a service load, with the French and the German letters for the limit states."""


@dataclass(frozen=True, eq=False)
class Selection:
    """What each case, or each combination, is used for.

    Attributes:
        what: "case" or "combination".
        names: All of them.
        uls: Which are for strength.
        sls: Which are for service.
    """

    what: str
    names: list[str]
    uls: Picked
    sls: Picked

    def named(self, picked: Picked) -> list[str]:
        return list(compress(self.names, picked))


@dataclass(frozen=True, eq=False)
class Cases:
    """The load cases of a run.

    Attributes:
        table: The forces, whose summary also names the file of factors.
        selection: What each case or combination is for.
        factors: Shape (combinations, the table's cases), or None if nothing is combined.
        strength: The loads that each point must carry.
        service: The loads under which the cracks are found, if they are.
        warnings: All that concern the tables and the cases.
    """

    table: ForceTable
    selection: Selection
    factors: Array | None
    strength: Loads
    service: Loads | None
    warnings: tuple[str, ...]

    @property
    def facts(self) -> tuple[tuple[str, str], ...]:
        """(heading, text) for the summary and the report; none if every case is taken as it is."""
        chosen = self.selection
        facts = []
        if self.factors is not None or not chosen.uls.all():
            facts.append(("Strength", _counted(chosen.named(chosen.uls), chosen.what)))
        if chosen.sls.any():
            service = _counted(chosen.named(chosen.sls), chosen.what)
            use = "for the cracks" if self.service else "set aside, and not checked in service"
            facts.append(("Service", f"{service}; {use}"))
        return tuple(facts)


def _counted(names: list[str], what: str) -> str:
    noun = what if len(names) == 1 else f"{what}s"
    return f"{len(names):,} {noun} ({listing(names, 4)})"


def _patterns(option: str, given: object) -> list[str]:
    if given is None:
        return []
    patterns: list[Any] = [given]
    if isinstance(given, Iterable) and not isinstance(given, str):
        patterns = list(given)
    for pattern in patterns:
        if not isinstance(pattern, str):
            raise OptionError(option, f"a pattern must be text such as 'ULS*', not {pattern!r:.40}")
    return patterns


def _matching(option: str, given: object, names: list[str], what: str) -> Picked:
    """The names that match any pattern. A name such as "ULS[1]" also matches itself."""
    picked = np.zeros(len(names), dtype=bool)
    for pattern in _patterns(option, given):
        matches = [name == pattern or fnmatchcase(name, pattern) for name in names]
        if not any(matches):
            raise OptionError(
                option, f"{quote(pattern)} matches no {what}; there are {listing(names)}"
            )
        picked |= matches
    return picked


def _select(given: CaseOptions, names: list[str], what: str) -> Selection:
    sls = _matching("sls", given.sls, names, what)
    uls = _matching("uls", given.uls, names, what)
    if not uls.any():
        uls = ~sls
    if not uls.any():
        raise OptionError("sls", f"picks every {what}, so that none is left for strength")
    return Selection(what, names, uls, sls)


def _doubts(selection: Selection) -> Iterator[str]:
    for_strength = selection.named(selection.uls)
    if all(map(_SERVICE.match, for_strength)):
        yield (
            f"Every {selection.what} for strength is named like a service load "
            f"({listing(for_strength, 4)}), which gives too little steel. Strength needs the "
            "ultimate combinations."
        )
    if names := selection.named(~(selection.uls | selection.sls)):
        yield f"Left out, as neither --uls nor --sls picks them: {_counted(names, selection.what)}."


def _picked(table: ForceTable, picked: Picked, option: str, purpose: str) -> Loads:
    loads = Loads.of(table, picked)
    if len(unloaded := table.points.filter(loads.counts == 0)):
        where = f"at point {listing(unloaded, 3)} of {table.summary.file}"
        raise OptionError(option, f"leaves no case {purpose} {where}")
    return loads


def _as_they_are(table: ForceTable, given: CaseOptions, cracks: bool) -> Cases:
    selection = _select(given, table.cases.to_list(), "case")
    option = "uls" if _patterns("uls", given.uls) else "sls"
    loads = _picked(table, selection.uls, option, "for strength")
    service = None
    if cracks and selection.sls.any():
        service = _picked(table, selection.sls, "sls", "in service")
    warnings = table.warnings
    if not selection.uls.all():
        warnings = warnings_for(table, selection.named(selection.uls), combined=False)
    return Cases(table, selection, None, loads, service, (*warnings, *_doubts(selection)))


def _require_everywhere(table: ForceTable, selection: Selection, factors: Array) -> None:
    """A case that is absent at a point would count as no load there."""
    in_use = selection.uls | selection.sls
    present = np.bincount(table.case, minlength=len(table.cases))
    short = factors[in_use].any(axis=0) & (present < len(table.points))
    if not short.any():
        return
    case = int(short.argmax())
    has_it = np.logical_or.reduceat(table.case == case, table.start[:-1])
    needs_it = selection.named(in_use & (factors[:, case] != 0))[0]
    raise OptionError(
        "combinations",
        f"{quote(needs_it)} needs the case {quote(table.cases[case])}, which {table.summary.file} "
        f"lacks at point {listing(table.points.filter(~has_it), 3)}. Where a case gives no "
        "forces, add a row of zeros",
    )


def _factored(
    table: ForceTable, selection: Selection, factors: Array, picked: Picked, purpose: str
) -> Loads:
    used = np.count_nonzero(factors[picked], axis=0) > 0
    if not used.any():
        raise OptionError("combinations", f"every factor {purpose} is zero")
    return replace(
        Loads.of(table, used),
        names=pl.Series("case", selection.named(picked)),
        factors=np.ascontiguousarray(factors[picked][:, used]),
    )


def _combined(table: ForceTable, given: CaseOptions, cracks: bool, encoding: str | None) -> Cases:
    assert given.combinations is not None
    factors = read_factors(given.combinations, table, encoding)
    table = factors.source
    selection = _select(given, list(factors.names), "combination")
    _require_everywhere(table, selection, factors.values)
    for_strength = factors.values[selection.uls]
    used = np.count_nonzero(for_strength, axis=0) > 0
    loads = _factored(table, selection, factors.values, selection.uls, "for strength")
    service = None
    if cracks and selection.sls.any():
        service = _factored(table, selection, factors.values, selection.sls, "in service")
    warnings = list(warnings_for(table, table.cases.filter(used), combined=True))
    warnings += _doubts(selection)
    unfactored = table.cases.is_in(table._kinds.get("unfactored", [])).to_numpy()
    if (used & unfactored).any() and np.abs(for_strength).max() <= 1:
        warnings.append(
            f"No factor for strength is above 1, though some cases look unfactored "
            f"({listing(table.cases.filter(used & unfactored), 4)}). Unless the situation is "
            "accidental or seismic, --combinations must hold the partial factors."
        )
    # The reader has warned of the cases that no combination at all uses.
    if len(idle := table.cases.filter(factors.values.any(axis=0) & ~used)):
        warnings.append(f"Cases that no combination for strength uses: {listing(idle)}.")
    return Cases(table, selection, factors.values, loads, service, tuple(warnings))


def choose(table: ForceTable, given: CaseOptions, reading: Reading, cracks: bool) -> Cases:
    """Apply the combinations, if any, and then the patterns. `cracks` keeps the service loads."""
    if given.combinations is None:
        return _as_they_are(table, given, cracks)
    return _combined(table, given, cracks, reading.get("encoding"))
