"""Worked steps for one point of a shell, by any of its methods."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np
from markupsafe import Markup

from calcs._forces import Forces
from calcs._result import AREAS
from calcs.display._sheet import Block, Sheet, Term
from calcs.display._worked._method import Method, Pick, foremost
from calcs.display._worked.point import SEARCHED, Point, suggest
from calcs.display._worked.state import KINDS, LAYERS, LOADS
from calcs.shell import Section

ASSUMPTIONS = (
    "Lower-bound plasticity: a stress field in equilibrium with the load, and within the "
    "strengths, proves the section. The forces are design values, with all factors included.",
    "The bars run along x and y, take tension only, and are ductile enough to reach their yield "
    "stress. The concrete takes no tension.",
    "Bars near a compressed face may be counted in tension, where the compression ends short of "
    "them. Their strain is not checked.",
    "Each point and each load case is taken on its own, with no smoothing of peaks.",
)
BLOCKS = (
    "The concrete at a face has the cracked strength if the bars of that face pull, and the full "
    "strength otherwise."
)
RESCUE = "Where the convex optimum is used, all concrete has the cracked strength."
UNCHECKED = ("Strain compatibility and rotation capacity.",)
_DEEP = (
    "Bars here pull against concrete deeper than half their effective depth, so they may not reach "
    "yield, as the method assumes. Check the strains, or thicken the plate."
)


def _inputs(s: Sheet, p: Point, keep: Sequence[int]) -> tuple[list[int], str]:
    """The section and the loads. Returns the cases that were tabulated, and a remark on them."""
    c = p.section
    s.part("Section and loads")
    axes = {"c_xb": c.axis_x, "c_yb": c.axis_y, "c_xt": c.axis_x_top, "c_yt": c.axis_y_top}
    s.given("Thickness; face to centre of bars", "length", h=c.h, **axes)
    levels = {f"z_{layer}": z for layer, z in zip(LAYERS, c.bar_levels, strict=True)}
    s.given("Levels of the bars", "length", "below the mid-plane", **levels)
    strengths = {"f_cd": Term(c.fcd, "stress"), "f_yd": Term(c.fyd, "stress")}
    s.found("Strengths; cracked share", {**strengths, "nu_c": Term(c.efficiency, "")})
    # These two are never shown. They set the sizes against which round-off is judged.
    peak = np.abs(p.loads).max(axis=0)
    s.let("force", n_peak=max(peak[:3].max(), peak[3:].max() / c.h))
    s.let("area", a_peak=s.value("n_peak / f_yd"))
    rows, remark = foremost(np.abs(p.loads / np.repeat([1, c.h], 3)).sum(axis=1), keep)
    s.table(
        ["Case", *map(s.heading, LOADS, KINDS)],
        [[p.cases[i], *map(Term, p.loads[i], KINDS)] for i in rows],
        f"Load cases{remark}" * bool(remark),
    )
    return rows, remark


def _every_case(s: Sheet, p: Point, rows: list[int], remark: str) -> None:
    """The bar forces of each case, and how well its whole field balances the load."""
    fields_, h = p.states, p.section.h
    left = np.abs(fields_.residual(Forces(*p.loads.T)) / np.repeat([1, h], 3)).max(axis=1)
    balanced = left <= s.tolerance * s.value("n_peak")
    s.table(
        ["Case", *(s.heading(f"n_s{layer}", "force") for layer in LAYERS), "In equilibrium"],
        [
            [p.cases[i], *(Term(v, "force") for v in fields_.bars[i]), "✓" if balanced[i] else "✗"]
            for i in rows
        ],
        f"Bar forces of every case, found in the same way{remark}",
    )
    if not balanced.all():
        s.blocks.append(Block("step", "Every case balances", [], holds=False))


def _areas(s: Sheet, p: Point, rules: tuple[float, float]) -> None:
    """From the largest force in each layer to its area. `rules` is (minimum, transverse)."""
    forces = p.states.bars
    s.let("area", a_min=rules[0], **{f"a_s{n}": a for n, a in zip(LAYERS, p.areas, strict=True)})
    bare = {f"a_s{layer}": 0 for layer in LAYERS if s.is_zero(f"a_s{layer}")}
    for i, (layer, words) in enumerate(LAYERS.items()):
        if f"a_s{layer}" in bare:
            continue
        force = f"n_s{layer}" + "_max" * (len(forces) > 1)
        s.let("force", **{force: forces[:, i].max()})
        strength = f"{force} / f_yd"
        across = f"{rules[1]:.12g} * a_s{'xy'[layer[0] == 'x']}{layer[1]}"
        limits = ["a_min"] * bool(rules[0])
        limits += [across] * bool(rules[1] and p.areas[i ^ 1] > p.areas[i])
        formula = f"max({', '.join([strength, *limits])})" if limits else strength
        if s.gives(formula, p.areas[i], "area"):
            s.step(words, f"a_s{layer} = {formula}", p.areas[i], "area")
        else:
            s.check(f"{words}, with more than its force needs", f"{strength} ≤ a_s{layer}", "area")
    if bare:
        s.given("No steel is needed", "area", **bare)


def design(
    s: Sheet,
    p: Point,
    cases: Sequence[int],
    rules: tuple[float, float] = (0, 0),
    exact: bool = False,
    deep: bool = False,
) -> None:
    """A design, with each of `cases` worked in full."""
    if np.isnan(p.areas).any():
        _inputs(s, p, cases)
        if len(p.cases) > 1:
            s.say(Markup("Case {} has no safe design.").format(p.cases[cases[0]]))
        return
    largest = p.states.bars.round(6).argmax(axis=0)
    rows, remark = _inputs(s, p, [*cases, *largest])
    for case in cases:
        p.work(s, case)
    s.part("Steel")
    if len(p.cases) > 1:
        _every_case(s, p, rows, remark)
    _areas(s, p, rules)
    if deep:
        s.warn(_DEEP)
    suggest(s, p, exact)


def check(s: Sheet, p: Point, case: int, result: Any) -> None:
    """A check of given bars, under one case."""
    _inputs(s, p, [case, result.case])
    s.given("Bars given", "area", **{f"a_s{n}": a for n, a in zip(LAYERS, p.areas, strict=True)})
    if np.isnan(p.states.bars[case]).any():
        s.warn(Markup("No share of case {} is carried by these bars.").format(p.cases[case]))
        return
    s.say(
        "The stress field is the one found at collapse, scaled to the load. Only its largest ratio "
        "has a meaning: another field could lower the rest."
    )
    used = p.work(s, case, ratios=True)
    s.part("Utilisation")
    for (layer, words), area in zip(LAYERS.items(), p.areas, strict=True):
        if area:
            s.derive(words, f"u_{layer} = n_s{layer} / (a_s{layer} * f_yd)", "")
            used.append(f"u_{layer}")
    largest = f"max({', '.join(used)})" if len(used) > 1 else "".join(used) or "0"
    with s.within(SEARCHED):
        if case == result.case and s.gives(largest, result.utilisation, ""):
            s.step("The largest ratio", f"u = {largest}", result.utilisation, "")
        else:
            words = Markup("Of the worst case, {}").format(p.cases[result.case])
            s.given(words, "", "by search", u=result.utilisation)
    with s.within(0):
        s.check("Verdict", "u ≤ 1", "")
    if result.over_reinforced:
        s.warn(_DEEP)


def _case(p: Point, at: Pick, governing: Any) -> int:
    if at.case is not None and not 0 <= at.case < len(p.cases):
        raise ValueError(f"case must be from 0 to {len(p.cases) - 1}, but is {at.case}")
    return int(governing if at.case is None else at.case)


def _design(s: Sheet, r: Any, at: Pick) -> None:
    r = r.at(at.index) if at.index else r
    p = Point.of(r, Pick())
    design(s, p, [_case(p, at, r.case)], deep=bool(r.over_reinforced))


def _check(s: Sheet, r: Any, at: Pick) -> None:
    r = r.at(at.index) if at.index else r
    p = Point.of(r, Pick())
    check(s, p, _case(p, at, r.case), r)


def _optimum(s: Sheet, r: Any, at: Pick) -> None:
    p = Point.of(r, at)
    design(s, p, [_case(p, at, at(r.case))], exact=True)


def _truss(s: Sheet, r: Any, at: Pick) -> None:
    design(s, Point.of(r, at, cases=False), [0])


def _load_factor(s: Sheet, r: Any, at: Pick) -> None:
    wide = r.section  # the factor has an axis of cases, which the section lacks
    if np.ndim(wide.h) and r.forces.shape:
        wide = Section(**{f.name: getattr(wide, f.name)[..., None] for f in fields(Section)})
    p, factor = Point.of(replace(r, section=wide), at, cases=False), at(r.factor)
    _inputs(s, p, [0])
    s.given("Load factor at collapse", "", "by convex optimisation", lam=factor)
    if 0 < factor < np.inf:
        s.say("From here on, the forces and moments are those at collapse: λ times the load.")
        replace(p, loads=factor * p.loads).work(s, 0)
    s.check("Verdict", "lam ≥ 1", "")


def _total(r: Any) -> Any:
    return sum(getattr(r, name) for name in AREAS)


def _method(title: str, work: Any, *more: str, **others: Any) -> Method:
    given = {"demand": _total, "unchecked": UNCHECKED, **others}
    return Method(title=f"Shell: {title}", work=work, assumptions=(*ASSUMPTIONS, *more), **given)


CRACKED = "All concrete has the cracked strength."
METHODS = {
    "shell.Design": _method("design of four layers of bars", _design, BLOCKS, RESCUE, by_case=True),
    "shell.Check": _method(
        "check of given bars",
        _check,
        BLOCKS,
        RESCUE,
        demand=lambda r: r.utilisation,
        measure="the largest utilisation",
        by_case=True,
    ),
    "shell.exact.Optimum": _method("convex optimum", _optimum, CRACKED, by_case=True),
    "shell.exact.LoadFactor": _method(
        "load factor of given bars",
        _load_factor,
        CRACKED,
        demand=lambda r: -r.factor,
        measure="the least load factor",
    ),
    "shell.baumann.Design": _method("Baumann's method, extended", _truss, BLOCKS),
    "shell.sandwich.Design": _method("fixed sandwich", _truss, BLOCKS),
}
