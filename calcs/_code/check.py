"""The utilisation of given bars under each rule of the code."""

import numpy as np

from calcs._code import ductility, limits
from calcs._code.control import RESULTS, Control
from calcs._code.job import Job
from calcs._code.shear import Shear
from calcs._layers import ACROSS
from calcs.ec2._cracks import STEEL_STRESS
from calcs.shell import _capacity
from calcs.shell._kernel.algebra import Records, records
from calcs.typing import Array

CHECKS = ("strength", "ductility", "shear", "minimum", "maximum", "cracks", "stress")
STRENGTH, DUCTILITY, SHEAR, MINIMUM, MAXIMUM, CRACKS, STRESS = range(len(CHECKS))

FOUND = np.dtype(
    [
        ("used", float, len(CHECKS)),  # zero where a check does not apply; NaN if a solver failed
        ("case", np.intp, len(CHECKS)),  # the worst case of each
        ("ties", bool),
        ("brittle", bool),
        *((name, float) for name in RESULTS),
    ]
)

_ROUND_OFF = 1e-6
"""A utilisation that is no more than this above 1 is 1."""


def _ratio(needed: Array, given: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.divide(needed, given, out=np.zeros_like(needed), where=needed > 0)


def _note(found: Records, check: int, used: Array) -> None:
    """Keep the worst of each point's cases."""
    found.used[:, check] = used.max(axis=1)
    found.case[:, check] = used.argmax(axis=1)


def made(job: Job) -> list[int]:
    """The checks that the job has the rules and the loads for."""
    checks = [STRENGTH, DUCTILITY]
    if job.shears is not None:
        checks.append(SHEAR)
    if job.rules.detailing != "none":
        checks += [MINIMUM, MAXIMUM]
    if job.service is not None:
        checks += [STRESS] if job.rules.crack_width is None else [CRACKS, STRESS]
    return checks


def least_areas(job: Job, loads: Array) -> Array:
    """The code's least area of each layer, where `loads` are the cases for strength as they act."""
    return np.maximum(limits.least(job, loads), limits.least(job, job.service))


def _in_service(job: Job, areas: Array, found: Records) -> None:
    control = Control.of(job)
    control.update(np.arange(len(job)), areas)
    control.record(found)
    _note(found, CRACKS, control.widths / (job.rules.crack_width or 1))
    _note(found, STRESS, control.stresses / (STEEL_STRESS * job.rules.fyk))
    if job.rules.crack_width is None:
        found.used[:, CRACKS] = 0.0
    found.used[control.lost, CRACKS] = np.nan


def _check(job: Job) -> Records:
    areas = job.points.given[:, :4]
    asw = job.points.given[:, 4]
    found = records(len(job), FOUND)
    loads = job.points.loads
    lacking = np.zeros(len(job))
    if job.shears is not None:
        shear = Shear.of(job, areas)
        _note(found, SHEAR, shear.utilisation(asw))
        loads = shear.loads(asw)
        # With no links at all it is the shear that fails.
        lacking = _ratio(shear.least() * (asw > 0), asw)

    strength = _capacity.check(job.under(loads), areas / job.points.area, True)
    with np.errstate(divide="ignore"):
        found.used[:, STRENGTH] = 1 / strength.factor
    found.case[:, STRENGTH] = strength.case
    beams = ductility.beams(job)
    _note(found, DUCTILITY, beams.utilisation(areas).max(axis=2))
    found.ties = strength.ties | (beams.overload.any(axis=(1, 2)) & areas.any(axis=1))
    found.brittle = strength.brittle

    least = np.maximum(least_areas(job, loads), limits.transverse(job.rules) * areas[:, ACROSS])
    found.used[:, MINIMUM] = np.maximum(_ratio(least, areas).max(axis=1), lacking)
    found.used[:, MAXIMUM] = limits.fullness(job, loads, areas)
    found.case[:, [MINIMUM, MAXIMUM]] = strength.case[:, None]
    if job.service is not None:
        _in_service(job, areas, found)
    found.used = np.where(found.used <= 1 + _ROUND_OFF, np.minimum(found.used, 1), found.used)
    return found


def check(job: Job) -> Records:
    """A `FOUND` for each point, whose `given` values are its four areas and its links."""
    return job.in_chunks(_check)
