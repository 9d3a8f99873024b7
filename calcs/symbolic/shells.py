"""Baumann's truss and its extension to shells, in SymPy.

Equation numbers are those of the paper cited as `baumann_extension`. Here angles are radians.
"""

from functools import cache

import sympy as sp

__all__ = ["column", "energy", "matrix", "stationary", "strains", "truss"]

nx, ny, nxy, phi = sp.symbols("n_x n_y n_xy varphi", real=True)
nsx, nsy, nc = sp.symbols("n_sx n_sy n_c", real=True)
ex, ey, ec = sp.symbols("varepsilon_x varepsilon_y varepsilon_c", real=True)
Es, Ec, asx, asy, h = sp.symbols("E_s E_c a_sx a_sy h", positive=True)


def column(angle: sp.Expr, z: sp.Expr) -> sp.Matrix:
    """Eq. 16: (nx, ny, nxy, mx, my, mxy) of a unit force along `angle` at the level `z`.

    Examples:
        >>> from calcs.symbolic import shells
        >>> list(shells.column(0, shells.h / 2))
        [1, 0, 0, h/2, 0, 0]
    """
    c = sp.cos(angle)
    s = sp.sin(angle)
    membrane = [c**2, s**2, c * s]
    return sp.Matrix(membrane + [z * part for part in membrane])


@cache
def truss() -> dict[sp.Symbol, sp.Expr]:
    """Eqs. 1 to 4: the forces in the x bars, the y bars and a strut along `phi`.

    Examples:
        >>> from calcs.symbolic import shells
        >>> shells.truss()[shells.nc]
        2*n_xy/sin(2*varphi)
    """
    carried = nsx * column(0, 0) + nsy * column(sp.pi / 2, 0) + nc * column(phi, 0)
    solution = sp.solve(carried[:3, 0] - sp.Matrix([nx, ny, nxy]), [nsx, nsy, nc])
    return {force: sp.simplify(solution[force]) for force in (nsx, nsy, nc)}


def strains() -> dict[sp.Symbol, sp.Expr]:
    """Eqs. 5 to 7: the elastic strains of the two sets of bars and of the strut.

    Examples:
        >>> from calcs.symbolic import shells
        >>> shells.strains()[shells.ex]
        n_sx/(E_s*a_sx)
    """
    return {ex: nsx / (Es * asx), ey: nsy / (Es * asy), ec: nc / (Ec * h)}


def energy() -> sp.Expr:
    """Eq. 8: the deformation energy per unit area.

    Examples:
        >>> from calcs.symbolic import shells
        >>> shells.energy()
        n_sy**2/(2*E_s*a_sy) + n_sx**2/(2*E_s*a_sx) + n_c**2/(2*E_c*h)
    """
    return (nsx * ex + nsy * ey + nc * ec).subs(strains()) / 2


@cache
def stationary() -> sp.Expr:
    """Eq. 10: the expression in the three strains that vanishes where the energy is least.

    Examples:
        >>> from calcs.symbolic import shells
        >>> shells.stationary()
        -varepsilon_c*cos(2*varphi) + varepsilon_x*cos(varphi)**2 - varepsilon_y*sin(varphi)**2
    """
    as_strain = {nsx: ex * Es * asx, nsy: ey * Es * asy, nc: ec * Ec * h}
    scale = (sp.sin(phi) * sp.cos(phi)) ** 2 / nxy
    return sum(  # Eq. 9, term by term
        energy().diff(force).subs(as_strain) * sp.simplify(scale * value.diff(phi))
        for force, value in truss().items()
    )


def matrix() -> sp.Matrix:
    """Eq. 19: T for the x bars, y bars and strut of the bottom face, and then of the top.

    Examples:
        >>> from calcs.symbolic import shells
        >>> list(shells.matrix()[:, 0])
        [1, 0, 0, z_xb, 0, 0]
    """
    columns = []
    for face in "bt":
        zx, zy, zc, angle = sp.symbols(f"z_x{face} z_y{face} z_c{face} varphi_{face}", real=True)
        columns += [column(0, zx), column(sp.pi / 2, zy), column(angle, zc)]
    return sp.Matrix.hstack(*columns)
