"""The calculation report: one HTML file that needs no network and prints on A4."""

import datetime
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from html import escape

import numpy as np

from calcs import __version__
from calcs._result import Result
from calcs.display import _html, _worked
from calcs.display._chapters import basis, not_checked, record
from calcs.display._document import At, Document, SelfWriting
from calcs.display._sheet import Block, Sheet

_NOT_MET = Block("warn", "This calculation has a warning or a check that is not met: see below.")
_TITLE_IN_FOOTER = 55
"""Characters that leave room on A4 for the checksum and the page number."""


@dataclass(frozen=True, repr=False)
class Report:
    """A finished report. A notebook shows it in a frame.

    Attributes:
        title: Its title.
        html: The whole page.
    """

    title: str
    html: str
    _inputs: tuple[str, ...] = field(default=(), compare=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page, whole or not at all, and never over a file that was its input.

        Examples:
            >>> from calcs import display, slab
            >>> display.report(slab.design(60, 20, 15), units="kN, m").save("slab.html")
        """
        from calcs.io import _write  # loads polars, which nothing else here needs

        _write.check_report_path(path)
        _write.write_all({path: self.html.encode()}, self._inputs)

    def __repr__(self) -> str:
        return f"<report: {self.title}>"

    def _repr_html_(self) -> str:
        return (
            f'<div><iframe title="{escape(self.title)}" srcdoc="{escape(self.html)}" '
            'sandbox="allow-same-origin" '
            'style="width:100%;height:44em;border:1px solid #888;background:#fff"></iframe></div>'
        )


def _of_method(result: Result, points: Sequence[At], units: str | None) -> Document:
    """The report of a single method's result."""
    method = _worked.method_of(result)
    s = Sheet(_worked.units_of(units, method.units))
    not_checked(s, method.unchecked)
    basis(s, method.assumptions)
    s.add("chapter", "Calculation")
    for at in (None, *points):
        page = Sheet(s.units)
        _worked.work(page, result, method, at, None)
        if points:
            s.add("point", "The governing point" if at is None else f"Point {at}")
        s.blocks += page.blocks
    if any(block.holds is False or block.form == "warn" for block in s.blocks):
        s.blocks.insert(0, _NOT_MET)
    if np.ndim(method.demand(result)) and (failed := _worked.failures(result, method)):
        s.add("chapter", "Points that fail, by index")
        for cause, indices in failed.items():
            s.add("labels", f"{cause.capitalize()}: {len(indices):,}", indices)
    record(s, [("Method", f"{type(result).__module__.split('._')[0]}.{type(result).__name__}")])
    return Document(method.title, s.blocks)


def _footer(title: str, origin: str) -> str:
    """For a style sheet. Every character is written as its code, so no title can end the rule."""
    if len(title) > _TITLE_IN_FOOTER:
        title = f"{title[:_TITLE_IN_FOOTER]}…"
    text = f"{title} | calcs {__version__}"
    if origin:
        text += f", {origin}"
    return "".join(f"\\{ord(character):x} " for character in text)


def report(
    result: Result | SelfWriting,
    path: str | os.PathLike[str] | None = None,
    *,
    title: str = "",
    author: str = "",
    date: str | None = None,
    points: Iterable[int | tuple[int, ...] | str] = (),
    units: str | None = None,
) -> Report:
    """A report that a checker can follow: inputs, signs, assumptions, worked steps and a record.

    That of a project also has maps, the governing points, and every point that fails.

    Args:
        result: Any result that `steps` takes.
        path: The HTML file to write, if any. It is replaced whole or not at all.
        title: The project's title.
        author: Who prepared the report.
        date: The date to print. The default is today.
        points: Points to work in full, beside those that govern: each as `at` in `steps`.
        units: As in `steps`.

    Raises:
        TypeError: The result is of a kind that has no steps.
        ValueError: There is no such point, or the file cannot be written or is an input.

    Examples:
        >>> from calcs import display, membrane
        >>> wall = membrane.reinforce(1200, -200, -400, h=200, fyd=435, fcd=20)
        >>> display.report(wall, "wall.html", title="Core wall", units="N, mm")
        <report: Core wall>
    """
    chosen = [points] if isinstance(points, str | int | np.integer) else list(points)
    if isinstance(result, SelfWriting):
        document = result._write_report(chosen, units)
    else:
        document = _of_method(result, chosen, units)
    title = str(title) or "Calculation report"
    page = _html.render(
        "report.html",
        title=title,
        author=str(author),
        date=datetime.date.today().isoformat() if date is None else str(date),
        subject=document.subject,
        footer=_footer(title, document.origin),
        body=_html.body(document.blocks),
    )
    made = Report(title, str(page).encode(errors="replace").decode(), document.inputs)
    if path is not None:
        made.save(path)
    return made
