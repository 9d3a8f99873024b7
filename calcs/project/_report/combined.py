"""How a point's forces under one combination follow from the cases of the file."""

import numpy as np
from markupsafe import Markup

from calcs.display._sheet import Figures, Sheet, label
from calcs.display._text import number
from calcs.display._worked.state import LOADS
from calcs.project._run import Point, Run

UNITS = dict(zip(LOADS, ("kN/m",) * 3 + ("kNm/m",) * 3, strict=True))
SHEAR_UNITS = {"v_x": "kN/m", "v_y": "kN/m"}


def work(s: Sheet, run: Run, point: Point, combination: int) -> None:
    loads = run._cases.strength
    if loads.factors is None:
        return
    index = run.source.points.index_of(point.label)
    assert index is not None
    own = slice(loads.start[index], loads.start[index + 1])
    forces = loads.forces[own]
    units = UNITS
    if loads.shears is not None:
        forces = np.column_stack([forces, loads.shears[own]])
        units = UNITS | SHEAR_UNITS
    factors = loads.factors[combination]
    names = run.source.cases.gather(loads.case[own])
    rows = [
        [label(name), Figures(number(factor, ".12g")), *values]
        for name, factor, values in zip(names, factors, forces, strict=True)
        if factor
    ]
    name = label(point.cases[combination])
    s.table(
        ["Case", "Factor", *map(s.heading, units, units.values())],
        [*rows, [name, Figures("sum"), *(factors @ forces).round(9)]],
        Markup("The cases of the file at this point, which make up {}").format(name),
    )
