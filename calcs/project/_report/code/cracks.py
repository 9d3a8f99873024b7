"""Worked steps for the widest crack at a point."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from calcs._code.control import Control
from calcs._code.service import Bond, Cracks
from calcs.display._sheet import Sheet, Term, label
from calcs.display._worked._method import EC2, SECOND_EDITION, foremost
from calcs.display._worked.state import KINDS, LAYERS, LOADS, is_plain
from calcs.ec2._cracks import STEEL_STRESS
from calcs.project._eurocode import Solved
from calcs.project._report.code import cracked

_NAMES = list(LAYERS)
_FACES = ("bottom", "top")
_TIE = 1 + 1e-6
"""A skew crack must be this much wider than one across the bars, or it is that same crack."""


def _zone(s: Sheet, bottom: str, top: str, x: float) -> None:
    """The compression zone in the crack's direction, from the formulas of its two strains."""
    s.derive("Across the crack, at the bottom face", f"epsilon_b = {bottom}", "strain")
    s.derive("At the top face", f"epsilon_t = {top}", "strain")
    greater, lesser = sorted(("epsilon_b", "epsilon_t"), key=s.value, reverse=True)
    if x > 0:
        s.step("Compression zone", f"x = h * {lesser} / ({lesser} - {greater})", x, "length")
        s.given("For bending", "", f"{EC2}, 7.3.4(3)", k_2=0.5)
    else:
        s.given("Nothing is compressed", "length", x=0)
        s.derive(
            "For tension", f"k_2 = ({greater} + {lesser}) / (2 * {greater})", "", f"{EC2}, (7.13)"
        )


def _spacing(s: Sheet, layer: str, close: bool, value: float) -> None:
    by_bond = f"3.4 * c + 0.425 * 0.8 * k_2 * D / {'rho_p' if close else 'rho_close'}"
    if close:
        s.check("The bars are close", f"pi * D**2 / (4 * a_s{layer}) ≤ s_lim", "length")
        s.step("Crack spacing", f"s_r{layer} = {by_bond}", value, "length", f"{EC2}, (7.11)")
        return
    s.derive(
        "The ratio at that spacing, which these bars lack",
        "rho_close = pi * D**2 / (4 * s_lim * h_cef)",
        "",
    )
    formula = f"s_r{layer} = max(1.3 * (h - x), {by_bond})"
    s.step("Crack spacing", formula, value, "length", f"{EC2}, (7.14), (7.11)")


def _layer(s: Sheet, solved: Solved, control: Control, bond: Bond, index: int) -> None:
    """How one layer holds the crack. `bond` has the worked case alone."""
    layer = _NAMES[index]
    area = solved.areas[0, index]
    s.given(f"The {LAYERS[layer]} bars", "length", D=solved.job.rules.diameters[index])
    s.derive("Their cover", f"c = c_{layer} - D / 2", "length")
    depth = "h / 2" if s.is_zero("x") else "(h - x) / 3"
    formula = f"h_cef = min(2.5 * c_{layer}, {depth})"
    s.derive("Concrete that they hold", formula, "length", f"{EC2}, 7.3.2(3)")
    s.derive("Their ratio in it", f"rho_p = a_s{layer} / h_cef", "", f"{EC2}, (7.10)")
    s.derive("Widest spacing for (7.11)", "s_lim = 5 * (c + D / 2)", "length")
    _spacing(s, layer, bool(area >= control.service.close[0, index]), float(bond.spacing[index]))
    strain = f"epsilon_s{layer}"
    if s.value(strain) <= 0:
        s.given("They are not stretched", "strain", **{f"epsilon_m{layer}": 0})
        return
    formula = f"0.6 * {strain}"
    if area:
        relief = "0.4 * f_ctm * (1 + rho_p * E_s / E_cm) / (rho_p * E_s)"
        s.derive("Taken off by the concrete", f"epsilon_ts = {relief}", "strain", f"{EC2}, (7.9)")
        formula = f"max({strain} - epsilon_ts, {formula})"
    s.step("Mean strain", f"epsilon_m{layer} = {formula}", bond.mean[index], "strain")


def _straight(s: Sheet, solved: Solved, control: Control, cracks: Cracks, index: int) -> str:
    layer = _NAMES[index]
    along = layer[0]
    s.say(f"The widest runs across the {LAYERS[layer]} bars.")
    if is_plain(solved.job.points.angles[0]):
        faces = [f"epsilon_{along} {sign} kappa_{along} / 2" for sign in "+-"]
    else:
        faces = [cracked.normal(f"alpha_{along}", level) for level in ("z_fb", "z_ft")]
    _zone(s, faces[0], faces[1], float(cracks.across.x[index]))
    _layer(s, solved, control, cracks.across, index)
    return f"s_r{layer} * epsilon_m{layer}"


def _principal_direction(s: Sheet, x: str, y: str, angle: float) -> None:
    s.derive("Mean level of the bars", f"z_m = (z_{x} + z_{y}) / 2", "length")
    for part in ("x", "y", "xy"):
        formula = f"epsilon_m_{part} = epsilon_{part} + kappa_{part} * z_m / h"
        s.derive("Strains there" if part == "x" else "", formula, "strain")
    s.derive("Their difference", "epsilon_d = epsilon_m_x - epsilon_m_y", "strain")
    formula = "theta = atan(epsilon_m_xy / (epsilon_d + sqrt(epsilon_d**2 + epsilon_m_xy**2)))"
    if np.isclose(abs(angle), 90):
        s.given("Direction of the tension", "angle", theta=90)
    else:
        s.step("Direction of the tension", formula, angle, "angle")


def _skew(s: Sheet, solved: Solved, control: Control, cracks: Cracks, face: int) -> str:
    x, y = _NAMES[2 * face : 2 * face + 2]
    s.say(f"The widest runs across the principal tension at the {_FACES[face]} face.")
    _principal_direction(s, x, y, float(cracks.angle[face]))
    plain = is_plain(solved.job.points.angles[0])
    cosines = (
        ("cos(theta)", "sin(theta)") if plain else ("cos(theta - alpha_x)", "cos(theta - alpha_y)")
    )
    s.derive("Its cosines with the bars", f"q_x = abs({cosines[0]})", "")
    s.derive("", f"q_y = abs({cosines[1]})", "")
    formula = f"z_1 = (q_x**2 * z_{x} + q_y**2 * z_{y}) / (q_x**2 + q_y**2)"
    s.derive("Level of the bars along it", formula, "length")
    s.step(
        "Strain there",
        f"epsilon_1 = {cracked.normal('theta', 'z_1')}",
        cracks.opening[face],
        "strain",
    )
    faces = [cracked.normal("theta", level) for level in ("z_fb", "z_ft")]
    _zone(s, faces[0], faces[1], float(cracks.oblique.x[2 * face]))
    reliefs = ""
    for index in (2 * face, 2 * face + 1):
        _layer(s, solved, control, cracks.oblique, index)
        if s.value(f"epsilon_s{_NAMES[index]}") > 0:
            reliefs += f" - (epsilon_s{_NAMES[index]} - epsilon_m{_NAMES[index]})"
    top = "1" if s.gives("q_x**2 + q_y**2", 1, "") else "sqrt(max(q_x**2 + q_y**2, 1))"
    formula = f"s_r = {top} / (q_x / s_r{x} + q_y / s_r{y})"
    s.derive("Spacing of the skew cracks", formula, "length", f"{EC2}, (7.15)")
    s.derive("Less what the concrete takes off", f"epsilon_n = epsilon_1{reliefs}", "strain")
    formula = "epsilon_m = max(epsilon_n, 0.6 * epsilon_1)"
    s.derive("Their mean strain", formula, "strain", f"{SECOND_EDITION}, (G.23)")
    return "s_r * epsilon_m"


def _cases(s: Sheet, control: Control, loads: np.ndarray, names: Sequence[str]) -> None:
    results = {"w_k": "width", "sigma_s": "stress", "sigma_c": "stress", "sigma_c0": "stress"}
    values = np.column_stack([loads, *(result[0] for result in control.results())])
    kinds = (*KINDS, *results.values())
    rows, remark = foremost(control.widths[0], [control.stresses[0].argmax()])
    s.table(
        ["Case", *map(s.heading, (*LOADS, *results), kinds)],
        [[label(names[i]), *map(Term, values[i], kinds)] for i in rows],
        f"The quasi-permanent cases{remark}, each with its widest crack, the greatest tension in "
        "its bars and the greatest compression in its concrete, after creep and before it",
    )


def _tried(s: Sheet, cracks: Cracks) -> None:
    widths = np.column_stack([cracks.straight.reshape(2, 2), cracks.skew])
    s.table(
        ["Face", "Across the x bars", "Across the y bars", "Across the principal tension"],
        [
            [face, *(Term(w, "width") for w in row)]
            for face, row in zip(_FACES, widths, strict=True)
        ],
        "The width in mm of each crack that is tried. Each has the compression zone of its own "
        "direction. The last has a rule of its own, even where it is the same crack. Only the "
        "widest counts, and is worked",
    )


def _one_case(cracks: Cracks, case: int) -> Cracks:
    parts = (Bond(*(a[case] for a in p)) if isinstance(p, Bond) else p[case] for p in cracks)
    return Cracks(*parts)  # type: ignore[arg-type]


def work(s: Sheet, solved: Solved, names: Sequence[str]) -> None:
    job = solved.job
    assert job.service is not None
    control = Control.of(job)
    every = control.update(np.array([0]), solved.areas)
    case = int(control.widths[0].argmax())
    s.part("Cracks in service")
    _cases(s, control, job.service[0], names)
    width = control.widths[0, case]
    if np.isinf(width):
        s.warn(Markup("These bars do not carry case {}.").format(label(names[case])))
        return
    if not width:
        s.say("No case opens a crack at the bars.")
        return
    cracks = _one_case(every, case)
    s.part(Markup("The cracked section, under case {}").format(label(names[case])))
    cracked.work(s, job, solved.areas[0], cracks.strain, cracks.bar_strain, job.service[0, case])
    s.part("The widest crack")
    _tried(s, cracks)
    with s.in_millimetres(), s.within(1e-3):
        if not is_plain(job.points.angles[0]) or cracks.skew.max() > _TIE * cracks.straight.max():
            s.derive("Levels of the faces", "z_fb = h / 2", "length")
            s.derive("", "z_ft = -h / 2", "length")
        if cracks.skew.max() > _TIE * cracks.straight.max():
            formula = _skew(s, solved, control, cracks, int(cracks.skew.argmax()))
        else:
            formula = _straight(s, solved, control, cracks, int(cracks.straight.argmax()))
        s.step("Crack width", f"w_k = {formula}", width, "width", f"{EC2}, (7.8)")
    s.let("stress", sigma_s_max=control.stresses.max())
    with s.in_millimetres():
        if job.rules.crack_width is None:
            s.say("No limit on the width was given.")
        else:
            s.let("width", w_max=job.rules.crack_width)
            s.check("Verdict", "w_k ≤ w_max", "width")
        relation = f"sigma_s_max ≤ {STEEL_STRESS} * f_yk"
        s.check("The bars' stress, in any case", relation, "stress", f"{EC2}, 7.2(5)")
