"""The two steps inside Eq. 14: what each plane asks for, and the boundary F(X) of safe nets."""

import math
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, filled, finite, one_number, positive
from calcs._forces import Forces
from calcs._result import Result, is_ok
from calcs.frictional import _kernel
from calcs.frictional._design import WITH_TOP_NET, Design, stacked
from calcs.frictional._optimum import solved
from calcs.frictional._plane import eta_kappa
from calcs.frictional._problem import Problem
from calcs.frictional._search import Nets
from calcs.frictional._state import Plate, State
from calcs.typing import Array, Booleans, Floats, Texts

_SPAN = 0.6
"""X runs this share of the optimum's Y each way: far enough to show both branches of F(X)."""


@dataclass(frozen=True, repr=False, eq=False)
class Demand(Result):
    """The lightest admissible state of each plane. Where there is none, its numbers are NaN.

    It is true if every plane has a state.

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

    admissible: Booleans
    block: Texts
    sx: Floats
    sy: Floats
    sx_top: Floats
    sy_top: Floats
    xi: Floats
    compression: Floats = field(repr=False)
    eta: Floats = field(repr=False)
    kappa: Floats = field(repr=False)
    delta1: Floats = field(repr=False)
    delta2: Floats = field(repr=False)

    def _passes(self) -> Booleans:
        return self.admissible


@dataclass(frozen=True, repr=False, eq=False)
class Envelope(Result):
    """The boundary of the safe bottom nets, in order of X. It is NaN if no design exists.

    It is true if its `optimum` is.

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

    def _passes(self) -> Booleans:
        return is_ok(self.status) & self.optimum._passes()


def _states(plate: Plate, angles: Array, x: float, other: float) -> Value:
    """A `State` whose fields are arrays, with one entry for each plane."""
    rows = [_kernel.least(plate, angle, x, other) for angle in angles.flat]
    table = np.reshape(rows, (*angles.shape, len(State._fields)))
    return State._make(np.moveaxis(table, -1, 0))


def demand(
    forces: Forces,
    *,
    theta: ArrayLike,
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
            NaN, here or for an X, is not admissible.
        x: X = Sx - Sy of the bottom net.
        x_top: The same for the top net.

    Examples:
        >>> from calcs import Forces, frictional
        >>> plate = {"h": 200, "dx": 170, "dy": 160, "fc": 30, "k": 1.7}
        >>> forces = Forces(mx=50e3, my=20e3, mxy=10e3)
        >>> print(frictional.demand(forces, theta=[0, 45, 90], x=170, **plate).sx.round())
        [363. 364. 369.]
    """
    nets = Nets(Problem.checked(forces, h, dx, dy, fc, k, dowel).single())
    degrees, no_theta = filled("theta", theta)
    own, no_x = filled("x", x)
    other, no_x_top = filled("x_top", x_top)
    angles = np.radians(finite("theta", degrees))
    x = one_number("x", finite("x", own)) / nets.scale
    x_top = one_number("x_top", finite("x_top", other)) / nets.scale

    bottom = _states(nets.bottom.plate, angles, x, x_top)
    top = _states(nets.top.plate, angles, x_top, x)
    missing = no_theta | no_x | no_x_top
    admissible = bottom.admissible & top.admissible & ~missing
    # The block of a hogging plane is in the state of the top net.
    hogs = np.isnan(bottom.xi)
    block = State._make(np.where(hogs, top, bottom))
    depth = np.where(block.xi > 0, block.xi, np.nan)
    eta, kappa = eta_kappa(-block.compression / depth, block.shear, block.torque, depth)
    numbers = {
        "sx": bottom.sx * nets.scale,
        "sy": bottom.sy * nets.scale,
        "sx_top": top.sx * nets.scale,
        "sy_top": top.sy * nets.scale,
        "xi": block.xi,
        "compression": block.compression * nets.scale,
        "eta": eta,
        "kappa": kappa,
        "delta1": block.delta1,
        "delta2": block.delta2,
    }
    return Demand(
        admissible=admissible,
        block=np.select([(block.xi == 0) | missing, hogs], ["none", "bottom"], "top")[()],
        **{name: np.where(admissible, value, np.nan)[()] for name, value in numbers.items()},
    )


def _safe_from(x: Array, raw: Array) -> Array:
    """The least Y at each X, given that adding bars to a safe net keeps it safe.

    More x bars move a net along a line of slope 1 in X and Y, and more y bars along one of −1.
    """
    with_more_x = np.fmin.accumulate(raw - x) + x
    with_more_y = np.fmin.accumulate((raw + x)[::-1])[::-1] - x
    return np.fmin(with_more_x, with_more_y)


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

    Examples:
        >>> from calcs import Forces, frictional
        >>> plate = {"h": 200, "dx": 170, "dy": 160, "fc": 30, "k": 1.7}
        >>> forces = Forces(mx=50e3, my=20e3, mxy=10e3)
        >>> safe = frictional.envelope(forces, **plate, points=3)
        >>> print(safe.sx.round(), safe.sy.round())
        [388. 403. 751.] [612. 241. 202.]
    """
    problem = Problem.checked(forces, h, dx, dy, fc, k, dowel).single()
    if not isinstance(points, Integral) or points < 3:
        raise ValueError(f"points must be a whole number of 3 or more, but is {points!r:.60}")
    best, nets = solved(problem)
    best = stacked([best], (), forces, problem)
    exists = not math.isnan(best.sx)
    if span is None:
        weight = float(best.sx + best.sy)
        span = _SPAN * (weight if weight > 0 else nets.scale)
    centre = nets.bottom.x * nets.scale if exists else 0.0
    side = np.linspace(0, one_number("span", positive("span", span)), points // 2 + 1)
    x = centre + np.concatenate([-side[:0:-1], side])

    raw = np.full(len(x), np.nan)
    theta = np.empty(len(x))
    sx_top = sy_top = 0.0
    for i, at in enumerate(x / nets.scale):
        theta[i], bottom = nets.bottom.critical(at, nets.top.x)
        if not (exists and bottom.admissible):
            continue
        if not nets.all_sag:
            top = nets.top.critical(nets.top.x, at).state
            if not top.admissible:
                continue
            sx_top = max(sx_top, top.sx * nets.scale)
            sy_top = max(sy_top, top.sy * nets.scale)
        raw[i] = max(bottom.sx + bottom.sy, abs(at)) * nets.scale

    y = _safe_from(x, raw)
    sx_top = float(np.maximum(sx_top, best.sx_top))
    sy_top = float(np.maximum(sy_top, best.sy_top))
    return Envelope(
        status=WITH_TOP_NET if sx_top + sy_top > 0 else str(best.status),
        sx=np.maximum((y + x) / 2, 0),
        sy=np.maximum((y - x) / 2, 0),
        sx_top=sx_top,
        sy_top=sy_top,
        x=x,
        y=y,
        raw=raw,
        theta=np.degrees(theta),
        optimum=best,
    )
