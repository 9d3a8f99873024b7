"""The cracked section under lasting loads, and the widths of its cracks by 7.3.4.

A face has three cracks to try: one across each of its layers, and one across its principal tension.
The last has the spacing of (7.15). It opens by the principal strain, less what the concrete between
the cracks takes off each layer, as in (G.23) of the 2023 edition. The code asks for it only beyond
15° from the bars. Taken at every angle, it leaves the width no jump.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from calcs import ec2
from calcs._code.job import SIDE, Job
from calcs.ec2._cracks import LEAST_MEAN_STRAIN
from calcs.ec2._materials import STEEL_MODULUS
from calcs.shell._kernel.newton import CARRIED, LOST
from calcs.shell._trials import Rows, Trials
from calcs.tensor import principal
from calcs.typing import Array

TRACE = 1e-5
"""mm²/mm. A layer with no bars has this area, so that its strain has one value."""
_PER_MILLE = 1000.0
_MECHANISM = 50.0
"""‰. Bars and concrete stay elastic up to this strain. Beyond it, the load is not carried."""
_SHALLOWEST = 1e-6
"""The least depth of a crack, as a share of the thickness."""
_FACES = SIDE[::2]


class Bond(NamedTuple):
    """How each layer holds a crack in its face, shape (rows, 4).

    Attributes:
        x: The depth of the compression zone in the crack's direction.
        spacing: sr,max.
        mean: εsm − εcm along the layer.
        yielding: The rate at which log(spacing) falls as log(area) grows.
    """

    x: Array
    spacing: Array
    mean: Array
    yielding: Array


class Cracks(NamedTuple):
    """The cracks under one load on each row.

    Attributes:
        strain: (εx, εy, γxy) at the mid-plane, and their rates of change with z.
        bar_strain: Along each layer.
        straight: The width of the crack across each layer, shape (rows, 4).
        across: How each layer holds that crack.
        angle: The direction of the principal tension at each face's net, shape (rows, 2).
        opening: The strain in that direction, at the level of the bars that lie along it.
        skew: The width of the crack across it.
        oblique: How each layer holds that crack.
    """

    strain: Array
    bar_strain: Array
    straight: Array
    across: Bond
    angle: Array
    opening: Array
    skew: Array
    oblique: Bond

    @property
    def width(self) -> Array:
        return np.maximum(self.straight.max(axis=1), self.skew.max(axis=1))


def _along(strain: Array, angle: Array) -> tuple[Array, Array]:
    """The mid-plane's strain in some directions, and its rate of change with z."""
    double = np.radians(2 * angle)
    cos = np.cos(double)
    sin = np.sin(double)

    def normal(x: Array, y: Array, shear: Array) -> Array:
        return ((x + y) + (x - y) * cos + shear * sin) / 2

    parts = strain.T[..., None]
    return normal(*parts[:3]), normal(*parts[3:])


def _principal(strain: Array, z: Array) -> tuple[Array, Array, Array]:
    x, y, shear = strain.T[:3, :, None] + z * strain.T[3:, :, None]
    return principal(x, y, shear / 2)


def pairs(values: np.ndarray) -> np.ndarray:
    """Each face's value, for both of its layers."""
    return values.repeat(2, axis=-1)


def face_sums(values: Array) -> Array:
    """The sum of each face's two layers."""
    return values[..., ::2] + values[..., 1::2]


def close_area(job: Job) -> Array:
    """The area of each layer when its bars have the widest spacing that (7.11) allows."""
    diameter = np.array(job.rules.diameters)
    cover = job.section.h[:, None] - job.depths - diameter / 2
    return np.pi / 4 * diameter**2 / ec2.widest_bar_spacing(cover=cover, diameter=diameter)


@dataclass(frozen=True)
class Service:
    """A trial for every service case of every point, in one list. Each keeps its last strains.

    `close` is the least area at which each layer's bars are close enough for (7.11).
    """

    job: Job
    trials: Trials
    close: Array

    @classmethod
    def of(cls, job: Job) -> Self:
        assert job.service is not None
        plates = job.under(job.service)
        trials = Trials.of(plates, np.zeros((len(job), 4)))
        sections = plates.sections.copy()
        sections.modulus = job.rules.modulus / job.section.fcd / _PER_MILLE
        sections.yield_strain = 2 * _MECHANISM
        sections.bar_limit = _MECHANISM
        sections.peak_strain = _MECHANISM
        sections.crush_strain = _MECHANISM
        trials.rows.known = 1.0  # Nothing yields, so there is no need to look back.
        return cls(job, Trials(sections, trials.rows), close_area(job))

    @property
    def owner(self) -> Rows:
        """The point of each row."""
        return self.trials.rows.point

    @property
    def lost(self) -> NDArray[np.bool_]:
        """The rows whose strains were not found."""
        return self.trials.rows.outcome == LOST

    @property
    def carried(self) -> NDArray[np.bool_]:
        return self.trials.rows.outcome == CARRIED

    def _strains(self, which: Rows, areas: Array) -> Array:
        points = self.job.points
        owner = self.owner[which]
        yield_stress = STEEL_MODULUS * 2 * _MECHANISM / _PER_MILLE
        self.trials.rows.area[which] = areas * (yield_stress / points.force[owner, None])
        self.trials.run(which)
        strain = self.trials.rows.strain[which] / _PER_MILLE
        strain[:, 3:] /= points.section.h[owner, None]
        return strain

    def _bond(self, owner: Rows, areas: Array, stretch: Array, middle: Array, rate: Array) -> Bond:
        """For cracks across the directions whose strains are `middle` + `rate`·z."""
        rules = self.job.rules
        h = self.job.section.h[owner, None]
        d = self.job.depths[owner]
        close = self.close[owner]
        diameter = np.array(rules.diameters)
        greater = np.maximum(middle + np.abs(rate) * h / 2, np.finfo(float).tiny)
        ratio = np.clip(middle - np.abs(rate) * h / 2, -greater / _SHALLOWEST, greater) / greater
        x = h - h / (1 - np.minimum(ratio, 0))
        height = ec2.effective_height(h=h, d=d, x=x)
        bars = {"cover": h - d - diameter / 2, "diameter": diameter}
        k2 = (1 + np.maximum(ratio, 0)) / 2
        # (7.14) alone could give wider bars the closer cracks, and so less steel the finer ones.
        spacing = ec2.crack_spacing(**bars, rho=np.maximum(areas, close) / height, k2=k2)
        by_cover = ec2.crack_spacing(**bars, rho=np.finfo(float).max)
        wide = areas < close
        unbonded = wide * ec2.unbonded_crack_spacing(h=h, x=x)
        mean = ec2.mean_strain(
            STEEL_MODULUS * stretch,
            rho=areas / height,
            fct=ec2.fctm(rules.fck),
            ecm=ec2.ecm(rules.fck),
        )
        yielding = np.where(wide, 0.0, 1 - by_cover / spacing)
        return Bond(x, np.maximum(spacing, unbonded), np.asarray(mean), yielding)

    def cracks(self, which: Rows, areas: Array) -> Cracks:
        """The cracks of these rows, with `areas` at the points."""
        owner = self.owner[which]
        areas = np.maximum(areas[owner], TRACE)
        strain = self._strains(which, areas)
        h = self.job.section.h[owner, None]
        levels = self.job.points.levels[owner] * h
        bars = self.job.points.angles[owner]

        middle, rate = _along(strain, bars)
        bar_strain = middle + rate * levels
        stretch = np.maximum(bar_strain, 0)
        across = self._bond(owner, areas, stretch, middle, rate)
        cracked = middle + rate * SIDE * h / 2 > 0
        straight = cracked * ec2.crack_width(across.spacing, across.mean)

        angle = _principal(strain, face_sums(levels) / 2)[2]
        middle, rate = _along(strain, angle)
        weights = np.cos(np.radians(pairs(angle) - bars)) ** 2
        opening = np.maximum(middle + rate * face_sums(weights * levels) / face_sums(weights), 0)
        oblique = self._bond(owner, areas, stretch, pairs(middle), pairs(rate))
        mean = np.maximum(opening - face_sums(stretch - oblique.mean), LEAST_MEAN_STRAIN * opening)
        spacing = ec2.skew_crack_spacing(
            oblique.spacing[:, ::2],
            oblique.spacing[:, 1::2],
            angle=angle - bars[:, :1],
            crossing=bars[:, 1:2] - bars[:, :1],
        )
        cracked = middle + rate * _FACES * h / 2 > 0
        skew = cracked * ec2.crack_width(spacing, mean)
        return Cracks(strain, bar_strain, straight, across, angle, opening, skew, oblique)

    def concrete_stress(self) -> Array:
        """The greatest compression under each row's last strains, as a positive number."""
        shortening = -_principal(self.trials.rows.strain, _FACES / 2)[1].min(axis=1)
        return self.job.rules.modulus * np.maximum(shortening, 0) / _PER_MILLE

    def stress_at_loading(self, areas: Array) -> Array:
        """The same before any creep, with `areas` at the points; infinite if none was found."""
        fresh = Service.of(replace(self.job, rules=replace(self.job.rules, creep=0.0)))
        fresh.trials.rows.strain = self.trials.rows.strain * self.carried[:, None]
        fresh._strains(fresh.trials.everything, np.fmax(areas[self.owner], TRACE))
        return np.where(fresh.carried, fresh.concrete_stress(), np.inf)


def steel_stress(cracks: Cracks, areas: Array) -> Array:
    """The tension in each layer of each row, whose `areas` these are; zero with no bars."""
    return STEEL_MODULUS * np.where(areas > 0, np.maximum(cracks.bar_strain, 0), 0.0)
