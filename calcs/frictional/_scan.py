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

_COARSE_XI, _COARSE_THETA, _X_STEPS = 0.05, 5.0, 10


class _Point(NamedTuple):
    """F(X), infinite if the plane `theta` has no admissible state."""

    y: float
    x: float
    theta: float
    xi: float


def _around(centre: Array | float, reach: float, step: float) -> Array:
    count = math.ceil(reach / step - 1e-9)
    return centre + step * np.arange(-count, count + 1)


def _least(p: Problem, x: float, theta: Array, xi: Array) -> tuple[Array, Array]:
    """For each plane, the least admissible Y among the depths `xi`, and its depth."""
    state = solve(p, theta[:, None], xi, x, 0.0, 0.0)
    steel, no_tension, no_crushing, no_sliding = inequalities(p, state, xi)
    y = np.where(steel & no_tension & no_crushing & no_sliding, state.y, np.inf)
    at = np.arange(len(theta)), y.argmin(axis=1)
    return y[at], np.broadcast_to(xi, y.shape)[at]


def _over_depths(p: Problem, x: float, theta: Array, step: float) -> tuple[Array, Array]:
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
    reach = max(map(abs, p.components[:3])) + 2 * max(map(abs, p.components[3:])) / min(p.dx, p.dy)
    best = _boundary(p, 0.0, xi_step, theta_step)
    for _ in range(rounds if reach else 0):
        xs = _around(best.x, reach, reach / _X_STEPS)
        points = (_boundary(p, x, xi_step, theta_step) for x in xs)
        best, reach = min(best, *points, key=lambda point: point.y), reach / _X_STEPS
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
    """
    p = Problem.checked(forces, h, dx, dy, fc, k).single()
    for name, value, most in (("xi_step", xi_step, 0.05), ("theta_step", theta_step, 5)):
        require(name, np.asarray(value), positive(name, value) <= most, f"at most {most}")
    if rounds not in range(1, 9):
        raise ValueError(f"rounds must be a whole number from 1 to 8, but is {rounds!r:.60}")
    n, m = np.array(p.components[:3]), np.array(p.components[3:])
    for level in (0, min(p.dx, p.dy) - p.h / 2):
        first, second, angle = principal(*(m - n * level))
        if second < -1e-9 * abs(first):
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
    y, x, theta, xi = best
    s = plane(forces, theta=theta, xi=xi, x=x, h=p.h, dx=p.dx, dy=p.dy, fc=p.fc, k=p.k)
    sx, sy = (y + x) / 2, (y - x) / 2
    fx, fy = _design.factors(p, sx, sy, xi)
    nets = Design(status=_design.OK, sx=sx, sy=sy, sx_top=0.0, sy_top=0.0, delta1=0.0, delta2=0.0)
    block = {"eta": s.eta, "kappa": s.kappa, "compression": -s.sigma_n * xi * p.h}
    return replace(nets, theta=theta, xi=xi, governs=s.governs, fx=fx, fy=fy, **block)
