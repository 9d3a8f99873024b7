"""Linear elastic forces in a wall, with quadratic triangles from scikit-fem. Units: kN and m."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import skfem
from skfem.helpers import dot, sym_grad
from skfem.models.elasticity import linear_elasticity

from calcs.typing import Array

POISSON = 0.2
_ELEMENT = skfem.ElementVector(skfem.ElementTriP2())
_CORNERS = np.array([[0.0, 1, 0], [0, 0, 1]]), np.full(3, 1 / 6)
# Lamé's constants in plane stress. Stiffness drops out where only forces act on the edges.
_LAME, _SHEAR = POISSON / (1 - POISSON**2), 1 / (2 + 2 * POISSON)


@dataclass(frozen=True)
class Cut:
    """Points along a straight cut, the length that each stands for, and (nx, ny, nxy) there."""

    along: Array
    lengths: Array
    forces: Array


@dataclass(frozen=True)
class Field:
    """(nx, ny, nxy) at the three corners of each triangle; linear in between, and not smoothed."""

    mesh: Any
    forces: Array
    unknowns: int

    @property
    def corners(self) -> Array:
        """Coordinates, indexed [x or y, triangle, corner]."""
        return self.mesh.p[:, self.mesh.t.T]

    def smoothed(self) -> Array:
        """The mean at each node of the triangles that meet there, for drawing."""
        nodes = self.mesh.t.T.ravel()
        return np.array([np.bincount(nodes, f.ravel()) for f in self.forces]) / np.bincount(nodes)

    def cut(self, axis: int, at: float, start: float = -np.inf, end: float = np.inf) -> Cut:
        """The cut x = `at` (axis 0) or y = `at` (axis 1), which must follow edges of the mesh."""
        across, along = self.corners[axis], self.corners[1 - axis]
        on = np.isclose(across, at) & (along > start - 1e-9) & (along < end + 1e-9)
        on &= on.sum(axis=1, keepdims=True) == 2
        if not on.any():
            raise ValueError(f"no edge of the mesh lies at {'xy'[axis]} = {at:g}")
        ends, forces = along[on].reshape(-1, 2), self.forces[:, on].reshape(3, -1, 2)
        # An edge between two triangles appears twice, and each side then counts for half.
        _, edge, sides = np.unique(ends.sum(axis=1), return_inverse=True, return_counts=True)
        points, weights = np.polynomial.legendre.leggauss(4)
        blend = np.array([1 - points, 1 + points]) / 2
        lengths = np.outer(np.ptp(ends, axis=1) / sides[edge], weights / 2)
        return Cut((ends @ blend).ravel(), lengths.ravel(), (forces @ blend).reshape(3, -1))


def solve(mesh: Any, traction: Callable[[Array, Array], Array]) -> Field:
    """The forces under edge loads in equilibrium. `traction` takes positions and unit normals."""
    basis = skfem.Basis(mesh, _ELEMENT, intorder=2)
    stiffness = linear_elasticity(_LAME, _SHEAR).assemble(basis)
    load = skfem.LinearForm(lambda v, w: dot(traction(np.asarray(w.x), np.asarray(w.n)), v))
    edges = skfem.FacetBasis(mesh, _ELEMENT, intorder=6)
    # A pin and a roller stop rigid movement. The loads balance, so they carry nothing.
    x, y = mesh.p
    pin, roller = np.argmin(x + y), np.argmax(x - y)
    held = np.array([*basis.nodal_dofs[:, pin], basis.nodal_dofs[1, roller]])
    system = skfem.condense(stiffness, load.assemble(edges), D=held)
    displacement = skfem.solve(*system)
    strain = sym_grad(skfem.Basis(mesh, _ELEMENT, quadrature=_CORNERS).interpolate(displacement))
    swell = _LAME * (strain[0, 0] + strain[1, 1])
    forces = 2 * _SHEAR * strain[[0, 1, 0], [0, 1, 1]] + np.array([swell, swell, 0 * swell])
    return Field(mesh, forces, int(basis.N))
