"""Reports and worked steps in Chromium: on a screen, on paper, and with awkward labels."""

import re

import pytest

from calcs import Forces, cracks, frictional, project, slab, slip_free
from calcs.display import report, steps

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
LABELS = [
    "<script>document.title='run'</script>",
    r"$x$ and $\frac{",
    "=1+1",
    '"><img src=missing.png>',
    "{{ 7 * 7 }}",
    "W" * 300,
]
CASE = "</style><i>$a_$"
TITLE = '</title></style><i>"A" & B\\'
PRINTED_WIDTH = 672  # A4 less the margins, in CSS pixels
OVERFLOW = """() => [document.documentElement, ...document.querySelectorAll('.work, .wide')]
    .filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent.slice(0, 80))"""


@pytest.fixture(scope="module")
def forces():
    return {
        "point": LABELS,
        "case": [CASE] * 6,
        "x": [0, 1, 2, 0, 1, 2],
        "y": [0, 0, 0, 1, 1, 1],
        "nx": [-412.3, -300.7, -9900, -9900, -9900, -9900],
        "ny": [-310.9, 105.5, 0, 0, 0, 0],
        "nxy": [-150.2] * 6,
        "mx": [123.4, -98.7, 0, 0, 0, 0],
        "my": [87.6, -65.4, 0, 0, 0, 0],
        "mxy": [-23.4] * 6,
    }


@pytest.fixture(scope="module", params=["design", "check"])
def run(request, forces):
    extra = {"net": "16@100"} if request.param == "check" else {"minimum": 200, "transverse": 0.2}
    return getattr(project, request.param)(forces, **SECTION, **extra)


def show(page, made, folder):
    made.save(folder / "report.html")
    page.goto((folder / "report.html").as_uri())


def test_it_loads_nothing_and_labels_stay_text(page, run, tmp_path):
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: errors.append(message.text))
    show(page, report(run, title=TITLE, author=LABELS[3], points=LABELS[:2]), tmp_path)
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert errors == [] and page.title() == page.inner_text("h1") == TITLE
    shown = page.inner_text("body")
    assert all(label in shown for label in (*LABELS, CASE))
    assert page.locator("script, i").count() == 0
    drawn = page.evaluate("[...document.images].map(i => i.naturalWidth > 0)")
    assert len(drawn) > 2 and all(drawn)


def test_it_prints_on_a4_with_nothing_cut_off(page, run, tmp_path):
    show(page, report(run, title=TITLE), tmp_path)
    sheets = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert 4 <= len(sheets) <= 14
    assert all(abs(int(w) - 595) <= 1 and abs(int(h) - 842) <= 1 for w, h in sheets)
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PRINTED_WIDTH, "height": 900})
    assert page.evaluate(OVERFLOW) == []


@pytest.mark.parametrize("angle", [0, 25])
def test_the_steps_of_the_code_fit_the_paper(page, angle, tmp_path):
    names = "nx", "ny", "nxy", "mx", "my", "mxy", "vx", "vy"
    loads = 351.2, -203.4, 181.5, 123.4, 61.7, -35.6, 262.3, -113.8
    forces = {name: [load, 0.6 * load] for name, load in zip(names, loads, strict=True)}
    section = {"thickness": 300, "axis_x": 45, "axis_y": 63, "concrete": "C35/45", "angle_x": angle}
    cracks = {"sls": "QP", "diameter": 16, "crack_width": 0.2}
    run = project.design(forces | {"point": [1, 1], "case": ["U", "QP"]}, **section, **cracks)
    assert run and run.table["asw"][0] > 0
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PRINTED_WIDTH, "height": 900})
    show(page, report(run), tmp_path)
    assert page.evaluate(OVERFLOW) == []


def test_a_phone_does_not_scroll_sideways(page, run, tmp_path):
    page.set_viewport_size({"width": 375, "height": 800})
    show(page, report(run), tmp_path)
    assert page.evaluate("document.documentElement.scrollWidth") == 375


LOAD = Forces(-123.4, -234.5, -45.67, 123456, -45678, -23456)
RESULTS = {
    "kemp": lambda: slab.optimum([40123, 51234], [52345, 41234], [-31234, -30123], angle=85),
    "slip-free": lambda: slip_free.design(-1234.5, 2345.6, -123.4, k=1.7, minimum=55.5),
    "frictional": lambda: frictional.optimum(LOAD, h=300, dx=250, dy=265, fc=30, k=float("inf")),
    "cracks": lambda: cracks.max_width(312.3, -123.4, 98.7, h=100, px=0.024, py=0.012, spacing=50),
}


@pytest.mark.parametrize("method", RESULTS)
def test_the_longest_formulas_fit_the_paper(page, method, tmp_path):
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PRINTED_WIDTH, "height": 900})
    show(page, report(RESULTS[method](), units="N, mm"), tmp_path)
    assert page.locator("mfrac").count() > 2
    assert page.evaluate(OVERFLOW) == []


def test_a_notebook_shows_steps_and_the_report_with_labels_as_text(page, run):
    page.set_content(steps(run, at=0)._repr_html_() + report(run, title=TITLE)._repr_html_())
    assert LABELS[0] in page.inner_text(".calcs-steps") and page.title() == ""
    assert page.frame_locator("iframe").locator("h1").inner_text() == TITLE
