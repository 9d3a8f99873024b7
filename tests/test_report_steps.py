"""Worked steps, read back from their HTML as a checker with a calculator would read them."""

import itertools
import math
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from calcs import Forces, cracks, frictional, kemp, membrane, shell, slab, slip_free
from calcs.display import _maths, report, steps
from calcs.display._sheet import Sheet

SECTION = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435, axis_x_top=50, axis_y_top=30)
NET = {"asx_bot": 1.5, "asy_bot": 1.0, "asx_top": 0.8, "asy_top": 0.6}


def trig(function):
    return lambda angle: function(math.radians(angle))


CALCULATOR = {
    **{"sin": trig(math.sin), "cos": trig(math.cos), "tan": trig(math.tan), "π": math.pi},
    **{"atan": lambda slope: math.degrees(math.atan(slope)), "inf": math.inf},
    "sqrt": lambda value: math.sqrt(max(value, 0)),
}


def plain(text):
    for shown, typed in zip("−×∞°\u202f", ("-", "*", "inf", "", ""), strict=True):
        text = text.replace(shown, typed)
    return text


def typed(node):
    """MathML as it would be keyed in, with no brackets but those that a reader can see."""
    parts = [typed(child) for child in node]
    if node.tag == "mfrac":
        return "(({})/({}))".format(*parts)
    if node.tag == "msqrt":
        return f"sqrt({''.join(parts)})"
    if node.tag == "msup":
        return "{}**{}".format(*parts)
    if parts and parts[0] == "|":
        return f"abs({''.join(parts[1:-1])})"
    if parts and (call := re.fullmatch(r"(sin|cos|tan|atan)(\*\*\d)?", parts[0])):
        return f"{call[1]}({''.join(parts[1:])}){call[2] or ''}"
    return "".join(parts) or plain(node.text or "")


def lines(html):
    """(the numbers as keyed in, the result printed) for every formula on the page."""
    for work in re.findall(r'<div class="work steps">(.*?)</div>', html, re.S):
        work = work.replace("<wbr>", "")
        for maths, result in re.findall(
            r'(<math[^>]*><mo form="infix">=</mo>(?:(?!<msub|<span).)*?</math>)(?:</span><span>)?'
            r'<span class="sign">=</span><b>([^ <]+)',
            work,
        ):
            keyed = typed(ElementTree.fromstring(f"<line>{maths}</line>")).rpartition("=")[2]
            yield keyed, float(plain(result))


def audit(result, *, sound=True, **options):
    """Hold every formula to its printed result, and return the page's words."""
    html = steps(result, **options).html
    for keyed, printed in lines(html):
        numbers = [abs(float(n)) for n in re.findall(r"\d+\.?\d*", keyed)]
        # A result of zero is a difference of rounded numbers, or of their products.
        slack = 0 if printed else 2e-3 * max(max(numbers) ** 2, 1)
        assert eval(keyed, CALCULATOR) == pytest.approx(printed, rel=4e-3, abs=slack), keyed
    words = text_of(html)
    assert not sound or "✗" not in words, re.findall(r".{0,200}✗", words)
    assert "nan" not in words
    return words


def text_of(html):
    return re.sub("[\n\xa0]", " ", re.sub(r"<style>.*?</style>|<[^>]+>", "", html, flags=re.S))


def loads(seed, count, *shape, parts=3):
    """Seeded loads: whole numbers first, so that zeros and ties occur, and then any numbers."""
    rng = np.random.default_rng(seed)
    for i in range(count):
        size = (parts, *shape)
        yield rng.integers(-3, 4, size) * 100.0 if i % 2 else rng.normal(0, 200, size)


def shell_loads(seed, count, *cases):
    rng = np.random.default_rng(seed)
    for load in loads(seed, count, *cases, parts=6):
        load *= rng.random(load.shape) > 0.2
        yield Forces(*(rng.choice([0, 1, 3]) * load[:3]), *(rng.choice([0, 100, 250]) * load[3:]))


def covered(pages, *phrases):
    pages = list(pages)
    assert [p for p in phrases if not any(p in page for page in pages)] == []


def test_the_lectures_first_example_reads_as_on_its_slide():
    found = list(lines(steps(membrane.reinforce(1200, -200, -400, h=100, fyd=500, fcd=30)).html))
    assert found[:2] == [("1200+abs(-400)", 1600), ("-200+abs(-400)", 200)]
    assert found[-2:] == [("((1600)/(500))", 3.2), ("((200)/(500))", 0.4)]


def test_walls():
    pages = [
        audit(membrane.design(*load, minimum=least)) for load in loads(1, 60) for least in (0, 100)
    ]
    covered(pages, *(f"Annex F case {case}" for case in range(1, 5)), "Across the strut")


def test_a_wall_with_areas_shows_crushing_as_not_met():
    for load, ratio in itertools.product(loads(2, 16), (0, 0.002)):
        wall = membrane.reinforce(*load, h=40, fyd=435, fcd=15, minimum_ratio=ratio)
        words = audit(wall, sound=wall.status == "ok", units="N, mm")
        assert ("✗" in words) == ("No safe result" in words) == (wall.status != "ok")


def test_slabs():
    pages = [
        audit(slab.design(*load, minimum=least, angle=angle))
        for load in loads(3, 30)
        for least, angle in itertools.product((0, 100), (90, 60))
    ]
    covered(pages, *(f"solution {n}" for n in range(1, 8)), "Along the skew bars")


@pytest.mark.parametrize("solver", [slab.optimum, membrane.optimum])
def test_kemps_optimum(solver):
    pages = [
        audit(solver(*load, minimum=least, angle=angle))
        for load in loads(4, 30, 3)
        for least, angle in ((0, 90), (200, 90), (50, 120))
    ]
    covered(pages, "stationary point", "lower limit", "cross at the optimum", "carries every case")


def test_the_lectures_two_combinations_are_solved_by_kemps_equation_5():
    shown = steps(slab.optimum([4, 5], [5, 4], [3, 3])).html
    root = next(line for line in lines(shown) if "sqrt" in line[0])
    assert root[1] == round(4.5 + math.sqrt(9.25), 3)


def test_kemps_bounds():
    pages = (audit(kemp.bounds(*load, minimum=50, face="top")) for load in loads(5, 20, 3))
    covered(pages, "Eq. 2", "Eq. 4", "lower limit")


def test_many_cases_are_cut_to_those_that_matter():
    load = np.random.default_rng(6).normal(0, 10, (3, 500))
    result = slab.optimum(*load)
    words = audit(result)
    assert "the 16 most demanding of 500" in words
    assert all(f" {case + 1}" in words for case in result.governing_bottom)


def test_slip_free():
    pages = [
        audit(slip_free.design(*load, k=k, minimum=least))
        for load in loads(7, 40)
        for k, least in ((0.75, 0), (1.7, 100), (math.inf, 0), (math.inf, 100))
    ]
    covered(pages, "Eq. 29", "Eq. 31", "Eq. 32", "Eq. 28")


def test_frictional():
    pages, section = [], {"h": 250, "dx": 200, "dy": 215, "fc": 30}
    ks = itertools.cycle([(math.inf, 0), (1.7, 0), (math.inf, 0), (3, 0.1)])
    sagging = [Forces(nx=50, nxy=20, mx=1e5, my=8e4, mxy=1e4)] * 4
    for forces, (k, dowel) in zip([*sagging, *shell_loads(8, 16)], ks, strict=False):
        words = audit(
            frictional.optimum(forces, **section, k=k, dowel=dowel, verify=False), sound=False
        )
        # Only the load factor may fall short: that is the method's own weakness.
        assert "✗" not in words.partition("All planes together")[0]
        pages.append(words)
    covered(pages, "Equilibrium of twist", "seen from this face", "Dowel coeff", "No safe result")


def test_cracks():
    pages = []
    for i, load in enumerate(loads(9, 24)):
        wall = {"h": 150, "px": 0.02, "py": 0.03 if i % 3 else 0.012, "fy": 900, "fc": 60}
        wall |= {"spacing": (50, 20, 300, 150)[i % 4], "bond": (400, 30, 3000)[i % 3]}
        wall |= {"dowel_action": i % 5 > 0, "tension_stiffening": i % 7 > 0}
        pages.append(audit(cracks.max_width(*load, **wall, step=5)))
        extra = {"cohesion": 0.2, "initial_dilatancy": 0.01} if i % 2 else {}
        pages.append(audit(cracks.at_angle(*load, 15 * i, **wall, **extra)))
    covered(pages, "Eq. 2,", "Eq. 5,", "Eq. 6", "“open”", "“slip +”", "“slip -”", "“closed”")
    dense = cracks.at_angle(900, 900, 0, 45, h=100, px=0.2, py=0.2, spacing=100, bond=1e4)
    assert "Eq. 4," in audit(dense)


def test_yielded_steel_is_flagged():
    result = cracks.max_width(900, 0, 0, h=100, px=0.01, py=0.01, spacing=50)
    words = audit(result, sound=False)
    assert "steel past yield" in words and "✗" in words


def test_shell_design():
    pages = [
        audit(shell.design(forces, SECTION, minimum=0.2 * (i % 3 == 0)), units="N, mm")
        for i, forces in enumerate(shell_loads(10, 30, 3))
    ]
    covered(
        pages,
        "compressed both ways",
        "Its stress, at a cracked face",
        "carries nothing",
        "utilisation",
    )


def test_shell_design_with_skew_bars_and_compression_steel():
    skew = replace(SECTION, angle_x=-15, angle_y=60)
    pages = [audit(shell.design(forces, skew), units="N, mm") for forces in shell_loads(14, 12, 2)]
    covered(pages, "Directions of the x and y bars", "Both layers of y bars", "Enough of the load")
    heavy = [Forces(mx=450e3), Forces(nx=-6000), Forces(mx=250e3, my=-2e3)]
    heavy.append(Forces(nx=-1700, ny=-1700, mx=7.8e4, my=-7.8e4, nxy=60))
    pages = [audit(shell.design(forces, SECTION), units="N, mm") for forces in heavy]
    covered(pages, "need ties", "more for the strains", "only slight tension", "stack of layers")
    assert "The strain limits" in audit(shell.check(Forces(mx=3e5), skew, **NET), sound=False)


def test_shell_check():
    pages = []
    for forces in shell_loads(11, 24, 2):
        result = shell.check(forces, SECTION, **NET)
        pages.append(audit(result, sound=result.status == "ok"))
        assert pages[-1].count("✗") == (result.status != "ok")
    covered(pages, "The largest ratio", "over-utilised")


@pytest.mark.parametrize("module", ["baumann", "sandwich"])
def test_shell_trusses(module):
    solver = getattr(shell, module).design
    pages = (audit(solver(forces, SECTION, transverse=0.2)) for forces in shell_loads(12, 30))
    covered(
        pages, "No tension across the strut", "Its stress, at a cracked face", "Twisting moment"
    )


def test_the_convex_optimum_shows_its_layers():
    for forces in shell_loads(13, 4, 2):
        for result in (
            shell.design(forces, SECTION, exact=True),
            shell.exact.optimum(forces, SECTION),
            shell.check(forces, SECTION, exact=True, **dict.fromkeys(NET, 3)),
            shell.exact.load_factor(forces, SECTION, **dict.fromkeys(NET, 3)),
        ):
            assert "stack of layers" in audit(result) or not np.any(forces.components)


def test_traces_of_steel_from_the_convex_solver_are_shown_as_none():
    assert "No steel is needed" in audit(shell.design(Forces(nx=-600), SECTION, exact=True))


def test_one_central_net_and_no_load():
    central = shell.Section(h=200, axis_x=100, axis_y=100, fcd=20, fyd=435)
    audit(shell.design(Forces(nx=300, nxy=100, mx=5000), central))
    assert "No steel is needed" in audit(shell.design(Forces(), SECTION), units="N, mm")
    audit(shell.check(Forces(), SECTION, **NET))


def test_bars_of_a_strip_in_bending():
    """By hand: a = 215 − √(215² − 2·100000/20) = 24.67 mm, so 1134 mm²/m; Ø12-90 is 1257."""
    words = audit(shell.design(Forces(mx=1e5), SECTION), units="N, mm")
    assert "(1134 mm²/m)" in words and "Ø12-90" in words and "(1257 mm²/m)" in words
    force = 1.2566 * 435
    shown = float(re.search(r"utilisation of (\d\.\d+)", words)[1])
    assert shown == pytest.approx(1e5 / (force * (215 - force / 40)), abs=1.2e-3)


def test_bars_fit_between_their_centres_or_the_sheet_says_that_they_do_not():
    section = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
    fits = audit(shell.design(Forces(nx=1600, ny=200), section), units="N, mm")
    assert "x bottom: Ø16" in fits and "y bottom: Ø8" in fits and "true levels" not in fits
    assert "true levels" in audit(shell.design(Forces(nx=1600, ny=1600), section), units="N, mm")
    assert "No single layer" in audit(
        shell.design(Forces(nx=2e4), section, maximum_ratio=1), units="N, mm"
    )


def test_a_wrong_value_from_a_solver_is_marked():
    assert "✗" in steps(replace(membrane.design(1200, -200, -400), nsx=1599.0)).html
    result = shell.baumann.design(Forces(mx=1e5, mxy=2e4), SECTION)
    short = replace(result.state, bars=0.999 * result.state.bars)
    assert text_of(steps(replace(result, state=short)).html).count("✗") >= 4


@pytest.mark.parametrize(
    "relation, holds",
    [("a ≤ b", True), ("b ≤ a", False), ("a ≥ b", False), ("a = b", False), ("b = a", False)],
)
def test_checks(relation, holds):
    sheet = Sheet()
    sheet.let("force", a=1.0, b=1.0001)
    sheet.check("", relation, "force")
    assert sheet.blocks[-1].holds == holds


@pytest.mark.parametrize(
    "formula", ["a - (b - c)", "a - b * c", "-a**2", "(a * b)**2", "a * (b + c)", "-(a + b) / c"]
)
def test_brackets_survive(formula):
    terms = {"a": -2.0, "b": -3e-7, "c": 5e12}
    maths = _maths.mathml(formula, {name: _maths.written(v) for name, v in terms.items()})
    keyed = typed(ElementTree.fromstring(f"<line>{str(maths).replace('<wbr>', '')}</line>"))
    assert eval(keyed) == pytest.approx(eval(formula, terms), rel=1e-12, abs=0)


def test_an_array_shows_its_governing_point_unless_told():
    result = membrane.design([[1, 50], [7, 3]], 0, 2)
    assert "index 0, 1 of 4" in audit(result) and "nsx=nx+|nxy|=50+|2|" in audit(result)
    assert "nsx=nx+|nxy|=7+|2|" in audit(result, at=(-1, 0))


def test_an_array_shows_a_failure_first_and_its_report_lists_them_all():
    result = shell.design(Forces(mx=np.array([[1e5], [9e6], [2e5], [8e6]])), SECTION)
    assert "index 1 of 4" in audit(result)
    assert "2 of the 4 points fail" in audit(result, at=0)
    assert re.findall(r"<bdi>(\d)</bdi>", report(result).html.partition("by index")[2]) == [
        "1",
        "3",
    ]


def test_each_point_of_an_array_keeps_its_own_section():
    section = shell.Section(h=[200, 300], axis_x=35, axis_y=47, fcd=20, fyd=435)
    forces = Forces(mx=[[5e4, 1e4, 0], [6e4, 0, 2e4]], mxy=1e4)
    assert "h=300" in audit(shell.design(forces, section), at=1, case=2)
    assert "h=300" in audit(shell.exact.optimum(forces, section), at=1)
    assert "h=300" in audit(shell.exact.load_factor(forces, section, **NET), at=(1, 2))


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"at": 2}, "at must be"),
        ({"at": (0, 0)}, "at must be"),
        ({"at": "P1"}, "at must be"),
        ({"case": 0}, "case must be left out"),
        ({"units": "kN"}, "units must name"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        steps(membrane.design([1, 2], 0, 0), **options)


def test_bad_results():
    with pytest.raises(TypeError, match="Forces, which has no worked steps"):
        steps(Forces())
    with pytest.raises(ValueError, match="case must be from 0 to 0"):
        steps(shell.design(Forces(mx=1), SECTION), case=1)
    with pytest.raises(ValueError, match='are "N, mm"'):
        steps(cracks.max_width(90, 0, 0, h=100, px=0.01, py=0.01, spacing=50), units="kN, m")


@pytest.mark.filterwarnings("ignore:Bažant and Lin")
def test_a_block_of_round_off_depth_is_not_said_to_crush():
    load = Forces(-720, 584, 723, -19e3, 2e3, 70e3)
    result = frictional.optimum(load, h=250, dx=215, dy=203, fc=30, k=np.inf)
    assert "Crushing" not in steps(result).html.partition("Top net")[2]


def table_rows(html, *names):
    """The numbers in the rows that start with these names, from the page's last such rows."""
    rows = [re.findall(r"<td[^>]*>(.*?)</td>", row, re.S) for row in html.split("<tr")]
    named = {text_of(row[0]): row[1:] for row in rows if row}
    return np.array([[float(plain(text_of(cell))) for cell in named[name]] for name in names])


@pytest.mark.parametrize("angles", [(0, 90), (30, 100)])
@pytest.mark.parametrize("load", [(320, -150, 110, 85e3, 30e3, 18e3), (-2500, 0, 0, 200e3, 0, 0)])
def test_the_printed_strains_add_up_to_the_load_and_keep_to_the_limit(load, angles):
    section = replace(SECTION, angle_x=angles[0], angle_y=angles[1])
    design = shell.design(Forces(*load), section, minimum_area=0.3)
    html = steps(design, units="N, mm").html
    factor = float(re.search(r"Load factor.*?=([\d.]+)", audit(design))[1])
    bottom, top = table_rows(html, "Bottom", "Top")
    assert min(bottom[3], top[3]) == pytest.approx(-3.5, abs=0.011)

    z = np.linspace(-125, 125, 2001)[1::2]
    x, y, shear, _ = ((bottom + top) / 2 + np.outer(z / 250, bottom - top)).T
    strains, axes = np.linalg.eigh(np.moveaxis([[x, shear / 2], [shear / 2, y]], -1, 0))
    stress = -20 * (1 - (1 - np.clip(-strains / 2, 0, 1)) ** 2)
    concrete = np.einsum("zik,zk,zjk->zij", axes, stress, axes)[:, [0, 1, 0], [0, 1, 1]] * 0.25
    pulls = table_rows(html, "x bottom", "y bottom", "x top", "y top")[:, 1]
    pulls *= [design.asx_bot, design.asy_bot, design.asx_top, design.asy_top]
    turn = np.radians(angles * 2)
    steel = (pulls * [np.cos(turn) ** 2, np.sin(turn) ** 2, np.sin(2 * turn) / 2]).T
    forces = concrete.sum(axis=0) + steel.sum(axis=0)
    moments = z @ concrete + section.bar_levels @ steel
    assert forces == pytest.approx(factor * np.array(load[:3]), abs=25)
    assert moments == pytest.approx(factor * np.array(load[3:]), abs=2500)


def test_no_case_is_shown_beyond_the_strain_limit():
    twisted = Forces(mx=[32e3, 10e3], my=[10e3, 5e3], mxy=[17e3, -30e3])
    html = steps(shell.design(twisted, SECTION)).html
    assert table_rows(html, "1", "2")[:, 1] == pytest.approx(3.5, abs=0.011)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_strength_of_a_face_with_slight_tension_is_worked_out(sign):
    for load in Forces(nx=-3000, ny=40, mx=sign * 20e3), Forces(mx=sign * 150e3, my=-sign * 3e3):
        heavy = dict.fromkeys(NET, 3.0)
        for result in shell.design(load, SECTION), shell.check(load, SECTION, **heavy):
            assert "has only slight tension" in audit(result)


def test_round_off_is_not_shown_as_a_layer_of_concrete():
    words = audit(shell.design(Forces(mx=32325, my=9954, mxy=17231), SECTION))
    assert "Top concrete, compressed both ways" in words
    assert "Bottom concrete, compressed both ways" not in words


def test_a_check_says_why_bars_that_push_need_no_ties():
    light = shell.check(Forces(nx=-2000), SECTION, **NET)
    assert not light.compression_steel
    assert "so without ties" in audit(light)
    heavy = shell.check(Forces(nx=-5300), SECTION, **NET)
    assert heavy.compression_steel
    assert "so without ties" not in audit(heavy)
