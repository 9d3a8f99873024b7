"""The one tensor rotation, for forces and moments alike. Angles are degrees from x towards y."""

import numpy as np

from calcs._checks import Value

__all__ = ["from_principal", "principal", "rotate"]


def rotate(x: Value, y: Value, xy: Value, angle: Value) -> tuple[Value, Value, Value]:
    """Components (n, t, nt) in the axes whose n lies at `angle`.

    Examples:
        >>> from calcs import tensor
        >>> print(*(f"{part:.1f}" for part in tensor.rotate(80, 0, 0, 30)))
        60.0 20.0 -34.6
    """
    double = np.radians(2 * np.asarray(angle, dtype=float))
    cos = np.cos(double)
    sin = np.sin(double)
    mean = (x + y) / 2
    half = (x - y) / 2
    swing = half * cos + xy * sin
    return mean + swing, mean - swing, xy * cos - half * sin


def principal(x: Value, y: Value, xy: Value) -> tuple[Value, Value, Value]:
    """The larger and the smaller principal value, and the angle of the larger, in ±90°.

    Examples:
        >>> from calcs import tensor
        >>> print(*tensor.principal(0, 0, 100))
        100.0 -100.0 45.0
    """
    mean = (x + y) / 2
    half = (x - y) / 2
    radius = np.hypot(half, xy)
    return mean + radius, mean - radius, np.degrees(np.arctan2(xy, half)) / 2


def from_principal(first: Value, second: Value, angle: Value) -> tuple[Value, Value, Value]:
    """Components (x, y, xy) of the tensor whose principal value `first` acts at `angle`.

    Examples:
        >>> from calcs import tensor
        >>> print(*(f"{part:.1f}" for part in tensor.from_principal(80, 0, 30)))
        60.0 20.0 34.6
    """
    return rotate(first, second, 0.0, -np.asarray(angle, dtype=float))
