"""Computed prose and tables, as Markdown outputs. They are for authors: nothing is escaped."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from inspect import cleandoc
from numbers import Integral, Real
from typing import Any, SupportsFloat


@dataclass(frozen=True, repr=False)
class Text:
    """Markdown, with maths between dollar signs."""

    markdown: str

    def __repr__(self) -> str:
        return "<text>"

    def _repr_markdown_(self) -> str:
        return self.markdown


def text(markdown: str) -> Text:
    """A paragraph of Markdown. Give it an f-string, so that its numbers come from the cell.

    Examples:
        >>> from calcs import display
        >>> display.text(f"The bars carry {1200 + 400} kN/m.").markdown
        'The bars carry 1600 kN/m.'
    """
    return Text(cleandoc(markdown))


def number(value: SupportsFloat, spec: str = ".4g") -> str:
    """A number for reading: a true minus sign, no negative zero, and a dash for NaN.

    Examples:
        >>> from calcs import display
        >>> display.number(-1234.56), display.number(-0.001, ".1f")
        ('−1235', '0.0')
    """
    value = float(value)
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    written = format(value + 0.0, f"z{spec}" if spec.startswith(".") else spec)
    if "e+" in written and spec.endswith("g") and abs(value) < 1e9:
        written = f"{float(written):.0f}"
    return written.replace("-", "−")


def _cell(value: Any, spec: str) -> str:
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Real) and not isinstance(value, Integral):
        return number(value, spec)
    if isinstance(value, Integral):
        return str(value).replace("-", "−")
    written = "–" if value is None else " ".join(str(value).split())
    written = re.sub(r"\$[^$]+\$", lambda maths: maths[0].replace("|", r"\vert "), written)
    return written.replace("|", r"\|")


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    formats: str | Sequence[str] = ".4g",
    caption: str = "",
) -> Text:
    """A table. `formats` is one format for every float, or one for each column.

    Examples:
        >>> from calcs import display
        >>> print(display.table(["Layer", "mm²/m"], [["x bottom", 669.62]]).markdown)
        | Layer | mm²/m |
        | :-- | --: |
        | x bottom | 669.6 |
    """
    specs = [formats] * len(header) if isinstance(formats, str) else formats
    rows = list(rows)
    wordy = [all(isinstance(row[i], str) for row in rows) for i in range(len(header))]
    lines = [
        [_cell(name, "") for name in header],
        [":--" if words else "--:" for words in wordy],
        *([_cell(value, spec) for value, spec in zip(row, specs, strict=True)] for row in rows),
    ]
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return Text(f"{caption}\n\n{body}" if caption else body)
