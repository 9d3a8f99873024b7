"""Stage 5: what the user should know about the section and the result."""

from collections.abc import Iterator

import polars as pl

from calcs._layers import FULLEST_LAYER
from calcs._result import AREAS
from calcs.io._errors import listing
from calcs.project._options import MM_PER_M
from calcs.project._read import Model

_LEAST_AXIS = 15.0
"""mm: the least cover of 10 mm, and half a 10 mm bar."""
_THIN_SHELL = 100.0
"""mm. Thinner shells, as of ferrocement, rightly have less cover."""
_HIGH_STRENGTH = 0.85 * 50 / 1.5 + 0.1
"""MPa. A higher design strength may be that of a class above C50, where the limits tighten."""
_TIES = "Their bars are counted in compression, and need ties so that they cannot buckle."
_BRITTLE = (
    "Their concrete crushes before the bars yield, or as they do, so a failure would come with no "
    "warning. A thicker plate is better."
)
_DEEP = (
    "Their bars may not yield before the concrete crushes, as pure limit analysis assumes, so the "
    "steel may be too little. The default design checks the strains."
)


def warnings(model: Model, output: pl.DataFrame) -> Iterator[str]:
    # An axis distance typed in cm would lengthen the lever arm, and so cut the steel.
    axis = min(model.options._axes)
    if axis < _LEAST_AXIS and model.thickness.max() >= _THIN_SHELL:
        yield f"Bars only {axis:g} mm from a face have almost no cover. Axis distances are in mm."
    heaviest = pl.max_horizontal(AREAS) / (MM_PER_M * pl.col("thickness"))
    if len(crowded := output.filter(heaviest > FULLEST_LAYER)["point"]):
        yield (
            f"Points where one layer of bars fills over {100 * FULLEST_LAYER:g} % of the section: "
            f"{len(crowded):,}, such as {listing(crowded[:3])}. No plate holds that. Areas are in "
            "mm²/m, and the thickness in mm."
        )
    options = model.options
    assert options.fcd is not None
    if options.fck is None and not options.exact and options.fcd > _HIGH_STRENGTH:
        yield (
            f"The strain limits are those of a class of {1.5 * options.fcd:.0f} MPa, 1.5 times the "
            "design strength. A higher class is more brittle, and may need more steel: give --fck."
        )
    for column, what, advice in (
        ("compression_steel", "Points with compression steel", _TIES),
        ("over_reinforced", "Over-reinforced points", _DEEP if model.options.exact else _BRITTLE),
    ):
        marked = output.filter(column, status="ok")["point"]
        if len(marked):
            yield f"{what}: {len(marked):,}, such as {listing(marked[:3])}. {advice}"
