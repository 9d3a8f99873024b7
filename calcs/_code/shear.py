"""Transverse shear. The plate is a beam of unit width along the principal shear of each case."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from calcs import ec2
from calcs._code.job import Job
from calcs.ec2._limits import THINNEST_WITH_LINKS
from calcs.ec2._shear import FLATTEST, STEEPEST
from calcs.typing import Array

LEVER = 0.9
"""z as a share of d, by 6.2.3(1)."""
NO_MOMENT = 0.05
"""A moment below this share of v·h does not tell which face is in tension."""
SLIGHT = 0.1
"""The shear along a layer of bars is checked too, from this share of the principal shear."""


def _along(way: Array, tensor: Array) -> Array:
    """A tensor's normal component in a direction, which is given as (cos², sin², cos·sin)."""
    x, y, xy = np.moveaxis(tensor, -1, 0)
    return way[..., 0] * x + way[..., 1] * y + 2 * way[..., 2] * xy


class Beam(NamedTuple):
    """The plate as a beam in one direction under each case, shape (points, cases).

    Attributes:
        v: Its shear.
        bent: Whether its moment tells which face is in tension.
        bottom: Whether its tension steel is at the bottom. If no moment tells, the weaker face is.
        d: That steel's effective depth, or the lesser of the two if no moment tells.
        plain: Its resistance with no links.
    """

    v: Array
    bent: NDArray[np.bool_]
    bottom: NDArray[np.bool_]
    d: Array
    plain: Array


def beam(job: Job, areas: Array, angle: Array) -> Beam:
    assert job.shears is not None
    rules = job.rules
    h = job.section.h[:, None]
    fcd = job.section.fcd[:, None]
    cos = np.cos(np.radians(angle))
    sin = np.sin(np.radians(angle))
    v = np.abs(job.shears[..., 0] * cos + job.shears[..., 1] * sin)
    way = np.stack([cos * cos, sin * sin, cos * sin], axis=-1)
    sigma = _along(way, job.points.loads[..., :3]) / h
    moment = _along(way, job.points.loads[..., 3:])
    bars = job.plates.sections.along
    first = np.maximum(_along(way, bars[:, None, 0]), 0)
    second = np.maximum(_along(way, bars[:, None, 1]), 0)

    def weighted(values: Array) -> Array:
        """Each face's x and y values by cos² of their angles to the beam, (LL.123)."""
        return first * values.T[::2, :, None] + second * values.T[1::2, :, None]

    d = weighted(job.depths) / (first + second)
    rho = weighted(areas / job.depths)
    faces = np.minimum(
        ec2.shear_without_links(
            d=d, rho=rho, fck=rules.fck, fcd=fcd, sigma=sigma, gamma_c=rules.gamma_c
        ),
        ec2.shear_crushing(d=d, nu=ec2.nu(rules.fck), fcd=fcd),
    )
    bent = np.abs(moment) > NO_MOMENT * v * h
    bottom = np.where(bent, moment > 0, faces[0] <= faces[1])
    depth = np.where(bent, np.where(bottom, d[0], d[1]), d.min(axis=0))
    return Beam(v, bent, bottom, depth, np.where(bottom, faces[0], faces[1]))


@dataclass(frozen=True)
class Shear:
    """Each case's principal shear and what resists it, shape (points, cases).

    Annex LL takes the principal direction alone. But a thrust along it must not excuse a shear
    across cracks that a pull holds open, so the directions of the bars are checked as well.

    Attributes:
        job: The points.
        beams: Along the principal shear, the x bars and the y bars.
        limits: For each beam, the principal shear at which it needs links.
    """

    job: Job
    beams: list[Beam]
    limits: Array

    @classmethod
    def of(cls, job: Job, areas: Array) -> Self:
        assert job.shears is not None
        angle = np.asarray(ec2.principal_shear(*np.moveaxis(job.shears, -1, 0))[1])
        beams = [beam(job, areas, each) for each in (angle, *job.plates.angles.T[..., None])]
        v = beams[0].v
        limits = np.full((len(beams), *v.shape), np.inf)
        limits[0] = beams[0].plain
        for limit, other in zip(limits[1:], beams[1:], strict=True):
            np.divide(other.plain * v, other.v, out=limit, where=other.v > SLIGHT * v)
        return cls(job, beams, limits)

    @property
    def v(self) -> Array:
        return self.beams[0].v

    @property
    def d(self) -> Array:
        """The effective depth for links, which does not depend on the areas."""
        return self.beams[0].d

    @cached_property
    def plain(self) -> Array:
        """The greatest principal shear that needs no links."""
        return self.limits.min(axis=0)

    @property
    def needs_links(self) -> NDArray[np.bool_]:
        return self.v > self.plain

    @property
    def too_thin(self) -> NDArray[np.bool_]:
        """The points that may have no links."""
        thin = self.job.section.h < THINNEST_WITH_LINKS
        return thin & (self.job.rules.detailing == "slab")

    @property
    def _links(self) -> dict[str, Array]:
        return {"z": LEVER * self.d, "fywd": self.job.section.fyd[:, None]}

    @property
    def _struts(self) -> dict[str, Array]:
        nu = np.asarray(ec2.nu(self.job.rules.fck))
        return {"z": LEVER * self.d, "nu": nu, "fcd": self.job.section.fcd[:, None]}

    def needed(self) -> Array:
        """The links for each case at the flattest strut: zero for none, NaN if it crushes."""
        cot = ec2.flattest_strut(self.v, **self._struts)
        asw = ec2.links(self.v, **self._links, cot=1.0) / cot
        return np.where(self.needs_links, asw, 0.0)

    def least(self) -> Array:
        """The least links at each point. There is none where no case needs links."""
        rules = self.job.rules
        applies = self.needs_links.any(axis=1) & (rules.detailing != "none")
        return np.where(applies, ec2.least_links(fck=rules.fck, fyk=rules.fyk), 0.0)

    def cot(self, asw: Array) -> Array:
        """The steepest strut at which each point's links carry each case; zero if none act."""
        steepest = ec2.shear_with_links(asw[:, None], **self._links, cot=STEEPEST)
        acting = self.needs_links & (steepest > 0)
        cot = np.divide(self.v, steepest, out=np.zeros_like(self.v), where=acting)
        return acting * np.clip(cot, STEEPEST, FLATTEST)

    def best_cot(self, asw: Array) -> Array:
        """The strut at which links and concrete fail together, as far as its range allows."""
        steel = ec2.shear_with_links(asw[:, None], **self._links, cot=1.0)
        concrete = 2 * ec2.strut_limit(**self._struts, cot=1.0)
        with np.errstate(divide="ignore"):
            return np.sqrt(np.clip(concrete / steel - 1, STEEPEST**2, FLATTEST**2))

    def utilisation(self, asw: Array) -> Array:
        """Of each case, against the greater of the resistances with links and without."""
        asw = np.where(self.too_thin, 0.0, asw)
        cot = self.best_cot(asw)
        steel = ec2.shear_with_links(asw[:, None], **self._links, cot=cot)
        linked = np.minimum(steel, ec2.strut_limit(**self._struts, cot=cot))
        resistance = np.maximum(self.plain, linked)
        with np.errstate(divide="ignore"):
            return np.divide(self.v, resistance, out=np.zeros_like(self.v), where=self.v > 0)

    def loads(self, asw: Array) -> Array:
        """The cases for strength, with the pull of the struts wherever links act."""
        assert self.job.shears is not None
        pull = ec2.link_forces(*np.moveaxis(self.job.shears, -1, 0), cot=self.cot(asw))
        loads = self.job.points.loads.copy()
        loads[..., :3] += np.stack(pull, axis=-1)
        return loads
