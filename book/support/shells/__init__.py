"""Figures, examples and claims of the chapter on shells."""
