"""What a page is made from, and how a result from above this package supplies its own."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from calcs.display._sheet import Block

At = int | tuple[int, ...] | str | None
"""A point, by its index or its label. None is the point that governs."""


@dataclass(frozen=True)
class Document:
    """The content of worked steps or of a report.

    Attributes:
        subject: What was calculated.
        blocks: What to show, in order.
        origin: What identifies the input, for the foot of each printed page.
        inputs: The files that were read, and so must never be written.
    """

    subject: str
    blocks: list[Block]
    origin: str = ""
    inputs: tuple[str, ...] = ()


@runtime_checkable
class SelfWriting(Protocol):
    """A result that writes its own steps and report, as a project's does.

    So `steps` and `report` can take it, although this package knows only the solvers.
    """

    def _write_steps(self, at: At, case: int | str | None, units: str | None) -> Document: ...

    def _write_report(self, points: Sequence[At], units: str | None) -> Document: ...
