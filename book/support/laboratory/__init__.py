"""The panels, predictions and figures of the chapter "Against the laboratory"."""
