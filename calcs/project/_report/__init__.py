"""The report of a design or a check, chapter by chapter, and the steps of one point."""

from collections.abc import Sequence

from markupsafe import Markup

from calcs.display import _worked
from calcs.display._chapters import record
from calcs.display._document import At, Document
from calcs.display._scales import METRES
from calcs.display._sheet import Block, Sheet, label
from calcs.io._fork import require_working_polars
from calcs.project._report import checks, inputs, maps, overview, worked
from calcs.project._run import Run

_UNITS = ("N", "mm")
_CHECKSUM_IN_FOOTER = 16
"""Digits: enough to tell one file from another on a loose sheet."""


def _sheet(units: str | None) -> Sheet:
    require_working_polars()
    named = _worked.units_of(units, None)
    if named not in (None, _UNITS, ("kN", "m")):
        raise ValueError(f'units of this result are "kN, m" or "N, mm", not {units!r}')
    return Sheet(_UNITS, None if named == _UNITS else METRES)


def _record(s: Sheet, run: Run) -> None:
    summary = run.summary
    files = [("forces", summary.file, summary.checksum), *summary.other_files]
    checksums = [
        (f"SHA-256 of the {what}", Markup("{}<br>{}").format(label(name), digest))
        for what, name, digest in files
    ]
    record(s, [("Command", run.command), *checksums])


def whole(run: Run, chosen: Sequence[At], units: str | None) -> Document:
    """The whole report, with the `chosen` points worked as well as those that govern."""
    s = _sheet(units)
    on_request = [worked.find(run, at) for at in chosen]
    verdicts = checks.verdicts(run)
    governing = worked.governing(run, verdicts)
    overview.result(s, run, verdicts, governing)
    inputs.write(s, run)
    maps.write(s, run)
    appendix = overview.failures(s, run)
    worked.write(s, run, governing, on_request)
    _record(s, run)
    s.blocks += appendix
    if run and any(block.holds is False for block in s.blocks):
        s.blocks.insert(1, Block("alarm", "A worked step below is not met. Look for the mark ✗."))
    task = "Check" if run._is_check else "Design"
    return Document(
        subject=f"{task} of the reinforcement of a {run.summary.kind}",
        blocks=s.blocks,
        origin=f"input SHA-256 {run.summary.checksum[:_CHECKSUM_IN_FOOTER]}",
        inputs=run._inputs,
    )


def steps(run: Run, at: At, case: int | str | None, units: str | None) -> Document:
    """The steps of one point, by default the worst."""
    s = _sheet(units)
    if at is None:
        demand = run.table["utilisation"].to_numpy() if run._is_check else run._own_steel.sum(1)
        at = int(demand.argmax())
    point = worked.find(run, at)
    known: Sequence[object] = point.cases if isinstance(case, str) else range(len(point.cases))
    if case is not None and case not in known:
        raise ValueError(f"point {point.label!r} has no case {case!r}")
    if count := len(run.failed):
        s.warn(f"{count:,} of the {run.table.height:,} points {'fails' if count == 1 else 'fail'}.")
    worked.opening(s, run, "part")
    worked.work(s, run, point, case=None if case is None else known.index(case))
    return Document(f"Point {point.label}", s.blocks)
