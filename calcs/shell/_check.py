"""The utilisation of given bars in a shell."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcs._checks import own
from calcs._forces import Forces
from calcs._result import AREAS
from calcs.shell import _capacity
from calcs.shell._kernel.algebra import Records, records
from calcs.shell._plates import Plates, in_chunks
from calcs.shell._points import Points, with_bars
from calcs.shell._proved import Proved, has_deep_block, refuse_with_exact, same_words
from calcs.shell._section import Section
from calcs.shell._state import State
from calcs.typing import Array, Floats, Integers, LastAxis, Texts

_ROUND_OFF = 1e-7
"""The exact solver's factor for its own design may be this much below 1."""
_STATUS = np.array(["ok", "over-utilised", "solver failed", "no bars given"], dtype=object)


@dataclass(frozen=True, repr=False, eq=False)
class Check(Proved):
    """How much of its strength each point uses. It is true if every point is "ok".

    It also keeps the areas, `forces`, `section` and `tension_face_only`. Its `state` is each
    case's field at collapse, scaled to balance the given forces. Under the worst case, bars and
    concrete therefore reach at most `utilisation` times their limits.

    Attributes:
        utilisation: One over the load factor of the worst case; inf where no load is carried.
        status: "ok" up to a utilisation of 1, else "over-utilised"; "no bars given" where an area
            is NaN; or "solver failed".
        case: Index of the worst case.
        method: "blocks", or "exact" if that was asked for.
        compression_steel: True where the point passes only with bars in compression. Such bars
            need ties.
        over_reinforced: True where, at collapse under the worst case, the concrete crushes before
            the bars yield or as they do. With `exact`, the utilisation may then be too low.
    """

    utilisation: Floats
    status: Texts
    case: Integers
    method: Texts
    asx_bot: Floats = field(repr=False)
    asy_bot: Floats = field(repr=False)
    asx_top: Floats = field(repr=False)
    asy_top: Floats = field(repr=False)

    def _factors(self, points: Points) -> Array:
        """The point's load factor; where the bars carry nothing of one case, each case's own."""
        utilisation = np.ravel(self.utilisation)
        least = 1 / np.where(utilisation > 0, utilisation, 1.0)
        factors = np.repeat(least[:, None], points.loads.shape[1], axis=1)
        if len(fails := np.flatnonzero((least == 0) & (np.ravel(self.status) == "over-utilised"))):
            some = points[fails]
            areas = some.given / some.area
            _, own_factors = _capacity.plastic_factors(
                Plates.of(some), areas, self.tension_face_only
            )
            factors[fails] = np.nan_to_num(own_factors, nan=0.0, posinf=1.0)
        return factors


class _Verdict(NamedTuple):
    found: Records
    state: State | None = None


def _exactly(points: Points, missing: NDArray[np.bool_]) -> _Verdict:
    from calcs.shell import exact  # loads SciPy, which most runs never need

    areas = dict(zip(AREAS, np.where(missing, np.nan, points.given.T), strict=True))
    loads = Forces(*np.moveaxis(points.loads, -1, 0))
    collapse = exact.load_factor(loads, points.section, **areas, last_axis="cases")
    factors = np.asarray(collapse.factor)
    factors = np.where((factors < 1) & (factors > 1 - _ROUND_OFF), 1.0, factors)
    found = records(len(points), _capacity.FOUND)
    found.factor = factors.min(axis=1)
    found.case = factors.argmin(axis=1)
    deep = has_deep_block(collapse.state, points.section)
    found.brittle = deep[np.arange(len(points)), found.case]
    scale = np.where(factors > 0, factors, np.nan)[..., None]
    state = collapse.state
    state = replace(state, bars=state.bars / scale, concrete=state.concrete / scale[..., None])
    return _Verdict(found, state._mapped(points.shaped))


def check(
    forces: Forces,
    section: Section,
    *,
    asx_bot: ArrayLike,
    asy_bot: ArrayLike,
    asx_top: ArrayLike,
    asy_top: ArrayLike,
    exact: bool = False,
    tension_face_only: bool = False,
    last_axis: LastAxis = None,
) -> Check:
    """The utilisation of given bars: the forces divided by it pass both tests of `design`.

    They have a plastic stress field, and the strain-compatible section carries 0.99 of them.
    Bars count in compression, and `compression_steel` says where the verdict rests on that.

    Args:
        forces: Load cases on the last axis, points on the leading axes. Scalars are one case.
        section: One section, or one per point, in the units of the forces.
        asx_bot: Area of the bottom x bars per unit width, in the units of `h`: one number, or one
            per point. NaN, as from a point with no design, fails that point.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        exact: Use pure limit analysis, `calcs.shell.exact`, with the cracked strength throughout.
            It checks no strains, and counts no compression steel.
        tension_face_only: As in `design`.
        last_axis: As in `design`.

    Examples:
        >>> from calcs import Forces, bars, shell
        >>> section = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)  # N, mm
        >>> area = bars.area(12, 150, per="mm")
        >>> used = shell.check(
        ...     Forces(mx=100e3), section, asx_bot=area, asy_bot=area, asx_top=0, asy_top=0
        ... )
        >>> print(bool(used), used.status, f"{used.utilisation:.2f}")
        False over-utilised 1.47
    """
    given = dict(zip(AREAS, (asx_bot, asy_bot, asx_top, asy_top), strict=True))
    forces, points, missing = with_bars(forces, section, last_axis, given)

    def solve(plates: Plates, chunk: Points) -> Records:
        return _capacity.check(plates, chunk.given / chunk.area, tension_face_only)

    if exact:
        refuse_with_exact(tension_face_only)
    found, state = _exactly(points, missing) if exact else _Verdict(in_chunks(solve, points))
    factor = np.where(missing, 0.0, np.nan_to_num(found.factor, nan=0.0, posinf=np.inf))
    with np.errstate(divide="ignore"):
        utilisation = 1 / factor
    outcome = np.select([missing, np.isnan(found.factor), utilisation > 1], [3, 2, 1], 0)
    areas = np.where(missing[:, None], np.nan, points.given)
    return Check(
        utilisation=points.shaped(utilisation),
        status=points.shaped(_STATUS[outcome]),
        case=points.shaped(found.case.copy()),
        method=same_words("exact" if exact else "blocks", points.shape),
        **{name: own(np.asarray(points.shaped(areas[:, i]))) for i, name in enumerate(AREAS)},
        forces=forces,
        section=section,
        compression_steel=points.shaped(found.ties & ~missing),
        over_reinforced=points.shaped(found.brittle & ~missing),
        tension_face_only=tension_face_only,
        _exact=state,
    )
