"""A table of forces for a first try."""

import numpy as np
import polars as pl

from calcs.io._fork import require_working_polars
from calcs.project.bridge import Bridge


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
    count, cases = deck.mx.shape
    moments = {"mx": deck.mx, "my": deck.my, "mxy": deck.mxy}
    return pl.DataFrame(
        {
            "point": np.repeat(deck.points, cases),
            "case": np.tile(deck.cases, count),
            "x (m)": np.repeat(deck.x, cases),
            "y (m)": np.repeat(deck.y, cases),
            **{f"{name} (kNm/m)": m.ravel().round(3) + 0.0 for name, m in moments.items()},
        }
    )
