"""The options of a run, refused where they cannot be in the units asked for."""

import math
import re
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

import numpy as np

from calcs import bars
from calcs.io import InputError
from calcs.io._read import thickness_fault

_AXIS = 5.0, 5000.0, "mm"
_RANGES = {
    **dict.fromkeys(("axis_x", "axis_y", "axis_x_top", "axis_y_top"), _AXIS),
    "fcd": (1.0, 200.0, "MPa"),
    "fyd": (100.0, 2000.0, "MPa"),
    "efficiency": (0.01, 1.0, "(a share of fcd)"),
    "minimum": (0.0, 100_000.0, "mm²/m"),
    "minimum_percent": (0.0, 10.0, "%"),
    "transverse": (0.0, 1.0, "(a share: 0.2 is the 20 % rule)"),
}
_LEAST = {"minimum": (25, "mm²/m, not cm²/m"), "minimum_percent": (0.02, "%, not a ratio")}
_BARS = re.compile(r"[Øø⌀φdDTH]?(\d+(?:\.\d+)?)\s*[@/-]\s*(\d+(?:\.\d+)?)")


class OptionError(InputError):
    """A faulty option. `args` is its name in Python, then the cause."""

    def __str__(self) -> str:
        return ": ".join(self.args)


def _number(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise OptionError(name, f"must be a finite number, not {value!r:.40}")
    return float(value)


def area(name: str, value: float | str) -> float:
    """mm²/m, from a number or from a diameter and spacing in mm such as "12@150"."""
    if isinstance(value, str):
        if found := _BARS.fullmatch(value.strip()):
            diameter, spacing = float(found[1]), float(found[2])
            if not (diameter >= 3 and spacing >= max(50, 2 * diameter)):  # 12/15 means cm
                raise OptionError(
                    name,
                    f"{value!r} must be diameter@spacing, both in mm, with a spacing of at least "
                    "50 mm and two diameters",
                )
            return float(bars.area(diameter, spacing))
        try:
            value = float(value)
        except ValueError:
            cause = f"must be an area in mm²/m or bars such as 12@150, not {value!r:.40}"
            raise OptionError(name, cause) from None
    if not 0 <= (value := _number(name, value)) <= 100_000:
        raise OptionError(name, f"must be from 0 to 100000 mm²/m, but is {value:g}")
    return value


@dataclass(frozen=True, kw_only=True)
class Options:
    """The section and the rules, as given.

    Attributes:
        thickness: mm, or None when the table's thickness column serves.
        axis_x: mm from the bottom face to the centre of its x bars.
        axis_y: The same for the y bars.
        axis_x_top: mm from the top face to the centre of its x bars.
        axis_y_top: The same for the y bars.
        fcd: Design strength of the concrete, MPa.
        fyd: Design yield strength of the bars, MPa.
        efficiency: Strength of a cracked layer as a share of `fcd`.
        minimum: Least area of each of the four layers, mm²/m.
        minimum_percent: The same, as a percentage of the gross section. The larger holds.
        transverse: Least share of a face's larger area in its other direction; 0.2 is the
            20 % rule.
        exact: Whether every point takes the convex optimum.
    """

    thickness: float | None
    axis_x: float
    axis_y: float
    axis_x_top: float
    axis_y_top: float
    fcd: float
    fyd: float
    efficiency: float = 0.6
    minimum: float = 0.0
    minimum_percent: float = 0.0
    transverse: float = 0.0
    exact: bool = False

    def __post_init__(self) -> None:
        for name in (f.name for f in fields(self) if f.name in _RANGES):
            value, (low, high, unit) = _number(name, getattr(self, name)), _RANGES[name]
            if not low <= value <= high:
                raise OptionError(name, f"must be from {low:g} to {high:g} {unit}, not {value:g}")
            object.__setattr__(self, name, value)
        for name, (least, unit) in _LEAST.items():
            if 0 < (value := getattr(self, name)) < least:
                raise OptionError(name, f"{value:g} is too small to be meant; it is in {unit}")
        if self.thickness is not None:
            object.__setattr__(self, "thickness", _number("thickness", self.thickness))
            if cause := thickness_fault(self.thickness):
                raise OptionError("thickness", cause)

    def _least(self, thickness: Any) -> Any:
        """The least area of a layer, in mm²/m."""
        return np.maximum(self.minimum, 10 * self.minimum_percent * thickness)

    def _too_thin(self, thickness: float) -> str:
        axis = max(self.axis_x, self.axis_y, self.axis_x_top, self.axis_y_top)
        if axis <= thickness / 2:
            return ""
        return (
            f"bars {axis:g} mm from a face lie beyond the middle of a plate {thickness:g} mm thick"
        )
