"""The parts of `calcs.project`: its options, its results and its calls to the solver."""
