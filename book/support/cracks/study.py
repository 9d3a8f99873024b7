"""The paper's numerical study: its wall, its nets, and the curves of Figs. 4 to 7."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from calcs import Forces, cracks, slip_free
from calcs.typing import Array, Floats

H = 100.0
N1 = 400.0
FY = 276.0
PHI = 0.9
MINIMUM = 0.002
LOAD_FACTOR = 1.4 * 0.75 + 1.7 * 0.25
CAPACITY = PHI * FY * H
"""The design yield force of a steel ratio of one, N/mm."""

FRICTIONS = (0.75, 1.7, math.inf)
RATIOS = (0.5, 0.0, -0.5, -1.0)
SPACINGS = (25.0, 50.0, 100.0)
DIAMETERS = (6.35, 12.7, 25.4)
_STEP = 3.0
"""Degrees between the crack angles of the first scan. The solver then closes in on each peak."""


class Curve(NamedTuple):
    """The widest crack at each load angle, and whether steel yields at any crack angle."""

    alpha: Array
    width: Array
    yielded: Floats

    @property
    def growth(self) -> float:
        """The widest crack for any direction of the bars, over that for α = 0."""
        return float(self.width.max() / self.width[0])


@dataclass(frozen=True, kw_only=True)
class Study:
    """A wall, its service load `n1` and its design rules, in N and mm.

    The other names are those of `cracks.Wall` and `cracks.lightest`. The methods take the ratio
    `m` of the principal forces, their angle `alpha` up to 45°, and the design's friction `k`.
    """

    n1: float
    h: float
    fy: float
    fc: float
    ec: float
    es: float
    poisson: float
    friction: float
    dilatancy: float
    load_factor: float
    capacity_factor: float
    minimum_ratio: float

    @property
    def properties(self) -> dict[str, Any]:
        """The arguments that every solver of `cracks` takes."""
        names = ("h", "fy", "fc", "ec", "es", "poisson", "friction", "dilatancy")
        return {name: getattr(self, name) for name in names}

    def service(self, m: Floats, alpha: Floats) -> tuple[Array, Array, Array]:
        """(nx, ny, nxy) in service, N/mm."""
        return Forces.from_principal(n1=self.n1, n2=m * self.n1, alpha_n=alpha).components[:3]

    def design(self, m: Floats, alpha: Floats, k: Floats) -> slip_free.Design:
        """The slip-free design, with every force as the steel ratio that would carry it."""
        capacity = self.capacity_factor * self.fy * self.h
        nx, ny, nxy = (self.load_factor * force / capacity for force in self.service(m, alpha))
        return slip_free.design(nx, ny, nxy, k=k, minimum=self.minimum_ratio)

    def safe_net(self, m: Floats, alpha: Floats, k: Floats) -> tuple[Array, Array]:
        """(px, py) from `calcs.slip_free`."""
        net = self.design(m, alpha, k)
        return net.nsx, net.nsy

    def paper_net(self, m: Floats, alpha: Floats, k: Floats) -> tuple[Array, Array]:
        """(px, py) by the paper's Case 2. It is unsafe where Q lies below zero."""
        net = self.design(m, alpha, k)
        q_x, q_y = net.point_q
        return np.where(q_y <= self.minimum_ratio, q_x, net.nsx), net.nsy

    def corner(self, m: float, k: float) -> float:
        """The angle α at which Eq. 30 gives just the minimum steel. The width peaks there."""
        alpha = np.linspace(0, 45, 901)
        needed = self.design(m, alpha, k).optimum_y
        return round(float(np.interp(self.minimum_ratio, needed, alpha)), 2)

    def curve(self, m: float, k: float, *, safe: bool = False, **wall: Any) -> Curve:
        """The widths for the paper's nets, or the `safe` ones. `wall` goes to the solver."""
        alpha = np.union1d(ALPHA, self.corner(m, k))
        px, py = self.safe_net(m, alpha, k) if safe else self.paper_net(m, alpha, k)
        return _curve(self, m, tuple(alpha), tuple(px), tuple(py), **wall)


@cache
def _curve(study: Study, m: float, alpha: Any, px: Any, py: Any, **wall: Any) -> Curve:
    """Keyed on the nets, since many settings of a slider lead to the same ones."""
    alpha = np.array(alpha)
    forces = study.service(m, alpha)
    found = cracks.max_width(*forces, px=px, py=py, step=_STEP, **study.properties, **wall)
    if np.isnan(found.width).any():
        raise RuntimeError(f"a crack did not converge for m = {m} and {wall}")
    return Curve(alpha, found.width, found.yielded)


PAPER = Study(
    n1=N1,
    h=H,
    fy=FY,
    fc=27.6,
    ec=24_800,
    es=200_000,
    poisson=0.18,
    friction=1.7,
    dilatancy=1.0,
    load_factor=LOAD_FACTOR,
    capacity_factor=PHI,
    minimum_ratio=MINIMUM,
)
service = PAPER.service
safe_net = PAPER.safe_net
paper_net = PAPER.paper_net

_CORNERS = [PAPER.corner(m, k) for m in RATIOS for k in FRICTIONS]
ALPHA = np.unique([0, 1, 2, 3, *np.arange(5, 45.1, 2.5), *_CORNERS])
SKEW = (ALPHA >= 5) & (ALPHA % 5 == 0)


def curve(
    m: float,
    k: float,
    *,
    stiffening: bool = True,
    dowel: bool = True,
    spacing: float = 50.0,
    diameter: float = 12.7,
    rule: Any = paper_net,
) -> Curve:
    """The paper's wall at each of `ALPHA`. `rule` designs its nets."""
    given = {"spacing": spacing, "diameter": diameter}
    given |= {"tension_stiffening": stiffening, "dowel_action": dowel}
    px, py = rule(m, ALPHA, k)
    return _curve(PAPER, m, tuple(ALPHA), tuple(px), tuple(py), **given)


def bare(m: float, k: float) -> Curve:
    """The curve with neither tension stiffening nor dowel action."""
    return curve(m, k, stiffening=False, dowel=False)


def design_gap(m: float) -> Array:
    """The percentage by which the classical net's crack exceeds that of the k = 0.75 net."""
    return 100 * (curve(m, math.inf).width / curve(m, 0.75).width - 1)


def without_slip(m: float, alpha: float, k: float) -> float:
    """The classical width: that of the open crack that does not slip, with bare bars."""
    px, py = safe_net(m, alpha, k)
    bars: dict[str, Any] = {"tension_stiffening": False, "dowel_action": False}
    theta = np.arange(1, 90, 0.1)
    found = cracks.at_angle(*service(m, alpha), theta, h=H, px=px, py=py, spacing=50, **bars)
    return float(found.width[np.where(found.state == "open", abs(found.slip), np.inf).argmin()])
