"""The least steel that holds the cracks to their limit, and the bars to their stress in service.

Each round takes the width of every crack as a power of the areas at its face, finds the least areas
by that model, and solves the section again. The first rounds may also take back steel that an
earlier one added. Later ones only add, so the search ends on the safe side.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from calcs import ec2
from calcs._checks import Value
from calcs._code.job import Job
from calcs._code.service import TRACE, Cracks, Service, face_sums, pairs, steel_stress
from calcs._layers import ACROSS
from calcs.ec2._cracks import STEEL_STRESS
from calcs.shell._kernel.algebra import Records
from calcs.shell._trials import Rows
from calcs.typing import Array

RESULTS = ("wk", "sigma_s", "sigma_c", "sigma_c0")
"""A point's widest crack, and greatest stresses in bars and concrete; the last is before creep."""

_ENOUGH = 0.9995
"""A design stays within this share of a limit, so that round-off cannot fail it in a check."""
_AIM = 0.996
"""Each round aims at this share, so that a few rounds pass the first."""
_SETTLED = 0.005
"""A point that passes is left alone once a round would save less than this share of its steel."""
_FREE_ROUNDS = 10
_HASTE = 0.3
"""After the free rounds, new steel is drawing force to itself. Each step then grows by this."""
_ROUNDS = 60  # Five are usual.
_LONGEST = np.log(3.0)
"""No round changes an area more than threefold."""
_SEED = 0.02
"""mm²/mm. A layer that needs steel starts from at least this."""
_SKEW_CASES = 2
"""A round serves this many of the worst skew cracks at each face."""
_ANY_WIDTH = 1e3
"""mm. With no limit on the width, the stress alone counts."""
_TINY = 1e-30


def _excess(values: Array, limit: float) -> Array:
    """The logarithm of the factor by which each value must fall."""
    return np.log(np.maximum(values, _TINY) / (_AIM * limit))


def _skew_powers(cracks: Cracks, bars: Array) -> Array:
    """The rate at which log(width) of each skew crack falls as each layer's log(area) grows."""
    bond = cracks.oblique
    holding = np.abs(np.cos(np.radians(pairs(cracks.angle) - bars))) / bond.spacing
    # A layer that is not stretched still helps, if the crack crosses it.
    opening = bond.mean + _TINY * holding
    power = opening / pairs(face_sums(opening))
    return np.maximum(power + bond.yielding * holding / pairs(face_sums(holding)), _TINY)


def _for_skew(growth: Array, excess: Array, powers: Array, areas: Array) -> Array:
    """The growth in log(area), raised so as to close each face's worst skew crack.

    `excess` has the shape (points, cases, 2), and `powers` (points, cases, 4).
    """
    worst = pairs((excess - face_sums(powers * growth[:, None])).argmax(axis=1))[:, None]
    needed = np.take_along_axis(pairs(excess), worst, axis=1)[:, 0]
    power = np.take_along_axis(powers, worst, axis=1)[:, 0]
    other = power[:, ACROSS]
    # The gain of a unit of area falls about as the area squared. The best split evens the gains.
    lead = np.log(power / areas * areas[:, ACROSS] / other) / 2
    best = (needed + other * lead) / (power + other)
    alone = (needed - other * growth[:, ACROSS]) / power
    return np.maximum(np.minimum(best, alone), growth)


@dataclass(frozen=True)
class Control:
    """The cracks at each point, kept up to date as its areas change.

    Attributes:
        service: The trials.
        widths: Of each case, shape (points, cases).
        stresses: The greatest in the bars under each case.
        seen: The areas that each point was last solved with.
    """

    service: Service
    widths: Array
    stresses: Array
    seen: Array

    @classmethod
    def of(cls, job: Job) -> Self:
        assert job.service is not None
        shape = job.service.shape[:2]
        unseen = np.full((len(job), 4), np.nan)
        return cls(Service.of(job), np.zeros(shape), np.zeros(shape), unseen)

    def part(self, points: NDArray[np.bool_]) -> "Control":
        """A copy for some of the points, with their strains."""
        rows = points[self.service.owner]
        service = Service.of(self.service.job[points])
        service.trials.rows.strain = self.service.trials.rows.strain[rows]
        service.trials.rows.outcome = self.service.trials.rows.outcome[rows]
        return Control(service, self.widths[points], self.stresses[points], self.seen[points])

    def by_point(self, values: np.ndarray) -> Value:
        """Values with a row for each case of each point, on two axes."""
        return values.reshape(-1, self.widths.shape[1], *values.shape[1:])

    @property
    def lost(self) -> Value:
        """Whether the strains of some case were not found."""
        return self.by_point(self.service.lost).any(axis=1)

    def results(self) -> list[Array]:
        """The `RESULTS` of each case, shape (points, cases). The last takes a further solve."""
        concrete = self.service.concrete_stress(), self.service.stress_at_loading(self.seen)
        return [self.widths, self.stresses, *map(self.by_point, concrete)]

    def record(self, found: Records) -> None:
        """Give each point the `RESULTS` of its worst cases."""
        for name, values in zip(RESULTS, self.results(), strict=True):
            found[name] = values.max(axis=1)

    def within(self, share: float) -> Value:
        """Whether each point, as last solved, is within this share of the limits."""
        rules = self.service.job.rules
        narrow = self.widths <= share * (rules.crack_width or np.inf)
        return (narrow & (self.stresses <= share * STEEL_STRESS * rules.fyk)).all(axis=1)

    def update(self, points: Rows, areas: Array) -> Cracks:
        """Solve every case of these points, whose `areas` are among those of all points."""
        which = self.by_point(self.service.trials.everything)[points].ravel()
        cracks = self.service.cracks(which, areas)
        carried = self.service.carried[which]
        stress = steel_stress(cracks, areas[self.service.owner[which]]).max(axis=1)
        self.widths[points] = self.by_point(np.where(carried, cracks.width, np.inf))
        self.stresses[points] = self.by_point(np.where(carried, stress, np.inf))
        self.seen[points] = areas[points]
        return cracks

    def _asked(self, points: Rows, cracks: Cracks, floor: Array, haste: float) -> Array:
        """The least areas, from `floor` up, that the model of these points' cracks allows."""
        job = self.service.job
        limit = job.rules.crack_width or _ANY_WIDTH
        cases = self.widths.shape[1]
        own = self.seen[points]
        areas = np.maximum(own, TRACE)
        # A bar's stress and strain fall as one over its area.
        straight = _excess(cracks.straight, limit) / (1 + cracks.across.yielding)
        stress = steel_stress(cracks, own.repeat(cases, axis=0))
        growth = np.maximum(straight, _excess(stress, STEEL_STRESS * job.rules.fyk))
        least = np.maximum(np.log(np.maximum(floor, TRACE) / areas), -_LONGEST)
        growth = np.maximum(self.by_point(growth).max(axis=1), least)

        excess = self.by_point(_excess(cracks.skew, limit))
        powers = self.by_point(
            _skew_powers(cracks, job.points.angles[points].repeat(cases, axis=0))
        )
        for _ in range(min(cases, _SKEW_CASES)):
            growth = _for_skew(growth, excess, powers, areas)
        asked = own * np.exp(np.minimum(haste * growth, _LONGEST))
        asked = np.where(growth > 0, np.maximum(asked, _SEED), asked)
        # The spacing of cracks may drop once the bars are close, so stop there and look again.
        close = self.service.close[points]
        return np.maximum(
            np.where(own < close, np.minimum(asked, close * (1 + 1e-6)), asked), floor
        )

    def reinforce(
        self, floor: Array, going: NDArray[np.bool_], tidy: Callable[[Array], Array]
    ) -> Array:
        """The areas `floor`, with what the cracks need at the points that are `going`.

        `tidy` applies the other rules to new areas. A point gives up at the greatest steel.
        """
        areas = floor.copy()
        most = np.maximum(ec2.greatest_steel(h=self.service.job.section.h), floor.max(axis=1))
        points = np.flatnonzero(going & ((self.seen != areas).any(axis=1) | ~self.within(_ENOUGH)))
        for count in range(_ROUNDS):
            if not len(points):
                break
            cracks = self.update(points, areas)
            late = max(count - _FREE_ROUNDS, 0)
            asked = areas.copy()
            least = (areas if late else floor)[points]
            asked[points] = self._asked(points, cracks, least, 1 + _HASTE * late)
            asked = tidy(np.minimum(asked, most[:, None]))[points]
            own = areas[points]
            saves = asked.sum(axis=1) < (1 - _SETTLED) * own.sum(axis=1)
            moves = (saves | ~self.within(_ENOUGH)[points]) & (asked != own).any(axis=1)
            points = points[moves]
            areas[points] = asked[moves]
        return np.where(going[:, None], self.seen, floor)
