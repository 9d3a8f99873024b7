"""Delimited text to cells: its encoding, its separator and its rows."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, zip_longest

import polars as pl

from calcs.io._errors import InputError, Place, quote

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
HEAD = 500
"""The headings must lie within this many rows of the top."""
MAX_COLUMNS = 2000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PAGES = ["cp1251", "cp1253", "cp932", "cp949", "gb18030", "cp950"]
_FIRST_CHUNK, _CHUNK = 1 << 16, 1 << 23


def _western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("calcs-cp1252", _western)


def decode(data: bytes, encoding: str | None, place: Place) -> tuple[bytes, str, bool]:
    """The text as UTF-8 with plain line ends, its encoding, and whether that is only likely."""
    likely = False
    encoding = None if data.startswith(codecs.BOM_UTF8) else encoding
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and (head := data[:2000]).count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        if encoding:
            data = data.decode(encoding).encode()
        elif not data.isascii():
            data.decode()
    except LookupError:
        raise InputError(f"--encoding: {quote(encoding or '')} is not a known encoding") from None
    except UnicodeError as error:
        if encoding:
            row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise place.at(row).error(f"the text is not {encoding}, or is cut short") from None
        (data, encoding), likely = _legacy(data), True
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data, (encoding or "utf-8").upper(), likely


def _legacy(data: bytes) -> tuple[bytes, str]:
    """Decode a Windows code page. Digits are the same in all, so only labels are at stake."""
    lines = (line for line in io.BytesIO(data) if not line.isascii())
    sample = b"".join(islice(lines, 200))
    runs = re.findall(rb"[\x80-\xff]+", sample)
    mixed = not sample.decode(errors="ignore").isascii() and max(map(len, runs)) < 4
    if not mixed and sum(map(len, runs)) >= 1.8 * len(runs):  # whole words: not a Latin script
        from charset_normalizer import from_bytes

        for match in from_bytes(b" ".join(re.split(rb"[\x00-\x3f]+", sample)), cp_isolation=_PAGES):
            try:
                return data.decode(match.encoding).encode(), match.encoding
            except UnicodeError:
                continue
    return data.decode(errors="calcs-cp1252").encode(), "cp1252"


def separator(data: bytes, score: Callable[[Sequence[str]], int]) -> str:
    """The separator under which some early row best reads as headings."""
    lines = data[: 4 * _FIRST_CHUNK].decode(errors="ignore").split("\n")[:HEAD]
    scores, last = dict.fromkeys(SEPARATORS, 0), len(lines)
    for i, line in enumerate(lines):
        for s in (s for s in SEPARATORS if s in line):
            scores[s] = max(scores[s], score(line.replace('"', "").split(s)))
            if scores[s] >= 10:  # look a little further, in case this is only a title
                last = min(last, i + 10)
        if i >= last:
            break
    if not any(scores.values()):
        return max("\t;,", key=lambda s: sum(line.count(s) for line in lines))
    if any(value >= 10 for s, value in scores.items() if s != " "):
        del scores[" "]
    return max(scores, key=lambda s: scores[s])


def frame(rows: Sequence[Sequence[str]], numbers: Sequence[int]) -> pl.DataFrame:
    """Rows as a batch: the column "row", then "0", "1"... A cell that a row lacks is null."""
    columns = (pl.Series(str(i), cells, pl.String) for i, cells in enumerate(zip_longest(*rows)))
    return pl.DataFrame([pl.Series("row", numbers, pl.Int64), *columns])


def batches(
    data: bytes, sep: str, place: Place, advance: Callable[[int], object]
) -> Iterator[pl.DataFrame]:
    """The cells, a few megabytes at a time."""
    start, row = 0, 1
    while start < len(data):
        end = data.find(b"\n", start + (_CHUNK if start else _FIRST_CHUNK)) + 1 or len(data)
        chunk = data[start:end]
        for _ in range(20):  # do not cut inside a quoted line break
            if b'"' not in chunk or chunk.count(b'"') % 2 == 0:
                break
            end = data.find(b"\n", end) + 1 or len(data)
            chunk = data[start:end]
        lines = chunk.count(b"\n") + (not chunk.endswith(b"\n"))
        cells = _quick(chunk, sep, lines) if start and sep != " " else None
        if cells is None:
            yield _careful(chunk, sep, place.at(row))
        else:
            yield cells.select(pl.int_range(row, row + lines).alias("row"), pl.all())
        advance(end - start)
        start, row = end, row + lines


def _quick(chunk: bytes, sep: str, lines: int) -> pl.DataFrame | None:
    """Split with polars where each line is sure to be one row."""
    width = chunk.count(sep.encode(), 0, chunk.find(b"\n")) + 1
    quoted = b'"' in chunk
    regular = chunk.count(sep.encode()) == (width - 1) * lines and 1 < width <= MAX_COLUMNS
    if regular and not (quoted and b' "' in chunk):
        try:
            cells = pl.read_csv(
                chunk,
                has_header=False,
                separator=sep,
                schema={str(i): pl.String for i in range(width)},
                empty_string_is_null=False,
                truncate_ragged_lines=False,
            )
        except pl.exceptions.PolarsError:
            pass
        else:
            if cells.height == lines:
                return cells
    if quoted:
        return None
    parts = pl.Series(chunk.decode().split("\n")[:lines]).str.split(sep)
    width = parts.list.len().to_numpy().max()
    if width > MAX_COLUMNS:
        return None
    return pl.DataFrame({str(i): parts.list.get(i, null_on_oob=True) for i in range(width)})


def _careful(chunk: bytes, sep: str, place: Place) -> pl.DataFrame:
    """Split with Python's reader, which follows quotes and counts lines."""
    text = chunk.decode()
    if sep != " ":
        text = re.sub(rf'" +(?=[{sep}\n])', '"', text)
    else:  # "mx (kNm/m)", "102 (C)" and "# mx" are one cell each
        text = re.sub(r"(?m)(?<=\w) (?=[(\[])|(?<=^#) (?=\S)", "\xa0", text)
    reader = csv.reader(io.StringIO(text), delimiter=sep, skipinitialspace=True, strict=True)
    rows, numbers, row = [], [], place.row
    unclosed = "a quotation mark opens a cell and does not close it"
    try:
        for cells in reader:
            after = place.row + reader.line_num
            if after > row + 1 and any("\n" in c and c.count(sep) > 2 for c in cells):
                raise place.at(row).error(unclosed)
            if len(cells) > MAX_COLUMNS:
                raise place.at(row).error(f"the row has more than {MAX_COLUMNS} cells")
            rows.append(cells or [""])
            numbers.append(row)
            row = after
    except csv.Error as error:
        raise place.at(row).error(unclosed if '"' in text else f"not a table ({error})") from None
    return frame(rows, numbers)


def cut_short(data: bytes, sep: str) -> bool:
    """Whether the file stops, with no line end, in a number shorter than all those above it."""
    lines = data[-4000:].decode(errors="ignore").split("\n")[1:]
    last = [re.fullmatch(r"\s*[+-]?\d+([.,]\d*)?(.*)", s.rpartition(sep)[2]) for s in lines]
    if len(last) < 3 or not last[-1]:
        return False
    tails = [len(match[1] or "") + len(match[2]) for match in last if match]
    return len(tails) > 2 and tails[-1] < sorted(tails[:-1])[len(tails) // 4]
