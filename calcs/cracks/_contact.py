"""The faces of a crack: friction (Eq. 14) and dilatancy (Eq. 15) against an elastic wall."""

from typing import NamedTuple

import numpy as np

from calcs._checks import Value
from calcs.cracks._wall import Wall
from calcs.typing import Array

STATES = np.array(["closed", "open", "slip +", "slip -", "not converged"])
CLOSED, OPEN, FORWARD, BACKWARD, FAILED = range(len(STATES))
_ROUND_OFF = 1e-12
"""The share by which a state may break its conditions, so that no load falls between two."""


class Faces(NamedTuple):
    """What the faces of a crack would carry, were it held at its initial dilatancy.

    A further width w and a slip t relieve `normal` by nn·w + nt·t, and `shear` by tn·w + tt·t.
    `scale` is the size of the applied stress, against which round-off is judged.
    """

    normal: Array
    shear: Array
    nn: Array
    nt: Array
    tn: Array
    tt: Array
    scale: Array


class Movement(NamedTuple):
    """Width beyond the initial dilatancy, slip, and the state, which is FAILED if inconsistent."""

    width: Array
    slip: Array
    state: Value


def _over(top: Array, bottom: Array) -> Array:
    """The quotient, or zero where `bottom` is not positive."""
    return top / np.where(bottom > 0, bottom, np.inf)


def apart(wall: Wall, faces: Faces) -> Movement:
    """The faces carry nothing. That is consistent if the crack is wider than its slip demands."""
    normal, shear, nn, nt, tn, tt, scale = faces
    slack = _ROUND_OFF * scale
    determinant = nn * tt - nt * tn
    # Bars that are normal and parallel to a crack leave its slip free: it can carry no shear.
    free = determinant <= 0
    width = np.where(free, normal / nn, _over(tt * normal - nt * shear, determinant))
    slip = _over(nn * shear - tn * normal, determinant)
    balanced = ~free | (np.abs(shear) <= slack)
    opens = width > slack / nn
    clears = width * (1 + _ROUND_OFF) >= wall.dilatancy * np.abs(slip)
    return Movement(width, slip, np.where(balanced & opens & clears, OPEN, FAILED))


def _slide(wall: Wall, faces: Faces, way: int) -> tuple[Array, Value]:
    """How far the faces slide in the direction `way`, 1 or −1, and whether that is consistent."""
    slack = _ROUND_OFF * faces.scale
    # Each unit of slip also opens the crack by the dilatancy, and both relieve the faces.
    eases_normal = wall.dilatancy * faces.nn + way * faces.nt
    eases_shear = way * wall.dilatancy * faces.tn + faces.tt
    excess = way * faces.shear + wall.friction * faces.normal - wall.cohesion
    slid = _over(excess, eases_shear + wall.friction * eases_normal)
    holds = (excess > slack) & (faces.normal - slid * eases_normal <= slack)
    if not np.any(wall.cohesion):
        return slid, holds
    # Or the faces touch with no pressure, and need only part of the cohesion.
    touch = _over(faces.normal, eases_normal)
    shear_left = way * faces.shear - touch * eases_shear
    touches = (touch > 0) & (shear_left >= -slack) & (shear_left <= wall.cohesion)
    return np.where(touches, touch, slid), holds | touches


def in_contact(wall: Wall, faces: Faces) -> Movement:
    """The faces slip either way, or stay closed; if none of these is consistent, they part."""
    slack = _ROUND_OFF * faces.scale
    grip = wall.cohesion - wall.friction * faces.normal
    stuck = (faces.normal <= slack) & (np.abs(faces.shear) <= grip + slack)
    slip = np.zeros_like(faces.normal)
    state = np.where(stuck, CLOSED, FAILED)
    for sliding, way in ((FORWARD, 1), (BACKWARD, -1)):
        slid, holds = _slide(wall, faces, way)
        wider = holds & (slid > np.abs(slip))
        slip = np.where(wider, way * slid, slip)
        state = np.where(wider, sliding, state)

    found = Movement(wall.dilatancy * np.abs(slip), slip, state)
    parted = state == FAILED
    if parted.any():
        for values, others in zip(found, apart(wall, faces), strict=True):
            values[parted] = others[parted]
    return found
