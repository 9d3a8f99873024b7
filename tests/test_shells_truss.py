"""Baumann's extended method and the fixed sandwich, against hand calculations and the optimum."""

import itertools

import numpy as np
import pytest

from calcs import Forces
from calcs.shell import Section, baumann, exact, sandwich

AREAS = ("asx_bot", "asy_bot", "asx_top", "asy_top")
H, FCD, FYD = 250.0, 20.0, 435.0
BOTH = pytest.mark.parametrize("method", [baumann, sandwich])


def section(**changes):
    return Section(**{"h": H, "axis_x": 35, "axis_y": 47, "fcd": FCD, "fyd": FYD} | changes)


def areas(result):
    return np.array([getattr(result, name) for name in AREAS])


def random_loads(level, count, seed=0):
    rng = np.random.default_rng(seed)
    loads = rng.normal(size=(6, count)) * (rng.random((6, count)) > 0.2) * level * FCD * H
    loads[3:] *= H / 5
    return loads


def assert_admissible(found, loads):
    """Equilibrium and every limit, summed here and not by the state's own methods."""
    ok, state, given = found.status == "ok", found.state, found.section
    loads, bars, depth = loads[:, ok], state.bars[ok], state.depth[ok]
    slack = 1e-8 * np.maximum(abs(loads[:3]), abs(loads[3:]) / H).max(axis=0)[:, None]
    z = (H - depth) / 2 * [1, -1]
    x, y, xy = concrete = np.moveaxis(state.concrete[ok], -1, 0)
    n, m = concrete.sum(axis=-1), (concrete * z).sum(axis=-1)
    for i, level in enumerate(given.bar_levels):
        n[i % 2] += bars[:, i]
        m[i % 2] += bars[:, i] * level
    assert (abs(np.vstack([n - loads[:3], (m - loads[3:]) / H])) <= slack.T).all()
    assert (bars >= 0).all() and areas(found).T[ok] * FYD == pytest.approx(bars)
    cracked = (bars.reshape(-1, 2, 2) > slack[..., None]).any(axis=-1)
    assert (state.strength[ok] <= FCD * np.where(cracked, given.efficiency, 1)).all()
    radius = np.hypot((x - y) / 2, xy)
    assert ((x + y) / 2 + radius <= slack).all()
    assert (radius - (x + y) / 2 <= state.strength[ok] * depth + slack).all()
    assert (depth >= 0).all() and (depth.sum(axis=1) <= H * (1 + 1e-12)).all()
    assert np.isnan(areas(found)[:, ~ok]).all()


def test_bending_has_an_uncracked_block():
    found = baumann.design(Forces(mx=[1e5, 0], my=[0, -1e5]), section(axis_y_top=30))
    depth = np.array([215, 220]) - np.sqrt(np.array([215, 220]) ** 2 - 2e5 / FCD)
    x, y = depth * FCD / FYD
    assert areas(found) == pytest.approx(np.array([[x, 0], [0, 0], [0, 0], [0, y]]), rel=1e-9)
    assert found.state.depth == pytest.approx(np.array([[0, depth[0]], [depth[1], 0]]), abs=1e-8)
    assert found.row.tolist() == [["III", "I"], ["I", "IV"]]


def test_pure_twist_has_two_cracked_blocks():
    found = baumann.design(Forces(mxy=5e4), section())
    shear = 1e5 / (H + np.sqrt(H**2 - 8 * 5e4 / 12))
    assert areas(found) == pytest.approx([shear / FYD] * 4, rel=1e-9)
    assert found.state.angle == pytest.approx([135, 45])
    assert found.state.strut == pytest.approx([-2 * shear] * 2)
    assert found.state.depth == pytest.approx([2 * shear / 12] * 2)


@BOTH
@pytest.mark.parametrize(
    ("wall", "steel"),
    [
        ((300, 100, -200), (500, 300)),
        ((300, -400, 200), (400, 0)),
        ((-400, 300, -200), (0, 400)),
        ((-400, -300, 200), (0, 0)),
        ((0, 0, 0), (0, 0)),
        ((-200, -200, 200), (0, 0)),
    ],
)
def test_a_wall_follows_table_1(method, wall, steel):
    found = method.design(Forces(*wall), section())
    assert areas(found) * 2 * FYD == pytest.approx(steel * 2)


def test_pure_compression_uses_the_whole_uncracked_strength():
    found = baumann.design(Forces(nx=[-5000, -5000.01], ny=-3000), section())
    assert found.status.tolist() == ["ok", "concrete layers overlap"]
    assert not areas(found)[:, 0].any() and np.isnan(areas(found)[:, 1]).all()


def test_the_textbook_sandwich():
    found = sandwich.design(Forces(100, -50, 60, 4e4, 1e4, 1e4), section(axis_x=40, axis_y=40))
    shear = np.array([30 + 1e4 / 170, 1e4 / 170 - 30])
    bottom = np.array([50 + 4e4 / 170, -25 + 1e4 / 170]) + shear[0]
    assert areas(found) * FYD == pytest.approx([*bottom, 0, 0])
    assert found.state.depth == pytest.approx([80, 80])
    assert found.state.strength == pytest.approx([12, 20])


def test_the_sandwich_puts_the_bars_at_their_true_depth():
    assert sandwich.design(Forces(my=5e4), section()).asy_bot * FYD == pytest.approx(5e4 / 162)


def test_a_sandwich_layer_crushes_unless_it_is_deeper():
    forces = Forces(nxy=[12 * 82, 12 * 82.01])
    assert sandwich.design(forces, section()).status.tolist() == ["ok", "a layer crushes"]
    assert (sandwich.design(forces, section(), xi=0.4).status == "ok").all()


@BOTH
@pytest.mark.parametrize("level", [1e-9, 0.03, 0.2])
@pytest.mark.parametrize(
    "changes", [{}, {"axis_x_top": 70, "axis_y_top": 20}, {"axis_x": 125, "axis_y": 125}]
)
def test_random_loads_are_in_equilibrium_within_every_limit(method, level, changes):
    loads = random_loads(level, 400)
    found = method.design(Forces(*loads), section(**changes))
    assert_admissible(found, loads)
    assert (found.status == "ok").mean() >= (1 if level < 0.1 else 0.3)


def test_every_pair_of_rows_occurs_and_converges():
    signs = np.array(list(itertools.product([-1.0, 0, 1], repeat=6))).T
    loads = signs * np.array([300, 250, 60, 2e4, 2.4e4, 4e3])[:, None]
    found = baumann.design(Forces(*loads), section())
    assert (found.status == "ok").all()
    assert len({tuple(pair) for pair in found.row}) == 16
    assert_admissible(found, loads)
    bars = found.state.bars.reshape(-1, 2, 2) > 1e-6
    assert (bars[..., 0] == np.isin(found.row, ["II", "III"])).all()
    assert (bars[..., 1] == np.isin(found.row, ["II", "IV"])).all()


def test_a_face_that_opens_and_closes_is_taken_as_cracked():
    loads = random_loads(0.05, 6000, seed=1)
    found = baumann.design(Forces(*loads), section(efficiency=0.5))
    assert (found.status == "ok").mean() > 0.99 and "no convergence" not in found.status
    assert ((found.row == "I") & (found.state.strength == 10)).any()
    assert_admissible(found, loads)


@pytest.mark.parametrize(("method", "most"), [(baumann, 1.01), (sandwich, 1.25)])
def test_the_exact_solver_finds_them_safe(method, most):
    loads, plain = random_loads(0.05, 30), section(efficiency=1)
    steel = areas(method.design(Forces(*loads), plain))
    cases = Forces(*loads[..., None])
    factor = exact.load_factor(cases, plain, **dict(zip(AREAS, steel, strict=True))).factor
    assert factor.min() > 0.9995
    assert 0.998 < steel.sum() / areas(exact.optimum(cases, plain)).sum() < most


@BOTH
def test_mirrored_loads_give_mirrored_steel(method):
    nx, ny, nxy, mx, my, mxy = loads = random_loads(0.03, 200)
    steel = areas(method.design(Forces(*loads), section()))
    flipped = method.design(Forces(*loads).flipped(), section())
    swapped = method.design(Forces(ny, nx, -nxy, my, mx, -mxy), section(axis_x=47, axis_y=35))
    assert areas(flipped)[[2, 3, 0, 1]] == pytest.approx(steel, abs=1e-9)
    assert areas(swapped)[[1, 0, 3, 2]] == pytest.approx(steel, abs=1e-9)


@BOTH
def test_the_20_percent_rule_acts_on_each_face(method):
    found = method.design(Forces(mx=5e4, my=-3e4), section(), transverse=0.2)
    plain = method.design(Forces(mx=5e4, my=-3e4), section())
    x, y = plain.asx_bot, plain.asy_top
    assert areas(found) == pytest.approx([x, 0.2 * x, 0.2 * y, y])


def test_every_step_of_the_history_is_in_equilibrium():
    forces = Forces(200, -100, 150, 8e4, 2e4, 3e4)
    found = baumann.design(forces, section(), history=True)
    assert len(found.history) == found.steps > 3
    assert not found.history[0].state.depth.any()
    assert found.history[-1].state.bars == pytest.approx(found.state.bars)
    assert max(abs(step.state.residual(forces)).max() for step in found.history) < 1e-6
    assert baumann.design(forces, section()).history == ()


@BOTH
def test_an_unfinished_iteration_gives_no_steel(method, monkeypatch):
    monkeypatch.setattr(method, "_STEPS", 1)
    loads = random_loads(0.03, 100)
    found = method.design(Forces(*loads), section())
    assert "no convergence" in found.status
    assert_admissible(found, loads)


@BOTH
def test_shapes(method):
    found = method.design(Forces(mx=[[1e4], [2e4], [3e4]]), section(h=[200, 300]))
    assert found.status.shape == (3, 2) and found.state.concrete.shape == (3, 2, 2, 3)
    assert found.asx_bot[2, 1] == method.design(Forces(mx=3e4), section(h=300)).asx_bot
    assert method.design(Forces(mx=[]), section()).asx_bot.shape == (0,)


@BOTH
@pytest.mark.parametrize("transverse", [-0.1, 20, np.nan, [0.1, 0.2, 0.3], [[0.1], [0.2]]])
def test_a_bad_transverse_share_is_named(method, transverse):
    with pytest.raises(ValueError, match="transverse"):
        method.design(Forces(mx=[1, 2]), section(), transverse=transverse)


@pytest.mark.parametrize("xi", [0, 0.6, [0.1, 0.2]])
def test_a_bad_layer_depth_is_named(xi):
    with pytest.raises(ValueError, match="xi"):
        sandwich.design(Forces(mx=1), section(), xi=xi)


def test_the_first_step_shares_the_load_between_the_faces_by_the_lever_rule():
    # With blocks of no depth, a thrust has no tension on either face up to h/2 off centre.
    forces = Forces(nx=-100, mx=[100 * 0.49 * H, 100 * 0.51 * H])
    first = baumann.design(forces, section(), history=True).history[0]
    assert first.row.tolist() == [["I", "I"], ["III", "I"]]


def test_sandwich_layers_are_at_most_half_the_thickness():
    deep = sandwich.design(Forces(nx=-0.99 * FCD * H), section(axis_x=90, axis_y=100))
    assert deep.state.depth.tolist() == [H / 2, H / 2]


def test_the_sandwichs_xi_sets_the_lever_arm():
    """The top layer is 50 mm deep, so its centre is 190 mm above the bars."""
    found = sandwich.design(Forces(mx=1e5), section(), xi=0.2)
    assert found.asx_bot == pytest.approx(1e5 / 190 / FYD)
