"""The units in which a sheet that is worked in N and mm shows its values."""

from typing import NamedTuple


class Shown(NamedTuple):
    """How one kind of value is shown.

    Attributes:
        factor: From N and mm to `unit`.
        unit: The unit that an engineer thinks in.
        power: The power of ten with which the value enters a formula, so that the units agree.
        raw: The unit that a formula then gives, unless `unit` is only a power of ten.
    """

    factor: float
    unit: str
    power: int = 0
    raw: str = ""


Scales = dict[str, Shown]

METRES: Scales = {
    "force": Shown(1, "kN/m"),
    "shear": Shown(1, "kN/m"),
    "moment": Shown(1e-3, "kNm/m"),
    "length": Shown(1e-3, "m"),
    "stress": Shown(1, "MPa", 3, "kN/m²"),
    "modulus": Shown(1, "MPa", 3, "kN/m²"),
    "area": Shown(1e3, "mm²/m", -6, "m²/m"),
    "links": Shown(1e6, "mm²/m²", -6),
    "strain": Shown(1e3, "‰", -3),
    "width": Shown(1, "mm", -3, "m"),
}
MILLIMETRES: Scales = METRES | {
    "moment": Shown(1e-3, "kNm/m", 3, "kN·mm/m"),
    "length": Shown(1, "mm"),
    "stress": Shown(1, "MPa"),
    "modulus": Shown(1, "MPa"),
    "area": Shown(1e3, "mm²/m", -3, "mm²/mm"),
    "width": Shown(1, "mm"),
}
"""For a code's empirical formulas, which hold in mm and MPa only. Their product is kN/m."""
