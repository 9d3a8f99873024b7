"""Worked steps for one point of a shell, by any of its methods."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from markupsafe import Markup

from calcs import bars, shell
from calcs._checks import Array
from calcs._forces import Forces
from calcs.display._sheet import Sheet, Term, label
from calcs.display._worked import state
from calcs.display._worked._method import Method, Pick, foremost
from calcs.display._worked.state import KINDS, LAYERS, LOADS
from calcs.shell import Section, State

AREAS = ("asx_bot", "asy_bot", "asx_top", "asy_top")
ASSUMPTIONS = (
    "Lower-bound plasticity: a stress field in equilibrium with the load, and within the "
    "strengths, proves the section. The forces are design values, with all factors included.",
    "The bars run along x and y, take tension only, and are ductile enough to reach their yield "
    "stress. The concrete takes no tension.",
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


@dataclass(frozen=True)
class Point:
    """One point of any shell result. `loads` and `states` have the cases on their first axis."""

    section: Section
    loads: Array
    states: State
    areas: Array
    cases: Sequence[Any]

    @classmethod
    def of(cls, r: Any, at: Pick, cases: bool = True, labels: Sequence[str] = ()) -> "Point":
        """`cases` says whether the result has an axis of load cases."""
        section = Section(**{f.name: at(getattr(r.section, f.name)) for f in fields(Section)})
        loads = [at(np.atleast_1d(v), 1) if cases else at(v)[None] for v in r.forces.components]
        parts = (getattr(r.state, f.name)[at.index] for f in fields(State))
        states = State(*(part if cases else part[None] for part in parts))
        areas = np.array([at(getattr(r, name, np.nan)) for name in AREAS])
        names = [label(name) for name in labels] or [str(i + 1) for i in range(len(loads[0]))]
        return cls(section, np.column_stack(loads), states, areas, names)

    def work(self, s: Sheet, case: int, ratios: bool = False) -> list[str]:
        one = State(*(getattr(self.states, f.name)[case] for f in fields(State)))
        title = Markup(", under case {}").format(self.cases[case]) * (len(self.cases) > 1)
        return state.work(s, one, self.loads[case], title, ratios)


def _inputs(s: Sheet, p: Point, keep: Sequence[int]) -> tuple[list[int], str]:
    """The section and the loads. Returns the cases that were tabulated, and a remark on them."""
    c = p.section
    s.part("Section and loads")
    axes = {"c_xb": c.axis_x, "c_yb": c.axis_y, "c_xt": c.axis_x_top, "c_yt": c.axis_y_top}
    s.given("Thickness; face to centre of bars", "length", h=c.h, **axes)
    levels = {f"z_{layer}": z for layer, z in zip(LAYERS, c.bar_levels, strict=True)}
    s.given("Levels of the bars", "length", "from the mid-plane, downwards", **levels)
    strengths = {"f_cd": Term(c.fcd, "stress"), "f_yd": Term(c.fyd, "stress")}
    s.found("Strengths; cracked share", {**strengths, "nu_c": Term(c.efficiency, "")})
    peak = np.abs(p.loads).max(axis=0)
    s.let("force", n_peak=max(peak[:3].max(), peak[3:].max() / c.h))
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


def _areas(s: Sheet, p: Point, rules: tuple[float, float]) -> None:
    """From the largest force in each layer to its area. `rules` is (minimum, transverse)."""
    forces = p.states.bars
    s.let("area", a_min=rules[0], **{f"a_s{n}": a for n, a in zip(LAYERS, p.areas, strict=True)})
    for i, (layer, words) in enumerate(LAYERS.items()):
        force = f"n_s{layer}" + "_max" * (len(forces) > 1)
        s.let("force", **{force: forces[:, i].max()})
        strength = f"{force} / f_yd"
        across = f"{rules[1]:g} * a_s{'xy'[layer[0] == 'x']}{layer[1]}"
        limits = [name for name, rule in zip(("a_min", across), rules, strict=True) if rule]
        formula = f"max({', '.join([strength, *limits])})" if limits else strength
        if s.gives(formula, p.areas[i], "area"):
            s.step(words, f"a_s{layer} = {formula}", p.areas[i], "area")
        else:
            s.check(f"{words}, raised to a lower limit", f"{strength} ≤ a_s{layer}", "area")


def _bars(s: Sheet, p: Point, exact: bool) -> None:
    """Bars for the areas, and their utilisation. Bars are chosen in millimetres only."""
    needed = [not s.is_zero(f"a_s{layer}") for layer in LAYERS]
    if not s.units or s.units[1] != "mm" or not any(needed):
        return
    s.part("Bars")
    choice = bars.choose(1000 * p.areas)
    for i, (layer, words) in enumerate(LAYERS.items()):
        if not needed[i]:
            continue
        if choice.status[i] != "ok":
            s.warn(f"No single layer of bars gives the area of the {words} bars.")
            continue
        s.let("length", D=choice.diameter[i], s=choice.spacing[i])
        s.check(f"{words}: {choice.label[i]}", f"pi * D**2 / (4 * s) ≥ a_s{layer}", "area")
    given = np.where(needed, choice.area / 1000, p.areas)
    if np.isnan(given).any():
        return
    found = shell.check(
        Forces(*p.loads.T), p.section, exact=exact, **dict(zip(AREAS, given, strict=True))
    )
    s.let("", u=found.utilisation)
    case = Markup(", under case {}").format(p.cases[found.case]) * (len(p.cases) > 1)
    s.check(Markup("Utilisation of these bars{}").format(case), "u ≤ 1", "", "calcs.shell.check")
    radius, z = np.where(needed, choice.diameter / 2, 0), np.array(p.section.bar_levels)
    for face, x, y in (("bottom", 0, 1), ("top", 2, 3)):
        if needed[x] and needed[y] and (room := radius[x] + radius[y]) > abs(z[x] - z[y]) + 1e-9:
            s.warn(
                f"The {face} x and y bars need {room:g} mm between their centres, and the section "
                f"allows {abs(z[x] - z[y]):g} mm. Take thinner bars, or design with their true levels."
            )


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
    _bars(s, p, exact)


def check(s: Sheet, p: Point, case: int, result: Any) -> None:
    """A check of given bars, under one case."""
    _inputs(s, p, [case, result.case])
    s.given("Bars given", "area", **{f"a_s{n}": a for n, a in zip(LAYERS, p.areas, strict=True)})
    if np.isnan(p.states.bars[case]).any():
        s.warn(Markup("No share of case {} is carried by these bars.").format(p.cases[case]))
        return
    s.say("The stress field is the one found at collapse, scaled to the load.")
    used = p.work(s, case, ratios=True)
    s.part("Utilisation")
    for (layer, words), area in zip(LAYERS.items(), p.areas, strict=True):
        if area:
            s.derive(words, f"u_{layer} = n_s{layer} / (a_s{layer} * f_yd)", "")
            used.append(f"u_{layer}")
    largest = f"max({', '.join(used)})" if len(used) > 1 else "".join(used) or "0"
    if case == result.case and s.gives(largest, result.utilisation, ""):
        s.step("The largest ratio", f"u = {largest}", result.utilisation, "")
    else:
        words = Markup("Of the worst case, {}").format(p.cases[result.case])
        s.given(words, "", "by search", u=result.utilisation)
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
