"""Warnings about input that is valid but was probably not meant.

To make one an error, use `warnings.simplefilter("error", calcs.warnings.UnitsWarning)`.
"""

__all__ = ["AxisWarning", "UnitsWarning"]


class AxisWarning(UserWarning):
    """Points may have been taken for load cases, or the reverse. Say which with `last_axis`."""


class UnitsWarning(UserWarning):
    """A steel area seems to be per metre where it should be per millimetre, or the reverse."""
