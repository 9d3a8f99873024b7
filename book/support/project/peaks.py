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


def above_the_corner(run: project.Design) -> Cut:
    on_cut = run.table.filter(pl.col("x") == CORNER, pl.col("y") >= CORNER)
    nodes = on_cut.group_by("y").agg(
        raw=(pl.col("asx_bot_raw") + pl.col("asx_top_raw")).mean(),
        averaged=(pl.col("asx_bot") + pl.col("asx_top")).mean(),
    )
    return Cut(*nodes.sort("y").to_numpy().T)


def profiles(coarse: Cut, fine: Cut) -> Figure:
    fig, ax = figure(size=(6.4, 3.2))
    for cut, line, mesh in ((coarse, "--", "coarsest"), (fine, "-", "finest")):
        height = cut.y - CORNER
        ax.plot(height, cut.raw, line, color=style.GUIDE, label=f"raw, {mesh} mesh")
        ax.plot(height, cut.averaged, line, color=style.X_BARS, label=f"averaged, {mesh} mesh")
    ax.set(xlabel="Height above the corner, m", ylabel="x bars, mm²/m", xlim=(-0.01, 1), ylim=0)
    ax.legend()
    return fig
