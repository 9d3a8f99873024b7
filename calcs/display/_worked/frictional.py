"""Worked steps for the frictional limit design of a plate."""

import math

from calcs import frictional
from calcs._forces import Forces
from calcs.display._sheet import Sheet, Term
from calcs.display._worked._method import BAZANT_LIN, Method, Pick

_CONVERGED = 2e-3
"""Two critical planes agree on the steel to 0.1 %, so a step on one of them may miss by as much."""
_NO_BLOCK = 1e-5
"""A block shallower than this share of the thickness is the search's round-off."""


def _source(equation: str) -> str:
    return f"{BAZANT_LIN}, Eq. {equation}"


def _plane(s: Sheet, theta: float, xi: float) -> None:
    """The forces and moments on the critical plane."""
    s.found("Critical plane", {"theta": Term(theta, "angle"), "xi": Term(xi, "")}, _source("16"))
    for v, kind in (("n", "force"), ("m", "moment")):
        normal = f"{v}_x * cos(theta)**2 + {v}_y * sin(theta)**2 + {v}_xy * sin(2 * theta)"
        shear = f"({v}_y - {v}_x) / 2 * sin(2 * theta) + {v}_xy * cos(2 * theta)"
        s.derive(f"{kind.capitalize()}s on that plane", f"{v}_n = {normal}", kind, _source("2"))
        s.derive("", f"{v}_nt = {shear}", kind)


def _net(s: Sheet, f: str, sx: float, sy: float, dowels: bool) -> None:
    """The bar forces of face `f`, by moments about the centre of the block."""
    s.derive("Depth of the block", "a = xi * h", "length", _source("7"))
    for way, own, other, n in (("x", "cos", "sin", 1), ("y", "sin", "cos", 2)):
        share = f"{own}(theta)**2"
        if dowels:
            share += f" + delta_{n} * {other}(theta)**2"
        s.derive(f"Share of the {way} bars", f"w_{way} = {share}", "", _source("3"))
        s.derive("Their lever arm", f"z_{way} = d_{way} - a / 2", "length")
    s.given("Difference of the bar forces", "force", _source("16"), X=sx - sy)
    total = "(2 * m_n + n_n * (h - a) - X * (w_x * z_x - w_y * z_y)) / (w_x * z_x + w_y * z_y)"
    s.step("Their sum", f"Y = {total}", sx + sy, "force", _source("10a"))
    s.step("x bars", f"n_sx{f} = (Y + X) / 2", sx, "force", _source("5"))
    s.step("y bars", f"n_sy{f} = (Y - X) / 2", sy, "force", _source("5"))


def _block(s: Sheet, f: str, compression: float, eta: float, kappa: float, dowels: bool) -> None:
    """The block opposite face `f`: its strength, its friction, and equilibrium."""
    x = f"n_sx{f}"
    y = f"n_sy{f}"
    formula = f"n_c = n_n - {x} * w_x - {y} * w_y"
    s.step("Force in the block", formula, -compression, "force", _source("10b"))
    s.check("Crushing", "abs(n_c) / a ≤ 0.85 * fprime_c", "stress", _source("12"))
    moment = f"{x} * w_x * (d_x - h / 2) + {y} * w_y * (d_y - h / 2) - n_c * (h - a) / 2"
    s.check("Equilibrium of moments", f"{moment} = m_n", "moment", _source("4"))
    if s.is_zero("n_c") or not math.isfinite(kappa):
        return
    s.given("Shear in the block", "", _source("11 and Eq. 10c corrected"), eta=eta, kappa=kappa)
    s.check("Friction", "abs(kappa) ≤ k", "", _source("12"))
    s.derive("Shear stress", "tau = -kappa * n_c / a", "stress", _source("6"))
    s.derive("Depth at which it reverses", "b = eta * a", "length", _source("7"))
    if dowels:
        x += " * (1 - delta_1)"
        y += " * (1 - delta_2)"
    shear = f"({y} - {x}) / 2 * sin(2 * theta) + tau * (2 * b - a)"
    torque = (
        f"({y} * (d_y - h / 2) - {x} * (d_x - h / 2)) / 2 * sin(2 * theta)"
        " - tau * b * (h - b) / 2 + tau * (a - b) * (h - a - b) / 2"
    )
    s.check("Equilibrium of shear", f"{shear} = n_nt", "force", _source("4"))
    s.check("Equilibrium of twist", f"{torque} = m_nt", "moment", _source("4"))


def _design(s: Sheet, r: frictional.Design, at: Pick) -> None:
    """Each net on its critical plane, and then the load factor of both."""
    load = Forces(*map(at, r.forces.components))
    section = {name: at(getattr(r, name)) for name in ("h", "dx", "dy", "fc", "k")}
    dowels = bool(at(r.dowel))
    s.tolerance = _CONVERGED
    s.part("Section and load")
    s.given("Membrane forces", "force", n_x=load.nx, n_y=load.ny, n_xy=load.nxy)
    s.given("Moments", "moment", m_x=load.mx, m_y=load.my, m_xy=load.mxy)
    s.given("Thickness and depths", "length", h=at(r.h), d_x=at(r.dx), d_y=at(r.dy))
    s.given("Cylinder strength", "stress", fprime_c=at(r.fc))
    s.given("Friction coefficient", "", k=at(r.k))
    if math.isnan(at(r.sx)):
        return

    for f, face, sx, sy, theta, xi in (
        ("b", "Bottom", at(r.sx), at(r.sy), at(r.theta), at(r.xi)),
        ("t", "Top", at(r.sx_top), at(r.sy_top), at(r.theta_top), at(r.xi_top)),
    ):
        s.part(f"{face} net")
        if not (sx or sy):
            s.say("No plane needs it.")
            continue
        if f == "t":
            s.given(
                "Moments, seen from this face", "moment", m_x=-load.mx, m_y=-load.my, m_xy=-load.mxy
            )
        if xi <= _NO_BLOCK:
            xi = 0.0
        _plane(s, theta, xi)
        if not xi or (dowels and f == "t"):
            words = "By search" if xi else "The plane is in tension throughout; by the lever rule"
            s.given(words, "force", **{f"n_sx{f}": sx, f"n_sy{f}": sy})
            continue
        if dowels:
            s.given("Dowel coefficients", "", delta_1=at(r.delta1), delta_2=at(r.delta2))
        _net(s, f, sx, sy, dowels)
        if f == "b":
            _block(s, f, at(r.compression), at(r.eta), at(r.kappa), dowels)
        else:
            top = frictional.plane(load.flipped(), theta=theta, xi=xi, x=sx - sy, **section)
            _block(s, f, -top.sigma_n * xi * at(r.h), float(top.eta), float(top.kappa), dowels)

    nets = {name: at(getattr(r, name)) for name in ("sx", "sy", "sx_top", "sy_top")}
    one = frictional.Design(status="", forces=load, **nets, **section)
    s.part("All planes together")
    s.say(
        "The method takes one plane at a time. Limit analysis of the whole element gives the share "
        "of the load that these nets are proved to carry."
    )
    s.let("", lam=one.load_factor)
    with s.within(0):
        words = "Load factor: 1, to the precision of the search"
        s.check(words, f"lam ≥ {1 - _CONVERGED:g}", "", "calcs.shell.exact")


METHODS = {
    "frictional.Design": Method(
        title="Plate: frictional limit design",
        work=_design,
        demand=lambda r: r.total,
        assumptions=(
            "A crack may lie on any plane normal to the plate. The bars yield in tension, and the "
            "concrete takes no tension.",
            "The compression block has a uniform normal stress, and a shear stress of one size "
            "whose sign may change once.",
        ),
        unchecked=(
            "The concrete's principal stress.",
            "Whether the bars reach their yield strain.",
        ),
    )
}
