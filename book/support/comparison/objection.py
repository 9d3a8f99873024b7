"""Bažant & Lin's design without friction, against limit analysis with all six equations."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from calcs import Forces
from calcs.shell import Section, baumann, exact
from calcs.typing import Array
from support.comparison import methods
from support.friction.examples import TABLE_1
from support.shells.studies import PLAIN, areas

SQUASH = PLAIN.fcd * PLAIN.h
THRUST = Forces(nx=[-1700], ny=-350, nxy=200, mx=100e3, mxy=50e3)
_FY = 60
"""A yield strength in ksi for their examples. No ratio here depends on it."""


@dataclass(frozen=True)
class Trial:
    """Each ratio has Bažant & Lin's value on top, and one entry for each load."""

    names: tuple[str, ...]
    steel: Array  # over the least possible; NaN if no design exists
    factor: Array  # the load factor of their net
    block: Array  # the force in their block, over the strut of the top face in the paper's method
    both: Array  # the same, over the larger of the two struts


def trial(names: tuple[str, ...], forces: Forces, section: Section = PLAIN) -> Trial:
    steel = methods.bazant_lin(forces, section)
    least = areas(exact.optimum(methods.as_points(forces), section)).sum(axis=0)
    block = methods.frictional_design(forces, section).compression
    struts = -baumann.design(forces, section).state.strut
    factor = methods.load_factor(forces, steel, section)
    ratios = block / struts[:, 1], block / struts.max(axis=1)
    return Trial(names, steel.sum(axis=0) / least, factor, *ratios)


@cache
def their_examples() -> Trial:
    """Table 1 of Bažant & Lin, in kips and inches."""
    h, dx, dy, fc = np.transpose([example[:4] for example in TABLE_1.values()])
    forces = Forces(*np.transpose([example.forces.components for example in TABLE_1.values()]))
    section = Section(h=h, axis_x=h - dx, axis_y=h - dy, fcd=0.85 * fc, fyd=_FY, efficiency=1)
    return trial(tuple(f"Their example {name}" for name in TABLE_1), forces, section)


@cache
def heavy_bending() -> Trial:
    """Sagging only, with m₁ = 0.2·fcd·h², for two ratios m₂/m₁ and several angles to the bars."""
    m1 = 0.2 * SQUASH * PLAIN.h
    loads = (0.8, 45), (0, 45), (0, 20), (0, 5)
    ratio, alpha = np.transpose(loads)
    names = tuple(f"Heavy bending at {a}°, $m_2/m_1 = {r}$" for r, a in loads)
    return trial(names, Forces.from_principal(m1=m1, m2=ratio * m1, alpha_m=alpha))


@cache
def twist() -> Trial:
    shares = np.array([0.02, 0.12, 0.15])
    names = tuple(f"Twist, $m_{{xy}} = {share}" + r"\,f_{cd}h^2$" for share in shares)
    return trial(names, Forces(mxy=shares * SQUASH * PLAIN.h))


@cache
def thrust() -> Trial:
    """Bending and twist under compression both ways, which needs the bottom net only."""
    return trial(("Thrust with twist",), THRUST)


@cache
def shear() -> Trial:
    shares = np.array([0.2, 0.6])
    names = tuple(f"Shear, $n_{{xy}} = {share}" + r"\,f_{cd}h$" for share in shares)
    return trial(names, Forces(nxy=shares * SQUASH))
