"""Find the table in a text: its separator, its header, and its first and last rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from smoothlib._reading.cells import BLANK, HALF_DAY, Kind, kind
from smoothlib._reading.source import Lines

# In order of preference. A space stands for any run of spaces and tabs.
SEPARATORS = "\t;|, "
DATE_NAME = re.compile(r"(?i)(?<![a-z])(date|datum|dato|fecha|yyyy.?mm)|(?-i:[a-z]Date)")
TIME_NAME = re.compile(r"(?i)\b(time(stamp)?|day|year|yy(yy)?|month|period|zeit|tid|data|epoch)\b")
DOTTED_CLOCK = re.compile(r"([01]?\d|2[0-4])(\.[0-5]\d){2}")
NO_SUCH_DAY = re.compile(r"\d+\.00|00\.\d\d\.00|(1[3-9]|2\d)\.(1[3-9]|[2-5])")
UNIT = re.compile(r"(?i)[(\[].*[)\]]|\S{0,4}[/%°]\S{0,4}|[ckm]?m|cfs|ft|deg.?|units?|\d+[a-z]")
SUMMARY = re.compile(r"(?i)(grand )?(totals?|summe|sum|mean|average|count|(min|max)(imum)?):?")


class Column(NamedTuple):
    position: int
    name: str
    aliases: list[str]  # its cells in every row of a header of several rows
    kind: Kind
    sample: list[str]  # its cells that are not blank, from rows spread over the whole table
    head: list[str]  # its first cells


class Table(NamedTuple):
    separator: str
    columns: list[Column]
    rows: Lines
    notes: list[str]


def find_table(lines: Lines, separator: str | None) -> Table | None:
    """The main table in these lines, if there is one."""
    # The last lines keep a long preamble from hiding a short table.
    sample = [line for line in _spread(lines, 100) + list(lines[-20:]) if not _is_comment(line)]
    separator = separator or _find_separator(sample, lines)
    typical = _typical_rows(sample, separator)
    kinds = [_column_kind(cells) for cells in zip(*typical, strict=True)]
    extent = _find_extent(lines, separator, kinds) if typical else None
    if extent is None:
        return None
    start, end = extent
    rows = lines[start:end]
    if comments := [i for i in rows.containing(b"#") if _is_comment(rows.at(i))]:
        rows = rows[np.delete(np.arange(len(rows)), comments)]
    headers = _header_rows(list(lines[:start][-50:]), separator, kinds)
    footer = next((line.strip() for line in lines[end:] if line.strip(separator + ' "')), None)
    notes = [f"Left out what follows line {end}: {footer[:40]!r}."] if footer else []
    return Table(separator, _columns(rows, separator, headers, len(kinds)), rows, notes)


def read_csv(table: Table, columns: list[Column], **options: Any) -> pd.DataFrame:
    """These columns, labelled by position, and one beyond the last to catch overlong rows."""
    width = len(table.columns)
    unclosed = ValueError("a quote is opened and not closed. Remove it from the file.")
    try:
        frame: pd.DataFrame = pd.read_csv(
            io.BytesIO(table.rows.below(table.separator.join(map(str, range(width + 1))))),
            sep=r"\s+" if table.separator == " " else table.separator,
            usecols=[column.position for column in columns] + [width],
            index_col=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            **options,
        )
    except pd.errors.ParserError as error:
        raise unclosed from error
    if len(frame) != len(table.rows):
        raise unclosed
    frame.columns, frame.index = frame.columns.astype(int), pd.Index(table.rows.numbers)
    return frame


def read_cells(table: Table, columns: list[Column]) -> pd.DataFrame:
    """Every cell of these columns as text, by line number. The first column holds the values."""
    width = len(table.columns)
    cells = read_csv(table, columns, dtype=object, na_filter=False)
    for row in np.flatnonzero(cells[width].to_numpy() != "").tolist():
        # A remark may follow the last column, but a comma may also have cut the value in two.
        after_value = _split(table.rows.at(row), ",")[columns[0].position + 1 :][:1]
        cut = after_value if table.separator == "," else []
        if "number" in map(kind, [cells[width].iloc[row], *cut]):
            raise ValueError(
                f"line {cells.index[row]} has more cells than the table's {width} columns: "
                f"{table.rows.at(row)[:80]!r}. If a number holds a comma, put it in quotes."
            )
    if table.separator == " " and width > 2 and len(cells):
        check_alignment(table, columns)
    return cells


def refuse_second_header(table: Table, numbers: "pd.Index[int]") -> None:
    """If one of these lines begins another table, its columns may not be those of the first."""
    rows, kinds = table.rows, [column.kind for column in table.columns]
    above = rows.data[: rows.bounds[rows.numbers[0] - 1]].lower()
    names = {column.name.lower() for column in table.columns}
    for number, line in zip(numbers, rows[np.searchsorted(rows.numbers, numbers)], strict=True):
        row = _split(line.lower(), table.separator)
        is_header = names.intersection(row) or ("date" in kinds and _is_fresh_header(row, kinds))
        if is_header and not _digits_understood(row) and line.strip().encode().lower() not in above:
            raise ValueError(f"line {number} is a second, different header. Keep only one table.")


def check_alignment(table: Table, columns: list[Column]) -> None:
    """Between spaces an empty cell leaves no trace, and its neighbours slide into its place."""
    rows, width, last_used = table.rows, len(table.columns), max(c.position for c in columns)
    counts = np.array([len(row.split()) for row in rows.below("").splitlines()[1:]])
    full = counts[counts <= width].max(initial=0)
    ends = [cell.end() for cell in re.finditer(r"\S+", rows.at(int(np.argmax(counts == full))))]
    for row in np.flatnonzero((counts > 0) & (counts < full)).tolist():
        cells = list(re.finditer(r"\S+", rows.at(row)))[: last_used + 1]
        if cells and kind(cells[-1][0]) == "number" and cells[-1].start() > ends[len(cells) - 1]:
            raise ValueError(
                f"line {rows.numbers[row]} has an empty cell, and spaces do not show which: "
                f"{rows.at(row)[:80]!r}. Write NA in its place."
            )


def _spread(lines: Lines, count: int) -> list[str]:
    return list(lines[:: len(lines) // count | 1])  # an odd step cannot lock on to alternate rows


def _is_comment(line: str) -> bool:
    line = line.lstrip(' "')
    # A spreadsheet writes #N/A for an error, and ##### for a cell that is too narrow.
    is_cell = re.match(r'#(N/?[AV]|[A-Z/0]+[!?]|##+"? *($|[,;|\t]))', line)
    return line.startswith("#") and not is_cell


def _split(line: str, separator: str) -> list[str]:
    line = line[:100_000]  # the csv module refuses longer cells
    if separator == " ":
        line = " ".join(line.split())
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _digits_understood(row: list[str]) -> int:
    understood = (cell for cell in row if kind(cell) not in ("text", "blank"))
    return sum(map(str.isdigit, "".join(understood)))


def _is_mostly_figures(row: list[str]) -> bool:
    kinds = [kind(cell) for cell in row]
    return "date" in kinds or kinds.count("text") <= len(row) / 2


def _typical_rows(sample: list[str], separator: str) -> list[list[str]]:
    """The rows of the width that holds most of the numbers and dates."""
    rows = [row for line in sample if _digits_understood(row := _split(line, separator))]
    if separator == " ":  # a sentence splits at its spaces too
        rows = [row for row in rows if kind(row[0]) != "text" or _is_mostly_figures(row)]
    weight: Counter[int] = Counter()
    for row in rows:
        weight[len(row)] += 3 if "date" in map(kind, row[:1]) else 1
    width = max(weight, key=weight.__getitem__, default=0)
    return [row for row in rows if len(row) == width]


def _find_separator(sample: list[str], lines: Lines) -> str:
    """The first separator that makes sense of about as many digits as any other."""
    scores = {}
    for separator in SEPARATORS:
        rows = [_split(line, separator) for line in sample]
        scores[separator] = sum(_digits_understood(row) for row in rows if len(row) > 1)
    scores[" "] = sum(_digits_understood(row) for row in _typical_rows(sample, " ") if len(row) > 1)
    numbers = [line for line in sample if kind(line.strip('"')) == "number"]
    alone = _digits_understood([line.strip('"') for line in numbers])
    enough = max(*scores.values(), alone) / 2
    scores[";"] *= 5  # unlike the others, it is hardly ever part of a cell
    best = next((separator for separator in SEPARATORS if scores[separator] > enough), "\t")

    # Lines such as 12,5 are one column, unless a header above them names two.
    if best in ", " and alone >= scores[best]:
        above = list(takewhile(lambda line: kind(line) != "number", filter(None, lines)))
        if (above and len(_split(above[-1], best)) == 1) or any(best not in n for n in numbers):
            return "\t"
    return best


def _column_kind(cells: Sequence[str]) -> Kind:
    if all(map(DOTTED_CLOCK.fullmatch, cells)) and any(map(NO_SUCH_DAY.match, cells)):
        return "clock"  # 18.10.00 could be a date, but not beside 18.00.00 or 18.30.00
    counts = Counter(found for found in map(kind, cells) if found != "blank")
    if counts["number"] > counts.total() / 10:  # a gauge may be out of order for most of the time
        del counts["text"]
    return max(counts, key=counts.__getitem__, default="blank")


def _find_extent(lines: Lines, separator: str, kinds: list[Kind]) -> tuple[int, int] | None:
    """The position of the first row of data, and of the line after the last."""

    def row(i: int) -> list[str]:
        return [] if _is_comment(lines.at(i)) else _split(lines.at(i), separator)

    start = next((i for i in range(len(lines)) if _is_data(row(i), kinds)), None)
    if start is None:
        return None
    end = next(i for i in reversed(range(len(lines))) if _is_data(row(i), kinds)) + 1
    for i in range(start + 1, min(start + 12, (start + end) // 2 + 1, end)):
        if _is_fresh_header(row(i), kinds) and lines.at(i) not in lines[:i]:
            header = row(start - 1) if start else []
            is_long = sum(_is_data(row(j), kinds) for j in range(start, i)) > 1
            # Rows under a header of their own are a table, and must not be lost as a preamble.
            if not (_is_fresh_header(header, kinds) and (is_long or set(header) == set(row(i)))):
                start = next(j for j in range(i, end) if _is_data(row(j), kinds))
            break
    if _is_numbered_header(row(start)) and start + 1 < end:
        start += 1
    if "date" not in kinds:
        # Rows without a number may begin and end the data: NA, or a code that recurs within it.
        codes = set(lines[start:end][:1000]) - {"", lines.at(0)}

        def is_gap(i: int) -> bool:
            cells = [c for c, k in zip(row(i), kinds, strict=False) if k == "number"]
            blank = cells and all(kind(c) == "blank" for c in cells)
            return bool(blank and (row(i) == [""] or re.search(r"[\w.]", "".join(cells))))

        while start > 0 and (
            is_gap(start - 1) or (len(kinds) == 1 and lines.at(start - 1) in codes)
        ):
            start -= 1
        while end < len(lines) and (is_gap(end) or (any(row(end)) and lines.at(end) in codes)):
            end += 1
    return start, end


def _is_data(row: list[str], kinds: list[Kind]) -> bool:
    values = [cell for cell, expected in zip(row, kinds, strict=False) if expected == "number"]
    has_number = "number" in map(kind, values)
    if "date" in kinds:
        day = "".join(row[kinds.index("date") :][:1])
        # A mistyped date is data too, so that it is reported and not lost as a header or footer.
        mistyped = has_number and sum(map(str.isdigit, day)) > len(day) / 2
        return kind(day) == "date" or mistyped
    if not values or SUMMARY.fullmatch(row[0]):
        return False
    flagged = re.fullmatch(r"[<>~] ?[\d.,]+|-?\d+[.,]\d+ ?[a-zA-Z]", values[0])
    return bool(flagged) or (has_number and kind(values[0]) != "text")


def _names_a_date(cell: str) -> bool:
    return bool(DATE_NAME.search(cell) or TIME_NAME.match(cell))


def _is_fresh_header(row: list[str], kinds: list[Kind]) -> bool:
    """A full row of names, which shows that the few rows above it only describe the station."""
    names = {cell for cell, expected in zip(row, kinds, strict=False) if expected != "blank"}
    return (
        len(names) >= max(2, len(kinds) - kinds.count("blank"))
        and all(kind(name) == "text" for name in names)
        and ("date" not in kinds or any(map(_names_a_date, row)))
    )


def counts_up(cells: Sequence[str]) -> bool:
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
    return len(numbers) == len(cells) > 0 and bool(np.all(np.diff(numbers) == 1))


def _is_numbered_header(row: list[str]) -> bool:
    """One column per year, or the 0, 1, 2 that pandas writes for columns without names."""
    years = len(row) > 2 and re.fullmatch(r"(18|19|20)\d\d", row[0])
    return bool(years or row[:2] == ["", "0"]) and counts_up(row[1:])


def _header_rows(above: list[str], separator: str, kinds: list[Kind]) -> list[list[str]]:
    """The rows just above the data that could name its columns, the likeliest first."""
    found: list[tuple[int, list[str]]] = []
    for distance, line in enumerate(reversed(above)):
        row = _split(re.sub(r"^\s*[#%]+ *", "", line), separator)
        if separator == " " and len(row) > len(kinds):  # names may hold single spaces
            row = re.split(r"\s{2,}|\t", line.strip("#% "))
        if not any(row) and found:
            break
        filled = [i for i, cell in enumerate(row) if not BLANK.fullmatch(cell) or cell.isalpha()]
        names = {cell for cell in row[: len(kinds)] if kind(cell) == "text"}
        over_dates = [
            c for c, k in zip(row, kinds, strict=False) if k == "date" or "date" not in kinds
        ]
        dated = any(map(_names_a_date, over_dates))
        if not filled or "date" in map(kind, row):
            continue
        fits = filled[-1] < len(kinds) <= len(row) and filled[-1] >= min(1, len(kinds) - 1)
        may_differ = filled[-1] > 0 and not _is_comment(line) and (dated or distance == 0)
        if fits or may_differ:
            found.append((sum(not UNIT.fullmatch(name) for name in names) + dated, row))
    return [row for _, row in sorted(found, key=lambda scored: -scored[0])]


def _columns(rows: Lines, separator: str, headers: list[list[str]], width: int) -> list[Column]:
    def by_column(lines: list[str]) -> list[list[str]]:
        cells = [row for line in lines if any(row := _split(line, separator))]
        return [[row[i] if i < len(row) else "" for row in cells] for i in range(widest)]

    names = headers[0] if headers else []
    widest = max(width, len(names))
    head, sample = by_column(list(rows[:50])), by_column(_spread(rows, 300))
    if len(names) == width - 1 and counts_up(head[0]):  # R gives row numbers no header cell
        headers = [["", *row] for row in headers]
    elif separator == " " and len(names) != width:
        # One name may stand over a date and its time, or over a time and its AM or PM.
        spare = [i for i in range(1, width) if _column_kind(head[i]) == "clock"][:1]
        spare += [i for i in range(1, width) if spare and head[i][0].lower() in HALF_DAY]
        if 0 < width - len(names) <= len(spare):
            for i in spare[len(names) - width :]:
                headers = [[*row[:i], "time", *row[i:]] for row in headers]
        elif not any(sample[len(names) - 1]) or "number" in map(_column_kind, head[len(names) :]):
            headers = []  # there is no telling which name goes with which column
    elif len(names) < width and names and _column_kind(sample[len(names)]) == "number":
        width = len(names)  # read_cells then reports the first row that is too long

    columns = []
    for i in range(max(width, len(headers[0]) if headers else 0)):
        aliases = [row[i] if i < len(row) else "" for row in headers]
        cells = [cell for cell in sample[i] if kind(cell) != "blank"]
        name = aliases[0] if aliases and aliases[0] else f"column {i}"
        if _column_kind(cells) == "date":
            name = next(filter(DATE_NAME.search, aliases), name)
        columns.append(Column(i, name, aliases, _column_kind(cells), cells, head[i]))
    return columns
