"""A quick upper bound on the exact solver's load factor, which spares it the hopeless cases."""

import itertools

import numpy as np

from calcs.tensor import principal
from calcs.typing import Array

_CURVATURES = np.array([c for c in itertools.product((-2.0, -1, 0, 1, 2), repeat=3) if any(c)])
_LEVELS = np.array([-100, -1, *np.linspace(-0.5, 0.5, 11), 1, 100])


def ceiling(loads: Array, bar_z: Array, net: Array, strength: Array) -> Array:
    """The least ratio of dissipation to work, over strains κ·(z − z₀) with a few κ and z₀.

    Each argument has one row a case, with h = 1. By the kinematic theorem, no stress field
    carries more than this multiple of the load.
    """
    x, y, xy = _CURVATURES.T
    first, second, _ = principal(x, y, xy)
    stretch, squeeze = (
        np.maximum(sign * first, 0) + np.maximum(sign * second, 0) for sign in (1, -1)
    )
    along = np.stack([x, y, x, y])
    least = np.full(len(loads), np.inf)
    for level in (*_LEVELS, *bar_z.T):
        z0 = np.broadcast_to(level, least.shape)[:, None]
        below = (np.maximum(0.5 - z0, 0) ** 2 - np.maximum(-0.5 - z0, 0) ** 2) / 2
        concrete = strength[:, None] * (squeeze * below + stretch * (below + z0))
        arm = net * (bar_z - z0)
        steel = np.maximum(arm, 0) @ np.maximum(along, 0) + np.minimum(arm, 0) @ np.minimum(
            along, 0
        )
        work = (loads[:, 3:] - z0 * loads[:, :3]) @ np.stack([x, y, 2 * xy])
        ratio = np.divide(
            concrete + steel, work, out=np.full(work.shape, np.inf), where=work > 1e-12
        )
        least = np.minimum(least, ratio.min(axis=1))
    return least
