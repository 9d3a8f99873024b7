"""The chapter's example, and the calculations behind its figures and claims. Units: N and mm."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from calcs import Forces, membrane, slip_free
from calcs.shell import AREAS, Section, baumann
from calcs.tensor import from_principal
from calcs.typing import Array, Floats

SECTION = Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
PLAIN = replace(SECTION, efficiency=1)
"""With one concrete strength, every method works with the exact solver's material."""
WALL = (500.0, 100.0, -200.0)
RULE = 0.2
"""Baumann's least share of the main steel in the other direction."""


def areas(result: Any) -> Array:
    """The four areas of any shell result, on the first axis."""
    return np.array([getattr(result, name) for name in AREAS])


def net(steel: Array) -> dict[str, Floats]:
    return dict(zip(AREAS, steel, strict=True))


def random_loads(*shape: int, level: float = 0.08, seed: int = 5) -> Forces:
    """Normal random forces of deviation `level`·fcd·h, and moments of a fifth of that times h."""
    loads = np.random.default_rng(seed).normal(size=(6, *shape)) * level * PLAIN.fcd * PLAIN.h
    return Forces(*loads[:3], *loads[3:] * PLAIN.h / 5)


def truss(phi: Floats) -> tuple[Floats, Floats, Floats]:
    """Eqs. 1 to 4 for `WALL`, with the strut at `phi` degrees."""
    nx, ny, nxy = WALL
    tan = np.tan(np.radians(phi))
    return nx - nxy / tan, ny - nxy * tan, nxy * (tan + 1 / tan)


def energy(phi: Floats, asx: float, asy: float) -> Floats:
    """Eq. 8 for `WALL`, with moduli of 200 and 30 GPa, in N/mm."""
    nsx, nsy, nc = truss(phi)
    return (nsx**2 / (200e3 * asx) + nsy**2 / (200e3 * asy) + nc**2 / (30e3 * SECTION.h)) / 2


def crack_angle(asx: float, asy: float) -> float:
    """The strut angle of least energy, found by search and not from Eq. 10."""
    found = minimize_scalar(energy, bounds=(1, 89), args=(asx, asy), options={"xatol": 1e-9})
    return float(found.x)


def classical(alpha: Floats, ratio: Floats = 0.0, rule: float = RULE) -> tuple[Floats, Floats]:
    """Table 1 and the 20 % rule, for principal forces 1 and `ratio` at `alpha` degrees."""
    found = membrane.design(*from_principal(1.0, ratio, alpha))
    return np.maximum(found.nsx, rule * found.nsy), np.maximum(found.nsy, rule * found.nsx)


def steel_ratio(alpha: Floats, k: float, ratio: Floats = 0.0, rule: float = RULE) -> Floats:
    """The ordinate of Fig. 4: slip-free steel over classical steel."""
    found = slip_free.design(*from_principal(1.0, ratio, alpha), k=k)
    return (found.nsx + found.nsy) / np.add(*classical(alpha, ratio, rule))


def crossing(k: float, ratio: float = 0.0) -> float:
    """The largest angle at which the slip-free design is the lighter; 0 if it never is."""
    alpha = np.linspace(0, 45, 4501)
    return float(alpha[steel_ratio(alpha, k, ratio) < 1 - 1e-9].max(initial=0))


def factor_after_turn(turn: float, rule: float) -> float:
    """The least load factor of a net for uniaxial tension, when that tension turns a little."""
    alpha = np.linspace(0, 45, 181)
    nsx, nsy = classical(alpha, rule=rule)
    turned = from_principal(1.0, 0.0, alpha + np.array([[turn], [-turn]]))
    return float(1 / membrane.utilisation(*turned, nsx=nsx, nsy=nsy).max())


def steps_to(share: float, forces: Forces) -> Array:
    """For each point that converges, the steps after which no bar is out by `share` of the sum."""
    found = baumann.design(forces, SECTION, history=True)
    final = found.state.bars
    out = [
        abs(step.state.bars - final).max(axis=-1) > share * final.sum(axis=-1) + 1e-9
        for step in found.history
    ]
    last = (np.array(out) * np.arange(1, len(out) + 1)[:, None]).max(axis=0)
    return last[found.status == "ok"] + 1
