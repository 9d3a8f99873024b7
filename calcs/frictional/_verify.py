"""A warning for nets that pass every plane but do not carry the load."""

import warnings

import numpy as np

from calcs.frictional._design import ENOUGH, Design
from calcs.frictional._problem import BLOCK, Problem


class UnsafeNetWarning(UserWarning):
    """The paper's method gave nets that limit analysis finds more than 1 % too weak."""


def _proved(problem: Problem, nets: Design) -> bool:
    """Whether a stress field exists with every bar at yield, which takes microseconds to tell.

    This is the yield condition of `calcs.shell`: about each face, the bars' moment must exceed the
    load's by C²/(2f) in every direction, where the tensor C is the concrete's force.
    """
    nx, ny, nxy, mx, my, mxy = (ENOUGH * part for part in problem.components)
    cx = nets.sx + nets.sx_top - nx
    cy = nets.sy + nets.sy_top - ny
    twice_strength = 2 * BLOCK * problem.fc
    middle = problem.h / 2
    # The concrete's own moment about the mid-plane, as a compression towards the top.
    x = mx - (nets.sx - nets.sx_top) * (problem.dx - middle)
    y = my - (nets.sy - nets.sy_top) * (problem.dy - middle)
    most_x = cx * middle - (cx**2 + nxy**2) / twice_strength
    most_y = cy * middle - (cy**2 + nxy**2) / twice_strength
    most_xy = -nxy * (middle - (cx + cy) / twice_strength)
    for side in (1, -1):
        spare_x = most_x - side * x
        spare_y = most_y - side * y
        if min(spare_x, spare_y) < 0 or spare_x * spare_y < (most_xy - side * mxy) ** 2:
            return False
    return True


def warn_if_unsafe(result: Design, points: list[Problem], designs: list[Design]) -> None:
    """Warn unless limit analysis finds that every design carries its load."""
    if all(np.isnan(d.sx) or _proved(p, d) for p, d in zip(points, designs, strict=True)):
        return
    factors = np.ravel(result.load_factor)
    short = ~np.isnan(np.ravel(result.sx)) & ~(factors >= ENOUGH)
    if short.any():
        where = f" at {short.sum()} of {len(short)} points" if len(short) > 1 else ""
        warnings.warn(
            f"Bažant and Lin's method gives too little steel{where}: by limit analysis the nets "
            f"carry {factors[short].min():.0%} of the load. Design with calcs.shell.design.",
            UnsafeNetWarning,
            stacklevel=3,
        )
