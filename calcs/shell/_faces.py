"""What a load case may count on: each face's strength, bars in compression, bars in tension.

Each answer follows from the load alone, and changes with it gradually. So the plastic problem
stays convex, and a trace of load changes the steel by a trace.
Within this module arrays have the axes (face, points, cases), with the bottom face first.
"""

import numpy as np
from numpy.typing import NDArray

from calcs import _yield
from calcs.shell._plates import Plates
from calcs.tensor import rotate
from calcs.typing import Array

CRACKING = 0.05
"""A face is fully cracked once its tension is this share of the greatest compression.

The 5 % tensile strength of a concrete is 0.058 to 0.14 of its fcd. So by the time that the
compression reaches fcd, a face counts as fully cracked before it need have cracked at all.
"""
SIDE = np.array([1.0, -1.0])
"""The sign of z at each face."""

_KERN = 1 / 6
"""The stress at a face of an uncracked plate is 6/h² times the moment about this level."""
_SHALLOW = 0.8
_DEEP = 0.95
"""Bars begin to count in compression at the first depth, and count in full at the second."""
_ALIKE = 0.02
_UNLIKE = 0.1
"""The faces' compressions are alike up to the first difference, and unlike from the second."""
_SPARE = 2.0
"""How many times a rough estimate of its need a layer may pull, where that is limited."""
_NOISE = 1e-9
"""A tension below this share of a case's largest force is the round-off of a rotation."""
_TINY = np.finfo(float).tiny


def _net_levels(plates: Plates) -> Array:
    """The distance of each face's net from the mid-plane."""
    levels = np.abs(plates.sections.level.T)
    return ((levels[::2] + levels[1::2]) / 2)[..., None]


def _moment(plates: Plates, beyond: Array | float) -> list[Array]:
    """(x, y, xy) of the moment that pulls each face, about a level `beyond` the mid-plane."""
    parts = plates.parts
    return [SIDE[:, None, None] * parts[3 + i] + beyond * parts[i] for i in range(3)]


def _extremes(x: Array, y: Array, xy: Array) -> tuple[Array, Array]:
    """The greatest tension and the greatest compression."""
    mean = (x + y) / 2
    radius = np.sqrt((x - mean) ** 2 + xy**2)
    return radius + mean, radius - mean


def strength(plates: Plates) -> Array:
    """The concrete's strength: 1 at a face with no tension, and the efficiency at a cracked one.

    A face may be in tension in the uncracked plate, or once the other face has cracked and the
    section turns about that face's bars. The answer depends on the load's proportions alone.
    Its shape is (points, cases, face).
    """
    uncracked, compression = _extremes(*_moment(plates, _KERN))
    cracked, _ = _extremes(*_moment(plates, _net_levels(plates)[::-1]))
    tension = np.maximum(np.maximum(uncracked, cracked), 0)
    greatest = np.maximum(compression, compression[::-1])
    share = tension / np.maximum(np.maximum(CRACKING * greatest, tension), _TINY)
    return np.moveaxis(1 - (1 - plates.efficiency[:, None]) * share, 0, -1)


def along_bars(plates: Plates, tensor: list[Array]) -> tuple[Array, Array, Array]:
    """A tensor's components along the bars, which may be turned or skew (Kemp's Eqs. 7 and 8)."""
    first, second = plates.angles.T[..., None]
    x, y, xy = tensor
    return _yield.to_skew(*rotate(x, y, xy, first), (second - first) % 180)


def _strut(plates: Plates, tensor: list[Array]) -> Array:
    """The concrete's force in a wall with these forces and the least steel, roughly."""
    shear = along_bars(plates, tensor)[2]
    crossing = np.radians(np.diff(plates.angles) % 180)
    return np.maximum(_extremes(*tensor)[1], 2 * (np.abs(shear) - shear * np.cos(crossing)))


def push(plates: Plates, strengths: Array) -> Array:
    """The share of the bars that a design counts in compression, shape (points, cases).

    Such bars need ties, and save next to nothing while the compression zone is shallow. Its depth
    is taken as 1 where a beam's bars stop yielding, or where a thrust fills the section.
    """
    plate = plates.sections
    filled = 1 - plate.peak_strain / plate.crush_strain / (plate.exponent + 1)
    balanced = plate.crush_strain / (plate.crush_strain + plate.yield_strain[:, 0])
    beyond = _net_levels(plates)[::-1]
    effective = 0.5 + beyond
    block = (filled * balanced)[:, None] * effective
    bending = _strut(plates, _moment(plates, beyond)) / (block * (effective - block / 2))
    thrust = _strut(plates, list(plates.parts[:3]))
    depth = (np.maximum(bending, thrust) / np.moveaxis(strengths, -1, 0)).max(axis=0)
    return np.clip((depth - _SHALLOW) / (_DEEP - _SHALLOW), 0, 1)


def lopsided(plates: Plates) -> Array:
    """From 0 where a case presses both faces alike to 1 where it does not; (points, cases)."""
    compression = np.maximum(_extremes(*_moment(plates, _KERN))[1], 0)
    difference = np.ptp(compression, axis=0) / np.maximum(compression.max(axis=0), _TINY)
    return np.clip((difference - _ALIKE) / (_UNLIKE - _ALIKE), 0, 1)


def reach(plates: Plates) -> Array:
    """The most that each layer may pull if bars at a compressed face must not, which is then zero.

    It is a multiple of the layer's stationary point, were its face a wall. The shape is
    (points, cases, 4).
    """
    nets = _net_levels(plates)
    most = np.zeros((2, 2, *plates.loads.shape[:2]))
    for beyond in (_KERN, nets[::-1]):
        x, y, xy = along_bars(plates, _moment(plates, beyond))
        lever = np.maximum(beyond + nets, _KERN)
        most = np.maximum(most, np.stack([x + np.abs(xy), y + np.abs(xy)], 1) / lever[:, None])
    return _SPARE * np.moveaxis(most.reshape(4, *most.shape[2:]), 0, -1)


def stretched(plates: Plates) -> NDArray[np.bool_]:
    """Whether each layer would need steel, were its face a wall; shape (points, cases, 4)."""
    pulled = np.zeros((2, 2, *plates.loads.shape[:2]), dtype=bool)
    for beyond in (_KERN, _net_levels(plates)[::-1]):
        needed = _yield.least(*along_bars(plates, _moment(plates, beyond)))
        pulled |= np.stack(needed, axis=1) > _NOISE * plates.sizes
    return np.moveaxis(pulled.reshape(4, *pulled.shape[2:]), 0, -1)
