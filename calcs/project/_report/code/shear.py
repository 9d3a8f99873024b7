"""Worked steps for transverse shear, and for the pull that links add."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from calcs._code.shear import LEVER, Beam, Shear
from calcs.display._sheet import Sheet, Term
from calcs.display._worked._method import BRIDGES, EC2
from calcs.display._worked.point import Point
from calcs.display._worked.state import KINDS, LOADS, is_plain
from calcs.ec2._limits import THINNEST_WITH_LINKS
from calcs.ec2._shear import FLATTEST, STEEPEST
from calcs.project._eurocode import Solved

_FACES = {"b": "bottom", "t": "top"}
_PULLS = {"x": "v_x**2", "y": "v_y**2", "xy": "v_x * v_y"}
_TIE = 1 - 1e-9
_SPARE = (
    "The links were found before the steel for their pull was added. With that steel no case needs "
    "them, so the steps below leave their pull out."
)
_FEWEST = (
    "The design takes the fewest links, and so the flattest strut that does not crush. More links "
    "would allow a steeper one, which needs less steel in the layers."
)
_NOT_LINKS_ALONE = (
    "Links alone may not mend this: their struts pull on the four layers. Check the strength again "
    "with the links that you choose."
)


def worst(solved: Solved) -> list[int]:
    """The case that uses most of its resistance, if there are shears."""
    return [] if solved.shear is None else [int(solved.shear.utilisation(solved.asw).argmax())]


def _along(letter: str, phi: str) -> str:
    """A tensor's component in a direction."""
    x, y, xy = (f"{letter}_{part}" for part in _PULLS)
    return f"{x} * cos({phi})**2 + {y} * sin({phi})**2 + 2 * {xy} * sin({phi}) * cos({phi})"


def _direction(s: Sheet, p: Point, case: int, phi: str) -> None:
    """The forces along the beam, and how much each layer of bars counts in it."""
    s.derive("Moment along it", f"m_phi = {_along('m', phi)}", "moment")
    if p.loads[case, :3].any():
        s.derive("Normal force along it", f"n_phi = {_along('n', phi)}", "force")
    else:
        s.let("force", n_phi=0)
    if is_plain(np.array(p.section.bar_angles)):
        weights = (f"cos({phi})**2", f"sin({phi})**2")
    else:
        weights = (f"cos({phi} - alpha_x)**2", f"cos({phi} - alpha_y)**2")
    s.derive("Shares of the x and y bars", f"w_x = {weights[0]}", "")
    s.derive("", f"w_y = {weights[1]}", "")


def _plain(s: Sheet, face: str) -> str:
    """Leads up to the formula of the resistance, with one face's bars as the tension steel."""
    x, y = (f"{direction}{face}" for direction in "xy")
    s.derive(
        f"The {_FACES[face]} bars' depth",
        f"d = (w_x * d_{x} + w_y * d_{y}) / (w_x + w_y)",
        "length",
    )
    formula = f"rho_l = min(w_x * a_s{x} / d_{x} + w_y * a_s{y} / d_{y}, 0.02)"
    s.derive("Their ratio", formula, "", f"{BRIDGES}, (LL.123)")
    s.derive("Size factor", "k = min(1 + sqrt(200 / d), 2)", "", f"{EC2}, 6.2.2(1)")
    formula = "tau_c = 0.18 / gamma_c * k * (100 * rho_l * f_ck)**(1 / 3)"
    s.derive("Strength of the concrete", formula, "stress", f"{EC2}, (6.2a)")
    s.derive("Its least value", "tau_min = 0.035 * k**1.5 * sqrt(f_ck)", "stress", f"{EC2}, (6.3N)")
    stress = "max(tau_c, tau_min)"
    if not s.is_zero("n_phi"):
        s.derive("Mean compression", "sigma_cp = min(-n_phi / h, 0.2 * f_cd)", "stress")
        stress = f"max({stress} + 0.15 * sigma_cp, 0)"
    return f"min({stress}, 0.5 * nu * f_cd) * d"


def _without_links(s: Sheet, p: Point, beam: Beam, case: int, phi: str, name: str) -> None:
    """The resistance of the beam in the direction `phi`, which is called `name`."""
    _direction(s, p, case, phi)
    face = "b" if beam.bottom[0, case] else "t"
    if beam.bent[0, case]:
        s.say(f"That moment stretches the {_FACES[face]} face.")
    else:
        s.say("That moment is too small to show the face in tension, so the weaker one counts.")
    with s.in_millimetres():
        formula = f"{name} = {_plain(s, face)}"
        source = f"{EC2}, (6.2), (6.5)"
        s.step("Resistance without links", formula, beam.plain[0, case], "shear", source)


def _beams(s: Sheet, p: Point, shear: Shear, case: int) -> None:
    """Along the principal shear, and before it along any bars that resist less."""
    weakest = int(shear.limits[:, 0, case].argmin())
    bars_govern = shear.limits[weakest, 0, case] < _TIE * shear.limits[0, 0, case]
    if bars_govern:
        angle = p.section.bar_angles[weakest - 1]
        s.given(f"Along the {'xy'[weakest - 1]} bars, which govern", "angle", phi_1=angle)
        s.derive("Shear there", "v_1 = abs(v_x * cos(phi_1) + v_y * sin(phi_1))", "shear")
        _without_links(s, p, shear.beams[weakest], case, "phi_1", "v_Rdc1")
    source = f"{BRIDGES}, (LL.121)"
    s.step("Principal shear", "v_0 = sqrt(v_x**2 + v_y**2)", shear.v[0, case], "shear", source)
    if s.is_zero("v_x"):
        s.given("Its direction", "angle", phi_0=90)
    else:
        s.derive("Its direction", "phi_0 = atan(v_y / v_x)", "angle", f"{BRIDGES}, (LL.122)")
    _without_links(s, p, shear.beams[0], case, "phi_0", "v_Rdc0" if bars_govern else "v_Rdc")
    if bars_govern:
        formula = "v_Rdc = min(v_Rdc0, v_Rdc1 * v_0 / v_1)"
        s.step("The most that needs no links", formula, shear.plain[0, case], "shear")


def _with_links(s: Sheet, solved: Solved, shear: Shear, case: int) -> None:
    if not s.gives("d", shear.d[0, case], "length"):
        depths = (f"(w_x * d_x{face} + w_y * d_y{face})" for face in _FACES)
        formula = f"d = min({', '.join(depths)}) / (w_x + w_y)"
        s.step("The lesser depth", formula, shear.d[0, case], "length")
    s.derive("Lever arm", f"z = {LEVER} * d", "length", f"{EC2}, 6.2.3(1)")
    bounds = f"{STEEPEST:g}), {FLATTEST:g})"
    formula = f"cottheta = min(max(v_0 / (a_sw * z * f_yd), {bounds}"
    cot = shear.cot(solved.asw)[0, case]
    s.step("The steepest strut for these links", formula, cot, "", f"{EC2}, (6.7N)")
    s.check("The links", "v_0 ≤ a_sw * z * f_yd * cottheta", "shear", f"{EC2}, (6.8)")
    formula = "v_0 ≤ z * nu * f_cd / (cottheta + 1 / cottheta)"
    s.check("The struts", formula, "shear", f"{EC2}, (6.9)")
    for part, product in _PULLS.items():
        words = "The struts' pull" if part == "x" else ""
        source = f"{BRIDGES}, (LL.124–127)" if words else ""
        s.derive(words, f"Deltan_{part} = {product} / v_0 * cottheta", "force", source)
    formula = (
        f"cottheta_R = min(sqrt(max(nu * f_cd / (a_sw * f_yd) - 1, {STEEPEST**2:g})), {FLATTEST:g})"
    )
    words = "The strut that resists most, where (6.8) equals (6.9)"
    s.step(words, formula, shear.best_cot(solved.asw)[0, case], "")
    links = "a_sw * f_yd * cottheta_R"
    struts = "nu * f_cd / (cottheta_R + 1 / cottheta_R)"
    s.derive("Resistance with links", f"v_Rd = min({links}, {struts}) * z", "shear")


def _least_links(s: Sheet, solved: Solved) -> None:
    rules = solved.job.rules
    if solved.shear is None or not (solved.asw[0] and solved.shear.least()[0]):
        return
    words = "Least links; 1 mm²/m² is a ratio of 10⁻⁶"
    s.check(words, "0.08 * sqrt(f_ck) / f_yk ≤ a_sw", "links", f"{EC2}, (9.5N)")
    if rules.detailing == "slab":
        s.let("length", h_min=THINNEST_WITH_LINKS)
        s.check("Thick enough for links", "h_min ≤ h", "length", f"{EC2}, 9.3.2(1)")


def add_pull(s: Sheet, p: Point, solved: Solved, case: int) -> None:
    """One case's membrane forces for strength, which `p` has. Its shear has been worked."""
    plain = solved.job.points.loads[0, case]
    pulled = p.loads[case]
    if (plain == pulled).all():
        return
    for part, before, after in zip(_PULLS, plain, pulled, strict=False):
        s.let("force", **{f"n_{part}_0": before, f"Deltan_{part}": after - before})
        words = Markup("With the struts' pull{}").format(p.under(case)) if part == "x" else ""
        s.step(words, f"n_{part} = n_{part}_0 + Deltan_{part}", after, "force")


def _case(s: Sheet, p: Point, solved: Solved, shear: Shear, case: int) -> None:
    assert solved.job.shears is not None
    s.part(Markup("Transverse shear{}").format(p.under(case)))
    for name, kind, value in zip(LOADS, KINDS, p.loads[case], strict=True):
        s.let(kind, **{name: value})
    s.let("shear", **dict(zip(("v_x", "v_y"), solved.job.shears[0, case], strict=True)))
    _beams(s, p, shear, case)
    used = shear.utilisation(solved.asw)[0, case]
    with s.in_millimetres():
        resistance = "v_Rdc"
        if solved.asw[0] and not shear.too_thin[0]:
            if shear.needs_links[0, case]:
                s.say("The shear is greater than that, so the links carry it all.")
                if solved.designed:
                    s.say(_FEWEST)
                _with_links(s, solved, shear, case)
                resistance = "max(v_Rdc, v_Rd)"
        elif solved.asw[0]:
            s.warn("The slab is too thin for links, so those given do not count.")
        if s.gives(f"v_0 / {resistance}", used, ""):
            s.step("Utilisation", f"u_v = v_0 / {resistance}", used, "")
        s.check("Verdict", f"v_0 ≤ {resistance}", "shear")
    if used > 1 and not shear.too_thin[0]:
        s.warn(_NOT_LINKS_ALONE)


def table(s: Sheet, p: Point, solved: Solved, rows: list[int], remark: str) -> None:
    """Each case's shears. With bars, also their resistance and the pull of any struts."""
    shear = solved.shear
    if shear is None or solved.job.shears is None:
        return
    columns = dict(zip(("v_x", "v_y"), solved.job.shears[0].T, strict=True)) | {"v_0": shear.v[0]}
    caption = f"The transverse shears{remark}"
    if not np.isnan(p.areas).any():
        columns["v_Rdc"] = shear.plain[0]
    if (pull := shear.loads(solved.asw)[0, :, :3] - p.loads[:, :3]).any():
        columns |= dict(zip((f"Deltan_{part}" for part in _PULLS), pull.T, strict=True))
        caption += ". In the steps for strength, each case's membrane forces include its Δn"
    s.table(
        ["Case", *(s.heading(name, "shear") for name in columns)],
        [[p.cases[i], *(Term(values[i], "shear") for values in columns.values())] for i in rows],
        caption,
    )


def work(
    s: Sheet, p: Point, solved: Solved, cases: Sequence[int], rows: list[int], remark: str
) -> None:
    """The worst case, and any of `cases` that has a pull. `p` has the loads without it."""
    shear = solved.shear
    if shear is None or not shear.v.any():
        return
    table(s, p, solved, rows, remark)
    if solved.asw[0] and solved.designed and not shear.needs_links.any():
        s.say(_SPARE)
    pulling = (case for case in cases if shear.needs_links[0, case])
    for case in dict.fromkeys([*worst(solved), *pulling]):
        _case(s, p, solved, shear, case)
    with s.in_millimetres():
        _least_links(s, solved)
