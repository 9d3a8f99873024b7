"""Tables of the chapter that compares the methods."""

from collections.abc import Iterable

import numpy as np

from calcs.display import Text, table
from support.comparison.methods import SAFE, Judged
from support.comparison.objection import Trial


def _factor(factor: float) -> str:
    if np.isnan(factor):
        return "–"
    return f"**{factor:.2f}**" if factor < SAFE else f"{factor:.2f}"


def steel(loads: Iterable[str], judged: Judged) -> Text:
    rows = zip(loads, *(1000 * total for total, _ in judged.values()), strict=True)
    caption = "**Total steel**, mm²/m. A dash means that the method finds no design."
    return table(["Load", *judged], list(rows), formats=".0f", caption=caption)


def factors(loads: Iterable[str], judged: Judged) -> Text:
    columns = [map(_factor, found) for _, found in judged.values()]
    caption = f"**Load factor** of each design. Those below {SAFE} are in bold."
    return table(["Load", *judged], list(zip(loads, *columns, strict=True)), caption=caption)


def totals(judged: Judged) -> Text:
    """Each method's record over many loads."""
    least, _ = judged["Exact"]
    rows = []
    for name, (total, factor) in judged.items():
        done = np.isfinite(total)
        extra = 100 * (total[done].sum() / least[done].sum() - 1)
        rows.append([name, (~done).sum(), extra, (factor < SAFE).sum(), factor[done].min()])
    header = ["Method", "No design", "Extra steel, %", "Unsafe", "Least load factor"]
    caption = (
        f"**{len(least)} random loads.** The extra steel is over the exact solver's, summed over "
        f"the loads that a method designs. Unsafe means a load factor below {SAFE}."
    )
    return table(header, rows, formats=["", "", ".1f", "", ".2f"], caption=caption)


def trials(*tried: Trial) -> Text:
    rows = []
    for trial in tried:
        rows += zip(trial.names, trial.steel, map(_factor, trial.factor), trial.both, strict=True)
    header = ["Load", "Steel / least", "Load factor", "Concrete force / strut"]
    return table(header, rows, formats=".2f")
