"""The paper's input, and the designs that the chapter shows. Units are kip and inch."""

import math
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

import calcs
from calcs import Forces, frictional
from calcs.shell import Section, exact
from calcs.typing import Array

optimum = partial(frictional.optimum, verify=False)
"""The studies show the paper's method as it is, and give its load factor where that matters."""

PLATE: dict[str, Any] = {"h": 20.0, "dx": 17.0, "dy": 18.0, "fc": 4.0}
"""The section of Fig. 4 and of the sensitivity study; fc is in ksi."""
M1 = 300.0
MEAN_DEPTH = (PLATE["dx"] + PLATE["dy"]) / 2


class Example(NamedTuple):
    """A row of Table 1, which gives the x components and not the principal values."""

    h: float
    dx: float
    dy: float
    fc: float
    nx: float
    n_ratio: float
    alpha_n: float
    mx: float
    m_ratio: float
    alpha_m: float

    @property
    def section(self) -> dict[str, Any]:
        return {"h": self.h, "dx": self.dx, "dy": self.dy, "fc": self.fc}

    @property
    def n1(self) -> float:
        return self.nx / Forces.from_principal(n1=1, n2=self.n_ratio, alpha_n=self.alpha_n).nx

    @property
    def m1(self) -> float:
        return self.mx / Forces.from_principal(m1=1, m2=self.m_ratio, alpha_m=self.alpha_m).mx

    @property
    def forces(self) -> Forces:
        membrane = {"n1": self.n1, "n2": self.n1 * self.n_ratio, "alpha_n": self.alpha_n}
        bending = {"m1": self.m1, "m2": self.m1 * self.m_ratio, "alpha_m": self.alpha_m}
        return Forces.from_principal(**membrane, **bending)


TABLE_1 = {
    "a": Example(20, 17, 18, 4.0, 10, 0.37, 38, 200, 0.3, 52),
    "b": Example(20, 17, 18, 4.0, 0, 0, 0, 285, 0.8, 30),
    "c": Example(18, 16, 16, 1.5, 0, 0, 0, 35, 0.24, 53),
    "d": Example(20, 17, 18, 4.0, 13.1, 0.5, 30, 285, 0.8, 30),
    "e": Example(20, 17.5, 17.5, 4.0, 0, 0, 0, 285, 0.8, 30),
    "f": Example(20, 17, 18, 4.0, 14.5, 0.5, 15, 285, 0.8, 30),
}


class Printed(NamedTuple):
    """A row of Table 2. `k` is None for other authors' nets, which the paper only quotes."""

    example: str
    method: str
    k: float | None
    sx: float
    sy: float
    theta: float


TABLE_2 = (
    Printed("c", "k = 1.7", 1.7, 3.80, 5.00, 33),
    Printed("c", "k = ∞", math.inf, 3.79, 4.99, 45),
    Printed("c", "Morley", None, 3.77, 4.79, 45),
    Printed("e", "k = 1.7", 1.7, 21.7, 19.2, 45),
    Printed("e", "k = ∞", math.inf, 21.7, 19.2, 45),
    Printed("e", "Morley, Gupta", None, 20.1, 18.2, 45),
    Printed("e", "Baumann", None, 18.7, 15.6, 45),
)
SENSITIVITY = {300: (0.305, 1.062, 0.887), 225: (0.215, 1.057, 0.896), 150: (0.140, 1.047, 0.904)}
"""The printed (xi, Fx, Fy) for each M1, at M2/M1 = 0.8 and 25°."""


def bending(ratio: Any, alpha: Any, m1: Any = M1) -> Forces:
    return Forces.from_principal(m1=m1, m2=np.multiply(m1, ratio), alpha_m=alpha)


@cache
def design(name: str, k: float, dowel: float = 0.0) -> frictional.Design:
    example = TABLE_1[name]
    return optimum(example.forces, **example.section, k=k, dowel=dowel)


@cache
def boundary(name: str, k: float) -> frictional.Envelope:
    example = TABLE_1[name]
    return frictional.envelope(example.forces, **example.section, k=k, points=81)


@cache
def sensitivity(m1: float) -> frictional.Design:
    return optimum(bending(0.8, 25, m1), **PLATE, k=1.7)


def baumann(forces: Forces) -> tuple[Array, Array]:
    """Bottom bar forces of the classical design, with a lever arm of 0.85 of the mean depth."""
    moments = calcs.slab.design(forces.mx, forces.my, forces.mxy)
    return moments.mxb / (0.85 * MEAN_DEPTH), moments.myb / (0.85 * MEAN_DEPTH)


def over_baumann(found: frictional.Design) -> Array:
    """By what percentage the bottom net is heavier than Baumann's."""
    sx, sy = baumann(found.forces)
    return 100 * ((found.sx + found.sy) / (sx + sy) - 1)


@cache
def carried(name: str, sx: float, sy: float) -> float:
    """The share of an example's load that a bottom net carries, by limit analysis."""
    e = TABLE_1[name]
    axes = {"axis_x": e.h - e.dx, "axis_y": e.h - e.dy}
    section = Section(h=e.h, **axes, fcd=0.85 * e.fc, fyd=1.0, efficiency=1.0)
    net: Any = {"asx_bot": sx, "asy_bot": sy, "asx_top": 0.0, "asy_top": 0.0}
    return float(exact.load_factor(e.forces, section, **net).factor)


@cache
def readings_of_c(k: float) -> dict[str, frictional.Design]:
    """Example c as printed, and under two guesses at a misprint."""
    c = TABLE_1["c"]
    return {
        "Table 1 as printed": design("c", k),
        "depth 17 in, not 16": optimum(c.forces, **c._replace(dx=17, dy=17).section, k=k),
        "moments 35, 50, 20": optimum(Forces(mx=35, my=50, mxy=20), **c.section, k=k),
    }


@cache
def hard_cases() -> dict[str, frictional.Design]:
    """Loads on the plate of Fig. 4 that test whether the method is safe."""
    cases = {
        "$m_1 = 300$, $m_2 = 150$ at 30°": (bending(0.5, 30), 1.7),
        "$m_1 = 480$, $m_2 = 190$ at 20°": (bending(190 / 480, 20, 480), 1.7),
        "$m_1 = 300$, $m_2 = 0$ at 30°": (bending(0, 30), math.inf),
        "$m_{xy} = 100$ alone": (Forces(mxy=100), math.inf),
        "$m_{xy} = 200$ alone": (Forces(mxy=200), math.inf),
        "$m_{xy} = 300$ alone": (Forces(mxy=300), math.inf),
    }
    return {name: optimum(load, **PLATE, k=k) for name, (load, k) in cases.items()}
