"""The strain-compatible section: how a plate with given bars deforms, and what it carries.

Normals to the plate stay straight, so the strains vary linearly through the thickness. The
concrete takes no tension, and follows the parabola and rectangle of EN 1992-1-1 (3.1.7) along its
principal strains, with the strength `fcd` and the strains of its class. The section's `efficiency`
plays no part. The bars are elastic and then flat, alike in tension and compression.

The limits are εcu2 at either face, εc2 at the depth that clause 6.1(5) gives for a section that
is compressed throughout, and the section's `eps_ud` in the bars. They hold for the whole way up
to a load.

Load cases lie on the last axis of the forces, and scalars are one case. Leading axes are points;
the section and the areas broadcast against them. Strains are plain numbers: 0.002 is 2 ‰.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, finite, positive, require
from calcs._forces import Forces
from calcs._result import AREAS, Result
from calcs.shell._kernel import fibres
from calcs.shell._kernel.algebra import Records
from calcs.shell._kernel.newton import CARRIED
from calcs.shell._plates import Plates
from calcs.shell._points import Points, each, with_bars
from calcs.shell._section import Section
from calcs.shell._trials import Trials
from calcs.typing import Array, Booleans, Floats, LastAxis, Texts

__all__ = ["LoadFactor", "Response", "load_factor", "response"]

_PER_MILLE = 1000.0
_SOFTENING = 110.0
"""In ν = 1/(1 + 110·ε1), from the 2023 edition of EN 1992-1-1."""
_SOFTEST = 50.0
"""The least modulus, as a multiple of fcd. Strong concrete with much creep has three times it."""
_NO_BARS = 1.0
"""The greatest strain where a layer has no bars. A crack so wide is a mechanism."""
_INCREMENTS = 10
"""A softening section is loaded in this many steps, so that it does not leap past its peak."""
_FIRST_GUESS = 0.05
"""The search for a load factor starts at about what plain concrete takes in bending."""
_CHUNK = 5000
_STATUS = np.array(
    ["ok", "beyond the strain limits", "not converged", "no bars given"], dtype=object
)
_NOT_CONVERGED, _MISSING = 2, 3


@dataclass(frozen=True, repr=False, eq=False)
class Response(Result):
    """The strains under a load. Each field has the shape of the forces, and then its own axis.

    The numbers are NaN unless `status` is "ok". It is true if every status is.

    Attributes:
        status: "ok", "beyond the strain limits", "not converged", or "no bars given" for NaN.
        usage: The largest strain, as a share of its limit.
        strain: (εx, εy, γxy) at the mid-plane.
        curvature: The rates at which these grow with z, towards the bottom face.
        bar_strain: Along the four layers: x bottom, y bottom, x top, y top.
        bar_stress: In the same layers, or the stress that bars would have where there are none.
    """

    status: Texts
    usage: Floats
    strain: Array
    curvature: Array
    bar_strain: Array = field(repr=False)
    bar_stress: Array
    _plates: np.ndarray = field(repr=False)
    _h: Array = field(repr=False)
    _fcd: Array = field(repr=False)

    def strains_at(self, z: ArrayLike) -> Array:
        """(εx, εy, γxy) on a last axis, at levels z that broadcast with the forces."""
        z = finite("z", z)
        require("z", z, np.abs(z) <= self._h / 2 * (1 + 1e-12), "within the thickness")
        return self.strain + z[..., None] * self.curvature

    def stresses_at(self, z: ArrayLike) -> Array:
        """The concrete's (σx, σy, τxy) on a last axis, at levels z as in `strains_at`."""
        strains = self.strains_at(z)
        plates = np.broadcast_to(self._plates, strains.shape[:-1]).flatten().view(Records)
        found = np.empty((len(plates), 3))
        fibres.stresses(plates, _PER_MILLE * np.nan_to_num(strains).reshape(-1, 3), found)
        stresses = found.reshape(strains.shape) * np.asarray(self._fcd)[..., None]
        return np.where(np.isnan(strains), np.nan, stresses + 0.0)


@dataclass(frozen=True, repr=False, eq=False)
class LoadFactor(Result):
    """What given bars carry. It is true if every factor is at least 1.

    Attributes:
        factor: The greatest multiple of each case that is carried; inf for no load.
        status: "ok" if a load just above the factor passes a strain limit, as it also does
            beyond the peak of a softening section. "not converged" if no strains were found there:
            the factor is carried all the same. "no bars given" for NaN, with a factor of 0.
        response: The strains at `factor` times the forces.
    """

    factor: Floats
    status: Texts
    response: Response = field(repr=False)

    def _passes(self) -> Booleans:
        return self.factor >= 1


class _Setting(NamedTuple):
    """The trials of all cases, and how to put their results in the caller's terms."""

    points: Points
    trials: Trials
    strengths: Array  # of the four layers at each point
    missing: Value  # for each trial
    shape: tuple[int, ...]

    def chunks(self, rows: Value) -> list[Value]:
        return [rows[start : start + _CHUNK] for start in range(0, len(rows), _CHUNK)]

    def shaped(self, values: np.ndarray) -> Value:
        return values.reshape(self.shape + values.shape[1:])[()]

    def response(self, outcome: Value) -> Response:
        rows = self.trials.rows
        sections = np.asarray(self.trials.sections)[rows.point]
        outcome = np.where(self.missing, _MISSING, outcome)
        unit = np.where(outcome == CARRIED, 1 / _PER_MILLE, np.nan)[:, None]
        h = self.points.section.h[rows.point]
        bars = self.trials.bar_strains(self.trials.everything) * unit
        share = np.clip(_PER_MILLE * bars / sections["yield_strain"], -1, 1)
        return Response(
            status=self.shaped(_STATUS[outcome]),
            usage=self.shaped(np.where(outcome == CARRIED, rows.usage, np.nan)),
            strain=self.shaped(rows.strain[:, :3] * unit),
            curvature=self.shaped(rows.strain[:, 3:] * unit / h[:, None]),
            bar_strain=self.shaped(bars),
            bar_stress=self.shaped(share * self.strengths[rows.point]),
            _plates=sections.reshape(self.shape),
            _h=self.shaped(h),
            _fcd=self.shaped(self.points.section.fcd[rows.point]),
        )


def _setting(
    forces: Forces,
    section: Section,
    areas: tuple[ArrayLike, ...],
    modulus: ArrayLike | None,
    softening: bool,
    fyd_y: ArrayLike | None,
    last_axis: LastAxis,
) -> _Setting:
    if softening and modulus is not None:
        raise ValueError("softening applies to the parabola, not to the linear law of modulus")
    laws = {
        "modulus": 0.0 if modulus is None else positive("modulus", modulus),
        "fyd_y": 0.0 if fyd_y is None else positive("fyd_y", fyd_y),
    }
    named = dict(zip(AREAS, areas, strict=True))
    cased, points, missing = with_bars(forces, section, last_axis, named, **laws)
    given = points.given[:, :4]
    moduli, strengths_y = points.given[:, 4:].T
    if modulus is not None:
        rule = "in the unit of fcd, and so hundreds of times as large"
        require("modulus", moduli, moduli > _SOFTEST * points.section.fcd, rule)
    fyd = points.section.fyd
    strengths = np.stack([fyd, fyd if fyd_y is None else strengths_y] * 2, axis=-1)

    plates = Plates.of(points)
    plates.sections.yield_strain *= strengths / fyd[:, None]
    plates.sections.bar_limit[given == 0] = _NO_BARS * _PER_MILLE
    plates.sections.modulus = moduli / points.section.fcd / _PER_MILLE
    plates.sections.softening = _SOFTENING / _PER_MILLE if softening else 0.0
    trials = Trials.of(plates, given * strengths / points.force[:, None])
    shape = points.case_shape(forces, cased)
    return _Setting(points, trials, strengths, missing[trials.rows.point], shape)


def response(
    forces: Forces,
    section: Section,
    *,
    asx_bot: ArrayLike,
    asy_bot: ArrayLike,
    asx_top: ArrayLike,
    asy_top: ArrayLike,
    modulus: ArrayLike | None = None,
    softening: bool = False,
    fyd_y: ArrayLike | None = None,
    last_axis: LastAxis = None,
) -> Response:
    """The strains and stresses under each load case, by Newton's method.

    A strain that meets no stiffness, such as one across a crack with no bars, is not unique. A
    design is proved for 0.99 of its load, so to see its strains give `0.99 * forces`.

    Args:
        forces: Load cases on the last axis, points on the leading axes.
        section: One section, or one per point.
        asx_bot: Area of the bottom x bars per unit width, one number or one per point.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        modulus: For service loads: the concrete is linear in compression, with this modulus.
            For creep, divide it by one plus the creep coefficient. No stress is checked.
        softening: Whether a tensile strain ε1 cuts the stress across it by 1/(1 + 110·ε1).
        fyd_y: Yield strength of the y bars, if it is not the section's `fyd`.
        last_axis: "points" if the last axis of the forces holds points with one case each.

    Examples:
        >>> from calcs import Forces, shell
        >>> section = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)  # N, mm
        >>> bars = dict(asx_bot=1.0, asy_bot=0.2, asx_top=0, asy_top=0)
        >>> found = shell.strains.response(Forces(mx=50e3), section, **bars, modulus=33_000)
        >>> print(f"{found.bar_stress[0]:.0f} MPa, {found.stresses_at(-125)[0]:.1f} MPa")
        250 MPa, -11.0 MPa
    """
    areas = (asx_bot, asy_bot, asx_top, asy_top)
    setting = _setting(forces, section, areas, modulus, softening, fyd_y, last_axis)
    trials = setting.trials
    going = trials.everything
    for factor in np.linspace(0, 1, _INCREMENTS + 1 if softening else 2)[1:]:
        trials.rows.factor[going] = factor
        each(trials.run, setting.chunks(going))
        going = going[trials.rows.outcome[going] == CARRIED]
    return setting.response(trials.rows.outcome)


def load_factor(
    forces: Forces,
    section: Section,
    *,
    asx_bot: ArrayLike,
    asy_bot: ArrayLike,
    asx_top: ArrayLike,
    asy_top: ArrayLike,
    softening: bool = False,
    fyd_y: ArrayLike | None = None,
    last_axis: LastAxis = None,
) -> LoadFactor:
    """The greatest multiple of each load case that is carried within the strain limits.

    The arguments are those of `response`. Without `softening`, cracked concrete keeps its full
    strength, which overrates a plate in heavy shear or twist. `calcs.shell.check` allows for that.

    Examples:
        >>> from calcs import Forces, shell
        >>> section = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)  # N, mm
        >>> bars = dict(asx_bot=8.0, asy_bot=0, asx_top=0, asy_top=0)
        >>> found = shell.strains.load_factor(Forces(mx=450e3), section, **bars)
        >>> print(f"{found.factor:.2f}, with the bars at {found.response.bar_stress[0]:.0f} MPa")
        0.82, with the bars at 304 MPa
    """
    areas = (asx_bot, asy_bot, asx_top, asy_top)
    setting = _setting(forces, section, areas, None, softening, fyd_y, last_axis)
    trials = setting.trials
    rows = trials.rows
    sizes = np.abs(rows.load).max(axis=1)
    loaded = np.flatnonzero(sizes)
    rows.factor[loaded] = (_FIRST_GUESS + rows.area[loaded].mean(axis=1)) / sizes[loaded]
    outcome = np.where(setting.missing, _MISSING, CARRIED)
    chunks = setting.chunks(loaded)
    for chunk, converged in zip(chunks, each(trials.collapse, chunks), strict=True):
        outcome[chunk[~converged & ~setting.missing[chunk]]] = _NOT_CONVERGED
    factor = np.select([setting.missing, sizes == 0], [0.0, np.inf], rows.factor)
    return LoadFactor(
        factor=setting.shaped(factor),
        status=setting.shaped(_STATUS[outcome]),
        response=setting.response(np.full(len(rows), CARRIED)),
    )
