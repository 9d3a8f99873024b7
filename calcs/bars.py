"""Bars for a required area, as in Example 1 of the CIE4180 lecture. Units are mm and mm²/m."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, broadcast, non_negative, positive, require
from calcs._result import Result

__all__ = ["DIAMETERS", "Choice", "area", "choose"]

DIAMETERS = (8, 10, 12, 16, 20, 25, 32)
"""The bar diameters on offer by default, in mm."""

_LEAST_GAP = 20.0


@dataclass(frozen=True, repr=False, eq=False)
class Choice(Result):
    """Equal bars at equal spacing. It also keeps `required` and `layers`.

    Attributes:
        diameter: mm; NaN where nothing fits.
        spacing: mm between centres, in each layer; NaN where nothing fits.
        area: mm²/m in all the layers together, never less than required; NaN where nothing fits.
        status: "ok" or "no bars fit".
    """

    diameter: Value
    spacing: Value
    area: Value
    status: Value
    required: Value = field(repr=False)
    layers: int = field(repr=False)

    @property
    def label(self) -> Value:
        """The choice as on a drawing, such as "2Ø16-120"; the status where nothing fits."""
        count = str(self.layers) if self.layers > 1 else ""
        columns = (np.ravel(values) for values in (self.diameter, self.spacing, self.status))
        labels = [
            f"{count}Ø{diameter:g}-{spacing:g}" if status == "ok" else status
            for diameter, spacing, status in zip(*columns, strict=True)
        ]
        return np.array(labels, dtype=str).reshape(np.shape(self.area))[()]


def _one(name: str, value: ArrayLike) -> float:
    values = positive(name, value)
    if values.ndim:
        raise ValueError(f"{name} must be one number, but has shape {values.shape}")
    return float(values)


def area(diameter: ArrayLike, spacing: ArrayLike, *, layers: int = 1) -> Value:
    """The area in mm²/m of `layers` layers of bars, from their diameter and spacing in mm."""
    count = _one("layers", layers)
    require("layers", np.asarray(count), count.is_integer(), "a whole number")
    diameter, spacing = broadcast(
        diameter=positive("diameter", diameter), spacing=positive("spacing", spacing)
    )
    return count * np.pi / 4 * diameter**2 * 1000 / spacing


def choose(
    required: ArrayLike,
    *,
    layers: int = 1,
    diameters: ArrayLike = DIAMETERS,
    min_spacing: float = 75,
    max_spacing: float = 250,
    step: float = 10,
) -> Choice:
    """The lightest bars that give at least the required area. Of equals, the fewest bars win.

    The clear gap between bars is at least one diameter and at least 20 mm. A required area of
    zero gets the lightest bars on offer. The default limits are common practice, not those of a
    code: set your own.

    Args:
        required: Area in mm²/m, for all the layers together.
        layers: Number of equal layers, such as 2 for the two faces of a wall.
        diameters: The diameters on offer, in mm.
        min_spacing: The closest spacing of centres, in mm.
        max_spacing: The widest spacing of centres, in mm.
        step: Spacings are multiples of this, in mm.
    """
    required, sizes = non_negative("required", required), positive("diameters", diameters).ravel()
    low, high = _one("min_spacing", min_spacing), _one("max_spacing", max_spacing)
    step = _one("step", step)
    if not sizes.size:
        raise ValueError("diameters must hold at least one diameter")
    first, last = np.ceil(low / step - 1e-9), np.floor(high / step + 1e-9)
    if first > last:
        raise ValueError(
            f"no multiple of step ({step:g}) lies from min_spacing ({low:g}) "
            f"to max_spacing ({high:g})"
        )
    if last - first > 1e5:
        raise ValueError(f"step ({step:g}) is too fine for a max_spacing of {high:g}")

    diameter, spacing = np.meshgrid(sizes, step * np.arange(first, last + 1))
    fits = spacing - diameter >= np.maximum(diameter, _LEAST_GAP)
    diameter, spacing = diameter[fits], spacing[fits]
    given = area(diameter, spacing, layers=layers)
    order = np.lexsort((-spacing, given.round(6)))
    # The running maximum is sorted, and first reaches an area at a net that itself gives it.
    pick = np.searchsorted(np.maximum.accumulate(given[order]), required)
    chosen = [np.append(column[order], np.nan)[pick] for column in (diameter, spacing, given)]
    status = np.where(pick < len(order), "ok", "no bars fit")[()]
    return Choice(chosen[0], chosen[1], chosen[2], status, required[()], int(layers))
