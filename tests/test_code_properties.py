"""What must hold for any table that is designed to the code, from Python and the command line."""

import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_allclose

from calcs import _cli, project
from code_by_hand import LAYERS, NAMES, SECTION

OPTIONS = SECTION | {"sls": "S*", "diameter": 12, "crack_width": 0.3}
FORCES = [*NAMES, "vx", "vy"]
STEEL = [*LAYERS, "asw"]


def model(points=40, seed=15):
    rng = np.random.default_rng(seed)
    scale = np.array([200, 200, 100, 40, 40, 15, 90, 90])
    values = rng.normal(size=(points, 4, 8)) * scale * (rng.random((points, 1, 8)) < 0.7)
    values[:, 2:] = 0.6 * values[:, :2]
    return pl.DataFrame(values.reshape(-1, 8), schema=FORCES).with_columns(
        point=pl.Series([f"P{i:04}" for i in range(points) for _ in range(4)]),
        case=pl.Series(["U1", "U2", "S1", "S2"] * points),
        thickness=pl.Series(rng.choice([220.0, 300, 500], points).repeat(4)),
    )


def steel(table, **options):
    return project.design(table, **OPTIONS | options).table.sort("point").select(STEEL).to_numpy()


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_design_passes_its_check_and_has_little_to_spare(tmp_path, suffix):
    design = project.design(model(), **OPTIONS)
    assert design
    design.save(tmp_path / f"steel.{suffix}")
    assert project.check(model(), bars=tmp_path / f"steel.{suffix}", **OPTIONS)
    less = design.table.with_columns(pl.col(STEEL) * 0.98)
    assert "ok" not in project.check(model(), bars=less, **OPTIONS).table["status"]


def test_turning_mirroring_and_the_other_face():
    table = model()
    expected = steel(table)
    c, s = np.cos(0.6), np.sin(0.6)
    tensor = [[c * c, s * s, -2 * c * s], [s * s, c * c, 2 * c * s], [c * s, -c * s, c * c - s * s]]
    turn = np.zeros((8, 8))
    turn[:6, :6] = np.kron(np.eye(2), tensor)
    turn[6:, 6:] = [[c, -s], [s, c]]
    turned = table.with_columns(pl.DataFrame(table[FORCES].to_numpy() @ turn.T, schema=FORCES))
    close = {"rtol": 0.005, "atol": 1}
    assert_allclose(steel(turned, angle_x=np.degrees(0.6)), expected, **close)
    assert_allclose(steel(table.with_columns(-pl.col("nxy", "mxy", "vy"))), expected, **close)
    assert_allclose(steel(table, positive_moment="top")[:, [2, 3, 0, 1, 4]], expected, **close)


def test_a_point_depends_on_its_own_rows_alone():
    table = model().filter((pl.col("point") > "P0009") | (pl.col("case") != "U2"))
    expected = steel(table)
    assert_allclose(steel(table.sample(fraction=1, shuffle=True, seed=1)), expected, atol=0.21)
    assert_allclose(steel(table.filter(pl.col("point") <= "P0009")), expected[:10], atol=0.21)


def test_combinations_give_what_the_combined_table_gives():
    table = model().filter(pl.col("case").is_in(["U1", "U2"]))
    factors = {"combination": ["U", "S"], "U1": [1.2, 0.7], "U2": [-0.5, 0.2]}
    first, second = table.partition_by("case")
    combined = pl.concat(
        first.with_columns(first[FORCES] * a + second[FORCES] * b).with_columns(case=pl.lit(name))
        for name, a, b in zip(*factors.values(), strict=True)
    )
    assert_allclose(steel(table, combinations=factors), steel(combined), atol=0.21)


@pytest.mark.parametrize(
    "flags",
    [
        "--concrete C30",
        "--fcd 20",
        "--steel S355",
        "--alpha-cc 85",
        "--gamma-c 0.15",
        "--gamma-s 0.87",
        "--creep -1",
        "--efficiency 1",
        "--exact",
        "--vertical x",
        "--crack-width 0.3",
        "--crack-width 0 --sls S*",
        "--crack-width 30 --sls S* --diameter 12",
        "--diameter 0.012 --sls S*",
        "--diameter 70 --sls S*",
        "--sls QP*",
    ],
)
def test_a_bad_flag_is_named_and_nothing_is_written(tmp_path, capsys, flags):
    model(2).write_csv(tmp_path / "forces.csv")
    words = f"--axis-x 35 --axis-y 47 --concrete C30/37 {flags}".split()
    output = tmp_path / "steel.csv"
    assert _cli.main(["design", str(tmp_path / "forces.csv"), *words, "-o", str(output)]) == 2
    assert flags.split()[0] in capsys.readouterr().err
    assert not output.exists()


def test_averaging_keeps_the_pull_of_links_that_it_makes_necessary():
    # Case B is the same at every point in bending, so there is no peak of it to spread.
    peak = np.arange(9) == 4
    strip = pl.DataFrame({"point": list("abcdefghi"), "y": np.arange(9) / 4})
    first = strip.with_columns(case=pl.lit("A"), mx=20.0 + 180 * peak, vx=220.0 * peak)
    second = strip.with_columns(case=pl.lit("B"), mx=np.full(9, 80.0), vx=150.0 * peak)
    line = pl.concat([first, second]).with_columns(my=0.0, mxy=0.0, vy=0.0, x=0.0)
    table = pl.concat([line, line.with_columns(pl.col("point") + "2", x=0.25)])
    design = project.design(table, average=2.0, **SECTION)
    assert project.check(table.filter(case="B"), bars=design, **SECTION)
