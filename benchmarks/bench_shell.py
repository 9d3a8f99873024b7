"""The default shell design against a plain Python loop of the fixed-layer sandwich."""

import gc
import math

import numpy as np

from calcs import Forces, shell
from shell_loads import LEVELS, SECTION, random_loads
from timing import Ratio, best, show

ROWS = 1_000_000


def _layer(x: float, y: float, xy: float) -> tuple[float, float, float]:
    shear = abs(xy)
    if x >= -shear and y >= -shear:
        return x + shear, y + shear, 2 * shear
    if x < -shear and x * y <= xy * xy:
        return 0.0, y - xy * xy / x, -x - xy * xy / x
    if y < -shear and x * y <= xy * xy:
        return x - xy * xy / y, 0.0, -y - xy * xy / y
    return 0.0, 0.0, math.hypot((x - y) / 2, xy) - (x + y) / 2


def sandwich_loop(points: list[list[list[float]]]) -> list[tuple[float, ...]]:
    """For each point, the envelope over its cases of the four areas and the concrete stress."""
    layer, fyd = float(SECTION.axis_x + SECTION.axis_y), float(SECTION.fyd)
    z, out = float(SECTION.h) - layer, []
    for cases in points:
        xb = yb = xt = yt = strut = 0.0
        for nx, ny, nxy, mx, my, mxy in cases:
            a, b, c = _layer(nx / 2 + mx / z, ny / 2 + my / z, nxy / 2 + mxy / z)
            d, e, f = _layer(nx / 2 - mx / z, ny / 2 - my / z, nxy / 2 - mxy / z)
            xb, yb, xt, yt, strut = max(xb, a), max(yb, b), max(xt, d), max(yt, e), max(strut, c, f)
        out.append((xb / fyd, yb / fyd, xt / fyd, yt / fyd, strut / layer))
    return out


def _ratio(level: str, cases: int, rows: int, aim: float | None) -> Ratio:
    forces = random_loads(rows // cases, cases, LEVELS[level])
    points = np.stack(forces.components, axis=-1).tolist()
    gc.disable()  # or the collector's walks over those lists would be charged to the loop
    ours = best(lambda: shell.design(forces, SECTION))
    theirs = best(lambda: sandwich_loop(points))
    gc.enable()
    task = f"Shell design, {rows:,} {level} rows, {cases} per point"
    return Ratio(task, "Python loop, fixed sandwich", ours, theirs, aim)


def run() -> list[Ratio]:
    shell.design(Forces(), SECTION)  # compiles on first use
    return [
        _ratio("usual", 1, ROWS, 1),
        _ratio("usual", 10, ROWS, 1),
        _ratio("heavy", 10, ROWS, 1),
        _ratio("near crushing", 10, ROWS // 50, None),
    ]


if __name__ == "__main__":
    show(run())
