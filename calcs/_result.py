"""What every result shares: when it is true, and how it prints in a terminal and a notebook."""

from copy import copy
from dataclasses import dataclass, fields
from html import escape
from typing import Any, Self

import numpy as np

from calcs.typing import Booleans, Texts

AREAS = ("asx_bot", "asy_bot", "asx_top", "asy_top")
"""The four layers of bars, as results, arguments and table columns name them."""


def is_ok(status: Texts) -> Booleans:
    """Where a status is "ok", alone or with a remark such as "ok with a top net"."""
    return np.asarray(status, dtype="U2") == "ok"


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
    A result is true only if it has a point, and every point passes.
    """

    def __post_init__(self) -> None:
        for name in ("forces", "section"):
            if isinstance(given := vars(self).get(name), Result):
                vars(self)[name] = given._snapshot()

    def _snapshot(self) -> Self:
        """The same values, out of reach of whoever writes into this one's arrays."""
        arrays = {
            name: value.copy()
            for name, value in vars(self).items()
            if isinstance(value, np.ndarray) and value.flags.writeable
        }
        if not arrays:
            return self
        kept = copy(self)
        vars(kept).update(arrays)
        return kept

    def _passes(self) -> Booleans:
        """Which points pass. Override it where `status` is not the whole verdict.

        With no `status`, this is an input or a design that always exists, and nothing can fail.
        """
        status = getattr(self, "status", None)
        if status is not None:
            return is_ok(status)
        first = getattr(self, fields(self)[0].name)
        return np.bool_(np.size(first) > 0)

    def __bool__(self) -> bool:
        passes = np.asarray(self._passes())
        return bool(passes.size and passes.all())

    def _shown(self) -> list[tuple[str, str]]:
        return [(f.name, _text(getattr(self, f.name))) for f in fields(self) if f.repr]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{n}={v}' for n, v in self._shown())})"

    def _repr_html_(self) -> str:
        cells = "".join(f"<div><b>{n}</b><br>{escape(v)}</div>" for n, v in self._shown())
        return f'<div style="display:flex;flex-wrap:wrap;gap:0.4em 1.6em">{cells}</div>'
