"""The SymPy derivations behind the chapters, one module a source."""
