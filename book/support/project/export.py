"""A bridge deck's forces in the layout of Robot's tables, and a way to run commands on them."""

import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

from calcs.project.bridge import Bridge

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


def write() -> tuple[Path, Path]:
    """The table of forces and that of nodes. As in Robot, a positive moment pulls the top."""
    along, across = np.arange(0.1, DECK.span, 0.2), np.arange(0.1, DECK.width, 0.2)
    x, y = (grid.ravel() for grid in np.meshgrid(along, across, indexing="ij"))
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
