"""The types of results. Each is a NumPy scalar for scalar input, and an array otherwise."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

__all__ = ["Array", "Booleans", "Floats", "Integers", "LastAxis", "Numbers", "Texts"]

Array: TypeAlias = NDArray[np.float64]
"""Always an array."""
Floats: TypeAlias = np.float64 | Array
Numbers: TypeAlias = float | Array
"""As `Floats`, but the scalar may be Python's own."""
Integers: TypeAlias = np.integer | NDArray[np.integer]
Booleans: TypeAlias = np.bool_ | NDArray[np.bool_]
Texts: TypeAlias = str | NDArray[np.str_] | NDArray[np.object_]

LastAxis: TypeAlias = Literal["points", "cases"] | None
"""What runs along the last axis of the loads. None leaves it to the function, which may warn."""
