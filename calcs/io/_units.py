"""Units as FE programs spell them, and their factors to the command's units."""

import re
import unicodedata

from calcs._result import AREAS

_POUND, _KILOGRAM = 4.4482216152605e-3, 9.80665e-3
FORCES = {  # in kN
    **{"n": 1e-3, "dan": 1e-2, "kn": 1.0, "mn": 1e3},
    **dict.fromkeys(("kg", "kgf"), _KILOGRAM),
    **dict.fromkeys(("t", "tf", "tonf"), 1e3 * _KILOGRAM),
    **dict.fromkeys(("lb", "lbs", "lbf"), _POUND),
    **dict.fromkeys(("k", "kip", "kips"), 1e3 * _POUND),
}
LENGTHS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "inch": 0.0254, "ft": 0.3048}  # in m

DEFAULT = {"force": "kN/m", "moment": "kNm/m", "length": "m", "thickness": "mm", "area": "mm²/m"}
EXAMPLES = {
    "force": "a force per width, such as kN/m, N/mm or kip/ft",
    "moment": "a moment per width, such as kNm/m, Nmm/mm or kip-ft/ft",
    "length": "a length, such as m, mm or ft",
    "thickness": "a length, such as mm, m or in",
    "area": "an area per width, such as mm2/m, cm2/m or in2/ft",
}
DIMENSION = {
    **dict.fromkeys(("nx", "ny", "nxy"), "force"),
    **dict.fromkeys(("mx", "my", "mxy"), "moment"),
    **dict.fromkeys(("x", "y", "z"), "length"),
    **dict.fromkeys(AREAS, "area"),
    "thickness": "thickness",
}

_PER = [(f"/{name}", size) for name, size in LENGTHS.items()]
_MOMENTS = {f + a: FORCES[f] * LENGTHS[a] for f in FORCES for a in LENGTHS}
_MOMENTS |= {a + f: FORCES[f] * LENGTHS[a] for f in ("lb", "lbf", "k", "kip") for a in ("in", "ft")}
_FACTORS = {
    "force": {f + per: v / w for f, v in FORCES.items() for per, w in _PER}
    | {"plf": _POUND / 0.3048, "klf": 1e3 * _POUND / 0.3048},
    "moment": {m + per: v / w for m, v in _MOMENTS.items() for per, w in _PER},
    "length": LENGTHS,
    "thickness": {name: 1e3 * size for name, size in LENGTHS.items()},
    "area": {f"{a}2{per}": 1e6 * v * v / w for a, v in LENGTHS.items() for per, w in _PER},
}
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


def is_unit(text: str) -> bool:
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
