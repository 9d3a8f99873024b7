"""Everything about the cracks at one angle: movements, strains and stresses."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import cosdg, sindg

from calcs._checks import Value, common_shape, either, filled, finite, own
from calcs._result import Result
from calcs.cracks._bars import Bars
from calcs.cracks._contact import STATES
from calcs.cracks._pointwise import Load
from calcs.cracks._solve import Solution, solve
from calcs.cracks._wall import Wall
from calcs.tensor import principal, rotate
from calcs.typing import Array, Booleans, Floats, Texts


@dataclass(frozen=True, repr=False, eq=False)
class Crack(Result):
    """A wall with one set of parallel cracks. Numbers are NaN if the solution did not converge.

    It is true if every width can be relied on. That says nothing of whether a width is acceptable.

    Attributes:
        width: Crack width, mm.
        theta: Angle from x to the crack's normal n, degrees. The axis t lies 90° further on.
        slip: Movement along t of the face on the positive side of n, mm.
        state: "open" (no contact), "slip +" or "slip -" (in contact), "closed" (friction holds)
            or "not converged".
        stress_x: Stress in the x bars at the crack, MPa.
        stress_y: The same for the y bars.
        yielded: Whether steel is past yield. The model is elastic, so the width is then too small.
        status: "ok", or why the width cannot be relied on; "no design" where a steel ratio or the
            angle was given as NaN.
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

    width: Floats
    theta: Floats
    slip: Floats
    state: Texts
    stress_x: Floats
    stress_y: Floats
    yielded: Booleans
    status: Texts
    strain_x: Floats = field(repr=False)
    strain_y: Floats = field(repr=False)
    strain_xy: Floats = field(repr=False)
    concrete: tuple[Floats, Floats, Floats] = field(repr=False)
    dowel: tuple[Floats, Floats] = field(repr=False)
    stiffening_x: Floats = field(repr=False)
    stiffening_y: Floats = field(repr=False)
    governs_x: Texts = field(repr=False)
    governs_y: Texts = field(repr=False)
    nx: Floats = field(repr=False)
    ny: Floats = field(repr=False)
    nxy: Floats = field(repr=False)
    wall: Wall = field(repr=False)


def checked_load(nx: ArrayLike, ny: ArrayLike, nxy: ArrayLike, **others: Value) -> Load:
    """A copy of the forces, spread over the shape that they share with the other arguments."""
    forces = {"nx": finite("nx", nx), "ny": finite("ny", ny), "nxy": finite("nxy", nxy)}
    shape = common_shape(**forces, **others)
    return Load(*(own(force, shape) for force in forces.values()))


def checked_wall(crack_spacing: ArrayLike | None, spacing: ArrayLike | None, **given: Any) -> Wall:
    """The wall of a public function, which takes the crack spacing under either name."""
    _, distance = either(None, crack_spacing=crack_spacing, spacing=spacing)
    return Wall(spacing=distance, **given)


def concrete_stress(wall: Wall, load: Load, found: Solution) -> tuple[Array, Array, Array]:
    """The stresses (x, y, xy) that the bars leave to the concrete; NaN where `found` is."""
    x = load.nx / wall.h - wall.px * found.stress_x
    y = load.ny / wall.h - wall.py * found.stress_y
    return x, y, load.nxy / wall.h + 0 * x


def peaks(wall: Wall, load: Load, found: Solution) -> tuple[Array, Array]:
    """The larger steel stress, of either sign, and the larger compression in the concrete."""
    steel = np.maximum(np.abs(found.stress_x), np.abs(found.stress_y))
    _, smaller, _ = principal(*concrete_stress(wall, load, found))
    return steel, -smaller


def verdict(
    wall: Wall, theta: Array, width: Array, steel: Array, compression: Array
) -> dict[str, Value]:
    """The fields `yielded` and `status`."""
    yielded = steel > wall.fy
    causes = {
        "no design": np.isnan(wall.px + wall.py + theta),
        "not converged": np.isnan(width),
        "steel past yield": yielded,
        "concrete past its strength": compression > wall.fc,
    }
    status = np.select(list(causes.values()), list(causes), "ok")
    return {"yielded": yielded, "status": status[()]}


def describe(wall: Wall, load: Load, theta: Array) -> dict[str, Any]:
    """The fields of a `Crack`. The load and `theta` have the full shape of the result."""
    found = solve(wall, load, theta)
    stress = np.stack([found.stress_x, found.stress_y])
    bars = Bars.crossing(wall, cosdg(theta), sindg(theta))
    stiffening_x, stiffening_y = np.where(np.isnan(stress), np.nan, bars.stiffening(stress))
    governs_x, governs_y = bars.governing(stress)
    x, y, xy = concrete_stress(wall, load, found)
    # Eqs. 16 to 18: the cracks, smeared over their spacing, add to the concrete's strains.
    opening = found.width / wall.spacing
    sliding = found.slip / wall.spacing / 2
    cracks_x, cracks_y, cracks_xy = rotate(opening, 0.0, sliding, -theta)
    return {
        "width": found.width[()],
        "theta": theta[()],
        "slip": found.slip[()],
        "state": STATES[found.state],
        "stress_x": found.stress_x[()],
        "stress_y": found.stress_y[()],
        **verdict(wall, theta, found.width, *peaks(wall, load, found)),
        "strain_x": (x - wall.poisson * y) / wall.ec + cracks_x,
        "strain_y": (y - wall.poisson * x) / wall.ec + cracks_y,
        "strain_xy": 2 * ((1 + wall.poisson) * xy / wall.ec + cracks_xy),
        "concrete": rotate(x, y, xy, theta),
        "dowel": tuple(bars.dowel_stiffness(found.width, found.slip, stress) * found.slip),
        "stiffening_x": stiffening_x,
        "stiffening_y": stiffening_y,
        "governs_x": governs_x,
        "governs_y": governs_y,
        "nx": load.nx,
        "ny": load.ny,
        "nxy": load.nxy,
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
    crack_spacing: ArrayLike | None = None,
    spacing: ArrayLike | None = None,
    **properties: Any,
) -> Crack:
    """The wall with cracks whose normal lies at `theta` degrees from x (Eqs. 2 to 27).

    The other arguments are those of `max_width`, and all broadcast.

    Examples:
        >>> from calcs import cracks
        >>> crack = cracks.at_angle(300, 100, 100, 30, h=100, px=0.03, py=0.02, crack_spacing=50)
        >>> print(f"{crack.width:.3f} mm, {crack.state}")
        0.039 mm, open
    """
    wall = checked_wall(crack_spacing, spacing, h=h, px=px, py=py, **properties)
    angle, missing = filled("theta", theta)
    angle = np.where(missing, np.nan, finite("theta", angle))
    load = checked_load(nx, ny, nxy, theta=angle, **wall._numbers())
    return Crack(**describe(wall, load, np.broadcast_to(angle, load.nx.shape).copy()))
