"""Spreading the peaks of a layer of steel across its bars. Lengths are m.

Each point takes the mean over a width centred on it, along the cut across the bars. Where the width
passes the end of the cut it is folded back, which keeps the steel on the cut.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from calcs.io._table import Index, Mesh
from calcs.project._concrete import Concrete
from calcs.project._cuts import Cuts, Lines
from calcs.project._mesh import quartered
from calcs.project._panels import SAME_PLACE, places
from calcs.project._totals import Totals
from calcs.typing import Array

NODES = (0.0,)
CENTRES = (1.0,)
EITHER = NODES + CENTRES
"""What the points may be, as the share of a cut's margins that is concrete."""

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
    def among(
        cls, xy: Array, members: Index, kinds: tuple[float, ...] = EITHER, mesh: Mesh | None = None
    ) -> Region:
        """The region of some of a plane's points. No steel is spread over the others."""
        low = xy[members].min(axis=0) - SAME_PLACE
        high = xy[members].max(axis=0) + SAME_PLACE
        among = ((xy >= low) & (xy <= high)).all(axis=1)
        among[members] = False
        distinct, place = places(np.concatenate([xy[members], xy[among]]))
        own, others = np.split(place, [len(members)])
        if mesh:
            number = np.full(len(xy), -1)
            number[members] = own
            number[among] = others
            concrete = Concrete.of(distinct, mesh.of(number))
        else:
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
        concrete = self.concrete
        used = concrete.sure & (np.ptp(turned.imag[concrete.corners], axis=1) <= _COARSE * width)
        spread = np.full(steel.shape, np.nan)
        pairs = concrete.pairs()
        pairs = pairs[used[pairs].all(axis=1)]
        quarters, extend = quartered(concrete.corners[pairs], len(self.xy))
        plain = used.copy()
        plain[pairs] = False
        corners = np.concatenate([concrete.corners[plain], quarters])
        rim = np.append(concrete.rim[plain], np.full(len(quarters), False))
        others = concrete.corners[~used]
        u, v = extend @ turned.real, extend @ turned.imag
        # Between two rows of a grid of quadrilaterals, a cut's steel is a weighted mean of theirs.
        lines = Lines.through(u, v, np.concatenate([corners, others]), between=not concrete.grid)
        cuts = Cuts.along(lines, corners)
        if cuts is None:
            return spread
        totals = Totals.on(cuts, rim, others, self.kinds).after(extend)
        counts = np.maximum(np.bincount(self.place, minlength=len(self.xy)), 1)
        for layer, values in enumerate(steel.T):
            raw = np.bincount(self.place, values, len(self.xy)) / counts
            means = _means(cuts, extend @ raw, width, float(np.mean(self.kinds)))[: len(raw)]
            change = totals.keep(raw, np.nan_to_num(means - raw))
            spread[:, layer] = np.where(np.isnan(means), np.nan, raw + change)[self.place]
        return spread


def _means(cuts: Cuts, values: Array, width: float, margin: float) -> Array:
    """The mean over `width` at each place, or NaN. Where two cuts meet, the larger of the two."""
    pieces = cuts.pieces
    low = pieces.low.of(values)
    high = pieces.high.of(values)
    # With the cuts laid end to end, one running integral serves them all.
    reach = np.append(0, np.cumsum(pieces.length))
    running = np.append(0, np.cumsum(pieces.length * (low + high) / 2))

    def integral(to: Array, cut: Index) -> Array:
        """The running integral. Over a margin the value is that at the end of the cut."""
        first = cuts.first[cut]
        last = cuts.last[cut]
        piece = np.clip(np.searchsorted(reach, to) - 1, first, last)
        into = to - reach[piece]
        within = np.clip(into, 0, pieces.length[piece])
        there = low[piece] + (high - low)[piece] * within / pieces.length[piece]
        return running[piece] + within * (low[piece] + there) / 2 + (into - within) * there

    means = np.full(len(values), np.nan)
    for ends, position in ((pieces.low, reach[:-1]), (pieces.high, reach[1:])):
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
