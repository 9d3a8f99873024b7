"""The parts that every report has: its basis, and the record of what made it."""

from collections.abc import Sequence
from functools import cache

from calcs import __version__
from calcs.display._pictures import Picture
from calcs.display._sheet import Sheet
from calcs.display._signs import sign_convention
from calcs.display._worked._method import REFERENCES

_NEVER_CHECKED = (
    "Transverse shear and punching.",
    "Detailing: cover, anchorage, laps, edge bars, and a code's limits on steel and spacing.",
    "Deflection, buckling, fatigue, fire and water-tightness.",
    "The analysis that gave the forces, and its partial factors.",
)


@cache
def _drawing() -> Picture:
    caption = (
        "Positive forces and moments, per unit width. Tension is positive, and z points to the "
        "bottom face. A moment is drawn as a couple: a positive bending moment pulls the bottom "
        "bars that share its subscript. Angles run from x towards y."
    )
    return sign_convention(caption=caption)


def not_checked(s: Sheet, by_the_method: Sequence[str]) -> None:
    s.add("chapter", "Not checked")
    s.add("bullets", body=(*_NEVER_CHECKED[:2], *by_the_method, *_NEVER_CHECKED[2:]))


def basis(s: Sheet, assumptions: Sequence[str], signs: Sequence[str] = ()) -> None:
    s.add("chapter", "Assumptions")
    s.add("bullets", body=assumptions)
    s.add("chapter", "Sign convention")
    s.add("sketch", body=_drawing())
    for remark in signs:
        s.say(remark)


def record(s: Sheet, facts: Sequence[tuple[str, str]]) -> None:
    """The program, the given `facts`, and each source that the sheet cites."""
    cited = " ".join(block.source for block in s.blocks)
    sources = [(name, entry) for name, entry in REFERENCES.items() if name in cited]
    s.add("chapter", "Record")
    s.add("facts", body=[("Program", f"calcs {__version__} (plate-calcs)"), *facts, *sources])
