"""Equilibrium of a wall with cracks at a given angle (Eqs. 16 to 27).

The paper assembles a 3 × 3 stiffness for the strains. The same equations are solved here for the
crack's width and slip, which leaves a 2 × 2 system whose crack state can be chosen exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import cosdg, sindg

from calcs._checks import Value
from calcs.cracks._bars import Bars
from calcs.cracks._contact import FAILED, Faces, Movement, apart, in_contact
from calcs.cracks._pointwise import Load, Pointwise
from calcs.cracks._wall import Wall
from calcs.tensor import rotate
from calcs.typing import Array

TOLERANCE = 1e-9
"""Allowed error in the bond and dowel laws, as a share of the applied stress."""
ITERATIONS = 1000
"""A crack that needs more is reported as not converged."""
_ROUGH = 1e-5
"""The same error, for an open state that will be rejected anyway."""
_UNDAMPED = 25
"""Iterations in full steps. A crack that is left after these is likely to be oscillating."""
_DAMPED_STEPS = (1, 1 / 2, 1 / 4, 1 / 8)
"""The later steps, in turn: short ones calm an oscillation, and long ones keep up the pace."""
_FIRST_STRESS = 150.0
_FIRST_MOVEMENT = 0.05
"""The iteration starts from a stress (MPa), width and slip (mm) that are usual in service."""
_BLOCK = 4096
"""Cracks solved together: few enough for their arrays to stay in the processor's cache."""

_Rule = Callable[[Wall, Faces], Movement]


class Solution(NamedTuple):
    """Width, slip, index in `STATES`, and the stresses in the x and y bars at the crack."""

    width: Array
    slip: Array
    state: Value
    stress_x: Array
    stress_y: Array

    @classmethod
    def unknown(cls, count: int) -> "Solution":
        """NaN throughout, the state too, for `put` to fill in."""
        return cls(*np.full((len(cls._fields), count), np.nan))

    def put(self, cracks: Value, found: "Solution", chosen: Value = slice(None)) -> None:
        """Store the `chosen` part of `found` as the solution of these cracks."""
        for values, new in zip(self, found, strict=True):
            values[cracks] = new[chosen]


@dataclass(frozen=True)
class _Cracks(Pointwise):
    """The cracks to solve, and the applied stress at each.

    Attributes:
        cos: Cosine of the angle from x to the crack's normal.
        sin: Its sine.
        sx: Applied stress along x.
        sy: Applied stress along y.
        normal: Applied stress across the crack.
        shear: Applied stress along it.
        scale: The size of the applied stress, against which errors are judged.
    """

    cos: Array
    sin: Array
    sx: Array
    sy: Array
    normal: Array
    shear: Array
    scale: Array


@dataclass(frozen=True)
class _Laws(Pointwise):
    """The bond and dowel laws as straight lines: `Bars.bond_law` and `Bars.dowel_stiffness`."""

    slope: Array
    relief: Array
    dowel: Array

    @classmethod
    def through(cls, bars: Bars, width: Array, slip: Array, stress: Array) -> "_Laws":
        """The lines that agree with the laws at this solution."""
        slope, relief = bars.bond_law(stress)
        return cls(slope, relief, bars.dowel_stiffness(width, slip, stress))

    def towards(self, other: "_Laws", step: float) -> "_Laws":
        """The lines that lie the share `step` of the way to `other`."""
        if step == 1:
            return other
        return _Laws(
            slope=self.slope + step * (other.slope - self.slope),
            relief=self.relief + step * (other.relief - self.relief),
            dowel=self.dowel + step * (other.dowel - self.dowel),
        )

    def gap(self, other: "_Laws", bars: Bars, slip: Array, stress: Array) -> Array:
        """By how much two sets of lines disagree at this solution, as a stress on the wall."""
        mean_stress = (other.slope - self.slope) * stress - (other.relief - self.relief)
        dowel_stress = (other.dowel - self.dowel) * slip
        return (bars.p * np.abs(mean_stress) + np.abs(dowel_stress)).sum(axis=0)


def _linear(cracks: _Cracks, bars: Bars, rule: _Rule, laws: _Laws) -> tuple[Movement, Array]:
    """The crack's whole movement and the steel stresses, if the laws were these straight lines."""
    wall = bars.wall
    cc = cracks.cos**2
    ss = cracks.sin**2
    sc = cracks.sin * cracks.cos
    # Each bar stretches as much as the concrete and the cracks along it (Eqs. 16 to 18). A unit
    # of stress in a bar opens a misfit `own` along it and, by Poisson's effect, closes `cross`.
    own_x, own_y = laws.slope / wall.es + bars.p / wall.ec
    cross_x, cross_y = wall.poisson * bars.p / wall.ec
    determinant = own_x * own_y - cross_x * cross_y

    def steel(x: Array, y: Array) -> Array:
        """The stresses in the x and y bars that follow these strains along them."""
        return np.array([own_y * x + cross_y * y, own_x * y + cross_x * x]) / determinant

    def on_crack(stress: Array) -> tuple[Array, Array]:
        """The normal and shear stress that the bars carry across the crack."""
        x, y = bars.p * stress
        return x * cc + y * ss, (y - x) * sc

    per_width = steel(cc, ss) / wall.spacing
    per_slip = steel(-sc, sc) / wall.spacing
    relief_x, relief_y = laws.relief
    # The steel stresses while the crack is held at its initial dilatancy.
    held = per_width * wall.initial_dilatancy + steel(
        (cracks.sx - wall.poisson * cracks.sy) / wall.ec + relief_x / wall.es,
        (cracks.sy - wall.poisson * cracks.sx) / wall.ec + relief_y / wall.es,
    )
    normal, shear = on_crack(held)
    nn, tn = on_crack(per_width)
    nt, tt = on_crack(per_slip)
    dowel_normal, dowel_shear = laws.dowel
    faces = Faces(
        normal=cracks.normal - normal,
        shear=cracks.shear - shear,
        nn=nn,
        nt=nt + dowel_normal,
        tn=tn,
        tt=tt + dowel_shear,
        scale=cracks.scale,
    )
    width, slip, state = rule(wall, faces)
    stress = held + per_width * width + per_slip * slip
    return Movement(width + wall.initial_dilatancy, slip, state), stress


def _iterate(cracks: _Cracks, bars: Bars, rule: _Rule) -> Solution:
    """Straighten the laws at the last solution and solve again, until they hold.

    A crack that does not converge is NaN throughout.
    """
    solution = Solution.unknown(len(cracks.cos))
    pending = np.arange(len(cracks.cos))
    movement = np.full_like(cracks.cos, _FIRST_MOVEMENT)
    laws = _Laws.through(bars, movement, movement, np.full_like(bars.p, _FIRST_STRESS))
    for count in range(ITERATIONS):
        (width, slip, state), stress = _linear(cracks, bars, rule, laws)
        better = _Laws.through(bars, np.maximum(width, 0), slip, stress)
        error = laws.gap(better, bars, slip, stress)
        # A NaN, as from a point that has no design, will never go away.
        done = ~(error > TOLERANCE * cracks.scale)
        if rule is apart:
            # An open state whose faces pass far through each other needs no great accuracy.
            hopeless = (state == FAILED) & (bars.wall.dilatancy * np.abs(slip) > 2 * width)
            done |= hopeless & ((count >= _UNDAMPED) | (error <= _ROUGH * cracks.scale))
        step = 1 if count < _UNDAMPED else _DAMPED_STEPS[count % len(_DAMPED_STEPS)]
        laws = laws.towards(better, step)
        if done.any():
            sound = np.flatnonzero(done & ~np.isnan(error))
            solution.put(pending[sound], Solution(width, slip, state, *stress), sound)
            rest = np.flatnonzero(~done)
            if not len(rest):
                break
            pending = pending[rest]
            cracks = cracks._take(rest)
            bars = bars._take(rest)
            laws = laws._take(rest)
    return solution


def _block(wall: Wall, cracks: _Cracks) -> Solution:
    """Try the open state first: where friction allows several states, it is the widest."""
    bars = Bars.crossing(wall, cracks.cos, cracks.sin)
    solution = _iterate(cracks, bars, apart)
    touching = np.flatnonzero(solution.state == FAILED)
    if len(touching):
        solution.put(touching, _iterate(cracks._take(touching), bars._take(touching), in_contact))
    failed = np.isnan(solution).any(axis=0) | (solution.state == FAILED)
    if failed.any():
        solution.put(failed, Solution.unknown(failed.sum()))
        solution.state[failed] = FAILED
    return solution


def solve(wall: Wall, load: Load, theta: Array) -> Solution:
    """The cracks whose normal is at `theta`, which has the shape of the result.

    They are NaN wherever the iteration does not converge.
    """
    sx = load.nx / wall.h
    sy = load.ny / wall.h
    sxy = load.nxy / wall.h
    angles = np.atleast_1d(theta)
    normal, _, shear = rotate(sx, sy, sxy, angles)
    # An initial dilatancy stresses the bars even where there is no load.
    wedged = (wall.px + wall.py) * wall.es * wall.initial_dilatancy / wall.spacing
    scale = np.abs(sx) + np.abs(sy) + np.abs(sxy) + wedged
    cracks = _Cracks(cosdg(angles), sindg(angles), sx, sy, normal, shear, scale)
    cracks = cracks._flat(angles.shape)
    wall = wall._flat(angles.shape)

    solution = Solution.unknown(angles.size)
    for start in range(0, angles.size, _BLOCK):
        stop = min(start + _BLOCK, angles.size)
        block = np.arange(start, stop)
        solution.put(slice(start, stop), _block(wall._take(block), cracks._take(block)))
    solution = solution._replace(state=solution.state.astype(int))
    return Solution(*(values.reshape(np.shape(theta)) for values in solution))
