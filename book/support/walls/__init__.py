"""The deep beam, figures and claims of the chapter on walls."""
