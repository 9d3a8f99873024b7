"""Averaging where the elements are known: from the table's own key, or from a second table."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.spatial import Delaunay

import building
from averaging import listed, totals
from building import SECTION
from calcs import display, project
from calcs._cli import main
from calcs.io import InputError, read_forces
from calcs.io._table import Mesh
from calcs.project._concrete import Concrete

XY = building.grid(6, 4, 0.25)
NODE = np.arange(len(XY)).reshape(25, 17)
QUADS = np.stack([NODE[:-1, :-1], NODE[1:, :-1], NODE[1:, 1:], NODE[:-1, 1:]], -1).reshape(-1, 4)
HALVES = QUADS[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def design(table, **options):
    return project.design(table, **(SECTION | {"average": 1.5} | options))


def slab(xy, moment, **keys):
    return building.frame(xy, m=np.c_[moment, moment, 0 * moment], **keys)


def slotted(elements):
    """Without one row of elements, from x = 1 to 5, just above y = 2."""
    x, y = XY[elements].mean(axis=1).T
    return elements[(np.abs(x - 3) > 2) | (np.abs(y - 2.125) > 0.125)]


def exported(output, xy, elements, moment):
    """The table of forces, the place of each row in the plain grid, and the further options."""
    number = np.arange(len(elements))
    if output == "nodes":
        return slab(xy, moment(XY), node=NODE.ravel()), XY, {"elements": listed(elements)}
    if output == "centres":
        at = XY[elements].mean(axis=1)
        table = slab(xy[elements].mean(axis=1), moment(at), element=number)
        return table, at, {"elements": listed(elements)}
    nodes = elements.ravel()
    keys = {output: np.repeat(number, elements.shape[1]), "node": nodes}
    return slab(xy[nodes], moment(XY[nodes]), **keys), XY[nodes], {}


def step(at):
    return np.where(at[:, 1] < 2.01, 80.0, 10)


@pytest.mark.parametrize("output", ["nodes", "centres", "element"])
@pytest.mark.parametrize("elements", [QUADS, HALVES], ids=["quadrilaterals", "triangles"])
@pytest.mark.parametrize(("jitter", "stretch"), [(0, 1), (0.2, 1), (0.2, 3)])
def test_nothing_crosses_a_slot_that_is_one_element_wide(output, elements, jitter, stretch):
    xy = building.grid(6, 4, 0.25, jitter=jitter) * [stretch, 1]
    table, at, options = exported(output, xy, slotted(elements), step)
    run = design(table, **options)
    moved = (run.table["asx_bot"] - run.table["asx_bot_raw"]).abs().to_numpy()
    assert moved[np.abs(at[:, 0] - 3) < 1.5].max() < 0.11
    assert moved[at[:, 0] < 0.6].max() > 100
    assert "the elements are known" in repr(run)


def test_without_its_elements_the_same_slot_cannot_be_seen_and_the_user_is_told():
    table, _, options = exported("nodes", XY, slotted(QUADS), step)
    run = design(table)
    assert run.table["asx_bot"][int(NODE[12, 8])] < 0.8 * run.table["asx_bot_raw"].max()
    assert "--elements" in repr(run) and "taken for concrete" in display.report(run).html
    assert "taken for concrete" not in display.report(design(table, **options)).html


def sharp(at):
    return 15 + 150 * np.exp(-np.hypot(*(at - [3, 2]).T) / 0.2)


def on_cuts(corners, values, axis=0):
    """The steel on cuts at constant x or y, from each element's own values at its corners."""
    u, v = corners[..., axis, None], corners[..., 1 - axis, None]
    rows = np.unique(XY[:, axis])
    at = np.concatenate([rows[:-1] + share * 0.25 for share in (1e-4, 0.2, 0.5, 0.7, 1 - 1e-4)])
    with np.errstate(divide="ignore", invalid="ignore"):
        share = (at - u) / (np.roll(u, 1, axis=1) - u)
    crossed = (share > 0) & (share < 1)
    share = np.where(crossed, share, 0)
    height, steel = (a + share * (np.roll(a, 1, axis=1) - a) for a in (v, values[..., None]))
    length = np.abs((height * crossed * (-1) ** crossed.cumsum(axis=1)).sum(axis=1))
    return (length * (steel * crossed).sum(axis=1) / 2).sum(axis=0)


@pytest.mark.parametrize("output", ["nodes", "element"])
@pytest.mark.parametrize("seed", range(4))
def test_every_cut_of_a_grid_of_triangles_keeps_its_steel(output, seed):
    elements = Delaunay(building.grid(6, 4, 0.25, jitter=1e-3, seed=seed)).simplices
    table, _, options = exported(output, XY, elements, sharp)
    run = design(table, **options)
    rows = elements if options else np.arange(elements.size).reshape(-1, 3)
    for axis, name in enumerate(("asx_bot", "asy_bot")):
        raw, after = run.table.select(f"{name}_raw", name).to_numpy().T
        kept = on_cuts(XY[elements], after[rows], axis) / on_cuts(XY[elements], raw[rows], axis)
        assert kept == pytest.approx(1, abs=0.02) and after.max() < 0.95 * raw.max()


@pytest.mark.parametrize("known", [True, False])
@pytest.mark.parametrize("elements", [QUADS, HALVES], ids=["quadrilaterals", "triangles"])
def test_a_jump_along_the_bars_as_over_a_wall_stays(elements, known):
    table, at, _ = exported("element", XY, elements, lambda at: 0 * at[:, 0])
    left = np.repeat(XY[elements].mean(axis=1)[:, 0] < 3, elements.shape[1])
    table = table.with_columns(mx=np.where(left, 80.0, 30))
    run = design(table if known else table.drop("element", "node").with_row_index("point"))
    raw, after = run.table.select("asx_bot_raw", "asx_bot").to_numpy().T.reshape(2, *elements.shape)
    assert on_cuts(XY[elements], after) == pytest.approx(on_cuts(XY[elements], raw), rel=0.02)
    assert not known or after == pytest.approx(raw, abs=0.11)
    assert f"at {len(at):,} of" in repr(run)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("elements", "jitter"), [(QUADS, 0), (HALVES, 0), (HALVES, 0.2)])
def test_rough_results_of_each_element_keep_their_steel_on_every_cut(elements, jitter, seed):
    xy = building.grid(6, 4, 0.25, jitter=jitter, seed=seed)
    table, at, _ = exported("element", xy, elements, sharp)
    left = np.repeat(XY[elements].mean(axis=1)[:, 0] < 3, elements.shape[1])
    scatter = np.random.default_rng(seed).uniform(0.7, 1.1, len(at))
    run = design(table.with_columns(mx=sharp(at) * scatter * np.where(left, 1, 0.4)))
    raw, after = run.table.select("asx_bot_raw", "asx_bot").to_numpy().T.reshape(2, *elements.shape)
    kept = on_cuts(xy[elements], after) / on_cuts(xy[elements], raw)
    assert kept == pytest.approx(1, abs=0.02) and after.max() < 0.85 * raw.max()


@pytest.mark.parametrize("output", ["nodes", "element"])
def test_nothing_crosses_a_joint_whose_sides_have_their_own_nodes(output):
    upper = XY[QUADS].mean(axis=1)[:, 1] > 2
    used, corners = np.unique(QUADS + len(XY) * upper[:, None], return_inverse=True)
    xy = XY[used % len(XY)]
    moment = np.where(used < len(XY), 80.0, 10)
    if output == "nodes":
        run = design(slab(xy, moment, node=np.arange(len(xy))), elements=listed(corners))
    else:
        node = corners.ravel()
        run = design(slab(xy[node], moment[node], element=np.arange(node.size) // 4, node=node))
    assert run.table["asx_bot"].to_numpy() == pytest.approx(run.table["asx_bot_raw"], abs=0.11)
    assert not any("not averaged" in text for text in run.warnings)


@pytest.mark.parametrize("period", [4, QUADS.size])
def test_corners_that_are_numbered_afresh_in_each_element_are_no_joints(period):
    table, _, _ = exported("element", XY, QUADS, sharp)
    local = table.with_columns(node=np.arange(QUADS.size) % period + 1)
    assert design(local).steel.tolist() == design(table).steel.tolist()
    assert "no joint" in repr(design(local)) and "no joint" not in repr(design(table))


def test_unlike_meshes_that_meet_at_a_jump_draw_a_warning_without_their_elements():
    coarse, fine = building.grid(6, 3, 0.5), building.grid(6, 3, 0.25) + [0, 3]

    def warned(moment):
        table = pl.concat([slab(coarse, np.full(len(coarse), 80.0)), slab(fine, moment)])
        return any("may then mix the two sides" in text for text in design(table).warnings)

    assert warned(np.full(len(fine), 10.0)) and not warned(np.full(len(fine), 78.0))


@pytest.mark.parametrize("step", [0.25, 2 / 3])
def test_where_unlike_meshes_meet_the_heavier_side_keeps_its_steel(step):
    heavy, light = building.grid(6, 3, 0.5), building.grid(6, 2, step) + [0, 3]
    tables = [slab(xy, np.full(len(xy), moment)) for xy, moment in ((heavy, 80.0), (light, 10.0))]
    found = design(pl.concat(tables)).table[: len(heavy)]
    assert found["asy_bot"].to_numpy() == pytest.approx(found["asy_bot_raw"], abs=0.11)


def test_quadrilaterals_with_eight_nodes_treat_both_directions_alike():
    grid = np.arange(25 * 25).reshape(25, 25)
    around = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
    elements = np.column_stack([grid[i : i + 23 : 2, j : j + 23 : 2].ravel() for i, j in around])
    node = np.unique(elements)
    xy = building.grid(6, 6, 0.25)[node]
    run = design(slab(xy, sharp(xy - [0, 1]), node=node), elements=listed(elements), axis_y=35)
    assert "others may lose more" in repr(run)
    mirrored = np.searchsorted(node, grid.T.ravel()[node])
    assert run.steel[:, 0] == pytest.approx(run.steel[mirrored, 1], rel=0.01)
    assert run.steel.max() < 0.7 * run.table["asx_bot_raw"].max()


@pytest.mark.parametrize("coarse", [0.25, 1])
def test_the_elements_at_a_change_of_thickness_count_in_a_cut(coarse):
    y = np.r_[np.arange(12) / 8, 1.5 + coarse * np.arange(5)]
    xy = np.c_[XY[:, 0], np.tile(y, 25)]
    thickness = np.where(xy[:, 1] > 1.51, 350.0, 250)
    table = slab(xy, sharp(xy + [0, 0.5]), node=NODE.ravel(), thickness=thickness)
    run = design(table, elements=listed(QUADS), thickness=None)
    raw, after = run.table.select("asx_bot_raw", "asx_bot").to_numpy().T.reshape(2, 25, 17)
    assert np.trapezoid(after, y) == pytest.approx(np.trapezoid(raw, y), rel=0.02)
    assert after.max() < 0.9 * raw.max()


def test_the_summary_counts_points_that_are_averaged_one_way_and_says_which_cuts_are_kept():
    table, _, options = exported("nodes", XY * [1, 8], QUADS, sharp)
    run = design(table, **options)
    assert run.table["asx_bot"].equals(run.table["asx_bot_raw"])
    assert "at 425 of those for one direction" in repr(run) and "every full cut" in repr(run)
    table, _, options = exported("centres", XY, QUADS, sharp)
    html = display.report(design(table, **options)).html
    assert "others may lose more" in html and "every full cut" not in html


@pytest.mark.parametrize("own_rows", [False, True])
def test_a_row_of_nodes_that_two_planes_share_takes_no_steel_from_either(own_rows):
    xyz = np.c_[XY, 0.1 * np.abs(XY[:, 1] - 2)]
    panel = np.where(XY[:, 1] > 2, "north", "south")
    table = slab(xyz, sharp(XY - [0, 0.25]), panel=panel, node=NODE.ravel())
    ridge = table[NODE[:, 8]].with_columns(panel=pl.lit("north"))
    run = design(pl.concat([table, ridge]) if own_rows else table, elements=listed(QUADS))
    assert any("from one plane into another" in text for text in run.warnings) != own_rows
    raw, after = run.table.select("asx_bot_raw", "asx_bot").to_numpy().T
    assert (after.max() < 0.9 * raw.max()) == own_rows
    if not own_rows:
        kept = np.trapezoid(after[NODE]) / np.trapezoid(raw[NODE])
        assert kept == pytest.approx(1, abs=0.02)


def test_a_storey_is_not_taken_for_an_element():
    table, _, options = exported("nodes", XY, QUADS, sharp)
    storeys = pl.concat([table.with_columns(storey=pl.lit(name)) for name in "AB"])
    assert design(storeys, **options).steel[: len(XY)] == pytest.approx(design(table).steel)
    assert "are not known" in repr(design(storeys))


def test_an_element_that_is_listed_twice_counts_once():
    table, _, options = exported("nodes", XY, QUADS, sharp)
    twice = listed(np.r_[QUADS, QUADS[[183, 184, 199]]])
    assert design(table, elements=twice).steel.tolist() == design(table, **options).steel.tolist()


def test_a_sliver_of_another_thickness_is_averaged_along_itself():
    xy = XY.copy()
    xy[NODE[:, 9], 1] = 2.0015
    table, _, _ = exported("element", xy, QUADS, sharp)
    sliver = np.repeat(XY[QUADS].mean(axis=1)[:, 1] == 2.125, 4)
    run = design(table.with_columns(thickness=np.where(sliver, 300, 250)), thickness=None)
    raw, after = run.table.select("asy_bot_raw", "asy_bot").to_numpy()[sliver].T
    assert after.max() < 0.9 * raw.max()


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_quadrilateral_may_be_collapsed_into_a_triangle():
    xy = XY.copy()
    xy[NODE[12, 8]] = xy[NODE[12, 9]]
    run = design(exported("element", xy, QUADS, sharp)[0])
    assert run.steel.max() < run.table["asy_bot_raw"].max()


def bilinear(xy, values, parts=4):
    """A fine mesh of triangles that follows the quadrilaterals' own shape functions."""
    a, b = np.indices((parts + 1, parts + 1)).reshape(2, -1) / parts
    shapes = np.c_[(1 - a) * (1 - b), a * (1 - b), a * b, (1 - a) * b]
    first = np.flatnonzero((a < 1) & (b < 1))[:, None]
    small = (first + [0, parts + 1, parts + 2, 0, parts + 2, 1]).reshape(-1, 3)
    fine = (shapes @ xy[QUADS]).reshape(-1, 2)
    _, kept, merged = np.unique(fine.round(8), axis=0, return_index=True, return_inverse=True)
    corners = merged.reshape(len(QUADS), -1)[:, small].reshape(-1, 3)
    return fine[kept], corners, (values[QUADS] @ shapes.T).ravel()[kept]


@pytest.mark.parametrize(("jitter", "angle"), [(0, 0), (0.05, 0), (0.1, 0), (0.2, 0), (0, 45)])
def test_every_cut_of_a_mesh_of_quadrilaterals_keeps_its_steel(jitter, angle):
    xy = building.grid(6, 4, 0.25, jitter=jitter)
    table, _, options = exported("nodes", xy, QUADS, lambda at: sharp(at + [0, 2 * (angle > 0)]))
    run = design(table, **options, angle_x=angle)
    turned = (xy @ [1, 1j] * np.exp(-1j * np.radians(angle))).view(float).reshape(-1, 2)
    turned -= turned.min(axis=0)
    for axis, name in enumerate(("asx_bot", "asy_bot")):
        raw, after = run.table.select(f"{name}_raw", name).to_numpy().T
        before, now = (totals(*bilinear(turned, steel), axis) for steel in (raw, after))
        assert now == pytest.approx(before, rel=0.02)
        assert after.max() < (0.95 if angle else 0.7) * raw.max()


@pytest.mark.parametrize("output", ["nodes", "centres", "element"])
def test_a_whole_grid_of_quadrilaterals_gives_the_same_with_and_without_its_elements(output):
    table, _, options = exported(output, XY, QUADS, sharp)
    known = design(table, **options)
    guessed = design(table.drop("element", "node").with_row_index("node") if not options else table)
    assert known.steel == pytest.approx(guessed.steel, abs=0.11)
    assert "are known" in repr(known) and "are not known" in repr(guessed)


SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
SIDES = [(1, 0), (2, 1), (1, 2), (0, 1)]


@pytest.mark.parametrize(
    ("nodes", "area"),
    [
        (SQUARE[:3], 2),
        (SQUARE[:3] + SIDES[:2] + [(1, 1)], 2),
        (SQUARE, 4),
        (SQUARE + [(1, 1)], 4),
        (SQUARE + SIDES, 4),
        (SQUARE + SIDES + [(1, 1)], 4),
    ],
)
def test_the_triangles_fill_an_element_of_any_kind_with_its_nodes_in_any_order(nodes, area):
    rng = np.random.default_rng(0)
    for _ in range(20):
        turn = np.exp(2j * np.pi * rng.random())
        xy = (rng.permutation(nodes) @ [1, 1j] * turn).view(float).reshape(-1, 2).round(3)
        point = np.arange(len(xy))
        corners = Concrete.of(xy, Mesh(point, 0 * point, centres=False)).corners
        areas = np.linalg.det(xy[corners[:, 1:]] - xy[corners[:, :1]]) / 2
        assert areas.min() > 0 and areas.sum() == pytest.approx(area, abs=0.01)
        assert set(corners.ravel()) == set(point)


def test_one_element_beside_each_node_or_gauss_points_are_not_taken_for_a_mesh():
    once = slab(XY, sharp(XY), element=NODE.ravel() // 2, node=NODE.ravel())
    corners = XY[QUADS]
    gauss = (corners + corners.mean(axis=1, keepdims=True)).reshape(-1, 2) / 2
    keys = dict(zip(("element", "node"), np.divmod(np.arange(len(gauss)), 4), strict=True))
    for table in (once, slab(gauss, sharp(gauss), **keys)):
        run = design(table)
        assert "are not known" in repr(run)
        assert run.steel.max() < 0.7 * run.table["asy_bot_raw"].max()


def test_elements_of_another_model_leave_the_steel_raw():
    table, _, _ = exported("nodes", XY, QUADS, sharp)
    for elements in (np.random.default_rng(0).permutation(len(XY))[QUADS], (QUADS * 2) % len(XY)):
        run = design(table, elements=listed(elements))
        assert run.table["asx_bot"].equals(run.table["asx_bot_raw"])
        assert any("lie on each other" in text for text in run.warnings)


def test_nodes_that_the_elements_lack_stay_raw_and_are_named():
    table, _, _ = exported("nodes", XY, QUADS, step)
    run = design(table, elements=listed(QUADS[16:]))
    assert run.table["asx_bot"][:17].equals(run.table["asx_bot_raw"][:17])
    assert any("lacks, which are not averaged: 17, such as '0'" in text for text in run.warnings)


@pytest.mark.parametrize("output", ["nodes", "centres", "element"])
@pytest.mark.parametrize("seed", range(12))
def test_scraps_of_a_mesh_are_averaged_within_their_range_or_left_raw(output, seed):
    rng = np.random.default_rng(seed)
    whole = (QUADS, HALVES)[seed % 2]
    elements = whole[:48][np.sort(rng.permutation(48)[: (1, 2, 3, 5, 20, 40)[seed // 2]])]
    table, _, options = exported(output, XY, elements, lambda at: rng.uniform(5, 90, len(at)))
    if output == "nodes":
        table = table[np.unique(elements)]
    run = design(table, **options)
    raw, after = run.table.select("asx_bot_raw", "asx_bot").to_numpy().T
    assert raw.min() - 0.11 <= after.min()
    # Elements that hardly touch are not taken for a mesh, and then each value keeps its lead.
    assert after.max() <= raw.max() + 0.11 or "are not known" in repr(run)


FORCES = {"node": [1, 2, 3, 4, 5], "mx": [1] * 5, "my": [1] * 5, "mxy": [0] * 5}
SAVED = {
    "plain": "element,node1,node2,node3,node4\nA,1,2,3,4\nB,2,5,3,\n",
    "decimals": "Element;Node 1;Node 2;Node 3;Node 4\nA;1;2;3;4,0\nB;2;5;3;\n",
    "zero": "Area\tNumJoints\tJoint1\tJoint2\tJoint3\tJoint4\nA\t4\t1\t2\t3\t4\nB\t4\t2\t5\t3\t0\n",
    "letters": "Mesh of floor 2\n\nname,i_node,j_node,m_node,n_node\nA,1,2,3,4\nB,2,5,3\n",
    "one cell": 'Element,Surface,Nodes\nA,1,"1, 2, 3, 4"\nB,1,2 5 3\n',
    "long": "element,node\nA,1\nA,2\nA,3\nA,4\nB,2\nB,5\nB,3\n",
}


def cells(elements):
    mesh = read_forces(FORCES, elements=elements)._mesh
    return sorted(sorted(mesh.point[mesh.cell == i] + 1) for i in set(mesh.cell))


@pytest.mark.parametrize("form", [*SAVED, "workbook", "frame"])
def test_a_table_of_elements_may_be_saved_in_many_ways(form, tmp_path):
    path = tmp_path / "elements.csv"
    path.write_text(
        SAVED.get(form, SAVED["plain"]), encoding="utf-8" if form in "plain" else "utf-16"
    )
    given = pd.read_csv(path, encoding="utf-16") if form not in SAVED else path
    if form == "workbook":
        given.to_excel(given := tmp_path / "elements.xlsx", index=False)
    assert cells(given) == [[1, 2, 3, 4], [2, 3, 5]]


@pytest.mark.parametrize(
    ("forces", "elements", "cause"),
    [
        (FORCES, {"a": [1], "b": [2]}, "no headings for elements"),
        (FORCES, {"element": [1], "nodes": ["7 8 9"]}, "none of the nodes of the forces is here"),
        (pl.DataFrame(FORCES).drop("node"), listed(QUADS), "no node or element column"),
    ],
)
def test_elements_that_cannot_be_matched_are_refused(forces, elements, cause):
    with pytest.raises(InputError, match=cause):
        read_forces(forces, elements=elements)


def test_the_command_reads_the_elements_and_never_writes_over_them(tmp_path, capsys):
    table, _, options = exported("nodes", XY, slotted(QUADS), step)
    forces, mesh, steel = (str(tmp_path / f"{name}.csv") for name in ("forces", "mesh", "steel"))
    table.write_csv(forces)
    pl.DataFrame(options["elements"]).write_csv(mesh)
    flags = "--thickness 250 --axis-x 35 --axis-y 47 --fcd 20 --fyd 435 --average 1.5"
    command = ["design", forces, *flags.split(), "--elements", mesh, "-o"]
    assert main([*command, steel]) == 0
    said = "".join(capsys.readouterr())
    assert "mesh.csv" in said and "the elements are known" in said
    assert main([*command, mesh]) == 2
