"""The forces and the stiffness of a section at given strains, summed through its thickness.

The six strains are (εx, εy, γxy) at the mid-plane and their rates of change with z. They do work
with (nx, ny, nxy, mx, my, mxy).
"""

from typing import NamedTuple

import numpy as np

from calcs.shell._kernel import laws
from calcs.shell._kernel.algebra import (
    TINY,
    UNIT,
    Record,
    Records,
    Tensor,
    clear,
    compiled,
    crossings,
    dot,
    entry,
    inlined,
    larger,
    plus,
    radius,
    read,
    smaller,
    write,
)
from calcs.shell._kernel.laws import Law, Sheet, added
from calcs.typing import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_GRADES = 5
"""How many zones lie on each side of the level where the principal axes swing round."""
_GROWTH = 3.0
"""Each of those zones ends this many times as far from that level as the one before."""
_FAINT = 0.1
"""A swing at strains below this share of the greatest shortening needs no finer zones."""
_ZONES = 2 * _GRADES + 6
_LANES = 8
"""The fibres come in multiples of this, so that the processor can take that many at once."""
_FIBRES = _ZONES * len(_NODES) + _LANES

SECTION = np.dtype(
    [
        ("area", float, 4),
        ("push", float),  # 1 if the bars take compression, else 0
        ("noise", float),  # a force too small to count
        ("allowed", float),  # the share of the strain limits at which the stops stand
        ("coarse", np.intp),  # 1 to leave out the finer zones, while far from equilibrium
        ("strain", float, 6),
        ("force", float, 6),  # what the concrete and the bars carry at these strains
        ("stiffness", float, (6, 6)),  # its lower triangle
        ("excess", float, 6),  # what the stops carry
        ("overrun", float),  # each stop's force times its travel, summed
        # The zones of concrete, and their fibres.
        ("edges", float, _ZONES + 1),
        ("z", float, _FIBRES),
        ("depth", float, _FIBRES),
        # Room for Newton's method.
        ("load", float, 6),
        ("later", float, 6),
        ("start", float, 6),
        ("step", float, 6),
    ]
)


class _Sums(NamedTuple):
    """The sums of sheets, of sheets times z, and of sheets times z²."""

    plain: Sheet
    first: Sheet
    second: Sheet


@inlined
def _no_sums() -> _Sums:
    return _Sums(laws.empty(), laws.empty(), laws.empty())


@inlined
def _with_sheet(sums: _Sums, z: float, weight: float, sheet: Sheet) -> _Sums:
    return _Sums(
        added(sums.plain, weight, sheet),
        added(sums.first, weight * z, sheet),
        added(sums.second, weight * z * z, sheet),
    )


@inlined
def _add_block(matrix: Array, row: int, column: int, sheet: Sheet) -> None:
    k = sheet.stiffness
    for i, values in enumerate(((k.xx, k.xy, k.xs), (k.xy, k.yy, k.ys), (k.xs, k.ys, k.ss))):
        for j in range(3):
            matrix[row + i, column + j] += values[j]


@inlined
def _store(sums: _Sums, force: Array, stiffness: Array) -> None:
    """Set `force`, and add to `stiffness`."""
    for i in range(3):
        force[i] = sums.plain.force[i]
        force[3 + i] = sums.first.force[i]
    _add_block(stiffness, 0, 0, sums.plain)
    _add_block(stiffness, 3, 0, sums.first)
    _add_block(stiffness, 3, 3, sums.second)


@inlined
def strain_at(strain: Array, z: float) -> Tensor:
    """The strain tensor at a level. Its shear component is half of γxy."""
    sliding = strain[2] + z * strain[5]
    return Tensor(strain[0] + z * strain[3], strain[1] + z * strain[4], sliding / 2)


@inlined
def bar_strain(plate: Record, strain: Array, layer: int) -> float:
    return dot(read(plate.along[layer], 0), strain_at(strain, plate.level[layer]))


@inlined
def bar_law(plate: Record, section: Record, layer: int) -> Law:
    strain = bar_strain(plate, section.strain, layer)
    return laws.steel(strain, plate.yield_strain[layer], section.push)


@inlined
def _concrete(plate: Record, strain: Tensor) -> Sheet:
    first = laws.concrete(plate, larger(strain), smaller(strain))
    second = laws.concrete(plate, smaller(strain), larger(strain))
    return laws.two_way(strain, first, second)


@entry
def stresses(plates: Records, strains: Array, found: Array) -> None:
    """Fill each row of `found` with the concrete's stress at that row's (εx, εy, γxy)."""
    for row in range(len(plates)):
        strain = Tensor(strains[row, 0], strains[row, 1], strains[row, 2] / 2)
        write(found[row], _concrete(plates[row], strain).force)


@inlined
def _insert(edges: Array, count: int, z: float) -> int:
    """Put a level among the first `count` edges, in order, if it lies inside the section."""
    if not abs(z) < 0.5:
        return count
    place = count
    while edges[place - 1] > z:
        edges[place] = edges[place - 1]
        place -= 1
    edges[place] = z
    return count + 1


@inlined
def _find_zones(plate: Record, section: Record) -> int:
    """Divide the thickness into zones in which the stress is smooth, and return their number."""
    edges = section.edges
    middle = strain_at(section.strain, 0.0)
    rate = Tensor(section.strain[3], section.strain[4], section.strain[5] / 2)
    edges[0] = -0.5
    count = 1
    # The law has a corner where a principal strain is zero, and where it is −εc2.
    for shift in (0.0, plate.peak_strain):
        for z in crossings(plus(middle, shift, UNIT), rate):
            count = _insert(edges, count, z)
    # The principal axes swing round where Mohr's circle is smallest, over about `distance`.
    growth = radius(rate) + TINY
    swing = -((middle.xx - middle.yy) * (rate.xx - rate.yy) / 4 + middle.xy * rate.xy) / growth**2
    count = _insert(edges, count, swing)
    shortening = -min(smaller(plus(middle, 0.5, rate)), smaller(plus(middle, -0.5, rate)))
    distance = max(radius(plus(middle, swing, rate)), _FAINT * shortening) / growth
    for _ in range(0 if section.coarse else _GRADES):
        count = _insert(edges, count, swing - distance)
        count = _insert(edges, count, swing + distance)
        distance *= _GROWTH
    edges[count] = 0.5
    return count


@inlined
def _place_fibres(plate: Record, section: Record) -> int:
    """Put Gauss's points in each compressed zone, however thin, and return their number."""
    count = 0
    for zone in range(_find_zones(plate, section)):
        half = (section.edges[zone + 1] - section.edges[zone]) / 2
        centre = section.edges[zone] + half
        if smaller(strain_at(section.strain, centre)) <= 0:
            for node in range(len(_NODES)):
                section.z[count] = centre + half * _NODES[node]
                section.depth[count] = half * _WEIGHTS[node]
                count += 1
    while count % _LANES:
        section.z[count] = 0.0
        section.depth[count] = 0.0
        count += 1
    return count


@compiled
def respond(plate: Record, section: Record) -> None:
    """Fill in the section's `force` and `stiffness` at its `strain`."""
    count = _place_fibres(plate, section)
    sums = _no_sums()
    if plate.exponent == 2 and not plate.modulus and not plate.softening:
        # The usual law has a loop of its own, which has no branch and so runs in lanes.
        for fibre in range(count):
            strain = strain_at(section.strain, section.z[fibre])
            first = laws.parabola(plate, larger(strain), 2.0)
            second = laws.parabola(plate, smaller(strain), 2.0)
            sheet = laws.two_way(strain, first, second)
            sums = _with_sheet(sums, section.z[fibre], section.depth[fibre], sheet)
    else:
        for fibre in range(count):
            sheet = _concrete(plate, strain_at(section.strain, section.z[fibre]))
            sums = _with_sheet(sums, section.z[fibre], section.depth[fibre], sheet)
    for layer in range(4):
        sheet = laws.one_way(read(plate.along[layer], 0), bar_law(plate, section, layer))
        sums = _with_sheet(sums, plate.level[layer], section.area[layer], sheet)
    for i in range(6):
        for j in range(6):
            section.stiffness[i, j] = 0.0
    _store(sums, section.force, section.stiffness)


@inlined
def _concrete_limits(plate: Record) -> tuple[tuple[float, float], ...]:
    """(z, greatest shortening): εcu2 at each face, and εc2 at the pivots of EN 1992-1-1, 6.1(5)."""
    pivot = plate.peak_strain / plate.crush_strain - 0.5
    return (
        (0.5, plate.crush_strain),
        (-0.5, plate.crush_strain),
        (pivot, plate.peak_strain),
        (-pivot, plate.peak_strain),
    )


@compiled
def usage(plate: Record, strain: Array) -> float:
    """The largest strain as a share of its limit."""
    most = 0.0
    for z, limit in _concrete_limits(plate):
        most = max(most, -smaller(strain_at(strain, z)) / limit)
    for layer in range(4):
        most = max(most, bar_strain(plate, strain, layer) / plate.bar_limit[layer])
    return most


@inlined
def _stop(strain: float, limit: float, strength: float) -> Law:
    """A spring that takes up load once a strain is past a `limit` of the same sign."""
    slope = strength / limit**2 if strain / limit > 1 else 0.0
    return Law(slope * (strain - limit), slope)


@compiled
def add_stops(plate: Record, section: Record, strength: float) -> None:
    """Stand a spring, a stop, at each strain limit. Fill in `excess`, and add to `stiffness`.

    With stops, every load finds its equilibrium. One that the section carries leaves them idle.
    """
    section.overrun = 0.0
    clear(section.excess)
    if usage(plate, section.strain) <= section.allowed:
        return
    sums = _no_sums()
    for z, greatest in _concrete_limits(plate):
        limit = section.allowed * greatest
        strain = strain_at(section.strain, z)
        if smaller(strain) < -limit:
            first = _stop(larger(strain), -limit, strength)
            second = _stop(smaller(strain), -limit, strength)
            section.overrun += (first.stress**2 + second.stress**2) / second.slope
            sums = _with_sheet(sums, z, 1.0, laws.two_way(strain, first, second))
    for layer in range(4):
        limit = section.allowed * plate.bar_limit[layer]
        law = _stop(bar_strain(plate, section.strain, layer), limit, strength)
        if law.slope:
            section.overrun += law.stress**2 / law.slope
            sheet = laws.one_way(read(plate.along[layer], 0), law)
            sums = _with_sheet(sums, plate.level[layer], 1.0, sheet)
    _store(sums, section.excess, section.stiffness)
