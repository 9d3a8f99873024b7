"""The frictional optimum against hand calculations, the scan, equilibrium and limit analysis."""

import math
import warnings

import numpy as np
import pytest
from scipy.optimize import linprog

import calcs
from calcs import Forces, frictional
from support.friction.examples import PLATE, SENSITIVITY, TABLE_1, bending, design, sensitivity

pytestmark = pytest.mark.filterwarnings("ignore::calcs.frictional.UnsafeNetWarning")

INF = math.inf
EVEN = {**PLATE, "dx": 17.5, "dy": 17.5}
STRENGTH = 0.85 * PLATE["fc"]


def strip(m, d, n=0.0):
    """Steel force of a strip with a rectangular block."""
    return n + STRENGTH * (d - math.sqrt(d * d - 2 * (m - n * (d - 10)) / STRENGTH))


def nets(d):
    return [d.sx, d.sy, d.sx_top, d.sy_top]


def random_cases(seed, count):
    rng = np.random.default_rng(seed)
    for i in range(count):
        section = {**PLATE, "dx": rng.uniform(14, 19), "dy": rng.uniform(14, 19)}
        if i % 2:
            n = rng.normal(size=3) * rng.choice([0, 3, 15])
            yield Forces(*n, *rng.normal(size=3) * 70), {**section, "k": rng.choice([3, INF, INF])}
        else:
            m1, n1 = rng.uniform(10, 400), rng.uniform(-25, 8)
            m2, n2 = rng.uniform([0.1, 0], 1) * [m1, n1]
            alpha_m, alpha_n = rng.uniform(0, 180, 2)
            load = Forces.from_principal(
                m1=m1, m2=m2, alpha_m=alpha_m, n1=n1, n2=n2, alpha_n=alpha_n
            )
            yield load, {**section, "k": rng.choice([0.75, 1.7, 4])}


def assert_every_plane_is_carried(forces, given, d, dowel=0.0, step=0.13, x=None):
    """Put each plane's state into Eqs. 4 and 12, written out afresh."""
    theta = np.arange(0, 180, step)
    xs = {"x": x or d.sx - d.sy, "x_top": d.sx_top - d.sy_top}
    s = frictional.demand(forces, theta=theta, **xs, **given, dowel=dowel)
    assert s.admissible.all()
    for used, provided in zip(nets(s), nets(d), strict=True):
        assert used.min() >= 0
        assert used.max() <= provided + 1e-4 * d.total

    h, c, sn = given["h"], np.cos(np.radians(theta)), np.sin(np.radians(theta))
    found = np.zeros((4, len(theta)))
    for side, sx, sy in ((1, s.sx, s.sy), (-1, s.sx_top, s.sy_top)):
        for depth, normal, shear in (
            (given["dx"], sx * (c * c + s.delta1 * sn * sn), -sx * (1 - s.delta1) * sn * c),
            (given["dy"], sy * (sn * sn + s.delta2 * c * c), sy * (1 - s.delta2) * sn * c),
        ):
            z = side * (depth - h / 2)
            found += [normal, shear, normal * z, shear * z]
    block, up = s.block != "none", np.where(s.block == "top", -1, 1)
    a, eta, kappa = s.xi * h, np.where(block, s.eta, 1), np.where(block, s.kappa, 0)
    outer, inner = kappa * s.compression * eta, -kappa * s.compression * (1 - eta)
    moment = up * (outer * (h - eta * a) + inner * (h - a - eta * a)) / 2
    found += [-s.compression, outer + inner, -s.compression * up * (h - a) / 2, moment]

    turned = forces.rotated(theta)
    residual = np.abs(found - [turned.nx, turned.nxy, turned.mx, turned.mxy])
    assert residual[[0, 2]].max() < 1e-5
    assert residual[[1, 3]][:, block | math.isfinite(given["k"])].max(initial=0) < 1e-4
    assert np.all(s.compression >= -1e-7)
    assert np.all(s.compression <= 0.85 * given["fc"] * a + 1e-7)
    assert np.all(np.abs(kappa) <= given["k"])
    assert np.all((eta >= 0) & (eta <= 1) & (s.xi <= 1))
    assert np.all(np.maximum(np.abs(s.delta1), np.abs(s.delta2)) <= dowel + 1e-12)


def test_table_2_example_e():
    for k in (1.7, INF):
        d = design("e", k)
        assert (d.sx, d.sy) == pytest.approx((21.7, 19.2), rel=0.01)
        assert (d.status, d.governs, d.theta) == ("ok", "crushing", pytest.approx(45, abs=0.1))


def test_example_e_by_hand():
    f, d = TABLE_1["e"].forces, design("e", INF)
    block = strip((f.mx + f.my) / 2 + f.mxy, 17.5)
    a = block / STRENGTH
    assert (d.total, d.compression, d.xi) == pytest.approx((2 * block, block, a / 20), rel=1e-5)
    assert d.sx - d.sy == pytest.approx((f.mx - f.my) / (17.5 - a), rel=1e-3)
    assert (d.fx, d.fy) == pytest.approx(np.array([d.sx, d.sy]) * (17.5 - a / 2) / 300, rel=1e-5)


@pytest.mark.parametrize("m1", SENSITIVITY)
def test_sensitivity_study(m1):
    d, (xi, fx, fy) = sensitivity(m1), SENSITIVITY[m1]
    assert d.xi == pytest.approx(xi, abs=0.01)
    assert (d.fx, d.fy) == pytest.approx((fx, fy), rel=0.01)


@pytest.mark.parametrize("k", [0.75, 1.7, INF])
@pytest.mark.parametrize("name", TABLE_1)
def test_table_1_agrees_with_a_fine_scan(name, k):
    e, d = TABLE_1[name], design(name, k)
    scanned = frictional.scan(e.forces, **e.section, k=k, xi_step=0.0005, rounds=3)
    assert d.status.split(" on ")[0] == scanned.status.split(" on ")[0]
    assert d.total == pytest.approx(scanned.total, rel=5e-4, nan_ok=True)
    if d.status == "ok":
        assert d.governs == scanned.governs
        assert (d.sx, d.compression) == pytest.approx((scanned.sx, scanned.compression), rel=0.05)
        assert_every_plane_is_carried(e.forces, {**e.section, "k": k}, d)


@pytest.mark.parametrize("name", TABLE_1)
def test_table_1_without_friction_just_carries_its_load(name):
    assert design(name, INF).load_factor == pytest.approx(1, abs=2e-3)


def test_strips_along_the_bars():
    d = frictional.optimum(Forces(nx=5, ny=-4, mx=250, my=180), **PLATE, k=INF)
    assert nets(d) == pytest.approx([strip(250, 17, 5), strip(180, 18, -4), 0, 0], rel=1e-4)


@pytest.mark.parametrize(("name", "layer"), [("mx", 0), ("my", 1)])
@pytest.mark.parametrize("sign", [1, -1])
def test_one_way_bending_needs_exactly_one_layer(name, layer, sign):
    d = frictional.optimum(Forces(**{name: sign * 200}), **PLATE, k=INF)
    expected = [0, 0, 0, 0]
    expected[layer + (sign < 0) * 2] = strip(200, 17 + layer)
    assert nets(d) == pytest.approx(expected, rel=1e-6, abs=0)
    assert d.status == ("ok" if sign > 0 else "ok with a top net")


def test_of_two_critical_planes_the_deeper_is_given():
    for forces, theta in ((Forces(mx=250, my=100), 0), (Forces(mx=100, my=250), 90)):
        assert frictional.optimum(forces, **PLATE, k=INF).theta == pytest.approx(theta, abs=0.01)


@pytest.mark.parametrize("ratio", [0.3, -0.05, -0.5, -1, -8])
def test_light_moments_give_the_classical_nets_on_both_faces(ratio):
    forces = bending(ratio, 25, 0.01)
    slab = calcs.slab.design(forces.mx, forces.my, forces.mxy)
    d = frictional.optimum(forces, **EVEN, k=INF)
    expected = np.array([slab.mxb, slab.myb, slab.mxt, slab.myt]) / 17.5
    assert nets(d) == pytest.approx(expected, abs=1e-3 * expected.sum())


@pytest.mark.parametrize("n", [(10, 4, 3), (0, 0, 8), (6, -20, 5), (10, 0, 0)])
@pytest.mark.parametrize("section", [PLATE, EVEN])
def test_membrane_tension_is_shared_by_both_nets(n, section):
    wall, d = calcs.membrane.design(*n), frictional.optimum(Forces(*n), **section, k=INF)
    assert nets(d) == pytest.approx([wall.nsx / 2, wall.nsy / 2] * 2, abs=2e-3 * d.total)
    assert (d.status, d.governs, d.xi) == ("ok with a top net", "tension throughout", 0)


@pytest.mark.parametrize("k", [0.75, INF])
def test_eccentric_tension_follows_the_lever_rule(k):
    forces = Forces(nx=14, ny=8, mx=49, my=-16)
    d = frictional.optimum(forces, **PLATE, k=k)
    assert nets(d) == pytest.approx([10.5, 3, 3.5, 5], abs=1e-6)
    assert_every_plane_is_carried(forces, {**PLATE, "k": k}, d)


def test_linked_nets_meet_every_yield_line_condition():
    """With k infinite, each plane and neutral-axis depth gives one linear yield condition."""
    theta, c = np.arange(0, 180, 1.0)[:, None], np.linspace(0, 20, 201)
    cc, compared = np.cos(np.radians(theta)) ** 2, 0
    for forces, given in random_cases(6, 60):
        d = frictional.optimum(forces, **given | {"k": INF})
        if d.governs != "tension throughout" or min(nets(d)) == 0:
            continue
        turned, rows, needs = forces.rotated(theta), [], []
        depths = np.array([given["dx"], given["dy"], 20 - given["dx"], 20 - given["dy"]])
        axis = np.union1d(c, depths)
        for side, below in ((1, depths), (-1, 20 - depths)):
            arms = np.maximum(below[:, None, None] - axis, 0)
            rows.append((arms * [cc, 1 - cc, cc, 1 - cc]).reshape(4, -1).T)
            needs.append(side * turned.mx + turned.nx * (10 - axis) - STRENGTH * axis**2 / 2)
        rows, needs = np.concatenate(rows), np.concatenate(needs).ravel()
        least = linprog(np.ones(4), -rows[needs > 0], -needs[needs > 0]).fun
        assert 0.9999 * least <= d.total <= 1.03 * least  # The program lets both nets share more.
        compared += 1
    assert compared >= 2


def test_linked_nets_cannot_be_lightened_together():
    forces = Forces(-12.812, -15.115, 29.479, 85.658, -84.328, -47.279)
    given = {**PLATE, "dx": 15, "dy": 17.445, "k": INF}
    d, theta = frictional.optimum(forces, **given), np.arange(0, 180, 0.25)
    for turn in np.radians(np.arange(0, 360, 22.5)):
        x, x_top = d.sx - d.sy + np.cos(turn), d.sx_top - d.sy_top + np.sin(turn)
        need = frictional.demand(forces, theta=theta, x=x, x_top=x_top, **given)
        assert sum(layer.max() for layer in nets(need)) > 0.9997 * d.total


@pytest.mark.parametrize("forces", [Forces(), Forces(-67, -60), Forces(-20, -20, 2, mx=60)])
def test_plain_concrete_needs_no_steel(forces):
    d = frictional.optimum(forces, **PLATE, k=1.7)
    assert (d.status, nets(d)) == ("ok", [0, 0, 0, 0])


@pytest.mark.parametrize("k", [1.7, INF])
@pytest.mark.parametrize(
    ("forces", "theta"),
    [
        (Forces(-69, -60), 0),
        (Forces(-60, -69), 90),
        (Forces(mx=492, my=400), 0),
        (Forces(mx=-400, my=-552), 90),
    ],
)
def test_plate_too_thin_names_the_plane(forces, theta, k):
    d = frictional.optimum(forces, **PLATE, k=k)
    assert d.status.startswith(f"plate too thin on the plane at {theta:.1f}°")
    assert np.isnan([*nets(d), d.load_factor]).all()


def test_just_thick_enough():
    assert frictional.optimum(Forces(mx=491, my=400), **PLATE, k=INF).status == "ok"


@pytest.mark.parametrize(
    ("forces", "k"),
    [
        (bending(0, 20), 1.7),
        (bending(-0.5, 20), 1.7),
        (bending(-0.5, 20.1), 9e5),
        (bending(0, 20.1), 9e5),
        (bending(1e-7, 20.1), 500),
        (Forces(10, 4, 3), 1.7),
    ],
)
def test_no_admissible_state_names_a_plane_however_narrow_the_range(forces, k):
    d = frictional.optimum(forces, **EVEN, k=k)
    assert d.status.startswith(f"no admissible state on the plane at {d.theta:.1f}°")
    assert np.isnan(nets(d)).all()


def test_the_named_plane_fails_for_every_net():
    forces = bending(0, 20)
    theta = frictional.optimum(forces, **EVEN, k=1.7).theta
    grid = {"xi": np.linspace(0.002, 1, 500), "x": np.linspace(-60, 60, 121)[:, None]}
    assert not frictional.plane(forces, theta=theta, **grid, **EVEN, k=1.7).admissible.any()


def test_tension_throughout_is_named_as_the_cause():
    assert "tension throughout" in frictional.optimum(Forces(10, 4, 3), **EVEN, k=1.7).status


def test_the_papers_million_is_infinite():
    assert frictional.optimum(bending(-0.5, 20), **PLATE, k=1e6).status == "ok with a top net"


def test_random_designs_carry_every_plane():
    outcomes = []
    for forces, given in random_cases(1, 80):
        d = frictional.optimum(forces, **given)
        outcomes.append(d.status.split(" on ")[0])
        assert d.status.startswith("ok") == math.isfinite(d.total)
        if math.isfinite(d.total):
            assert (d.status == "ok") == (d.sx_top + d.sy_top == 0)
            assert_every_plane_is_carried(forces, given, d)
    assert min(map(outcomes.count, ["ok", "ok with a top net", "no admissible state"])) >= 10


def test_random_designs_agree_with_the_scan():
    rng = np.random.default_rng(2)
    for _ in range(12):
        forces = bending(rng.uniform(0.3, 1), rng.uniform(0, 180), rng.uniform(150, 400))
        given = {**PLATE, "k": rng.choice([1.4, 1.7, 3])}
        scanned = frictional.scan(forces, **given, xi_step=0.0005, theta_step=0.5, rounds=3)
        assert frictional.optimum(forces, **given).total == pytest.approx(scanned.total, rel=1e-3)


@pytest.mark.parametrize(
    ("load", "section", "x"),
    [
        ((-1.2758, -0.89769, -0.14232, 20.732, 2.5922, -1.3073), {"k": 0.75}, 1.54),
        (
            (-2.3846, -0.48429, 1.4745, 89.085, 59.352, -14.277),
            {"dx": 16.58, "dy": 19.066, "k": 0.5},
            2.76,
        ),
    ],
)
def test_an_optimum_at_a_cliff_is_neither_refused_nor_heavy(load, section, x):
    forces, given = Forces(*load), {**PLATE, **section}
    d = frictional.optimum(forces, **given)
    theta = np.append(np.arange(0, 180, 0.1), d.theta + np.arange(-1, 1, 0.0005))
    beside = frictional.demand(forces, theta=theta, x=x, **given)
    assert d.total <= 1.001 * np.max(beside.sx + beside.sy)
    assert_every_plane_is_carried(forces, given, d, step=0.03, x=x if d.sy == 0 else None)


def test_symmetries_and_units():
    for f, given in random_cases(3, 24):
        d = frictional.optimum(f, **given)
        close = {"rel": 1e-3, "nan_ok": True}
        top = frictional.optimum(f.flipped(), **given)
        assert top.sx_top + top.sy_top == pytest.approx(d.sx + d.sy, abs=2e-3 * d.total, **close)
        swapped = Forces(f.ny, f.nx, f.nxy, f.my, f.mx, f.mxy)
        other = frictional.optimum(swapped, **given | {"dx": given["dy"], "dy": given["dx"]})
        assert other.total == pytest.approx(d.total, **close)
        si = Forces(*np.multiply(f.components, [175.1] * 3 + [175.1 * 25.4] * 3))
        mm = {name: 25.4 * given[name] for name in ("h", "dx", "dy")}
        metric = frictional.optimum(si, **mm, fc=4 * 175.1 / 25.4, k=given["k"])
        assert metric.total / 175.1 == pytest.approx(d.total, **close)


def test_less_friction_never_saves_steel():
    ks = [1.0, 1.4, 1.7, 2.5, 5, INF]
    totals = frictional.optimum(bending(0.35, 20), **PLATE, k=ks).total
    assert np.all(np.diff(totals) <= 1e-5 * totals[-1])
    assert totals[0] > 1.05 * totals[-1]


def test_dowels_without_friction_scale_the_steel():
    plain, d = design("e", INF), design("e", INF, 0.1)
    assert d.total == pytest.approx(plain.total / 1.1, rel=1e-5)
    assert (d.delta1, d.delta2) == (0.1, 0.1)


@pytest.mark.parametrize(("name", "k"), [("a", 1.7), ("d", 0.75)])
def test_designs_with_dowels_carry_every_plane(name, k):
    e, d = TABLE_1[name], design(name, k, 0.1)
    assert d.total < design(name, k).total
    assert_every_plane_is_carried(e.forces, {**e.section, "k": k}, d, dowel=0.1, step=0.7)


def test_dowel_search_matches_brute_force():
    e, deltas = TABLE_1["a"], np.linspace(-0.2, 0.2, 21)
    given = {"x": -4.0, **e.section, "k": 1.7}
    grid = {"delta1": deltas[:, None, None], "delta2": deltas[:, None]}
    found = []
    for theta in (5, 25, 60, 115, 160, 172):
        s = frictional.plane(e.forces, theta=theta, xi=np.linspace(0.004, 1, 250), **grid, **given)
        least = s.y[s.admissible & (s.sx >= 0) & (s.sy >= 0)].min()
        need = frictional.demand(e.forces, theta=theta, dowel=0.2, **given)
        assert 0.97 * least <= need.sx + need.sy <= 1.001 * least
        found.append((need.delta1, need.delta2))
    assert np.min(found) < 0.19


def test_load_factor_exposes_too_little_steel():
    d = frictional.optimum(Forces(mxy=300), **PLATE, k=INF)
    assert d.load_factor == pytest.approx(STRENGTH * 20**2 / 8 / 300, rel=2e-3)
    assert "load_factor=0.57" in repr(d)


def test_arrays_are_designed_point_by_point():
    d = frictional.optimum(bending([0.8, -0.5], 30), **PLATE, k=[[1.7], [INF]])
    assert d.sx.shape == d.load_factor.shape == (2, 2)
    assert d.sx_top[1, 1] == frictional.optimum(bending(-0.5, 30), **PLATE, k=INF).sx_top
    assert np.isnan(d.load_factor).tolist() == [[False, True], [False, False]]
    assert "top net" in repr(d)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("h", 0),
        ("h", math.nan),
        ("dx", 21),
        ("dy", 10),
        ("dy", "18"),
        ("fc", -4),
        ("k", 0),
        ("k", math.nan),
        ("dowel", -0.1),
        ("dowel", 1),
    ],
)
def test_bad_input_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must"):
        frictional.optimum(Forces(mx=1), **{**PLATE, "k": 1.7, name: value})


def test_bad_forces_and_shapes_are_named():
    with pytest.raises(ValueError, match="forces must be a calcs.Forces"):
        frictional.optimum((0, 0, 0, 1, 1, 0), **PLATE, k=1.7)
    with pytest.raises(ValueError, match=r"forces \(2,\), k \(3,\)"):
        frictional.optimum(Forces(mx=[1, 2]), **PLATE, k=[1, 2, 3])
    with pytest.raises(ValueError, match="at least one point"):
        frictional.optimum(Forces(mx=[]), **PLATE, k=1)


@pytest.mark.filterwarnings("error::calcs.frictional.UnsafeNetWarning")
def test_nets_that_do_not_carry_the_load_draw_a_warning():
    for example in TABLE_1.values():
        frictional.optimum(example.forces, **example.section, k=[0.75, 1.7, INF])
    loads = Forces(mx=[300, 0, 900], mxy=[0, 300, 0])
    with pytest.warns(frictional.UnsafeNetWarning, match="at 1 of 3 points.* 57%"):
        frictional.optimum(loads, **PLATE, k=INF)
    assert frictional.optimum(loads, **PLATE, k=INF, verify=False).load_factor[1] < 0.6


def test_the_warning_comes_exactly_when_the_load_factor_is_short(recwarn):
    loads = np.random.default_rng(4).uniform(-1, 1, (30, 6)) * [15, 15, 6, 300, 300, 60]
    outcomes = set()
    warnings.simplefilter("always")
    for load in loads:
        recwarn.clear()
        short = frictional.optimum(Forces(*load), **PLATE, k=INF).load_factor < 0.99
        assert len(recwarn) == short
        outcomes.add(bool(short))
    assert outcomes == {True, False}


@pytest.mark.parametrize("name", "adf")
def test_the_scan_keeps_to_its_steps(name):
    a = TABLE_1[name]
    found = frictional.scan(a.forces, **a.section, k=1.7, xi_step=0.005, theta_step=1)
    assert found.theta == pytest.approx(round(found.theta))
    assert 200 * found.xi == pytest.approx(round(200 * found.xi))
