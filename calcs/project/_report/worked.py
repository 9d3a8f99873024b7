"""The points that govern, and their worked steps."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from calcs._code.check import CHECKS
from calcs.display._sheet import Sheet, label
from calcs.display._text import number
from calcs.display._worked import shell
from calcs.display._worked._method import Pick
from calcs.display._worked.sketch import sketch
from calcs.display._worked.state import LAYERS
from calcs.project._eurocode import GOVERNS
from calcs.project._options import MM_PER_M
from calcs.project._report import code, combined
from calcs.project._report.checks import Verdict
from calcs.project._report.code import materials
from calcs.project._run import Point, Run
from calcs.project._solve import in_known_units

_UNITS = (
    "The steps are in kN, m and MPa. A stress, an area of bars or a strain enters a formula with "
    "the power of ten that makes the units agree: 1\xa0MPa is 10³\xa0kN/m², and 1\xa0mm² is "
    "10⁻⁶\xa0m². Bars and a code's empirical formulas take lengths in mm, where 1\xa0MPa × 1\xa0mm "
    "is 1\xa0kN/m. "
)
_HOW = (
    "Values marked “by iteration” are the solver's, and the steps after them test them against "
    "equilibrium and the strengths. Each ✓ is evaluated afresh. Two things are not written out: "
    "the cases that appear only in a table, and the sum of the concrete's stresses. A subscript "
    "names the direction, x or y, and the face, b for bottom or t for top. “Round-off” is a "
    "negligible sliver of concrete, stated so that the sums close."
)
_BARS = " The bars are a suggestion for that point alone; Ø12-150 is 12 mm bars at 150 mm centres."
_NOT_AVERAGED = "These steps give the point's own need, which is its steel before averaging."


class Governing(NamedTuple):
    """A point to work, and the layers of bars for which it needs the most steel, if any.

    `checks` are those of the code at which it is the worst. It is `deep` if the table of checks
    names it for its compression zone.
    """

    point: Point
    layers: list[int]
    checks: list[str]
    deep: bool


def _most_utilised(run: Run) -> dict[int, list[int]]:
    """The point with the largest finite utilisation, and the largest that passes."""
    used = run.table["utilisation"].to_numpy()
    groups = [among for among in (np.isfinite(used), used <= 1) if among.any()] or [used > 0]
    return {int(np.where(among, used, -1).argmax()): [] for among in groups}


def _most_steel(run: Run) -> dict[int, list[int]]:
    """The point at which each layer peaks, unless the minimum sets that peak."""
    steel = np.nan_to_num(run._own_steel, nan=-1)
    least = np.ceil(10 * np.asarray(run.options._least(run._model.thickness))) / 10
    found: dict[int, list[int]] = {}
    for layer, areas in enumerate(steel.T):
        peak = int(areas.argmax())
        by_code = run.options.concrete and run.table[GOVERNS[layer]][peak] == "minimum"
        if areas[peak] > least[peak] and not by_code:
            found.setdefault(peak, []).append(layer)
    return found or {int(steel.sum(axis=1).argmax()): []}


def governing(run: Run, verdicts: Sequence[Verdict]) -> list[Governing]:
    """Under the code, also the worst point of each check."""
    found = _most_utilised(run) if run._is_check else _most_steel(run)
    worst: dict[int, list[str]] = {}
    for each in verdicts if run.options.concrete else ():
        if each.worst is not None and each.utilisation > 0:
            worst.setdefault(each.worst, []).append(each.name)
    if run._is_check and worst:
        first = max(worst, key=lambda index: run.table["utilisation"][index])
        found = {first: []}
    deep = [i for each in verdicts for i in (*each.exempt[:1], *each.brittle[:1])]
    return [
        Governing(run.point(index), found.get(index, []), worst.get(index, []), index in deep)
        for index in dict.fromkeys([*found, *worst, *deep])
    ]


def find(run: Run, at: Any) -> Point:
    try:
        return run.point(at)
    except (KeyError, IndexError, TypeError):
        cause = f"there is no point {at!r}; give its label as text, or its index"
        raise ValueError(cause) from None


def heaviest_case(point: Point, layer: int) -> int | None:
    """The case that pulls or pushes a layer's bars most, if any loads them."""
    forces = np.abs(point.result.state.bars[:, layer]).round(6)
    return int(forces.argmax()) if forces.max() > 0 else None


def work(
    s: Sheet,
    run: Run,
    point: Point,
    layers: Sequence[int] = (),
    case: int | None = None,
    checks: Collection[str] = CHECKS,
) -> None:
    """One point, under the cases that load `layers` most, or else under `case`.

    The default case is the one that governs. Under the code, only `checks` are worked.
    """
    page = Sheet(s.units, s.scales)
    result = point.result
    p = shell.Point.of(result, Pick(), labels=point.cases)
    p = replace(p, ties=point.row["compression_steel"])  # The limit on x/d may need them too.
    if not point:
        page.warn(f"This point fails: {point.row['status']}.")
    elif run.options.average:
        page.say(_NOT_AVERAGED)
    heaviest = dict.fromkeys(heaviest_case(point, layer) for layer in layers)
    cases = [each for each in heaviest if each is not None]
    cases = cases or [int(result.case) if case is None else case]
    with in_known_units():
        if not np.isnan(p.states.bars[cases[0]]).any():
            page.add("picture", body=sketch(p, cases[0], point.cases[cases[0]]))
        combined.work(page, run, point, cases[0])
        if run.options.concrete:
            code.work(page, run, point, p, cases, checks)
        elif run._is_check:
            shell.check(page, p, cases[0], result)
        else:
            rules = float(run.options._least(point.section.h)) / MM_PER_M, run.options.transverse
            shell.design(page, p, cases, rules, run.options.exact, bool(result.over_reinforced))
    s.blocks += page.blocks


def _heading(s: Sheet, point: Point, why: str) -> None:
    s.add("point", Markup("Point {}{}").format(label(point.label), f": {why}" if why else ""))


def _why(run: Run, governing: Governing) -> str:
    names = list(LAYERS.values())
    reasons = []
    if run._is_check:
        reasons.append(f"utilisation {number(governing.point.row['utilisation'], '.3f')}")
    if governing.layers:
        reasons.append(f"most {' and '.join(names[layer] for layer in governing.layers)} steel")
    if governing.checks:
        reasons.append(f"worst in {', '.join(governing.checks)}")
    if governing.deep:
        reasons.append("a deep compression zone")
    return "; ".join(reasons)


def opening(s: Sheet, run: Run, heading: str) -> None:
    """How to read the steps, and those that every point shares."""
    suggests = not (run._is_check or run.options.concrete)
    s.say((_UNITS if s.scales else "") + _HOW + (_BARS if suggests else ""))
    if run.options.concrete:
        s.add(heading, "Materials")
        materials.work(s, run)


def write(s: Sheet, run: Run, worst: Sequence[Governing], on_request: Sequence[Point]) -> None:
    s.add("chapter", "Governing points, worked")
    if run.options.concrete and len(worst) > 1:
        s.say("The first point has every check. The others have at least those that they govern.")
    opening(s, run, "point")
    for each in worst:
        _heading(s, each.point, _why(run, each))
        causes = [each.point.row.get(GOVERNS[layer], "") for layer in each.layers]
        checks = CHECKS if each is worst[0] or each.deep else (*each.checks, *causes)
        work(s, run, each.point, each.layers, checks=checks)
    for point in on_request:
        _heading(s, point, "on request")
        work(s, run, point)
