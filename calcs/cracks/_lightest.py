"""The lightest net that is slip-free at the ultimate load and has narrow cracks in service."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root

from calcs import slip_free
from calcs._checks import Value, either, positive, require
from calcs._result import Result
from calcs.cracks._crack import checked_load, checked_wall
from calcs.cracks._pointwise import Load, Pointwise
from calcs.cracks._wall import MOST_STEEL, SOME_STEEL, Wall
from calcs.cracks._widest import Scan, scan
from calcs.tensor import principal
from calcs.typing import Array, Floats, Texts

_MARGIN = 3e-4
"""The search aims this share below the limit, and accepts as much either way."""
_FAN = np.linspace(0, 1, 9)
"""The y bars' shares of the steel that are tried first."""
_CLOSER = np.array([-2, -1, 1, 2]) / 3
"""The next shares on each side of the best, in steps of the last round."""
_ROUNDS = 4
"""These fix the share to 1/216, where the weight of the net is nearly level."""
_HALVINGS = 20
"""These fix the lightest slip-free net to about five digits, well within `_MARGIN`."""
_TOP_UPS = 5
"""How often a net may be raised when the full scan finds more than the coarse one did."""
_UNUSABLE = 1e3
_UNUSED = 1e-3
"""Finite stand-ins for the use of a net that does not converge, and of one with no load."""
_CAPACITY_FACTOR = 0.9
_MINIMUM_RATIO = 0.002
_MAXIMUM_RATIO = 0.08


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

    px: Floats
    py: Floats
    width: Floats
    theta: Floats
    peak_stress: Floats
    governs: Texts
    status: Texts
    strength_px: Floats = field(repr=False)
    strength_py: Floats = field(repr=False)


@dataclass(frozen=True)
class _Task(Pointwise):
    """The checked arguments of `lightest`, for a row of points. The wall's ratios are not used."""

    wall: Wall
    load: Load
    k: Array
    limit: Array
    load_factor: Array
    capacity_factor: Array
    efficiency: Array
    minimum: Array
    maximum: Array

    def ultimate(self) -> tuple[Array, Array, Array]:
        """The factored forces, as the steel ratios that would carry them."""
        scale = self.load_factor / (self.capacity_factor * self.wall.fy * self.wall.h)
        return self.load.nx * scale, self.load.ny * scale, self.load.nxy * scale

    def ratios(self, share: Array, total: Array) -> tuple[Array, Array]:
        """(px, py) within their limits, for a `total` of which the y bars have this `share`."""
        px = np.clip(total * (1 - share), self.minimum, self.maximum)
        py = np.clip(total * share, self.minimum, self.maximum)
        return px, py


def _service(task: _Task, px: Array, py: Array, *, coarse: bool = False) -> tuple[Scan, Array]:
    """The cracks, and the net's use: the largest of width and stresses as a share of its limit."""
    wall = task.wall._with(px=px, py=py)
    found = scan(wall, task.load, step=3.0, zooms=3) if coarse else scan(wall, task.load, step=1.0)
    shares = [found.width / task.limit, found.steel / wall.fy, found.compression / wall.fc]
    return found, np.nan_to_num(np.max(shares, axis=0), nan=_UNUSABLE)


def _along(task: _Task, share: Array) -> Array:
    """The lightest (px, py) that gives the y bars this share of the steel; infinite if none."""
    ultimate = task.ultimate()

    def is_safe(total: Array) -> Value:
        px, py = task.ratios(share, total)
        return slip_free.is_safe(*ultimate, k=task.k, nsx=px, nsy=py)

    def excess(log_total: Array, points: Value) -> Array:
        """Widths go about as a power of the steel, so in logarithms this is nearly straight."""
        some = task._take(points)
        _, use = _service(some, *some.ratios(share[points], np.exp(log_total)), coarse=True)
        return np.log(np.maximum(use, _UNUSED)) + _MARGIN

    # First the least total for strength, then from there upwards the least for service.
    most = np.broadcast_to(2 * task.maximum, share.shape)
    weak = np.broadcast_to(task.minimum, share.shape)
    strong = most
    for _ in range(_HALVINGS):
        middle = np.sqrt(weak * strong)
        holds = is_safe(middle)
        weak = np.where(holds, weak, middle)
        strong = np.where(holds, middle, strong)
    root = find_root(
        excess,
        (np.log(strong), np.log(most)),
        args=(np.arange(len(share)),),
        tolerances={"xatol": _MARGIN, "fatol": _MARGIN},
    )
    # Of the two ends of the last bracket, keep the lighter that meets the limits.
    log_total = np.where(np.array(root.f_bracket) <= _MARGIN, root.bracket, np.inf).min(axis=0)
    exists = np.isfinite(log_total) & is_safe(most)
    return np.where(exists, task.ratios(share, np.exp(np.where(exists, log_total, 0))), np.inf)


def _optimise(task: _Task, count: int) -> Array:
    """The lightest (px, py): try a fan of splits between x and y, then ever closer ones."""
    points = np.arange(count)
    best = np.full((2, count), np.inf)
    share = np.full(count, 0.5)
    offsets = _FAN - 0.5
    gap = _FAN[1]
    for _ in range(_ROUNDS):
        trial = np.clip(share + offsets[:, None], 0, 1)
        nets = _along(task._take(np.tile(points, len(trial))), trial.ravel())
        nets = nets.reshape(2, *trial.shape)
        pick = nets.sum(axis=0).argmin(axis=0)
        winner = nets[:, pick, points]
        better = winner.sum(axis=0) < best.sum(axis=0)
        best = np.where(better, winner, best)
        share = np.where(better, trial[pick, points], share)
        offsets = gap * _CLOSER
        gap /= 3
    return best


def _crushes(task: _Task, strength: slip_free.Design, px: Array, py: Array) -> Value:
    """Whether the concrete crushes at the ultimate load, with bar forces that this net can give."""
    x, y, xy = task.ultimate()
    # Where one set of bars has less than the design for strength, the other must make up for it.
    more_x = slip_free.envelope(y, x, xy, k=task.k, nsx=py)
    more_y = slip_free.envelope(x, y, xy, k=task.k, nsx=px)
    used_x = np.fmin(np.where(py < strength.used_y, more_x, strength.used_x), px)
    used_y = np.fmin(np.where(px < strength.used_x, more_y, strength.used_y), py)
    _, smaller, _ = principal(x - used_x, y - used_y, xy)
    stress = -smaller * task.capacity_factor * task.wall.fy
    return stress > task.efficiency * task.capacity_factor * task.wall.fc


def _design(task: _Task, shape: tuple[int, ...]) -> Net:
    """Design for strength, and search further only at the points where service needs more."""
    strength = slip_free.design(*task.ultimate(), k=task.k, minimum=task.minimum)
    nets = np.minimum([strength.nsx, strength.nsy], task.maximum)
    fits = np.maximum(strength.nsx, strength.nsy) <= task.maximum
    _, use = _service(task, *nets)
    by_strength = fits & (use <= 1)
    exists = np.array(by_strength)
    rest = np.flatnonzero(~by_strength)
    if len(rest):
        best = _optimise(task._take(rest), len(rest))
        exists[rest] = np.isfinite(best).all(axis=0)
        nets[:, rest] = np.where(exists[rest], best, nets[:, rest])

    # The search scans coarsely. The full scan has the last word, and may ask for a little more.
    found, use = _service(task, *nets)
    for _ in range(_TOP_UPS):
        short = exists & (use > 1)
        if not short.any():
            break
        nets = np.where(short, np.minimum(nets * (use + _MARGIN), task.maximum), nets)
        found, use = _service(task, *nets)

    px, py = nets
    causes = {
        "concrete crushes": _crushes(task, strength, px, py),
        "not converged": np.isnan(found.width),
        "no net within the maximum ratio": ~exists | (use > 1),
    }
    status = np.select(list(causes.values()), list(causes), "ok")
    reasons = {
        "none": status != "ok",
        "strength": by_strength,
        "crack width": found.width / task.limit >= use,
    }
    governs = np.select(list(reasons.values()), list(reasons), "stress in service")

    def shaped(values: Value) -> Value:
        return values.reshape(shape)[()]

    def if_ok(values: Array) -> Floats:
        return shaped(np.where(status == "ok", values, np.nan))

    return Net(
        px=if_ok(px),
        py=if_ok(py),
        width=if_ok(found.width),
        theta=if_ok(found.theta),
        peak_stress=if_ok(found.steel),
        governs=shaped(governs),
        status=shaped(status),
        strength_px=shaped(strength.nsx),
        strength_py=shaped(strength.nsy),
    )


def _rule(name: str, value: ArrayLike, holds: Callable[[Array], Value], rule: str) -> Array:
    """An argument that is above zero, and obeys one more rule."""
    values = positive(name, value)
    require(name, values, holds(values), rule)
    return values


def lightest(
    nx: ArrayLike,
    ny: ArrayLike,
    nxy: ArrayLike,
    *,
    limit: ArrayLike,
    h: ArrayLike,
    crack_spacing: ArrayLike | None = None,
    k: ArrayLike | None = None,
    load_factor: ArrayLike = 1.475,
    capacity_factor: ArrayLike | None = None,
    efficiency: ArrayLike = 0.6,
    minimum_ratio: ArrayLike | None = None,
    maximum_ratio: ArrayLike | None = None,
    spacing: ArrayLike | None = None,
    phi: ArrayLike = _CAPACITY_FACTOR,
    minimum: ArrayLike = _MINIMUM_RATIO,
    maximum: ArrayLike = _MAXIMUM_RATIO,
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
        crack_spacing: Distance between cracks, mm. It must be given, and is held fixed while the
            steel changes.
        k: Friction coefficient of the slip-free design. The default is the crack's `friction`.
        load_factor: Ultimate load over service load. The default is the paper's.
        capacity_factor: Reduces `fy` and `fc`. The default is the paper's, 0.9.
        efficiency: Strength of cracked concrete as a share of `fc`.
        minimum_ratio: Least ratio of each set of bars, above zero. The default is 0.002.
        maximum_ratio: Largest ratio of each set. The default is 0.08.
        spacing: Short for `crack_spacing`.
        phi: Short for `capacity_factor`.
        minimum: Short for `minimum_ratio`.
        maximum: Short for `maximum_ratio`.
        **properties: Any field of `Wall` but `px` and `py`.

    Raises:
        ValueError: An argument is out of range, or the shapes do not match.

    Examples:
        >>> from calcs import cracks
        >>> net = cracks.lightest(300, 100, 100, limit=0.1, h=100, crack_spacing=50)
        >>> print(f"px = {net.px:.2%}, py = {net.py:.2%}, for {net.governs}")
        px = 2.47%, py = 1.28%, for strength
    """
    wall = checked_wall(crack_spacing, spacing, h=h, px=SOME_STEEL, py=SOME_STEEL, **properties)
    reduction = either(_CAPACITY_FACTOR, capacity_factor=capacity_factor, phi=phi)
    least_name, least = either(_MINIMUM_RATIO, minimum_ratio=minimum_ratio, minimum=minimum)
    most_name, most = either(_MAXIMUM_RATIO, maximum_ratio=maximum_ratio, maximum=maximum)
    rules = {
        "k": positive("k", wall.friction if k is None else k, infinite=True),
        "limit": positive("limit", limit),
        "load_factor": _rule("load_factor", load_factor, lambda v: v >= 1, "at least 1"),
        "capacity_factor": _rule(*reduction, lambda v: v <= 1, "at most 1"),
        "efficiency": _rule("efficiency", efficiency, lambda v: v <= 1, "at most 1"),
        "minimum": positive(least_name, least),
        "maximum": _rule(most_name, most, lambda v: v < MOST_STEEL, f"a ratio below {MOST_STEEL}"),
    }
    load = checked_load(nx, ny, nxy, **rules, **wall._numbers())
    require(least_name, rules["minimum"], rules["minimum"] < rules["maximum"], f"below {most_name}")
    shape = load.nx.shape
    row = Load(np.atleast_1d(load.nx), np.atleast_1d(load.ny), np.atleast_1d(load.nxy))
    return _design(_Task(wall, row, **rules)._flat(row.nx.shape), shape)
