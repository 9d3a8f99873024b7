"""Tables of the chapter on shells."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from calcs.display import Text, table
from calcs.shell import baumann
from support.shells import studies


def steps(found: baumann.Design, shown: int) -> Text:
    """The first passes of an iteration, and its last."""
    rows = []
    passes = list(enumerate(found.history[:shown], 1))
    for number, step in [*passes, ("last", found.history[-1])]:
        state = step.state
        rows.append([str(number), ", ".join(step.row), *state.depth, state.angle[1], *state.bars])
    header = ["Pass", "Cases", "$a_b$", "$a_t$", r"$\varphi_t$"]
    header += ["$n_{sxb}$", "$n_{syb}$", "$n_{sxt}$", "$n_{syt}$"]
    caption = (
        "**The first passes and the last**, in mm, degrees and kN/m. The cases are for bottom and "
        "top. In case I the angle is that of the greater compression."
    )
    return table(header, rows, formats=[".1f"] * 5 + [".0f"] * 4, caption=caption)


def steel(designs: Mapping[str, Any]) -> Text:
    """Areas in mm²/m, one row for each named design or array of four areas."""
    rows = []
    for name, found in designs.items():
        area = 1000 * (found if isinstance(found, np.ndarray) else studies.areas(found))
        rows.append([name, *area, area.sum()])
    header = ["Steel, mm²/m", "$a_{sxb}$", "$a_{syb}$", "$a_{sxt}$", "$a_{syt}$", "Total"]
    return table(header, rows, formats=".0f")
