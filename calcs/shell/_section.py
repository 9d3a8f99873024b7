"""The cross-section of a shell: thickness, bar positions and strengths."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from calcs._checks import Value, finite, owned, positive, require
from calcs._result import Result
from calcs.typing import Floats

_AXES = ("axis_x", "axis_y", "axis_x_top", "axis_y_top")
_ANGLES = ("angle_x", "angle_y")
_STIFFNESS = (20.0, 5000.0)
"""Any bars' modulus is within these multiples of their yield strength."""
_ELONGATION = (0.01, 0.1)
"""Any bars' greatest strain is within these, so one given in ‰ or % is caught."""
SHARE = 0.99
"""The share of each case that bars must carry within the strain limits.

The parabola gives a slightly shorter lever arm than the rectangular block, which codes accept too.
"""
LEAST_CROSSING = 10.0
"""Degrees. Bars that cross at a smaller angle are a slip, and could hardly carry a shear."""


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Section(Result):
    """A plate with two layers of bars near each face, in any consistent units.

    Each value is a number, or an array with one entry per point.

    Args:
        h: Thickness.
        axis_x: Distance from the bottom face to the centre of its x bars.
        axis_y: Distance from the bottom face to the centre of its y bars.
        fcd: Design strength of the concrete.
        fyd: Design yield strength of the bars.
        efficiency: Strength of a cracked face as a share of `fcd`.
        axis_x_top: As `axis_x`, from the top face. The default is `axis_x`.
        axis_y_top: As `axis_y`, from the top face. The default is `axis_y`.
        angle_x: Degrees from the x axis of the forces, towards y, to the "x" bars.
        angle_y: The same to the "y" bars. The default is 90 more than `angle_x`.
        fck: The concrete's class, which sets its strain limits. The default is 1.5 times `fcd`.
            Above C50, give it if `fcd` holds any further factor, or the limits are too generous.
        es: The bars' modulus, which also tells the unit of stress. The default is 200 GPa, in the
            unit that makes `fyd` that of a steel: GPa, MPa, kPa or Pa. Give it in any other unit.
        eps_ud: The bars' greatest strain. The default is 0.045, that of ductility class B.
        proved_share: The share of each case that the strain-compatible section must carry in a
            design or a check, from 0.99 to 1. The default is 0.99.

    Examples:
        >>> section = Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435, angle_x=30)
        >>> [float(angle) for angle in section.bar_angles]
        [30.0, 120.0, 30.0, 120.0]
    """

    h: Value
    axis_x: Value
    axis_y: Value
    fcd: Value
    fyd: Value
    efficiency: Value = 0.6
    axis_x_top: Value = None
    axis_y_top: Value = None
    angle_x: Value = 0.0
    angle_y: Value = None
    fck: Value = None
    es: Value = None
    eps_ud: Value = None
    proved_share: Value = None

    def __post_init__(self) -> None:
        for axis in ("axis_x", "axis_y"):
            if getattr(self, f"{axis}_top") is None:
                object.__setattr__(self, f"{axis}_top", getattr(self, axis))
        checked = {}
        for each in fields(self):
            value = getattr(self, each.name)
            if value is not None or each.default is not None:
                check = finite if each.name in _ANGLES else positive
                checked[each.name] = check(each.name, value)
        for name, values in zip(checked, owned(**checked), strict=True):
            object.__setattr__(self, name, values)
        require("efficiency", self.efficiency, self.efficiency <= 1, "at most 1")
        for name in _AXES:
            axis = getattr(self, name)
            require(name, axis, axis <= self.h / 2, "at most half the thickness h")
        if self.fck is not None:
            require("fck", self.fck, self.fck >= self.fcd, "at least fcd, and in its unit")
        if self.es is not None:
            ratio = self.es / self.fyd
            rule = "in the unit of fyd, and so hundreds of times as large"
            require("es", self.es, (ratio > _STIFFNESS[0]) & (ratio < _STIFFNESS[1]), rule)
        if self.proved_share is not None:
            within = (self.proved_share >= SHARE) & (self.proved_share <= 1)
            require("proved_share", self.proved_share, within, f"from {SHARE} to 1")
        if self.eps_ud is not None:
            within = (self.eps_ud >= _ELONGATION[0]) & (self.eps_ud <= _ELONGATION[1])
            require("eps_ud", self.eps_ud, within, "a strain from {} to {}".format(*_ELONGATION))
        if self.angle_y is not None:
            off_square = np.abs((self.angle_y - self.angle_x) % 180 - 90)
            rule = f"at least {LEAST_CROSSING:g}° from the direction of the x bars"
            require("angle_y", self.angle_y, off_square <= 90 - LEAST_CROSSING, rule)

    @property
    def bar_levels(self) -> tuple[Floats, Floats, Floats, Floats]:
        """z of the bars (x bottom, y bottom, x top, y top), from the mid-plane, downwards."""
        half = self.h / 2
        return (
            half - self.axis_x,
            half - self.axis_y,
            self.axis_x_top - half,
            self.axis_y_top - half,
        )

    @property
    def bar_angles(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The directions of the same four layers, in degrees from x towards y."""
        angle_y = self.angle_x + 90 if self.angle_y is None else self.angle_y
        return self.angle_x, angle_y, self.angle_x, angle_y

    @property
    def _share(self) -> Value:
        return SHARE if self.proved_share is None else self.proved_share

    def _mapped(self, change: Callable[[Value], Value]) -> Self:
        """The section with each array picked from or reshaped, which needs no new checks."""
        section = object.__new__(type(self))
        for each in fields(self):
            value = getattr(self, each.name)
            object.__setattr__(section, each.name, None if value is None else change(value))
        return section

    def _shown(self) -> list[tuple[str, str]]:
        """Without what was left to its default."""
        turned = np.any(self.angle_x)
        return [
            (name, text)
            for name, text in super()._shown()
            if getattr(self, name) is not None and (turned or name != "angle_x")
        ]
