"""Points against load cases: the keyword `last_axis`, and a warning where a slip is likely.

With `last_axis="cases"` the loads have their cases on the last axis, and every other array has one
value for each point. With `last_axis="points"` each entry of the loads is a point with one case.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from calcs._checks import common_shape, warn
from calcs.typing import Array, LastAxis
from calcs.warnings import AxisWarning

Shape = tuple[int, ...]


def any_column(values: Iterable[Any]) -> bool:
    """Whether any value is a column of a table: a pandas or polars Series, known by its name."""
    return any(type(value).__name__ == "Series" for value in values)


def _check(last_axis: LastAxis) -> None:
    if last_axis is not None and not (
        isinstance(last_axis, str) and last_axis in ("points", "cases")
    ):
        raise ValueError(f'last_axis must be "points" or "cases", but is {last_axis!r:.60}')


def _fits(shape: Shape, target: Shape) -> bool:
    """Whether `shape` broadcasts to `target` without enlarging it."""
    pairs = zip(reversed(shape), reversed(target), strict=False)
    return len(shape) <= len(target) and all(size in (1, wanted) for size, wanted in pairs)


def lacks_cases(last_axis: LastAxis, shape: Shape, column: bool, per_point: dict[str, Any]) -> bool:
    """For a function of several cases: whether loads of this shape need an axis of cases added.

    Unless told otherwise, such a function takes the last axis for the cases. That is doubtful if
    the loads came from a table's `column`, or if a `per_point` argument is as long as that axis.
    """
    _check(last_axis)
    if last_axis is None and shape and shape[-1] > 1:
        alike = [name for name, value in per_point.items() if np.shape(value) == shape]
        if column or alike:
            doubt = "they are a table's column" if column else f"{alike[0]} has a value for each"
            warn(
                f"The {shape[-1]} loads on the last axis are taken as load cases of one point, "
                f'but {doubt}. Pass last_axis="points" if each is a point of its own, or '
                'last_axis="cases" if they are cases.',
                AxisWarning,
            )
    return last_axis == "points" or not shape


def aligned(
    last_axis: LastAxis, loads: dict[str, Array], **per_point: Any
) -> tuple[Shape, list[Any]]:
    """For a function of one load at a time: the result's shape, and `per_point` lined up with it.

    Unless told otherwise, such a function broadcasts as NumPy does, from the last axis. That is
    doubtful if an argument would also fit the other axes, as a result of `optimum` does.
    """
    _check(last_axis)
    shape = common_shape(**loads)
    if last_axis == "cases" and shape:
        per_point = {
            name: value[..., None] if value.ndim else value for name, value in per_point.items()
        }
    elif last_axis is None and len(shape) > 1:
        for name, value in per_point.items():
            if value.size > 1 and _fits(value.shape, shape[:-1]):
                _doubt(name, value.shape, shape)
                break
    return common_shape(**loads, **per_point), list(per_point.values())


def _doubt(name: str, given: Shape, loads: Shape) -> None:
    """An argument has one value for each row of the loads, but NumPy pairs it with the columns."""
    advice = f'If that axis holds load cases and {name} is for each point, pass last_axis="cases".'
    try:
        np.broadcast_shapes(given, loads)
    except ValueError:
        raise ValueError(
            f"the shapes do not match: {name} {given} does not fit the last axis of the loads "
            f"{loads}. {advice}"
        ) from None
    warn(
        f"{name} {given} is paired with the last axis of the loads {loads}. {advice} "
        'If the pairing is meant, pass last_axis="points".',
        AxisWarning,
    )
