"""Shells: four layers of bars for six forces at once."""

from calcs.shell._section import Section

__all__ = ["Section"]
