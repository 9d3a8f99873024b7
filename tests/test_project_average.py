"""Peaks spread across the bars: what moves, what is kept, and what the user is told."""

import numpy as np
import polars as pl
import pytest
from scipy.ndimage import convolve1d
from scipy.spatial import Delaunay

import building
from averaging import overlooked, totals
from building import SECTION
from calcs import display, project
from calcs.io import InputError
from calcs.project._spread import CENTRES, EITHER, NODES, Region
from calcs.tensor import rotate
from support.project import peaks
from support.walls import deep_beam

AREAS = ["asx_bot", "asy_bot", "asx_top", "asy_top"]
RAW = [f"{name}_raw" for name in AREAS]
XY = building.grid(6, 4, 0.25)


def peak(xy, at, size=0.3):
    return np.exp(-np.hypot(*(xy - at).T) / size)


def spread(xy, steel, width=1.0, direction=0.0, kinds=NODES):
    means = Region.among(xy, np.arange(len(xy)), kinds).spread(steel[:, None], direction, width)
    return np.where(np.isnan(means[:, 0]), steel, means[:, 0])


def slab(xy, moment, **columns):
    return building.frame(xy, m=np.c_[moment, moment, 0 * moment], **columns)


def design(table, **options):
    return project.design(table, **(SECTION | {"average": 1} | options))


def warned(run, words):
    return any(words in text for text in run.warnings)


def test_on_a_grid_it_is_the_trapezium_rule_folded_at_the_edges():
    steel = np.random.default_rng(0).uniform(100, 900, (25, 17))
    weights = np.array([1, 2, 2, 2, 1]) / 8
    for direction, axis in ((0, 1), (90, 0)):
        expected = convolve1d(steel, weights, axis=axis, mode="mirror")
        assert spread(XY, steel.ravel(), 1, direction) == pytest.approx(expected.ravel())


@pytest.mark.parametrize("direction", [0, 30, 90, 125])
@pytest.mark.parametrize("jitter", [0, 0.3])
def test_steel_never_moves_along_its_bars(direction, jitter):
    xy = building.grid(6, 4, 0.1, jitter=jitter)
    along = (xy - [3, 2]) @ [np.cos(np.radians(direction)), np.sin(np.radians(direction))]
    ridge = 100 + 1000 * np.exp(-((along / 0.6) ** 2))
    assert spread(xy, ridge, 2, direction) == pytest.approx(ridge, abs=20)
    assert spread(xy, ridge, 2, direction + 90)[peak(xy, (3, 2)).argmax()] < 700


@pytest.mark.parametrize("seed", [4, 5, 7, 23, 26])
def test_every_cut_of_an_irregular_mesh_with_an_opening_keeps_its_steel(seed):
    xy = building.grid(6, 4, 0.125, jitter=0.3, seed=seed)
    triangles = Delaunay(xy).simplices
    triangles = triangles[(np.abs(xy[triangles].mean(axis=1) - [3, 2]) > 0.6).any(axis=1)]
    used, triangles = np.unique(triangles, return_inverse=True)
    xy = xy[used]
    steel = 100 + 2000 * (peak(xy, (1, 2)) + peak(xy, (3.6, 2.6)) + peak(xy, (5, 0)))
    for axis in (0, 1):
        after = spread(xy, steel, 1.2, 90 * axis)
        kept = totals(xy, triangles, after, axis) / totals(xy, triangles, steel, axis)
        assert kept == pytest.approx(1, abs=0.02)
        assert after[peak(xy, (1, 2)).argmax()] < 0.65 * steel[peak(xy, (1, 2)).argmax()]


@pytest.mark.parametrize("seed", range(3))
def test_cuts_between_the_rows_of_an_irregular_mesh_keep_their_steel(seed):
    xy = building.grid(6, 4, 0.4, jitter=0.15, seed=seed)
    triangles = Delaunay(xy).simplices
    steel = 200 + 2000 * (peak(xy, (3.2, 2)) + peak(xy, (1.2, 1.2)))
    for axis in (0, 1):
        after = spread(xy, steel, 1.5, 90 * axis)
        kept = totals(xy, triangles, after, axis) / totals(xy, triangles, steel, axis)
        assert kept == pytest.approx(1, abs=0.02)
        assert after.max() < 0.9 * steel.max()


def test_each_set_of_bars_is_spread_across_its_own_direction():
    table = design(slab(XY, BUMP).with_row_index("node"), angle_x=30, angle_y=100).table
    for name, angle in (("asx_bot", 30), ("asy_bot", 100)):
        expected = spread(XY, table[f"{name}_raw"].to_numpy(), 1, angle)
        assert table[name].to_numpy() == pytest.approx(expected, abs=0.11)


def test_a_peak_at_an_edge_keeps_its_steel_for_nodes_and_for_centres():
    steel = 50 + 2000 * peak(XY, (3, 0))

    def change(kinds, total):
        after = spread(XY, steel, 1.5, kinds=kinds).reshape(25, 17)
        return np.abs(total(after, axis=1) / total(steel.reshape(25, 17), axis=1) - 1).max()

    assert change(NODES, np.trapezoid) < 1e-9 and change(CENTRES, np.sum) < 1e-9
    assert change(NODES, np.sum) > 0.05  # which is why it matters what the points are
    assert max(change(EITHER, np.trapezoid), change(EITHER, np.sum)) < 0.02


def test_the_key_says_whether_the_points_are_nodes_or_centres():
    table = slab(XY, 5 + 90 * peak(XY, (3, 0)))

    def most(key, **more):
        return design(table.with_row_index(key).with_columns(**more)).steel[:, 0].max()

    assert most("element") == most("element", node=pl.lit("Cent")) != most("node")
    assert most("point") > 1.1 * max(most("node"), most("element"))


@pytest.mark.parametrize(
    ("mesh", "stretch"),
    [({}, 1), ({}, 4), ({"centres": True}, 1), ({"centres": True}, 4), ({"jitter": 0.25}, 1)],
)
def test_nothing_crosses_a_slot(mesh, stretch):
    xy = building.grid(6, 4, 0.125, **mesh)
    half = 0.25 if "jitter" in mesh else 0.1
    xy = xy[(np.abs(xy[:, 1] - 2) > half) | (np.abs(xy[:, 0] - 3) > 2)]
    steel = np.where(xy[:, 1] < 2, 1000.0, 100)
    beside = np.abs(xy[:, 0] - 3) < 1.5
    after = spread(xy * [stretch, 1], steel, 2)
    assert after[beside] == pytest.approx(steel[beside])
    assert after[(xy[:, 0] < 0.5) & (np.abs(xy[:, 1] - 1.85) < 0.1)].max() < 900


@pytest.mark.parametrize(
    ("mesh", "output", "stretch", "wide"),
    [
        ("regular", "nodes", 3, 2),
        ("regular", "centres of quadrilaterals", 3, 1),
        ("regular", "centres of triangles", 1, 1),
        ("regular", "centres of triangles", 3, 2),
        ("graded", "centres of triangles", 1, 2),
        ("graded", "centres of triangles", 3, 4),
        ("irregular", "nodes", 1, 3),
        ("irregular", "centres of triangles", 3, 3),
    ],
)
def test_narrow_holes_and_slots_are_not_taken_for_concrete(mesh, output, stretch, wide):
    for seed in range(3):
        assert not overlooked(mesh, output, stretch, (wide, wide), seed)
        assert not overlooked(mesh, output, stretch, (12, wide), seed)


@pytest.mark.parametrize("column", ["panel", "thickness", "z"])
def test_nothing_enters_another_panel_thickness_or_storey(column):
    inner = (np.abs(XY - [3, 2]) < 0.6).all(axis=1)
    values = {"panel": ("a", "b"), "thickness": (300, 250), "z": (0.2, 0)}[column]
    table = slab(XY, np.where(inner, 90.0, 20), **{column: np.where(inner, *values)})
    run = design(table.with_row_index("point"))
    assert run.steel.tolist() == run.table.select(RAW).to_numpy().tolist()
    assert "at 425 of 425 points" in repr(run)


def test_nothing_crosses_a_rib_that_is_one_element_wide():
    centres = building.grid(3, 3.25, 0.25, centres=True)
    nodes = centres[:, None] + 0.125 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    row = np.repeat(centres[:, 1], 4)
    moment = np.where(row < 1.5, 80.0, 10)
    run = design(slab(nodes.reshape(-1, 2), moment, thickness=np.where(row == 1.625, 500, 250)))
    assert run.steel.tolist() == run.table.select(RAW).to_numpy().tolist()


def test_panels_that_share_their_edge_nodes_are_averaged_into_their_corners():
    xy = building.grid(2, 2, 0.5)
    parts = [slab(xy + [2 * i, 2 * j], 9 + xy[:, 0], panel=f"{i}{j}") for i, j in np.ndindex(3, 3)]
    assert "at 225 of 225 points" in repr(design(pl.concat(parts).with_row_index("point")))


def test_the_raw_steel_follows_the_released_columns_and_the_rules_hold():
    table = building.frame(XY, m=np.c_[10 + 150 * peak(XY, (3, 2)), np.zeros((len(XY), 2))])
    rules = {"minimum": 150, "transverse": 0.2}
    plain = design(table, average=0, **rules)
    run = design(table, **rules)
    assert run.table.columns == plain.table.columns + RAW
    assert run.table.select(RAW).to_numpy().tolist() == plain.steel.tolist()
    assert run.steel[:, 0].max() < 0.6 * plain.steel[:, 0].max()
    assert run.steel.min() == 150 and (run.steel[:, 1] >= 0.2 * run.steel[:, 0] - 1e-9).all()


def test_a_point_with_no_design_stays_and_takes_no_part():
    moment = 20 + 5000 * (peak(XY, (3, 2)) == 1)
    run = design(slab(XY, moment))
    (failed,) = run.failed
    assert not run and np.isnan(run.steel[failed]).all() and warned(run, "does not mend")
    assert len(np.unique(np.delete(run.steel, failed, axis=0), axis=0)) == 1


@pytest.mark.parametrize("turn", [0, 90, 30])
def test_a_walls_axes_are_found_from_its_forces(turn):
    xy = building.grid(4, 3, 0.125)
    forces = np.array(rotate(*building.wall_forces(xy).T, turn)).T
    skew = np.c_[xy[:, :1] * [0.6, 0.8], xy[:, 1]]
    in_own_axes = (xy @ [1, 1j] * np.exp(-1j * np.radians(turn))).view(float).reshape(-1, 2)
    run = design(building.frame(skew, n=forces))
    known = design(building.frame(in_own_axes, n=forces))
    moved = np.abs(known.steel - known.table.select(RAW).to_numpy())
    assert np.abs(run.steel - known.steel).sum() <= 0.2 * moved.sum()
    assert run.steel.max() < run.table.select(RAW).to_numpy().max() and not run.warnings


TURNED = np.array(rotate(*building.slab_moments(XY, (6, 4), 9).T, 40)).T
BUMP = 10 + 90 * peak(XY, (3, 2))
LEFT_RAW = {
    "direction of their bars": [
        building.frame(np.insert(XY, 1, 0, axis=1), n=np.outer(BUMP, [1, 1, 0])),
        building.frame(XY, m=TURNED),
    ],
    "no flat panel": [slab(np.c_[XY, XY[:, 0] ** 2 / 9], BUMP)],
    "repeats its places": [
        pl.concat([slab(XY, BUMP), slab(XY, BUMP / 9).head(rows)]) for rows in (425, 200)
    ],
    "within the width": [slab(XY * 5, BUMP), slab(XY, BUMP).filter(x=3)],
}


@pytest.mark.parametrize("why", LEFT_RAW)
def test_what_cannot_be_averaged_is_left_raw_with_its_cause(why):
    for table in LEFT_RAW[why]:
        run = design(table)
        assert run.steel.tolist() == run.table.select(RAW).to_numpy().tolist()
        assert warned(run, why) and "at 0 of" in repr(run)


def test_axes_in_doubt_junctions_and_missing_coordinates_are_named():
    one_way = XY[:, 1] * (4 - XY[:, 1])
    assert warned(design(building.frame(XY, m=np.outer(one_way, [5, 1, 0]))), "hint")
    assert warned(design(building.storeys(1)), "where two planes meet")
    table = slab(XY, BUMP).with_row_index("point")
    run = design(table.drop("x", "y"), coordinates=table.select("point", "x", "y")[3:])
    assert warned(run, "Points not averaged: 3, such as '0'. They have no coordinates.")


@pytest.mark.parametrize("width", [-1, 1500, np.nan])
def test_a_width_that_is_not_in_metres_is_refused(width):
    with pytest.raises(InputError, match="average"):
        design(slab(XY, BUMP), average=width)


def test_it_needs_coordinates():
    with pytest.raises(InputError, match="average: needs the place"):
        design(slab(XY, BUMP).drop("x", "y"))


def test_the_report_and_a_check_do_not_call_averaged_steel_proved():
    table = slab(XY, BUMP)
    run = design(table)
    page = display.report(run).html
    assert "not proved point by point" in page and "before averaging" in page
    assert "not met" not in page and "no smoothing" not in page
    check = project.check(table, run, **SECTION)
    assert peak(XY, (3, 2)).argmax() in check.failed and warned(check, "were averaged")
    own = run.table.select("point", *(pl.col(r).alias(a) for r, a in zip(RAW, AREAS, strict=True)))
    assert not project.check(table, own, **SECTION).warnings


def over_the_opening(level):
    """The integral of the chapter on walls, for the elements on that side of its cut alone."""
    x, y = deep_beam.analyse(level).corners
    on_cut = (np.isclose(x, 2) & (y > 2 - 1e-9)).sum(axis=1) == 2
    cut = deep_beam.corner_cut(level)
    halves = (deep_beam.steel(cut.forces)[0] * cut.lengths).reshape(on_cut.sum(), -1)
    return 2 * halves[x[on_cut].min(axis=1) < 2 - 1e-9].sum()


def test_in_the_deep_beam_the_peak_diverges_and_its_average_settles():
    """Above the corner of the opening, against the integral of the chapter on walls."""
    beam = {"thickness": 400, "axis_x": 40, "axis_y": 56, "fcd": 200, "fyd": 435}
    runs = [
        project.design(peaks.forces(level), **beam, maximum_percent=10, average=0.8)
        for level in (1, 2, 3)
    ]
    cuts = [peaks.above_the_corner(run) for run in runs]
    for level, cut in enumerate(cuts, 1):
        assert cut.total(cut.averaged) == pytest.approx(cut.total(cut.raw), rel=0.02)
        assert cut.total(cut.averaged) == pytest.approx(over_the_opening(level), rel=0.02)
    raw, means = np.array([(cut.raw[0], cut.averaged[0]) for cut in cuts]).T
    assert (raw[1:] / raw[:-1] > 1.3).all() and (means[1:] / means[:-1] < 1.04).all()
