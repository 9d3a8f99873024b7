"""One colour for one meaning, in every figure of the book.

The two faces share these colours: the bottom is drawn solid and the top dashed.
"""

from calcs.display import COLOURS

X_BARS = COLOURS["blue"]
Y_BARS = COLOURS["orange"]
STEEL = COLOURS["sky"]
"""Bars of both directions together."""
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
