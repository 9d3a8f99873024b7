"""The rules of the scorecard, its verdicts, and the evidence for those that are adverse."""

import json
import math
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from calcs import cracks, frictional
from support import scorecard
from support.claims import bazant_lin, example_c, kemp, readings, record
from support.claims.record import Fault, Verdict
from support.cracks import study
from support.friction import examples

ROOT = Path(__file__).parent.parent


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("printed", "computed", "agrees"),
    [
        ("21.7", 21.61, True),
        ("21.7", 21.59, False),
        ("5.00", 5.02, False),
        ("5", 5.9, True),
        ("80", 78.9, False),
        ("−800", -800.5, True),
        ("−800", 800, False),
        ("1", math.nan, False),
        ("1", math.inf, False),
    ],
)
def test_the_tolerance_is_one_unit_of_the_last_digit(printed, computed, agrees):
    assert record.agrees(printed, computed) == agrees


def test_a_claim_needs_every_number_to_agree():
    says = "It needs [3.80] and [−5] at 30°."
    assert record.numbers("", says, 3.805, -5.5).verdict is Verdict.REPRODUCED
    assert record.numbers("", says, 3.805, -6.5).verdict is Verdict.DIFFERS
    assert record.numbers("", says, 3.8, -5).says == "It needs 3.80 and −5 at 30°."
    with pytest.raises(ValueError):
        record.numbers("", says, 3.8)


def test_an_equation_needs_residuals_and_all_of_them_zero():
    verdicts = [record.identity("", "", *gaps).verdict for gaps in ([0, 0], [0, 1], [])]
    assert verdicts == [Verdict.REPRODUCED, Verdict.DIFFERS, Verdict.DIFFERS]


def test_these_claims_differ_and_each_has_a_defence():
    differing = [
        (key, claim)
        for key, source in scorecard.SOURCES.items()
        for claim in source.claims()
        if claim.verdict is Verdict.DIFFERS
    ]
    assert [(key, claim.place) for key, claim in differing] == [
        ("kemp", "After Fig. 3"),
        ("kemp", "Small moments, cases a and b"),
        ("bazant-lin", "Table 2"),
    ]
    assert all(claim.defence for _, claim in differing)


def test_the_readme_quotes_the_scorecard():
    verdicts = Counter(claim.verdict for claim in scorecard.all_claims())
    faults = Counter(erratum.fault for _, erratum in scorecard.all_errata())
    counts = [verdicts.total(), *(verdicts[v] for v in Verdict), *(faults[f] for f in Fault)]
    quoted = re.search(r"\*\*The sources\.\*\*(.*?)\n(- |\n)", read("README.md"), re.DOTALL)[1]
    assert list(map(int, re.findall(r"\d+", quoted))) == counts


def test_the_page_shows_every_entry_once_and_has_every_label_that_is_linked():
    cells = json.loads(read("book/scorecard.ipynb"))["cells"]
    source = "\n".join("".join(cell["source"]) for cell in cells)
    shown = re.findall(r'scorecard\.claims\("(.+?)"(?:, "(.+?)")?\)', source)
    sections = [
        (key, name) for key, each in scorecard.SOURCES.items() for name in each.module.claims()
    ]
    assert sorted((key, name or "all") for key, name in shown) == sorted(sections)
    assert re.findall(r"errata\(Fault\.(\w+)\)", source) == [fault.name for fault in Fault]

    pages = [*(ROOT / "book").glob("*.ipynb"), *(ROOT / "book").glob("**/*.md")]
    linked = {label for page in pages for label in re.findall(r"#(score-[\w-]+)", read(page))}
    assert len(linked) > 10
    assert linked <= set(re.findall(r"\((score-[\w-]+)\)=", source))


def test_the_first_screen_hides_no_difference():
    for source in scorecard.SOURCES.values():
        for exhibit in source.exhibits:
            claims = source.module.claims()[exhibit]
            assert {c.verdict for c in claims if c.brief} == {c.verdict for c in claims}


@pytest.mark.parametrize("case", kemp.SMALL)
def test_kemps_counterexamples_against_a_grid(case):
    rule, best = kemp.small_moments(case)
    x, y = np.meshgrid(*[np.arange(kemp.MINIMUM, 8, 0.01)] * 2)
    safe = np.ones_like(x, dtype=bool)
    for mx, my, mxy in kemp.SMALL[case]:
        assert min(abs(mxy) - mx, abs(mxy) - my) < 0, "his premise: P is on a non-real branch"
        safe &= (x + mx >= 0) & ((x + mx) * (y + my) >= mxy**2)
    assert best.sum() == pytest.approx((x + y)[safe].min(), abs=0.02)
    assert sorted(rule) == pytest.approx([2, 25 / 0.5 - 6])


def test_a_counterexample_outside_kemps_premise_is_refused(monkeypatch):
    monkeypatch.setitem(kemp.SMALL, "a", ((-1.5, 4, 5), (4, -1.5, 5)))
    with pytest.raises(ValueError, match="premise"):
        kemp.small_moments("a")


@pytest.mark.parametrize("name", examples.TABLE_1)
def test_the_papers_steps_give_a_little_more_than_the_converged_optimum(name):
    example = examples.TABLE_1[name]
    best = frictional.optimum(example.forces, **example.section, k=1.7, verify=False)
    net = example_c.boundary(example.forces, example.section, 1.7, best.sx - best.sy)
    assert 0.999 < (net.sx + net.sy) / best.total < 1.005


def test_misprints_are_single_digits_or_exchanges():
    assert example_c.misread("1.5") == pytest.approx(
        sorted([0.5, *np.arange(2.5, 10), 1.0, 1.1, 1.2, 1.3, 1.4, 1.6, 1.7, 1.8, 1.9])
    )
    assert 53 in example_c.misread("35") and 35 not in example_c.misread("35")


def test_two_readings_of_example_c_give_one_row_and_none_the_other():
    names = [reading.name for reading in example_c.matches(example_c.FREE)]
    assert names == ["$d_x = d_y = 17$", "moments 35, 50, 20"]
    assert example_c.matches(example_c.ROUGH) == []


def test_stiffening_by_hand_for_the_classical_net_at_45_degrees():
    # Both layers work at φ·fy/1.475, and Eq. 5 relieves each by U_b·s′/(4·As). Bare bars give
    # the width s·(2·εs + (1 − ν)·εc), where the struts carry n1 = 4 MPa.
    stress = 0.9 * 276 / 1.475
    relief = readings.BOND * 50 * math.sqrt(2) / (math.pi * 12.7**2)
    share = 2 * relief / 200e3 / (2 * stress / 200e3 + 0.82 * 4 / 24_800)
    assert pytest.approx(35 * math.sqrt(4003) * 0.17513, rel=1e-3) == readings.BOND
    px, py = study.paper_net(0, 45, math.inf)
    wall = {"h": 100, "px": px, "py": py, "spacing": 50, "dowel_action": False}
    stiff = cracks.at_angle(*study.service(0, 45), 45, **wall)
    bare = cracks.at_angle(*study.service(0, 45), 45, **wall, tension_stiffening=False)
    assert stiff.governs_x == "Eq. 5"
    assert 1 - stiff.width / bare.width == pytest.approx(share)
    assert readings.stiffening(readings.BOOK)[-1, -1] == pytest.approx(100 * share, abs=2)


def test_stiffening_by_hand_with_the_bars_at_the_papers_spacing():
    # At 45° each bar then carries 400 N/mm over 150 mm, whatever its size.
    stress = 0.9 * 276 / 1.475
    relief = stress * readings.BOND * 50 * math.sqrt(2) / 4 / (400 * 150)
    share = 2 * relief / 200e3 / (2 * stress / 200e3 + 0.82 * 4 / 24_800)
    assert readings.stiffening(readings.SPACED)[-1, -1] == pytest.approx(100 * share, abs=1)


def test_the_printed_stiffening_lies_between_the_two_readings_of_the_bars():
    assert readings.stiffening(readings.SPACED).max() < min(readings.PRINTED)
    assert readings.stiffening(readings.BOOK).min() > max(readings.PRINTED)


@pytest.mark.parametrize(("h", "designed"), [(20, False), (bazant_lin.THICKER, True)])
def test_more_concrete_below_the_bars_gives_a_design_by_plain_statics(h, designed):
    x = np.arange(-10, 40, 0.5)[:, None, None]
    theta = np.radians(np.arange(180))[:, None]
    block = np.linspace(0.1, h, 100)
    cos2 = np.cos(theta) ** 2
    sin2 = np.sin(theta) ** 2
    both = np.sin(2 * theta) / 2
    normal = 165 + 135 * np.cos(2 * theta - math.pi / 3)  # principal moments 300 and 30, at 30°
    twist = -135 * np.sin(2 * theta - math.pi / 3)
    zx = 17 - block / 2
    zy = 18 - block / 2
    sy = (normal - x * cos2 * zx) / (cos2 * zx + sin2 * zy)
    sx = sy + x
    pressure = (sx * cos2 + sy * sin2) / block
    torque = twist - (sy * zy - sx * zx) * both
    shear = (2 * abs(torque) + np.hypot(2 * torque, block * x * both)) / block**2
    holds = (shear <= 1.7 * pressure) & (pressure <= 0.85 * 4)
    assert holds.any(axis=2).all(axis=1).any() == designed


def test_the_errata_that_sympy_proves():
    proofs = {(source.name, each.place): each.proof for source, each in scorecard.all_errata()}
    assert r"\sigma_{n}" in proofs["Bažant and Lin", "Eq. 8c"]
    assert "−17.8" in proofs["Bažant and Oh", "Eq. 7"]
    assert "by 1.20 " in proofs["Bažant and Oh", "Eq. 28"]
    for place in ("Eq. 8", "Eq. 15", "Eq. 28"):
        assert proofs["Bažant and Oh", place].endswith("a residual of 0.")


def test_every_work_in_the_bibliography_is_in_one_list_and_says_how_it_was_used():
    lists = re.findall(r'keywords == "(\w+)"', read("book/bibliography.md"))
    for entry in read("book/references.bib").split("\n@")[1:]:
        (keyword,) = re.findall(r"keywords = \{(\w+)\}", entry)
        assert keyword in lists
        assert ("note = {Cited through " in entry) == (keyword == "through")
