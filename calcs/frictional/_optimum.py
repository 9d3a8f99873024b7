"""The default solver: Eq. 16, with the outcome put into words."""

import math
from dataclasses import replace

from calcs._checks import Value
from calcs._forces import Forces
from calcs.frictional import _design, _kernel
from calcs.frictional._design import Design
from calcs.frictional._kernel import State
from calcs.frictional._plane import eta_kappa
from calcs.frictional._problem import Problem
from calcs.frictional._search import Net, Nets
from calcs.frictional._verify import warn_if_unsafe


def optimum(
    forces: Forces,
    *,
    h: Value,
    dx: Value,
    dy: Value,
    fc: Value,
    k: Value,
    dowel: Value = 0.0,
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
    """
    problem = Problem.checked(forces, h, dx, dy, fc, k, dowel)
    shape, points = problem.points()
    designs = [solved(point)[0] for point in points]
    result = _design.stacked(designs, shape, forces, problem)
    if verify:
        warn_if_unsafe(result, points, designs)
    return result


def solved(p: Problem) -> tuple[Design, Nets]:
    """The design of one point, and the nets at their optimum."""
    nets = Nets(p)
    critical = nets.lighten()
    pairs = (nets.bottom, nets.top), (nets.top, nets.bottom)
    for (theta, state), (net, other) in zip(critical, pairs, strict=False):
        if not state.admissible:
            return _refused(p, net, other, theta, state), nets

    bottom = critical[0][1]
    sx, sy = bottom.sx * nets.scale, bottom.sy * nets.scale
    design = Design(status=_design.OK, sx=sx, sy=sy, sx_top=0.0, sy_top=0.0)
    if sx or sy:
        theta, s = _deeper(nets.bottom, nets.top.x, *critical[0])
        fx, fy = _design.factors(p, sx, sy, s.xi)
        design = replace(design, theta=theta, xi=s.xi, fx=fx, fy=fy, **_block(nets, s))
    if not nets.all_sag and _kernel.cost(top := critical[1][1]):
        theta, s = _deeper(nets.top, nets.bottom.x, *critical[1])
        sx, sy = top.sx * nets.scale, top.sy * nets.scale
        design = replace(
            design, status=_design.WITH_TOP_NET, sx_top=sx, sy_top=sy, theta_top=theta, xi_top=s.xi
        )
    return design, nets


def _deeper(net: Net, other: float, theta: float, state: State) -> tuple[float, State]:
    """At a corner of the envelope two planes are critical: take that with the deeper block."""
    y = _kernel.cost(state)
    for side in (-1e-4 * y, 1e-4 * y):
        _, angle = _kernel.worst(net.plate, net.planes, net.x + side, other, 1e-6)
        rival = _kernel.least(net.plate, angle, net.x, other)
        if rival.admissible and _kernel.cost(rival) > 0.999 * y and rival.xi > 1.01 * state.xi:
            theta, state = angle, rival
    return round(math.degrees(theta), 4) % 180, state


def _block(nets: Nets, s: State) -> dict[str, Value]:
    values = {"compression": s.compression * nets.scale, "delta1": s.delta1, "delta2": s.delta2}
    if s.xi == 0:
        return {**values, "governs": "tension throughout"}
    eta, kappa = eta_kappa(-s.compression / s.xi, s.shear, s.torque, s.xi)
    sliding = abs(kappa) > nets.bottom.plate.k * (1 - 1e-5)
    governs = "friction" if sliding else "crushing"
    return {**values, "eta": float(eta), "kappa": float(kappa), "governs": governs}


def _refused(p: Problem, net: Net, other: Net, theta: float, state: State) -> Design:
    """The plate is too thin if it fails even with unlimited friction."""
    # The least bad X often leaves two planes equally bad. Always name that of the smaller X.
    _, angle = _kernel.worst(net.plate, net.planes, net.x - 1e-3, other.x, 1e-6)
    if not (rival := _kernel.least(net.plate, angle, net.x, other.x)).admissible:
        theta, state = angle, rival
    theta = round(math.degrees(theta), 4) % 180
    if math.isinf(p.k):
        return _design.refusal(_design.TOO_THIN, theta, "the block crushes at every depth")
    frictionless = solved(replace(p, k=math.inf))[0]
    if frictionless.status.startswith(_design.TOO_THIN):
        return frictionless
    cause = "friction cannot carry its shear and torque with any net that suits the other planes"
    if state.xi == 0 and state.sx + state.sy > 0:
        cause = "it is in tension throughout, so no block carries its shear and torque"
    return _design.refusal(_design.NO_STATE, theta, cause)
