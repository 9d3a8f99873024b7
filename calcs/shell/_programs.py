"""The two problems of `calcs.shell.exact`, as cone programs: greatest load, and least steel."""

from typing import NamedTuple

import clarabel
import numpy as np

from calcs._layers import ACROSS
from calcs.shell import _cone
from calcs.shell._cone import BARS, CEILING, EQUILIBRIUM, SLACK, YIELD, Bars, Case, Entries, Field
from calcs.typing import Array

OK, CRUSHED, FAILED = "ok", "concrete crushes", "solver failed"

_GAP = 3e-4
"""Layers are split until they cost less than this share of a load factor."""
_SPLITS = 12  # Three rounds are usual.
_WORST = 4
"""Each round splits at most this many layers, each into this many."""
_SAMPLES = 9
"""Levels in a layer at which a mechanism's work is summed. The middle one is its centre."""
_FIRST_SCALE = 0.1
"""About the moment that a section carries."""
_ZOOMS = 8
_SMALL = 0.02
_DEEPEST_ZOOM = 1e-4
"""An answer below `_SMALL` is sought again at its own scale, or this share of the last one."""
_SELF_STRESS_PRICE = 1e-6
"""A slight price on bar forces keeps needless self-stress out of cases that do not govern."""
_BORDERLINE = 1e-3
"""If no design is found, a case that unlimited bars carry only by this margin is the cause."""


class Collapse(NamedTuple):
    """A load factor, NaN if the solver failed; its field; and the strains of its mechanism."""

    factor: float
    field: Field | None
    strains: Array = np.zeros(6)


class Least(NamedTuple):
    status: str
    case: int
    fields: list[Field]


def _greatest_on(edges: Array, load: Array, bars: Bars, capacity: Array, scale: float) -> Collapse:
    """The greatest multiple of a load of size 1, on given layers. It is the last unknown."""
    case = Case.of(edges, bars)
    parts = [case.entries, Entries(np.arange(6), np.full(6, case.width), -load)]
    cost = np.append(np.zeros(case.width), -1.0)
    for _ in range(_ZOOMS):
        right = _cone.right_side(np.zeros(6), capacity / scale, edges, scale)
        for answer in _cone.answers(cost, parts, right, case.cones):
            if not answer.solved:
                continue
            factor = answer.unknowns[-1]
            if factor < _SMALL:
                break
            unknowns = answer.unknowns[:-1]
            field = _cone.verified(unknowns, factor * load, edges, bars, scale, capacity / scale)
            if field:
                return Collapse(factor * scale, field, answer.multipliers[EQUILIBRIUM])
        else:
            return Collapse(np.nan, None)
        # Where the scale is already that of the weakest bars and nothing is carried, it is zero.
        weakest = capacity[capacity > 0].min(initial=1.0)
        if factor < SLACK and scale <= weakest:
            break
        scale *= max(factor, _DEEPEST_ZOOM)
    return Collapse(0.0, Field.empty(edges), answer.multipliers[EQUILIBRIUM])


def _loss(edges: Array, strains: Array) -> Array:
    """How much load each layer's uniform stress gives away in the collapse mechanism.

    Concrete absorbs the work of its compressive principal strains. A layer is credited with the
    value at its centre, which falls short of its mean where a neutral axis crosses it.
    """
    z = np.linspace(edges[:-1], edges[1:], _SAMPLES)
    x, y, xy = strains[:3, None, None] + strains[3:, None, None] * z
    mean = (x + y) / 2
    radius = np.hypot(x - y, xy) / 2
    work = np.maximum(mean + radius, 0) + np.maximum(mean - radius, 0)
    return (np.trapezoid(work, axis=0) / (_SAMPLES - 1) - work[_SAMPLES // 2]) * -np.diff(edges)


def _needs_missing_bars(load: Array, bars: Bars, capacity: Array) -> bool:
    """Whether no bars cross a plane, and no thrust inside the section makes up for them.

    The factor is then zero exactly, on an edge of the cones that the solver cannot resolve.
    """
    for missing in np.flatnonzero(capacity[:2] + capacity[2:] == 0):
        # The plane runs along the other direction's bars.
        cos2, sin2, cross = bars.components[:, 1 - missing]
        normal, moment = load.reshape(2, 3) @ [sin2, cos2, -2 * cross]
        shear = abs(load.reshape(2, 3) @ [cross, -cross, sin2 - cos2]).max()
        if normal + 2 * abs(moment) > SLACK / 10 or (normal >= 0 and shear > SLACK / 10):
            return True
    return False


def greatest_load(load: Array, bars: Bars, capacity: Array, layers: int) -> Collapse:
    """The load factor for bars of the given `capacity`, and the field at collapse.

    With no bars in some direction, the whole answer can hang on one thin block of concrete. So the
    layers that lose most are split, until the mechanism shows that little more can be gained.
    """
    size = abs(load).max()
    edges = _cone.graded(layers)
    if not size:
        return Collapse(np.inf, Field.empty(edges))
    if _needs_missing_bars(load / size, bars, capacity):
        return Collapse(0.0, Field.empty(edges))
    best = Collapse(np.nan, None)
    for _ in range(_SPLITS):
        scale = best.factor if best.factor > 0 else _FIRST_SCALE
        found = _greatest_on(edges, load / size, bars, capacity, scale)
        if found.field and not found.factor < best.factor:
            best = found
        loss = _loss(edges, found.strains)
        if not found.field or loss.sum() <= _GAP * found.factor + SLACK**2:
            break
        worst = [i for i in np.argsort(-loss)[:_WORST] if loss[i] > loss.max() / 10]
        inner = np.linspace(edges[:-1][worst], edges[1:][worst], _WORST + 1)[1:-1]
        edges = np.sort(np.append(edges, inner))[::-1]
    return best._replace(factor=best.factor / size)


def _refusal(loads: Array, bars: Bars, layers: int) -> Least:
    """Unlimited bars uncouple the cases, so the weakest case decides whether a design exists."""
    factors = [greatest_load(load, bars, np.full(BARS, np.inf), layers).factor for load in loads]
    weakest = int(np.argmin(np.nan_to_num(factors, nan=np.inf)))
    return Least(CRUSHED if factors[weakest] < 1 + _BORDERLINE else FAILED, weakest, [])


def least_steel(loads: Array, bars: Bars, minimum: float, transverse: float, layers: int) -> Least:
    """The least steel for `loads` of shape (cases, 6).

    After the cases' unknowns come four more: each layer's capacity above the minimum, in units of
    the largest load. After the cases' rows come four that keep those from being negative, and
    four for the transverse rule.
    """
    edges = _cone.graded(layers)
    scales = abs(loads).max(axis=1)
    fields = [Field.empty(edges)] * len(loads)
    loaded = np.flatnonzero(scales)
    if not len(loaded):
        return Least(OK, 0, fields)

    case = Case.of(edges, bars)
    unit = scales.max()
    floor = min(minimum / unit, CEILING)
    capacities = len(loaded) * case.width + np.arange(BARS)
    positive_rows = len(loaded) * case.height + np.arange(BARS)
    transverse_rows = positive_rows + BARS
    minus_one = -np.ones(BARS)
    parts = [
        Entries(positive_rows, capacities, minus_one),
        Entries(transverse_rows, capacities, minus_one),
        Entries(transverse_rows, capacities[ACROSS], np.full(BARS, transverse)),
    ]
    right = []
    yield_rows = np.arange(case.height)[YIELD]
    rows, columns, values = case.entries
    for place, scale in enumerate(scales[loaded]):
        in_units = np.where(np.isin(rows, yield_rows), scale / unit, 1) * values
        parts.append(Entries(rows + place * case.height, columns + place * case.width, in_units))
        parts.append(Entries(yield_rows + place * case.height, capacities, minus_one))
        load = loads[loaded[place]] / scale
        right.append(_cone.right_side(load, np.full(BARS, floor), edges, scale))
    right += [np.zeros(BARS), np.full(BARS, (1 - transverse) * floor)]
    case_cost = np.append(np.zeros(3 * layers), np.full(BARS, _SELF_STRESS_PRICE))
    cost = np.append(np.tile(case_cost, len(loaded)), np.ones(BARS))
    cones = case.cones * len(loaded) + [clarabel.NonnegativeConeT(2 * BARS)]

    for answer in _cone.answers(cost, parts, np.concatenate(right), cones):
        if answer.infeasible:
            break
        if not answer.solved:
            continue
        for i, own in zip(loaded, answer.unknowns[:-BARS].reshape(-1, case.width), strict=True):
            field = _cone.verified(own, loads[i] / scales[i], edges, bars, scales[i])
            if field is None:
                break
            fields[i] = field
        else:
            prices = answer.multipliers[: -2 * BARS].reshape(-1, case.height)[:, YIELD]
            costs = prices @ answer.unknowns[-BARS:]
            governing = loaded[costs.argmax()] if costs.max() > SLACK else scales.argmax()
            return Least(OK, int(governing), fields)
    return _refusal(loads, bars, layers)
