"""The report's maps: each plane in its own view, and the bars beyond a basic mesh."""

import numpy as np
import polars as pl
import pytest

import building
from building import SECTION
from calcs import display, project
from calcs.display import _maps
from calcs.display._sheet import Sheet
from calcs.project._report import maps


def chapter(run):
    """The captions of the pictures, the rows of the table and the plain text."""
    sheet = Sheet(("N", "mm"))
    maps.write(sheet, run)
    pictures = [block.body for block in sheet.blocks if block.form == "picture"]
    rows = [row for block in sheet.blocks if block.form == "table" for row in block.body["rows"]]
    return pictures, rows, " ".join(block.words for block in sheet.blocks)


@pytest.fixture
def drawn(monkeypatch):
    """The plans that would get a large figure. A blank one stands in, to save time."""
    plans = []

    def record(plan, scale, axes):
        plans.append((plan, axes))
        return _maps.figure(size=(1, 1))[0]

    monkeypatch.setattr(maps, "maps", record)
    return plans


def test_each_plane_is_drawn_true_to_size_with_its_own_steel(drawn):
    parts = [
        building.floor(3, columns={"panel": "<b>roof"}),
        building.wall((3, 2), (7, 5), columns={"panel": "skew"}),
    ]
    run = project.design(pl.concat(parts).with_row_index("point"), **SECTION)
    pictures, rows, words = chapter(run)
    assert [axes for _, axes in drawn] == [("x", "y"), ("horizontal", "z")]
    sizes = [[np.ptp(plan.x), np.ptp(plan.y)] for plan, _ in drawn]
    assert np.array(sizes) == pytest.approx(np.array([[8, 6], [5, 3]]))
    assert drawn[0][0].fields["x bottom bars"].tolist() == run.steel[: len(parts[0]), 0].tolist()
    assert pictures[0].caption.startswith("Plane 1, z = 3 m.") and "two planes meet" not in words
    assert [row[2] for row in rows] == ["'<b>roof'", "'skew'"]
    assert "<b>roof" not in display.report(run).html


def test_with_a_basic_mesh_the_maps_show_the_extra_steel(drawn):
    table = building.floor(q=20).with_columns(
        mx=pl.col("mx") + 9000 * (pl.int_range(pl.len()) == 0)
    )
    run = project.design(table, **SECTION, minimum="8@200")
    (picture,), _, _ = chapter(run)
    extra = drawn[0][0].fields["y bottom, extra"]
    assert np.isnan(extra[0]) and np.nanmin(extra) == 0 and np.nanmax(extra) > 200
    assert extra[1:] == pytest.approx(run.steel[1:, 1] - 251.33, abs=0.1)
    assert "basic mesh of 251.33" in picture.caption and "red no safe design" in picture.caption


def test_many_planes_stay_small_and_the_worst_are_drawn_large(drawn, monkeypatch):
    monkeypatch.setattr(maps, "_SMALL", 8)
    floors = [building.floor(3 * i, q=30 if i == 7 else 20 - i, step=1) for i in range(9)]
    pictures, rows, words = chapter(project.design(pl.concat(floors), **SECTION))
    large = [picture.caption.partition(",")[0] for picture in pictures[:-1]]
    assert large == ["Plane 1", "Plane 2", "Plane 3", "Plane 8"]
    assert len(rows) == 9 and "lowest peaks: 3." in words and len(pictures[-1].source) < 60_000


def test_points_off_one_plane_are_said_to_overlap(drawn):
    vault = building.floor().with_columns(z=(pl.col("x") - 4) ** 2 / 9)
    (picture,), _, _ = chapter(project.check(vault, net=900, **SECTION))
    assert "do not lie in one plane" in picture.caption


def test_a_map_loses_no_peak_and_leaves_an_opening_blank():
    x, y = np.random.default_rng(1).random((2, 200_000))
    x, y = (v[np.hypot(x - 0.25, y - 0.75) > 0.1] for v in (x, y))
    values = np.ones(len(x))
    values[5], values[6] = 7, np.nan
    (grid,), (left, right, bottom, top) = _maps.rasters(x, y, [values])

    def at(x, y):
        rows, columns = grid.shape
        return grid[
            int((y - bottom) / (top - bottom) * rows), int((x - left) / (right - left) * columns)
        ]

    assert (at(x[5], y[5]), at(x[6], y[6]), at(0.75, 0.25)) == (7, np.inf, 1)
    assert at(0.25, 0.75) is np.ma.masked


@pytest.mark.parametrize(("nx", "ny", "origin"), [(3, 40, 0), (10, 6, 5432100.25), (40, 3, 0)])
@pytest.mark.parametrize("count", [1, 4])
def test_maps_of_any_shape_keep_their_labels_in_view(nx, ny, origin, count):
    x, y = origin + np.indices((nx, ny), dtype=float).reshape(2, -1)
    fields = {f"x bottom bars {i}": 99 * (x - origin) for i in range(count)}
    fig = _maps.maps(_maps.Plan("", x, y, fields), _maps.Scale("m"))
    fig.draw_without_rendering()
    left, bottom, right, top = fig.get_tightbbox().extents
    assert min(left, bottom, *(fig.get_size_inches() - [right, top])) > -0.01
    assert ("5432100" in fig.axes[count - 1].get_xlabel()) == bool(origin)
