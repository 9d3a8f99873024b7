"""Loads tried on the strain-compatible section, and the search for the greatest that is carried."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from calcs.shell._kernel import fibres, newton
from calcs.shell._kernel.algebra import Records, records
from calcs.shell._kernel.newton import BEYOND, CARRIED, LOST
from calcs.shell._plates import Plates
from calcs.typing import Array

Rows = NDArray[np.intp]

PRECISION = 2e-5
"""A load factor is found to this share of itself, from below."""
_ROUNDS = 100  # Five are usual, and fifty halve any bracket down to the precision.
_LEAP = 4.0
"""With no better guess, the next factor is at most this many times the last, or a share of it."""
_CREEP = 1.2
"""A factor that is carried is raised by at least this much, until one is too high."""
_NOTHING = 1e-9
"""A load factor below this share of the first guess is zero."""
_SOFTEST = 6, 8
"""Powers of ten by which the concrete is softened, in turn, for a trial that is lost."""
_PRESS = 2 * newton.TOLERANCE
"""The thrust that is then added, as a share of the load."""
_BOTH_WAYS = np.array([1, 1, 0, 0, 0, 0])


def along_bars(sections: Records, strain: Array, levels: Array) -> Array:
    """The strain in each layer's direction at `levels`, shape (rows, 4), from six strains."""
    there = strain[:, None, :3] + levels[..., None] * strain[:, None, 3:]
    return np.einsum("rlc,rlc->rl", sections.along, there)


@dataclass(frozen=True)
class Trials:
    """A `TRIAL` for every case of every point, in one list. Each keeps its last strains."""

    sections: Records
    rows: Records

    @classmethod
    def of(cls, plates: Plates, areas: Array) -> Self:
        """Trials of the loads as they are. `areas` has one row for each point."""
        rows = records(plates.loads.shape[:2], newton.TRIAL)
        rows.point = np.arange(len(plates))[:, None]
        rows.area = areas[:, None]
        rows.push = 1.0
        rows.load = plates.loads
        rows.factor = 1.0
        return cls(plates.sections, rows.ravel().view(Records))

    @classmethod
    def of_strength(cls, plates: Plates, areas: Array, factor: Array | float, noise: Array) -> Self:
        """Trials for a design or a check. `factor` and `noise` have one entry for each point."""
        trials = cls.of(plates, areas)
        rows = trials.rows
        rows.load *= plates.surplus[rows.point, None]
        rows.factor = np.broadcast_to(factor, len(plates))[rows.point]
        rows.noise = noise[rows.point]
        return trials

    @property
    def everything(self) -> Rows:
        return np.arange(len(self.rows))

    def run(self, which: Rows) -> Rows:
        """Make these trials, and return their outcomes."""
        rows = self.rows
        room = records(1, fibres.SECTION)
        asked = rows.factor[which]

        def restart(failed: NDArray[np.bool_]) -> Rows:
            """A trial that is lost forgets its strains, and may have lowered its factor."""
            rows.factor[which[failed]] = asked[failed]
            return which[failed]

        newton.run(self.sections, rows, which, room)
        if len(lost := restart(rows.outcome[which] == LOST)):
            newton.run(self.sections, rows, lost, room)
            convex = self.sections.softening[rows.point[which]] == 0
            for softest in _SOFTEST:
                if len(lost := restart(convex & (rows.outcome[which] == LOST))):
                    self._stiffen(lost, softest, room)
        return rows.outcome[which]

    def _stiffen(self, which: Rows, softest: int, room: Records) -> None:
        """Make trials with soft concrete first, and stiffen it tenfold at a time.

        A tie with a trace of shear needs a trace of thrust in stiff, cracked concrete. Its strains
        lie far along a narrow, curved valley of the energy, which soft concrete widens. The plate
        is also pressed a little, or else with no bars across the tie the valley has no end.
        """
        tried = self.copies(which)
        pressed = tried.load - _PRESS * np.abs(tried.load).max(axis=1, keepdims=True) * _BOTH_WAYS
        everything = np.arange(len(which))
        tried.strain = 0.0
        for softer in 10.0 ** np.arange(softest, -1, -1):
            tried.load = softer * pressed
            tried.area = softer * self.rows.area[which]
            tried.noise = softer * self.rows.noise[which]
            tried.known = tried.factor if softer > 1 else self.rows.known[which]
            newton.run(self.sections, tried, everything, room)
        tried.load = self.rows.load[which]
        self.rows[which] = tried

    def copies(self, which: Rows) -> Records:
        return self.rows[which].view(Records)

    def bar_strains(self, which: Rows) -> Array:
        sections = self.sections[self.rows.point[which]]
        return along_bars(sections, self.rows.strain[which], sections.level)

    def collapse(self, which: Rows, *, way_up: bool = True) -> NDArray[np.bool_]:
        """Move these trials from their factors to the greatest that is carried, with its strains.

        Returns whether the strain limits ended each search, and not a failure to converge.
        Without `way_up`, strains that peak at a lower load are not looked for.
        """
        rows = self.rows
        nothing = _NOTHING * rows.factor[which]
        held = np.zeros((len(which), 6))
        held_usage = np.zeros(len(which))
        too_high = np.full(len(which), np.inf)
        converged = np.ones(len(which), dtype=bool)
        aimed = np.zeros(len(which), dtype=bool)
        known = np.zeros(len(which))
        todo = np.arange(len(which))
        for _ in range(_ROUNDS):
            if not len(todo):
                break
            now = which[todo]
            rows.known[now] = known[todo] if way_up else rows.factor[now]
            outcome = self.run(now)
            tried = self.copies(now)
            carried = outcome == CARRIED
            low = np.where(carried, tried.factor, known[todo])
            high = np.where(carried, too_high[todo], tried.factor)
            held[todo[carried]] = tried.strain[carried]
            held_usage[todo[carried]] = tried.usage[carried]
            converged[todo[~carried]] = outcome[~carried] == BEYOND

            # From above, take Newton's step to the limit. If that is carried, try just above it.
            # Otherwise go up as far as if all were elastic, or failing that halve the bracket.
            drop = np.divide(tried.lacking, tried.work, out=high.copy(), where=tried.work > 0)
            down = high * (1 - PRECISION / 3) - np.where(outcome == BEYOND, drop, 0.0)
            spare = np.clip(1 / np.maximum(tried.usage, 1 / _LEAP), _CREEP, _LEAP)
            up = low * np.where(aimed[todo], 1 + PRECISION, spare)
            softens = self.sections.softening[tried.point] > 0
            aimed[todo] = (outcome == BEYOND) & ~softens & (down > np.maximum(low, high / _LEAP))
            middle = np.where(low > 0, (low + high) / 2, high / _LEAP)
            rows.factor[now] = np.select([aimed[todo], carried & (up < high)], [down, up], middle)
            known[todo] = low
            too_high[todo] = high
            # A softened section may not find its way back from beyond its peak.
            rows.strain[now[softens]] = held[todo[softens]]
            todo = todo[(high > low * (1 + 1.5 * PRECISION)) & (high > nothing[todo])]
        rows.factor[which] = known
        rows.known[which] = 0.0
        rows.strain[which] = held
        rows.usage[which] = held_usage
        return converged
