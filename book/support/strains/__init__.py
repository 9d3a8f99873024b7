"""Figures and examples of the chapter on strains."""
