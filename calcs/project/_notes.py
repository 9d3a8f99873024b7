"""What a stage has to tell the user."""

from typing import NamedTuple


class Notes(NamedTuple):
    """(heading, text) pairs for the summary and the report, and warnings in plain sentences."""

    facts: tuple[tuple[str, str], ...] = ()
    warnings: tuple[str, ...] = ()
