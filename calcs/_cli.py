"""The `calcs` command. It imports the package's heavy parts only once the flags are read."""

import argparse
import atexit
import gc
import os
import re
import shlex
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn

from calcs import __version__
from calcs._options import (
    BarOptions,
    CaseOptions,
    CodeOptions,
    Declared,
    Kind,
    ReadingOptions,
    RuleOptions,
    SectionOptions,
    declared,
)

OK = 0
UNSAFE = 1
BAD_INPUT = 2
FAULT = 3
INTERRUPTED = 130  # as a shell reports Ctrl-C

_YOUNG_OBJECTS = 100_000  # Python looks for cycles after so many new objects; its default is 700.

_GROUPS = {
    "design": (SectionOptions, CodeOptions, RuleOptions, CaseOptions, ReadingOptions),
    "check": (SectionOptions, CodeOptions, BarOptions, CaseOptions, ReadingOptions),
}
_SECTION = "--thickness 250 --axis-x 35 --axis-y 47 --fcd 20 --fyd 435"
_CODE = (
    "--sls 'QP*' --thickness 250 --axis-x 35 --axis-y 51 --concrete C30/37 --diameter 16 "
    "--crack-width 0.3"
)
_STDOUT = ("-", "/dev/stdout")
_STATUS = "Exit status: 0 all is well; 1 {} (files are still written); 2 bad input."


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"calcs: error: {message} (see '{self.prog} --help')\n")


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        hint = "; write it with a decimal point and no unit"
        raise argparse.ArgumentTypeError(f"{text!r} is not a number{hint}") from None


def _pair(text: str) -> tuple[str, str]:
    role, _, heading = text.partition("=")
    if not heading:
        raise argparse.ArgumentTypeError(f"{text!r} must be NAME=HEADING, such as mx=M_xx")
    return role.strip(), heading


_ACTIONS: dict[Kind, dict[str, Any]] = {
    Kind.NUMBER: {"type": _number},
    Kind.SWITCH: {"action": "store_true"},
    Kind.TEXTS: {"action": "append"},
    Kind.PAIRS: {"action": "append", "type": _pair},
}


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _help(each: Declared) -> str:
    text = re.sub(r"`(\w+)`", lambda named: _flag(named[1]), each.option.meaning)
    if each.option.kind is Kind.NUMBER and not each.required and each.default:
        text += f" The default is {each.default:g}."
    if each.option.kind in (Kind.TEXTS, Kind.PAIRS):
        text += " It may be repeated."
    return text.replace("`", "").replace("%", "%%").replace("²", "2")


def _add_group(parser: argparse.ArgumentParser, group: type) -> None:
    flags = parser.add_argument_group(group.__doc__)
    for each in declared(group):
        option = each.option
        settings = dict(_ACTIONS.get(option.kind, {}))
        if option.kind is not Kind.SWITCH:
            settings |= {"metavar": option.placeholder, "choices": option.choices}
        flags.add_argument(
            option.flag or _flag(each.name),
            dest=each.name,
            required=each.required,
            help=_help(each),
            **settings,
        )


def _add_command(commands: Any, name: str, purpose: str, failure: str) -> None:
    parser = commands.add_parser(
        name,
        help=purpose,
        description=f"{purpose.capitalize()}.",
        epilog=_STATUS.format(failure),
        usage="%(prog)s FORCES --axis-x MM --axis-y MM "
        "(--concrete CLASS | --fcd MPA --fyd MPA) [options]",
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    parser.add_argument("forces", metavar="FORCES", help="table of forces: CSV, TSV, xlsx or xls")
    for group in _GROUPS[name]:
        _add_group(parser, group)
    add = parser.add_argument_group("Writing").add_argument
    add("-o", "--output", metavar="FILE", help=".csv, .tsv or .xlsx. Default: standard output.")
    add("--report", metavar="FILE", help="The calculation report, as one HTML file.")
    add("--title", metavar="TEXT", help="The project's title, for the report.")
    add("--author", metavar="TEXT", help="The report's author.")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="calcs",
        description="Reinforcement of concrete walls, slabs and shells, from a table of forces.",
        epilog="For a first try, run 'calcs example'.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"calcs {__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)

    purpose = "find the four layers of steel at each point"
    _add_command(commands, "design", purpose, "some point has no safe design")
    purpose = "find the utilisation of given bars at each point"
    _add_command(commands, "check", purpose, "some point is over-utilised")
    purpose = "write the forces in a plate bridge, for a first try"
    example = commands.add_parser("example", help=purpose, description=f"W{purpose[1:]}.")
    example.add_argument("-o", "--output", metavar="FILE", help="Default: bridge.csv.")
    example.add_argument(
        "--job",
        action="store_true",
        help="Write separate load cases with shears, and their combinations, for a design to the "
        "code: bridge-cases.csv and bridge-combinations.csv.",
    )
    return top


def _emit(content: bytes | str) -> None:
    """Write to standard output, whose reader may have left, as under `| head`."""
    try:
        if isinstance(content, str):
            print(content)
        else:
            sys.stdout.buffer.write(content)
        sys.stdout.flush()
    except OSError as error:
        from calcs.io import InputError

        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"standard output: cannot be written: {error.strerror}") from None


def _write_examples(files: dict[str, bytes], named: str | None) -> None:
    """Only a file that the user has `named` may replace another."""
    from calcs.io import InputError, _write

    for path, content in files.items():
        if path != named and Path(path).is_file() and Path(path).read_bytes() != content:
            raise InputError(f"{path}: another file has this name; choose one with -o")
    _write.write_all(files)


def _example_job(output: str | None) -> int:
    from calcs import project
    from calcs.io import InputError, _write

    if output in _STDOUT:
        raise InputError("--job writes two files, so it cannot write to standard output")
    forces = output or "bridge-cases.csv"
    stem, suffix = os.path.splitext(forces)
    factors = f"{stem.removesuffix('-cases')}-combinations{suffix}"
    tables = zip((forces, factors), project.example_job(), strict=True)
    _write_examples({path: _write.table_bytes(table, path) for path, table in tables}, output)
    job = f"{shlex.quote(forces)} --combinations {shlex.quote(factors)} {_CODE}"
    print(f"Wrote {forces} and {factors}: a plate bridge of 8 m by 4 m. Next:\n")
    print(f"  calcs design {job} -o steel.csv --report report.html")
    print(f"  calcs check {job} --bars steel.csv -o utilisation.csv")
    return OK


def _example(output: str | None) -> int:
    from calcs import project
    from calcs.io import _write

    table = project.example()
    path = output or "bridge.csv"
    content = _write.table_bytes(table, path)
    if path in _STDOUT:
        _emit(content)
        return OK
    _write_examples({path: content}, output)
    points = table["point"].n_unique()
    cases = table["case"].n_unique()
    print(f"Wrote {path}: a plate bridge of 8 m by 4 m, {points} points, {cases} cases. Next:\n")
    print(f"  calcs design {shlex.quote(path)} {_SECTION} -o steel.csv --report report.html")
    print(f"  calcs check {shlex.quote(path)} {_SECTION} --bars steel.csv -o utilisation.csv")
    return OK


def _gathered(pairs: list[tuple[str, str]]) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {}
    for name, value in pairs:
        values.setdefault(name, []).append(value)
    return values


def _given(command: str, kind: Kind, flags: dict[str, Any]) -> list[str]:
    """The names of those flags that are of this kind."""
    options = (each for group in _GROUPS[command] for each in declared(group))
    return [each.name for each in options if each.option.kind is kind and each.name in flags]


def _run(command: str, flags: dict[str, Any], typed: Sequence[str]) -> int:
    from calcs import project
    from calcs.io import InputError, _write
    from calcs.project._results import line

    output = flags.pop("output", None)
    report = flags.pop("report", None)
    cover = {name: flags.pop(name, "") for name in ("title", "author")}
    for name in _given(command, Kind.PAIRS, flags):
        flags[name] = _gathered(flags[name])
    if "" in (output, report):
        raise InputError("the name of an output file is empty")
    piped = output in _STDOUT or not (output or report)
    output = None if piped else output
    targets = [path for path in (output, report) if path]
    inputs = [flags[name] for name in ("forces", *_given(command, Kind.TABLE, flags))]
    _write.check_targets(targets, inputs)
    if output:
        _write.check_table_path(output)
    if report:
        _write.check_report_path(report)

    result = getattr(project, command)(**flags)
    result = replace(result, command=shlex.join(["calcs", *typed]))
    result.save(output, report=report, **cover)
    summary = "\n".join([result._text(), *(line("Wrote", path) for path in targets)])
    _emit(_write.table_bytes(result.table, "") if piped else summary)
    if piped:
        print(summary, file=sys.stderr)
    for warning in result.warnings:
        print(f"calcs: warning: {warning}", file=sys.stderr)
    return OK if result else UNSAFE


def _collect_less() -> None:
    """The libraries make many lasting objects, and a search for cycles takes half a second."""
    gc.set_threshold(_YOUNG_OBJECTS)
    atexit.register(gc.freeze)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    typed = sys.argv[1:] if arguments is None else list(arguments)
    if arguments is None:
        _collect_less()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    flags = vars(parser().parse_args(typed))
    command = flags.pop("command")
    try:
        if command != "example":
            return _run(command, flags, typed)
        return (_example_job if flags["job"] else _example)(flags["output"])
    except KeyboardInterrupt:
        print("calcs: interrupted", file=sys.stderr)
        return INTERRUPTED
    except MemoryError:
        print("calcs: error: out of memory; split the table by panel", file=sys.stderr)
        return BAD_INPUT
    except Exception as error:
        return _explain(error)


def _explain(error: Exception) -> int:
    from calcs.io import InputError
    from calcs.project._errors import OptionError

    if not isinstance(error, InputError):  # Python's own status, 1, would mean "no safe design"
        sys.excepthook(type(error), error, error.__traceback__)
        return FAULT
    message = str(error)
    if isinstance(error, OptionError):
        name, cause = error.args
        message = f"{_flag(name)}: {cause}"
    print(f"calcs: error: {message}", file=sys.stderr)
    return BAD_INPUT
