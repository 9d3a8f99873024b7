"""The crack model once more, one angle at a time, as a check on `calcs.cracks`.

It shares no mechanics with that solver. It works in strains, as the paper does, iterates on secant
stiffnesses, and solves each crack state on its own before it asks which are consistent.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from calcs.cracks import Wall


class Result(NamedTuple):
    width: float
    slip: float
    stress_x: float
    stress_y: float


def stiffening(wall: Wall, p: float, cos: float, stress: float) -> dict[str, float]:
    """The candidates of Eq. 7 that apply, by equation."""
    d, n = wall.diameter, wall.ec / wall.es
    area, length = math.pi * d**2 / 4, wall.spacing / cos
    ks, d2 = wall.cone_slope * length, 2 * math.sqrt(area / p / math.pi)
    ratios = {"Eq. 2": 1 + ks * n / (3 * d) * (ks / d + 3), "Eq. 6": 2.0}
    if d + ks > d2:
        volume = 3 * ks * (d2**2 - d**2) - d2**2 * (2 * d2 - 3 * d) - d**3
        ratios["Eq. 4"] = 1 + n * volume / (3 * ks * d**2)
    if wall.bond * length < 4 * stress * area:
        ratios["Eq. 5"] = 1 / (1 - wall.bond * length / (4 * stress * area))
    return ratios if stress > 0 else {"none": 1.0}


def dowel(wall: Wall, angle: float, width: float, slip: float, drop: float) -> float:
    """Eqs. 8 to 12: the dowel force per unit slip."""
    d = wall.diameter
    rigidity = wall.es * math.pi * d**4 / 64
    beta = (34 * math.sqrt(wall.fc) * max(abs(slip), 1e-20) ** -0.85 * d / (4 * rigidity)) ** 0.25
    bf = beta * (d * abs(math.tan(angle)) + drop / 45 * d)
    opening = 0.2 / (max(width, 0) + 0.2)
    return 3 * beta**3 * rigidity * opening / (3 + 6 * bf + 6 * bf**2 + 2 * bf**3)


def _state(wall: Wall, applied: np.ndarray, theta: float, state: str, way: int) -> Result | None:
    """One state, or None if it is not consistent. Unknowns: three strains, width and slip."""
    nu, k, c, gap = wall.poisson, wall.friction, wall.cohesion, wall.initial_dilatancy
    elastic = wall.ec / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
    concrete = np.hstack([elastic, -elastic[:, [0, 2]] / wall.spacing])
    # The angle from the crack's normal to each set of bars, within ±90°.
    angles = [math.radians((bar - theta + 90) % 180 - 90) for bar in (0, 90)]
    rows = [np.array([math.cos(a) ** 2, math.sin(a) ** 2, math.sin(2 * a) / 2]) for a in angles]
    dilates = np.array([0, 0, 0, 1, -way * wall.dilatancy])
    stresses, x = [150.0, 150.0], np.array([0, 0, 0, 0.05, 0.05])
    for _ in range(300):
        total, faces, moduli = concrete.copy(), concrete[[0, 2]], []
        for p, a, row, stress in zip((wall.px, wall.py), angles, rows, stresses, strict=True):
            ratio = min(stiffening(wall, p, math.cos(a), stress).values())
            moduli.append(wall.es * (ratio if wall.tension_stiffening else 1))
            total[:, :3] += p * moduli[-1] * np.outer(row, row)
            if wall.dowel_action:
                force = dowel(wall, a, x[3], x[4], 2 * stress * (1 - 1 / ratio))
                crossing = p * math.cos(a) / (math.pi * wall.diameter**2 / 4)
                faces[:, 4] -= force * crossing * np.array([-math.sin(a), math.cos(a)])
        choices: dict[str, Any] = {
            "open": ([faces[0], faces[1]], [0, 0]),
            "slip": ([dilates, way * faces[1] + k * faces[0]], [gap, c]),
            "touch": ([dilates, faces[0]], [gap, 0]),
            "closed": (np.eye(5)[3:], [gap, 0]),
        }
        conditions, right = choices[state]
        try:
            last, x = x, np.linalg.solve(np.vstack([total, conditions]), [*applied, *right])
        except np.linalg.LinAlgError:
            return None
        stresses = [e * float(row @ x[:3]) for e, row in zip(moduli, rows, strict=True)]
        if np.abs(x - last).max() <= 1e-9 * np.abs(x).max():
            break
    else:
        return None
    (normal, shear), width, slip = faces @ x, x[3], x[4]
    consistent = {
        "open": width >= wall.dilatancy * abs(slip) + gap,
        "slip": way * slip >= 0 and normal <= 1e-9,
        "touch": way * slip >= 0 and 0 <= way * shear <= c,
        "closed": normal <= 1e-9 and abs(shear) <= c - k * normal + 1e-9,
    }[state]
    return Result(width, slip, *stresses) if consistent else None


def crack(wall: Wall, nx: float, ny: float, nxy: float, theta: float) -> Result:
    """The widest of the consistent states. All arguments are plain numbers."""
    c, s = math.cos(math.radians(theta)), math.sin(math.radians(theta))
    turn = [[c * c, s * s, 2 * c * s], [s * s, c * c, -2 * c * s], [-c * s, c * s, c * c - s * s]]
    applied = np.array(turn) @ [nx, ny, nxy] / wall.h
    states = [("open", 0), ("slip", 1), ("slip", -1), ("closed", 0)]
    states += [("touch", 1), ("touch", -1)] if wall.cohesion else []
    return max(filter(None, (_state(wall, applied, theta, *state) for state in states)))
