"""The first half of the CIE4180 lecture, on walls."""

import math

import numpy as np
import sympy as sp

from calcs import membrane
from calcs.symbolic import lecture as algebra
from calcs.typing import Array
from support.claims.record import Claim, identity, not_checkable, numbers, statement
from support.walls import deep_beam

SCAN_ERROR = 5e-3
"""The most by which `least_by_scan` can miss, for its step in the slope."""


def unit_shear_loads() -> tuple[Array, Array]:
    """Normal components, for unit shear, in all four cases and on their borders."""
    values = np.arange(-4, 4.1, 0.5)
    x, y = np.meshgrid(values, values)
    return x.ravel(), y.ravel()


def least_by_scan(x: Array, y: Array) -> Array:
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
    s = algebra
    theta = -s.phi
    printed = {
        s.nx: s.nsx + s.nc * sp.cos(theta) ** 2,
        s.ny: s.nsy + s.nc * sp.sin(theta) ** 2,
        s.nxy: -s.nc * sp.sin(theta) * sp.cos(theta),
    }
    design = {
        -sign * sp.pi / 4: (s.nx + sign * s.nxy, s.ny + sign * s.nxy, -2 * sign * s.nxy)
        for sign in (1, -1)
    }
    x, y = unit_shear_loads()
    ours = membrane.design(x, y, 1)
    table = np.transpose(list(map(_annex_f, x, y)))
    same = np.allclose([ours.nsx, ours.nsy, ours.nc], table, atol=1e-12)
    least = np.allclose(table[0] + table[1], least_by_scan(x, y), atol=SCAN_ERROR)
    return [
        identity(
            "Concrete forces",
            "Two layers of bars and a strut balance the load.",
            *(printed[force] - parts for force, parts in s.wall_equilibrium().items()),
        ),
        identity("Concrete forces", "Eliminating the strut gives the check.", s.wall_check()),
        statement(
            "Concrete forces",
            "The steel is least with the strut at ±45°.",
            s.wall_design() == design,
            "Derived with SymPy.",
        ),
        statement(
            "Annex F",
            "A table of four cases gives the forces in the bars and the concrete.",
            same and least,
            f"On {len(x)} loads its steel is the least that a search over strut angles finds.",
        ),
    ]


def _bar_area(diameter: float, spacing: float) -> float:
    """Bars at both faces, in mm²/m."""
    return 2 * math.pi * diameter**2 / 4 * 1000 / spacing


def _example_1() -> list[Claim]:
    wall = membrane.reinforce(1200, -200, -400, h=100, fyd=500, fcd=30, efficiency=1)
    return [
        numbers(
            "Example 1",
            "The bars take [1600] and [200] kN/m, and the concrete [−800] kN/m or [8] MPa.",
            wall.design.nsx,
            wall.design.nsy,
            wall.design.nc,
            wall.stress,
        ),
        numbers(
            "Example 1",
            "The wall needs [3200] and [400] mm²/m, and the bars chosen give [3351] and [452].",
            1000 * wall.asx,
            1000 * wall.asy,
            _bar_area(16, 120),
            _bar_area(12, 500),
        ),
    ]


def _example_2() -> list[Claim]:
    meshes = deep_beam.refinement()
    peaks = np.array([mesh.peak for mesh in meshes]) / 100
    totals = np.array([mesh.total for mesh in meshes]) / 100
    steps = np.abs(np.diff(totals))
    return [
        not_checkable(
            "Example 2",
            "The steel in the deep beam is as plotted, with a peak of 70 cm²/m.",
            "The plots are missing, and the text gives no mesh, no thickness and no positions.",
        ),
        statement(
            "Example 2",
            "The peak depends on the mesh, but the steel integrated over some width does not.",
            (np.diff(peaks) > 0).all() and (np.diff(steps) < 0).all(),
            f"In this book's beam, {len(steps)} halvings of the mesh take the peak from "
            f"{peaks[0]:.0f} to {peaks[-1]:.0f} cm²/m. The integral settles, by ever smaller "
            f"steps, from {totals[0]:.1f} to {totals[-1]:.1f} cm².",
        ),
    ]


def claims() -> list[Claim]:
    return [*_equations(), *_example_1(), *_example_2()]
