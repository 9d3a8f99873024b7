"""Worked steps for the depth of the compression zone, and the minimum and greatest steel."""

import numpy as np
from markupsafe import Markup

from calcs import ec2
from calcs._code import check, ductility, limits
from calcs._layers import ACROSS, OPPOSITE
from calcs.display._sheet import Sheet
from calcs.display._worked import state
from calcs.display._worked._method import EC2
from calcs.display._worked.point import Point
from calcs.display._worked.state import KINDS, LAYERS, LOADS, is_plain
from calcs.ec2._limits import GREATEST_RATIO
from calcs.project._eurocode import Solved
from calcs.shell import _faces

_NAMES = list(LAYERS)
_THRUST = (
    "The limit is for bending without thrust. Where a thrust acts along the bars, its moment is "
    "taken off and not added, which lifts the limit gradually. The zone may then be deeper."
)
_DEEPER = (
    "Under this thrust the compression zone is deeper than the limit for bending. Do not count on "
    "this point to redistribute moments."
)
_APART = (
    "A slab's two faces are added, unless the cases, with any pull from links, stretch these bars "
    "at one face at a time."
)
_NEAR = 1e-3
"""A face's strength may be within this share of the full or the cracked one, and be called so."""
_ROUND_OFF = 1e-9
_SINE = "sin(alpha_y - alpha_x)"


def _used(solved: Solved, relaxed: bool) -> np.ndarray:
    return ductility.beams(solved.job, relaxed).utilisation(np.nan_to_num(solved.areas))[0]


def deepest(solved: Solved) -> list[int]:
    """The case that comes nearest to the limit on x/d, and the same with a thrust counted."""
    return [int(_used(solved, relaxed).max(axis=1).argmax()) for relaxed in (True, False)]


def _along_turned_bars(s: Sheet) -> None:
    """The components of the load along the two sets of bars, named with a prime."""
    words = "Along the bars"
    for letter, kind in (("m", "moment"), ("n", "force")):
        x, y, xy = (f"{letter}_{part}" for part in ("x", "y", "xy"))
        for own, angle in (("x", "alpha_y"), ("y", "alpha_x")):
            top = f"{x} * sin({angle})**2 + {y} * cos({angle})**2 - {xy} * sin(2 * {angle})"
            s.derive(words, f"{letter}prime_{own} = ({top}) / {_SINE}**2", kind)
            words = ""
    top = (
        "m_xy * sin(alpha_x + alpha_y) - m_x * sin(alpha_x) * sin(alpha_y) "
        "- m_y * cos(alpha_x) * cos(alpha_y)"
    )
    s.derive("", f"mprime_xy = ({top}) / {_SINE}**2", "moment")


def _moment(layer: str, prime: str, relaxed: bool) -> str:
    direction = layer[0]
    sign = "" if layer[1] == "b" else "-"
    normal = f"n{prime}_{direction}"
    axial = f"abs({normal} * z_{layer})" if relaxed else f"{normal} * abs(z_{layer})"
    return f"max({sign}m{prime}_{direction} + abs(m{prime}_xy) - {axial}, 0)"


def _demand(s: Sheet, p: Point, index: int, value: float, relaxed: bool) -> None:
    layer = _NAMES[index]
    angles = np.array(p.section.bar_angles)
    prime = "" if is_plain(angles) else "prime"
    if prime:
        _along_turned_bars(s)
    formula = _moment(layer, prime, relaxed)
    if not np.isclose(np.cos(np.radians(angles[1] - angles[0])), 0):
        crossing = _moment(_NAMES[ACROSS[index]], prime, relaxed)
        s.derive("The bars that cross them", f"M_o = {crossing}", "moment")
        formula += " + abs(cos(alpha_y - alpha_x)) * M_o"
    s.step(f"Moment on the {LAYERS[layer]} bars", f"M = {formula}", value, "moment")


def _beam(s: Sheet, p: Point, solved: Solved, relaxed: bool) -> None:
    """The case and the layer that come nearest to the limit, up to their utilisation."""
    used = _used(solved, relaxed)
    case, index = map(int, np.unravel_index(used.argmax(), used.shape))
    layer = _NAMES[index]
    other = _NAMES[OPPOSITE[index]]
    beams = ductility.beams(solved.job, relaxed)
    fck = solved.job.rules.fck
    title = "Depth of the compression zone" if relaxed else "The zone with the thrust counted"
    s.part(Markup("{}{}").format(title, p.under(case)))
    for name, kind, value in zip(LOADS, KINDS, p.loads[case], strict=True):
        s.let(kind, **{name: value})
    if solved.asw[0]:
        s.say(
            "The forces here are the table's, without any pull from links, which may crack a face."
        )
    if relaxed and (p.loads[case, :2] < 0).any():
        s.say(_THRUST)
    _demand(s, p, index, beams.demand[0, case, index], relaxed)
    formula = f"x_u = {ec2.depth_limit(fck):g} * d_{layer}"
    s.derive("Greatest depth", formula, "length", f"{EC2}, 5.6.3(2)")
    formula = "psi = min(eta * lam_b, 1 - epsilon_c2 / (epsilon_cu2 * (n + 1)))"
    s.step("Mean stress there, as a share", formula, ductility.filling(fck), "", f"{EC2}, 3.1.7")
    s.terms.pop(f"nu_{other[1]}", None)  # that of an earlier case
    share = _faces.strength(solved.job.plates)[0, case, "bt".index(other[1])]
    _, strength = state.strength_of(s, share * p.section.fcd, other[1])
    if strength == "nu_c * f_cd":
        s.say("This case also stretches the compressed face in some direction, which cracks it.")
    formula = f"M_lim = psi * {strength} * x_u * (d_{layer} - lam_b * x_u / 2)"
    with s.within(_NEAR):
        s.step("Moment at that depth", formula, beams.limit[0, case, index], "moment")
    capacity, on_concrete = "M_lim", "M"
    if p.areas[OPPOSITE[index]]:
        formula = f"sigma_sc = min(E_s * epsilon_cu2 * max(1 - c_{other} / x_u, 0), f_yd)"
        s.derive(f"Stress in the {LAYERS[other]} bars", formula, "stress")
        formula = f"M_sc = a_s{other} * sigma_sc * (d_{layer} - c_{other})"
        s.derive("Moment that they could add", formula, "moment")
        capacity, on_concrete = "(M_lim + M_sc)", "(M - M_sc)"
    if relaxed:
        s.step("Utilisation", f"u_x = M / {capacity}", used[case, index], "")
        s.check("Verdict", "u_x ≤ 1", "")
        return
    s.step("Its ratio, which is not limited", f"u_n = M / {capacity}", used[case, index], "")
    if used[case, index] > 1:
        formula = f"mu = {on_concrete} / (psi * {strength} * d_{layer}**2)"
        s.derive("The concrete's share of the moment", formula, "")
        if 2 * s.value("lam_b * mu") < 1:
            formula = "xi = (1 - sqrt(1 - 2 * lam_b * mu)) / lam_b"
            s.derive("So x/d, by the stress block", formula, "")
        else:
            s.say("No stress block that ends short of these bars carries it.")
        s.warn(_DEEPER)


def depth(s: Sheet, p: Point, solved: Solved) -> None:
    """The limit on x/d, and then any case whose thrust makes the zone deeper still."""
    limited = _used(solved, relaxed=True).max()
    if limited:
        _beam(s, p, solved, relaxed=True)
    if _used(solved, relaxed=False).max() > limited * (1 + _ROUND_OFF):
        _beam(s, p, solved, relaxed=False)


def _least(s: Sheet, solved: Solved, loads: np.ndarray) -> None:
    job = solved.job
    wall = job.rules.detailing == "wall"
    least = check.least_areas(job, loads)[0]
    if not wall:
        s.say("The minimum applies to each layer that would need steel, were its face a wall.")
        formula = "rho_min = max(0.26 * f_ctm / f_yk, 0.0013)"
        s.derive("Minimum ratio", formula, "", f"{EC2}, (9.1N)")
    for (layer, words), area in zip(LAYERS.items(), least, strict=True):
        if area:
            formula = "0.001 * h" if wall else f"rho_min * d_{layer}"
            s.check(words, f"{formula} ≤ a_s{layer}", "area", f"{EC2}, 9.6" if wall else "")
    source = f"{EC2}, {'9.6.3(1)' if wall else '9.3.1.1(2)'}"
    areas = solved.areas[0]
    shares = limits.transverse(job.rules)
    for index, share in enumerate(shares):
        main = areas[ACROSS[index]]
        if share and main and (main >= areas[index] or not shares[ACROSS[index]]):
            layer = _NAMES[index]
            relation = f"{share:g} * a_s{_NAMES[ACROSS[index]]} ≤ a_s{layer}"
            s.check(f"{LAYERS[layer]}, as secondary bars", relation, "area", source)


def steel(s: Sheet, solved: Solved) -> None:
    job = solved.job
    if job.rules.detailing == "none":
        return
    s.part("Minimum and greatest steel")
    loads = job.points.loads if solved.shear is None else solved.shear.loads(solved.asw)
    with s.in_millimetres():
        _least(s, solved, loads)
        if job.rules.detailing == "slab":
            s.say(_APART)
        counted = limits.counted(job, loads, solved.areas)[0]
        index = int(counted.argmax())
        formula = f"a_s{_NAMES[index]}"
        if counted[index] > solved.areas[0, index]:
            formula += f" + a_s{_NAMES[OPPOSITE[index]]}"
        source = f"{EC2}, {'9.6.2(1)' if job.rules.detailing == 'wall' else '9.2.1.1(3)'}"
        s.check("Greatest steel", f"{formula} ≤ {GREATEST_RATIO} * h", "area", source)
