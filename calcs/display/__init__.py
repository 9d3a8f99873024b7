"""Pictures, sliders, tables, worked steps and reports. Solvers never import this package."""

from calcs.display._pictures import COLOURS, figure, picture
from calcs.display._report import Report, report
from calcs.display._sliders import Slider, sliders
from calcs.display._steps import Steps, steps
from calcs.display._text import table, text

__all__ = [
    "COLOURS",
    "Report",
    "Slider",
    "Steps",
    "figure",
    "picture",
    "report",
    "sliders",
    "steps",
    "table",
    "text",
]
