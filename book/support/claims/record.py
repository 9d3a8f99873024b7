"""The three kinds of entry on the scorecard, and the one rule for tolerances."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from calcs.display import number

_PRINTED = re.compile(r"\[(−?\d+(?:\.\d+)?)\]")


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    DIFFERS = "differs"
    NOT_CHECKABLE = "not checkable"


class Fault(StrEnum):
    EQUATION = "error in an equation"
    CONDITION = "omitted condition"
    WORDING = "slip in the text"
    SCAN = "possible fault of the scan"


@dataclass(frozen=True)
class Claim:
    """One thing that a source says. Make it with `numbers`, `statement` or `not_checkable`.

    `brief` names it on the page's first screen. `defence` is the best case for its authors, which
    every claim that differs must have.
    """

    place: str
    says: str
    verdict: Verdict
    evidence: str
    brief: str = ""
    defence: str = ""


@dataclass(frozen=True)
class Erratum:
    """Something that a reader must change before using a source. It is not also a claim."""

    place: str
    fault: Fault
    change: str
    proof: str


@dataclass(frozen=True)
class Finding:
    """A result of this book's own. It is no verdict on a source."""

    title: str
    evidence: str


Sections = dict[str, list[Claim]]


def decimals(printed: str) -> int:
    return len(printed.partition(".")[2])


def agrees(printed: str, computed: float) -> bool:
    """Whether `computed` is within one unit of the last digit printed. Zeros are digits too."""
    if not math.isfinite(computed):
        return False
    gap = Decimal(printed.replace("−", "-")) - Decimal(float(computed))
    return abs(gap) <= Decimal(1).scaleb(-decimals(printed))


def listed(words: list[str]) -> str:
    """The words as "a, b and c"."""
    if len(words) == 1:
        return words[0]
    return f"{', '.join(words[:-1])} and {words[-1]}"


def span(values: ArrayLike, spec: str = ".0f") -> str:
    """The least and the greatest value, as "a to b"."""
    return f"{number(np.min(values), spec)} to {number(np.max(values), spec)}"


def statement(place: str, says: str, holds: bool, evidence: str, **more: str) -> Claim:
    """A claim in words, or an equation. `holds` comes from a calculation."""
    verdict = Verdict.REPRODUCED if holds else Verdict.DIFFERS
    return Claim(place, says, verdict, evidence, **more)


def numbers(
    place: str, says: str, *computed: float, note: str = "", per_group: int = 0, **more: str
) -> Claim:
    """A claim whose printed numbers stand in square brackets in `says`, with all their digits.

    A long list of computed numbers is written `per_group` at a time.
    """
    pairs = list(zip(_PRINTED.findall(says), computed, strict=True))
    holds = all(agrees(printed, ours) for printed, ours in pairs)
    shown = [number(ours, f".{decimals(printed) + 1}f") for printed, ours in pairs]
    size = per_group or len(shown)
    groups = [listed(shown[start : start + size]) for start in range(0, len(shown), size)]
    evidence = f"Computed: {'; '.join(groups)}. {note}".strip()
    return statement(place, _PRINTED.sub(r"\1", says), holds, evidence, **more)


def identity(place: str, says: str, *residuals: object, **more: str) -> Claim:
    """An equation. Each residual is a printed expression less the one that SymPy derives."""
    left = [residual for residual in residuals if residual != 0]
    evidence = f"SymPy leaves {left[0]}." if left else "Derived with SymPy."
    return statement(place, says, bool(residuals) and not left, evidence, **more)


def not_checkable(place: str, says: str, evidence: str, brief: str = "") -> Claim:
    """`evidence` says what is missing, and what the plausible readings give."""
    return Claim(place, says, Verdict.NOT_CHECKABLE, evidence, brief)
