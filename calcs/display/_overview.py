"""A project at a glance: its verdict, its maps and the points that fail."""

from typing import Any

import numpy as np
import polars as pl

from calcs._result import AREAS
from calcs.display._maps import maps
from calcs.display._pictures import picture
from calcs.display._sheet import Block, Figures, Sheet
from calcs.display._text import number
from calcs.display._worked.state import LAYERS, LOADS

_WORST, _DETAILED, _IN_PLACE = 5, 20, 200
"""Rows of governing points; rows of failing ones; labels that need no appendix."""


def _points(count: int) -> str:
    return f"{count:,} point{'s' * (count != 1)}"


def _place(row: dict[str, Any]) -> list[str]:
    """One cell with a point's coordinates, if the table has any."""
    known = [number(round(row[axis], 3), ".12g") for axis in "xyz" if row.get(axis) is not None]
    return [", ".join(known) or "–"] if "x" in row else []


def _where(run: Any) -> list[str]:
    return ["x, y, z in m"] * (run.source.coordinates is not None)


def design(s: Sheet, run: Any, governing: dict[int, list[int]]) -> None:
    count, failed = run.table.height, len(run.failed)
    if failed:
        s.add("alarm", f"No safe design at {failed:,} of {_points(count)}. Each is listed below.")
    else:
        s.add("good", f"A safe design was found at {count:,} of {_points(count)}.")
    if failed == count:
        return
    rows, points = [], {layer: i for i, layers in governing.items() for layer in layers}
    for layer, name in enumerate(LAYERS.values()):
        most = Figures(f"{np.nanmax(run.steel[:, layer]):.1f}")
        if layer not in points:
            why = "the minimum" if float(most) else "none needed"
            rows.append([name, most, why, *["–"] * len(_where(run)), "–"])
            continue
        point = run.point(points[layer])
        forces = point.result.state.bars[:, layer].round(6)
        case = point.cases[forces.argmax() if forces.max() > 0 else point.result.case]
        rows.append([name, most, point.label, *_place(point.row), case])
    s.table(
        ["Layer", "Most steel, mm²/m", "Point", *_where(run), "Case"],
        rows,
        "The governing points" + ", among those with a design" * bool(failed),
    )


def check(s: Sheet, run: Any, governing: dict[int, list[int]]) -> None:
    count, failed = run.table.height, len(run.failed)
    if failed:
        s.add("alarm", f"The bars fail at {failed:,} of {_points(count)}. Each is listed below.")
    else:
        s.add("good", f"The bars suffice at {count:,} of {_points(count)}.")
    worst = run.table.sort("utilisation", descending=True, maintain_order=True).head(_WORST)
    s.table(
        ["Point", *_where(run), "Case", "Utilisation", *(f"{n}, mm²/m" for n in LAYERS.values())],
        [
            [row["point"], *_place(row), row["case"], Figures(number(row["utilisation"], ".3f"))]
            + [np.nan if row[name] is None else row[name] for name in AREAS]
            for row in worst.iter_rows(named=True)
        ],
        "The governing points, and the bars given there",
    )


def plans(s: Sheet, run: Any, checking: bool) -> None:
    """Maps on the two axes along which the structure is longest."""
    xyz = run.source.coordinates
    if xyz is None or not (known := ~np.isnan(xyz).any(axis=1)).any():
        return
    xyz = xyz[known]
    extent = np.ptp(xyz, axis=0)
    flat = 2 - int(extent[::-1].argmin())
    first, second = (axis for axis in range(3) if axis != flat)
    remarks = []
    if extent[flat] > 1e-3 * extent.max():
        remarks.append(
            f"The points do not lie in one plane. This view is along {'xyz'[flat]}, and shows the "
            "largest value where they overlap."
        )
    if not known.all():
        remarks.append(f"Not shown, for want of coordinates: {_points((~known).sum())}.")

    def draw(fields: dict[str, Any], what: str, red: str, **options: Any) -> None:
        shown = {title: values[known] for title, values in fields.items()}
        axes = "xyz"[first], "xyz"[second]
        fig = maps(xyz[:, first], xyz[:, second], shown, axes=axes, **options)
        marks = "A ring marks the largest value" + f", and red {red}" * bool(len(run.failed))
        caption = " ".join([f"{what}. {marks}.", *remarks])
        s.add("picture", body=picture(fig, alt=f"Map. {what}.", caption=caption))

    s.add("chapter", "Maps")
    steel = {f"{name} bars": run.steel[:, i] for i, name in enumerate(LAYERS.values())}
    if checking:
        used = {"Utilisation": run.utilisation}
        draw(used, "The utilisation of the bars", "a point that fails", unit="", limit=1)
        if np.ptp(np.nan_to_num(run.steel, nan=-1), axis=0).any():
            draw(
                steel, "The bars given, each layer to its own scale", "no bars given", unit="mm²/m"
            )
    else:
        draw(steel, "The steel needed, each layer to its own scale", "no safe design", unit="mm²/m")


def failures(s: Sheet, run: Any, checking: bool) -> list[Block]:
    """The first points that fail, with their forces, and the label of every one.

    Returns the lists of labels if they are so long that they belong in an appendix.
    """
    if not len(failed := run.failed):
        return []
    s.add("chapter", "Points that fail" if checking else "Points with no safe design")
    if checking:
        failed = failed[np.argsort(-run.utilisation[failed], kind="stable")]
    rows = []
    for point in (run.point(int(i)) for i in failed[:_DETAILED]):
        row, load = point.row, np.array(point.forces.components)[:, point.result.case]
        cause = row["status"]
        if cause == "over-utilised":
            cause = f"utilisation {number(row['utilisation'], '.3f')}"
        rows.append([point.label, row["case"], cause, *load / np.repeat([1, 1000], 3)])
    some = f"The {'worst' if checking else 'first'} {_DETAILED}" * (len(failed) > _DETAILED)
    s.table(
        ["Point", "Case", "Cause", *map(s.heading, LOADS, ("kN/m",) * 3 + ("kNm/m",) * 3)],
        rows,
        f"{some or 'Each point'}, with the forces of the case that fails",
    )
    causes = run.table[run.failed].group_by("status", maintain_order=True).agg(pl.col("point"))
    lists = [
        Block("labels", f"{cause.capitalize()}: {_points(len(labels))}", labels)
        for cause, labels in causes.iter_rows()
    ]
    if len(failed) <= _IN_PLACE:
        s.blocks += lists if some else []
        return []
    s.say(f"{'. '.join(block.words for block in lists)}. The last section lists every one.")
    return [Block("chapter", "Every point that fails"), *lists]
