"""The built book, opened from disk with no kernel and no network. Run `make book` first."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = re.findall(r"(?:file|root): book/(\S+)", (ROOT / "_toc.yml").read_text())
WITH_SLIDERS = ["walls", "slabs", "load-cases", "shells", "friction", "cracks"]
each_page = pytest.mark.parametrize("name", PAGES)

PROSE = """() => {
    const copy = document.querySelector("article.bd-article").cloneNode(true);
    copy.querySelectorAll("pre, code, script, style, mjx-container, math").forEach(e => e.remove());
    return copy.textContent;
}"""

DECODED = """async box => {
    const images = [...box.querySelectorAll("img")];
    await Promise.all(images.map(image => image.decode()));
    return images.map(image => image.src).join();
}"""


def built(name):
    return ROOT / "_build/html/book" / f"{name}.html"


def visit(page, name):
    page.goto(built(name).as_uri())
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")


@each_page
def test_page_renders(page, name):
    errors = []
    page.on("pageerror", lambda error: errors.append(error.message))
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, name)
    assert [error for error in errors if "THEBE_JS_URL" not in error] == []
    assert built(name).stat().st_size < 5e6
    assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    assert re.findall(r"\\[A-Za-z(\[]+|\$[^$\s]+\$|<(?:text|picture)\b", page.evaluate(PROSE)) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    images = page.locator("article img").evaluate_all(
        "all => all.map(i => [i.alt, i.naturalWidth])"
    )
    assert all(len(alt) > 10 and width > 0 for alt, width in images)


def test_maths_is_typeset(page):
    visit(page, "friction")
    assert page.locator("mjx-container").count() > 50


@each_page
def test_every_slider_moves_its_picture(page, name):
    visit(page, name)
    boxes = page.locator(".calcs-sliders").all()
    assert boxes or name not in WITH_SLIDERS
    for box in boxes:
        for label in box.locator("label").all():
            slider, pictures, values = label.locator("input"), [], []
            for position in range(int(slider.get_attribute("max")) + 1):
                slider.fill(str(position))
                pictures.append(box.evaluate(DECODED))
                values.append(label.locator("output").text_content())
            slider.fill(slider.get_attribute("value"))
            assert all(source.startswith("data:image/") for source in pictures)
            assert len(set(pictures)) > 1, label.text_content()
            assert len(set(values)) == len(values), label.text_content()


@pytest.mark.parametrize("name", ["friction", "cracks"])
def test_sliders_have_nine_stops_and_combine(page, name):
    visit(page, name)
    boxes = page.locator(".calcs-sliders").all()
    assert len(boxes) >= 4
    for box in boxes:
        handles = box.locator("input").all()
        ends = [handle.get_attribute("max") for handle in handles]
        assert max(map(int, ends)) + 1 >= 9
        for handle, end in zip(handles, ends, strict=True):
            handle.fill(end)
        assert [handle.input_value() for handle in handles] == ends


def test_the_caption_of_figure_3_follows_both_sliders(page):
    visit(page, "friction")
    box = page.locator(".calcs-sliders", has_text="Fig. 3, recomputed")
    friction, membrane = box.locator("input").all()
    friction.fill("0")
    caption = box.locator("figcaption")
    assert re.search(r"k = 0.75 adds: a, no design;.* d, 10.6 %", caption.text_content())
    membrane.fill("0")
    assert re.search(r"k = 0.75 adds: .* d, 0.0 %", caption.text_content())


@pytest.mark.parametrize(("width", "abreast"), [(1280, 2), (390, 1)])
def test_plots_stand_in_pairs_and_stack_on_a_phone_with_their_sliders_in_view(page, width, abreast):
    page.set_viewport_size({"width": width, "height": 800})
    visit(page, "friction")
    box = page.locator(".calcs-sliders", has_text="Fig. 3, recomputed")
    places = [image.bounding_box() for image in box.locator("img").all()]
    assert len({place["y"] for place in places}) == len(places) / abreast
    assert min(place["width"] for place in places) > 300
    box.locator("img").last.evaluate(
        "image => image.scrollIntoView({block: 'end', behavior: 'instant'})"
    )
    assert 0 < box.locator("input").first.bounding_box()["y"] < 200
