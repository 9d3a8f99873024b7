"""Bažant & Lin (1982), Eqs. 2 to 11, derived with SymPy and set against the printed forms.

`C` and `S` are the cosine and sine of the plane's angle. The paper's Sx and Sy are `n_sx` and
`n_sy` here.
"""

from functools import cache

import sympy as sp

__all__ = [
    "a",
    "b",
    "coefficients",
    "collected",
    "equilibrium",
    "plane_forces",
    "quadratic",
    "residuals",
    "shear_proof",
    "solution",
    "substituted",
]

C, S, X, Y, xi, eta, kappa, z = sp.symbols("C S X Y xi eta kappa z")
h, dx, dy, depth, reversal = sp.symbols("h d_x d_y a b")
sx, sy, d1, d2, sigma, tau = sp.symbols("n_sx n_sy delta_1 delta_2 sigma_n sigma_nt")
nn, nnt, mn, mnt = sp.symbols("n_n n_nt m_n m_nt")

a = dict(enumerate(sp.symbols("a1:8"), 1))
"""The symbols a1 to a7, by number."""
b = dict(enumerate(sp.symbols("b1:5"), 1))
"""The symbols b1 to b4, by number."""

_TWIST = xi * (2 * eta**2 - 1) + 1 - 2 * eta
"""How the block's twisting moment depends on xi and eta, in Eq. 8d."""


def plane_forces() -> list[sp.Eq]:
    """Eq. 2, by rotating the two tensors.

    Examples:
        >>> from calcs.symbolic import frictional
        >>> frictional.plane_forces()[0]
        Eq(n_n, C**2*n_x + 2*C*S*n_xy + S**2*n_y)
    """
    turn = sp.Matrix([[C, S], [-S, C]])
    equations = []
    for letter, normal, tangential in (("n", nn, nnt), ("m", mn, mnt)):
        x, y, xy = sp.symbols(f"{letter}_x {letter}_y {letter}_xy")
        turned = (turn * sp.Matrix([[x, xy], [xy, y]]) * turn.T).expand()
        equations += [sp.Eq(normal, turned[0, 0]), sp.Eq(tangential, turned[0, 1])]
    return equations


@cache
def equilibrium() -> tuple[sp.Eq, ...]:
    """Eq. 4: the bars of Eq. 3 at their levels, and the stresses integrated over the block.

    Examples:
        >>> from calcs.symbolic import frictional
        >>> frictional.equilibrium()[0]
        Eq(n_n, a*sigma_n + n_sx*(C**2 + S**2*delta_1) + n_sy*(C**2*delta_2 + S**2))
    """
    normal = (sx * (C**2 + d1 * S**2), sy * (S**2 + d2 * C**2))
    tangential = (-sx * (1 - d1) * S * C, sy * (1 - d2) * S * C)
    top = -h / 2
    zones = ((top, top + reversal), (top + reversal, top + depth))

    def total(bars: tuple[sp.Expr, sp.Expr], stresses: tuple[sp.Expr, ...], power: int) -> sp.Expr:
        steel = sum(force * (top + d) ** power for force, d in zip(bars, (dx, dy), strict=True))
        primitive = z ** (power + 1) / (power + 1)
        concrete = sum(
            stress * (primitive.subs(z, end) - primitive.subs(z, start))
            for stress, (start, end) in zip(stresses, zones, strict=True)
        )
        return steel + sp.factor(concrete)

    return (
        sp.Eq(nn, total(normal, (sigma, sigma), 0)),
        sp.Eq(nnt, total(tangential, (tau, -tau), 0)),
        sp.Eq(mn, total(normal, (sigma, sigma), 1)),
        sp.Eq(mnt, total(tangential, (tau, -tau), 1)),
    )


@cache
def substituted() -> tuple[sp.Expr, ...]:
    """Eq. 4 with Eqs. 5 to 7 put in, as four expressions that equal zero.

    Examples:
        >>> from calcs.symbolic import frictional
        >>> frictional.substituted()[0].coeff(frictional.sigma)
        h*xi
    """
    changes = {sx: (X + Y) / 2, sy: (Y - X) / 2, tau: -kappa * sigma}
    changes |= {depth: xi * h, reversal: eta * xi * h}
    return tuple(sp.expand((e.rhs - e.lhs).xreplace(changes)) for e in equilibrium())


@cache
def coefficients() -> dict[sp.Symbol, sp.Expr]:
    """Eq. 9: the factors of Y and of the normal stress, and what is left, in each equation.

    Examples:
        >>> from calcs.symbolic import frictional
        >>> frictional.coefficients()[frictional.a[5]]
        -h**2*xi*(xi - 1)/2
    """
    first, second, third, fourth = substituted()
    found = {
        a[1]: first.coeff(Y),
        a[2]: first.coeff(sigma),
        a[3]: second.coeff(Y),
        a[4]: third.coeff(Y),
        a[5]: -third.coeff(sigma),
        a[6]: fourth.coeff(Y),
        a[7]: sp.cancel(-fourth.coeff(sigma) / (kappa * _TWIST)),
    }
    for i, equation in enumerate(substituted(), 1):
        found[b[i]] = -equation.xreplace({Y: 0, sigma: 0})
    return {name: _tidy(value) for name, value in found.items()}


def _tidy(expression: sp.Expr) -> sp.Expr:
    """The terms with and without X, each factored, as the paper groups them."""
    rest, with_x = expression.as_independent(X, as_Add=True)
    return sp.factor(rest) + sp.factor(with_x)


def collected() -> list[sp.Eq]:
    """Eq. 8 as it should read.

    Examples:
        >>> from calcs.symbolic import frictional
        >>> frictional.collected()[2]
        Eq(Y*a4 - a5*sigma_n, b3)
    """
    return [
        sp.Eq(a[1] * Y + a[2] * sigma, b[1]),
        sp.Eq(a[3] * Y + a[2] * (1 - 2 * eta) * sigma * kappa, b[2]),
        sp.Eq(a[4] * Y - a[5] * sigma, b[3]),
        sp.Eq(a[6] * Y - a[7] * _TWIST * sigma * kappa, b[4]),
    ]


@cache
def solution() -> dict[sp.Symbol, sp.Expr]:
    """Eq. 10: Y from Eqs. 8a and 8c, the normal stress from Eq. 8a, and kappa from Eq. 8b.

    Examples:
        >>> from calcs.symbolic import frictional
        >>> frictional.solution()[frictional.Y]
        (a2*b3 + a5*b1)/(a1*a5 + a2*a4)
    """
    first, second, third, _ = (e.lhs - e.rhs for e in collected())

    def root(linear: sp.Expr, unknown: sp.Symbol) -> sp.Expr:
        return sp.factor(-linear.subs(unknown, 0) / linear.diff(unknown))

    stress = root(first, sigma)
    return {Y: root(third.subs(sigma, stress), Y), sigma: stress, kappa: root(second, kappa)}


@cache
def quadratic() -> sp.Expr:
    """The left side of Eq. 11: Eq. 8d with kappa put in, and its denominator cleared.

    Examples:
        >>> from calcs.symbolic import frictional
        >>> frictional.quadratic().coeff(frictional.eta, 2)
        -h*xi*(Y*a3 - b2)
    """
    fourth = collected()[3]
    known = {name: coefficients()[name] for name in (a[2], a[7])}
    without_kappa = (fourth.lhs - fourth.rhs).subs(kappa, solution()[kappa]).xreplace(known)
    return sp.collect(sp.expand(sp.cancel(without_kappa * (2 * eta - 1))), eta, sp.factor)


def _printed_coefficients() -> dict[sp.Symbol, sp.Expr]:
    """Eq. 9 as the paper prints it, for comparison only."""
    wx = C**2 + d1 * S**2
    wy = S**2 + d2 * C**2
    ex = dx - h / 2
    ey = dy - h / 2
    return {
        a[1]: (1 + d1 * S**2 + d2 * C**2) / 2,
        a[2]: xi * h,
        a[3]: (d1 - d2) * S * C / 2,
        a[4]: (wx * ex + wy * ey) / 2,
        a[5]: xi * h**2 / 2 * (1 - xi),
        a[6]: S * C / 2 * ((1 - d2) * ey - (1 - d1) * ex),
        a[7]: xi * h**2 / 2,
        b[1]: nn - X / 2 * (C**2 - S**2 + d1 * S**2 - d2 * C**2),
        b[2]: nnt + X / 2 * (2 - d1 - d2) * S * C,
        b[3]: mn - X / 2 * (wx * ex - wy * ey),
        b[4]: mnt + X / 2 * ((1 - d1) * ex + (1 - d2) * ey) * S * C,
    }


def _printed_equilibrium() -> list[sp.Expr]:
    """Eq. 4 as the paper prints it, for comparison only."""
    wx = C**2 + d1 * S**2
    wy = S**2 + d2 * C**2
    ex = dx - h / 2
    ey = dy - h / 2
    lower = -tau * (depth - reversal)
    return [
        sx * wx + sy * wy + sigma * depth,
        (sy * (1 - d2) - sx * (1 - d1)) * S * C + lower + tau * reversal,
        sx * wx * ex + sy * wy * ey - sigma * depth * (h - depth) / 2,
        (sy * (1 - d2) * ey - sx * (1 - d1) * ex) * S * C
        - tau * reversal * (h - reversal) / 2
        - lower * (h - depth - reversal) / 2,
    ]


def _reduced(expression: sp.Expr) -> sp.Expr:
    """Factored, with C² + S² = 1."""
    return sp.factor(sp.expand(sp.expand(expression).subs(S**2, 1 - C**2)))


@cache
def residuals() -> dict[str, sp.Expr]:
    """Printed less derived, for each part of Eqs. 4 and 8 to 11. Zero confirms the paper.

    Examples:
        >>> from calcs.symbolic import frictional
        >>> [name for name, gap in frictional.residuals().items() if gap != 0]
        ['8c', '10c']
    """
    found = {}
    for letter, printed, derived in zip("abcd", _printed_equilibrium(), equilibrium(), strict=True):
        found[f"4{letter}"] = _reduced(printed - derived.rhs)

    eq8 = [e.lhs - e.rhs for e in collected()]
    eq8[2] = a[4] * Y + a[5] * sigma - b[3]
    for letter, printed, derived in zip("abcd", eq8, substituted(), strict=True):
        found[f"8{letter}"] = _reduced(printed.xreplace(coefficients()) - derived)
    for name, printed in _printed_coefficients().items():
        found[f"9, {name}"] = _reduced(printed - coefficients()[name])

    eq10 = {
        Y: (a[2] * b[3] + a[5] * b[1]) / (a[2] * a[4] + a[1] * a[5]),
        sigma: (b[1] - a[1] * Y) / a[2],
        kappa: (b[2] - a[3]) / ((1 - 2 * eta) * sigma * a[2]),
    }
    for letter, (unknown, printed) in zip("abc", eq10.items(), strict=True):
        found[f"10{letter}"] = sp.factor(printed - solution()[unknown])

    shear = b[2] - a[3] * Y
    eq11 = (
        xi * h * shear * eta**2
        + (2 * a[6] * Y - h * shear - 2 * b[4]) * eta
        + (b[4] - a[6] * Y + (1 - xi) * h / 2 * shear)
    )
    found["11"] = _reduced(eq11 - quadratic())
    return found


@cache
def shear_proof() -> dict[str, sp.Expr]:
    """The steps that remove eta. T is the block's net shear, and Q its torque about its centre.

    Returns:
        "T" and "Q" in terms of the shear stress and eta; "relation", which is left when eta is
        eliminated and equals zero; and "discriminant", that of Eq. 11 in terms of T and Q.

    Examples:
        >>> from calcs.symbolic import frictional
        >>> frictional.shear_proof()["discriminant"]
        4*Q**2 + T**2*h**2*xi**2
    """
    net, torque = sp.symbols("T Q")
    concrete = [e.rhs.subs({sx: 0, sy: 0, reversal: eta * depth}) for e in equilibrium()]
    shear = sp.factor(concrete[1])
    about_centre = sp.factor(concrete[3] + concrete[1] * (h - depth) / 2)
    share = (net - shear.subs(eta, 0)) / shear.diff(eta)
    relation = sp.expand(4 * tau * (about_centre.subs(eta, share) - torque))
    resultants = {b[2]: net + a[3] * Y, b[4]: torque - net * (h - xi * h) / 2 + a[6] * Y}
    discriminant = sp.discriminant(sp.expand(quadratic().xreplace(resultants)), eta)
    return {"T": shear, "Q": about_centre, "relation": relation, "discriminant": discriminant}
