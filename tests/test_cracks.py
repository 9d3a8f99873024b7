"""Crack widths against hand values, equilibrium, the paper's matrices and a second solver."""

import math

import numpy as np
import pytest
import sympy as sp

from calcs import Forces, cracks
from calcs.cracks import _solve
from calcs.symbolic import cracks as algebra
from support.cracks import reference

NET = {"h": 100, "px": 0.03, "py": 0.018, "spacing": 50}
BARE = {"tension_stiffening": False, "dowel_action": False}


def cases(count, seed, rough=True):
    """Random forces, crack angles and walls; `rough` also varies the laws of the crack."""
    rng = np.random.default_rng(seed)
    forces = rng.normal(size=(3, count)) * rng.choice([0, 10, 300, 300], size=(3, count))
    wall = {
        "h": rng.uniform(80, 300, count),
        "px": 10 ** rng.uniform(-2.7, -1.2, count),
        "py": 10 ** rng.uniform(-2.7, -1.2, count),
        "spacing": rng.uniform(20, 300, count),
        "diameter": rng.uniform(6, 32, count),
    }
    if rough:
        friction = rng.uniform(0.6, 3, count)
        wall |= {"friction": friction, "dilatancy": friction * rng.uniform(0.3, 1, count)}
        wall |= {"cohesion": rng.choice([0, 0.5, 2], count), "fc": rng.uniform(20, 60, count)}
        wall |= {"initial_dilatancy": rng.choice([0, 0, 0.02], count)}
    return forces, rng.uniform(0, 180, count), wall


def one(wall, i):
    return {name: values[i] for name, values in wall.items()}


@pytest.mark.parametrize(("forces", "theta"), [((400, 0, 0), 0), ((0, 400, 0), 90)])
@pytest.mark.parametrize("stiffening", [False, True])
def test_a_crack_normal_to_the_bars_by_hand(forces, theta, stiffening):
    net = {**NET, "px": 0.025, "py": 0.025}
    crack = cracks.at_angle(*forces, theta, **net, tension_stiffening=stiffening)
    # 35 √4003 = 2214 lb/in = 387.8 N/mm, over a quarter of 50 mm, on a bar of 126.68 mm².
    relief = 38.267 if stiffening else 0
    assert crack.width == pytest.approx(50 * (160 - relief) / 200_000, rel=1e-5)
    assert max(crack.stress_x, crack.stress_y) == pytest.approx(160)
    assert (crack.state, crack.slip, crack.status) == ("open", pytest.approx(0, abs=1e-9), "ok")


@pytest.mark.parametrize(
    ("spacing", "p", "stress", "equation"),
    [(20, 0.02, 30, "Eq. 2"), (50, 0.12, 60, "Eq. 4"), (50, 0.02, 200, "Eq. 5")]
    + [(200, 0.02, 100, "Eq. 6"), (50, 0.02, -100, "none")],
)
def test_the_least_ratio_governs_and_is_named(spacing, p, stress, equation):
    crack = cracks.at_angle(stress * p * 100, 0, 0, 0, h=100, px=p, py=p, spacing=spacing)
    ratios = reference.stiffening(crack.wall, p, 1, stress)
    assert crack.governs_x == equation == min(ratios, key=ratios.get)
    assert crack.stiffening_x == pytest.approx(ratios[equation])


@pytest.mark.parametrize("dowel", [False, True])
def test_every_solution_is_in_equilibrium_and_obeys_the_crack_laws(dowel):
    (nx, ny, nxy), theta, wall = cases(20_000, seed=0)
    theta[:2000] = np.resize([0, 90, 45, 180, 1e-7, 90 - 1e-9, -90], 2000)
    # With cohesion and dowels together, a rare crack does not converge, and says so.
    sound = cracks.at_angle(nx, ny, nxy, theta, **wall, dowel_action=dowel).state != "not converged"
    assert (~sound).sum() <= 2 * dowel and wall["cohesion"][~sound].all()
    nx, ny, nxy, theta = (values[sound] for values in (nx, ny, nxy, theta))
    r = cracks.at_angle(nx, ny, nxy, theta, **one(wall, sound), dowel_action=dowel)
    w, c, s = r.wall, np.cos(np.radians(theta)), np.sin(np.radians(theta))
    assert set(r.state) == {"open", "slip +", "slip -", "closed"}

    def same(a, b):
        np.testing.assert_allclose(a, b, rtol=1e-6, atol=1e-6)

    # Stresses from the strains alone: Hooke's law on what the cracks do not take up.
    ex = r.strain_x - (r.width * c - r.slip * s) * c / w.spacing
    ey = r.strain_y - (r.width * s + r.slip * c) * s / w.spacing
    exy = r.strain_xy - (2 * r.width * s * c + r.slip * (c * c - s * s)) / w.spacing
    plate = w.ec / (1 - w.poisson**2)
    x, y = plate * (ex + w.poisson * ey), plate * (ey + w.poisson * ex)
    xy = plate * (1 - w.poisson) / 2 * exy
    same(x + w.px * r.stiffening_x * w.es * r.strain_x, nx / w.h)
    same(y + w.py * r.stiffening_y * w.es * r.strain_y, ny / w.h)
    same(xy, nxy / w.h)
    same(r.concrete[0], x * c * c + y * s * s + 2 * xy * s * c)
    same(r.concrete[2], (y - x) * s * c + xy * (c * c - s * s))

    normal, shear = r.concrete[0] - r.dowel[0], r.concrete[2] - r.dowel[1]
    gap = r.width - w.dilatancy * np.abs(r.slip) - w.initial_dilatancy
    spare = w.cohesion - w.friction * normal - np.abs(shear)
    assert min(gap.min(), spare.min(), -normal.max()) > -1e-6
    is_open, slides = r.state == "open", np.char.startswith(r.state, "slip")
    same(np.hypot(normal, shear)[is_open], 0)
    same(gap[~is_open], 0)
    same(np.minimum(spare, -normal)[slides], 0)
    assert (shear * r.slip).min() > -1e-6
    assert np.array_equal(np.sign(r.slip[slides]), np.where(r.state[slides] == "slip +", 1, -1))
    assert not r.slip[r.state == "closed"].any()


@pytest.mark.parametrize("stiffening", [False, True])
@pytest.mark.parametrize("dowel", [False, True])
def test_a_second_solver_finds_the_same_widest_state(stiffening, dowel):
    forces, theta, wall = cases(70, seed=1 + stiffening + 2 * dowel)
    switches = {"tension_stiffening": stiffening, "dowel_action": dowel}
    r = cracks.at_angle(*forces, theta, **wall, **switches)
    for i in np.flatnonzero(forces.any(axis=0)):
        other = reference.crack(cracks.Wall(**one(wall, i), **switches), *forces[:, i], theta[i])
        ours = r.width[i], r.slip[i], r.stress_x[i], r.stress_y[i]
        assert ours == pytest.approx(tuple(other), rel=1e-5, abs=1e-5)


@pytest.mark.parametrize(("theta", "way"), [(20, 1), (65, -1)])
def test_a_slipping_crack_satisfies_equations_21_to_24_as_printed(theta, way):
    r = cracks.at_angle(300, 150, 250, theta, **NET, cohesion=0.3, initial_dilatancy=0.005)
    assert r.state == ("slip +" if way == 1 else "slip -")
    strain = Forces(r.strain_x, r.strain_y, r.strain_xy / 2).rotated(theta)
    matrix, vector = algebra.printed_concrete(way)
    stress = matrix * sp.Matrix([strain.nx, strain.ny, 2 * strain.nxy]) + vector
    data = {"E_c": 24_800, "nu": 0.18, "G_c": 24_800 / 2.36, "k": 1.7, "alpha_d": 1, "c": 0.3}
    data |= {"e": 0.005, "s": 50, "sigma_nn^d": r.dowel[0], "sigma_nt^d": r.dowel[1]}
    stress = stress.subs({symbol: data[symbol.name] for symbol in stress.free_symbols})
    assert [float(v) for v in stress] == pytest.approx(r.concrete)


def test_the_papers_formulas_follow_from_their_assumptions():
    assert list(algebra.residuals().values()) == [0] * 6


def test_the_widest_crack_is_symmetric_about_45_degrees_and_in_the_shear():
    load = Forces.from_principal(n1=400, n2=[[0], [-300]], alpha_n=[0, 5, 20, 40])
    mirror = Forces.from_principal(n1=400, n2=[[0], [-300]], alpha_n=[90, 85, 70, 50])
    r = cracks.max_width(load.nx, load.ny, load.nxy, **NET)
    turned = cracks.max_width(*mirror.components[:3], **{**NET, "px": 0.018, "py": 0.03})
    assert turned.width == pytest.approx(r.width)
    assert turned.theta[:, 1:] == pytest.approx(90 - r.theta[:, 1:], abs=0.02)
    assert cracks.max_width(load.nx, load.ny, -load.nxy, **NET).width == pytest.approx(r.width)


@pytest.mark.parametrize("rough", [False, True])
def test_no_angle_of_a_fine_scan_is_wider_or_yields_unnoticed(rough):
    forces, _, wall = cases(50, seed=5, rough=rough)
    r = cracks.max_width(*forces, **wall, fy=1)
    fine = cracks.at_angle(*forces, np.arange(0.03, 180, 0.1)[:, None], **wall)
    assert np.all(r.width >= fine.width.max(axis=0) * (1 - 2e-4))
    assert np.all(r.peak_stress >= np.abs([fine.stress_x, fine.stress_y]).max(axis=(0, 1)) * 0.9998)
    assert cracks.at_angle(*forces, r.theta, **wall).width == pytest.approx(r.width)


def test_a_crack_that_moves_only_between_two_scanned_angles_is_found():
    load = Forces.from_principal(n1=-73.0, n2=-1000, alpha_n=2.3).components[:3]
    net = {**NET, "px": 1e-4, "py": 1e-4}
    assert not cracks.at_angle(*load, np.arange(0, 180, 5), **net).width.any()
    fine = cracks.at_angle(*load, np.arange(0, 180, 0.01), **net).width.max()
    assert cracks.max_width(*load, **net, step=5).width == pytest.approx(fine, rel=1e-3)
    assert fine > 0


def test_the_widest_crack_can_lie_across_the_minimum_steel():
    r = cracks.max_width(400, 0, 0, h=100, px=590 / 24_840, py=0.002, spacing=50, **BARE)
    assert (r.width, r.theta) == (pytest.approx(0.076, abs=5e-4), pytest.approx(72.5, abs=1))


@pytest.mark.parametrize("forces", [(0, 0, 0), (-400, -300, 20)])
def test_closed_cracks_have_no_width(forces):
    r = cracks.max_width(*forces, **NET)
    assert (r.width, r.state, r.status) == (0, "closed", "ok")


def test_yield_at_any_angle_is_reported():
    net = {"h": 100, "px": 590 / 24_840, "py": 0.002, "spacing": 50}
    r = cracks.max_width(400, 0, 0, **net, fy=[160, 170])
    assert max(r.stress_x[0], r.stress_y[0]) < 160 < r.peak_stress[0]
    assert list(r.yielded) == [True, False]
    assert list(r.status) == ["steel past yield", "ok"]
    assert cracks.at_angle(-9000, -9000, 0, 0, **NET, fc=100).status == "steel past yield"
    assert cracks.max_width(-3500, -3500, 0, **NET).status == "concrete past its strength"


@pytest.mark.parametrize("window", [(120, 120), (28.2, 28.8)], ids=["scan", "refinement"])
def test_one_angle_that_fails_voids_the_width_of_its_own_point_only(monkeypatch, window):
    sound = cracks.max_width([300, 200], 100, 173, **NET)
    iterate = _solve._iterate

    def failing(w, bars, rule):
        theta = np.degrees(np.arctan2(w.sin, w.cos)).round(6)
        fails = (theta >= window[0]) & (theta <= window[1]) & (w.sx == 3)
        return _solve.Solution(*np.where(fails, np.nan, iterate(w, bars, rule)))

    monkeypatch.setattr(_solve, "_iterate", failing)
    r = cracks.max_width([300, 200], 100, 173, **NET)
    assert list(r.status) == ["not converged", "ok"]
    assert math.isnan(r.width[0]) and r.width[1] == sound.width[1]
    assert window[0] <= r.theta[0] <= window[1]
    assert r.at_least[0] == pytest.approx(sound.width[0], rel=0.01)


def test_running_out_of_iterations_is_an_outcome(monkeypatch):
    monkeypatch.setattr(_solve, "ITERATIONS", 2)
    for r in (cracks.at_angle(300, 100, 173, 30, **NET), cracks.max_width(300, 100, 173, **NET)):
        assert r.status == r.state == "not converged"
        assert np.isnan([r.width, r.slip, r.stress_x, r.strain_y]).all()


def test_arrays_give_what_single_calls_give(monkeypatch):
    monkeypatch.setattr("calcs.cracks._widest._CRACKS_AT_ONCE", 500)
    nx, diameter = np.array([[300], [-50]]), np.array([8, 16, 25])
    r = cracks.max_width(nx, 100, 173, **NET, diameter=diameter)
    for i, j in np.ndindex(2, 3):
        alone = cracks.max_width(nx[i, 0], 100, 173, **NET, diameter=diameter[j])
        assert (r.width[i, j], r.state[i, j]) == (pytest.approx(alone.width), alone.state)
    assert cracks.max_width([], 0, 0, **NET).width.shape == (0,)


@pytest.mark.parametrize(
    "bad",
    [{"nx": math.nan}, {"h": 0.1}, {"px": 0}, {"py": 1.8}, {"spacing": 0.05}, {"ec": 24.8}]
    + [{"fc": 4000}, {"cohesion": -1}, {"dilatancy": 2}, {"friction": math.inf}, {"step": 30}]
    + [{"poisson": 0.5}, {"dowel_action": "no"}, {"step": [1, 2]}],
    ids=str,
)
def test_bad_input_is_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must"):
        cracks.max_width(**{"nx": 1, "ny": 1, "nxy": 1, **NET, **bad})


def test_a_crack_that_slips_in_a_narrow_window_between_the_scanned_angles_is_found():
    # Under a thrust of 10 MPa, the crack at 26.6° slides first, at a cohesion of 2.5 MPa.
    wall = {"h": 100, "px": 1e-4, "py": 1e-4, "spacing": 50, "friction": 0.75, "dilatancy": 0.5}
    wall |= {"cohesion": 2.494, "dowel_action": False}
    assert cracks.at_angle(0, -1000, 0, np.arange(0, 180, 5), **wall).width.max() == 0
    swept = cracks.at_angle(0, -1000, 0, np.arange(25, 30, 0.01), **wall).width.max()
    assert swept > 0
    assert cracks.max_width(0, -1000, 0, step=5, **wall).width == pytest.approx(swept, rel=1e-3)
