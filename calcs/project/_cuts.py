"""Straight cuts through a mesh of triangles, along which a field is linear piece by piece."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.

from calcs.io._table import Index, Mask
from calcs.typing import Array

_SNAP = 1 / 12  # A point lies on a cut that passes within this share of an element.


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
class Cuts:
    """Cuts u = constant through every place, as pieces in order of u and then v.

    A cut ends at an edge or an opening. One that runs along the side of an opening also ends at
    its corners, since the bars that pass above an opening are not those that stop beside it.

    Attributes:
        low: The lower end of each piece.
        high: Its upper end.
        length: Its length.
        cut: The number of its cut.
        first: The first piece of each cut.
        last: The last one.
        margins: Half an element at the lower and the upper end of each cut, [end, cut]: the
            concrete that lies beyond it if the places are the centres of elements.
    """

    low: Ends
    high: Ends
    length: Array
    cut: Index
    first: Index
    last: Index
    margins: Array

    @classmethod
    def through(cls, u: Array, v: Array, corners: Index) -> Cuts | None:
        """None if the triangles have no extent along v."""
        if not len(corners):
            return None
        lines, line = _lines(u, corners)
        corners = np.take_along_axis(corners, line[corners].argsort(axis=1), axis=1)
        corners = corners[line[corners[:, 0]] < line[corners[:, 2]]]
        count = line[corners[:, 2]] - line[corners[:, 0]] + 1
        triangle = np.repeat(np.arange(len(corners)), count)
        left, middle, right = corners[triangle].T
        on = line[left] + np.arange(len(triangle)) - (np.cumsum(count) - count)[triangle]

        def crossing(start: Index, end: Index) -> Ends:
            """Where the lines cross some sides. A crossing at a place starts and ends there."""
            share = (lines[on] - lines[line[start]]) / (lines[line[end]] - lines[line[start]])
            return Ends(np.where(share == 1, end, start), np.where(share == 0, start, end), share)

        before = (on < line[middle]) | (line[middle] == line[right])
        one = crossing(left, right)
        other = crossing(np.where(before, left, middle), np.where(before, middle, right))
        rising = one.of(v) < other.of(v)
        low = one.where(rising, other)
        high = other.where(rising, one)
        bottom = low.of(v)
        length = high.of(v) - bottom
        pieces = np.flatnonzero(length > 0)
        if not len(pieces):
            return None
        pieces = pieces[np.lexsort((bottom[pieces], on[pieces]))]

        # A side that lies on a line is met once from each of its triangles.
        flanks = (on > line[left]).astype(int) + 2 * (on < line[right])
        twice = (np.diff(on[pieces]) == 0) & (np.diff(bottom[pieces]) == 0)
        flanks[pieces[:-1][twice]] |= flanks[pieces[1:][twice]]
        pieces = np.delete(pieces, np.flatnonzero(twice) + 1)

        low = low.take(pieces)
        high = high.take(pieces)
        touching = (low.start[1:] == high.start[:-1]) & (low.end[1:] == high.end[:-1])
        touching &= np.diff(on[pieces]) == 0
        starts = np.append(True, ~touching | (np.diff(flanks[pieces]) != 0))
        first = np.flatnonzero(starts)
        last = np.append(first[1:], len(pieces)) - 1
        half = np.ptp(v[corners], axis=1)[triangle[pieces]] / 2
        free = np.concatenate([[True], ~touching, [True]])
        margins = np.array([half[first] * free[first], half[last] * free[last + 1]])
        return cls(low, high, length[pieces], np.cumsum(starts) - 1, first, last, margins)

    def totals(self, margin: Array) -> scipy.sparse.csr_array:
        """The matrix that integrates over each cut, and each place's share of the margins."""
        shape = len(self.first), len(margin)
        matrix = self.low.weights(self.cut, self.length / 2, shape)
        matrix += self.high.weights(self.cut, self.length / 2, shape)
        tips = self.low.take(self.first), self.high.take(self.last)
        for tip, beyond in zip(tips, self.margins, strict=True):
            matrix += tip.weights(np.arange(len(self.first)), tip.of(margin) * beyond, shape)
        return matrix


def _lines(u: Array, corners: Index) -> tuple[Array, Index]:
    """The fewest values of u that leave no place far from one, and each place's line."""
    slack = np.full(len(u), np.inf)
    np.minimum.at(slack, corners, _SNAP * np.ptp(u[corners], axis=1, keepdims=True))
    used = np.unique(corners)
    line = np.zeros(len(u), dtype=np.int32)
    lines = [-np.inf]
    for place in used[np.argsort((u + slack)[used])].tolist():
        if u[place] - slack[place] > lines[-1]:
            lines.append(u[place] + slack[place])
        line[place] = len(lines) - 1
    return np.array(lines), line
