"""Straight cuts through a mesh of triangles, along which a field is linear piece by piece."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._table import Index, Mask
from calcs.project._wedges import ranges
from calcs.typing import Array

_SNAP = 1 / 12  # A point lies on a cut that passes within this share of an element.
_APART = 1 / 3  # Lines between the rows of a mesh lie at most this share of an element apart.
BEFORE, BEYOND, BOTH = 1, 2, 3
"""The sides of a line: at lower u, at higher u, or both."""


@dataclass(frozen=True)
class Ends:
    """Points on the sides of triangles, each `share` of the way from one place to another."""

    start: Index
    end: Index
    share: Array

    def of(self, values: Array) -> Array:
        return values[self.start] + self.share * (values[self.end] - values[self.start])

    def take(self, which: Index | Mask) -> Ends:
        return Ends(self.start[which], self.end[which], self.share[which])

    def where(self, mask: Mask, other: Ends) -> Ends:
        """These ends where `mask` holds, and the others elsewhere."""
        start = np.where(mask, self.start, other.start)
        end = np.where(mask, self.end, other.end)
        return Ends(start, end, np.where(mask, self.share, other.share))

    def weights(self, row: Index, weight: Array, shape: tuple[int, int]) -> scipy.sparse.csr_array:
        """The matrix that adds `weight` times the value at each end to its row."""
        to_start = scipy.sparse.csr_array(
            (weight * (1 - self.share), (row, self.start)), shape=shape
        )
        return to_start + scipy.sparse.csr_array(
            (weight * self.share, (row, self.end)), shape=shape
        )


@dataclass(frozen=True)
class Pieces:
    """The parts of some lines that lie in single triangles, in order of u and then v.

    Attributes:
        low: The lower end of each.
        high: Its upper end.
        length: Its length.
        on: Its line.
        triangle: Its triangle.
        flanks: The sides of the line on which the triangle lies.
    """

    low: Ends
    high: Ends
    length: Array
    on: Index
    triangle: Index
    flanks: Index

    def take(self, which: Index | Mask) -> Pieces:
        return Pieces(
            self.low.take(which),
            self.high.take(which),
            self.length[which],
            self.on[which],
            self.triangle[which],
            self.flanks[which],
        )

    def integrals(self, row: Index, shape: tuple[int, int]) -> scipy.sparse.csr_array:
        """The matrix that adds the integral over each piece to its row."""
        half = self.length / 2
        return self.low.weights(row, half, shape) + self.high.weights(row, half, shape)

    def each(self, places: int) -> scipy.sparse.csr_array:
        """The matrix that integrates over each piece."""
        return self.integrals(np.arange(len(self.on)), (len(self.on), places))


@dataclass(frozen=True)
class Lines:
    """Lines u = constant, through every place of a mesh.

    Attributes:
        at: The u of each line.
        line: The line of each place, which may pass a little to one side of it.
        u: The position of each place across the lines.
        v: Its position along them.
        node: For each place, the first that lies at the same node.
    """

    at: Array
    line: Index
    u: Array
    v: Array
    node: Index

    @classmethod
    def through(cls, u: Array, v: Array, node: Index, corners: Index, *, between: bool) -> Lines:
        """The fewest lines that leave no place far from one, and more `between` rows if asked."""
        corners = node[corners]
        size = np.full(len(u), np.inf)
        np.minimum.at(size, corners, np.ptp(u[corners], axis=1, keepdims=True))
        slack = _SNAP * size
        used = np.unique(corners)
        line = np.zeros(len(u), dtype=np.int32)
        lines: list[float] = []
        for place in used[np.argsort((u + slack)[used])].tolist():
            if not lines or u[place] - slack[place] > lines[-1]:
                at = u[place] + slack[place]
                if between and lines and (count := int((at - lines[-1]) / (_APART * size[place]))):
                    lines.extend(np.linspace(lines[-1], at, count + 2)[1:-1])
                lines.append(at)
            line[place] = len(lines) - 1
        return cls(np.array(lines), line[node], u, v, node)

    def flanks(self, corners: Index) -> Index:
        """For each place, the sides of its line on which its triangles lie."""
        line = self.line[corners]
        before = line > line.min(axis=1, keepdims=True)
        beyond = line < line.max(axis=1, keepdims=True)
        flanks = np.zeros(len(self.line), dtype=int)
        np.bitwise_or.at(flanks, corners, BEFORE * before + BEYOND * beyond)
        return flanks

    def pieces(self, corners: Index) -> Pieces:
        """The parts of the lines in some triangles."""
        line = self.line
        corners = np.take_along_axis(corners, line[corners].argsort(axis=1), axis=1)
        first, last = line[corners[:, ::2]].T
        triangle, on = ranges(first, last + (last > first))
        left, middle, right = corners[triangle].T
        at = self.at[on]

        def crossing(start: Index, end: Index) -> Ends:
            """Where the lines cross some sides. A crossing at a place starts and ends there."""
            share = (at - self.at[line[start]]) / (self.at[line[end]] - self.at[line[start]])
            # A line bends to meet its own places, and crosses other sides where it truly does.
            gone = at - self.u[start]
            whole = self.u[end] - self.u[start]
            np.divide(gone, whole, out=share, where=(share % 1 > 0) & (gone > 0) & (gone < whole))
            return Ends(np.where(share == 1, end, start), np.where(share == 0, start, end), share)

        before = (on < line[middle]) | (line[middle] == line[right])
        one = crossing(left, right)
        other = crossing(np.where(before, left, middle), np.where(before, middle, right))
        rising = one.of(self.v) < other.of(self.v)
        low = one.where(rising, other)
        high = other.where(rising, one)
        bottom = low.of(self.v)
        length = high.of(self.v) - bottom
        flanks = BEFORE * (on > line[left]) + BEYOND * (on < line[right])
        kept = np.flatnonzero(length > 0)
        kept = kept[np.lexsort((bottom[kept], on[kept]))]
        return Pieces(low, high, length, on, triangle, flanks).take(kept)


@dataclass(frozen=True)
class Cuts:
    """The unbroken runs of concrete along some lines.

    A cut ends at an edge or an opening. One that runs along the side of an opening also ends at
    its corners, since the bars that pass above an opening are not those that stop beside it.

    Attributes:
        lines: The lines.
        pieces: Their pieces.
        cut: The cut of each piece.
        first: The first piece of each cut.
        last: The last one.
        margins: Half an element at the lower and the upper end of each cut, [end, cut]: the
            concrete that lies beyond it if the places are the centres of elements.
    """

    lines: Lines
    pieces: Pieces
    cut: Index
    first: Index
    last: Index
    margins: Array

    @classmethod
    def along(cls, lines: Lines, pieces: Pieces, corners: Index, side: int) -> Cuts | None:
        """The cuts just to one `side` of the lines, or on them. None if there are none."""
        pieces = pieces.take(pieces.flanks & side > 0)
        if not len(pieces.on):
            return None
        pieces.flanks[:] &= side
        # A side that lies on a line is met once from each of its triangles.
        twice = (np.diff(pieces.on) == 0) & (np.diff(pieces.low.of(lines.v)) == 0)
        pieces.flanks[:-1][twice] |= pieces.flanks[1:][twice]
        pieces = pieces.take(np.append(True, ~twice))

        node = lines.node
        touching = node[pieces.low.start[1:]] == node[pieces.high.start[:-1]]
        touching &= node[pieces.low.end[1:]] == node[pieces.high.end[:-1]]
        touching &= np.diff(pieces.on) == 0
        starts = np.append(True, ~touching | (np.diff(pieces.flanks) != 0))
        first = np.flatnonzero(starts)
        last = np.append(first[1:], len(starts)) - 1
        half = np.ptp(lines.v[corners], axis=1)[pieces.triangle] / 2
        free = np.concatenate([[True], ~touching, [True]])
        margins = np.array([half[first] * free[first], half[last] * free[last + 1]])
        return cls(lines, pieces, np.cumsum(starts) - 1, first, last, margins)

    def totals(self) -> scipy.sparse.csr_array:
        """The matrix that integrates over each cut."""
        return self.pieces.integrals(self.cut, (len(self.first), len(self.lines.v)))

    def beyond(self) -> scipy.sparse.csr_array:
        """The matrix that integrates over the two margins of each cut."""
        shape = len(self.first), len(self.lines.v)
        rows = np.arange(len(self.first))
        lower = self.pieces.low.take(self.first).weights(rows, self.margins[0], shape)
        return lower + self.pieces.high.take(self.last).weights(rows, self.margins[1], shape)
