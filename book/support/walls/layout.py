"""Bars for the deep beam: one net everywhere, and extra bars in the strips that need more.

Positions are in m, and areas in mm². Axis 0 is x and axis 1 is y.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise

import numpy as np

from calcs import bars
from calcs.typing import Array
from support.walls import deep_beam

NET_DIAMETER = 12
NET_SPACING = 200
NET = float(bars.area(NET_DIAMETER, NET_SPACING, layers=2))
"""mm²/m each way, in both faces together."""
DIAMETER = 16
"""Of the extra bars, in mm."""
BAR = math.pi * DIAMETER**2 / 4
ANCHORAGE = 40 * DIAMETER / 1000
"""An assumed length beyond the last place where a bar is needed. A code would give it."""
ALLOWANCE = 1.02
"""On the need: it can peak between two cuts, and the finest mesh is 1.5 % short at a corner."""
COVER = 0.05
"""From an edge of the concrete to the end of a bar."""


@dataclass(frozen=True)
class Group:
    """Extra bars along one axis, half at each face.

    `strip` is the range across the bars that they share, and `ends` the range along them. `need`
    is the most that a cut across the strip needs, with the allowance. `bent` says, for each end,
    that an edge leaves no room for a straight anchorage.
    """

    axis: int
    strip: tuple[float, float]
    ends: tuple[float, float]
    bent: tuple[bool, bool]
    need: float

    @property
    def width(self) -> float:
        return self.strip[1] - self.strip[0]

    @property
    def count(self) -> int:
        return 2 * math.ceil((self.need - NET * self.width) / (2 * BAR))

    @property
    def provided(self) -> float:
        return NET * self.width + self.count * BAR


def _lines(axis: int) -> Array:
    """The lines of the coarsest mesh. Every finer mesh keeps them, so a cut can follow them."""
    return np.unique(deep_beam.mesh(0).p[axis].round(9))


def strips(axis: int) -> list[tuple[float, float]]:
    """The strips for bars along the axis, each about 0.5 m wide."""
    lines = _lines(1 - axis)
    edges = {*lines[::2], lines[-1]}
    if axis == 0:
        edges.add(lines[1])  # the part under the opening bends, so its two halves differ
    return list(pairwise(sorted(map(float, edges))))


@cache
def _needs(axis: int, at: float) -> list[float]:
    """The steel that each strip needs on one cut across the bars, from the finest mesh."""
    cut = deep_beam.analyse(deep_beam.FINEST).cut(axis, at)
    areas = ALLOWANCE * deep_beam.steel(cut.forces)[axis] * cut.lengths
    return [areas[(cut.along > low) & (cut.along < high)].sum() for low, high in strips(axis)]


def _room(axis: int, strip: tuple[float, float], at: float) -> tuple[float, float]:
    """How far a bar through this place can run before it meets an edge or the opening."""
    near, far = deep_beam.OPENING
    first = 0.0
    last = (deep_beam.LENGTH, deep_beam.HEIGHT)[axis]
    meets_opening = near < np.mean(strip) < far
    if meets_opening and at <= near:
        last = near
    elif meets_opening:
        first = far
    return first + COVER, last - COVER


def _group(axis: int, strip: tuple[float, float], run: list[float], need: float) -> Group:
    """Bars for a run of cuts. The need may last until the next cut, so they are anchored there."""
    first, last = _room(axis, strip, run[0])
    start = run[0] - deep_beam.CELL - ANCHORAGE
    end = run[-1] + deep_beam.CELL + ANCHORAGE
    ends = max(start, first), min(end, last)
    return Group(axis, strip, ends, bent=(start < first, end > last), need=need)


def _joined(groups: list[Group]) -> list[Group]:
    """Groups of one strip that overlap become one, with the larger need."""
    joined: list[Group] = []
    for group in groups:
        if joined and group.ends[0] <= joined[-1].ends[1]:
            before = joined.pop()
            ends = before.ends[0], group.ends[1]
            bent = before.bent[0], group.bent[1]
            group = Group(group.axis, group.strip, ends, bent, max(before.need, group.need))
        joined.append(group)
    return joined


@cache
def extra_bars(axis: int) -> list[Group]:
    """The groups of bars along the axis that the net leaves to be provided."""
    found = []
    for place, strip in enumerate(strips(axis)):
        needs = {float(at): _needs(axis, at)[place] for at in _lines(axis)}
        net = NET * (strip[1] - strip[0])
        short = {at: need > net for at, need in needs.items()}
        runs = [list(run) for is_short, run in groupby(short, short.get) if is_short]
        found += _joined([_group(axis, strip, run, max(map(needs.get, run))) for run in runs])
    return found


def marked() -> dict[str, Group]:
    """Every group by its mark on the drawing: H for horizontal, and V for vertical."""
    return {
        f"{letter}{number}": group
        for axis, letter in enumerate("HV")
        for number, group in enumerate(extra_bars(axis), start=1)
    }
