"""Tables of forces in, tables of steel out.

`calcs.project` reads with `read_forces`; call it yourself to look at a table before designing.
"""

from calcs.io._errors import InputError
from calcs.io._read import read_forces
from calcs.io._table import ForceTable, Summary

__all__ = ["ForceTable", "InputError", "Summary", "read_forces"]
