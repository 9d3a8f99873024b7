"""SymPy derivations behind the chapters. They serve the book and are not a stable interface."""
