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
