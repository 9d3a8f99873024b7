"""Slip-free design against a scan over crack angles, a cone program and the classical design."""

import math

import clarabel
import numpy as np
import pytest
from scipy import sparse

import calcs
from calcs import slip_free

THETA = np.radians(np.arange(0, 180, 0.05))[:, None]
C, S = np.cos(THETA), np.sin(THETA)
FRICTIONS = [0.2, 0.75, 1.7, 20.0]


def loads(count, seed=0):
    """Every sign, very unequal sizes, and exact zeros."""
    rng = np.random.default_rng(seed)
    return rng.normal(size=(3, count)) * rng.choice([0, 0.05, 1, 1, 10], size=(3, count))


def slip(nx, ny, nxy, k, fx, fy):
    """The largest excess of shear over friction on any crack, with these forces in the bars."""
    normal = (nx - fx) * C**2 + (ny - fy) * S**2 + 2 * nxy * S * C
    shear = ((ny - fy) - (nx - fx)) * S * C + nxy * (C**2 - S**2)
    return (np.abs(shear) / k + normal).max(axis=0)


def mechanism(nx, ny, nxy, k, nsx, nsy):
    """The same, with each set of bars yielding if the slip stretches it, and else unloaded."""

    def excess(theta, way):
        c, s = np.cos(theta), np.sin(theta)
        along_x, along_y = c * (c - way * s), s * (s + way * c)
        load = nx * along_x + ny * along_y + nxy * (2 * s * c + way * (c**2 - s**2))
        return load - nsx * np.maximum(along_x, 0) - nsy * np.maximum(along_y, 0)

    worst = []
    for way in (1 / k, -1 / k):
        near = THETA[excess(THETA, way).argmax(axis=0), 0]
        worst.append(excess(near + np.linspace(-1e-3, 1e-3, 201)[:, None], way))
    return np.max(worst, axis=(0, 1))


def cone_optimum(nx, ny, nxy, k, minimum):
    """Least nsx + nsy over (nsx, nsy, fx, fy), with Mohr's circle inside the friction lines."""
    sin = math.sin(math.atan(k))
    rows = [[-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 0], [0, 0, 0, -1], [-1, 0, 1, 0]]
    rows += [[0, -1, 0, 1], [0, 0, -sin, -sin], [0, 0, -1, 1], [0, 0, 0, 0]]
    right = [-minimum, -minimum, 0, 0, 0, 0, -sin * (nx + ny), ny - nx, 2 * nxy]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    return (
        clarabel.DefaultSolver(
            sparse.csc_matrix((4, 4)),
            np.array([1.0, 1, 0, 0]),
            sparse.csc_matrix(np.array(rows, dtype=float)),
            np.array(right, dtype=float),
            [clarabel.NonnegativeConeT(6), clarabel.SecondOrderConeT(3)],
            settings,
        )
        .solve()
        .obj_val
    )


@pytest.mark.parametrize("minimum", [0, 0.08, 1.5])
@pytest.mark.parametrize("k", [*FRICTIONS, math.inf])
def test_every_net_passes_the_scan_over_crack_angles(k, minimum):
    forces = loads(300)
    net = slip_free.design(*forces, k=k, minimum=minimum)
    assert slip(*forces, k, net.used_x, net.used_y).max() < 1e-11
    assert mechanism(*forces, k, net.nsx, net.nsy).max() < 1e-11
    for used, steel in [(net.used_x, net.nsx), (net.used_y, net.nsy)]:
        assert np.all((used >= 0) & (used <= steel) & (steel >= minimum))
        assert minimum or np.array_equal(used, steel)
    assert slip_free.is_safe(*forces, k=k, nsx=net.nsx, nsy=net.nsy).all()


@pytest.mark.parametrize("minimum", [0, 0.08, 1.5])
@pytest.mark.parametrize("k", [*FRICTIONS, math.inf])
def test_no_net_is_lighter(k, minimum):
    forces = loads(60, seed=1)
    net = slip_free.design(*forces, k=k, minimum=minimum)
    best = [cone_optimum(*load, k, minimum) for load in forces.T]
    assert net.nsx + net.nsy == pytest.approx(best, rel=1e-6, abs=1e-6)


def test_infinite_friction_is_the_classical_design():
    forces = loads(2000)
    net, classical = slip_free.design(*forces, k=math.inf), calcs.membrane.design(*forces)
    for name in ("nsx", "nsy", "nc"):
        assert getattr(net, name) == pytest.approx(getattr(classical, name), abs=1e-11)


@pytest.mark.parametrize(("m", "alpha"), [(0, 30), (0.5, 10), (-1, 45)])
def test_equations_29_to_32_in_the_papers_variables(m, alpha):
    beta, a = math.atan(0.75), math.radians(alpha)
    cosec, sin, sec, tan = 1 / math.sin(beta), math.sin(beta), 1 / math.cos(beta), math.tan(a)
    shear = (1 - m) * math.sin(2 * a) / 2
    load = calcs.Forces.from_principal(n1=1, n2=m, alpha_n=alpha)
    net = slip_free.design(load.nx, load.ny, load.nxy, k=0.75)
    assert (net.nsx, net.nsy) == pytest.approx(
        (1 + shear * (cosec - tan), m + shear * (cosec + tan))
    )
    far, near = (cosec + sin) * sec, (cosec - sin) * sec
    assert net.point_p == pytest.approx((1 + shear * (far - tan), m + shear * (near + tan)))
    assert net.point_q == pytest.approx((1 + shear * (near - tan), m + shear * (far + tan)))
    assert (net.case, net.beta) == ("optimum", pytest.approx(36.8699))


@pytest.mark.parametrize(
    ("forces", "minimum", "steel", "case"),
    [
        ((0, 0, -3), 0, (5, 5), "optimum"),  # the sign of the shear does not matter
        ((100, 0, 0), 8, (100, 8), "y minimum"),  # minimum steel need not yield
        ((100, 0, 3), 20, (104, 20), "y minimum"),  # past Q, from between zero and the minimum
        ((0, 100, 3), 20, (20, 104), "x minimum"),
        ((100, -100, 0), 8, (125, 8), "y minimum"),  # the paper's rule gives 100, which slips
        ((-100, 0, 0), 0, (0, 25), "x minimum"),
        ((-100, -10, 0), 8, (8, 15), "x minimum"),
        ((-100, -30, 0), 0, (0, 0), "both minimum"),
        ((0, 0, 0), 8, (8, 8), "both minimum"),
    ],
)
def test_hand_values_at_a_friction_of_three_quarters(forces, minimum, steel, case):
    net = slip_free.design(*forces, k=0.75, minimum=minimum)
    assert (net.nsx, net.nsy) == pytest.approx(steel)
    assert net.case == case


@pytest.mark.parametrize("k", [*FRICTIONS, math.inf])
def test_the_check_and_the_envelope_agree_with_the_scan(k):
    forces = loads(600, seed=2)
    nsx, nsy = np.abs(loads(600, seed=3)[:2]) * 3
    excess = mechanism(*forces, k, nsx, nsy)
    safe = slip_free.is_safe(*forces, k=k, nsx=nsx, nsy=nsy)
    assert 50 < safe.sum() < 550
    assert excess[safe].max() < 1e-9
    assert excess[~safe].min() > -1e-5

    least = slip_free.envelope(*forces, k=k, nsx=nsx)
    found = np.isfinite(least)
    assert mechanism(*forces, k, nsx, np.nan_to_num(least))[found].max() < 1e-9
    assert mechanism(*forces, k, nsx, least - 1e-3)[least > 1e-3].min() > -1e-5
    assert mechanism(*forces, k, nsx, 1e3)[~found].min() > -1e-5


def test_arguments_broadcast_and_scale():
    net = slip_free.design([[1.0], [-4.0]], 0.5, 1.0, k=[0.75, 1.7, math.inf], minimum=0.1)
    assert net.nsx.shape == net.case.shape == (2, 3)
    for scale in (1e-200, 1e200):
        scaled = slip_free.design(-4 * scale, 0.5 * scale, scale, k=1.7, minimum=0.1 * scale)
        assert scaled.nsy / scale == pytest.approx(net.nsy[1, 1])


@pytest.mark.parametrize(
    "bad", [{"k": 0}, {"k": math.nan}, {"nx": math.nan}, {"nxy": math.inf}, {"minimum": -1}]
)
def test_bad_input_is_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must"):
        slip_free.design(**{"nx": 1, "ny": 1, "nxy": 1, "k": 1, **bad})


def test_the_case_names_the_bars_that_are_at_the_minimum():
    found = slip_free.design([9, 0, 9, 0], [9, 9, 0, 0], 0, k=1.7, minimum=1)
    assert found.case.tolist() == ["optimum", "x minimum", "y minimum", "both minimum"]
