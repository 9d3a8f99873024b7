"""The packages that `pip install .` leaves out, since only notebooks need them."""

import importlib
from types import ModuleType


def need(package: str, purpose: str) -> ModuleType:
    """Import a package of the `notebook` extra, or say how to install it."""
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        # The project is on no package index, so the advice names its folder, never its name.
        raise ModuleNotFoundError(
            f"{purpose} needs {package}, which comes with the 'notebook' extra. In the project's "
            'folder, run: pip install ".[notebook]"',
            name=package,
        ) from error
