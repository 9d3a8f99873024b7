"""The outer search of Eq. 16: the difference X that makes each net lightest."""

import math
from dataclasses import dataclass

import numpy as np

from calcs._checks import Array
from calcs._tensor import principal
from calcs.frictional import _kernel
from calcs.frictional._kernel import TOLERANCE, Plate, State
from calcs.frictional._problem import BLOCK, Problem

_COARSE = np.radians(np.arange(0, 180, 5.0))
_DENSE = np.radians(np.arange(0, 180, 0.25))
_RESERVE = 1e-4
"""The share of k that is held back, to cover the planes between those of the dense check."""
_STARTS = (0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0, 1.25, 1.5, 2.0, 3.0, 5.0, 10.0, 30.0)
_WITHIN = 1e-5
_INADMISSIBLE = 1e12


@dataclass
class Net:
    """One net, seen as the bottom one, in the kernel's units. `x` is its current Sx - Sy."""

    plate: Plate
    suspects: Array
    x: float = 0.0

    def planes(self, *, dense: bool) -> Array:
        return np.sort(np.concatenate([_DENSE if dense else _COARSE, self.suspects]))

    def critical(self, x: float, other: float) -> tuple[float, State]:
        """The worst of all planes at `x`, and its state, when the other net has X = `other`."""
        _, theta = _kernel.worst(self.plate, self.planes(dense=True), x, other, 1e-7)
        return theta, _kernel.least(self.plate, theta, x, other)

    def lighten(self, other: float) -> tuple[float, State]:
        """Move `x` to the optimum, and return `critical` there.

        The search sees few planes. If the dense check finds a worse one, it joins them.
        """
        for _ in range(12):
            self.x, expected = self._least(self.planes(dense=False), other)
            theta, state = self.critical(self.x, other)
            if expected >= _INADMISSIBLE or _kernel.cost(state) <= expected * (1 + 10 * _WITHIN):
                break
            self.suspects = np.append(self.suspects, theta)
        return theta, state

    def _least(self, planes: Array, other: float) -> tuple[float, float]:
        """X and F(X) at the minimum: steps outwards from zero, then golden sections."""

        def f(x: float) -> float:
            return max(_kernel.worst(self.plate, planes, x, other, 2e-4)[0], abs(x))

        found = {0.0: f(0.0)}
        if found[0.0] == 0:
            return 0.0, 0.0
        for sign in (1.0, -1.0):
            for start in _STARTS:
                lowest = min(found.values())
                found[sign * start] = value = f(sign * start)
                if lowest < _INADMISSIBLE and value > lowest:
                    break
        xs = sorted(found)
        brackets = [
            (left, x, right, found[x])
            for left, x, right in zip([xs[0], *xs], xs, [*xs[1:], xs[-1]], strict=False)
            if found[x] <= min(found[left], found[right])
        ]
        results = []
        for bracket in sorted(brackets, key=lambda b: b[3])[:3]:
            while bracket[2] - bracket[0] > _WITHIN * min(bracket[3], 1.0):
                x = _probe(bracket)
                bracket = _narrow(bracket, x, f(x))
            left, x, right, value = bracket
            # Where one direction needs no bars, the outer end gives it exactly none.
            idle = value < abs(x) * (1 + 10 * _WITHIN) and f(far := max(left, right, key=abs))
            results.append((far, idle) if idle and idle == abs(far) else (x, value))
            if value < _INADMISSIBLE:
                break
        return min(results, key=lambda result: result[1])


_probe, _narrow = _kernel.probe.py_func, _kernel.narrow.py_func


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
        both = np.concatenate([np.radians(angle) + turn, np.radians(angle) - turn])
        suspects = np.unique(both % math.pi)

        self.bottom = Net(Plate(*n.tolist(), *m.tolist(), *section), suspects)
        self.top = Net(Plate(*n.tolist(), *(-m).tolist(), *section), suspects)
        self.sagging = bool(second[:3].min() > 0)
        """Whether the block lies at the top face on every plane."""

    def lighten(self) -> list[tuple[float, State]]:
        """Optimise the nets, and return the critical plane of each, the bottom net first.

        Planes in tension throughout link the nets weakly, so these are then optimised in turn.
        """
        bottom = self.bottom.lighten(0.0)
        if self.sagging:
            return [bottom]
        top = self.top.lighten(self.bottom.x)
        plate = self.bottom.plate
        if principal(plate.nx, plate.ny, plate.nxy)[0] > 0:
            self.bottom.lighten(self.top.x)
            top = self.top.lighten(self.bottom.x)
            bottom = self.bottom.critical(self.bottom.x, self.top.x)
        return [bottom, top]


def admissible(state: State) -> bool:
    return state.excess <= TOLERANCE
