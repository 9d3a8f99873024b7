"""Worked steps for the strains at one point of a shell."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from calcs import shell
from calcs._forces import Forces
from calcs._result import AREAS
from calcs.display._sheet import Figures, Sheet, Term
from calcs.display._text import number
from calcs.display._worked.point import Point
from calcs.shell._materials import STEEL_LIMIT, materials
from calcs.shell._verdict import SHARE
from calcs.tensor import principal

_PER_MILLE = 1000
_ROUND_OFF = 1e-4
"""A load factor is searched for from below, and stops this near."""
_TRACE = 1e-6
"""The design overlooks a case that is this share of the largest at its point."""


def work(s: Sheet, p: Point, rows: Sequence[int], remark: str) -> float:
    """Each case's load factor within the strain limits. Returns the least, now on the sheet."""
    areas = dict(zip(AREAS, p.areas, strict=True))
    found = shell.strains.load_factor(Forces(*p.loads.T), p.section, **areas)
    sizes = np.abs(p.loads / np.repeat([1, p.section.h], 3)).max(axis=1)
    factors = np.where(sizes > _TRACE * sizes.max(), found.factor, np.inf)
    laws = materials(p.section)
    s.part("Strains")
    s.say(
        "With strains linear through the thickness, each case is raised by a factor λ until the "
        f"concrete shortens by {laws.crush_strain:.2f}\xa0‰ at a face, or by "
        f"{laws.peak_strain:.2f}\xa0‰ at the pivot of a wholly compressed section, or the bars "
        f"stretch by {STEEL_LIMIT:g}\xa0‰. The bars yield at {laws.yield_strain:.3f}\xa0‰."
    )
    faces = found.response.strains_at(np.array([[0.5], [-0.5]]) * p.section.h)
    shortening = np.maximum(-principal(*np.moveaxis(faces, -1, 0))[1].min(axis=0), 0)
    stretch = np.where(p.areas > 0, found.response.bar_strain, 0).max(axis=1)
    worst = int(factors.argmin())
    s.table(
        ["Case", s.heading("lam"), "Concrete shortens, ‰", "Bars stretch, ‰"],
        [
            [p.cases[i], Term(factors[i], "")]
            + [Figures(number(_PER_MILLE * strain[i], ".2f")) for strain in (shortening, stretch)]
            for i in sorted({*rows, worst})
        ],
        f"The section at its strain limits, by calcs.shell.strains{remark}",
    )
    s.given(Markup("The least{}").format(p.under(worst)), "", lam=factors[worst])
    return float(factors[worst])


def check(s: Sheet) -> None:
    with s.within(_ROUND_OFF):
        s.check("Enough of the load is carried", f"lam ≥ {SHARE}", "")
