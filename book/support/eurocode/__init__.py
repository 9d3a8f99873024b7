"""Figures and published values of the chapter on shear and the code's checks."""
