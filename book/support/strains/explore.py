"""The figures that sliders move: a section's way up to its limit, and its state on that way."""

from functools import cache
from typing import NamedTuple

import numpy as np

from calcs import Forces, shell
from calcs.display import Plot, number
from calcs.shell import strains
from calcs.tensor import principal
from support import style
from support.strains import studies
from support.strains.studies import SECTION

_HALF = float(SECTION.h) / 2
_LEVELS = np.linspace(-_HALF, _HALF, 126)
_HEIGHTS = _HALF - _LEVELS
_BAR_HEIGHTS = _HALF - np.array(SECTION.bar_levels)
_SHARES = 1 - np.linspace(1, 0, 61)[1:-1] ** 3
"""Of the limit load. They crowd towards the limit, where the strains grow fastest."""
_FAINT = 0.05
"""MPa. A smaller compression is given no direction."""
_YIELDED = 0.999
_LAYERS = {
    "x bottom": (style.X_BARS, "-"),
    "y bottom": (style.Y_BARS, "-"),
    "x top": (style.X_BARS, "--"),
    "y top": (style.Y_BARS, "--"),
}


class _Trial(NamedTuple):
    """Bars and a pattern of moments, which may be scaled up to the limit."""

    fck: float
    bars: tuple[float, ...]  # mm²/m
    mx: float = 1.0  # kNm/m
    mxy: float = 0.0

    @property
    def section(self) -> shell.Section:
        return studies.of_class(self.fck)

    @property
    def load(self) -> Forces:
        return 1000 * Forces(mx=self.mx, mxy=self.mxy)

    @property
    def areas(self) -> dict[str, float]:
        return {name: area / 1000 for name, area in zip(studies.LAYERS, self.bars, strict=True)}


@cache
def _limit(trial: _Trial) -> strains.LoadFactor:
    return strains.load_factor(trial.load, trial.section, **trial.areas)


def _below(trial: _Trial, shares: float | np.ndarray) -> strains.Response:
    load = trial.load * (shares * _limit(trial).factor)
    found = strains.response(load, trial.section, **trial.areas)
    assert found, f"no strains below the limit of {trial}"
    return found


@cache
def _path(trial: _Trial) -> strains.Response:
    return _below(trial, _SHARES)


def _state(trial: _Trial, percent: float) -> strains.Response:
    return _limit(trial).response if percent == 100 else _below(trial, percent / 100)


def _through(xlabel: str, title: str, xlim: tuple[float, float]) -> Plot:
    plot = Plot(xlabel, "Height above the bottom, mm", title=title, xlim=xlim, ylim=(0, 2 * _HALF))
    plot.line([0, 0], [0, 2 * _HALF], colour=style.GUIDE, width=1)
    return plot


def _bars(stress: float) -> str:
    state = "yield" if stress >= _YIELDED * SECTION.fyd else "are elastic"
    return f"The bars {state}, at {stress:.0f} MPa."


def load_against_strain(area: float, fck: float) -> tuple[Plot, str]:
    """A beam's moment against the strains of its top face and of its bars."""
    trial = _Trial(fck, (area, 0, 0, 0))
    limit = _limit(trial)
    path = _path(trial)
    moments = limit.factor * np.r_[0, _SHARES, 1]
    top = 1000 * np.r_[0, path.strains_at(-_HALF)[:, 0], limit.response.strains_at(-_HALF)[0]]
    bars = 1000 * np.r_[0, path.bar_strain[:, 0], limit.response.bar_strain[0]]
    plastic = studies.plastic_moment(area / 1000, trial.section) / 1000
    xlim = (-5, max(25, 5 * np.ceil(bars[-1] / 5)))
    plot = Plot("Strain, ‰", "m_x, kNm/m", xlim=xlim, ylim=(0, 250 * np.ceil(plastic / 240)))
    plot.line(xlim, plastic, colour=style.GUIDE, dashes=":", label="plastic moment")
    plot.line(bars, moments, colour=style.X_BARS, width=2, label="bars")
    plot.line(top, moments, colour=style.COMPRESSION, dashes="--", width=2, label="top face")
    plot.dots([top[-1], bars[-1]], limit.factor, colour=style.UNSAFE, marker="x", label="limit")
    return plot, (
        f"The limit is {limit.factor:.0f} kNm/m, or {limit.factor / plastic:.3f} of the plastic "
        f"moment. {_bars(limit.response.bar_stress[0])} Their strain is {bars[-1]:.1f} ‰."
    )


def beam(percent: float, area: float, fck: float) -> tuple[list[Plot], str]:
    """A beam's strains and stresses, at a share of its limit."""
    trial = _Trial(fck, (area, 0, 0, 0))
    found = _state(trial, percent)
    faces = 1000 * found.strains_at([-_HALF, _HALF])[:, 0]
    widest = 1000 * _limit(trial).response.strains_at(_HALF)[0]
    yielding = 1000 * SECTION.fyd / studies.STEEL_MODULUS

    strain = _through("Strain, ‰", "Strains", (-5, 5 * np.ceil(widest / 5)))
    strain.line(yielding, [0, 70], colour=style.X_BARS, dashes=":", label="yield strain")
    strain.line(faces, [2 * _HALF, 0], width=2)
    strain.dots(1000 * found.bar_strain[0], _BAR_HEIGHTS[0], colour=style.X_BARS, label="bars")

    fcd = float(trial.section.fcd)
    block = 2 * _HALF - area / 1000 * SECTION.fyd / fcd
    stress = _through("Stress, MPa", "Concrete", (-1.1 * fcd, 0.1 * fcd))
    sigma = found.stresses_at(_LEVELS)[:, 0]
    stress.line(sigma, _HEIGHTS, colour=style.COMPRESSION, width=2, label="stress")
    outline = [-fcd, -fcd, 0], [2 * _HALF, block, block]
    stress.line(*outline, colour=style.GUIDE, dashes=":", label="plastic stress block")
    depth = 2 * _HALF * faces[0] / (faces[0] - faces[1])
    return [strain, stress], (
        f"At {percent / 100 * _limit(trial).factor:.0f} kNm/m the compression zone is {depth:.0f} "
        f"mm deep, and the top face is at {number(faces[0], '.2f')} ‰. {_bars(found.bar_stress[0])}"
    )


def _bar_stresses(trial: _Trial, percent: float, found: strains.Response) -> Plot:
    plot = Plot(
        "Load, % of the limit", "Stress, MPa", title="Bars", xlim=(0, 100), ylim=(-300, 500)
    )
    path = np.vstack([np.zeros(4), _path(trial).bar_stress, _limit(trial).response.bar_stress])
    for layer, (name, (colour, dashes)) in enumerate(_LAYERS.items()):
        plot.line(
            100 * np.r_[0, _SHARES, 1], path[:, layer], colour=colour, dashes=dashes, label=name
        )
        plot.dots(percent, found.bar_stress[layer], colour=colour)
    return plot


def twist(
    percent: float, ratio: float, bars: tuple[float, ...], fck: float = 30
) -> tuple[list[Plot], str]:
    """A slab under a moment, and `ratio` times as much twist, at a share of its limit."""
    trial = _Trial(fck, bars, mxy=ratio)
    found = _state(trial, percent)
    x, y, shear = 1000 * found.strains_at(_LEVELS).T
    stretch, shortening, _ = principal(x, y, shear / 2)
    _, compression, angle = principal(*found.stresses_at(_LEVELS).T)

    strain = _through("Strain, ‰", "Principal strains", (-5, 30))
    strain.line(stretch, _HEIGHTS, colour=style.STEEL, width=2, label="ε_1")
    strain.line(shortening, _HEIGHTS, colour=style.COMPRESSION, width=2, label="ε_2")
    fcd = float(trial.section.fcd)
    stress = _through("σ_2, MPa", "Concrete", (-1.1 * fcd, 0.1 * fcd))
    stress.line(compression, _HEIGHTS, colour=style.COMPRESSION, width=2)
    struts = _through("φ, degrees from x", "Direction of the struts", (-90, 90))
    direction = np.where(compression < -_FAINT, angle % 180 - 90, np.nan)
    direction[1:][np.abs(np.diff(direction)) > 90] = np.nan  # 90° and −90° are one direction
    struts.line(direction, _HEIGHTS, colour=style.COMPRESSION, width=2)

    moment = percent / 100 * _limit(trial).factor
    yielded = np.count_nonzero(found.bar_stress >= _YIELDED * SECTION.fyd)
    return [strain, stress, struts, _bar_stresses(trial, percent, found)], (
        f"The moment is {moment:.0f} and the twist {ratio * moment:.0f} kNm/m. The greatest "
        f"shortening is {-shortening.min():.2f} ‰. Layers that yield: {yielded} of 4."
    )
