"""Bažant & Lin's example c: a search for an input that gives the two rows of Table 2."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from calcs import Forces, frictional
from calcs.display import Text, table
from support.claims.record import agrees
from support.friction.examples import TABLE_1, TABLE_2, Example, Printed

ANGLES = np.arange(180.0)
DEPTHS = np.arange(1, 201) * 0.005
"""The paper's fine steps in θ and ξ."""

PRINTED = TABLE_1["c"]
ROUGH, FREE = TABLE_2[:2]
MPA_IN_KSI = 0.145038


class Net(NamedTuple):
    sx: float
    sy: float
    theta: float
    xi: float

    def matches(self, row: Printed) -> bool:
        forces = agrees(f"{row.sx:#.3g}", self.sx) and agrees(f"{row.sy:#.3g}", self.sy)
        return forces and agrees(f"{row.theta:.0f}", self.theta)


def boundary(
    forces: Forces, section: dict[str, Any], k: float, x: float, angles: np.ndarray = ANGLES
) -> Net:
    """Eq. 14 in the paper's own steps, where the x bars take `x` more than the y bars.

    The forces are infinite if a plane has no admissible state.
    """
    state = frictional.plane(forces, theta=angles[:, None], xi=DEPTHS, x=x, k=k, **section)
    y = np.where(state.admissible, state.y, np.inf)
    plane = y.min(axis=1).argmax()
    depth = y[plane].argmin()
    total = y[plane, depth]
    return Net((total + x) / 2, (total - x) / 2, angles[plane], DEPTHS[depth])


@dataclass(frozen=True, eq=False)
class Reading:
    name: str
    forces: Forces
    section: dict[str, Any]

    def net(self, row: Printed, k: float | None = None, angles: np.ndarray = ANGLES) -> Net:
        """The net at that row's own difference between the bars, and by default at its own k."""
        return boundary(self.forces, self.section, k or row.k, row.sx - row.sy, angles)

    def on_printed_plane(self) -> Net:
        """What the one plane that Table 2 names for k = 1.7 needs."""
        return self.net(ROUGH, angles=np.array([ROUGH.theta], dtype=float))


def _reading(name: str, example: Example) -> Reading:
    return Reading(name, example.forces, example.section)


def misread(digits: str) -> list[float]:
    """Every other number that one wrong digit, or two neighbours exchanged, makes of `digits`."""
    found = set()
    for i, digit in enumerate(digits):
        if digit.isdigit():
            found |= {f"{digits[:i]}{other}{digits[i + 1 :]}" for other in range(10)}
        if digits[i : i + 2].isdigit():
            found.add(digits[:i] + digits[i : i + 2][::-1] + digits[i + 2 :])
    return sorted({float(each) for each in found} - {float(digits), 0.0})


def _meanings() -> Iterator[Reading]:
    c = PRINTED
    yield _reading("35 is $m_1$", c._replace(mx=c.mx * c.mx / c.m1))
    yield _reading("35 is $m_y$", c._replace(mx=c.mx * c.mx / c.forces.my))
    yield _reading("angle from $y$", c._replace(alpha_m=90 - c.alpha_m))
    yield _reading("angle the other way", c._replace(alpha_m=-c.alpha_m))
    yield _reading("ratio negative", c._replace(m_ratio=-c.m_ratio))
    yield _reading("block takes all of $f'_c$", c._replace(fc=c.fc / 0.85))
    yield _reading("$f'_c$ is 15 MPa", c._replace(fc=15 * MPA_IN_KSI))
    yield _reading("$f'_c$ is 15,000 psi", c._replace(fc=15))
    yield _reading("$f'_c$ is 4,000 psi", c._replace(fc=4))


def _table_misprints() -> Iterator[Reading]:
    """The thickness is left out: with no membrane force it has no effect."""
    c = PRINTED
    for d in misread(f"{c.dx:g}"):
        if c.h / 2 < d <= c.h:
            yield _reading(f"$d_x = {d:g}$", c._replace(dx=d))
            yield _reading(f"$d_y = {d:g}$", c._replace(dy=d))
            yield _reading(f"$d_x = d_y = {d:g}$", c._replace(dx=d, dy=d))
    for fc in misread(f"{c.fc:g}"):
        yield _reading(f"$f'_c = {fc:g}$ ksi", c._replace(fc=fc))
    for mx in misread(f"{c.mx:g}"):
        yield _reading(f"$m_x = {mx:g}$", c._replace(mx=mx))
    for ratio in misread(f"{c.m_ratio:g}"):
        if ratio <= 1:
            yield _reading(f"$m_2/m_1 = {ratio:g}$", c._replace(m_ratio=ratio))
    for alpha in misread(f"{c.alpha_m:g}"):
        yield _reading(rf"$\alpha_m = {alpha:g}$°", c._replace(alpha_m=alpha))


def round_moments() -> dict[str, float]:
    """Table 1's load is close to these multiples of five, from which it may have been made."""
    return {name: 5 * round(getattr(PRINTED.forces, name) / 5) for name in ("mx", "my", "mxy")}


def _component_misprints() -> Iterator[Reading]:
    moments = round_moments()
    changed = [moments]
    for name, moment in moments.items():
        changed += [{**moments, name: other} for other in misread(f"{moment:g}")]
    for each in changed:
        name = "moments " + ", ".join(f"{moment:g}" for moment in each.values())
        yield Reading(name, Forces(**each), PRINTED.section)


AS_PRINTED = _reading("Table 1 as printed", PRINTED)


@cache
def readings() -> dict[str, list[Reading]]:
    return {
        "Table 1 as printed": [AS_PRINTED],
        "Another unit or meaning of one entry": list(_meanings()),
        "One entry misprinted": list(_table_misprints()),
        "Round components, one of them misprinted": list(_component_misprints()),
    }


@cache
def matching(family: str, row: Printed) -> list[Reading]:
    return [reading for reading in readings()[family] if reading.net(row).matches(row)]


def matches(row: Printed) -> list[Reading]:
    return [reading for family in readings() for reading in matching(family, row)]


def other_frictions(reading: Reading) -> dict[float, bool]:
    """Whether each misprint of k = 1.7 gives the row that is printed for it."""
    return {k: reading.net(ROUGH, k).matches(ROUGH) for k in misread(f"{ROUGH.k:g}")}


def search_table() -> Text:
    rows = [
        [family, len(some), len(matching(family, FREE)), len(matching(family, ROUGH))]
        for family, some in readings().items()
    ]
    return table(["Readings", "Tried", "Match at $k = ∞$", "Match at $k = 1.7$"], rows)


def _written(net: Net | Printed) -> str:
    if math.isinf(net.sx):
        return "no state"
    return f"{net.sx:.2f}, {net.sy:.2f}, {net.theta:.0f}°"


def nets_table() -> Text:
    rows = [["Table 2", _written(FREE), _written(ROUGH), _written(ROUGH)]]
    for reading in [AS_PRINTED, *matches(FREE)]:
        nets = reading.net(FREE), reading.net(ROUGH), reading.on_printed_plane()
        rows.append([reading.name.replace("moments", "Moments"), *map(_written, nets)])
    header = ["Input", "$k = ∞$", "$k = 1.7$", "$k = 1.7$, one plane"]
    caption = "Each cell has $n_{sx}$ and $n_{sy}$ in kip/in, and the critical plane."
    return table(header, rows, caption=caption)
