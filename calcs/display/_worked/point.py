"""One point of a shell result, whatever the method, and the bars suggested for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from markupsafe import Markup

from calcs import bars, shell
from calcs._forces import Forces
from calcs._layers import ACROSS
from calcs._result import AREAS
from calcs.display._sheet import Sheet, label
from calcs.display._text import number
from calcs.display._worked import state
from calcs.display._worked._method import LECTURE, Pick
from calcs.display._worked.state import LAYERS
from calcs.shell import Section, State
from calcs.typing import Array


@dataclass(frozen=True)
class Point:
    """One point of any shell result. `loads` and `states` have the cases on their first axis.

    `strained` says whether the method checks strains, and `ties` whether bars must push.
    """

    section: Section
    loads: Array
    states: State
    areas: Array
    cases: Sequence[Any]
    strained: bool = False
    ties: bool = False
    tension_face_only: bool = False

    @classmethod
    def of(cls, r: Any, at: Pick, cases: bool = True, labels: Sequence[str] = ()) -> "Point":
        """`cases` says whether the result has an axis of load cases."""
        loads = [at(np.atleast_1d(v), 1) if cases else at(v)[None] for v in r.forces.components]
        numbers = map(str, range(1, len(loads[0]) + 1))
        return cls(
            section=r.section._mapped(at),
            loads=np.column_stack(loads),
            states=r.state._mapped(lambda part: part[at.index] if cases else part[at.index][None]),
            areas=np.array([at(getattr(r, name, np.nan)) for name in AREAS]),
            cases=[label(name) for name in labels or numbers],
            strained=at(getattr(r, "method", "")) == "blocks",
            ties=bool(at(getattr(r, "compression_steel", False))),
            tension_face_only=getattr(r, "tension_face_only", False),
        )

    def under(self, case: int, lead: str = ",") -> Markup:
        """The words that name a case, where there are several."""
        if len(self.cases) == 1:
            return Markup()
        return Markup("{} under case {}").format(lead, self.cases[case])

    def work(self, s: Sheet, case: int, ratios: bool = False) -> list[str]:
        one = self.states._mapped(lambda part: part[case])
        return state.work(s, one, self.loads[case], self.under(case), ratios)


def _choose(areas: Array, room: float) -> list[bars.Choice]:
    """The lightest x and y bars of a face that fit the `room` between their centres, if any do."""

    def lightest(area: float, *limits: float) -> bars.Choice:
        for limit in limits:
            sizes = [diameter for diameter in bars.DIAMETERS if diameter <= limit]
            if not sizes:
                continue
            choice = bars.choose(1000 * area, diameters=sizes, per="m")
            if choice:
                return choice
        return bars.choose(1000 * area, per="m")

    heavy = lightest(areas.max(), room, 2 * room - min(bars.DIAMETERS))
    light = lightest(areas.min(), 2 * room - float(heavy.diameter))
    return [heavy, light] if areas[0] >= areas[1] else [light, heavy]


def _utilisation(s: Sheet, p: Point, given: Array, exact: bool) -> None:
    areas = dict(zip(AREAS, given, strict=True))
    found = shell.check(
        Forces(*p.loads.T), p.section, exact=exact, tension_face_only=p.tension_face_only, **areas
    )
    words = Markup("Checked on their own, these bars have a utilisation of {}{}.")
    used = number(np.ceil(1000 * found.utilisation) / 1000, ".3f")
    s.add("say" if found else "warn", words.format(used, p.under(int(found.case))))


def suggest(s: Sheet, p: Point, exact: bool) -> None:
    """Bars for the areas on the sheet, and their utilisation. Bars are chosen in mm only."""
    needed = [i for i, layer in enumerate(LAYERS) if not s.is_zero(f"a_s{layer}")]
    if not s.units or s.units[1] != "mm" or not needed:
        return
    s.part("Bars")
    z = np.array(p.section.bar_levels)
    room = np.abs(z - z[ACROSS]) + 1e-9
    given = p.areas.copy()
    radius = np.zeros(4)
    choices = _choose(p.areas[:2], room[0]) + _choose(p.areas[2:], room[2])
    for i in needed:
        layer, words = list(LAYERS.items())[i]
        choice = choices[i]
        given[i] = choice.area / 1000
        radius[i] = choice.diameter / 2
        if choice.status != "ok":
            s.warn(f"No single layer of bars gives the {words} area.")
            continue
        s.let("length", D=choice.diameter, s=choice.spacing)
        formula = f"aprime_s{layer} = pi * D**2 / (4 * s)"
        with s.in_millimetres():
            s.step(f"{words}: {choice.label}", formula, given[i], "area", LECTURE)
    if not np.isnan(given).any():
        _utilisation(s, p, given, exact)
    for face, x, y in (("bottom", 0, 1), ("top", 2, 3)):
        if radius[x] and radius[y] and radius[x] + radius[y] > room[x]:
            s.warn(
                f"The {face} x and y bars need {radius[x] + radius[y]:g} mm between their centres, "
                f"and the section has {round(room[x], 3):g} mm. Design again at their true levels."
            )
