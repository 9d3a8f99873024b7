"""The shear stress that a panel is predicted to carry, and the score of such predictions."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcs import shell, slip_free
from calcs.typing import Array, Integers
from support.laboratory.panels import PANELS, THICKNESS, Panels

MODES = ("both layers yield", "one layer yields", "concrete crushes")

_AXIS = 12.0
"""mm from a face to its bars. It is assumed: with equal faces and no moment it has no effect."""
_HALVINGS = 40


class Score(NamedTuple):
    """Of measured over predicted strength. `worst` names the panel with the least ratio."""

    mean: float
    scatter: float
    least: float
    worst: str
    greatest: float


def wall(panels: Panels, efficiency: ArrayLike) -> Array:
    """The chapter's three formulas in one: the weaker layer takes what it can, then the other."""
    concrete = efficiency * panels.fc
    weaker = np.minimum(np.minimum(panels.sx, panels.sy), concrete / 2)
    stronger = np.minimum(np.maximum(panels.sx, panels.sy), concrete - weaker)
    return np.sqrt(weaker * stronger)


def mode(panels: Panels, efficiency: ArrayLike) -> Integers:
    """Which of `MODES` limits `wall`."""
    concrete = efficiency * panels.fc
    both = panels.sx + panels.sy <= concrete
    one = np.minimum(panels.sx, panels.sy) <= concrete / 2
    return np.select([both, one], [0, 1], 2)


def without_slip(panels: Panels, k: float) -> Array:
    """The greatest shear that `slip_free.is_safe` accepts. The concrete is not checked."""
    safe = np.zeros_like(panels.sx)
    unsafe = panels.sx + panels.sy
    for _ in range(_HALVINGS):
        shear = (safe + unsafe) / 2
        holds = slip_free.is_safe(0, 0, shear, k=k, nsx=panels.sx, nsy=panels.sy)
        safe = np.where(holds, shear, safe)
        unsafe = np.where(holds, unsafe, shear)
    return safe


def section(panels: Panels, efficiency: ArrayLike = 0.6) -> shell.Section:
    """A section of the measured strengths, with the yield stress of the x bars."""
    return shell.Section(
        h=THICKNESS,
        axis_x=_AXIS,
        axis_y=_AXIS,
        fcd=panels.fc,
        fck=panels.fc,
        fyd=panels.fy_x,
        efficiency=efficiency,
    )


def areas(p_x: Array, p_y: Array) -> dict[str, Array]:
    """The four layers, with half of the steel at each face."""
    along_x = p_x * THICKNESS / 2
    along_y = p_y * THICKNESS / 2
    return {"asx_bot": along_x, "asy_bot": along_y, "asx_top": along_x, "asy_top": along_y}


def score(predicted: Array) -> Score:
    """Over the panels with bars both ways. The other has no predicted strength to divide by."""
    counted = PANELS.sy > 0
    ratios = PANELS.failure[counted] / predicted[counted]
    return Score(
        mean=ratios.mean(),
        scatter=ratios.std(ddof=1) / ratios.mean(),
        least=ratios.min(),
        worst=str(PANELS.name[counted][ratios.argmin()]),
        greatest=ratios.max(),
    )
