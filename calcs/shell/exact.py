"""Lower-bound limit analysis of a shell element: the referee for every other method.

The concrete is a stack of layers of uniform plane stress. No layer takes tension, and no principal
compression exceeds the cracked strength, `efficiency * fcd`. The bars take tension only. Both
limits on a layer are second-order cones, so Clarabel finds the global optimum. Every answer comes
with a stress field that is checked after the solve, so the layering errs only on the safe side.

Load cases lie on the last axis of the forces, and scalars are one case. Leading axes are points;
the section and the areas broadcast against them. Units are any consistent set.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, broadcast, non_negative, require
from calcs._forces import Forces
from calcs._result import Result
from calcs.shell import _cone
from calcs.shell._section import Section
from calcs.shell._state import State
from calcs.typing import Array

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

    asx_bot: Value
    asy_bot: Value
    asx_top: Value
    asy_top: Value
    status: Value
    case: Value
    state: State = field(repr=False)
    forces: Forces = field(repr=False)
    section: Section = field(repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class LoadFactor(Result):
    """What a given net carries. Each field has the shape of the forces.

    Attributes:
        factor: The greatest multiple of each case that is carried; inf for zero load.
        status: "ok", or "solver failed" with NaN for the factor.
        state: The stress field at collapse, in equilibrium with `factor` times the forces.
    """

    factor: Value
    status: Value
    state: State = field(repr=False)
    forces: Forces = field(repr=False)
    section: Section = field(repr=False)


class _Points:
    """The input with h = 1 and a concrete strength of 1, broadcast to (points..., cases)."""

    def __init__(self, forces: Forces, section: Section, layers: int, **given: ArrayLike) -> None:
        if not isinstance(layers, int | np.integer) or layers < 2:
            raise ValueError(f"layers must be a whole number, 2 or more, but is {layers!r}")
        loads = np.stack([np.atleast_1d(part) for part in forces.components], axis=-1)
        if not loads.shape[-2]:
            raise ValueError("forces must hold at least one load case")
        named = {name: non_negative(name, value) for name, value in given.items()}
        _, h, *values = broadcast(
            **{"points of forces": loads[..., 0, 0], "section": section.h}, **named
        )
        self.layers, self.shape, self.given = int(layers), h.shape, np.stack(values, axis=-1)
        self.h, self.strength = h, np.broadcast_to(section.efficiency * section.fcd, h.shape)
        self.force = self.strength * h
        self.area = (self.force / section.fyd)[..., None]
        self.bar_z = np.stack([z / h for z in section.bar_levels], axis=-1)
        self.loads = loads / np.stack([self.force] * 3 + [self.force * h] * 3, -1)[..., None, :]
        self.fields: dict[tuple[int, ...], _cone.Field] = {}

    def state(self, shape: tuple[int, ...]) -> State:
        """The fields found, in the caller's units, with `shape` for the points and cases."""
        cases = self.loads.shape[:-1]
        count = max((len(found.concrete) for found in self.fields.values()), default=self.layers)
        edges, concrete, bars = (
            np.full(cases + s, np.nan) for s in ((count + 1,), (count, 3), (4,))
        )
        for at, found in self.fields.items():
            even = found.with_layers(count)
            edges[at], concrete[at], bars[at] = even.edges, even.concrete, even.bars
        h, force, strength = (v[..., None, None] for v in (self.h, self.force, self.strength))
        depth = -np.diff(edges) * h

        def shaped(values: Array) -> Array:
            return values.reshape(shape + values.shape[len(self.shape) + 1 :])

        return State(
            bars=shaped(bars * force),
            concrete=shaped(concrete * force[..., None]),
            depth=shaped(depth),
            z=shaped(edges[..., 1:] * h + depth / 2),
            strength=shaped(strength * np.ones(depth.shape)),
            bar_z=shaped(self.bar_z[..., None, :] * h * np.ones(bars.shape)),
        )


def optimum(
    forces: Forces,
    section: Section,
    *,
    minimum: ArrayLike = 0,
    transverse: ArrayLike = 0,
    layers: int = 48,
) -> Optimum:
    """The net of least total area that carries every load case.

    Args:
        forces: Load cases on the last axis, points on the leading axes.
        section: One section, or one per point.
        minimum: Least area per unit width of each of the four layers of bars.
        transverse: Least ratio of the smaller to the larger area on a face; 0.2 is the 20 % rule.
        layers: Number of concrete layers, graded towards the faces.
    """
    points = _Points(forces, section, layers, minimum=minimum, transverse=transverse)
    least, ratio = points.given[..., :1], points.given[..., 1:]
    require("transverse", ratio[..., 0], ratio[..., 0] <= 1, "at most 1")
    status = np.empty(points.shape, dtype="U16")
    case = np.zeros(points.shape, dtype=int)
    floor = least / points.area
    for at in np.ndindex(points.shape):
        status[at], case[at], found = _cone.least_steel(
            points.loads[at], points.bar_z[at], floor[at][0], ratio[at][0], points.layers
        )
        for i, one in enumerate(found):
            points.fields[*at, i] = one
    state = points.state(points.loads.shape[:-1])
    # The areas come from the checked bar forces, so a solver tolerance cannot leave steel out.
    areas = np.maximum(state.bars.max(axis=-2) / np.asarray(section.fyd)[..., None], least)
    areas = np.maximum(areas, ratio * areas[..., [1, 0, 3, 2]])
    asx_bot, asy_bot, asx_top, asy_top = np.moveaxis(areas, -1, 0)
    return Optimum(asx_bot, asy_bot, asx_top, asy_top, status[()], case[()], state, forces, section)


def load_factor(
    forces: Forces,
    section: Section,
    *,
    asx_bot: ArrayLike,
    asy_bot: ArrayLike,
    asx_top: ArrayLike,
    asy_top: ArrayLike,
    layers: int = 48,
) -> LoadFactor:
    """The greatest multiple of each load case that a given net carries; 1 or more is safe.

    Args:
        forces: Load cases on the last axis, points on the leading axes.
        section: One section, or one per point.
        asx_bot: Area of the bottom x bars per unit width, one number or one per point.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        layers: Number of concrete layers to start from. Those that hold the factor back are split
            until it is within about 0.03 % of its limit, so the state may have more.
    """
    points = _Points(
        forces, section, layers, asx_bot=asx_bot, asy_bot=asy_bot, asx_top=asx_top, asy_top=asy_top
    )
    capacity = points.given / points.area
    factor = np.empty(points.loads.shape[:-1])
    for at in np.ndindex(factor.shape):
        factor[at], found = _cone.greatest_load(
            points.loads[at], points.bar_z[at[:-1]], capacity[at[:-1]], points.layers
        )
        if found:
            points.fields[at] = found
    shape = factor.shape if forces.shape else points.shape
    factor = factor.reshape(shape)
    status = np.where(np.isnan(factor), _cone.FAILED, _cone.OK)
    return LoadFactor(factor[()], status[()], points.state(shape), forces, section)
