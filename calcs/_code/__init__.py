"""EN 1992-1-1:2004 at the points of a plate: the clauses of `calcs.ec2` and the shell solver.

job        the rules in force, and the points with their loads
limits     least and greatest steel
ductility  the depth of the compression zone
shear      links, and what they add to the four layers
service    the cracked section, and the widths of its cracks
control    the steel that holds cracks to a width
design     the steps of a design
check      the utilisation of given bars under each rule

Everything is in N and mm. Areas have the shape (points, 4), and loads (points, cases, 6).
"""
