"""The algebra and comparisons of the two chapters on shells."""

import numpy as np
import pytest
import sympy as sp

from calcs import Forces
from calcs.shell import baumann
from calcs.symbolic import shells as algebra
from support.comparison import methods, objection
from support.shells import studies
from support.shells.studies import PLAIN


def test_eq_10_vanishes_where_a_search_finds_the_least_energy():
    a = algebra
    data = {a.nx: 500, a.ny: 100, a.nxy: -200, a.asx: 2, a.asy: 0.5}
    data |= {a.Es: 200e3, a.Ec: 30e3, a.h: 250}
    condition = a.stationary().subs(a.strains()).subs(a.truss()).subs(data)
    root = float(sp.nsolve(condition, a.phi, 0.7))
    assert np.degrees(root) == pytest.approx(studies.crack_angle(2, 0.5), abs=1e-4)
    stored = a.energy().subs(a.truss()).subs(data).subs(a.phi, root)
    assert float(stored) == pytest.approx(studies.energy(np.degrees(root), 2, 0.5))


def test_the_papers_matrix_turns_the_solvers_forces_into_the_load():
    forces = Forces(300, -100, 100, 80e3, 20e3, 60e3)
    state = baumann.design(forces, studies.SECTION).state
    names = "z_xb z_yb z_xt z_yt z_cb z_ct varphi_b varphi_t"
    values = [*state.bar_z, *state.z, *np.radians(state.angle)]
    matrix = algebra.matrix().subs(dict(zip(sp.symbols(names, real=True), values, strict=True)))
    inner = [*state.bars[:2], state.strut[0], *state.bars[2:], state.strut[1]]
    assert np.array(matrix, dtype=float) @ inner == pytest.approx(forces.components, rel=1e-8)


@pytest.mark.parametrize("k", [0.75, 1.7])
def test_fig_4_crosses_one_where_the_closed_form_does(k):
    alpha = np.radians(studies.crossing(k))
    c, s = np.cos(alpha), np.sin(alpha)
    assert 1 + 2 * s * c * np.hypot(1, 1 / k) == pytest.approx(1.2 * (c * c + s * c), abs=5e-4)
    assert studies.steel_ratio(0, k) == pytest.approx(1 / 1.2)


def test_one_net_in_heavy_bending_is_too_light_at_a_small_skew_but_not_at_45_degrees():
    heavy = objection.heavy_bending()
    assert heavy.factor[:2] == pytest.approx(1, abs=0.002)
    assert heavy.factor[-1] == pytest.approx(0.915, abs=0.005)


@pytest.mark.parametrize("moment", [2.5e4, 1.5e5])
def test_wood_armer_in_pure_twist_has_the_load_factor_found_by_hand(moment):
    section = type(PLAIN)(h=250, axis_x=41, axis_y=41, fcd=20, fyd=435, efficiency=1)
    force = 20 * (209 - np.sqrt(209**2 - moment / 10))
    steel, factor = methods.judge(Forces(mxy=moment), "Wood–Armer", section=section)["Wood–Armer"]
    assert steel == pytest.approx(4 * force / 435)
    assert factor == pytest.approx(force * (250 - force / 10) / moment, rel=1e-3)


def test_every_method_gives_a_wall_the_steel_of_table_1_or_no_design():
    judged = methods.judge(Forces(500, 100, -200))
    assert np.isnan(judged.pop("B&L, k = 1.7")).all()
    for steel, factor in judged.values():
        assert (steel * 435, factor) == pytest.approx((1000, 1), rel=2e-3)


def test_bazant_and_lin_meet_the_optimum_in_their_own_examples():
    found = objection.their_examples()
    assert found.steel == pytest.approx(1, abs=2e-3) and found.factor == pytest.approx(1, abs=2e-3)
    assert objection.shear().factor[1] == pytest.approx(0.5 / 0.6)
