"""The limit on x/d in bending, as a limit on the moment that concrete alone may carry.

Each layer is taken as the tension steel of a beam along it. Its moment is Wood and Armer's, so the
twist counts. A pull lowers the moment about the bars. A thrust, under which the code sets no limit,
lifts the limit as gradually. What is left over needs compression steel at the other face.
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
    """For each layer as tension steel, shape (points, 4).

    Attributes:
        demand: The moment of each case, shape (points, cases, 4).
        limit: The moment with no compression steel, at the greatest depth of compression.
        gain: The moment that a unit area of compression steel adds.
    """

    demand: Array
    limit: Array
    gain: Array

    def utilisation(self, areas: Array) -> Array:
        """Of each case and layer."""
        return self.demand / (self.limit + self.gain * areas[:, OPPOSITE])[:, None]

    @property
    def compression_steel(self) -> Array:
        """The least area of each layer; infinite if it is needed and lies too deep to help."""
        excess = self.demand.max(axis=1) - self.limit
        with np.errstate(divide="ignore"):
            needed = np.divide(excess, self.gain, out=np.zeros_like(excess), where=excess > 0)
        return needed[:, OPPOSITE]

    @property
    def overload(self) -> Array:
        """The share by which each case passes the limit, shape (points, cases)."""
        return np.maximum((self.demand / self.limit[:, None]).max(axis=2) - 1, 0)


def filling(fck: float) -> float:
    """The mean stress in the compression zone over fcd, by the weaker of the code's two laws."""
    parabola = 1 - ec2.eps_c2(fck) / ec2.eps_cu2(fck) / (ec2.exponent(fck) + 1)
    return float(min(parabola, ec2.block_depth(fck) * ec2.block_strength(fck)))


def _demand(job: Job) -> Array:
    parts = np.moveaxis(job.points.loads, -1, 0)
    nx, ny, _ = _faces.along_bars(job.plates, list(parts[:3]))
    mx, my, mxy = _faces.along_bars(job.plates, list(parts[3:]))
    levels = np.abs(job.points.levels * job.section.h[:, None])[:, None]
    moments = SIDE * np.stack([mx, my, mx, my], axis=-1) + np.abs(mxy)[..., None]
    moments = np.maximum(moments - np.abs(np.stack([nx, ny, nx, ny], axis=-1)) * levels, 0)
    # Skew layers press on the same concrete. The sum bounds its greater principal force.
    overlap = np.abs(np.cos(np.radians(np.diff(job.plates.angles)))).round(12)
    return moments + overlap[..., None] * moments[..., ACROSS] if overlap.any() else moments


def beams(job: Job) -> Beams:
    fck = job.rules.fck
    depth = ec2.depth_limit(fck) * job.depths
    force = filling(fck) * depth * job.section.fcd[:, None]
    cover = job.section.h[:, None] - job.depths[:, OPPOSITE]
    elastic = STEEL_MODULUS * ec2.eps_cu2(fck) * (1 - cover / depth)
    stress = np.clip(elastic, 0, job.section.fyd[:, None])
    return Beams(
        demand=_demand(job),
        limit=force * (job.depths - ec2.block_depth(fck) * depth / 2),
        gain=stress * (job.depths - cover),
    )
