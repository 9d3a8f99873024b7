"""The check and design equations of the CIE4180 lecture, derived from equilibrium."""

import sympy as sp

__all__ = ["slab_check", "unity_check", "wall_check", "wall_design", "wall_equilibrium"]

nx, ny, nxy, nc, phi = sp.symbols("n_x n_y n_xy n_c varphi", real=True)
nsx, nsy = sp.symbols("n_sx n_sy", real=True)
mx, my, mxy, theta, u = sp.symbols("m_x m_y m_xy theta u", real=True)
mxb, myb, mxt, myt = sp.symbols("m_xb m_yb m_xt m_yt", positive=True)


def wall_equilibrium() -> dict[sp.Symbol, sp.Expr]:
    """The applied forces as the sum of the two steel forces and a strut force at `phi`."""
    strut = sp.Matrix([sp.cos(phi), sp.sin(phi)])
    total = sp.diag(nsx, nsy) + nc * strut * strut.T
    return {nx: total[0, 0], ny: total[1, 1], nxy: total[0, 1]}


def wall_check() -> sp.Expr:
    """What equilibrium leaves of (nsx − nx)(nsy − ny) − nxy²: zero."""
    return sp.expand(((nsx - nx) * (nsy - ny) - nxy**2).subs(wall_equilibrium()))


def wall_design() -> dict[sp.Expr, tuple[sp.Expr, ...]]:
    """(nsx, nsy, nc) for each strut angle at which nsx + nsy is stationary."""
    equations = [force - parts for force, parts in wall_equilibrium().items()]
    forces = sp.solve(equations, [nsx, nsy, nc], simplify=False)
    slope = sp.Symbol("t", real=True)
    total = sp.simplify((forces[nsx] + forces[nsy]).subs(phi, sp.atan(slope)))
    angles = [sp.atan(root) for root in sp.solve(total.diff(slope), slope)]
    return {at: tuple(forces[name].subs(phi, at) for name in (nsx, nsy, nc)) for at in angles}


def slab_check(top: bool = False) -> sp.Expr:
    """What is left of a face's two equilibrium equations without theta; zero at yield."""
    bars = -sp.diag(mxt, myt) if top else sp.diag(mxb, myb)
    normal = sp.Matrix([sp.cos(theta), sp.sin(theta)])
    equations = (sp.Matrix([[mx, mxy], [mxy, my]]) - bars) * normal
    slope = sp.solve(equations[0].subs(sp.sin(theta), u * sp.cos(theta)), u)[0]
    return sp.expand(mxy * equations[1].subs(sp.sin(theta), slope * sp.cos(theta)) / -sp.cos(theta))


def unity_check() -> sp.Expr:
    """The larger factor `u` on both bottom capacities that brings the face to yield."""
    a, b, c = sp.Poly(slab_check().subs({mxb: u * mxb, myb: u * myb}), u).all_coeffs()
    return (-b + sp.sqrt(sp.expand(b**2 - 4 * a * c))) / (2 * a)
