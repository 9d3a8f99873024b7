"""Sliders that work twice: live ipywidgets in Jupyter, and stored frames in the built book."""

import base64
import itertools
import json
import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from calcs._extras import need
from calcs.display._pictures import Picture, picture
from calcs.display._plots import Plot
from calcs.display._text import number

STATIC_FLAG = "CALCS_STATIC_SLIDERS"
"""The book build sets this variable. Without it, only the first frame is drawn."""
_FULL_GRID = 25
"""Up to this many pictures, every combination is stored. Beyond, one slider moves at a time."""
_ONE_PLOT = 460
"""The width of a plot that stands alone, in pixels."""
_ONE_OF_SEVERAL = 375
"""The full width of a plot among others. Two stand side by side, and shrink to fit."""
_LEGIBLE = 270
"""The width below which they stack instead, as on a phone."""

Draw = Callable[..., tuple[Figure | Plot | Sequence[Plot], str]]


@dataclass(frozen=True)
class Slider:
    """One slider: a plain-text `label`, its `values` in order, and the value it starts at.

    Jupyter offers all the values, and so does the built book for a `Plot`. For a matplotlib
    figure the book keeps `frames` of them, evenly spread.
    """

    label: str
    values: Sequence[Any]
    start: Any
    frames: int = 5

    def __post_init__(self) -> None:
        values = [round(v, 10) if isinstance(v, float) else v for v in self.values]
        if self.start not in values:
            raise ValueError(f"start must be one of the values of {self.label!r}: {self.start}")
        object.__setattr__(self, "values", values)

    @property
    def _names(self) -> list[str]:
        return [v if isinstance(v, str) else number(v) for v in self.values]

    @property
    def _first(self) -> int:
        return self.values.index(self.start)

    def _thinned(self) -> "Slider":
        kept = np.linspace(0, len(self.values) - 1, self.frames).round().astype(int)
        if self.frames > 2 and self._first not in kept:
            kept[1 + np.abs(kept[1:-1] - self._first).argmin()] = self._first
        return replace(self, values=[self.values[i] for i in sorted({*kept, self._first})])


@dataclass(frozen=True)
class _Frame:
    """What one setting shows. An image is a PNG's data address alone, or the pieces of an SVG."""

    images: list[list[str]]
    width: int
    alt: str
    caption: str
    is_svg: bool

    @classmethod
    def of(cls, drawn: Figure | Plot | Sequence[Plot], alt: str, caption: str) -> "_Frame":
        if isinstance(drawn, Figure):
            shown = picture(drawn, alt=alt)
            return cls([[shown.source]], shown.width, alt, caption, is_svg=False)
        plots = [drawn] if isinstance(drawn, Plot) else drawn
        width = _ONE_PLOT if len(plots) == 1 else _ONE_OF_SEVERAL
        return cls([plot._svg() for plot in plots], width, alt, caption, is_svg=True)

    def html(self) -> str:
        if not self.is_svg:
            return Picture(self.images[0][0], self.width, self.alt, self.caption)._repr_html_()
        fit = f"flex:1 1 {_LEGIBLE}px;min-width:0;max-width:{self.width}px;height:auto;margin:0"
        row = (
            "display:flex;flex-wrap:wrap;justify-content:center;align-items:start;"
            f"width:100%;max-width:{2 * self.width}px;margin:auto"
        )
        tags = []
        for place, pieces in enumerate(self.images, start=1):
            encoded = base64.b64encode("".join(pieces).encode()).decode()
            source = f"data:image/svg+xml;base64,{encoded}"
            alt = self.alt if place == 1 else f"Panel {place} of the same figure"
            tags.append(f'<img src="{source}" alt="{escape(alt)}" style="{fit}">')
        images = f'<div style="{row}">{"".join(tags)}</div>'
        caption = f"<figcaption>{escape(self.caption)}</figcaption>"
        return f'<figure class="calcs-figure">{images}{caption}</figure>'


def _stored(frames: dict[tuple[int, ...], _Frame]) -> dict[str, Any]:
    """The frames for the page's script. Each piece is stored once, and named by its place."""
    if len({len(frame.images) for frame in frames.values()}) > 1:
        raise ValueError("draw must return the same number of plots for every setting")
    places: dict[str, int] = {}
    stored = {}
    for setting, frame in frames.items():
        images = [[places.setdefault(p, len(places)) for p in image] for image in frame.images]
        stored[",".join(map(str, setting))] = {"images": images, "caption": frame.caption}
    return {"frames": stored, "pieces": list(places)}


def _static(frame: Callable[..., _Frame], controls: list[Slider]) -> str:
    first = frame(*(c.start for c in controls))
    if not first.is_svg:
        controls = [c._thinned() for c in controls]
    start = tuple(c._first for c in controls)
    positions = [range(len(c.values)) for c in controls]
    together = first.is_svg or len(controls) == 1 or math.prod(map(len, positions)) <= _FULL_GRID
    settings = [
        setting
        for setting in itertools.product(*positions)
        if together or sum(a != b for a, b in zip(setting, start, strict=True)) <= 1
    ]
    frames = {s: frame(*(c.values[i] for c, i in zip(controls, s, strict=True))) for s in settings}
    stored = _stored(frames) | {"names": [c._names for c in controls]}
    data = json.dumps(stored, separators=(",", ":"), ensure_ascii=False)
    inputs = "".join(
        f'<label><span>{escape(c.label)}</span><input type="range" autocomplete="off" min="0" '
        f'max="{len(c.values) - 1}" value="{c._first}">'
        f"<output>{escape(c._names[c._first])}</output></label>"
        for c in controls
    )
    note = "" if together else "<small>On this page one slider moves at a time.</small>"
    script = files(__package__).joinpath("sliders.js").read_text(encoding="utf-8")
    data = data.replace("<", r"\u003c")
    return (
        f'<div class="calcs-sliders"><div>{inputs}{note}</div>{first.html()}'
        f'<script type="application/json">{data}</script><script>{script}</script></div>'
    )


def _live(frame: Callable[..., _Frame], controls: list[Slider]) -> Any:
    ipywidgets = need("ipywidgets", "A live slider")
    handles = [
        ipywidgets.SelectionSlider(
            options=list(zip(c._names, c.values, strict=True)),
            index=c._first,
            description=c.label,
            continuous_update=False,
            style={"description_width": "14em"},
            layout={"width": "36em", "max_width": "100%"},
        )
        for c in controls
    ]
    view = ipywidgets.HTML()

    def redraw(_: Any = None) -> None:
        try:
            view.value = frame(*(handle.value for handle in handles)).html()
        except Exception as error:
            # Jupyter hides an observer's error, and the old picture would pass for the new one.
            view.value = f"<p>No picture for these values: {escape(str(error))}</p>"
            raise

    for handle in handles:
        handle.observe(redraw, "value")
    redraw()
    return ipywidgets.VBox([*handles, view])


@dataclass(frozen=True, repr=False)
class Sliders:
    """One output that holds the live widget and its stand-in for pages with no kernel."""

    widget: Any
    html: str
    alt: str

    def __repr__(self) -> str:
        return f"<sliders: {self.alt}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {**self.widget._repr_mimebundle_(), "text/plain": repr(self), "text/html": self.html}


def sliders(draw: Draw, *, alt: str, **controls: Slider) -> Sliders:
    """A picture that follows its sliders.

    Args:
        draw: Takes one keyword per slider, and returns a drawing and a plain-text caption. The
            drawing is a `Plot`, a list of them, or a matplotlib figure.
        alt: What the picture shows, for a reader who cannot see it.
        controls: The sliders, named as `draw` names its arguments.

    >>> def draw(span):
    ...     x = np.linspace(0, span)
    ...     plot = Plot("x, m", "Moment, kNm", xlim=(0, 8), ylim=(0, 80))
    ...     plot.line(x, 10 * x * (span - x) / 2)
    ...     return plot, f"A span of {span} m under 10 kN/m."
    >>> sliders(draw, alt="Moments in a beam", span=Slider("Span, m", range(2, 9), 6))
    <sliders: Moments in a beam>
    """

    @cache
    def frame(*values: Any) -> _Frame:
        drawn, caption = draw(**dict(zip(controls, values, strict=True)))
        return _Frame.of(drawn, alt, caption)

    given = list(controls.values())
    if os.environ.get(STATIC_FLAG):
        html = _static(frame, given)
    else:
        html = frame(*(c.start for c in given)).html()
    return Sliders(_live(frame, given), html, alt)
