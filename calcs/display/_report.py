"""The calculation report: one HTML file that needs no network and prints on A4."""

import datetime
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np

from calcs import __version__
from calcs.display import _worked
from calcs.display._chapters import basis, record
from calcs.display._sheet import Block, Sheet
from calcs.display._steps import is_run


@dataclass(frozen=True, repr=False)
class Report:
    """A finished report. A notebook shows it in a frame.

    Attributes:
        title: Its title.
        html: The whole page.
    """

    title: str
    html: str
    _inputs: tuple[Any, ...] = field(default=(), compare=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page, whole or not at all, and never over a file that was its input."""
        from calcs.io import _write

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


def _method(s: Sheet, result: Any, points: list[Any]) -> None:
    """The report of a single method's result."""
    method = _worked.method_of(result)
    basis(s, method.assumptions, method.unchecked)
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


_NOT_MET = Block("warn", "This calculation has a warning or a check that is not met: see below.")


def report(
    result: Any,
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
    """
    from calcs.display import _html

    chosen = [points] if isinstance(points, str | int | np.integer) else list(points)
    if is_run(result):
        from calcs.display import _project

        sheet = Sheet(_worked.units_of(units, _project.UNITS))
        subject, inputs = _project.write(sheet, result, chosen), tuple(result.source._paths)
        footer = f"calcs {__version__}, input SHA-256 {result.summary.checksum[:16]}"
    else:
        method = _worked.method_of(result)
        sheet = Sheet(_worked.units_of(units, method.units))
        _method(sheet, result, chosen)
        subject, inputs, footer = method.title, (), f"calcs {__version__}"
    title = str(title) or "Calculation report"
    page = _html.render(
        "report.html",
        title=title,
        author=str(author),
        date=datetime.date.today().isoformat() if date is None else str(date),
        subject=subject,
        # In a style sheet every character is written as its code, so no title can end the rule.
        footer="".join(
            f"\\{ord(c):x} " for c in f"{title[:55]}{'…' * (len(title) > 55)} | {footer}"
        ),
        body=_html.body(sheet.blocks),
    )
    made = Report(title, str(page).encode(errors="replace").decode(), inputs)
    if path is not None:
        made.save(path)
    return made
