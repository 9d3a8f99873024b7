"""The result of a design, and the words for its outcomes."""

import math
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from calcs._checks import Value, own
from calcs._forces import Forces
from calcs._result import AREAS, Result, is_ok
from calcs._yield import unit_of
from calcs.frictional._problem import BLOCK, Problem
from calcs.typing import Booleans, Floats, Numbers, Texts

OK = "ok"
WITH_TOP_NET = "ok with a top net"
NO_STATE = "no admissible state"
TOO_THIN = "plate too thin"
_SECTION = ("h", "dx", "dy", "fc", "k", "dowel")

ENOUGH = 0.99
"""The least load factor of nets that count as safe. Two nets are only converged to about 1 %."""
_STEEL_OVER_CONCRETE = 1024
"""Limit analysis takes areas. This ratio of strengths makes them small, and divides exactly."""
_LEAST_COVER = 1e-9
"""As a share of h. The paper may put bars at the very face, which a `Section` refuses."""
_NOT_KEPT: Any = None
"""An input, until `stacked` adds it."""


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Design(Result):
    """The lightest nets. Forces are per unit width; divide by the yield stress for areas.

    It is true if every point has a design with a `load_factor` of at least 0.99.
    It also keeps the inputs `forces`, `h`, `dx`, `dy`, `fc`, `k` and `dowel`.

    Attributes:
        status: "ok" if the bottom net is enough. "ok with a top net" if `sx_top` and `sy_top` are
            needed as well. Otherwise a sentence that starts with "no admissible state" or "plate
            too thin" and names the plane; all four forces are then NaN.
        sx: Yield force of the bottom x bars.
        sy: Yield force of the bottom y bars.
        sx_top: Yield force of the top x bars.
        sy_top: Yield force of the top y bars.
        theta: Normal of the bottom net's critical plane, in degrees from 0 to 180, or of the plane
            that has no state. Of two critical planes, the one with the deeper block is given.
            NaN if the bottom needs no steel.
        xi: Depth of the block on that plane, as a share of the thickness.
        governs: What sets that depth: "crushing", "friction", or "tension throughout" if there is
            no block. "none" if there is no such plane.
        eta: As in `Plane`.
        kappa: As in `Plane`.
        compression: Force in the block, positive.
        fx: Fx of Eq. 18: `sx` times its lever arm, over the larger principal moment.
        fy: The same for `sy`. Both are NaN unless that moment is positive.
        delta1: Dowel coefficient of the x bars on the critical plane.
        delta2: The same for the y bars.
        theta_top: As `theta`, for the top net.
        xi_top: As `xi`, for the top net, whose block lies at the bottom face.
    """

    status: Texts
    sx: Numbers = math.nan
    sy: Numbers = math.nan
    sx_top: Numbers = math.nan
    sy_top: Numbers = math.nan
    theta: Numbers = math.nan
    xi: Numbers = math.nan
    governs: Texts = "none"
    eta: Numbers = field(default=math.nan, repr=False)
    kappa: Numbers = field(default=math.nan, repr=False)
    compression: Numbers = field(default=math.nan, repr=False)
    fx: Numbers = field(default=math.nan, repr=False)
    fy: Numbers = field(default=math.nan, repr=False)
    delta1: Numbers = field(default=math.nan, repr=False)
    delta2: Numbers = field(default=math.nan, repr=False)
    theta_top: Numbers = field(default=math.nan, repr=False)
    xi_top: Numbers = field(default=math.nan, repr=False)
    forces: Forces = field(default=_NOT_KEPT, repr=False)
    h: Numbers = field(default=_NOT_KEPT, repr=False)
    dx: Numbers = field(default=_NOT_KEPT, repr=False)
    dy: Numbers = field(default=_NOT_KEPT, repr=False)
    fc: Numbers = field(default=_NOT_KEPT, repr=False)
    k: Numbers = field(default=_NOT_KEPT, repr=False)
    dowel: Numbers = field(default=_NOT_KEPT, repr=False)

    @property
    def total(self) -> Numbers:
        """The sum of all four forces; NaN where there is no design."""
        return self.sx + self.sy + self.sx_top + self.sy_top

    @cached_property
    def load_factor(self) -> Floats:
        """The share of the load that these nets carry, by lower-bound limit analysis.

        Checking planes one at a time does not prove that a stress field exists, so this can be
        well below 1. It comes from `calcs.shell.exact`, with the block's strength throughout, no
        dowels and no limit on friction. It is computed on first use, and is NaN with no design.
        """
        from calcs.shell import Section, exact

        fyd = _STEEL_OVER_CONCRETE * unit_of(self.fc)
        section = Section(
            h=self.h,
            axis_x=np.maximum(self.h - self.dx, _LEAST_COVER * self.h),
            axis_y=np.maximum(self.h - self.dy, _LEAST_COVER * self.h),
            fcd=BLOCK * self.fc,
            fyd=fyd,
            efficiency=1.0,
        )
        nets = np.nan_to_num([self.sx, self.sy, self.sx_top, self.sy_top])
        areas = dict(zip(AREAS, nets / fyd, strict=True))
        factor = exact.load_factor(self.forces, section, **areas, last_axis="points").factor
        return np.where(np.isnan(self.sx), np.nan, factor)[()]

    def _passes(self) -> Booleans:
        designed = is_ok(self.status)
        return self.load_factor >= ENOUGH if designed.all() else designed

    def _shown(self) -> list[tuple[str, str]]:
        if np.ndim(self.sx) or math.isnan(self.sx):
            return super()._shown()
        return [*super()._shown(), ("load_factor", f"{self.load_factor:.2f}")]


def refusal(outcome: str, theta: float, cause: str) -> Design:
    """No design, because of the plane at `theta` degrees."""
    return Design(status=f"{outcome} on the plane at {theta:.1f}°: {cause}", theta=theta)


def factors(problem: Problem, sx: float, sy: float, xi: float) -> tuple[float, float]:
    """Fx and Fy of Eq. 18."""
    mx, my, mxy = problem.components[3:]
    m1 = (mx + my) / 2 + math.hypot((mx - my) / 2, mxy)
    if m1 <= 0:
        return math.nan, math.nan
    a = xi * problem.h
    return sx * (problem.dx - a / 2) / m1, sy * (problem.dy - a / 2) / m1


def stacked(
    designs: list[Design], shape: tuple[int, ...], forces: Forces, problem: Problem
) -> Design:
    """One result whose fields are arrays of `shape`, and which keeps its inputs."""
    values: dict[str, Value] = {name: own(np.asarray(getattr(problem, name))) for name in _SECTION}
    values["forces"] = forces
    if shape:
        for name in {f.name for f in fields(Design)} - set(values):
            values[name] = np.reshape([getattr(design, name) for design in designs], shape)
    return replace(designs[0], **values)
