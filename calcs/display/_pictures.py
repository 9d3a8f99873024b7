"""Figures in one style, shown as self-contained HTML with alt text and a caption."""

import base64
import io
from dataclasses import dataclass
from html import escape
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

COLOURS = {
    "blue": "#0072B2",
    "red": "#D55E00",
    "green": "#009E73",
    "purple": "#CC79A7",
    "orange": "#E69F00",
    "sky": "#56B4E9",
    "black": "#222222",
    "grey": "#8A8A8A",
    "concrete": "#E3E0D8",
}
"""The Okabe–Ito palette, which colour-blind readers can tell apart, and two neutrals."""

_DPI = 130
_SHOWN_DPI = 100


def figure(
    rows: int = 1, columns: int = 1, *, size: tuple[float, float] = (7, 4), **options: Any
) -> tuple[Figure, Any]:
    """A figure and its axes, as from `plt.subplots`, with `size` in inches.

    A page is 7 inches wide. A wider figure is shrunk to fit, and its labels with it.

    Examples:
        >>> from calcs import display
        >>> fig, (left, right) = display.figure(1, 2, size=(7, 3))
        >>> len(fig.axes)
        2
    """
    fig = Figure(figsize=size, dpi=_DPI, layout="constrained", facecolor="white")
    cycle = cycler(color=list(COLOURS.values())[:7])
    style: Any = {"axes.prop_cycle": cycle, "axes.spines.top": False, "axes.spines.right": False}
    with mpl.rc_context(style):
        return fig, fig.subplots(rows, columns, **options)


def data_uri(fig: Figure) -> str:
    """The figure as a PNG of 256 colours, half the size of a full-colour one."""
    canvas = FigureCanvasAgg(fig)
    canvas.draw()
    image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB")
    stream = io.BytesIO()
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(stream, "png")
    return "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode()


@dataclass(frozen=True, repr=False)
class Picture:
    """A drawn figure. It keeps its white ground, and so stays legible on a dark page."""

    source: str
    width: int
    alt: str
    caption: str

    def __repr__(self) -> str:
        return f"<picture: {self.alt}>"

    def _repr_html_(self) -> str:
        return (
            f'<figure class="calcs-figure"><img src="{self.source}" alt="{escape(self.alt)}" '
            f'width="{self.width}" style="max-width:100%;height:auto">'
            f"<figcaption>{escape(self.caption)}</figcaption></figure>"
        )


def picture(fig: Figure, *, alt: str, caption: str = "") -> Picture:
    """The figure as a notebook output. `alt` and `caption` are plain text.

    Examples:
        >>> from calcs import display
        >>> fig, ax = display.figure(size=(4, 2))
        >>> lines = ax.plot([0, 4, 8], [0, 50, 0])
        >>> display.picture(fig, alt="The moment peaks at mid-span.")
        <picture: The moment peaks at mid-span.>
    """
    return Picture(data_uri(fig), round(fig.get_figwidth() * _SHOWN_DPI), alt, caption)
