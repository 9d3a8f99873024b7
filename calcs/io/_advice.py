"""What a user should be told about a table that was read without fault."""

import re
from collections.abc import Iterator

from calcs.io._cases import WARNINGS, case_warnings
from calcs.io._errors import listing, quote
from calcs.io._header import Header
from calcs.io._layouts import KEYS, TOTAL, split
from calcs.io._table import COMPONENTS, MOMENTS, ForceTable

_PRINCIPAL = {"slab": ("fmax", "fmin", "n1", "n2"), "wall": ("mmax", "mmin", "m1", "m2")}
"""For each kind of plate, the principal values of the forces that it should not have."""
_PLAIN_LABELS = ("storey", "panel", "point", "case")


def warnings(header: Header, table: ForceTable) -> Iterator[str]:
    """Each warning about a table, whose first block has this header."""
    yield from case_warnings(table, table.cases, combined=False)
    yield from _titles(header, table)
    if shears := [header.headings[i] for i in header.columns("shear")]:
        yield f"Transverse shear ({listing(shears)}) is not checked. --concrete checks it."
    if table._keys.width:
        yield from _labels(table)
    yield from _sign(header, table)
    yield from _forces(header, table)
    if not table._keys.width and (table.summary.cases > 1 or header.unknown):
        yield (
            "There is no point column, so each row is a point of its own and cases are not "
            "combined. Name one with --column point=HEADING."
        )


def _titles(header: Header, table: ForceTable) -> Iterator[str]:
    """A title may show envelopes where the names of the cases do not."""
    titles = [title for title in header.titles if re.search("(?i)envelope|max.min", title)]
    if titles and not table._kinds["envelope"]:
        yield WARNINGS["envelope"].format(listing(titles, 4))


def _is_plain(header: Header) -> bool:
    """Whether the headings are the manual's own. `Mx` is not `mx`: programs write it so."""
    for name in MOMENTS:
        heading = header.headings[header.numbers[name]]
        if not heading.startswith(name) or split(heading).name != name:
            return False
    if header.unknown and not any(label.role in KEYS for label in header.labels):
        return False
    labels = (split(header.headings[label.column]).name for label in header.labels)
    return all(label in _PLAIN_LABELS for label in labels)


def _sign(header: Header, table: ForceTable) -> Iterator[str]:
    """The wrong sign puts the steel on the wrong face, so any doubt is voiced."""
    if table.summary.kind == "wall" or table._sign != "assumed":
        return
    layout = header.layout
    taken = f"a positive moment is taken to pull the {table.summary.positive_moment} face"
    fix = "Check one span moment, and state it with --positive-moment."
    if layout.likely:
        yield f"The table is laid out like one from {layout.name}, so {taken}. {fix}"
    elif layout.name != "plain":
        yield f"The sign of moments from {layout.name} is not verified; {taken}. {fix}"
    elif not _is_plain(header):
        others = "in Robot it pulls the top, and in PyNite and STAAD the +z face"
        yield f"The program is not recognised, so {taken}; {others}. {fix}"


def _forces(header: Header, table: ForceTable) -> Iterator[str]:
    """Units that a program's table leaves open, and forces that may have been overlooked."""
    summary = table.summary
    if summary.layout != "plain" and set(summary.assumed) & set(COMPONENTS):
        yield "The table states no units, so kN and m are assumed. Give others with --units."
    if summary.kind == "shell":
        return
    principal = [text for text in header.headings if split(text).name in _PRINCIPAL[summary.kind]]
    if unread := header.unknown + principal:
        absent = "membrane forces" if summary.kind == "slab" else "moments"
        yield (
            f"No {absent} were found, so this is a {summary.kind}. If they are among the columns "
            f"not read ({listing(unread)}), name them with --column."
        )


def _labels(table: ForceTable) -> Iterator[str]:
    """Labels that may not be points: "Total", or the second of "p1" and "P1" or "7" and "7.0"."""
    if any(map(TOTAL.fullmatch, table._keys.row(-1))):
        yield f"The last point, {quote(table.points[-1])}, may be a row of totals."
    folded = table.points.str.to_lowercase().str.replace_all(r"\.0+\b", "")
    if folded.n_unique() < len(folded):
        twins = table.points.filter(folded.is_duplicated())
        yield f"These labels are nearly alike, but are separate points: {listing(twins, 4)}."
