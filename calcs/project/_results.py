"""A design and a check as the user holds them: printed, saved and reported.

`calcs.display` and the report are imported only when they are used, since they load matplotlib.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from calcs._result import AREAS
from calcs.io import _write
from calcs.io._errors import counted, quote
from calcs.io._fork import require_working_polars
from calcs.project._run import Run
from calcs.typing import Array

if TYPE_CHECKING:
    from calcs.display._document import At, Document

_MARGIN = 13
"""Columns before the text of a line, as in the summary of what was read."""


def line(heading: str, text: str) -> str:
    """One line of the summary. With no heading, it continues the line above."""
    label = f"{heading}:" if heading else ""
    return f"{label:<{_MARGIN - 1}} {text}"


class _Result(Run):
    def save(
        self,
        path: _write.StrPath | None = None,
        *,
        report: _write.StrPath | None = None,
        title: str = "",
        author: str = "",
    ) -> None:
        """Write the table, the report or both: all or nothing, and never over an input.

        Args:
            path: The table's file: .csv, .tsv or .xlsx.
            report: The HTML report's file.
            title: The project's title, for the report.
            author: The report's author.

        Examples:
            >>> from calcs import project
            >>> section = dict(thickness=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
            >>> steel = project.design({"mx": [60], "my": [20], "mxy": [5]}, **section)
            >>> steel.save("steel.xlsx", report="report.html", title="Roof slab")
        """
        require_working_polars()
        _write.check_targets([name for name in (path, report) if name is not None], self._inputs)
        files = {}
        if path is not None:
            files[path] = _write.table_bytes(self.table, path)
        if report is not None:
            from calcs import display

            _write.check_report_path(report)
            files[report] = display.report(self, title=title, author=author).html.encode()
        _write.write_all(files, self._inputs)

    # These two make a run a `calcs.display._document.SelfWriting`.
    def _write_steps(self, at: "At", case: int | str | None, units: str | None) -> "Document":
        from calcs.project import _report

        return _report.steps(self, at, case, units)

    def _write_report(self, points: "Sequence[At]", units: str | None) -> "Document":
        from calcs.project import _report

        return _report.whole(self, points, units)

    def _outcome(self) -> list[tuple[str, str]]:
        raise NotImplementedError

    def _widest(self) -> list[tuple[str, str]]:
        widest = self.table["wk"].arg_max() if "wk" in self.table.columns else None
        if widest is None:
            return []
        row = self.table.row(widest, named=True)
        return [("Widest", f"crack {row['wk']:.3f} mm, at point {quote(row['point'])}")]

    def _count(self) -> str:
        total = self.table.height
        return f"{total - len(self.failed):,} of {total:,} points"

    def _failures(self) -> list[tuple[str, str]]:
        failed = self.table.filter(pl.col("status") != "ok")
        causes = failed.group_by("status", maintain_order=True).agg(pl.len(), pl.first("point"))
        return [
            ("", f"{cause}: {count:,}, the first being point {quote(point)}")
            for cause, count, point in causes.iter_rows()
        ]

    def _text(self) -> str:
        """The summary, without the warnings."""
        require_working_polars()
        facts = list(self._facts)
        if self.options._turned:
            facts.append(("Directions", self.options._directions))
        lines = (line(heading, text) for heading, text in (*facts, *self._outcome()))
        return "\n".join((str(self.summary), *lines))

    def __repr__(self) -> str:
        return "\n".join((self._text(), *(line("Warning", text) for text in self.warnings)))


class Design(_Result):
    """The steel that each point needs. It is true only if every point has a design.

    `table` has the columns point, asx_bot, asy_bot, asx_top, asy_top (mm²/m, rounded up to 0.1,
    null where no design is safe), status, case (the governing one), method, over_reinforced,
    thickness, x, y, z where known, and compression_steel. Turned bars add angle_x and angle_y.

    With `average` the four areas are averaged, and each point's own need follows in asx_bot_raw,
    asy_bot_raw, asx_top_raw and asy_top_raw.

    With `concrete`, governs_asx_bot and so on say what set each layer: "strength", "minimum",
    "cracks" or "none". Shears add asw (mm²/m²), and `sls` adds wk (mm), and sigma_s, sigma_c and
    sigma_c0 (MPa).
    """

    def _outcome(self) -> list[tuple[str, str]]:
        failed = len(self.failed)
        lines = [("Designed", self._count())]
        if failed < self.table.height:
            peaks = zip(AREAS, np.nanmax(self.steel, axis=0), strict=True)
            most = ", ".join(f"{name} {area:.1f}" for name, area in peaks)
            lines.append(("Most steel", f"{most} mm²/m"))
            if "asw" in self.table.columns:
                linked = self.table["asw"].filter(self.table["asw"] > 0)
                most = f"up to {linked.to_numpy().max():.1f} mm²/m²" if len(linked) else ""
                links = f"at {counted(len(linked), 'point')}, {most}" if most else "none needed"
                lines.append(("Links", links))
            lines += self._widest()
        if failed:
            lines += [("Failed", f"{failed:,} with no safe design"), *self._failures()]
        return lines


class Check(_Result):
    """The utilisation of given bars at each point. It is true only if every point passes.

    `table` has the columns point, utilisation (rounded up to 0.001; inf where no share of the
    load is carried), status, case (the governing one), the four areas given (mm²/m),
    over_reinforced, thickness, x, y, z where known, and compression_steel. Turned bars add
    angle_x and angle_y.

    With `concrete`, utilisation is the largest of the checks that are made, and the column governs
    names it. Each has a column too: utilisation_strength, _ductility, _shear, _minimum, _maximum,
    _cracks and _stress. Shears add asw, and `sls` adds wk (mm), and sigma_s, sigma_c and
    sigma_c0 (MPa).
    """

    @property
    def utilisation(self) -> Array:
        """Each point's utilisation, as in `table`."""
        return self.table["utilisation"].to_numpy()

    def _outcome(self) -> list[tuple[str, str]]:
        worst = self.table.row(int(np.nan_to_num(self.utilisation, nan=-1).argmax()), named=True)
        place = f"point {quote(worst['point'])}, case {quote(worst['case'])}"
        if worst.get("governs"):
            place += f" ({worst['governs']})"
        return [
            ("Largest", f"utilisation {worst['utilisation']:.3f}, at {place}"),
            *self._widest(),
            ("Passed", self._count()),
            *self._failures(),
        ]
