"""Worked steps for the strains at one point of a shell."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from calcs import shell
from calcs._forces import Forces
from calcs._result import AREAS
from calcs.display._maths import mathml
from calcs.display._sheet import Figures, Sheet, Term
from calcs.display._text import number
from calcs.display._worked import balance
from calcs.display._worked.point import Point
from calcs.display._worked.state import LAYERS
from calcs.shell._materials import materials
from calcs.tensor import principal
from calcs.typing import Array, Numbers

_PER_MILLE = 1000
_ROUND_OFF = 1e-4
"""A load factor is searched for from below, and stops this near."""
_TRACE = 1e-6
"""The design overlooks a case that is this share of the largest at its point."""


def _per_mille(strain: Numbers) -> Figures:
    return Figures(number(_PER_MILLE * float(strain), ".2f"))


def _at_the_limit(s: Sheet, p: Point, faces: Array, bar_strain: Array, bar_stress: Array) -> None:
    """One case's strains, from which its stresses can be summed again."""
    rows = [
        [name, *map(_per_mille, (*strains, _least_principal(strains)))]
        for name, strains in zip(("Bottom", "Top"), faces, strict=True)
    ]
    names = ("epsilon_x", "epsilon_y", "gamma_xy", "epsilon_2")
    headings = [Markup("{}, ‰").format(mathml(name)) for name in names]
    caption = "The strains at λ times that load. The concrete's limit is on the least principal one"
    s.table(["Face", *headings], rows, caption)
    layers = zip(LAYERS.values(), p.areas, bar_strain, bar_stress, strict=True)
    bars = [
        [name, _per_mille(strain), Term(stress, "stress")]
        for name, area, strain, stress in layers
        if area > 0
    ]
    if bars:
        s.table(["Bars", "Strain along them, ‰", s.heading("sigma_s", "stress")], bars)


def _least_principal(strains: Array) -> Array:
    """Of (εx, εy, γxy) on the last axis. The tensor holds half of the shear strain γxy."""
    x, y, shear = np.moveaxis(strains, -1, 0)
    return np.asarray(principal(x, y, shear / 2)[1])


def work(s: Sheet, p: Point, rows: Sequence[int], remark: str) -> float:
    """Each case's load factor within the strain limits. Returns the least, now on the sheet."""
    areas = dict(zip(AREAS, p.areas, strict=True))
    found = shell.strains.load_factor(Forces(*p.loads.T), p.section, **areas)
    sizes = np.abs(p.loads / np.repeat([1, p.section.h], 3)).max(axis=1)
    factors = np.where(sizes > _TRACE * sizes.max(), found.factor, np.inf)
    laws = materials(p.section)
    pivot = 1 - laws.peak_strain / laws.crush_strain
    s.part("Strains")
    s.say(
        "The stress field takes for granted that the materials reach their strengths. This second "
        "proof does not. With strains linear through the thickness, each case is multiplied by a "
        f"load factor λ until the concrete shortens by {laws.crush_strain:.2f}\xa0‰ at a face, or "
        f"the bars stretch by {laws.bar_limit:g}\xa0‰. A wholly compressed section may shorten "
        f"by no more than {laws.peak_strain:.2f}\xa0‰ at {pivot:.2f}\xa0h from its more compressed "
        f"face. The bars yield at {laws.yield_strain:.3f}\xa0‰, in tension and in compression. "
        "Near collapse the strains grow so fast that the search may stop a little short of a limit."
    )
    response = found.response
    faces = response.strains_at(np.array([[0.5], [-0.5]]) * p.section.h)
    shortening = np.maximum(-_least_principal(faces).min(axis=0), 0)
    stretch = np.where(p.areas > 0, response.bar_strain, 0).max(axis=1).clip(0)
    worst = int(factors.argmin())
    if len(p.cases) > 1:
        s.table(
            ["Case", s.heading("lam"), "Concrete shortens, ‰", "Bars stretch, ‰"],
            [
                [p.cases[i], Term(factors[i], ""), *map(_per_mille, (shortening[i], stretch[i]))]
                for i in sorted({*rows, worst})
            ],
            f"Each case at its limit{remark}",
        )
    words = Markup("Load factor{}").format(p.under(worst))
    s.given(words, "", "by iteration", lam=factors[worst])
    if 0 < factors[worst] < np.inf:
        _at_the_limit(s, p, faces[:, worst], response.bar_strain[worst], response.bar_stress[worst])
        balance.work(
            s,
            p.section,
            lambda z: response.stresses_at(z[:, None])[:, worst],
            p.areas * response.bar_stress[worst],
            factors[worst] * p.loads[worst],
        )
    return float(factors[worst])


def check(s: Sheet, p: Point) -> None:
    with s.within(_ROUND_OFF):
        s.check("Enough of the load is carried", f"lam ≥ {p.section._share:g}", "")
