"""The default shell design and check, against hand values, equilibrium and the exact solver."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from calcs import Forces, bars, membrane, shell
from calcs.shell import baumann, exact, sandwich
from calcs.warnings import AxisWarning, UnitsWarning
from shell_checks import areas, assert_proof, beam, named
from shell_loads import LEVELS, SECTION, random_loads, section

USUAL = section(0.6)


@pytest.mark.parametrize(
    ("forces", "expected"),
    [
        (Forces(), [0, 0, 0, 0]),
        (Forces(nx=-4900, ny=-4900), [0, 0, 0, 0]),
        (Forces(nx=870), [1, 0, 1, 0]),
        (Forces(nxy=-870), [1, 1, 1, 1]),
        (Forces(mx=1e5), [beam(1e5, 215, 20), 0, 0, 0]),
        (Forces(my=-1e5), [0, 0, 0, beam(1e5, 203, 20)]),
        (Forces(mx=1e5, my=3e4), [beam(1e5, 215, 20), beam(3e4, 203, 20), 0, 0]),
        (Forces(mx=1e5, my=-3e4), [beam(1e5, 215, 12), 0, 0, beam(3e4, 203, 12)]),
        (Forces(nx=-300, mx=1e5), [beam(1e5 + 300 * 90, 215, 20) - 300 / 435, 0, 0, 0]),
        (Forces(nx=870, mx=870 * 45), [1.5, 0, 0.5, 0]),
        (Forces(mx=1e-3), [1e-3 / 215 / 435, 0, 0, 0]),
    ],
)
def test_hand_values(forces, expected):
    result = shell.design(forces, USUAL)
    assert (result.status, result.method) == ("ok", "blocks")
    np.testing.assert_allclose(areas(result), expected, rtol=1e-7)
    assert_proof(result)


def test_pure_twist_by_hand():
    # Struts at ±45° of force 2·f and depth a = 2·f/12 give mxy = f·(250 − a).
    force = 3 * (250 - np.sqrt(250**2 - 4 * 5e4 / 6))
    np.testing.assert_allclose(areas(shell.design(Forces(mxy=5e4), USUAL)), force / 435, rtol=1e-4)


def test_each_face_has_its_own_cover():
    section = replace(USUAL, axis_x_top=70)
    result = shell.design(Forces(mx=[1e5, -1e5]), section, tension_face_only=True)
    assert result.asx_bot == pytest.approx(beam(1e5, 215, 20))
    assert result.asx_top == pytest.approx(beam(1e5, 180, 20))


def test_a_wall_gets_kemps_optimum():
    n = np.random.default_rng(1).uniform(-60, 60, (3, 200, 12))
    central = replace(SECTION, axis_x=1e-6, axis_y=1e-6, axis_x_top=1e-6, axis_y_top=1e-6)
    result, wall = shell.design(Forces(*n), central), membrane.optimum(*n)
    ratio = areas(result).sum(-1) * 435 / (wall.nsx + wall.nsy)
    # A very flat strut tears its bars, and then the strains ask for a little more.
    assert ratio.min() > 1 - 1e-6 and ratio.max() < 1.01
    assert np.median(ratio) == pytest.approx(1)


@pytest.mark.parametrize("efficiency", [1, 0.6])
@pytest.mark.parametrize("cases", [1, 6])
@pytest.mark.parametrize("level", LEVELS.values())
def test_every_design_is_a_proof_and_passes_its_check(level, cases, efficiency):
    forces, sec = random_loads(120, cases, level * efficiency), section(efficiency)
    forces = forces[shell.design(forces, sec).status == "ok"]
    result = shell.design(forces, sec)
    assert len(result.status) > 95
    assert_proof(result)
    checked = shell.check(forces, sec, **named(areas(result)))
    assert np.all(checked.status == "ok")
    assert np.median(checked.utilisation) > 0.997
    assert np.all((result.state.bars >= 0) | result.compression_steel[:, None, None])
    assert_proof(checked, checked.utilisation)


@pytest.mark.parametrize("level", [0.02, 0.1, 0.3, 0.6])
@pytest.mark.parametrize(("points", "cases", "over"), [(30, 1, 1.02), (8, 6, 1.06)])
@pytest.mark.parametrize("angles", [{}, {"angle_x": -20, "angle_y": 55}], ids=["plain", "skew"])
def test_against_the_exact_optimum(level, points, cases, over, angles):
    forces, sec = random_loads(points, cases, level, seed=3), replace(SECTION, **angles)
    result = shell.design(forces, sec)
    untied = (result.status == "ok") & ~result.compression_steel
    assert untied.mean() > 0.7
    ours, best = areas(result)[untied], areas(exact.optimum(forces[untied], sec))
    assert 0.995 <= ours.sum() / best.sum() <= over
    assert exact.load_factor(forces[untied], sec, **named(ours)).factor.min() >= 0.999


def test_sparse_loads_and_odd_sections():
    rng = np.random.default_rng(5)
    parts = np.round(np.stack(random_loads(300, 3, 0.25).components), -2)
    forces = Forces(*parts * (rng.random(parts.shape) < 0.4))
    axes = dict(
        zip(
            ("axis_x", "axis_y", "axis_x_top", "axis_y_top"),
            rng.uniform(10, 90, (4, 300)),
            strict=True,
        )
    )
    sec = shell.Section(h=rng.uniform(230, 400, 300), fcd=20, fyd=435, **axes)
    result = shell.design(forces, sec)
    assert np.all(result.status == "ok")
    assert shell.check(forces, sec, **named(areas(result)))
    assert_proof(result)


def test_order_duplicates_units_and_faces_do_not_matter():
    forces = random_loads(200, 5, 0.15)
    base = areas(shell.design(forces, SECTION))
    shuffled = forces[:, [3, 1, 1, 4, 0, 2, 3]]
    metres = shell.Section(h=0.25, axis_x=0.035, axis_y=0.047, fcd=20e3, fyd=435e3, efficiency=1)
    kilo = Forces(*forces.components[:3], *(m / 1e3 for m in forces.components[3:]))
    np.testing.assert_allclose(areas(shell.design(shuffled, SECTION)), base, atol=1e-5)
    np.testing.assert_allclose(areas(shell.design(kilo, metres)) * 1e3, base, atol=1e-5)
    flipped = areas(shell.design(forces.flipped(), SECTION))[:, [2, 3, 0, 1]]
    np.testing.assert_allclose(flipped, base, atol=1e-5)


def test_many_points_are_split_between_threads_without_mixing_them():
    forces = random_loads(9000, 5, 0.1)
    whole = areas(shell.design(forces, USUAL))
    np.testing.assert_array_equal(areas(shell.design(forces[::997], USUAL)), whole[::997])


def test_crushing_is_a_status_with_its_case():
    forces = Forces(nx=[[0, 100], [0, -9500], [0, 0]], nxy=[[0, 0], [0, 0], [1501, 0]])
    result = shell.design(forces, USUAL, minimum=0.3)
    assert result.status.tolist() == ["ok", "concrete crushes", "concrete crushes"]
    assert result.case.tolist() == [1, 1, 0]
    assert np.isnan(areas(result)[1:]).all()
    assert np.isnan(result.state.bars[1:]).all()


def test_blocks_that_cross_at_right_angles_may_overlap():
    crossed = Forces(nx=[-2800, 0], ny=[-2800, 0], mx=[1.3e5, 5e4], my=[-1.3e5, 0])
    result = shell.design(crossed, SECTION)
    np.testing.assert_allclose(areas(result), [beam(5e4, 215, 20), 0, 0, 0], rtol=1e-6)
    assert result.state.depth.shape[-1] > 4
    assert_proof(result)


def test_an_uncracked_case_keeps_its_strength_beside_a_cracked_one():
    forces = Forces(nx=[-1800, -4500], ny=[-1800, -4500], mx=[8.5e4, 0], my=[-8.5e4, 0], nxy=[0, 0])
    assert shell.design(forces, USUAL).status == "ok"
    assert shell.design(forces, USUAL, exact=True).status == "concrete crushes"


def test_minimum_and_the_twenty_percent_rule_only_add_steel():
    main = beam(1e5, 215, 20)
    result = shell.design(Forces(mx=1e5), USUAL, minimum=0.1, transverse=0.2)
    np.testing.assert_allclose(areas(result), [main, 0.2 * main, 0.1, 0.1])
    forces = random_loads(100, 4, 0.1)
    topped = areas(shell.design(forces, USUAL, minimum=0.4, transverse=0.2))
    assert np.all(topped >= areas(shell.design(forces, USUAL)))
    assert np.all(shell.check(forces, USUAL, **named(topped)).status == "ok")


def test_exact_design_and_check_use_the_cracked_strength():
    result = shell.design(Forces(mx=[1e5, 0]), USUAL, exact=True, minimum=0.01, transverse=0.2)
    main = beam(1e5, 215, 12)
    np.testing.assert_allclose(areas(result), [main, 0.2 * main, 0.01, 0.01], rtol=2e-3)
    assert (result.method, result.case) == ("exact", 0)
    assert_proof(result)
    checked = shell.check(Forces(mx=[0, 5e4]), USUAL, exact=True, **named([main, 0, 0, 0]))
    assert (checked.utilisation, checked.case) == (pytest.approx(0.5, rel=2e-3), 1)


def test_a_check_names_the_first_of_its_worst_cases():
    checked = shell.check(Forces(mx=[2e4, 9e4, 5e4, 9e4]), USUAL, **named([2, 0, 0, 0]))
    assert checked.case == 1


def test_the_governing_case_and_one_point_of_a_result():
    forces = Forces(mx=[[2e4, 9e4, 5e4], [-7e4, 1e4, 0]])
    result = shell.design(forces, replace(USUAL, h=[250, 300]))
    assert result.case.tolist() == [1, 0]
    one = result.at(1)
    assert (one.section.h, one.case, one.asx_top, one.status) == (300, 0, result.asx_top[1], "ok")
    np.testing.assert_allclose(one.state.concrete, result.state.concrete[1], atol=1e-9)
    assert_proof(one)


@pytest.mark.parametrize("use_exact", [False, True])
def test_over_reinforced_sections_are_flagged(use_exact):
    limit = 20 * 107.5 * (215 - 107.5 / 2)  # the block reaches half of the effective depth
    forces = Forces(mx=np.array([[0.97], [1.03], [0]]) * limit, my=[[0], [0], [-1.03 * limit]])
    result = shell.design(forces, SECTION, exact=use_exact)
    assert result.over_reinforced.tolist() == [False, True, True]
    assert shell.check(forces, SECTION, **named(areas(result))).over_reinforced.tolist() == [
        False,
        True,
        True,
    ]


@pytest.mark.parametrize(
    ("forces", "net", "expected"),
    [
        (Forces(), [0, 0, 0, 0], 0),
        (Forces(nx=1), [0, 0, 0, 0], np.inf),
        (Forces(mx=[1e4, 8e4, 4e4]), [beam(1e5, 215, 20), 0, 0, 0], 0.8),
        (Forces(mx=[1.5e5, 2.5e5]), [beam(1e5, 215, 20), 0, 0, 0], 2.5),
        (Forces(nx=-2500), [0, 0, 0, 0], 0.5),
        (Forces(nxy=1800), [9, 9, 9, 9], 1.2),
        (Forces(ny=435), [0, 1, 0, 1], 0.5),
        (Forces(nx=-6000), [2.5, 0, 2.5, 0], 0.99 * 6000 / (5000 + 5 * 400)),
    ],
)
def test_utilisation_by_hand(forces, net, expected):
    result = shell.check(forces, USUAL, **named(net))
    assert result.utilisation == pytest.approx(expected, rel=1e-4)
    assert result.status == ("ok" if expected <= 1 else "over-utilised")


def test_utilisation_is_that_of_the_exact_solver_or_a_little_more():
    forces, net = random_loads(40, 3, 0.3, seed=7), np.random.default_rng(7).uniform(0, 4, (40, 4))
    ours = shell.check(forces, SECTION, **named(net))
    true = 1 / exact.load_factor(forces, SECTION, **named(net)).factor.min(axis=1)
    untied = (ours.state.bars >= 0).all(axis=(1, 2))
    assert untied.mean() > 0.7
    assert np.all((ours.utilisation >= 0.999 * true)[untied])
    assert np.median(ours.utilisation / true) < 1.05
    assert np.all((true <= 1.001) | (ours.status != "ok") | ours.compression_steel)
    assert_proof(ours, ours.utilisation)


def test_exact_fields_with_different_numbers_of_layers_share_one_state():
    net = np.random.default_rng(2).uniform(0, 3, (6, 4))
    result = shell.check(random_loads(6, 3, 0.2), USUAL, exact=True, **named(net))
    assert result.state.depth.shape[-1] > 48
    assert_proof(result, result.utilisation)


def test_turned_bars_are_the_same_bars_under_turned_forces():
    forces = random_loads(100, 3, 0.3)
    turned = shell.design(forces, replace(USUAL, angle_x=35))
    np.testing.assert_allclose(
        areas(turned), areas(shell.design(forces.rotated(35), USUAL)), atol=1e-3
    )
    assert_proof(turned)


def test_skew_bars_in_a_wall_get_kemps_skew_net():
    n = np.array([[300, 100], [-50, 200], [120, -80]])
    central = replace(USUAL, axis_x=41, axis_y=41, axis_x_top=41, axis_y_top=41, angle_y=60)
    wall = membrane.optimum(*n, angle=60)
    for result in (shell.design(Forces(*n), central), exact.optimum(Forces(*n), central)):
        np.testing.assert_allclose(areas(result) * 870, [wall.nsx, wall.nsy] * 2, rtol=2e-3)
        assert_proof(result)


def test_bars_in_one_skew_direction_carry_a_pull_along_them_alone():
    skew, given = replace(USUAL, angle_x=30), named([1, 0, 1, 0])
    pulls = Forces.from_principal(n1=435, alpha_n=[[30], [31]])
    for exactly in (False, True):
        found = shell.check(pulls, skew, **given, exact=exactly).utilisation
        assert found[0] == pytest.approx(0.5, rel=1e-3) and found[1] > 1e4


def test_only_a_result_that_passes_everywhere_is_true():
    light = named([0.1] * 4)
    for solver in (shell.check, exact.load_factor, shell.strains.load_factor):
        assert solver(Forces(mx=1e3), USUAL, **light)
        assert not solver(Forces(mx=[[1e3], [2e5]]), USUAL, **light)
        assert not solver(Forces(mx=np.empty((0, 1))), USUAL, **light)
    for solver in (shell.design, exact.optimum):
        assert solver(Forces(mx=1e3), USUAL)
        assert not solver(Forces(nxy=[[10], [4000]]), USUAL)


@pytest.mark.parametrize("exactly", [False, True])
def test_a_point_with_no_design_fails_its_check_alone(exactly):
    forces = Forces(mx=[[1e5], [0], [0]], nxy=[[0], [4000], [0]])
    given = areas(shell.design(forces, USUAL, exact=exactly))
    given[2] = np.nan
    checked = shell.check(forces, USUAL, **named(given), exact=exactly)
    assert checked.status.tolist() == ["ok", "no bars given", "no bars given"]
    assert checked.utilisation[1:].tolist() == [np.inf] * 2
    assert np.isfinite(checked.state.bars).all(axis=(1, 2)).tolist() == [True, False, False]


def test_a_result_does_not_change_with_its_input_and_can_be_pickled():
    h, area = np.array([250.0, 300.0]), np.array([1.0, 1.0])
    sec = replace(USUAL, h=h)
    checked = shell.check(Forces(mx=5e4), sec, **dict.fromkeys(shell.AREAS, area))
    h /= 2
    area /= 2
    copy = pickle.loads(pickle.dumps(checked))
    assert (copy.section.h.tolist(), copy.asx_bot.tolist()) == ([250, 300], [1, 1])
    assert_proof(copy, copy.utilisation)


def test_areas_per_metre_draw_a_warning_and_the_right_way_does_not():
    with pytest.warns(UnitsWarning, match="asx_bot"):
        shell.check(Forces(mx=1e5), USUAL, **dict.fromkeys(shell.AREAS, bars.area(8, 250)))
    with pytest.warns(UnitsWarning, match="minimum"):
        assert not shell.design(Forces(mx=1e5), USUAL, minimum=250)
    right = dict.fromkeys(shell.AREAS, bars.area(8, 250, per="mm"))
    # By hand, both layers of x bars yield against a block 8.7 mm deep.
    moment = 435 * 0.20106 * (215 + 35 - 8.746)
    assert shell.check(Forces(mx=1e5), USUAL, **right).utilisation == pytest.approx(
        1e5 / moment, 1e-3
    )
    chosen = bars.layout(shell.design(Forces(mx=1e5), USUAL))
    assert shell.check(Forces(mx=1e5), USUAL, **chosen.areas)


def test_a_series_is_taken_for_cases_with_a_warning_unless_the_user_says():
    forces = Forces(mx=pd.Series([2e4, 1e5]))
    with pytest.warns(AxisWarning, match="last_axis"):
        assert shell.design(forces, USUAL).asx_bot == pytest.approx(beam(1e5, 215, 20))
    each = shell.design(forces, USUAL, last_axis="points")
    assert each.asx_bot == pytest.approx(beam(np.array([2e4, 1e5]), 215, 20))
    given = named(areas(each))
    assert shell.check(forces, USUAL, **given, last_axis="points").status.tolist() == ["ok", "ok"]
    assert exact.load_factor(forces, SECTION, **given, last_axis="points").factor.shape == (2,)
    with pytest.warns(AxisWarning):
        shell.check(Forces(mx=[2e4, 1e5]), USUAL, **given)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: Forces(mx=[1, np.nan]), "mx"),
        (lambda: Forces(nx="12"), "nx"),
        (lambda: Forces(nx=[1, 2], my=[1, 2, 3]), "my"),
        (lambda: replace(USUAL, axis_y=260), "axis_y"),
        (lambda: replace(USUAL, efficiency=1.2), "efficiency"),
        (lambda: replace(USUAL, fcd=0), "fcd"),
        (lambda: replace(USUAL, fck=3), "fck"),
        (lambda: replace(USUAL, es=200), "es"),
        (lambda: shell.design(Forces(mx=[]), USUAL), "forces"),
        (lambda: shell.design(Forces(), USUAL, minimum=-1), "minimum"),
        (lambda: shell.design(Forces(), USUAL, transverse=20), "transverse"),
        (lambda: shell.design(Forces(mx=np.ones((3, 2))), replace(USUAL, h=[200, 300])), "section"),
        (lambda: shell.check(Forces(), USUAL, **named([1, -1, 1, 1])), "asy_bot"),
        (lambda: shell.design(Forces(), USUAL, maximum_ratio=4), "maximum_ratio"),
        (lambda: shell.design(Forces(), USUAL, exact=True, tension_face_only=True), "exact"),
        (lambda: shell.design(Forces(), {"h": 250}), "section"),
        (lambda: replace(USUAL, angle_x=30, angle_y=215), "angle_y"),
        (lambda: replace(USUAL, angle_x=np.nan), "angle_x"),
        (lambda: baumann.design(Forces(), replace(USUAL, angle_x=30)), "angle_x"),
        (lambda: sandwich.design(Forces(), replace(USUAL, angle_y=60)), "angle_y"),
    ],
)
def test_bad_input_names_the_argument(call, name):
    with pytest.raises(ValueError, match=name):
        call()
