"""The check and design equations of the CIE4180 lecture, derived from equilibrium."""

import sympy as sp

__all__ = ["slab_check", "unity_check", "wall_check", "wall_design", "wall_equilibrium"]

nx, ny, nxy, nc, phi = sp.symbols("n_x n_y n_xy n_c varphi", real=True)
nsx, nsy = sp.symbols("n_sx n_sy", real=True)
mx, my, mxy, theta, u = sp.symbols("m_x m_y m_xy theta u", real=True)
mxb, myb, mxt, myt = sp.symbols("m_xb m_yb m_xt m_yt", positive=True)


def wall_equilibrium() -> dict[sp.Symbol, sp.Expr]:
    """The applied forces as the sum of the two steel forces and a strut force at `phi`.

    Examples:
        >>> from calcs.symbolic import lecture
        >>> lecture.wall_equilibrium()[lecture.nx]
        n_c*cos(varphi)**2 + n_sx
    """
    strut = sp.Matrix([sp.cos(phi), sp.sin(phi)])
    total = sp.diag(nsx, nsy) + nc * strut * strut.T
    return {nx: total[0, 0], ny: total[1, 1], nxy: total[0, 1]}


def wall_check() -> sp.Expr:
    """What equilibrium leaves of (nsx − nx)(nsy − ny) − nxy²: zero.

    Examples:
        >>> from calcs.symbolic import lecture
        >>> lecture.wall_check()
        0
    """
    return sp.expand(((nsx - nx) * (nsy - ny) - nxy**2).subs(wall_equilibrium()))


def wall_design() -> dict[sp.Expr, tuple[sp.Expr, ...]]:
    """(nsx, nsy, nc) for each strut angle at which nsx + nsy is stationary.

    Examples:
        >>> from calcs.symbolic import lecture
        >>> lecture.wall_design()
        {-pi/4: (n_x + n_xy, n_xy + n_y, -2*n_xy), pi/4: (n_x - n_xy, -n_xy + n_y, 2*n_xy)}
    """
    equations = [force - parts for force, parts in wall_equilibrium().items()]
    forces = sp.solve(equations, [nsx, nsy, nc], simplify=False)
    slope = sp.Symbol("t", real=True)
    total = sp.simplify((forces[nsx] + forces[nsy]).subs(phi, sp.atan(slope)))
    angles = [sp.atan(root) for root in sp.solve(total.diff(slope), slope)]
    return {at: tuple(forces[name].subs(phi, at) for name in (nsx, nsy, nc)) for at in angles}


def slab_check(top: bool = False) -> sp.Expr:
    """What is left of a face's two equilibrium equations without theta; zero at yield.

    Examples:
        >>> from calcs.symbolic import lecture
        >>> lecture.slab_check()
        m_x*m_y - m_x*m_yb - m_xb*m_y + m_xb*m_yb - m_xy**2
    """
    bars = -sp.diag(mxt, myt) if top else sp.diag(mxb, myb)
    normal = sp.Matrix([sp.cos(theta), sp.sin(theta)])
    equations = (sp.Matrix([[mx, mxy], [mxy, my]]) - bars) * normal
    slope = sp.solve(equations[0].subs(sp.sin(theta), u * sp.cos(theta)), u)[0]
    return sp.expand(mxy * equations[1].subs(sp.sin(theta), slope * sp.cos(theta)) / -sp.cos(theta))


def unity_check() -> sp.Expr:
    """The larger factor `u` on both bottom capacities that brings the face to yield.

    Examples:
        >>> from calcs.symbolic import lecture
        >>> lecture.unity_check().subs({lecture.mx: 0, lecture.my: 0, lecture.mxy: 1})
        1/(sqrt(m_xb)*sqrt(m_yb))
    """
    a, b, c = sp.Poly(slab_check().subs({mxb: u * mxb, myb: u * myb}), u).all_coeffs()
    return (-b + sp.sqrt(sp.expand(b**2 - 4 * a * c))) / (2 * a)
