"""One colour for one meaning, in every figure of the book.

The two faces share these colours: the bottom is drawn solid and the top dashed.
"""

from matplotlib.colors import Colormap, LinearSegmentedColormap, to_rgb

from calcs.display import COLOURS

X_BARS = COLOURS["blue"]
Y_BARS = COLOURS["orange"]
STEEL = COLOURS["sky"]
"""Bars of both directions together, and the tension that they must take."""
COMPRESSION = COLOURS["green"]
"""Force or stress in the concrete: struts and stress blocks."""
CONCRETE = COLOURS["concrete"]
"""The body of the plate."""
LOAD = COLOURS["black"]
"""Applied forces and moments, and any curve that has none of the other meanings."""
UNSAFE = COLOURS["red"]
PRINTED = COLOURS["purple"]
"""A value that a source prints or a test measured."""
GUIDE = COLOURS["grey"]
"""Construction lines, and the curve that another is compared with."""


def _dark(colour: str) -> tuple[float, ...]:
    return tuple(0.4 * channel for channel in to_rgb(colour))


def shades(colour: str) -> Colormap:
    """For a map of one quantity: white for none, then its colour, and darkest for most."""
    return LinearSegmentedColormap.from_list("shades", ["white", colour, _dark(colour)])


SIGNED = LinearSegmentedColormap.from_list(
    "signed", [_dark(COMPRESSION), COMPRESSION, "white", STEEL, _dark(STEEL)]
)
"""For a map of a force or moment: negative as compression, and positive as tension."""
