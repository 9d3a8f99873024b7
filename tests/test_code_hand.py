"""Designs and checks to the code, against hand calculations."""

import numpy as np
import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as fib

from calcs import Forces, project, shell
from code_by_hand import FYD, LAYERS, SECTION, areas, beam, cases, check, cracked, design

CLASSES = {12: "C12/15", 20: "C20/25", 30: "C30/37", 50: "C50/60", 55: "C55/67", 90: "C90/105"}


@pytest.mark.parametrize("fck", CLASSES)
def test_a_wall_takes_the_shear_of_nu_and_no_more(fck):
    limit = 0.6 * (1 - fck / 250) * fck / 1.5 * 250 / 2
    options = {"concrete": CLASSES[fck], "detailing": "none", "maximum_percent": 8}
    assert design(cases(U={"nxy": 1.002 * limit}), **options)["status"] != "ok"
    row = design(cases(U={"nxy": 0.999 * limit}), **options)
    assert row["status"] == "ok"
    assert min(areas(row)) >= 0.999e3 * limit / 2 / FYD


@pytest.mark.parametrize("net", [1000, 4900, 5100])
def test_a_bent_slab_counts_its_faces_apart_however_light_its_bars(net):
    bent = project.check(cases(U={"mx": 50}), **SECTION, net=net).table
    pulled = project.check(cases(U={"nx": 500}), **SECTION, net=net, detailing="slab").table
    # No case stretches the y bars, so theirs are added in both.
    assert bent["utilisation_maximum"][0] == approx(2 * net / 10_000, abs=1e-3)
    assert pulled["utilisation_maximum"][0] == approx(2 * net / 10_000, abs=1e-3)
    both_ways = project.check(cases(U={"mx": 50, "my": 20}), **SECTION, net=net).table
    assert both_ways["utilisation_maximum"][0] == approx(net / 10_000, abs=1e-3)


def test_creep_is_judged_by_the_stress_when_the_load_is_applied():
    loads = cases(U={"mx": 200}, QP={"mx": 120})
    options = {"asx_bot": 3000, "asy_bot": 600, "asx_top": 0, "asy_top": 0, "diameter": 12}
    run = project.check(loads, **SECTION, **options, sls="QP")
    ratio = 200_000 / fib.Ecm(38) * 3 / 215
    x = 215 * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    by_hand = 2 * 120e3 / (x * (215 - x / 3))
    assert run.table["sigma_c"][0] < 0.45 * 30 < by_hand
    assert run.table["sigma_c0"][0] == approx(by_hand, abs=0.11)
    assert any("when the load is first applied: 1" in warning for warning in run.warnings)
    steel = project.design(loads, **SECTION, diameter=12, sls="QP").table
    uncrept = project.design(loads, **SECTION, diameter=12, sls="QP", creep=0).table
    assert steel["sigma_c0"][0] == uncrept["sigma_c"][0]


@pytest.mark.parametrize("steel", ["B400A", "B500B", "B600C"])
def test_grades_and_factors(steel):
    row = design(cases(U={"mx": 120}), steel=steel, alpha_cc=0.85, gamma_c=1.2, gamma_s=1.05)
    moment, _ = beam(
        row["asx_bot"], 0, h=250, axis=35, fck=30, fcd=21.25, fyd=int(steel[1:4]) / 1.05
    )
    assert 119.99 <= moment <= 121


@pytest.mark.parametrize("fck", CLASSES)
@pytest.mark.parametrize(("h", "axis"), [(160, 30), (600, 50)])
@pytest.mark.parametrize(("mu", "pull"), [(0.1, 0), (0.2, 0), (0.31, 0), (0.33, 0.05)])
def test_the_compression_zone_stays_shallow(fck, h, axis, mu, pull):
    m = mu * fck / 1.5 * (h - axis) ** 2 / 1e3
    n = pull * fck / 1.5 * h
    section = {"thickness": h, "axis_x": axis, "axis_y": axis + 12, "concrete": CLASSES[fck]}
    row = design(cases(U={"mx": m, "nx": n}), **section, detailing="none", maximum_percent=8)
    moment, depth = beam(row["asx_bot"], row["asx_top"], h=h, axis=axis, fck=fck, n=n)
    assert depth <= (0.45 if fck <= 50 else 0.35) + 0.002
    assert 0.9999 * m <= moment <= 1.03 * m


@pytest.mark.parametrize(("m", "expected"), [(260, [4695, 2241]), (380, [6995, 5455])])
def test_compression_steel_that_does_not_yield_counts_at_its_own_stress(m, expected):
    # x = 72 mm, so the concrete carries 176.3 kNm/m, and the top bars have 311 MPa.
    section = {"thickness": 200, "axis_x": 40, "axis_y": 40, "concrete": "C35/45"}
    row = design(cases(U={"mx": m}), **section, detailing="none", maximum_percent=8)
    assert [row["asx_bot"], row["asx_top"]] == approx(expected, rel=1e-3)


def test_a_reversed_moment_gets_the_steel_of_two_beams():
    row = design(cases(sag={"mx": 40}, hog={"mx": -150}))
    assert beam(row["asx_bot"], 0, h=250, axis=35, fck=30)[0] == approx(40.2, abs=0.21)
    assert beam(row["asx_top"], 0, h=250, axis=35, fck=30)[0] == approx(150.5, abs=0.51)


@pytest.mark.parametrize(
    ("load", "options", "expected", "governs"),
    [
        ({}, {}, [0, 0, 0, 0], "none none none none"),
        ({"mx": 5}, {}, [323.9, 64.8, 0, 0], "minimum minimum none none"),
        ({"mxy": 5}, {}, [323.9, 305.8] * 2, "minimum " * 4),
        ({"mx": 5}, {"minimum": 400, "transverse": 0.5}, [400] * 4, "minimum " * 4),
        ({"ny": -500}, {"detailing": "wall"}, [250] * 4, "minimum " * 4),
        ({"ny": 2000}, {"detailing": "wall"}, [575, 2300] * 2, "minimum strength " * 2),
        (
            {"ny": 2000},
            {"detailing": "wall", "vertical": "x"},
            [250, 2300] * 2,
            "minimum strength " * 2,
        ),
    ],
)
def test_least_steel(load, options, expected, governs):
    row = design(cases(U=load), **options)
    assert areas(row) == approx(expected, abs=0.21)
    assert [value for name, value in row.items() if "governs" in name] == governs.split()


@pytest.mark.parametrize("detailing", ["slab", "wall"])
def test_greatest_steel(detailing):
    assert design(cases(U={"nx": 9.99 * FYD}), detailing=detailing)["status"] == "ok"
    row = design(cases(U={"nx": 10.01 * FYD}), detailing=detailing, maximum_percent=8)
    assert row["status"] != "ok"
    assert row["asx_bot"] is None


def test_the_pull_of_links_counts_where_the_greatest_steel_asks_what_is_stretched():
    bars = [2000, 1000, 1500, 1000]
    bent = {"mx": 5, "vx": 300, "vy": 0}
    assert check(cases(U=bent | {"vx": 10}), bars)["utilisation_maximum"] == approx(0.2)
    assert check(cases(U=bent), bars, asw=3000)["utilisation_maximum"] == approx(0.35)
    # The moment alone stretches one face, and with the pull both.
    heavy = {"nx": 3000, "mx": 285, "vx": 600, "vy": 0}
    assert design(cases(U=heavy), maximum_percent=8)["status"] == "too much steel"
    free = design(cases(U=heavy), maximum_percent=8, detailing="none")
    assert free["asx_bot"] < 10_000 < free["asx_bot"] + free["asx_top"]


@pytest.mark.parametrize("angle", [0, 30, 90, 135, 250])
@pytest.mark.parametrize(("n", "m"), [(0, 30), (300, -30), (-2000, 30)])
def test_shear_without_links(angle, n, m):
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    load = {"vx": 80 * c, "vy": 80 * s, "nx": n * c * c, "ny": n * s * s, "nxy": n * c * s}
    bars = [3000, 1200, 900, 2000]
    x, y = bars[:2] if m > 0 else bars[2:]
    d = 215 * c * c + 203 * s * s
    rho = x / 215 * c * c + y / 203 * s * s
    resistance = fib.VRdc(30, d, rho * d, 1000, -n * 1e3, 250e3, 20) / 1e3
    row = check(cases(U=load | {"mx": m, "my": m}), bars)
    assert row["utilisation_shear"] == approx(80 / resistance, abs=0.0011)


@pytest.mark.parametrize("v", [150, 400, 900, 1020])
def test_links_and_their_pull(v):
    z = 0.9 * 215
    cot = min(2.5, 1 / np.tan(np.arcsin(2 * v / (z * 0.528 * 20)) / 2))
    asw = max(1e6 * v / (z * FYD * cot), 876.4)
    table = cases(U={"mx": 100, "vx": v})
    row = design(table)
    assert row["asw"] == approx(asw, abs=0.11)
    pull = v * 1e6 * v / (z * FYD * asw)
    assert areas(row) == approx(areas(design(cases(U={"mx": 100, "nx": pull}))), rel=0.005, abs=1)
    assert row["asx_bot"] >= 1e3 * (1e5 / 215 + pull * 90 / 215) / FYD
    assert check(table, areas(row), asw=row["asw"])["status"] == "ok"
    assert check(table, areas(row), asw=0.98 * asw)["status"] != "ok"
    assert check(table, areas(row))["governs"] == "shear"


def test_skew_links_pull_on_all_four_layers():
    row = design(cases(U={"vx": 240, "vy": -320}))
    assert areas(row) == approx(np.array([360 + 480, 640 + 480] * 2) * 500 / FYD, rel=0.003)


def test_shear_that_cannot_be_carried():
    assert design(cases(U={"mx": 50, "vx": 1023}))["status"] == "shear crushes"
    assert design(cases(U={"mx": 20, "vx": 200}), thickness=199)["status"] == "too thin for links"
    assert check(cases(U={"mx": 50, "vx": 1023}), [4000] * 4, asw=30000)["status"] != "ok"


SERVICE = [
    {"mx": 60},
    {"my": -40},
    {"nx": 500},
    {"nx": 400, "mx": 15},
    {"nx": -400, "mx": 80},
    {"nxy": 300},
    {"mxy": 25},
    {"nx": 150, "ny": -80, "nxy": 90, "mx": 30, "my": -15, "mxy": -12},
]


@pytest.mark.parametrize("load", SERVICE, ids=str)
@pytest.mark.parametrize(
    ("bars", "diameter", "angle"),
    [([1500] * 4, 12, 0), ([2500, 900, 1300, 1800], 12, 25), ([1500] * 4, 25, 0)],
)
def test_cracks_and_stresses(load, bars, diameter, angle):
    row = check(cases(U=load, S=load), bars, sls="S", diameter=diameter, angle_x=angle)
    wk, steel, concrete = cracked(load, bars, diameter=diameter, angle=angle)
    assert row["wk"] == approx(wk, rel=0.003, abs=0.0012)
    assert [row["sigma_s"], row["sigma_c"]] == approx([steel, concrete], rel=0.003, abs=0.11)


@pytest.mark.parametrize("load", SERVICE, ids=str)
def test_the_steel_for_a_crack_width_is_enough_and_no_more(load):
    row = design(cases(U=load, S=load), sls="S", diameter=12, crack_width=0.2)
    bars = np.maximum(areas(row), 0.01)
    assert cracked(load, bars, diameter=12)[0] <= 0.2002
    assert cracked(load, 0.99 * bars, diameter=12)[0] > 0.2
    assert "cracks" in row.values()


def test_the_depth_limit_holds_where_the_concrete_has_only_nu():
    # The hogging moment cracks the top, so the block for mx has the strength ν·fcd.
    row = design(cases(U={"mx": 200, "my": -20}))
    _, depth = beam(row["asx_bot"], row["asx_top"], h=250, axis=35, fck=30, fcd=0.528 * 20)
    assert depth <= 0.452


def test_a_shear_along_the_thrust_does_not_excuse_one_along_the_pull():
    load = {"nx": -1000, "ny": 1500, "mx": 20, "my": 20, "vy": 70}
    assert fib.VRdc(30, 203, 2100, 1000, -1500e3, 250e3, 20) < 70e3
    assert design(cases(U=load))["asw"] > 0
    assert design(cases(U=load | {"vx": 130}))["asw"] > 0


def test_a_trace_of_moment_does_not_pick_the_strong_face_for_shear():
    bars = [4000, 900, 330, 330]
    used = [check(cases(U={"vx": 170, "mx": m}), bars)["utilisation_shear"] for m in (0, 0.001)]
    assert used[1] == approx(used[0], rel=0.01)


def test_bars_that_break_in_service_are_not_ok():
    row = design(cases(U={"mx": 50}, S={"nx": 900}), sls="S", diameter=12)
    assert row["status"] != "ok" or row["sigma_s"] <= 500


def test_above_c50_the_parabola_carries_the_whole_load():
    row = design(cases(U={"mx": 400}), concrete="C70/85")
    section = shell.Section(h=250, axis_x=35, axis_y=47, fcd=70 / 1.5, fyd=FYD)
    bars = {layer: row[layer] / 1000 for layer in LAYERS}
    assert 1 <= shell.strains.load_factor(Forces(mx=400e3), section, **bars).factor < 1.01


def test_bars_that_would_overlap_draw_a_warning():
    def warned(diameter):
        table = cases(U={"mx": 80, "my": 40}, S={"mx": 50})
        run = project.design(table, **SECTION, sls="S", diameter=diameter)
        return "overlap" in " ".join(run.warnings)

    assert warned(16) and not warned(12)


def test_a_wall_with_some_bending_is_not_detailed_as_a_slab_in_silence():
    table = cases(U={"ny": -900, "nxy": 200, "my": 5})
    assert "--detailing wall" in " ".join(project.design(table, **SECTION).warnings)
    assert "wall" not in " ".join(project.design(table, **SECTION, detailing="slab").warnings)
