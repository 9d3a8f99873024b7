"""Units as FE programs spell them, and their factors to the command's units."""

import re
import unicodedata

from calcs._result import AREAS
from calcs.io._table import AXES, MEMBRANE, MOMENTS, SHEARS

_POUND = 4.4482216152605e-3  # kN
_KILOGRAM = 9.80665e-3  # kN, under standard gravity
FORCES = {  # in kN
    **{"n": 1e-3, "dan": 1e-2, "kn": 1.0, "mn": 1e3},
    **dict.fromkeys(("kg", "kgf"), _KILOGRAM),
    **dict.fromkeys(("t", "tf", "tonf"), 1e3 * _KILOGRAM),
    **dict.fromkeys(("lb", "lbs", "lbf"), _POUND),
    **dict.fromkeys(("k", "kip", "kips"), 1e3 * _POUND),
}
LENGTHS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "inch": 0.0254, "ft": 0.3048}  # in m

DEFAULT = {
    "force": "kN/m",
    "moment": "kNm/m",
    "length": "m",
    "thickness": "mm",
    "area": "mm²/m",
    "links": "mm²/m²",
}
EXAMPLES = {
    "force": "a force per width, such as kN/m, N/mm or kip/ft",
    "moment": "a moment per width, such as kNm/m, Nmm/mm or kip-ft/ft",
    "length": "a length, such as m, mm or ft",
    "thickness": "a length, such as mm, m or in",
    "area": "an area per width, such as mm2/m, cm2/m or in2/ft",
    "links": "an area per area of plate, such as mm2/m2, cm2/m2 or in2/ft2",
}
DIMENSION = {
    **dict.fromkeys(MEMBRANE + SHEARS, "force"),
    **dict.fromkeys(MOMENTS, "moment"),
    **dict.fromkeys(AXES, "length"),
    **dict.fromkeys(AREAS, "area"),
    "thickness": "thickness",
    "asw": "links",
}


def _per(above: dict[str, float], below: dict[str, float]) -> dict[str, float]:
    """Each unit above the stroke divided by each unit below it."""
    return {f"{upper}/{lower}": above[upper] / below[lower] for upper in above for lower in below}


_MOMENTS = {force + arm: FORCES[force] * LENGTHS[arm] for force in FORCES for arm in LENGTHS}
_MOMENTS |= {  # Americans may put the arm first, as in ft-lb
    arm + force: _MOMENTS[force + arm]
    for force in ("lb", "lbf", "k", "kip")
    for arm in ("in", "ft")
}
_SQUARES = {f"{length}2": metres * metres for length, metres in LENGTHS.items()}  # in m²
_AREAS = {f"{length}2": 1e6 * metres * metres for length, metres in LENGTHS.items()}  # in mm²
_PER_FOOT = {"plf": FORCES["lb"] / LENGTHS["ft"], "klf": FORCES["kip"] / LENGTHS["ft"]}
_FACTORS = {
    "force": _per(FORCES, LENGTHS) | _PER_FOOT,
    "moment": _per(_MOMENTS, LENGTHS),
    "length": LENGTHS,
    "thickness": {length: 1e3 * metres for length, metres in LENGTHS.items()},
    "area": _per(_AREAS, LENGTHS),
    "links": _per(_AREAS, _SQUARES),
}
# The four lines find "kip" or "MNm"; "t/m" or "kN/mm"; "N, mm" or "kN and cm"; and "Units: t".
# A stress such as N/mm² says nothing of the forces.
_FOREIGN = re.compile(
    r"(?<![a-z])(kips?|lb[fs]?|tonf?|kgf|(?-i:daN)|[kp]lf|mnm?|nmm|k-?ft)(?:ft|in)?(?![a-z])"
    r"|(?<![a-z])((n|t|tf|kg)[-·.* ]?m?/[cm]?m|kn[-·.* ]?m?/[cm]m|k/(ft|in))(?![a-z2²3³^])"
    r"|(?<![a-z])((?-i:N)([-·.*, ]{0,2}| and )[cm]?m|kn([-·.*, ]{0,2}| and )[cm]m)(?![a-z2²3³^])"
    r"|\bunits?( system)?\W+(n|t|tf|k|kg)\b",
    re.IGNORECASE,
)


def factor(unit: str, dimension: str) -> float | None:
    """What turns a number in `unit` into the default unit, or None if the unit does not fit."""
    text = unicodedata.normalize("NFKC", unit).lower()
    text = re.sub(r"[\s_]per[\s_]", "/", text)
    return _FACTORS[dimension].get(re.sub(r"[\s_*·⋅∙•×.^()\[\]-]", "", text))


def same(one: str, other: str, dimension: str) -> bool:
    """Whether two spellings mean one unit."""
    size = factor(one, dimension)
    return size == factor(other, dimension) if size else one.lower() == other.lower()


def is_unit(text: str) -> bool:
    """Whether a text is a unit of any dimension."""
    return any(factor(text, dimension) for dimension in _FACTORS)


def foreign(text: str) -> str:
    """The first mention, in free text, of a unit of force other than kN and m; else ""."""
    found = _FOREIGN.search(text)
    return found[0] if found else ""


def system(units: str) -> dict[str, str] | None:
    """The unit of each dimension in a system such as "kip,ft", or None if it is unknown."""
    force, _, length = (part.strip() for part in units.partition(","))
    if force.lower() not in FORCES or length.lower() not in LENGTHS:
        return None
    return {"force": f"{force}/{length}", "moment": f"{force}-{length}/{length}", "length": length}
