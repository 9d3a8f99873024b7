"""Delimited text to cells: its encoding, its separator and its rows."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

import polars as pl

from calcs.io import _layouts
from calcs.io._errors import InputError, Place, quote
from calcs.io._progress import Advance

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
HEAD = 500
"""The headings must lie within this many rows of the top."""
MAX_COLUMNS = 2000
"""Far more than any export has. One longer row would make all of its batch as wide."""
HEADINGS = 10
"""The least `Score` of a row that is surely the headings; more than stray names add up to."""
Score = Callable[[Sequence[str]], int]
"""Tells how much a row looks like the headings."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PAGES = ["cp1251", "cp1253", "cp932", "cp949", "gb18030", "cp950"]
"""The Windows code pages of scripts other than Latin."""
_FIRST_CHUNK = 1 << 16
"""Bytes that are split with care, as they hold the titles and the headings."""
_CHUNK = 1 << 23
"""Bytes split at a time after that: enough for polars to be quick, and little to hold."""
_SNIFF = 2000
"""Bytes that show whether a file is text, and whether it has two bytes to a letter."""
_TEXT_ZEROS = 50
"""More zero bytes than these in that sample are not stray ones."""
_SAMPLE_LINES = 200
"""Lines with unknown letters that are enough to tell a code page."""
_WORD_BYTES = 1.8
"""Accented Latin letters stand alone. Longer runs of unknown bytes, on average, are words."""
_TITLE_LINES = 10
"""Lines to look on for better headings, in case the first found are only a title."""
_QUOTED_LINES = 20
"""A cell that runs over more lines is taken for a quotation mark left open."""

_BEFORE_BRACKET = re.compile(r" (?=[(\[])(?<=\w )")  # "mx (kNm/m)", "102 (C)"
_AFTER_SIGN = re.compile(r"(?m)(^#|@Loc) (?=\S)")  # "# mx", "@Loc 1"
_TWO_WORDS = re.compile(r"(?m)(?:^|(?<=  ))[A-Za-z]+ [A-Za-z]+(?=  )")  # "Load Case"


class Decoded(NamedTuple):
    """Text as UTF-8 with plain line ends, the file's encoding, and whether that is a guess."""

    data: bytes
    encoding: str
    guessed: bool


def _western(error: UnicodeError) -> tuple[str, int]:
    """Read a byte that is not UTF-8 as Western European, so that a file may mix the two."""
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("calcs-cp1252", _western)


def decode(data: bytes, encoding: str | None, place: Place) -> Decoded:
    """Decode by the file's byte-order mark, else by `encoding`, else by its look."""
    guessed = False
    encoding = None if data.startswith(codecs.BOM_UTF8) else encoding
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and (head := data[:_SNIFF]).count(0) > len(head) / 4:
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
        data, encoding = _legacy(data)
        guessed = True
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data or data.isspace():
        raise place.error("the file is empty")
    if data.count(0, 0, _SNIFF) > _TEXT_ZEROS or data.startswith((b"%PDF", b"\x1f")):
        raise place.error("the file is neither text nor an xlsx or xls workbook")
    return Decoded(data, (encoding or "utf-8").upper(), guessed)


def _legacy(data: bytes) -> tuple[bytes, str]:
    """Decode a Windows code page. Digits are the same in all, so only labels are at stake."""
    lines = (line for line in io.BytesIO(data) if not line.isascii())
    sample = b"".join(islice(lines, _SAMPLE_LINES))
    runs = re.findall(rb"[\x80-\xff]+", sample)
    # Some valid UTF-8 and no long runs: a Western file with a few stray bytes.
    mixed = not sample.decode(errors="ignore").isascii() and max(map(len, runs)) < 4
    if not mixed and sum(map(len, runs)) >= _WORD_BYTES * len(runs):
        from charset_normalizer import from_bytes

        for match in from_bytes(b" ".join(re.split(rb"[\x00-\x3f]+", sample)), cp_isolation=_PAGES):
            try:
                return data.decode(match.encoding).encode(), match.encoding
            except UnicodeError:
                continue
    return data.decode(errors="calcs-cp1252").encode(), "cp1252"


def separator(data: bytes, score: Score) -> str:
    """The separator under which some early row best reads as headings."""
    lines = data[: 4 * _FIRST_CHUNK].decode(errors="ignore").split("\n")[:HEAD]
    scores = dict.fromkeys(SEPARATORS, 0)
    last = len(lines)
    for i, line in enumerate(lines):
        for sep in filter(line.__contains__, SEPARATORS):
            scores[sep] = max(scores[sep], score(line.replace('"', "").split(sep)))
            if scores[sep] >= HEADINGS:
                last = min(last, i + _TITLE_LINES)
        if i >= last:
            break
    if not any(scores.values()):
        return max("\t;,", key=lambda sep: sum(line.count(sep) for line in lines))
    if any(value >= HEADINGS for sep, value in scores.items() if sep != " "):
        del scores[" "]  # "mx, my, mxy" splits at its spaces too
    return max(scores, key=lambda sep: scores[sep])


def frame(rows: Sequence[Sequence[str]], numbers: Sequence[int]) -> pl.DataFrame:
    """Rows as a batch: the column "row", then "0", "1"... A cell that a row lacks is null."""
    columns = (pl.Series(str(i), cells, pl.String) for i, cells in enumerate(zip_longest(*rows)))
    return pl.DataFrame([pl.Series("row", numbers, pl.Int64), *columns])


def batches(data: bytes, sep: str, place: Place, advance: Advance) -> Iterator[pl.DataFrame]:
    """The cells, a few megabytes at a time."""
    start = 0
    row = 1
    while start < len(data):
        end = data.find(b"\n", start + (_CHUNK if start else _FIRST_CHUNK)) + 1 or len(data)
        chunk = data[start:end]
        for _ in range(_QUOTED_LINES):  # do not cut inside a quoted line break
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
        start = end
        row += lines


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
    text = _bind_words(text) if sep == " " else re.sub(rf'" +(?=[{sep}\n])', '"', text)
    lines = io.StringIO(text).readlines()
    reader = csv.reader(lines, delimiter=sep, skipinitialspace=True, strict=True)
    unclosed = "a quotation mark opens a cell and does not close it"
    rows = []
    numbers = []
    while (start := reader.line_num) < len(lines):
        row = place.row + start
        try:
            cells = next(reader)
        except csv.Error as error:
            quotes = lines[start].count('"')
            if not quotes or quotes % 2 or reader.line_num > start + 1:
                cause = unclosed if quotes else f"not a table ({error})"
                raise place.at(row).error(cause) from None
            # The marks pair up, but within a cell, as in a title: sorted by "Node".
            cells = next(csv.reader([lines[start].replace('"', "”")], reader.dialect))
        # A remark may run over two lines. One with many separators has swallowed a row.
        if reader.line_num > start + 1 and any("\n" in c and c.count(sep) > 2 for c in cells):
            raise place.at(row).error(unclosed)
        if len(cells) > MAX_COLUMNS:
            raise place.at(row).error(f"the row has more than {MAX_COLUMNS} cells")
        rows.append(cells or [""])
        numbers.append(row)
    return frame(rows, numbers)


def _bind_words(text: str) -> str:
    """In columns aligned by spaces, turn each space within a cell into a no-break space."""

    def bind_name(words: re.Match[str]) -> str:
        known = any(_layouts.role(words[0], layout) for layout in _layouts.LAYOUTS)
        return words[0].replace(" ", "\xa0") if known else words[0]

    if re.search("[A-Za-z] [A-Za-z]", text):  # each test spares most chunks a slower search
        text = _TWO_WORDS.sub(bind_name, text)
    if "#" in text or "@Loc" in text:
        text = _AFTER_SIGN.sub("\\1\xa0", text)
    return _BEFORE_BRACKET.sub("\xa0", text)


def cut_short(data: bytes, sep: str) -> bool:
    """Whether the file stops, with no line end, in a number shorter than most of those above it."""
    lines = data[-2 * _SNIFF :].decode(errors="ignore").split("\n")[1:]
    ends = [re.fullmatch(r"\s*[+-]?\d+(.*)", line.rpartition(sep)[2]) for line in lines]
    decimals = [len(end[1]) for end in ends if end]
    if len(decimals) < 3 or not ends[-1]:
        return False
    lower_quartile = sorted(decimals[:-1])[len(decimals) // 4]
    return decimals[-1] < lower_quartile
