"""The table of checks: what was checked, where it is worst, and what was not checked."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calcs._code import ductility
from calcs._code.check import CHECKS
from calcs.display._sheet import Figures, Sheet
from calcs.display._text import number
from calcs.io._errors import counted
from calcs.project import _eurocode, _output, _solve
from calcs.project._eurocode import UTILISATIONS
from calcs.project._loads import BATCH_ROWS
from calcs.project._options import MM_PER_M
from calcs.project._run import Run
from calcs.typing import Array

TITLES = {
    "strength": "Strength under bending and membrane forces",
    "ductility": "Depth of the compression zone, in bending without thrust",
    "shear": "Transverse shear",
    "minimum": "Minimum bars and links",
    "maximum": "Greatest steel",
    "cracks": "Crack width",
    "stress": "Stress in the bars, quasi-permanent load",
}
_CLAUSES = {
    "strength": "6.1; F.1 in part",
    "ductility": "5.6.3(2)",
    "shear": "6.2.2, 6.2.3",
    "minimum": "9.3.1.1, 9.3.2",
    "maximum": "9.2.1.1(3)",
    "cracks": "7.3.4",
    "stress": "7.2(5), in part",
}
_OF_A_WALL = {"minimum": "9.6.2, 9.6.3", "maximum": "9.6.2"}
_NEVER = {
    "Punching": "6.4",
    "The concrete's stress in service, and any under the characteristic load": "7.2",
    "Cracks from restraint and shrinkage": "7.3.2",
    "Detailing: cover, spacing, anchorage, laps, curtailment and ties": "4.4, 8, 9",
    "Free edges: the force that twist puts along them, and their bars": "",
    "Deflection, buckling, fatigue, fire and water-tightness": "",
    "The analysis that gave the forces, and its partial factors": "",
}
_FAILURES = {
    "shear crushes": "shear",
    "too thin for links": "shear",
    "too much steel": "maximum",
    "cracks too wide": "cracks",
}
"""The check that a point with no design fails. Any other cause is a want of strength."""
_ROUNDED = "The checks. Each utilisation is rounded up."
_PUSHING = (
    "That for strength counts bars in compression. Without ties it can be higher, but a pass holds "
    "unless a warning asks for ties."
)
_FIRST_BATCH = 50
_FULL = 0.9995
"""A design's utilisation is at most 1, so no other point can show a larger one than this does."""


class Verdict(NamedTuple):
    """One check, over all the points.

    Attributes:
        name: One of `CHECKS`.
        worst: The index of the worst point; None if the check was not made.
        utilisation: There. It is NaN at a point that has no steel.
        failed: How many points fail it.
        unchecked: How many have no steel, for some other cause.
        exempt: The points that pass only because a thrust lifts the limit on x/d, deepest first.
        brittle: The points that meet that limit, but are over-reinforced.
    """

    name: str
    worst: int | None = None
    utilisation: float = np.nan
    failed: int = 0
    unchecked: int = 0
    exempt: Sequence[int] = ()
    brittle: Sequence[int] = ()

    @property
    def in_part(self) -> bool:
        """Whether a pass leaves some point with a deep compression zone."""
        return bool(self.exempt or self.brittle)


def _strength_of_design(run: Run) -> pl.DataFrame:
    """Checks the heaviest points first, and stops at one that is fully used."""
    model = replace(run._model, bars=run._own_steel)
    counts = run._cases.strength.counts
    order = np.argsort(-np.nan_to_num(run._own_steel.sum(axis=1)), kind="stable")
    order = order[~np.isin(order, run.failed)]
    used = np.zeros(run.table.height)
    done = 0
    while done < len(order) and used.max() < _FULL:
        some = order[done : done + min(max(done, _FIRST_BATCH), len(order))]
        for count in np.unique(counts[some]):
            alike = some[counts[some] == count]
            used[alike] = _solve.batch(model, run._cases, alike)["utilisation"].to_numpy()
        done += len(some)
    return pl.DataFrame({UTILISATIONS[0]: _output.round_up(used, 3)})


def _utilisations(run: Run) -> pl.DataFrame:
    """A column for each check that is made. A design's own steel is checked afresh."""
    if not run.options.concrete:
        if run._is_check:
            return run.table.select(pl.col("utilisation").alias(UTILISATIONS[0]))
        return _strength_of_design(run)
    if run._is_check:
        return run.table
    links = run.table.get_column("asw", default=pl.zeros(run.table.height, eager=True))
    model = replace(run._model, bars=run._own_steel, links=links.to_numpy())
    return _output.utilisation(model, _solve.every_point(model, run._cases, progress=False))


def _with_thrust(run: Run) -> Array:
    """Each point's utilisation of the limit on x/d, were a thrust's moment counted."""
    loads = run._cases.strength
    used = np.zeros(run.table.height)
    areas = np.nan_to_num(run._own_steel) / MM_PER_M
    for points in loads.batches(BATCH_ROWS) if loads.forces[:, :3].any() else ():
        beams = ductility.beams(_eurocode.job(run._model, run._cases, points), relaxed=False)
        used[points] = beams.utilisation(areas[points]).max(axis=(1, 2))
    return used


def _deep_zones(run: Run, passing: NDArray[np.bool_]) -> tuple[list[int], list[int]]:
    """A verdict's `exempt` and `brittle`, from the points that pass the check of x/d."""
    used = _with_thrust(run)
    exempt = np.flatnonzero(passing & (used > 1))
    brittle = np.flatnonzero(passing & ~(used > 1) & run.table["over_reinforced"].to_numpy())
    return exempt[np.argsort(-used[exempt], kind="stable")].tolist(), brittle.tolist()


def verdicts(run: Run) -> list[Verdict]:
    """Of points that are equally used, the one with the most steel counts as the worst."""
    table = _utilisations(run)
    weight = run._own_steel.sum(axis=1)
    bare = np.isnan(weight)
    causes = run.table["status"].replace_strict(_FAILURES, default="strength")
    found = []
    for name, column in zip(CHECKS, UTILISATIONS, strict=True):
        blamed = bare & (causes == name).to_numpy()
        if column not in table.columns and not blamed.any():
            found.append(Verdict(name))
            continue
        used = table[column].to_numpy() if column in table.columns else np.zeros(len(bare))
        used = np.where(bare, np.nan, used)
        rank = np.where(blamed, np.inf, np.nan_to_num(used, nan=-1, posinf=np.inf))
        unchecked = int(np.sum(rank < 0))
        exempt, brittle = _deep_zones(run, used <= 1) if name == "ductility" else ([], [])
        rank[exempt] = -1
        worst = int(np.where(rank == rank.max(), np.nan_to_num(weight), -1).argmax())
        failed = int(np.count_nonzero(rank > 1))
        if (rank < 0).all():
            found.append(Verdict(name, exempt=exempt))
        else:
            found.append(Verdict(name, worst, used[worst], failed, unchecked, exempt, brittle))
    return found


def _exemption(run: Run, verdict: Verdict) -> str:
    where = counted(len(verdict.exempt), "point")
    deepest = run.table["point"][verdict.exempt[0]]
    return f"x/d exceeds the limit under a thrust at {where}, most at {deepest}"


def _why_not(run: Run, verdict: Verdict) -> str:
    name = verdict.name
    options = run.options
    if verdict.exempt:
        return f"not checked: {_exemption(run, verdict)}"
    if not options.concrete:
        return "not checked"
    if name == "shear" and run._cases.strength.shears is None:
        return "not checked: no shears were read"
    if name in ("minimum", "maximum") and options.detailing == "none":
        return "not checked: detailing is none"
    if name in ("cracks", "stress") and run._cases.service is None:
        return "not checked: no service cases"
    if name == "cracks" and options.crack_width is None:
        return "not checked: no limit on the width"
    return "not checked"


def _outcome(run: Run, verdict: Verdict) -> str:
    if verdict.failed:
        return f"FAIL at {counted(verdict.failed, 'point')}"
    words = "pass in part" if verdict.in_part else "pass"
    if run.options.average:
        words += ", before averaging"
    if verdict.name == "shear" and (linked := (run.table["asw"] > 0).sum()):
        words += f", with links at {counted(int(linked), 'point')}"
    if verdict.exempt:
        words += f"; {_exemption(run, verdict)}"
    if verdict.brittle:
        where = counted(len(verdict.brittle), "point")
        first = run.table["point"][verdict.brittle[0]]
        words += f"; the zone is too deep at collapse at {where}, such as {first}"
    if verdict.unchecked:
        return f"{words}; {counted(verdict.unchecked, 'point')} not checked"
    return words


def _clause(run: Run, name: str) -> str:
    if not run.options.concrete:
        return "no code"
    return (_CLAUSES | _OF_A_WALL if run.options.detailing == "wall" else _CLAUSES)[name]


def write(s: Sheet, run: Run, found: list[Verdict]) -> None:
    """The banner, which only counts the table's rows, and the table."""
    rows = []
    blank = Figures("–")
    for verdict in found:
        start = [TITLES[verdict.name], _clause(run, verdict.name)]
        if verdict.worst is None:
            rows.append([*start, "–", blank, _why_not(run, verdict)])
        else:
            used = Figures(number(verdict.utilisation, ".3f"))
            rows.append([*start, run.table["point"][verdict.worst], used, _outcome(run, verdict)])
    never = {"Strains and rotation capacity": ""} if run.options.exact else {}
    for title, clause in (never | _NEVER).items():
        clause = clause if run.options.concrete else ""
        rows.append([title, clause or "–", "–", blank, "not checked"])

    made = sum(verdict.worst is not None for verdict in found)
    failing = sum(verdict.failed > 0 for verdict in found)
    rest = f"Not checked: {len(rows) - made} of the {len(rows)} items below."
    if not run.options.concrete:
        rest = f"No design code was applied. {rest}"
    total = counted(run.table.height, "point")
    if len(run.failed):
        what = "The bars fail" if run._is_check else "No safe design"
        s.add("alarm", f"{what} at {len(run.failed):,} of {total}. {rest}")
    elif failing:
        s.add("alarm", f"This design fails {counted(failing, 'check')}. Do not use it. {rest}")
    else:
        whole = sum(verdict.worst is not None and not verdict.in_part for verdict in found)
        if whole < made:
            rest = f"The limit on x/d passes only in part. {rest}"
        passes = "1 check passes" if whole == 1 else f"{whole} checks pass"
        when = ", before averaging" if run.options.average else ""
        s.add("verdict", f"{passes} at {run.table.height:,} of {total}{when}.", rest)
    caption = f"{_ROUNDED} {_PUSHING}" if run._is_check and not run.options.exact else _ROUNDED
    clause = "EN 1992-1-1 clause" if run.options.concrete else "Clause"
    s.table(["Check", clause, "Worst point", "Utilisation", "Result"], rows, caption)
