"""Worked steps for walls and slabs under one load: both rest on the one yield condition."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from calcs import _yield, membrane, slab
from calcs.display._sheet import Sheet
from calcs.display._worked._method import KEMP, LECTURE, Method, Pick

PLASTIC = "Lower-bound plasticity: the bars yield in tension, and the concrete takes no tension."
CONCRETE = "The concrete's strength."
_CASE_OF_SOLUTION = {1: 1, 2: 2, 4: 2, 3: 3, 5: 3, 6: 4, 7: 4}
"""The case of `_yield.case` for each of the lecture's seven solutions."""


@dataclass(frozen=True)
class Net:
    """The names in one yield condition. `sign` is "-" for the top face, whose load is negated."""

    x: str
    y: str
    xy: str
    rx: str
    ry: str
    least: str
    kind: str
    sign: str = ""

    def spare(self, capacity: str, load: str) -> str:
        """What a capacity has left after a load."""
        return f"({capacity} {'+' if self.sign else '-'} {load})"

    def swapped(self) -> "Net":
        """The same names with x and y exchanged."""
        return Net(self.y, self.x, self.xy, self.ry, self.rx, self.least, self.kind, self.sign)

    @property
    def stationary(self) -> str:
        """rx where the sum of the two capacities is least."""
        return f"{self.sign}{self.x} + abs({self.xy})"

    def partner(self, sheet: Sheet, value: float) -> str:
        """The ry that goes with the rx on the sheet."""
        curve = f"{self.sign}{self.y} + {self.xy}**2 / {self.spare(self.rx, self.x)}"
        on_curve = not sheet.is_zero(self.xy) and sheet.gives(curve, value, self.kind)
        return f"{self.ry} = {curve if on_curve else self.swapped().stationary}"

    def condition(self, sheet: Sheet, source: str) -> None:
        """Check the yield condition on the sheet."""
        product = f"{self.spare(self.rx, self.x)} * {self.spare(self.ry, self.y)}"
        sheet.check("Yield condition", f"{product} ≥ {self.xy}**2", self.kind + "2", source)


def inputs(s: Sheet, letter: str, kind: str, minimum: float, angle: float = 90) -> str:
    """State the minimum and the bars' angle, where they matter. Returns the lower limit's name."""
    if angle != 90:
        s.given("From the x bars to the second set, called y", "angle", psi=angle)
    if not minimum:
        return "0"
    s.given("Least capacity", kind, **{f"{letter}_min": minimum})
    return f"{letter}_min"


def skew(s: Sheet, letter: str, kind: str, load: Any, angle: float, case: str = "") -> list[str]:
    """Resolve a load along skew bars. Returns the names of the load that the bars see."""
    x, y, xy = names = [f"{letter}_{part}{case}" for part in ("x", "y", "xy")]
    if angle == 90:
        return names
    formulas = (
        f"{x} - 2 * {xy} / tan(psi) + {y} / tan(psi)**2",
        f"{y} / sin(psi)**2",
        f"({xy} - {y} / tan(psi)) / sin(psi)",
    )
    primed = [name.replace("_", "prime_", 1) for name in names]
    values = _yield.to_skew(load[0], load[1], load[2], angle)
    for name, formula, value in zip(primed, formulas, values, strict=True):
        s.step("Along the skew bars", f"{name} = {formula}", value, kind, f"{KEMP}, Eq. 8")
    return primed


class Held(NamedTuple):
    """A net with its `first` bars at their lower limit `low`, and the `second` at `high`."""

    net: Net
    first: str
    second: str
    low: float
    high: float


def at_limit(net: Net, rx: float, ry: float, *, along_x: bool) -> Held:
    """The net seen from the bars that are at their limit."""
    return Held(net, "x", "y", rx, ry) if along_x else Held(net.swapped(), "y", "x", ry, rx)


def _least(s: Sheet, net: Net, rx: float, ry: float, case: int, source: str) -> None:
    """The four cases of `_yield.case`."""
    bare = "take the minimum" if net.least != "0" else "are not needed"
    if case == 1:
        s.step("x bars", f"{net.rx} = {net.stationary}", rx, net.kind, source)
        s.step("y bars", f"{net.ry} = {net.swapped().stationary}", ry, net.kind, source)
    elif case == 4:
        s.given(f"Bars {bare}", net.kind, source, **{net.rx: rx, net.ry: ry})
    else:
        held, first, second, low, high = at_limit(net, rx, ry, along_x=case == 2)
        s.check(f"The {first} bars {bare}", f"{held.stationary} ≤ {net.least}", net.kind)
        s.given(f"{first} bars", net.kind, source, **{held.rx: low})
        s.step(f"{second} bars", held.partner(s, high), high, net.kind, source)
    net.condition(s, LECTURE)


def _membrane(s: Sheet, r: membrane.Design, at: Pick) -> None:
    """The steel, what it leaves to the concrete, and equilibrium."""
    load = at(r.nx), at(r.ny), at(r.nxy)
    minimum = at(r.minimum)
    case = int(at(r.regime))
    nsx = at(r.nsx)
    nsy = at(r.nsy)
    source = f"{LECTURE}, Annex F case {case}"
    s.part("Load")
    s.given("Membrane forces", "force", n_x=load[0], n_y=load[1], n_xy=load[2])
    net = Net("n_x", "n_y", "n_xy", "n_sx", "n_sy", inputs(s, "n", "force", minimum), "force")
    s.part("Steel")
    _least(s, net, nsx, nsy, case, source)

    s.part("Concrete")
    prime = "prime" if minimum and case != 1 else ""
    sx = f"n{prime}_sx"
    sy = f"n{prime}_sy"
    if prime:
        used_x, used_y = _yield.mobilised(*load, nsx, nsy)
        s.given("Steel forces that the load calls on", "force", **{sx: used_x, sy: used_y})
    s.derive("What the bars leave", f"n_cx = n_x - {sx}", "force")
    s.derive("", f"n_cy = n_y - {sy}", "force")
    biaxial = not s.gives("n_cx + n_cy", at(r.nc), "force")
    formula = "-2 * abs(n_xy)" if case == 1 else "n_cx + n_cy"
    if biaxial:
        formula = "(n_cx + n_cy) / 2 - sqrt(((n_cx - n_cy) / 2)**2 + n_xy**2)"
    s.step("Strut force", f"n_c = {formula}", at(r.nc), "force", source)
    s.given("Strut direction", "angle", phi=at(r.phi))
    if biaxial:
        s.derive("Across the strut", "n_c2 = n_cx + n_cy - n_c", "force")

    s.part("Equilibrium")
    for words, steel, along, across, applied in (
        ("Along x", sx, "cos", "sin", "n_x"),
        ("Along y", sy, "sin", "cos", "n_y"),
    ):
        total = f"{steel} + n_c * {along}(phi)**2"
        if biaxial:
            total += f" + n_c2 * {across}(phi)**2"
        s.check(words, f"{total} = {applied}", "force", LECTURE)
    strut = "(n_c - n_c2)" if biaxial else "n_c"
    s.check("Shear", f"{strut} * sin(phi) * cos(phi) = n_xy", "force", LECTURE)


def _wall(s: Sheet, r: membrane.Wall, at: Pick) -> None:
    """The forces as in `_membrane`, then the concrete's stress and the areas."""
    s.part("Section")
    s.given("Thickness", "length", h=at(r.h))
    s.given("Steel strength", "stress", f_yd=at(r.fyd))
    s.given("Strength of this concrete", "stress", f_c=at(r.strength))
    if least := at(r.minimum_area):
        s.given("Least area", "area", a_min=least)
    _membrane(s, r.design, at)
    s.part("Stress and areas")
    s.step("Concrete stress", "sigma_c = abs(n_c) / h", at(r.stress), "stress", LECTURE)
    s.check("Crushing", "sigma_c ≤ f_c", "stress")
    if at(r.status) != "ok":
        return
    for way, area in (("x", at(r.asx)), ("y", at(r.asy))):
        formula = f"max(n_s{way} / f_yd, a_min)" if least else f"n_s{way} / f_yd"
        s.step(f"{way} bars, both faces", f"a_s{way} = {formula}", area, "area", LECTURE)


def _slab(s: Sheet, r: slab.Design, at: Pick) -> None:
    """The Wood–Armer moments of each face."""
    load = at(r.mx), at(r.my), at(r.mxy)
    angle = at(r.angle)
    s.part("Load")
    s.given("Moments", "moment", m_x=load[0], m_y=load[1], m_xy=load[2])
    least = inputs(s, "m", "moment", at(r.minimum), angle)
    x, y, xy = skew(s, "m", "moment", load, angle)
    for face, sign, rx, ry, solution in (
        ("Bottom", "", r.mxb, r.myb, at(r.solution_bottom)),
        ("Top", "-", r.mxt, r.myt, at(r.solution_top)),
    ):
        s.part(f"{face} face")
        net = Net(x, y, xy, f"m_x{face[0].lower()}", f"m_y{face[0].lower()}", least, "moment", sign)
        case = _CASE_OF_SOLUTION[int(solution)]
        _least(s, net, at(rx), at(ry), case, f"{LECTURE}, solution {solution}")


METHODS = {
    "membrane.Design": Method(
        title="Wall: least steel for one load",
        work=_membrane,
        demand=lambda r: r.nsx + r.nsy,
        assumptions=(PLASTIC, "Cracks do not slip."),
        unchecked=(CONCRETE, "Bending out of the plane."),
    ),
    "membrane.Wall": Method(
        title="Wall: steel areas and concrete stress",
        work=_wall,
        demand=lambda r: np.add(r.asx, r.asy),
        assumptions=(PLASTIC, "Cracks do not slip."),
        unchecked=("Bending out of the plane.",),
    ),
    "slab.Design": Method(
        title="Slab: Wood–Armer moments for one load",
        work=_slab,
        demand=lambda r: r.total,
        assumptions=(PLASTIC, "The slab is lightly reinforced."),
        unchecked=(CONCRETE, "Membrane forces."),
    ),
}
