"""The strains under a load, by Newton's method.

No law's stress falls as its strain grows, so the section's energy is convex and has one minimum.
Newton's method finds it from any start, if each step ends where the energy stops falling.
Softening alone breaks that rule: the search may then be lost near the peak load, and says so.
"""

import math

import numpy as np
from numpy.typing import NDArray

from calcs.shell._kernel.algebra import (
    TINY,
    Record,
    Records,
    absolute,
    clear,
    copy,
    eliminate,
    entry,
    inlined,
    largest,
    plus,
    read,
    substitute,
    times,
)
from calcs.shell._kernel.fibres import add_stops, bar_law, bar_strain, respond, usage
from calcs.typing import Array

CARRIED, BEYOND, LOST = range(3)
"""How a search for the strains ends: within the limits, beyond them, or with no convergence."""

TRIAL = np.dtype(
    [
        ("point", np.intp),  # the index of its plate
        ("area", float, 4),
        ("push", float),  # 1 if the bars take compression, else 0
        ("load", float, 6),
        ("factor", float),  # on the load; lowered if the limits were passed on the way up to it
        ("known", float),  # a factor that is known to be carried
        ("noise", float),  # a force too small to count
        ("margin", float),  # the share of the strain limits to leave unused on the way up
        ("strain", float, 6),
        ("usage", float),  # the largest strain, as a share of its limit
        ("outcome", np.intp),
        # After BEYOND, virtual work: what is lacking, what a unit of the factor takes, and what
        # a unit of each layer's area gives.
        ("lacking", float),
        ("work", float),
        ("gain", float, 4),
    ]
)
"""One load on one section."""

TOLERANCE = 1e-6
"""The unbalanced force that is accepted, as a share of the load."""

_STEPS = 300  # Ten or twenty are usual.
_COARSE = 0.02
_COARSE_STEPS = 8
"""From a guess, coarse fibres serve until the residual is this share, or for so many steps."""
_LENGTHS = 12  # One is usual.
_STOPS = 5.0
"""A stop takes this many times the load at twice its strain limit, so it is seldom far past."""
_DAMPING = 1e-3
"""Cracked concrete and yielded bars have no stiffness. This, times the residual, stands in."""
_ROUND_OFF = 1e-13
_RESOLUTION = 1e-14
"""The concrete's law is worked out near 1, so a smaller force is its round-off."""
_LONGEST = 50.0
"""No step is longer than this strain, which is about the bars' limit."""
_FLAT = 0.5
"""A step may end where the energy's slope is within this share of what it was."""
_LOOKS = 400  # Three are usual.
_LEAST_LOOK = 2e-4
_FINE = 1e-7
"""The least fall in load between looks, and the unbalanced force that a look accepts.

A peak on the way up may hardly depend on the bars, so a rough one would ask for erratic steel.
"""
_BLUR = 1e-3
"""There is no looking back if the noise is over this share of the load, for it hides any peak."""
_NEAR = 0.95
_CLOSE = 0.006
"""Near the limits a strain may also peak between two such moments, so the looks come closer."""
_SUSPECT = 0.7
_STRIDE = 0.05
"""Beyond the first share of the limits, the strains may change by the second share between looks.

Once the bars have yielded, a trace of load can move the strains far, over a peak and down again.
Further from the limits they may change by more: by as much again as is left to spare.
"""
_MARGIN_RATE = 2.0
"""The margin sets in at this rate below the full load, at which the limits may be reached."""
_ELASTIC = 0.9995
_YIELDED = 1.002
"""A look has found where a layer yields if its strain is between these shares of that."""
_FAR = 0.5
_RECENT = 0.85
"""Looking back ends below the first share of the strain limits, or the second of the load."""
_OPENING = 0.25
"""The first guess moves the neutral axis this far from the mid-plane."""
_LIGHTEST = 1e-4
"""Smaller loads and bars are scaled up to this, as if the concrete were weaker.

Their compression zone would be too thin for the arithmetic. The lever arm loses under 0.1 %.
"""


@inlined
def _solve(section: Record, damping: float) -> None:
    """Turn the forces in `step` into the strains that they cause."""
    for i in range(6):
        section.stiffness[i, i] += damping + _ROUND_OFF * section.stiffness[i, i]
    eliminate(section.stiffness, section.step, 6, 6)
    substitute(section.stiffness, section.step, 6, 6)


@inlined
def _slope(section: Record, load: Array, factor: float) -> float:
    """The rate at which the energy changes along `step`."""
    slope = 0.0
    for i in range(6):
        slope += section.step[i] * (section.force[i] + section.excess[i] - factor * load[i])
    return slope


@inlined
def _curvature(section: Record) -> float:
    """The rate at which that slope grows."""
    total = 0.0
    for i in range(6):
        total += section.stiffness[i, i] * section.step[i] ** 2
        for j in range(i):
            total += 2 * section.stiffness[i, j] * section.step[i] * section.step[j]
    return total


@inlined
def _move(plate: Record, section: Record, length: float, size: float) -> None:
    """Go `length` along the step, and find the forces there."""
    for i in range(6):
        section.strain[i] = section.start[i] + length * section.step[i]
    respond(plate, section)
    add_stops(plate, section, _STOPS * size)


@inlined
def _balance(plate: Record, section: Record, load: Array, factor: float, precision: float) -> int:
    """Move the section's strains to equilibrium with `factor` times the load."""
    size = factor * largest(load)
    tolerance = max(precision * size, section.noise, _RESOLUTION)
    # The first step goes nowhere. It only finds the forces at the start.
    clear(section.step)
    flat = 0.0
    for count in range(_STEPS):
        # Move along the step until the energy has about stopped falling, or to the step's end.
        copy(section.start, section.strain)
        too_short = 0.0
        too_long = min(1.0, _LONGEST / (largest(section.step) + TINY))
        length = too_long
        for _ in range(_LENGTHS):
            _move(plate, section, length, size)
            slope = _slope(section, load, factor)
            if slope > flat:
                too_long = length
            elif slope < -flat and length < too_long:
                too_short = length
            else:
                break
            length -= slope / (_curvature(section) + TINY)
            if not too_short < length < too_long:
                length = too_short + (too_long - too_short) / 3

        for i in range(6):
            section.step[i] = factor * load[i] - section.force[i] - section.excess[i]
        residual = largest(section.step)
        if math.isnan(residual):
            break
        if residual <= tolerance and not section.coarse:
            return CARRIED if largest(section.excess) <= tolerance else BEYOND
        section.coarse = section.coarse and residual > _COARSE * size and count < _COARSE_STEPS
        _solve(section, _DAMPING * residual)
        flat = -_FLAT * _slope(section, load, factor)
    clear(section.strain)
    return LOST


@inlined
def _since_yield(plate: Record, section: Record, load: Array, factor: float) -> float:
    """About how far back the last layer began to yield, or had half its strain; inf if none has."""
    copy(section.step, load)
    _solve(section, TOLERANCE * _DAMPING * factor * largest(load))
    drop = math.inf
    for layer in range(4):
        strain = bar_strain(plate, section.strain, layer)
        rate = bar_strain(plate, section.step, layer)
        limit = plate.yield_strain[layer]
        if section.area[layer] > 0 and abs(strain) > _YIELDED * limit and strain * rate > 0:
            drop = min(drop, min(abs(strain) - limit, abs(strain) / 2) / abs(rate))
    return drop


@inlined
def _guess(section: Record, load: Array, factor: float) -> None:
    """The strains of uncracked concrete, whose modulus is about 1, opened up as cracks do."""
    rate = times(12 * factor, read(load, 3))
    middle = plus(times(factor, read(load, 0)), _OPENING, absolute(rate))
    for start, strain in ((0, middle), (3, rate)):
        section.strain[start] = strain.xx
        section.strain[start + 1] = strain.yy
        section.strain[start + 2] = 2 * strain.xy


@inlined
def _passed_yield(plate: Record, section: Record) -> bool:
    """Whether a layer that had yielded at the strains `later` is now well short of that."""
    for layer in range(4):
        limit = plate.yield_strain[layer]
        had = abs(bar_strain(plate, section.later, layer)) > _YIELDED * limit
        now = abs(bar_strain(plate, section.strain, layer))
        if section.area[layer] > 0 and had and now < _ELASTIC * limit:
            return True
    return False


@inlined
def _leapt(section: Record, used: float) -> bool:
    """Whether the strains are so far from those `later` that a peak could lie between."""
    distance = 0.0
    for i in range(6):
        distance = max(distance, abs(section.strain[i] - section.later[i]))
    return used > _SUSPECT and distance > (_STRIDE + 1 - used) * largest(section.strain)


@inlined
def _load_up(plate: Record, section: Record, trial: Record, load: Array) -> None:
    """Find the trial's strains, and then look back along the way up to them.

    When a layer yields the section deforms in a new way, and a strain may fall again. So strains
    within the limits are not enough: those at the moments when layers yielded must be so too.
    """
    blurred = section.noise > _BLUR * trial.factor * largest(load)
    lowest = trial.factor if blurred else max(trial.known, _RECENT * trial.factor)
    factor = trial.factor
    later = factor
    for look in range(_LOOKS):
        section.allowed = 1 - min(trial.margin, _MARGIN_RATE * (1 - factor / trial.factor))
        trial.outcome = _balance(plate, section, load, factor, _FINE if look else TOLERANCE)
        used = usage(plate, section.strain)
        if not look:
            copy(trial.strain, section.strain)
            trial.usage = used
        if trial.outcome != CARRIED:
            trial.factor = factor
            return
        apart = later - factor > 2 * _LEAST_LOOK * factor
        if apart and (_passed_yield(plate, section) or _leapt(section, used)):
            factor = (factor + later) / 2
            continue
        if used < _FAR or factor <= lowest:
            return
        drop = _since_yield(plate, section, load, factor) / factor
        if drop == math.inf:
            return
        if used > _NEAR:
            drop = min(drop, max(1 - used, _CLOSE) / 2)
        later = factor
        copy(section.later, section.strain)
        factor = max(factor * (1 - max(drop, _LEAST_LOOK)), lowest)
        for i in range(6):  # `step` holds the strains' rates, which give a good start.
            section.strain[i] -= (later - factor) * section.step[i]
    trial.outcome = LOST


@inlined
def _note_shortfall(plate: Record, section: Record, trial: Record, load: Array) -> None:
    """Take the mechanism that the stops prevent, and find each force's virtual work in it."""
    copy(section.step, section.excess)
    lacking = section.overrun
    respond(plate, section)  # for the stiffness without the stops
    # With less damping, a trace of shear on concrete that crushes both ways would swamp the work.
    _solve(section, TOLERANCE * trial.factor * largest(load))
    work = 0.0
    for i in range(6):
        lacking += section.step[i] * section.excess[i]
        work += section.step[i] * trial.load[i]
    trial.lacking = lacking * largest(trial.load) / largest(load)
    trial.work = work
    for layer in range(4):
        stress = bar_law(plate, section, layer).stress
        trial.gain[layer] = stress * bar_strain(plate, section.step, layer)


@entry
def run(plates: Records, trials: Records, rows: NDArray[np.intp], sections: Records) -> None:
    """Make the trials in `rows`, each from the strains that it holds. `sections` is room."""
    section = sections[0]
    load = section.load
    for row in rows:
        trial = trials[row]
        plate = plates[trial.point]
        size = max(trial.factor * largest(trial.load), largest(trial.area), TINY)
        boost = max(_LIGHTEST / size, 1.0)
        for i in range(6):
            load[i] = boost * trial.load[i]
        for layer in range(4):
            section.area[layer] = boost * trial.area[layer]
        section.noise = boost * trial.noise
        section.push = trial.push
        copy(section.strain, trial.strain)
        section.coarse = not largest(section.strain)
        if section.coarse:
            _guess(section, load, trial.factor)
        _load_up(plate, section, trial, load)
        if trial.outcome == BEYOND:
            _note_shortfall(plate, section, trial, load)
