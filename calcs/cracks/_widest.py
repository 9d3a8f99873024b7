"""The widest crack over all angles."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, positive
from calcs.cracks._contact import CLOSED
from calcs.cracks._crack import (
    Crack,
    checked_load,
    checked_wall,
    concrete_stress,
    describe,
    peaks,
    verdict,
)
from calcs.cracks._pointwise import Load
from calcs.cracks._solve import solve
from calcs.cracks._wall import Wall
from calcs.tensor import rotate
from calcs.typing import Array, Floats

_ZOOM = 4
"""Each zoom divides the step between the angles by this."""
_NEIGHBOURS = np.array([-3, -2, -1, 1, 2, 3])[:, None] / _ZOOM
"""The new angles on each side of a peak, in steps of the last scan."""
_ZOOMS = 4
"""With these, a step of 1° becomes 0.004°."""
_NEAR_YIELD = 0.8
"""A peak of the steel stress below this share of `fy` cannot hide a yield, and is not refined."""
_NOISE = 1e-11
"""A gain of less than this share is round-off, and does not move a peak."""
_TIE = 1e-7
"""Peaks that differ by less than this share are mirror images."""
_LAST = -1e30
"""The score of a crack that did not converge."""
_CRACKS_AT_ONCE = 200_000
"""Limits the memory that a scan takes."""

_WIDTH = 0
_STEEL = 1
"""The two scores whose peaks are sought."""


@dataclass(frozen=True, repr=False, eq=False)
class Widest(Crack):
    """The `Crack` at the angle that makes it widest. `yielded` and `status` cover every angle.

    If any angle fails to converge, `theta` is such an angle and `width` is NaN.

    Attributes:
        peak_stress: The largest steel stress at any angle, of either sign, MPa. Below 80 % of
            `fy` its peak is not refined, and it may be 2 % low.
        at_least: The widest crack among the angles that converged, mm.
    """

    peak_stress: Floats
    at_least: Floats = field(repr=False)


class Scan(NamedTuple):
    """What a search finds at each point. `width` is NaN if any angle did not converge."""

    width: Array
    theta: Array
    steel: Array
    compression: Array
    at_least: Array


class _Sweep:
    """Tries angles at a row of points, and keeps each point's largest values so far."""

    def __init__(self, wall: Wall, load: Load, count: int) -> None:
        self.wall = wall
        self.load = load
        self.width = np.zeros(count)
        self.steel = np.zeros(count)
        self.compression = np.zeros(count)
        self.failed_at = np.full(count, np.nan)

    def score(self, points: Value, theta: Array) -> Array:
        """The width and the share of the yield stress, stacked, for `theta` (angles, points)."""
        wall = self.wall._take(points)
        load = self.load._take(points)
        found = solve(wall, load, theta)
        steel, compression = peaks(wall, load, found)
        np.fmax.at(self.width, points, np.fmax.reduce(found.width))
        np.fmax.at(self.steel, points, np.fmax.reduce(steel))
        np.fmax.at(self.compression, points, np.fmax.reduce(compression))
        angle, point = np.nonzero(np.isnan(found.width))
        np.fmin.at(self.failed_at, points[point], theta[angle, point] % 180)

        # A closed crack ranks by how nearly it moves, so that a narrow window is not passed over.
        normal, _, shear = rotate(*concrete_stress(wall, load, found), theta)
        margin = np.maximum(normal, np.abs(shear) + wall.friction * normal - wall.cohesion)
        as_width = np.minimum(margin, 0) * wall.spacing / wall.ec
        width = found.width + np.where(found.state == CLOSED, as_width, 0)
        return np.nan_to_num([width, steel / wall.fy], nan=_LAST)


def _local_peaks(scores: Array) -> Value:
    """Where the scores (2, angles, points) are worth refining. The angles run in a circle."""
    is_peak = (scores > np.roll(scores, 1, axis=1)) & (scores >= np.roll(scores, -1, axis=1))
    # A width that is the same at every angle has no peak, but each point needs one.
    is_peak[_WIDTH, scores[_WIDTH].argmax(axis=0), np.arange(scores.shape[-1])] = True
    is_peak[_STEEL] &= scores[_STEEL] > _NEAR_YIELD
    return is_peak


def _angle_of_widest(count: int, points: Value, theta: Array, width: Array) -> Array:
    """For each point, the angle of its widest peak; of mirror images, the smallest angle."""
    widest = np.full(count, -np.inf)
    np.maximum.at(widest, points, width)
    tied = width >= (widest - _TIE * np.abs(widest))[points]
    chosen = np.full(count, np.inf)
    np.minimum.at(chosen, points[tied], theta[tied] % 180)
    return chosen


def _search(wall: Wall, load: Load, count: int, step: float, zooms: int) -> Scan:
    """Scan `count` points, then close in on every local peak: most are sharp corners."""
    sweep = _Sweep(wall, load, count)
    angles, gap = np.linspace(0, 180, int(np.ceil(180 / step)), endpoint=False, retstep=True)
    scores = sweep.score(np.arange(count), np.repeat(angles[:, None], count, axis=1))
    is_peak = _local_peaks(scores)

    # From here on, each array has one entry for each peak.
    kind, rows, points = np.nonzero(is_peak)
    theta = angles[rows]
    best = scores[is_peak]
    for _ in range(zooms):
        trial = theta + gap * _NEIGHBOURS
        scores = np.choose(kind, sweep.score(points, trial))
        pick = scores.argmax(axis=0), np.arange(len(theta))
        better = scores[pick] > best + _NOISE * np.abs(best)
        theta = np.where(better, trial[pick], theta)
        best = np.where(better, scores[pick], best)
        gap /= _ZOOM

    of_width = kind == _WIDTH
    chosen = _angle_of_widest(count, points[of_width], theta[of_width], best[of_width])
    sound = np.isnan(sweep.failed_at)
    return Scan(
        width=np.where(sound, sweep.width, np.nan),
        theta=np.where(sound, chosen, sweep.failed_at),
        steel=sweep.steel,
        compression=sweep.compression,
        at_least=sweep.width,
    )


def scan(wall: Wall, load: Load, step: float, zooms: int = _ZOOMS) -> Scan:
    """The search at each point of the load, a batch at a time."""
    shape = load.nx.shape
    count = load.nx.size
    wall = wall._flat(shape)
    load = load._flat(shape)
    found = np.empty((len(Scan._fields), count))
    batch = max(int(_CRACKS_AT_ONCE * step / 180), 1)
    for start in range(0, count, batch):
        points = np.arange(start, min(start + batch, count))
        found[:, points] = _search(wall._take(points), load._take(points), len(points), step, zooms)
    return Scan(*found.reshape(len(found), *shape))


def max_width(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    h: ArrayLike,
    px: ArrayLike,
    py: ArrayLike,
    crack_spacing: ArrayLike | None = None,
    tension_stiffening: bool = True,
    dowel_action: bool = True,
    step: float = 1.0,
    spacing: ArrayLike | None = None,
    **properties: Any,
) -> Widest:
    """The widest crack, whatever its angle, by Eqs. 2 to 27 of Bažant & Oh (1983).

    Check `status`: a width is returned for steel that is past yield, but it is too small.
    All numbers but `step` broadcast.

    Args:
        nx: Normal force along x in service, N/mm, tension positive.
        ny: Normal force along y, N/mm.
        nxy: Shear force, N/mm.
        h: Thickness, mm.
        px: Ratio of the x bars, above zero (0.01 is 1 %). NaN fails that point.
        py: Ratio of the y bars.
        crack_spacing: Distance between cracks, mm. It must be given.
        tension_stiffening: Whether bond stiffens the bars, Eqs. 2 to 7.
        dowel_action: Whether the bars resist slip by bending, Eqs. 8 to 13.
        step: Degrees between the angles of the first scan, from 0.01 to 5. Each peak is then
            located to 1/256 of the step.
        spacing: Short for `crack_spacing`.
        **properties: Any other field of `Wall`, such as `diameter` or `fy`. The defaults are the
            paper's, whose steel yields at only 276 MPa.

    Raises:
        ValueError: An argument is out of range, or the shapes do not match.

    Examples:
        >>> from calcs import cracks
        >>> widest = cracks.max_width(300, 100, 100, h=100, px=0.03, py=0.02, crack_spacing=50)
        >>> print(f"{widest.width:.3f} mm at {widest.theta:.0f}°, {widest.status}")
        0.042 mm at 23°, ok
    """
    properties |= {"tension_stiffening": tension_stiffening, "dowel_action": dowel_action}
    wall = checked_wall(crack_spacing, spacing, h=h, px=px, py=py, **properties)
    load = checked_load(nx, ny, nxy, **wall._numbers())
    if positive("step", step).ndim or not 0.01 <= step <= 5:
        raise ValueError(f"step must be one number from 0.01 to 5 degrees, but is {step}")
    found = scan(wall, load, step)
    crack = describe(wall, load, np.asarray(found.theta))
    # Neither pass may hide the other's failure, nor round-off in a tie narrow the crack.
    crack["width"] = np.maximum(crack["width"], found.width)
    crack |= verdict(wall, found.theta, crack["width"], found.steel, found.compression)
    return Widest(**crack, peak_stress=found.steel[()], at_least=found.at_least[()])
