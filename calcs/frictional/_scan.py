"""The paper's own search, coarse and then fine, as a reference for the default solver."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcs._checks import positive, require
from calcs._forces import Forces
from calcs.frictional import _design
from calcs.frictional._design import Design
from calcs.frictional._plane import inequalities, plane, solve
from calcs.frictional._problem import Problem
from calcs.tensor import principal
from calcs.typing import Array

_COARSE_XI = 0.05
_COARSE_THETA = 5.0
"""The paper's coarse steps in the block's depth and, in degrees, in the plane's angle."""
_X_STEPS = 10
"""Steps on each side of the best X, so that each round gains one digit."""
_ROUND_OFF = 1e-9


class _Point(NamedTuple):
    """F(X), infinite if the plane `theta` has no admissible state."""

    y: float
    x: float
    theta: float
    xi: float


def _around(centre: Array | float, reach: float, step: float) -> Array:
    """Values at this `step` that cover `reach` on each side of `centre`."""
    count = math.ceil(reach / step - _ROUND_OFF)
    return centre + step * np.arange(-count, count + 1)


def _least(p: Problem, x: float, theta: Array, xi: Array) -> tuple[Array, Array]:
    """For each plane, the least admissible Y among the depths `xi`, and its depth."""
    state = solve(p, theta[:, None], xi, x, 0.0, 0.0)
    y = np.where(inequalities(p, state, xi).admissible, state.y, np.inf)
    at = np.arange(len(theta)), y.argmin(axis=1)
    return y[at], np.broadcast_to(xi, y.shape)[at]


def _over_depths(p: Problem, x: float, theta: Array, step: float) -> tuple[Array, Array]:
    """`_least` over coarse depths, and then over fine ones round the best."""
    _, xi = _least(p, x, theta, np.linspace(_COARSE_XI, 1, round(1 / _COARSE_XI)))
    return _least(p, x, theta, np.clip(_around(xi[:, None], _COARSE_XI, step), step, 1))


def _boundary(p: Problem, x: float, xi_step: float, theta_step: float) -> _Point:
    """Eq. 14."""
    theta = np.arange(0, 180, _COARSE_THETA)
    y, _ = _over_depths(p, x, theta, xi_step)
    theta = _around(theta[y.argmax()], _COARSE_THETA, theta_step)
    y, xi = _over_depths(p, x, theta, xi_step)
    return _Point(max(y.max(), abs(x)), x, theta[y.argmax()] % 180, xi[y.argmax()])


def _lightest(p: Problem, xi_step: float, theta_step: float, rounds: int) -> _Point:
    """Eq. 16. Each round scans X round the best point so far, in steps a tenth as long."""
    # About the largest bar force: a membrane force, and a moment over half the bars' depth.
    reach = max(map(abs, p.components[:3])) + 2 * max(map(abs, p.components[3:])) / min(p.dx, p.dy)
    best = _boundary(p, 0.0, xi_step, theta_step)
    for _ in range(rounds if reach else 0):
        xs = _around(best.x, reach, reach / _X_STEPS)
        points = (_boundary(p, x, xi_step, theta_step) for x in xs)
        best = min(best, *points, key=lambda point: point.y)
        reach /= _X_STEPS
    return best


def scan(
    forces: Forces,
    *,
    h: float,
    dx: float,
    dy: float,
    fc: float,
    k: float,
    xi_step: float = 0.005,
    theta_step: float = 1.0,
    rounds: int = 2,
) -> Design:
    """The lightest bottom net by the paper's scan (Bažant & Lin 1982, Eqs. 14 and 16).

    Depths are scanned in steps of 0.05 and planes in steps of 5°, then finely round the extremes.
    This is for study: it can step over a narrow range of planes, and Eq. 12 lets it count on one
    set of bars in compression. Design with `optimum`, whose other arguments it shares.

    Args:
        xi_step: The fine step in the block's depth. The default is the paper's.
        theta_step: The fine step in the plane's angle, in degrees. The default is the paper's.
        rounds: How many times X is scanned, each time ten times more finely.

    Raises:
        ValueError: If a plane hogs or is in tension throughout. The scan has no top net.

    Examples:
        >>> from calcs import Forces, frictional
        >>> plate = {"h": 200, "dx": 170, "dy": 160, "fc": 30, "k": 1.7}
        >>> forces = Forces(mx=50e3, my=20e3, mxy=10e3)
        >>> net = frictional.scan(forces, **plate)
        >>> print(f"sx = {net.sx:.0f}, sy = {net.sy:.0f}")
        sx = 407, sy = 238
    """
    p = Problem.checked(forces, h, dx, dy, fc, k).single()
    for name, value, most in (("xi_step", xi_step, 0.05), ("theta_step", theta_step, 5)):
        require(name, np.asarray(value), positive(name, value) <= most, f"at most {most}")
    if rounds not in range(1, 9):
        raise ValueError(f"rounds must be a whole number from 1 to 8, but is {rounds!r:.60}")
    n = np.array(p.components[:3])
    m = np.array(p.components[3:])
    for level in (0, min(p.dx, p.dy) - p.h / 2):
        first, second, angle = principal(*(m - n * level))
        if second < -_ROUND_OFF * abs(first):
            where = f"the plane at {(angle + 90) % 180:.1f}°"
            raise ValueError(f"forces call for a top net on {where}; use optimum, not scan")

    best = _lightest(p, xi_step, theta_step, int(rounds))
    if math.isfinite(best.y):
        design = _designed(forces, p, best)
    elif math.isinf((thin := _lightest(replace(p, k=math.inf), xi_step, theta_step, 1)).y):
        design = _design.refusal(_design.TOO_THIN, thin.theta, "every depth tried fails")
    else:
        design = _design.refusal(_design.NO_STATE, best.theta, "every depth tried fails")
    return _design.stacked([design], (), forces, p)


def _designed(forces: Forces, p: Problem, best: _Point) -> Design:
    """The design at the scan's best point."""
    y, x, theta, xi = best
    state = plane(forces, theta=theta, xi=xi, x=x, h=p.h, dx=p.dx, dy=p.dy, fc=p.fc, k=p.k)
    sx = (y + x) / 2
    sy = (y - x) / 2
    fx, fy = _design.factors(p, sx, sy, xi)
    return Design(
        status=_design.OK,
        sx=sx,
        sy=sy,
        sx_top=0.0,
        sy_top=0.0,
        theta=theta,
        xi=xi,
        governs=state.governs,
        eta=state.eta,
        kappa=state.kappa,
        compression=-state.sigma_n * xi * p.h,
        fx=fx,
        fy=fy,
        delta1=0.0,
        delta2=0.0,
    )
