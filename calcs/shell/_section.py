"""The cross-section of a shell: thickness, bar positions and strengths."""

from dataclasses import dataclass, fields

from calcs._checks import Value, broadcast, positive, require
from calcs._result import Result
from calcs.typing import Array


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Section(Result):
    """A plate with x and y bars near each face, in any consistent units.

    Each value is a number, or an array with one entry per point.

    Args:
        h: Thickness.
        axis_x: Distance from the bottom face to the centre of its x bars.
        axis_y: Distance from the bottom face to the centre of its y bars.
        fcd: Design strength of the concrete.
        fyd: Design yield strength of the bars.
        efficiency: Strength of a cracked layer as a share of `fcd`.
        axis_x_top: As `axis_x`, from the top face. The default is `axis_x`.
        axis_y_top: As `axis_y`, from the top face. The default is `axis_y`.
    """

    h: Value
    axis_x: Value
    axis_y: Value
    fcd: Value
    fyd: Value
    efficiency: Value = 0.6
    axis_x_top: Value = None
    axis_y_top: Value = None

    def __post_init__(self) -> None:
        given = {f.name: getattr(self, f.name) for f in fields(self)}
        for axis in ("axis_x", "axis_y"):
            if given[f"{axis}_top"] is None:
                given[f"{axis}_top"] = given[axis]
        checked = broadcast(**{name: positive(name, value) for name, value in given.items()})
        for name, values in zip(given, checked, strict=True):
            object.__setattr__(self, name, values[()])
        require("efficiency", self.efficiency, self.efficiency <= 1, "at most 1")
        for name in ("axis_x", "axis_y", "axis_x_top", "axis_y_top"):
            axis = getattr(self, name)
            require(name, axis, axis <= self.h / 2, "at most half the thickness h")

    @property
    def bar_levels(self) -> tuple[Array, Array, Array, Array]:
        """z of the bars (x bottom, y bottom, x top, y top), from the mid-plane, downwards."""
        half = self.h / 2
        return (
            half - self.axis_x,
            half - self.axis_y,
            self.axis_x_top - half,
            self.axis_y_top - half,
        )
