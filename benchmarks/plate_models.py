"""Finite-element plates under known loads, from scikit-fem and PyNite. Units are kN and m.

Every table has this package's signs, and is rounded as an export would be.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import skfem
from Pynite import FEModel3D
from scipy.spatial import Delaunay
from skfem.helpers import dd, ddot, dot, eye, grad, sym_grad, trace
from skfem.models.elasticity import linear_elasticity

from calcs.typing import Array

YOUNG = 30e6
POISSON = 0.2
THICKNESS = 0.25
RIGIDITY = YOUNG * THICKNESS**3 / (12 * (1 - POISSON**2))
SHEAR = 5 / 6 * YOUNG / (2 + 2 * POISSON) * THICKNESS
SOIL = 10_000.0  # kN/m³
SLABS = "flat slab", "two-way", "one-way", "cantilever", "two-way and point loads", "raft", "ribbed"
OUTPUTS = "centres", "averaged nodes", "unaveraged nodes"
_CORNERS = np.array([[0.0, 1, 0], [0, 0, 1]]), np.full(3, 1 / 6)


@dataclass(frozen=True)
class Model:
    """Points, their (mx, my, mxy), and the spread load towards the bottom face, if there is one."""

    xyz: Array
    moments: Array
    q: float | None


@dataclass(frozen=True)
class Plate:
    """A rectangle with `cells` elements along each side, a multiple of four, and its load.

    `across` scales the curvature along y, to make a slab that is ribbed or cracked one way.
    """

    kind: str
    size: tuple[float, float] = (12.0, 10.0)
    cells: int = 16
    q: float = 8.0
    across: float = 1.0

    @property
    def pressure(self) -> float:
        return 0.0 if self.kind in ("raft", "point loads") else self.q

    @property
    def load(self) -> float | None:
        """A raft's columns bring down `q` a square metre, and the soil pushes that back up."""
        return {"raft": -self.q, "point loads": None}.get(self.kind, self.q)

    def nearest(self, xy: Array, shares: list[tuple[float, float]]) -> list[int]:
        return [int(np.hypot(*(xy - np.multiply(s, self.size)).T).argmin()) for s in shares]

    def columns(self, xy: Array) -> list[int]:
        shares = [(i / 2, j / 2) for i in range(3) for j in range(3)]
        return self.nearest(xy, shares) if self.kind == "flat slab" else []

    def point_loads(self, xy: Array) -> dict[int, float]:
        total = self.q * self.size[0] * self.size[1]
        if self.kind == "raft":
            nodes = self.nearest(xy, [(i / 4, j / 4) for i in (1, 3) for j in (1, 3)])
            return dict.fromkeys(nodes, total / 4)
        nodes = self.nearest(xy, [(0.5, 0.5), (0.25, 0.7)]) if "point" in self.kind else []
        return dict.fromkeys(nodes, total / 8)

    def held(self, xy: Array) -> Array:
        """Which points lie on a line support."""
        edge = np.isclose(xy, 0) | np.isclose(xy, self.size)
        if self.kind == "cantilever":
            return np.isclose(xy[:, 0], 0)
        if self.kind == "one-way":
            return edge[:, 0]
        return edge.any(axis=1) & (self.kind not in ("flat slab", "raft"))


def nodes(size: tuple[float, float], cells: int, mesh: str, rng: np.random.Generator) -> Array:
    """The nodes of a "regular", "graded" or "irregular" mesh."""
    steps = np.linspace(0, 1, cells + 1)
    if mesh == "graded":
        steps -= 0.04 * np.sin(4 * np.pi * steps)
    unit = np.stack(np.meshgrid(steps, steps, indexing="ij"), axis=-1).reshape(-1, 2)
    if mesh == "irregular":
        inside = ~np.isclose(unit, 0) & ~np.isclose(unit, 1)
        unit += inside * rng.uniform(-0.3, 0.3, unit.shape) / cells
    return unit * size


def export(xyz: Array, elements: Any, moments: Array, output: str, q: float | None) -> Model:
    """A table from the moments at each element's corners, [element, corner, component]."""
    if output == "centres":
        xyz = xyz[elements].mean(axis=1)
        moments = moments.mean(axis=1)
    elif output == "averaged nodes":
        sums = [np.bincount(elements.ravel(), m) for m in moments.reshape(-1, 3).T]
        moments = (sums / np.bincount(elements.ravel())).T
    else:
        xyz = xyz[elements.ravel()]
    return Model(xyz.round(3), moments.reshape(-1, 3).round(2), q)


def _moment(curvature: Any, across: float) -> Any:
    scale = np.array([[1, across**0.5], [across**0.5, across]])[..., None, None]
    scaled = scale * curvature
    return scale * RIGIDITY * ((1 - POISSON) * scaled + POISSON * eye(trace(scaled), 2))


def scikit_fem(plate: Plate, xy: Array, element: str) -> tuple[Any, Array]:
    """Triangles and their corners' moments, from "Morley" or quadratic "Mindlin" elements."""
    mesh = skfem.MeshTri(xy.T.copy(), Delaunay(xy).simplices.T.copy())
    soil = SOIL if plate.kind == "raft" else 0.0
    edges = mesh.facets_satisfying(lambda x: plate.held(x.T), boundaries_only=True)
    if element == "Morley":
        shape = skfem.ElementTriMorley()
        stiffness = skfem.BilinearForm(
            lambda w, v, _: ddot(_moment(dd(w), plate.across), dd(v)) + soil * w * v
        )
        pressure = skfem.LinearForm(lambda v, _: plate.pressure * v)
    else:
        shape = skfem.ElementTriP2() * skfem.ElementVector(skfem.ElementTriP2())

        @skfem.BilinearForm
        def stiffness(w: Any, slope: Any, v: Any, turn: Any, _: Any) -> Any:
            bending = ddot(_moment(sym_grad(slope), plate.across), sym_grad(turn))
            return bending + SHEAR * dot(grad(w) - slope, grad(v) - turn) + soil * w * v

        pressure = skfem.LinearForm(lambda v, turn, _: plate.pressure * v)
    basis = skfem.Basis(mesh, shape, intorder=4)
    deflection = basis.nodal_dofs[0]
    load = pressure.assemble(basis)
    for node, force in plate.point_loads(xy).items():
        load[deflection[node]] += force
    on_edges = basis.get_dofs(edges)
    fixed = on_edges.all() if plate.kind == "cantilever" else on_edges.all(["u", "u^1"])
    fixed = np.append(fixed, deflection[plate.columns(xy)]).astype(int)
    solution = skfem.solve(*skfem.condense(stiffness.assemble(basis), load, D=fixed))
    field = skfem.Basis(mesh, shape, quadrature=_CORNERS).interpolate(solution)
    moments = -_moment(dd(field) if element == "Morley" else sym_grad(field[1]), plate.across)
    return mesh.t.T, np.moveaxis(moments[[0, 1, 0], [0, 1, 1]], 0, -1)


def scikit_fem_wall(xy: Array, size: tuple[float, float], storeys: int) -> tuple[Any, Array]:
    """Triangles and their corners' (nx, ny, nxy), in a wall on two bearings.

    It carries its own weight, and a floor and some wind at the top of each storey.
    """
    mesh = skfem.MeshTri(xy.T.copy(), Delaunay(xy).simplices.T.copy())
    shape = skfem.ElementVector(skfem.ElementTriP2())
    basis = skfem.Basis(mesh, shape, intorder=2)
    lame = POISSON / (1 - POISSON**2)
    shear = 1 / (2 + 2 * POISSON)
    step = size[1] / np.sqrt(len(xy))

    @skfem.LinearForm
    def load(v: Any, w: Any) -> Any:
        floors = np.abs(w.x[1][..., None] - size[1] * np.arange(1, storeys + 1) / storeys)
        return (floors.min(axis=-1) < step / 2) / step * (5 * v[0] - 60 * v[1]) - 6.25 * v[1]

    bearings = basis.get_dofs(lambda x: (x[1] == 0) & (np.abs(x[0] / size[0] - 0.5) > 0.3))
    system = linear_elasticity(lame, shear).assemble(basis), load.assemble(basis)
    solution = skfem.solve(*skfem.condense(*system, D=bearings))
    strain = sym_grad(skfem.Basis(mesh, shape, quadrature=_CORNERS).interpolate(solution))
    forces = 2 * shear * strain + lame * eye(trace(strain), 2)
    return mesh.t.T, np.moveaxis(forces[[0, 1, 0], [0, 1, 1]], 0, -1)


def _quads(cells: int) -> Any:
    first = np.arange((cells + 1) ** 2).reshape(cells + 1, -1)[:-1, :-1].ravel()
    return first[:, None] + [0, cells + 1, cells + 2, 1]


def _pynite_model(xyz: Array, quads: Any, pressure: float) -> FEModel3D:
    model = FEModel3D()
    model.add_material("concrete", YOUNG, YOUNG / (2 + 2 * POISSON), POISSON, 0)
    for node, place in enumerate(xyz):
        model.add_node(str(node), *place)
    for quad, corners in enumerate(quads):
        model.add_quad(f"Q{quad}", *map(str, corners), THICKNESS, "concrete")
        model.add_quad_surface_pressure(f"Q{quad}", -pressure)
    return model


def _pynite_moments(model: FEModel3D) -> Array:
    """As PyNite gives them: a positive moment pulls the +z face, which is the top."""
    model.analyze_linear(check_stability=False)
    corners = (-1, -1), (1, -1), (1, 1), (-1, 1)
    return np.array([[q.moment(*at).ravel() for at in corners] for q in model.quads.values()])


def pynite(plate: Plate, xy: Array) -> tuple[Any, Array]:
    """Rectangles and their corners' moments."""
    quads = _quads(plate.cells)
    model = _pynite_model(np.c_[xy, np.zeros(len(xy))], quads, plate.pressure)
    held = plate.held(xy)
    held[plate.columns(xy)] = True
    areas = np.ptp(xy[quads], axis=1).prod(axis=1)
    for node, area in enumerate(np.bincount(quads.ravel(), np.repeat(areas / 4, 4))):
        clamped = bool(held[node]) and plate.kind == "cantilever"
        model.def_support(str(node), True, True, bool(held[node]), clamped, clamped, True)
        if plate.kind == "raft":
            model.def_support_spring(str(node), "DZ", SOIL * area)
    for node, force in plate.point_loads(xy).items():
        model.add_node_load(str(node), "FZ", -force)
    return quads, -_pynite_moments(model)


def pynite_shell(plate: Plate, xy: Array, rise: float) -> tuple[Array, Any, Array]:
    """A "vault" or a "dome" on pinned edges, or an upright "wall" under pressure."""
    across, along = (1 - (2 * xy / plate.size - 1) ** 2).T
    xyz = np.c_[xy, rise * across]
    if plate.kind == "dome":
        xyz[:, 2] = rise * (across + along) / 2
    if plate.kind == "wall":
        xyz = np.insert(xy, 1, 0, axis=1)
    quads = _quads(plate.cells)
    model = _pynite_model(xyz, quads, plate.q)
    for node in np.flatnonzero(replace(plate, kind="two-way").held(xy)):
        model.def_support(str(node), True, True, True)
    return xyz, quads, -_pynite_moments(model)
