"""The stage that spreads peaks: panel by panel, wherever the direction of the bars is known."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import polars as pl

from calcs._layers import with_transverse
from calcs._result import AREAS
from calcs.io import ForceTable
from calcs.io._errors import counted, quote
from calcs.io._table import Index, Mask
from calcs.project import _eurocode, _output
from calcs.project._cases import Cases
from calcs.project._direction import DOUBTED, table_axes
from calcs.project._errors import OptionError
from calcs.project._layout import Layout
from calcs.project._loads import Loads
from calcs.project._mesh import Elements
from calcs.project._notes import Notes
from calcs.project._panels import JUNCTION, groups
from calcs.project._read import Model
from calcs.project._spread import CENTRES, EITHER, NODES, Region
from calcs.typing import Array

_X_LAYERS = np.array([0, 2])
_Y_LAYERS = np.array([1, 3])
_KNOWN = "the elements are known, and no steel is spread over an opening"
_NO_JOINTS = "; but the nodes are numbered within each element, so no joint of zero width shows"
_GUESSED = (
    "the elements are not known, so an opening under two elements wide, or five in an uneven mesh, "
    "may be taken for concrete; --elements gives them"
)
_EVERY_CUT = "every full cut keeps its steel within 2 %, to which rules for least steel may add"
_SOME_CUTS = (
    "a set of close cuts keep their steel within 2 %, but others may lose more, for want of "
    "known elements with results at their corners alone"
)
_FEW = 0.02  # The share of points that may go unaveraged, for want of neighbours, with no warning.


class _Kept(IntEnum):
    """Why a point keeps its raw steel."""

    NO = 0
    UNPLACED = 1
    CURVED = 2
    JUNCTION = 3
    NO_DIRECTION = 4
    STACKED = 5
    ALONE = 6
    OVERLAP = 7
    ASTRIDE = 8


_WHY = {
    _Kept.UNPLACED: "They have no coordinates.",
    _Kept.CURVED: "They lie in no flat panel that could be found.",
    _Kept.JUNCTION: "They lie where two planes meet, and no panel column says which is theirs.",
    _Kept.NO_DIRECTION: (
        "The direction of their bars is not known: the forces do not show where the table's x axis "
        "runs, or show that in a floor it is not the global one. To average them, give x and y "
        "along the table's own axes, and no z."
    ),
    _Kept.STACKED: (
        "Their panel repeats its places, like storeys drawn over each other. Give z, or a storey "
        "column."
    ),
    _Kept.ASTRIDE: (
        "Their elements reach from one plane into another. Where panels share a node, give each "
        "its own row for it."
    ),
    _Kept.OVERLAP: (
        "The elements of their panel lie on each other. Check that the elements, the coordinates "
        "and the forces come from one model, and that results at centres have a column element."
    ),
}


@dataclass(frozen=True)
class _Spread:
    """The steel before the rules are applied again, and how each point fared."""

    steel: Array
    kept: Index
    bars: list[str]  # For each panel that was averaged, where the table's x was taken to run.
    jumps: Mask  # The points at a jump in the steel whose sides could not be told apart.
    ways: Index  # For how many of the two directions of bars each point was averaged.


def require_coordinates(model: Model) -> None:
    """Refuse `average` before the solver has spent any time."""
    if model.options.average and model.table.coordinates is None:
        cause = "needs the place of each point: add columns x and y, or a table of coordinates"
        raise OptionError("average", cause)


def average(
    model: Model, cases: Cases, table: pl.DataFrame, solved: pl.DataFrame
) -> tuple[pl.DataFrame, Notes]:
    """The table of a design with its steel averaged, and its raw steel in four more columns."""
    options = model.options
    if not options.average:
        return table, Notes()
    raw = table.select(AREAS).to_numpy().astype(float)
    elements = Elements.of(model.table)
    spread = _spread(model, cases.strength, raw, elements)
    steel = np.maximum(spread.steel, np.asarray(options._least(model.thickness))[:, None])
    steel = with_transverse(steel, options.transverse)
    if options.concrete:
        steel = _eurocode.after_averaging(model, cases, solved, steel)
    kept = np.where(np.isnan(raw[:, 0]), _Kept.NO, spread.kept)
    notes = Notes(
        facts=tuple(_facts(options.average, raw, spread, elements)),
        warnings=tuple(_warnings(table["point"], raw, kept, spread)),
    )
    return _output.averaged(table, steel), notes


def _spread(model: Model, loads: Loads, raw: Array, elements: Elements | None) -> _Spread:
    angles = model.options._angles
    kinds = _kinds(model.table, elements)
    designed = ~np.isnan(raw[:, 0])
    kept, jumps, ways = (np.full(len(raw), start) for start in (_Kept.UNPLACED, False, 0))
    result = _Spread(raw.copy(), kept, [], jumps, ways)
    planes = list(Layout.of(model.table).planes())
    astride = np.full(len(raw), False)
    if elements:
        astride = elements.astride([plane.points for plane in planes])
    for plane in planes:
        if not plane.flat:
            result.kept[plane.points] = _Kept.CURVED
            continue
        cells = elements.among(plane.points) if elements else None
        result.kept[plane.points[plane.panel == JUNCTION]] = _Kept.JUNCTION
        for panel in plane.panels():
            axes, words = table_axes(plane, panel, loads, angles)
            result.kept[plane.points[panel]] = _Kept.ALONE if axes else _Kept.NO_DIRECTION
            if axes is None:
                continue
            result.bars.append(words)
            result.kept[plane.points[panel[astride[plane.points[panel]]]]] = _Kept.ASTRIDE
            panel = panel[(designed & ~astride)[plane.points[panel]]]
            directions = [axes.direction(angle) for angle in angles]
            for alike in groups(model.thickness[plane.points[panel]]):
                if len(alike) < 3:
                    continue
                points = plane.points[panel[alike]]
                region = Region.among(plane.xy, panel[alike], kinds, cells)
                if not elements and region.stacked:
                    result.kept[points] = _Kept.STACKED
                elif elements and region.concrete.overlap(region.xy):
                    result.kept[points] = _Kept.OVERLAP
                else:
                    _spread_region(result, region, points, directions, model.options.average)
    return result


def _spread_region(
    result: _Spread, region: Region, points: Index, directions: list[float], width: float
) -> None:
    """Average the points of one panel and one thickness, in place."""
    result.jumps[points] = region.jumps(result.steel[points])
    for layers, direction in zip((_X_LAYERS, _Y_LAYERS), directions, strict=True):
        cells = np.ix_(points, layers)
        means = region.spread(result.steel[cells], direction, width)
        result.steel[cells] = np.where(np.isnan(means), result.steel[cells], means)
        result.kept[points[~np.isnan(means[:, 0])]] = _Kept.NO
        result.ways[points] += ~np.isnan(means[:, 0])


def _kinds(table: ForceTable, elements: Elements | None) -> tuple[float, ...]:
    """Whether the points are nodes or the centres of elements, as far as the tables say."""
    if elements:
        return CENTRES if elements.mesh.centres else NODES
    return {"node": NODES, "element": CENTRES}.get(table._innermost, EITHER)


def _facts(
    width: float, raw: Array, spread: _Spread, elements: Elements | None
) -> Iterator[tuple[str, str]]:
    count = np.count_nonzero(spread.ways)
    where = f"at {count:,} of {len(raw):,} points"
    if half := np.count_nonzero(spread.ways == 1):
        where += f", but at {half:,} of those for one direction of bars only"
    yield "Averaged", f"over {width:g} m across the bars, {where}"
    if not count:
        return
    yield "Cuts", _EVERY_CUT if elements and elements.linear else _SOME_CUTS
    if elements:
        yield "Openings", _KNOWN if elements.node.any() else _KNOWN + _NO_JOINTS
    else:
        yield "Openings", _GUESSED
    bars = spread.bars
    ways = [f"{words} in {counted(bars.count(words), 'panel')}" for words in dict.fromkeys(bars)]
    yield "Table's x", "; ".join(ways)
    peaks = zip(AREAS, np.nanmax(raw, axis=0), strict=True)
    yield "Raw peaks", ", ".join(f"{name} {area:.1f}" for name, area in peaks) + " mm²/m"


def _warnings(labels: pl.Series, raw: Array, kept: Index, spread: _Spread) -> Iterator[str]:
    why = dict(_WHY)
    # A few corners lie on no cut in any mesh, which the count of averaged points shows.
    if np.mean(kept == _Kept.ALONE) > _FEW:
        why[_Kept.ALONE] = "No mesh of their panel and thickness has points within the width."
    for cause, text in why.items():
        if len(points := np.flatnonzero(kept == cause)):
            first = quote(labels[int(points[0])])
            yield f"Points not averaged: {len(points):,}, such as {first}. {text}"
    if len(points := np.flatnonzero(spread.jumps & (kept == _Kept.NO))):
        yield (
            f"Points whose steel is far above that of another at the same place: {len(points):,}, "
            f"such as {quote(labels[int(points[0])])}. Over a wall or at a joint, averaging may "
            "then mix the two sides, which is unsafe. Give the elements, or a panel to each side."
        )
    if doubted := spread.bars.count(DOUBTED):
        yield (
            f"In {counted(doubted, 'panel')} the forces hint that the table's x axis is not the "
            "global one. If they are right, the steel was spread along its bars, which is unsafe: "
            "give x and y along the table's axes."
        )
    if failed := np.count_nonzero(np.isnan(raw[:, 0])):
        yield (
            f"Points with no safe design: {failed:,}. Averaging does not mend them. It stops short "
            "of them, so the steel beside them includes nothing for their load."
        )
