"""Readings of Bažant & Oh, and what each makes of the numbers in their text."""

import math
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from calcs import cracks
from calcs.display import Text, table
from calcs.typing import Array
from support.claims.record import span
from support.cracks import study

PRINTED = (12, 16)
"""The percentages that tension stiffening takes off the width, by the text to Fig. 4."""
ALPHA = np.arange(0, 46, 5)
BAR_SPACING = 150
FC = 27.6
BOND = float(cracks.Wall(h=study.H, px=study.MINIMUM, py=study.MINIMUM, spacing=50).bond)
"""35√f'c in lb/in and psi, converted to N/mm."""


@dataclass(frozen=True)
class Study:
    """The paper's wall for m = 0, read in one way. With no `changes` it is the book's reading.

    With `area_from_spacing`, a bar in Eq. 5 has the area of an x bar at the paper's bar spacing.
    """

    changes: tuple[str, ...] = ()
    model: cracks.Reading = cracks.Reading()
    load: float = 1.0
    bond: float = BOND
    diameter: float = 12.7
    spacing: float = 50.0
    area_from_spacing: bool = False
    keeps_to_text: bool = True

    @property
    def name(self) -> str:
        return ", ".join(self.changes) or "This book's"

    def but(self, change: str, **fields: Any) -> "Study":
        return replace(self, changes=(*self.changes, change), **fields)

    def against_text(self, change: str, **fields: Any) -> "Study":
        return self.but(change, keeps_to_text=False, **fields)

    def widths(self, k: Any, alpha: Array = ALPHA, **switches: bool) -> Array:
        """The widest crack of the net for `k`, with `alpha` on the last axis."""
        px, py = study.paper_net(0, alpha, k)
        forces = (self.load * force for force in study.service(0, alpha))
        bond = self.bond
        if self.area_from_spacing:  # Eq. 5 has the bond force only as a ratio to the bar's area
            bond = bond * (math.pi * self.diameter**2 / 4) / (px * BAR_SPACING * study.H)
        given = {"spacing": self.spacing, "diameter": self.diameter, "bond": bond}
        found = cracks.max_width(
            *forces, h=study.H, px=px, py=py, reading=self.model, step=3, **given, **switches
        )
        if np.isnan(found.width).any():
            raise RuntimeError(f"a crack did not converge under the reading: {self.name}")
        return found.width


BOOK = Study()
SPACED = BOOK.but("$A_s$ from the bar spacing", area_from_spacing=True)
_NETS = np.array(study.FRICTIONS)[:, None]


@cache
def _bare(load: float, spacing: float) -> Array:
    wall = Study(load=load, spacing=spacing)
    return wall.widths(_NETS, tension_stiffening=False, dowel_action=False)


@cache
def _stiffened(reading: Study) -> Array:
    return reading.widths(_NETS, dowel_action=False)


def stiffening(reading: Study) -> Array:
    """The percentage that stiffening removes: a row for each net, a column for each skew."""
    return 100 * (1 - _stiffened(reading) / _bare(reading.load, reading.spacing))[:, ALPHA > 0]


@cache
def dowels(reading: Study) -> Array:
    """The percentage that dowels then remove, laid out likewise."""
    return 100 * (1 - reading.widths(_NETS) / _stiffened(reading))[:, ALPHA > 0]


@cache
def rise(reading: Study, spacing: float) -> float:
    """Fig. 7: the percentage that skew adds to the width, for the k = 1.7 net."""
    widths = replace(reading, spacing=spacing).widths(1.7, study.ALPHA)  # these hit the sharp peak
    return 100 * (widths.max() / widths[0] - 1)


def _combinations() -> list[Study]:
    """Three stresses in Eq. 5, by two lengths of bar, by two units for the bond force."""
    found = [
        BOOK,
        BOOK.but("Ultimate load", load=study.LOAD_FACTOR),
        BOOK.but(r"$\sigma_s = f_y$", model=cracks.Reading(bond_stress="yield")),
    ]
    found += [
        each.against_text("$s' = s$", model=replace(each.model, bond_length="crack spacing"))
        for each in found
    ]
    found += [each.against_text("$U_b$ in N/mm and MPa", bond=35 * math.sqrt(FC)) for each in found]
    return found


def _misprints() -> list[Study]:
    """One input changed: the bar halved or doubled, likewise the spacing, or a digit of 35."""
    found = [BOOK.against_text(f"$D$ = {d} mm", diameter=d) for d in (6.35, 25.4)]
    found += [BOOK.against_text(f"$s$ = {s} mm", spacing=s) for s in (25, 100)]
    for factor in (15, 25):
        found += [BOOK.against_text(rf"$U_b = {factor}\sqrt{{f'_c}}$", bond=BOND * factor / 35)]
    return found


def _dowel_readings() -> list[Study]:
    drops = "to midway", "whole", "none"
    areas = "along the crack", "normal to the bar"
    return [
        Study(model=cracks.Reading(stress_drop=drop, dowel_area=area, bar_spacing=spacing))
        for drop, area, spacing in product(drops, areas, (None, BAR_SPACING))
    ]


STIFFENING = [*_combinations(), SPACED, *_misprints()]
LITERAL = [reading for reading in STIFFENING if reading.keeps_to_text]
DOWEL = _dowel_readings()


def fits(reading: Study) -> bool:
    """Whether any one net stays within the printed range, give or take its last digit."""
    gain = stiffening(reading)
    inside = (gain >= PRINTED[0] - 1) & (gain <= PRINTED[1] + 1)
    return bool(inside.all(axis=1).any())


def fitting() -> list[Study]:
    return [reading for reading in STIFFENING if fits(reading)]


def stiffening_table() -> Text:
    rows = [["**The paper**", span(PRINTED), "about 9", "80, 50"]]
    for reading in [*LITERAL, *fitting()]:
        name = reading.name if reading.keeps_to_text else f"{reading.name} †"
        rises = f"{rise(reading, 25):.0f}, {rise(reading, 100):.0f}"
        rows.append([name, span(stiffening(reading)), f"{dowels(reading).mean():.0f}", rises])
    header = ["Reading († leaves the text)", "Stiffening, %", "Dowels, mean %", "Rise in Fig. 7, %"]
    return table(header, rows)
