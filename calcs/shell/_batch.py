"""Points and cases in the core's units (h = 1, fcd = 1), and the stress fields found for them."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from calcs._checks import Value, broadcast, non_negative
from calcs._forces import Forces
from calcs._result import Result
from calcs.shell._blocks import FACE
from calcs.shell._section import Section
from calcs.shell._state import State
from calcs.tensor import from_principal, principal
from calcs.typing import Array

_CHUNK = 20_000  # rows for one thread at a time


def each(task: Callable[[Any], Any], items: Any) -> list[Any]:
    """The task's result for each item, on every core. Both numba and Clarabel release the GIL."""
    if len(items) < 2:
        return [task(item) for item in items]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(task, items))


@dataclass
class Batch:
    """A flat list of points. The stress field of a case is in `solved` if there, else in `faces`.

    Each field carries `factors` times its load.
    """

    shape: tuple[int, ...]
    loads: Array  # (points, cases, 6)
    sections: Array  # (points, 5): four axis distances and the efficiency
    units: Array  # (points, 3): h, fcd·h, and the area that yields at that force
    faces: Any
    factors: Array
    solved: dict[int, dict[int, State]]

    @classmethod
    def of(cls, forces: Forces, section: Section, **given: ArrayLike) -> tuple[Self, Array]:
        """The batch, and the `given` values as columns, one row a point."""
        parts = [np.atleast_1d(part) for part in forces.components]
        count = parts[0].shape[-1]
        if not count:
            raise ValueError("forces must hold at least one load case")
        named = {name: non_negative(name, value) for name, value in given.items()}
        _, h, *values = broadcast(
            **{"points of forces": parts[0][..., 0]}, section=section.h, **named
        )

        def columns(*items: Value) -> Array:
            stacked = np.stack(np.broadcast_arrays(*items), axis=-1)
            return np.array(np.broadcast_to(stacked, (*h.shape, len(items))), order="C").reshape(
                -1, len(items)
            )

        s, force = section, section.fcd * section.h
        loads = np.empty((*h.shape, count, 6))
        for i, part in enumerate(parts):
            np.divide(
                part, np.asarray(force if i < 3 else force * s.h)[..., None], out=loads[..., i]
            )
        axes = (axis / s.h for axis in (s.axis_x, s.axis_y, s.axis_x_top, s.axis_y_top))
        batch = cls(
            shape=h.shape,
            loads=loads.reshape(-1, count, 6),
            sections=columns(*axes, s.efficiency),
            units=columns(s.h, force, force / s.fyd),
            faces=np.zeros((h.size, count, 2), FACE),
            factors=np.broadcast_to(1.0, (h.size, count)),
            solved={},
        )
        return batch, columns(*values)

    def take(self, points: Any, shape: tuple[int, ...]) -> "Batch":
        """A copy that holds only `points`."""
        arrays = (self.loads, self.sections, self.units, self.faces, self.factors)
        loads, sections, units, faces, factors = (array[points] for array in arrays)
        solved = {i: self.solved[p] for i, p in enumerate(points) if p in self.solved}
        return Batch(shape, loads, sections, units, faces, factors, solved)

    def run(self, kernel: Callable[..., None], *arrays: Any) -> None:
        """Call a compiled function on the loads, the sections and `arrays`, in chunks."""
        step = max(_CHUNK // self.loads.shape[1], 1)
        arrays = (self.loads, self.sections, *arrays)
        chunks = [[a[i : i + step] for a in arrays] for i in range(0, len(self.loads), step)]
        each(lambda chunk: kernel(*chunk), chunks)

    def problem(self, point: int, cases: Any) -> tuple[Forces, Section]:
        """Some cases of one point, as the exact solver takes them."""
        x, y, x_top, y_top, efficiency = self.sections[point]
        axes = {"axis_x": x, "axis_y": y, "axis_x_top": x_top, "axis_y_top": y_top}
        return Forces(*self.loads[point, cases].T), Section(
            h=1, fcd=1, fyd=1, efficiency=efficiency, **axes
        )

    def keep(self, point: int, cases: Any, state: State) -> None:
        """Store the exact solver's fields for those cases."""
        for i, case in enumerate(cases):
            parts = (getattr(state, part.name)[i] for part in fields(state))
            self.solved.setdefault(int(point), {})[int(case)] = State(*parts)

    def shaped(self, values: Any) -> Value:
        """Values with one row a point, in the caller's shape."""
        return values.reshape(self.shape + values.shape[1:])[()]

    def methods(self) -> Value:
        names = np.array(["blocks"], dtype=object).repeat(len(self.loads))
        names[list(self.solved)] = "exact"
        return self.shaped(names)

    @property
    def bar_z(self) -> Array:
        return (0.5 - self.sections[:, :4]) * [1, 1, -1, -1]

    def over_reinforced(self) -> Any:
        """For each case: do some bars pull against a block deeper than half their depth?"""
        half = (1 - self.sections[:, :4]) / 2
        deep = np.zeros(self.faces.shape[:2], dtype=bool)
        for i in range(4):
            own, far, way = self.faces[..., i // 2], self.faces[..., 1 - i // 2], "xy"[i % 2]
            deep |= (own[f"f{way}"] > 0) & (far[f"c{way}"] * far["soft"] > half[:, i, None])
        for point, states in self.solved.items():
            for case, s in states.items():
                filled = -s.concrete[:, :2] / s.strength[:, None]
                far = np.concatenate([filled[s.z < 0].sum(axis=0), filled[s.z > 0].sum(axis=0)])
                deep[point, case] = np.any((s.bars > 1e-6) & (far > half[point]))
        return deep

    def state(self) -> State:
        """Every stress field in the caller's units, scaled to its load."""
        f = self.faces
        major, minor, angle = principal(f["cx"], f["cy"], f["cxy"])
        major, minor = np.maximum(major, 0), np.maximum(minor, 0)
        # A block is two layers: compressed both ways next to the face, and one way beyond that.
        both = np.stack([-minor, -minor, 0 * minor], axis=-1)
        one = np.stack(from_principal(minor - major, 0.0, angle), axis=-1)
        thin, thick = minor * f["soft"], major * f["soft"]

        def layered(outer: Array, inner: Array) -> Array:
            return np.stack(
                [outer[:, :, 0], inner[:, :, 0], inner[:, :, 1], outer[:, :, 1]], axis=2
            )

        parts = {
            "concrete": layered(both, one),
            "depth": layered(thin, thick - thin),
            "z": layered(1 - thin, 1 - thin - thick) * [0.5, 0.5, -0.5, -0.5],
            "strength": 1 / layered(f["soft"], f["soft"]),
        }
        exact = [(p, c, s) for p, states in self.solved.items() for c, s in states.items()]
        count = max((len(s.z) for _, _, s in exact), default=4)

        def padded(name: str, values: Array, axis: int) -> Array:
            empty = [2] * (count - values.shape[axis])
            return np.insert(values, empty, float(name == "strength"), axis=axis)

        parts = {name: padded(name, values, 2) for name, values in parts.items()}
        bars = np.stack([f["fx"], f["fy"]], axis=-1).reshape(*f.shape[:2], 4)
        for point, case, state in exact:
            bars[point, case] = state.bars
            for name, values in parts.items():
                values[point, case] = padded(name, getattr(state, name), 0)
        h, force = self.units[:, 0, None, None], self.units[:, 1, None, None]
        factors = np.where(self.factors > 0, self.factors, np.nan)[..., None]
        return State(
            bars=self.shaped(bars * force / factors),
            concrete=self.shaped(parts["concrete"] * (force / factors)[..., None]),
            depth=self.shaped(parts["depth"] * h),
            z=self.shaped(parts["z"] * h),
            strength=self.shaped(parts["strength"] * force / h),
            bar_z=self.shaped(np.broadcast_to(self.bar_z[:, None] * h, bars.shape)),
        )


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Proved(Result):
    """What a design and a check share: their input, and the stress field of every case."""

    forces: Forces = field(repr=False)
    section: Section = field(repr=False)
    _batch: Batch = field(repr=False)

    @cached_property
    def state(self) -> State:
        """The solver's stress field under each case, shape (..., cases).

        There are four concrete layers. From each face inwards come one that is compressed both
        ways and one that is compressed along the strut only; either may have no depth. Where the
        exact solver was used there are many, and the other fields are padded with empty layers.
        """
        return self._batch.state()

    def at(self, point: int | tuple[int, ...]) -> Self:
        """A small copy of this result for one point."""
        batch = self._batch
        index = np.arange(len(batch.loads)).reshape(batch.shape)[point]
        if np.ndim(index):
            raise ValueError(
                f"point must pick one point of the shape {batch.shape}, but is {point}"
            )

        def pick(values: Value, *more: int) -> Value:
            return np.array(np.broadcast_to(values, (*batch.shape, *more))[point])[()]

        own = {f.name for f in fields(self)} - {f.name for f in fields(Proved)}
        return replace(
            self,
            forces=Forces(*(pick(part, batch.loads.shape[1]) for part in self.forces.components)),
            section=Section(
                **{f.name: pick(getattr(self.section, f.name)) for f in fields(Section)}
            ),
            _batch=batch.take([int(index)], ()),
            **{name: pick(getattr(self, name)) for name in own},
        )
