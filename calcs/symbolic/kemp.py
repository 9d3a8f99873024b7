"""Kemp (1971): his Eqs. 2, 3, 5, 7 and 8 derived, and what is left when the printed form is taken
from each. Every residual is zero.
"""

import sympy as sp

__all__ = ["crossing", "residuals", "skew", "stationary"]

mx, my, mxy, mxb, myb, psi = sp.symbols("m_x m_y m_xy m_xb m_yb psi", real=True)
mx1, my1, mxy1, mx2, my2, mxy2 = sp.symbols("m_x1 m_y1 m_xy1 m_x2 m_y2 m_xy2", real=True)


def _curve(x: sp.Expr, y: sp.Expr, xy: sp.Expr) -> sp.Expr:
    """Eq. 4: myb on the yield curve of a load."""
    return y + xy**2 / (mxb - x)


def stationary() -> set[tuple[sp.Expr, sp.Expr]]:
    """The two points of the yield curve where mxb + myb is stationary (Eqs. 2 and 3).

    Examples:
        >>> from calcs.symbolic import kemp
        >>> sorted(kemp.stationary(), key=str)
        [(m_x + m_xy, m_xy + m_y), (m_x - m_xy, -m_xy + m_y)]
    """
    curve = _curve(mx, my, mxy)
    return {(root, curve.subs(mxb, root)) for root in sp.solve((mxb + curve).diff(mxb), mxb)}


def crossing() -> sp.Expr:
    """The quadratic in mxb whose roots are where two yield curves cross (Eq. 5).

    Examples:
        >>> from calcs.symbolic import kemp
        >>> kemp.crossing().coeff(kemp.mxb, 2)
        m_y1 - m_y2
    """
    gap = _curve(mx1, my1, mxy1) - _curve(mx2, my2, mxy2)
    return sp.expand(sp.numer(sp.together(gap)))


def _printed_crossing() -> sp.Expr:
    """Eq. 5 as printed."""
    linear = mxy1**2 - mxy2**2 - (my1 - my2) * (mx1 + mx2)
    constant = mx2 * (mx1 * my1 - mxy1**2) - mx1 * (mx2 * my2 - mxy2**2)
    return (my1 - my2) * mxb**2 + linear * mxb + constant


def skew() -> tuple[sp.Expr, tuple[sp.Expr, sp.Expr, sp.Expr]]:
    """The yield function for bars at 0 and psi, and the load's components along those bars.

    Examples:
        >>> from calcs.symbolic import kemp
        >>> kemp.skew()[1][1]
        m_y/sin(psi)**2
    """
    basis = sp.Matrix([[1, sp.cos(psi)], [0, sp.sin(psi)]])
    load = sp.Matrix([[mx, mxy], [mxy, my]])
    along = basis.inv() * load * basis.inv().T
    return (basis * sp.diag(mxb, myb) * basis.T - load).det(), (along[0], along[3], along[1])


def residuals() -> dict[str, list[sp.Expr]]:
    """Derived less printed, by equation. Kemp's α is 90° − psi.

    Examples:
        >>> from calcs.symbolic import kemp
        >>> kemp.residuals()["Eq. 5"]
        [0]
    """
    sin = sp.cos(psi)
    cos = sp.sin(psi)
    function, (x, y, xy) = skew()
    eq6 = (mxb + myb * sin**2 - mx) * (myb * cos**2 - my) - (mxy - myb * sin * cos) ** 2
    low, high = sorted(stationary(), key=lambda point: point[0].coeff(mxy))
    minimum = sp.Symbol("m_min", positive=True)
    gaps = {
        "Eq. 2": [high[0] - (mx + mxy), high[1] - (my + mxy)],
        "Eq. 3": [low[0] - (mx - mxy), low[1] - (my - mxy)],
        "Eq. 4": [((mxb - mx) * (myb - my) - mxy**2).subs(myb, mxy**2 / (mxb - mx) + my)],
        "Eq. 5": [crossing() - _printed_crossing()],
        "Eq. 6": [function - eq6],
        "Eq. 7": [x - (mx + my * sin**2 / cos**2 - 2 * mxy * sin / cos), y - my / cos**2],
        "Eq. 8": [
            xy - (mxy * cos - my * sin) / cos**2,
            function - cos**2 * ((mxb - x) * (myb - y) - xy**2),
        ],
        "cut-offs": [
            _curve(mx, my, mxy).subs(mxb, 0) - (my - mxy**2 / mx),
            _curve(mx, my, mxy).subs(mxb, -minimum) - (my - mxy**2 / (minimum + mx)),
        ],
    }
    return {name: [sp.cancel(gap) for gap in found] for name, found in gaps.items()}
