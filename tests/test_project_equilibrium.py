"""The load that a table's moments imply, and the warnings of a wrong sign."""

import re

import numpy as np
import polars as pl
import pytest

import building
import plate_models as models
from building import SECTION
from calcs import display, project
from calcs._cli import main
from calcs.tensor import rotate

MOMENTS = pl.col("mx", "my", "mxy")


def said(table, **options):
    """The stated loads, positive towards the bottom, and the flags that equilibrium names."""
    run = project.design(table, **SECTION, **options)
    loads = re.findall(r"Implied load: about (\S+) kN/m² towards the (\w+)", repr(run))
    warnings = " ".join(text for text in run.warnings if text.startswith("The moments"))
    flags = re.findall(r"--positive-moment \w+|--flip-twist", warnings)
    return [float(q) * (1 if face == "bottom" else -1) for q, face in loads], flags


@pytest.fixture(scope="module")
def flat_slab():
    """From PyNite, with its own signs: a positive moment pulls the top."""
    plate = models.Plate("flat slab", cells=12, q=8)
    xy = models.nodes(plate.size, plate.cells, "regular", None)
    model = models.export(np.c_[xy, 0 * xy[:, 0]], *models.pynite(plate, xy), "centres", 8)
    return building.frame(model.xyz, m=-model.moments)


def test_a_flat_slab_from_pynite_is_caught_upside_down(flat_slab):
    assert said(flat_slab) == ([pytest.approx(-8, rel=0.1)], ["--positive-moment top"])
    assert said(flat_slab, positive_moment="top") == ([pytest.approx(8, rel=0.1)], [])
    top = project.design(flat_slab, **SECTION).table["asx_top"]
    assert top[flat_slab["mx"].arg_max()] == 0  # nothing is flipped for the user


def test_the_other_twist_is_named_and_the_flag_mends_it(flat_slab, tmp_path, capsys):
    wrong = flat_slab.with_columns(-pl.col("mxy"))
    assert said(wrong, positive_moment="top") == ([pytest.approx(8, rel=0.1)], ["--flip-twist"])
    wrong.write_csv(tmp_path / "f.csv")
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in SECTION.items()]
    command = ["design", str(tmp_path / "f.csv"), "-o", str(tmp_path / "s.csv"), *flags]
    assert main([*command, "--positive-moment=top", "--flip-twist"]) == 0
    shown = "".join(capsys.readouterr())
    assert "towards the bottom face" in shown and "far better" not in shown
    needless = project.design(flat_slab, **SECTION, positive_moment="top", flip_twist=True)
    assert "leave out --flip-twist" in " ".join(needless.warnings)


def test_a_raft_with_a_stated_sign_draws_no_warning():
    assert said(building.floor(q=-60), positive_moment="bottom") == ([-60], [])


@pytest.mark.parametrize("mesh", [{}, {"centres": True}, {"jitter": 0.3}, {"size": (9, 3)}])
def test_the_load_of_naviers_plate_is_found(mesh):
    assert said(building.floor(q=7.5, **mesh)) == ([pytest.approx(7.5, rel=0.03)], [])


def test_a_wrong_unit_shows_in_the_summary_and_the_report():
    table = building.floor().with_columns(MOMENTS / 1000)
    run = project.check(table, net=300, **SECTION)
    assert "about 0.008 kN/m² towards the bottom face" in repr(run)
    assert "about 0.008 kN/m²" in display.report(run).html


def test_unaveraged_nodes_and_missing_coordinates():
    floor = building.floor()
    forces = pl.concat([floor.with_columns(MOMENTS + jump) for jump in (-2, 2)]).with_row_index(
        "point"
    )
    nodes = forces.select("point", "x", "y").filter(pl.col("point") % len(floor) % 9 > 0)
    assert said(forces.drop("x", "y", "z"), coordinates=nodes) == ([pytest.approx(8, rel=0.03)], [])


@pytest.mark.parametrize("angle", [30, 90, -60])
def test_turned_axes_give_the_same_load_and_no_alarm(angle):
    xy = building.grid(8, 6, 0.5)
    turned = np.array(rotate(*building.slab_moments(xy, (8, 6), 8).T, angle)).T
    assert said(building.frame(xy, m=turned)) == ([pytest.approx(8, rel=0.03)], [])


def test_the_heaviest_case_or_combination_is_named():
    cases = [
        building.floor(q=q, columns={"case": name}).with_row_index("point")
        for name, q in {"G": 6, "Q": 3, "W": -1}.items()
    ]
    table = pl.concat([*cases[:2], cases[2].head(100)])
    assert "6 kN/m² towards the bottom face, by equilibrium, in the heaviest case, 'G'" in repr(
        project.design(table, **SECTION)
    )
    factors = {"combination": ["a", "b"], "G": [1, 1.5], "Q": [0, 1], "W": [1.5, 0]}
    assert said(pl.concat(cases), combinations=factors) == ([12], [])


def test_one_storey_upside_down_is_named():
    table = pl.concat([building.storeys(2), building.floor(9, q=-5)])
    assert said(table) == (pytest.approx([9, -5], rel=0.03), ["--positive-moment top"])
    warnings = " ".join(project.design(table, **SECTION).warnings)
    assert "at z = 9 m" in warnings and "Other panels are loaded downwards" in warnings


def test_a_large_model_is_sampled():
    table = pl.concat([building.floor(3 * i, -8, step=0.25, jitter=0.2) for i in range(8)])
    assert said(table) == ([pytest.approx(-8, rel=0.03)], ["--positive-moment top"])


def point_loads():
    plate = models.Plate("point loads", cells=12)
    xy = models.nodes(plate.size, plate.cells, "regular", None)
    model = models.export(xy, *models.scikit_fem(plate, xy, "Mindlin"), "averaged nodes", None)
    return building.frame(model.xyz, m=-model.moments)


UPWARDS = building.floor(q=-8)
SILENT = {
    "a wall": lambda: building.wall((0, 0), (8, 0)),
    "a wall under pressure": lambda: UPWARDS.rename({"y": "z", "z": "y"}),
    "a shallow vault": lambda: UPWARDS.with_columns(z=(pl.col("x") - 4) ** 2 / 400),
    "few points": lambda: building.floor(q=-8, step=2.5),
    "two rows": lambda: UPWARDS.filter(pl.col("y").is_between(2.9, 3.6)),
    "point loads": point_loads,
    "a line load": lambda: UPWARDS.with_columns(mx=(pl.col("x") - 4).abs() - 4, my=0, mxy=0),
    "constant moments": lambda: UPWARDS.with_columns(mx=-20.1, my=3.3, mxy=0.7),
    "no coordinates": lambda: UPWARDS.drop("x", "y", "z"),
}


def test_scatter_implies_no_load():
    for seed in range(40):
        rng = np.random.default_rng(seed)
        assert said(building.frame(rng.random((60, 2)), m=rng.normal(size=(60, 3)))) == ([], [])


@pytest.mark.parametrize("name", SILENT)
def test_nothing_is_said_where_the_data_cannot_tell(name):
    assert said(SILENT[name]()) == ([], [])
