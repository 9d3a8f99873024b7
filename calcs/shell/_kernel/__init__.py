"""The two compiled solvers behind the shell design: one plastic, one strain-compatible.

Read the modules in this order:

algebra    2×2 tensors, and small linear equations
plate      a section as the solvers see it
cases      a load case's constraints: the yield condition of each face
interior   the plastic optimum, by an interior-point method
laws       the stress in steel and concrete
fibres     the forces and the stiffness of a section at given strains
newton     the strains under a given load

Here the thickness is 1 and fcd is 1. An area of bars is given as its yield force, and strains
are in thousandths. The solvers allocate nothing: they work in records that their caller makes.
Keep the chains of calls short: numba compiles each function again with every one that it calls.
"""
