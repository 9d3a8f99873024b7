"""Sphinx extension: asks the notebooks' kernels to store the frames of every slider."""

import os

from sphinx.application import Sphinx

from calcs.display._sliders import STATIC_FLAG


def setup(app: Sphinx) -> dict[str, bool]:
    os.environ[STATIC_FLAG] = "1"
    return {"parallel_read_safe": True, "parallel_write_safe": True}
