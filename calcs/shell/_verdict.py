"""What is said of a point's bars, by a design and by a check alike."""

import numpy as np
from numpy.typing import NDArray

from calcs.shell import _plastic
from calcs.shell._kernel import newton
from calcs.shell._plates import Plates
from calcs.shell._section import SHARE
from calcs.shell._trials import Rows, Trials, along_bars
from calcs.typing import Array

NOISE = 3 * newton.TOLERANCE
"""A check overlooks this share of the largest load at a point, which is more than a design does."""

_NEAR = 0.98
"""A compression zone counts as that of a balanced section from this share of its depth."""
_FAR = 0.5
"""Concrete at εc2 is beyond this share of its limit, so other trials need no closer look."""
_FAR_FACES = np.array([-0.5, -0.5, 0.5, 0.5])


def is_brittle(trials: Trials, which: Rows) -> NDArray[np.bool_]:
    """For each trial: do bars pull against concrete that crushes no later than they yield?"""
    rows = trials.rows
    brittle = np.zeros(len(which), dtype=bool)
    near = np.flatnonzero(rows.usage[which] > _FAR)
    sections = trials.sections[rows.point[which[near]]]
    stretch = trials.bar_strains(which[near])
    shortening = -along_bars(sections, rows.strain[which[near]], _FAR_FACES)
    balanced = sections.crush_strain / (sections.crush_strain + sections.yield_strain[:, 0])
    pulls = (rows.area[which[near]] > 0) & (stretch > 0)
    deep = shortening > _NEAR * balanced[:, None] * (shortening + stretch)
    crushing = shortening > _NEAR * sections.peak_strain[:, None]
    brittle[near] = (pulls & deep & crushing).any(axis=1)
    return brittle


def needs_ties(
    plates: Plates, areas: Array, suspect: NDArray[np.bool_], guarded: bool
) -> NDArray[np.bool_]:
    """For each point: would any `suspect` case fail if the bars took no compression?"""
    point, case = np.nonzero(suspect)
    alone = plates.singly(point, case)
    heaviest = plates[point].sizes.max(axis=1)
    fails = ~(
        _plastic.greatest_load(alone, areas[point], heaviest, 0.0, guarded).factor > _plastic.NEARLY
    )
    trials = Trials.of_strength(alone, areas[point], SHARE, NOISE * heaviest)
    trials.rows.push = 0.0
    left = np.flatnonzero(~fails)
    fails[left] = trials.run(left) != newton.CARRIED
    return np.bincount(point[fails], minlength=len(plates)) > 0
