"""Sliders that work twice: live ipywidgets in Jupyter, and stored frames in the built book."""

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

from calcs.display._pictures import Picture, picture
from calcs.display._text import number

STATIC_FLAG = "CALCS_STATIC_SLIDERS"
"""The book build sets this variable. Without it, only the first frame is drawn."""
_FULL_GRID = 25
"""Up to this many frames, every combination is stored. Beyond it, one slider moves at a time."""

Draw = Callable[..., tuple[Figure, str]]


@dataclass(frozen=True)
class Slider:
    """One slider: a plain-text `label`, its `values` in order, and the value it starts at.

    The built book keeps `frames` of the values, evenly spread; Jupyter offers all of them.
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


def _static(frame: Callable[..., Picture], controls: list[Slider]) -> str:
    start = tuple(c._first for c in controls)
    positions = [range(len(c.values)) for c in controls]
    together = len(controls) == 1 or math.prod(map(len, positions)) <= _FULL_GRID
    settings = [
        setting
        for setting in itertools.product(*positions)
        if together or sum(a != b for a, b in zip(setting, start, strict=True)) <= 1
    ]
    pictures = {
        s: frame(*(c.values[i] for c, i in zip(controls, s, strict=True))) for s in settings
    }
    stored = {",".join(map(str, s)): [p.source, p.caption] for s, p in pictures.items()}
    data = json.dumps({"frames": stored, "names": [c._names for c in controls]})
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
        f'<div class="calcs-sliders">{inputs}{note}{pictures[start]._repr_html_()}'
        f'<script type="application/json">{data}</script><script>{script}</script></div>'
    )


def _live(frame: Callable[..., Picture], controls: list[Slider]) -> Any:
    import ipywidgets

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
            view.value = frame(*(handle.value for handle in handles))._repr_html_()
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
        draw: Takes one keyword per slider, and returns a figure and a plain-text caption.
        alt: What the picture shows, for a reader who cannot see it.
        controls: The sliders, named as `draw` names its arguments.
    """

    @cache
    def frame(*values: Any) -> Picture:
        fig, caption = draw(**dict(zip(controls, values, strict=True)))
        return picture(fig, alt=alt, caption=caption)

    given = list(controls.values())
    if os.environ.get(STATIC_FLAG):
        html = _static(frame, [c._thinned() for c in given])
    else:
        html = frame(*(c.start for c in given))._repr_html_()
    return Sliders(_live(frame, given), html, alt)
