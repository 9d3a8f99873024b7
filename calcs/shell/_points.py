"""The one way in which the shell solvers take their input: a flat list of points."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcs._checks import Value, common_shape, non_negative, steel
from calcs._forces import Forces, with_cases
from calcs._layers import warn_if_too_large
from calcs.shell._section import Section
from calcs.tensor import from_principal
from calcs.typing import Array, LastAxis

_WEAKEST_STEEL = 2.0
"""Any steel is this many times as strong as its concrete."""

Item = TypeVar("Item")
Found = TypeVar("Found")


def each(task: Callable[[Item], Found], items: Sequence[Item]) -> list[Found]:
    """The task's result for each item, on every core. Both numba and Clarabel release the GIL."""
    if len(items) < 2:
        return [task(item) for item in items]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(task, items))


def directions(angles: Array) -> Array:
    """(cos², sin², cos·sin) on a new last axis: the components of a unit force along bars."""
    # Rounded, so that bars along an axis have nothing across it.
    return np.stack(from_principal(1.0, 0.0, angles), axis=-1).round(15)


@dataclass(frozen=True)
class Points:
    """Forces, section and further values, with one row for each point, in the caller's units.

    Attributes:
        shape: The shape in which the points came.
        loads: Shape (points, cases, 6).
        section: Each of its values has the shape (points,).
        given: The further values, shape (points, values).
    """

    shape: tuple[int, ...]
    loads: Array
    section: Section
    given: Array

    @classmethod
    def of(cls, forces: Forces, section: Section, **given: ArrayLike) -> Self:
        """The load cases are on the last axis of `forces`. `given` values are zero or more."""
        if not isinstance(section, Section):
            raise ValueError(f"section must be a calcs.shell.Section, but is {section!r:.60}")
        loads = np.stack([np.atleast_1d(part) for part in forces.components], axis=-1)
        cases = loads.shape[-2]
        if not cases:
            raise ValueError("forces must hold at least one load case")
        values = {name: non_negative(name, value) for name, value in given.items()}
        shape = common_shape(**{"points of forces": loads[..., 0, 0]}, section=section.h, **values)

        def flat(value: Value) -> Array:
            return np.broadcast_to(value, shape).reshape(-1)

        columns = np.empty((int(np.prod(shape)), len(values)))
        for column, value in enumerate(values.values()):
            columns[:, column] = flat(value)
        loads = np.broadcast_to(loads, (*shape, cases, 6)).reshape(-1, cases, 6)
        return cls(shape, loads, section._mapped(flat), columns)

    def __len__(self) -> int:
        return len(self.loads)

    def __getitem__(self, rows: Any) -> "Points":
        """Some of the points, by a slice or an array of indices."""
        loads = self.loads[rows]
        section = self.section._mapped(lambda values: values[rows])
        return Points(loads.shape[:1], loads, section, self.given[rows])

    def shaped(self, values: np.ndarray) -> Value:
        """Values with a row for each point, in the shape in which the points came."""
        return values.reshape(self.shape + values.shape[1:])[()]

    def case_shape(self, given: Forces, cased: Forces) -> tuple[int, ...]:
        """The shape of a result for each case. It has no axis of cases if the forces had none."""
        has_cases = given.shape and given.shape == cased.shape
        return (*self.shape, self.loads.shape[1]) if has_cases else self.shape

    @cached_property
    def force(self) -> Array:
        """fcd·h, the unit of force."""
        return self.section.fcd * self.section.h

    @cached_property
    def area(self) -> Array:
        """The area of bars that yields at the unit of force, shape (points, 1)."""
        return (self.force / self.section.fyd)[:, None]

    @cached_property
    def scaled(self) -> Array:
        """The loads where h = 1 and fcd = 1."""
        units = np.stack([self.force, self.force * self.section.h], axis=-1)
        return self.loads / units.repeat(3, axis=-1)[:, None]

    @cached_property
    def levels(self) -> Array:
        """z of the four layers of bars where h = 1."""
        return np.stack(self.section.bar_levels, axis=-1) / self.section.h[:, None]

    @cached_property
    def angles(self) -> Array:
        """The directions of the four layers, in degrees."""
        return np.stack(self.section.bar_angles, axis=-1)


def warn_of_units(section: Section, **areas: Array) -> None:
    """Warn at areas too large to be meant, unless they are forces, as with fyd = 1."""
    is_steel = section.fyd > _WEAKEST_STEEL * section.fcd
    warn_if_too_large(np.where(is_steel, section.h, np.inf), **areas)


class Barred(NamedTuple):
    """Points whose `given` values start with the four areas, and which of them have none."""

    forces: Forces
    points: Points
    missing: NDArray[np.bool_]


def with_bars(
    forces: Forces,
    section: Section,
    last_axis: LastAxis,
    areas: dict[str, ArrayLike],
    **given: ArrayLike,
) -> Barred:
    """The checked input of a function that takes bars. An area of NaN counts as zero."""
    checked, missing = steel(**areas)
    forces = with_cases(forces, last_axis, section=getattr(section, "h", 0), **checked)
    points = Points.of(forces, section, **checked, **given)
    warn_of_units(section, **checked)
    return Barred(forces, points, np.broadcast_to(missing, points.shape).reshape(-1))
