"""Everything about the cracks at one angle: movements, strains and stresses."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import cosdg, sindg

from calcs._checks import Value, broadcast
from calcs._result import Result
from calcs.cracks._bars import Bars
from calcs.cracks._contact import STATES
from calcs.cracks._solve import Solution, solve
from calcs.cracks._wall import Wall
from calcs.tensor import principal, rotate
from calcs.typing import Array


@dataclass(frozen=True, repr=False, eq=False)
class Crack(Result):
    """A wall with one set of parallel cracks. Numbers are NaN if the solution did not converge.

    Attributes:
        width: Crack width, mm.
        theta: Angle from x to the crack's normal n, degrees. The axis t lies 90° further on.
        slip: Movement along t of the face on the positive side of n, mm.
        state: "open" (no contact), "slip +" or "slip -" (in contact), "closed" (friction holds)
            or "not converged".
        stress_x: Stress in the x bars at the crack, MPa.
        stress_y: The same for the y bars.
        yielded: Whether steel is past yield. The model is elastic, so the width is then too small.
        status: "ok", or why the width cannot be relied on.
        strain_x: Mean strain of the wall along x, cracks included.
        strain_y: The same along y.
        strain_xy: Mean shear angle, twice the tensor component.
        concrete: Stresses (nn, tt, nt) between the cracks, MPa. A tt above the tensile strength
            would form a second set of cracks, which the model lacks.
        dowel: The part (nn, nt) of those stresses that crosses the crack by dowel action, Eq. 13.
        stiffening_x: The ratio p_eq/p of the x bars, Eq. 7.
        stiffening_y: The same for the y bars.
        governs_x: "Eq. 2", "Eq. 4", "Eq. 5" or "Eq. 6": the least in Eq. 7. It is "none" for bars
            that are not in tension, and without tension stiffening.
        governs_y: The same for the y bars.
        wall: The properties used, with their defaults.
    """

    width: Value
    theta: Value
    slip: Value
    state: Value
    stress_x: Value
    stress_y: Value
    yielded: Value
    status: Value
    strain_x: Value = field(repr=False)
    strain_y: Value = field(repr=False)
    strain_xy: Value = field(repr=False)
    concrete: tuple[Value, Value, Value] = field(repr=False)
    dowel: tuple[Value, Value] = field(repr=False)
    stiffening_x: Value = field(repr=False)
    stiffening_y: Value = field(repr=False)
    governs_x: Value = field(repr=False)
    governs_y: Value = field(repr=False)
    nx: Value = field(repr=False)
    ny: Value = field(repr=False)
    nxy: Value = field(repr=False)
    wall: Wall = field(repr=False)


def concrete_stress(wall: Any, forces: tuple[Array, ...], found: Solution) -> tuple[Array, ...]:
    """The stresses (x, y, xy) that the bars leave to the concrete."""
    nx, ny, nxy = forces
    x, y = nx / wall.h - wall.px * found.stress_x, ny / wall.h - wall.py * found.stress_y
    return x, y, nxy / wall.h + 0 * x


def peaks(wall: Any, forces: tuple[Array, ...], found: Solution) -> tuple[Array, Array]:
    """The larger steel stress, of either sign, and the larger compression in the concrete."""
    steel = np.maximum(np.abs(found.stress_x), np.abs(found.stress_y))
    return steel, -principal(*concrete_stress(wall, forces, found))[1]


def verdict(wall: Wall, width: Array, steel: Array, compression: Array) -> dict[str, Value]:
    """The fields `yielded` and `status`."""
    causes = {
        "not converged": np.isnan(width),
        "steel past yield": steel > wall.fy,
        "concrete past its strength": compression > wall.fc,
    }
    status = np.select(list(causes.values()), list(causes), "ok")
    return {"yielded": causes["steel past yield"], "status": status[()]}


def describe(
    wall: Wall, forces: tuple[Array, ...], theta: Array, kind: type[Bars] = Bars
) -> dict[str, Any]:
    """The fields of a `Crack`. The forces and `theta` have the full shape of the result."""
    found = solve(wall, forces, theta, kind)
    stress = np.stack([found.stress_x, found.stress_y])
    bars = kind.crossing(wall, cosdg(theta), sindg(theta))
    ratio = bars.stiffening(stress) if wall.tension_stiffening else np.ones_like(stress)
    ratio, governs = np.where(np.isnan(stress), np.nan, ratio), bars.governing(stress)
    x, y, xy = concrete_stress(wall, forces, found)
    opened = rotate(found.width / wall.spacing, 0.0, found.slip / wall.spacing / 2, -theta)
    return {
        "width": found.width[()],
        "theta": theta.copy()[()],
        "slip": found.slip[()],
        "state": STATES[found.state],
        "stress_x": stress[0],
        "stress_y": stress[1],
        **verdict(wall, found.width, *peaks(wall, forces, found)),
        "strain_x": (x - wall.poisson * y) / wall.ec + opened[0],
        "strain_y": (y - wall.poisson * x) / wall.ec + opened[1],
        "strain_xy": 2 * ((1 + wall.poisson) * xy / wall.ec + opened[2]),
        "concrete": rotate(x, y, xy, theta),
        "dowel": tuple(bars.dowel_stiffness(found.width, found.slip, stress) * found.slip),
        "stiffening_x": ratio[0],
        "stiffening_y": ratio[1],
        "governs_x": governs[0],
        "governs_y": governs[1],
        **{name: f.copy()[()] for name, f in zip(("nx", "ny", "nxy"), forces, strict=True)},
        "wall": wall,
    }


def at_angle(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    theta: ArrayLike,
    *,
    h: ArrayLike,
    px: ArrayLike,
    py: ArrayLike,
    spacing: ArrayLike,
    **properties: Any,
) -> Crack:
    """The wall with cracks whose normal lies at `theta` degrees from x (Eqs. 2 to 27).

    The other arguments are those of `max_width`, and all broadcast.
    """
    wall = Wall(h=h, px=px, py=py, spacing=spacing, **properties)
    given = broadcast(nx=nx, ny=ny, nxy=nxy, theta=theta, **wall._numbers())
    return Crack(**describe(wall, given[:3], given[3]))
