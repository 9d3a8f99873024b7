"""What the CIE4180 lecture says about walls, against this book."""

from functools import cache

import numpy as np
import sympy as sp

from calcs import bars, membrane
from calcs.symbolic import lecture
from calcs.typing import Array
from support.scoring import Claim, Misprint, statement, unchecked, value
from support.walls import deep_beam

SYMBOLS = [
    ("$n_{xx}, n_{yy}$", "$n_x, n_y$"),
    (r"$\theta$ (walls)", r"$-\varphi$"),
    ("$A_{xx}$", "$a_{sx}$"),
    ("Ø", "$D$"),
]

NO_PICTURE = "The copy of the slides that was consulted has no pictures."


def grid() -> tuple[Array, Array]:
    """Normal components, for unit shear, in all four cases and on their borders."""
    x, y = np.meshgrid(*[np.arange(-4, 4.1, 0.5)] * 2)
    return x.ravel(), y.ravel()


def scanned(x: Array, y: Array) -> Array:
    """The least steel for unit shear, found by trying strut angles."""
    slope = np.geomspace(0.1, 10, 4001)[:, None]
    return (np.maximum(x + slope, 0) + np.maximum(y + 1 / slope, 0)).min(axis=0)


def _annex_f(x: float, y: float) -> tuple[float, float, float]:
    """The slide's table, for unit shear."""
    if x >= -1 and y >= -1:
        return x + 1, y + 1, -2
    if x < -1 and y >= 1 / x:
        return 0, y - 1 / x, x + 1 / x
    if y < -1 and x >= 1 / y:
        return x - 1 / y, 0, y + 1 / y
    return 0, 0, (x + y) / 2 - np.hypot((x - y) / 2, 1)


def _equations() -> list[Claim]:
    s, theta = lecture, -lecture.phi
    printed = {
        s.nx: s.nsx + s.nc * sp.cos(theta) ** 2,
        s.ny: s.nsy + s.nc * sp.sin(theta) ** 2,
        s.nxy: -s.nc * sp.sin(theta) * sp.cos(theta),
    }
    design = {
        -sign * sp.pi / 4: (s.nx + sign * s.nxy, s.ny + sign * s.nxy, -2 * sign * s.nxy)
        for sign in (1, -1)
    }
    x, y = grid()
    ours, table = membrane.design(x, y, 1), np.transpose(list(map(_annex_f, x, y)))
    same = np.allclose([ours.nsx, ours.nsy, ours.nc], table, atol=1e-12)
    least = np.allclose(table[0] + table[1], scanned(x, y), atol=5e-3)
    return [
        statement(
            "Concrete forces",
            "equilibrium",
            printed == s.wall_equilibrium(),
            r"derived, with $\theta = -\varphi$",
        ),
        statement(
            "Concrete forces", "the check", s.wall_check() == 0, f"residual {s.wall_check()}"
        ),
        statement("Concrete forces", "least steel at ±45°", s.wall_design() == design, "derived"),
        statement(
            "Annex F",
            "the four cases give the least steel",
            same and least,
            f"{len(x)} loads, against a scan of strut angles (±0.005)",
        ),
    ]


def _example_1() -> list[Claim]:
    wall = membrane.reinforce(1200, -200, -400, h=100, fyd=500, fcd=30, efficiency=1)
    along_x = bars.choose(1000 * wall.asx, layers=2, diameters=16)
    along_y = bars.choose(1000 * wall.asy, layers=2, diameters=12, max_spacing=500)
    rows = [
        ("$n_{sx}$, kN/m", 1600, wall.design.nsx),
        ("$n_{sy}$, kN/m", 200, wall.design.nsy),
        ("$n_c$, kN/m", -800, wall.design.nc),
        ("$a_{sx}$, mm²/m", 3200, 1000 * wall.asx),
        ("$a_{sy}$, mm²/m", 400, 1000 * wall.asy),
        ("spacing of 2Ø16, mm", 120, along_x.spacing),
        ("area of 2Ø16-120, mm²/m", 3351, along_x.area),
        ("area of 2Ø12-500, mm²/m", 452, along_y.area),
    ]
    return [
        *(value("Example 1", what, printed, ours, within=0.5) for what, printed, ours in rows),
        value("Example 1", "concrete stress, MPa", 8, wall.stress, within=0.005),
    ]


def _example_2() -> list[Claim]:
    rows = deep_beam.refinement()
    peaks, totals = np.transpose([(row.peak / 100, row.total / 100) for row in rows])
    steps = np.abs(np.diff(totals))
    return [
        unchecked("Example 2", "plots of forces, stresses, steel and bars", NO_PICTURE),
        unchecked(
            "Example 2",
            "a peak of 70 cm²/m",
            "The peak belongs to the slide's mesh, which is not given.",
        ),
        statement(
            "Example 2",
            "the peak depends on the mesh",
            bool((peaks[1:] > 1.2 * peaks[:-1]).all()),
            f"{peaks[0]:.0f} to {peaks[-1]:.0f} cm²/m in {len(steps)} halvings",
        ),
        statement(
            "Example 2",
            "the integral does not (read as: it converges)",
            (np.diff(steps) < 0).all(),
            f"{totals[0]:.1f} to {totals[-1]:.1f} cm², by ever smaller steps",
            why="It holds in the limit only. On a cut through the corner, the coarsest mesh gives "
            f"{100 * (1 - totals[0] / totals[-1]):.0f} % less steel than the finest.",
        ),
    ]


@cache
def claims() -> list[Claim]:
    return _equations() + _example_1() + _example_2()


def misprints() -> list[Misprint]:
    """The slides on walls have none."""
    return []
