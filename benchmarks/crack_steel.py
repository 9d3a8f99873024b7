"""How far the steel that `crack_width` adds is from the least, as a general optimiser finds it."""

import numpy as np
from scipy.optimize import minimize

from calcs import project
from calcs._code.control import Control
from calcs._layers import ACROSS
from calcs.ec2._cracks import STEEL_STRESS
from calcs.ec2._limits import SLAB_SECONDARY
from calcs.typing import Array

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "concrete": "C30/37", "sls": "QP*"}
SIZES = {"nx": 600, "ny": 600, "nxy": 300, "mx": 50, "my": 50, "mxy": 25}
LOADS = {
    "One-way bending with a normal force": ("nx", "mx"),
    "Slab with twist": ("mx", "my", "mxy"),
    "Shell": tuple(SIZES),
}
POINTS = 60
CASES = 2
LASTING = 0.6
LIMIT = 0.2


def forces(names: tuple[str, ...]) -> dict[str, Array]:
    """Random cases for strength, each with a share of itself as a lasting load."""
    rng = np.random.default_rng(0)
    cases = [f"{kind}{i}" for kind in ("ULS", "QP") for i in range(CASES)]
    table = {"point": np.repeat(np.arange(POINTS), len(cases)), "case": np.tile(cases, POINTS)}
    for name, size in SIZES.items():
        values = rng.uniform(-size, size, (POINTS, CASES)) * (name in names)
        table[name] = np.hstack([values, LASTING * values]).ravel()
    return table


def least(point: project.Point, floor: Array, start: Array) -> float:
    """The least total that SLSQP finds from the design's own areas, in mm²/mm."""
    job = point._code.job
    control = Control.of(job)

    def margins(areas: Array) -> Array:
        cracks = control.update(np.array([0]), areas[None])
        widths = np.append(cracks.straight, cracks.skew) / LIMIT
        stresses = control.stresses[0] / (STEEL_STRESS * job.rules.fyk)
        return np.concatenate([1 - widths, 1 - stresses, areas - SLAB_SECONDARY * areas[ACROSS]])

    bounds = [(area, None) for area in floor]
    constraint = {"type": "ineq", "fun": margins}
    found = minimize(np.sum, start, bounds=bounds, constraints=constraint, options={"eps": 1e-4})
    return min(found.fun, start.sum()) if margins(found.x).min() > -1e-4 else start.sum()


if __name__ == "__main__":
    print("| Loads | Diameter, mm | Points | Mean excess | Largest |\n|---|--:|--:|--:|--:|")
    for title, names in LOADS.items():
        for diameter in (12, 20):
            plain = project.design(forces(names), **SECTION, diameter=diameter)
            held = project.design(forces(names), **SECTION, diameter=diameter, crack_width=LIMIT)
            floors = plain.steel / 1000
            areas = held.steel / 1000
            added = np.flatnonzero(areas.sum(axis=1) > floors.sum(axis=1))
            over = [areas[i].sum() / least(plain.point(i), floors[i], areas[i]) - 1 for i in added]
            figures = f"{100 * np.mean(over):.1f} % | {100 * max(over):.1f} %"
            print(f"| {title} | {diameter} | {len(added)} | {figures} |")
