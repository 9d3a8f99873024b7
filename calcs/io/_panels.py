"""The panel of each point, as far as the table's key tells it."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from calcs.io import _keys, _layouts
from calcs.io._table import ForceTable, Index, Mask

MOST_IN_AN_ELEMENT = 10
"""A quadratic shell element reports at nine nodes and its centre. More points make a panel."""


@dataclass(frozen=True)
class Panels:
    """The points, grouped by the outer part of their key.

    Attributes:
        labels: Each panel's label, such as "Story2/F1"; one empty label if there is no outer key.
        index: Each point's panel.
        whole: For each panel, whether its key names all of it. If not, the key names one finite
            element or a storey, and says nothing of where the panel ends.
        storey: Each point's storey, counted from 0.
    """

    labels: pl.Series
    index: Index
    whole: Mask
    storey: Index


def panels(table: ForceTable) -> Panels:
    """Group the points of a table by storey and panel."""
    keys = table._keys
    outer = keys.columns[:-1]
    storeys = [name for name in outer if name == "storey"]
    named = [name for name in outer if name.rstrip("+") in ("panel", "object")]
    own = named or [name for name in outer if name not in storeys][:1]

    def grouped(columns: list[str]) -> tuple[pl.Series, Index]:
        if not columns:
            return pl.Series([""]), np.zeros(len(table.points), dtype=np.int32)
        return _keys.number(_keys.join(keys.select(columns)))

    labels, index = grouped(storeys + own)
    _, storey = grouped(storeys)
    if not own:
        whole = np.full(len(labels), False)
    elif "panel" in own and not _layouts.named(table.summary.layout).panel_may_be_element:
        whole = np.full(len(labels), True)
    else:
        whole = np.bincount(index) > MOST_IN_AN_ELEMENT
        if "element" in keys.columns:
            parts, part = grouped(list(dict.fromkeys([*storeys, *own, "element"])))
            whole |= np.bincount(index[_keys.first_rows(part, len(parts))]) > 1
    return Panels(labels, index, whole, storey)
