"""The report of a run to the code: its table of checks, and its steps on a calculator."""

import re

import numpy as np
import pytest

from calcs import project
from calcs.display import report, steps
from test_report import pictures, words
from test_report_steps import CALCULATOR, lines, text_of

CODE = {"thickness": 250, "axis_x": 35, "axis_y": 47, "concrete": "C30/37"}
CRACKS = {"sls": "QP", "diameter": 12, "crack_width": 0.3}
NAMES = ("nx", "ny", "nxy", "mx", "my", "mxy", "vx", "vy")
POWER = re.compile(r'<span class="raw">(\S+) × 10<sup>(\S+)</sup>[^<]*</span>')
SMALL = {" ‰": "e-3", " mm²/m²": "e-6"}


def table(**points):
    """Each point has its forces by name, and 0.6 of them as its case in service."""
    rows = [
        (point, case, *(share * forces.get(name, 0.0) for name in NAMES))
        for point, forces in points.items()
        for case, share in (("ULS", 1), ("QP", 0.6))
    ]
    return dict(zip(("point", "case", *NAMES), map(list, zip(*rows, strict=True)), strict=True))


def checks(run):
    """{check: (clause, worst point, utilisation, result)} of the report's first table."""
    first = report(run).html.partition("<tbody>")[2].partition("</tbody>")[0]
    rows = [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in first.split("<tr>")[1:]]
    return {name: tuple(rest) for name, *rest in rows}


def audit(run, at):
    html = steps(run, at=at).html
    raw = POWER.sub(r"<b>\1e\2</b>", html)
    for unit, power in SMALL.items():
        raw = raw.replace(f"{unit}</b>", f"{power}</b>")
    found = [line for line in lines(re.sub(r"<b>\S+e\S\d+e\S\d</b>", "", raw)) if line[1]]
    assert len(found) > 30
    for keyed, printed in found:
        assert eval(keyed, CALCULATOR | {"ln": np.log}) == pytest.approx(printed, rel=4e-3), keyed
    return text_of(html)


@pytest.fixture(scope="module")
def design():
    forces = table(span={"mx": 300, "my": 40}, support={"mx": -90, "mxy": 25, "vx": 240, "vy": 90})
    return project.design(forces, **CODE, **CRACKS)


def test_the_table_of_checks_comes_first_and_the_banner_counts_it(design):
    rows = checks(design)
    assert rows["Transverse shear"] == (
        "6.2.2, 6.2.3",
        "support",
        "1.000",
        "pass, with links at 1 point",
    )
    depth = rows["Depth of the compression zone, in bending without thrust"]
    assert depth == ("5.6.3(2)", "span", "1.000", "pass")
    assert rows["Punching"] == ("6.4", "–", "–", "not checked")
    results = [row[-1].partition(",")[0] for row in rows.values()]
    banner = (
        f"{results.count('pass')} checks pass at 2 of 2 points. "
        f"Not checked: {results.count('not checked')} of the {len(rows)} items below."
    )
    assert banner in words(report(design).html)


def test_a_check_that_lacks_its_input_is_not_passed():
    run = project.design({"mx": [50], "my": [0], "mxy": [0]}, **CODE, detailing="none")
    rows = checks(run)
    assert rows["Transverse shear"][-1] == "not checked: no shears were read"
    assert rows["Crack width"][-1] == "not checked: no service cases"
    assert rows["Minimum bars and links"][-1] == "not checked: detailing is none"
    no_limit = project.design(table(a={"mx": 50}), **CODE, sls="QP", diameter=12)
    assert checks(no_limit)["Crack width"][-1] == "not checked: no limit on the width"


def test_a_point_with_no_design_fails_its_own_check_and_passes_no_other():
    run = project.design(table(sound={"mx": 50}, thick={"vx": 1500}), **CODE, **CRACKS)
    rows = checks(run)
    assert rows["Transverse shear"][1:] == ("thick", "–", "FAIL at 1 point")
    assert rows["Crack width"][-1] == "pass; 1 point not checked"
    assert 'class="verdict"' not in report(run).html


def test_given_bars_that_fail_one_check_are_worked_under_it():
    forces = table(light={"mx": 10}, cracked={"mx": 60})
    run = project.check(forces, **CODE, sls="QP", crack_width=0.15, net="12@150")
    rows = checks(run)
    assert rows["Crack width"][1:] == ("cracked", f"{run.utilisation[1]:.3f}", "FAIL at 1 point")
    assert rows["Strength under bending and membrane forces"][-1] == "pass"
    shown = words(report(run).html)
    assert "cracked QP cracks utilisation" in shown
    assert shown.count("✗") == 1


def test_it_cites_the_theorem_and_the_clauses_and_sketches_each_point(design):
    page = report(design).html
    shown = words(page).replace("\xa0", " ")
    for expected in ("Lower-bound theorem", "(6.2a)", "(6.9)", "(9.1N)", "(7.8)", "stands in for"):
        assert expected in shown
    assert "Baumann" not in shown and "N·mm/mm" not in shown
    assert len(pictures(page)) == 1 + len(re.findall(r"Point \w+: ", shown))


def test_each_case_shows_what_it_needs_alone():
    forces = {"point": [1, 1], "case": ["big", "small"], "mx": [108, 77], "my": [0, 0]}
    section = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
    shown = words(steps(project.design(forces | {"mxy": [0, 0]}, **section)).html)
    block = 215 - np.sqrt(215**2 - 2 * 77e3 / 20)
    assert f"small {block * 20 / 0.435:.1f} 0 0 0" in shown.partition("needs alone")[2]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"detailing": "wall", "concrete": "C70/85", "diameter": 20},
        {"angle_x": 20, "angle_y": 100},
    ],
)
def test_every_step_comes_out_on_a_calculator(options):
    rng = np.random.default_rng(15)
    sizes = np.array([500, 500, 250, 70, 70, 30, 200, 200])
    loads = rng.uniform(-1, 1, (3, 8)) * sizes * (rng.random((3, 8)) > 0.3)
    points = {f"P{i}": dict(zip(NAMES, load, strict=True)) for i, load in enumerate(loads)}
    forces = table(**points, unbent={"vx": 150, "vy": 200}, deep={"my": 290})
    section = CODE | CRACKS | options
    run = project.design(forces, **section)
    assert run
    pages = [audit(run, at) for at in range(run.table.height)]
    pages.append(audit(project.check(forces, run, **section), 0))
    assert re.findall(".{200}✗", " ".join(pages)) == []
    for phrase in ("The struts' pull", "the weaker one counts", "Spacing of the skew cracks"):
        assert any(phrase in page.replace("&#39;", "'") for page in pages)


def test_the_steps_may_still_be_had_in_newtons(design):
    assert "N·mm/mm" in steps(design, units="N, mm").html
    with pytest.raises(ValueError, match='are "kN, m" or "N, mm"'):
        steps(design, units="kip, in")


def test_a_pass_under_thrust_does_not_claim_a_shallow_zone():
    run = project.design(table(B={"nx": -900, "mx": 290}), **CODE, detailing="slab")
    title = "Depth of the compression zone, in bending without thrust"
    assert checks(run)[title][-1].startswith("not checked: x/d exceeds the limit")
    both = table(A={"nx": -100, "mx": 90}, B={"nx": -900, "mx": 290})
    both = project.design(both, **CODE, detailing="slab")
    _, worst, _, result = checks(both)[title]
    assert worst == "A" and result.endswith("under a thrust at 1 point, most at B")
    assert "4 checks pass at 2 of 2 points" in text_of(report(both).html)
    # About the bars the moment is 290 + 900 × 0.09, against the 273 that 0.45 d allows.
    assert "deeper than the limit for bending" in text_of(steps(run).html)


def test_the_case_whose_thrust_deepens_the_zone_is_worked():
    forces = {
        "point": ["<b>", "<b>", "span", "span"],
        "case": ["thrust", "reversed"] * 2,
        "nx": [-2200, 0, 0, 0],
        "mx": [260, -90, 430, 100],
        "my": [0, 0, 100, 0],
        **dict.fromkeys(("ny", "nxy", "mxy"), (0,) * 4),
    }
    section = CODE | {"thickness": 300, "axis_x": 40, "axis_y": 60}
    run = project.design(forces, **section, detailing="slab")
    assert "at 1 point, most at &lt;b&gt;" in report(run).html
    text = audit(run, "<b>")
    assert "Depth of the compression zone, under case reversed" in text
    worked = text.partition("The zone with the thrust counted, under case thrust")[2]
    # The concrete has the moment about the bars, less that of the top bars at their yield stress.
    moment = 260e3 + 2200 * 110 - run.steel[0, 2] / 1000 * 500 / 1.15 * 220
    x = (260 - np.sqrt(260**2 - 2 * moment / 20)) / 0.8
    assert x / 260 > 0.45 and f"{x / 260:.4f}" in worked


@pytest.mark.parametrize("angles", [{}, {"angle_x": 20, "angle_y": 95}])
def test_a_thrust_that_outweighs_the_moment_is_counted_once(angles):
    forces = table(A={"nx": -2000, "ny": -500, "mx": 60, "mxy": 10})
    run = project.check(forces, **CODE, **angles, net=1000, detailing="wall")
    html = steps(run).html
    assert "The zone with the thrust counted" in audit(run, "A") and "✗" not in html


def test_an_over_reinforced_point_is_named_and_worked_though_its_load_is_light():
    run = project.check(table(A={"mx": 200}, B={"nx": -1800, "mx": 200}), **CODE, net=3500)
    assert run and run.table["over_reinforced"].to_list() == [False, True]
    result = checks(run)["Depth of the compression zone, in bending without thrust"][-1]
    assert result == "pass in part; the zone is too deep at collapse at 1 point, such as B"
    text = text_of(report(run).html)
    assert "The limit on x/d passes only in part" in text
    assert "concrete here crushes before" in text.partition("a deep compression zone")[2]


def test_a_check_shows_the_secondary_rule_and_warns_that_links_pull():
    run = project.check(table(A={"mx": 100, "vx": 333}), **CODE, net=2500)
    text = text_of(steps(run).html)
    assert run.table["utilisation_minimum"][0] == 0.2 and "as secondary bars" in text
    assert "Links alone may not mend this" in text


def test_a_failing_point_lists_every_cause_and_its_shears():
    run = project.check(table(A={"mx": 150, "vx": 333}), **CODE, net=400)
    listed = text_of(report(run).html).partition("Points that fail")[2][:500]
    assert all(words in listed for words in ("strength utilisation", "shear utilisation", "333"))


def test_the_worked_combination_is_written_out():
    forces = {"point": [7, 7], "case": ["G", "Q"], "mx": [41, 23], "my": [0, 0], "mxy": [0, 0]}
    factors = {"combination": ["U"], "G": [1.35], "Q": [1.5]}
    html = steps(project.design(forces, **CODE, combinations=factors)).html
    cells = re.findall(r"<td[^>]*>(.*?)</td>", html.partition("which make up")[2])
    assert [text_of(cell).strip() for cell in cells[5:24:8]] == ["41", "23", "89.85"]
