"""What "ok" promises of a shell: strains within their limits, ties where needed, and no cliffs."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from calcs import Forces, shell
from calcs.shell import strains
from calcs.tensor import rotate
from shell_checks import areas, assert_proof, beam, layered_forces, named
from shell_loads import LEVELS, SECTION, random_loads, section

USUAL = section(0.6)
ARMS = np.repeat([1, 250], 3)


def assert_carried(forces, sec, given, fck):
    """Strains within the limits balance 0.99 of each case, when summed in thin layers."""
    found = strains.response(0.99 * forces, sec, **named(given), last_axis="cases")
    assert found
    load = 0.99 * np.stack(forces.components, axis=-1) / ARMS
    left = layered_forces(found, sec, given, fck, layers=500) / ARMS - load
    assert np.all(np.abs(left) <= 2e-3 * np.abs(load).max(axis=-1, keepdims=True))


@pytest.mark.parametrize("level", LEVELS.values())
@pytest.mark.parametrize(
    ("fck", "efficiency", "angle"),
    [(20, 1, 90), (30, 0.6, 90), (45, 1, 70), (60, 1, 90), (90, 1, 90)],
)
def test_every_ok_carries_its_cases_within_the_strain_limits(level, fck, efficiency, angle):
    sec = replace(SECTION, fcd=fck / 1.5, efficiency=efficiency, angle_y=angle)
    for points, cases in ((60, 1), (12, 6)):
        forces = random_loads(points, cases, level, seed=fck) * (fck / 30) ** 0.5
        result = shell.design(forces, sec, minimum=0.2 * (cases > 1), transverse=0.2 * (fck > 50))
        ok = result.status == "ok"
        assert "solver failed" not in result.status
        assert ok.all() or level > 0.5
        if ok.any():
            assert_carried(forces[ok], sec, areas(result)[ok], fck)
            assert shell.check(forces[ok], sec, **named(areas(result)[ok]))


@pytest.mark.parametrize(
    ("fcd", "forces", "carried"),
    [
        (60, Forces(mx=[1030e3]), 0.76),
        (20, Forces(mx=[450e3]), 0.82),
        (20, Forces([-2500], mx=2e5), 0.9),
    ],
)
def test_the_plastic_optimum_may_fail_and_the_design_does_not(fcd, forces, carried):
    sec = replace(SECTION, fcd=fcd)
    plastic = named(areas(shell.design(forces, sec, exact=True)))
    assert strains.load_factor(forces, sec, **plastic).factor == approx(carried, abs=0.015)
    assert shell.check(forces, sec, **plastic, exact=True)
    assert shell.check(forces, sec, **plastic).utilisation == approx(0.99 / carried, abs=0.02)
    result = shell.design(forces, sec, maximum_ratio=0.08)
    assert result.compression_steel and result.over_reinforced
    assert_carried(forces, sec, areas(result), 1.5 * fcd)
    assert_proof(result)


@pytest.mark.parametrize(
    ("m", "n", "published"),
    [(150, 0, 2528.5), (260, 0, 5057.3 + 683.4), (380, 0, 7380.7 + 2983.4), (380, -4500, 10332.1)],
)
@pytest.mark.parametrize("es", [210_000, None])
def test_the_totals_of_code_asters_ssls134a(m, n, published, es):
    sec = shell.Section(h=200, axis_x=40, axis_y=40, fcd=35 / 1.5, fyd=500 / 1.15, es=es)
    result = shell.design(Forces(nx=n, mx=1000 * m), sec)
    assert 1000 * areas(result).sum() == approx(published, rel=0.03)
    assert result.compression_steel == (m > 150)


def test_compression_steel_by_hand_and_its_flag():
    forces = Forces(nx=[[-4900], [-6000], [0]], mx=[[0], [0], [250e3]])
    result = shell.design(forces, USUAL, minimum=0.3)
    assert result.asx_top == approx([0.3, (0.992 * 6000 - 5000) / 400 / 2, 0.3], rel=1e-3)
    assert result.compression_steel.tolist() == [False, True, False]
    checked = shell.check(forces, USUAL, **named(areas(result)))
    assert checked and checked.compression_steel.tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("forces", "status"),
    [
        (Forces(nx=4340), "ok"),
        (Forces(nx=4360), "too much steel"),
        (Forces(mx=[4.1e5, -4.1e5]), "too much steel"),
        (Forces(nx=-9000), "ok"),
        (Forces(nx=-9100), "concrete crushes"),
    ],
)
def test_four_per_cent_is_the_most_in_one_direction(forces, status):
    result = shell.design(forces, USUAL)
    assert result.status == status
    assert np.isnan(areas(result)).all() == (status != "ok")
    assert shell.design(forces, USUAL, maximum_ratio=0.06)


@pytest.mark.parametrize(
    ("base", "trace", "most"),
    [(Forces(mx=250e3), Forces(my=-1e3), 0.04), (Forces(nx=-4000), Forces(ny=0.001), 1e-5)],
)
def test_a_trace_of_tension_does_not_soften_a_whole_face(base, trace, most):
    change = areas(shell.design(base + trace, USUAL)) - areas(shell.design(base, USUAL))
    assert 0 < change.sum() < most


@pytest.mark.parametrize(("level", "cases"), [(0.05, 6), (0.3, 6), (0.55, 1), (0.55, 3)])
def test_the_steel_is_continuous_and_either_face_may_be_the_bottom(level, cases):
    sparse = np.random.default_rng(0).random((6, 300, cases)) < 0.6
    forces = Forces(*np.array(random_loads(300, cases, level).components) * sparse)
    base = areas(shell.design(forces, USUAL))
    nudged = areas(shell.design(forces + random_loads(300, cases, level * 1e-5, seed=1), USUAL))
    flipped = areas(shell.design(forces.flipped(), USUAL))[:, [2, 3, 0, 1]]
    np.testing.assert_allclose(nudged, base, atol=0.02 * level)
    np.testing.assert_allclose(flipped, base, atol=1e-4 * level)


def with_round_off(count, rng):
    """Mostly ties, struts and beams, from very light, with the traces that an FE program leaves."""
    level, trace = 10 ** rng.uniform([-4, -9], [-0.5, -4], (count, 1, 2)).transpose(2, 0, 1)
    present = rng.random((6, count, 1)) < np.array([0.8, 0.1, 0.1, 0.4, 0.1, 0.1])[:, None, None]
    clean = Forces(*level * present * random_loads(count, 1, 1).components)
    return clean, clean + Forces(*level * trace * random_loads(count, 1, 1, seed=1).components)


@pytest.mark.parametrize("angles", [(0, 90), (0, 70), (30, 120)])
def test_round_off_in_the_forces_changes_no_verdict(angles):
    sec = replace(USUAL, angle_x=angles[0], angle_y=angles[1])
    clean, rough = (
        Forces(*rotate(*each.components[:3], -angles[0]), *rotate(*each.components[3:], -angles[0]))
        for each in with_round_off(3000, np.random.default_rng(0))
    )
    designed = shell.design(rough, sec)
    assert designed and shell.check(rough, sec, **named(areas(designed)))
    assert areas(designed) == approx(areas(shell.design(clean, sec)), abs=2e-3)


def test_a_tie_with_a_trace_of_shear_gets_the_steel_of_a_tie():
    tie = Forces(-4.094401e-5, 122.0844, 3.463161e-5, 6.689842e-3, -6974.573, -1.559023e-3)
    top = (122.0844 / 2 + 6974.573 / (2 * 78)) / 435
    assert areas(shell.design(tie, SECTION)) == approx([0, 122.0844 / 435 - top, 0, top], abs=1e-4)


def test_forces_that_are_all_round_off_get_the_minimum():
    found = shell.design(random_loads(300, 1, 1e-12), USUAL, minimum=0.3)
    assert found and areas(found) == approx(0.3)


@pytest.mark.parametrize("share", [1e-7, 1e-6, 3e-6, 1e-5])
def test_a_case_that_is_a_trace_of_another_changes_nothing(share):
    loads = np.array(random_loads(1500, 2, 0.2).components) * [1, share]
    found = shell.design(Forces(*loads), SECTION)
    assert found and shell.check(Forces(*loads), SECTION, **named(areas(found)))
    alone = shell.design(Forces(*loads[..., :1]), SECTION)
    assert areas(found) == approx(areas(alone), abs=2e-3)


@pytest.mark.parametrize(
    ("efficiency", "load"),
    [
        (0.6, {"nx": -3220.2, "ny": -4000.9, "nxy": -1784.4}),
        (1, {"nx": -3584, "ny": -3442, "nxy": -2109}),
        (1, {"nx": -6488, "ny": -5566}),
        (1, {"nx": -4217, "mxy": -139_287}),
        (1, {"nx": -2991.4, "ny": -2242.9, "mxy": -152_580}),
    ],
)
def test_faces_that_crush_together_get_the_same_steel_and_a_trace_leaves_it(efficiency, load):
    found = areas(shell.design(Forces(**load), section(efficiency)))
    assert found[:2] == approx(found[2:], abs=1e-4) and found.sum() > 1
    nudged = shell.design(Forces(**load) + random_loads(20, 1, 2e-6), section(efficiency))
    assert np.abs(areas(nudged) - found).max() < 1e-3 * found.sum()


def test_bars_that_only_another_case_needs_do_not_stall_the_design():
    forces = Forces(
        [0, 74.08], [0, -70.146], [0, -58.424], [-65895, 2806.7], [0, -8379.4], [0, -3583.2]
    )
    found = shell.design(forces, SECTION)
    assert found
    assert_carried(forces, SECTION, areas(found), 30)


def test_a_deep_compression_zone_of_strong_concrete_has_no_cliff():
    forces = Forces(ny=-3503, my=412_684) + random_loads(200, 1, 3e-6)
    found = areas(shell.design(forces, replace(SECTION, fcd=60)))
    assert np.ptp(found.sum(axis=1)) < 5e-3 * found[0].sum()


def test_the_steel_grows_steadily_into_compression_steel():
    moments = np.linspace(200e3, 500e3, 301)
    steps = np.diff(areas(shell.design(Forces(mx=moments), USUAL, last_axis="points")).sum(axis=1))
    assert steps.min() > 0 and steps.max() < 0.035


def test_a_lower_efficiency_or_fewer_bars_check_as_weaker():
    forces = random_loads(150, 2, 0.5) + Forces(nxy=600)
    given = np.random.default_rng(0).uniform(0.5, 4, (150, 4))

    def used(efficiency=0.6, share=1):
        return shell.check(forces, section(efficiency), **named(given * share)).utilisation

    ladder = [used(efficiency) for efficiency in (0.62, 0.6, 0.59, 0.58, 0.4)]
    assert np.all(np.diff(ladder, axis=0) >= -1e-4 * ladder[0])
    assert np.all(used(share=0.98) >= used())
    # More in one layer alone can turn the strains the wrong way, but only a little.
    for layer in np.eye(4):
        assert np.all(used(share=1 - 0.02 * layer) >= 0.998 * used())


def test_the_utilisation_grows_in_proportion_to_the_load():
    forces, given = random_loads(60, 2, 0.3), named(np.random.default_rng(1).uniform(0, 3, (60, 4)))
    once, twice = (shell.check(n * forces, USUAL, **given).utilisation for n in (1, 2))
    np.testing.assert_allclose(twice, 2 * once, rtol=2e-4)


def test_bars_at_a_compressed_face_can_be_kept_from_pulling():
    forces = Forces(mx=[150e3, -8e3])
    leaning = shell.design(forces, USUAL)
    guarded = shell.design(forces, USUAL, tension_face_only=True)
    assert leaning.asx_top < 0.02
    assert areas(guarded) == approx([beam(150e3, 215, 20), 0, beam(8e3, 215, 20), 0], abs=1e-6)
    assert guarded.state.bars[1, 0] == approx(0, abs=1e-3)
    assert shell.check(forces, USUAL, **named(areas(guarded)), tension_face_only=True)
    assert not shell.check(forces, USUAL, **named(areas(leaning)), tension_face_only=True)


def test_forbidding_that_only_costs_steel():
    forces = random_loads(100, 4, 0.2)
    skew = replace(USUAL, angle_y=75)
    guarded = shell.design(forces, skew, tension_face_only=True)
    extra = areas(guarded).sum(axis=1) / areas(shell.design(forces, skew)).sum(axis=1)
    assert extra.min() > 0.99 and 1.01 < extra.mean() < 1.1
    assert_proof(guarded)


def test_loads_of_any_smallness_are_designed():
    forces = random_loads(30, 3, 1) * np.logspace(-14, -2, 30)[:, None] * [1, 1e-3, 1e-9]
    result = shell.design(forces, USUAL)
    assert result and shell.check(forces, USUAL, **named(areas(result)))


def test_many_combinations_of_a_few_cases_are_designed():
    """Near copies of one case can draw an interior-point method off its path."""
    rng = np.random.default_rng(0)
    cases = np.array(random_loads(150, 3, 0.05).components)
    forces = Forces(*cases @ rng.uniform(0, 1.5, (3, 120)))
    assert shell.design(forces, USUAL)


def test_a_strut_that_fills_the_thickness_has_its_stress_field():
    """At collapse such a case leaves the concrete a round-off of tension across the strut."""
    rng = np.random.default_rng(1)
    nx, nxy, my = rng.uniform([-2200, 10, -8e3], [-300, 250, 8e3], (400, 3)).T[..., None]
    plate = shell.Section(h=280, axis_x=35, axis_y=51, fcd=13.33, fyd=435, efficiency=0.552)
    checked = shell.check(Forces(nx=nx, nxy=nxy, my=my), plate, **dict.fromkeys(shell.AREAS, 0.6))
    assert checked
    assert_proof(checked, checked.utilisation)
