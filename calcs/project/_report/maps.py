"""The report's maps of the steel and the utilisation."""

from typing import Any

import numpy as np

from calcs.display._maps import maps
from calcs.display._pictures import picture
from calcs.display._sheet import Sheet
from calcs.display._worked.state import LAYERS
from calcs.project._report.overview import points
from calcs.project._run import Run
from calcs.typing import Array


def write(s: Sheet, run: Run) -> None:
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
        remarks.append(f"Not shown, for want of coordinates: {points((~known).sum())}.")

    def draw(fields: dict[str, Array], what: str, red: str, **options: Any) -> None:
        shown = {title: values[known] for title, values in fields.items()}
        axes = "xyz"[first], "xyz"[second]
        fig = maps(xyz[:, first], xyz[:, second], shown, axes=axes, **options)
        marks = "A ring marks the largest value"
        if not run:
            marks += f", and red {red}"
        caption = " ".join([f"{what}. {marks}.", *remarks])
        s.add("picture", body=picture(fig, alt=f"Map. {what}.", caption=caption))

    s.add("chapter", "Maps")
    steel = {f"{name} bars": run.steel[:, i] for i, name in enumerate(LAYERS.values())}
    if run._is_check:
        used = {"Utilisation": run.table["utilisation"].to_numpy()}
        draw(used, "The utilisation of the bars", "a point that fails", unit="", limit=1)
        if np.ptp(np.nan_to_num(run.steel, nan=-1), axis=0).any():
            draw(
                steel, "The bars given, each layer to its own scale", "no bars given", unit="mm²/m"
            )
    else:
        draw(steel, "The steel needed, each layer to its own scale", "no safe design", unit="mm²/m")
