"""The `calcs` command. It imports the package's heavy parts only once the flags are read."""

import argparse
import os
import shlex
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn

from calcs import __version__

OK, UNSAFE, BAD_INPUT, FAULT = 0, 1, 2, 3
_SECTION = "--thickness 250 --axis-x 35 --axis-y 47 --fcd 20 --fyd 435"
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


def _command(commands: Any, name: str, purpose: str, failure: str) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        name,
        help=purpose,
        description=f"{purpose[0].upper()}{purpose[1:]}.",
        epilog=_STATUS.format(failure),
        usage="%(prog)s FORCES --axis-x MM --axis-y MM --fcd MPA --fyd MPA [options]",
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    parser.add_argument("forces", metavar="FORCES", help="table of forces: CSV, TSV, xlsx or xls")
    add = parser.add_argument_group("section").add_argument
    mm: dict[str, Any] = {"type": _number, "metavar": "MM"}
    add("--thickness", **mm, help="a thickness column in the table serves instead")
    for axis in "xy":
        add(f"--axis-{axis}", **mm, required=True, help=f"face to the centre of its {axis} bars")
    for axis in "xy":
        add(f"--axis-{axis}-top", **mm, help=f"--axis-{axis} for the top face, if it differs")
    add("--fcd", type=_number, metavar="MPA", required=True, help="design strength of concrete")
    add("--fyd", type=_number, metavar="MPA", required=True, help="design yield strength of bars")
    add("--efficiency", type=_number, metavar="SHARE", help="cracked strength / fcd (default 0.6)")
    add("--exact", action="store_true", help="convex optimum, cracked strength throughout (slow)")
    return parser


def _files(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading").add_argument
    add(
        "--positive-moment",
        choices=("bottom", "top"),
        help="face that a positive moment pulls (default: the program's convention, else bottom)",
    )
    add("--coordinates", metavar="TABLE", help="second table, of nodes and their x, y, z")
    add(
        "--column",
        type=_pair,
        action="append",
        metavar="NAME=HEADING",
        help="where to find point, case, nx ... mxy, x, y, z or thickness, or what to ignore",
    )
    add("--units", metavar="FORCE,LENGTH", help="for columns with no unit, such as kip,ft")
    add("--decimal", choices=("point", "comma"), help="decimal mark, if the file leaves it open")
    add("--encoding", metavar="NAME", help="code page of a text file, such as cp1250")
    add("--sheet", dest="sheets", action="append", metavar="NAME", help="read only these sheets")
    add = parser.add_argument_group("writing").add_argument
    add("-o", "--output", metavar="FILE", help=".csv, .tsv or .xlsx (default: standard output)")
    add("--report", metavar="FILE", help="calculation report, as one HTML file")
    add("--title", metavar="TEXT", help="project title, for the report")
    add("--author", metavar="TEXT", help="author, for the report")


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
    design = _command(commands, "design", purpose, "some point has no safe design")
    add = design.add_argument_group("rules (none applies unless asked for)").add_argument
    add("--minimum", metavar="AREA", help="least steel in each layer: mm2/m, or bars as 8@200")
    add("--minimum-percent", type=_number, metavar="P", help="the same, in %% of the section")
    add("--transverse", type=_number, metavar="SHARE", help="0.2 gives the 20 %% rule on each face")
    _files(design)

    purpose = "find the utilisation of given bars at each point"
    check = _command(commands, "check", purpose, "some point is over-utilised")
    add = check.add_argument_group("bars (AREA is mm2/m, or bars as 12@150)").add_argument
    add("--bars", metavar="TABLE", help="areas at each point, such as the output of a design")
    add("--net", metavar="AREA", help="the same bars in all four layers")
    for face in ("bottom", "top"):
        for axis in "xy":
            flag = f"--as{axis}-{face[:3]}"
            add(flag, metavar="AREA", help=f"{face} {axis} bars, in place of --net")
    _files(check)

    purpose = "write the forces in a plate bridge, for a first try"
    example = commands.add_parser("example", help=purpose, description=f"W{purpose[1:]}.")
    example.add_argument("-o", "--output", metavar="FILE", help="default: bridge.csv")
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


def _example(output: str | None) -> int:
    from calcs import project
    from calcs.io import InputError, _write

    table, path = project.example(), output or "bridge.csv"
    content = _write.table_bytes(table, path)
    if path in _STDOUT:
        _emit(content)
        return OK
    if not output and Path(path).is_file() and Path(path).read_bytes() != content:
        raise InputError(f"{path}: another file has this name; choose one with -o")
    _write.write_all({path: content})
    points, cases = table["point"].n_unique(), table["case"].n_unique()
    print(f"Wrote {path}: a plate bridge of 8 m by 4 m, {points} points, {cases} cases. Next:\n")
    print(f"  calcs design {shlex.quote(path)} {_SECTION} -o steel.csv --report report.html")
    print(f"  calcs check {shlex.quote(path)} {_SECTION} --bars steel.csv -o utilisation.csv")
    return OK


def _run(command: str, flags: dict[str, Any], typed: Sequence[str]) -> int:
    from calcs import project
    from calcs.io import InputError, _write

    output, report = flags.pop("output", None), flags.pop("report", None)
    cover = {name: flags.pop(name, "") for name in ("title", "author")}
    for role, heading in flags.pop("column", ()):
        flags.setdefault("columns", {}).setdefault(role, []).append(heading)
    if "" in (output, report):
        raise InputError("the name of an output file is empty")
    piped = output in _STDOUT or not (output or report)
    output = None if piped else output
    targets = [path for path in (output, report) if path]
    inputs = [flags[name] for name in ("forces", "coordinates", "bars") if name in flags]
    _write.check_targets(targets, inputs)
    if output:
        _write.check_table_path(output)
    if report:
        _write.check_report_path(report)

    result = getattr(project, command)(**flags)
    result = replace(result, command=shlex.join(["calcs", *typed]))
    result.save(output, report=report, **cover)
    lines = [result._text(), *(f"{'Wrote:':<13}{path}" for path in targets)]
    _emit(_write.table_bytes(result.table, "") if piped else "\n".join(lines))
    if piped:
        print("\n".join(lines), file=sys.stderr)
    for warning in result.warnings:
        print(f"calcs: warning: {warning}", file=sys.stderr)
    return UNSAFE if len(result.failed) else OK


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    typed = sys.argv[1:] if arguments is None else list(arguments)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    flags = vars(parser().parse_args(typed))
    command = flags.pop("command")
    try:
        return _example(flags["output"]) if command == "example" else _run(command, flags, typed)
    except KeyboardInterrupt:
        print("calcs: interrupted", file=sys.stderr)
        return 130
    except MemoryError:
        print("calcs: error: out of memory; split the table by panel", file=sys.stderr)
        return BAD_INPUT
    except Exception as error:
        return _explain(error)


def _explain(error: Exception) -> int:
    from calcs._project.options import OptionError
    from calcs.io import InputError

    if not isinstance(error, InputError):  # Python's own status, 1, would mean "no safe design"
        sys.excepthook(type(error), error, error.__traceback__)
        return FAULT
    flag = isinstance(error, OptionError)
    message = f"--{error.args[0].replace('_', '-')}: {error.args[1]}" if flag else error
    print(f"calcs: error: {message}", file=sys.stderr)
    return BAD_INPUT
