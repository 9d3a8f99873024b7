"""The shape of a chapter of the course, and its citations of equations."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
COURSE = (ROOT / "_toc.yml").read_text().split("- caption:")[1]
each_chapter = pytest.mark.parametrize("name", re.findall(r"file: book/(\S+)", COURSE))

NUMBER = r"\d+[a-z]?\b(?![.,]\d)"
CITATION = re.compile(
    rf"\b(?:Eq\.\s+(?P<one>{NUMBER})"
    rf"|Eqs\.\s+(?P<many>{NUMBER}(?:(?:–|,\s+|,?\s+(?:and|or|to)\s+)(?:{NUMBER}|[b-z]\b))*))"
)
LINK = re.compile(r"\[([^\[\]]*)\]\(([\w-]+)\.ipynb(?:#[^)]*)?\)")


def cells(name):
    return json.loads((ROOT / "book" / f"{name}.ipynb").read_text(encoding="utf-8"))["cells"]


def prose(cell):
    """What a reader sees of a cell, apart from its code."""
    if cell["cell_type"] == "markdown":
        return "".join(cell["source"])
    shown = [output.get("data", {}) for output in cell["outputs"]]
    kinds = ("text/markdown", "text/latex", "text/html")
    return "\n".join("".join(data.get(kind, "")) for data in shown for kind in kinds)


def page(name):
    return "\n\n".join(prose(cell) for cell in cells(name))


def cited(text):
    """Every equation number in the text's citations, with ranges written out."""
    numbers = set()
    for found in CITATION.finditer(text):
        listed = re.sub(r"\s+to\s+", "–", found["one"] or found["many"])
        numbers.update(re.findall(NUMBER, listed))
        for first, last in re.findall(r"(\d+)[a-z]?–(\d+)", listed):
            numbers.update(str(n) for n in range(int(first) + 1, int(last)))
        for stem, first, last in re.findall(r"(\d+)([a-z])–\1?([a-z])\b", listed):
            numbers.update(stem + chr(n) for n in range(ord(first), ord(last) + 1))
    return numbers


def tagged(text):
    """The numbers that the text's tags show. Eq. 8a is on show in 8, and Eq. 8 in 8a."""
    numbers = set()
    for tag in re.findall(r"\\tag\{([^}]*)\}", text):
        numbers |= cited(f"Eqs. {tag}")
    whole = {number for number in numbers if number.isdigit()}
    parts = {number + letter for number in whole for letter in "abcdefgh"}
    return numbers | parts | {re.match(r"\d+", number)[0] for number in numbers}


def unshown(text, page_of=page):
    """The citations that lead to no equation."""
    missing = sorted(cited(LINK.sub("", text)) - tagged(text))
    for words, target in LINK.findall(text):
        if cited(words):
            missing += [f"{n} of {target}" for n in cited(words) - tagged(page_of(target))]
    return missing


@pytest.mark.parametrize(
    ("text", "missing"),
    [
        (r"Eq. 5, 3 times. \tag{5}", []),
        (r"Eq. 15 \tag{5}", ["15"]),
        (r"Eqs. 2–5 \tag{2} \tag{5}", ["3", "4"]),
        ("Eqs. 2, 5\nand 7 \\tag{5}", ["2", "7"]),
        (r"Eqs. 8a–c \tag{8a} \tag{8c}", ["8b"]),
        (r"Eq. 8 and Eq. 9b \tag{8a} \tag{9}", []),
        (r"[Eq. 4](other.ipynb#there)", []),
        (r"[Eq. 5](other.ipynb#there) \tag{5}", ["5 of other"]),
    ],
)
def test_the_search_for_citations(text, missing):
    assert unshown(text, lambda name: r"\tag{4}") == missing


@each_chapter
def test_every_cited_equation_is_shown(name):
    assert unshown(page(name)) == []


@each_chapter
def test_it_ends_with_exercises_and_a_summary(name):
    assert re.findall(r"^## (.*)", page(name), re.MULTILINE)[-2:] == ["Exercises", "Summary"]


@each_chapter
def test_every_exercise_has_a_folded_solution_that_a_cell_checks(name):
    source = "\n".join(
        prose(cell) if cell["cell_type"] == "markdown" else "<code>" + "".join(cell["source"])
        for cell in cells(name)
    )
    assert not re.search(r"```\{(exercise|solution)", source), "JupyterLab needs ::: fences"
    labels = re.findall(r":::\{exercise\} \S.*\n:label: (\S+)", source)
    solutions = re.findall(
        r"\{solution-start\} (\S+)\n:class: dropdown\n(.*?)\{solution-end\}", source, re.DOTALL
    )
    assert len(labels) >= 3
    assert [label for label, _ in solutions] == labels
    for label, solution in solutions:
        words, _, code = solution.partition("<code>")
        assert len(words.split()) >= 15, f"{label} is not explained"
        assert "assert" in code, f"{label} is not checked"


@each_chapter
def test_claims_are_left_to_the_scorecard(name):
    assert not any("claims_table" in "".join(cell["source"]) for cell in cells(name))
