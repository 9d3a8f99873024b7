"""Argument checks. Each returns float arrays, or raises a ValueError that names the argument."""

import inspect
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calcs.typing import Array

Value = Any
"""A number or an array, inside the formulas. Results use the types of `calcs.typing`."""


def require(name: str, values: ArrayLike, holds: Any, rule: str) -> None:
    """Raise unless `holds` everywhere, quoting the first value that breaks the rule."""
    if holds is not np.True_ and not np.asarray(holds).all():
        values, holds = np.broadcast_arrays(values, holds)
        first = tuple(int(i) for i in np.argwhere(~holds)[0])
        place = f" at index {', '.join(map(str, first))}" if first else ""
        raise ValueError(f"{name} must be {rule}, but is {values[first]:g}{place}")


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the line that called into the package, however deep this call is."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "calcs":
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)


def _real(name: str, value: ArrayLike) -> Array:
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked values")
    try:
        given = np.asarray(value)
        kind = given.dtype.kind
        # NumPy would turn None into NaN, which some arguments accept.
        if kind in "iuf" or (kind == "O" and not any(item is None for item in given.flat)):
            return given.astype(float, copy=False)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name} must be a real number or an array of them, but is {value!r:.60}")


def finite(name: str, value: ArrayLike) -> Array:
    """Neither infinite nor NaN."""
    values = _real(name, value)
    require(name, values, np.isfinite(values), "a finite number")
    return values


def positive(name: str, value: ArrayLike, *, infinite: bool = False) -> Array:
    """Above zero; `infinite` also admits +inf, as for a friction coefficient."""
    values = _real(name, value) if infinite else finite(name, value)
    require(name, values, values > 0, "greater than zero")
    return values


def non_negative(name: str, value: ArrayLike) -> Array:
    """Finite, and zero or more."""
    values = finite(name, value)
    require(name, values, values >= 0, "zero or more")
    return values


def one_number(name: str, values: Array) -> float:
    """A checked argument that may not be an array."""
    if values.ndim:
        raise ValueError(f"{name} must be one number, but has shape {values.shape}")
    return float(values)


def filled(name: str, value: ArrayLike, fill: float = 0.0) -> tuple[Array, Value]:
    """A design's output with `fill` in place of NaN, and where those NaNs were.

    NaN marks a point that has no design. The caller solves with the stand-in, then fails that
    point alone. The values are not yet checked.
    """
    values = _real(name, value)
    missing = np.isnan(values)
    if missing.any():
        return np.where(missing, fill, values), missing
    return values, np.False_


def steel(**named: ArrayLike) -> tuple[dict[str, Array], Value]:
    """Areas or capacities, each zero or more, and the points at which any is NaN, now zero."""
    checked = {}
    gaps = []
    for name, value in named.items():
        values, missing = filled(name, value)
        checked[name] = non_negative(name, values)
        if missing is not np.False_:
            gaps.append(missing)
    if not gaps:
        return checked, np.False_
    common_shape(**checked)
    return checked, np.any(np.broadcast_arrays(*gaps), axis=0)


def common_shape(**named: Any) -> tuple[int, ...]:
    """The shape to which the arguments broadcast. Each has a `shape`."""
    shapes = {name: value.shape for name, value in named.items() if value.shape}
    distinct = set(shapes.values())
    if len(distinct) < 2:
        return distinct.pop() if distinct else ()
    try:
        return np.broadcast_shapes(*distinct)
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise ValueError(f"the shapes do not match: {listed}") from None


def spread(values: Value, shape: tuple[int, ...]) -> Array:
    """`values` as a view of this shape."""
    return values if values.shape == shape else np.broadcast_to(values, shape)


def broadcast(**named: ArrayLike) -> tuple[Array, ...]:
    """The arguments, each finite, as views of one common shape. To keep them, use `owned`."""
    arrays = {name: finite(name, value) for name, value in named.items()}
    shape = common_shape(**arrays)
    return tuple(spread(values, shape) for values in arrays.values())


def own(values: Array, shape: tuple[int, ...] | None = None) -> Value:
    """A copy of a checked argument, for a result to keep; a scalar if it has no axes.

    It is spread to `shape` after the copy, so that a number stays one number in memory.
    """
    if not values.ndim and not shape:
        return values[()]
    copy = np.array(values)
    return copy if shape is None else spread(copy, shape)


def owned(**named: ArrayLike) -> tuple[Value, ...]:
    """As `broadcast`, but as copies, which do not change with the caller's arrays."""
    arrays = {name: finite(name, value) for name, value in named.items()}
    shape = common_shape(**arrays)
    return tuple(own(values, shape) for values in arrays.values())


def either(default: float | None, **names: Any) -> tuple[str, Any]:
    """The name and value of an argument that has two names: the clear one, then the short one.

    The clear name defaults to None, and the short one to `default`.
    """
    (clear, value), (short, other) = names.items()
    if value is None and other is None and default is None:
        raise TypeError(f"{clear} must be given")
    if value is None:
        return short, other
    if np.ndim(other) or other != default:
        raise TypeError(f"{clear} and {short} are two names for one argument: give only {clear}")
    return clear, value
