"""The steps of a design to the code.

1. Find the least steel for strength, with the compression steel that the limit on x/d asks for.
2. Add the least steel of the code and of the user, and then what the cracks need.
3. Give links to the points where that steel leaves the shear resistance too low. Their struts pull
   on the four layers, so find the steel for strength again.
4. Prove the strains of every case, and the cracks, until neither adds steel.

No step takes steel away. So the resistance without links never falls, and a check of the result
finds links needed in no case for which the design has none.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from calcs import ec2
from calcs._code import ductility, limits
from calcs._code.control import RESULTS, Control
from calcs._code.job import Job
from calcs._code.shear import Shear
from calcs._layers import ACROSS, with_transverse
from calcs.shell import _steel
from calcs.shell._kernel.algebra import Records, records
from calcs.shell._steel import FAILED, OK, TOO_MUCH, Limits
from calcs.typing import Array, Booleans

STATUS = np.append(_steel.STATUS, ["shear crushes", "too thin for links", "cracks too wide"])
SHEAR_CRUSHES, TOO_THIN, TOO_WIDE = range(len(_steel.STATUS), len(STATUS))
CAUSES = np.array(["none", "strength", "minimum", "cracks"], dtype=object)
NONE, STRENGTH, MINIMUM, CRACKS = range(4)

FOUND = np.dtype(
    [
        *_steel.FOUND.descr,  # `case` counts among the service cases if the cracks are too wide
        ("cause", np.intp, 4),  # what governs each layer
        ("least", float, 4),  # the least areas in force
        ("asw", float),
        *((name, float) for name in RESULTS),
    ]
)

_AREA_STEP = 1e-4
_LINK_STEP = 1e-7
"""The output's 0.1 mm²/m and 0.1 mm²/m². The rules are met by the values as they are written."""
_NOISE = 2e-7
"""This share of an area is the solver's round-off, and must not round it up."""
_FULLY_TIED = 0.02
"""Compression steel counts in full once a case is this share beyond the limit on x/d."""
_PROOFS = 20  # Two are usual.


def _round_up(values: Array, step: float) -> Array:
    return np.ceil(values / step * (1 - _NOISE)) * step + 0.0


@dataclass
class _Steel:
    """The bars of some points, as they grow.

    Attributes:
        job: The points. Their `given` values are the user's minimum, transverse share and maximum.
        found: A `FOUND` for each.
        push: The share of the bars that each case counts in compression.
    """

    job: Job
    found: Records
    push: Array

    def __getitem__(self, rows: NDArray[np.bool_]) -> "_Steel":
        return _Steel(self.job[rows], self.found[rows].view(Records), self.push[rows])

    @property
    def going(self) -> NDArray[np.bool_]:
        return self.found.outcome == OK

    @property
    def transverse(self) -> Array:
        return np.maximum(limits.transverse(self.job.rules), self.job.points.given[:, 1:2])

    def tidy(self, areas: Array) -> Array:
        """The areas with the least steel and the transverse rule, as they will be written."""
        areas = _round_up(np.maximum(areas, self.found.least), _AREA_STEP)
        return _round_up(with_transverse(areas, self.transverse), _AREA_STEP)

    def grow(self, areas: Array, cause: int) -> NDArray[np.bool_]:
        """Take any larger areas, for this cause. Returns the points that changed."""
        found = self.found
        areas = self.tidy(np.maximum(areas, found.areas))
        grown = areas > found.areas
        found.cause[grown] = cause
        found.areas = areas
        return grown.any(axis=1)

    def refuse(self, points: Booleans, outcome: int, scores: Array | None = None) -> None:
        """Fail those points that have not failed yet, for the case with the highest score."""
        points = points & self.going
        self.found.outcome[points] = outcome
        if scores is not None:
            self.found.case[points] = scores[points].argmax(axis=1)


def _maximum(job: Job) -> Array:
    """The user's greatest area, in the solver's unit."""
    return job.points.given[:, 2] * job.section.h / job.points.area[:, 0]


def _tied(job: Job, beams: ductility.Beams) -> tuple[Array, Array]:
    """The least and the greatest share of the bars that each case counts in compression.

    Past the limit on x/d, the stress field counts them at just the stress that their strain gives.
    """
    share = (beams.stress / job.section.fyd[:, None])[:, None]
    past = np.minimum(beams.overload / _FULLY_TIED, 1)
    return (past * share).max(axis=2), 1 - (past * (1 - share)).max(axis=2)


def _for_strength(job: Job) -> _Steel:
    beams = ductility.beams(job)
    floor = beams.compression_steel
    hopeless = floor.max(axis=1) > job.points.given[:, 2] * job.section.h
    floor[hopeless] = 0.0
    tied = _tied(job, beams)
    first, push = _steel.optimum(job.plates, _maximum(job), True, floor / job.points.area, tied)

    found = records(len(job), FOUND)
    found.outcome = first.outcome
    found.case = first.case
    found.ties = floor.any(axis=1)
    code = np.maximum(limits.least(job, job.points.loads), limits.least(job, job.service))
    found.least = np.maximum(code, job.points.given[:, :1])
    steel = _Steel(job, found, push)
    steel.refuse(hopeless, _steel.CRUSHED, beams.overload.max(axis=2))
    steel.grow(np.maximum(first.areas * job.points.area, floor), STRENGTH)
    return steel


def _balance(steel: _Steel) -> NDArray[np.bool_]:
    """Add compression steel where that for the cracks would deepen the zone past its limit."""
    found = steel.found
    pulls = (found.cause == CRACKS) * found.areas * steel.job.section.fyd[:, None]
    some = steel.going & (pulls > ductility.greatest_force(steel.job)).any(axis=1)
    if not some.any():
        return some
    job = steel.job[some]
    normal = np.abs(job.points.loads[..., :3]).max(axis=(1, 2))
    needed = np.zeros_like(pulls)
    needed[some] = ductility.beams(job).balancing(pulls[some] - normal[:, None])
    hopeless = needed.max(axis=1) > steel.job.points.given[:, 2] * steel.job.section.h
    steel.refuse(hopeless, TOO_MUCH)
    changed = steel.grow(np.where(hopeless[:, None], 0.0, needed), STRENGTH)
    found.ties |= changed
    return changed


def _for_cracks(steel: _Steel, control: Control | None) -> NDArray[np.bool_]:
    """Returns the points that changed."""
    if control is None:
        return np.zeros(len(steel.job), dtype=bool)
    changed = steel.grow(control.reinforce(steel.found.areas, steel.going, steel.tidy), CRACKS)
    if _balance(steel).any():
        _for_cracks(steel, control)
    return changed


def _give_links(steel: _Steel, shear: Shear) -> None:
    needed = shear.needed()
    steel.refuse(np.isnan(needed).any(axis=1), SHEAR_CRUSHES, np.isnan(needed) * shear.v)
    steel.refuse(shear.needs_links.any(axis=1) & shear.too_thin, TOO_THIN, needed)
    asw = np.maximum(np.nan_to_num(needed).max(axis=1), shear.least())
    steel.found.asw = steel.going * np.ceil(asw / _LINK_STEP) * _LINK_STEP


def _with_struts(steel: _Steel, control: Control | None) -> None:
    """The last two steps, for points with links."""
    job = steel.job
    found = steel.found
    shear = Shear.of(job, found.areas)
    # The cases with links come first, and are padded with no load.
    count = shear.needs_links.sum(axis=1).max()
    cases = np.argsort(~shear.needs_links, axis=1, kind="stable")[:, :count]
    rows = np.arange(len(job))[:, None]
    loads = (shear.loads(found.asw) * shear.needs_links[..., None])[rows, cases]
    found.least = np.maximum(found.least, limits.least(job, loads))
    unit = job.points.area
    floor = steel.tidy(found.areas) / unit
    _, most = _tied(job, ductility.beams(job))
    tied = steel.push[rows, cases], most[rows, cases]
    second, push = _steel.optimum(job.under(loads), _maximum(job), True, floor, tied)
    found.outcome = second.outcome
    changed = steel.grow(second.areas * unit, STRENGTH) | ~steel.going
    found.case[changed] = cases[rows[:, 0], second.case][changed]

    # A check may find that the added steel makes links needless, so the plain cases count too.
    plain = job.points.loads.shape[1]
    every = replace(job.points, loads=np.concatenate([job.points.loads, loads], axis=1))
    _prove(_Steel(replace(job, points=every), found, np.hstack([steel.push, push])), control)
    pulled = (found.case >= plain) & (found.outcome != TOO_WIDE)
    found.case[pulled] = cases[pulled, found.case[pulled] - plain]


def _prove(steel: _Steel, control: Control | None) -> None:
    """The last step."""
    job = steel.job
    found = steel.found
    unit = job.points.area
    rules = Limits(found.least / unit, steel.transverse, _maximum(job))
    proof = records(len(job), _steel.FOUND)
    trials = _steel.trials_of(job.plates, found.areas / unit)

    def hand_over() -> None:
        proof.areas = found.areas / unit
        proof.outcome = found.outcome
        proof.case = found.case

    def take_back() -> None:
        found.outcome = proof.outcome
        found.case = proof.case

    unproved = _for_cracks(steel, control) | steel.going
    for _ in range(_PROOFS):
        hand_over()
        _steel.strengthen(trials, proof, unproved & steel.going, steel.push, rules)
        take_back()
        steel.grow(proof.areas * unit, STRENGTH)
        unproved = _for_cracks(steel, control)
        if not unproved.any():
            break
    steel.refuse(unproved, FAILED)
    if control is not None:
        steel.refuse(control.lost, FAILED)
        steel.refuse(~control.within(1.0), TOO_WIDE, control.widths)
        control.record(found)
    hand_over()
    _steel.conclude(job.plates, trials, proof, steel.push, rules.maximum, True)
    steel.found.outcome[steel.going] = proof.outcome[steel.going]
    found.ties |= proof.ties
    found.brittle = proof.brittle


def _too_full(steel: _Steel) -> NDArray[np.bool_]:
    """The points with more than the greatest steel, under their loads and the pull of links."""
    areas = steel.found.areas
    full = steel.going & (2 * areas.max(axis=1) > ec2.greatest_steel(h=steel.job.section.h))
    if full.any():
        job = steel.job[full]
        loads = job.points.loads
        if job.shears is not None:
            loads = Shear.of(job, areas[full]).loads(steel.found.asw[full])
        full[full] = limits.fullness(job, loads, areas[full]) > 1
    return full


def _control(job: Job) -> Control | None:
    return None if job.service is None else Control.of(job)


def _design(job: Job) -> Records:
    steel = _for_strength(job)
    found = steel.found
    control = _control(job)
    _for_cracks(steel, control)
    if job.shears is not None:
        _give_links(steel, Shear.of(job, found.areas))
    linked = found.asw > 0
    for points, finish in ((linked, _with_struts), (~linked, _prove)):
        if points.any():
            part = steel[points]
            finish(part, None if control is None else control.part(points))
            found[points] = part.found
    steel.refuse(_too_full(steel), TOO_MUCH)

    by_rule = np.maximum(found.least, steel.transverse * found.areas[:, ACROSS])
    found.cause[found.areas <= _round_up(by_rule, _AREA_STEP)] = MINIMUM
    found.cause[found.areas == 0] = NONE
    failed = ~steel.going
    for name in ("areas", "asw", *RESULTS):
        found[name][failed] = np.nan
    found.ties &= ~failed
    found.brittle &= ~failed
    return found


def design(job: Job) -> Records:
    """A `FOUND` for each point, whose `given` values are as in `_Steel`."""
    return job.in_chunks(_design)
