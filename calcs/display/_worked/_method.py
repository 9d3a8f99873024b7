"""What the worked steps need to know about a method, and how one point of a result is picked."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from calcs._checks import Value
from calcs.display._sheet import Sheet, Units

LECTURE = "CIE4180 (2017)"
KEMP = "Kemp (1971)"
BAZANT_LIN = "Bažant & Lin (1982)"
BAZANT_OH = "Bažant & Oh (1983)"
BAUMANN = "Baumann extended"
THEOREM = "Lower-bound theorem"
EC2 = "EN 1992-1-1"
BRIDGES = "EN 1992-2"
SECOND_EDITION = "2023 edition"

REFERENCES = {
    LECTURE: "TU Delft, Reinforcement for Plates, slides of course CIE4180, 2017.",
    KEMP: "K. O. Kemp, Optimum Reinforcement in a Concrete Slab Subjected to Multiple Loadings, "
    "IABSE Publications 31, 1971.",
    BAZANT_LIN: "Z. P. Bažant and C. Lin, Concrete Plate Reinforcement: Frictional Limit Design, "
    "Journal of the Structural Division, ASCE, 108 (ST11), 1982.",
    BAZANT_OH: "Z. P. Bažant and B. H. Oh, Deformation of Cracked Net-Reinforced Concrete Walls, "
    "Journal of Structural Engineering, ASCE, 109 (1), 1983.",
    BAUMANN: "A paper that extends Baumann's method to membrane forces combined with bending. "
    "The copy consulted has no title, authors or date.",
    THEOREM: "A plastic body carries a load if some stress field is in equilibrium with it and "
    "nowhere exceeds the strengths. For its use on plates, see K. O. Kemp, IABSE Publications 31, "
    "1971, and Z. P. Bažant and C. Lin, Journal of the Structural Division, ASCE, 108 (ST11), "
    "1982.",
    EC2: "Eurocode 2, Design of concrete structures, Part 1-1, 2004, with the recommended values "
    "but for those under Input. The program follows its clauses as other programs give them, and "
    "was not compared with the standard itself.",
    BRIDGES: "Eurocode 2, Part 2, Annex LL, likewise: the direction of shear in a plate.",
    SECOND_EDITION: "EN 1992-1-1:2023, likewise: the strain across a crack skew to the bars.",
}

ROWS = 16
"""A table of load cases shows this many at most: the most demanding ones."""


@dataclass(frozen=True)
class Pick:
    """One point of a result whose points have `shape`, and the case asked for, if any."""

    shape: tuple[int, ...] = ()
    index: tuple[int, ...] = ()
    case: int | None = None

    def __call__(self, values: Any, keep: int = 0) -> Value:
        """The point's value, which keeps the last `keep` axes."""
        values = np.asarray(values)
        return np.broadcast_to(values, self.shape + values.shape[values.ndim - keep :])[self.index]


@dataclass(frozen=True, kw_only=True)
class Method:
    """One kind of result.

    Attributes:
        title: What was calculated.
        work: Writes the steps of one point on a sheet.
        demand: A number for each point that is largest where the point governs, and NaN where
            it has no safe answer.
        measure: What `demand` is, in words.
        assumptions: What the method takes for granted.
        unchecked: What the method leaves out, beyond what every method does.
        units: The units of an empirical method, which takes no others.
        by_case: Whether the steps follow one load case, which the user may choose.
        adapt: Gives the method as it applies to one result, where that depends on its options.
    """

    title: str
    work: Callable[[Sheet, Any, Pick], None]
    demand: Callable[[Any], Value]
    measure: str = "the most steel"
    assumptions: tuple[str, ...]
    unchecked: tuple[str, ...] = ()
    units: Units | None = None
    by_case: bool = False
    adapt: Callable[["Method", Any], "Method"] | None = None


def foremost(demand: Value, keep: Any = ()) -> tuple[list[int], str]:
    """The cases to tabulate, in their own order, and a remark if some are left out."""
    ranked = [
        *keep,
        *np.argsort(-np.where(np.isnan(demand), np.inf, demand).round(9), kind="stable"),
    ]
    rows = sorted(list(dict.fromkeys(int(i) for i in ranked))[:ROWS])
    remark = f" (the {ROWS} most demanding of {len(demand):,})" if len(demand) > ROWS else ""
    return rows, remark
