"""Design or check every point of a table of forces, as the `calcs` command does.

Lengths are mm, strengths MPa, forces kN/m, moments kNm/m, steel mm²/m and coordinates m.
Only `Point` is in the solver's units, N and mm.
"""

from calcs.project._example import example, example_job
from calcs.project._options import Options
from calcs.project._results import Check, Design
from calcs.project._run import Point
from calcs.project._stages import check, design

__all__ = ["Check", "Design", "Options", "Point", "check", "design", "example", "example_job"]
