"""The utilisation of a given net in a shell."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value
from calcs._forces import Forces
from calcs._result import AREAS
from calcs.shell import _blocks
from calcs.shell._batch import Batch, Proved, each
from calcs.shell._design import least_nets
from calcs.shell._mechanisms import ceiling
from calcs.shell._section import Section
from calcs.typing import Array

_ROUND_OFF = 1e-7


@dataclass(frozen=True, repr=False, eq=False)
class Check(Proved):
    """How much of its net each point uses. It also keeps the areas, `forces` and `section`.

    Its `state` is each case's field near collapse, scaled to balance the given forces. Under the
    governing case, bars and concrete therefore reach at most `utilisation` times their limits.

    Attributes:
        utilisation: One over the load factor of the worst case; inf where no load is carried.
        status: "ok" up to a utilisation of 1, else "over-utilised".
        case: Index of the worst case.
        method: "blocks", or "exact" if the exact solver took any of the point's cases.
    """

    utilisation: Value
    status: Value
    case: Value
    method: Value
    asx_bot: Value = field(repr=False)
    asy_bot: Value = field(repr=False)
    asx_top: Value = field(repr=False)
    asy_top: Value = field(repr=False)

    @property
    def over_reinforced(self) -> Value:
        """True where, at collapse under the worst case, bars pull against a block deeper than
        half their depth. Such bars may not reach yield, and the utilisation is then too low."""
        deep = self._batch.over_reinforced() & (self._batch.factors > 0)
        return self._batch.shaped(deep[np.arange(len(deep)), np.ravel(self.case)])


def _improve(batch: Batch, point: int, cases: Value, net: Array) -> None:
    """Take the exact solver's factor for each of these cases where it proves more."""
    from calcs.shell import exact  # loads SciPy, which most runs never need

    for case in cases:
        found = exact.load_factor(
            *batch.problem(point, [case]), **dict(zip(AREAS, net, strict=True))
        )
        factor = found.factor[0]
        if factor > batch.factors[point, case]:
            batch.factors[point, case] = 1.0 if 1 - _ROUND_OFF < factor < 1 else factor
            batch.keep(point, [case], found.state)


def _second_opinion(batch: Batch, nets: Array) -> None:
    """The blocks err on the safe side. Look again at failing points, unless a mechanism agrees."""
    failing = np.flatnonzero(batch.factors.min(axis=1) < 1)
    loads = batch.loads[failing, batch.factors[failing].argmin(axis=1)]
    bounds = ceiling(loads, batch.bar_z[failing], nets[failing], np.ones(len(failing)))
    doubtful = failing[bounds >= 0.999]
    again = batch.take(doubtful, doubtful.shape)
    needed, status, _ = least_nets(again)

    def settle(i: int) -> None:
        point = doubtful[i]
        short = np.flatnonzero(batch.factors[point] < 1)
        if status[i] == "ok" and np.all(needed[i] <= nets[point] * (1 + 1e-12)):
            batch.faces[point, short], batch.factors[point, short] = again.faces[i, short], 1.0
            if solved := {c: s for c, s in again.solved.get(i, {}).items() if c in short}:
                batch.solved[int(point)] = solved
        else:
            _improve(batch, point, short, nets[point])

    each(settle, range(len(doubtful)))


def check(
    forces: Forces,
    section: Section,
    *,
    asx_bot: ArrayLike,
    asy_bot: ArrayLike,
    asx_top: ArrayLike,
    asy_top: ArrayLike,
    exact: bool = False,
) -> Check:
    """The utilisation of a given net: the forces divided by it are proved to be carried.

    The model is that of `design`, so the true utilisation can only be lower, and a net with at
    least the designed areas always passes.

    Args:
        forces: Load cases on the last axis, points on the leading axes. Scalars are one case.
        section: One section, or one per point, in the units of the forces.
        asx_bot: Area of the bottom x bars per unit width, one number or one per point.
        asy_bot: The same for the bottom y bars.
        asx_top: The same for the top x bars.
        asy_top: The same for the top y bars.
        exact: Use the exact solver at every point, with the cracked strength throughout.
    """
    given = dict(zip(AREAS, (asx_bot, asy_bot, asx_top, asy_top), strict=True))
    batch, areas = Batch.of(forces, section, **given)
    nets = areas / batch.units[:, 2:]
    loaded: Value = batch.loads.any(axis=2)
    batch.factors = np.zeros(loaded.shape)
    if exact:
        batch.faces["soft"] = 1
        each(lambda p: _improve(batch, p, np.flatnonzero(loaded[p]), nets[p]), range(len(nets)))
    else:
        batch.run(_blocks.check, nets, batch.faces, batch.factors)
        _second_opinion(batch, nets)
    batch.factors[~loaded] = np.inf
    batch.faces[batch.factors == 0] = _blocks.NO_FIELD
    with np.errstate(divide="ignore"):
        utilisation = 1 / batch.factors.min(axis=1)
    status = np.array(["over-utilised", "ok"], dtype=object)[(utilisation <= 1).astype(int)]
    return Check(
        batch.shaped(utilisation),
        batch.shaped(status),
        batch.shaped(batch.factors.argmin(axis=1)),
        batch.methods(),
        *map(batch.shaped, areas.T),
        forces=forces,
        section=section,
        _batch=batch,
    )
