"""The strains of EN 1992-1-1:2004 for a section's concrete and bars, in thousandths."""

from typing import NamedTuple

import numpy as np

from calcs import ec2
from calcs._checks import warn
from calcs.ec2._materials import STEEL_MODULUS, STRONGEST, WEAKEST
from calcs.shell._section import Section
from calcs.typing import Array
from calcs.warnings import UnitsWarning

STEEL_LIMIT = 45.0
"""0.9 of the 50 ‰ that class B bars reach, as 3.2.7(2) recommends."""

_GAMMA_C = 1.5
_STEELS = (150.0, 2000.0)
"""MPa. A design yield strength in this range, or 1000ⁿ times it, tells the unit of stress."""
_USUAL_STEEL = 435.0
"""MPa. It stands for the yield strength where the unit cannot be told."""


class Materials(NamedTuple):
    yield_strain: Array
    peak_strain: Array
    crush_strain: Array
    exponent: Array
    bar_limit: Array


def _megapascal(section: Section) -> Array:
    """One MPa in the section's unit of stress."""
    if section.es is not None:
        return section.es / STEEL_MODULUS
    least, most = _STEELS
    unit = 1000.0 ** np.floor(np.log10(section.fyd / least) / 3)
    known = section.fyd <= most * unit
    if not known.all():
        warn(
            f"fyd = {np.asarray(section.fyd)[~known].flat[0]:g} is not a steel's strength in GPa, "
            f"MPa, kPa or Pa, so the strains are those of fyd = {_USUAL_STEEL:g} MPa. Give the "
            "section the bars' modulus es, in the unit of fyd.",
            UnitsWarning,
        )
    return np.where(known, unit, section.fyd / _USUAL_STEEL)


def materials(section: Section) -> Materials:
    """fyd/Es, εc2, εcu2 and n of Table 3.1, and εud."""
    megapascal = _megapascal(section)
    fck = _GAMMA_C * section.fcd if section.fck is None else section.fck
    # Rounded, so that fcd = 50/1.5 is C50 in any unit.
    fck = np.clip(np.round(fck / megapascal, 1), WEAKEST, STRONGEST)
    crush = 1000 * np.asarray(ec2.eps_cu2(fck))
    return Materials(
        yield_strain=1000 * section.fyd / (STEEL_MODULUS * megapascal),
        peak_strain=np.minimum(1000 * ec2.eps_c2(fck), crush),
        crush_strain=crush,
        exponent=np.asarray(ec2.exponent(fck)),
        bar_limit=np.full_like(
            crush, STEEL_LIMIT if section.eps_ud is None else 1000 * section.eps_ud
        ),
    )
