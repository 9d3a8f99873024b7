"""Baumann's truss model, extended to membrane forces with bending.

The source is the paper cited as `baumann_extension`. Four layers of bars at their own depths and
two blocks of concrete, one at each face, carry the six forces: P = T·F (Eq. 17). T depends on the
struts' angles and the blocks' depths, which depend on F, so Eq. 21 is iterated with Table 1.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value
from calcs._forces import Forces
from calcs._result import Result
from calcs.shell import _truss
from calcs.shell._section import Section
from calcs.shell._state import State

__all__ = ["Design", "Step", "design"]

_STEPS = 400
_PATIENCE = 12  # After this many steps, the iteration is damped and cracks no longer close.


@dataclass(frozen=True, repr=False, eq=False)
class Step(Result):
    """One pass through Eq. 21.

    Attributes:
        row: The row of Table 1, "I" to "IV", assumed for the bottom and the top face.
        state: Forces in equilibrium with the load, in blocks of the depths assumed.
    """

    row: Value
    state: State


@dataclass(frozen=True, repr=False, eq=False)
class Design(Result):
    """Steel for one load case at each point. Areas and forces are NaN where there is no design.

    Attributes:
        asx_bot: Area of the bottom x bars per unit width.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        status: "ok", "concrete layers overlap" or "no convergence". A failure of this method
            does not prove that no design exists; `calcs.shell.exact` decides that.
        row: The row of Table 1 for the bottom and the top face, shape (..., 2): "I" has no bars,
            "II" both, "III" only x and "IV" only y.
        steps: Number of passes through Eq. 21.
        state: Bar forces, concrete forces, angles and depths; layers are bottom, then top.
        history: Every pass, if it was asked for.
    """

    asx_bot: Value
    asy_bot: Value
    asx_top: Value
    asy_top: Value
    status: Value
    row: Value
    steps: Value
    state: State = field(repr=False)
    history: tuple[Step, ...] = field(repr=False)
    forces: Forces = field(repr=False)
    section: Section = field(repr=False)


def design(
    forces: Forces, section: Section, *, transverse: ArrayLike = 0, history: bool = False
) -> Design:
    """Design each entry of `forces` as a point of its own, in any consistent units.

    A block has the strength `fcd`, or `efficiency * fcd` when the bars of its face carry force.
    A face that keeps opening and closing from step to step is taken as cracked.

    Args:
        forces: One load case per point. Tension is positive; positive moments pull the bottom.
        section: One section, or one per point.
        transverse: Least ratio of the smaller to the larger area on a face; 0.2 is Baumann's rule.
        history: Whether to keep every step of the iteration.
    """
    points, shape = _truss.Points.of(forces, section)
    count = len(points.h)
    bars, concrete = np.zeros((count, 2, 2)), np.zeros((count, 2, 3))
    depth, strength = np.zeros((count, 2)), np.zeros((count, 2))
    row, steps = np.full((count, 2), "I", dtype="U3"), np.zeros(count, dtype=int)
    status = np.full(count, "no convergence", dtype="U23")
    kept = []

    # Start from blocks of no depth. `todo` lists the points that are still being iterated.
    todo, now, a = np.arange(count), points, np.zeros((count, 2))
    truss = _truss.table_1(_truss.lever_rule(now.load, now.levels(a)), now.noise)
    cracked = truss.cracked
    for number in range(1, _STEPS + 1):
        row[todo], depth[todo], steps[todo] = truss.row, a, number
        bars[todo], concrete[todo], truss, settled = _truss.step(now, truss, now.levels(a))
        patient = number <= _PATIENCE
        cracked = truss.cracked | (cracked & (not patient))
        strength[todo] = f = now.strength(cracked)
        if history:
            found = _truss.state(points, shape, bars, concrete, depth, strength)
            kept.append(Step(row.reshape(*shape, 2).copy(), found))

        # Each block is as deep as its strut needs, as far as the thickness allows.
        needed = -truss.strut / f
        excess = np.maximum(needed.sum(axis=1, keepdims=True) / now.h, 1)
        change = needed / excess - a
        done = settled & (abs(change) * f <= 2 * now.noise).all(axis=1)
        fits = excess[done, 0] <= 1 + 10 * _truss.TOLERANCE
        status[todo[done]] = np.where(fits, "ok", "concrete layers overlap")
        row[todo] = truss.row
        if done.all():
            break
        a = a + change * (1 if patient else 0.5)
        todo, now, truss = todo[~done], now[~done], truss[~done]
        a, cracked = a[~done], cracked[~done]

    bars = np.maximum(bars, 0)
    for part in (bars, concrete, depth, strength):
        part[status != "ok"] = np.nan
    state = _truss.state(points, shape, bars, concrete, depth, strength)
    asx_bot, asy_bot, asx_top, asy_top = _truss.areas(state, section, transverse)
    outcome = status.reshape(shape)[()], row.reshape(*shape, 2), steps.reshape(shape)[()]
    return Design(asx_bot, asy_bot, asx_top, asy_top, *outcome, state, tuple(kept), forces, section)
