"""The two steps inside Eq. 14: what each plane asks for, and the boundary F(X) of safe nets."""

import math
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np

from calcs._checks import Value, finite, positive
from calcs._forces import Forces
from calcs._result import Result
from calcs.frictional import _kernel
from calcs.frictional._design import WITH_TOP_NET, Design, stacked
from calcs.frictional._optimum import solved
from calcs.frictional._plane import eta_kappa
from calcs.frictional._problem import Problem
from calcs.frictional._search import Nets
from calcs.typing import Array


@dataclass(frozen=True, repr=False, eq=False)
class Demand(Result):
    """The lightest admissible state of each plane. Where there is none, its numbers are NaN.

    Attributes:
        admissible: Whether the plane has a state.
        block: The face at which the block lies: "top", "bottom", or "none" for a plane that is in
            tension throughout.
        sx: Force in the bottom x bars.
        sy: Force in the bottom y bars.
        sx_top: Force in the top x bars.
        sy_top: Force in the top y bars.
        xi: Depth of the block, as a share of the thickness.
        compression: Force in the block, positive.
        eta: As in `Plane`, measured from the block's own face.
        kappa: As in `Plane`.
        delta1: Dowel coefficient of the x bars.
        delta2: The same for the y bars.
    """

    admissible: Value
    block: Value
    sx: Value
    sy: Value
    sx_top: Value
    sy_top: Value
    xi: Value
    compression: Value = field(repr=False)
    eta: Value = field(repr=False)
    kappa: Value = field(repr=False)
    delta1: Value = field(repr=False)
    delta2: Value = field(repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class Envelope(Result):
    """The boundary of the safe bottom nets, in order of X. It is NaN if no design exists.

    Attributes:
        status: As in `Design`.
        sx: Force in the x bars. Reversed slopes are replaced by their tangents.
        sy: Force in the y bars.
        sx_top: Force in the top x bars that is enough beside every point of the boundary.
        sy_top: The same for the top y bars.
        x: X = Sx - Sy.
        y: Y = Sx + Sy.
        raw: F(X) of Eq. 14 before any replacement; NaN where some plane has no state at that X.
        theta: The plane that sets `raw`, or that has no state, in degrees.
        optimum: The lightest design.
    """

    status: str
    sx: Array
    sy: Array
    sx_top: float
    sy_top: float
    x: Array = field(repr=False)
    y: Array = field(repr=False)
    raw: Array = field(repr=False)
    theta: Array = field(repr=False)
    optimum: Design = field(repr=False)


def _number(name: str, value: Array) -> float:
    if value.ndim:
        raise ValueError(f"{name} must be one number, but has shape {value.shape}")
    return float(value)


def demand(
    forces: Forces,
    *,
    theta: Value,
    x: float,
    h: float,
    dx: float,
    dy: float,
    fc: float,
    k: float,
    dowel: float = 0.0,
    x_top: float = 0.0,
) -> Demand:
    """The least steel on given planes: the inner minimum of Eq. 14 or 15 (Bažant & Lin 1982).

    A net's forces differ by X, unless one would then be a compression: that one is zero instead.
    The other arguments are as in `optimum`, for one point.

    Args:
        theta: Normals of the planes, in degrees from x towards y; a number or an array.
        x: X = Sx - Sy of the bottom net.
        x_top: The same for the top net.
    """
    nets = Nets(Problem.checked(forces, h, dx, dy, fc, k, dowel).single())
    angles = np.radians(finite("theta", theta))
    xs = [_number(n, finite(n, value)) / nets.scale for n, value in (("x", x), ("x_top", x_top))]

    def states(plate: _kernel.Plate, own: float, other: float) -> Array:
        rows = [_kernel.least(plate, angle, own, other) for angle in angles.flat]
        return np.moveaxis(np.reshape(rows, (*angles.shape, len(_kernel.State._fields))), -1, 0)

    bottom, top = states(nets.bottom.plate, *xs), states(nets.top.plate, *xs[::-1])
    hogs = np.isnan(bottom[3])
    admissible = np.maximum(bottom[0], top[0]) <= _kernel.TOLERANCE
    _, _, _, xi, compression, shear, torque, *deltas = np.where(hogs, top, bottom)
    depth = np.where(xi > 0, xi, np.nan)
    forces_ = (value * nets.scale for value in (*bottom[1:3], *top[1:3]))
    ratios = eta_kappa(-compression / depth, shear, torque, depth)
    values = *forces_, xi, compression * nets.scale, *ratios, *deltas
    block = np.select([xi == 0, hogs], ["none", "bottom"], "top")
    return Demand(admissible, block[()], *(np.where(admissible, v, np.nan)[()] for v in values))


def envelope(
    forces: Forces,
    *,
    h: float,
    dx: float,
    dy: float,
    fc: float,
    k: float,
    dowel: float = 0.0,
    span: float | None = None,
    points: int = 81,
) -> Envelope:
    """The safe bottom nets, Y = F(X) (Bažant & Lin 1982, Eqs. 14 and 15).

    More bars cannot make a net unsafe, so where both forces would rise together the boundary
    follows its horizontal or vertical tangent. For the top net, pass `forces.flipped()`.
    The other arguments are as in `optimum`, for one point.

    Args:
        span: How far X runs on each side of the optimum. The default is 0.6 of the optimum's Y.
        points: How many values of X; an even number is raised by one, to include the optimum.
    """
    problem = Problem.checked(forces, h, dx, dy, fc, k, dowel).single()
    if not isinstance(points, Integral) or points < 3:
        raise ValueError(f"points must be a whole number of 3 or more, but is {points!r:.60}")
    best, nets = solved(problem)
    best = stacked([best], (), forces, problem)
    if span is None:
        span = 0.6 * (best.sx + best.sy if best.sx + best.sy > 0 else nets.scale)
    centre = 0.0 if math.isnan(best.sx) else nets.bottom.x * nets.scale
    side = np.linspace(0, _number("span", positive("span", span)), points // 2 + 1)
    x = centre + np.concatenate([-side[:0:-1], side])

    raw, theta, top = np.full(len(x), np.nan), np.empty(len(x)), np.zeros((len(x), 2))
    for i, at in enumerate(x / nets.scale):
        theta[i], state = nets.bottom.critical(at, nets.top.x)
        upper = None if nets.all_sag else nets.top.critical(nets.top.x, at)[1]
        if state.admissible and (upper is None or upper.admissible) and best.sx >= 0:
            raw[i] = max(state.sx + state.sy, abs(at)) * nets.scale
            top[i] = (upper.sx, upper.sy) if upper else 0.0

    # Adding bars to a safe net moves it along a line of slope 1 or -1 in X and Y.
    y = np.fmin(np.fmin.accumulate(raw - x) + x, np.fmin.accumulate((raw + x)[::-1])[::-1] - x)
    sx, sy = np.maximum((y + x) / 2, 0), np.maximum((y - x) / 2, 0)
    sx_top, sy_top = np.maximum(top.max(axis=0) * nets.scale, (best.sx_top, best.sy_top)).tolist()
    status = WITH_TOP_NET if sx_top + sy_top > 0 else best.status
    return Envelope(status, sx, sy, sx_top, sy_top, x, y, raw, np.degrees(theta), best)
