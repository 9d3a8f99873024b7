"""The checked arguments of the functions for walls and slabs, whose loads have three parts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcs import _yield
from calcs._axes import aligned, any_column, lacks_cases
from calcs._blockwise import in_blocks
from calcs._checks import Value, common_shape, finite, non_negative, own, require, spread, steel
from calcs._yield import Triad
from calcs.typing import Array, LastAxis

_LEAST_CROSSING = 1e-6
"""Degrees. Bars that are closer to parallel than this would need unbounded forces."""


def checked(**loads: ArrayLike) -> dict[str, Array]:
    """The loads by name, each finite."""
    return {name: finite(name, value) for name, value in loads.items()}


def bar_angle(angle: ArrayLike) -> Array:
    """The checked angle from the x bars to the second set, in degrees, between 0 and 180."""
    given = finite("angle", angle)
    turned = given % 180
    cross = np.abs(turned - 90) < 90 - _LEAST_CROSSING
    require("angle", given, cross, "such that the two sets of bars cross")
    return turned


class Cases(NamedTuple):
    """What an optimum starts from, as copies that it may keep.

    The loads have the shape (points..., cases). `minimum` and `angle` broadcast with the points.
    """

    loads: Triad
    minimum: Value
    angle: Value

    @property
    def angle_of_case(self) -> Value:
        """`angle`, lined up with the loads."""
        return self.angle[..., None] if self.angle.ndim else self.angle

    def along_bars(self) -> Triad:
        """The loads' components along the two sets of bars."""
        return _yield.to_skew(*self.loads, self.angle_of_case)


def cases(
    minimum: tuple[str, ArrayLike], angle: ArrayLike, last_axis: LastAxis, **given: ArrayLike
) -> Cases:
    """Check the arguments of an optimum. `minimum` comes with the name that the caller used."""
    loads = checked(**given)
    shape = common_shape(**loads)
    name, value = minimum
    per_point = {name: non_negative(name, value), "angle": bar_angle(angle)}
    parts = list(loads.values())
    if lacks_cases(last_axis, shape, any_column(given.values()), per_point):
        parts = [part[..., None] for part in parts]
        shape = (*shape, 1)
    if not shape[-1]:
        raise ValueError(f"{', '.join(loads)} must hold at least one load case on the last axis")
    points = common_shape(points=np.empty(shape[:-1]), **per_point)
    x, y, xy = (own(part, (*points, shape[-1])) for part in parts)
    return Cases((x, y, xy), own(per_point[name]), own(per_point["angle"]))


class Trial(NamedTuple):
    """What a check starts from: the load along the bars, and their capacities, lined up with it.

    `missing` is true where a capacity was NaN, as at a point that has no design.
    """

    load: Triad
    capacities: list[Array]
    missing: Value

    def utilisation(self, *load_and_net: Array) -> Value:
        """`_yield.utilisation`, but infinite where there is no design."""
        (used,) = in_blocks(lambda *block: (_yield.utilisation(*block),), *load_and_net)
        return np.where(self.missing, np.inf, used)[()] if self.missing.any() else used


def trial(
    loads: dict[str, Array], angle: ArrayLike, last_axis: LastAxis, **capacities: ArrayLike
) -> Trial:
    """Check the arguments of a check."""
    net, missing = steel(**capacities)
    shape, (*lined_up, turn, missing) = aligned(
        last_axis, loads, **net, angle=bar_angle(angle), capacities=missing
    )
    x, y, xy = (spread(load, shape) for load in loads.values())
    return Trial(_yield.to_skew(x, y, xy, turn), lined_up, missing)
