"""Labels of points and cases: cleaned, kept as text, and numbered."""

from collections.abc import Iterable

import numpy as np
import polars as pl

from calcs.io._table import Index


def clean(text: pl.Series) -> pl.Series:
    """One spelling for text that looks the same, and nothing that a terminal would act on."""
    if not text.str.contains("[^!-~]").any():
        return text
    text = text.str.normalize("NFC").str.replace_all(r"\s+", " ")
    return text.str.replace_all(r"[\p{Cc}\u{feff}\u{200b}]", "").str.strip_chars()


def cleaned(texts: Iterable[str]) -> list[str]:
    """`clean` for a few texts, such as a row's cells."""
    return clean(pl.Series(list(texts), dtype=pl.String)).to_list()


def join(parts: pl.DataFrame) -> pl.Series:
    """One label from a key's columns. A slash within a part is escaped, so keys stay distinct."""
    columns = [clean(part) for part in parts]
    if len(columns) == 1:
        return columns[0]
    return pl.select(pl.concat_str(*map(_escape, columns), separator="/")).to_series()


def _escape(text: pl.Series) -> pl.Series:
    """Put a backslash before each slash and backslash. Looking is quicker than replacing."""
    if not text.str.contains(r"[\\/]").any():
        return text
    return text.str.replace_many(["\\", "/"], ["\\\\", "\\/"])


def number(text: pl.Series) -> tuple[pl.Series, Index]:
    """The distinct labels in order of first appearance, and each row's index among them."""
    labels = text.unique(maintain_order=True)
    return labels, find(text, labels)


def find(text: pl.Series, labels: pl.Series) -> Index:
    """The index of each text among the distinct `labels`, or -1."""
    known = pl.DataFrame({"text": labels, "index": np.arange(len(labels), dtype=np.int32)})
    found = text.to_frame("text").join(known, on="text", how="left", maintain_order="left")
    return found["index"].fill_null(-1).to_numpy()


def first_rows(index: Index, count: int) -> Index:
    """The first row at which each of `count` indices appears."""
    first = np.full(count, len(index))
    np.minimum.at(first, index, np.arange(len(index)))
    return first


def defuse(text: pl.Series) -> pl.Series:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    risky = text.str.contains(r"^'*[=+@-]") & ~text.str.contains(r"^[+-][0-9.]*$")
    return text.zip_with(~risky, "'" + text) if risky.any() else text
