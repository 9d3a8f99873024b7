"""A progress bar that appears only on a terminal, and only once a step has taken a second."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Advance = Callable[[int], object]
"""Moves a bar on by so many units."""


@contextmanager
def bar(what: str, total: int, unit: str, wanted: bool) -> Iterator[Advance]:
    """Yield a function that advances the bar."""
    if not (wanted and sys.stderr and sys.stderr.isatty()):
        yield lambda _: None
        return
    from tqdm import tqdm

    with tqdm(desc=what, total=total, unit=unit, unit_scale=True, delay=1, leave=False) as shown:
        yield shown.update
