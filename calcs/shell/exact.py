"""Pure lower-bound limit analysis of a shell element: the yardstick for every other method.

Both materials are ideally plastic, so no strain is checked. Bars against a deep compression zone
may never reach the yield stress that they are given here: design with `calcs.shell.design`.

The concrete is a stack of layers of uniform plane stress. No layer takes tension, and no principal
compression exceeds the cracked strength, `efficiency * fcd`. The bars take tension only. Both
limits on a layer are second-order cones, so Clarabel finds the global optimum. Every answer comes
with a stress field that is checked after the solve, so the layering errs only on the safe side.

Load cases lie on the last axis of the forces, and scalars are one case. Leading axes are points;
the section and the areas broadcast against them. Units are any consistent set.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import either
from calcs._forces import Forces, with_cases
from calcs._layers import transverse_ratio, with_transverse
from calcs._result import AREAS, Result
from calcs.shell import _programs
from calcs.shell._cone import Bars, Field
from calcs.shell._points import Points, each, warn_of_units, with_bars
from calcs.shell._section import Section
from calcs.shell._state import State
from calcs.typing import Array, Booleans, Floats, Integers, LastAxis, Texts

__all__ = ["LoadFactor", "Optimum", "load_factor", "optimum"]


@dataclass(frozen=True, repr=False, eq=False)
class Optimum(Result):
    """The least steel of each point.

    Attributes:
        asx_bot: Area of the bottom x bars per unit width; NaN where there is no design.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        status: "ok"; "concrete crushes" if no amount of steel will do; or "solver failed".
        case: Index of the case that costs most steel, or of the case that crushes. Where no case
            needs more than the minimum, it is the case with the largest load.
        state: The stress field under each case, shape (..., cases).
    """

    asx_bot: Floats
    asy_bot: Floats
    asx_top: Floats
    asy_top: Floats
    status: Texts
    case: Integers
    state: State = field(repr=False)
    forces: Forces = field(repr=False)
    section: Section = field(repr=False)

    @property
    def governing_case(self) -> Integers:
        """Another name for `case`."""
        return self.case


@dataclass(frozen=True, repr=False, eq=False)
class LoadFactor(Result):
    """What given bars carry, in the shape of the forces. It is true if every factor is 1 or more.

    Attributes:
        factor: The greatest multiple of each case that is carried; inf for zero load.
        status: "ok"; "solver failed", with NaN for the factor; or "no bars given" where an area is
            NaN, with a factor of 0.
        state: The stress field at collapse, in equilibrium with `factor` times the forces.
    """

    factor: Floats
    status: Texts
    state: State = field(repr=False)
    forces: Forces = field(repr=False)
    section: Section = field(repr=False)

    def _passes(self) -> Booleans:
        return self.factor >= 1


@dataclass(frozen=True)
class _Scaled:
    """The points with h = 1 and a cracked strength of 1."""

    points: Points
    layers: int

    def __post_init__(self) -> None:
        if not isinstance(self.layers, int | np.integer) or self.layers < 2:
            raise ValueError(f"layers must be a whole number, 2 or more, but is {self.layers!r}")

    @property
    def loads(self) -> Array:
        return self.points.scaled / self.points.section.efficiency[:, None, None]

    @property
    def area(self) -> Array:
        """The area that yields at the unit of force, shape (points, 1)."""
        return self.points.area * self.points.section.efficiency[:, None]

    def bars(self, point: int) -> Bars:
        return Bars(self.points.levels[point], self.points.angles[point])

    def state(self, fields: list[Field | None]) -> State:
        """The field of every case in turn, in the caller's units, shape (points, cases)."""
        count = max((len(found.concrete) for found in fields if found), default=self.layers)
        edges = np.full((len(fields), count + 1), np.nan)
        concrete = np.full((len(fields), count, 3), np.nan)
        bars = np.full((len(fields), 4), np.nan)
        for row, found in enumerate(fields):
            if found:
                even = found.with_layers(count)
                edges[row] = even.edges
                concrete[row] = even.concrete
                bars[row] = even.bars
        shape = self.points.loads.shape[:2]
        point = np.repeat(np.arange(shape[0]), shape[1])
        section = self.points.section
        h = section.h[point, None]
        strength = (section.efficiency * section.fcd)[point, None]
        depth = -np.diff(edges) * h
        state = State(
            bars=bars * strength * h,
            concrete=concrete * (strength * h)[..., None],
            depth=depth,
            z=edges[:, 1:] * h + depth / 2,
            strength=strength * np.ones(depth.shape),
            bar_z=self.points.levels[point] * h,
            bar_angle=self.points.angles[point],
        )
        return state._mapped(lambda part: part.reshape(shape + part.shape[1:]))


def optimum(
    forces: Forces,
    section: Section,
    *,
    minimum: ArrayLike = 0,
    transverse: ArrayLike = 0,
    layers: int = 48,
    minimum_area: ArrayLike | None = None,
    last_axis: LastAxis = None,
) -> Optimum:
    """The bars of least total area that carry every load case, by pure limit analysis.

    Args:
        forces: Load cases on the last axis, points on the leading axes.
        section: One section, or one per point.
        minimum: Another name for `minimum_area`.
        transverse: Least ratio of the smaller to the larger area on a face; 0.2 is the 20 % rule.
        layers: Number of concrete layers, graded towards the faces.
        minimum_area: Least area per unit width of each of the four layers of bars.
        last_axis: "points" if the last axis of the forces holds points with one case each.

    Examples:
        >>> from calcs import Forces, shell
        >>> section = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)  # N, mm
        >>> print(f"{shell.exact.optimum(Forces(nxy=870), section).asx_bot:.3f}")
        1.000
    """
    name, minimum = either(0, minimum_area=minimum_area, minimum=minimum)
    rules = {name: minimum, "transverse": transverse_ratio(transverse)}
    forces = with_cases(forces, last_axis, section=getattr(section, "h", 0), **rules)
    points = Points.of(forces, section, **rules)
    scaled = _Scaled(points, layers)
    least, ratio = points.given.T
    warn_of_units(points.section, **{name: least})
    loads = scaled.loads
    floor = least / scaled.area[:, 0]

    def solve(p: int) -> _programs.Least:
        return _programs.least_steel(loads[p], scaled.bars(p), floor[p], ratio[p], int(layers))

    found = each(solve, range(len(points)))
    none: list[Field | None] = [None] * loads.shape[1]
    state = scaled.state([one for point in found for one in point.fields or none])
    # The areas come from the checked bar forces, so a solver tolerance cannot leave steel out.
    areas = np.maximum(state.bars.max(axis=1) / points.section.fyd[:, None], least[:, None])
    areas = with_transverse(areas, ratio[..., None])
    return Optimum(
        **{name: points.shaped(areas[:, i]) for i, name in enumerate(AREAS)},
        status=points.shaped(np.array([point.status for point in found], dtype="U16")),
        case=points.shaped(np.array([point.case for point in found], dtype=int)),
        state=state._mapped(points.shaped),
        forces=forces,
        section=section,
    )


def load_factor(
    forces: Forces,
    section: Section,
    *,
    asx_bot: ArrayLike,
    asy_bot: ArrayLike,
    asx_top: ArrayLike,
    asy_top: ArrayLike,
    layers: int = 48,
    last_axis: LastAxis = None,
) -> LoadFactor:
    """The greatest multiple of each load case that given bars carry, by pure limit analysis.

    Args:
        forces: Load cases on the last axis, points on the leading axes.
        section: One section, or one per point.
        asx_bot: Area of the bottom x bars per unit width, one number or one per point.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        layers: Number of concrete layers to start from. Those that hold the factor back are split
            until it is within about 0.03 % of its limit, so the state may have more.
        last_axis: "points" if the last axis of the forces holds points with one case each.

    Examples:
        >>> from calcs import Forces, shell
        >>> section = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)  # N, mm
        >>> bars = dict.fromkeys(shell.AREAS, 1.0)
        >>> print(f"{shell.exact.load_factor(Forces(nx=435), section, **bars).factor:.3f}")
        2.000
    """
    given = dict(zip(AREAS, (asx_bot, asy_bot, asx_top, asy_top), strict=True))
    cased, points, missing = with_bars(forces, section, last_axis, given)
    scaled = _Scaled(points, layers)
    loads = scaled.loads
    capacity = points.given / scaled.area

    def solve(at: tuple[int, ...]) -> _programs.Collapse:
        if missing[at[0]]:
            return _programs.Collapse(0.0, None)
        return _programs.greatest_load(loads[at], scaled.bars(at[0]), capacity[at[0]], int(layers))

    found = each(solve, list(np.ndindex(loads.shape[:2])))
    factor = np.reshape([one.factor for one in found], loads.shape[:2])
    status = np.where(np.isnan(factor), _programs.FAILED, _programs.OK)
    status[missing] = "no bars given"
    shape = points.case_shape(forces, cased)

    def shaped(values: np.ndarray) -> Any:
        return values.reshape(shape + values.shape[2:])[()]

    state = scaled.state([one.field for one in found])
    return LoadFactor(shaped(factor), shaped(status), state._mapped(shaped), forces, section)
