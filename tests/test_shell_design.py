"""The default shell design and check, against hand values, equilibrium and the convex referee."""

from dataclasses import replace

import numpy as np
import pytest

from calcs import Forces, membrane, shell
from calcs.shell import _mechanisms, exact
from shell_loads import LEVELS, SECTION, random_loads, section

AREAS = ("asx_bot", "asy_bot", "asx_top", "asy_top")
USUAL = section(0.6)


def areas(result):
    return np.stack([getattr(result, name) for name in AREAS], axis=-1)


def named(values):
    return dict(zip(AREAS, np.moveaxis(np.asarray(values, float), -1, 0), strict=True))


def pick(forces, index):
    return Forces(*(part[index] for part in forces.components))


def beam(moment, depth, strength):
    """Bar area of a rectangular block, by hand."""
    return strength * (depth - np.sqrt(depth**2 - 2 * moment / strength)) / 435


def assert_proof(result, limit=1.0):
    """Every case's stress field is in equilibrium and within `limit` times every limit."""
    s, sec, f = result.state, result.section, result.forces
    limit = np.asarray(limit)[..., None, None]
    h = np.asarray(sec.h)[..., None, None]
    loads = np.stack([np.atleast_1d(p) for p in f.components], axis=-1)
    arms = np.where(np.arange(6) < 3, 1, h)
    size = np.abs(loads / arms).max(axis=(-1, -2), keepdims=True)
    total = np.zeros(loads.shape)
    total[..., :3], total[..., 3:] = s.concrete.sum(-2), (s.concrete * s.z[..., None]).sum(-2)
    for i, z in enumerate(sec.bar_levels):
        total[..., i % 2] += s.bars[..., i]
        total[..., 3 + i % 2] += s.bars[..., i] * np.asarray(z)[..., None]
    assert np.all(np.abs(total - loads) / arms <= 1e-8 * size)
    first, second = np.moveaxis(np.linalg.eigvalsh(s.concrete[..., [[0, 2], [2, 1]]]), -1, 0)
    assert np.all(second <= 2e-7 * size)
    assert np.all(-first <= limit * s.strength * s.depth + 2e-7 * size)
    assert np.all(s.bars >= 0)
    assert np.all(s.bars <= limit * areas(result)[..., None, :] * np.max(sec.fyd) + 2e-7 * size)
    assert np.all(np.abs(s.z) + s.depth / 2 <= h / 2 * (1 + 1e-9))
    gap = (
        np.abs(s.z[..., None] - s.z[..., None, :])
        - (s.depth[..., None] + s.depth[..., None, :]) / 2
    )
    real = (
        (s.depth[..., None] > 0) & (s.depth[..., None, :] > 0) & ~np.eye(s.z.shape[-1], dtype=bool)
    )
    assert np.all(gap[real] >= -1e-6)
    for face, side in ((0, s.z > 0), (2, s.z < 0)):
        pulled = (s.bars[..., face : face + 2] > 0).any(axis=-1)[..., None]
        outer = side & (np.abs(s.z) + s.depth / 2 > h / 2 * (1 - 1e-9)) & (s.depth > 0)
        assert np.all(s.strength[pulled & outer] <= np.max(sec.efficiency * sec.fcd) * (1 + 1e-12))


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
    result = shell.design(Forces(mx=[1e5, -1e5]), replace(USUAL, axis_x_top=70))
    assert result.asx_bot == pytest.approx(beam(1e5, 215, 20), rel=0.02)
    assert result.asx_top == pytest.approx(beam(1e5, 180, 20))


def test_a_wall_gets_kemps_optimum():
    n = np.random.default_rng(1).uniform(-60, 60, (3, 200, 12))
    central = replace(SECTION, axis_x=1e-6, axis_y=1e-6, axis_x_top=1e-6, axis_y_top=1e-6)
    result, wall = shell.design(Forces(*n), central), membrane.optimum(*n)
    np.testing.assert_allclose(areas(result).sum(-1) * 435, wall.nsx + wall.nsy, rtol=1e-6)


@pytest.mark.parametrize("efficiency", [1, 0.6])
@pytest.mark.parametrize("cases", [1, 6])
@pytest.mark.parametrize("level", LEVELS.values())
def test_every_design_is_a_proof_and_passes_its_check(level, cases, efficiency):
    forces, sec = random_loads(120, cases, level * efficiency), section(efficiency)
    forces = pick(forces, shell.design(forces, sec).status == "ok")
    result = shell.design(forces, sec)
    assert len(result.status) > 110
    assert_proof(result)
    checked = shell.check(forces, sec, **named(areas(result)))
    assert np.all(checked.status == "ok")
    assert np.median(checked.utilisation) > 0.999
    assert_proof(checked, checked.utilisation)


@pytest.mark.parametrize("level", LEVELS.values())
@pytest.mark.parametrize(("points", "cases", "over"), [(30, 1, 1.02), (8, 6, 1.06)])
def test_against_the_referee(level, points, cases, over):
    forces = random_loads(points, cases, level, seed=3)
    ours, best = areas(shell.design(forces, SECTION)), areas(exact.optimum(forces, SECTION))
    ok = np.isfinite(best[:, 0])
    assert np.isfinite(ours[ok]).all()
    assert 0.995 <= ours[ok].sum() / best[ok].sum() <= over
    assert exact.load_factor(pick(forces, ok), SECTION, **named(ours[ok])).factor.min() >= 0.995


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
    assert np.mean(result.method == "blocks") > 0.97
    assert_proof(result)


def test_order_duplicates_units_and_faces_do_not_matter():
    forces = random_loads(200, 5, 0.15)
    base = areas(shell.design(forces, SECTION))
    shuffled = pick(forces, (slice(None), [3, 1, 1, 4, 0, 2, 3]))
    metres = shell.Section(h=0.25, axis_x=0.035, axis_y=0.047, fcd=20e3, fyd=435e3, efficiency=1)
    kilo = Forces(*forces.components[:3], *(m / 1e3 for m in forces.components[3:]))
    np.testing.assert_allclose(areas(shell.design(shuffled, SECTION)), base, atol=1e-6)
    np.testing.assert_allclose(areas(shell.design(kilo, metres)) * 1e3, base, atol=1e-6)
    flipped = areas(shell.design(forces.flipped(), SECTION))[:, [2, 3, 0, 1]]
    np.testing.assert_allclose(flipped.sum(axis=1), base.sum(axis=1), rtol=2e-3)


def test_many_points_are_split_between_threads_without_mixing_them():
    forces = random_loads(9000, 5, 0.1)
    whole = areas(shell.design(forces, USUAL))
    np.testing.assert_array_equal(
        areas(shell.design(pick(forces, slice(None, None, 997)), USUAL)), whole[::997]
    )


def test_crushing_is_a_status_with_its_case():
    forces = Forces(nx=[[0, 100], [0, -5001], [0, 0]], nxy=[[0, 0], [0, 0], [1501, 0]])
    result = shell.design(forces, USUAL, minimum=0.3)
    assert result.status.tolist() == ["ok", "concrete crushes", "concrete crushes"]
    assert result.case.tolist() == [1, 1, 0]
    assert np.isnan(areas(result)[1:]).all()
    assert np.isnan(result.state.bars[1:]).all()


def test_the_exact_solver_takes_what_the_blocks_cannot():
    # Blocks from opposite faces overlap, which is allowed as they act at right angles.
    crossed = Forces(nx=[-3000, 0, -4900], ny=[-3000, 0, 0], mx=[1.4e5, 5e4, 0], my=[-1.4e5, 0, 0])
    result = shell.design(crossed, SECTION)
    assert (result.status, result.method) == ("ok", "exact")
    np.testing.assert_allclose(areas(result), [beam(5e4, 215, 20), 0, 0, 0], rtol=1e-3)
    assert_proof(result)
    # Among many cases, only the one that the blocks cannot prove goes there.
    many = shell.design(pick(crossed, [1] * 20 + [0, 2]), SECTION)
    assert (many.method, many.case) == ("exact", 20)
    np.testing.assert_allclose(areas(many), [beam(5e4, 215, 20), 0, 0, 0], atol=1e-6)
    assert_proof(many)
    assert shell.check(crossed, SECTION, **named(areas(result))).status == "ok"


def test_an_uncracked_case_keeps_its_strength_beside_one_solved_exactly():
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


def test_the_governing_case_and_one_point_of_a_result():
    forces = Forces(mx=[[2e4, 9e4, 5e4], [-7e4, 1e4, 0]])
    result = shell.design(forces, replace(USUAL, h=[250, 300]))
    assert result.case.tolist() == [1, 0]
    one = result.at(1)
    assert (one.section.h, one.case, one.asx_top, one.status) == (300, 0, result.asx_top[1], "ok")
    np.testing.assert_array_equal(one.state.concrete, result.state.concrete[1])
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
        (Forces(mx=-6125), [5, 0, 0, 0], 6125 / (12 * 35**2 / 2)),
    ],
)
def test_utilisation_by_hand(forces, net, expected):
    result = shell.check(forces, USUAL, **named(net))
    assert result.utilisation == pytest.approx(expected, rel=1e-4)
    assert result.status == ("ok" if expected <= 1 else "over-utilised")


def test_utilisation_is_never_below_the_referees():
    forces, net = random_loads(40, 3, 0.3, seed=7), np.random.default_rng(7).uniform(0, 4, (40, 4))
    ours = shell.check(forces, SECTION, **named(net))
    true = 1 / exact.load_factor(forces, SECTION, **named(net)).factor.min(axis=1)
    assert np.all(ours.utilisation >= 0.999 * true)
    assert np.median(ours.utilisation / true) < 1.01
    assert np.array_equal(ours.status == "ok", true <= 1)
    assert_proof(ours, ours.utilisation)


def test_exact_fields_with_different_numbers_of_layers_share_one_state():
    net = np.random.default_rng(2).uniform(0, 3, (6, 4))
    result = shell.check(random_loads(6, 3, 0.2), USUAL, exact=True, **named(net))
    assert len(set((result.state.depth > 0).sum(axis=-1).ravel())) > 1
    assert_proof(result, result.utilisation)


def test_mechanisms_by_hand():
    # Squashing, shear, twist, and bending with a block 0.2 deep, on concrete of strength 0.6.
    loads = np.eye(6)[[0, 2, 5, 3]] * [[-1], [1], [1], [1]]
    net = np.array([[9.0] * 4] * 3 + [[0.12, 0, 0, 0]])
    bounds = _mechanisms.ceiling(
        loads, np.tile([0.4, 0.4, -0.4, -0.4], (4, 1)), net, np.full(4, 0.6)
    )
    np.testing.assert_allclose(bounds, [0.6, 0.3, 0.6 / 8, 0.12 * 0.8])


def test_no_mechanism_undercuts_the_referee():
    forces, net = random_loads(40, 1, 0.6, seed=8), np.random.default_rng(8).uniform(0, 9, (40, 4))
    true = exact.load_factor(forces, USUAL, **named(net)).factor[:, 0]
    loads = np.hstack(forces.components) / (5000 * np.repeat([1, 250], 3))
    bar_z = np.tile(np.array(USUAL.bar_levels) / 250, (40, 1))
    ratio = _mechanisms.ceiling(loads, bar_z, net * 435 / 5000, np.full(40, 0.6)) / true
    assert ratio.min() >= 1 - 1e-6
    assert np.median(ratio) < 1.1


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: Forces(mx=[1, np.nan]), "mx"),
        (lambda: Forces(nx="12"), "nx"),
        (lambda: Forces(nx=[1, 2], my=[1, 2, 3]), "my"),
        (lambda: replace(USUAL, axis_y=260), "axis_y"),
        (lambda: replace(USUAL, efficiency=1.2), "efficiency"),
        (lambda: replace(USUAL, fcd=0), "fcd"),
        (lambda: shell.design(Forces(mx=[]), USUAL), "forces"),
        (lambda: shell.design(Forces(), USUAL, minimum=-1), "minimum"),
        (lambda: shell.design(Forces(), USUAL, transverse=20), "transverse"),
        (lambda: shell.design(Forces(mx=np.ones((3, 2))), replace(USUAL, h=[200, 300])), "section"),
        (lambda: shell.check(Forces(), USUAL, **named([1, np.nan, 1, 1])), "asy_bot"),
    ],
)
def test_bad_input_names_the_argument(call, name):
    with pytest.raises(ValueError, match=name):
        call()
