"""A project in a script: its arguments, its truth, and its life in other processes."""

import inspect
import os
import pickle
import pydoc
import subprocess
import sys
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

from calcs import _cli, project
from calcs.display import report
from calcs.io import read_forces
from released import surface

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
MANUAL = Path(__file__).parents[1] / "book/reference/command-line.md"


def moments(*mx):
    return {"mx": list(mx), "my": [0.0] * len(mx), "mxy": [0.0] * len(mx)}


def test_only_a_wholly_good_result_is_true():
    assert project.design(moments(50, 100), **SECTION)
    assert project.check(moments(50, 100), net=1500, **SECTION)
    crushed = project.design(moments(50, 9000), **SECTION)
    over_utilised = project.check(moments(50, 100), net=800, **SECTION)
    bare = project.check(moments(50, 0), crushed, **SECTION)
    for run in (crushed, over_utilised, bare):
        assert [bool(run), bool(run.point(0)), bool(run.point(1))] == [False, True, False]


@pytest.mark.parametrize("command", ["design", "check"])
def test_every_flag_is_an_argument_with_help_and_a_place_in_the_manual(command):
    function = getattr(project, command)
    flags = {flag.split()[1] for flag in surface.flags() if flag.startswith(f"{command} --")}
    assert [flag for flag in flags - {"--help"} if f"`{flag}`" not in MANUAL.read_text()] == []
    flags -= {"--help", "--output", "--report", "--title", "--author"}
    plural = {"--column": "--columns", "--sheet": "--sheets"}
    names = {plural.get(flag, flag)[2:].replace("-", "_") for flag in flags}
    arguments = inspect.signature(function).parameters
    assert names == set(arguments) - {"forces", "progress", "reading"}
    assert set(inspect.signature(read_forces).parameters) - {"table", "shears"} <= set(arguments)
    shown = pydoc.render_doc(function, renderer=pydoc.plaintext).partition("Args:")[2]
    assert [name for name in arguments if f"{name}: " not in shown] == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"axis_x": 35}, r"design\(\) missing .* 'axis_y'"),
        (SECTION | {"minimun": 300}, "unexpected keyword argument 'minimun'"),
        (SECTION | {"net": 300}, "unexpected keyword argument 'net'"),
    ],
)
def test_a_missing_or_unknown_argument_is_named(arguments, message):
    with pytest.raises(TypeError, match=message):
        project.design(moments(50), **arguments)


def test_the_recorded_call_gives_the_same_result(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f.csv").write_text("point,case,mx,my,mxy\na,one,50,9,1\na,two,90,9,1\n")
    shared = SECTION | {"positive_moment": "top", "uls": ["one"], "axis_x_top": 50}
    design = project.design(tmp_path / "f.csv", **shared, minimum=150, transverse=0.2)
    check = project.check("f.csv", **shared, net="12@150", asx_bot=0)
    for run in (design, check):
        assert eval(run.command, {"calcs": sys.modules["calcs"]}).table.equals(run.table)


def test_help_loads_neither_tables_nor_solvers(capsys):
    script = (
        "import sys; from calcs._cli import parser; parser().format_help(); "
        "print({'polars', 'numba', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
    with pytest.raises(SystemExit):
        _cli.main(["design", "--help"])
    shown = " ".join(capsys.readouterr().out.split())
    assert "as a share of --fcd. The default is 0.6." in shown and "the 20 % rule" in shown


def test_results_survive_pickling():
    design = project.design(moments(50, 9000), **SECTION, minimum=100)
    for run in (design, project.check(moments(50, 0), design, **SECTION)):
        copy = pickle.loads(pickle.dumps(run))
        assert copy.table.equals(run.table) and repr(copy) == repr(run)
        assert report(copy).html == report(run).html
        point = pickle.loads(pickle.dumps(run.point(0)))
        assert_array_equal(point.result.state.bars, copy.point(0).result.state.bars)


POOL = """
import multiprocessing

def work(mx):
    from calcs import project
    from calcs.io import _fork
    _fork._PATIENCE = {patience}
    return project.design({{"mx": [mx], "my": [0], "mxy": [0]}}, **{section})

if __name__ == "__main__":
    {parent}
    with multiprocessing.get_context({method!r}).Pool(1) as pool:
        try:
            print([round(run.steel[0, 0]) for run in pool.map_async(work, [100, 100]).get(200)])
        except RuntimeError as error:
            print(error)
"""
USED = "import polars; polars.Series([2, 1]).sort()"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize(
    ("method", "parent", "works"),
    [
        ("fork", "from calcs import project", True),
        ("fork", "from calcs import project; work(1)", False),
        ("fork", USED, False),
        ("spawn", USED, True),
    ],
)
def test_a_pool_works_or_says_what_to_do(method, parent, works, tmp_path):
    script = tmp_path / "pool.py"
    patience = 60 if works else 0.2
    script.write_text(POOL.format(method=method, parent=parent, section=SECTION, patience=patience))
    shown = subprocess.check_output([sys.executable, script], text=True)
    assert ("[1134, 1134]" if works else "get_context('spawn')") in shown


SPAN = {"point": ["span"], "mx": [100], "my": [0], "mxy": [0]}


@pytest.mark.parametrize("switch", ["exact", "tension_face_only"])
def test_a_switch_takes_no_text(switch):
    with pytest.raises(ValueError, match=f"{switch}: must be True or False, not 'no'"):
        project.design(SPAN, **SECTION, **{switch: "no"})


def test_turned_bars_are_not_taken_for_straight_ones_in_silence(tmp_path):
    assert "angle_x" not in project.design(SPAN, **SECTION).table.columns
    turned = project.design(SPAN, **SECTION, angle_x=30)
    assert turned.table.select("angle_x", "angle_y").row(0) == (30, 120)
    turned.save(tmp_path / "steel.csv")
    for bars in turned, tmp_path / "steel.csv":
        assert "--angle-x" in project.check(SPAN, bars, **SECTION).warnings[0]
        again = project.check(SPAN, bars, **SECTION, angle_x=30)
        assert again
        assert again.warnings == ()


@pytest.mark.filterwarnings("error")
def test_bars_that_cannot_fit_are_a_warning_of_the_run_and_its_report(tmp_path):
    used = project.check(SPAN, net=50_000, **SECTION)
    assert "fills over 8 % of the section" in used.warnings[0]
    used.save(report=tmp_path / "report.html")
    assert "fills over 8" in (tmp_path / "report.html").read_text(encoding="utf-8")
