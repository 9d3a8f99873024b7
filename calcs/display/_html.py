"""Sheets as HTML. Autoescape is on, so only what the package marks as markup is not text."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from calcs.display._sheet import Block


@cache
def _templates() -> Environment:
    loader = PackageLoader("calcs.display", ".")
    return Environment(loader=loader, autoescape=True, trim_blocks=True, undefined=StrictUndefined)


def render(template: str, **values: Any) -> Markup:
    return Markup(_templates().get_template(template).render(values))


def body(blocks: Iterable[Block]) -> Markup:
    macros = _templates().get_template("blocks.html").module
    return Markup("\n").join(getattr(macros, block.form)(block).strip() for block in blocks)
