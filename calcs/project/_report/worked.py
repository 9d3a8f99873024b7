"""The points that govern, and their worked steps."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from calcs.display._sheet import Sheet, label
from calcs.display._text import number
from calcs.display._worked import shell
from calcs.display._worked._method import Pick
from calcs.display._worked.state import LAYERS
from calcs.project._options import MM_PER_M
from calcs.project._run import Point, Run
from calcs.project._solve import in_known_units

_HOW = (
    "The steps are in N and mm, so that no formula needs a factor: 1\xa0kN/m is 1\xa0N/mm, "
    "1\xa0kNm/m is 1000\xa0N·mm/mm and 1\xa0MPa is 1\xa0N/mm². The stress field is the solver's "
    "own, and each ✓ is evaluated from it."
)
_BARS = " The bars are a suggestion for that point alone; Ø12-150 is 12 mm bars at 150 mm centres."
_NOT_AVERAGED = "These steps give the point's own need, which is its steel before averaging."


class Governing(NamedTuple):
    """A point to work, and the layers of bars for which it needs the most steel, if any."""

    point: Point
    layers: list[int]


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
        if areas[peak] > least[peak]:
            found.setdefault(peak, []).append(layer)
    return found or {int(steel.sum(axis=1).argmax()): []}


def governing(run: Run) -> list[Governing]:
    found = _most_utilised(run) if run._is_check else _most_steel(run)
    return [Governing(run.point(index), layers) for index, layers in found.items()]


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
    s: Sheet, run: Run, point: Point, layers: Sequence[int] = (), case: int | None = None
) -> None:
    """One point, under the cases that load `layers` most, or else under `case`.

    The default case is the one that governs.
    """
    page = Sheet(s.units)
    result = point.result
    p = shell.Point.of(result, Pick(), labels=point.cases)
    if not point:
        page.warn(f"This point fails: {point.row['status']}.")
    elif run.options.average:
        page.say(_NOT_AVERAGED)
    if case is None:
        case = int(result.case)
    with in_known_units():
        if run._is_check:
            shell.check(page, p, case, result)
        else:
            heaviest = dict.fromkeys(heaviest_case(point, layer) for layer in layers)
            cases = [each for each in heaviest if each is not None] or [case]
            rules = float(run.options._least(point.section.h)) / MM_PER_M, run.options.transverse
            shell.design(page, p, cases, rules, run.options.exact, bool(result.over_reinforced))
    s.blocks += page.blocks


def _heading(s: Sheet, point: Point, why: str) -> None:
    s.add("point", Markup("Point {}{}").format(label(point.label), f": {why}" if why else ""))


def write(s: Sheet, run: Run, worst: Sequence[Governing], on_request: Sequence[Point]) -> None:
    s.add("chapter", "Governing points, worked")
    s.say(_HOW if run._is_check else _HOW + _BARS)
    names = list(LAYERS.values())
    for point, layers in worst:
        why = ""
        if run._is_check:
            why = f"utilisation {number(point.row['utilisation'], '.3f')}"
        elif layers:
            why = f"most {' and '.join(names[layer] for layer in layers)} steel"
        _heading(s, point, why)
        work(s, run, point, layers)
    for point in on_request:
        _heading(s, point, "on request")
        work(s, run, point)
