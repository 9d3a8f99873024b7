"""Records of arrays that are cut and reshaped together, with the points on their last axis."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from calcs._checks import Value
from calcs.typing import Array


class Pointwise:
    """Base of a dataclass whose fields are arrays, other such records, or values shared by all."""

    def _with(self, **changes: Any) -> Self:
        """A copy with other values. Unlike `dataclasses.replace`, it does not check them again."""
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), **changes)
        return copy

    def _each(self, change: Callable[[Array], Value]) -> Self:
        """A copy with `change` applied to every array that has an axis."""
        changes: dict[str, Any] = {}
        for name, value in vars(self).items():
            if type(value) is np.ndarray and value.ndim:
                changes[name] = change(value)
            elif isinstance(value, Pointwise):
                changes[name] = value._each(change)
        return self._with(**changes)

    def _flat(self, shape: tuple[int, ...]) -> Self:
        """A copy whose arrays are spread over `shape`, and then laid in one row."""
        return self._each(lambda values: np.broadcast_to(values, shape).ravel())

    def _take(self, points: Value) -> Self:
        """A copy for the points at these indices."""
        return self._each(lambda values: values.take(points, -1))


@dataclass(frozen=True)
class Load(Pointwise):
    """The membrane forces in service, N/mm. Each has the shape of all the points."""

    nx: Array
    ny: Array
    nxy: Array
