"""What `average` does to the steel on full cuts, and how often it finds openings and axes.

The cuts are measured here with the elements' own triangles, even where the averaging lacks them.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import polars as pl
from matplotlib.tri import LinearTriInterpolator, Triangulation
from scipy.spatial import Delaunay

import plate_models as models
from calcs import project
from calcs.project._spread import Region
from calcs.tensor import rotate
from calcs.typing import Array

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 30, "fyd": 435, "progress": False}
MESHES = "regular", "graded", "irregular"
WIDTH = 1.5
CUTS = 100
SEEDS = range(1, 11)
CELLS = 24


def totals(xy: Array, triangles: Any, steel: Array, axis: int) -> Array:
    """The steel on cuts across bars that run along `axis`: [through nodes or anywhere, cut]."""
    along, across = xy.T[[axis, 1 - axis]]
    field = LinearTriInterpolator(Triangulation(along, across, triangles), steel)
    shares = np.linspace(0, 1, CUTS + 2)[1:-1]
    at = np.append(np.quantile(along, shares, method="nearest"), along.max() * shares)
    samples = field(*np.meshgrid(at, np.linspace(across.min(), across.max(), 1000)))
    return samples.filled(0).sum(axis=0).reshape(2, CUTS)


def listed(elements: Any) -> dict[str, Any]:
    """A table of elements, from the nodes of each."""
    nodes = {f"node{i}": column for i, column in enumerate(elements.T, 1)}
    return {"element": np.arange(len(elements))} | nodes


def cut_errors(seed: int = 1) -> Iterator[dict[str, object]]:
    """Flat slabs on nine columns, as they are and with an opening cut beside the middle one."""
    rng = np.random.default_rng(seed)
    ways = ("node", False), ("point", False), ("node", True)
    for mesh, cells, opening, (key, given) in product(MESHES, (24, 48), (False, True), ways):
        plate = models.Plate("flat slab", (rng.uniform(8, 12), rng.uniform(8, 12)), cells)
        xy = models.nodes(plate.size, cells, mesh, rng)
        triangles, moments = models.scikit_fem(plate, xy, "Mindlin")
        moments = models.export(xy, triangles, moments, "averaged nodes", None).moments
        if opening:
            centres = xy[triangles].mean(axis=1) / plate.size
            triangles = triangles[~((centres > 0.5) & (centres < 0.75)).all(axis=1)]
        used, corners = np.unique(triangles, return_inverse=True)
        columns = dict(zip(("x", "y", "mx", "my", "mxy"), np.c_[xy, moments][used].T, strict=True))
        rules = {"minimum": 200, "average": WIDTH, "elements": listed(triangles) if given else None}
        run = project.design({key: used} | columns, **SECTION, **rules)
        for layer, name in enumerate(("asx_bot", "asy_bot", "asx_top", "asy_top")):
            raw, spread = run.table.select(f"{name}_raw", name).to_numpy().T
            before, after = (totals(xy[used], corners, s, layer % 2) for s in (raw, spread))
            yield {
                "mesh": mesh,
                "opening": opening,
                "elements given": given,
                "change through nodes": 100 * np.abs(after / before - 1)[0].max(),
                "loss": 100 * (1 - after / before).max(),
                "gain": 100 * (after / before - 1).max(),
                "peak": 100 * spread.max() / raw.max() if name.endswith("top") else None,
            }


def overlooked(mesh: str, output: str, stretch: float, size: tuple[int, int], seed: int) -> bool:
    """Whether the middle of an opening, `size` elements long and wide, is taken for concrete."""
    rng = np.random.default_rng(seed)
    xy = models.nodes((CELLS, CELLS), CELLS, mesh, rng)
    index = np.indices((CELLS + 1, CELLS + 1)).reshape(2, -1).T
    first = np.flatnonzero((index < CELLS).all(axis=1))
    elements = first[:, None] + [0, CELLS + 1, CELLS + 2, 1]
    if output != "centres of quadrilaterals":
        halves = elements[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
        elements = Delaunay(xy).simplices if mesh == "irregular" else halves
    low = rng.integers(3, 9, 2)
    middles = index[elements].mean(axis=1)
    void = ((middles > low) & (middles < low + size)).all(axis=1)
    rim = xy[elements[void]].reshape(-1, 2)
    centre = (rim.min(axis=0) + rim.max(axis=0)) / 2
    elements = elements[~void]
    points = xy[np.unique(elements)] if output == "nodes" else xy[elements].mean(axis=1)
    region = Region.among(points * [stretch, 1], np.arange(len(points)))
    corners = (region.xy / [stretch, 1] - centre)[region.concrete.corners[region.concrete.sure]]
    turns = np.linalg.det(np.stack([corners, np.roll(corners, 1, axis=1)], axis=-1))
    return bool(((turns >= 0).all(axis=1) | (turns <= 0).all(axis=1)).any())


def openings() -> Iterator[dict[str, object]]:
    """Square holes and slots, in meshes of square elements and of elements three times as long."""
    outputs = "nodes", "centres of quadrilaterals", "centres of triangles"
    for output, mesh, stretch, wide in product(outputs, MESHES, (1, 3, 1 / 3), range(1, 6)):
        for long, seed in product((wide, 12), SEEDS):
            missed = overlooked(mesh, output, stretch, (long, wide), seed)
            shape = "square" if stretch == 1 else "long"
            yield {
                "points": output,
                "mesh": mesh,
                "elements": shape,
                "wide": wide,
                "%": 100 * missed,
            }


def wall_axes(seed: int = 1) -> Iterator[dict[str, object]]:
    """Walls in the x-z plane whose table has its x axis horizontal, vertical or at 30°."""
    rng = np.random.default_rng(seed)
    for storeys, mesh, cells in product((1, 2, 4), MESHES, (8, 16, 32)):
        size = rng.uniform(4, 10), 3.0 * storeys
        xy = models.nodes(size, cells, mesh, rng)
        solved = models.scikit_fem_wall(xy, size, storeys)
        for output, turn in product(models.OUTPUTS, (0, 90, 30)):
            wall = models.export(xy, *solved, output, None)
            columns = dict(zip("xyz", np.insert(wall.xyz, 1, 0, axis=1).T, strict=True))
            columns |= dict(zip(("nx", "ny", "nxy"), rotate(*wall.moments.T, turn), strict=True))
            said = repr(project.design(columns, **SECTION, average=WIDTH)).partition("Table's x:")
            words = said[2].partition("(")[0].split()
            found = float(words[1].rstrip("°")) if words[:1] == ["at"] else 0
            yield {
                "storeys": storeys,
                "x axis, °": turn,
                "found": bool(words) and abs(found - turn) <= 10,
                "wrong": bool(words) and abs(found - turn) > 10,
            }


if __name__ == "__main__":
    layers = [row for seed in SEEDS for row in cut_errors(seed)]
    cuts = pl.DataFrame(layers).group_by("mesh", "opening", "elements given", maintain_order=True)
    missed = pl.DataFrame(openings()).pivot("wide", values="%", aggregate_function="mean")
    walls = pl.DataFrame(wall_axes()).group_by("storeys", "x axis, °", maintain_order=True)
    worst = (
        pl.col("change through nodes", "loss", "gain")
        .max()
        .round(1)
        .name.map("largest {}, %".format)
    )
    peak = pl.col("peak").median().round().alias("median peak left, %")
    with pl.Config(tbl_formatting="MARKDOWN", tbl_rows=-1, tbl_width_chars=200):
        print(cuts.agg(pl.len().alias("layers"), worst, peak))
        print("Openings taken for concrete, %, by their width in elements")
        print(missed.with_columns(pl.selectors.float().round()))
        print(walls.agg(pl.len().alias("tables"), pl.col("found", "wrong").sum()))
