"""The SymPy derivations behind the chapters, one module a source."""

from calcs._extras import need as _need

_need("sympy", "calcs.symbolic")
