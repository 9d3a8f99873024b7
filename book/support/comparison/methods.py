"""Every method as one function: forces and section in, the four areas out (NaN for no design)."""

from collections.abc import Callable
from functools import partial

import numpy as np

from calcs import Forces, frictional, membrane, shell, slab, slip_free
from calcs.shell import Section, baumann, exact, sandwich
from calcs.typing import Array
from support.shells.studies import PLAIN, areas, net

SAFE = 0.995
"""A load factor below this counts as unsafe. The gap to 1 covers the exact solver's slices."""
Judged = dict[str, tuple[Array, Array]]
"""For each method, the total steel and the load factor of its design for each load."""


def as_points(forces: Forces) -> Forces:
    """Each load as a point with one load case."""
    return Forces(*(np.asarray(part)[..., None] for part in forces.components))


def wood_armer(forces: Forces, section: Section) -> Array:
    """Each Wood–Armer moment on a beam strip, plus half the wall's steel at each face."""
    moments = np.array(list(slab.design(*forces.components[3:]).capacities.values()))
    d = np.array([section.h / 2 + abs(z) + 0 * forces.mx for z in section.bar_levels])
    square = d**2 - 2 * moments / section.fcd
    force = section.fcd * (d - np.sqrt(np.where(square >= 0, square, np.nan)))
    wall = membrane.design(*forces.components[:3])
    return (force + np.array([wall.nsx, wall.nsy] * 2) / 2) / section.fyd


def frictional_design(forces: Forces, section: Section, k: float = np.inf) -> frictional.Design:
    """Bažant & Lin's design, with a block as strong as the other methods' concrete."""
    dx = section.h - section.axis_x
    dy = section.h - section.axis_y
    return frictional.optimum(
        forces, h=section.h, dx=dx, dy=dy, fc=section.fcd / 0.85, k=k, verify=False
    )


def bazant_lin(forces: Forces, section: Section, k: float = np.inf) -> Array:
    """Their design. A wall is their special case of a crack right through: slip-free design."""
    found = frictional_design(forces, section, k)
    plate = np.array([found.sx, found.sy, found.sx_top, found.sy_top])
    wall = slip_free.design(*forces.components[:3], k=k)
    halves = np.array([wall.nsx, wall.nsy] * 2) / 2
    has_moments = np.any(forces.components[3:], axis=0)
    return np.where(has_moments, plate, halves) / section.fyd


METHODS: dict[str, Callable[[Forces, Section], Array]] = {
    "Wood–Armer": wood_armer,
    "Sandwich": lambda forces, section: areas(sandwich.design(forces, section)),
    "Baumann": lambda forces, section: areas(baumann.design(forces, section)),
    "B&L, k = 1.7": partial(bazant_lin, k=1.7),
    "B&L, k = ∞": bazant_lin,
    "Default": lambda forces, section: areas(shell.design(as_points(forces), section)),
    "Exact": lambda forces, section: areas(exact.optimum(as_points(forces), section, layers=96)),
}


def load_factor(forces: Forces, steel: Array, section: Section = PLAIN) -> Array:
    """The exact solver's load factor for each load and its own steel; NaN where there is none."""
    designed = np.isfinite(steel).all(axis=0)
    given = net(np.where(designed, steel, 0))
    found = exact.load_factor(as_points(forces), section, **given)
    if np.any(found.status[designed] != "ok"):
        raise RuntimeError("the exact solver failed")
    return np.where(designed, found.factor[..., 0], np.nan)


def judge(forces: Forces, *names: str, section: Section = PLAIN) -> Judged:
    """Total steel and load factor of the named methods, or of all."""
    nets = {name: METHODS[name](forces, section) for name in names or METHODS}
    return {name: (a.sum(axis=0), load_factor(forces, a, section)) for name, a in nets.items()}
