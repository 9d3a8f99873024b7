"""Frictional limit design of a plate's reinforcing nets (Bažant & Lin 1982).

Every plane normal to the plate must be in equilibrium with the bars and a rectangular compression
block, whose shear stress is at most k times its normal stress. `optimum` gives the lightest nets.
"""

from calcs.frictional._design import Design
from calcs.frictional._envelope import Demand, Envelope, demand, envelope
from calcs.frictional._optimum import optimum
from calcs.frictional._plane import Plane, plane
from calcs.frictional._scan import scan
from calcs.frictional._verify import UnsafeNetWarning

__all__ = [
    "Demand",
    "Design",
    "Envelope",
    "Plane",
    "UnsafeNetWarning",
    "demand",
    "envelope",
    "optimum",
    "plane",
    "scan",
]
