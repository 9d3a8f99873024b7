"""Elastic forces in the plate bridge of the CIE4180 lecture (Example 5), by a Lévy series.

The plate is thin. It is simply supported at x = 0 and x = span, and free at y = 0 and y = width.
Units are kN and m, so moments are kNm/m. Loads act downwards, and a positive mx pulls the bottom.
The transverse shears, in kN/m, are vx = ∂mx/∂x + ∂mxy/∂y and vy = ∂my/∂y + ∂mxy/∂x. They leave out
the force, equal to the twist, that a thin plate carries along each free edge.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import broadcast, require
from calcs.typing import Array

__all__ = ["Bridge", "LoadCases"]


class LoadCases(NamedTuple):
    """Points with their names, and moments with a row for each point and a column for each case."""

    points: list[str]
    x: Array
    y: Array
    cases: list[str]
    mx: Array
    my: Array
    mxy: Array


def _strip(s: Array) -> Array:
    """Deflection of an endless plate whose load steps from −2 to 2 at s = 0, and 3 derivatives."""
    sign = np.sign(s)
    far = np.abs(s)
    decay = np.exp(-far)
    return np.array(
        [sign * (2 - (2 + far) * decay), (1 + far) * decay, -s * decay, (far - 1) * decay]
    )


def _edge_modes(s: Array, across: Array) -> Array:
    """The four unloaded shapes that die away from the edges: [derivative, shape, ...]."""
    near = np.exp(-s)
    far = np.exp(s - across)
    back = across - s
    return np.array(
        [[(-1) ** n * near, (-1) ** n * (s - n) * near, far, (back - n) * far] for n in range(4)]
    )


@dataclass(frozen=True)
class Bridge:
    """The lecture gives the span, width, thickness and load. The rest is assumed.

    The load stands on a square of side `patch`, and `terms` is the length of the series.

    Examples:
        Under its own weight the deck is nearly a beam, with 6.25 × 8² / 8 = 50 kNm/m.

        >>> from calcs.project.bridge import Bridge
        >>> mx, my, mxy = Bridge().self_weight(4, 2)
        >>> round(mx)
        50
        >>> Bridge().wheel([2, 4, 6], 2, at=(4, 2)).shape
        (3, 3)
        >>> mx, my, mxy, vx, vy = Bridge().self_weight(2, 2, shears=True)
        >>> round(vx)
        11
        >>> Bridge().load_cases([(4, 2)]).cases
        ['wheel x=4 y=2']
    """

    span: float = 8.0
    width: float = 4.0
    thickness: float = 0.25
    load: float = 80.0
    patch: float = 0.5
    poisson: float = 0.2
    unit_weight: float = 25.0
    terms: int = 200

    def wheel(
        self, x: ArrayLike, y: ArrayLike, at: tuple[float, float], *, shears: bool = False
    ) -> Array:
        """(mx, my, mxy) at the points (x, y), with the load centred `at` a place on the deck.

        `shears` adds vx and vy. Their series converges slowly at the load's sides, where vx peaks:
        there the default `terms` leave it about 1.3 kN/m short.
        """
        centre = np.array(at, dtype=float)
        half = self.patch / 2
        room = np.array([self.span, self.width]) - half
        require("at", centre, (centre >= half) & (centre <= room), "half a patch inside the deck")
        unit = self._pressure(x, y, centre - half, centre + half, shears)
        return self.load / self.patch**2 * unit

    def self_weight(self, x: ArrayLike, y: ArrayLike, *, shears: bool = False) -> Array:
        """(mx, my, mxy) at the points (x, y) under the deck's weight. `shears` adds vx and vy."""
        corner = np.array([self.span, self.width])
        return self.unit_weight * self.thickness * self._pressure(x, y, 0 * corner, corner, shears)

    def load_cases(
        self, positions: ArrayLike | None = None, *, spacing: float = 0.25, weight: bool = True
    ) -> LoadCases:
        """Moments at the centres of a grid of cells, with one case for each (x, y) of the load.

        By default the load visits the quarter points and mid-span, along each edge and along the
        centre line. `weight` adds the self-weight to every case. No load is factored.
        """
        places = np.reshape(self._places() if positions is None else positions, (-1, 2))
        edges = (np.linspace(0, n, max(1, round(n / spacing)) + 1) for n in (self.span, self.width))
        grid = np.meshgrid(*((e[1:] + e[:-1]) / 2 for e in edges), indexing="ij")
        x, y = (coordinate.ravel() for coordinate in grid)
        moments = np.stack([self.wheel(x, y, (a, b)) for a, b in places], axis=-1)
        if weight:
            moments += self.self_weight(x, y)[..., None]
        points = [f"P{i}" for i in range(1, len(x) + 1)]
        return LoadCases(points, x, y, [f"wheel x={a:g} y={b:g}" for a, b in places], *moments)

    def _places(self) -> list[tuple[float, float]]:
        """Where the load stands by default."""
        lanes = self.patch, self.width / 2, self.width - self.patch
        return [(self.span * i / 4, lane) for lane in lanes for i in (1, 2, 3)]

    def _pressure(self, x: ArrayLike, y: ArrayLike, low: Array, high: Array, shears: bool) -> Array:
        """Forces under unit pressure on the rectangle with corners `low` and `high`.

        The deflection is a sum of Y(s)·sin(kx), with s = ky. Y is the response of an endless
        plate, plus the edge modes that clear the moment and the Kirchhoff shear at both free edges.
        """
        x, y = broadcast(x=x, y=y)
        require("x", x, np.abs(x / self.span - 0.5) <= 0.5 + 1e-9, "on the deck")
        require("y", y, np.abs(y / self.width - 0.5) <= 0.5 + 1e-9, "on the deck")
        nu = self.poisson
        k = np.pi / self.span * np.arange(1, self.terms + 1)

        def parts(y: Array) -> tuple[Array, Array]:
            s = y[:, None] * k
            loaded = _strip(s - k * low[1]) - _strip(s - k * high[1])
            return loaded / 4, _edge_modes(s, k * self.width)

        free = np.array([[-nu, 0, 1, 0], [0, nu - 2, 0, 1]])
        loaded, modes = parts(np.array([0.0, self.width]))
        matrix = np.einsum("cd,dmek->kcem", free, modes).reshape(-1, 4, 4)
        residue = np.einsum("cd,dek->kce", free, loaded).reshape(-1, 4, 1)
        weights = np.linalg.solve(matrix, -residue)[..., 0]

        # The sums are taken on the grid of all distinct x and y, which suits points on a grid.
        xs, column = np.unique(x.ravel(), return_inverse=True)
        ys, row = np.unique(y.ravel(), return_inverse=True)
        loaded, modes = parts(ys)
        size = 2 / self.span * (np.cos(k * low[0]) - np.cos(k * high[0])) / k**3
        w, slope, bend, third = size * (loaded + np.einsum("dmpk,km->dpk", modes, weights))
        sin = np.sin(k[:, None] * xs)
        cos = np.cos(k[:, None] * xs)
        series = [(w - nu * bend, sin), (nu * w - bend, sin), ((nu - 1) * slope, cos)]
        if shears:
            series += [(k * (w - bend), cos), (k * (slope - third), sin)]
        forces = [(across @ along)[row, column] for across, along in series]
        return np.reshape(forces, (len(series), *x.shape))
