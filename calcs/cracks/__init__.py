"""Crack widths of a wall with an orthogonal net: Bažant & Oh (1983).

The model is empirical, so units are fixed: N and mm, with forces in N/mm (the same as kN/m) and
stresses in MPa. Tension is positive. The forces are those in service. The wall has one set of
parallel cracks at a given spacing, elastic steel, and no creep or shrinkage. Its widths are mean
values for that spacing, not the characteristic values that design codes limit.
"""

from calcs.cracks._crack import Crack, at_angle
from calcs.cracks._lightest import Net, lightest
from calcs.cracks._reading import Reading
from calcs.cracks._wall import Wall
from calcs.cracks._widest import Widest, max_width

__all__ = ["Crack", "Net", "Reading", "Wall", "Widest", "at_angle", "lightest", "max_width"]
