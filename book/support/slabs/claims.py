"""What the CIE4180 lecture says about slabs, against this book."""

from functools import cache

import numpy as np
import sympy as sp

from calcs import slab
from calcs.symbolic import lecture
from support.scoring import Claim, Misprint, statement, unchecked, value
from support.slabs.figures import CAPACITIES, EXAMPLE_3, cones
from support.walls.claims import NO_PICTURE, grid, scanned

SYMBOLS = [("$m_{xx}, m_{yy}$", "$m_x, m_y$"), (r"$\mu$", "$u$")]


def _solutions(x: float, y: float) -> tuple[float, float, float, float]:
    """The slides' seven solutions for unit twist, each tried when the one before goes negative."""
    xb, yb, xt, yt = x + 1, y + 1, -x + 1, -y + 1
    if xt < 0:
        xt, yt = 0, -y + 1 / x
    elif yt < 0:
        xt, yt = -x + 1 / y, 0
    if xb < 0:
        xb, yb = 0, y - 1 / x
    elif yb < 0:
        xb, yb = x - 1 / y, 0
    return *((xb, yb) if min(xb, yb) >= 0 else (0, 0)), *((xt, yt) if min(xt, yt) >= 0 else (0, 0))


def _equations() -> list[Claim]:
    s = lecture
    bottom = sp.expand((s.mxb - s.mx) * (s.myb - s.my) - s.mxy**2 - s.slab_check())
    top = sp.expand((s.mxt + s.mx) * (s.myt + s.my) - s.mxy**2 - s.slab_check(top=True))
    # The slide's four equations, two for each face, have a solution only where these vanish.
    sin, cos = sp.symbols("sin cos")
    wedges = [
        sp.Matrix([(s.mx + x) * cos + s.mxy * sin, (s.my + y) * sin + s.mxy * cos])
        for x, y in ((-s.mxb, -s.myb), (s.mxt, s.myt))
    ]
    gaps = [
        sp.expand(wedge.jacobian([cos, sin]).det() - s.slab_check(top=upper))
        for wedge, upper in zip(wedges, (False, True), strict=True)
    ]
    x, y = grid()
    ours, printed = slab.design(x, y, 1), np.transpose(list(map(_solutions, x, y)))
    same = np.allclose(list(ours.capacities.values()), printed, atol=1e-12)
    least = np.allclose(printed.sum(axis=0), scanned(x, y) + scanned(-x, -y), atol=5e-3)
    # Lift each capacity off zero, where the utilisation would be 0/0, by as much as the cones move.
    lifted = {name: capacity + 1 for name, capacity in CAPACITIES.items()}
    above, below = (
        slab.utilisation(mx + shift, my + shift, mxy, **lifted)
        for (mx, my, mxy), shift in zip(cones(), (-1, 1), strict=True)
    )
    return [
        statement(
            "Equations",
            "equilibrium of a wedge",
            not any(gaps),
            "residuals {} and {}".format(*gaps),
        ),
        statement("Check", "both faces", bottom == top == 0, f"residuals {bottom} and {top}"),
        statement(
            "Yield contour",
            "the surface",
            np.allclose([above.top, below.bottom], 1),
            "two cones, at yield at every point drawn",
        ),
        statement(
            "Design",
            "solutions 1 to 7 give the least steel",
            same and least,
            f"{len(x)} loads, against a scan of crack angles (±0.005)",
        ),
    ]


def _examples() -> list[Claim]:
    (mx, my, mxy), (mxb, myb, mxt, myt) = EXAMPLE_3, CAPACITIES.values()
    used, least = slab.utilisation(*EXAMPLE_3, **CAPACITIES), slab.design(*EXAMPLE_3)
    return [
        value("Example 3", "product, bottom", 32, (mxb - mx) * (myb - my), within=0.5),
        value("Example 3", "product, top", 26, (mxt + mx) * (myt + my), within=0.5),
        statement(
            "Example 3",
            "the capacity suffices",
            slab.check(mx, my, mxy, **CAPACITIES),
            f"utilisations {used.bottom:.3f} and {used.top:.3f}",
        ),
        value("Example 4", "$m_{xb}$, kNm/m", 16.13, least.mxb, within=0.01, spec=".3f"),
        value("Example 4", "$m_{yt}$, kNm/m", 9.92, least.myt, within=0.01, spec=".3f"),
        value("Example 4", "$m_{yb} + m_{xt}$, kNm/m", 0, least.myb + least.mxt, within=0.01),
        value("Example 4", "sum, kNm/m", 26, least.total, within=0.5),
        value("Example 4", "sum in Example 3, kNm/m", 27, sum(CAPACITIES.values()), within=0.5),
        unchecked("Example 5", "plots of moments and steel", NO_PICTURE),
    ]


def _combinations() -> list[Claim]:
    mx, my, where = np.array([4, 5]), np.array([5, 4]), "Load combinations"
    own, best = slab.design(mx, my, 3), slab.optimum(mx, my, 3)
    mxb, myb = own.mxb.max(), own.myb.max()
    return [
        value(where, "envelope $m_{xb}$, kNm/m", 8, mxb, within=0.05),
        value(where, "envelope $m_{yb}$, kNm/m", 8, myb, within=0.05),
        value(where, "product with 8", 12, ((mxb - mx) * (myb - my)).min(), within=0.05),
        value(where, "product with 7.6", 9.4, ((7.6 - mx) * (7.6 - my)).min(), within=0.05),
        statement(
            where,
            "7.6 suffices",
            slab.check(mx, my, 3, mxb=7.6, myb=7.6, mxt=0, myt=0).all(),
            f"the optimum is {best.mxb:.4f}",
        ),
    ]


def _unity() -> list[Claim]:
    s = lecture
    a, b, c = s.mx / s.mxb, s.my / s.myb, s.mxy / sp.sqrt(s.mxb * s.myb)
    printed = (a + b) / 2 + sp.sqrt(sp.factor((a - b) ** 2 / 4 + c**2))
    gap = sp.simplify(printed - s.unity_check())
    tensor = sp.simplify((sp.Matrix([[a, c], [c, b]]) - printed * sp.eye(2)).det())
    used = slab.utilisation(*EXAMPLE_3, **CAPACITIES)
    return [
        statement("Unity check", "the formula", gap == 0, f"residual {gap}"),
        statement("Unity check", "it is a principal value", tensor == 0, f"residual {tensor}"),
        statement(
            "Unity check",
            "it can divide by zero",
            printed.subs(s.myb, CAPACITIES["myb"]).has(sp.zoo, sp.nan),
            f"it does in Example 3, where the limit is {used.bottom:.4f}",
        ),
    ]


@cache
def claims() -> list[Claim]:
    return _equations() + _examples() + _combinations() + _unity()


@cache
def misprints() -> list[Misprint]:
    moment, capacity = 10, 2
    used = slab.utilisation(moment, moment, 0, mxb=capacity, myb=capacity, mxt=0, myt=0)
    return [
        Misprint(
            "Check for slabs",
            "the two products alone",
            "the products, with no bracket negative, as on the slide for walls",
            f"Moments of {moment} on capacities of {capacity} give a product of "
            f"{(capacity - moment) ** 2} and pass, at a utilisation of {used.bottom:g}.",
        )
    ]
