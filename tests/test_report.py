"""The report of a project: what it holds, and how it is written."""

import base64
import hashlib
import html
import io
import re
import subprocess
import sys

import numpy as np
import polars as pl
import pytest
from PIL import Image, ImageColor

import calcs
from calcs import membrane, project
from calcs.display import COLOURS, _signs, report, steps

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
TABLE = """point,case,x,y,nx,ny,nxy,mx,my,mxy
span,dead,0,0,0,0,0,60,10,0
span,live,0,0,0,0,0,100,0,0
across,dead,1,0,0,0,0,5,50,0
across,live,1,0,0,0,0,5,20,0
support,dead,0,1,50,0,0,-80,-30,5
support,live,0,1,0,0,0,10,0,0
column,dead,1,1,0,0,0,1,1,0
column,live,1,1,-9900,0,0,0,0,0
"""


def words(page):
    bare = re.sub(r"<style>.*?</style>|</?(m[a-z]+|wbr|span|bdi|b)\b[^>]*>", "", page, flags=re.S)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", bare)).split())


def pictures(page):
    found = re.findall(r"base64,([^\"]+)", page)
    return [np.array(Image.open(io.BytesIO(base64.b64decode(p))).convert("RGB")) for p in found]


def has_red(picture):
    return (np.abs(picture - np.array(ImageColor.getrgb(COLOURS["red"]))).max(axis=-1) < 12).any()


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    path = tmp_path_factory.mktemp("input") / "forces.csv"
    path.write_text(TABLE)
    return path


@pytest.fixture(scope="module")
def design(source):
    return project.design(source, **SECTION)


@pytest.fixture(scope="module")
def page(design):
    return report(design, title="Car park", author="Design office", date="1 May").html


def test_it_holds_the_input_and_the_record(page, source, design):
    for expected in (
        *("Car park", "Design office", "1 May", "8 rows, 4 points, 2 cases", "250 mm", "435 MPa"),
        *("35 mm (x) and 47 mm (y)", "Punching", "Detailing", "local z"),
        f"calcs {calcs.__version__}",
        design.command,
        hashlib.sha256(source.read_bytes()).hexdigest(),
    ):
        assert expected in words(page)


def test_each_layers_peak_is_worked_under_the_case_that_causes_it(page, design):
    shown = words(page)
    assert f"x bottom {design.steel[0, 0]:.1f} span 0, 0, 0 live" in shown
    parts = re.split(r"Point (\w+): most ([a-z ]+) steel", shown)[1:]
    found = {point: (why, steps) for point, why, steps in zip(*[iter(parts)] * 3, strict=True)}
    assert [(point, why) for point, (why, _) in found.items()] == [
        ("span", "x bottom"),
        ("across", "y bottom"),
        ("support", "x top and y top"),
    ]
    for point, case in (("span", "live"), ("across", "dead"), ("support", "dead")):
        assert f"Concrete, under case {case}" in found[point][1]
        assert all(word in found[point][1] for word in ("Equilibrium", "Ø", "utilisation of"))
    assert "=1134 mm²/m" in found["span"][1]  # by hand, from a block 24.67 mm deep
    assert "✗" not in shown


def test_a_point_with_no_design_is_announced_listed_and_mapped(page):
    assert "No safe design at 1 of 4 points" in words(page)
    assert "column live concrete crushes −9900 0 0 0 0 0" in words(page)
    assert has_red(pictures(page)[1])


def test_a_sound_design_has_no_red():
    page = report(project.design({"x": [0, 1], "y": [0, 1], **moments(50, 9)}, **SECTION)).html
    banner = words(re.search(r'<p class="verdict">.*?</p>', page)[0])
    assert banner.startswith("1 check passes at 2 of 2 points. No design code was applied.")
    assert "Transverse shear no code – – not checked" in words(page)
    assert not has_red(pictures(page)[1])


def moments(*mx):
    return {"mx": list(mx), "my": [0.0] * len(mx), "mxy": [0.0] * len(mx)}


def test_rules_appear_in_the_steps_and_warnings_on_the_first_page():
    forces = {"point": ["a"], "case": ["ULS Max"], **moments(100)}
    run = project.design(forces, **SECTION, minimum=150, transverse=0.2, positive_moment="top")
    shown = words(report(run).html)
    assert "0.2×(1134×10−6))=226.9 × 10 −6 m²/m=226.9 mm²/m" in " ".join(shown.split())
    assert "x bottom 150.0 the minimum" in shown and "opposite sign" in shown
    assert "envelopes" in shown.partition("Input")[0]
    assert "Maps" not in shown and "✗" not in shown


def test_a_report_in_which_every_point_fails():
    forces = {"x": [0, 0], "y": [0, 0], **moments(9000, -9000)}
    shown = words(report(project.design(forces, **SECTION)).html)
    assert "No safe design at 2 of 2" in shown and "Most steel" not in shown


def test_a_check_works_its_worst_point_and_its_worst_that_passes(source):
    run = project.check(source, **SECTION, net="12@110")
    shown = words(report(run, points=["across"]).html)
    assert "The bars fail at 2 of 4 points" in shown
    worked = re.findall(r"Point (\w+): (?:utilisation|on request)", shown)
    assert worked == ["column", "support", "across"]
    assert f"span live utilisation {run.utilisation[0]:.3f}" in shown
    crushing = float(re.search(r"Point column: utilisation (\S+)", shown)[1])
    assert crushing == pytest.approx(0.99 * 9900 / (20 * 250 + 2 * 1.028 * 400), abs=2e-3)


def test_a_check_of_a_design_that_left_a_point_bare(source, design):
    shown = words(report(project.check(source, design, **SECTION)).html)
    assert "no bars given" in shown and "The bars given. Each layer" in shown
    bare = project.check(moments(50), **SECTION, net=0)
    assert "No share of case" in words(report(bare).html)


def test_a_large_report_is_small_and_names_every_failure():
    x, y = np.divmod(np.arange(100_000), 400)
    crushed = np.random.default_rng(0).random(len(x)) < 0.04
    forces = {"x": x / 10, "y": y / 10, "nx": -9900.0 * crushed, "ny": y * 1.0, "nxy": x * 1.0}
    page = report(project.design(pl.DataFrame(forces), **SECTION)).html
    listed = re.findall(r"<bdi>(\d+)</bdi>", page.partition("Every point that fails")[2])
    assert [int(label) - 1 for label in listed] == np.flatnonzero(crushed).tolist()
    assert len(page.encode()) < 700_000


@pytest.mark.parametrize("panel", _signs._PANELS, ids=lambda panel: panel[0])
def test_the_drawn_arrows_are_positive_resultants(panel):
    """On the edge that faces +i, a positive n_ij acts along +j, and m_ij is its first moment."""
    _, moment, edges = panel
    for normal, sense, name in edges:
        i, j = int(normal.argmax()), int(sense.argmax())
        assert name.strip("nm_{}") == ("xy" if i != j else "xy"[i]) and name[0] == "nm"[moment]
        arrows = _signs.arrows(normal, sense, moment)
        force = sum((tip - tail)[j] for tail, tip in arrows)
        couple = sum((tip - tail)[j] * tail[2] for tail, tip in arrows)
        assert (force > 1e-9, couple > 1e-9) == (not moment, moment)
    assert _signs._VIEW[2].tolist() == [0, -1]


def test_steps_of_a_project_go_by_label(design):
    assert "Point column" in steps(design).html
    shown = words(steps(design, at="span", case="dead").html)
    assert "Concrete, under case dead" in shown and "1 of the 4 points fails" in shown
    for options in ({"at": "nowhere"}, {"at": 4}, {"case": "wind"}, {"case": 2}):
        with pytest.raises(ValueError, match="no (point|case)"):
            steps(design, **options)


def test_it_is_written_whole_and_never_over_the_input(design, source, tmp_path):
    made = report(design, tmp_path / "r.html", title="Ünïcode \udcff")
    assert (tmp_path / "r.html").read_text(encoding="utf-8") == made.html
    for path, options in (
        (source, {}),
        (tmp_path / "r.pdf", {}),
        (tmp_path / "missing" / "r.html", {}),
        (tmp_path / "r.html", {"points": ["nowhere"]}),
    ):
        with pytest.raises(ValueError):
            report(design, path, **options)
    assert source.read_text() == TABLE
    assert [p.read_text(encoding="utf-8") for p in tmp_path.iterdir()] == [made.html]


def test_a_methods_report_cites_its_source_and_announces_a_failure():
    wall = {"fyd": 500, "fcd": 30}
    sound = words(report(membrane.reinforce(1200, -200, -400, h=100, **wall), units="N, mm").html)
    assert "(3200 mm²/m)" in sound and "TU Delft" in sound and "Kemp" not in sound
    assert "not met" not in sound
    crushed = words(report(membrane.reinforce(1200, -200, -400, h=10, **wall)).html)
    assert "not met" in crushed.partition("Not checked")[0]


def test_it_needs_none_of_the_books_packages(source):
    code = (
        "import sys, calcs\n"
        "sys.modules.update(dict.fromkeys(['sympy', 'IPython', 'ipywidgets', 'pandas']))\n"
        f"print(len(calcs.display.report(calcs.project.design({str(source)!r}, **{SECTION})).html))"
    )
    assert int(subprocess.check_output([sys.executable, "-c", code])) > 10_000


def test_labels_stay_text():
    mark = "<script>$x$</script>"
    run = project.design(
        {"point": [mark, "b" + mark], "case": [mark] * 2, **moments(50, 9e3)}, **SECTION
    )
    for page in (report(run, title=mark, author=mark, date=mark).html, steps(run, at=mark).html):
        assert "<script" not in page and mark in words(page)
