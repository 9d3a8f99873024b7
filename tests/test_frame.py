"""Forces, tables, sliders and verdicts: the parts that every chapter relies on."""

import json
import math
import re
import subprocess
import sys

import numpy as np
import pytest

from calcs import Forces
from calcs.display import Slider, figure, picture, sliders, table
from calcs.display._sliders import STATIC_FLAG
from support import scoring


def test_rotation_is_the_matrix_product():
    values, angle = np.random.default_rng(0).normal(size=6), 37.0
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    turn = np.array([[c, s], [-s, c]])
    expected = [
        (turn @ t[[[0, 2], [2, 1]]] @ turn.T)[[0, 1, 0], [0, 1, 1]] for t in values.reshape(2, 3)
    ]
    np.testing.assert_allclose(Forces(*values).rotated(angle).components, np.ravel(expected))


def test_tension_at_45_degrees_is_positive_shear():
    forces = Forces.from_principal(n1=2, alpha_n=45, m1=4, m2=1, alpha_m=90)
    np.testing.assert_allclose(forces.components, [1, 1, 1, 1, 4, 0], atol=1e-12)


def test_changing_the_face_negates_all_three_moments():
    assert Forces(1, 2, 3, 4, 5, 6).flipped().components == (1, 2, 3, -4, -5, -6)


@pytest.mark.parametrize("bad", [None, "1", 1j, [1, None], math.inf, np.ma.masked_equal([1, 2], 2)])
def test_what_is_not_a_finite_number_is_refused(bad):
    with pytest.raises(ValueError, match="mxy"):
        Forces(mxy=bad)


def test_solvers_load_no_plotting_algebra_or_file_code():
    code = (
        "import sys, calcs\n"
        "for m in 'bars cracks frictional kemp membrane shell slab slip_free'.split():\n"
        "    getattr(calcs, m)\n"
        "print({'matplotlib', 'sympy', 'ipywidgets', 'polars', 'calcs.io'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_table_cells():
    rows = [["$|a|$ | b", -1e-9, math.nan, math.inf, np.True_, np.int64(-3), 12346.0]]
    last = table("abcdefg", rows, formats=["", ".2f", "", "", "", "", ".4g"]).markdown.split("\n")[
        -1
    ]
    assert last == r"| $\vert a\vert $ \| b | 0.00 | – | ∞ | yes | −3 | 12350 |"


def test_a_caption_stays_text():
    html = picture(figure(size=(1, 1))[0], alt='"><b>', caption="<script>")._repr_html_()
    assert "<b>" not in html
    assert "<script>" not in html


def draw(a, b):
    if a == 7:
        raise ValueError("a is too large")
    return figure(size=(1, 1))[0], f"{a} and {b}"


def stored(shown):
    return json.loads(re.search(r'application/json">(.*?)</script>', shown.html)[1])["frames"]


def test_few_settings_are_all_stored_and_many_move_one_at_a_time(monkeypatch):
    monkeypatch.setenv(STATIC_FLAG, "1")
    few = sliders(draw, alt="", a=Slider("a", [1, 2], 2), b=Slider("b", [3, 4], 3))
    assert {key: frame[1] for key, frame in stored(few).items()} == {
        "0,0": "1 and 3",
        "0,1": "1 and 4",
        "1,0": "2 and 3",
        "1,1": "2 and 4",
    }
    many = sliders(draw, alt="", a=Slider("a", range(6), 1, 6), b=Slider("b", range(101), 30))
    captions = {frame[1] for frame in stored(many).values()}
    assert captions == {f"{a} and 30" for a in range(6)} | {f"1 and {b}" for b in (0, 50, 75, 100)}


def test_a_live_slider_redraws_and_shows_a_failure():
    a, _, view = sliders(
        draw, alt="", a=Slider("a", [1, 2, 7], 1), b=Slider("b", [3], 3)
    ).widget.children
    a.value = 2
    assert "2 and 3" in view.value
    with pytest.raises(ValueError, match="too large"):
        a.value = 7
    assert view.value == "<p>No picture for these values: a is too large</p>"


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        (scoring.value("", "", -200, -201.9, rel=0.01), "reproduced"),
        (scoring.value("", "", 200, 197.9, rel=0.01), "differs"),
        (scoring.value("", "", 1, 0.8, within=0.1), "differs"),
        (scoring.value("", "", 1, math.nan, within=9), "differs"),
        (scoring.span("", "", (1, 2), (1.1, 1.9), within=0.2), "reproduced"),
        (scoring.span("", "", (1, 2), (1, 1.7), within=0.2), "differs"),
    ],
)
def test_verdicts_follow_from_the_tolerance(claim, verdict):
    assert claim.verdict == verdict
