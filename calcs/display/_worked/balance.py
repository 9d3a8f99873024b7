"""The proof of strains that a solver found: their stresses, summed afresh, give the load."""

from collections.abc import Callable

import numpy as np

from calcs.display._sheet import Block, Sheet, Term
from calcs.display._worked.state import KINDS, LOADS
from calcs.shell import Section
from calcs.shell._points import directions
from calcs.typing import Array

_EDGES = -np.cos(np.linspace(0, np.pi, 4001)) / 2
"""Of the slices, which are thinnest at the faces, where a compression zone may be very shallow."""
_BALANCE = 2e-3
"""The sums meet the load to this share of their largest term."""
_LIGHTEST = 2e-4
"""Below this share of fcd·h the solver takes the concrete as weaker, and the sums do not apply."""


def work(
    s: Sheet, section: Section, stresses: Callable[[Array], Array], bars: Array, load: Array
) -> None:
    """`stresses` gives the concrete's (σx, σy, τxy) at levels, and `bars` are the four forces."""
    z = (_EDGES[1:] + _EDGES[:-1]) / 2 * section.h
    slices = stresses(z) * np.diff(_EDGES)[:, None] * section.h
    layers = bars[:, None] * directions(np.array(section.bar_angles))
    concrete = np.concatenate([slices.sum(axis=0), z @ slices])
    steel = np.concatenate([layers.sum(axis=0), np.array(section.bar_levels) @ layers])
    arms = np.repeat([1, section.h], 3)
    largest = np.abs(np.array([concrete, steel]) / arms).max()
    if largest < _LIGHTEST * section.fcd * section.h:
        return
    slack = _BALANCE * largest * arms
    rows = {"Concrete": concrete, "Bars": steel, "Sum": concrete + steel, "Load": load}
    s.table(
        ["", *map(s.heading, LOADS, KINDS)],
        [[name, *map(Term, row * (abs(row) > slack / 100), KINDS)] for name, row in rows.items()],
        "The stresses at those strains, summed through the thickness",
    )
    holds = bool((np.abs(concrete + steel - load) <= slack).all())
    s.blocks.append(Block("step", "They balance the load", [], holds=holds))
