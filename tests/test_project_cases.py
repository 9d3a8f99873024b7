"""Combining a table's cases, and picking those for strength."""

import hashlib
import html
import pickle
import re
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

from calcs import _cli, project
from calcs.display import report, steps
from calcs.io import InputError, read_forces
from calcs.project import _solve

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
FLAGS = [f"--{name.replace('_', '-')}={value}" for name, value in SECTION.items()]
NAMES = ["nx", "ny", "nxy", "mx", "my", "mxy"]
FORCES = """point,case,mx,my,mxy
span,G,40,0,0
span,Q,30,0,0
span,W,10,0,0
support,W,20,0,0
support,G,-20,0,0
support,Q,-10,0,0
"""
FACTORS = """combination,G,Q,W
ULS1,1.35,1.5,
ULS2,1,,-1.5
QP,1,0.3,
"""


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f.csv").write_text(FORCES)
    Path("c.csv").write_text(FACTORS)


def beam(moment):
    """mm²/m of x bars for kNm/m, by a rectangular block at the full strength."""
    return 1e3 * (215 - np.sqrt(215**2 - 2e3 * moment / 20)) * 20 / 435


def words(page):
    bare = re.sub(r"<style>.*?</style>|</?(bdi|b)>", "", page, flags=re.S)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", bare)).split())


def test_combinations_match_a_hand_calculation():
    run = project.design("f.csv", combinations="c.csv", sls="QP", **SECTION)
    span, support = 1.35 * 40 + 1.5 * 30, 20 + 1.5 * 20
    assert_allclose(run.steel, [[beam(span), 0, 0, 0], [0, 0, beam(support), 0]], atol=1)
    assert run.table["case"].to_list() == ["ULS1", "ULS2"]
    assert run.point("support").cases == ("ULS1", "ULS2")
    assert_allclose(run.point("support").forces.mx, [-42e3, -50e3])
    assert run.warnings == ()


@pytest.mark.parametrize("seed", range(3))
def test_combining_equals_a_table_that_was_combined_beforehand(seed, monkeypatch):
    monkeypatch.setattr(_solve, "BATCH_ROWS", 20)
    rng = np.random.default_rng(seed)
    # Sixteenths and whole numbers add up exactly, so both routes give the solver the same forces.
    index = pd.MultiIndex.from_product(
        [range(12), ["G", "Q10", "Q2", "W"]], names=["point", "case"]
    )
    forces = pd.DataFrame(rng.integers(-15, 16, (48, 6)), index, NAMES).reset_index()
    forces = forces.sample(frac=1, random_state=seed)
    factors = pd.DataFrame(rng.integers(-24, 25, (7, 4)) / 16, columns=["W", "Q2", "G", "Q10"])
    factors.insert(0, "combination", ["U1", "U2", "S1", "U3", "U4", "S2", "U5"])
    terms = forces.merge(factors.melt("combination", var_name="case"), on="case")
    terms[NAMES] = terms[NAMES].mul(terms["value"], axis=0)
    sums = terms.groupby(["point", "combination"], sort=False)[NAMES].sum().reset_index()
    sums = sums[sums["combination"].str[0] == "U"].rename(columns={"combination": "case"})

    cases = {"combinations": factors, "sls": "S*"}
    design = project.design(forces, **cases, **SECTION)
    assert design.table.equals(project.design(sums, **SECTION).table)
    check = project.check(forces, design, **cases, **SECTION)
    assert check and check.table.equals(project.check(sums, design, **SECTION).table)
    for i, areas in enumerate(design.steel):
        again = design.point(i).result
        assert_allclose(1e3 * again.asx_bot, areas[0], atol=0.1)


@pytest.mark.parametrize(
    ("patterns", "expected"),
    [
        ({}, ("ULS1", "ULS2", "QP")),
        ({"uls": "ULS*"}, ("ULS1", "ULS2")),
        ({"uls": ["QP", "ULS[2-9]"]}, ("ULS2", "QP")),
        ({"sls": "?P"}, ("ULS1", "ULS2")),
        ({"uls": "*", "sls": "QP"}, ("ULS1", "ULS2", "QP")),
    ],
)
def test_patterns_apply_after_combining(patterns, expected):
    run = project.design("f.csv", combinations="c.csv", **patterns, **SECTION)
    assert run.point(0).cases == expected


def test_patterns_pick_the_cases_of_a_ragged_table():
    forces = {
        "point": ["a", "a", "a", "b", "b", "c"],
        "case": ["U[1]", "DEAD", "U2", "Max", "U2", "U[1]"],
        "mx": [50, 900, 60, 900, 70, 80],
    }
    forces |= dict.fromkeys(["my", "mxy"], [0] * 6)
    run = project.design(forces, uls=["U[1]", "U2"], **SECTION)
    assert_allclose(run.steel[:, 0], beam(np.array([60, 70, 80])), atol=1)
    assert run.table["case"].to_list() == ["U2", "U2", "U[1]"]
    said = " ".join(run.warnings)
    assert "picks them: 2 cases ('Max', 'DEAD')" in said
    assert "unfactored" not in said and "envelope" not in said


def test_unfactored_cases_draw_a_warning_only_if_they_are_designed_alone():
    table = read_forces("f.csv")
    assert "--combinations" in project.design(table, **SECTION).warnings[0]
    combined = project.design(table, combinations="c.csv", **SECTION)
    assert combined.warnings == ()
    assert "--combinations" in project.design(combined.source, **SECTION).warnings[0]


@pytest.mark.parametrize(
    "factors",
    [
        "combination,G,Q\nULS,1.35,1.5\nQP,1,0.3",
        "combination,G,Q,W\nULS,1.35,1.5,0\nQP,1,0.3,",
        "combination,G,Q,W\nULS,1.35,1.5,\nQP,1,0.3,0.2",
    ],
)
def test_a_case_that_adds_no_steel_is_never_dropped_in_silence(factors):
    Path("c.csv").write_text(factors)
    (warning,) = project.design("f.csv", combinations="c.csv", sls="QP", **SECTION).warnings
    assert "no combination" in warning and "'W'" in warning


def test_a_point_may_lack_a_case_that_no_picked_combination_uses():
    Path("f.csv").write_text(FORCES.replace("span,W,10,0,0\n", ""))
    run = project.design("f.csv", combinations="c.csv", uls="ULS1", **SECTION)
    assert_allclose(run.steel.max(axis=1), beam(np.array([99, 42])), atol=1)


@pytest.mark.parametrize("command", [["design"], ["check", "--net=12@100"]])
@pytest.mark.parametrize(
    ("change", "flags", "message"),
    [
        ((",W\n", ",Snow\n"), "--combinations c.csv", "c.csv, row 1, column 'Snow'.* no such case"),
        (
            ("support,Q,-10,0,0\n", ""),
            "--combinations c.csv",
            "'ULS1' needs the case 'Q', which f.csv lacks at point 'support'",
        ),
        (None, "--combinations c.csv --uls ULS1 --uls G", "--uls: 'G' matches no combination"),
        (None, "--sls QP*", r"--sls: 'QP\*' matches no case; there are 'G', 'Q', 'W'"),
        (None, "--uls g", "--uls: 'g' matches no case"),
        (None, "--sls *", "none is left for strength"),
        (("support,Q", "support,S"), "--uls Q", "--uls: .*no case for strength at point 'support'"),
        (("span,W", "edge,W"), "--sls W", "--sls: .*no case for strength at point 'edge'"),
        (("ULS2,1,,-1.5", "ULS2,0,0,0"), "--combinations c.csv --uls ULS2", "every factor .* zero"),
        (("1.35", "1e308"), "--combinations c.csv", "'ULS1'|row 2"),
        (None, "--combinations absent.csv", "absent.csv: cannot be read"),
        (None, "--combinations c.csv -o c.csv", "also an input"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(command, change, flags, message, capsys):
    for path in (Path("f.csv"), Path("c.csv")) if change else ():
        path.write_text(path.read_text().replace(*change))
    status = _cli.main([*command, "f.csv", *FLAGS, "-o", "s.csv", *flags.split()])
    error = capsys.readouterr().err
    assert (status, error.count("\n"), Path("s.csv").exists()) == (2, 1, False)
    assert re.search(message, error), error


def test_a_pattern_must_be_text():
    with pytest.raises(InputError, match="uls: a pattern must be text"):
        project.design("f.csv", uls=101, **SECTION)


def test_the_summary_and_the_report_say_what_was_done(capsys):
    cases = ["--combinations", "c.csv", "--sls", "QP"]
    assert _cli.main(["design", "f.csv", *FLAGS, *cases, "-o", "s.csv", "--report", "r.html"]) == 0
    page = words(Path("r.html").read_text(encoding="utf-8"))
    for shown in (capsys.readouterr().out, page):
        assert "2 combinations ('ULS1', 'ULS2')" in shown
        assert "1 combination ('QP'); set aside, and not checked" in shown
    assert "ULS1 strength 1.35 × G + 1.5 × Q ULS2 strength 1 × G − 1.5 × W" in page
    assert "QP service: not checked 1 × G + 0.3 × Q" in page
    assert hashlib.sha256(Path("c.csv").read_bytes()).hexdigest() in page
    assert "✗" not in page
    assert _cli.main(["check", "f.csv", *FLAGS, *cases, "--bars", "s.csv", "-o", "u.csv"]) == 0
    assert _cli.main(["check", "f.csv", *FLAGS, *cases, "--net", "12@150", "-o", "u.csv"]) == 1


def test_a_failing_point_is_reported_with_its_combined_forces():
    run = project.design("f.csv", combinations={"combination": ["huge"], "G": [100]}, **SECTION)
    assert "span huge concrete crushes 0 0 0 4000 0 0" in words(report(run).html)


def test_the_factors_are_never_overwritten_and_their_names_stay_text():
    mark = "<script>x</script>"
    for path in (Path("f.csv"), Path("c.csv")):
        path.write_text(path.read_text().replace("G", mark).replace("ULS1", f"={mark}"))
    run = project.design("f.csv", combinations="c.csv", **SECTION)
    for save in (run.save, lambda path: run.save("s.csv", report=path)):
        with pytest.raises(InputError, match="also an input"):
            save("c.csv")
    for page in (report(run).html, steps(run, case=f"={mark}").html):
        assert "<script" not in page and mark in words(page)
    run.save("s.csv")
    assert pl.read_csv("s.csv")["case"][0] == f"'={mark}"


def test_a_run_does_not_grow_with_the_number_of_combinations():
    forces = {"point": np.arange(300), "case": ["G"] * 300, "mx": np.linspace(0, 50, 300)}
    forces |= dict.fromkeys(["my", "mxy"], np.zeros(300))

    def size(count):
        factors = {"combination": [f"U{i}" for i in range(count)], "G": np.linspace(1, 2, count)}
        return len(pickle.dumps(project.design(forces, combinations=factors, **SECTION)))

    assert size(50) < 1.1 * size(2)


@pytest.mark.parametrize(
    ("names", "warns"),
    [
        (["SLS1", "QP"], True),
        (["3: Service", "ELS car"], True),
        (["SLS1", "ULS1"], False),
        (["ULS characteristic wind"], False),
        (["Wheels", "Services"], False),
    ],
)
def test_strength_under_service_loads_alone_draws_a_warning(names, warns):
    zeros = [0] * len(names)
    forces = {"point": zeros, "case": names, "mx": zeros, "my": zeros, "mxy": zeros}
    assert ("named like a service load" in repr(project.design(forces, **SECTION))) == warns


def test_combinations_with_no_partial_factor_draw_a_warning():
    def said(**options):
        return repr(project.design("f.csv", **options, **SECTION))

    plain_sum = {"combination": ["C1"], "G": [1], "Q": [1], "W": [1]}
    assert "No factor for strength is above 1" in said(combinations=plain_sum)
    assert "No factor" not in said(combinations="c.csv")
    assert "named like a service load ('QP')" in said(combinations="c.csv", uls="QP")


def test_the_summary_says_when_the_bars_are_turned():
    assert "Directions" not in repr(project.design("f.csv", **SECTION))
    turned = project.design("f.csv", **SECTION, angle_x=30)
    assert "x bars at 30° and y bars at 120°" in repr(turned)
