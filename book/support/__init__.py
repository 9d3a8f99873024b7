"""What only the chapters need: figures, example data and comparisons with the sources."""
