"""The plate bridge and figures of the chapter on slabs."""
