"""The wall, its bars and its cracks: everything but the load."""

from dataclasses import dataclass, field, fields

import numpy as np

from calcs._checks import Value, broadcast, non_negative, positive, require
from calcs._result import Result
from calcs.cracks._reading import Reading

_PSI = 0.00689475729  # MPa
_POUND_PER_INCH = 0.175126835  # N/mm
_SWITCHES = ("tension_stiffening", "dowel_action")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Wall(Result):
    """A cracked wall, in N and mm. The defaults are those of Bažant & Oh (1983).

    Each number may be an array. No default follows another, except `bond`: give `ec` with `fc`.

    Attributes:
        h: Thickness.
        px: Area of the x bars, both faces together, as a share of the section (0.01 is 1 %).
            With `diameter` it fixes the concrete that belongs to one bar.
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
    """

    h: Value
    px: Value
    py: Value
    spacing: Value
    diameter: Value = 12.7
    fc: Value = 27.6
    fy: Value = 276.0
    ec: Value = 24_800.0
    es: Value = 200_000.0
    poisson: Value = 0.18
    friction: Value = 1.7
    cohesion: Value = 0.0
    dilatancy: Value = 1.0
    initial_dilatancy: Value = 0.0
    cone_slope: Value = 0.7
    bond: Value = None
    tension_stiffening: bool = True
    dowel_action: bool = True
    reading: Reading = field(default=Reading(), repr=False)

    def __post_init__(self) -> None:
        if self.bond is None:
            bond = 35 * np.sqrt(positive("fc", self.fc) / _PSI) * _POUND_PER_INCH
            object.__setattr__(self, "bond", bond)
        for name, given in self._numbers().items():
            may_be_zero = name in ("poisson", "cohesion", "initial_dilatancy", "bond")
            checked = non_negative(name, given) if may_be_zero else positive(name, given)
            object.__setattr__(self, name, checked.copy()[()])
        broadcast(**self._numbers())
        for name in _SWITCHES:
            if not isinstance(getattr(self, name), bool | np.bool_):
                raise ValueError(f"{name} must be True or False, but is {getattr(self, name)!r}")
        if not isinstance(self.reading, Reading):
            raise ValueError(f"reading must be a cracks.Reading, but is {self.reading!r:.60}")
        for name in ("px", "py"):
            ratio = getattr(self, name)
            require(name, ratio, ratio < 0.25, "a ratio below 0.25 (0.01 is 1 %)")
        require("poisson", self.poisson, self.poisson < 0.5, "below 0.5")
        require("h", self.h, self.h > self.diameter, "in mm, and more than the bar diameter")
        require("spacing", self.spacing, self.spacing >= 1, "in mm, and at least 1")
        require("fc", self.fc, self.fc < 1000, "in MPa, and below 1000")
        for name in ("ec", "es"):
            modulus = getattr(self, name)
            require(name, modulus, (modulus > 1e3) & (modulus < 1e6), "in MPa, from 1e3 to 1e6")
        rule = "at most the friction, or slip would create energy"
        require("dilatancy", self.dilatancy, self.dilatancy <= self.friction, rule)

    def _numbers(self) -> dict[str, Value]:
        return {
            f.name: getattr(self, f.name)
            for f in fields(self)
            if f.name not in (*_SWITCHES, "reading")
        }
