"""Argument checks. Each returns float arrays, or raises a ValueError that names the argument."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calcs.typing import Array

Value = Any
"""A NumPy scalar for scalar input, else an array of the inputs' common shape."""


def require(name: str, values: Array, holds: Any, rule: str) -> None:
    """Raise unless `holds` everywhere, quoting the first value that breaks the rule."""
    if holds is not np.True_ and not np.asarray(holds).all():
        values, holds = np.broadcast_arrays(values, holds)
        first = tuple(int(i) for i in np.argwhere(~holds)[0])
        place = f" at index {', '.join(map(str, first))}" if first else ""
        raise ValueError(f"{name} must be {rule}, but is {values[first]:g}{place}")


def _real(name: str, value: ArrayLike) -> Array:
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked values")
    try:
        given = np.asarray(value)
        if given.dtype.kind in "iufO":
            return given.astype(float, copy=False)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name} must be a real number or an array of them, but is {value!r:.60}")


def finite(name: str, value: ArrayLike) -> Array:
    values = _real(name, value)
    require(name, values, np.isfinite(values), "a finite number")
    return values


def positive(name: str, value: ArrayLike, *, infinite: bool = False) -> Array:
    """Above zero; `infinite` also admits +inf, as for a friction coefficient."""
    values = _real(name, value) if infinite else finite(name, value)
    require(name, values, values > 0, "greater than zero")
    return values


def non_negative(name: str, value: ArrayLike) -> Array:
    values = finite(name, value)
    require(name, values, values >= 0, "zero or more")
    return values


def broadcast(**named: ArrayLike) -> tuple[Array, ...]:
    """The arguments, each finite, as views of one common shape."""
    arrays = [finite(name, value) for name, value in named.items()]
    try:
        return tuple(np.broadcast_arrays(*arrays))
    except ValueError:
        shapes = ", ".join(f"{n} {a.shape}" for n, a in zip(named, arrays, strict=True) if a.ndim)
        raise ValueError(f"the shapes do not match: {shapes}") from None
