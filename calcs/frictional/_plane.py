"""One plane at one block depth: Eqs. 8 to 12."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, common_shape, filled, finite, positive, require, spread
from calcs._forces import Forces
from calcs._result import Result
from calcs.frictional._problem import BLOCK, Problem
from calcs.tensor import rotate
from calcs.typing import Booleans, Floats, Texts

_ROUND_OFF = 1e-9
"""The share by which a state may break Eq. 12, so that one on its limit is admissible."""
_HUGE = 1e100
"""Caps kappa, so that its ratio to an infinite k is zero."""


@dataclass(frozen=True, repr=False, eq=False)
class Plane(Result):
    """Equilibrium of the bottom net and a top compression block on one plane.

    It is true if every state is admissible.

    Attributes:
        y: Y, the sum of the bar forces per unit width (Eq. 10a).
        sx: Force in the x bars (Eq. 5). Eq. 12 lets it be negative.
        sy: Force in the y bars.
        sigma_n: Normal stress in the block, negative in compression (Eq. 10b).
        eta: Share of the block's depth above the level where the shear stress reverses (Eq. 11).
        kappa: Shear stress above that level, divided by the compressive stress (Eq. 10c).
        admissible: Whether Eq. 12 holds.
        governs: The inequality of Eq. 12 that is broken, or else the nearer of the last two:
            "negative steel", "tension in the block", "crushing" or "friction". It is "no design"
            where `theta`, `xi` or `x` is NaN.
        shear: Net shear force T on the block.
        torque: Torque Q on the block, about its centre.
    """

    y: Floats
    sx: Floats
    sy: Floats
    sigma_n: Floats
    eta: Floats
    kappa: Floats
    admissible: Booleans
    governs: Texts
    shear: Floats = field(repr=False)
    torque: Floats = field(repr=False)

    def _passes(self) -> Booleans:
        return self.admissible


class Solution(NamedTuple):
    """Eq. 8 solved, with the shear stress left as its two resultants."""

    y: Value
    sigma_n: Value
    shear: Value
    torque: Value


def solve(p: Problem, theta: Value, xi: Value, x: Value, d1: Value, d2: Value) -> Solution:
    """Eqs. 9, 10a and 10b. What is left of Eqs. 8b and 8d is the block's shear and torque."""
    nx, ny, nxy, mx, my, mxy = p.components
    nn, _, nnt = rotate(nx, ny, nxy, theta)
    mn, _, mnt = rotate(mx, my, mxy, theta)
    cc, ss, minus_sc = rotate(1.0, 0.0, 0.0, theta)
    sc = -minus_sc
    ex = p.dx - p.h / 2
    ey = p.dy - p.h / 2
    wx = cc + d1 * ss
    wy = ss + d2 * cc

    a1 = (wx + wy) / 2
    a2 = xi * p.h
    a3 = (d1 - d2) * sc / 2
    a4 = (wx * ex + wy * ey) / 2
    a5 = xi * p.h**2 / 2 * (1 - xi)
    a6 = sc / 2 * ((1 - d2) * ey - (1 - d1) * ex)
    b1 = nn - x / 2 * (wx - wy)
    b2 = nnt + x / 2 * (2 - d1 - d2) * sc
    b3 = mn - x / 2 * (wx * ex - wy * ey)
    b4 = mnt + x / 2 * ((1 - d1) * ex + (1 - d2) * ey) * sc

    y = (a2 * b3 + a5 * b1) / (a2 * a4 + a1 * a5)
    shear = b2 - a3 * y
    return Solution(y, (b1 - a1 * y) / a2, shear, b4 - a6 * y + shear * (p.h - a2) / 2)


def shear_stress(shear: Value, torque: Value, a: Value) -> Value:
    """The size of the alternating shear stress that gives a block this shear and torque."""
    return (2 * abs(torque) + np.sqrt(4 * torque**2 + (a * shear) ** 2)) / a**2


def eta_kappa(sigma_n: Value, shear: Value, torque: Value, a: Value) -> tuple[Value, Value]:
    """The root of Eq. 11 that lies from 0 to 1, and kappa, with no 0/0 at eta = 1/2."""
    tau = shear_stress(shear, torque, a)
    uniform = np.abs(torque) <= _ROUND_OFF * np.abs(shear) * a
    upper = np.copysign(tau, np.where(uniform, shear, -torque))
    with np.errstate(divide="ignore", invalid="ignore"):
        eta = np.where(tau == 0, 1.0, np.clip((1 + shear / (upper * a)) / 2, 0, 1))
        return eta[()], np.where(tau == 0, 0.0, upper / (0.0 - sigma_n))[()]


class Inequalities(NamedTuple):
    """Which parts of Eq. 12 hold. Those on eta always do, with the root that is taken."""

    steel: Value
    no_tension: Value
    no_crushing: Value
    no_sliding: Value

    @property
    def admissible(self) -> Value:
        """Where all four hold."""
        return self.steel & self.no_tension & self.no_crushing & self.no_sliding


def inequalities(p: Problem, s: Solution, xi: Value) -> Inequalities:
    """Eq. 12, up to round-off."""
    slack = _ROUND_OFF * (np.abs(s.sigma_n) + np.abs(s.y) / p.h)
    tau = shear_stress(s.shear, s.torque, xi * p.h)
    return Inequalities(
        steel=s.y >= -slack * p.h,
        no_tension=s.sigma_n <= slack,
        no_crushing=s.sigma_n >= -BLOCK * p.fc - slack,
        no_sliding=np.isinf(p.k) | (tau / p.k <= slack - s.sigma_n),
    )


def plane(
    forces: Forces,
    *,
    theta: ArrayLike,
    xi: ArrayLike,
    x: ArrayLike,
    h: ArrayLike,
    dx: ArrayLike,
    dy: ArrayLike,
    fc: ArrayLike,
    k: ArrayLike,
    delta1: ArrayLike = 0.0,
    delta2: ArrayLike = 0.0,
) -> Plane:
    """The state of one plane at one block depth (Bažant & Lin 1982, Eqs. 8 to 12).

    All arguments broadcast. `forces`, `h`, `dx`, `dy`, `fc` and `k` are as in `optimum`.

    Args:
        theta: Direction of the plane's normal, in degrees from x towards y.
        xi: Depth of the block as a share of `h`: above 0, and at most 1.
        x: X, the force in the x bars less that in the y bars.
        delta1: Dowel force of the x bars as a share of their axial force (Eq. 3).
        delta2: The same for the y bars.

    Examples:
        >>> from calcs import Forces, frictional
        >>> plate = {"h": 200, "dx": 170, "dy": 160, "fc": 30, "k": 1.7}
        >>> forces = Forces(mx=50e3, my=20e3, mxy=10e3)
        >>> print(frictional.plane(forces, theta=45, xi=[0.02, 0.1], x=170, **plate).admissible)
        [False  True]
    """
    p = Problem.checked(forces, h, dx, dy, fc, k)
    theta, no_theta = filled("theta", theta)
    xi, no_xi = filled("xi", xi, 1.0)
    x, no_x = filled("x", x)
    state = {"theta": finite("theta", theta), "xi": positive("xi", xi), "x": finite("x", x)}
    deltas = {"delta1": finite("delta1", delta1), "delta2": finite("delta2", delta2)}
    section = {"h": p.h, "dx": p.dx, "dy": p.dy, "fc": p.fc, "k": p.k}
    shape = common_shape(forces=forces, **state, **deltas, **section)
    require("xi", xi, xi <= 1, "at most 1")
    for name, delta in deltas.items():
        require(name, delta, np.abs(delta) < 1, "between -1 and 1")

    missing = no_theta | no_xi | no_x
    if missing.any():
        x = np.where(missing, np.nan, x)  # It spreads to every number, and fails every inequality.
    s = solve(p, theta, xi, x, *deltas.values())
    eta, kappa = eta_kappa(s.sigma_n, s.shear, s.torque, xi * p.h)
    holds = inequalities(p, s, xi)
    sliding_nearer = np.minimum(np.abs(kappa), _HUGE) / p.k > -s.sigma_n / (BLOCK * p.fc)
    causes = {
        "no design": missing,
        "negative steel": ~holds.steel,
        "tension in the block": ~holds.no_tension,
        "crushing": ~holds.no_crushing,
        "friction": ~holds.no_sliding | sliding_nearer,
    }
    values = {
        "y": s.y,
        "sx": (s.y + x) / 2,
        "sy": (s.y - x) / 2,
        "sigma_n": s.sigma_n,
        "eta": eta,
        "kappa": kappa,
        "admissible": holds.admissible,
        "governs": np.select(list(causes.values()), list(causes), "crushing"),
        "shear": s.shear,
        "torque": s.torque,
    }
    fields: dict[str, Value] = {name: spread(value, shape)[()] for name, value in values.items()}
    return Plane(**fields)
