"""The outer search of Eq. 16: the difference X that makes each net lightest."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calcs.frictional import _kernel
from calcs.frictional._minimum import WITHIN, minimum
from calcs.frictional._problem import BLOCK, Problem
from calcs.frictional._state import INADMISSIBLE, Plate, State, cost
from calcs.tensor import principal
from calcs.typing import Array

_COARSE = np.radians(np.arange(0, 180, 5.0))
"""The planes from which the search starts, as in the paper's coarse scan."""
_DENSE = np.radians(np.arange(0, 180, 0.25))
"""The planes on which its answer is checked."""
_RESERVE = 1e-4
"""The share of k that is held back, to cover the planes between those of the dense check."""
_CHECK_WITHIN = 1e-7
_RIVAL_WITHIN = 1e-6
"""Radians to which a plane is found, if it is checked or named. Results show 0.0001°."""
_SAME_PEAK = 0.1
"""Radians. Critical planes that are closer than this are one peak that has moved with X."""
_SEARCHES = 4
"""How often the search may run, each time with one more plane from the dense check."""
_STEPS_BACK = [sign * WITHIN * 2**i for i in range(12) for sign in (1, -1)]
"""Changes to X, from its precision up to a tenth of the load."""
_SIMPLEX = np.array([[0, 0], [0.05, 0.02], [-0.02, 0.05]])
"""First steps for both X, as shares of the weight: small, since each net is near its optimum."""
_NO_MOMENT = 1e-12
"""Added to both principal moments, so that where they vanish the planes at 45° are suspected."""


class Critical(NamedTuple):
    """A plane, in radians, and its state."""

    theta: float
    state: State


@dataclass
class Net:
    """One net, seen as the bottom one, in the kernel's units.

    Attributes:
        plate: The load and section.
        planes: The few planes that the search looks at.
        x: The net's current Sx - Sy. In the methods, `other` is that of the other net.
        recent: The last two distinct planes that were critical, the latest first.
    """

    plate: Plate
    planes: Array
    x: float = 0.0
    recent: tuple[float, float] = (0.0, 0.0)

    def boundary(self, x: float, other: float, enough: float = math.inf) -> float:
        """F(X) of Eq. 14, from the few `planes`.

        If a plane that was critical of late already needs more than `enough`, that is returned.
        """
        y, theta = _kernel.worst_unless(self.plate, self.planes, x, other, self.recent, enough)
        latest, earlier = self.recent
        self.recent = (theta, latest if abs(theta - latest) > _SAME_PEAK else earlier)
        return max(y, abs(x))  # No bar pushes, so Y is at least |X|.

    def critical(self, x: float, other: float) -> Critical:
        """The worst of all planes."""
        planes = np.union1d(_DENSE, self.planes)
        _, theta = _kernel.worst(self.plate, planes, x, other, _CHECK_WITHIN)
        return Critical(theta, _kernel.least(self.plate, theta, x, other))

    def rival(self, shift: float, other: float) -> Critical:
        """The plane that would be critical if X changed by `shift`, in its state at this X."""
        _, theta = _kernel.worst(self.plate, self.planes, self.x + shift, other, _RIVAL_WITHIN)
        return Critical(theta, _kernel.least(self.plate, theta, self.x, other))

    def lighten(self, other: "Net", *, linked: bool = False) -> Critical:
        """Move `x` to the optimum, which counts the other net's weight if they are `linked`.

        If the dense check finds a worse plane than the search saw, the search repeats with it.
        """

        def weight(x: float, enough: float) -> float:
            if linked:
                return self.boundary(x, other.x) + other.boundary(other.x, x)
            return self.boundary(x, other.x, enough)

        for _ in range(_SEARCHES):
            bracket = minimum(weight)
            self.x = bracket.best
            outer = max(bracket.left, bracket.right, key=abs)
            if self.boundary(outer, other.x) == abs(outer):
                self.x = outer  # One direction needs no bars, and this end gives it exactly none.
            expected = self.boundary(self.x, other.x)
            found = self.critical(self.x, other.x)
            if expected >= INADMISSIBLE or cost(found.state) <= expected * (1 + 2 * WITHIN):
                return found
            self.planes = np.union1d(self.planes, found.theta)
        return self._step_back(other.x)

    def _step_back(self, other: float) -> Critical:
        """Leave an optimum at a cliff, where a narrow range of planes loses its state."""

        def checked_weight(x: float) -> float:
            return max(cost(self.critical(x, other).state), abs(x))

        self.x = min((self.x + step for step in _STEPS_BACK), key=checked_weight)
        return self.critical(self.x, other)


class Nets:
    """Both nets of one problem. Forces are divided by `scale`, and lengths by the thickness.

    `all_sag` says that no plane can need the top net.
    """

    def __init__(self, problem: Problem) -> None:
        h = problem.h
        n = np.array(problem.components[:3])
        m = np.array(problem.components[3:]) / h
        self.scale = float(np.abs(n).max() + np.abs(m).max()) or problem.fc * h
        n /= self.scale
        m /= self.scale
        dx = problem.dx / h
        dy = problem.dy / h
        strength = BLOCK * problem.fc * h / self.scale
        section = dx, dy, strength, problem.k * (1 - _RESERVE), problem.dowel

        # The concrete alone carries the moments about a bar level. It is nearest to sliding where
        # their normal component vanishes or, failing that, where they are most oblique.
        lower = [0.0, dx - 0.5, dy - 0.5]  # the mid-plane and the bottom bars
        levels = np.array([*lower, 0.5 - dx, 0.5 - dy] if n.any() else [0.0])
        larger, smaller, angle = principal(*(m[:, None] - n[:, None] * levels))
        turn = np.arctan2(np.sqrt(abs(larger) + _NO_MOMENT), np.sqrt(abs(smaller) + _NO_MOMENT))
        suspects = np.concatenate([np.radians(angle) + turn, np.radians(angle) - turn])
        planes = np.union1d(_COARSE, suspects % math.pi)

        self.bottom = Net(Plate._make([*n.tolist(), *m.tolist(), *section]), planes)
        self.top = Net(Plate._make([*n.tolist(), *(-m).tolist(), *section]), planes)
        self.all_sag = bool(smaller[: len(lower)].min() > 0)

    def lighten(self) -> tuple[Critical, Critical | None]:
        """Optimise the nets. Returns the bottom's critical plane, and the top's if it has one.

        Planes in tension throughout link the nets, which are then optimised together.
        """
        plate = self.bottom.plate
        # The bottom bars' force less the top bars', if they alone carry the moments.
        pull_x = plate.mx / (plate.dx - 0.5)
        pull_y = plate.my / (plate.dy - 0.5)
        if plate.nxy == plate.mxy == 0 and plate.nx >= abs(pull_x) and plate.ny >= abs(pull_y):
            # The bars alone carry this load, but only at one X each, which a search would miss.
            self.bottom.x = (plate.nx - plate.ny + (pull_x - pull_y)) / 2
            self.top.x = (plate.nx - plate.ny - (pull_x - pull_y)) / 2
            bottom = self.bottom.critical(self.bottom.x, self.top.x)
            return bottom, self.top.critical(self.top.x, self.bottom.x)

        bottom = self.bottom.lighten(self.top)
        if self.all_sag:
            return bottom, None
        top = self.top.lighten(self.bottom)
        tension, _, _ = principal(plate.nx, plate.ny, plate.nxy)
        if tension > 0:
            self._lighten_together()
            self.bottom.lighten(self.top, linked=True)
            top = self.top.lighten(self.bottom, linked=True)
            bottom = self.bottom.critical(self.bottom.x, self.top.x)
        return bottom, top

    def _lighten_together(self) -> None:
        """Move both X at once, by Nelder and Mead's method, which needs no slopes."""
        from scipy.optimize import minimize  # slow to load, and most designs never need it

        def weight(xs: Array) -> float:
            x_bottom, x_top = xs
            return self.bottom.boundary(x_bottom, x_top) + self.top.boundary(x_top, x_bottom)

        start = np.array([self.bottom.x, self.top.x])
        total = weight(start)
        if 0 < total < INADMISSIBLE:
            options = {"initial_simplex": start + total * _SIMPLEX, "xatol": WITHIN * total}
            found = minimize(weight, start, method="Nelder-Mead", options=options)
            self.bottom.x, self.top.x = found.x.tolist()
