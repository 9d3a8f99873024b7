"""A table of finite elements and their nodes, matched to the points of a table of forces.

Its cells are all labels, so it shares only the opening of files with a table of forces.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from calcs._tabular import Table
from calcs.io import _joins, _keys, _layouts, _sources
from calcs.io._blocks import rows_of
from calcs.io._errors import listing
from calcs.io._rows import as_labels
from calcs.io._table import ForceTable, Mesh
from calcs.io._text import HEAD, HEADINGS

_NODE = re.compile(rf"[ijklmn]?({'|'.join(_layouts.NAMES['node'])})(s|\d+|[ijklmn])?|n\d+")
"""Such as "Node 1", "Joint4", "i_node", "N3" or "nodes", once made simple."""
_ELEMENT = "element", "label", "panel"
"""The roles of a column that may name the elements, the likeliest first."""


def with_elements(table: ForceTable, elements: Table, encoding: str | None) -> ForceTable:
    """The table with the mesh in `elements`, which is laid out as `element,node1,node2,...`."""
    source = _sources.open_second(elements, _score, encoding)
    place = source.origin.place
    if not (parts := list(_pairs(source))):
        raise place.error(
            "no headings for elements were found. Head the first column 'element', and the others "
            "'node1', 'node2' and so on"
        )
    pairs = pl.concat(parts)
    if not table._keys.width:
        raise place.error("the forces have no node or element column to match these elements to")
    centres = table._innermost in ("element", "panel")
    own, other = ("element", "node") if centres else ("node", "element")
    labels = _plain(table._keys[table._innermost])
    found = labels.to_frame(own).with_row_index("point").join(pairs, on=own)
    missing = table.points.filter(~labels.is_in(pairs[own].implode()))
    if found.is_empty():
        raise place.error(
            f"none of the {own}s of the forces is here, such as {listing(missing[:3])}"
        )
    warnings = source.warnings
    if len(missing):
        warnings.append(
            f"Points that the table of elements lacks, which are not averaged: {len(missing):,}, "
            f"such as {listing(missing[:3])}."
        )
    mesh = Mesh(found["point"].to_numpy(), _keys.number(found[other])[1], centres)
    return replace(_joins.noting(table, "elements", source.origin, warnings), _mesh=mesh)


def _plain(cells: pl.Series) -> pl.Series:
    """Labels, without the decimals that a column of numbers gets where triangles leave gaps."""
    return _keys.clean(as_labels(cells)).str.replace(r"^(\d+)[.,]0+$", "$1")


def _columns(cells: Sequence[str]) -> tuple[int | None, list[int]]:
    """The column of the elements under these headings, and those of their nodes."""
    roles = [_layouts.role(cell) for cell in cells]
    element = next((roles.index(role) for role in _ELEMENT if role in roles), None)
    return element, [i for i, cell in enumerate(cells) if _NODE.fullmatch(_layouts.simple(cell))]


def _score(cells: Sequence[str]) -> int:
    element, nodes = _columns(cells)
    return HEADINGS if nodes and element is not None else 0


def _pairs(source: _sources.Source) -> Iterator[pl.DataFrame]:
    """Each element beside each of its nodes, from every sheet that has the headings.

    Titles, units and repeated headings come too, but match no point.
    """
    for batches in source.sheets.values():
        cells = [batch for batch in batches(lambda _: None) if batch.height]
        rows = (row for batch in cells[:1] for row in rows_of(batch.head(HEAD)))
        headings = next((row for row in rows if _score(row.cells)), None)
        if headings is None:
            continue
        element, nodes = _columns(headings.cells)
        for batch in cells:
            below = batch.filter(pl.col("row") > headings.number)
            if str(element) not in below.columns:
                continue
            names = _plain(below[str(element)])
            for column in below.select(str(i) for i in nodes if str(i) in below.columns):
                pairs = pl.DataFrame({"element": names, "node": _plain(column)})
                if len(nodes) == 1:  # one cell may list them all
                    pairs = pairs.with_columns(pl.col("node").str.extract_all(r"[^\s,;]+"))
                    pairs = pairs.explode("node")
                yield pairs.filter(pl.all_horizontal(pl.all() != ""))
