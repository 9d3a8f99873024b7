"""Figures and studies of the chapter that compares the methods."""
