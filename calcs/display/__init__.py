"""Pictures, sliders, tables, worked steps and reports. Solvers never import this package."""

from calcs.display._pictures import COLOURS, Picture, figure, picture
from calcs.display._plots import Plot
from calcs.display._report import Report, report
from calcs.display._signs import sign_convention
from calcs.display._sliders import Slider, sliders
from calcs.display._steps import Steps, steps
from calcs.display._text import Text, number, table, text

__all__ = [
    "COLOURS",
    "Picture",
    "Plot",
    "Report",
    "Slider",
    "Steps",
    "Text",
    "figure",
    "number",
    "picture",
    "report",
    "sign_convention",
    "sliders",
    "steps",
    "table",
    "text",
]
