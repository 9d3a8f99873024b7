"""Several load cases: the exact optimum, and Kemp's bounds and rules."""

import tracemalloc

import clarabel
import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from calcs import _joint, kemp, membrane, slab


def families(points, cases):
    rng, shape = np.random.default_rng(cases), (3, points, cases)
    turn = np.linspace(0, 1, cases) + rng.normal(size=(points, 1))
    return {
        "random": rng.normal(size=shape),
        "ties and zeros": rng.integers(-3, 4, shape) / 10,
        "no twist": rng.normal(size=shape) * [[[1]], [[1]], [[0]]],
        "nearly equal": rng.normal(size=(3, points, 1)) + 1e-13 * rng.normal(size=shape),
        "one turning moment": np.array(
            [np.cos(turn) ** 2, np.sin(turn) ** 2, np.sin(2 * turn) / 2]
        ),
        "unlike sizes": rng.normal(size=shape) * 10.0 ** rng.integers(-8, 2, shape),
    }


def cone_program(x, y, xy, minimum, angle):
    """The least sum for which bars less load is positive semi-definite, in the x and y axes."""
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    rows = np.vstack(
        [np.eye(2), np.tile([[1, 1], [1, c * c - s * s], [0, 2 * s * c]], (len(x), 1))]
    )
    right = -np.append([minimum, minimum], np.column_stack([x + y, x - y, 2 * xy]))
    cones = [clarabel.NonnegativeConeT(2), *[clarabel.SecondOrderConeT(3)] * len(x)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    problem = sparse.csc_matrix((2, 2)), np.ones(2), sparse.csc_matrix(-rows), right, cones
    return clarabel.DefaultSolver(*problem, settings).solve().obj_val


def net(result):
    return np.array([*result.capacities.values()])


@pytest.mark.parametrize("cases", [1, 2, 5, 40])
@pytest.mark.parametrize(("minimum", "angle"), [(0, 90), (0.4, 90), (0, 55), (0.4, 120)])
def test_optimum_equals_a_cone_program(cases, minimum, angle):
    loads = np.hstack(list(families(6, cases).values()))
    found = slab.optimum(*loads, minimum=minimum, angle=angle)
    for sign, ours in (1, found.mxb + found.myb), (-1, found.mxt + found.myt):
        theirs = [cone_program(*sign * one, minimum, angle) for one in loads.transpose(1, 0, 2)]
        assert ours == approx(theirs, rel=1e-6, abs=1e-6)
    wall = membrane.optimum(*loads, minimum=minimum, angle=angle)
    assert (wall.nsx == found.mxb).all() and (wall.nsy == found.myb).all()


@pytest.mark.parametrize("family", families(1, 1))
@pytest.mark.parametrize(("minimum", "angle"), [(0, 90), (0.2, 70)])
def test_optimum_passes_its_check_whatever_the_order_repeats_and_units(family, minimum, angle):
    loads = families(1000, 7)[family]
    found = slab.optimum(*loads, minimum=minimum, angle=angle)
    capacities = {name: value[:, None] for name, value in found.capacities.items()}
    assert slab.check(*loads, **capacities, angle=angle).all()
    assert net(found).min() >= minimum
    for scale, order in (1, [3, 6, 0, 5, 1, 4, 2]), (1e-200, range(7)), (1e200, [*range(7)] * 2):
        again = slab.optimum(*scale * loads[..., order], minimum=scale * minimum, angle=angle)
        np.testing.assert_allclose(net(again) / scale, net(found), atol=1e-9)


def test_the_governing_cases_alone_give_the_optimum_and_fail_with_less():
    loads = families(2000, 9)["random"]
    found = slab.optimum(*loads, minimum=0.5)
    padded = np.concatenate([loads, np.zeros((3, 2000, 1))], axis=-1)
    faces = (1, found.governing_bottom, net(found)[:2]), (-1, found.governing_top, net(found)[2:])
    for sign, governing, steel in faces:
        two = sign * np.take_along_axis(padded, governing[None], axis=-1)
        np.testing.assert_allclose(net(slab.optimum(*two, minimum=0.5))[:2], steel, atol=1e-12)
        for way in 0, 1:
            less, held = steel - 1e-6 * np.eye(2)[way, :, None], governing[:, way] == -1
            assert held.any() and (steel[way, held] == 0.5).all()
            assert not membrane.check(*two[..., way], nsx=less[0], nsy=less[1])[~held].any()


def test_a_search_cut_short_is_still_safe(monkeypatch):
    loads = families(500, 20)["random"]
    exact = membrane.optimum(*loads)
    monkeypatch.setattr(_joint, "_ROUNDS", 1)
    found = membrane.optimum(*loads)
    assert (found.nsx + found.nsy > exact.nsx + exact.nsy + 0.01).any()
    assert membrane.check(*loads, nsx=found.nsx[:, None], nsy=found.nsy[:, None]).all()


def test_the_lectures_two_combinations():
    found = slab.optimum([4, 5], [5, 4], 3)
    assert net(found) == approx([4.5 + 9.25**0.5] * 2 + [0, 0])
    assert (found.governing_bottom.tolist(), found.governing_top.tolist()) == ([1, 0], [-1, -1])


def test_a_stationary_point_need_not_be_the_largest():
    found = slab.optimum([4, 5], [4, -5], 3)
    assert (found.mxb, found.myb, *found.governing_bottom) == (7, 7, 0, 0)


def test_minimum_and_angle_belong_to_points_not_cases():
    loads = families(2, 2)["random"]
    found = slab.optimum(*loads, minimum=[0, 1], angle=[60, 100])
    assert net(found)[:, 0] == approx(net(slab.optimum(*loads[:, 0], angle=60)))
    assert net(found)[:, 1] == approx(net(slab.optimum(*loads[:, 1], minimum=1, angle=100)))
    assert slab.optimum(np.zeros((0, 3)), 0, 0).mxb.shape == (0,)


def test_ten_thousand_points_of_two_hundred_cases_need_little_memory():
    loads = np.random.default_rng(0).normal(size=(3, 10_000, 200))
    tracemalloc.start()
    found = slab.optimum(*loads, angle=70)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 250e6
    assert net(found)[:, ::997] == approx(net(slab.optimum(*loads[:, ::997], angle=70)))


def test_bounds_by_hand():
    loads = np.array([[10, 3, 5], [3, 10, 5], [4, -3, 3]])
    for found in kemp.bounds(*loads), kemp.bounds(*-loads, face="top"):
        points = np.array([found.a, found.b, found.c, found.d, found.envelope])
        assert points == approx(
            np.array([(12, 11), (14, 13), (14, 10 + 9 / 11), (11.6, 13), (14, 13)])
        )
        assert found.stationary.tolist() == [[14, 7], [6, 13], [8, 8]]
    cut_off = kemp.bounds(13, -8, 5)
    assert [*cut_off.b, *cut_off.envelope] == [18, 0, 16.125, 0]


@pytest.mark.parametrize("family", families(1, 1))
@pytest.mark.parametrize(("minimum", "angle"), [(0, 90), (0.2, 70)])
def test_every_hand_procedure_is_safe_and_no_better_than_the_optimum(family, minimum, angle):
    loads = families(500, 3)[family]
    found = kemp.bounds(*loads, minimum=minimum, angle=angle)
    rule = kemp.small_moments(*loads, minimum=minimum, angle=angle)
    for point in found.a, found.b, found.c, found.d, found.envelope, rule.point:
        assert membrane.check(*loads, nsx=point[:, :1], nsy=point[:, 1:], angle=angle).all()
        assert (point.sum(axis=1) >= found.a.sum(axis=1) - 1e-12).all() and point.min() >= minimum


@pytest.mark.parametrize(
    ("loads", "case", "point", "premise"),
    [
        ((-0.5, -4, 5), "a", (-0.5 + 25 / 6, 2), True),
        ((-4, -0.5, 5), "a", (2, -0.5 + 25 / 6), True),
        ((3, -3, 4), "b", (6.2, 2), True),
        ((-3, 3, 4), "b", (2, 6.2), True),
        (([3, -2], [-3, 3], [4, 3]), "c", (3 + 16 / 9, 6), True),
        (([1.5, -4], [-4, 1.5], 5), "a", (2, 46), True),
        ((0, 0, 10), "a", (2, 50), False),
        ((2, 2, 1), "c", (3, 3), False),
    ],
)
def test_cases_a_to_c_by_hand(loads, case, point, premise):
    found = kemp.small_moments(*loads, minimum=2)
    assert (found.case, found.premise) == (case, premise)
    assert found.point == approx(point)


def test_an_unknown_face_is_named():
    with pytest.raises(ValueError, match="face"):
        kemp.bounds(1, 1, 1, face="upper")
