"""The faces of a crack: friction (Eq. 14) and dilatancy (Eq. 15) against an elastic wall."""

from typing import Any, NamedTuple

import numpy as np

from calcs.typing import Array

STATES = np.array(["closed", "open", "slip +", "slip -", "not converged"])
CLOSED, OPEN, FORWARD, BACKWARD, FAILED = range(5)
_ROUND_OFF = 1e-12


class Faces(NamedTuple):
    """What the faces of a crack would carry, were it held at its initial dilatancy.

    Further width and slip relieve `normal` and `shear` through the matrix (nn, nt; tn, tt).
    """

    normal: Array
    shear: Array
    nn: Array
    nt: Array
    tn: Array
    tt: Array


Movement = tuple[Array, Array, Array]
"""Width beyond the initial dilatancy, slip, and the state, which is FAILED if inconsistent."""


def _over(top: Array, bottom: Array) -> Array:
    return top / np.where(bottom > 0, bottom, np.inf)


def apart(wall: Any, faces: Faces) -> Movement:
    """The faces carry nothing. That is consistent if the crack is wider than its slip demands."""
    normal, shear, nn, nt, tn, tt = faces
    determinant = nn * tt - nt * tn
    # Bars that are normal and parallel to a crack leave its slip free: it can carry no shear.
    free = determinant <= 0
    width = np.where(free, normal / nn, _over(tt * normal - nt * shear, determinant))
    slip = _over(nn * shear - tn * normal, determinant)
    balanced = ~free | (np.abs(shear) <= _ROUND_OFF * wall.scale)
    holds = balanced & (width > _ROUND_OFF * wall.scale / nn)
    holds &= width * (1 + _ROUND_OFF) >= wall.dilatancy * np.abs(slip)
    return width, slip, np.where(holds, OPEN, FAILED)


def in_contact(wall: Any, faces: Faces) -> Movement:
    """The faces slip either way, or stay closed; if none of these is consistent, they part."""
    normal, shear, nn, nt, tn, tt = faces
    k, c, dilatancy = wall.friction, wall.cohesion, wall.dilatancy
    slack = _ROUND_OFF * wall.scale
    stuck = (normal <= slack) & (np.abs(shear) <= c - k * normal + slack)
    slip, state = np.zeros_like(normal), np.where(stuck, CLOSED, FAILED)

    for name, way in ((FORWARD, 1), (BACKWARD, -1)):
        # Each unit of slip also opens the crack by the dilatancy, and both relieve the faces.
        eases_normal, eases_shear = dilatancy * nn + way * nt, way * dilatancy * tn + tt
        excess = way * shear + k * normal - c
        slid = _over(excess, eases_shear + k * eases_normal)
        holds = (excess > slack) & (normal - slid * eases_normal <= slack)
        if np.any(c):
            # Or the faces touch with no pressure, and need only part of the cohesion.
            touch = _over(normal, eases_normal)
            left = way * shear - touch * eases_shear
            touches = (touch > 0) & (left >= -slack) & (left <= c)
            slid, holds = np.where(touches, touch, slid), holds | touches
        wider = holds & (slid > np.abs(slip))
        slip, state = np.where(wider, way * slid, slip), np.where(wider, name, state)

    found = dilatancy * np.abs(slip), slip, state
    if (parted := state == FAILED).any():
        for values, others in zip(found, apart(wall, faces), strict=True):
            values[parted] = others[parted]
    return found
