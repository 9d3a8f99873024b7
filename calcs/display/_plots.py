"""Small line charts written as SVG: quick and light enough to store one for every slider stop."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from calcs.display._pictures import COLOURS
from calcs.display._text import number

# Lengths are in thousandths of the plot's width, so whole numbers are fine enough to draw with.
_WIDTH = 1000
_LEFT = 160
_RIGHT = 965
_TOP = 75
_BOTTOM = 680
_FONT = 40
_ROW = 54
_LETTER = 0.56 * _FONT  # the mean width of a sans-serif character, to lay out the legend
_SWATCH = 80
_STROKE = 4  # a line of width 1
_X_STEPS = 6  # the most steps along each axis whose numbers do not touch
_Y_STEPS = 10
_MARGIN = 0.05  # of the data's range, added where no limits are given

_DASHES = {"-": "none", "--": "22 12", ":": "5 10", "-.": "26 10 5 10"}
_MARKERS = {
    "o": "m-11 0a11 11 0 1 0 22 0a11 11 0 1 0-22 0",
    "s": "m-10-10h20v20h-20z",
    "x": "m-9-9l18 18m0-18l-18 18",
}
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}
_SUBSCRIPT = re.compile(r"_(?:\{([^}]*)\}|(\w))([^_]*)")
_INK = COLOURS["black"]

Limits = tuple[float, float]


@dataclass(frozen=True)
class _Mark:
    """A curve, a set of markers or a region. `shape` is its SVG path in the legend."""

    points: NDArray[np.float64]
    style: str
    label: str
    shape: str
    marker: str = ""


@dataclass(frozen=True)
class _Note:
    point: NDArray[np.float64]
    words: str
    style: str


class Plot:
    """One panel of a figure that `sliders` moves.

    Texts are plain Unicode, in which `n_1` and `n_{sx}` give subscripts. Give `xlim` and `ylim`
    to hold the axes still while the sliders move; what lies outside them is cut off. Whatever has
    a `label` is listed in a legend under the panel.
    """

    def __init__(
        self,
        xlabel: str,
        ylabel: str,
        *,
        title: str = "",
        xlim: Limits | None = None,
        ylim: Limits | None = None,
        xticks: Sequence[float] | None = None,
    ) -> None:
        for name, limits in (("xlim", xlim), ("ylim", ylim)):
            if limits is not None and not -np.inf < limits[0] < limits[1] < np.inf:
                raise ValueError(f"{name} must be two finite numbers, the smaller first: {limits}")
        self._xlabel = xlabel
        self._ylabel = ylabel
        self._title = title
        self._limits = (xlim, ylim)
        self._xticks = xticks
        self._marks: list[_Mark] = []
        self._notes: list[_Note] = []

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        *,
        colour: str = _INK,
        dashes: str = "-",
        width: float = 1.5,
        label: str = "",
    ) -> None:
        """A curve, with a gap at each NaN. `dashes` is "-", "--", ":" or "-."."""
        style = (
            f'stroke="{to_hex(colour)}" stroke-width="{_STROKE * width:g}" '
            f'stroke-dasharray="{_choose("dashes", dashes, _DASHES)}" fill="none"'
        )
        self._marks.append(_Mark(_points(x, y), style, label, shape="m-32 0h64"))

    def dots(
        self, x: ArrayLike, y: ArrayLike, *, colour: str = _INK, marker: str = "o", label: str = ""
    ) -> None:
        """A marker at each point: "o", "s" or "x"."""
        shape = _choose("marker", marker, _MARKERS)
        style = f'stroke="{to_hex(colour)}" stroke-width="{_STROKE}" fill="{to_hex(colour)}"'
        self._marks.append(_Mark(_points(x, y), style, label, shape=shape, marker=shape))

    def fill(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        *,
        colour: str = _INK,
        opacity: float = 0.25,
        label: str = "",
    ) -> None:
        """The region between two curves, with a gap wherever either is NaN."""
        lower = _points(x, low)
        upper = _points(x, high)
        gap = np.full((1, 2), np.nan)
        outline = [gap]
        for run in _runs(lower + upper):
            outline += [lower[run], upper[run][::-1], gap]
        style = f'fill="{to_hex(colour)}" fill-opacity="{opacity:g}"'
        self._marks.append(_Mark(np.vstack(outline), style, label, shape="m-32-14h64v28h-64z"))

    def text(
        self, x: float, y: float, words: str, *, colour: str = _INK, align: str = "left"
    ) -> None:
        """Words just above a point. `align` is "left", "centre" or "right"."""
        style = f'fill="{to_hex(colour)}" text-anchor="{_choose("align", align, _ANCHORS)}"'
        self._notes.append(_Note(_points(x, y), words, style))

    def _range(self, axis: int) -> Limits:
        given = self._limits[axis]
        if given is not None:
            return float(given[0]), float(given[1])
        values = np.concatenate([[], *(mark.points[:, axis] for mark in self._marks)])
        values = values[np.isfinite(values)]
        if not values.size:
            return 0.0, 1.0
        margin = _MARGIN * (np.ptp(values) or abs(values[0]) or 1.0)
        return values.min() - margin, values.max() + margin

    def _svg(self) -> list[str]:
        """The drawing, in pieces that a page stores once however many frames share them."""
        xlim = self._range(0)
        ylim = self._range(1)

        def place(points: NDArray[np.float64]) -> NDArray[np.float64]:
            across = _scale(points[:, 0], xlim, _LEFT, _RIGHT)
            up = _scale(points[:, 1], ylim, _BOTTOM, _TOP)
            return np.column_stack([across, up])

        legend, height = _legend(self._marks)
        middle = (_LEFT + _RIGHT) // 2
        pieces = [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" '
            f'font-family="Helvetica,Arial,sans-serif" font-size="{_FONT}" fill="{_INK}" '
            'stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>'
            f'<clipPath id="c"><path d="M{_LEFT} {_TOP}H{_RIGHT}V{_BOTTOM}H{_LEFT}z"/></clipPath>',
            _x_axis(xlim, None if self._xticks is None else tuple(self._xticks)),
            _y_axis(ylim),
            _text(middle, _TOP - 28, self._title, 'text-anchor="middle" font-weight="bold"'),
            _text(middle, _BOTTOM + 2 * _ROW, self._xlabel, 'text-anchor="middle"'),
            _text(
                -(_TOP + _BOTTOM) // 2,
                _FONT,
                self._ylabel,
                'text-anchor="middle" transform="rotate(-90)"',
            ),
        ]
        for mark in self._marks:
            points = place(mark.points)
            if mark.marker:  # drawn whole, even on the edge of the plot
                path = "".join(f"M{x} {y}{mark.marker}" for x, y in _inside(points))
                pieces += [f'<path {mark.style} d="', path, '"/>']
            else:
                pieces += [f'<path clip-path="url(#c)" {mark.style} d="', _path(points), '"/>']
        for note in self._notes:
            for x, y in _inside(place(note.point)):
                pieces.append(_text(x, y - _FONT // 2, note.words, note.style))
        return [*pieces, legend, "</svg>"]


def _choose(name: str, given: str, known: dict[str, str]) -> str:
    if given not in known:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, known))}: {given!r}")
    return known[given]


def _points(x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
    points = np.column_stack(np.broadcast_arrays(np.ravel(x), np.ravel(y))).astype(float)
    return np.where(np.isfinite(points), points, np.nan)


def _scale(values: ArrayLike, limits: Limits, start: int, end: int) -> NDArray[np.float64]:
    share = (np.asarray(values) - limits[0]) / (limits[1] - limits[0])
    return np.round(start + share * (end - start))


def _runs(points: NDArray[np.float64]) -> Iterator[slice]:
    """Each stretch of points that holds no NaN."""
    known = np.isfinite(points).all(axis=1)
    edges = np.flatnonzero(np.diff(known, prepend=False, append=False))
    return map(slice, edges[::2], edges[1::2])


def _path(points: NDArray[np.float64]) -> str:
    """An SVG path. It goes by steps from point to point, which have fewer digits than places."""
    parts = []
    for run in _runs(points):
        steps = np.diff(points[run], axis=0, prepend=0).astype(int)
        parts.append(f"M0 0m{' '.join(map(str, steps.ravel().tolist()))}")
    return "".join(parts).replace(" -", "-")


def _inside(points: NDArray[np.float64]) -> list[list[int]]:
    within = (points >= (_LEFT, _TOP)) & (points <= (_RIGHT, _BOTTOM))
    return points[within.all(axis=1)].astype(int).tolist()


def _text(x: float, y: float, words: str, style: str = "") -> str:
    def lowered(match: re.Match[str]) -> str:
        index = f'<tspan dy="10" font-size="75%">{match[1] or match[2] or ""}</tspan>'
        return f'{index}<tspan dy="-10">{match[3]}&#8203;</tspan>'

    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{_SUBSCRIPT.sub(lowered, escape(words))}</text>'


def _ticks(limits: Limits, most: int, given: Sequence[float] | None = None) -> list[float]:
    if given is None:
        given = list(MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(*limits))
    slack = 1e-9 * (limits[1] - limits[0])
    return [tick for tick in given if limits[0] - slack <= tick <= limits[1] + slack]


def _rule(path: str, colour: str) -> str:
    return f'<path d="{path}" stroke="{colour}" stroke-width="2.5"/>'


@lru_cache
def _x_axis(limits: Limits, ticks: tuple[float, ...] | None) -> str:
    parts = []
    for tick in _ticks(limits, _X_STEPS, ticks):
        x = float(_scale(tick, limits, _LEFT, _RIGHT))
        parts.append(_rule(f"M{x:.0f} {_TOP}V{_BOTTOM}", COLOURS["concrete"]))
        parts.append(_text(x, _BOTTOM + _ROW, number(tick, ".6g"), 'text-anchor="middle"'))
    return "".join(parts)


@lru_cache
def _y_axis(limits: Limits) -> str:
    parts = []
    for tick in _ticks(limits, _Y_STEPS):
        y = float(_scale(tick, limits, _BOTTOM, _TOP))
        parts.append(_rule(f"M{_LEFT} {y:.0f}H{_RIGHT}", COLOURS["concrete"]))
        parts.append(_text(_LEFT - 14, y + _FONT / 3, number(tick, ".6g"), 'text-anchor="end"'))
    parts.append(_rule(f"M{_LEFT} {_TOP}V{_BOTTOM}M{_LEFT} {_BOTTOM}H{_RIGHT}", _INK))
    return "".join(parts)


def _legend(marks: list[_Mark]) -> tuple[str, int]:
    """The legend, in as many rows as it needs, and the height of the plot with it."""
    parts = []
    x: float = _WIDTH
    y = _BOTTOM + 2 * _ROW + 10
    for label, mark in {mark.label: mark for mark in marks if mark.label}.items():
        length = _SWATCH + _LETTER * (len(re.sub("[_{}]", "", label)) + 1)
        if x + length > _WIDTH:
            x = _FONT
            y += _ROW
        centre = f"M{x + _SWATCH / 2 - 8:.0f} {y - _FONT // 3}"
        parts.append(f'<path {mark.style} d="{centre}{mark.shape}"/>')
        parts.append(_text(x + _SWATCH, y, label))
        x += length
    return "".join(parts), y + _FONT // 2
