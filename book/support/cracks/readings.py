"""Other plausible readings of the paper, and what each makes of the figures in its text."""

import math
from typing import Any

from calcs.cracks import Reading
from calcs.display import Text, table
from support.cracks import study

_GIVEN_SPACING = Reading(bar_spacing=150)
_SQUARE_ON = Reading(bond_stress="yield", bond_length="crack spacing")
METRIC_BOND = 35 * math.sqrt(27.6)
STIFFENING: dict[str, dict[str, Any]] = {
    "**This book**: the bar's own stress, in service": {},
    "$A_0$ from the 150 mm bar spacing": {"kind": _GIVEN_SPACING},
    "Widths at the ultimate load": {"load": study.LOAD_FACTOR},
    r"$\sigma_s = f_y$ in Eq. 5": {"kind": Reading(bond_stress="yield")},
    r"$\sigma_s = f_y$ and $s' = s$ in Eq. 5": {"kind": _SQUARE_ON},
    r"$U_b = 35\sqrt{f'_c}$ taken in N/mm and MPa": {"bond": METRIC_BOND},
}
DOWEL: dict[str, dict[str, Any]] = {
    r"**This book**: $\Delta\sigma_s$ from the crack to midway": {},
    r"$\Delta\sigma_s = \sigma_s$": {"kind": Reading(stress_drop="whole")},
    r"$\Delta\sigma_s = 0$": {"kind": Reading(stress_drop="none")},
    "$A_0$ measured normal to the bars": {"kind": Reading(dowel_area="normal to the bar")},
    "$A_0$ from the 150 mm bar spacing": {"kind": _GIVEN_SPACING},
    r"$U_b = 35\sqrt{f'_c}$ taken in N/mm and MPa": {"bond": METRIC_BOND},
}


def stiffening_table() -> Text:
    rows = []
    for name, reading in STIFFENING.items():
        gain = study.stiffening_gain(1.7, **reading)[study.SKEW]
        rows.append([name, gain.min(), gain.max()])
    caption = (
        "**Width removed by tension stiffening**, for $m = 0$, the $k = 1.7$ net and "
        r"$\alpha$ from 5° to 45°. The paper has 12 to 16 %."
    )
    return table(["Reading", "Least, %", "Most, %"], rows, formats=".0f", caption=caption)


def dowel_table() -> Text:
    rows = []
    for name, reading in DOWEL.items():
        gain = study.dowel_gain(1.7, **reading)
        rows.append([name, gain[study.SKEW].mean(), gain[-1], gain.max()])
    caption = (
        "**Further width removed by dowel action**, for the same walls. "
        "The paper has about 9 %, and at most 10 %."
    )
    header = ["Reading", "Mean, %", "At 45°, %", r"Most at any $\alpha$, %"]
    return table(header, rows, formats=".1f", caption=caption)


def growth_table() -> Text:
    plain: dict[str, Any] = {"stiffening": False, "dowel": False}
    readings: list[tuple[str, float, dict[str, Any]]] = [
        ("$m = -1$, whole model", -1, {}),
        ("$m = -1$, bare bars", -1, plain),
        ("$m = -1$, whole model, safe Case 2", -1, {"rule": study.safe_net}),
        ("$m = -1$, bare bars, safe Case 2", -1, {**plain, "rule": study.safe_net}),
        ("$m = -0.5$, whole model", -0.5, {}),
        ("$m = 0$, whole model", 0, {}),
    ]
    rows = [
        [
            name,
            *(study.curve(m, k, **reading).growth for k in (math.inf, 0.75)),
            study.design_gap(m, **reading).max(),
        ]
        for name, m, reading in readings
    ]
    caption = (
        r"**Growth of the widest crack** over its value at $\alpha = 0$, and the largest gap "
        "between the two nets. The paper has five-fold, two-fold and 160 %."
    )
    header = ["Reading", r"Growth, $k = \infty$", "Growth, $k = 0.75$", "Gap, %"]
    return table(header, rows, formats=["", ".1f", ".1f", ".0f"], caption=caption)
