"""The deep beam of the chapter on walls as a table of forces, and its steel above the opening."""

from typing import NamedTuple

import numpy as np
import polars as pl
from matplotlib.figure import Figure

from calcs import project
from calcs.display import figure
from calcs.typing import Array
from support import style
from support.walls import deep_beam

CORNER = deep_beam.OPENING[1]


def forces(level: int) -> pl.DataFrame:
    """The forces at each triangle's corners. At the opening the mesh is halved `level` times."""
    field = deep_beam.analyse(level)
    nodes = field.mesh.t.T
    columns = {"element": np.repeat(np.arange(len(nodes)), 3), "node": nodes.ravel()}
    columns |= dict(zip(("x (m)", "y (m)"), field.corners.reshape(2, -1), strict=True))
    names = "nx (kN/m)", "ny (kN/m)", "nxy (kN/m)"
    return pl.DataFrame(columns | dict(zip(names, field.forces.reshape(3, -1), strict=True)))


class Cut(NamedTuple):
    """The x steel of both faces in mm²/m, from the upper right corner of the opening upwards."""

    y: Array
    raw: Array
    averaged: Array

    def total(self, steel: Array) -> float:
        """mm² on the cut."""
        return float(np.trapezoid(steel, self.y))

    def mean(self, height: float) -> float:
        """The mean of the raw steel over so many metres above the corner."""
        return float(np.interp(CORNER + np.linspace(0, height, 2001), self.y, self.raw).mean())


def above_the_corner(run: project.Design) -> Cut:
    """From the elements over the opening that have a side on the cut, each with its own values."""
    rows = run.table.with_columns(element=pl.int_range(pl.len()) // 3)
    on_cut = (pl.col("x") == CORNER) & (pl.col("y") >= CORNER)
    beside = (on_cut.sum() == 2) & (pl.col("x").min() < CORNER)
    ends = rows.filter(on_cut & beside.over("element")).sort("y", pl.col("y").sum().over("element"))
    steel = ends.select(
        "y",
        raw=pl.col("asx_bot_raw") + pl.col("asx_top_raw"),
        averaged=pl.col("asx_bot") + pl.col("asx_top"),
    )
    return Cut(*steel.to_numpy().T)


def profiles(coarse: Cut, fine: Cut) -> Figure:
    fig, ax = figure(size=(6.4, 3.2))
    for cut, line, mesh in ((coarse, "--", "coarsest"), (fine, "-", "finest")):
        height = cut.y - CORNER
        ax.plot(height, cut.raw, line, color=style.GUIDE, label=f"raw, {mesh} mesh")
        ax.plot(height, cut.averaged, line, color=style.X_BARS, label=f"averaged, {mesh} mesh")
    ax.set(xlabel="Height above the corner, m", ylabel="x bars, mm²/m", xlim=(-0.01, 1), ylim=0)
    ax.legend()
    return fig
