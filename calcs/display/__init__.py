"""Pictures, sliders, tables and reports. Solvers never import this package."""

from calcs.display._pictures import COLOURS, figure, picture
from calcs.display._sliders import Slider, sliders
from calcs.display._text import table, text

__all__ = ["COLOURS", "Slider", "figure", "picture", "sliders", "table", "text"]
