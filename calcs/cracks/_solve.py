"""Equilibrium of a wall with cracks at a given angle (Eqs. 16 to 27).

The paper assembles a 3 × 3 stiffness for the strains. The same equations are solved here for the
crack's width and slip, which leaves a 2 × 2 system whose crack state can be chosen exactly.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from scipy.special import cosdg, sindg

from calcs.cracks._bars import Bars
from calcs.cracks._contact import FAILED, Faces, Movement, apart, in_contact
from calcs.tensor import rotate
from calcs.typing import Array

TOLERANCE = 1e-9
"""Allowed error in the bond and dowel laws, as a share of the applied stress."""
_ROUGH = 1e-5
ITERATIONS = 1000
_UNDAMPED = 25
_BLOCK = 4096
"""Cracks solved together: few enough for their arrays to stay in the processor's cache."""


class Solution(NamedTuple):
    """Width, slip, index in `STATES`, and the stresses in the x and y bars at the crack."""

    width: Array
    slip: Array
    state: Any
    stress_x: Array
    stress_y: Array


_Rule = Callable[[Any, Faces], Movement]


def _linear(
    w: Any, bars: Bars, rule: _Rule, slope: Array, relief: Array, dowel: Array
) -> tuple[Array, Array, Array, Array]:
    """Width, slip, state and steel stresses, if the bond and dowel laws were straight lines."""
    p, cc, ss, sc = bars.p, w.cos**2, w.sin**2, w.sin * w.cos
    # Each bar stretches as much as the concrete and the cracks along it (Eqs. 16 to 18).
    own, cross = slope / w.es + p / w.ec, w.poisson * p / w.ec
    determinant = own[0] * own[1] - cross[0] * cross[1]

    def steel(x: Array, y: Array) -> Array:
        return np.stack([own[1] * x + cross[1] * y, own[0] * y + cross[0] * x]) / determinant

    def on_crack(stress: Array) -> tuple[Array, Array]:
        x, y = p * stress
        return x * cc + y * ss, (y - x) * sc

    per_width, per_slip = steel(cc, ss) / w.spacing, steel(-sc, sc) / w.spacing
    held = per_width * w.initial_dilatancy + steel(
        (w.sx - w.poisson * w.sy) / w.ec + relief[0] / w.es,
        (w.sy - w.poisson * w.sx) / w.ec + relief[1] / w.es,
    )
    (normal, shear), (nn, tn), (nt, tt) = on_crack(held), on_crack(per_width), on_crack(per_slip)
    faces = Faces(w.normal - normal, w.shear - shear, nn, nt + dowel[0], tn, tt + dowel[1])
    width, slip, state = rule(w, faces)
    return width + w.initial_dilatancy, slip, state, held + per_width * width + per_slip * slip


def flatten(
    values: dict[str, Any], always: tuple[str, ...] = ()
) -> tuple[tuple[int, ...], dict[str, Any]]:
    """The common shape, and each array as one row. Plain numbers stay so, but those in `always`."""
    shape = np.broadcast_shapes(*(v.shape for v in values.values() if hasattr(v, "shape")))
    return shape, {
        name: np.broadcast_to(v, shape).ravel() if getattr(v, "ndim", 0) or name in always else v
        for name, v in values.items()
    }


def select(values: dict[str, Any], keep: Any) -> dict[str, Any]:
    """The entries `keep` along the last axis of each array."""
    return {n: v.take(keep, -1) if getattr(v, "ndim", 0) else v for n, v in values.items()}


def _subset(w: Any, bars: Bars, keep: Any) -> tuple[Any, Bars]:
    w = SimpleNamespace(**select(vars(w), keep))
    return w, type(bars)(**{**select(vars(bars), keep), "wall": w})


def _iterate(w: Any, bars: Bars, rule: _Rule) -> Array:
    """Straighten the laws at the last solution and solve again, until they hold.

    Returns the rows of a `Solution`, all NaN for a crack that does not converge.
    """
    out = np.full((5, len(w.cos)), np.nan)
    pending = np.arange(len(w.cos))
    stress, move = np.full_like(bars.p, 150.0), np.full_like(w.cos, 0.05)
    laws = np.stack([*bars.law(stress), bars.dowel_stiffness(move, move, stress)])
    for count in range(ITERATIONS):
        width, slip, state, stress = _linear(w, bars, rule, *laws)
        dowel = bars.dowel_stiffness(np.maximum(width, 0), slip, stress)
        change = np.stack([*bars.law(stress), dowel]) - laws
        error = bars.p * np.abs(change[0] * stress - change[1]) + np.abs(change[2] * slip)
        error = error.sum(axis=0)
        done = error <= TOLERANCE * w.scale
        if rule is apart:
            # An open state whose faces pass far through each other needs no great accuracy.
            hopeless = (state == FAILED) & (w.dilatancy * np.abs(slip) > 2 * width)
            done |= hopeless & ((count >= _UNDAMPED) | (error <= _ROUGH * w.scale))
        # Shorter steps in turn calm any oscillation, once the plain iteration has had its chance.
        laws += change / 2 ** (count % 4 if count >= _UNDAMPED else 0)
        if done.any():
            out[:, pending[done]] = np.stack([width, slip, state, *stress])[:, done]
            keep = np.flatnonzero(~done)
            if not len(keep):
                break
            (w, bars), pending, laws = _subset(w, bars, keep), pending[keep], laws.take(keep, -1)
    return out


def _block(w: Any, kind: type[Bars]) -> Array:
    """Try the open state first: where friction allows several states, it is the widest."""
    bars = kind.crossing(w, w.cos, w.sin)
    out = _iterate(w, bars, apart)
    rest = np.flatnonzero(out[2] == FAILED)
    out[:, rest] = _iterate(*_subset(w, bars, rest), in_contact) if len(rest) else 0
    failed = np.isnan(out).any(axis=0) | (out[2] == FAILED)
    out[:, failed] = np.nan
    out[2, failed] = FAILED
    return out


def solve(wall: Any, forces: tuple[Array, ...], theta: Array, kind: type[Bars] = Bars) -> Solution:
    """The cracks whose normal is at `theta`; NaN wherever the iteration does not converge."""
    sx, sy, sxy = (force / wall.h for force in forces)
    normal, _, shear = rotate(sx, sy, sxy, theta)
    wedged = (wall.px + wall.py) * wall.es * wall.initial_dilatancy / wall.spacing
    given = {
        **vars(wall),
        **{"sx": sx, "sy": sy, "normal": normal, "shear": shear},
        **{"cos": cosdg(theta), "sin": sindg(theta)},
        "scale": np.abs(sx) + np.abs(sy) + np.abs(sxy) + wedged,
    }
    shape, flat = flatten(given, always=("cos", "sin"))
    out = np.empty((5, flat["cos"].size))
    for start in range(0, out.shape[1], _BLOCK):
        block = np.arange(start, min(start + _BLOCK, out.shape[1]))
        out[:, block] = _block(SimpleNamespace(**select(flat, block)), kind)
    width, slip, state, stress_x, stress_y = out.reshape(5, *shape)
    return Solution(width, slip, state.astype(int), stress_x, stress_y)
