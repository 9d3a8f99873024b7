"""A project at a glance: its verdict, the points that govern and the points that fail."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from markupsafe import Markup

from calcs._code.check import CHECKS
from calcs._result import AREAS
from calcs.display._sheet import Block, Figures, Sheet, label
from calcs.display._text import number
from calcs.display._worked.state import LAYERS
from calcs.io._errors import counted
from calcs.project._eurocode import GOVERNS, UTILISATIONS
from calcs.project._report import checks, combined
from calcs.project._report.checks import Verdict
from calcs.project._report.worked import Governing, heaviest_case
from calcs.project._run import Run

_WORST = 5
"""Rows in a check's table of governing points."""
_DETAILED = 20
"""Failing points that are shown with their forces: half a page."""
_IN_PLACE = 200
"""Labels of failing points that still fit in their chapter. More go to an appendix."""
_AVERAGED = (
    "The steel was then averaged over {width:g} m across its bars, within each panel and "
    "thickness. Averaged steel is not proved point by point: it relies on the plate to "
    "redistribute its forces over that width. The maps and the output's four areas are averaged; "
    "the worked steps and the columns ending in _raw are not. As for cuts, {cuts}. As for "
    "openings, {openings}."
)


def _place_heading(run: Run) -> list[str]:
    return [] if run.source.coordinates is None else ["x, y, z in m"]


def _place(row: dict[str, Any]) -> list[str]:
    """One cell with a point's coordinates, if the table has any."""
    known = [number(round(row[axis], 3), ".12g") for axis in "xyz" if row.get(axis) is not None]
    return [", ".join(known) or "–"] if "x" in row else []


def _design(s: Sheet, run: Run, governing: Sequence[Governing]) -> None:
    caption = "The governing points"
    if len(run.failed) == run.table.height:
        return
    if len(run.failed):
        caption += ", among those with a design"
    if run.options.average:
        facts = dict(run._facts)
        cuts, openings = (facts.get(key, "no point was averaged") for key in ("Cuts", "Openings"))
        s.warn(_AVERAGED.format(width=run.options.average, cuts=cuts, openings=openings))
        caption += ", before averaging"
    peaks = {layer: each.point for each in governing for layer in each.layers}
    rows = []
    for layer, name in enumerate(LAYERS.values()):
        most = Figures(f"{np.nanmax(run._own_steel[:, layer]):.1f}")
        if layer not in peaks:
            why = "the minimum" if float(most) else "none needed"
            rows.append([name, most, why, *("–" for _ in _place_heading(run)), "–"])
            continue
        point = peaks[layer]
        heaviest = heaviest_case(point, layer)
        case = point.row["case"] if heaviest is None else point.cases[heaviest]
        if point.row.get(GOVERNS[layer]) == "cracks":
            case = "cracks in service"
        rows.append([name, most, point.label, *_place(point.row), case])
    header = ["Layer", "Most steel, mm²/m", "Point", *_place_heading(run), "Case"]
    if run.options.average:
        header.append("Most after averaging, mm²/m")
        for row, averaged in zip(rows, np.nanmax(run.steel, axis=0), strict=True):
            row.append(Figures(f"{averaged:.1f}"))
    s.table(header, rows, caption)
    if "asw" in run.table.columns and (run.table["asw"] > 0).any():
        linked = run.table.row(run.table["asw"].arg_max() or 0, named=True)
        words = Markup("Links are needed too: up to {} mm²/m², at point {}. The output gives each.")
        s.add("say", words.format(f"{linked['asw']:.1f}", label(linked["point"])))


def _check(s: Sheet, run: Run) -> None:
    worst = run.table.sort("utilisation", descending=True, maintain_order=True).head(_WORST)
    given = dict(zip(AREAS, (f"{name}, mm²/m" for name in LAYERS.values()), strict=True))
    if "asw" in worst.columns:
        given["asw"] = "links, mm²/m²"
    rows = []
    for row in worst.iter_rows(named=True):
        used = Figures(number(row["utilisation"], ".3f"))
        areas = [np.nan if row[name] is None else row[name] for name in given]
        rows.append([row["point"], *_place(row), row["case"], used, *areas])
    s.table(
        ["Point", *_place_heading(run), "Case", "Utilisation", *given.values()],
        rows,
        "The governing points, and the bars given there",
    )


def result(s: Sheet, run: Run, verdicts: list[Verdict], governing: Sequence[Governing]) -> None:
    s.add("chapter", "Result")
    checks.write(s, run, verdicts)
    if run._is_check:
        _check(s, run)
    else:
        _design(s, run, governing)
    for warning in run.warnings:
        s.warn(warning)


def _cause(row: dict[str, Any]) -> str:
    if row["status"] != "over-utilised":
        return row["status"]
    used = {name: row.get(column, 0) for name, column in zip(CHECKS, UTILISATIONS, strict=True)}
    over = [name for name in sorted(used, key=used.__getitem__, reverse=True) if used[name] > 1]
    listed = "; ".join(f"{name} utilisation {number(used[name], '.3f')}" for name in over)
    return listed or f"utilisation {number(row['utilisation'], '.3f')}"


def _failure(run: Run, index: int) -> list[Any]:
    """A failing point, its case, the cause and that case's forces. Nothing is solved again."""
    row = run.table.row(index, named=True)
    loads = run._cases.strength
    if run._cases.service is not None and row["case"] not in loads.names_at(index):
        loads = run._cases.service
    case = loads.names_at(index).index(row["case"])
    shears = loads.shears_at(index)
    forces = [*loads.at(index)[case], *(() if shears is None else shears[case])]
    return [row["point"], row["case"], _cause(row), *forces]


def failures(s: Sheet, run: Run) -> list[Block]:
    """The first points that fail, with their forces, and the label of every one.

    Returns the lists of labels if they are so long that they belong in an appendix.
    """
    failed = run.failed
    if not len(failed):
        return []
    s.add("chapter", "Points that fail" if run._is_check else "Points with no safe design")
    if run._is_check:
        failed = failed[np.argsort(-run.table["utilisation"].to_numpy()[failed], kind="stable")]
    all_shown = len(failed) <= _DETAILED
    some = f"The {'worst' if run._is_check else 'first'} {_DETAILED}"
    units = combined.UNITS | ({} if run._cases.strength.shears is None else combined.SHEAR_UNITS)
    s.table(
        ["Point", "Case", "Cause", *map(s.heading, units, units.values())],
        [_failure(run, int(index)) for index in failed[:_DETAILED]],
        f"{'Each point' if all_shown else some}, with the forces of the case that fails most",
    )
    if all_shown:
        return []
    causes = run.table[run.failed].group_by("status", maintain_order=True).agg(pl.col("point"))
    lists = [
        Block("labels", f"{cause.capitalize()}: {counted(len(labels), 'point')}", labels)
        for cause, labels in causes.iter_rows()
    ]
    if len(failed) <= _IN_PLACE:
        s.blocks += lists
        return []
    s.say(f"{'. '.join(block.words for block in lists)}. The last section lists every one.")
    return [Block("chapter", "Every point that fails"), *lists]
