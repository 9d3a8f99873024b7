"""The arguments of `design` and `check`, built from the declarations in `calcs._options`."""

import functools
import inspect
import os
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, ParamSpec, TypeVar

from calcs._options import (
    BarOptions,
    CaseOptions,
    CodeOptions,
    Kind,
    Option,
    ReadingOptions,
    RuleOptions,
    SectionOptions,
    Table,
    declared,
)
from calcs.io import ForceTable
from calcs.project._grades import DERIVED

Reading = dict[str, Any]
"""Those arguments of `calcs.io.read_forces` that the user gave."""

_Parameters = ParamSpec("_Parameters")
_Given = TypeVar("_Given")
_Outcome = TypeVar("_Outcome")


@dataclass(frozen=True)
class _Forces:
    forces: Annotated[
        Table | ForceTable,
        Option(
            "A path, a pandas or polars data frame, a dict of columns, or a `ForceTable`.",
            Kind.TABLE,
        ),
    ]


@dataclass(frozen=True, kw_only=True)
class _Progress:
    progress: Annotated[
        bool,
        Option("Whether a long run shows a bar on a terminal.", Kind.SWITCH),
    ] = True


# A dataclass takes the fields of its last base first.
@dataclass(frozen=True)
class DesignArguments(
    _Progress, ReadingOptions, CaseOptions, RuleOptions, CodeOptions, SectionOptions, _Forces
):
    """One call of `design`, as it was given."""


@dataclass(frozen=True)
class CheckArguments(
    _Progress, ReadingOptions, CaseOptions, CodeOptions, SectionOptions, BarOptions, _Forces
):
    """One call of `check`, as it was given."""


def documented(docstring: str | None, group: Any) -> str:
    """The docstring, with a line for each option of `group` in place of the mark {options}."""
    entries = (f"{each.name}: {each.option.meaning}" for each in declared(group))
    lines = (textwrap.fill(entry, 92, subsequent_indent="    ") for entry in entries)
    block = textwrap.indent("\n".join(lines), "    ").lstrip()
    return inspect.cleandoc(docstring or "").replace("{options}", block)


def _signature(arguments: Any, returns: Any) -> inspect.Signature:
    kinds = inspect.signature(arguments).parameters
    parameters = []
    for each in declared(arguments):
        parameter = kinds[each.name].replace(annotation=each.annotation)
        if isinstance(each.default, float) and each.default.is_integer():
            parameter = parameter.replace(default=int(each.default))  # shown as 0, not 0.0
        parameters.append(parameter)
    parameters.append(inspect.Parameter("reading", inspect.Parameter.VAR_KEYWORD, annotation=Any))
    parameters.sort(key=lambda parameter: parameter.kind)
    return inspect.Signature(parameters, return_annotation=returns)


def takes(
    arguments: Callable[_Parameters, _Given],
) -> Callable[[Callable[[_Given, Reading], _Outcome]], Callable[_Parameters, _Outcome]]:
    """Give a function the fields of the dataclass `arguments` as its parameters.

    Callers, `help` and type checkers see each field as an argument. The function itself receives
    them as one object, and then those that are for the reader.
    """
    for_the_reader = {each.name for each in declared(ReadingOptions)}

    def decorate(function: Callable[[_Given, Reading], _Outcome]) -> Any:
        signature = _signature(arguments, function.__annotations__["return"])

        @functools.wraps(function)
        def call(*args: Any, **kwargs: Any) -> _Outcome:
            try:
                given = signature.bind(*args, **kwargs).arguments
            except TypeError as error:
                raise TypeError(f"{function.__name__}() {error}") from None
            others = given.pop("reading", {})
            reading = {name: value for name, value in given.items() if name in for_the_reader}
            build: Callable[..., _Given] = arguments
            return function(build(**given), reading | others)

        call.__doc__ = documented(function.__doc__, arguments)
        call.__annotations__ = {name: p.annotation for name, p in signature.parameters.items()}
        call.__annotations__["return"] = signature.return_annotation
        call.__signature__ = signature  # type: ignore[attr-defined]
        return call

    return decorate


def record(name: str, given: Any, in_force: dict[str, Any], table: ForceTable) -> str:
    """The Python call, for the record. A path is cut to its file's name.

    `in_force` holds the options as they were understood, which replace those given.
    """
    file = table.summary.file
    shown = ["<data frame>" if file == "data frame" else repr(file)]
    for each in declared(given):
        if each.name in ("forces", "progress"):
            continue
        value = getattr(given, each.name)
        if not (in_force["concrete"] and each.name in DERIVED):
            value = in_force.get(each.name, value)
        if value is None:
            continue
        if each.option.kind is Kind.TABLE:
            is_path = isinstance(value, str | os.PathLike)
            text = repr(os.path.basename(value)) if is_path else "<table>"
        else:
            text = f"{value:g}" if isinstance(value, float) else repr(value)
            if not each.default and each.default is not None and text in ("0", "False", "()"):
                continue  # a rule that is switched off
        shown.append(f"{each.name}={text}")
    return f"calcs.project.{name}({', '.join(shown)})"
