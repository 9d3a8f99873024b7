"""The options that follow from a class of concrete and a grade of steel."""

import re
from typing import Any, NamedTuple

from calcs import ec2
from calcs._options import CodeOptions, SectionOptions, declared
from calcs.project._errors import OptionError

_CLASSES = (
    "C12/15 C16/20 C20/25 C25/30 C28/35 C30/37 C32/40 C35/45 C40/50 C45/55 C50/60 C55/67 C60/75 "
    "C70/85 C80/95 C90/105"
)
"""Those of Table 3.1, and two that some countries add. Both strengths must be given, since a
lone "C30" is a cube strength in some codes, which would be a fifth too strong here."""
_GRADE = re.compile(r"B(?P<fyk>[45]\d\d|600)(?P<ductility>[ABC])")
DEFAULTS = {"steel": "B500B", "alpha_cc": 1.0, "gamma_c": 1.5, "gamma_s": 1.15, "creep": 2.0}
DERIVED = ("fcd", "fyd", "fck")


class Steel(NamedTuple):
    fyk: float
    ductility: str


def _tidy(text: object) -> str:
    return "".join(text.split()).upper() if isinstance(text, str) else ""


def steel(grade: object) -> Steel:
    if not (found := _GRADE.fullmatch(_tidy(grade))):
        cause = "must be B, a yield strength from 400 to 600 MPa and a class A, B or C"
        raise OptionError("steel", f"{cause}, such as B500B, not {grade!r:.40}")
    return Steel(float(found["fyk"]), found["ductility"])


def _fck(concrete: object) -> float:
    if _tidy(concrete) not in _CLASSES.split():
        known = ", ".join(_CLASSES.split())
        raise OptionError("concrete", f"must be one of {known}, not {concrete!r:.40}")
    return float(_tidy(concrete)[1:].partition("/")[0])


def require_one_source(given: Any) -> None:
    """A strength that is given beside a class would be overruled, or else overrule it."""
    for name in DERIVED:
        if given.concrete is not None and getattr(given, name) is not None:
            raise OptionError(name, "follows from --concrete and --steel; leave it out")


def _require_no_code(options: Any) -> None:
    for each in declared(CodeOptions):
        if getattr(options, each.name) is not None:
            raise OptionError(each.name, "has no effect without --concrete")
    for name in ("fcd", "fyd"):
        if getattr(options, name) is None:
            raise OptionError(name, "is needed, unless --concrete gives a class such as C30/37")


def settled(options: Any) -> dict[str, Any]:
    """What the code makes of checked options; nothing if they name no class."""
    if options.concrete is None:
        _require_no_code(options)
        return {}
    if options.exact:
        raise OptionError("exact", "checks no strains, and so cannot be used with --concrete")
    found: dict[str, Any] = {
        name: default if getattr(options, name) is None else getattr(options, name)
        for name, default in DEFAULTS.items()
    }
    fck = _fck(options.concrete)
    nu = float(ec2.nu(fck))
    if nu < options.efficiency != SectionOptions.efficiency:
        raise OptionError("efficiency", f"is above the code's {nu:g} for this class; leave it out")
    return found | {
        "concrete": _tidy(options.concrete),
        "steel": _tidy(found["steel"]),
        "fck": fck,
        "fcd": float(ec2.fcd(fck, alpha_cc=found["alpha_cc"], gamma_c=found["gamma_c"])),
        "fyd": float(ec2.fyd(steel(found["steel"]).fyk, gamma_s=found["gamma_s"])),
        "efficiency": min(options.efficiency, nu),
        "tension_face_only": True,
    }
