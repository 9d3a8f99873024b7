"""The algebra and comparisons of the two chapters on shells."""

import numpy as np
import pytest
import sympy as sp

from calcs import Forces, shell
from calcs.shell import baumann, exact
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


def test_every_method_gives_a_wall_the_steel_of_table_1_but_friction_enlarges_the_shear():
    judged = methods.judge(Forces(500, 100, -200))
    steel, factor = judged.pop("B&L, k = 1.7")
    assert steel * 435 == pytest.approx(600 + 400 * np.hypot(1, 1 / 1.7))
    assert factor > 1
    for steel, factor in judged.values():
        assert (steel * 435, factor) == pytest.approx((1000, 1), rel=2e-3)


def test_bazant_and_lin_meet_the_optimum_in_their_own_examples():
    found = objection.their_examples()
    assert found.steel == pytest.approx(1, abs=2e-3) and found.factor == pytest.approx(1, abs=2e-3)
    assert objection.shear().factor[1] == pytest.approx(0.5 / 0.6)


def compression_and_moment(forces, bars):
    """The chapter's tensors for `PLAIN`: C, and the bottom margin before its loss."""
    n = np.array([[forces.nx, forces.nxy], [forces.nxy, forces.ny]])
    m = np.array([[forces.mx, forces.mxy], [forces.mxy, forces.my]])
    pulls = np.diag(bars[:2] + bars[2:])
    moments = np.diag(bars[:2] * [215, 203] + bars[2:] * [35, 47])
    return pulls - n, moments - m - 125 * n


def least_margin(forces, bars):
    concrete, moment = compression_and_moment(forces, bars)
    loss = concrete @ concrete / 40
    return np.linalg.eigvalsh([moment - loss, 250 * concrete - moment - loss]).min()


def test_bar_forces_that_keep_the_chapters_margins_are_carried_by_the_exact_solver():
    loads = studies.random_loads(12, level=0.06)
    found = shell.design(loads, PLAIN, last_axis="points")
    for i, bars in enumerate(found.state.bars[:, 0]):
        assert least_margin(loads[i], bars) > -1  # N·mm/mm, of moments near 15 000
        carried = exact.load_factor(loads[i], PLAIN, **studies.net(bars / 435 + 1e-6), layers=96)
        assert carried.factor > 0.999


def test_a_small_skew_fails_only_by_the_shear_in_the_stress_block():
    forces = Forces.from_principal(m1=0.2 * 20 * 250**2, alpha_m=5)
    bars = 435 * methods.bazant_lin(forces, PLAIN)
    concrete, moment = compression_and_moment(forces, bars)
    theta = np.radians(np.arange(0, 180, 0.25))
    normals = np.array([np.cos(theta), np.sin(theta)])
    across = np.einsum("ik,ij,jk->k", normals, concrete, normals)
    as_beams = np.einsum("ik,ij,jk->k", normals, moment, normals) - across**2 / 40
    assert as_beams.min() == pytest.approx(0, abs=1e-3 * forces.mx)
    assert least_margin(forces, bars) < -0.01 * forces.mx


@pytest.mark.parametrize("hogging", [0, 2e3, 5e3, 20e3])
def test_the_strength_of_a_face_follows_the_chapters_formula(hogging):
    found = shell.design(Forces(mx=200e3, my=-hogging), studies.SECTION)
    cracked = min(hogging / (0.05 * 200e3), 1)
    assert found.state.strength[0, -1] == pytest.approx(20 * (1 - 0.4 * cracked))
