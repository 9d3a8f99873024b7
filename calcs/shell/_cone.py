"""The cone programs behind `calcs.shell.exact`, for one point, with h = 1 and strength 1.

The unknowns of a load case are (p, q, r) for each concrete layer, whose forces are
(p + q, p − q, r), and then the four bar forces. All are in units of that case's own `scale`,
so that the solver's tolerance is a share of the load however light the load is.

Clarabel takes constraints as matrix·unknowns + slack = right side, with each slack in a cone.
The rows of a case are six of equilibrium, four that keep the bars from pushing, four that keep
them below yield, and then a cone of three for each layer's tension and one for its crushing.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import clarabel
import numpy as np
from scipy import sparse

from calcs._checks import Value
from calcs.typing import Array

CEILING = 1e3
"""No limit is passed on above this many times the load. A lower limit is safe."""
_NOISE = 1e-9
"""A bar force below this share of the load is the solver's way of writing zero."""
SLACK = 1e-7
"""A field is accepted if no limit is passed by more than this share of the load."""
_PRECISION = 1e-11
_REDUCED_PRECISION = 1e-6
"""Clarabel aims at the first, and settles for the second."""
_ATTEMPTS: tuple[dict[str, float], ...] = (
    {},
    {"equilibrate_enable": False, "max_step_fraction": 0.9},
    {"static_regularization_constant": 1e-11, "max_step_fraction": 0.8},
)
"""Settings to try in turn, each slower and steadier than the last."""

BARS = 4
EQUILIBRIUM = slice(0, 6)
YIELD = slice(10, 14)
"""Rows of a case. The cones follow the last of them."""


class Bars(NamedTuple):
    """The four layers: their levels, and their directions in degrees."""

    z: Array
    angle: Array

    @property
    def components(self) -> Array:
        """(x, y, xy) of a unit force along each layer, as columns."""
        cos = np.cos(np.radians(self.angle)).round(15)
        sin = np.sin(np.radians(self.angle)).round(15)
        return np.array([cos * cos, sin * sin, sin * cos])


class Entries(NamedTuple):
    """Part of a sparse matrix."""

    rows: Value
    columns: Value
    values: Array


class Answer(NamedTuple):
    status: str
    unknowns: Array
    multipliers: Array

    @property
    def solved(self) -> bool:
        return self.status in ("Solved", "AlmostSolved")

    @property
    def infeasible(self) -> bool:
        return self.status in ("PrimalInfeasible", "AlmostPrimalInfeasible")


@dataclass(frozen=True)
class Field:
    """The stress field of one case: layer boundaries, layer forces (layers, 3) and bar forces."""

    edges: Array
    concrete: Array
    bars: Array

    @classmethod
    def empty(cls, edges: Array) -> "Field":
        return cls(edges, np.zeros((len(edges) - 1, 3)), np.zeros(BARS))

    def with_layers(self, count: int) -> "Field":
        """The same stresses in `count` layers, by dividing the thickest."""
        thickest = int(np.diff(self.edges).argmin())
        extra = count - len(self.concrete)
        inner = np.linspace(self.edges[thickest], self.edges[thickest + 1], extra + 2)[1:-1]
        pieces = np.where(np.arange(len(self.concrete)) == thickest, extra + 1, 1)
        concrete = np.repeat(self.concrete / pieces[:, None], pieces, axis=0)
        return Field(np.insert(self.edges, thickest + 1, inner), concrete, self.bars)


@cache
def graded(layers: int) -> Array:
    """Layer boundaries from the bottom face (+1/2) to the top, closer together at the faces."""
    even = np.linspace(1, -1, layers + 1)
    return np.sign(even) * (1 - (1 - abs(even)) ** 2) / 2


def _equilibrium(edges: Array, bars: Bars) -> Array:
    """The matrix that turns the unknowns of a case into (nx, ny, nxy, mx, my, mxy)."""
    concrete = np.tile([[1.0, 1, 0], [1, -1, 0], [0, 0, 1]], len(edges) - 1)
    forces = np.hstack([concrete, bars.components])
    z = np.concatenate([np.repeat(edges[:-1] + edges[1:], 3) / 2, bars.z])
    return np.vstack([forces, forces * z])


@lru_cache(maxsize=16)
def _limits(layers: int) -> Array:
    """The rows below equilibrium: bars ≥ 0, bars ≤ limit, no tension, no crushing."""
    bars = np.eye(BARS, 3 * layers + BARS, 3 * layers)
    concrete = np.eye(3 * layers, 3 * layers + BARS)
    return np.vstack([-bars, bars, concrete, -concrete])


class Case(NamedTuple):
    """The constraints of one case."""

    entries: Entries
    cones: list[object]
    height: int
    width: int

    @classmethod
    def of(cls, edges: Array, bars: Bars) -> "Case":
        layers = len(edges) - 1
        matrix = np.vstack([_equilibrium(edges, bars), _limits(layers)])
        rows, columns = np.nonzero(matrix)
        cones = [clarabel.ZeroConeT(6), clarabel.NonnegativeConeT(2 * BARS)]
        cones += [clarabel.SecondOrderConeT(3)] * (2 * layers)
        return cls(Entries(rows, columns, matrix[rows, columns]), cones, *matrix.shape)


def right_side(load: Array, capacity: Array, edges: Array, scale: float) -> Array:
    """The right side of a case's rows."""
    crushing = np.zeros((len(edges) - 1, 3))
    crushing[:, 0] = np.minimum(-np.diff(edges) / scale, CEILING)
    no_push = np.zeros(BARS)
    no_tension = np.zeros(crushing.size)
    limits = [no_push, np.minimum(capacity, CEILING), no_tension, crushing.ravel()]
    return np.concatenate([load, *limits])


def answers(
    cost: Array, parts: list[Entries], right: Array, cones: list[object]
) -> Iterator[Answer]:
    """The solver's answer with one set of settings after another."""
    rows, columns, values = (np.concatenate(part) for part in zip(*parts, strict=True))
    matrix = sparse.csc_matrix((values, (rows, columns)), shape=(len(right), len(cost)))
    no_squares = sparse.csc_matrix((len(cost), len(cost)))
    for attempt in _ATTEMPTS:
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.max_threads = 1
        settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = _PRECISION
        settings.reduced_tol_gap_abs = settings.reduced_tol_gap_rel = _REDUCED_PRECISION
        for name, value in attempt.items():
            setattr(settings, name, value)
        found = clarabel.DefaultSolver(no_squares, cost, matrix, right, cones, settings).solve()
        yield Answer(str(found.status), np.array(found.x), np.array(found.z))


def verified(
    unknowns: Array,
    load: Array,
    edges: Array,
    bars: Bars,
    scale: float,
    capacity: Array | float = np.inf,
) -> Field | None:
    """The solver's answer put in exact equilibrium, or None if that breaks a stress limit."""
    size = abs(load).max()
    forces = unknowns[-BARS:]
    forces = np.minimum(np.where(forces > _NOISE * size, forces, 0), capacity)
    matrix = _equilibrium(edges, bars)
    residual = load - matrix @ np.append(unknowns[:-BARS], forces)
    # The residual is spread over the concrete, as over an elastic section.
    depth = -np.diff(edges)
    of_concrete = matrix[:, :-BARS]
    spread = of_concrete * np.repeat(depth, 3)
    concrete = unknowns[:-BARS] + spread.T @ np.linalg.solve(spread @ of_concrete.T, residual)
    p, q, r = concrete.reshape(-1, 3).T
    excess = np.hypot(q, r) + np.maximum(p, -p - depth / scale)
    if not excess.max() <= SLACK * size:
        return None
    return Field(edges, scale * np.stack([p + q, p - q, r], axis=-1), scale * forces)
