"""Symmetric 2×2 tensors, and Cholesky's method for a few equations."""

import math
from typing import Any, NamedTuple

import numpy as np

from calcs._jit import jit
from calcs.typing import Array

# With no reference counts on arrays, a call costs no more than it would in C.
_OPTIONS: dict[str, Any] = {"nogil": True, "fastmath": {"contract", "arcp"}, "_nrt": False}
entry = jit(**_OPTIONS)
"""For a function that Python calls. The others have no wrapper, and are compiled sooner."""
_OPTIONS |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
compiled = jit(**_OPTIONS)
inlined = jit(**_OPTIONS, forceinline=True)
summing = jit(**_OPTIONS | {"fastmath": {"contract", "reassoc"}}, forceinline=True)
"""As `inlined`, but free to add in any order, so that a loop can sum several terms at once."""

Record = Any
"""One entry of a NumPy record array, whose fields are read as attributes."""


class Records(np.ndarray):
    """An array of records whose fields are attributes, as they are in compiled code.

    `np.recarray` does the same, but takes ten times as long over each.
    """

    def __getattr__(self, name: str) -> Any:
        if name not in (self.dtype.names or ()):
            raise AttributeError(name)
        return self.view(np.ndarray)[name]

    def __setattr__(self, name: str, value: Any) -> None:
        self.view(np.ndarray)[name] = value


def records(shape: int | tuple[int, ...], fields: np.dtype) -> Records:
    """Records of zeros."""
    return np.zeros(shape, (np.record, fields)).view(Records)


TINY = 1e-150
"""Stands in for zero in a divisor. Its square is still a float."""


class Tensor(NamedTuple):
    xx: float
    yy: float
    xy: float


UNIT = Tensor(1.0, 1.0, 0.0)


@inlined
def read(values: Array, start: int) -> Tensor:
    """Three numbers of an array: the forces of a load from 0, or its moments from 3."""
    return Tensor(values[start], values[start + 1], values[start + 2])


@inlined
def write(values: Array, a: Tensor) -> None:
    values[0] = a.xx
    values[1] = a.yy
    values[2] = a.xy


@inlined
def times(factor: float, a: Tensor) -> Tensor:
    return Tensor(factor * a.xx, factor * a.yy, factor * a.xy)


@inlined
def plus(a: Tensor, factor: float, b: Tensor) -> Tensor:
    """A + factor·B."""
    return Tensor(a.xx + factor * b.xx, a.yy + factor * b.yy, a.xy + factor * b.xy)


@inlined
def dot(a: Tensor, b: Tensor) -> float:
    """The trace of A·B."""
    return a.xx * b.xx + a.yy * b.yy + 2 * a.xy * b.xy


@inlined
def product(a: Tensor, b: Tensor) -> Tensor:
    """The symmetric part of A·B."""
    cross = a.xy * b.xy
    shear = (a.xy * (b.xx + b.yy) + b.xy * (a.xx + a.yy)) / 2
    return Tensor(a.xx * b.xx + cross, a.yy * b.yy + cross, shear)


@inlined
def triple(a: Tensor, b: Tensor, c: Tensor) -> Tensor:
    """The symmetric part of A·B·C."""
    xx = a.xx * b.xx + a.xy * b.xy
    xy = a.xx * b.xy + a.xy * b.yy
    yx = a.xy * b.xx + a.yy * b.xy
    yy = a.xy * b.xy + a.yy * b.yy
    shear = (xx * c.xy + xy * c.yy + yx * c.xx + yy * c.xy) / 2
    return Tensor(xx * c.xx + xy * c.xy, yx * c.xy + yy * c.yy, shear)


@inlined
def determinant(a: Tensor) -> float:
    return a.xx * a.yy - a.xy * a.xy


@inlined
def inverse(a: Tensor) -> Tensor:
    return times(1 / determinant(a), Tensor(a.yy, a.xx, -a.xy))


@inlined
def radius(a: Tensor) -> float:
    """The radius of Mohr's circle."""
    return math.sqrt((a.xx - a.yy) ** 2 / 4 + a.xy**2)


@inlined
def larger(a: Tensor) -> float:
    """The larger principal value."""
    return (a.xx + a.yy) / 2 + radius(a)


@inlined
def smaller(a: Tensor) -> float:
    """The smaller principal value."""
    return (a.xx + a.yy) / 2 - radius(a)


@inlined
def absolute(a: Tensor) -> Tensor:
    """The tensor with the same axes, and with the sizes of these principal values."""
    overlap = abs(determinant(a))
    size = math.sqrt(dot(a, a) + 2 * overlap) + TINY
    return times(1 / size, plus(product(a, a), overlap, UNIT))


@inlined
def crossings(a: Tensor, b: Tensor) -> tuple[float, float]:
    """Each t at which a principal value of A + t·B is zero; NaN or infinite if there is none."""
    half = (a.xx * b.yy + a.yy * b.xx) / 2 - a.xy * b.xy
    root = math.sqrt(max(half**2 - determinant(a) * determinant(b), 0.0))
    far = -half - math.copysign(root, half)
    return np.divide(far, determinant(b)), np.divide(determinant(a), far)


@inlined
def eliminate(matrix: Array, right: Array, count: int, size: int) -> None:
    """Eliminate `count` of the `size` unknowns of symmetric equations, in the lower triangle.

    What remains in the last rows are the equations of the other unknowns. Each pivot is replaced
    by its inverse, or by zero if round-off has eaten it: that unknown then stays where it is.
    """
    for j in range(count):
        pivot = matrix[j, j]
        matrix[j, j] = 1 / pivot if pivot > TINY else 0.0
        for i in range(j + 1, size):
            ratio = matrix[i, j] * matrix[j, j]
            right[i] -= ratio * right[j]
            for k in range(j + 1, i + 1):
                matrix[i, k] -= ratio * matrix[k, j]


@inlined
def substitute(matrix: Array, right: Array, count: int, size: int) -> None:
    """After `eliminate`, and with any other unknowns in place, turn `right` into the solution."""
    for j in range(count - 1, -1, -1):
        rest = right[j]
        for i in range(j + 1, size):
            rest -= matrix[i, j] * right[i]
        right[j] = rest * matrix[j, j]


@inlined
def copy(target: Array, source: Array) -> None:
    for i in range(len(target)):
        target[i] = source[i]


@inlined
def largest(values: Array) -> float:
    """The largest size of any value, or NaN if there is one."""
    most = 0.0
    for i in range(len(values)):
        if math.isnan(values[i]):
            return math.nan
        most = max(most, abs(values[i]))
    return most


@inlined
def clear(values: Array) -> None:
    for i in range(len(values)):
        values[i] = 0.0
