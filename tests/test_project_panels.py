"""Planes and panels, found from points alone or with the table's keys."""

import numpy as np
import pytest

import building
from calcs.project._panels import JUNCTION, Keys, find_planes


def points(table):
    return table.select("x", "y", "z").to_numpy()


def names(xyz, keys=None):
    return [plane.name for plane in find_planes(xyz, keys)]


@pytest.mark.parametrize("mesh", [{}, {"centres": True}, {"jitter": 0.3}, {"step": 1}])
def test_floors_and_walls_are_told_apart_with_no_key(mesh):
    xyz = points(building.storeys(3, **mesh))
    planes = find_planes(xyz)
    assert [plane.name for plane in planes[:3]] == ["z = 3 m", "z = 6 m", "z = 9 m"]
    assert [plane.level for plane in planes] == [True, True, True, False, False]
    assert {plane.labels for plane in planes} == {("x", "y"), ("x", "z"), ("horizontal", "z")}
    owned = np.concatenate([p.points[p.panel != JUNCTION] for p in planes])
    assert len(set(owned)) == len(owned)
    assert len(set(np.concatenate([p.points for p in planes]))) == len(xyz)
    for plane in planes:  # each is drawn true to size
        assert np.linalg.norm(plane.xy - plane.xy[0], axis=1) == pytest.approx(
            np.linalg.norm(xyz[plane.points] - xyz[plane.points[0]], axis=1), abs=1e-3
        )


def test_a_wall_claims_no_points_of_a_floor_that_it_does_not_touch():
    parts = building.wall((0, 2), (8, 2)), building.floor(3), building.floor(6)
    lower, upper, _ = find_planes(np.concatenate([points(part) for part in parts]))
    assert ((lower.panel == JUNCTION).sum(), (upper.panel == JUNCTION).sum()) == (34, 0)


def test_an_element_key_settles_the_nodes_at_a_junction():
    def unaveraged(width, height):
        centres = building.grid(width, height, 0.5, centres=True)
        return (centres[:, None] + 0.25 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])).reshape(
            -1, 2
        )

    slab = np.insert(unaveraged(6, 4), 2, 3, axis=1)
    xyz = np.r_[slab, np.insert(unaveraged(6, 3), 1, 2, axis=1)]
    keys = Keys.none(len(xyz))._replace(element=np.arange(len(xyz)) // 4)
    floor, wall = find_planes(xyz, keys)
    assert floor.points.tolist() == list(range(len(slab)))
    assert wall.points.tolist() == list(range(len(slab), len(xyz)))


@pytest.mark.parametrize("seed", range(5))
def test_an_inclined_plane_survives_rounding_and_survey_coordinates(seed):
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    xyz = building.grid(9, 5, 0.3) @ turn[:2] + [512_000, 5_432_000, 300]
    (plane,) = find_planes(xyz.round(2))
    assert plane.flat and abs(plane.frame.axes[2] @ turn[2]) > 0.9999


@pytest.mark.parametrize("radius", [3, 30, 3000])
@pytest.mark.parametrize("step", [0.25, 1])
def test_vaults_and_domes_have_no_plane(radius, step):
    xy = building.grid(12, 4, 0.25) * [1, step / 0.25]
    angle = (xy[:, 0] - 6) / radius
    vault = np.c_[radius * np.sin(angle), xy[:, 1], radius * np.cos(angle)]
    dome = np.c_[xy, -((xy - xy.mean(axis=0)) ** 2).sum(axis=1) / (2 * radius)]
    for xyz in (vault, dome):
        assert [plane.flat for plane in find_planes(xyz.round(3))] == [False]


def test_panels_side_by_side_share_a_plane_and_storeys_without_z_do_not():
    xyz = points(building.floor())
    keys = Keys.none(2 * len(xyz))._replace(panel=np.repeat([1, 2], len(xyz)))
    (plane,) = find_planes(np.r_[xyz, xyz + [8, 0, 0]], keys)
    assert [len(panel) for panel in plane.panels()] == [len(xyz)] * 2
    assert names(np.r_[xyz, xyz], keys) == ["z = 0 m"] * 2


def test_points_without_coordinates_are_in_no_plane():
    xyz = points(building.floor()).copy()
    xyz[::7, 1] = np.nan
    (plane,) = find_planes(xyz)
    assert len(plane.points) == np.isfinite(xyz[:, 1]).sum()
    assert find_planes(np.full((3, 3), np.nan)) == []


@pytest.mark.parametrize("count", [1, 2, 3, 4, 11, 60])
def test_any_cloud_of_points_is_placed(count):
    planes = find_planes(np.random.default_rng(count).uniform(0, 9, (count, 3)))
    assert set(np.concatenate([plane.points for plane in planes])) == set(range(count))
