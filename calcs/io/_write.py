"""Output files: tables whose labels stay text, written all together or not at all."""

import io
import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeVar

import polars as pl

from calcs._tabular import StrPath
from calcs.io import _keys
from calcs.io._errors import Place

_SHEET_ROWS = 1_048_575
"""The rows of an xlsx sheet, less one for the headings."""
_COLUMN_WIDTH = 12
"""Characters; enough for "utilisation"."""
_SEPARATORS = {".csv": ",", ".tsv": "\t", ".txt": "\t", "": ","}
_NOT_REPORTS = (".pdf", ".csv", ".tsv", ".xlsx", ".xls", ".docx")
_Name = TypeVar("_Name", bound=StrPath)


def check_table_path(path: StrPath, rows: int = 0) -> None:
    """Refuse a name whose format is not written, or cannot hold so many rows."""
    place = Place(os.fspath(path))
    suffix = Path(path).suffix.lower()
    if suffix not in (*_SEPARATORS, ".xlsx"):
        raise place.error("a table is written as .csv, .tsv or .xlsx")
    if suffix == ".xlsx" and rows > _SHEET_ROWS:
        raise place.error(f"a sheet holds {_SHEET_ROWS:,} points, not {rows:,}; write a .csv file")


def check_report_path(path: StrPath) -> None:
    """Refuse a name that promises something other than HTML."""
    if Path(path).suffix.lower() in _NOT_REPORTS or path == "-":
        cause = "a report is an HTML file; name it .html, and print it to PDF from a browser"
        raise Place(os.fspath(path)).error(cause)


def table_bytes(table: pl.DataFrame, path: StrPath) -> bytes:
    """The table in the format that the path's suffix names."""
    check_table_path(path, table.height)
    suffix = Path(path).suffix.lower()
    buffer = io.BytesIO()
    if suffix == ".xlsx":
        _workbook(table, buffer)
    else:
        labels = (_keys.defuse(column) for column in table if column.dtype == pl.String)
        table.with_columns(labels).write_csv(buffer, separator=_SEPARATORS[suffix])
    return buffer.getvalue()


def _workbook(table: pl.DataFrame, buffer: io.BytesIO) -> None:
    """Write cell by cell, so that no label is taken for a formula or a link."""
    from xlsxwriter import Workbook

    with Workbook(buffer, {"constant_memory": True}) as book:
        sheet = book.add_worksheet("calcs")
        sheet.freeze_panes(1, 1)
        sheet.set_column(0, table.width - 1, _COLUMN_WIDTH)
        sheet.write_row(0, 0, table.columns, book.add_format({"bold": True}))
        for r, row in enumerate(table.iter_rows(), 1):
            for c, value in enumerate(row):
                if isinstance(value, str) or value == float("inf"):
                    sheet.write_string(r, c, str(value))
                elif value is not None:
                    sheet.write(r, c, value)


def _same(a: Path, b: Path) -> bool:
    """Whether two paths lead to one file, by any kind of link."""
    return a.resolve() == b.resolve() or (a.exists() and b.exists() and a.samefile(b))


def check_targets(targets: Iterable[StrPath], inputs: Iterable[StrPath]) -> None:
    """Refuse, before any work, a target that is an input or cannot be written."""
    taken = [(Path(path), "an input") for path in inputs]
    for name in (os.fspath(target) for target in targets):
        target = Path(name)
        place = Place(name)
        try:
            for path, what in taken:
                if _same(target, path):
                    raise place.error(f"this file is also {what}; choose another name")
            if target.is_dir() or name.endswith(("/", os.sep)):
                raise place.error("this is a folder; give the name of a file")
            if not target.resolve().parent.is_dir():
                raise place.error("its folder does not exist")
            if not os.access(target if target.exists() else target.resolve().parent, os.W_OK):
                raise place.error("cannot be written: permission denied")
        except (OSError, RuntimeError) as error:
            raise place.error(f"cannot be written: {getattr(error, 'strerror', error)}") from None
        taken.append((target, "another output"))


def write_all(files: Mapping[_Name, bytes], inputs: Iterable[StrPath] = ()) -> None:
    """Replace every file, or leave every file as it was."""
    check_targets(files, inputs)
    staged: dict[Path, Path] = {}
    kept: dict[Path, Path] = {}
    done: list[Path] = []
    target = Path()
    try:
        for name, content in files.items():
            target = Path(name)
            if target.exists() and not target.is_file():  # a pipe or a device
                target.write_bytes(content)
                continue
            target = target.resolve()
            staged[target] = target.with_name(f".calcs-{secrets.token_hex(6)}.tmp")
            with staged[target].open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, staged[target])
        for target in list(staged)[:-1]:
            if target.exists():
                kept[target] = staged[target].with_suffix(".old")
                shutil.copy2(target, kept[target])
        for target, temporary in staged.items():
            os.replace(temporary, target)
            done.append(target)
    except BaseException as error:
        for path in done if len(done) < len(staged) else ():
            if path in kept:
                os.replace(kept[path], path)
            else:
                path.unlink()
        if isinstance(error, OSError):
            raise Place(str(target)).error(f"cannot be written: {error.strerror}") from None
        raise
    finally:
        for path in (*staged.values(), *kept.values()):
            path.unlink(missing_ok=True)
