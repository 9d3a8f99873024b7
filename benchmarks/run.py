"""Run every speed benchmark and print one table."""

import importlib
from pathlib import Path

from timing import show

if __name__ == "__main__":
    names = sorted(path.stem for path in Path(__file__).parent.glob("bench_*.py"))
    show([ratio for name in names for ratio in importlib.import_module(name).run()])
