"""The table by which the chapter compares sets of predictions."""

from collections.abc import Mapping

from calcs.display import Text, table
from calcs.typing import Array
from support.laboratory.strength import score


def scores(predictions: Mapping[str, Array], caption: str) -> Text:
    """One row for each named set of twelve predicted strengths."""
    rows = []
    for name, predicted in predictions.items():
        found = score(predicted)
        rows.append([name, found.mean, 100 * found.scatter, found.least, found.worst])
    header = ["Prediction", "Mean ratio", "Scatter, %", "Least ratio", "Its panel"]
    return table(header, rows, formats=["", ".2f", ".1f", ".2f", ""], caption=caption)
