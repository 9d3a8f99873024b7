"""What each source says, set against calculation: one module a source, for the scorecard.

Each has `claims()`, by section of the page, `errata()` and `findings()`. `record` has their types.
"""
