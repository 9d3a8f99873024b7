"""What a design and a check share: their input, their flags, and the stress field of every case."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from calcs._checks import Value, common_shape
from calcs._forces import Forces
from calcs._result import AREAS, Result
from calcs.shell import _blocks
from calcs.shell._points import Points
from calcs.shell._section import Section
from calcs.shell._state import State
from calcs.typing import Array, Booleans, Integers

_PULLS = 1e-6
"""A bar force counts from this share of the force that crushes the section."""


def same_words(word: str, shape: tuple[int, ...]) -> Value:
    return np.full(shape, word, dtype=object)[()]


def refuse_with_exact(tension_face_only: bool) -> None:
    if tension_face_only:
        raise ValueError("tension_face_only has no place in pure limit analysis; leave out exact")


def has_deep_block(state: State, section: Section) -> Value:
    """For each case of a layered field: do bars pull against half their depth of concrete?"""
    h = np.asarray(section.h)[..., None, None]
    deep = np.zeros(state.bars.shape[:-1], dtype=bool)
    for layer, side in enumerate((1, 1, -1, -1)):
        angle = np.radians(state.bar_angle[..., layer, None])
        x, y, xy = np.moveaxis(state.concrete, -1, 0)
        along = x * np.cos(angle) ** 2 + y * np.sin(angle) ** 2 + xy * np.sin(2 * angle)
        filled = np.where(side * state.z < 0, -along / state.strength, 0).sum(axis=-1)
        pulls = state.bars[..., layer] > _PULLS * (h * state.strength)[..., 0]
        deep |= pulls & (2 * filled > h[..., 0] / 2 + side * state.bar_z[..., layer])
    return deep


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Proved(Result):
    forces: Forces = field(repr=False)
    section: Section = field(repr=False)
    compression_steel: Booleans = field(repr=False, default=np.False_)
    over_reinforced: Booleans = field(repr=False, default=np.False_)
    tension_face_only: bool = field(repr=False, default=False)
    _exact: State | None = field(repr=False, default=None)

    def _factors(self, points: Points) -> Array:
        """The multiple of each case, shape (points, cases), that its field is found for."""
        raise NotImplementedError

    def _shown(self) -> list[tuple[str, str]]:
        """A flag is shown only where it is raised."""
        shown = super()._shown()
        for name in ("compression_steel", "over_reinforced"):
            if count := np.count_nonzero(flag := getattr(self, name)):
                shown.append((name, f"{count} of {flag.size}" if flag.ndim else "True"))
        return shown

    @property
    def governing_case(self) -> Integers:
        """Another name for `case`."""
        return self.case  # type: ignore[attr-defined]

    @cached_property
    def state(self) -> State:
        """The plastic stress field under each case, shape (..., cases), found on first use.

        Each case has the least bar forces that carry it within the areas. There are four layers
        of concrete. From each face inwards come one that is compressed both ways and one that is
        compressed along the strut only; either may have no depth. A field from the exact solver,
        or one whose blocks would overlap, has many, and the others are padded with empty layers.
        Blocks overlap only where their struts cross, and the layers then have the greater of the
        two faces' strengths.
        """
        if self._exact is not None:
            return self._exact
        areas = {name: np.nan_to_num(getattr(self, name)) for name in AREAS}
        points = Points.of(self.forces, self.section, **areas)
        return _blocks.state(points, self._factors(points), self.tension_face_only)

    def at(self, point: int | tuple[int, ...]) -> Self:
        """A small copy of this result for one point."""
        shape = common_shape(flag=np.asarray(self.over_reinforced))
        if np.ndim(np.broadcast_to(0, shape)[point]):
            raise ValueError(f"point must pick one point of the shape {shape}, but is {point}")

        def pick(values: Value, *cases: int) -> Value:
            return np.array(np.broadcast_to(values, (*shape, *cases))[point])[()]

        loads = (np.atleast_1d(part) for part in self.forces.components)
        whole = ("forces", "section", "tension_face_only", "_exact")
        return replace(
            self,
            forces=Forces(*(pick(part, part.shape[-1]) for part in loads)),
            section=self.section._mapped(pick),
            _exact=None if self._exact is None else self._exact._mapped(lambda a: a[point].copy()),
            **{f.name: pick(getattr(self, f.name)) for f in fields(self) if f.name not in whole},
        )
