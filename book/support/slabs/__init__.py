"""The plate bridge, figures and claims of the chapter on slabs."""
