"""The places where Bažant & Oh (1983) can be read in more than one way."""

from dataclasses import dataclass
from typing import Literal

from calcs._checks import one_number, positive

_CHOICES = {
    "bond_stress": ("actual", "yield"),
    "bond_length": ("along the bar", "crack spacing"),
    "stress_drop": ("to midway", "whole", "none"),
    "dowel_area": ("along the crack", "normal to the bar"),
}


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One reading of what the paper leaves open. The defaults are the book's.

    The others show how much a result depends on that choice. They are for study, not for design.

    Attributes:
        bond_stress: σs in Eq. 5: the bar's "actual" stress at the crack, or its "yield" stress.
        bond_length: s′ in Eq. 5: the distance between cracks "along the bar", or the
            "crack spacing" itself.
        stress_drop: Δσs in Eq. 12: the fall in stress from the crack "to midway" between cracks,
            the "whole" stress at the crack, or "none".
        dowel_area: Whether A0 in Eq. 13 is measured "along the crack" or "normal to the bar".
        bar_spacing: If given, in mm, the concrete that one bar owns in Eqs. 4 and 13 is this
            times the thickness, whatever the steel ratio.

    Examples:
        >>> from calcs import cracks
        >>> wall = {"h": 100, "px": 0.03, "py": 0.02, "crack_spacing": 50}
        >>> for reading in cracks.Reading(), cracks.Reading(bond_stress="yield"):
        ...     print(f"{cracks.max_width(300, 100, 100, **wall, reading=reading).width:.3f} mm")
        0.042 mm
        0.054 mm
    """

    bond_stress: Literal["actual", "yield"] = "actual"
    bond_length: Literal["along the bar", "crack spacing"] = "along the bar"
    stress_drop: Literal["to midway", "whole", "none"] = "to midway"
    dowel_area: Literal["along the crack", "normal to the bar"] = "along the crack"
    bar_spacing: float | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (given := getattr(self, name)) not in choices:
                raise ValueError(f"{name} must be one of {choices}, but is {given!r:.60}")
        if self.bar_spacing is not None:
            spacing = one_number("bar_spacing", positive("bar_spacing", self.bar_spacing))
            object.__setattr__(self, "bar_spacing", spacing)
