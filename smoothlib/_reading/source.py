"""From bytes to lines of text, whatever the packing, the encoding or the line ends."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterable
from typing import IO, Any

MAX_BYTES = 200_000_000
MAX_LINES = 10_000_000


def read_sheets(file: IO[Any], encoding: str | None) -> dict[str, list[str]]:
    """The lines of each sheet, by name. A text file is one sheet, named ""."""
    data = file.read(MAX_BYTES + 1)
    _check_size(len(data))
    if isinstance(data, str):
        return {"": _lines(data)}
    try:
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
            _check_size(len(data))
        if data.startswith(b"PK\x03\x04"):
            return _workbook(data)
    # The XML parsers' errors are kinds of SyntaxError.
    except (EOFError, OSError, KeyError, SyntaxError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(f"the file is damaged or cut short ({error}). Fetch it again.") from error
    return {"": _lines(_decode(data, encoding))}


def _check_size(size: int, lines: int = 0) -> None:
    if size > MAX_BYTES or lines > MAX_LINES:
        raise ValueError(
            f"the file is over the limit of {MAX_BYTES // 10**6} MB unpacked or {MAX_LINES:,} "
            "lines. Export only the columns and the years you need."
        )


def _decode(data: bytes, encoding: str | None) -> str:
    if encoding:
        return data.decode(encoding)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    # UTF-16 without its mark shows in the zero byte beside every plain letter.
    for name, high_bytes in ("utf-16-le", data[1:200:2]), ("utf-16-be", data[:200:2]):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return data.decode(name, errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def _lines(text: str) -> list[str]:
    text = text.lstrip("\ufeff").rstrip("\0\x1a")  # old editors and loggers pad the end
    if "\0" in text or re.match(r'(?i)\s*(<[!?]|<html|%PDF|[\[\s]*\{\s*")', text[:200]):
        raise ValueError(
            "this is not a table in plain text (it may be .xls, NetCDF, JSON or a web page). "
            "Save it as .csv or .xlsx."
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    _check_size(len(text), text.count("\n"))
    return _mend_quotes(text.split("\n")) if '"' in text else text.split("\n")


def _mend_quotes(lines: list[str]) -> list[str]:
    """Put each row on one line, so that a stray quote cannot swallow the rows below it."""
    unpaired = [i for i, line in enumerate(lines) if line.count('"') % 2]
    while unpaired:
        last = unpaired.pop()
        first = unpaired[-1] if unpaired else last
        opens = re.search(r'(^|[,;\t])"([^"]|"")*$', lines[first])
        closes = re.match(r'([^"]|"")*(?<![,;\t])"($|[,;\t])', lines[last])
        if 0 < last - first < 10 and opens and closes:  # one cell with line breaks in it
            row = " ".join(lines[unpaired.pop() : last + 1])
            lines[first : last + 1] = [row] + ["#"] * (last - first)  # keeps the line numbers
        else:
            lines[last] = "".join(lines[last].rsplit('"', 1))
    return lines


def _workbook(data: bytes) -> dict[str, list[str]]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    _check_size(sum(member.file_size for member in archive.infolist()))
    if "xl/workbook.xml" not in archive.namelist():
        raise ValueError("this archive is not an .xlsx workbook. Unzip it, or save it as .xlsx.")
    try:
        import openpyxl
    except ImportError as error:
        raise ImportError("Reading .xlsx needs openpyxl: pip install openpyxl") from error

    sheets: dict[str, list[str]] = {}
    size = count = 0
    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the size that a sheet declares is often wrong
        lines = sheets[sheet.title] = []
        for row in sheet.values:
            lines.append(_as_csv(row))
            size, count = size + len(lines[-1]), count + 1
            _check_size(size, count)
    return sheets


def _as_csv(row: Iterable[object]) -> str:
    cells = ("" if cell is None else " ".join(str(cell).replace('"', "").split()) for cell in row)
    return ",".join(f'"{cell}"' if "," in cell else cell for cell in cells)
