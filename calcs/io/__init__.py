"""Tables of forces in, tables of steel out.

`calcs.project` reads with `read_forces`; call it yourself to look at a table before designing.
"""

from calcs.io._errors import InputError
from calcs.io._read import read_forces
from calcs.io._sources import MAX_ROWS
from calcs.io._table import ForceTable, Summary

__all__ = ["MAX_ROWS", "ForceTable", "InputError", "Summary", "read_forces"]
