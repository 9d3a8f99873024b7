"""A guard against polars in a forked process, where it would wait for ever.

Polars starts its threads on first use, and a fork copies their queues but not the threads. So a
child works if its parent has only imported polars, and hangs if the parent has used it. Polars does
not tell which, so a child tries a tiny job on a thread that it can abandon.
"""

import functools
import multiprocessing
import os
import threading

import polars as pl

_PATIENCE = 10.0
"""Seconds. The job takes milliseconds; the rest allows for a busy machine."""
_IMPORTED_BY = os.getpid()


def _use_every_pool_of_threads() -> None:
    frame = pl.DataFrame({"a": [2, 1]}).sort("a")
    frame.lazy().group_by("a").len().collect(engine="streaming").write_csv()


@functools.cache
def _trial(process: int) -> threading.Thread:
    """One trial for each process, so that only its first task waits."""
    trial = threading.Thread(target=_use_every_pool_of_threads, daemon=True)
    trial.start()
    trial.join(_PATIENCE)
    return trial


def require_working_polars() -> None:
    """Raise a RuntimeError that says what to do, where polars would hang."""
    is_child = os.getpid() != _IMPORTED_BY or multiprocessing.parent_process() is not None
    if is_child and _trial(os.getpid()).is_alive():
        raise RuntimeError(
            "calcs cannot run in this process: it was forked after its parent had used polars, "
            "whose threads do not survive a fork. Start the workers afresh, with "
            "multiprocessing.get_context('spawn').Pool(), or use a ThreadPoolExecutor."
        )
