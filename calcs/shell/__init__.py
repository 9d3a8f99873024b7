"""Shells: four layers of bars for six forces at once.

`design` and `check` are the methods to use. The modules `exact`, `baumann` and `sandwich` hold
the referee, the paper's method and the usual fixed sandwich.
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
    if name in ("baumann", "exact", "sandwich"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
