"""The chapter's section, and the loads that it tries. Units are N and mm."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from calcs import Forces, shell
from calcs.shell import strains

SECTION = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
DEPTH = float(SECTION.h - SECTION.axis_x)
LAYERS = ("asx_bot", "asy_bot", "asx_top", "asy_top")
STEEL_MODULUS = 200_000
GAMMA_C = 1.5

_GREATEST = np.array([1000, 1000, 500, 100e3, 100e3, 50e3])
"""Of the six random forces. They are heavy for this section, but none crushes it."""


class Concrete(NamedTuple):
    """εc2, εcu2 and the exponent of the parabola."""

    peak: float
    crush: float
    exponent: float


def concrete(fck: float) -> Concrete:
    """Table 3.1 of EN 1992-1-1. At C90 its formula puts the peak a hair beyond crushing."""
    if fck <= 50:
        return Concrete(0.002, 0.0035, 2.0)
    left = ((90 - fck) / 100) ** 4
    crush = (2.6 + 35 * left) / 1000
    peak = (2.0 + 0.085 * (fck - 50) ** 0.53) / 1000
    return Concrete(min(peak, crush), crush, 1.4 + 23.4 * left)


def of_class(fck: float) -> shell.Section:
    return replace(SECTION, fcd=fck / GAMMA_C, fck=fck)


def areas(design: Any) -> dict[str, Any]:
    """The four areas of a design, as keyword arguments."""
    return {name: getattr(design, name) for name in LAYERS}


def total(design: Any) -> Any:
    """The four areas together, in mm²/m."""
    return 1000 * sum(areas(design).values())


def beam(bottom: Any, top: Any = 0) -> dict[str, Any]:
    """Bars along x only, as keyword arguments."""
    return dict(zip(LAYERS, (bottom, 0, top, 0), strict=True))


def plastic_moment(area: Any, section: shell.Section) -> Any:
    """What bottom bars carry if they yield, against a stress block at fcd."""
    force = area * section.fyd
    return force * (DEPTH - force / (2 * section.fcd))


class Balanced(NamedTuple):
    """A beam's area, its plastic block over d, and the share of its plastic moment that it has."""

    area: float
    block: float
    share: float


def balanced(fck: float) -> Balanced:
    """The beam of this class whose bars yield just as its concrete crushes."""
    law = concrete(fck)
    section = of_class(fck)
    filled = 1 - law.peak / law.crush / (law.exponent + 1)
    block = filled * law.crush / (law.crush + section.fyd / STEEL_MODULUS)
    area = block * DEPTH * section.fcd / section.fyd
    load = Forces(mx=plastic_moment(area, section))
    return Balanced(area, block, float(strains.load_factor(load, section, **beam(area)).factor))


def carried(forces: Forces, section: shell.Section, design: Any, **laws: Any) -> Any:
    """The load factor of a design's worst case, within the strain limits."""
    found = strains.load_factor(forces, section, **areas(design), **laws)
    return np.atleast_1d(found.factor).min(axis=-1)


def random_loads(points: int, cases: int) -> Forces:
    shares = np.random.default_rng(0).uniform(-1, 1, (6, points, cases))
    return Forces(*shares * _GREATEST[:, None, None])
