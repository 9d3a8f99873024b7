"""The commands and their Python face, from a table to the files written."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from calcs import Forces, _cli, project, shell
from calcs.io import InputError, _progress, _write
from calcs.project import _solve

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
FLAGS = [word for k, v in SECTION.items() for word in (f"--{k.replace('_', '-')}", str(v))]
LAYERS = ["asx_bot", "asy_bot", "asx_top", "asy_top"]
NAMES = ["nx", "ny", "nxy", "mx", "my", "mxy"]
SLAB = "point,case,mx,my,mxy\nB,light,20,0,0\nA,light,-30,0,0\nB,heavy,100,0,0\n"


def beam(moment, depth, strength=12):
    """mm²/m for kNm/m, by the rectangular block."""
    block = depth - np.sqrt(depth**2 - 2e3 * moment / strength)
    return 1e3 * block * strength / 435


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("f.csv").write_text(SLAB)

    def run(*words):
        try:
            status = _cli.main(words)
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def rows(path="s.csv"):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_design_matches_a_hand_calculation(run):
    status, out, err = run("design", "f.csv", *FLAGS, "--efficiency", "1", "-o", "s.csv")
    assert (status, "error" in err) == (0, False)
    b, a = rows()
    assert list(b)[:7] == ["point", *LAYERS, "status", "case"]
    assert (b["point"], b["status"], b["case"], a["point"]) == ("B", "ok", "heavy", "A")
    assert 0 <= float(b["asx_bot"]) - beam(100, 215, 20) < 1
    assert 0 <= float(a["asx_top"]) - beam(30, 215, 20) < 1
    assert [float(b[name]) for name in LAYERS[1:]] == [0, 0, 0]
    for part in ("3 rows, 2 points, 2 cases", "kNm/m", "pulls the bottom face", "2 of 2 points"):
        assert part in out


def test_positive_moment_exchanges_the_faces():
    forces = dict(zip(NAMES, [[100], [50], [200], [40], [-10], [30]], strict=True))
    bottom = project.design(forces, **SECTION)
    top = project.design(forces, **SECTION, positive_moment="top")
    assert_allclose(top.steel, bottom.steel[:, [2, 3, 0, 1]], atol=0.11)
    assert "pulls the top face (as stated)" in repr(top)


def test_a_wall_by_hand():
    wall = project.design({"nx": [870], "ny": [0], "nxy": [435]}, **SECTION)
    assert_allclose(wall.steel, [[1500, 500, 1500, 500]], atol=0.5)


def test_covers_minimum_and_the_twenty_percent_rule(run):
    rules = ["--axis-x-top", "65", "--transverse", "0.2", "--minimum", "100", "--efficiency", "1"]
    assert run("design", "f.csv", *FLAGS, *rules, "-o", "s.csv")[0] == 0
    b, a = rows()
    assert float(a["asx_top"]) == pytest.approx(beam(30, 185, 20), abs=1)
    assert float(b["asy_bot"]) == pytest.approx(0.2 * beam(100, 215, 20), abs=0.3)
    assert b["asx_top"] == a["asy_bot"] == "100.0"
    nothing = {"mx": [0], "my": [0], "mxy": [0]}
    assert_array_equal(project.design(nothing, **SECTION, minimum_percent=0.12).steel, 300)
    assert_array_equal(project.design(nothing, **SECTION, minimum="8@200").steel, 251.4)


def test_a_thickness_column_serves_instead():
    forces = {"thickness (m)": [0.2, 0.4], "mx": [50, 50], "my": [0, 0], "mxy": [0, 0]}
    result = project.design(forces, **SECTION, efficiency=1)
    assert_allclose(result.steel[:, 0], beam(50, np.array([165, 365]), 20), atol=1)
    assert "250 mm that was also given is not used" in result.warnings[0]
    with pytest.raises(InputError, match="row 1, column 'thickness .m.': bars 47 mm"):
        project.design(forces | {"thickness (m)": [0.2, 0.05]}, **SECTION)


def test_an_axis_distance_that_looks_like_cm_draws_a_warning():
    forces, near = {"mx": [5], "my": [0], "mxy": [0]}, SECTION | {"axis_y_top": 5}
    for run in (project.design(forces, **near), project.check(forces, net=500, **near)):
        assert any("only 5 mm from a face" in warning for warning in run.warnings)
    thin = project.design(forces, **near | {"thickness": 98})
    assert not any("from a face" in warning for warning in thin.warnings)


def ragged(points=60):
    rng = np.random.default_rng(3)
    pairs = rng.permutation(points * 4)[: points * 3]
    values = rng.normal(size=(len(pairs), 6)) * [200, 200, 100, 30, 30, 15]
    frame = pd.DataFrame(values, columns=NAMES)
    return frame.assign(point=pairs // 4, case=[f"c{pair % 4}" for pair in pairs])


def test_ragged_batches_give_each_point_its_own_design(monkeypatch):
    monkeypatch.setattr(_solve, "BATCH_ROWS", 10)
    frame = ragged()
    result = project.design(frame, **SECTION)
    section = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
    assert result.to_pandas()["point"].tolist() == frame["point"].unique().astype(str).tolist()
    for label, own in frame.sort_values("case").groupby("point"):
        forces = Forces(*(own[NAMES].to_numpy() * [1, 1, 1, 1e3, 1e3, 1e3]).T)
        alone, point = shell.design(forces, section), result.point(str(label))
        excess = [point.row[name] - 1e3 * getattr(alone, name) for name in LAYERS]
        assert min(excess) > -1e-9 and max(excess) <= 0.1
        assert point.row["case"] == own["case"].iloc[alone.case] == point.cases[point.result.case]
        assert np.abs(point.result.state.residual(forces)).max() < 1e-3


@pytest.mark.parametrize("name", ["s.csv", "s.tsv", "s.xlsx"])
def test_a_written_design_passes_its_check(run, name):
    ragged().assign(panel="=A/B").to_csv("f.csv", index=False)
    assert run("design", "f.csv", *FLAGS, "-o", name)[0] == 0
    assert run("check", "f.csv", *FLAGS, "--bars", name, "-o", "u.csv")[0] == 0
    used = [float(row["utilisation"]) for row in rows("u.csv")]
    assert max(used) <= 1 and np.median(used) > 0.99


def test_an_exact_design_passes_its_check():
    frame = ragged(4)
    design = project.design(frame, **SECTION, exact=True)
    assert set(design.table["method"]) == {"exact"}
    assert project.check(frame, design, **SECTION, exact=True).utilisation.max() <= 1


def test_check_of_a_uniform_net(run):
    net = ["--net", "12@150", "--asx-top", "0", "--efficiency", "1"]
    assert run("check", "f.csv", *FLAGS, *net, "-o", "s.csv")[0] == 1
    force = 435 * np.pi * 36 / 150
    b, a = rows()
    assert (b["status"], b["case"], b["asx_bot"]) == ("over-utilised", "heavy", "753.9")
    assert float(b["utilisation"]) == pytest.approx(1e5 / force / (215 - force / 40), abs=2e-3)
    assert float(a["utilisation"]) > 1


def test_no_safe_design_gives_empty_cells_and_status_1(run):
    Path("f.csv").write_text(SLAB + "C,heavy,2000,0,0\n")
    status, out, _ = run("design", "f.csv", *FLAGS, "-o", "s.csv")
    assert status == 1 and "point 'C'" in out
    assert [rows()[2][name] for name in (*LAYERS, "status")] == [""] * 4 + ["concrete crushes"]
    files = ["--bars", "s.csv", "-o", "u.csv", "--report", "r.html"]
    assert run("check", "f.csv", *FLAGS, *files)[0] == 1
    assert "no bars given" in Path("r.html").read_text(encoding="utf-8")
    assert [row["status"] for row in rows("u.csv")] == ["ok", "ok", "no bars given"]


def test_over_reinforced_points_draw_a_warning():
    result = project.design({"mx": [100, 400], "my": [0, 0], "mxy": [0, 0]}, **SECTION)
    assert result.table["over_reinforced"].to_list() == [False, True]
    assert result.table["compression_steel"].to_list() == [False, True]
    assert "compression steel: 1, such as '2'" in result.warnings[0]
    assert "Over-reinforced points: 1, such as '2'" in result.warnings[1]


def test_a_high_class_is_asked_for_and_costs_steel():
    forces = {"mx": [600], "my": [0], "mxy": [0]}
    strong = SECTION | {"fcd": 0.85 * 60 / 1.5}
    guessed, given = project.design(forces, **strong), project.design(forces, **strong, fck=60)
    assert any("--fck" in text for text in guessed.warnings)
    assert not any("--fck" in text for text in given.warnings)
    assert given.steel.sum() > 1.05 * guessed.steel.sum()
    with pytest.raises(InputError, match="fck"):
        project.design(forces, **strong, fck=30)


def test_turned_bars_in_design_check_and_report(run):
    Path("f.csv").write_text("mx,my,mxy\n60.5,20.5,0\n")
    turned = [*FLAGS, "--angle-x", "45", "--efficiency", "1"]
    assert run("design", "f.csv", *turned, "-o", "s.csv", "--report", "r.html")[0] == 0
    # Along the bars the moments are 40.5 each way and a twist of 20, so each layer needs 60.5.
    # The concrete's force is not along the bars, which changes the lever arms a little.
    found = [float(rows()[0][name]) for name in LAYERS]
    assert found == pytest.approx([beam(60.5, 215, 20), beam(60.5, 203, 20), 0, 0], rel=0.015)
    page = Path("r.html").read_text(encoding="utf-8")
    assert "x bars at 45° and y bars at 135°" in page and "✗" not in page
    assert run("check", "f.csv", *turned, "--bars", "s.csv")[0] == 0
    assert run("check", "f.csv", *turned, "--angle-y", "100", "--bars", "s.csv")[0] == 1
    status, _, err = run("design", "f.csv", *FLAGS, "--angle-y", "1.57")
    assert status == 2 and "--angle-y" in err and "degrees" in err


def test_the_flags_for_a_reversed_moment_and_for_the_greatest_steel(run):
    Path("f.csv").write_text("point,case,mx,my,mxy\nA,1,150,0,0\nA,2,-8,0,0\n")
    assert run("design", "f.csv", *FLAGS, "--tension-face-only", "-o", "s.csv")[0] == 0
    assert float(rows()[0]["asx_top"]) == pytest.approx(beam(8, 215, 20), abs=0.1)
    assert run("design", "f.csv", *FLAGS, "--maximum-percent", "0.5", "-o", "s.csv")[0] == 1
    assert (rows()[0]["status"], rows()[0]["asx_bot"]) == ("too much steel", "")
    assert run("design", "f.csv", *FLAGS, "--tension-face-only", "--exact")[0] == 2


@pytest.mark.parametrize(
    ("bars", "message"),
    [
        ({"point": ["A"]}, "no row for point 'B'"),
        ({"point": ["A", "B"], "asx_top": [1, -1]}, "row 1, column 'asx_top'.*negative"),
        ({"point": ["A", "B"], "asx_top": [1, None]}, "row 1, column 'asx_top'.*empty"),
        ({"point": ["A", "B", "A"], "asx_top": [1, 1, 2]}, "row 2.*also in row 0"),
    ],
)
def test_faulty_bars(run, bars, message):
    frame = pd.DataFrame(dict.fromkeys(LAYERS, 500) | bars)
    with pytest.raises(InputError, match=message):
        project.check("f.csv", frame, **SECTION)


def test_bars_by_panel_in_other_units():
    forces = {"panel": [1, 1, 2], "node": [1, 2, 2], "nx": [435] * 3, "ny": [0] * 3, "nxy": [0] * 3}
    bars = {"Panel": [2, 1]} | {f"{name} (cm²/m)": [20, 10] for name in LAYERS}
    assert_allclose(project.check(forces, bars, **SECTION).utilisation, [0.5, 0.5, 0.25], atol=2e-3)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("design f.csv --thickness 0.25", "--thickness: .*not metres; for 0.25 m write 250"),
        ("design f.csv --thickness 25", "--thickness: bars 47 mm"),
        ("design f.csv --thickness nan", "--thickness: must be a finite"),
        ("design f.csv --axis-y 0.047", "--axis-y: must be from"),
        ("design f.csv --fcd 20e6", "--fcd: must be from"),
        ("design f.csv --fcd 13,3", "decimal point"),
        ("design f.csv --transverse 20", "0.2 is the 20 % rule"),
        ("design f.csv --minimum -1", "--minimum: must be"),
        ("design f.csv --column mx", "NAME=HEADING"),
        ("design absent.csv", "absent.csv: cannot be read"),
        ("design . ", "cannot be read"),
        ("design f.csv -o f.csv", "also an input"),
        ("design f.csv -o link.csv", "also an input"),
        ("design f.csv --report s.csv", "also another output"),
        ("design f.csv --report absent/r.html", "folder does not exist"),
        ("design f.csv -o s.xls", "written as .csv"),
        ("check f.csv", "--bars: give either"),
        ("check f.csv --bars s.csv", "also an input"),
        ("check f.csv --asx-bot 500", "--asy-bot: is missing"),
        ("check f.csv --net 150@12", "diameter@spacing"),
    ],
)
def test_bad_input_is_one_line_and_touches_nothing(run, words, message):
    Path("s.csv").write_text("earlier")
    os.link("f.csv", "link.csv")
    command, table, *flags = words.split()
    status, out, err = run(command, table, *FLAGS, "-o", "s.csv", *flags)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert pd.Series([err]).str.contains(message)[0]
    assert sorted(os.listdir()) == ["f.csv", "link.csv", "s.csv"]
    assert (Path("s.csv").read_text(), Path("f.csv").read_text()) == ("earlier", SLAB)


def test_save_never_overwrites_an_input(run):
    with pytest.raises(InputError, match="also an input"):
        project.design("f.csv", **SECTION).save("./f.csv")


def test_a_failure_at_the_last_file_restores_the_first(run, monkeypatch):
    def replace(source, target, real=os.replace):
        if Path(target).name == "locked":
            raise PermissionError(13, "Permission denied")
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(InputError, match="locked: cannot be written"):
        _write.write_all({"f.csv": b"new", "fresh": b"new", "locked": b"new"})
    assert (os.listdir(), Path("f.csv").read_text()) == (["f.csv"], SLAB)


def test_labels_stay_text(run):
    labels = ["=1+1", "@A1", "-2+3", "-2", "007", "<script>alert(1)</script>", "$x$"]
    forces = pd.DataFrame({"point": labels, "case": "=cmd()", "mx": 10, "my": 0, "mxy": 0})
    result = project.design(forces, **SECTION)
    result.save("s.csv", report="r.html")
    assert [row["point"] for row in rows()] == ["'=1+1", "'@A1", "'-2+3", *labels[3:]]
    assert rows()[0]["case"] == "'=cmd()"
    assert "<script>alert" not in Path("r.html").read_text(encoding="utf-8")
    result.save("s.xlsx")
    cells = openpyxl.load_workbook("s.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in labels]


def test_without_an_output_the_table_goes_to_standard_output(run):
    status, out, err = run("design", "f.csv", *FLAGS)
    assert (status, out.count("\n"), out.startswith("point,asx_bot")) == (0, 3, True)
    assert "3 rows" in err


def test_the_example_prints_commands_that_work(run):
    status, out, _ = run("example")
    commands = [line.split()[1:] for line in out.splitlines() if line.startswith("  calcs")]
    assert (status, [run(*words)[0] for words in commands]) == (0, [0, 0])
    assert "calcs design bridge.csv" in Path("report.html").read_text(encoding="utf-8")
    Path("bridge.csv").write_text("mine")
    assert (run("example")[0], Path("bridge.csv").read_text()) == (2, "mine")


def test_a_fault_of_the_program_is_not_taken_for_a_verdict(run, monkeypatch):
    monkeypatch.setattr(shell, "design", lambda *_, **__: 1 / 0)
    assert run("design", "f.csv", *FLAGS)[0] == 3


def test_progress_only_on_a_terminal(monkeypatch):
    for terminal in (False, True):
        monkeypatch.setattr(sys.stderr, "isatty", lambda terminal=terminal: terminal)
        with _progress.bar("Solving", 10, "rows", True) as advance:
            advance(4)
            assert getattr(getattr(advance, "__self__", None), "n", None) == (
                terminal and 4 or None
            )


def test_a_run_with_no_report_loads_no_plotting(run):
    heavy = {"matplotlib", "calcs.display", "sympy", "pandas", "jinja2"}
    script = (
        "import sys; from calcs._cli import main; status = main(); "
        f"sys.exit(status or sorted({heavy} & set(sys.modules)) or 0)"
    )
    command = [sys.executable, "-c", script, "design", "f.csv", *FLAGS, "-o", "s.csv"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["check", "--net", "12/15"], "--net: '12/15' must be diameter@spacing, both in mm"),
        (["check", "--net", "5@12"], "--net: '5@12' must be diameter@spacing"),
        (["design", "--minimum", "2.5"], "--minimum: 2.5 is too small"),
        (["design", "--minimum-percent", "0.0013"], "--minimum-percent: 0.0013 is too small"),
        (["design", "-o", "out/"], "this is a folder"),
        (["design", "--report", "r.pdf"], "a report is an HTML file"),
        (["design", "--report", "-"], "a report is an HTML file"),
    ],
)
def test_slips_of_unit_and_of_file_name(run, words, message):
    status, _, err = run(*words, "f.csv", *FLAGS)
    assert (status, message in err, os.listdir()) == (2, True, ["f.csv"])


def test_the_example_can_be_piped(run):
    status, out, _ = run("example", "-o", "-")
    assert (status, out[:11], os.listdir()) == (0, "point,case,", ["f.csv"])


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_under_standard_output_is_one_message():
    with open("/dev/full", "wb") as full:
        command = [sys.executable, "-m", "calcs", "example", "-o", "-"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
