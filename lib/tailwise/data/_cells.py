"""From a file, in any encoding or as a workbook, to rows of text."""

import codecs
import csv
import datetime
import io
import os
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias

from tailwise.data._dates import fields

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[Any] | Mapping[str, Any]

MOST_BYTES = 250_000_000
_SEPARATORS = "\t;|, "  # a tie goes to the earlier one: commas also occur inside numbers
_MARKS = [
    *((mark, "utf-32") for mark in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    *((mark, "utf-16") for mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
]


class Cells(NamedTuple):
    """The rows that are not empty, without trailing empty cells, and their line numbers."""

    rows: list[tuple[str, ...]]
    lines: list[int]
    separator: str = ""


def name_of(source: Source) -> str:
    source = _single(source)
    if isinstance(source, str | os.PathLike):
        return Path(source).name
    name = source.get("name") if isinstance(source, Mapping) else getattr(source, "name", None)
    return Path(name).name if isinstance(name, str) else "the file"


def read_cells(source: Source, encoding: str | None, sheet: str | None) -> Cells:
    content = _content(source)
    if isinstance(content, bytes):
        if content.startswith(b"PK\x03\x04"):
            return _workbook(content, sheet)
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            raise ValueError("this is an old .xls or a locked workbook; save it as .xlsx or CSV")
        content = _decode(content, encoding)
    text = content.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or text.lstrip()[:9].lower().startswith(("<!doctype", "<html", "%pdf")):
        raise ValueError("this is not a table; CSV, TSV and .xlsx files can be read")
    separator = max(_SEPARATORS, key=lambda s: _score(text[:100_000], s))
    return _collect(_split(text, separator), separator)


def _single(source: Any) -> Any:
    """The file itself, if given the whole value of an upload widget."""
    return source[0] if isinstance(source, tuple) and len(source) == 1 else source


def _content(source: Source) -> bytes | str:
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        _check_size(path.stat().st_size)
        return path.read_bytes()
    source = _single(source)
    content: Any = source.get("content") if isinstance(source, Mapping) else source
    if hasattr(content, "read"):
        content = content.read(MOST_BYTES + 1)
    if not isinstance(content, str | bytes | bytearray | memoryview):
        raise ValueError(f"source must be a path or one uploaded file, got {type(source).__name__}")
    _check_size(len(content))
    return content if isinstance(content, str) else bytes(content)


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"it holds more than the limit of {MOST_BYTES // 1_000_000} MB")


def _decode(content: bytes, encoding: str | None) -> str:
    encoding = encoding or _guess_encoding(content)
    try:
        return content.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise ValueError(f"it cannot be read as {encoding} ({error}); pass encoding=") from None


def _guess_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:1000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeError:
        from charset_normalizer import from_bytes

        # A few accents are too little for a detector, and mostly mean Western Europe. Whole
        # words outside ASCII mean another alphabet. Either way only names are at stake.
        words = b" ".join(re.findall(rb"[\x80-\xff]{4,}", content[:100_000]))
        pages = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
        best = from_bytes(content[:100_000], cp_isolation=pages).best() if words else None
        western = "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", content) else "cp1252"
        return best.encoding if best else western
    return "utf-8"


def _split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if (
                reader.line_num > line
                and any(map(fields, row))
                and re.search(r"\n\d", "".join(row))
            ):
                raise csv.Error("it swallows the following rows")
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line}: a quotation mark is not closed ({error})") from None


def _score(head: str, separator: str) -> tuple[int, int]:
    """How many lines split into a date and something more, and into equally many cells."""
    lines = islice(filter(str.strip, head.splitlines()), 300)
    rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
    dated = sum(len(row) > 1 and any(fields(cell.strip()) for cell in row) for row in rows)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return dated, 0 if dated else max(widths.values(), default=0)


def _collect(numbered: Iterator[tuple[int, list[str]]], separator: str = "") -> Cells:
    cells = Cells([], [], separator)
    for line, raw in numbered:
        row = list(map(str.strip, raw))
        while row and not row[-1]:
            row.pop()
        if row:
            cells.rows.append(tuple(row))
            cells.lines.append(line)
    return cells


def _workbook(content: bytes, sheet: str | None) -> Cells:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        _check_size(unpacked)
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            tables = {}
            for page in book.worksheets:
                if sheet in (None, page.title):
                    page.reset_dimensions()  # some programs record a wrong size
                    rows = ([_text(x) for x in row] for row in page.iter_rows(values_only=True))
                    tables[page.title] = _collect(enumerate(rows, 1))
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError) as error:
        raise ValueError(f"it is not a readable .xlsx workbook ({error})") from None
    dated = [t for t in tables.values() if sum(any(map(fields, r)) for r in t.rows[:300]) > 1]
    candidates = dated or [t for t in tables.values() if t.rows] or list(tables.values())[:1]
    if len(candidates) != 1:
        raise ValueError(f"choose one of its sheets with sheet=: {book.sheetnames}")
    return candidates[0]


def _text(content: Any) -> str:
    if isinstance(content, datetime.date):
        return content.isoformat()
    if isinstance(content, float):  # 1.234 as 1234e-3, which has no decimal mark to doubt
        sign, digits, exponent = Decimal(repr(content)).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"
    return "" if content is None else str(content)
