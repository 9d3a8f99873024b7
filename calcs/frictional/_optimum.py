"""The default solver: Eq. 16, with the outcome put into words."""

import math
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from calcs._forces import Forces
from calcs.frictional import _design
from calcs.frictional._design import Design
from calcs.frictional._plane import eta_kappa
from calcs.frictional._problem import Problem
from calcs.frictional._search import Critical, Net, Nets
from calcs.frictional._state import cost
from calcs.frictional._verify import warn_if_unsafe

_BESIDE = 1e-4
"""A change in X, as a share of the weight, that passes the corner of the envelope for certain."""
_BESIDE_REFUSAL = 1e-3
"""The same where no net exists, and so has no weight, as a share of the load."""
_AS_CRITICAL = 0.999
"""A second plane is critical too if it asks for this share of the steel: the search's precision."""
_DEEPER = 1.01
"""Mirror-image planes have blocks of one depth, and must not displace each other."""
_AT_LIMIT = 1 - 1e-5
"""Friction governs where kappa reaches this share of k: the edge is only found so closely."""


def optimum(
    forces: Forces,
    *,
    h: ArrayLike,
    dx: ArrayLike,
    dy: ArrayLike,
    fc: ArrayLike,
    k: ArrayLike,
    dowel: ArrayLike = 0.0,
    verify: bool = True,
) -> Design:
    """The lightest nets that give every plane an admissible state (Bažant & Lin 1982, Eq. 16).

    A sagging plane loads the bottom net, and a hogging plane the top net, which has the same cover.
    A plane in tension throughout loads both. No bar is counted in compression. The steel is
    converged to 0.1 %, except that two nets with a finite `k` can come out about 1 % heavy. Units
    are any consistent set, and arrays are designed point by point.

    The method limits the concrete's normal stress on each plane, not its principal stress, and it
    does not check that the bars yield. It can give too little steel, above all under twist,
    thrust or in-plane shear. An `UnsafeNetWarning` says so when `load_factor` is below 0.99.

    With a finite `k`, a plane that has shear or torque but almost no compression has no admissible
    state. That rules out most loads that need both nets. For a wall, use `calcs.slip_free`.

    Args:
        forces: Membrane forces and moments per unit width, about the mid-plane.
        h: Thickness.
        dx: Depth from the top face to the bottom x bars: more than h/2, and at most h.
        dy: The same for the y bars.
        fc: Cylinder strength. The block takes 0.85 of it.
        k: Friction coefficient of the block. `math.inf` sets no limit, and nor does a million or
            more, which is the paper's stand-in for it.
        dowel: Limit on the dowel coefficients (Eqs. 13 and 15), from 0 to below 1. Eq. 3 credits
            it even to bars that run along the plane, so use it for study, not for design.
        verify: Whether to test the nets by limit analysis, and warn.

    Returns:
        The nets. Read `status` first: it says whether a top net is needed or no design exists.
        The result is true only if limit analysis confirms it at every point.

    Examples:
        >>> from calcs import Forces, frictional
        >>> plate = {"h": 200, "dx": 170, "dy": 160, "fc": 30, "k": 1.7}
        >>> forces = Forces(mx=50e3, my=20e3, mxy=10e3)
        >>> nets = frictional.optimum(forces, **plate)
        >>> print(f"{nets.status}: sx = {nets.sx:.0f}, sy = {nets.sy:.0f}, by {nets.governs}")
        ok: sx = 403, sy = 241, by friction
    """
    problem = Problem.checked(forces, h, dx, dy, fc, k, dowel)
    shape, points = problem.points()
    designs = [solved(point)[0] for point in points]
    result = _design.stacked(designs, shape, forces, problem)
    if verify:
        warn_if_unsafe(result, points, designs)
    return result


def solved(problem: Problem) -> tuple[Design, Nets]:
    """The design of one point, and the nets at their optimum."""
    nets = Nets(problem)
    bottom, top = nets.lighten()
    if not bottom.state.admissible:
        return _refused(problem, nets.bottom, nets.top, bottom), nets
    if top is not None and not top.state.admissible:
        return _refused(problem, nets.top, nets.bottom, top), nets

    sx = bottom.state.sx * nets.scale
    sy = bottom.state.sy * nets.scale
    found: dict[str, Any] = {"status": _design.OK, "sx": sx, "sy": sy, "sx_top": 0.0, "sy_top": 0.0}
    if sx or sy:
        shown = _deeper(nets.bottom, nets.top, bottom)
        found["fx"], found["fy"] = _design.factors(problem, sx, sy, shown.state.xi)
        found |= _plane_fields(nets, shown)
    if top is not None and not nets.all_sag and cost(top.state):
        shown = _deeper(nets.top, nets.bottom, top)
        found |= {
            "status": _design.WITH_TOP_NET,
            "sx_top": top.state.sx * nets.scale,
            "sy_top": top.state.sy * nets.scale,
            "theta_top": _degrees(shown.theta),
            "xi_top": shown.state.xi,
        }
    return Design(**found), nets


def _degrees(theta: float) -> float:
    """Rounded first, so that a plane just short of 180° is given as 0°."""
    return round(math.degrees(theta), 4) % 180


def _deeper(net: Net, other: Net, critical: Critical) -> Critical:
    """At a corner of the envelope two planes are critical: take that with the deeper block."""
    y = cost(critical.state)
    for shift in (-_BESIDE * y, _BESIDE * y):
        rival = net.rival(shift, other.x)
        is_critical = rival.state.admissible and cost(rival.state) > _AS_CRITICAL * y
        if is_critical and rival.state.xi > _DEEPER * critical.state.xi:
            critical = rival
    return critical


def _plane_fields(nets: Nets, critical: Critical) -> dict[str, Any]:
    """The fields of a `Design` that describe the bottom net's critical plane."""
    state = critical.state
    fields = {
        "theta": _degrees(critical.theta),
        "xi": state.xi,
        "compression": state.compression * nets.scale,
        "delta1": state.delta1,
        "delta2": state.delta2,
    }
    if state.xi == 0:
        return {**fields, "governs": "tension throughout"}
    eta, kappa = eta_kappa(-state.compression / state.xi, state.shear, state.torque, state.xi)
    sliding = abs(kappa) > nets.bottom.plate.k * _AT_LIMIT
    governs = "friction" if sliding else "crushing"
    return {**fields, "eta": float(eta), "kappa": float(kappa), "governs": governs}


def _refused(problem: Problem, net: Net, other: Net, critical: Critical) -> Design:
    """No design, and why. The plate is too thin if it fails even with unlimited friction."""
    # The least bad X often leaves two planes equally bad. Always name that of the smaller X.
    rival = net.rival(-_BESIDE_REFUSAL, other.x)
    if not rival.state.admissible:
        critical = rival
    theta = _degrees(critical.theta)
    if math.isinf(problem.k):
        return _design.refusal(_design.TOO_THIN, theta, "the block crushes at every depth")
    frictionless, _ = solved(replace(problem, k=math.inf))
    if str(frictionless.status).startswith(_design.TOO_THIN):
        return frictionless
    cause = "friction cannot carry its shear and torque with any net that suits the other planes"
    if critical.state.xi == 0 and critical.state.sx + critical.state.sy > 0:
        cause = "it is in tension throughout, so no block carries its shear and torque"
    return _design.refusal(_design.NO_STATE, theta, cause)
