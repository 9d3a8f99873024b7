"""What a user should be told about a table that was read without fault."""

import re
from collections.abc import Iterator

import numpy as np

from calcs.io._errors import listing
from calcs.io._layouts import split
from calcs.io._rows import Rows
from calcs.io._table import COMPONENTS, ForceTable

_ENVELOPE = (
    r"(?i)(^|[^a-z]|[su]ls)(max|min|maximum|minimum|enve?|envelop\w*|envol\w*)([^a-z]|$|[su]ls)"
    r"|(max|min)$|[a-z] ?[+-]( \(.*\))?$"
)
_PRINCIPAL = {"slab": ("fmax", "fmin", "n1", "n2"), "wall": ("mmax", "mmin", "m1", "m2")}


def warnings(rows: Rows, table: ForceTable, *, stated: bool) -> Iterator[str]:
    """`stated` says whether the user gave the sign of the moments."""
    header, summary = rows.headers[0], table.summary
    envelopes = table.cases.filter(table.cases.str.contains(_ENVELOPE)).to_list()
    envelopes = envelopes or [t for t in header.titles if re.search("(?i)envelope|max.min", t)]
    if envelopes:
        yield (
            f"The table seems to hold Max/Min envelopes ({listing(envelopes, 4)}). Their forces "
            "do not act together, so a design for them can be unsafe. Export each combination."
        )
    shear = [h for h, role in zip(header.headings, header.roles, strict=True) if role == "shear"]
    if shear:
        yield f"Transverse shear ({listing(shear)}) is not checked."
    if summary.kind != "wall" and not stated:
        fix = "Check one span moment, and state it with --positive-moment."
        if header.layout.positive_moment is None:
            yield (
                f"The sign of moments from {header.layout.name} is not verified; a positive "
                f"moment is taken to pull the bottom face. {fix}"
            )
        elif header.layout.likely:
            yield (
                f"The table is laid out like one from {header.layout.name}, so a positive moment "
                f"is taken to pull the {summary.positive_moment} face. {fix}"
            )
        elif summary.layout == "plain" and split(summary.columns["mx"])[0] != "mx":
            yield (
                "The program is not recognised, so a positive moment is taken to pull the bottom "
                f"face; in Robot, for one, it pulls the top. {fix}"
            )
    if summary.layout != "plain" and set(summary.assumed) & set(COMPONENTS):
        yield "The table states no units, so kN and m are assumed. Give others with --units."
    principal = [h for h in header.headings if split(h)[0] in _PRINCIPAL.get(summary.kind, ())]
    if summary.kind != "shell" and (unread := header.unread + principal):
        absent = "membrane forces" if summary.kind == "slab" else "moments"
        yield (
            f"No {absent} were found, so this is a {summary.kind}. If they are among the columns "
            f"not read ({listing(unread)}), name them with --column."
        )
    if not rows.keys.width:
        if summary.cases > 1 or header.unread:
            yield (
                "There is no point column, so each row is a point of its own and cases are not "
                "combined. Name one with --column point=HEADING."
            )
        return
    if (short := np.flatnonzero(np.diff(table.start) < summary.cases)).size:
        yield (
            f"Points that lack some of the {summary.cases:,} cases, and have only their own: "
            f"{short.size:,} ({listing(table.points.gather(short[:3]))}"
            f"{', ...' * (short.size > 3)})."
        )
    lower = table.points.str.to_lowercase().str.replace_all(r"\.0+\b", "")
    if lower.n_unique() < len(lower):
        twins = table.points.filter(lower.is_duplicated())
        yield f"These labels are nearly alike, but are separate points: {listing(twins, 4)}."
