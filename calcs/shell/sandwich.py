"""The usual sandwich: two outer layers of fixed depth, each designed as a wall.

The lever rule shares the six forces between the centres of the layers, and the four cases of
Table 1 in `baumann_extension` give each layer's steel. Where the x and y bars of a face are not at
the centre of its layer, their forces are corrected to their true levels, so the result is in
equilibrium. Unlike `calcs.shell.baumann`, the layers never follow the load.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, positive, require
from calcs._forces import Forces
from calcs._result import Result
from calcs.shell import _truss
from calcs.shell._section import Section
from calcs.shell._state import State

__all__ = ["Design", "design"]

_STEPS = 60


@dataclass(frozen=True, repr=False, eq=False)
class Design(Result):
    """Steel for one load case at each point. Areas and forces are NaN where there is no design.

    Attributes:
        asx_bot: Area of the bottom x bars per unit width.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        status: "ok", "a layer crushes" or "no convergence". Deeper layers may still succeed.
        state: Bar forces and concrete forces; layers are bottom, then top.
    """

    asx_bot: Value
    asy_bot: Value
    asx_top: Value
    asy_top: Value
    status: Value
    state: State = field(repr=False)
    forces: Forces = field(repr=False)
    section: Section = field(repr=False)


def design(
    forces: Forces, section: Section, *, transverse: ArrayLike = 0, xi: float | None = None
) -> Design:
    """Design each entry of `forces` as a point of its own, in any consistent units.

    A layer has the strength `fcd`, or `efficiency * fcd` when the bars of its face carry force.

    Args:
        forces: One load case per point. Tension is positive; positive moments pull the bottom.
        section: One section, or one per point.
        transverse: Least ratio of the smaller to the larger area on a face; 0.2 is Baumann's rule.
        xi: Depth of each layer as a share of the thickness, at most 0.5. By default a layer is
            centred midway between the x and y bars of its face, but is no deeper than that limit.
    """
    points, shape = _truss.Points.of(forces, section)
    depth = np.minimum(points.h - abs(points.bar_z.sum(axis=-1)), points.h / 2)
    if xi is not None:
        share = positive("xi", xi)
        if share.ndim:
            raise ValueError(f"xi must be one number, but has shape {share.shape}")
        require("xi", share, share <= 0.5, "at most 0.5")
        depth = share * points.h * [1, 1]
    z = points.levels(depth)

    # With the bars at the centres of the layers, the first pass is the last.
    truss = _truss.table_1(_truss.lever_rule(points.load, z), points.noise)
    bars, concrete, strut = np.zeros((*z.shape, 2)), np.zeros((*z.shape, 3)), np.zeros(z.shape)
    todo = np.arange(len(z))
    for _ in range(_STEPS):
        bars[todo], concrete[todo], truss, done = _truss.step(points[todo], truss, z[todo])
        strut[todo] = truss.strut
        todo, truss = todo[~done], truss[~done]
        if not len(todo):
            break

    bars = np.maximum(bars, 0)
    strength = points.strength(bars.any(axis=-1))
    crushes = (-strut > strength * depth + points.noise).any(axis=1)
    status = np.where(crushes, "a layer crushes", "ok")
    status[todo] = "no convergence"
    for part in (bars, concrete):
        part[status != "ok"] = np.nan
    state = _truss.state(points, shape, bars, concrete, depth, strength)
    asx_bot, asy_bot, asx_top, asy_top = _truss.areas(state, section, transverse)
    status = status.reshape(shape)[()]
    return Design(asx_bot, asy_bot, asx_top, asy_top, status, state, forces, section)
