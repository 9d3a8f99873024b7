"""The exported tables and the figures of the chapter on a project of one's own."""
