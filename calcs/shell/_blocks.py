"""The stress field behind a design or a check: bar forces, and a block of concrete at each face.

A block's force is a tensor C, compression positive. Each principal force fills its own depth from
the face at the block's strength f, so the block's moment about that face is C²/(2f). For given bar
forces, equilibrium then fixes both blocks, and neither has any tension if both faces meet the yield
condition. Here h = 1 and fcd = 1, with a row for each case.
"""

from dataclasses import replace

import numpy as np

from calcs._forces import Forces
from calcs._result import AREAS
from calcs.shell import _faces, _plastic
from calcs.shell._faces import SIDE
from calcs.shell._plates import Plates
from calcs.shell._points import Points, each
from calcs.shell._section import Section
from calcs.shell._state import State
from calcs.tensor import from_principal, principal
from calcs.typing import Array

_STEPS = 40  # Five are usual. Blocks that just meet take thirty.
_NOISE = 4e-7
"""A field may miss by this share of the largest load or area at a point, as a check may."""
_ZERO = 2e-8
"""A force below this share of it is the solver's way of writing zero."""
_SINGULAR = 1e-12
"""Blocks that just meet have no lever arm. This much is added, and is the precision sought."""


def _bar_forces(
    plates: Plates, areas: Array, heaviest: Array, guarded: bool
) -> tuple[Array, Array]:
    """The least forces within the areas, with no compression if that will do; else NaN.

    Also the share of the load that they carry, which is 1 or very nearly.
    """
    untied = _plastic.greatest_load(plates, areas, heaviest, 0.0, guarded)
    tied = _plastic.greatest_load(plates, areas, heaviest, 1.0, guarded)
    pushes = ~(untied.factor > _plastic.NEARLY)
    factor = np.where(pushes, tied.factor, untied.factor)
    factor = np.where(factor > _plastic.NEARLY**2, factor, np.nan)
    push = pushes[:, None].astype(float)
    at_collapse = np.where(push, tied.forces[:, 0], untied.forces[:, 0])
    # A case that is only just carried may have no forces but those at its collapse.
    strengths = _faces.strength(plates)
    least = _plastic.least_steel(plates, strengths, push, guarded, _plastic.at_most(areas))
    whole = least.factor == 1
    forces = np.where(whole[:, None], least.forces[:, 0], at_collapse / factor.clip(1)[:, None])
    forces = np.where(plates.sizes > 0, np.clip(forces, -push * areas, areas), 0.0)
    return forces, np.where(whole, 1.0, np.fmin(factor, 1))


def _times(a: Array) -> Array:
    """The matrix that turns (x, y, xy) of a tensor D into that of (A·D + D·A)/2."""
    x, y, xy = a.T
    zero = np.zeros_like(x)
    rows = [[x, zero, xy], [zero, y, xy], [xy / 2, xy / 2, (x + y) / 2]]
    return np.moveaxis(np.array(rows), -1, 0)


def _square(a: Array) -> Array:
    return (_times(a) @ a[..., None])[..., 0]


def _split(force: Array, moment: Array, strengths: Array) -> tuple[Array, Array]:
    """The blocks (rows, face, 3) with this force, and this moment about the top; and its error."""
    weak_bottom, weak_top = 1 / strengths.T[..., None]
    bottom = force * weak_top / (weak_bottom + weak_top)
    for _ in range(_STEPS):
        top = force - bottom
        error = moment - bottom + (weak_bottom * _square(bottom) - weak_top * _square(top)) / 2
        if not (np.abs(error) > _SINGULAR * np.abs(force).max(axis=1, keepdims=True)).any():
            break
        lever = (1 + _SINGULAR) * np.eye(3) - _times(weak_bottom * bottom + weak_top * top)
        bottom = np.clip(bottom + np.linalg.solve(lever, error[..., None])[..., 0], -1, 1)
    return np.stack([force - top, top], axis=1), np.abs(error).max(axis=1)


def _layers(blocks: Array, strengths: Array, noise: Array) -> dict[str, Array]:
    """Each block as two layers: compressed both ways next to the face, and one way beyond that."""
    major, minor, angle = principal(*np.moveaxis(blocks, -1, 0))
    major = np.where(major < noise[:, None], 0.0, major)
    minor = np.where(minor < noise[:, None], 0.0, minor)
    both_ways = np.stack([-minor, -minor, 0 * minor], axis=-1)
    one_way = np.stack(from_principal(minor - major, 0.0, angle), axis=-1)
    thin = minor / strengths
    thick = major / strengths

    def bottom_to_top(outer: Array, inner: Array) -> Array:
        return np.stack([outer[:, 0], inner[:, 0], inner[:, 1], outer[:, 1]], axis=1)

    return {
        "concrete": bottom_to_top(both_ways, one_way),
        "depth": bottom_to_top(thin, thick - thin),
        "z": bottom_to_top(SIDE * (1 - thin) / 2, SIDE * (1 - thin - thick) / 2),
        "strength": bottom_to_top(strengths, strengths),
    }


def _crossed(force: Array, moment: Array, strength: float, noise: float) -> dict[str, Array]:
    """Many thin layers, for blocks that would overlap, as they may if their struts cross."""
    from calcs.shell import exact  # loads SciPy, which most runs never need

    plain = Section(h=1, axis_x=0.5, axis_y=0.5, fcd=strength, fyd=1, efficiency=1)
    # Plain concrete carries no share of a load with the least tension, as round-off may leave.
    pressed = force + noise * np.array([1, 1, 0])
    load = Forces(*-pressed, *(force / 2 - moment))
    found = exact.load_factor(load, plain, **dict.fromkeys(AREAS, 0.0))  # type: ignore[arg-type]
    layers = {name: getattr(found.state, name) for name in ("depth", "z", "strength")}
    return layers | {"concrete": found.state.concrete / (found.factor or np.nan)}


def _concrete(plates: Plates, bars: Array, noise: Array) -> dict[str, Array]:
    """The concrete's layers beside these bar forces. Rows with fewer are padded with empty ones."""
    sections = plates.sections
    loads = plates.loads[:, 0]
    steel = np.nan_to_num(bars)[..., None] * sections.along
    force = steel.sum(axis=1) - loads[:, :3]
    moment = (steel * (0.5 + sections.level)[..., None]).sum(axis=1)
    moment -= loads[:, 3:] + loads[:, :3] / 2
    missing = np.isnan(bars[:, 0])
    force[missing] = moment[missing] = 0.0
    strengths = _faces.strength(plates)[:, 0]
    blocks, error = _split(force, moment, strengths)
    layers = _layers(blocks, strengths, noise * _ZERO / _NOISE)

    tension = -principal(*np.moveaxis(blocks, -1, 0))[1].min(axis=1)
    fits = (np.maximum(error, tension) <= noise) & (layers["depth"].sum(axis=1) <= 1 + _NOISE)
    hard = np.flatnonzero(~fits).tolist()
    thin = each(lambda i: _crossed(force[i], moment[i], strengths[i].max(), noise[i]), hard)
    count = max((len(found["z"]) for found in thin), default=4)
    for name, values in layers.items():
        empty = float(name == "strength")
        layers[name] = np.insert(values, [2] * (count - 4), empty, axis=1)
        for row, found in zip(hard, thin, strict=True):
            padding = [2] * (count - len(found[name]))
            layers[name][row] = np.insert(found[name], padding, empty, axis=0)
        layers[name][missing] = np.nan
    return layers


def state(points: Points, factors: Array, guarded: bool) -> State:
    """The field that carries `factors` times each case, divided by them; NaN where a factor is 0.

    `points.given` holds the four areas. The result is in the caller's units and shape.
    """
    plates = Plates.of(points)
    plates = replace(plates, loads=plates.loads * factors[..., None])
    point, case = np.indices(factors.shape).reshape(2, -1)
    alone = plates.singly(point, case)
    areas = (points.given / points.area)[point]
    heaviest = plates.sizes.max(axis=1)[point]
    bars, share = _bar_forces(alone, areas, heaviest, guarded)
    alone = replace(alone, loads=alone.loads * share[:, None, None])
    factors = factors * share.reshape(factors.shape)
    bars[factors.ravel() == 0] = np.nan
    layers = _concrete(alone, bars, _NOISE * np.maximum(heaviest, areas.sum(axis=1)))

    h = points.section.h[point, None]
    force = (points.force[:, None] / np.where(factors > 0, factors, np.nan)).reshape(-1, 1)
    found = State(
        bars=bars * force,
        concrete=layers["concrete"] * force[..., None],
        depth=layers["depth"] * h,
        z=layers["z"] * h,
        strength=layers["strength"] * points.section.fcd[point, None],
        bar_z=points.levels[point] * h,
        bar_angle=points.angles[point],
    )
    return found._mapped(
        lambda part: part.reshape(*points.shape, factors.shape[1], *part.shape[1:])
    )
