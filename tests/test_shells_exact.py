"""The exact solver, against hand calculations and a linear program that shares nothing with it."""

import numpy as np
import pytest
from scipy.optimize import linprog

from calcs import Forces
from calcs.shell import Section, _cone, exact

AREAS = ("asx_bot", "asy_bot", "asx_top", "asy_top")
H, FCD, FYD = 250.0, 20.0, 435.0
SECTION = Section(h=H, axis_x=35, axis_y=47, fcd=FCD, fyd=FYD, efficiency=1)
UNEVEN = Section(
    h=H, axis_x=35, axis_y=47, axis_x_top=60, axis_y_top=28, fcd=FCD, fyd=FYD, efficiency=0.7
)
BARE = dict.fromkeys(AREAS, 0.0)


def net(result):
    return {name: getattr(result, name) for name in AREAS}


def areas(result):
    return np.array(list(net(result).values()))


def random_loads(seed, level, *shape):
    rng = np.random.default_rng(seed)
    loads = rng.normal(size=(6, *shape)) * (rng.random((6, *shape)) > 0.2) * level * FCD * H
    loads[3:] *= H / 5
    return loads


def assert_admissible(state, loads, section, given):
    """Equilibrium and every limit, summed here and not by the state's own methods."""
    size = np.maximum(abs(loads[:3]), abs(loads[3:]) / H).max(axis=0)
    bars = np.moveaxis(state.bars, -1, 0)
    levels = [H / 2 - section.axis_x, H / 2 - section.axis_y]
    levels += [section.axis_x_top - H / 2, section.axis_y_top - H / 2]
    z = H / 2 - np.cumsum(state.depth, axis=-1) + state.depth / 2
    x, y, xy = concrete = np.moveaxis(state.concrete, -1, 0)
    n, m = concrete.sum(axis=-1), (concrete * z).sum(axis=-1)
    for i, (force, level) in enumerate(zip(bars, levels, strict=True)):
        n[i % 2] += force
        m[i % 2] += force * level
        assert (force >= 0).all()
        assert (force <= np.asarray(given[AREAS[i]])[..., None] * FYD * (1 + 1e-12)).all()
    assert (abs(n - loads[:3]) <= 1e-8 * size).all()
    assert (abs(m - loads[3:]) <= 1e-8 * size * H).all()
    assert state.z == pytest.approx(z, abs=1e-9)
    assert state.depth.sum(axis=-1) == pytest.approx(H)
    assert state.strength == pytest.approx(section.efficiency * FCD)
    radius, slack = np.hypot((x - y) / 2, xy), 2e-7 * size[..., None]
    assert ((x + y) / 2 + radius <= slack).all()
    assert (radius - (x + y) / 2 <= state.strength * state.depth + slack).all()


@pytest.mark.parametrize("mx", [1e-9, 1e-3, 10, 1e5, 4e5])
def test_bending_is_the_rectangular_block_at_any_load(mx):
    by_hand = 2 * mx / (215 + np.sqrt(215**2 - 2 * mx / FCD)) / FYD
    found = exact.optimum(Forces(mx=mx), SECTION)
    assert by_hand <= found.asx_bot <= by_hand * 1.003
    assert (found.asy_bot, found.asy_top) == (0, 0)
    factor = exact.load_factor(Forces(mx=mx), SECTION, **BARE | {"asx_bot": by_hand}).factor
    assert 1 - 4e-4 <= factor <= 1 + 1e-9


def test_hogging_uses_the_top_bars_at_their_own_depth_and_the_cracked_strength():
    by_hand = 2e5 / (222 + np.sqrt(222**2 - 2e5 / 14)) / FYD
    assert areas(exact.optimum(Forces(my=-1e5), UNEVEN)) == pytest.approx(
        [0, 0, 0, by_hand], rel=1e-3
    )


@pytest.mark.parametrize("mxy", [1.0, -5e4, 1.5e5])
def test_pure_twist_is_two_opposed_shear_layers(mxy):
    shear = 2 * abs(mxy) / (H + np.sqrt(H**2 - 8 * abs(mxy) / FCD))
    found = exact.optimum(Forces(mxy=mxy), SECTION)
    assert areas(found) == pytest.approx([shear / FYD] * 4, rel=6e-3)


@pytest.mark.parametrize(
    "limit",
    [{"nx": -FCD * H}, {"nx": -FCD * H, "ny": -FCD * H}, {"nxy": FCD * H / 2}]
    + [{"mxy": FCD * H**2 / 8}],
)
def test_crushing_is_told_from_just_carried(limit):
    for share, status in ((0.9999, "ok"), (1.0001, "concrete crushes"), (1e7, "concrete crushes")):
        found = exact.optimum(Forces(**{k: share * v for k, v in limit.items()}), SECTION)
        assert found.status == status
        assert np.isnan(areas(found)).all() == (status != "ok")
        assert np.isnan(found.state.bars).all() == (status != "ok")


def test_a_solver_failure_is_not_called_crushing(monkeypatch):
    monkeypatch.setattr(_cone, "_ATTEMPTS", ({"max_iter": 1},))
    found = exact.optimum(Forces(mx=1e5), SECTION, minimum=1)
    assert found.status == "solver failed" and np.isnan(areas(found)).all()
    carried = exact.load_factor(Forces(mx=1e5), SECTION, **dict.fromkeys(AREAS, 1))
    assert carried.status == "solver failed" and np.isnan(carried.factor)


@pytest.mark.parametrize("kept", [slice(-4), slice(0)])
def test_an_answer_that_breaks_a_limit_is_refused(kept):
    """Tension left to the concrete, and compression beyond its strength."""
    load = np.array([1.0 if kept.stop else -1.0, 0, 0, 0, 0, 0])
    scale = 0.1 if kept.stop else 1.1
    bars = _cone.Bars(np.zeros(4), np.array([0, 90, 0, 90]))
    assert _cone.verified(np.zeros(28), load, _cone.graded(8), bars, scale) is None


def test_zero_load():
    found = exact.optimum(Forces(), SECTION, minimum=0.3)
    assert found.status == "ok" and (areas(found) == 0.3).all() and not found.state.bars.any()
    assert exact.load_factor(Forces(), SECTION, **BARE).factor == np.inf


@pytest.mark.parametrize("gap", [125, 60, 1, 0.01])
def test_plain_concrete_carries_a_thrust_however_near_the_face(gap):
    found = exact.load_factor(Forces(ny=-1, my=H / 2 - gap), SECTION, **BARE)
    assert found.factor == pytest.approx(2 * gap * FCD, rel=5e-4)


@pytest.mark.parametrize(
    "load", [{"nx": 1}, {"nxy": 1}, {"my": 1}, {"mxy": -1}, {"nx": -1, "mx": 126}]
)
def test_plain_concrete_carries_no_tension(load):
    found = exact.load_factor(Forces(**load), SECTION, **BARE)
    assert (found.factor, found.status) == (0, "ok")


def test_one_way_bars_carry_no_shear_without_a_thrust_across_them():
    given = BARE | {"asx_bot": 1, "asx_top": 1}
    found = exact.load_factor(Forces(nx=100, ny=[0, 0, -50], nxy=[0, 0.01, 50]), SECTION, **given)
    assert found.factor == pytest.approx([2 * FYD / 100, 0, 2 * FYD / 150])


def test_a_light_case_keeps_its_steel_beside_a_heavy_one():
    found = exact.optimum(Forces(nx=[-4000, 0], ny=[0, 1e-6]), SECTION)
    assert found.asy_bot + found.asy_top >= 1e-6 / FYD * (1 - 1e-8)
    assert areas(found).sum() < 1e-8


def test_two_cases_meet_at_kemps_point():
    forces = Forces(nx=[100, 0, 10], ny=[0, 100, 10], nxy=[50, 50, 0])
    found = exact.optimum(forces, SECTION)
    each_way = 50 + np.sqrt(50**2 + 50**2)
    assert areas(found) == pytest.approx([each_way / 2 / FYD] * 4, rel=1e-3)
    assert found.case in (0, 1)


def test_the_governing_case_and_the_crushing_case():
    found = exact.optimum(Forces(nx=[[0, -4000, 50, 9], [50, -100, -6000, -5100]]), SECTION)
    assert found.status.tolist() == ["ok", "concrete crushes"]
    assert found.case.tolist() == [2, 2]


def test_minimum_and_transverse_steel_are_counted_on():
    wall = Forces(nx=870, ny=-87, nxy=87)
    least = exact.optimum(wall, SECTION, minimum=0.1)
    assert areas(least) == pytest.approx([1.05, 0.1, 1.05, 0.1], rel=1e-4)
    rule = exact.optimum(wall, SECTION, transverse=0.2, minimum=0.05)
    x = max(np.roots([0.2, 87 - 0.2 * 870, -870 * 87 - 87**2])) / 2 / FYD
    assert areas(rule) == pytest.approx([x, 0.2 * x] * 2, rel=1e-4)


def linear_program(loads, section):
    """Least steel with the normal stress bounded on 24 planes, in 24 equal layers."""
    layers, planes, cases = 24, np.radians(np.arange(0, 180, 7.5)), loads.shape[1]
    c, s = np.cos(planes), np.sin(planes)
    normal = np.kron(np.eye(layers), np.stack([c * c, s * s, 2 * c * s], axis=1))
    z = (np.arange(layers) + 0.5) * H / layers - H / 2
    concrete = np.kron([np.ones(layers), z], np.eye(3))
    bars = np.zeros((6, 4))
    for i, level in enumerate(section.bar_levels):
        bars[[i % 2, 3 + i % 2], i] = 1, level
    equal = np.kron(np.eye(cases), np.hstack([concrete, bars]))
    stress = np.hstack([normal, np.zeros((len(normal), 4))])
    each = np.vstack([stress, -stress, np.eye(4, 3 * layers + 4, 3 * layers)])
    shared = np.vstack([np.zeros((2 * len(normal), 4)), -np.eye(4)])
    most = np.repeat([0, section.efficiency * FCD * H / layers, 0], [len(normal)] * 2 + [4])
    found = linprog(
        np.append(np.zeros(equal.shape[1]), np.ones(4)),
        np.hstack([np.kron(np.eye(cases), each), np.tile(shared, (cases, 1))]),
        np.tile(most, cases),
        np.hstack([equal, np.zeros((6 * cases, 4))]),
        loads.T.ravel(),
        ([(None, None)] * 3 * layers + [(0, None)] * 4) * cases + [(0, None)] * 4,
    )
    return found.fun / FYD


@pytest.mark.parametrize("seed", range(4))
def test_a_linear_program_finds_the_same_steel(seed):
    loads = random_loads(seed, 0.1, 2)
    found = exact.optimum(Forces(*loads), UNEVEN)
    assert areas(found).sum() == pytest.approx(linear_program(loads, UNEVEN), rel=0.015)


@pytest.mark.parametrize("level", [1e-9, 1e-4, 0.03, 0.15])
@pytest.mark.parametrize("cases", [1, 3])
def test_the_optimum_is_admissible_and_has_nothing_to_spare(level, cases):
    loads = random_loads(cases, level, 8, cases)
    found = exact.optimum(Forces(*loads), UNEVEN)
    assert "solver failed" not in found.status
    loads = loads[:, found.status == "ok"]
    found = exact.optimum(Forces(*loads), UNEVEN)
    assert_admissible(found.state, loads, UNEVEN, net(found))
    carried = exact.load_factor(Forces(*loads), UNEVEN, **net(found))
    assert_admissible(carried.state, loads * carried.factor, UNEVEN, net(found))
    least = carried.factor.min(axis=1)
    assert (least >= 1 - 1e-6).all()
    assert np.median(least) < 1.002


def test_shapes_and_units():
    sections = Section(h=[200, 300], axis_x=35, axis_y=47, fcd=[20, 30], fyd=[435, 400])
    found = exact.optimum(Forces(mx=[1e4, 5e4, -2e4]), sections, minimum=[0.1, 0.2])
    assert found.state.bars.shape == (2, 3, 4) and found.state.concrete.shape == (2, 3, 48, 3)
    assert found.asy_bot.tolist() == [0.1, 0.2]
    metres = Section(h=0.3, axis_x=0.035, axis_y=0.047, fcd=30e6, fyd=400e6)
    same = exact.optimum(Forces(mx=5e4), metres, minimum=2e-4)
    assert same.asx_bot * 1e3 == pytest.approx(found.asx_bot[1])
    carried = exact.load_factor(Forces(mx=[1e4, 5e4, -2e4]), sections, **net(found))
    assert carried.factor.shape == (2, 3)
    assert carried.factor[:, 1] == pytest.approx(1, abs=2e-3)
    one = exact.load_factor(Forces(mx=5e4), sections, **net(found))
    assert one.factor == pytest.approx(carried.factor[:, 1]) and one.state.bars.shape == (2, 4)
    assert exact.optimum(Forces(mx=1), SECTION, layers=7).state.depth.shape == (1, 7)
    assert exact.optimum(Forces(mx=np.zeros((0, 2))), SECTION).asx_bot.shape == (0,)


@pytest.mark.parametrize(
    "bad",
    [{"minimum": -1}, {"minimum": np.nan}, {"transverse": 1.5}, {"layers": 1}, {"layers": 4.5}]
    + [{"minimum": [1, 2, 3]}],
)
def test_bad_input_names_the_argument(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        exact.optimum(Forces(mx=[[1], [2]]), SECTION, **bad)


def test_bad_nets_and_empty_cases_are_refused():
    with pytest.raises(ValueError, match="asy_top"):
        exact.load_factor(Forces(mx=1), SECTION, **BARE | {"asy_top": -1})
    with pytest.raises(ValueError, match="load case"):
        exact.optimum(Forces(mx=[]), SECTION)
