"""The widest crack over all angles."""

from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, broadcast, positive
from calcs.cracks._bars import Bars
from calcs.cracks._contact import CLOSED
from calcs.cracks._crack import Crack, concrete_stress, describe, peaks, verdict
from calcs.cracks._solve import flatten, select, solve
from calcs.cracks._wall import Wall
from calcs.tensor import rotate
from calcs.typing import Array

_ZOOM = np.array([-3, -2, -1, 1, 2, 3])[:, None] / 4
_ZOOMS = 4
"""Each quarters the step, so that 1° becomes 0.004°."""
_NEAR_YIELD = 0.8
_TIE = 1e-7
_CRACKS_AT_ONCE = 200_000


@dataclass(frozen=True, repr=False, eq=False)
class Widest(Crack):
    """The `Crack` at the angle that makes it widest. `yielded` and `status` cover every angle.

    If any angle fails to converge, `theta` is such an angle and `width` is NaN.

    Attributes:
        peak_stress: The largest steel stress at any angle, of either sign, MPa. Below 80 % of
            `fy` its peak is not refined, and it may be 2 % low.
        at_least: The widest crack among the angles that converged, mm.
    """

    peak_stress: Value
    at_least: Value = field(repr=False)


class Scan(NamedTuple):
    """What a search finds at each point. `width` is NaN if any angle did not converge."""

    width: Array
    theta: Array
    steel: Array
    compression: Array
    at_least: Array


def _search(wall: Any, count: int, step: float, zooms: int, kind: type[Bars]) -> Scan:
    """Scan `count` points, then close in on every local peak: most are sharp corners."""
    failed_at, largest = np.full(count, np.nan), np.zeros((3, count))

    def score(points: Any, theta: Array) -> Array:
        """The width and the share of the yield stress, stacked. Also keeps the records above."""
        w = SimpleNamespace(**select(vars(wall), points))
        forces = w.nx, w.ny, w.nxy
        found = solve(w, forces, theta, kind)
        steel, compression = peaks(w, forces, found)
        for row, values in zip(largest, (steel, compression, found.width), strict=True):
            np.fmax.at(row, points, np.fmax.reduce(values))
        angle, point = np.nonzero(np.isnan(found.width))
        np.fmin.at(failed_at, points[point], theta[angle, point] % 180)
        # A closed crack ranks by how nearly it moves, so that a narrow window is not passed over.
        x, y, xy = concrete_stress(w, forces, found)
        normal, _, shear = rotate(x, y, xy, theta)
        margin = np.maximum(normal, np.abs(shear) + w.friction * normal - w.cohesion)
        closed = np.where(found.state == CLOSED, np.minimum(margin, 0) * w.spacing / w.ec, 0)
        return np.nan_to_num([found.width + closed, steel / w.fy], nan=-1e30)

    angles, gap = np.linspace(0, 180, int(np.ceil(180 / step)), endpoint=False, retstep=True)
    scores = score(np.arange(count), np.repeat(angles[:, None], count, axis=1))
    is_peak = (scores > np.roll(scores, 1, axis=1)) & (scores >= np.roll(scores, -1, axis=1))
    is_peak[0, scores[0].argmax(axis=0), np.arange(count)] = True
    is_peak[1] &= scores[1] > _NEAR_YIELD
    which, rows, points = np.nonzero(is_peak)
    theta, best, each = angles[rows], scores[is_peak], np.arange(len(rows))
    for _ in range(zooms):
        trial = theta + gap * _ZOOM
        scores = np.choose(which, score(points, trial))
        pick = scores.argmax(axis=0), each
        better = scores[pick] > best + 1e-11 * np.abs(best)
        theta, best = np.where(better, trial[pick], theta), np.where(better, scores[pick], best)
        gap /= 4
    points, theta, best = (values[which == 0] for values in (points, theta, best))

    # Of mirror images, report the smallest angle, so that round-off does not choose.
    top, chosen = np.full(count, -np.inf), np.full(count, np.inf)
    np.maximum.at(top, points, best)
    tied = best >= (top - _TIE * np.abs(top))[points]
    np.minimum.at(chosen, points[tied], theta[tied] % 180)
    steel, compression, width = largest
    sound = np.isnan(failed_at)
    chosen = np.where(sound, chosen, failed_at)
    return Scan(np.where(sound, width, np.nan), chosen, steel, compression, width)


def scan(
    wall: Any, forces: tuple[Array, ...], step: float, zooms: int = _ZOOMS, kind: type[Bars] = Bars
) -> Scan:
    """The search at any number of points, a batch at a time."""
    nx, ny, nxy = forces
    shape, flat = flatten({**vars(wall), "nx": nx, "ny": ny, "nxy": nxy})
    out = np.empty((len(Scan._fields), int(np.prod(shape))))
    batch = max(int(_CRACKS_AT_ONCE * step / 180), 1)
    for start in range(0, out.shape[1], batch):
        points = np.arange(start, min(start + batch, out.shape[1]))
        some = SimpleNamespace(**select(flat, points))
        out[:, points] = _search(some, len(points), step, zooms, kind)
    return Scan(*out.reshape(len(out), *shape))


def max_width(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    h: ArrayLike,
    px: ArrayLike,
    py: ArrayLike,
    spacing: ArrayLike,
    tension_stiffening: bool = True,
    dowel_action: bool = True,
    step: float = 1.0,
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
        px: Ratio of the x bars, above zero (0.01 is 1 %).
        py: Ratio of the y bars.
        spacing: Crack spacing, mm.
        tension_stiffening: Whether bond stiffens the bars, Eqs. 2 to 7.
        dowel_action: Whether the bars resist slip by bending, Eqs. 8 to 13.
        step: Degrees between the angles of the first scan, from 0.01 to 5. Each peak is then
            located to 1/256 of the step.
        **properties: Any other field of `Wall`, such as `diameter` or `fy`. The defaults are the
            paper's, whose steel yields at only 276 MPa.

    Raises:
        ValueError: An argument is out of range, or the shapes do not match.
    """
    properties |= {"tension_stiffening": tension_stiffening, "dowel_action": dowel_action}
    wall = Wall(h=h, px=px, py=py, spacing=spacing, **properties)
    forces = broadcast(nx=nx, ny=ny, nxy=nxy, **wall._numbers())[:3]
    if positive("step", step).ndim or not 0.01 <= step <= 5:
        raise ValueError(f"step must be one number from 0.01 to 5 degrees, but is {step}")
    found = scan(wall, forces, step)
    crack = describe(wall, forces, np.asarray(found.theta))
    # Neither pass may hide the other's failure, nor round-off in a tie narrow the crack.
    crack["width"] = np.maximum(crack["width"], found.width)
    crack |= verdict(wall, crack["width"], found.steel, found.compression)
    return Widest(**crack, peak_stress=found.steel[()], at_least=found.at_least[()])
