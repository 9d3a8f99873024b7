"""Tables of the lecture's plate bridge, for a first try."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from calcs.io._fork import require_working_polars
from calcs.project.bridge import Bridge, LoadCases
from calcs.typing import Array

_HEADINGS = ("mx (kNm/m)", "my (kNm/m)", "mxy (kNm/m)", "vx (kN/m)", "vy (kN/m)")
_FACTORS = {"ULS": (1.35, 1.5), "QP": (1.0, 0.3)}
"""On the self-weight and on the wheel, for strength and for cracks."""


class Job(NamedTuple):
    """A table of unfactored forces, and the table of factors that combines its cases."""

    forces: pl.DataFrame
    combinations: pl.DataFrame


def example() -> pl.DataFrame:
    """The moments in the lecture's plate bridge, for a first try.

    The deck is 8 m by 4 m and 250 mm thick. Each of nine cases is its self-weight and an 80 kN
    wheel in one place, with no partial factor.

    Examples:
        >>> from calcs import project
        >>> forces = project.example()
        >>> forces.columns
        ['point', 'case', 'x (m)', 'y (m)', 'mx (kNm/m)', 'my (kNm/m)', 'mxy (kNm/m)']
        >>> forces.height
        4608
    """
    require_working_polars()
    deck = Bridge().load_cases()
    return _table(deck, deck.cases, np.array([deck.mx, deck.my, deck.mxy]))


def example_job() -> Job:
    """The same bridge as `example`, with separate load cases, shears and combinations.

    Case G is the self-weight, and Q1 to Q9 are the 80 kN wheel in its nine places: at x = 2, 4 and
    6 m along y = 0.5 m, then along y = 2 m and y = 3.5 m. ULS1 to ULS9 are 1.35 G + 1.5 Q, and the
    quasi-permanent QP1 to QP9 are G + 0.3 Q. These factors are assumed for teaching; they are not
    those of a bridge code.

    Returns:
        The data frames `forces` and `combinations`.

    Examples:
        >>> from calcs import project
        >>> forces, combinations = project.example_job()
        >>> forces.columns[4:]
        ['mx (kNm/m)', 'my (kNm/m)', 'mxy (kNm/m)', 'vx (kN/m)', 'vy (kN/m)']
        >>> combinations.select("combination", "G", "Q1", "Q2").row(1)
        ('ULS2', 1.35, 0.0, 1.5)
    """
    require_working_polars()
    bridge = Bridge()
    deck = bridge.load_cases()
    cases = {"G": bridge.self_weight(deck.x, deck.y, shears=True)}
    for i, place in enumerate(bridge._places(), 1):
        cases[f"Q{i}"] = bridge.wheel(deck.x, deck.y, place, shears=True)
    forces = _table(deck, list(cases), np.stack(list(cases.values()), axis=-1))
    rows = [
        {"combination": f"{kind}{i}", "G": on_weight, f"Q{i}": on_wheel}
        for kind, (on_weight, on_wheel) in _FACTORS.items()
        for i in range(1, len(cases))
    ]
    return Job(forces, pl.DataFrame(rows).fill_null(0.0))


def _table(deck: LoadCases, cases: Sequence[str], forces: Array) -> pl.DataFrame:
    """A row for each point of the deck and each case, from forces[component, point, case]."""
    columns = zip(_HEADINGS, forces, strict=False)
    return pl.DataFrame(
        {
            "point": np.repeat(deck.points, len(cases)),
            "case": np.tile(cases, len(deck.points)),
            "x (m)": np.repeat(deck.x, len(cases)),
            "y (m)": np.repeat(deck.y, len(cases)),
            **{heading: values.ravel().round(3) + 0.0 for heading, values in columns},
        }
    )
