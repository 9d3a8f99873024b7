"""The default shell design: one set of bars for all load cases, proved case by case."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import either, positive, require
from calcs._forces import Forces, with_cases
from calcs._layers import transverse_ratio
from calcs._result import AREAS
from calcs.shell import _steel
from calcs.shell._kernel.algebra import Records
from calcs.shell._plates import Plates, in_chunks
from calcs.shell._points import Points, warn_of_units
from calcs.shell._proved import Proved, has_deep_block, refuse_with_exact, same_words
from calcs.shell._section import Section
from calcs.typing import Array, Floats, Integers, LastAxis, Texts


@dataclass(frozen=True, repr=False, eq=False)
class Design(Proved):
    """The bars of each point. It is true if every point is "ok".

    It also keeps its `forces`, `section` and `tension_face_only`.

    Attributes:
        asx_bot: Area of the bottom x bars per unit width; NaN where there is no design.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        status: "ok"; "concrete crushes" if not even the greatest compression steel will do; "too
            much steel" if the tension steel would pass the maximum; or "solver failed".
        case: Index of the case that governs, or of the case that has no design.
        method: "blocks", or "exact" if that was asked for.
        compression_steel: True where some case needs bars in compression. Such bars need ties.
        over_reinforced: True where, under some case, the concrete crushes before the bars yield
            or as they do. The load is carried, but a failure would come with no warning. With
            `exact`, it marks a block deeper than half the bars' depth, and the steel may be
            too little.
    """

    asx_bot: Floats
    asy_bot: Floats
    asx_top: Floats
    asy_top: Floats
    status: Texts
    case: Integers
    method: Texts

    def _factors(self, points: Points) -> Array:
        designed = np.ravel(self.status) == "ok"
        return np.broadcast_to(designed[:, None], points.loads.shape[:2]).astype(float)


def _exactly(forces: Forces, section: Section, minimum: ArrayLike, transverse: ArrayLike) -> Design:
    from calcs.shell import exact  # loads SciPy, which most runs never need

    found = exact.optimum(
        forces, section, minimum=minimum, transverse=transverse, last_axis="cases"
    )
    shape = np.shape(found.status)
    return Design(
        **{name: getattr(found, name) for name in AREAS},
        status=np.asarray(found.status).astype(object)[()],
        case=found.case,
        method=same_words("exact", shape),
        forces=forces,
        section=section,
        compression_steel=np.zeros(shape, dtype=bool)[()],
        over_reinforced=has_deep_block(found.state, section).any(axis=-1),
        _exact=found.state,
    )


def design(
    forces: Forces,
    section: Section,
    *,
    minimum: ArrayLike = 0,
    transverse: ArrayLike = 0,
    exact: bool = False,
    minimum_area: ArrayLike | None = None,
    maximum_ratio: ArrayLike = 0.04,
    tension_face_only: bool = False,
    last_axis: LastAxis = None,
) -> Design:
    """Four layers of bars that carry every load case, close to the least steel possible.

    A point is "ok" only if each case passes two tests. It has a plastic stress field, in which a
    face in tension has the cracked strength. And the section of `calcs.shell.strains` carries at
    least 0.99 of it within the strain limits. The design is the plastic optimum, with whatever the
    strains add. Bars count in compression only where a compression zone is deep.

    Args:
        forces: Load cases on the last axis, points on the leading axes. Scalars are one case.
        section: One section, or one per point, in the units of the forces.
        minimum: Another name for `minimum_area`.
        transverse: Least ratio of the smaller to the larger area on a face; 0.2 is the 20 % rule.
        exact: Use pure limit analysis, `calcs.shell.exact`, with the cracked strength throughout.
            It checks no strains, counts no compression steel, and sets no maximum. Only then may
            steel added for `minimum_area` or `transverse` relieve the other layers.
        minimum_area: Least area per unit width of each of the four layers.
        maximum_ratio: The greatest tension steel of one direction, both faces together, as a
            share of the section. The compression steel has the same limit.
        tension_face_only: Count no tension in bars at a face that the case compresses in their
            direction by more than it shears it, even where they lie beyond the compression zone.
        last_axis: "points" if the last axis of the forces holds points with one case each.

    Examples:
        >>> from calcs import Forces, shell
        >>> section = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)  # N, mm
        >>> steel = shell.design(Forces(mx=[150e3, -8e3]), section, tension_face_only=True)
        >>> print(steel.status, round(1000 * steel.asx_bot), round(1000 * steel.asx_top))
        ok 1761 86
    """
    name, minimum = either(0, minimum_area=minimum_area, minimum=minimum)
    maximum = positive("maximum_ratio", maximum_ratio)
    require("maximum_ratio", maximum, maximum <= 1, "a share, such as 0.04 for 4 %")
    rules = {name: minimum, "transverse": transverse_ratio(transverse), "maximum_ratio": maximum}
    forces = with_cases(forces, last_axis, section=getattr(section, "h", 0), **rules)
    if exact:
        refuse_with_exact(tension_face_only)
        return _exactly(forces, section, minimum, transverse)
    points = Points.of(forces, section, **rules)
    warn_of_units(points.section, **{name: points.given[:, 0]})

    def solve(plates: Plates, chunk: Points) -> Records:
        least, ratio, share = chunk.given.T
        unit = chunk.area[:, 0]
        limits = _steel.Limits(
            (least / unit)[:, None], ratio[:, None], share * chunk.section.h / unit
        )
        found = _steel.design(plates, limits, tension_face_only)
        # The minimum again, so that a change of units cannot leave a layer a hair below it.
        found.areas = np.maximum(found.areas * chunk.area, least[:, None])
        return found

    found = in_chunks(solve, points)
    return Design(
        **{name: points.shaped(found.areas[:, i].copy()) for i, name in enumerate(AREAS)},
        status=points.shaped(_steel.STATUS[found.outcome]),
        case=points.shaped(found.case.copy()),
        method=same_words("blocks", points.shape),
        forces=forces,
        section=section,
        compression_steel=points.shaped(found.ties.copy()),
        over_reinforced=points.shaped(found.brittle.copy()),
        tension_face_only=tension_face_only,
    )
