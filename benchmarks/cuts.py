"""The worst that `average` does to any straight cut, at sharp peaks in awkward meshes.

The cuts are integrated here with the elements' own shape functions, and share no code with `calcs`.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import polars as pl

from averaging import SECTION, WIDTH, listed
from calcs import project
from calcs.typing import Array

CELLS = 20, 14
STEP = 0.3  # m
PARTS = 8  # A quadrilateral is followed by so many small ones each way.
BESIDE = 3e-3  # m. Cuts pass this far to each side of nodes, where a kink or a jump lies.
JITTERS = 0, 0.04, 0.2  # of an element
ANGLES = 0, 0.3, 2, 15, 45
SEEDS = range(5)
MEASURES = "loss", "gain", "loss with short cuts", "peak"


def mesh(sides: int, jitter: float, rng: np.random.Generator) -> tuple[Array, Any]:
    """Nodes, and the corners of each element. Triangles take either diagonal at random."""
    index = np.indices(np.add(CELLS, 1)).reshape(2, -1).T
    inside = (index > 0) & (index < CELLS)
    xy = STEP * (index + inside * rng.uniform(-jitter, jitter, index.shape))
    first = np.flatnonzero((index < CELLS).all(axis=1))[:, None]
    quads = first + np.array([0, CELLS[1] + 1, CELLS[1] + 2, 1])
    if sides == 4:
        return xy, quads
    quads = np.where(rng.random((len(quads), 1)) < 0.5, quads, np.roll(quads, 1, axis=1))
    return xy, quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def refined(values: Array) -> Array:
    """Values at corners, [element, corner, ...], for small bilinear parts of any quadrilaterals."""
    if values.shape[1] == 3:
        return values
    lows = np.indices((PARTS, PARTS)).reshape(2, -1, 1)
    a, b = (lows + np.array([[[0, 1, 1, 0]], [[0, 0, 1, 1]]])) / PARTS
    shapes = np.stack([(1 - a) * (1 - b), a * (1 - b), a * b, (1 - a) * b], axis=-1)
    return np.einsum("pck,ek...->epc...", shapes, values).reshape(-1, *values.shape[1:])


def on_cuts(corners: Array, steel: Array, angle: float, evenly: int = 301) -> Array:
    """The integrals, [cut, layer], of `steel`, [element, corner, layer], across bars at `angle`.

    The cuts lie beside every node, and so many more are spaced `evenly`.
    """
    turned = corners @ [1, 1j] * np.exp(-1j * np.radians(angle))
    nodes = np.unique(turned.real.round(6))
    at = np.concatenate([nodes - BESIDE, nodes + BESIDE, np.linspace(nodes[0], nodes[-1], evenly)])
    at = np.sort(at[(at > nodes[0]) & (at < nodes[-1])]) + 1e-8
    turned, steel = refined(turned), refined(steel)
    low, high = turned.real.min(axis=1), turned.real.max(axis=1)
    totals = []
    for u in at:
        crossed = (low < u) & (u < high)
        z, values = turned[crossed], steel[crossed]
        element, start = np.nonzero((z.real < u) != (np.roll(z, -1, axis=1).real < u))
        one, other = (element, start), (element, (start + 1) % z.shape[1])
        share = (u - z[one].real) / (z[other] - z[one]).real
        v = (z[one] + share * (z[other] - z[one])).imag
        there = values[one] + share[:, None] * (values[other] - values[one])
        totals.append(np.abs(v[::2] - v[1::2]) @ (there[::2] + there[1::2]) / 2)
    return np.array(totals)


def trial(sides: int, output: str, given: bool, jitter: float, angle: float, seed: int) -> Any:
    """Each layer's `MEASURES`, in %, for a peak of eleven times the field.

    Unaveraged results also scatter by a tenth, and jump to 0.4 of their size at the peak. A full
    cut is one that is as long as the width, and so does not just clip a corner of the slab.
    """
    rng = np.random.default_rng(seed)
    xy, elements = mesh(sides, jitter, rng)
    middles = xy[elements].mean(axis=1)
    number = np.arange(len(elements))
    columns: dict[str, Any]
    if output == "nodes":
        columns, at, rows = {"node": np.arange(len(xy))}, xy, elements
    elif output == "centres":
        columns, at, rows = {"element": number}, middles, number[:, None].repeat(sides, axis=1)
    else:
        keys = {"element": number.repeat(sides), "node": elements.ravel()}
        columns, at = keys if given else {}, xy[elements.ravel()]
        rows = np.arange(elements.size).reshape(elements.shape)
    column = STEP * np.array([rng.integers(5, 15), rng.integers(4, 10)])
    moment = 15 + 150 * np.exp(-np.hypot(*(at - column).T) / STEP)
    if output == "unaveraged nodes":
        side = np.where(middles[:, 0] < column[0], 1, 0.4).repeat(sides)
        moment *= side * rng.uniform(0.9, 1.1, len(at))
    columns |= {"x": at[:, 0], "y": at[:, 1], "mx": moment, "my": moment, "mxy": 0 * moment}
    rules = {"average": WIDTH, "angle_x": angle, "elements": listed(elements) if given else None}
    run = project.design(columns, **SECTION, **rules)
    found = []
    for name, direction in (("asx_bot", angle), ("asy_bot", angle + 90)):
        steel = run.table.select(f"{name}_raw", name).to_numpy()
        before, after, length = on_cuts(xy[elements], np.insert(steel, 2, 1, 1)[rows], direction).T
        change = after / before - 1
        full = change[length >= WIDTH]
        peak = steel[:, 1].max() / steel[:, 0].max()
        found.append([-full.min(), full.max(), -change.min(), peak])
    return 100 * np.array(found)


def trials() -> Iterator[dict[str, object]]:
    outputs = "nodes", "unaveraged nodes", "centres"
    for output, given, sides in product(outputs, (True, False), (3, 4)):
        for jitter, angle, seed in product(JITTERS, ANGLES, SEEDS):
            for layer in trial(sides, output, given, jitter, angle, seed):
                yield {"points": output, "elements": given} | dict(
                    zip(MEASURES, layer, strict=True)
                )


if __name__ == "__main__":
    groups = pl.DataFrame(trials()).group_by("points", "elements", maintain_order=True)
    worst = pl.col(MEASURES[:3]).max().round(1).name.map("largest {}, %".format)
    peak = pl.col("peak").median().round().alias("median peak left, %")
    with pl.Config(tbl_formatting="MARKDOWN", tbl_rows=-1, tbl_width_chars=200):
        print(groups.agg(pl.len().alias("layers"), worst, peak))
