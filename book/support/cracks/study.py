"""The paper's numerical study: its wall, its nets, and the curves of Figs. 4 to 7."""

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from calcs import Forces, cracks, slip_free
from calcs.typing import Array, Floats

H, N1, FY, PHI, MINIMUM = 100.0, 400.0, 276.0, 0.9, 0.002
LOAD_FACTOR = 1.4 * 0.75 + 1.7 * 0.25
CAPACITY = PHI * FY * H
"""The design yield force of a steel ratio of one, N/mm."""

FRICTIONS = (0.75, 1.7, math.inf)
RATIOS = (0.5, 0.0, -0.5, -1.0)
SPACINGS = (25.0, 50.0, 100.0)
DIAMETERS = (6.35, 12.7, 25.4)
LIMIT = 0.05
"""The crack width, in mm, that the chapter designs for."""
BOOK = cracks.Reading()
"""The book's reading of the paper."""


class Curve(NamedTuple):
    """The widest crack at each of `ALPHA`, and whether steel yields at any crack angle."""

    width: Array
    yielded: Floats

    @property
    def growth(self) -> float:
        """The widest crack for any direction of the bars, over that for α = 0."""
        return float(self.width.max() / self.width[0])


def service(m: Floats, alpha: Floats) -> tuple[Array, Array, Array]:
    """(nx, ny, nxy) in service, N/mm."""
    return Forces.from_principal(n1=N1, n2=m * N1, alpha_n=alpha).components[:3]


def _design(m: Floats, alpha: Floats, k: Floats) -> slip_free.Design:
    nx, ny, nxy = (LOAD_FACTOR * force / CAPACITY for force in service(m, alpha))
    return slip_free.design(nx, ny, nxy, k=k, minimum=MINIMUM)


def _corners() -> list[float]:
    """The angles α at which Eq. 30 gives just the minimum steel. The widths peak sharply there."""
    alpha = np.linspace(0, 45, 901)
    cases = [(m, k) for m in RATIOS if m <= 0 for k in FRICTIONS]
    return [np.interp(MINIMUM, _design(m, alpha, k).optimum_y, alpha) for m, k in cases]


ALPHA = np.unique(np.round([0, 1, 2, 3, *np.arange(5, 45.1, 2.5), *_corners()], 2))
SKEW = (ALPHA >= 5) & (ALPHA % 5 == 0)


def safe_net(m: Floats, alpha: Floats, k: Floats) -> tuple[Array, Array]:
    """(px, py) from `calcs.slip_free`."""
    net = _design(m, alpha, k)
    return net.nsx, net.nsy


def paper_net(m: Floats, alpha: Floats, k: Floats) -> tuple[Array, Array]:
    """(px, py) by the paper's Case 2, for α up to 45°. It is unsafe where Q lies below zero."""
    net = _design(m, alpha, k)
    px: Floats = np.where(net.point_q[1] <= MINIMUM, net.point_q[0], net.nsx)
    return px, net.nsy


@cache
def _curve(m: float, k: float, rule: Any, load: float, given: Any) -> Curve:
    px, py = rule(m, ALPHA, k)
    forces = (load * force for force in service(m, ALPHA))
    found = cracks.max_width(*forces, h=H, px=px, py=py, step=3.0, **dict(given))
    if np.isnan(found.width).any():
        raise RuntimeError(f"a crack did not converge for m = {m}, k = {k}")
    return Curve(found.width, found.yielded)


def curve(
    m: float,
    k: float,
    *,
    stiffening: bool = True,
    dowel: bool = True,
    spacing: float = 50.0,
    diameter: float = 12.7,
    bond: float | None = None,
    kind: cracks.Reading = BOOK,
    rule: Any = paper_net,
    load: float = 1.0,
) -> Curve:
    """One curve of the study. The last four arguments select another reading of the paper."""
    given = {"spacing": spacing, "diameter": diameter, "bond": bond, "reading": kind}
    given |= {"tension_stiffening": stiffening, "dowel_action": dowel}
    return _curve(m, k, rule, load, tuple(given.items()))


def bare(m: float, k: float, **reading: Any) -> Curve:
    """The curve with neither tension stiffening nor dowel action."""
    return curve(m, k, stiffening=False, dowel=False, **reading)


def stiffening_gain(k: float, **reading: Any) -> Array:
    """The percentage that tension stiffening takes off the width, for m = 0."""
    plain = bare(0, k).width * reading.get("load", 1)
    return 100 * (1 - curve(0, k, dowel=False, **reading).width / plain)


def dowel_gain(k: float, bond: float | None = None, **reading: Any) -> Array:
    """The percentage that dowel action takes off what tension stiffening leaves, for m = 0."""
    whole = curve(0, k, bond=bond, **reading).width
    return 100 * (1 - whole / curve(0, k, dowel=False, bond=bond).width)


def design_gap(m: float, **reading: Any) -> Array:
    """The percentage by which the classical net's crack exceeds that of the k = 0.75 net."""
    return 100 * (curve(m, math.inf, **reading).width / curve(m, 0.75, **reading).width - 1)


def without_slip(m: float, alpha: float, k: float) -> float:
    """The classical width: that of the open crack that does not slip, with bare bars."""
    px, py = safe_net(m, alpha, k)
    bars: dict[str, Any] = {"tension_stiffening": False, "dowel_action": False}
    theta = np.arange(1, 90, 0.1)
    found = cracks.at_angle(*service(m, alpha), theta, h=H, px=px, py=py, spacing=50, **bars)
    return float(found.width[np.where(found.state == "open", abs(found.slip), np.inf).argmin()])


@cache
def lightest_nets() -> tuple[Array, cracks.Net]:
    """Angles α, and the lightest nets that keep the cracks within `LIMIT` for m = 0."""
    alpha = np.array([0, 2.5, 5, 10, 20, 30, 45])
    return alpha, cracks.lightest(*service(0, alpha), limit=LIMIT, h=H, spacing=50)
