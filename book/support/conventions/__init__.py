"""Drawings for the chapter on signs and units."""
