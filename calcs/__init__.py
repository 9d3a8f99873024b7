"""Reinforcement of concrete walls, slabs and shells.

Tension is positive, z points to the bottom face, and angles are degrees from x towards y.
Each module loads on first use, so that `import calcs` stays quick.
"""

import importlib
from types import ModuleType

from calcs._forces import Forces

__version__ = "0.1.0"
__all__ = ["Forces"]

_MODULES = (
    "bars",
    "cracks",
    "display",
    "ec2",
    "frictional",
    "io",
    "kemp",
    "membrane",
    "project",
    "shell",
    "slab",
    "slip_free",
    "tensor",
    "warnings",
)


def __getattr__(name: str) -> ModuleType:
    if name in _MODULES:
        return importlib.import_module(f"calcs.{name}")
    raise AttributeError(f"module 'calcs' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_MODULES]
