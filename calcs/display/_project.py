"""The report of a table of forces, designed or checked by `calcs.project`."""

from typing import Any

import numpy as np
from markupsafe import Markup

from calcs import project
from calcs.display import _overview
from calcs.display._chapters import basis, record
from calcs.display._sheet import Block, Sheet, label
from calcs.display._text import number
from calcs.display._worked import shell
from calcs.display._worked._method import Pick
from calcs.display._worked.state import LAYERS

UNITS = ("N", "mm")
_FACES = (
    "Top and bottom follow each element's local z axis, and the bars its local x and y axes. No "
    "table of forces carries those axes: check in the model that neighbouring elements agree."
)
_HOW = (
    "The steps are in N and mm, so that no formula needs a factor: 1\xa0kN/m is 1\xa0N/mm, "
    "1\xa0kNm/m is 1000\xa0N·mm/mm and 1\xa0MPa is 1\xa0N/mm². The stress field is the solver's "
    "own, and each ✓ is evaluated from it."
)
_BARS = " The bars are a suggestion for that point alone; Ø12-150 is 12 mm bars at 150 mm centres."


def _governing(run: Any) -> dict[int, list[int]]:
    """The points to work, each with the layers of bars for which it needs the most steel.

    For a check they are the point with the largest finite utilisation, and the largest that passes.
    """
    if isinstance(run, project.Check):
        u = run.utilisation
        groups = [among for among in (np.isfinite(u), u <= 1) if among.any()] or [u > 0]
        return {int(np.where(among, u, -1).argmax()): [] for among in groups}
    steel, found = np.nan_to_num(run.steel, nan=-1), dict[int, list[int]]()
    least = np.ceil(10 * run.options._least(run.table["thickness"].to_numpy())) / 10
    for layer, areas in enumerate(steel.T):
        if areas[point := int(areas.argmax())] > least[point]:
            found.setdefault(point, []).append(layer)
    return found or {int(steel.sum(axis=1).argmax()): []}


def _find(run: Any, at: Any) -> Any:
    try:
        return run.point(at)
    except (KeyError, IndexError, TypeError):
        raise ValueError(
            f"there is no point {at!r}; give its label as text, or its index"
        ) from None


def _work(s: Sheet, run: Any, point: Any, layers: list[int], case: int | None = None) -> None:
    """One point, under the cases that load `layers` most, or else under its governing case."""
    page, result = Sheet(s.units), point.result
    p = shell.Point.of(result, Pick(), labels=point.cases)
    if point.row["status"] != "ok":
        page.warn(f"This point fails: {point.row['status']}.")
    cases = [int(result.case) if case is None else case]
    if isinstance(run, project.Check):
        shell.check(page, p, cases[0], result)
    else:
        forces = p.states.bars.round(6)
        most = {int(forces[:, i].argmax()): i for i in layers if forces[:, i].max() > 0}
        rules = run.options._least(point.section.h) / 1000, run.options.transverse
        deep = bool(result.over_reinforced)
        shell.design(page, p, list(most) or cases, rules, run.options.exact, deep)
    s.blocks += page.blocks


def one_point(s: Sheet, run: Any, at: Any, case: Any) -> str:
    """The steps of one point, by default the worst. Returns their title."""
    if at is None:
        total = run.utilisation if isinstance(run, project.Check) else run.steel.sum(axis=1)
        at = int(total.argmax())
    point = _find(run, at)
    known = point.cases if isinstance(case, str) else range(len(point.cases))
    if case is not None and case not in known:
        raise ValueError(f"point {point.label!r} has no case {case!r}")
    if count := len(run.failed):
        s.warn(f"{count:,} of the {run.table.height:,} points {'fails' if count == 1 else 'fail'}.")
    _work(s, run, point, [], None if case is None else known.index(case))
    return f"Point {point.label}"


def _inputs(s: Sheet, run: Any) -> None:
    o, thickness = run.options, run.table["thickness"]
    depth = " to ".join(f"{h:g}" for h in dict.fromkeys((thickness.min(), thickness.max())))
    facts = [
        ("Thickness", f"{depth} mm" + ", from the table" * (o.thickness is None)),
        ("Bottom bars", f"centres {o.axis_x:g} mm (x) and {o.axis_y:g} mm (y) from the face"),
        ("Top bars", f"centres {o.axis_x_top:g} mm (x) and {o.axis_y_top:g} mm (y) from the face"),
        ("Concrete", f"design strength {o.fcd:g} MPa; cracked, {o.efficiency:g} of that"),
        ("Steel", f"design yield strength {o.fyd:g} MPa"),
    ]
    if isinstance(run, project.Design):
        least = [f"{o.minimum:.5g} mm²/m"] * bool(o.minimum)
        least += [f"{o.minimum_percent:g} % of the section"] * bool(o.minimum_percent)
        across = f"at least {100 * o.transverse:g} % of the other direction on the same face"
        facts += [
            ("Minimum steel", f"{' and '.join(least)}, in each layer" if least else "none"),
            ("Transverse steel", across if o.transverse else "no rule"),
        ]
    s.add("chapter", "Input")
    s.add("facts", body=[*run.summary.items(), *facts])


def write(s: Sheet, run: Any, chosen: list[Any]) -> str:
    """The whole report, with the `chosen` points worked as well. Returns its subject."""
    checking, extra = isinstance(run, project.Check), [_find(run, at) for at in chosen]
    governing = _governing(run)
    s.add("chapter", "Result")
    (_overview.check if checking else _overview.design)(s, run, governing)
    for warning in run.warnings:
        s.warn(warning)
    _inputs(s, run)

    concrete = (shell.CRACKED,) if run.options.exact else (shell.BLOCKS, shell.RESCUE)
    signs = [_FACES]
    if run.summary.positive_moment == "top":
        signs.append(
            "In the file a positive moment pulls the top, so all three moments in this report have "
            "the opposite sign to those in the file."
        )
    unchecked = (*shell.UNCHECKED, "Crack widths and stresses in service.")
    basis(s, (*shell.ASSUMPTIONS, *concrete), unchecked, signs)
    _overview.plans(s, run, checking)
    appendix = _overview.failures(s, run, checking)

    s.add("chapter", "Governing points, worked")
    s.say(_HOW if checking else _HOW + _BARS)
    names = list(LAYERS.values())
    for i, layers in governing.items():
        point, why = run.point(i), " and ".join(names[layer] for layer in layers)
        why = (
            f"utilisation {number(point.row['utilisation'], '.3f')}"
            if checking
            else why and f"most {why} steel"
        )
        s.add("point", Markup("Point {}{}").format(label(point.label), why and f": {why}"))
        _work(s, run, point, layers)
    for point in extra:
        s.add("point", Markup("Point {}: on request").format(label(point.label)))
        _work(s, run, point, [])

    files = [("", run.summary.file, run.summary.checksum), *run.summary.other_files]
    sums = [
        (f"SHA-256 of the {what or 'forces'}", Markup("{}<br>{}").format(label(name), digest))
        for what, name, digest in files
    ]
    record(s, [("Command", run.command), *sums])
    s.blocks += appendix
    if not len(run.failed) and any(block.holds is False for block in s.blocks):
        s.blocks.insert(1, Block("alarm", "A worked step below is not met. Look for the mark ✗."))
    return (
        f"{'Check of the' if checking else 'Design of the'} reinforcement of a {run.summary.kind}"
    )
