"""The lightest net that is slip-free at the ultimate load and has narrow cracks in service."""

from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root

from calcs import slip_free
from calcs._checks import Value, broadcast, positive, require
from calcs._result import Result
from calcs.cracks._solve import flatten, select
from calcs.cracks._wall import Wall
from calcs.cracks._widest import Scan, scan
from calcs.tensor import principal
from calcs.typing import Array

_MARGIN = 3e-4
"""The search aims this share below the limit, and accepts as much either way."""
_FAN = np.linspace(0, 1, 9)
_CLOSER = np.array([-2, -1, 1, 2]) / 3
_ROUNDS = 4


@dataclass(frozen=True, repr=False, eq=False)
class Net(Result):
    """A net for strength and crack width together. Its numbers are NaN unless `status` is "ok".

    Attributes:
        px: Ratio of the x bars.
        py: Ratio of the y bars.
        width: The widest crack in service, mm.
        theta: The angle from x to that crack's normal, degrees.
        peak_stress: The largest steel stress in service, MPa.
        governs: "strength", "crack width" or "stress in service"; "none" if there is no net.
        status: "ok", or why there is no net.
        strength_px: Ratio of the x bars that strength alone needs.
        strength_py: The same for the y bars.
    """

    px: Value
    py: Value
    width: Value
    theta: Value
    peak_stress: Value
    governs: Value
    status: Value
    strength_px: Value = field(repr=False)
    strength_py: Value = field(repr=False)


def _at(w: Any, points: Any) -> Any:
    return SimpleNamespace(**select(vars(w), points))


def _ultimate(w: Any) -> tuple[Array, Array, Array]:
    """The factored forces, as the steel ratios that would carry them."""
    scale = w.load_factor / (w.phi * w.fy * w.h)
    return w.nx * scale, w.ny * scale, w.nxy * scale


def _service(w: Any, px: Array, py: Array, *, coarse: bool = False) -> tuple[Scan, Array]:
    """The cracks, and the largest of width and stresses as a share of its limit."""
    wall, forces = SimpleNamespace(**{**vars(w), "px": px, "py": py}), (w.nx, w.ny, w.nxy)
    found = scan(wall, forces, 3.0, zooms=3) if coarse else scan(wall, forces, 1.0)
    use = np.max([found.width / w.limit, found.steel / w.fy, found.compression / w.fc], axis=0)
    return found, np.nan_to_num(use, nan=1e3)


def _ratios(w: Any, share: Array, size: Array) -> tuple[Array, Array]:
    px, py = (np.clip(size * part, w.minimum, w.maximum) for part in (1 - share, share))
    return px, py


def _along(w: Any, share: Array) -> Array:
    """The lightest (px, py) that gives the y bars this share of the steel; infinite if none."""

    def safe(size: Array) -> Array:
        px, py = _ratios(w, share, size)
        return slip_free.is_safe(*_ultimate(w), k=w.k, nsx=px, nsy=py)

    def excess(log_size: Array, points: Any) -> Array:
        some = _at(w, points)
        use = _service(some, *_ratios(some, share[points], np.exp(log_size)), coarse=True)[1]
        return np.log(np.maximum(use, 1e-3)) + _MARGIN

    top = 2 * w.maximum + 0 * share
    weak, strong = w.minimum + 0 * share, top
    for _ in range(20):
        middle = np.sqrt(weak * strong)
        holds = safe(middle)
        weak, strong = np.where(holds, weak, middle), np.where(holds, middle, strong)
    points = np.arange(len(share))
    bracket, close = (np.log(strong), np.log(top)), {"xatol": _MARGIN, "fatol": _MARGIN}
    root = find_root(excess, bracket, args=(points,), tolerances=close)
    # Of the two ends of the last bracket, keep the lighter that meets the limits.
    passing = np.where(np.array(root.f_bracket) <= _MARGIN, root.bracket, np.inf).min(axis=0)
    found = np.isfinite(passing) & safe(top)
    return np.where(found, _ratios(w, share, np.exp(np.where(found, passing, 0))), np.inf)


def _optimise(w: Any, count: int) -> Array:
    """Try a fan of splits between x and y, then ever closer ones around the best."""
    points, best, share = np.arange(count), np.full((2, count), np.inf), np.full(count, 0.5)
    offsets, gap = _FAN - 0.5, _FAN[1]
    for _ in range(_ROUNDS):
        trial = np.clip(share + offsets[:, None], 0, 1)
        nets = _along(_at(w, np.tile(points, len(trial))), trial.ravel())
        nets = nets.reshape(2, *trial.shape)
        pick = nets.sum(axis=0).argmin(axis=0)
        better = nets[:, pick, points].sum(axis=0) < best.sum(axis=0)
        best = np.where(better, nets[:, pick, points], best)
        share = np.where(better, trial[pick, points], share)
        offsets, gap = gap * _CLOSER, gap / 3
    return best


def _compression(w: Any, base: slip_free.Design, px: Array, py: Array) -> Array:
    """The concrete's stress at the ultimate load, with bar forces that this net can supply."""
    x, y, xy = _ultimate(w)
    used_x = np.where(py < base.used_y, slip_free.envelope(y, x, xy, k=w.k, nsx=py), base.used_x)
    used_y = np.where(px < base.used_x, slip_free.envelope(x, y, xy, k=w.k, nsx=px), base.used_y)
    return -principal(x - np.fmin(used_x, px), y - np.fmin(used_y, py), xy)[1] * w.phi * w.fy


def lightest(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    limit: ArrayLike,
    h: ArrayLike,
    spacing: ArrayLike,
    k: ArrayLike | None = None,
    load_factor: ArrayLike = 1.475,
    phi: ArrayLike = 0.9,
    efficiency: ArrayLike = 0.6,
    minimum: ArrayLike = 0.002,
    maximum: ArrayLike = 0.08,
    **properties: Any,
) -> Net:
    """The net of least `px + py` that is safe and keeps every crack within `limit`.

    At the ultimate load the net is slip-free and the concrete does not crush. In service no crack
    is wider than `limit` and no bar yields. The search is numerical: every net is checked against
    these conditions, but is not proved to be the lightest. All numbers broadcast.

    Args:
        nx: Normal force along x in service, N/mm, tension positive.
        ny: Normal force along y, N/mm.
        nxy: Shear force, N/mm.
        limit: Largest crack width, mm.
        h: Thickness, mm.
        spacing: Crack spacing, mm. It is held fixed while the steel changes.
        k: Friction coefficient of the slip-free design. The default is the crack's `friction`.
        load_factor: Ultimate load over service load. The default is the paper's.
        phi: Capacity reduction factor on `fy` and `fc`. The default is the paper's.
        efficiency: Strength of cracked concrete as a share of `fc`.
        minimum: Least ratio of each set of bars, above zero.
        maximum: Largest ratio of each set.
        **properties: Any field of `Wall` but `px` and `py`.

    Raises:
        ValueError: An argument is out of range, or the shapes do not match.
    """
    given = {"limit": limit, "load_factor": load_factor, "phi": phi, "efficiency": efficiency}
    given |= {"minimum": minimum, "maximum": maximum}
    rules = {name: positive(name, value) for name, value in given.items()}
    wall = Wall(h=h, px=0.01, py=0.01, spacing=spacing, **properties)
    k = positive("k", wall.friction if k is None else k, infinite=True)
    forces = broadcast(nx=nx, ny=ny, nxy=nxy, k=np.zeros(k.shape), **rules, **wall._numbers())[:3]
    for name in ("phi", "efficiency"):
        require(name, rules[name], rules[name] <= 1, "at most 1")
    require("load_factor", rules["load_factor"], rules["load_factor"] >= 1, "at least 1")
    require("maximum", rules["maximum"], rules["maximum"] < 0.25, "a ratio below 0.25")
    require("minimum", rules["minimum"], rules["minimum"] < rules["maximum"], "below maximum")
    loads = dict(zip(("nx", "ny", "nxy"), forces, strict=True))
    shape, flat = flatten({**vars(wall), **rules, **loads, "k": k}, always=tuple(loads))
    w = SimpleNamespace(**flat)

    base = slip_free.design(*_ultimate(w), k=w.k, minimum=w.minimum)
    nets = np.minimum([base.nsx, base.nsy], w.maximum)
    fits = np.maximum(base.nsx, base.nsy) <= w.maximum
    enough = fits & (_service(w, *nets)[1] <= 1)
    exists = enough.copy()
    if len(rest := np.flatnonzero(~enough)):
        best = _optimise(_at(w, rest), len(rest))
        exists[rest] = np.isfinite(best[0])
        nets[:, rest] = np.where(exists[rest], best, nets[:, rest])

    # The search scans coarsely. The full scan has the last word, and may ask for a little more.
    found, use = _service(w, *nets)
    for _ in range(5):
        if not (short := exists & (use > 1)).any():
            break
        nets = np.where(short, np.minimum(nets * (use + _MARGIN), w.maximum), nets)
        found, use = _service(w, *nets)

    causes = {
        "concrete crushes": _compression(w, base, *nets) > w.efficiency * w.phi * w.fc,
        "not converged": np.isnan(found.width),
        "no net within the maximum ratio": ~exists | (use > 1),
    }
    status = np.select(list(causes.values()), list(causes), "ok")
    reasons = [status != "ok", enough, found.width / w.limit >= use]
    governs = np.select(reasons, ["none", "strength", "crack width"], "stress in service")
    numbers = np.where(status == "ok", [*nets, found.width, found.theta, found.steel], np.nan)
    return Net(*(v.reshape(shape)[()] for v in (*numbers, governs, status, base.nsx, base.nsy)))
