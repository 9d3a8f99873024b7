"""A bridge deck's forces in the layout of Robot's tables, and a way to run commands on them."""

import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import polars as pl

from calcs import Forces
from calcs.project.bridge import Bridge
from calcs.typing import Array

FOLDER = Path("output")
DECK = Bridge(thickness=0.3, load=150)
WHEELS = {"101 (C)": (4.0, 0.5), "102 (C)": (4.0, 2.0), "103 (C)": (2.0, 3.5)}
"""Where the wheel stands in each combination, in m."""
ON_WEIGHT, ON_WHEEL = 1.35, 1.5
PULL = 150.0
"""Design tension along the span from restrained shrinkage, kN/m."""


def _write(name: str, header: str, rows: list[list[str | float]]) -> Path:
    def cell(value: str | float) -> str:
        return value if isinstance(value, str) else f"{value:z.2f}".replace(".", ",")

    lines = [header, *(";".join(map(cell, row)) for row in rows)]
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / name).write_bytes(("\ufeff" + "\r\n".join([*lines, ""])).encode("utf-16-le"))
    return FOLDER / name


def _grid() -> tuple[Array, Array]:
    along = np.arange(0.1, DECK.span, 0.2)
    across = np.arange(0.1, DECK.width, 0.2)
    x, y = np.meshgrid(along, across, indexing="ij")
    return x.ravel(), y.ravel()


def write() -> tuple[Path, Path]:
    """The table of forces and that of nodes. As in Robot, a positive moment pulls the top."""
    x, y = _grid()
    weight = ON_WEIGHT * DECK.self_weight(x, y)
    moments = {case: -(weight + ON_WHEEL * DECK.wheel(x, y, at)) for case, at in WHEELS.items()}
    forces = _write(
        "deck.csv",
        "Panel;Node;Case;MXX (kNm/m);MYY (kNm/m);MXY (kNm/m);NXX (kN/m);NYY (kN/m);NXY (kN/m)",
        [
            ["1", str(node + 1), case, *m[:, node], PULL, 0.0, 0.0]
            for node in range(len(x))
            for case, m in moments.items()
        ],
    )
    nodes = [[str(node + 1), x[node], y[node], 0.0] for node in range(len(x))]
    return forces, _write("nodes.csv", "Node;X (m);Y (m);Z (m)", nodes)


def separate_cases() -> pl.DataFrame:
    """The same deck as a plain table of separate cases: its weight, each wheel and the pull."""
    x, y = _grid()
    moments = {"G": DECK.self_weight(x, y)}
    moments |= {f"Q{i}": DECK.wheel(x, y, at) for i, at in enumerate(WHEELS.values(), 1)}
    moments["S"] = np.zeros((3, len(x)))
    tables = []
    for case, (mx, my, mxy) in moments.items():
        keys = {"point": np.arange(1, len(x) + 1), "case": case}
        membrane = {"nx": PULL if case == "S" else 0.0, "ny": 0.0, "nxy": 0.0}
        tables.append(pl.DataFrame({**keys, **membrane, "mx": mx, "my": my, "mxy": mxy}))
    return pl.concat(tables)


def moments_around(x: float, y: float, step: float, case: str) -> Forces:
    """A combination's moments at a point and its eight neighbours, indexed [along x, along y]."""
    steps = step * np.array([-1, 0, 1])
    grid = np.meshgrid(x + steps, y + steps, indexing="ij")
    moments = ON_WEIGHT * DECK.self_weight(*grid) + ON_WHEEL * DECK.wheel(*grid, WHEELS[case])
    mx, my, mxy = moments.round(3)
    return Forces(mx=mx, my=my, mxy=mxy)


def plain_table() -> pl.DataFrame:
    """The deck's first combination under plain headings, but with Robot's signs."""
    x, y = _grid()
    moments = ON_WEIGHT * DECK.self_weight(x, y) + ON_WHEEL * DECK.wheel(x, y, WHEELS["101 (C)"])
    return pl.DataFrame({"x": x, "y": y} | dict(zip(("mx", "my", "mxy"), -moments, strict=True)))


def terminal(command: str) -> None:
    """Run a `calcs` command in the output folder, and print what a terminal would show."""
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", *shlex.split(command)],
        cwd=FOLDER,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    for line in done.stdout.splitlines():
        print(textwrap.fill(line, 74, subsequent_indent=" " * 13))
    print(f"(exit status {done.returncode})")
