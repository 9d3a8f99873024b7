"""Spreading the peaks of a layer of steel across its bars. Lengths are m.

Each point takes the mean over a width centred on it, along the cut across the bars. Where the width
passes the end of the cut it is folded back, which keeps the steel on the cut.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._table import Index
from calcs.project._concrete import Concrete
from calcs.project._cuts import Cuts
from calcs.project._panels import SAME_PLACE, places
from calcs.typing import Array

NODES = (0.0,)
CENTRES = (1.0,)
EITHER = NODES + CENTRES
"""What the points may be, as the share of a cut's margins that is concrete."""

_KEPT = 0.015  # The steel on a cut may change by this share. Between cuts it changes a little more.
_AIM = 0.01  # A cut that changes by more is brought back to this, so that it does not hover.
_ROUNDS = 200  # After so many, the points of a cut that is still out keep their raw values.
_SEAMS = 0.25  # Seams between parts of a mesh repeat less than this share of its places.
_EDGES = 9  # A mesh has fewer places on the sides of its elements than this for each inner corner.
_COARSE = 1.001  # Points farther apart than the width say nothing of its mean; 0.1 % for rounding.


@dataclass(frozen=True)
class Region:
    """Concrete of one panel and one thickness, over which steel may be spread.

    Attributes:
        xy: The distinct places.
        place: The place of each of the region's points.
        concrete: The triangles between them.
        kinds: `NODES`, `CENTRES` or `EITHER`.
    """

    xy: Array
    place: Index
    concrete: Concrete
    kinds: tuple[float, ...]

    @classmethod
    def among(cls, xy: Array, members: Index, kinds: tuple[float, ...] = EITHER) -> Region:
        """The region of some of a plane's points. No steel is spread over the others."""
        low = xy[members].min(axis=0) - SAME_PLACE
        high = xy[members].max(axis=0) + SAME_PLACE
        among = ((xy >= low) & (xy <= high)).all(axis=1)
        among[members] = False
        distinct, place = places(np.concatenate([xy[members], xy[among]]))
        own, others = np.split(place, [len(members)])
        concrete = Concrete.between(distinct)
        mine = np.isin(concrete.corners, own)
        # A rib one element wide has no nodes but those that it shares with the slab on each side.
        # So has the triangle in a corner of the region, but one of its nodes is in no other.
        shared = np.isin(concrete.corners, others).all(axis=1)
        shared &= np.isin(concrete.corners, concrete.corners[~shared]).sum(axis=1) != 2
        if not mine.all() or len(xy) > len(place):
            kinds = tuple({*kinds, *CENTRES})  # The concrete may go on half way to the others.
        return cls(distinct, own, concrete.take(np.asarray(mine.all(axis=1) & ~shared)), kinds)

    @property
    def stacked(self) -> bool:
        """Whether places repeat as in storeys that have no z and no key, and not as in a mesh.

        The unaveraged nodes of a mesh have one element at some corner, and four or more inside.
        """
        counts = np.bincount(self.place)
        counts = counts[counts > 0]
        few = np.mean((counts == 2) | (counts == 3))
        return bool(np.gcd.reduce(counts) > 1 or few > max(_SEAMS, _EDGES * np.mean(counts > 3)))

    def spread(self, steel: Array, direction: float, width: float) -> Array:
        """`steel`, [point, layer], averaged across bars that run at `direction` degrees.

        A point that is not averaged, as for want of neighbours within the width, gets NaN.
        """
        turned = (self.xy - self.xy.mean(axis=0)) @ [1, 1j] * np.exp(-1j * np.radians(direction))
        corners = self.concrete.corners[self.concrete.sure]
        corners = corners[np.ptp(turned.imag[corners], axis=1) <= _COARSE * width]
        spread = np.full(steel.shape, np.nan)
        cuts = Cuts.through(turned.real, turned.imag, corners)
        if cuts is None:
            return spread
        # The totals must hold for every reading of where the concrete ends.
        margins = [np.full(len(self.xy), kind) for kind in self.kinds]
        margins.append(np.maximum(min(self.kinds), self.concrete.rim_in_doubt(len(self.xy))))
        totals = scipy.sparse.vstack([cuts.totals(margin) for margin in margins], format="csr")
        counts = np.maximum(np.bincount(self.place, minlength=len(self.xy)), 1)
        for layer, values in enumerate(steel.T):
            raw = np.bincount(self.place, values, len(self.xy)) / counts
            means = _means(cuts, raw, width, float(np.mean(self.kinds)))
            change = _keep_totals(totals, raw, np.nan_to_num(means - raw))
            spread[:, layer] = np.where(np.isnan(means), np.nan, raw + change)[self.place]
        return spread


def _means(cuts: Cuts, values: Array, width: float, margin: float) -> Array:
    """The mean over `width` at each place, or NaN. Where two cuts meet, the larger of the two."""
    low = cuts.low.of(values)
    high = cuts.high.of(values)
    # With the cuts laid end to end, one running integral serves them all.
    reach = np.append(0, np.cumsum(cuts.length))
    running = np.append(0, np.cumsum(cuts.length * (low + high) / 2))

    def integral(to: Array, cut: Index) -> Array:
        """The running integral. Over a margin the value is that at the end of the cut."""
        first = cuts.first[cut]
        last = cuts.last[cut]
        piece = np.clip(np.searchsorted(reach, to) - 1, first, last)
        into = to - reach[piece]
        within = np.clip(into, 0, cuts.length[piece])
        there = low[piece] + (high - low)[piece] * within / cuts.length[piece]
        return running[piece] + within * (low[piece] + there) / 2 + (into - within) * there

    means = np.full(len(values), np.nan)
    for ends, position in ((cuts.low, reach[:-1]), (cuts.high, reach[1:])):
        at_place = ends.start == ends.end
        cut = cuts.cut[at_place]
        start = reach[cuts.first[cut]] - margin * cuts.margins[0, cut]
        end = reach[cuts.last[cut] + 1] + margin * cuts.margins[1, cut]
        half = np.minimum(width / 2, end - start)
        below = position[at_place] - half
        above = position[at_place] + half
        inside = integral(np.minimum(above, end), cut) - integral(np.maximum(below, start), cut)
        folded_up = integral(np.maximum(2 * start - below, start), cut) - integral(start, cut)
        folded_down = integral(end, cut) - integral(np.minimum(2 * end - above, end), cut)
        np.fmax.at(means, ends.start[at_place], (inside + folded_up + folded_down) / (2 * half))
    return np.clip(means, values.min(), values.max())


def _keep_totals(totals: scipy.sparse.csr_array, raw: Array, change: Array) -> Array:
    """As much of `change` as leaves the steel on every cut nearly as it was.

    Means taken at the points of an irregular mesh do not add up exactly. A cut that loses steel has
    its falls made smaller, and one that gains has its rises made smaller. No change at all keeps
    every total, so this always ends.
    """
    steel = totals @ raw
    rounding = 1e-9 * steel.max()
    rounds = 0
    while (np.abs(error := totals @ change) > _KEPT * steel + rounding).any():
        rounds += 1
        if rounds > _ROUNDS:
            out = np.abs(error) > _KEPT * steel + rounding
            change = np.where(out @ totals > 0, 0, change)
            continue
        for sign in (-1, 1):
            part = np.maximum(sign * change, 0)
            excess = np.maximum(sign * error - _AIM * steel, 0)
            out = np.flatnonzero(excess > rounding)
            rows = totals[out]
            share = excess[out] / (rows @ part)
            weight = np.ones(len(out)) @ rows
            change = change - sign * part * (share @ rows) / np.where(weight > 0, weight, 1)
    return change
