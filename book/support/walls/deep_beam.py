"""The lecture's Example 2, and a beam with no opening whose exact forces are known.

The slide gives the outline, the size of the opening, the load and the strengths. The thickness and
every position are assumed. Units are kN and m, with y upwards, and strengths are MPa.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import skfem
from scipy.optimize import brentq

from calcs import membrane
from calcs.typing import Array, Floats
from support.walls.plane_stress import Cut, Field, solve

LENGTH, HEIGHT, THICKNESS = 7.5, 4.7, 0.4
OPENING = 0.5, 2.0
"""The opening spans this range in both x and y."""
LOAD, FCD, FYD = 3000.0, 16.67, 435.0
PLATES = {"left": (0.0, 0.5), "load": (4.25, 5.25), "right": (7.0, 7.5)}
CELL, FINEST = 0.25, 5

_AT = {name: sum(ends) / 2 for name, ends in PLATES.items()}
LEFT = LOAD * (_AT["right"] - _AT["load"]) / (_AT["right"] - _AT["left"])
RIGHT = LOAD - LEFT


@cache
def mesh(level: int) -> Any:
    """The mesh whose triangles at the corners of the opening are halved `level` times."""
    low, high = OPENING
    if level == 0:
        ys = np.append(np.arange(0, high, CELL), np.linspace(high, HEIGHT, 12))
        whole = skfem.MeshTri.init_tensor(np.arange(0, LENGTH + CELL / 2, CELL), ys)
        centres = whole.p[:, whole.t].mean(axis=1)
        return whole.remove_elements(np.flatnonzero(((centres > low) & (centres < high)).all(0)))
    coarse = mesh(level - 1)
    centres = coarse.p[:, coarse.t].mean(axis=1)
    distance = np.hypot(*np.minimum(np.abs(centres - low), np.abs(centres - high)))
    return coarse.refined(np.flatnonzero(distance < 6 * CELL / 2**level))


def _bearings(position: Array, normal: Array) -> Array:
    """Uniform pressure under the three plates. The beam is statically determinate."""
    x, y = position
    upwards = np.zeros_like(x)
    for name, level, force in ("left", 0, LEFT), ("right", 0, RIGHT), ("load", HEIGHT, -LOAD):
        start, end = PLATES[name]
        upwards += force / (end - start) * ((x > start) & (x < end) & np.isclose(y, level))
    return np.array([0 * upwards, upwards])


@cache
def analyse(level: int = 2) -> Field:
    """The elastic forces in the beam with its opening, in kN/m."""
    return solve(mesh(level), _bearings)


def steel(forces: Array) -> Array:
    """The areas (asx, asy) that the forces need, in mm²/m."""
    needed = membrane.design(*forces)
    return 1000 / FYD * np.array([needed.nsx, needed.nsy])


def resultants(cut: Cut) -> tuple[float, float, float]:
    """Tension, shear and sagging moment on a vertical cut, from the finite elements."""
    nx, _, nxy = cut.forces * cut.lengths
    return nx.sum(), -nxy.sum(), nx @ (HEIGHT / 2 - cut.along)


def statics(x: float) -> tuple[float, float, float]:
    """The same from equilibrium alone, for a cut that passes no plate."""
    past = x > _AT["load"]
    return 0.0, LEFT - past * LOAD, LEFT * (x - _AT["left"]) - past * LOAD * (x - _AT["load"])


@dataclass(frozen=True)
class Refinement:
    """Horizontal steel above the upper right corner of the opening, on one mesh.

    `size` is the side of the elements there in mm, `peak` the largest need in mm²/m, and `total`
    the need in mm² on the cut from the corner to the top of the beam. `beside` is the need on the
    same cut moved one coarse element to the right.
    """

    size: float
    unknowns: int
    peak: float
    total: float
    beside: float


def corner_cut(level: int) -> Cut:
    return analyse(level).cut(0, OPENING[1], start=OPENING[1])


@cache
def refinement() -> list[Refinement]:
    rows = []
    for level in range(FINEST + 1):
        field, cut = analyse(level), corner_cut(level)
        peak = steel(field.forces[:, np.isclose(field.corners, OPENING[1]).all(axis=0)])[0].max()
        cuts = cut, field.cut(0, OPENING[1] + CELL, start=OPENING[1])
        total, beside = (steel(each.forces)[0] @ each.lengths for each in cuts)
        rows.append(Refinement(1000 * CELL / 2**level, field.unknowns, peak, total, beside))
    return rows


def corner_growth() -> float:
    """The factor by which elastic stress grows on halving the distance to a 270° corner.

    The stress goes as r^(λ − 1), where sin(λω) = −λ·sin(ω) keeps both faces free of traction.
    """
    return 2 ** (1 - brentq(lambda power: np.sin(1.5 * np.pi * power) - power, 0.4, 0.7))


def solid_forces(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """Exact (nx, ny, nxy) in the beam with no opening, under a unit load per length on its top.

    The ends carry it by parabolic shear. The field is in equilibrium and compatible.
    """
    x, y, half, c = x - LENGTH / 2, y - HEIGHT / 2, LENGTH / 2, HEIGHT / 2
    scale = 3 / (4 * c**3)
    nx = -scale * y * (half**2 - x**2 + 2 * y**2 / 3 - 2 * c**2 / 5)
    return nx, scale * (y**3 / 3 - c**2 * y - 2 * c**3 / 3), scale * x * (c**2 - y**2)


def solid_error(cells: int) -> float:
    """The largest error of the finite elements in that beam, as a share of its largest force."""

    def traction(position: Array, normal: Array) -> Array:
        nx, ny, nxy = solid_forces(*position)
        return np.array([nx * normal[0] + nxy * normal[1], nxy * normal[0] + ny * normal[1]])

    lines = (np.linspace(0, side, cells + 1) for side in (LENGTH, HEIGHT))
    field = solve(skfem.MeshTri.init_tensor(*lines), traction)
    exact = np.array(solid_forces(*field.corners))
    return np.abs(field.forces - exact).max() / np.abs(exact).max()
