"""Plans of a quantity over a structure. They hold no text of the user's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from scipy.ndimage import label
from scipy.spatial import KDTree

from calcs.display._pictures import COLOURS, figure
from calcs.typing import Array

_DPI = 170
_PAGE = 7.2  # Inches: the width of every figure.
_TALLEST = 6.6  # Inches of maps, so that a figure and its caption share a page.
_CELLS = 280  # Along the longer side. A cell is never smaller than a pixel, so no peak is lost.
_SMALL_CELLS = 110  # The same for the maps of an atlas,
_SMALL_HEIGHT = 0.9  # which are at most so many inches high.
_STRIP = 0.3  # A plan whose height is less than this share of its width takes the whole page.
_CROSSES = 200  # More crosses than this would hide the red that they point to.
_CROSS = "#7A1F00"
_BANDS = 24  # Few enough to stay distinct in a picture of 256 colours.

Extent = tuple[float, float, float, float]


@dataclass(frozen=True)
class Plan:
    """Points in their plane, in m, with a value at each for every field."""

    name: str
    x: Array
    y: Array
    fields: Mapping[str, Array]


@dataclass(frozen=True)
class Scale:
    """How values are coloured. NaN is red.

    Attributes:
        unit: That of the values.
        limit: If finite, the scale runs from 0 to this, and anything above it is red.
        grey_zero: Whether the scale starts just above 0, and 0 itself is grey.
    """

    unit: str = ""
    limit: float = np.inf
    grey_zero: bool = False

    def safe(self, values: Array) -> Array:
        return np.where(values > self.limit, np.nan, values)

    def span(self, safe: Array) -> tuple[float, float]:
        if np.isfinite(self.limit):
            return 0, self.limit
        known = safe[~np.isnan(safe)]
        if not known.size:
            return 0, 0
        return 0 if self.grey_zero else known.min(), known.max()

    def paint(
        self, ax: Axes, grid: np.ma.MaskedArray, extent: Extent, span: tuple[float, float]
    ) -> AxesImage:
        low, high = span
        top = high if high > low else low + 1
        # The palest yellows would not stand out from the grey.
        palest = 0.2 if self.grey_zero else 0.04
        bands = ListedColormap(colormaps["YlGnBu"](np.linspace(palest, 1, _BANDS)))
        return ax.imshow(
            np.ma.minimum(grid, 2 * top + 1),
            bands.with_extremes(over=COLOURS["red"], under=COLOURS["concrete"]),
            vmin=1e-6 * top if self.grey_zero else low,
            vmax=top * (1 + 1e-9),
            extent=extent,
            origin="lower",
            interpolation="nearest",
        )


def rasters(
    x: Array, y: Array, fields: list[Array], cells: int = _CELLS
) -> tuple[list[np.ma.MaskedArray], Extent]:
    """Each field on one grid, and the grid's extent. NaN, for no safe design, becomes infinity.

    A cell takes the largest value of the points in it. An empty cell takes that of its nearest
    point, unless it lies beyond that point's own mesh spacing, as in an opening.
    """
    size = (max(np.ptp(x), np.ptp(y)) or 1.0) / cells
    cell = np.rint(np.c_[y - y.min(), x - x.min()] / size).astype(int)
    taken, owner = np.unique(cell @ [cells + 1, 1], return_inverse=True)
    tree = KDTree(np.column_stack(np.divmod(taken, cells + 1)))
    nearest_other, fourth_other = np.minimum(tree.query(tree.data, k=[2, 5])[0], cells / 4).T
    reach = 0.75 * fourth_other  # Just past the middle of a square of points.
    margin = max(int(np.median(nearest_other) / 2), cells // 70)
    shape = tuple(cell.max(axis=0) + 2 * margin + 1)
    distance, nearest = tree.query(np.indices(shape).reshape(2, -1).T - margin)
    # A speck between the points of an irregular mesh is smaller than any opening.
    blank = (distance > reach[nearest]).reshape(shape)
    patch = label(blank)[0]
    blank &= (np.bincount(patch.ravel()) > np.median(nearest_other) ** 2 / 5)[patch]
    grids = []
    for values in fields:
        peaks = np.full(len(taken), -np.inf)
        np.maximum.at(peaks, owner, np.where(np.isnan(values), np.inf, values))
        grids.append(np.ma.array(peaks[nearest].reshape(shape), mask=blank))
    left = x.min() - (margin + 0.5) * size
    bottom = y.min() - (margin + 0.5) * size
    return grids, (left, left + shape[1] * size, bottom, bottom + shape[0] * size)


def _local(values: Array, name: str) -> tuple[Array, str]:
    """Survey coordinates from a round origin nearby, and the label of their axis."""
    origin = 100 * np.floor(values.min() / 100) if np.abs(values).min() >= 1000 else 0
    shift = f" {'−' if origin > 0 else '+'} {abs(origin):.0f}" if origin else ""
    return values - origin, f"{name}{shift}, m"


def _mark(ax: Axes, x: Array, y: Array, values: Array, safe: Array, ring: float) -> None:
    """Crosses on the points that fail, and a ring on the peak if there is one."""
    failed = np.flatnonzero(np.isnan(safe))
    if len(failed) <= _CROSSES:
        ax.plot(x[failed], y[failed], "x", color=_CROSS, ms=4, mew=0.9)
    known = values[~np.isnan(values)]
    if known.size and known.max() > known.min():
        peak = np.nanargmax(values)
        for colour, width in (("white", 2.8), ("black", 1.2)):
            ax.plot(x[peak], y[peak], "o", mfc="none", mec=colour, ms=ring, mew=width)[0].set(
                clip_on=False, in_layout=False
            )


def _span_text(low: float, high: float) -> str:
    places = 2 if 0 < high < 1 else 0  # as for a crack's width
    ends = (np.ceil(round(end * 10**places, 6)) / 10**places for end in (low, high))
    return " to ".join(dict.fromkeys(f"{end:.{places}f}" for end in ends))


def _title(name: str, safe: Array, scale: Scale) -> str:
    low, high = scale.span(safe)
    if not scale.unit or np.isnan(safe).all():
        return name
    if not scale.grey_zero:
        return f"{name}: {_span_text(low, high)} {scale.unit}"
    return f"{name}: up to {np.ceil(high):.0f} {scale.unit}" if high else f"{name}: none"


def maps(plan: Plan, scale: Scale, axes: tuple[str, str] = ("x", "y")) -> Figure:
    """One plane, with a map of each field to its own scale."""
    x, across = _local(plan.x, axes[0])
    y, up = _local(plan.y, axes[1])
    shown = [scale.safe(values) for values in plan.fields.values()]
    grids, extent = rasters(x, y, shown)
    ratio = grids[0].shape[0] / grids[0].shape[1]
    columns = 1 if len(shown) == 1 or ratio < _STRIP else 2
    rows = len(shown) // columns
    wide = 2.55 if columns == 2 else 5.8  # Inches that the labels and colour bars leave.
    lettering = 0.4
    height = min(ratio * wide, _TALLEST / rows - lettering)
    spare = (extent[1] - extent[0]) * (ratio * wide / height - 1) / 2  # beside a tall wall
    size = _PAGE, rows * (max(height, 0.7) + lettering) + lettering
    fig, panels = figure(rows, columns, size=size, squeeze=False, sharex=True, sharey=True)
    fig.set_dpi(_DPI)
    if ratio >= _STRIP:  # a strip keeps the room for its colour bar
        fig.set_layout_engine("compressed")
    for ax, name, safe, grid in zip(panels.flat, plan.fields, shown, grids, strict=True):
        low, high = scale.span(safe)
        image = scale.paint(ax, grid, extent, (low, high))
        _mark(ax, x, y, plan.fields[name], safe, ring=9)
        ax.set_title(_title(name, safe, scale), fontsize=10)
        ax.set_xlim(extent[0] - spare, extent[1] + spare)
        ax.set_xlabel(across, fontsize=9)
        ax.set_ylabel(up, fontsize=9)
        ax.label_outer()
        bar = fig.colorbar(image, ax=ax, aspect=max(8, 11 * height), pad=0.02)
        if high == low:
            bar.set_ticks([image.get_clim()[0]], labels=[_span_text(low, high)])
        for part in (ax, bar.ax):
            part.tick_params(labelsize=9)
    return fig


def atlas(plans: Sequence[Plan], scale: Scale) -> Figure:
    """Small maps of several planes to one scale of colour: a row for each plane's four fields.

    Planes with one field each stand four to a row.
    """
    columns = 4
    count = sum(len(plan.fields) for plan in plans)
    rows = -(-count // columns)
    lettering = 0.5
    size = _PAGE, rows * (_SMALL_HEIGHT + lettering) + 2 * lettering
    fig, panels = figure(rows, columns, size=size, squeeze=False)
    fig.set_dpi(_DPI)
    fig.set_layout_engine("constrained", h_pad=0.07)
    everything = np.concatenate([values for plan in plans for values in plan.fields.values()])
    span = scale.span(scale.safe(everything))
    free = iter(panels.flat)
    for plan in plans:
        shown = [scale.safe(values) for values in plan.fields.values()]
        grids, extent = rasters(plan.x, plan.y, shown, _SMALL_CELLS)
        for name, safe, grid, ax in zip(plan.fields, shown, grids, free, strict=False):
            image = scale.paint(ax, grid, extent, span)
            values = plan.fields[name]
            _mark(ax, plan.x, plan.y, values, safe, ring=6)
            peak = np.nanmax(values, initial=0)
            text = f"{np.ceil(peak):.0f}" if scale.unit else f"{peak:.3f}"
            ax.set_title(f"{plan.name}\n{name}: {text}", fontsize=8, pad=3)
    for ax in panels.flat:
        ax.set_axis_off()
    bar = fig.colorbar(image, ax=panels, location="bottom", aspect=50, shrink=0.6, pad=0.02)
    bar.set_label(scale.unit, fontsize=9)
    bar.ax.tick_params(labelsize=9)
    return fig
