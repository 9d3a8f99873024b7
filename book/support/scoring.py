"""A source's claims set against this book's results, for the chapters and the scorecard."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from calcs.display import Text, number, table

REPRODUCED, DIFFERS, UNCHECKED = "reproduced", "differs", "not checkable"
ROUGH = 0.1
"""The tolerance, as a share, for every round figure that a source reads off its own plots."""


@dataclass(frozen=True)
class Claim:
    """One row of a comparison. Make it with `value`, `span`, `statement` or `unchecked`."""

    where: str
    what: str
    verdict: str
    printed: str = "–"
    computed: str = "–"
    difference: str = "–"
    why: str = ""


@dataclass(frozen=True)
class Misprint:
    """A fault in a source's equations or tables. `proof` is computed, such as a residual."""

    where: str
    printed: str
    correct: str
    proof: str


def _verdict(holds: bool) -> str:
    return REPRODUCED if holds else DIFFERS


def _gap(gap: float, within: float) -> str:
    """Two digits, but nothing below a hundredth of the tolerance, where round-off would show."""
    if abs(gap) <= within / 100:
        return "0"
    return number(round(gap, 9), "+z.2g" if abs(gap) < 10 else "+.0f")


def value(
    where: str,
    what: str,
    printed: float,
    computed: float,
    *,
    rel: float | None = None,
    within: float | None = None,
    spec: str = ".4g",
    why: str = "",
) -> Claim:
    """A printed number. The tolerance is `rel`, a share of it, or `within`, in its own unit."""
    if rel is not None and within is None:
        gap = 100 * (computed - printed) / abs(printed)
        holds, difference = abs(gap) <= 100 * rel, f"{number(gap, '+z.1f')} % (±{100 * rel:g} %)"
    elif within is not None and rel is None:
        gap = computed - printed
        holds, difference = abs(gap) <= within, f"{_gap(gap, within)} (±{within:g})"
    else:
        raise ValueError("give one tolerance: rel or within")
    shown = number(printed, ".6g"), number(computed, spec)
    return Claim(where, what, _verdict(holds), *shown, difference, why)


def span(
    where: str,
    what: str,
    printed: tuple[float, float],
    computed: tuple[float, float],
    *,
    within: float,
    spec: str = ".3g",
    why: str = "",
) -> Claim:
    """A printed range. Both computed ends must lie `within` so much of the printed ends."""
    gaps = [ours - theirs for ours, theirs in zip(computed, printed, strict=True)]
    return Claim(
        where,
        what,
        _verdict(all(abs(gap) <= within for gap in gaps)),
        " to ".join(number(end, ".6g") for end in printed),
        " to ".join(number(end, spec) for end in computed),
        f"{', '.join(_gap(gap, within) for gap in gaps)} (±{within:g})",
        why,
    )


def statement(where: str, what: str, holds: bool, evidence: str, *, why: str = "") -> Claim:
    """A claim in words, or an equation. `holds` and `evidence` both come from a calculation."""
    return Claim(where, what, _verdict(bool(holds)), computed=evidence, why=why)


def unchecked(where: str, what: str, why: str) -> Claim:
    """A claim that cannot be tested, and the reason."""
    return Claim(where, what, UNCHECKED, why=why)


def undecided(claim: Claim) -> Claim:
    """A comparison whose verdict turns on an input that the source omits. Its numbers stay."""
    return replace(claim, verdict=UNCHECKED)


def claims_table(claims: Iterable[Claim]) -> Text:
    """A table of the printed numbers, one of the other claims, and each reason as a note."""
    claims = sorted(claims, key=lambda c: c.printed == "–")
    reasons = list(dict.fromkeys(c.why for c in claims if c.why))
    numbers, words = [], []
    for c in claims:
        verdict = f"**{c.verdict}**" if c.verdict == DIFFERS else c.verdict
        note = f" (note\N{NO-BREAK SPACE}{reasons.index(c.why) + 1})" if c.why else ""
        row = [f"*{c.where}*: {c.what}", verdict + note]
        if c.printed == "–":
            words.append([*row, c.computed])
        else:
            numbers.append([*row, c.printed, c.computed, c.difference])
    tables = (
        (["Number", "Verdict", "Printed", "Computed", "Difference (tolerance)"], numbers),
        (["Statement", "Verdict", "Evidence"], words),
    )
    notes = "\n".join(f"{i}. {why}" for i, why in enumerate(reasons, 1))
    return Text("\n\n".join([*(table(*parts).markdown for parts in tables if parts[1]), notes]))


def misprints_table(misprints: Iterable[Misprint]) -> Text:
    rows = [[m.where, m.printed, m.correct, m.proof] for m in misprints]
    if not rows:
        return Text("No misprint was found.")
    return table(["Misprint in", "Printed", "Should read", "Proof"], rows)
