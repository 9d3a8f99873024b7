"""The slip-free envelope of Bažant & Oh (1983), derived from the friction condition.

X = nsx − nx and Y = nsy − ny are the compressions that the bars put into the concrete.
"""

import sympy as sp

__all__ = [
    "X",
    "Y",
    "beta",
    "envelope",
    "equation_28",
    "friction_condition",
    "k",
    "nxy",
    "optimum",
    "t",
    "tangent_point",
]

X, Y, k, beta, nxy = sp.symbols("X Y k beta n_xy", positive=True)
t = sp.Symbol("t", real=True)


def friction_condition() -> sp.Expr:
    """Shear less friction on the crack with t = tan θ, times 1 + t². Above zero, it slips.

    Examples:
        >>> from calcs.symbolic import slip_free
        >>> slip_free.friction_condition()
        -X*k + n_xy + t**2*(-Y*k - n_xy) + t*(X - Y + 2*k*n_xy)
    """
    concrete = sp.Matrix([[-X, nxy], [nxy, -Y]])
    normal = sp.Matrix([1, t])
    tangent = sp.Matrix([-t, 1])
    traction = concrete * normal
    return sp.collect(sp.expand(tangent.dot(traction) + k * normal.dot(traction)), t)


def envelope() -> sp.Expr:
    """Zero where exactly one crack is about to slip: the discriminant of the condition.

    Examples:
        >>> from calcs.symbolic import slip_free
        >>> slip_free.envelope()
        X**2 - 4*X*Y*k**2 - 2*X*Y + Y**2 + 4*k**2*n_xy**2 + 4*n_xy**2
    """
    return sp.expand(sp.discriminant(friction_condition(), t))


def equation_28(*, printed: bool = False) -> sp.Expr:
    """Eq. 28 less the derived envelope: zero, unless its coefficient is taken as `printed`.

    Examples:
        >>> from calcs.symbolic import slip_free
        >>> slip_free.equation_28(), slip_free.equation_28(printed=True) == 0
        (0, False)
    """
    sin = sp.Symbol("s", positive=True)
    beta_2 = 1 / (1 + sin)
    beta_1 = (1 - sin) / beta_2 if printed else (1 - sin) * beta_2
    paper = (X - beta_1 * Y) * (Y - beta_1 * X) - (2 * beta_2 * nxy) ** 2
    derived = -(beta_2**2) * (1 - sin**2) * envelope().subs(k**2, sin**2 / (1 - sin**2))
    return sp.factor(paper - derived).subs(sin, sp.sin(beta))


def _on_envelope(condition: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The point of the envelope's safe branch that also meets a linear condition."""
    x = sp.solve(condition, X)[0]
    y = next(root for root in sp.solve(sp.factor(envelope().subs(X, x)), Y) if root.is_positive)
    return sp.factor(x.subs(Y, y)), y


def optimum() -> tuple[sp.Expr, sp.Expr]:
    """(X, Y) of least X + Y, where the envelope's slope is −1: Eqs. 29 and 30.

    Examples:
        >>> from calcs.symbolic import slip_free
        >>> slip_free.optimum()
        (n_xy*sqrt(k**2 + 1)/k, n_xy*sqrt(k**2 + 1)/k)
    """
    return _on_envelope(envelope().diff(X) - envelope().diff(Y))


def tangent_point() -> tuple[sp.Expr, sp.Expr]:
    """(X, Y) of least Y, where the envelope is level: Eq. 31. Exchanged, they are Eq. 32.

    Examples:
        >>> from calcs.symbolic import slip_free
        >>> slip_free.tangent_point()
        (n_xy*(2*k**2 + 1)/k, n_xy/k)
    """
    return _on_envelope(envelope().diff(X))
