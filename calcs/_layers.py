"""Rules for the four layers of bars in a shell, which come in the order of `AREAS`."""

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import non_negative, require, warn
from calcs.typing import Array
from calcs.warnings import UnitsWarning

ACROSS = [1, 0, 3, 2]
"""For each layer, the index of the other layer on the same face."""

OPPOSITE = [2, 3, 0, 1]
"""For each layer, the index of the layer that runs the same way at the other face."""

FULLEST_LAYER = 0.08
"""No layer fills this share of a section: it is twice the usual limit for a whole direction."""


def transverse_ratio(transverse: ArrayLike) -> Array:
    """The checked argument `transverse`, from 0 to 1."""
    ratio = non_negative("transverse", transverse)
    require("transverse", ratio, ratio <= 1, "at most 1")
    return ratio


def with_transverse(areas: Array, ratio: ArrayLike) -> Array:
    """The areas (..., 4), each raised to its `ratio` times the area that crosses it."""
    return np.maximum(areas, np.asarray(ratio) * areas[..., ACROSS])


def warn_if_too_large(h: ArrayLike, **areas: Array) -> None:
    """Warn once at checked areas per unit width that a plate of thickness `h` cannot hold."""
    for name, area in areas.items():
        share = area / np.asarray(h)
        if (too_large := share > FULLEST_LAYER).any():
            warn(
                f"{name} fills {100 * share[too_large].max():.0f} % of the section. Areas are per "
                "unit width in the units of h, so mm²/mm if h is in mm. Divide mm²/m by 1000, or "
                'use bars.area(..., per="mm") or bars.layout(design).areas.',
                UnitsWarning,
            )
            return
