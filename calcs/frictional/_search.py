"""The outer search of Eq. 16: the difference X that makes each net lightest."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calcs.frictional import _kernel
from calcs.frictional._kernel import INADMISSIBLE, Plate, State
from calcs.frictional._problem import BLOCK, Problem
from calcs.tensor import principal
from calcs.typing import Array

_COARSE = np.radians(np.arange(0, 180, 5.0))
_DENSE = np.radians(np.arange(0, 180, 0.25))
_RESERVE = 1e-4
"""The share of k that is held back, to cover the planes between those of the dense check."""
_STEPS = (0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0, 1.25, 1.5, 2.0, 3.0, 5.0, 10.0, 30.0)
_WITHIN = 5e-5


def _minimum(f: Callable[[float, float], float]) -> _kernel.Bracket:
    """A tight bracket round the least `f`: steps outwards from zero, then golden sections.

    `f(x, enough)` may stop early once it knows that its value exceeds `enough`.
    """
    found = {0.0: f(0.0, math.inf)}
    if found[0.0] == 0:
        return 0.0, 0.0, 0.0, 0.0
    for sign in (1.0, -1.0):
        for step in _STEPS:
            lowest = min(found.values())
            found[sign * step] = value = f(
                sign * step, lowest if lowest < INADMISSIBLE else math.inf
            )
            if lowest < INADMISSIBLE and value > lowest:
                break
    xs = sorted(found)
    dips = [
        (left, x, right, found[x])
        for left, x, right in zip([xs[0], *xs], xs, [*xs[1:], xs[-1]], strict=False)
        if found[x] <= min(found[left], found[right])
    ]
    narrowed = []
    for bracket in sorted(dips, key=lambda dip: dip[3])[:3]:
        while bracket[2] - bracket[0] > _WITHIN * min(max(bracket[3], 1e-6), 1.0):
            x = _kernel.probe(bracket)
            bracket = _kernel.narrow(bracket, x, f(x, bracket[3]))
        narrowed.append(bracket)
        if bracket[3] < INADMISSIBLE:
            break
    return min(narrowed, key=lambda dip: dip[3])


@dataclass
class Net:
    """One net, seen as the bottom one, in the kernel's units. `x` is its current Sx - Sy."""

    plate: Plate
    planes: Array
    x: float = 0.0
    recent: tuple[float, float] = (0.0, 0.0)

    def boundary(self, x: float, other: float, enough: float = math.inf) -> float:
        """F(X) of Eq. 14, from the few `planes`, when the other net has X = `other`.

        If a plane that was critical of late already needs more than `enough`, that is returned.
        """
        y, theta = _kernel.worst_unless(self.plate, self.planes, x, other, self.recent, enough)
        if abs(theta - self.recent[0]) > 0.1:
            self.recent = theta, self.recent[0]
        else:
            self.recent = theta, self.recent[1]
        return max(y, abs(x))

    def critical(self, x: float, other: float) -> tuple[float, State]:
        """The worst of all planes, and its state."""
        _, theta = _kernel.worst(self.plate, np.union1d(_DENSE, self.planes), x, other, 1e-7)
        return theta, _kernel.least(self.plate, theta, x, other)

    def lighten(self, other: "Net", *, linked: bool = False) -> tuple[float, State]:
        """Move `x` to the optimum, which counts the other net's weight if they are `linked`.

        If the dense check finds a worse plane than the search saw, the search repeats with it.
        """

        def weight(x: float, enough: float) -> float:
            if linked:
                return self.boundary(x, other.x) + other.boundary(other.x, x)
            return self.boundary(x, other.x, enough)

        for _ in range(4):
            left, self.x, right, _least = _minimum(weight)
            outer = max(left, right, key=abs)
            if self.boundary(outer, other.x) == abs(outer):
                self.x = outer  # One direction needs no bars, and this end gives it exactly none.
            expected = self.boundary(self.x, other.x)
            theta, state = self.critical(self.x, other.x)
            if expected >= INADMISSIBLE or _kernel.cost(state) <= expected * (1 + 2 * _WITHIN):
                return theta, state
            self.planes = np.union1d(self.planes, theta)

        # The optimum is at a cliff, where a narrow range of planes loses its state: step back.
        near = [self.x + sign * _WITHIN * 2**i for i in range(12) for sign in (1, -1)]
        self.x = min(near, key=lambda x: max(_kernel.cost(self.critical(x, other.x)[1]), abs(x)))
        return self.critical(self.x, other.x)


class Nets:
    """Both nets of one problem. Forces are divided by `scale`, and lengths by the thickness."""

    def __init__(self, p: Problem) -> None:
        n, m = np.array(p.components[:3]), np.array(p.components[3:]) / p.h
        self.scale = float(np.abs(n).max() + np.abs(m).max()) or p.fc * p.h
        n, m, dx, dy = n / self.scale, m / self.scale, p.dx / p.h, p.dy / p.h
        section = dx, dy, BLOCK * p.fc * p.h / self.scale, p.k * (1 - _RESERVE), p.dowel

        # The concrete alone carries the moments about a bar level. It is nearest to sliding where
        # their normal component vanishes or, failing that, where they are most oblique.
        levels = np.array([0, dx - 0.5, dy - 0.5, 0.5 - dx, 0.5 - dy] if n.any() else [0.0])
        first, second, angle = principal(*(m[:, None] - n[:, None] * levels))
        turn = np.arctan2(np.sqrt(abs(first) + 1e-12), np.sqrt(abs(second) + 1e-12))
        suspects = np.concatenate([np.radians(angle) + turn, np.radians(angle) - turn])
        planes = np.union1d(_COARSE, suspects % math.pi)

        self.bottom = Net(Plate._make([*n.tolist(), *m.tolist(), *section]), planes)
        self.top = Net(Plate._make([*n.tolist(), *(-m).tolist(), *section]), planes)
        self.all_sag = bool(second[:3].min() > 0)

    def lighten(self) -> list[tuple[float, State]]:
        """Optimise the nets. Returns each one's critical plane and state, the bottom net's first.

        Planes in tension throughout link the nets, which are then optimised together.
        """
        p = self.bottom.plate
        pull_x, pull_y = p.mx / (p.dx - 0.5), p.my / (p.dy - 0.5)
        if p.nxy == p.mxy == 0 and p.nx >= abs(pull_x) and p.ny >= abs(pull_y):
            # The bars alone carry this load, but only at one X each, which a search would miss.
            for net, side in ((self.bottom, 1), (self.top, -1)):
                net.x = (p.nx - p.ny + side * (pull_x - pull_y)) / 2
            xs = self.bottom.x, self.top.x
            return [self.bottom.critical(*xs), self.top.critical(*xs[::-1])]

        bottom = self.bottom.lighten(self.top)
        if self.all_sag:
            return [bottom]
        top = self.top.lighten(self.bottom)
        if principal(p.nx, p.ny, p.nxy)[0] > 0:
            self._lighten_together()
            self.bottom.lighten(self.top, linked=True)
            top = self.top.lighten(self.bottom, linked=True)
            bottom = self.bottom.critical(self.bottom.x, self.top.x)
        return [bottom, top]

    def _lighten_together(self) -> None:
        from scipy.optimize import minimize

        def weight(xs: Array) -> float:
            return self.bottom.boundary(xs[0], xs[1]) + self.top.boundary(xs[1], xs[0])

        start = np.array([self.bottom.x, self.top.x])
        if 0 < (total := weight(start)) < INADMISSIBLE:
            corners = start + total * np.array([[0, 0], [0.05, 0.02], [-0.02, 0.05]])
            options = {"initial_simplex": corners, "xatol": _WITHIN * total}
            found = minimize(weight, start, method="Nelder-Mead", options=options)
            self.bottom.x, self.top.x = found.x.tolist()
