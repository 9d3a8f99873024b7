"""What the benchmarks share: timing a call, and printing ratios to a baseline."""

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

# A child's peak memory starts from its parent's, so a small process in between measures it.
_MEASURE = (
    "import resource, subprocess, sys; "
    "status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode; "
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
    "print(status, used.ru_utime + used.ru_stime, used.ru_maxrss)"
)


class Cost(NamedTuple):
    cpu_seconds: float
    megabytes: float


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


def in_turn(calls: Sequence[Callable[[], object]], repeats: int = 5) -> list[float]:
    """The shortest wall time of each call. They take turns, so that a slow spell hits them all."""
    rounds = [[best(call, 1) for call in calls] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def cost(command: Sequence[str | Path]) -> Cost:
    """What one run of `calcs` takes. Some of its points may have no design."""
    done = subprocess.run([sys.executable, "-c", _MEASURE, *command], capture_output=True)
    status, seconds, peak = map(float, done.stdout.split())
    assert status in (0, 1), done.stderr
    return Cost(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))


def show(ratios: list[Ratio]) -> None:
    """Print the ratios as a Markdown table."""
    print(
        "| Task | Baseline | calcs, s | Baseline, s | Speed-up | Aim |\n|---|---|--:|--:|--:|--:|"
    )
    for r in ratios:
        speed_up = float(f"{r.theirs / r.ours:.2g}")
        times = f"{r.ours:.3g} | {r.theirs:.3g} | {speed_up:g}×"
        print(f"| {r.task} | {r.baseline} | {times} | {f'{r.aim:g}×' if r.aim else '–'} |")
