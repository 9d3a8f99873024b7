"""Walls: the four cases, the concrete, the unity check and the optimum for several loads."""

import itertools

import numpy as np
import pytest
from pytest import approx

from calcs import Forces, membrane

RANDOM = np.random.default_rng(3).normal(size=(3, 500))
# Whole numbers give zero load, zero shear and every border between two cases.
WHOLE = np.array(list(itertools.product(range(-4, 5), range(-4, 5), range(-2, 3))), float).T
LOADS = np.hstack([RANDOM, WHOLE, WHOLE / 10])


def eigenvalues(x, y, xy):
    return np.linalg.eigvalsh(np.moveaxis([[x, xy], [xy, y]], (0, 1), (-2, -1)))


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ((1200, -200, -400), (1600, 200, -800, 45, 1)),
        ((0, 0, 5), (5, 5, -10, -45, 1)),
        ((-600, -100, 300), (0, 50, -750, -26.565051, 2)),
        ((100, -600, -300), (250, 0, -750, 63.434949, 3)),
        ((-7, -1, 0), (0, 0, -7, 0, 4)),
        ((-1, -7, 0), (0, 0, -7, 90, 4)),
        ((0, 0, 0), (0, 0, 0, 0, 4)),
    ],
)
def test_hand_calculations(load, expected):
    found = membrane.design(*load)
    assert (found.nsx, found.nsy, found.nc, found.phi, found.case) == approx(expected)


@pytest.mark.parametrize("minimum", [0, 0.3, 2])
def test_design_is_the_least_over_all_strut_angles_and_passes_its_check(minimum):
    nx, ny, nxy = LOADS
    found, slope = membrane.design(*LOADS, minimum=minimum), np.geomspace(1e-4, 1e4, 3001)[:, None]
    scan = np.maximum(nx + abs(nxy) * slope, minimum) + np.maximum(ny + abs(nxy) / slope, minimum)
    gap = scan.min(axis=0) - (found.nsx + found.nsy)
    assert gap.min() > -1e-12 and gap.max() < 0.01
    assert eigenvalues(found.nsx - nx, found.nsy - ny, -nxy).min() > -1e-12
    assert membrane.check(*LOADS, nsx=found.nsx, nsy=found.nsy).all()
    assert min(found.nsx.min(), found.nsy.min()) == minimum


def test_steel_and_struts_balance_the_load():
    found = membrane.design(*LOADS)
    c, s = np.cos(np.radians(found.phi)), np.sin(np.radians(found.phi))
    parts = np.array([found.nsx + found.nc * c * c, found.nsy + found.nc * s * s, found.nc * s * c])
    cracked = found.case < 4
    assert parts[:, cracked] == approx(LOADS[:, cracked])
    assert found.nc[~cracked] == approx(eigenvalues(*LOADS[:, ~cracked])[:, 0])


@pytest.mark.parametrize("scale", [1e-200, 1e-3, 1e6, 1e200])
def test_units_do_not_matter(scale):
    plain, scaled = membrane.design(*LOADS), membrane.design(*LOADS * scale)
    for name in "nsx", "nsy", "nc":
        assert getattr(scaled, name) / scale == approx(getattr(plain, name))
    used = membrane.utilisation(*LOADS * scale, nsx=scale, nsy=2 * scale)
    assert used == approx(membrane.utilisation(*LOADS, nsx=1, nsy=2))


def test_minimum_steel_loads_the_concrete_only_where_the_design_counts_on_it():
    counted = membrane.design([1200, -200], [-200, 1200], -400, minimum=300)
    assert [*counted.nsx, *counted.nsy, *counted.nc] == approx([1520, 300, 300, 1520, -820, -820])
    assert counted.case.tolist() == [3, 2]
    assert membrane.design(0, 0, [0, 10], minimum=300).nc == approx([0, -20])


def test_utilisation_is_the_factor_that_just_brings_the_net_to_yield():
    nx, ny, nxy = LOADS
    used = membrane.utilisation(*LOADS, nsx=1.5, nsy=0.4)
    spare = eigenvalues(1.5 * used - nx, 0.4 * used - ny, -nxy)[:, 0]
    assert spare[used > 0] == approx(0, abs=1e-12)
    assert (used >= 0).all() and (spare[used == 0] >= -1e-12).all()


@pytest.mark.parametrize(
    ("load", "net", "expected"),
    [
        ((5, 0, 0), (10, 0), 0.5),
        ((5, -2, 2), (10, 0), 0.7),
        ((-5, -2, 2), (10, 0), 0),
        ((-5, 0, 0), (10, 0), 0),
        ((5, 0, 1), (10, 0), np.inf),
        ((-5, 0, 1), (10, 0), np.inf),
        ((5, 1e-6, 0), (10, 0), np.inf),
        ((0, 0, 0), (0, 0), 0),
        ((-2, -2, 2), (0, 0), 0),
        ((-2, -2, 3), (0, 0), np.inf),
        ((2, 2, 0), (0, 0), np.inf),
        ((2, 0, 0), (-0.0, -0.0), np.inf),
        ((10, 10, 0), (2, 2), 5),
    ],
)
def test_utilisation_takes_its_limits(load, net, expected):
    (nx, ny, nxy), (first, second) = load, net
    assert membrane.utilisation(nx, ny, nxy, nsx=first, nsy=second) == approx(expected)
    assert membrane.utilisation(ny, nx, nxy, nsx=second, nsy=first) == approx(expected)


def test_round_off_fails_no_net_but_a_real_shortfall_does():
    turned = Forces.from_principal(n1=5, alpha_n=90).components[:3]
    assert membrane.utilisation(*turned, nsx=0, nsy=10) == approx(0.5)
    assert membrane.check(0.1 + 0.2, 0, 0, nsx=0.3, nsy=0)
    assert not membrane.check(1 + 1e-11, 0, 0, nsx=1, nsy=0)


def test_example_1_areas_and_concrete():
    wall = membrane.reinforce(1200, -200, -400, h=100, fyd=500, fcd=30)
    assert (wall.asx, wall.asy, wall.stress, wall.strength) == approx((3.2, 0.4, 8, 18))
    topped = membrane.reinforce(1200, -200, -400, h=100, fyd=500, fcd=30, minimum_ratio=0.005)
    assert (topped.asx, topped.asy, topped.stress, topped.status) == (3.2, 0.5, 8, "ok")


def test_crushing_is_named_and_gives_no_area():
    wall = membrane.reinforce([0, 0, -4000, -4001], 0, [1200, 1201, 0, 0], h=200, fyd=435, fcd=20)
    assert wall.status.tolist() == ["ok", "concrete crushes"] * 2
    assert np.isnan([wall.asx, wall.asy]).tolist() == [[False, True] * 2] * 2


def test_plain_compression_has_the_full_strength_in_every_direction():
    load = Forces.from_principal(n1=-3900, alpha_n=np.arange(180)).components[:3]
    assert (membrane.reinforce(*load, h=200, fyd=435, fcd=20).status == "ok").all()


def test_optimum_of_two_walls_by_hand():
    found, steel = membrane.optimum([1000, 0], [0, 1000], 400), 500 + np.hypot(500, 400)
    assert (found.nsx, found.nsy, found.nc) == approx((steel, steel, 1000 - 2 * steel))
    assert found.governing.tolist() == [0, 1]


def test_the_concrete_force_is_the_worst_of_all_cases_even_one_that_needs_no_steel():
    found = membrane.optimum([0, -3000, 10], 0, [400, 0, 0])
    assert (found.nsx, found.nsy, found.nc) == approx((400, 400, -3000))


def test_optimum_of_one_load_is_its_design():
    one, many = (
        membrane.design(*LOADS, minimum=0.3),
        membrane.optimum(*LOADS[..., None], minimum=0.3),
    )
    for name in "nsx", "nsy", "nc":
        assert getattr(many, name) == approx(getattr(one, name))


def test_skew_bars_by_hand():
    along = membrane.optimum(*Forces.from_principal(n1=7, alpha_n=60).components[:3], angle=60)
    assert (along.nsx, along.nsy, along.nc) == approx((0, 7, 0), abs=1e-12)
    # Bars at 45° take pure shear with a force equal to it, and a strut on the other diagonal.
    shear = membrane.optimum(0, 0, 1, angle=45)
    assert (shear.nsx, shear.nsy, shear.nc) == approx((0, 1, -1))
    assert membrane.utilisation(0, 0, 1, nsx=0, nsy=4, angle=45) == approx(0.25)
    assert not membrane.check(0, 0, -1, nsx=0, nsy=4, angle=45)


def test_concrete_force_with_skew_bars_follows_from_equilibrium():
    nx, ny, nxy = RANDOM
    found = membrane.optimum(*RANDOM[..., None], angle=65)
    c, s = np.cos(np.radians(65)), np.sin(np.radians(65))
    left = nx - found.nsx - found.nsy * c * c, ny - found.nsy * s * s, nxy - found.nsy * s * c
    assert found.nc == approx(eigenvalues(*left)[:, 0])


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: membrane.design(1, np.nan, 0), "ny"),
        (lambda: membrane.design([1, 2], [1, 2, 3], 0), "shapes"),
        (lambda: membrane.design(1, 1, 0, minimum=-1), "minimum"),
        (lambda: membrane.design(1, 1, 0).concrete_stress(0), "h"),
        (lambda: membrane.check(1, 1, 0, nsx=-1, nsy=1), "nsx"),
        (lambda: membrane.optimum([], [], []), "load case"),
        (lambda: membrane.reinforce(1, 1, 0, h=1, fyd=0, fcd=1), "fyd"),
        (lambda: membrane.reinforce(1, 1, 0, h=1, fyd=1, fcd=1, efficiency=60), "efficiency"),
        (
            lambda: membrane.reinforce(1, 1, 0, h=1, fyd=1, fcd=1, minimum_ratio=0.2),
            "minimum_ratio",
        ),
    ],
)
def test_bad_input_is_named(call, name):
    with pytest.raises(ValueError, match=name):
        call()


def test_a_wall_keeps_its_minimum_area():
    wall = membrane.reinforce(0, 0, 0, h=200, fyd=435, fcd=20, minimum_ratio=0.002)
    assert (wall.minimum_area, wall.asx, wall.asy) == pytest.approx((0.4, 0.4, 0.4))
