"""A table as a user may give it. This imports nothing heavy, as the command's flags need it."""

import os
from collections.abc import Mapping
from typing import Any, Protocol, TypeAlias

StrPath: TypeAlias = str | os.PathLike[str]


class Frame(Protocol):
    """A pandas or polars data frame."""

    @property
    def columns(self) -> Any: ...


Table: TypeAlias = StrPath | Frame | Mapping[Any, Any]
"""A file's path, a data frame, or a dict of columns."""
