"""The deep beam and the plate bridge, against closed forms and equilibrium."""

import numpy as np
import pytest
import sympy as sp
from pytest import approx

from calcs.project.bridge import Bridge
from support.slabs import bridge
from support.walls import deep_beam


def test_the_solid_beams_field_is_the_exact_solution():
    x, y = sp.symbols("x y")
    nx, ny, nxy = deep_beam.solid_forces(x, y)
    zeros = [
        nx.diff(x) + nxy.diff(y),
        nxy.diff(x) + ny.diff(y),
        (nx + ny).diff(x, 2) + (nx + ny).diff(y, 2),
        ny.subs(y, deep_beam.HEIGHT) + 1,
        ny.subs(y, 0),
        nxy.subs(y, 0),
    ]
    for zero in zeros:
        assert max(map(abs, sp.Poly(zero, x, y).coeffs())) < 1e-12


def test_plane_stress_converges_on_it_at_second_order():
    coarse, fine = deep_beam.solid_error(8), deep_beam.solid_error(16)
    assert fine < 0.015 and 3.5 < coarse / fine < 4.5


@pytest.mark.parametrize("x", [1.25, 3, 6])
def test_cuts_through_the_deep_beam_balance_the_load(x):
    axial, *found = deep_beam.resultants(deep_beam.analyse().cut(0, x))
    assert abs(axial) < 0.01 * deep_beam.LOAD
    assert found == approx(deep_beam.statics(x)[1:], rel=0.015)


def test_a_horizontal_cut_carries_the_load_and_a_cut_off_the_mesh_is_refused():
    cut = deep_beam.analyse().cut(1, 1.25)
    assert cut.lengths.sum() == approx(6)
    assert cut.forces[1] @ cut.lengths == approx(-3000, rel=0.005)
    with pytest.raises(ValueError, match="no edge"):
        deep_beam.analyse().cut(0, 3.1)


def test_the_peak_grows_as_theory_says_and_the_integral_settles():
    coarse, fine = deep_beam.refinement()[-2:]
    assert fine.peak / coarse.peak == approx(deep_beam.corner_growth(), rel=0.01)
    assert fine.total == approx(coarse.total, rel=0.01)
    assert fine.beside == approx(coarse.beside, rel=0.005)


def test_series_is_a_beam_when_poissons_ratio_is_zero():
    x = np.linspace(0, 8, 9)
    found = Bridge(poisson=0).self_weight(x, 0.7)
    assert found == approx(np.array([6.25 * x * (8 - x) / 2, 0 * x, 0 * x]), abs=1e-3)


def test_series_balances_the_load_and_leaves_the_edges_free():
    y = np.linspace(0, 4, 401)
    mx, my, _ = Bridge().wheel([[1], [5]], y, at=(3, 1))
    assert np.trapezoid(mx, y) == approx([50 * 1, 30 * 3], rel=1e-4)
    assert my[:, [0, -1]] == approx(0, abs=1e-9)


@pytest.mark.parametrize("at", [(4, 0.5), (1.5, 3), (6.25, 3.75)])
def test_finite_elements_agree_with_the_series(at):
    field = bridge.model().wheel(at)
    assert bridge.series_error(field, at) < 0.01
    assert field.across(field.moments[0], 1) == approx(80 * (8 - at[0]) / 8, rel=1e-3)


def test_self_weight_agrees_with_the_series():
    field = bridge.model().self_weight()
    assert field.moments == approx(Bridge().self_weight(field.x[:, None], field.y), abs=0.1)


def test_under_a_point_load_the_peak_grows_and_the_sum_is_the_beams():
    _, _, peaks, sums = np.transpose(bridge.refinement())
    assert np.diff(peaks) == approx(1.2 * 80 * np.log(2) / (4 * np.pi), rel=0.05)
    assert sums == approx(160, rel=1e-3)


def test_load_cases_line_up_with_their_points():
    deck = Bridge()
    found = deck.load_cases([(2, 1), (5, 3)], spacing=1)
    assert found.mx.shape == (len(found.points), len(found.cases)) == (32, 2)
    x, y = found.x[13], found.y[13]
    expected = deck.wheel(x, y, (5, 3)) + deck.self_weight(x, y)
    assert [m[13, 1] for m in (found.mx, found.my, found.mxy)] == approx(expected)
    assert len(deck.load_cases().cases) == 9


def test_places_off_the_deck_or_the_mesh_are_refused():
    with pytest.raises(ValueError, match="at must"):
        Bridge().wheel(1, 1, at=(4, 0))
    with pytest.raises(ValueError, match="y must"):
        Bridge().self_weight(1, 5)
    with pytest.raises(ValueError, match="does not follow"):
        bridge.model(0.5).wheel((4, 2))
