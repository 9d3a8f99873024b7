"""How every result prints: a short list in a terminal, a row of named values in a notebook."""

from dataclasses import dataclass, fields
from html import escape
from typing import Any

import numpy as np

AREAS = ("asx_bot", "asy_bot", "asx_top", "asy_top")
"""The four layers of bars, as results, arguments and table columns name them."""


def _text(value: Any) -> str:
    if isinstance(value, np.ndarray):
        if value.ndim:
            return np.array2string(value, threshold=8, edgeitems=2, formatter={"all": _text})
        value = value[()]
    return f"{value + 0.0:.5g}" if isinstance(value, float) else str(value)


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """Base of the results. Declare each with `@dataclass(frozen=True, repr=False, eq=False)`.

    A field made with `field(repr=False)`, such as an input kept for the worked steps, is not shown.
    """

    def _shown(self) -> list[tuple[str, str]]:
        return [(f.name, _text(getattr(self, f.name))) for f in fields(self) if f.repr]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{n}={v}' for n, v in self._shown())})"

    def _repr_html_(self) -> str:
        cells = "".join(f"<div><b>{n}</b><br>{escape(v)}</div>" for n, v in self._shown())
        return f'<div style="display:flex;flex-wrap:wrap;gap:0.4em 1.6em">{cells}</div>'
