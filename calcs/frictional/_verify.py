"""A warning for nets that pass every plane but do not carry the load."""

import warnings

import numpy as np

from calcs.frictional._design import Design
from calcs.frictional._problem import BLOCK, Problem

_ENOUGH = 0.99


class UnsafeNetWarning(UserWarning):
    """The paper's method gave nets that limit analysis finds more than 1 % too weak."""


def _proved(p: Problem, nets: Design) -> bool:
    """Whether the shell solver's blocks find a stress field, which takes microseconds."""
    from calcs.shell import _blocks

    force = BLOCK * p.fc * p.h
    load = np.array([[p.components]]) * _ENOUGH / force / np.repeat([1, p.h], 3)
    section = np.array([[1 - p.dx / p.h, 1 - p.dy / p.h] * 2 + [1]])
    given = np.array([[nets.sx, nets.sy, nets.sx_top, nets.sy_top]]) / force
    needed, faces, proved = given.copy(), np.zeros((1, 1, 2), _blocks.FACE), np.zeros(1, bool)
    _blocks.design(load, section, needed, faces, np.zeros(1, np.intp), proved)
    return bool(proved[0] and (needed == given).all())


def warn_if_unsafe(result: Design, points: list[Problem], designs: list[Design]) -> None:
    if all(np.isnan(d.sx) or _proved(p, d) for p, d in zip(points, designs, strict=True)):
        return
    factors = np.ravel(result.load_factor)
    short = ~np.isnan(np.ravel(result.sx)) & ~(factors >= _ENOUGH)
    if short.any():
        where = f" at {short.sum()} of {len(short)} points" if len(short) > 1 else ""
        warnings.warn(
            f"Bažant and Lin's method gives too little steel{where}: by limit analysis the nets "
            f"carry {factors[short].min():.0%} of the load. Design with calcs.shell.design.",
            UnsafeNetWarning,
            stacklevel=3,
        )
