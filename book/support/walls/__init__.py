"""The deep beam and figures of the chapter on walls."""
