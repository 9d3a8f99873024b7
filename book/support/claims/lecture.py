"""The CIE4180 lecture (TU Delft, 2017). Its first half is in `walls`; the slabs are here."""

import math
from functools import cache

import numpy as np
import sympy as sp

from calcs import Forces, slab
from calcs.shell import AREAS, Section, exact
from calcs.symbolic import lecture as algebra
from support.claims import walls
from support.claims.record import (
    Claim,
    Erratum,
    Fault,
    Finding,
    Sections,
    identity,
    not_checkable,
    numbers,
    statement,
)

EXAMPLE_3 = (13, -8, 5)
CAPACITIES = {"mxb": 17, "myb": 0, "mxt": 0, "myt": 10}


def _face(x: float, y: float) -> tuple[float, float]:
    """The slides' solutions 1, 4, 5 and 7 for unit twist. Negated moments give 1, 2, 3 and 6."""
    if x + 1 < 0:
        found = 0.0, y - 1 / x
    elif y + 1 < 0:
        found = x - 1 / y, 0.0
    else:
        found = x + 1, y + 1
    return found if min(found) >= 0 else (0, 0)


def _wedge(along_x: sp.Expr, along_y: sp.Expr) -> sp.Expr:
    """Zero where the slide's two equations for a face, with these capacities, have a solution."""
    s = algebra
    sin, cos = sp.symbols("sin cos")
    equations = [(s.mx + along_x) * cos + s.mxy * sin, (s.my + along_y) * sin + s.mxy * cos]
    return sp.Matrix(equations).jacobian([cos, sin]).det()


def _equations() -> list[Claim]:
    s = algebra
    x, y = walls.unit_shear_loads()
    printed = np.transpose([(*_face(a, b), *_face(-a, -b)) for a, b in zip(x, y, strict=True)])
    same = np.allclose(list(slab.design(x, y, 1).capacities.values()), printed, atol=1e-12)
    scanned = walls.least_by_scan(x, y) + walls.least_by_scan(-x, -y)
    least = np.allclose(printed.sum(axis=0), scanned, atol=walls.SCAN_ERROR)
    return [
        identity(
            "Equations",
            "A wedge of the slab gives two equations of equilibrium for each face.",
            sp.expand(_wedge(-s.mxb, -s.myb) - s.slab_check()),
            sp.expand(_wedge(s.mxt, s.myt) - s.slab_check(top=True)),
        ),
        identity(
            "Checking",
            "Eliminating the angle leaves one product for each face.",
            sp.expand((s.mxb - s.mx) * (s.myb - s.my) - s.mxy**2 - s.slab_check()),
            sp.expand((s.mxt + s.mx) * (s.myt + s.my) - s.mxy**2 - s.slab_check(top=True)),
        ),
        statement(
            "Design",
            "Solutions 1 to 7 give the least sum of the four capacities.",
            same and least,
            f"On {len(x)} loads the sum is the least that a search over crack angles finds.",
        ),
    ]


def _examples() -> list[Claim]:
    mx, my, mxy = EXAMPLE_3
    mxb, myb, mxt, myt = CAPACITIES.values()
    least = slab.design(*EXAMPLE_3)
    return [
        numbers(
            "Example 3",
            "The capacities suffice: [25] is less than both [32] and [26].",
            mxy**2,
            (mxb - mx) * (myb - my),
            (mxt + mx) * (myt + my),
        ),
        numbers(
            "Example 4",
            "The design is [16.13] and [9.92] kNm/m, [26] in all, against [27] in Example 3.",
            least.mxb,
            least.myt,
            least.total,
            sum(CAPACITIES.values()),
        ),
        not_checkable(
            "Example 5",
            "The moments and the steel in the bridge are as plotted.",
            "The plots are missing, and the text does not place the load.",
        ),
    ]


def _combinations() -> Claim:
    mx = np.array([4, 5])
    my = np.array([5, 4])
    own = slab.design(mx, my, 3)
    return numbers(
        "Load combinations",
        "The envelope gives [8] kNm/m and a product of [12]. A capacity of 7.6 gives [9.4], "
        "and would do too.",
        own.mxb.max(),
        ((own.mxb.max() - mx) * (own.myb.max() - my)).min(),
        ((7.6 - mx) * (7.6 - my)).min(),
        note=f"The least capacity that would do is {slab.optimum(mx, my, 3).mxb:.3f}.",
    )


def _unity_check() -> list[Claim]:
    s = algebra
    x = s.mx / s.mxb
    y = s.my / s.myb
    xy = s.mxy / sp.sqrt(s.mxb * s.myb)
    printed = (x + y) / 2 + sp.sqrt(sp.factor((x - y) ** 2 / 4 + xy**2))
    used = slab.utilisation(*EXAMPLE_3, **CAPACITIES)
    return [
        identity(
            "Unity checks",
            "The check can be solved for a utilisation, which is a principal value of a tensor.",
            sp.simplify(printed - s.unity_check()),
            sp.simplify((sp.Matrix([[x, xy], [xy, y]]) - printed * sp.eye(2)).det()),
        ),
        statement(
            "Unity checks",
            "That formula can divide by zero.",
            printed.subs(s.myb, CAPACITIES["myb"]).has(sp.zoo, sp.nan),
            f"It does in Example 3, where its limit is {used.bottom:.4f}.",
        ),
    ]


@cache
def claims() -> Sections:
    slabs = [*_equations(), *_examples(), _combinations(), *_unity_check()]
    return {"walls": walls.claims(), "slabs": slabs}


def errata() -> list[Erratum]:
    moment = 10
    capacity = 2
    used = slab.utilisation(moment, moment, 0, mxb=capacity, myb=capacity, mxt=0, myt=0)
    return [
        Erratum(
            "check for slabs",
            Fault.CONDITION,
            "No bracket in the two products may be negative. The slide for walls says so, and the "
            "missing drawing of the yield contour may show it.",
            f"Moments of {moment} on capacities of {capacity} give a product of "
            f"{(capacity - moment) ** 2} and pass, at a utilisation of {used.bottom:g}. The "
            "lecture's unity check needs no such condition.",
        )
    ]


def findings() -> list[Finding]:
    h = 250
    axis = 41
    fcd = 20
    twist = 150e3
    section = Section(h=h, axis_x=axis, axis_y=axis, fcd=fcd, fyd=1, efficiency=1)
    depth = h - axis
    strip = fcd * (depth - math.sqrt(depth**2 - 2 * twist / fcd))
    carried = exact.load_factor(Forces(mxy=twist), section, **dict.fromkeys(AREAS, strip)).factor
    return [
        Finding(
            "Wood–Armer moments on beam strips give too little steel in strong twist.",
            f"A slab {h} mm thick, with bars {axis} mm from each face and $f_{{cd}}$ = {fcd} MPa "
            f"even where it is cracked, carries {100 * carried:.0f} % of a twist of "
            f"{twist / 1000:.0f} kNm/m. The lecture stops at the moment capacities, and does not "
            "turn them into steel. See the [comparison](comparison.ipynb).",
        )
    ]
