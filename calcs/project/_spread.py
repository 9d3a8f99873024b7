"""Spreading the peaks of a layer of steel across its bars. Lengths are m.

Each point takes the mean over a width centred on it, along the cut across the bars. Where the width
passes the end of the cut it is folded back, which keeps the steel on the cut.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._keys import first_rows
from calcs.io._table import Index, Mask
from calcs.project._concrete import Concrete
from calcs.project._cuts import BEFORE, BEYOND, BOTH, Cuts, Lines
from calcs.project._keep import Family, keep
from calcs.project._mesh import Elements, centred
from calcs.project._panels import SAME_PLACE, places
from calcs.project._sweep import Sweep
from calcs.project._totals import Totals
from calcs.typing import Array

NODES = (0.0,)
CENTRES = (1.0,)
EITHER = NODES + CENTRES
"""What the points may be, as the share of a cut's margins that is concrete."""

_SEAMS = 0.25  # Seams between parts of a mesh repeat less than this share of its places.
_EDGES = 9  # A mesh has fewer places on the sides of its elements than this for each inner corner.
_JUMP = 0.1  # Values at one place that differ by this share of the peak are more than scatter.
_INSIDE = 1.9 * np.pi  # Triangles fill more than this angle around a place that is on no edge.
_COARSE = 1.001  # Points farther apart than the width say nothing of its mean; 0.1 % for rounding.


@dataclass(frozen=True)
class Region:
    """Concrete of one panel and one thickness, over which steel may be spread.

    Attributes:
        xy: The places, which have one value each.
        node: For each place, the first that lies at the same node.
        place: The place of each of the region's points.
        concrete: The triangles between them.
        kinds: `NODES`, `CENTRES` or `EITHER`.
        reach: If the points are nodes of known elements, the triangles in which their steel
            counts. Those at another thickness or a point with no design are among them.
    """

    xy: Array
    node: Index
    place: Index
    concrete: Concrete
    kinds: tuple[float, ...]
    reach: Concrete | None

    @classmethod
    def among(
        cls,
        xy: Array,
        members: Index,
        kinds: tuple[float, ...] = EITHER,
        elements: Elements | None = None,
    ) -> Region:
        """The region of some of a plane's points. No steel is spread over the others."""
        low = xy[members].min(axis=0) - SAME_PLACE
        high = xy[members].max(axis=0) + SAME_PLACE
        among = ((xy >= low) & (xy <= high)).all(axis=1)
        if elements:
            among[elements.beside(members)] = True
        among[members] = False
        points = np.append(members, np.flatnonzero(among))
        nodes, node = places(np.c_[xy[points], elements.node[points]] if elements else xy[points])
        if elements and elements.unaveraged:
            distinct = xy[points]
            place: Index = np.arange(len(points))
            first = first_rows(node, len(nodes))[node]
        else:
            distinct = nodes[:, :2]
            place = node
            first = np.arange(len(nodes))
        own, others = np.split(place, [len(members)])
        if elements:
            concrete = Concrete.of(distinct, elements.among(points).mesh.renumbered(place))
        else:
            concrete = Concrete.between(distinct)
        mine = np.isin(concrete.corners, own)
        # A rib one element wide has no nodes but those that it shares with the slab on each side.
        # So has the triangle in a corner of the region, but one of its nodes is in no other.
        shared = np.isin(concrete.corners, others).all(axis=1)
        shared &= np.isin(concrete.corners, concrete.corners[~shared]).sum(axis=1) != 2
        if not mine.all() or len(xy) > len(place):
            kinds = tuple({*kinds, *CENTRES})  # The concrete may go on half way to the others.
        inside = np.asarray(mine.all(axis=1) & ~shared)
        reach = None
        if concrete.nodes.any():
            touched = inside | np.isin(concrete.corners, np.setdiff1d(own, others)).any(axis=1)
            reach = concrete.take(np.isin(concrete.cell, concrete.cell[touched]))
        return cls(distinct, first, own, concrete.take(inside), kinds, reach)

    @property
    def stacked(self) -> bool:
        """Whether places repeat as in storeys that have no z and no key, and not as in a mesh.

        The unaveraged nodes of a mesh have one element at some corner, and four or more inside.
        """
        counts = np.bincount(self.place)
        counts = counts[counts > 0]
        few = np.mean((counts == 2) | (counts == 3))
        return bool(np.gcd.reduce(counts) > 1 or few > max(_SEAMS, _EDGES * np.mean(counts > 3)))

    def jumps(self, steel: Array) -> Mask:
        """The points whose `steel`, [point, layer], is far above that of another at their place."""
        least = np.full((len(self.xy), steel.shape[1]), np.inf)
        np.minimum.at(least, self.place, steel)
        return np.asarray((steel - least[self.place] > _JUMP * steel.max(axis=0)).any(axis=1))

    def spread(self, steel: Array, direction: float, width: float) -> Array:
        """`steel`, [point, layer], averaged across bars that run at `direction` degrees.

        A point that is not averaged, as for want of neighbours within the width, gets NaN.
        """
        spread = np.full(steel.shape, np.nan)
        if (across := self._across(direction, width)) is None:
            return spread
        counts = np.maximum(np.bincount(self.place, minlength=len(self.xy)), 1)
        mixed = self._mixed(steel, across.line[: len(self.xy)])
        for layer, values in enumerate(steel.T):
            raw = np.bincount(self.place, values, len(self.xy)) / counts
            means = np.where(mixed, np.nan, across.means(raw, width, float(np.mean(self.kinds))))
            change = keep(raw, np.nan_to_num(means - raw), across.totals)
            # Values at one place may differ by a jump along the bars, so each keeps its own lead.
            change = np.where(np.isnan(means), np.nan, change)[self.place]
            spread[:, layer] = np.maximum(values + change, 0)
        return spread

    def _mixed(self, steel: Array, line: Index) -> Mask:
        """The places on each `line` where unlike meshes may meet at a jump in the `steel`.

        Some places there have the values of both sides. Others have those of one side, and so
        fewer than the four or more that surround a place inside a mesh.
        """
        concrete = self.concrete
        around = np.bincount(concrete.corners.ravel(), concrete.angles.ravel(), len(self.xy))
        one_sided = (around > _INSIDE) & (np.bincount(self.place, minlength=len(self.xy)) < 4)
        return np.isin(line, np.intersect1d(line[self.place[self.jumps(steel)]], line[one_sided]))

    def _across(self, direction: float, width: float) -> _Across | None:
        turned = (self.xy - self.xy.mean(axis=0)) @ [1, 1j] * np.exp(-1j * np.radians(direction))
        concrete = self.concrete
        used = concrete.sure & (concrete.extent(turned.imag) <= _COARSE * width)
        # Between two rows of a grid of quadrilaterals, a cut's steel is a weighted mean of theirs.
        between = not concrete.in_rows(turned.real)
        hollow = concrete.hollow(used) & between
        fans, extend = centred(concrete.corners[hollow], concrete.cell[hollow], len(self.xy))
        corners = np.concatenate([concrete.corners[used & ~hollow], fans])
        others = concrete.corners[~used]
        node = np.append(self.node, np.arange(len(self.xy), extend.shape[0]))
        u, v = extend @ turned.real, extend @ turned.imag
        every = np.concatenate([corners, others])
        lines = Lines.through(u, v, node, every, between=between and not self.reach)
        # Where places coincide the steel can jump, as over a wall, so each side has its own cut.
        sides = (BEFORE, BEYOND) if len(places(self.xy)[0]) < len(self.xy) else (BOTH,)
        pieces = lines.pieces(corners)
        cuts = {side: one for side in sides if (one := Cuts.along(lines, pieces, corners, side))}
        if not cuts:
            return None

        families: list[Family] = []
        if not self.reach:  # Then no element's nodes are known, and so there are no middles.
            rim = concrete.rim[used]
            families += [Totals.on(each, rim, others, self.kinds) for each in cuts.values()]
        # A guessed grid has no diagonals to follow, and a cut through centres lacks its margins.
        if self.reach or (between and self.kinds != CENTRES):
            swept = self.reach or concrete.take(concrete.sure)
            own = np.bincount(self.place, minlength=len(self.xy)) > 0
            families.append(Sweep.across(swept, turned.real, turned.imag, self.node, own))
        return _Across(cuts, lines.line, lines.flanks(corners), extend, families)


@dataclass(frozen=True)
class _Across:
    """The cuts across one set of bars.

    Attributes:
        cuts: Those on each side of the lines.
        line: The line of each place.
        flanks: The sides on which each place has concrete.
        extend: The matrix that gives values to the middles of quadrilaterals too.
        totals: The steel on the cuts, and on all between them if the mesh is known well enough.
    """

    cuts: dict[int, Cuts]
    line: Index
    flanks: Index
    extend: scipy.sparse.csr_array
    totals: list[Family]

    def means(self, values: Array, width: float, margin: float) -> Array:
        """The mean at each place, or NaN. One with concrete on both sides takes the larger."""
        means = np.full(len(self.flanks), np.nan)
        for side, cuts in self.cuts.items():
            found = _means(cuts, self.extend @ values, width, margin)[cuts.lines.node]
            means = np.fmax(means, np.where(self.flanks & side, found, np.nan))
        return means[: len(values)]


def _means(cuts: Cuts, values: Array, width: float, margin: float) -> Array:
    """The mean over `width` at each node, or NaN. Where two cuts meet, the larger of the two."""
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
        node = cuts.lines.node[ends.start[at_place]]
        np.fmax.at(means, node, (inside + folded_up + folded_down) / (2 * half))
    return np.clip(means, values.min(), values.max())
