"""The shell design against a plain loop and against itself, and the section against a peer."""

import gc
import math
from dataclasses import replace

import numpy as np

from calcs import Forces, shell
from peer_section import SIGNS, peer
from shell_loads import LEVELS, SECTION, random_loads
from timing import Ratio, best, show

ROWS = 200_000
CASES = 10
NET = np.array([2.0, 1.4, 1.1, 1.6])
PEER_LAYERS = 100
"""With fewer layers, the strains of `structuralcodes` are more than 0.3 % out."""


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


def _against_the_loop(cases: int) -> Ratio:
    forces = random_loads(ROWS // cases, cases, LEVELS["usual"])
    points = np.stack(forces.components, axis=-1).tolist()
    gc.disable()  # or the collector's walks over those lists would be charged to the loop
    ours = best(lambda: shell.design(forces, SECTION))
    theirs = best(lambda: sandwich_loop(points))
    gc.enable()
    task = f"Shell design, {ROWS:,} usual rows, {cases} per point"
    return Ratio(task, "Python loop, fixed sandwich, no strains", ours, theirs)


def _time(level: str, section: shell.Section = SECTION) -> float:
    forces = random_loads(ROWS // CASES, CASES, LEVELS[level])
    return best(lambda: shell.design(forces, section))


def _against_the_peer() -> Ratio:
    """Loads at 0.8 of what the section carries. The peer's time is scaled from five of them."""
    bars = dict(zip(shell.AREAS, NET, strict=True))
    forces = random_loads(1, ROWS // 10, LEVELS["usual"])[0]
    forces = forces * (0.8 * shell.strains.load_factor(forces, SECTION, **bars).factor)
    ours = best(lambda: shell.strains.response(forces, SECTION, **bars))
    solve = peer(SECTION, NET, layers=PEER_LAYERS).section_calculator.calculate_strain_profile
    few = np.stack(forces.components, axis=-1)[:5] * SIGNS
    theirs = best(lambda: [solve(*load) for load in few], 1) * forces.shape[0] / len(few)
    task = f"Strain-compatible section, {forces.shape[0]:,} loads"
    return Ratio(task, f"`structuralcodes` with {PEER_LAYERS} layers", ours, theirs, aim=1000)


def run() -> list[Ratio]:
    shell.design(Forces(mx=1), SECTION)  # compiles on first use
    usual = _time("usual")
    skew = _time("usual", replace(SECTION, angle_x=15, angle_y=85))
    return [
        _against_the_loop(1),
        _against_the_loop(CASES),
        Ratio(
            "Shell design, all near crushing", "usual loads", _time("near crushing"), usual, 0.05
        ),
        Ratio("Shell design, skew bars", "bars along x and y", skew, usual, 0.33),
        _against_the_peer(),
    ]


if __name__ == "__main__":
    show(run())
