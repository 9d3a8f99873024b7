"""What the benchmarks share: timing a call, and printing ratios to a baseline."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Ratio:
    """Seconds for `calcs` and for a baseline in the same run, and the speed-up aimed at."""

    task: str
    baseline: str
    ours: float
    theirs: float
    aim: float | None = None


def best(call: Callable[[], object], repeats: int = 3) -> float:
    """The shortest wall time of `repeats` calls, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def show(ratios: list[Ratio]) -> None:
    """Print the ratios as a Markdown table."""
    print(
        "| Task | Baseline | calcs, s | Baseline, s | Speed-up | Aim |\n|---|---|--:|--:|--:|--:|"
    )
    for r in ratios:
        speed_up = float(f"{r.theirs / r.ours:.2g}")
        times = f"{r.ours:.3g} | {r.theirs:.3g} | {speed_up:g}×"
        print(f"| {r.task} | {r.baseline} | {times} | {f'{r.aim:g}×' if r.aim else '–'} |")
