"""Plans of a quantity over a structure. They hold no text of the user's."""

from collections.abc import Mapping

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from scipy.spatial import KDTree

from calcs.display._pictures import COLOURS, figure
from calcs.typing import Array

_CELLS = 280
"""Cells along the longer side. A cell is never smaller than a pixel, so no peak is lost."""


def rasters(
    x: Array, y: Array, fields: list[Array]
) -> tuple[list[np.ma.MaskedArray], tuple[float, float, float, float]]:
    """Each field on one grid, and the grid's extent. NaN, for no safe design, becomes infinity.

    A cell takes the largest value of the points in it. An empty cell takes that of its nearest
    point, unless it lies beyond that point's own mesh spacing, as in an opening.
    """
    span = max(np.ptp(x), np.ptp(y)) or 1.0
    size = span / _CELLS
    cells = np.rint(np.c_[y - y.min(), x - x.min()] / size).astype(int)
    taken, owner = np.unique(cells @ [_CELLS + 1, 1], return_inverse=True)
    tree = KDTree(np.column_stack(np.divmod(taken, _CELLS + 1)))
    apart = np.minimum(tree.query(tree.data, k=[2, 5])[0], _CELLS / 4)
    reach, margin = 0.75 * apart[:, 1], max(int(np.median(apart[:, 0]) / 2), 4)
    shape = tuple(cells.max(axis=0) + 2 * margin + 1)
    distance, nearest = tree.query(np.indices(shape).reshape(2, -1).T - margin)
    grids = []
    for values in fields:
        peaks = np.full(len(taken), -np.inf)
        np.maximum.at(peaks, owner, np.where(np.isnan(values), np.inf, values))
        grids.append(np.ma.array(peaks[nearest], mask=distance > reach[nearest]).reshape(shape))
    left, bottom = x.min() - (margin + 0.5) * size, y.min() - (margin + 0.5) * size
    return grids, (left, left + shape[1] * size, bottom, bottom + shape[0] * size)


def _range(values: Array) -> tuple[float, float]:
    known = values[~np.isnan(values)]
    return (known.min(), known.max()) if known.size else (0, 0)


def _local(values: Array, name: str) -> tuple[Array, str]:
    """Survey coordinates from a round origin nearby, and the label of their axis."""
    origin = 100 * np.floor(values.min() / 100) if np.abs(values).min() >= 1000 else 0
    shift = f" {'−' if origin > 0 else '+'} {abs(origin):.0f}" if origin else ""
    return values - origin, f"{name}{shift}, m"


def maps(
    x: Array,
    y: Array,
    fields: Mapping[str, Array],
    *,
    unit: str,
    axes: tuple[str, str] = ("x", "y"),
    limit: float = np.inf,
) -> Figure:
    """One plan for each field, with a ring on its peak. Red is NaN, or a value above `limit`."""
    (x, across), (y, up) = _local(x, axes[0]), _local(y, axes[1])
    shown = [np.where(values > limit, np.nan, values) for values in fields.values()]
    grids, extent = rasters(x, y, shown)
    ratio = grids[0].shape[0] / grids[0].shape[1]
    columns = 1 if len(fields) == 1 or ratio < 0.3 else 2
    rows = len(fields) // columns
    wide = 2.55 if columns == 2 else 5.8
    height = min(ratio * wide, 6.6 / rows - 0.4)
    spare = (extent[1] - extent[0]) * (ratio * wide / height - 1) / 2  # beside a tall wall
    size = 7.2, rows * (max(height, 0.7) + 0.4) + 0.4
    fig, panels = figure(rows, columns, size=size, squeeze=False, sharex=True, sharey=True)
    fig.set_dpi(170)
    if ratio >= 0.3:  # a strip keeps the room for its colour bar
        fig.set_layout_engine("compressed")
    bands = ListedColormap(colormaps["YlGnBu"](np.linspace(0.04, 1, 24)))
    shades = bands.with_extremes(over=COLOURS["red"])
    for ax, (title, values), safe, grid in zip(
        panels.flat, fields.items(), shown, grids, strict=True
    ):
        low, high = (0, limit) if np.isfinite(limit) else _range(safe)
        top = high if high > low else low + 1
        image = ax.imshow(
            np.ma.minimum(grid, 2 * top + 1),
            shades,
            vmin=low,
            vmax=top * (1 + 1e-9),
            extent=extent,
            origin="lower",
            interpolation="nearest",
        )
        failed = np.flatnonzero(np.isnan(safe))
        if len(failed) <= 200:
            ax.plot(x[failed], y[failed], "x", color="#7A1F00", ms=4, mew=0.9)
        if np.nanmax(values, initial=low) > low:
            peak = np.nanargmax(values)
            for colour, width in (("white", 2.8), ("black", 1.2)):
                ax.plot(
                    x[peak], y[peak], "o", mfc="none", mec=colour, ms=9, mew=width, clip_on=False
                )
        span = " to ".join(dict.fromkeys(f"{np.ceil(end):.0f}" for end in (low, high)))
        known = unit and not np.isnan(safe).all()
        ax.set_title(f"{title}: {span} {unit}" if known else title, fontsize=10)
        ax.set_xlim(extent[0] - spare, extent[1] + spare)
        ax.set_xlabel(across, fontsize=9)
        ax.set_ylabel(up, fontsize=9)
        ax.label_outer()
        bar = fig.colorbar(image, ax=ax, aspect=max(8, 11 * height), pad=0.02)
        if high == low:
            bar.set_ticks([low], labels=[span])
        for part in (ax, bar.ax):
            part.tick_params(labelsize=9)
    return fig
