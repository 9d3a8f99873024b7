"""Stage 5: what the user should know about the section and the result."""

from collections.abc import Iterator

import polars as pl

from calcs.io._errors import listing
from calcs.project._read import Model

_LEAST_AXIS = 15.0
"""mm: the least cover of 10 mm, and half a 10 mm bar."""
_THIN_SHELL = 100.0
"""mm. Thinner shells, as of ferrocement, rightly have less cover."""


def warnings(model: Model, output: pl.DataFrame) -> Iterator[str]:
    # An axis distance typed in cm would lengthen the lever arm, and so cut the steel.
    axis = min(model.options._axes)
    if axis < _LEAST_AXIS and model.thickness.max() >= _THIN_SHELL:
        yield f"Bars only {axis:g} mm from a face have almost no cover. Axis distances are in mm."
    brittle = output.filter("over_reinforced", status="ok")["point"]
    if len(brittle):
        yield (
            f"Over-reinforced points: {len(brittle):,}, such as {listing(brittle[:3])}. Their bars "
            "may not yield before the concrete crushes, as the method assumes; check their strains "
            "or thicken the plate."
        )
