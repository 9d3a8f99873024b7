"""The stage that checks the table by equilibrium, and says what it found."""

import numpy as np

from calcs.io import ForceTable
from calcs.io._errors import quote
from calcs.project._equilibrium import LARGE, Load, implied_loads
from calcs.project._layout import BENDING, Layout, forces_at, heavy_cases
from calcs.project._loads import Loads
from calcs.project._notes import Notes

_ALIKE = 1.05  # Loads within this ratio are one load, to the accuracy of the estimate.


def check(table: ForceTable, loads: Loads) -> Notes:
    """The load that the moments imply, and warnings of signs that look wrong. It flips nothing."""
    if table.coordinates is None:
        return Notes()
    cases = heavy_cases(loads, np.arange(len(table.points)), BENDING)
    if not len(cases):
        return Notes()
    layout = Layout.of(table)
    found = implied_loads(
        table.coordinates,
        lambda points: forces_at(loads, points, cases)[..., BENDING],
        layout.keys,
    )

    def where(load: Load) -> str:
        labels = layout.labels(np.array([load.point]))
        return f"in panel {quote(labels[0])}" if labels else f"at {load.where}"

    def stated(alike: list[Load]) -> str:
        heaviest = alike[0]
        face = "bottom" if heaviest.q > 0 else "top"
        case = quote(loads.names[int(cases[heaviest.case])])
        text = f"about {_figures(heaviest.q)} kN/m² towards the {face} face, by equilibrium"
        if len(table.points) > LARGE:
            text += " of a sample"
        if len(loads.names) > 1:
            text += f", in the heaviest case, {case}"
        if len(found) > 1 or len(table.points) > LARGE:
            text += f", {where(heaviest)}"
        if heaviest.q / alike[-1].q > _ALIKE:
            text += f"; down to {_figures(alike[-1].q)} {where(alike[-1])}"
        return f"{text}; point loads do not show in it"

    down = [load for load in found if load.q > 0]
    up = [load for load in found if load.q < 0]
    facts = tuple(("Implied load", stated(alike)) for alike in (down, up) if alike)
    twisted = [load for load in found if load.other_twist]
    warnings = []
    if up and table._sign == "assumed":
        warnings.append(_upwards(table, up[0], where(up[0]), len(up) < len(found)))
    if twisted:
        warnings.append(_twist(table, where(twisted[0])))
    return Notes(facts, tuple(warnings))


def _figures(q: float) -> str:
    """The size of a load to two figures, which is all that the estimate has."""
    return np.format_float_positional(abs(q), precision=2, fractional=False, trim="-")


def _upwards(table: ForceTable, load: Load, where: str, others_down: bool) -> str:
    other = "top" if table.summary.positive_moment == "bottom" else "bottom"
    text = (
        f"The moments {where} imply a load of about {_figures(load.q)} kN/m² upwards, towards the "
        "top face. That is right for a raft. For a floor it means that the steel is on the wrong "
        f"face, and that the table needs --positive-moment {other}. Stating either face ends this "
        "warning."
    )
    if others_down:
        text += " Other panels are loaded downwards, so check which way this one's z axis points."
    return text


def _twist(table: ForceTable, where: str) -> str:
    advice = "leave out" if table.summary.flip_twist else "give"
    return (
        f"The moments {where} fit equilibrium far better with the other sign of mxy. If the "
        f"program's twist has that sign, {advice} --flip-twist. Do not, if the cause is that the "
        "table's y axis runs against that of the coordinates."
    )
