"""From bytes to lines of text, whatever the packing, the encoding or the line ends."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

MAX_BYTES = 200_000_000
MAX_LINES = 10_000_000
RETURN = ord("\r")


@dataclass(frozen=True)
class Lines:
    """Lines of a text, left in its bytes: a million strings take longer to make than to parse."""

    data: bytes  # UTF-8
    bounds: NDArray[np.intp]  # line n, counted from 1, lies between bounds n - 1 and n
    numbers: NDArray[np.intp]  # which lines these are

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, which: slice | NDArray[Any]) -> "Lines":
        return Lines(self.data, self.bounds, self.numbers[which])

    def __iter__(self) -> Iterator[str]:
        return map(self.at, range(len(self)))

    def at(self, i: int) -> str:
        n = self.numbers[i]
        return self.data[self.bounds[n - 1] : self.bounds[n]].decode().rstrip("\r\n")

    def below(self, header: str) -> bytes:
        """These lines as one text under a header, copied in unbroken runs."""
        runs = np.split(self.numbers, np.flatnonzero(np.diff(self.numbers) > 1) + 1)
        view, bounds = memoryview(self.data), self.bounds
        pieces = (view[bounds[run[0] - 1] : bounds[run[-1]]] for run in runs if len(run))
        return b"".join([f"{header}\n".encode(), *pieces])

    def containing(self, sign: bytes) -> list[int]:
        """The positions of the lines that hold a sign."""
        if self.data.find(sign, self.bounds[self.numbers[0] - 1]) < 0:
            return []
        places = np.flatnonzero(np.frombuffer(self.data, np.uint8) == ord(sign))
        found = np.isin(self.numbers, np.searchsorted(self.bounds, places, side="right"))
        return np.flatnonzero(found).tolist()


def read_sheets(file: IO[Any], encoding: str | None) -> dict[str, Lines]:
    """The lines of each sheet, by name. A text file is one sheet, named ""."""
    data = file.read(MAX_BYTES + 1)
    _check_size(len(data))
    if isinstance(data, str):
        return {"": _lines(data.encode(errors="replace"))}
    try:
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
            _check_size(len(data))
        if data.startswith(b"PK\x03\x04"):
            return _workbook(data)
    # The XML parsers' errors are kinds of SyntaxError.
    except (EOFError, OSError, KeyError, SyntaxError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(f"the file is damaged or cut short ({error}). Fetch it again.") from error
    is_plain = data.isascii() and b"\0" not in data[:200] and not encoding
    return {"": _lines(data if is_plain else _decode(data, encoding).encode())}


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


def _lines(data: bytes) -> Lines:
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")  # old programs pad the end
    if b"\0" in data or re.match(rb'(?i)\s*(<[!?]|<html|%PDF|[\[\s]*\{\s*")', data[:200]):
        raise ValueError(
            "it holds zero bytes or markup, so it is not a plain table (it may be .xls, NetCDF, "
            "JSON or a web page). Save it as .csv or .xlsx."
        )
    if not data.endswith(b"\n"):
        data += b"\n"
    codes = np.frombuffer(data, np.uint8)
    is_end = codes == ord("\n")
    _check_size(0, int(np.count_nonzero(is_end)))
    bounds = np.append(0, np.flatnonzero(is_end) + 1)
    # pandas takes \r\n as it is. Any other \r needs rewriting.
    if b"\r" in data and np.count_nonzero(codes == RETURN) > np.sum(
        codes[bounds[1:] - 2] == RETURN
    ):
        return _lines(data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n"))
    if b'"' in data and np.bitwise_xor.reduceat(codes == ord('"'), bounds[:-1]).any():
        return _lines("\n".join(_mend_quotes(data.decode().replace("\r", "").split("\n"))).encode())
    return Lines(data, bounds, np.arange(1, len(bounds)))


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


def _workbook(data: bytes) -> dict[str, Lines]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    _check_size(sum(member.file_size for member in archive.infolist()))
    if "xl/workbook.xml" not in archive.namelist():
        raise ValueError("this archive is not an .xlsx workbook. Unzip it, or save it as .xlsx.")
    try:
        import openpyxl
    except ImportError as error:
        raise ImportError("Reading .xlsx needs openpyxl: pip install openpyxl") from error

    sheets = {}
    size = count = 0
    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the size that a sheet declares is often wrong
        lines = []
        for row in sheet.values:
            lines.append(_as_csv(row))
            size, count = size + len(lines[-1]), count + 1
            _check_size(size, count)
        sheets[sheet.title] = _lines("\n".join(lines).encode())
    return sheets


def _as_csv(row: Iterable[object]) -> str:
    cells = ("" if cell is None else " ".join(str(cell).replace('"', "").split()) for cell in row)
    return ",".join(f'"{cell}"' if "," in cell else cell for cell in cells)
