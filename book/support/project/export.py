"""The bridge's forces as other programs would export them, and a way to run commands."""

import contextlib
import io
import runpy
import shlex
import textwrap
from pathlib import Path
from unittest.mock import patch

import numpy as np
import polars as pl

from calcs import Forces, project

FOLDER = Path("output")
_MOMENTS = {name: f"{name} (kNm/m)" for name in ("mx", "my", "mxy")}
_COLUMNS = 74
"""Of text that fit the page."""
_MARGIN = 13
"""Columns before the text of a line of the summary."""


def combination(name: str) -> pl.DataFrame:
    """One combination's moments at every point, under plain headings and in this book's signs."""
    job = project.example_job()
    factors = job.combinations.filter(combination=name).drop("combination").row(0, named=True)
    factor = pl.col("case").replace_strict(factors)
    moments = {short: (factor * pl.col(heading)).sum() for short, heading in _MOMENTS.items()}
    points = job.forces.group_by(x="x (m)", y="y (m)", maintain_order=True)
    return points.agg(**moments)


def with_robots_signs(moments: pl.DataFrame) -> pl.DataFrame:
    """A positive moment then pulls the top."""
    return moments.with_columns(-pl.col(*_MOMENTS))


def moments_around(moments: pl.DataFrame, x: float, y: float, step: float) -> Forces:
    """The moments at a point and its eight neighbours, indexed [along x, along y]."""
    steps = step * np.array([-1, 0, 1])
    nine = moments.filter(pl.col("x").is_in(x + steps), pl.col("y").is_in(y + steps)).sort("x", "y")
    return Forces(**{name: nine[name].to_numpy().reshape(3, 3).round(3) for name in _MOMENTS})


def _write(name: str, header: str, rows: list[list[str | float]]) -> Path:
    def cell(value: str | float) -> str:
        return value if isinstance(value, str) else f"{value:z.3f}".replace(".", ",")

    lines = [header, *(";".join(map(cell, row)) for row in rows)]
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / name).write_bytes(("\ufeff" + "\r\n".join([*lines, ""])).encode("utf-16-le"))
    return FOLDER / name


def as_robot(moments: pl.DataFrame) -> tuple[Path, Path]:
    """Write one combination in the layout of Robot's tables: the forces, and the nodes."""
    forces = []
    nodes = []
    for node, (x, y, *values) in enumerate(with_robots_signs(moments).rows(), 1):
        forces.append(["1", str(node), "102 (C)", *values])
        nodes.append([str(node), x, y, 0.0])
    return (
        _write("robot.csv", "Panel;Node;Case;MXX (kNm/m);MYY (kNm/m);MXY (kNm/m)", forces),
        _write("nodes.csv", "Node;X (m);Y (m);Z (m)", nodes),
    )


def terminal(command: str) -> None:
    """Run a `calcs` command in the output folder, and print what a terminal would show.

    It runs in this process, which saves starting Python for each command.
    """
    FOLDER.mkdir(exist_ok=True)
    shown = io.StringIO()
    status = None
    with (
        contextlib.chdir(FOLDER),
        contextlib.redirect_stdout(shown),
        contextlib.redirect_stderr(shown),
        patch("sys.argv", shlex.split(command)),
    ):
        try:
            runpy.run_module("calcs", run_name="__main__")
        except SystemExit as end:
            status = end.code
    for line in shown.getvalue().splitlines():
        print(
            textwrap.fill(line, _COLUMNS, subsequent_indent=" " * _MARGIN, break_on_hyphens=False)
        )
    print(f"(exit status {status})")
