"""The crack model of Bažant & Oh (1983): each formula derived, and set against the printed one."""

from functools import cache

import sympy as sp

__all__ = [
    "bond_slip",
    "cracked_concrete",
    "dense_bars",
    "dowel_flexibility",
    "printed_concrete",
    "residuals",
    "sparse_bars",
]

_D, _D2, _EC, _ES, _CONE, _LENGTH = sp.symbols("D D_2 E_c E_s kappa s'", positive=True)
_BOND, _STRESS, _AREA = sp.symbols("U_b sigma_s A_s", positive=True)
_BETA, _FREE, _EI = sp.symbols("beta f EI", positive=True)
_NU, _G, _K, _DILATANCY, _C, _GAP, _S = sp.symbols("nu G_c k alpha_d c e s", positive=True)
_STRAIN = sp.Matrix(sp.symbols("epsilon_nn epsilon_tt gamma_nt"))
_DOWEL_N, _DOWEL_T = sp.symbols("sigma_nn^d sigma_nt^d")
_Z = sp.Symbol("z", positive=True)


def _integral(integrand: sp.Expr, start: sp.Expr, end: sp.Expr) -> sp.Expr:
    """The integral of a polynomial in z, far sooner than `sp.integrate` finds it."""
    primitive = sp.Poly(integrand, _Z).integrate().as_expr()
    return primitive.subs(_Z, end) - primitive.subs(_Z, start)


def _stiffening(reach: sp.Expr) -> sp.Expr:
    """p_eq/p if the cone of strained concrete widens for `reach` from each crack, then stops."""
    ring = (_D + 2 * _CONE * _Z) ** 2 - _D**2
    half = _integral(ring, 0, reach) + ring.subs(_Z, reach) * (_LENGTH / 2 - reach)
    return 1 + _EC / _ES * sp.factor(2 * half / (_D**2 * _LENGTH))


def sparse_bars() -> sp.Expr:
    """p_eq/p from the strain energy of two whole cones, Eqs. 1 and 2. Their slope is kappa.

    Examples:
        >>> from calcs.symbolic import cracks
        >>> cracks.sparse_bars()
        1 + E_c*kappa*s'*(3*D + kappa*s')/(3*D**2*E_s)
    """
    return _stiffening(_LENGTH / 2)


def dense_bars() -> sp.Expr:
    """p_eq/p when the cones are cut off at the diameter D_2, Eqs. 3 and 4.

    Examples:
        >>> from calcs.symbolic import cracks
        >>> sorted(cracks.dense_bars().free_symbols, key=str)
        [D, D_2, E_c, E_s, kappa, s']
    """
    return _stiffening((_D2 - _D) / (2 * _CONE))


def bond_slip() -> sp.Expr:
    """p_eq/p when the bar sheds the bond force U_b per unit length, Eq. 5.

    Examples:
        >>> from calcs.symbolic import cracks
        >>> cracks.bond_slip()
        4*A_s*sigma_s/(4*A_s*sigma_s - U_b*s')
    """
    mean = _integral(_STRESS - _BOND * _Z / _AREA, 0, _LENGTH / 2) / (_LENGTH / 2)
    return sp.factor(_STRESS / mean)


def dowel_flexibility() -> sp.Expr:
    """Slip per unit dowel force: a bar on an elastic bed, free for f on each side (Eq. 8).

    Examples:
        >>> from calcs.symbolic import cracks
        >>> cracks.dowel_flexibility()
        (2*beta**3*f**3 + 6*beta**2*f**2 + 6*beta*f + 3)/(3*EI*beta**3)
    """
    # The deflections that solve EI y'''' + 4 EI β⁴ y = 0 and die away into the concrete.
    a, b = sp.symbols("a b")
    y = sp.exp(-_BETA * _Z) * (a * sp.cos(_BETA * _Z) + b * sp.sin(_BETA * _Z))
    slope, moment, shear = (y.diff(_Z, n).subs(_Z, 0) for n in (1, 2, 3))
    ends = sp.solve([_EI * moment - _FREE, _EI * shear - 1], [a, b])
    return sp.factor(2 * ((a - slope * _FREE).subs(ends) + _FREE**3 / (3 * _EI)))


def cracked_concrete(way: int = 1) -> tuple[sp.Matrix, sp.Matrix]:
    """The matrix and the vector of Eq. 21, solved from Eqs. 14 to 18 for slip `way`, 1 or −1.

    Examples:
        >>> from calcs.symbolic import cracks
        >>> [part.shape for part in cracks.cracked_concrete()]
        [(3, 3), (3, 1)]
    """
    pressure, tt = sp.symbols("p sigma_tt")
    nn = _DOWEL_N - pressure
    nt = way * (_K * pressure + _C) + _DOWEL_T
    along = sp.solve(_STRAIN[1] - (tt - _NU * nn) / _EC, tt)[0]
    width = _S * (_STRAIN[0] - (nn - _NU * along) / _EC)
    slip = _S * (_STRAIN[2] - nt / _G)
    gap = sp.expand(width - way * _DILATANCY * slip - _GAP)
    solved = -gap.subs(pressure, 0) / gap.coeff(pressure)
    stress = sp.Matrix([nn, along, nt]).subs(pressure, solved)
    return stress.jacobian(_STRAIN), stress.subs(dict.fromkeys(_STRAIN, 0))


def printed_concrete(way: int = 1) -> tuple[sp.Matrix, sp.Matrix]:
    """The same matrix and vector as Eqs. 21 to 24 print them.

    Examples:
        >>> from calcs.symbolic import cracks
        >>> cracks.printed_concrete()[0][0, 0]
        1/(alpha_d*k/G_c + (1 - nu**2)/E_c)
    """
    k = way * _K
    a = way * _DILATANCY
    c = way * _C
    star = 1 / ((1 - _NU**2) / _EC + a * k / _G)
    g = a * c / _G - _GAP / _S - (1 - _NU**2) / _EC * _DOWEL_N + a * _DOWEL_T / _G
    matrix = sp.Matrix([[1, _NU, -a], [_NU, _EC / star + _NU**2, -a * _NU], [-k, -k * _NU, a * k]])
    vector = [g * star + _DOWEL_N, _NU * (g * star + _DOWEL_N), -k * g * star + c + _DOWEL_T]
    return star * matrix, sp.Matrix(vector)


@cache
def residuals() -> dict[str, sp.Expr]:
    """Each printed formula less the derived one, by equation. All are zero.

    Examples:
        >>> from calcs.symbolic import cracks
        >>> cracks.residuals()["Eq. 5"]
        0
    """
    spread = _CONE * _LENGTH
    n = _EC / _ES
    bf = _BETA * _FREE
    cut = 3 * spread * (_D2**2 - _D**2) - _D2**2 * (2 * _D2 - 3 * _D) - _D**3
    stiffness = 3 * _BETA**3 * _EI / (3 + 6 * bf + 6 * bf**2 + 2 * bf**3)
    # The volumes of strained concrete in Eqs. 1 and 3, and that of the bar, each over π.
    bar = _D**2 * _LENGTH / 4
    tip = 2 * (_D / 2) ** 3 / (3 * _CONE)
    cones = 2 * ((_D + spread) / 2) ** 3 / (3 * _CONE) - tip - bar
    stumps = _D2**2 / 4 * (_LENGTH - (2 * _D2 - 3 * _D) / (3 * _CONE)) - tip - bar
    sparse = 1 + n * cones / bar, 1 + spread * n / (3 * _D) * (spread / _D + 3)
    dense = 1 + n * stumps / bar, 1 + n * cut / (3 * spread * _D**2)
    gaps = {
        "Eqs. 1, 2": [printed - sparse_bars() for printed in sparse],
        "Eqs. 3, 4": [printed - dense_bars() for printed in dense],
        "Eq. 5": [1 / (1 - _BOND * _LENGTH / (4 * _STRESS * _AREA)) - bond_slip()],
        "Eq. 6": [2 - bond_slip().subs(_BOND, 2 * _STRESS * _AREA / _LENGTH)],
        "Eqs. 8, 9": [1 / stiffness - dowel_flexibility()],
        "Eqs. 19–24": [
            entry
            for way in (1, -1)
            for printed, derived in zip(printed_concrete(way), cracked_concrete(way), strict=True)
            for entry in printed - derived
        ],
    }
    return {
        name: sum(abs(sp.expand(sp.numer(sp.together(gap)))) for gap in some)
        for name, some in gaps.items()
    }
