"""Worked steps for one point of a shell, by any of its methods."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from markupsafe import Markup

from calcs import shell
from calcs._forces import Forces
from calcs._layers import ACROSS
from calcs._result import AREAS
from calcs.display._sheet import Block, Sheet, Term
from calcs.display._worked import strains
from calcs.display._worked._method import BAUMANN, Method, Pick, foremost
from calcs.display._worked.point import Point, suggest
from calcs.display._worked.state import KINDS, LAYERS, LOADS, is_plain
from calcs.shell._faces import CRACKING
from calcs.shell._section import SHARE
from calcs.typing import Array

_COMMON = (
    "Lower-bound plasticity: a stress field in equilibrium with the load, and within the "
    "strengths, proves the section. The forces are design values, with all factors included.",
    "The concrete takes no tension, and the bars take force along their length only.",
    "Each load case is taken on its own.",
)
_PLASTIC = (
    "The bars take tension only, and are ductile enough to reach their yield stress, even near a "
    "compressed face. No strain is checked."
)
_CRACKED = "All concrete has the cracked strength."
_TRUSS = (
    "The concrete at a face has the cracked strength if the bars of that face pull, and the full "
    "strength otherwise."
)
_STRAINED = (
    "The concrete at a face with no tension has the full strength. That falls to the cracked "
    f"strength as the face's tension grows to {100 * CRACKING:g}\xa0% of the greatest compression.",
    f"A strain-compatible section must also carry {SHARE} of each case; the rest allows for the "
    "parabola's shorter lever arm. Its concrete follows the parabola and rectangle of "
    "EN\xa01992-1-1 at the full strength, with the strains of its class: "
    "1.5 times the design strength, unless a class is given.",
    "A point that needs its bars in compression is marked so, and those bars need ties.",
)
_FAR_BARS_PULL = "Bars near a compressed face may pull, where the compression ends short of them."
_FAR_BARS_IDLE = (
    "The stress field counts no tension in bars near a face that the load compresses along them "
    "by more than it shears it. The check of the strains takes every bar at the stress that its "
    "strain gives."
)
_TIES = "Bars here are counted in compression. They need ties, or they may buckle."
_NO_TIES = (
    "Some bars push in this field. The solver finds that the load itself is carried without that, "
    "so without ties, in a field that is not shown. The utilisation is then higher, and at most 1."
)
_BRITTLE = (
    "The concrete here crushes before the bars yield, or as they do, so a failure would come with "
    "no warning. A thicker plate is better."
)
_DEEP = (
    "Bars here pull against concrete deeper than half their effective depth, so they may not reach "
    "yield, as the method assumes. Check the strains, or thicken the plate."
)
_SEARCHED = 1e-3
"""A utilisation comes from a search, which stops this near the limit, on its safe side."""
_FIELD = 1e-5
"""The default solver's stress fields balance to this share of the load, with round-off to spare."""


def assumptions(exact: bool, tension_face_only: bool) -> tuple[str, ...]:
    """What `shell.design` and `shell.check` take for granted."""
    if exact:
        return (*_COMMON, _PLASTIC, _CRACKED)
    return (*_COMMON, *_STRAINED, _FAR_BARS_IDLE if tension_face_only else _FAR_BARS_PULL)


def unchecked(exact: bool) -> tuple[str, ...]:
    return ("Strain compatibility and rotation capacity." if exact else "Rotation capacity.",)


def warnings(s: Sheet, p: Point, over_reinforced: bool) -> None:
    if p.ties:
        s.warn(_TIES)
    if over_reinforced:
        s.warn(_BRITTLE if p.strained else _DEEP)


def inputs(s: Sheet, p: Point, keep: Sequence[int]) -> tuple[list[int], str]:
    """The section and the loads. Returns the cases that were tabulated, and a remark on them."""
    c = p.section
    if p.strained:
        s.tolerance = _FIELD
        s.noise = _FIELD / 10
    s.part("Section and loads")
    axes = {"c_xb": c.axis_x, "c_yb": c.axis_y, "c_xt": c.axis_x_top, "c_yt": c.axis_y_top}
    s.given("Thickness; face to centre of bars", "length", h=c.h, **axes)
    for layer, z in zip(LAYERS, c.bar_levels, strict=True):
        formula = f"h / 2 - c_{layer}" if layer[1] == "b" else f"c_{layer} - h / 2"
        words = "Levels of the bars, below the mid-plane" if layer == "xb" else ""
        s.step(words, f"z_{layer} = {formula}", z, "length")
    if not is_plain(np.array(c.bar_angles)):
        angles = dict(zip(("alpha_x", "alpha_y"), c.bar_angles, strict=False))
        s.given("Directions of the x and y bars", "angle", "from x towards y", **angles)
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
        f"Load cases{remark}" if remark else "",
    )
    return rows, remark


def alone(p: Point, rows: list[int], exact: bool) -> Array:
    """The four areas that each of these cases needs, were it the only one."""
    found = shell.design(
        Forces(*p.loads[rows].T),
        p.section,
        exact=exact,
        tension_face_only=p.tension_face_only,
        maximum_ratio=1,
        last_axis="points",
    )
    return np.column_stack([getattr(found, name) for name in AREAS])


def needs(s: Sheet, p: Point, areas: Array, rows: list[int], remark: str) -> None:
    s.table(
        ["Case", *(s.heading(f"a_s{layer}", "area") for layer in LAYERS)],
        [[p.cases[i], *(Term(a, "area") for a in own)] for i, own in zip(rows, areas, strict=True)],
        f"What each case needs alone, for strength{remark}. One set of bars for them all can be "
        "lighter in some layer, since spare bars in one layer can relieve another",
    )


def every_case(s: Sheet, p: Point, rows: list[int], remark: str) -> None:
    """The bar forces of each case, and how well its whole field balances the load."""
    residual = p.states.residual(Forces(*p.loads.T))
    left = np.abs(residual / np.repeat([1, p.section.h], 3)).max(axis=1)
    balanced = left <= s.tolerance * s.value("n_peak")
    s.table(
        ["Case", *(s.heading(f"n_s{layer}", "force") for layer in LAYERS), "In equilibrium"],
        [
            [p.cases[i], *(Term(v, "force") for v in p.states.bars[i]), "✓" if balanced[i] else "✗"]
            for i in rows
        ],
        f"The least bar forces with which the one set of bars carries each case{remark}",
    )
    if not balanced.all():
        s.blocks.append(Block("step", "Every case balances", [], holds=False))


def _areas(s: Sheet, p: Point, rules: tuple[float, float]) -> None:
    """From the largest force in each layer to its area. `rules` is (minimum, transverse)."""
    forces = np.abs(p.states.bars)
    s.let("area", a_min=rules[0], **{f"a_s{n}": a for n, a in zip(LAYERS, p.areas, strict=True)})
    bare = {f"a_s{layer}": 0 for layer in LAYERS if s.is_zero(f"a_s{layer}")}
    for i, (layer, words) in enumerate(LAYERS.items()):
        if f"a_s{layer}" in bare:
            continue
        force = f"n_s{layer}_max" if len(forces) > 1 else f"n_s{layer}"
        greatest = p.states.bars[forces[:, i].argmax(), i]
        s.let("force", **{force: greatest})
        strength = f"abs({force}) / f_yd" if greatest < 0 else f"{force} / f_yd"
        across = f"{rules[1]:.12g} * a_s{'xy'[layer[0] == 'x']}{layer[1]}"
        limits = ["a_min"] if rules[0] else []
        if rules[1] and p.areas[ACROSS[i]] > p.areas[i]:
            limits.append(across)
        formula = f"max({', '.join([strength, *limits])})" if limits else strength
        if s.gives(formula, p.areas[i], "area"):
            s.step(words, f"a_s{layer} = {formula}", p.areas[i], "area")
        else:
            why = "with more for the strains" if p.strained else "with more than its force needs"
            s.check(f"{words}, {why}", f"{strength} ≤ a_s{layer}", "area")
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
        inputs(s, p, cases)
        if len(p.cases) > 1:
            s.say(Markup("Case {} has no safe design.").format(p.cases[cases[0]]))
        return
    largest = np.abs(p.states.bars).round(6).argmax(axis=0)
    rows, remark = inputs(s, p, [*cases, *largest])
    for case in cases:
        p.work(s, case)
    s.part("Steel")
    if len(p.cases) > 1:
        needs(s, p, alone(p, rows, exact), rows, remark)
        every_case(s, p, rows, remark)
    _areas(s, p, rules)
    if p.strained and p.loads.any():
        strains.work(s, p, rows, remark)
        strains.check(s, p)
    warnings(s, p, deep)
    suggest(s, p, exact)


def bars(s: Sheet, p: Point, words: str) -> None:
    s.given(words, "area", **{f"a_s{n}": a for n, a in zip(LAYERS, p.areas, strict=True)})


def check(s: Sheet, p: Point, case: int, result: Any) -> None:
    """A check of given bars, under one case."""
    rows, remark = inputs(s, p, [case, result.case])
    if np.isnan(p.areas).any():
        return
    bars(s, p, "Bars given")
    if len(p.cases) > 1:
        needs(s, p, alone(p, rows, exact=not p.strained), rows, remark)
    utilisation(s, p, case, result, rows, remark)


def utilisation(s: Sheet, p: Point, case: int, result: Any, rows: list[int], remark: str) -> None:
    """The strength of the bars that are on the sheet, under one case."""
    if np.isnan(p.states.bars[case]).any():
        s.warn(Markup("No share of case {} is carried by these bars.").format(p.cases[case]))
        return
    s.say(
        "The stress field is the one found at collapse, scaled to the load. Only its largest ratio "
        "has a meaning: another field could lower the rest."
    )
    used = p.work(s, case, ratios=True)
    pushes = any(s.value(f"n_s{n}") < 0 and not s.is_zero(f"n_s{n}") for n in LAYERS)
    if pushes and result and not p.ties:
        s.say(_NO_TIES)
    strained = p.strained and p.loads.any() and strains.work(s, p, rows, remark) > 0
    s.part("Utilisation")
    for (layer, words), area in zip(LAYERS.items(), p.areas, strict=True):
        if area:
            force = f"abs(n_s{layer})" if s.value(f"n_s{layer}") < 0 else f"n_s{layer}"
            s.derive(words, f"u_{layer} = {force} / (a_s{layer} * f_yd)", "")
            used.append(f"u_{layer}")
    if strained:
        s.derive("The strain limits", f"u_strain = {p.section._share:g} / lam", "")
        used.append("u_strain")
    largest = f"max({', '.join(used)})" if len(used) > 1 else "".join(used) or "0"
    with s.within(_SEARCHED):
        if case == result.case and s.gives(largest, result.utilisation, ""):
            s.step("The largest ratio", f"u = {largest}", result.utilisation, "")
        else:
            words = Markup("Of the worst case, {}").format(p.cases[result.case])
            s.given(words, "", "by search", u=result.utilisation)
    with s.within(0):
        s.check("Verdict", "u ≤ 1", "")
    warnings(s, p, bool(result.over_reinforced))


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


def _baumann(s: Sheet, r: Any, at: Pick) -> None:
    s.blocks.append(Block("given", "Source", ["The struts follow its Eqs. 16 and 17."], BAUMANN))
    _truss(s, r, at)


def _load_factor(s: Sheet, r: Any, at: Pick) -> None:
    wide = r.section  # the factor has an axis of cases, which the section lacks
    if np.ndim(wide.h) and np.ndim(r.factor) > np.ndim(wide.h):
        wide = wide._mapped(lambda values: values[..., None])
    p = Point.of(replace(r, section=wide), at, cases=False)
    factor = at(r.factor)
    inputs(s, p, [0])
    s.given("Load factor at collapse", "", "by convex optimisation", lam=factor)
    if 0 < factor < np.inf:
        s.say("From here on, the forces and moments are those at collapse: λ times the load.")
        replace(p, loads=factor * p.loads).work(s, 0)
    s.check("Verdict", "lam ≥ 1", "")


def _total(r: Any) -> Any:
    return sum(getattr(r, name) for name in AREAS)


def _plastic(title: str, work: Any, concrete: str, **others: Any) -> Method:
    """A method of pure limit analysis."""
    given = {"demand": _total, **others}
    basis = (*_COMMON, _PLASTIC, concrete)
    return Method(
        title=f"Shell: {title}", work=work, assumptions=basis, unchecked=unchecked(True), **given
    )


def _as_solved(method: Method, result: Any) -> Method:
    """A design or a check, with the assumptions of the options that it was given."""
    exact = bool(np.any(result.method == "exact"))
    basis = assumptions(exact, result.tension_face_only)
    return replace(method, assumptions=basis, unchecked=unchecked(exact))


METHODS = {
    "shell.Design": _plastic(
        "design of four layers of bars", _design, _CRACKED, by_case=True, adapt=_as_solved
    ),
    "shell.Check": _plastic(
        "check of given bars",
        _check,
        _CRACKED,
        demand=lambda r: r.utilisation,
        measure="the largest utilisation",
        by_case=True,
        adapt=_as_solved,
    ),
    "shell.exact.Optimum": _plastic("convex optimum", _optimum, _CRACKED, by_case=True),
    "shell.exact.LoadFactor": _plastic(
        "load factor of given bars",
        _load_factor,
        _CRACKED,
        demand=lambda r: -r.factor,
        measure="the least load factor",
    ),
    "shell.baumann.Design": _plastic("Baumann's method, extended", _baumann, _TRUSS),
    "shell.sandwich.Design": _plastic("fixed sandwich", _truss, _TRUSS),
}
