"""The algebra, one plane, the envelope, the scan, and example c."""

import math

import numpy as np
import pytest
import sympy as sp

from calcs import Forces, frictional
from calcs.symbolic import frictional as algebra
from support.friction import examples
from support.friction.examples import PLATE, TABLE_1, bending

A = TABLE_1["a"]


def test_only_eqs_8c_and_10c_are_misprinted():
    wrong = {name: value for name, value in algebra.residuals().items() if value != 0}
    assert list(wrong) == ["8c", "10c"]
    assert sp.expand(wrong["8c"] - 2 * algebra.coefficients()[algebra.a[5]] * algebra.sigma) == 0
    assert wrong["10c"].subs(algebra.Y, 1) == 0
    assert len(algebra.coefficients()) == 11


def test_eq_8_as_corrected_is_eq_4():
    for equation, derived in zip(algebra.collected(), algebra.substituted(), strict=True):
        written = (equation.lhs - equation.rhs).xreplace(algebra.coefficients())
        assert sp.expand(written - derived) == 0


def test_plane_is_the_derived_solution():
    rng = np.random.default_rng(0)
    load = rng.normal(size=(6, 200)) * np.array([[10]] * 3 + [[200]] * 3)
    theta, xi, x = rng.uniform([[0], [0.05], [-20]], [[180], [1], [20]], (3, 200))
    d1, d2 = rng.uniform(-0.2, 0.2, (2, 200))
    s = frictional.plane(Forces(*load), theta=theta, xi=xi, x=x, **PLATE, k=1, delta1=d1, delta2=d2)

    known = dict(zip(sp.symbols("n_x n_y n_xy m_x m_y m_xy"), load, strict=True))
    known |= {algebra.C: np.cos(np.radians(theta)), algebra.S: np.sin(np.radians(theta))}
    known |= {algebra.xi: xi, algebra.X: x, algebra.d1: d1, algebra.d2: d2}
    known |= {algebra.h: 20, algebra.dx: 17, algebra.dy: 18, algebra.eta: s.eta}

    def number(expression):
        return sp.lambdify(list(known), expression)(*known.values())

    known |= {e.lhs: number(e.rhs) for e in algebra.plane_forces()}
    known |= {name: number(value) for name, value in algebra.coefficients().items()}
    for name, value in algebra.solution().items():
        known[name] = number(value)
    assert s.y == pytest.approx(known[algebra.Y])
    assert s.sigma_n == pytest.approx(known[algebra.sigma])
    assert s.kappa == pytest.approx(known[algebra.kappa])
    assert np.abs(number(algebra.quadratic())).max() < 1e-8
    assert np.all((s.eta > 0) & (s.eta < 1))
    assert (s.sx + s.sy, s.sx - s.sy) == (pytest.approx(s.y), pytest.approx(x))
    stress = (s.sigma_n <= 0) & (s.sigma_n >= -3.4)
    assert np.array_equal(s.admissible, (s.y >= 0) & stress & (np.abs(s.kappa) <= 1))
    assert s.admissible.sum() > 5


def test_the_shear_stress_formula_solves_the_relation():
    t, q, a = sp.Symbol("T"), sp.Symbol("Q"), algebra.depth
    root = sp.sqrt(4 * q**2 + a**2 * t**2)
    for tau in ((-2 * q - root) / a**2, (-2 * q + root) / a**2):
        assert sp.simplify(algebra.shear_proof()["relation"].subs(algebra.tau, tau)) == 0


def test_torque_without_net_shear_has_eta_of_a_half():
    s = frictional.plane(Forces(mx=150, mxy=9), theta=0, xi=0.2, x=0, **PLATE, k=1.7)
    assert (s.sx, s.sigma_n, s.eta) == pytest.approx((10, -2.5, 0.5))
    assert s.kappa == pytest.approx(-(4 * 9 / 4**2) / 2.5)


def test_shear_without_torque_does_not_reverse():
    s = frictional.plane(Forces(nxy=5, mx=150, mxy=-40), theta=0, xi=0.2, x=0, **PLATE, k=1.7)
    assert (s.eta, s.kappa) == pytest.approx((1, 0.5))


@pytest.mark.parametrize(
    ("forces", "xi", "governs", "admissible"),
    [
        (Forces(mx=-100), 0.3, "negative steel", False),
        (Forces(nx=10), 0.3, "tension in the block", False),
        (Forces(mx=300), 0.1, "crushing", False),
        (Forces(mx=300), 0.4, "crushing", True),
        (Forces(mx=100, mxy=50), 0.3, "friction", False),
        (Forces(mx=100, mxy=15), 0.3, "friction", True),
        (Forces(), 0.3, "crushing", True),
    ],
)
def test_the_governing_inequality(forces, xi, governs, admissible):
    s = frictional.plane(forces, theta=0, xi=xi, x=0, **PLATE, k=1.7)
    assert (s.governs, s.admissible) == (governs, admissible)


def test_demand_is_the_least_of_all_depths():
    rng, xi = np.random.default_rng(4), np.linspace(0.0005, 1, 2000)
    theta, compared = np.arange(0, 180, 3.0), 0
    for _ in range(12):
        forces = bending(rng.uniform(0.1, 0.7), rng.uniform(0, 180), 10 ** rng.uniform(1, 2.6))
        given = {"x": forces.mx * rng.uniform(-0.02, 0.02), **PLATE, "k": rng.choice([0.75, 1.7])}
        s = frictional.plane(forces, theta=theta[:, None], xi=xi, **given)
        least = np.where(s.admissible, s.y, np.inf).min(axis=1)
        need = frictional.demand(forces, theta=theta, **given)
        both = (abs(given["x"]) < least) & (least < np.inf)
        assert (need.sx + need.sy)[both] == pytest.approx(least[both], rel=1e-3)
        compared += both.sum()
    assert compared > 400


def test_a_narrow_range_of_shallow_blocks_is_found():
    forces = Forces(mx=1.6817, my=5.6836, mxy=0.33348)
    given = {"h": 20, "dx": 19.4113, "dy": 18.2594, "fc": 4, "k": 0.75}
    need = frictional.demand(forces, theta=np.linspace(6.92, 7, 9), x=-0.37387, **given)
    assert need.xi.max() < 0.02


def test_bars_are_never_counted_in_compression():
    need = frictional.demand(bending(0.3, 0), theta=np.arange(180), x=30, **PLATE, k=math.inf)
    assert need.sy.min() == 0
    assert need.sx[30] < 30


@pytest.mark.parametrize(("name", "k"), [("a", 1.7), ("e", 0.75), ("d", math.inf)])
def test_envelope_never_reverses_and_touches_the_optimum(name, k):
    found = examples.boundary(name, k)
    assert np.all(np.diff(found.sx) >= -1e-9)
    assert np.all(np.diff(found.sy) <= 1e-9)
    assert found.y.min() == pytest.approx(found.optimum.total)
    sx, sy = (found.raw + found.x) / 2, (found.raw - found.x) / 2
    covers = (found.sx[:, None] >= sx - 1e-9) & (found.sy[:, None] >= sy - 1e-9)
    assert covers.any(axis=1).all()
    assert not np.any(found.y > found.raw + 1e-9)


def test_envelope_is_eq_14():
    e = TABLE_1["e"]
    found = frictional.envelope(e.forces, **e.section, k=0.75, span=8, points=5)
    grid = {"theta": np.arange(0, 180, 0.5)[:, None], "xi": np.linspace(0.2, 1, 801)}
    for x, raw, theta in zip(found.x, found.raw, found.theta, strict=True):
        s = frictional.plane(e.forces, **grid, x=x, **e.section, k=0.75)
        least = np.where(s.admissible, s.y, np.inf).min(axis=1)
        assert raw == pytest.approx(least.max(), rel=1e-3)
        assert least[round(2 * theta) % 360] == pytest.approx(raw, rel=1e-3)
    assert found.raw[0] > 1.02 * found.y[0]


def test_envelope_reports_the_top_net_and_no_design():
    hogging = frictional.envelope(bending(-0.5, 20), **PLATE, k=math.inf, points=5)
    assert hogging.status == "ok with a top net"
    assert hogging.sy_top == pytest.approx(hogging.optimum.sy_top)
    none = frictional.envelope(A.forces, **A.section, k=0.75, points=5)
    assert none.status.startswith("no admissible state")
    assert np.isnan([*none.sx, *none.sy, none.sx_top]).all()


def test_envelopes_top_net_suits_every_point():
    forces, given = Forces(10, 4, 3), {**PLATE, "k": math.inf}
    found = frictional.envelope(forces, **given, points=5)
    for x in found.x:
        x_top = found.optimum.sx_top - found.optimum.sy_top
        need = frictional.demand(forces, theta=np.arange(180), x=x, x_top=x_top, **given)
        assert need.sx_top.max() <= found.sx_top + 1e-9
        assert need.sy_top.max() <= found.sy_top + 1e-9


def test_scan_needs_a_top_net_once_the_tension_lies_above_the_bars():
    given = {"h": 20, "dx": 17, "dy": 17, "fc": 4, "k": math.inf}  # bars 7 below the mid-plane
    assert frictional.scan(Forces(nx=10, ny=10, mx=74, my=74), **given).status == "ok"
    with pytest.raises(ValueError, match="top net"):
        frictional.scan(Forces(nx=10, ny=10, mx=69, my=69), **given)


def test_scan_skips_no_hogging_plane_and_names_a_thin_plate():
    for forces in (bending(-0.1, 20), Forces(nx=30, ny=30, mx=250, my=100)):
        with pytest.raises(ValueError, match="top net on the plane at"):
            frictional.scan(forces, **PLATE, k=math.inf)
    thin = frictional.scan(bending(0.9, 20, 600), **PLATE, k=1.7)
    assert thin.status.startswith("plate too thin")


@pytest.mark.parametrize(
    ("call", "name", "given"),
    [
        (frictional.plane, "xi", {"theta": 0, "xi": 1.1, "x": 0}),
        (frictional.plane, "xi", {"theta": 0, "xi": 0, "x": 0}),
        (frictional.plane, "delta2", {"theta": 0, "xi": 1, "x": 0, "delta2": -1}),
        (frictional.demand, "theta", {"theta": math.inf, "x": 0}),
        (frictional.demand, "x", {"theta": 0, "x": [0, 1]}),
        (frictional.envelope, "points", {"points": 2.5}),
        (frictional.envelope, "span", {"span": 0}),
        (frictional.envelope, "forces", {"dowel": [0, 0.1]}),
        (frictional.scan, "xi_step", {"xi_step": 0}),
        (frictional.scan, "theta_step", {"theta_step": 10}),
        (frictional.scan, "rounds", {"rounds": 0}),
    ],
)
def test_bad_input_is_named(call, name, given):
    with pytest.raises(ValueError, match=f"^{name} "):
        call(A.forces, **A.section, k=1.7, **given)


def test_example_c_does_not_carry_its_printed_load():
    assert examples.carried("c", 3.80, 5.00) == pytest.approx(0.94, abs=0.005)
    guess = examples.readings_of_c(math.inf)["moments 35, 50, 20"]
    assert (guess.sx, guess.sy) == pytest.approx((3.79, 4.99), rel=0.005)
