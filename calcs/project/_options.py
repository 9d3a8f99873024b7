"""The options in force, refused where they cannot be in the units asked for."""

import math
import re
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from calcs import bars
from calcs._options import (
    MOST_STEEL,
    Area,
    CodeOptions,
    Kind,
    Limits,
    RuleOptions,
    SectionOptions,
    declared,
)
from calcs.io._read import thickness_fault
from calcs.project import _grades
from calcs.project._arguments import documented
from calcs.project._errors import OptionError
from calcs.shell._section import LEAST_CROSSING
from calcs.typing import Floats

MM_PER_M = 1000.0
_BARS = re.compile(r"[Øø⌀φdDTH]?(?P<diameter>\d+(\.\d+)?)\s*[@/-]\s*(?P<spacing>\d+(\.\d+)?)")
_THINNEST_BAR = 3.0
"""mm. With `_CLOSEST_BARS`, it catches bars given in cm, such as 1.2/15 and 12/15."""
_CLOSEST_BARS = 50.0


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise OptionError(name, f"must be a finite number, not {value!r:.40}")
    return float(value)


def _switch(name: str, value: object) -> bool:
    """Text such as "no" would otherwise count as true."""
    if value not in (True, False):
        raise OptionError(name, f"must be True or False, not {value!r:.40}")
    return bool(value)


def _area_of_text(name: str, text: str) -> float:
    if found := _BARS.fullmatch(text.strip()):
        diameter = float(found["diameter"])
        spacing = float(found["spacing"])
        if diameter < _THINNEST_BAR or spacing < max(_CLOSEST_BARS, 2 * diameter):
            raise OptionError(
                name,
                f"{text!r} must be diameter@spacing, both in mm, with a spacing of at least "
                f"{_CLOSEST_BARS:g} mm and two diameters",
            )
        return float(bars.area(diameter, spacing))
    try:
        return float(text)
    except ValueError:
        cause = f"must be an area in mm²/m or bars such as 12@150, not {text!r:.40}"
        raise OptionError(name, cause) from None


def diameter_of(given: Area | None) -> float | None:
    """The diameter of bars that are given as "12@150"."""
    found = _BARS.fullmatch(given.strip()) if isinstance(given, str) else None
    return float(found["diameter"]) if found else None


def area(name: str, given: Area) -> float:
    """mm²/m, from a number or from a diameter and spacing in mm such as "12@150"."""
    value = number(name, _area_of_text(name, given) if isinstance(given, str) else given)
    if not 0 <= value <= MOST_STEEL:
        raise OptionError(name, f"must be from 0 to {MOST_STEEL:g} mm²/m, but is {value:g}")
    return value


def require_within(name: str, value: float, limits: Limits) -> None:
    if not limits.low <= value <= limits.high:
        span = f"{limits.low:g} to {limits.high:g} {limits.unit}"
        raise OptionError(name, f"must be from {span}, not {value:g}")
    if 0 < value < limits.least:
        raise OptionError(name, f"{value:g} is too small to be meant; it is in {limits.slip}")


@dataclass(frozen=True, kw_only=True)
class Options(RuleOptions, CodeOptions, SectionOptions):
    """The section and the rules in force.

    Every area is a number, and the top face has its own axis distances. `thickness` is None when
    the table's thickness column serves. With `concrete`, the strengths, `efficiency` and
    `tension_face_only` are the code's, and its factors are filled in.

    Attributes:
        {options}

    Examples:
        >>> from calcs.project import Options
        >>> options = Options(thickness=250, axis_x=35, axis_y=47, fcd=20, fyd=435, minimum="8@200")
        >>> round(options.minimum), options.axis_x_top
        (251, 35.0)
    """

    def __post_init__(self) -> None:
        for name in ("axis_x", "axis_y"):
            if getattr(self, f"{name}_top") is None:
                object.__setattr__(self, f"{name}_top", getattr(self, name))
        for name, _, default, option in declared(self):
            value = getattr(self, name)
            if value is None and default is None:
                continue
            if option.kind is Kind.NUMBER:
                value = number(name, value)
            elif option.kind is Kind.AREA:
                value = area(name, value)
            elif option.kind is Kind.SWITCH:
                value = _switch(name, value)
            elif option.choices and not (isinstance(value, str) and value in option.choices):
                cause = f"must be {' or '.join(option.choices)}, not {value!r:.40}"
                raise OptionError(name, cause)
            if option.limits:
                require_within(name, value, option.limits)
            object.__setattr__(self, name, value)
        for name, value in _grades.settled(self).items():
            object.__setattr__(self, name, value)
        if self.thickness is not None and (cause := thickness_fault(self.thickness)):
            raise OptionError("thickness", cause)
        angle_x, angle_y = self._angles
        if abs((angle_y - angle_x) % 180 - 90) > 90 - LEAST_CROSSING:
            cause = (
                f"must be at least {LEAST_CROSSING:g}° from the x bars, which are at {angle_x:g}°"
            )
            raise OptionError("angle_y", f"{cause}; angles are in degrees")
        if self.fck is not None and self.fck < (self.fcd or 0):
            raise OptionError("fck", f"must be at least the design strength of {self.fcd:g} MPa")
        if self.exact and self.tension_face_only:
            raise OptionError("tension_face_only", "has no place in the exact, pure limit analysis")

    @classmethod
    def _of(cls, given: Any) -> Self:
        """The options among the arguments of a call. A check has no rules."""
        _grades.require_one_source(given)
        names = (each.name for each in fields(cls) if hasattr(given, each.name))
        return cls(**{name: getattr(given, name) for name in names})

    @property
    def _axes(self) -> list[float]:
        """From each layer of bars to its face, in mm."""
        return [getattr(self, name) for name in ("axis_x", "axis_y", "axis_x_top", "axis_y_top")]

    @property
    def _angles(self) -> tuple[float, float]:
        """The directions of the x and the y bars, in degrees."""
        return self.angle_x, self.angle_x + 90 if self.angle_y is None else self.angle_y

    @property
    def _turned(self) -> bool:
        return self._angles != (0, 90)

    @property
    def _directions(self) -> str:
        return "x bars at {:g}° and y bars at {:g}°, from x towards y".format(*self._angles)

    def _least(self, thickness: ArrayLike) -> Floats:
        """The least area of a layer, in mm²/m."""
        by_percent = MM_PER_M / 100 * self.minimum_percent * np.asarray(thickness)
        return np.maximum(float(self.minimum), by_percent)

    def _too_thin(self, thickness: float) -> str:
        """Why the bars do not fit this thickness, or ""."""
        axis = max(self._axes)
        if axis <= thickness / 2:
            return ""
        return (
            f"bars {axis:g} mm from a face lie beyond the middle of a plate {thickness:g} mm thick"
        )


Options.__doc__ = documented(Options.__doc__, Options)
