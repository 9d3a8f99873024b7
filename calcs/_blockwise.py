"""Array formulas a block at a time, so that their intermediate arrays stay in the cache."""

from collections.abc import Callable

import numpy as np

from calcs._checks import Value

_BLOCK = 2**13
"""Entries in a block. A dozen such arrays fit in a processor's second-level cache."""


def in_blocks(formula: Callable[..., tuple[Value, ...]], *arrays: Value) -> tuple[Value, ...]:
    """`formula(*arrays)`, which works entry by entry. The first array has the full shape."""
    shape = arrays[0].shape
    size = arrays[0].size
    if size <= _BLOCK:
        return formula(*arrays)
    flat = [np.broadcast_to(array, shape).reshape(-1) if array.ndim else array for array in arrays]
    results: list[Value] = []
    for start in range(0, size, _BLOCK):
        block = slice(start, start + _BLOCK)
        parts = formula(*(array[block] if array.ndim else array for array in flat))
        results = results or [np.empty(size, part.dtype) for part in parts]
        for result, part in zip(results, parts, strict=True):
            result[block] = part
    return tuple(result.reshape(shape) for result in results)
