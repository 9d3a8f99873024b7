"""The limit on x/d in bending, as a limit on the moment that concrete alone may carry.

Each layer is taken as the tension steel of a beam along it. Its moment is Wood and Armer's, so the
twist counts. A pull lowers the moment about the bars. A thrust, under which the code sets no limit,
lifts the limit as gradually. The concrete has the strength that the stress field gives it, which is
lower at a face that is also stretched. What is left over needs compression steel at that face.
"""

from typing import NamedTuple

import numpy as np

from calcs import ec2
from calcs._code.job import SIDE, Job
from calcs._layers import ACROSS, OPPOSITE
from calcs.ec2._materials import STEEL_MODULUS
from calcs.shell import _faces
from calcs.typing import Array


class Beams(NamedTuple):
    """Each layer as tension steel.

    Attributes:
        demand: The moment of each case, shape (points, cases, 4).
        limit: Each case's moment with no compression steel, at the greatest depth of compression.
        force: The concrete's force at that depth and its full strength, shape (points, 4).
        stress: That of the compression steel there.
        lever: The distance between the two layers.
    """

    demand: Array
    limit: Array
    force: Array
    stress: Array
    lever: Array

    def utilisation(self, areas: Array) -> Array:
        """Of each case and layer."""
        return self.demand / (self.limit + (self.stress * self.lever * areas[:, OPPOSITE])[:, None])

    def _to_carry(self, force: Array) -> Array:
        """The compression steel for these forces; infinite if it lies too deep to help."""
        with np.errstate(divide="ignore"):
            needed = np.divide(force, self.stress, out=np.zeros_like(force), where=force > 0)
        return needed[:, OPPOSITE]

    @property
    def compression_steel(self) -> Array:
        """The least area of each layer."""
        excess = (self.demand - self.limit).max(axis=1)
        return self._to_carry(excess / np.maximum(self.lever, np.finfo(float).eps))

    def balancing(self, pulls: Array) -> Array:
        """The least areas that keep the zone within its limit when bent bars yield with `pulls`."""
        return self._to_carry((pulls - self.force) * self.demand.any(axis=1))

    @property
    def overload(self) -> Array:
        """The share by which each case passes the limit, shape (points, cases, 4)."""
        return np.maximum(self.demand / self.limit - 1, 0)


def filling(fck: float) -> float:
    """The mean stress in the compression zone over fcd, by the weaker of the code's two laws."""
    parabola = 1 - ec2.eps_c2(fck) / ec2.eps_cu2(fck) / (ec2.exponent(fck) + 1)
    return float(min(parabola, ec2.block_depth(fck) * ec2.block_strength(fck)))


def _demand(job: Job, relaxed: bool) -> Array:
    parts = np.moveaxis(job.points.loads, -1, 0)
    nx, ny, _ = _faces.along_bars(job.plates, list(parts[:3]))
    mx, my, mxy = _faces.along_bars(job.plates, list(parts[3:]))
    levels = np.abs(job.points.levels * job.section.h[:, None])[:, None]
    moments = SIDE * np.stack([mx, my, mx, my], axis=-1) + np.abs(mxy)[..., None]
    normal = np.stack([nx, ny, nx, ny], axis=-1)
    moments = np.maximum(moments - (np.abs(normal) if relaxed else normal) * levels, 0)
    # Skew layers press on the same concrete. The sum bounds its greater principal force.
    overlap = np.abs(np.cos(np.radians(np.diff(job.plates.angles)))).round(12)
    return moments + overlap[..., None] * moments[..., ACROSS] if overlap.any() else moments


def greatest_force(job: Job) -> Array:
    """The concrete's force against each layer, at its full strength and the greatest depth."""
    fck = job.rules.fck
    return filling(fck) * ec2.depth_limit(fck) * job.depths * job.section.fcd[:, None]


def beams(job: Job, relaxed: bool = True) -> Beams:
    """If not `relaxed`, a thrust adds to the moment about the bars, as it truly does."""
    fck = job.rules.fck
    depth = ec2.depth_limit(fck) * job.depths
    force = greatest_force(job)
    cover = job.section.h[:, None] - job.depths[:, OPPOSITE]
    elastic = STEEL_MODULUS * ec2.eps_cu2(fck) * (1 - cover / depth)
    stress = np.clip(elastic, 0, job.section.fyd[:, None])
    moment = force * (job.depths - ec2.block_depth(fck) * depth / 2)
    far_faces = _faces.strength(job.plates)[..., ::-1].repeat(2, axis=-1)
    return Beams(
        _demand(job, relaxed), far_faces * moment[:, None], force, stress, job.depths - cover
    )
