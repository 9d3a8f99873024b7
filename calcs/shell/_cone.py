"""The cone programs behind `calcs.shell.exact`, for one point, with h = 1 and strength 1.

The unknowns of a load case are (p, q, r) for each concrete layer, whose forces are
(p + q, p - q, r), and then the four bar forces. All are in units of that case's own `scale`,
so that the solver's tolerance is a share of the load however light the load is.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

import clarabel
import numpy as np
from scipy import sparse

from calcs._checks import Value
from calcs.typing import Array

OK, CRUSHED, FAILED = "ok", "concrete crushes", "solver failed"
CEILING = 1e3  # No limit is passed on above this many times the load. Lower limits are safe.
NOISE = 1e-9  # A bar force below this share of the load is the solver's way of writing zero.
SLACK = 1e-7  # A state is accepted if no limit is passed by more than this share of the load.
GAP = 3e-4  # Layers are split until they cost less than this share of a load factor.
_SPLITS = 12
_ATTEMPTS: tuple[dict[str, float], ...] = (
    {},
    {"equilibrate_enable": False, "max_step_fraction": 0.9},
    {"static_regularization_constant": 1e-11, "max_step_fraction": 0.8},
)
_SOLVED, _INFEASIBLE = ("Solved", "AlmostSolved"), ("PrimalInfeasible", "AlmostPrimalInfeasible")

Block = tuple[Value, Value, Array]  # rows, columns and values of part of a sparse matrix


@dataclass(frozen=True)
class Field:
    """The stress field of one case: layer boundaries, layer forces (layers, 3) and bar forces."""

    edges: Array
    concrete: Array
    bars: Array

    def with_layers(self, count: int) -> "Field":
        """The same stresses in `count` layers, by dividing the thickest."""
        i = int(np.diff(self.edges).argmin())
        extra = count - len(self.concrete)
        inner = np.linspace(self.edges[i], self.edges[i + 1], extra + 2)[1:-1]
        pieces = np.where(np.arange(len(self.concrete)) == i, extra + 1, 1)
        concrete = np.repeat(self.concrete / pieces[:, None], pieces, axis=0)
        return Field(np.insert(self.edges, i + 1, inner), concrete, self.bars)


@cache
def graded(layers: int) -> Array:
    """Layer boundaries from the bottom face (+1/2) to the top, closer together at the faces."""
    u = np.linspace(1, -1, layers + 1)
    return np.sign(u) * (1 - (1 - abs(u)) ** 2) / 2


def _equilibrium(edges: Array, bar_z: Array) -> Array:
    """The matrix that turns the unknowns of a case into (nx, ny, nxy, mx, my, mxy)."""
    layer = np.tile([[1.0, 1, 0], [1, -1, 0], [0, 0, 1]], len(edges) - 1)
    forces = np.hstack([layer, np.tile(np.eye(3, 2), 2)])
    z = np.concatenate([np.repeat(edges[:-1] + edges[1:], 3) / 2, bar_z])
    return np.vstack([forces, forces * z])


@lru_cache(maxsize=16)
def _limits(layers: int) -> Array:
    """The rows below equilibrium: bars >= 0, bars <= limit, no tension, no crushing."""
    bars = np.eye(4, 3 * layers + 4, 3 * layers)
    concrete = np.eye(3 * layers, 3 * layers + 4)
    return np.vstack([-bars, bars, concrete, -concrete])


def _case(edges: Array, bar_z: Array) -> tuple[Block, list[object]]:
    """The constraint matrix of one case, and its cones."""
    layers = len(edges) - 1
    matrix = np.vstack([_equilibrium(edges, bar_z), _limits(layers)])
    rows, columns = np.nonzero(matrix)
    cones = [clarabel.ZeroConeT(6), clarabel.NonnegativeConeT(8)]
    cones += [clarabel.SecondOrderConeT(3)] * (2 * layers)
    return (rows, columns, matrix[rows, columns]), cones


def _right_side(load: Array, bars: Array, edges: Array, scale: float) -> Array:
    crushing = np.zeros((len(edges) - 1, 3))
    crushing[:, 0] = np.minimum(-np.diff(edges) / scale, CEILING)
    limits = [np.zeros(4), np.minimum(bars, CEILING), np.zeros(crushing.size), crushing.ravel()]
    return np.concatenate([load, *limits])


def _solutions(
    cost: Array, blocks: list[Block], right: Array, cones: list[object]
) -> Iterator[tuple[str, Array, Array]]:
    """Status, unknowns and multipliers, from one set of solver settings after another."""
    rows, columns, values = (np.concatenate(part) for part in zip(*blocks, strict=True))
    matrix = sparse.csc_matrix((values, (rows, columns)), shape=(len(right), len(cost)))
    no_squares = sparse.csc_matrix((len(cost), len(cost)))
    for attempt in _ATTEMPTS:
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_threads = False, 1
        settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = 1e-11
        settings.reduced_tol_gap_abs = settings.reduced_tol_gap_rel = 1e-6
        for name, value in attempt.items():
            setattr(settings, name, value)
        found = clarabel.DefaultSolver(no_squares, cost, matrix, right, cones, settings).solve()
        yield str(found.status), np.array(found.x), np.array(found.z)


def _verified(
    x: Array, load: Array, edges: Array, bar_z: Array, scale: float, limit: Array | float = np.inf
) -> Field | None:
    """The solver's answer put in exact equilibrium, or None if that breaks a stress limit."""
    x = x.copy()
    x[-4:] = np.minimum(np.where(x[-4:] > NOISE * abs(load).max(), x[-4:], 0), limit)
    matrix, depth = _equilibrium(edges, bar_z), -np.diff(edges)
    spread = matrix[:, :-4] * np.repeat(depth, 3)
    x[:-4] += spread.T @ np.linalg.solve(spread @ matrix[:, :-4].T, load - matrix @ x)
    p, q, r = x[:-4].reshape(-1, 3).T
    excess = np.hypot(q, r) + np.maximum(p, -p - depth / scale)
    if not excess.max() <= SLACK * abs(load).max():
        return None
    return Field(edges, scale * np.stack([p + q, p - q, r], axis=-1), scale * x[-4:])


def unloaded(layers: int) -> Field:
    return Field(graded(layers), np.zeros((layers, 3)), np.zeros(4))


def least_steel(
    loads: Array, bar_z: Array, minimum: float, transverse: float, layers: int
) -> tuple[str, int, list[Field]]:
    """Status, governing case and fields of the least steel for `loads` of shape (cases, 6)."""
    edges, scales = graded(layers), abs(loads).max(axis=1)
    fields = [unloaded(layers)] * len(loads)
    cases, unit = np.flatnonzero(scales), scales.max()
    if not len(cases):
        return OK, 0, fields

    # After the cases come four more unknowns: each capacity above the minimum, in units of `unit`.
    (rows, columns, values), cones = _case(edges, bar_z)
    height, width, four = 6 * layers + 14, 3 * layers + 4, np.arange(4)
    extra, last = len(cases) * width + four, len(cases) * height + four
    floor = min(minimum / unit, CEILING)
    blocks: list[Block] = [
        (last, extra, -np.ones(4)),
        (last + 4, extra, -np.ones(4)),
        (last + 4, extra[[1, 0, 3, 2]], np.full(4, transverse)),
    ]
    right = []
    for i, case in enumerate(cases):
        scale = scales[case]
        shared = np.where((rows >= 10) & (rows < 14), scale / unit, 1) * values
        blocks.append((rows + i * height, columns + i * width, shared))
        blocks.append((10 + four + i * height, extra, -np.ones(4)))
        right.append(_right_side(loads[case] / scale, np.full(4, floor), edges, scale))
    right += [np.zeros(4), np.full(4, (1 - transverse) * floor)]
    # A slight price on bar forces keeps needless self-stress out of cases that do not govern.
    cost = np.append(np.tile(np.append(np.zeros(3 * layers), [1e-6] * 4), len(cases)), np.ones(4))
    cones = cones * len(cases) + [clarabel.NonnegativeConeT(8)]

    for status, x, z in _solutions(cost, blocks, np.concatenate(right), cones):
        if status in _INFEASIBLE:
            break
        found = [
            _verified(part, loads[case] / scales[case], edges, bar_z, scales[case])
            for case, part in zip(cases, x[:-4].reshape(-1, width), strict=True)
            if status in _SOLVED
        ]
        if found and all(found):
            for case, field in zip(cases, found, strict=True):
                fields[case] = field or fields[case]
            share = z[:-8].reshape(-1, height)[:, 10:14] @ x[-4:]
            return OK, int(cases[share.argmax()] if share.max() > 1e-7 else scales.argmax()), fields

    # Unlimited bars uncouple the cases, so the weakest case decides whether a design exists.
    reach = [greatest_load(load, bar_z, np.full(4, np.inf), layers)[0] for load in loads]
    weakest = int(np.argmin(np.nan_to_num(reach, nan=np.inf)))
    return CRUSHED if reach[weakest] < 1 + 1e-3 else FAILED, weakest, []


def _greatest_on(
    edges: Array, direction: Array, bar_z: Array, capacity: Array, scale: float
) -> tuple[float, Field | None, Array]:
    """The greatest multiple of `direction` on given layers, its field and the collapse strains."""
    block, cones = _case(edges, bar_z)
    width = 3 * len(edges) + 1
    blocks: list[Block] = [block, (np.arange(6), np.full(6, width), -direction)]
    cost = np.append(np.zeros(width), -1.0)
    for _ in range(8):
        right = _right_side(np.zeros(6), capacity / scale, edges, scale)
        for status, x, z in _solutions(cost, blocks, right, cones):
            if status not in _SOLVED:
                continue
            if x[-1] < 0.02:
                break
            field = _verified(x[:-1], x[-1] * direction, edges, bar_z, scale, capacity / scale)
            if field:
                return x[-1] * scale, field, z[:6]
        else:
            return np.nan, None, np.zeros(6)
        # The answer is small against the scale: look again, closer. Where the scale is
        # already that of the weakest bars and nothing is carried, the answer is zero.
        weakest = capacity[capacity > 0].min(initial=1.0)
        if x[-1] < 1e-7 and scale <= weakest:
            break
        scale *= max(x[-1], 1e-4)
    return 0.0, Field(edges, np.zeros((len(edges) - 1, 3)), np.zeros(4)), z[:6]


def _loss(edges: Array, strains: Array) -> Array:
    """How much load each layer's uniform stress gives away in the collapse mechanism.

    Concrete absorbs the work of its compressive principal strains. A layer is credited with the
    value at its centre, which falls short of its mean where a neutral axis crosses it.
    """
    z = np.linspace(edges[:-1], edges[1:], 9)
    x, y, xy = strains[:3, None, None] + strains[3:, None, None] * z
    mean, radius = (x + y) / 2, np.hypot(x - y, xy) / 2
    work = np.maximum(mean + radius, 0) + np.maximum(mean - radius, 0)
    return (np.trapezoid(work, axis=0) / 8 - work[4]) * -np.diff(edges)


def _needs_missing_bars(direction: Array, capacity: Array) -> bool:
    """Whether x or y has no bars, and no thrust inside the section to make up for them.

    The factor is then zero exactly, on an edge of the cones that the solver cannot resolve.
    """
    n, m, shear = direction[:2], abs(direction[3:5]), abs(direction[[2, 5]]).max()
    fails = (n + 2 * m > SLACK / 10) | ((n >= 0) & (shear > SLACK / 10))
    return bool((fails & (capacity[:2] + capacity[2:] == 0)).any())


def greatest_load(
    load: Array, bar_z: Array, capacity: Array, layers: int
) -> tuple[float, Field | None]:
    """The load factor for bars of the given `capacity`, and the field at collapse.

    With no bars in some direction, the whole answer can hang on one thin block of concrete. So the
    layers that lose most are split, until the mechanism shows that little more can be gained.
    """
    size = abs(load).max()
    if not size:
        return np.inf, unloaded(layers)
    if _needs_missing_bars(load / size, capacity):
        return 0.0, unloaded(layers)
    edges, best, found = graded(layers), np.nan, None
    for _ in range(_SPLITS):
        scale = best if best > 0 else 0.1
        reach, field, strains = _greatest_on(edges, load / size, bar_z, capacity, scale)
        if field and not reach < best:
            best, found = reach, field
        loss = _loss(edges, strains)
        if not field or loss.sum() <= GAP * reach + 1e-14:
            break
        worst = [i for i in np.argsort(-loss)[:4] if loss[i] > loss.max() / 10]
        inner = np.linspace(edges[:-1][worst], edges[1:][worst], 5)[1:-1]
        edges = np.sort(np.append(edges, inner))[::-1]
    return best / size, found
