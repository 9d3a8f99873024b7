"""Bars for a required area, as in Example 1 of the CIE4180 lecture.

Diameters and spacings are in mm. Drawings give areas in mm²/m, and so do `area` and `choose` by
default. A solver that works in N and mm gives and takes mm²/mm, a thousandth of that. `layout`
goes from a solver's design to bars and back, with no factor to remember.
"""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import common_shape, filled, one_number, own, positive, require, steel, warn
from calcs._result import AREAS, Result
from calcs.typing import Array, Floats, Texts
from calcs.warnings import UnitsWarning

__all__ = ["DIAMETERS", "Choice", "Layout", "area", "choose", "layout"]

DIAMETERS = (8, 10, 12, 16, 20, 25, 32)
"""The bar diameters on offer by default, in mm."""

_WIDTHS = {"m": 1000, "mm": 1}
"""The width in mm that an area is given for."""
_LEAST_GAP = 20.0
"""mm between bars, for the aggregate to pass."""
_SUSPECT = 50.0
"""As mm²/m this is a quarter of Ø8-250; as mm²/mm it is 5 % of a section one metre thick."""
_ROUND_OFF = 1e-9
_MOST_SPACINGS = 1e5
"""A finer list of spacings is a slip, and would fill the memory."""
_NO_FIT = "no bars fit"
_NO_DESIGN = "no design"


@dataclass(frozen=True, repr=False, eq=False)
class Choice(Result):
    """Equal bars at equal spacing; true if every point has some. It keeps `required` and `layers`.

    Attributes:
        diameter: mm; NaN where there are no bars.
        spacing: mm between centres, in each layer; NaN likewise.
        area: Of all the layers together, in the units of `required` and never less; NaN likewise.
        status: "ok", "no bars fit", or "no design" where `required` is NaN.
    """

    diameter: Floats
    spacing: Floats
    area: Floats
    status: Texts
    required: Floats = field(repr=False)
    layers: int = field(repr=False)

    @property
    def label(self) -> Texts:
        """The choice as on a drawing, such as "2Ø16-120"; the status where there are no bars."""
        count = str(self.layers) if self.layers > 1 else ""
        columns = (np.ravel(self.diameter), np.ravel(self.spacing), np.ravel(self.status))
        labels = [
            f"{count}Ø{diameter:g}-{spacing:g}" if status == "ok" else status
            for diameter, spacing, status in zip(*columns, strict=True)
        ]
        return np.array(labels, dtype=str).reshape(np.shape(self.area))[()]


@dataclass(frozen=True, repr=False, eq=False)
class Layout(Result):
    """The bars of a whole design; true if every point has them all.

    Attributes:
        choices: The `Choice` for each area of the design, by its name, with areas in mm²/mm.
        status: "ok", the design's own reason where it failed, or "no bars fit".
    """

    choices: dict[str, Choice] = field(repr=False)
    status: Texts
    _fyd: Floats = field(repr=False)

    @property
    def labels(self) -> dict[str, Texts]:
        """The bars as on a drawing, by the name of their area."""
        return {name: choice.label for name, choice in self.choices.items()}

    @property
    def areas(self) -> dict[str, Floats]:
        """The areas provided, in mm²/mm. A shell's are the arguments of `calcs.shell.check`."""
        return {name: choice.area for name, choice in self.choices.items()}

    @property
    def capacities(self) -> dict[str, Floats]:
        """Their yield forces, in N/mm. A wall's are the arguments of `calcs.membrane.check`."""
        return {"n" + name.removeprefix("a"): a * self._fyd for name, a in self.areas.items()}

    def _shown(self) -> list[tuple[str, str]]:
        return [*((name, str(label)) for name, label in self.labels.items()), *super()._shown()]


def _one(name: str, value: ArrayLike) -> float:
    return one_number(name, positive(name, value))


def _width(per: str) -> int:
    if not isinstance(per, str) or per not in _WIDTHS:
        raise ValueError(f'per must be "m" or "mm", but is {per!r:.60}')
    return _WIDTHS[per]


def area(
    diameter: ArrayLike, spacing: ArrayLike, *, layers: int = 1, per: Literal["m", "mm"] = "m"
) -> Floats:
    """The area of `layers` layers of bars, from their diameter and spacing in mm.

    It is in mm²/m, or with `per="mm"` in the mm²/mm that the solvers take. NaN gives NaN.

    Examples:
        >>> from calcs import bars
        >>> print(f"{bars.area(12, 150):.0f} mm²/m is {bars.area(12, 150, per='mm'):.3f} mm²/mm")
        754 mm²/m is 0.754 mm²/mm
    """
    count = _one("layers", layers)
    require("layers", count, count.is_integer(), "a whole number")
    diameter = _size("diameter", diameter)
    spacing = _size("spacing", spacing)
    common_shape(diameter=diameter, spacing=spacing)
    return count * np.pi / 4 * diameter**2 * _width(per) / spacing


def _size(name: str, value: ArrayLike) -> Array:
    """A length above zero, or the NaN of a point that has no bars."""
    values, missing = filled(name, value, 1.0)
    positive(name, values)
    return np.where(missing, np.nan, values) if missing.any() else values


def _offers(
    diameters: ArrayLike, min_spacing: float, max_spacing: float, step: float
) -> tuple[Array, Array]:
    """The diameter and spacing of every net that the limits allow."""
    sizes = positive("diameters", diameters).ravel()
    closest = _one("min_spacing", min_spacing)
    widest = _one("max_spacing", max_spacing)
    step = _one("step", step)
    if not sizes.size:
        raise ValueError("diameters must hold at least one diameter")
    first = np.ceil(closest / step - _ROUND_OFF)
    last = np.floor(widest / step + _ROUND_OFF)
    if first > last:
        raise ValueError(
            f"no multiple of step ({step:g}) lies from min_spacing ({closest:g}) "
            f"to max_spacing ({widest:g})"
        )
    if last - first > _MOST_SPACINGS:
        raise ValueError(f"step ({step:g}) is too fine for a max_spacing of {widest:g}")
    diameter, spacing = np.meshgrid(sizes, step * np.arange(first, last + 1))
    fits = spacing - diameter >= np.maximum(diameter, _LEAST_GAP)
    return diameter[fits], spacing[fits]


def choose(
    required: ArrayLike,
    *,
    layers: int = 1,
    diameters: ArrayLike = DIAMETERS,
    min_spacing: float = 75,
    max_spacing: float = 250,
    step: float = 10,
    per: Literal["m", "mm"] | None = None,
) -> Choice:
    """The lightest bars that give at least the required area. Of equals, the fewest bars win.

    The clear gap between bars is at least one diameter and at least 20 mm. A required area of
    zero gets the lightest bars on offer. The default limits are common practice, not those of a
    code: set your own.

    Args:
        required: Area of all the layers together. NaN, from a failed design, fails that point.
        layers: Number of equal layers, such as 2 for the two faces of a wall.
        diameters: The diameters on offer, in mm.
        min_spacing: The closest spacing of centres, in mm.
        max_spacing: The widest spacing of centres, in mm.
        step: Spacings are multiples of this, in mm.
        per: "m" for areas in mm²/m, or "mm" for mm²/mm. If it is left out they are mm²/m, and a
            `UnitsWarning` is given if the largest is above zero but below 50.

    Examples:
        >>> from calcs import bars
        >>> print(bars.choose(3200, layers=2, diameters=16).label)
        2Ø16-120
        >>> print(bars.choose([0.75, float("nan")], per="mm").label)
        ['Ø12-150' 'no design']
    """
    checked, missing = steel(required=required)
    needed = checked["required"]
    if per is None and 0 < (largest := needed.max(initial=0)) < _SUSPECT:
        warn(
            f"required is taken as mm²/m, but is no more than {largest:.3g}. A solver in N and mm "
            'gives mm²/mm: pass per="mm", or use bars.layout(design). If mm²/m is meant, pass '
            'per="m".',
            UnitsWarning,
        )
    if missing.any():
        needed = np.where(missing, np.nan, needed)

    diameter, spacing = _offers(diameters, min_spacing, max_spacing, step)
    given = np.asarray(area(diameter, spacing, layers=layers, per="m" if per is None else per))
    # Lightest first and, of areas that are equal but for round-off, the widest spacing.
    per_metre = given * 1000 if per == "mm" else given
    order = np.lexsort((-spacing, per_metre.round(6)))
    # The running maximum is sorted, and first reaches an area at a net that itself gives it.
    # Too large an area sorts past the end, and so does NaN.
    pick = np.searchsorted(np.maximum.accumulate(given[order]), needed)

    def picked(column: Array) -> Floats:
        return np.append(column[order], np.nan)[pick]

    status = np.where(pick < len(order), "ok", _NO_FIT)
    if missing.any():
        status = np.where(missing, _NO_DESIGN, status)
    return Choice(
        diameter=picked(diameter),
        spacing=picked(spacing),
        area=picked(given),
        status=status[()],
        required=own(needed),
        layers=int(layers),
    )


def layout(design: Result, **limits: Any) -> Layout:
    """The lightest bars for each area of a design that was made in N and mm.

    A wall gets two equal layers each way, one at each face. A shell gets one for each of its four
    areas. The bars' depths stay those of the design, so see that the diameters suit them.
    Check a shell's bars afterwards: more steel in one layer can change the strains for the worse.

    Args:
        design: A result of `calcs.membrane.reinforce`, or any design from `calcs.shell`.
        **limits: `layers`, `diameters`, `min_spacing`, `max_spacing` and `step`, as in `choose`.

    Raises:
        ValueError: The design has no areas, or its `h` and `fyd` cannot be in mm and MPa.

    Examples:
        >>> from calcs import bars, membrane
        >>> wall = membrane.reinforce(1200, -200, -400, h=200, fyd=435, fcd=20)
        >>> chosen = bars.layout(wall, diameters=[10, 20])
        >>> chosen
        Layout(asx=2Ø20-170, asy=2Ø10-250, status=ok)
        >>> print(membrane.check(1200, -200, -400, **chosen.capacities))
        True
    """
    names: tuple[str, ...]
    source: Any = design
    if all(hasattr(design, name) for name in (*AREAS, "section")):
        names = AREAS
        section = source.section
    elif all(hasattr(design, name) for name in ("asx", "asy", "fyd")):
        names = ("asx", "asy")
        section = source
        limits = {"layers": 2} | limits
    else:
        raise ValueError(
            "design must be a result of membrane.reinforce or a design from calcs.shell, but is "
            f"a {type(design).__name__}. For an area, use bars.choose"
        )
    # Metres, centimetres and inches, and their usual units of stress, all fall outside these.
    require("the design's h", section.h, section.h >= 20, "in mm, and at least 20")
    in_mpa = (section.fyd >= 100) & (section.fyd <= 2000)
    require("the design's fyd", section.fyd, in_mpa, "in MPa, from 100 to 2000")

    choices = {name: choose(getattr(design, name), per="mm", **limits) for name in names}
    fits = np.all([choice.status != _NO_FIT for choice in choices.values()], axis=0)
    status = np.where(fits, np.asarray(source.status, dtype=str), _NO_FIT)
    return Layout(choices, status[()], section.fyd)
