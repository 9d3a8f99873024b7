"""Worked steps for the width of a wall's cracks."""

import numpy as np

from calcs.cracks import Crack, Reading, Widest
from calcs.display._sheet import Sheet
from calcs.display._worked._method import BAZANT_OH, Method, Pick

_STIFFENING = {
    "Eq. 2": "1 + k_c * {l} * E_c / (3 * D * E_s) * (k_c * {l} / D + 3)",
    "Eq. 4": "1 + E_c / E_s * (1 / {p} - 1 - D * (2 / {p}**1.5 - 3 / {p} + 1) / (3 * k_c * {l}))",
    "Eq. 5": "1 / (1 - U_b * {l} / ({stress} * pi * D**2))",
}
_PARALLEL = 1e6
"""Bars that run this many spacings between two cracks lie along them, and have no s′ to show."""


def _source(equations: str) -> str:
    return f"{BAZANT_OH}, {equations}"


def _inputs(s: Sheet, r: Crack, at: Pick) -> None:
    """The wall, its load, and which effects are counted."""
    w = r.wall
    s.part("Wall and service load")
    s.given("Membrane forces", "force", n_x=at(r.nx), n_y=at(r.ny), n_xy=at(r.nxy))
    lengths = {"h": at(w.h), "D": at(w.diameter), "s": at(w.spacing)}
    s.given("Thickness, bar diameter, crack spacing", "length", **lengths)
    s.given("Steel ratios", "", p_x=at(w.px), p_y=at(w.py))
    s.given("Strengths", "stress", fprime_c=at(w.fc), f_y=at(w.fy))
    s.given("Moduli", "modulus", E_c=at(w.ec), E_s=at(w.es))
    ratios = {"nu": at(w.poisson), "k": at(w.friction), "alpha_d": at(w.dilatancy)}
    s.given("Poisson's ratio, friction, dilatancy", "", **ratios)
    s.given("Cohesion", "stress", c=at(w.cohesion))
    s.given("Opening at zero slip", "width", e=at(w.initial_dilatancy))
    if w.tension_stiffening:
        s.given("Slope of the bond cone", "", k_c=at(w.cone_slope))
        s.given("Ultimate bond force", "force", U_b=at(w.bond))
    effects = (("Tension stiffening", w.tension_stiffening), ("Dowel action", w.dowel_action))
    s.say(" ".join(f"{name} is {'counted' if on else 'left out'}." for name, on in effects))
    for name, choice in vars(w.reading).items():
        if choice != getattr(Reading(), name):
            s.warn(f"This is another reading of the paper, for study: {name} is {choice}.")


def _strain(s: Sheet, way: str, governs: str, ratio: float, strain: float, usual: bool) -> None:
    """The mean strain along one set of bars. The formulas hold for the `usual` reading only."""
    words = f"Stiffening of the {way} bars"
    name = f"rho_{way}"
    names = {"l": f"sprime_{way}", "p": f"p_{way}", "stress": f"sigma_s{way}"}
    length = f"s / abs({'cos' if way == 'x' else 'sin'}(theta))"
    if usual and governs in _STIFFENING and s.value(length) < _PARALLEL * s.value("s"):
        s.derive(f"Crack spacing along {way}", f"{names['l']} = {length}", "span")
        formula = _STIFFENING[governs].format(**names)
        s.step(words, f"{name} = {formula}", ratio, "", _source(f"{governs}, least in Eq. 7"))
    else:
        s.given(words, "", "" if governs == "none" else _source(governs), **{name: ratio})
    formula = f"epsilon_{way} = sigma_s{way} / ({name} * E_s)"
    s.step(f"Mean strain along {way}", formula, strain, "strain", _source("Eq. 27"))


def _crack(s: Sheet, r: Crack, at: Pick) -> None:
    """The solver's stresses, then equilibrium and the width worked from them."""
    _inputs(s, r, at)
    if np.isnan(at(r.width)):
        return
    widest = isinstance(r, Widest)
    state = str(at(r.state))
    s.part("The widest crack" if widest else "The crack")
    words = "Its normal, by a search of all angles" if widest else "Its normal"
    s.given(words, "angle", theta=at(r.theta))
    stresses = {"sigma_sx": at(r.stress_x), "sigma_sy": at(r.stress_y)}
    s.given("Steel stress at the crack, by iteration", "stress", _source("Eq. 25"), **stresses)
    s.given(f"Slip; the state is “{state}”", "width", delta_t=at(r.slip))
    usual = r.wall.reading == Reading()
    _strain(s, "x", at(r.governs_x), at(r.stiffening_x), at(r.strain_x), usual)
    _strain(s, "y", at(r.governs_y), at(r.stiffening_y), at(r.strain_y), usual)

    s.part("Equilibrium")
    s.derive("What the bars leave to the concrete", "sigma_cx = n_x / h - p_x * sigma_sx", "stress")
    s.derive("", "sigma_cy = n_y / h - p_y * sigma_sy", "stress")
    s.derive("", "tau = n_xy / h", "stress")
    normal = "sigma_cx * cos(theta)**2 + sigma_cy * sin(theta)**2 + tau * sin(2 * theta)"
    shear = "(sigma_cy - sigma_cx) / 2 * sin(2 * theta) + tau * cos(2 * theta)"
    s.step("Normal stress on the crack", f"sigma_n = {normal}", at(r.concrete[0]), "stress")
    s.step("Shear stress on the crack", f"sigma_nt = {shear}", at(r.concrete[2]), "stress")
    normal = "sigma_n"
    shear = "sigma_nt"
    if r.wall.dowel_action:
        dowels = {"sigma_dn": at(r.dowel[0]), "sigma_dt": at(r.dowel[1])}
        s.given("Of which the dowels carry", "stress", _source("Eqs. 8 to 13"), **dowels)
        normal = "(sigma_n - sigma_dn)"
        shear = "(sigma_nt - sigma_dt)"
    s.check("The faces take no tension", f"{normal} ≤ 0", "stress")
    s.check("Friction", f"abs({shear}) ≤ c - k * {normal}", "stress", _source("Eq. 14"))

    s.part("Width")
    formula = "s * (epsilon_x + epsilon_y - (1 - nu) * (sigma_cx + sigma_cy) / E_c)"
    s.step("Crack width", f"w = {formula}", at(r.width), "width", _source("Eqs. 16 to 18"))
    s.check("Dilatancy", "alpha_d * abs(delta_t) + e ≤ w", "width", _source("Eq. 15 corrected"))
    if isinstance(r, Widest):
        s.let("stress", sigma_s_max=at(r.peak_stress))
        s.check("The steel is elastic at every angle", "sigma_s_max ≤ f_y", "stress")
    else:
        s.check("The steel is elastic", "max(abs(sigma_sx), abs(sigma_sy)) ≤ f_y", "stress")


METHODS = {
    "cracks.Crack": Method(
        title="Wall: crack width in service",
        work=_crack,
        demand=lambda r: r.width,
        measure="the widest crack",
        assumptions=(
            "The wall has one set of parallel cracks, whose spacing is given, not predicted.",
            "The steel and the concrete between the cracks are elastic.",
            "The width is a mean value, not the characteristic value that design codes limit.",
        ),
        unchecked=("Strength at the ultimate load.", "Creep and shrinkage.", "Bending."),
        units=("N", "mm"),
    )
}
