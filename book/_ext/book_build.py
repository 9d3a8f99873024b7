"""Sphinx extension: stores the frames of every slider, and runs the chapters side by side."""

import os
import sys

from sphinx.application import Sphinx

from calcs.display._sliders import STATIC_FLAG


def setup(app: Sphinx) -> dict[str, bool]:
    os.environ[STATIC_FLAG] = "1"
    if sys.platform == "linux":  # Sphinx forks, which is dependable only here
        app.parallel = min(os.cpu_count() or 1, 4)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # These two do nothing while pages are read, but omit to say that they are safe.
        for name in ("sphinx_multitoc_numbering", "sphinx-mathjax-offline"):
            app.setup_extension(name)
            app.extensions[name].parallel_read_safe = True
    return {"parallel_read_safe": True, "parallel_write_safe": True}
