"""Worked steps of one point under the code. A design's steel is stated first, and then proved."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from calcs._code import design
from calcs._code.check import CHECKS
from calcs._code.job import Job
from calcs._forces import Forces
from calcs.display._sheet import Figures, Sheet
from calcs.display._text import number
from calcs.display._worked import shell, strains
from calcs.display._worked._method import EC2
from calcs.display._worked.point import Point as Worked
from calcs.display._worked.state import LAYERS
from calcs.project._eurocode import GOVERNS, UTILISATIONS, Solved
from calcs.project._report.checks import TITLES
from calcs.project._report.code import cracks, limits, materials, shear
from calcs.project._run import Point, Run
from calcs.shell._points import Points
from calcs.typing import Array

_GOVERNS = (
    "What governs each layer: {}. “Strength” includes the limit on x/d, and “minimum” the share "
    "for secondary bars."
)


def _alone(point: Point, solved: Solved, loads: Array) -> Array:
    """The areas that each of these loads needs for its strength and depth of compression."""
    rules = replace(solved.job.rules, detailing="none")
    forces = Forces(*loads.T[..., None])
    points = Points.of(forces, point.section, minimum=0, transverse=0, maximum=1)
    return design.design(Job(rules, points, None, None)).areas


def _steel(s: Sheet, run: Run, point: Point, p: Worked, solved: Solved) -> None:
    shell.bars(s, p, "Bars given" if run._is_check else "The steel that is proved below")
    if solved.shear is not None:
        s.given("Links", "links", a_sw=solved.asw[0])
    if not run._is_check:
        causes = zip(LAYERS.values(), map(point.row.get, GOVERNS), strict=True)
        listed = "; ".join(f"{layer}, {cause}" for layer, cause in causes if cause != "none")
        s.say(_GOVERNS.format(listed) if listed else "No layer needs steel.")
    for layer in LAYERS:
        s.derive(
            "Effective depths" if layer == "xb" else "", f"d_{layer} = h - c_{layer}", "length"
        )


def _strength_of_design(
    s: Sheet, p: Worked, solved: Solved, cases: Sequence[int], rows: list[int], remark: str
) -> None:
    for case in cases:
        shear.add_pull(s, p, solved, case)
        p.work(s, case)
    s.part("The bars carry their forces")
    if len(p.cases) > 1:
        shell.every_case(s, p, rows, remark)
    largest = np.abs(p.states.bars).max(axis=0)
    for (layer, words), force in zip(LAYERS.items(), largest, strict=True):
        name = f"n_s{layer}_max" if len(p.cases) > 1 else f"n_s{layer}"
        s.let("force", **{name: force})
        if not s.is_zero(name):
            s.check(words, f"abs({name}) / f_yd ≤ a_s{layer}", "area", f"{EC2}, 6.1")
    if p.loads.any():
        strains.work(s, p, rows, remark)
        strains.check(s, p)


def _utilisations(s: Sheet, point: Point) -> None:
    made = [
        [TITLES[name], Figures(number(point.row[column], ".3f"))]
        for name, column in zip(CHECKS, UTILISATIONS, strict=True)
        if column in point.row
    ]
    s.table(["Check", "Utilisation"], made, "This point's utilisations, rounded up")


def _strength(
    s: Sheet, point: Point, p: Worked, cases: Sequence[int], rows: list[int], remark: str
) -> None:
    solved = point._code
    assert solved is not None
    s.part("Strength under bending and membrane forces")
    if len(p.cases) > 1:
        shell.needs(s, p, _alone(point, solved, p.loads[rows]), rows, remark)
    if solved.designed:
        _strength_of_design(s, p, solved, cases, rows, remark)
        shell.warnings(s, p, bool(point.result.over_reinforced))
    else:
        shear.add_pull(s, p, solved, cases[0])
        shell.utilisation(s, p, cases[0], point.result, rows, remark)


def work(
    s: Sheet, run: Run, point: Point, p: Worked, cases: Sequence[int], checks: Collection[str]
) -> None:
    """Some of the `CHECKS` at one point. The strength is worked in full under `cases`."""
    solved = point._code
    assert solved is not None
    materials.let(s, run)
    as_given = replace(p, loads=solved.job.points.loads[0])
    keep = [*cases, *shear.worst(solved), *limits.deepest(solved)]
    if np.isnan(p.areas).any():
        rows, remark = shell.inputs(s, as_given, keep)
        shear.table(s, as_given, solved, rows, remark)
        return
    keep += np.abs(np.nan_to_num(p.states.bars)).round(6).argmax(axis=0).tolist()
    rows, remark = shell.inputs(s, as_given, keep)
    s.let("force", n_peak=max(s.value("n_peak"), np.abs(p.loads[:, :3]).max()))
    _steel(s, run, point, p, solved)
    pulled = (p.loads != as_given.loads).any()
    if "shear" in checks or (pulled and ("strength" in checks or "minimum" in checks)):
        shear.work(s, as_given, solved, cases, rows, remark)
    if "strength" in checks:
        _strength(s, point, p, cases, rows, remark)
    if "strength" in checks or "ductility" in checks:
        limits.depth(s, as_given, solved)
    if "minimum" in checks or "maximum" in checks:
        limits.steel(s, solved)
    if run._cases.service is not None and ("cracks" in checks or "stress" in checks):
        cracks.work(s, solved, run._cases.service.names_at(solved.place))
    if run._is_check:
        _utilisations(s, point)
