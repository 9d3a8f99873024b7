"""Tables of forces in, tables of steel out."""

from calcs.io._table import ForceTable, Summary

__all__ = ["ForceTable", "Summary"]
