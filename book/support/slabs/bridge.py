"""The lecture's Example 5 as a thin plate in scikit-fem. Units are kN and m.

The elements are the conforming bicubic rectangles of Bogner, Fox and Schmit. The deck is that of
`calcs.project.bridge`, whose series solution shares no code with this model.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import skfem
from scipy.sparse.linalg import splu

from calcs import slab
from calcs.project.bridge import Bridge
from calcs.typing import Array

DECK = Bridge()
EDGE, CENTRE = (4.0, 0.5), (4.0, 2.0)
"""Two places for the load at mid-span: near a free edge, and on the centre line."""
SIZES = 1.0, 0.5, 0.25, 0.125


def _moments(curvature: Array) -> Array:
    """(mx, my, mxy) for unit bending stiffness, which drops out of the moments."""
    xx, yy, xy, nu = curvature[0, 0], curvature[1, 1], curvature[0, 1], DECK.poisson
    return -np.array([xx + nu * yy, yy + nu * xx, (1 - nu) * xy])


@skfem.BilinearForm
def _bending(w: Any, v: Any, _: Any) -> Array:
    mx, my, mxy = _moments(w.hess)
    return -(mx * v.hess[0, 0] + my * v.hess[1, 1] + 2 * mxy * v.hess[0, 1])


@dataclass(frozen=True)
class Field:
    """(mx, my, mxy) on the grid of nodes, indexed [component, x, y]."""

    x: Array
    y: Array
    moments: Array

    def at(self, x: float, y: float) -> Array:
        """The moments at the nearest node."""
        return self.moments[:, np.abs(self.x - x).argmin(), np.abs(self.y - y).argmin()]

    def across(self, values: Array, x: float) -> float:
        """The integral of nodal values over the width, at the line of nodes nearest `x`."""
        return float(np.trapezoid(values[np.abs(self.x - x).argmin()], self.y))


class Model:
    """The deck in square elements of side `size`, factorised once for any number of loads."""

    def __init__(self, size: float) -> None:
        self.x, self.y = (np.linspace(0, n, round(n / size) + 1) for n in (DECK.span, DECK.width))
        mesh = skfem.MeshQuad.init_tensor(self.x, self.y)
        self.basis = skfem.Basis(mesh, skfem.ElementQuadBFS(), intorder=6)
        corners = self.basis.elem.refdom.p, np.ones(4)
        self.corners = skfem.Basis(mesh, self.basis.elem, quadrature=corners)
        supports = self.basis.get_dofs(lambda p: np.isclose(p[0], 0) | np.isclose(p[0], DECK.span))
        self.free = self.basis.complement_dofs(supports.all(["u", "u_y"]))
        self.factor = splu(_bending.assemble(self.basis)[self.free][:, self.free].tocsc())
        self.size = size

    def wheel(self, at: tuple[float, float]) -> Field:
        """The load spread over its patch, whose sides must follow the mesh."""
        sides = (np.array(at) + np.array([[-0.5], [0.5]]) * DECK.patch) / self.size
        if not np.allclose(sides, sides.round()):
            raise ValueError(f"the patch at {at} does not follow a mesh of {self.size:g} m")

        def pressure(v: Any, w: Any) -> Array:
            inside = np.maximum(abs(w.x[0] - at[0]), abs(w.x[1] - at[1])) < DECK.patch / 2
            return DECK.load / DECK.patch**2 * inside * v

        return self._solve(skfem.LinearForm(pressure).assemble(self.basis))

    def point(self, at: tuple[float, float]) -> Field:
        """The whole load on the nearest node."""
        load, node = self.basis.zeros(), np.hypot(*(self.basis.mesh.p.T - at).T).argmin()
        load[self.basis.nodal_dofs[0, node]] = DECK.load
        return self._solve(load)

    def self_weight(self) -> Field:
        weight = DECK.unit_weight * DECK.thickness
        return self._solve(skfem.LinearForm(lambda v, _: weight * v).assemble(self.basis))

    def _solve(self, load: Array) -> Field:
        deflection = self.basis.zeros()
        deflection[self.free] = self.factor.solve(load[self.free])
        moments = _moments(self.corners.interpolate(deflection).hess)
        i, j = np.rint(np.asarray(self.corners.global_coordinates()) / self.size).astype(int)
        node = (i * len(self.y) + j).ravel()
        mean = np.array([np.bincount(node, m.ravel()) for m in moments]) / np.bincount(node)
        return Field(self.x, self.y, mean.reshape(3, len(self.x), len(self.y)))


_model = cache(Model)


def model(size: float = 0.125) -> Model:
    """The model for one size of element, built once."""
    return _model(size)


def series_error(field: Field, at: tuple[float, float]) -> float:
    """The largest gap to the series at any node, as a share of the largest moment."""
    exact = DECK.wheel(field.x[:, None], field.y, at)
    return np.abs(field.moments - exact).max() / np.abs(exact).max()


def refinement() -> list[tuple[float, int, float, float]]:
    """For a true point load at the centre: size, unknowns, peak mxb, and mxb over mid-span."""
    rows = []
    for size in SIZES:
        field = model(size).point(CENTRE)
        mxb = slab.design(*field.moments).mxb
        rows.append((size, len(model(size).free), mxb.max(), field.across(mxb, CENTRE[0])))
    return rows
