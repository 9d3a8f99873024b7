"""Least and greatest steel, by 9.3 for slabs and 9.6 for walls."""

import numpy as np

from calcs import ec2
from calcs._code.job import Job, Rules
from calcs._layers import OPPOSITE
from calcs.ec2._limits import SLAB_SECONDARY, WALL_HORIZONTAL
from calcs.shell import _faces
from calcs.typing import Array


def least(job: Job, loads: Array | None) -> Array:
    """The least area of each layer. In a slab it applies where one of `loads` stretches it."""
    rules = job.rules
    if rules.detailing == "wall":
        return np.repeat(np.asarray(ec2.least_wall_steel(h=job.section.h))[:, None], 4, axis=1)
    if rules.detailing == "none" or loads is None:
        return np.zeros((len(job), 4))
    stretched = _faces.stretched(job.under(loads)).any(axis=1)
    area = ec2.least_slab_steel(d=job.depths, fck=rules.fck, fyk=rules.fyk)
    return np.where(stretched, area, 0.0)


def transverse(rules: Rules) -> Array:
    """Each layer's least share of the layer that crosses it."""
    if rules.detailing == "wall":
        horizontal = [direction != rules.vertical for direction in "xyxy"]
        return np.where(horizontal, WALL_HORIZONTAL, 0.0)
    return np.full(4, SLAB_SECONDARY if rules.detailing == "slab" else 0.0)


def counted(job: Job, loads: Array, areas: Array) -> Array:
    """The steel that each layer sets against the greatest allowed.

    That is both faces together. But a slab's tension and compression steel each have the limit,
    so its faces count apart where `loads` stretch one at a time.
    """
    both = areas + areas[:, OPPOSITE]
    if job.rules.detailing != "slab":
        return both
    stretched = _faces.stretched(job.under(loads))
    other = stretched[..., OPPOSITE]
    apart = (stretched | other).any(axis=1) & ~(stretched & other).any(axis=1)
    return np.where(apart, areas, both)


def fullness(job: Job, loads: Array, areas: Array) -> Array:
    """The utilisation of the greatest steel at each point; zero where no such rule applies."""
    if job.rules.detailing == "none":
        return np.zeros(len(job))
    return counted(job, loads, areas).max(axis=1) / ec2.greatest_steel(h=job.section.h)
