"""The strain-compatible section, against hand calculations, thin layers and structuralcodes."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from calcs import Forces, shell
from calcs.shell import exact, strains
from calcs.shell._kernel import newton
from calcs.warnings import UnitsWarning
from peer_section import SIGNS, peer
from shell_checks import layered_forces, named, table_3_1
from shell_loads import SECTION, random_loads

NET = np.array([2.0, 1.4, 1.1, 1.6])
ARMS = np.repeat([1, 250], 3)


def bottom(area):
    return named([area, 0, 0, 0])


def test_a_cracked_elastic_beam_by_hand():
    ratio = 200_000 / 30_000 * 1.5 / 215
    x = 215 * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    force = 60e3 / (215 - x / 3)
    found = strains.response(Forces(mx=60e3), SECTION, **bottom(1.5), modulus=30_000)
    assert found and found.bar_stress[0] == approx(force / 1.5, rel=1e-5)
    assert found.stresses_at([-125, x / 2 - 125, 0])[:, 0] == approx(
        [-2 * force / x, -force / x, 0], rel=1e-4
    )
    assert found.strains_at(x - 125)[0] == approx(0, abs=1e-8)


def test_a_beam_whose_bars_yield_by_hand():
    # The parabola and rectangle fill 17/21 of the zone, with their centre at 99/238 of its depth.
    x = 3 * 435 / (17 / 21 * 20)
    found = strains.load_factor(Forces(mx=1e5), SECTION, **bottom(3))
    assert found.factor == approx(3 * 435 * (215 - 99 / 238 * x) / 1e5, rel=5e-5)
    assert found.response.strains_at(-125)[0] == approx(-0.0035, rel=5e-3)
    assert found.response.bar_stress[0] == 435


def test_a_beam_whose_bars_stay_elastic_by_hand():
    # 17/21·20·x = 8·700·(215 − x)/x
    x = max(np.roots([17 / 21 * 20, 5600, -5600 * 215]))
    found = strains.load_factor(Forces(mx=450e3), SECTION, **bottom(8))
    assert found.factor == approx(17 / 21 * 20 * x * (215 - 99 / 238 * x) / 450e3, rel=5e-5)
    assert found.response.bar_stress[0] == approx(700 * (215 - x) / x, rel=1e-3)
    assert found.status == "ok" and not found


@pytest.mark.parametrize(
    ("forces", "factor"),
    [
        (Forces(nx=-1000), (5000 + 2 * 400) / 1000),  # at εc2 the bars have 400 MPa
        (Forces(ny=100), 2 * 435 / 100),
        (Forces(nxy=-100), 2 * 435 / 100),
        (Forces(), np.inf),
    ],
)
def test_walls_by_hand(forces, factor):
    assert strains.load_factor(forces, SECTION, **named([1] * 4)).factor == approx(factor, rel=1e-4)


def test_light_bars_tear_at_45_per_mille_before_the_concrete_crushes():
    found = strains.load_factor(Forces(mx=1e4), SECTION, **bottom(0.1)).response
    assert found.bar_strain[0] == approx(0.045, rel=0.02)
    assert found.strains_at(-125)[0] > -0.002


def test_a_softened_panel_by_hand():
    # With elastic bars, a strut at 45° and its strain at εc2: ε1 = 2·εs + εc2 and τ = ν·fcd/2.
    # The peak comes a little before that strain, so scan for it.
    ratio = 2 * 4 / 250
    shortening = np.linspace(1e-4, 2e-3, 400)
    stress = 20 * (1 - (1 - shortening / 2e-3) ** 2)
    a, b = 220 / (ratio * 200_000), 1 + 110 * shortening
    shear = (np.sqrt(b**2 + 2 * a * stress) - b) / (2 * a)
    found = strains.load_factor(Forces(nxy=250), SECTION, **named([4] * 4), softening=True)
    assert found.factor == approx(shear.max(), rel=2e-3)
    above = Forces(nxy=250 * np.array([0.98, 1.02]) * found.factor)
    status = strains.response(above, SECTION, **named([4] * 4), softening=True).status
    assert status[0] == "ok" != status[1]


def test_the_y_bars_may_be_of_another_steel():
    found = strains.load_factor(Forces(nxy=100), SECTION, **named([1] * 4), fyd_y=200)
    assert found.factor == approx(2 * np.sqrt(435 * 200) / 100, rel=1e-4)
    assert found.response.bar_stress == approx([435, 200, 435, 200], rel=1e-3)


@pytest.mark.parametrize(
    ("fck", "angles", "softening"),
    [(30, (0, 90), 0), (80, (0, 90), 0), (30, (20, 85), 0), (30, (0, 90), 110)],
)
def test_against_structuralcodes(fck, angles, softening):
    section = replace(SECTION, fcd=fck / 1.5, angle_x=angles[0], angle_y=angles[1])
    peak, crush, n = table_3_1(fck)
    other = peer(section, NET, layers=200, softening=softening, eps_0=-peak, eps_u=-crush, n=n)
    options = {**named(NET), "softening": bool(softening)}
    forces = random_loads(1, 5, 0.3, seed=fck)[0]
    forces = forces * (0.97 * strains.load_factor(forces, section, **options).factor)
    found = strains.response(forces, section, **options)
    for load, *strain in zip(
        np.array(forces.components).T, found.strain, found.curvature, strict=True
    ):
        theirs = other.section_calculator.integrate_strain_profile(np.ravel(strain) * SIGNS)
        assert np.array(theirs) * SIGNS / ARMS == approx(
            load / ARMS, abs=3e-3 * abs(load / ARMS).max()
        )


def test_structuralcodes_finds_the_same_strains():
    load = np.array([200, -300, 150, 60e3, 20e3, 15e3])
    theirs = peer(SECTION, NET, layers=100).section_calculator.calculate_strain_profile(
        *load * SIGNS
    )
    found = strains.response(Forces(*load), SECTION, **named(NET))
    ours = np.concatenate([found.strain, found.curvature]) * ARMS
    assert np.array(theirs) * SIGNS * ARMS == approx(ours, abs=3e-3 * abs(ours).max())


@pytest.mark.parametrize("fck", [20, 60, 90])
@pytest.mark.parametrize("steel", [0.05, 1, 5])
def test_the_limit_state_balances_in_thin_layers_and_is_a_limit(fck, steel):
    section = replace(SECTION, fcd=fck / 1.5)
    forces = random_loads(25, 2, 0.3, seed=fck)
    given = steel * np.random.default_rng(fck).uniform(0.1, 1, (25, 4))
    found = strains.load_factor(forces, section, **named(given))
    assert np.all(found.status == "ok")
    load = np.stack(forces.components, axis=-1) * found.factor[..., None] / ARMS
    left = layered_forces(found.response, section, given, fck) / ARMS - load
    assert np.all(np.abs(left) <= 1e-3 * np.abs(load).max(axis=-1, keepdims=True))
    beyond = strains.response(forces * (1.002 * found.factor), section, **named(given))
    assert np.all(beyond.status == "beyond the strain limits")
    assert np.isnan(beyond.strain).all() and np.isnan(beyond.stresses_at(0)).all()


def test_no_bars_in_compression_means_no_more_than_limit_analysis():
    forces = Forces(nx=50, ny=50) + random_loads(1, 20, 0.03)[0]
    light = named([0.2] * 4)
    ratio = strains.load_factor(forces, SECTION, **light).factor
    ratio /= exact.load_factor(forces, SECTION, **light).factor
    assert ratio.min() > 0.8 and ratio.max() < 1.001


def test_more_steel_can_crush_the_concrete_sooner_and_the_check_follows():
    """So a check cannot both follow the strain limits and always grow with the bars."""
    forces = Forces([-455], 1131, -363, -77964, -62420, -50376)
    factors = []
    for given in np.array([[0.2, 1.3, 0.8, 3.5], [0.2, 2.6, 0.8, 3.5]]):
        found = strains.load_factor(forces, SECTION, **named(given))
        load = np.ravel(forces.components) * found.factor / ARMS
        summed = layered_forces(found.response, SECTION, given, 30) / ARMS
        assert np.ravel(summed) == approx(load, abs=1e-3 * np.abs(load).max())
        assert not strains.response(forces * (1.002 * found.factor), SECTION, **named(given))
        checked = shell.check(forces, replace(SECTION, efficiency=1), **named(given))
        assert checked.utilisation >= 0.9999 * 0.99 / found.factor
        factors.append(found.factor)
    assert factors[1] < 0.99 * factors[0]


def test_a_limit_passed_on_the_way_up_counts():
    """The concrete passes 3.5 ‰ at 0.98 of this load, and comes back once two layers yield."""
    forces = Forces(614.3, 2059.2, 1066.5, -43069.5, -67200.3, -83224.7)
    given = named([1.0245, 2.3861, 3.5048, 5.5531])
    assert strains.load_factor(forces, SECTION, **given).factor == approx(0.977, abs=1e-3)
    assert not strains.response(0.992 * forces, SECTION, **given)


@pytest.mark.parametrize(("fck", "angle", "level", "seed"), [(30, 65, 0.6, 77), (60, 90, 0.3, 145)])
def test_a_design_keeps_within_the_limits_on_the_way_up(fck, angle, level, seed):
    """In each of these samples, one point's strains peak sharply where a layer yields."""
    section = replace(SECTION, fcd=fck / 1.5, angle_y=angle)
    forces = random_loads(333, 6, level, seed) * (fck / 30)
    design = shell.design(forces, section)
    given = {name: getattr(design, name) for name in shell.AREAS}
    assert strains.load_factor(forces, section, **given).factor[design.status == "ok"].min() > 0.99


@pytest.mark.parametrize(
    ("fck", "level", "seed", "point"),
    [(20, 0.3, 1000, 287), (50, 0.6, 1007, 567), (50, 0.3, 1006, 801), (75, 0.3, 1012, 920)],
)
def test_no_strain_peaks_between_the_last_yield_and_the_full_load(fck, level, seed, point):
    """At each point the concrete's strain rises and falls again after the bars have yielded."""
    section = replace(SECTION, fcd=fck / 1.5)
    forces = random_loads(1000, 6, level, seed)[point] * (fck / 30)
    design = shell.design(forces, section)
    assert design.status == "ok"
    given = {name: getattr(design, name) for name in shell.AREAS}
    assert strains.response(forces * np.linspace(0.95, 0.99, 161)[:, None], section, **given)


def test_failure_to_converge_is_an_outcome(monkeypatch):
    def lost(plates, trials, rows, room):
        trials.outcome[rows] = newton.LOST

    monkeypatch.setattr(newton, "run", lost)
    found = strains.response(Forces(mx=1e4), SECTION, **bottom(1))
    assert found.status == "not converged" and np.isnan(found.strain).all() and not found
    carried = strains.load_factor(Forces(mx=1e4), SECTION, **bottom(1))
    assert (carried.status, carried.factor) == ("not converged", 0)
    design = shell.design(Forces(mx=1e4), SECTION)
    assert design.status == "solver failed" and np.isnan(design.asx_bot)
    assert not shell.check(Forces(mx=1e4), SECTION, **bottom(1))


def test_units_are_told_from_the_steel_or_its_modulus():
    def factor(length, stress, **more):
        lengths = {"h": 250 * length, "axis_x": 35 * length, "axis_y": 47 * length}
        section = shell.Section(**lengths, fcd=50 * stress, fyd=478 * stress, **more)
        load = Forces(mx=8e5 * stress * length**2)
        return strains.load_factor(load, section, **bottom(11 * length)).factor

    usual = factor(1, 1)
    assert [factor(1e-3, 1e3), factor(1e-3, 1e6), factor(1, 1e-3)] == approx([usual] * 3, rel=1e-4)
    assert factor(1 / 25.4, 0.145, es=29_000) == approx(usual, rel=1e-4)
    assert factor(1, 1, fck=50) > 1.05 * usual
    with pytest.warns(UnitsWarning, match="modulus es"):
        factor(1 / 25.4, 0.145)


def test_shapes_and_missing_bars():
    forces = Forces(mx=[[1e4, 2e4, 0], [1e4, 2e4, 0]])
    found = strains.load_factor(forces, SECTION, **named([[1, 0, 0, 0], [np.nan] * 4]))
    assert found.status.tolist() == [["ok"] * 3, ["no bars given"] * 3]
    assert found.factor[0, 0] == approx(2 * found.factor[0, 1], rel=1e-4)
    assert not found.factor[1].any() and not found
    assert found.response.stresses_at(np.zeros((5, 1, 1))).shape == (5, 2, 3, 3)
    each = strains.response(forces[0], SECTION, **bottom(1), last_axis="points")
    assert each.bar_stress.shape == (3, 4)


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"modulus": 0}, "modulus"),
        ({"modulus": 33}, "modulus"),
        ({"modulus": 3e4, "softening": True}, "softening"),
    ],
)
def test_bad_input_names_the_argument(options, name):
    with pytest.raises(ValueError, match=name):
        strains.response(Forces(), SECTION, **bottom(1), **options)
    with pytest.raises(ValueError, match="within the thickness"):
        strains.response(Forces(), SECTION, **bottom(1)).strains_at(126)
