"""The one way to compile with numba, and a cache of compiled code that is safe and up to date.

numba's own cache raises where it finds no writable folder, loads code from any folder, and misses
a change in any file but the function's own. This one is kept in the first folder that only this
user can write, or else not at all, and is renewed when any file beside the function's changes.
Set NUMBA_DISABLE_JIT=1 to run the functions as plain Python, and step through them.
"""

import hashlib
import os
import stat
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
from numba.core import caching
from numba.extending import register_jitable

_OPTIONS: dict[str, Any] = {"error_model": "numpy"}
"""Division by zero gives infinity or NaN, as in NumPy, which also spares a test each time."""
_ROOT_USER = 0


def jit(function: Callable[..., Any] | None = None, /, **options: Any) -> Any:
    """Compile on first use. Write `@jit`, or `@jit(nogil=True)` with any options of numba's."""
    if function is None:
        return partial(jit, **options)
    compiled: Any = numba.njit(**_OPTIONS | options)(function)
    if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        # numba raises this where there is no folder. The function is then compiled in each run.
        with suppress(RuntimeError):
            compiled._cache = _Cache(function)
    return compiled


def jitable(function: Callable[..., Any]) -> Any:
    """Plain Python when Python calls it, and compiled when compiled code does."""
    return register_jitable(**_OPTIONS, forceinline=True)(function)


def _is_own_group(group_id: int) -> bool:
    """Whether this user is the group's one member, as many systems arrange for each user."""
    import grp  # Windows has neither module.
    import pwd

    try:
        group = grp.getgrgid(group_id)
        user = pwd.getpwuid(os.getuid())
    except KeyError:
        return False
    return group.gr_name == user.pw_name and set(group.gr_mem) <= {user.pw_name}


def _is_guarded(folder: Path) -> bool:
    """Whether no other user can replace what this user keeps in the folder."""
    found = folder.stat()
    if found.st_uid not in (_ROOT_USER, os.getuid()):
        return False
    if found.st_mode & stat.S_ISVTX:  # As in /tmp, only an entry's owner may replace it.
        return True
    if found.st_mode & stat.S_IWOTH:
        return False
    return not found.st_mode & stat.S_IWGRP or _is_own_group(found.st_gid)


def _is_private(folder: Path) -> bool:
    """Whether this user alone can enter the folder, and no other can put a different one there."""
    if sys.platform == "win32":  # Modes mean nothing there, so only the user's profile is tried.
        return True
    found = folder.stat()
    closed = not found.st_mode & (stat.S_IRWXG | stat.S_IRWXO)
    return closed and found.st_uid == os.getuid() and all(map(_is_guarded, folder.parents))


def _places(source: Path) -> Iterator[Path]:
    """The folders in which a cache may be made, best first."""
    if sys.platform == "win32":
        if profile := os.environ.get("LOCALAPPDATA"):
            yield Path(profile)
        return
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield source / "__pycache__"
    with suppress(RuntimeError):  # The user has no home.
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    with suppress(OSError):
        yield Path(tempfile.gettempdir())


@cache
def _folder(source: Path) -> Path | None:
    """The private folder for code compiled from the files in `source`, if one can be had."""
    user = "" if sys.platform == "win32" else os.getuid()
    key = hashlib.sha256(os.fsencode(f"{user}:{source}")).hexdigest()[:16]
    for place in _places(source):
        with suppress(OSError, RuntimeError):  # Before Python 3.13, a loop of links is the latter.
            folder = (place / f"calcs-{source.name}-{key}").resolve()
            folder.mkdir(mode=stat.S_IRWXU, parents=True, exist_ok=True)
            if _is_private(folder) and os.access(folder, os.W_OK):
                return folder
    return None


@cache
def _stamp(source: Path) -> bytes:
    """A digest of this file and of every Python file in and below `source`."""
    digest = hashlib.sha256()
    for path in (Path(__file__), *sorted(source.rglob("*.py"))):
        with suppress(OSError):  # An editor's lock file may be a link to nothing.
            digest.update(path.read_bytes())
    return digest.digest()


class _Locator(caching.InTreeCacheLocator):
    """Tells numba where the cache is, and which sources it was compiled from."""

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> "_Locator | None":
        path = Path(py_file)
        return cls(py_func, py_file) if path.is_file() and _folder(path.parent) else None

    def get_cache_path(self) -> str:
        return str(_folder(Path(self._py_file).parent))

    def get_source_stamp(self) -> bytes:
        return _stamp(Path(self._py_file).parent)

    def ensure_cache_path(self) -> None:
        """Make no folder here: one that has gone since it was checked stays gone."""


class _Files(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]


class _Cache(caching.FunctionCache):
    """A cache whose failure, as on a full disk, costs only time."""

    _impl_class: Any = _Files

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(OSError):
            if _is_private(Path(self.cache_path)):
                return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            if _is_private(Path(self.cache_path)):
                super().save_overload(sig, data)
