"""The least steel that holds the cracks to their limit, and the bars to their stress in service.

Steel is only ever added. Each round asks what a crack that is too wide needs, taking its width as a
power of the areas. The power is set a little high, so the areas come up to the answer from below.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from calcs import ec2
from calcs._checks import Value
from calcs._code.job import Job
from calcs._code.service import TRACE, Cracks, Service, face_sums, steel_stress
from calcs._layers import ACROSS
from calcs.ec2._cracks import STEEL_STRESS
from calcs.typing import Array

_ENOUGH = 0.9995
"""A design stays within this share of a limit, so that round-off cannot fail it in a check."""
_AIM = 0.997
"""Each round aims at this share, so that a few rounds pass the first."""
_STRAIN_POWER = 1.1
"""A bar's strain falls as one over its area. The compression zone deepens too, which helps."""
_PATIENCE = 5
_HASTE = 0.3
"""After so many rounds the new steel is drawing force to itself. Each step then grows by this."""
_LONGEST = np.log(3.0)
"""No round more than trebles an area."""
_SEED = 0.005
"""mm²/mm. A layer that needs steel starts from at least this."""
_ROUNDS = 80  # Five are usual.
_TINY = 1e-30


def _excess(values: Array, limit: float) -> Array:
    """The logarithm of the factor by which each value must fall; zero if it need not."""
    return np.where(values > _ENOUGH * limit, np.log(np.maximum(values, _TINY) / (_AIM * limit)), 0)


def _skew_growth(cracks: Cracks, bars: Array, areas: Array, limit: float) -> Array:
    """The growth in log(area) that closes each skew crack, where the steel gains most."""
    bond = cracks.oblique
    excess = _excess(cracks.skew, limit).repeat(2, axis=1)
    holding = np.abs(np.cos(np.radians(cracks.angle.repeat(2, axis=1) - bars))) / bond.spacing
    # A layer that is not stretched still helps, if the crack crosses it.
    opening = bond.mean + _TINY * holding
    power = _STRAIN_POWER * opening / face_sums(opening).repeat(2, axis=1)
    power += bond.yielding * holding / face_sums(holding).repeat(2, axis=1)
    power = np.maximum(power, _TINY)
    other = power[:, ACROSS]
    # The gain of a unit of area falls about as the area squared. Growth evens out the two gains.
    lead = np.log(power / areas * areas[:, ACROSS] / other) / 2
    return np.clip((excess + other * lead) / (power + other), 0, excess / power)


@dataclass(frozen=True)
class Control:
    """The widths at each point, kept up to date as its areas change.

    Attributes:
        service: The trials.
        widths: Of each row.
        stresses: The greatest in the bars, for each row.
        seen: The areas that each row was last solved with.
    """

    service: Service
    widths: Array
    stresses: Array
    seen: Array

    @classmethod
    def of(cls, job: Job) -> Self:
        service = Service.of(job)
        count = len(service.owner)
        return cls(service, np.zeros(count), np.zeros(count), np.full((count, 4), np.nan))

    def part(self, points: NDArray[np.bool_]) -> "Control":
        """A copy for some of the points, with their strains."""
        rows = points[self.service.owner]
        service = Service.of(self.service.job[points])
        service.trials.rows.strain = self.service.trials.rows.strain[rows]
        service.trials.rows.outcome = self.service.trials.rows.outcome[rows]
        return Control(service, self.widths[rows], self.stresses[rows], self.seen[rows])

    def by_point(self, values: np.ndarray) -> Value:
        """Values for each row, with the shape (points, cases)."""
        return values.reshape(len(self.service.job), -1)

    def update(self, which: NDArray[np.intp], areas: Array) -> Cracks:
        """Solve these rows with the points' `areas`."""
        cracks = self.service.cracks(which, areas)
        self.seen[which] = areas[self.service.owner[which]]
        carried = self.service.carried[which]
        self.widths[which] = np.where(carried, cracks.width, np.inf)
        stress = steel_stress(cracks, self.seen[which]).max(axis=1)
        self.stresses[which] = np.where(carried, stress, np.inf)
        return cracks

    def _asked(self, which: NDArray[np.intp], areas: Array, haste: float) -> Array:
        """The areas that each of these rows calls for."""
        job = self.service.job
        cracks = self.update(which, areas)
        own = self.seen[which]
        limit = job.rules.crack_width
        if limit is None:
            return own
        bars = job.points.angles[self.service.owner[which]]
        growth = _excess(cracks.straight, limit) / (_STRAIN_POWER + cracks.across.yielding)
        growth = np.maximum(growth, _skew_growth(cracks, bars, np.maximum(own, TRACE), limit))
        stress = _excess(steel_stress(cracks, own), STEEL_STRESS * job.rules.fyk)
        growth = np.maximum(growth, stress)
        asked = np.maximum(own * np.exp(np.minimum(haste * growth, _LONGEST)), _SEED)
        # The spacing of cracks may drop once the bars are close, so stop there and look again.
        asked = np.where(own < cracks.close, np.minimum(asked, cracks.close * (1 + 1e-6)), asked)
        return np.where(growth > 0, asked, own)

    def reinforce(
        self, areas: Array, going: NDArray[np.bool_], tidy: Callable[[Array], Array]
    ) -> Array:
        """The areas, with what the cracks need at the points that are `going`.

        `tidy` applies the other rules to new areas. A point gives up at the greatest steel.
        """
        owner = self.service.owner
        most = np.maximum(ec2.greatest_steel(h=self.service.job.section.h), areas.max(axis=1))
        short = np.zeros(len(owner), dtype=bool)
        for count in range(_ROUNDS):
            # Once no case of a point falls short, see whether the new steel has widened any crack.
            busy = self.by_point(short).any(axis=1)[owner]
            stale = (self.seen != areas[owner]).any(axis=1)
            allowed = going & (areas.max(axis=1) <= most)
            which = np.flatnonzero(np.where(busy, short, stale) & allowed[owner])
            if not len(which):
                break
            asked = self._asked(which, areas, 1 + _HASTE * max(count - _PATIENCE, 0))
            short[which] = (asked > self.seen[which]).any(axis=1)
            wanted = np.zeros_like(self.seen)
            wanted[which] = asked
            areas = np.maximum(areas, wanted.reshape(len(areas), -1, 4).max(axis=1))
            areas = tidy(areas)
        return areas

    def holds(self, areas: Array) -> NDArray[np.bool_]:
        """Whether each point was solved with these areas, and meets any limits."""
        rules = self.service.job.rules
        met = (self.seen == areas[self.service.owner]).all(axis=1) & ~self.service.lost
        if rules.crack_width is not None:
            met &= self.widths <= rules.crack_width
            met &= self.stresses <= STEEL_STRESS * rules.fyk
        return self.by_point(met).all(axis=1)
