"""Shells: four layers of bars for six forces at once.

`design` and `check` are the methods to use. The module `strains` holds the strain-compatible
section, `exact` pure limit analysis, `baumann` the paper's method and `sandwich` the usual one.
"""

import importlib
from types import ModuleType

from calcs._result import AREAS
from calcs.shell._check import Check, check
from calcs.shell._design import Design, design
from calcs.shell._section import Section
from calcs.shell._state import State

__all__ = ["AREAS", "Check", "Design", "Section", "State", "check", "design"]


def __getattr__(name: str) -> ModuleType:
    if name in ("baumann", "exact", "sandwich", "strains"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
