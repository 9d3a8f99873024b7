"""The wall, its bars and its cracks: everything but the load."""

from dataclasses import dataclass, field, fields

import numpy as np

from calcs._checks import Value, common_shape, filled, non_negative, own, positive, require
from calcs._result import Result
from calcs.cracks._pointwise import Pointwise
from calcs.cracks._reading import Reading
from calcs.typing import Array, Numbers

MOST_STEEL = 0.25
"""A steel ratio this large was meant as a percentage."""
SOME_STEEL = 0.01
"""Stands in for a ratio that is not known, so that the rest of a wall can be checked."""

_PSI = 0.00689475729  # MPa
_POUND_PER_INCH = 0.175126835  # N/mm
_SWITCHES = ("tension_stiffening", "dowel_action")
_MAY_BE_ZERO = ("poisson", "cohesion", "initial_dilatancy", "bond")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Wall(Result, Pointwise):
    """A cracked wall, in N and mm. The defaults are those of Bažant & Oh (1983).

    Each number may be an array. No default follows another, except `bond`: give `ec` with `fc`.

    Attributes:
        h: Thickness.
        px: Area of the x bars, both faces together, as a share of the section (0.01 is 1 %).
            With `diameter` it fixes the concrete that belongs to one bar. NaN, from a failed
            design, fails that point.
        py: The same for the y bars.
        spacing: Distance between cracks, measured normal to them. The width depends strongly on
            it, and the model does not predict it.
        diameter: Bar diameter.
        fc: Cylinder strength of the concrete.
        fy: Yield stress of the steel.
        ec: Secant modulus of the concrete.
        es: Young's modulus of the steel.
        poisson: Poisson's ratio of the concrete.
        friction: The crack's real friction coefficient, k in Eq. 14, whatever the design assumed.
        cohesion: Shear stress that a crack in contact carries with no pressure, c in Eq. 14.
        dilatancy: Opening per unit slip, Eq. 15. It cannot exceed `friction`.
        initial_dilatancy: Opening at zero slip, e in Eq. 15.
        cone_slope: Slope of the cone in which bond spreads into the concrete, k in Eqs. 1 to 4.
        bond: Ultimate bond force per length of bar. The default is 35 √fc in lb/in, fc in psi.
        tension_stiffening: Whether bond stiffens the bars, Eqs. 2 to 7.
        dowel_action: Whether the bars resist slip by bending, Eqs. 8 to 13.
        reading: Another `Reading` of the paper, for study.

    Examples:
        >>> from calcs import cracks
        >>> print(f"{cracks.Wall(h=200, px=0.01, py=0.01, spacing=150).bond:.0f} N/mm")
        388 N/mm
    """

    h: Numbers
    px: Numbers
    py: Numbers
    spacing: Numbers
    diameter: Numbers = 12.7
    fc: Numbers = 27.6
    fy: Numbers = 276.0
    ec: Numbers = 24_800.0
    es: Numbers = 200_000.0
    poisson: Numbers = 0.18
    friction: Numbers = 1.7
    cohesion: Numbers = 0.0
    dilatancy: Numbers = 1.0
    initial_dilatancy: Numbers = 0.0
    cone_slope: Numbers = 0.7
    bond: Numbers = None  # type: ignore[assignment]
    tension_stiffening: bool = True
    dowel_action: bool = True
    reading: Reading = field(default=Reading(), repr=False)

    def __post_init__(self) -> None:
        if self.bond is None:
            bond = 35 * np.sqrt(positive("fc", self.fc) / _PSI) * _POUND_PER_INCH
            object.__setattr__(self, "bond", bond)
        for name, given in self._numbers().items():
            object.__setattr__(self, name, own(_checked(name, given)))
        common_shape(**self._numbers())
        for name in _SWITCHES:
            if not isinstance(getattr(self, name), bool | np.bool_):
                raise ValueError(f"{name} must be True or False, but is {getattr(self, name)!r}")
        if not isinstance(self.reading, Reading):
            raise ValueError(f"reading must be a cracks.Reading, but is {self.reading!r:.60}")
        require("poisson", self.poisson, self.poisson < 0.5, "below 0.5")
        require("h", self.h, self.h > self.diameter, "in mm, and more than the bar diameter")
        require("spacing", self.spacing, self.spacing >= 1, "in mm, and at least 1")
        require("fc", self.fc, self.fc < 1000, "in MPa, and below 1000")
        for name in ("ec", "es"):
            modulus = getattr(self, name)
            require(name, modulus, (modulus > 1e3) & (modulus < 1e6), "in MPa, from 1e3 to 1e6")
        rule = "at most the friction, or slip would create energy"
        require("dilatancy", self.dilatancy, self.dilatancy <= self.friction, rule)

    @property
    def crack_spacing(self) -> Numbers:
        """The clear name of `spacing`, which is not that of the bars."""
        return self.spacing

    def _numbers(self) -> dict[str, Value]:
        """The fields that may be arrays, by name."""
        return {name: getattr(self, name) for name in _NUMBERS}


_NUMBERS = [f.name for f in fields(Wall) if f.name not in (*_SWITCHES, "reading")]


def _checked(name: str, given: Value) -> Array:
    """One of a wall's numbers."""
    if name in _MAY_BE_ZERO:
        return non_negative(name, given)
    if name not in ("px", "py"):
        return positive(name, given)
    ratio, missing = filled(name, given, SOME_STEEL)
    positive(name, ratio)
    require(name, ratio, ratio < MOST_STEEL, f"a ratio below {MOST_STEEL} (0.01 is 1 %)")
    return np.where(missing, np.nan, ratio) if missing.any() else ratio
