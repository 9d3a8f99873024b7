"""Worked steps for the strength of a face that has only slight tension."""

from typing import NamedTuple

from calcs.display._sheet import Sheet
from calcs.shell._faces import CRACKING

_FACES = {"b": "bottom", "t": "top"}
_OTHER = {"b": "t", "t": "b"}
_KERN = "h / 6"
_PARTS = ("x", "y", "xy")

_HOW = (
    "The {face} face has only slight tension, so its strength lies between the full and the "
    "cracked one. Tension and compression are measured by the moments that pull a face, about a "
    "level e beyond the mid-plane: h/6 for the uncracked plate, or the other face's bars once that "
    "face has cracked. Only the readings that govern are shown."
)


class _Reading(NamedTuple):
    face: str
    lever: str


def _pulling(face: str, part: str, lever: str) -> str:
    """The moment that pulls a face, about a level `lever` beyond the mid-plane."""
    return f"{lever} * n_{part} {'+' if face == 'b' else '-'} m_{part}"


def _principal(x: str, y: str, xy: str, tension: bool) -> str:
    """The size of a tensor's greatest tension, or of its greatest compression."""
    return f"sqrt((({x} - {y}) / 2)**2 + {xy}**2) {'+' if tension else '-'} ({x} + {y}) / 2"


def _size(s: Sheet, reading: _Reading, tension: bool) -> float:
    x, y, xy = (f"({_pulling(reading.face, part, reading.lever)})" for part in _PARTS)
    return s.value(_principal(x, y, xy, tension))


def _greatest(s: Sheet, name: str, readings: list[_Reading], tension: bool) -> None:
    """Work the largest principal moment among some readings."""
    face, lever = max(readings, key=lambda reading: _size(s, reading, tension))
    s.derive(f"For the {_FACES[face]} face", f"e = {lever}", "length")
    for part in _PARTS:
        s.derive("", f"M_{part} = {_pulling(face, part, 'e')}", "moment")
    words = f"Greatest {'tension' if tension else 'compression'}"
    s.derive(words, f"{name} = {_principal('M_x', 'M_y', 'M_xy', tension)}", "moment")


def _tension(face: str) -> list[_Reading]:
    other = _OTHER[face]
    return [_Reading(face, _KERN), _Reading(face, f"abs(z_x{other} + z_y{other}) / 2")]


def work(s: Sheet, face: str, strength: float) -> None:
    """Put `nu_b` or `nu_t` on the sheet: the solver's `strength` of that face, as a share."""
    s.say(_HOW.format(face=_FACES[face]))
    _greatest(s, "T", _tension(face), tension=True)
    _greatest(s, "C", [_Reading(each, _KERN) for each in _FACES], tension=False)
    formula = f"nu_{face} = 1 - (1 - nu_c) * T / ({CRACKING} * C)"
    s.step("Share of the strength", formula, strength / s.value("f_cd"), "")


def stronger_face(s: Sheet) -> str:
    """The face with the less tension."""
    return min(_FACES, key=lambda face: max(_size(s, each, True) for each in _tension(face)))
