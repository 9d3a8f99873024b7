"""Forces, tables, sliders and verdicts: the parts that every chapter relies on."""

import base64
import json
import math
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

from calcs import Forces
from calcs.display import Plot, Slider, figure, picture, sliders, table
from calcs.display._sliders import STATIC_FLAG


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
    return json.loads(re.search(r'application/json">(.*?)</script>', shown.html)[1])


def test_few_settings_are_all_stored_and_many_move_one_at_a_time(monkeypatch):
    monkeypatch.setenv(STATIC_FLAG, "1")
    few = sliders(draw, alt="", a=Slider("a", [1, 2], 2), b=Slider("b", [3, 4], 3))
    assert {key: frame["caption"] for key, frame in stored(few)["frames"].items()} == {
        "0,0": "1 and 3",
        "0,1": "1 and 4",
        "1,0": "2 and 3",
        "1,1": "2 and 4",
    }
    many = sliders(draw, alt="", a=Slider("a", range(6), 1, 6), b=Slider("b", range(101), 30))
    captions = {frame["caption"] for frame in stored(many)["frames"].values()}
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


def sloping(a, b):
    plots = [Plot("x", "y", xlim=(0, 1), ylim=(0, 20)) for _ in range(2)]
    plots[0].line([0, 1], [0, a])
    plots[1].line([0, 1], [0, b])
    return plots, f"{a} and {b}"


def drawings(html):
    return [base64.b64decode(found).decode() for found in re.findall(r'base64,([^"]+)', html)]


def test_plots_store_every_combination_as_the_widget_draws_it(monkeypatch):
    monkeypatch.setenv(STATIC_FLAG, "1")
    shown = sliders(sloping, alt="", a=Slider("a", range(11), 1), b=Slider("b", range(9), 2))
    data = stored(shown)
    assert len(data["frames"]) == 11 * 9
    assert len(data["pieces"]) < 30
    a, b, view = shown.widget.children
    a.value = 7
    b.value = 4
    frame = data["frames"]["7,4"]
    assert frame["caption"] == "7 and 4"
    joined = ["".join(data["pieces"][i] for i in image) for image in frame["images"]]
    assert joined == drawings(view.value)


def parsed(plot):
    shown = sliders(lambda a: (plot, ""), alt="", a=Slider("a", [1], 1))
    return ElementTree.fromstring(drawings(shown.html)[0])


def test_a_curve_passes_through_its_values_as_read_on_the_axes_and_breaks_at_nan():
    plot = Plot("x", "y", xlim=(-10, 30), ylim=(0, 2))
    plot.line([-10, 0, 5, 20, 30], [2, 0.4, math.nan, 1, 0])
    svg = parsed(plot)
    grid = [p.get("d") for p in svg.findall("{*}path[@stroke='#E3E0D8']")]
    ticks = [float(t.text.replace("−", "-")) for t in svg.findall("{*}text")[: len(grid)]]
    across, up = {}, {}
    for tick, rule in zip(ticks, grid, strict=True):
        x, y = map(int, re.findall(r"\d+", rule)[:2])
        if "V" in rule:
            across[tick] = x
        else:
            up[tick] = y
    runs = svg.find("{*}path[@clip-path]").get("d").split("M0 0m")[1:]
    steps = [np.reshape(re.findall(r"-?\d+", run), (-1, 2)).astype(int) for run in runs]
    assert [run.cumsum(axis=0).tolist() for run in steps] == [
        [[across[-10], up[2]], [across[0], up[0.4]]],
        [[across[20], up[1]], [across[30], up[0]]],
    ]


def test_the_words_of_a_plot_stay_text():
    plot = Plot("<a>", "n_{sx} & m_1", title="</svg>")
    plot.dots(1, 1, label="x < 1")
    words = {"".join(t.itertext()).replace("\u200b", "") for t in parsed(plot).findall("{*}text")}
    assert {"<a>", "nsx & m1", "</svg>", "x < 1"} <= words


def test_a_plot_names_what_it_cannot_draw():
    with pytest.raises(ValueError, match="ylim must be two finite"):
        Plot("x", "y", ylim=(0, math.nan))
    with pytest.raises(ValueError, match="dashes must be one of"):
        Plot("x", "y").line([0, 1], [0, 1], dashes="dotted")
