"""A section as the kernel sees it."""

import numpy as np

PLATE = np.dtype(
    [
        # For each layer of bars: x bottom, y bottom, x top, y top.
        ("level", float, 4),  # z, from the mid-plane towards the bottom face
        ("along", float, (4, 3)),  # (cos², sin², cos·sin) of its direction
        ("bar_limit", float, 4),  # the greatest strain at its level, in its direction
        ("yield_strain", float, 4),
        # The concrete.
        ("peak_strain", float),  # εc2, where the parabola ends
        ("crush_strain", float),  # εcu2
        ("exponent", float),  # n, of the parabola
        ("softening", float),  # s in the strength 1/(1 + s·ε1); zero for none
        ("modulus", float),  # of the linear law; zero for the parabola and rectangle
    ]
)
