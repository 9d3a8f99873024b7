"""Slabs: the Wood–Armer moments and the unity check."""

import itertools

import numpy as np
import pytest
from pytest import approx

from calcs import slab

WHOLE = np.array(list(itertools.product(range(-4, 5), range(-4, 5), range(-2, 3))), float).T
LOADS = np.hstack([np.random.default_rng(4).normal(size=(3, 300)), WHOLE, WHOLE / 10])


@pytest.mark.parametrize(
    ("load", "capacities", "solutions"),
    [
        ((1, -2, 5), (6, 3, 4, 7), (1, 1)),
        ((13, -8, 5), (13 + 25 / 8, 0, 0, 8 + 25 / 13), (5, 2)),
        ((-8, 13, -5), (0, 13 + 25 / 8, 8 + 25 / 13, 0), (4, 3)),
        ((4, 5, 3), (7, 8, 0, 0), (1, 6)),
        ((-4, -5, 3), (0, 0, 7, 8), (7, 1)),
        ((0, 0, 0), (0, 0, 0, 0), (7, 6)),
    ],
)
def test_the_seven_solutions(load, capacities, solutions):
    found = slab.design(*load)
    assert (found.mxb, found.myb, found.mxt, found.myt) == approx(capacities)
    assert (found.solution_bottom, found.solution_top) == solutions
    assert found.total == approx(sum(capacities))


def test_solution_numbers_count_from_the_minimum():
    found = slab.design(13, -8, 5, minimum=4)
    assert list(found.capacities.values()) == approx([13 + 25 / 12, 4, 4, 8 + 25 / 17])
    assert (found.solution_bottom, found.solution_top) == (5, 2)


@pytest.mark.parametrize("angle", [90, 50, 115])
@pytest.mark.parametrize("minimum", [0, 0.5])
def test_design_resists_the_moment_on_every_plane_and_no_more(angle, minimum):
    mx, my, mxy = LOADS
    found = slab.design(*LOADS, minimum=minimum, angle=angle)
    theta = np.radians(np.arange(0, 180, 0.25))[:, None]
    c, s, second = np.cos(theta), np.sin(theta), np.cos(theta - np.radians(angle))
    applied = mx * c * c + my * s * s + 2 * mxy * s * c
    for sign, first, other in (1, found.mxb, found.myb), (-1, found.mxt, found.myt):
        spare = (first * c * c + other * second**2 - sign * applied).min(axis=0)
        assert spare.min() > -1e-12
        assert spare[first + other > 2 * minimum].max() < 1e-3
    assert slab.check(*LOADS, **found.capacities, angle=angle).all()
    joint = slab.optimum(*LOADS[..., None], minimum=minimum, angle=angle)
    assert np.array([*joint.capacities.values()]) == approx(np.array([*found.capacities.values()]))


def test_example_3_where_the_slides_formula_divides_by_zero():
    used = slab.utilisation(13, -8, 5, mxb=17, myb=0, mxt=0, myt=10)
    assert (used.bottom, used.top) == approx(((13 + 25 / 8) / 17, (8 + 25 / 13) / 10))
    near = slab.utilisation(13, -8, 5, mxb=17, myb=1e-12, mxt=1e-12, myt=10)
    assert (near.bottom, near.top) == approx((used.bottom, used.top))


def test_each_face_can_fail_the_check():
    passed = slab.check(13, -8, 5, mxb=[17, 16, 17], myb=0, mxt=0, myt=[10, 10, 9.9])
    assert passed.tolist() == [True, False, False]
    assert not slab.check(16, 16, 4, mxb=10, myb=10, mxt=0, myt=0)
    assert slab.utilisation(-1, 0, 0, mxb=9, myb=9, mxt=0, myt=9).top == np.inf


def test_arguments_broadcast():
    found = slab.design([[1], [2]], [1, 2, 3], 1, minimum=[[0], [9]], angle=[60, 90, 120])
    assert found.mxb.shape == found.solution_top.shape == (2, 3)
    assert found.myb[0, 2] == slab.design(1, 3, 1, angle=120).myb
    assert slab.design(1, 3, 1, angle=-60).myb == found.myb[0, 2]


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: slab.design(1, 1, np.inf), "mxy"),
        (lambda: slab.design("1", 1, 0), "mx"),
        (lambda: slab.design(1, 1, 0, angle=0), "angle"),
        (lambda: slab.optimum(1, 1, 0, angle=180), "angle"),
        (lambda: slab.optimum(1, 1, 0, minimum=-1), "minimum"),
        (lambda: slab.optimum(np.ones((2, 3)), 1, 0, minimum=[1, 2, 3]), "minimum"),
        (lambda: slab.utilisation(1, 1, 0, mxb=1, myb=1, mxt=-1, myt=0), "mxt"),
    ],
)
def test_bad_input_is_named(call, name):
    with pytest.raises(ValueError, match=name):
        call()
