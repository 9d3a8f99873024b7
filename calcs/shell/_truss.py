"""Baumann's truss on each face of a shell, and the equilibrium P = T·F that joins the two.

Equation numbers are those of the paper that extends Baumann's method to shells. Arrays have the
points on their first axis. A second axis of length two is the face: bottom, then top.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from calcs import _yield
from calcs._checks import Value, common_shape
from calcs._forces import Forces, with_cases
from calcs._layers import transverse_ratio, with_transverse
from calcs.shell import _points
from calcs.shell._section import Section
from calcs.shell._state import State
from calcs.tensor import from_principal, principal, rotate
from calcs.typing import Array

TOLERANCE = 1e-11
"""The iteration ends when no force changes by more than this share of the load."""
_HAIR = 1e-10
"""Two nets on the mid-plane would make T singular, so each is this share of h from it."""
SIDE = np.array([1.0, -1.0])


@dataclass(frozen=True)
class Points:
    """Forces and section, broadcast and flattened to one row per point."""

    load: Array  # the paper's P, shape (points, 6)
    bar_z: Array  # shape (points, face, direction)
    h: Array  # this and the rest have shape (points, 1)
    fcd: Array
    fyd: Array
    efficiency: Array
    noise: Array  # a force too small to count

    @classmethod
    def of(cls, forces: Forces, section: Section) -> tuple["Points", tuple[int, ...]]:
        """The points, each with one load case, and the shape they came in."""
        packed = _points.Points.of(with_cases(forces, "points"), section)
        if (packed.angles % 180 != [0, 90, 0, 90]).any():
            raise ValueError(
                "this method takes bars along x and y only, so angle_x must be 0 and angle_y 90; "
                "use shell.design, or turn the forces with Forces.rotated"
            )
        flat = packed.section._mapped(lambda values: values[:, None])
        load = packed.loads[:, 0]
        size = np.maximum(abs(load[:, :3]), abs(load[:, 3:]) / flat.h).max(axis=1, keepdims=True)
        bar_z = np.hstack(flat.bar_levels).reshape(-1, 2, 2)
        bar_z = SIDE[:, None] * np.maximum(abs(bar_z), _HAIR * flat.h[..., None])
        points = cls(load, bar_z, flat.h, flat.fcd, flat.fyd, flat.efficiency, TOLERANCE * size)
        return points, packed.shape

    def __getitem__(self, rows: Value) -> "Points":
        return Points(*(getattr(self, f.name)[rows] for f in fields(self)))

    def levels(self, depth: Array) -> Array:
        """z of the centres of two rectangular blocks that start at the faces (Fig. 3)."""
        return SIDE * (self.h - depth) / 2

    def strength(self, cracked: Value) -> Array:
        return self.fcd * np.where(cracked, self.efficiency, 1)


@dataclass(frozen=True)
class Truss:
    """Table 1 applied to the membrane forces of each face."""

    steel: Array  # Fx and Fy, as if they acted at the centre of the concrete layer
    strut: Array  # the larger principal compression in the concrete; negative
    angle: Array  # its direction

    def __getitem__(self, rows: Value) -> "Truss":
        return Truss(self.steel[rows], self.strut[rows], self.angle[rows])

    @property
    def row(self) -> Value:
        """The row of Table 1."""
        return np.array(["I", "IV", "III", "II"])[(self.steel > 0) @ [2, 1]]

    @property
    def cracked(self) -> Value:
        return (self.steel > 0).any(axis=-1)


def table_1(faces: Array, noise: Array) -> Truss:
    """The truss that carries the membrane forces `faces`, of shape (points, face, 3)."""
    x, y, xy = np.moveaxis(faces, -1, 0)
    fx, fy = (np.where(force > noise, force, 0) for force in _yield.least(x, y, xy))
    _, strut, across = principal(x - fx, y - fy, xy)
    shear = np.maximum(abs(xy), noise + np.finfo(float).tiny)
    angle = np.select(
        [(fx > 0) & (fy > 0), fx > 0, fy > 0],
        [
            np.where(xy > 0, 135.0, 45.0),  # Eq. 12
            np.degrees(np.arctan2(np.maximum(-y, shear), -xy)),
            np.degrees(np.arctan2(-xy, np.maximum(-x, shear))),
        ],
        across + 90,
    )
    return Truss(np.stack([fx, fy], axis=-1), np.minimum(strut, 0), angle)


def lever_rule(load: Array, z: Array) -> Array:
    """Membrane forces at the two levels `z` that add up to the load."""
    own, other = z[..., None], z[:, ::-1, None]
    return (load[:, None, 3:] - load[:, None, :3] * other) / (own - other)


def solve(points: Points, truss: Truss, z: Array) -> tuple[Array, Array]:
    """Bar forces and concrete forces from F = T⁻¹·P (Eq. 21), for concrete at the levels `z`.

    Each face has three columns of T: x bars, y bars and strut. A strut parallel to a bar would
    make T singular, and a bar must not push, so bars that Table 1 leaves idle give up their column
    to the concrete. The first such column is shear along the strut: it turns the strut, and
    vanishes when the angle is right. The second is the other principal force.
    """
    strut, across = (np.stack(from_principal(*f, truss.angle), -1) for f in ((1, 0), (0, 1)))
    turn = np.stack(rotate(0, 0, 1, -truss.angle), axis=-1)
    has_x, has_y = np.moveaxis(truss.steel[..., None] > 0, -2, 0)
    first = np.where(has_x, [1, 0, 0], np.where(has_y, turn, across))
    direction = np.stack([first, np.where(has_y, [0, 1, 0], turn), strut], axis=-2)
    is_bar = np.concatenate([has_x, has_y, np.zeros_like(has_x)], axis=-1)
    level = np.where(is_bar, points.bar_z[..., [0, 1, 0]], z[..., None])

    # Eqs. 16 and 19, with the moments divided by h so that all rows have one unit.
    h = points.h[..., None]
    columns = np.concatenate([direction, direction * (level / h)[..., None]], axis=-1)
    matrix = columns.reshape(-1, 6, 6).swapaxes(1, 2)
    load = np.hstack([points.load[:, :3], points.load[:, 3:] / points.h])
    force = np.linalg.solve(matrix, load[..., None]).reshape(-1, 2, 3)
    concrete = (np.where(is_bar, 0, force)[..., None] * direction).sum(axis=-2)
    return np.where(is_bar, force, 0)[..., :2], concrete


def step(points: Points, truss: Truss, z: Array) -> tuple[Array, Array, Truss, Value]:
    """Bars and concrete in equilibrium, the truss they ask for, and whether they are that truss."""
    bars, concrete = solve(points, truss, z)
    # Where two nets lie close together T is nearly singular, and one net may push hard against
    # the other. Such bars are taken out at once, before their force spoils the next step.
    for _ in range(2):
        pushes = bars < -points.noise[..., None] / TOLERANCE
        if pushes.any():
            truss = replace(truss, steel=np.where(pushes, 0, truss.steel))
            bars, concrete = solve(points, truss, z)
    # A bar gives its own face the share that the lever rule sends there.
    own, other = z[..., None], z[:, ::-1, None]
    steel = bars * (points.bar_z - other) / (own - other)
    wanted = table_1(concrete + np.pad(steel, [(0, 0), (0, 0), (0, 1)]), points.noise)
    change = np.maximum(abs(wanted.steel - steel), -bars).max(axis=-1)
    return bars, concrete, wanted, (change <= 2 * points.noise).all(axis=-1)


def state(
    points: Points, shape: tuple[int, ...], bars: Array, concrete: Array, depth: Array, f: Array
) -> State:
    """A copy of the forces, with the points back in their own shape."""
    bar_z = points.bar_z.reshape(-1, 4)
    parts = bars.reshape(-1, 4), concrete, depth, points.levels(depth), f, bar_z
    return State(*(part.reshape(shape + part.shape[1:]).copy() for part in parts))


def areas(found: State, section: Section, transverse: Value) -> Array:
    """The four areas on the first axis, each at least `transverse` times that across it."""
    ratio = transverse_ratio(transverse)
    area = found.bars / np.asarray(section.fyd)[..., None]
    if common_shape(forces=area[..., 0], transverse=ratio) != area.shape[:-1]:
        raise ValueError(f"transverse must be one number or one per point, not {ratio.shape}")
    return np.moveaxis(with_transverse(area, ratio[..., None]), -1, 0)
