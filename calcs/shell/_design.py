"""The default shell design: one net for all load cases, proved case by case."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, require
from calcs._forces import Forces
from calcs._result import AREAS
from calcs.shell import _blocks
from calcs.shell._batch import Batch, Proved, each
from calcs.shell._mechanisms import ceiling
from calcs.shell._section import Section
from calcs.typing import Array

_CRUSHED = "concrete crushes"
_UNLIMITED = 1e9
_FEW = 12


@dataclass(frozen=True, repr=False, eq=False)
class Design(Proved):
    """The net of each point. It also keeps its `forces` and `section`.

    Attributes:
        asx_bot: Area of the bottom x bars per unit width; NaN where there is no design.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        status: "ok"; "concrete crushes" if no amount of steel will do; or "solver failed".
        case: Index of the case that governs, or of the case that has no design.
        method: "blocks", or "exact" if the exact solver took any of the point's cases.
    """

    asx_bot: Value
    asy_bot: Value
    asx_top: Value
    asy_top: Value
    status: Value
    case: Value
    method: Value

    @property
    def over_reinforced(self) -> Value:
        """True where, under some case, bars pull against a block deeper than half their depth.

        Such bars may not reach their yield strain, which limit analysis takes for granted.
        """
        deep = self._batch.over_reinforced() & (self._batch.factors > 0)
        return self._batch.shaped(deep.any(axis=1))


def _solve_exactly(
    batch: Batch, point: int, cases: list[int], **limits: float
) -> tuple[str, int, Array]:
    from calcs.shell import exact  # loads SciPy, which most runs never need

    found = exact.optimum(*batch.problem(point, cases), **limits)  # type: ignore[arg-type]
    batch.keep(point, cases, found.state)
    return str(found.status), cases[found.case], np.array([getattr(found, a) for a in AREAS])


def _rescue(batch: Batch, point: int, failed: int) -> tuple[str, int, Array]:
    """Give the exact solver the point, or else just the cases that the blocks cannot prove.

    The second way is far quicker for many cases, and leaves an uncracked case its full strength.
    """
    count = batch.loads.shape[1]
    if count <= _FEW:
        found = _solve_exactly(batch, point, list(range(count)))
        if found[0] == "ok" or count == 1:
            return found
        del batch.solved[point]
    hard, one = [failed], batch.take([point], ())
    case, proved = np.zeros(1, np.intp), np.zeros(1, bool)
    while True:
        status, governing, net = _solve_exactly(batch, point, hard)
        if status != "ok":
            return status, governing, net
        one.loads[0, hard] = 0
        one.run(_blocks.design, net[None], one.faces, case, proved)
        if proved[0]:
            batch.faces[point] = one.faces[0]
            return status, governing, net
        if case[0] in hard:
            return "solver failed", governing, net
        hard.append(int(case[0]))


def least_nets(batch: Batch) -> tuple[Array, Value, Value]:
    """The bar forces, status and governing case of each point."""
    count = len(batch.loads)
    nets, case, proved = np.zeros((count, 4)), np.zeros(count, np.intp), np.zeros(count, bool)
    batch.run(_blocks.design, nets, batch.faces, case, proved)
    status = np.array(["ok"], dtype=object).repeat(count)
    left = np.flatnonzero(~proved)
    unlimited = np.full((len(left), 4), _UNLIMITED)
    bounds = ceiling(
        batch.loads[left, case[left]], batch.bar_z[left], unlimited, batch.sections[left, 4]
    )
    status[left] = _CRUSHED

    def rescue(p: int) -> None:
        status[p], case[p], nets[p] = _rescue(batch, p, int(case[p]))

    each(rescue, left[bounds >= 0.999].tolist())
    return nets, status, case


def design(
    forces: Forces,
    section: Section,
    *,
    minimum: ArrayLike = 0,
    transverse: ArrayLike = 0,
    exact: bool = False,
) -> Design:
    """One net that carries every load case, close to the least steel possible.

    Each face takes Kemp's optimum of what the cases ask of it, with the bars at their true depths
    and a concrete block at each face as deep as its force needs. The net counts only once every
    case has a stress field in equilibrium and within all limits. A block is cracked, with the
    strength `efficiency * fcd`, if the bars of its face pull. Cases that two blocks cannot carry
    go to `calcs.shell.exact`, unless a collapse mechanism shows that it must refuse them.

    Args:
        forces: Load cases on the last axis, points on the leading axes. Scalars are one case.
        section: One section, or one per point, in the units of the forces.
        minimum: Least area per unit width of each of the four layers of bars.
        transverse: Least ratio of the smaller to the larger area on a face; 0.2 is the 20 % rule.
        exact: Find the convex optimum at every point, with the cracked strength throughout. Only
            then may steel added for `minimum` or `transverse` relieve the other layers.
    """
    batch, limits = Batch.of(forces, section, minimum=minimum, transverse=transverse)
    least, ratio = limits[:, :1], limits[:, 1:]
    require("transverse", batch.shaped(ratio[:, 0]), batch.shaped(ratio[:, 0] <= 1), "at most 1")
    unit, (count, cases) = batch.units[:, 2:], batch.loads.shape[:2]
    if exact:
        nets, status, case = np.zeros((count, 4)), np.empty(count, object), np.zeros(count, np.intp)
        batch.faces["soft"] = 1

        def solve(p: int) -> None:
            rules = {"minimum": least[p, 0] / unit[p, 0], "transverse": ratio[p, 0]}
            status[p], case[p], nets[p] = _solve_exactly(batch, p, list(range(cases)), **rules)

        each(solve, range(count))
    else:
        nets, status, case = least_nets(batch)
    areas = np.maximum(nets * unit, least)
    if ratio.any():
        areas = np.maximum(areas, ratio * areas[:, [1, 0, 3, 2]])
    refused = status != "ok"
    areas[refused] = np.nan
    batch.faces[refused] = _blocks.NO_FIELD
    batch.factors = np.broadcast_to(np.where(refused, 0.0, 1.0)[:, None], (count, cases))
    return Design(
        **dict(zip(AREAS, map(batch.shaped, areas.T), strict=True)),
        status=batch.shaped(status),
        case=batch.shaped(case),
        method=batch.methods(),
        forces=forces,
        section=section,
        _batch=batch,
    )
