"""A table of forces, read and grouped by point."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from calcs._tabular import Table
from calcs.io import _advice, _cases, _elements, _joins, _keys, _layouts, _units
from calcs.io._errors import InputError, quote
from calcs.io._fork import require_working_polars
from calcs.io._header import Header, Wanted, column_flags
from calcs.io._numbers import MARKS
from calcs.io._points import LoadedPoints, Points
from calcs.io._rows import Rows, read_rows
from calcs.io._table import AXES, COMPONENTS, MEMBRANE, MOMENTS, SHEARS, ForceTable, Sign, Summary
from calcs.typing import Array

THINNEST = 20.0
"""mm. Less is a thickness typed in metres, centimetres or inches."""
THICKEST = 10_000.0
"""mm. No raft is thicker."""
_THICKNESS_DIGITS = 6
"""Decimals of a millimetre. Any further ones are the rounding of a change of unit."""


def read_forces(
    table: Table,
    *,
    positive_moment: str | None = None,
    flip_twist: bool = False,
    coordinates: Table | None = None,
    elements: Table | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    units: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheets: str | Sequence[str] = (),
    shears: bool = False,
    progress: bool = False,
) -> ForceTable:
    """Read plate forces as an FE program or a spreadsheet saved them.

    Args:
        table: The path of a CSV, TSV, xlsx or xls file, a pandas or polars data frame, or a
            dict of columns.
        positive_moment: "bottom" or "top", the face that a positive moment in the table pulls.
            The default is the recognised program's convention, else "bottom".
        flip_twist: Negate mxy alone, for a program whose twist has the other sign.
        coordinates: A second table, of nodes and their x, y and perhaps z.
        elements: A second table, of finite elements and their nodes, for averaging.
        columns: Headings that are not recognised, such as {"mx": "Bending X", "point":
            ["Plate", "Corner"]}. The key "ignore" lists headings to leave out.
        units: Force and length, such as "kip,ft", for forces and coordinates with no unit.
        decimal: "point" or "comma", where the file leaves it open.
        encoding: A text file's code page, such as "cp1250".
        sheets: The sheets of a workbook to read. The default is all that hold forces.
        shears: Whether to read the transverse shears vx and vy, if the table has them.
        progress: Whether a long read shows a bar on a terminal.

    Raises:
        InputError: The table is faulty or ambiguous. The message names its row and column.

    Examples:
        This program gives sagging moments a minus sign, and works in N and m.

        >>> from calcs.io import read_forces
        >>> export = {"Node": [7], "Mx": [-60500], "My": [-20500], "Mxy": [4000]}
        >>> table = read_forces(export, positive_moment="top", units="N,m")
        >>> table.points.to_list()
        ['7']
        >>> table.forces.tolist()
        [[0.0, 0.0, 0.0, 60.5, 20.5, -4.0]]
    """
    require_working_polars()
    if positive_moment not in (None, "bottom", "top"):
        raise InputError(f"--positive-moment must be bottom or top, not {positive_moment!r}")
    if flip_twist not in (False, True):
        raise InputError(f"--flip-twist must be True or False, not {flip_twist!r}")
    if decimal not in MARKS:
        raise InputError(f"--decimal must be point or comma, not {decimal!r}")
    system = _units.system(units) if units else {}
    if system is None:
        raise InputError(f"--units must be a force and a length, such as kip,ft, not {units!r}")
    mapping = column_mapping(columns)
    geometry = ("thickness",) if coordinates is not None else (*AXES, "thickness")
    if shears and mapping.get("shear"):
        raise InputError(
            "--column shear=HEADING does not say which shear a column holds, so it cannot be "
            f"checked. Name each with {column_flags(SHEARS)}"
        )
    optional = SHEARS + geometry if shears else geometry
    wanted = Wanted("forces", (MEMBRANE, MOMENTS), optional, mapping, system)
    sheets = [sheets] if isinstance(sheets, str) else sheets

    rows = read_rows(
        table, wanted, decimal=MARKS[decimal], encoding=encoding, sheets=sheets, progress=progress
    )
    result = _table(rows, positive_moment, bool(flip_twist))
    if coordinates is not None:
        wanted = Wanted("coordinates", (("x", "y"),), ("z",), mapping, system)
        nodes = _joins.read_second(coordinates, wanted, rows.decimal, encoding)
        result = _joins.with_coordinates(result, nodes)
    if elements is not None:
        result = _elements.with_elements(result, elements, encoding)
    return result


def column_mapping(columns: Mapping[str, str | Sequence[str]] | None) -> dict[str, list[str]]:
    """The user's headings for each role, checked, and always as a list."""
    mapping = {}
    for role, headings in (columns or {}).items():
        if role.lower() not in _layouts.NAMES:
            labels = ("panel", "point", "node", "case")
            known = (*labels, *_units.DIMENSION, "shear", "ignore")
            raise InputError(f"--column: {quote(role)} is not one of {', '.join(known)}")
        several = isinstance(headings, Iterable) and not isinstance(headings, str)
        mapping[role.lower()] = list(map(str, headings if several else [headings]))
    return mapping


def _table(rows: Rows, positive_moment: str | None, flip_twist: bool) -> ForceTable:
    """The rows as a table of points, with its summary and its warnings."""
    rows, cases = _cases.loads(rows)
    header = rows.headers[0]
    points = LoadedPoints(rows, cases)
    forces = points.forces(COMPONENTS)
    shears = points.forces(SHEARS) if "vx" in header.numbers else None
    points.check_unknown_keys()

    face = positive_moment or header.layout.positive_moment or "bottom"
    if face == "top":
        _negate(forces, *MOMENTS)
    if flip_twist:
        _negate(forces, "mxy")
    sign, why = _sign(header, stated=bool(positive_moment))

    headings = _headings(header, cases.typed)
    units = {name: dict.fromkeys(h.units[name] for h in rows.headers) for name in header.numbers}
    summary = Summary(
        file=Path(rows.origin.place.file).name,
        checksum=rows.origin.checksum,
        form=rows.origin.form,
        layout=header.layout.name,
        kind=_kind(header),
        rows=len(forces),
        points=len(points.labels),
        cases=len(cases.labels),
        columns=headings,
        units={name: " and ".join(found) for name, found in units.items()},
        assumed=tuple(name for name in units if any(name in h.assumed for h in rows.headers)),
        positive_moment=face,
        positive_moment_from=why,
        flip_twist=flip_twist,
        unread=_unused(rows, cases.typed),
    )
    thickness = rows.numbers("thickness")
    table = ForceTable(
        points=points.labels.alias("point"),
        cases=cases.labels.alias("case"),
        forces=forces,
        shears=shears,
        start=np.concatenate([[0], np.cumsum(np.bincount(points.index))]),
        case=cases.index[points.order],
        coordinates=points.coordinates(),
        thickness=None if thickness is None else _thickness(thickness, points),
        summary=summary,
        warnings=(),
        _keys=rows.keys[points.first] if rows.keys.width else rows.keys,
        _paths=rows.origin.paths,
        _thinnest=None if thickness is None else rows.where(thickness.argmin(), "thickness"),
        _sign=sign,
        _kinds=cases.kinds,
    )
    return replace(table, warnings=(*rows.warnings, *_advice.warnings(header, table)))


def _negate(forces: Array, *names: str) -> None:
    """Change the sign of some components in place. Unlike -x, 0 - x leaves no negative zero."""
    for column in map(COMPONENTS.index, names):
        forces[:, column] = 0.0 - forces[:, column]


def _sign(header: Header, *, stated: bool) -> tuple[Sign, str]:
    """How far the sign of the moments can be trusted, and where it comes from."""
    layout = header.layout
    if stated:
        return "stated", "as stated"
    if layout.positive_moment is None:
        return "assumed", "the default"
    return "assumed" if layout.likely else "verified", f"the convention of {layout.name}"


def _kind(header: Header) -> str:
    """A plate with no membrane forces is a slab, and one with no moments a wall."""
    if "nx" not in header.numbers:
        return "slab"
    return "shell" if "mx" in header.numbers else "wall"


def _used(header: Header, typed: bool) -> dict[str, list[int]]:
    """The columns that give each thing. `typed` says that the types of the cases are understood."""
    used: dict[str, list[int]] = {}
    for label in header.labels:
        used.setdefault("point" if label.role in _layouts.KEYS else "case", []).append(label.column)
    if typed and header.columns("casetype"):
        used["case type"] = header.columns("casetype")[:1]
    return used | {name: [column] for name, column in header.numbers.items()}


def _headings(header: Header, typed: bool) -> dict[str, str]:
    """The heading, or the joined headings, of each thing that is read."""
    headings = {}
    for name, columns in _used(header, typed).items():
        own = dict.fromkeys(header.headings[i] for i in columns)
        headings[name] = " + ".join(_keys.cleaned(own))
    return headings


def _unused(rows: Rows, typed: bool) -> tuple[str, ...]:
    """The heading of every column that is not used, in any block, whether recognised or not."""
    unused = []
    for header in dict.fromkeys(rows.headers):
        used = {i for columns in _used(header, typed).values() for i in columns}
        unused += [heading for i, heading in enumerate(header.headings) if i not in used]
    return tuple(_keys.cleaned(dict.fromkeys(filter(None, unused + rows.unheaded))))


def thickness_fault(value: float) -> str:
    """Why a thickness in mm cannot be meant, or ""."""
    if value < THINNEST:
        in_metres = 0 < 1000 * value < THICKEST
        hint = f"; for {value:g} m write {1000 * value:g}" if in_metres else ""
        return f"a thickness of {value:g} mm is too small: it must be in mm, not metres{hint}"
    return f"a thickness of {value:g} mm is too large" if value > THICKEST else ""


def _thickness(values: Array, points: Points) -> Array:
    """Each point's thickness, from that of each row."""
    if (wrong := np.flatnonzero((values < THINNEST) | (values > THICKEST))).size:
        cause = thickness_fault(values[wrong[0]])
        raise points.rows.where(wrong[0], "thickness").error(
            f"{cause}. A heading such as 'thickness (m)' states another unit"
        )
    return points.each("thickness", 10.0**-_THICKNESS_DIGITS).round(_THICKNESS_DIGITS)
