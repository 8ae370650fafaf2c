"""Find the table in a text: its separator, its header, and its first and last rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from smoothlib._reading.cells import BLANK, DATE_NAME, TIME_NAME, Kind, kind

# In order of preference. A space stands for any run of spaces and tabs.
SEPARATORS = "\t;|, "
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
    rows: list[str]
    line_numbers: pd.Index
    notes: list[str]


def find_table(lines: list[str], separator: str | None) -> Table | None:
    """The main table in these lines, if there is one."""
    # Looking at the start and the end too keeps a long preamble from hiding a short table.
    sample = [line for line in _spread(lines, 200) + lines[-20:] if not _is_comment(line)]
    chosen = separator or _find_separator(sample, lines)
    typical = _typical_rows(sample, chosen)
    kinds = [_column_kind(cells) for cells in zip(*typical, strict=True)]

    def is_data(i: int) -> bool:
        return not _is_comment(lines[i]) and _is_data(_split(lines[i], chosen), kinds)

    start = next(filter(is_data, range(len(lines))), None) if typical else None
    if start is None:
        return None
    end = next(filter(is_data, reversed(range(len(lines))))) + 1
    for i in range(start + 1, min(start + 12, (start + end) // 2 + 1, end)):
        if _starts_new_table(lines, i, chosen, kinds):
            start = next(filter(is_data, range(i, end)))
            break
    if _is_numbered_header(_split(lines[start], chosen)) and start + 1 < end:
        start += 1

    line_numbers, rows = pd.Index(np.arange(start, end) + 1), lines[start:end]
    comments = [i for i, row in enumerate(rows) if "#" in row and _is_comment(row)]
    if comments:
        line_numbers = line_numbers.delete(comments)
        rows = [lines[number - 1] for number in line_numbers]
    headers = _header_rows(lines[:start], chosen, kinds)
    columns = _columns(rows, chosen, headers, len(kinds))
    footer = [line.strip() for line in lines[end:] if line.strip(chosen + ' "')]
    notes = [f"Left out what follows line {end}: {footer[0][:40]!r}."] if footer else []
    return Table(chosen, columns, rows, line_numbers, notes)


def read_cells(table: Table, columns: list[Column]) -> pd.DataFrame:
    """Every cell of these columns as text, indexed by line number and labelled by position."""
    width = len(table.columns)
    # One column more than the table has catches rows that are too long.
    ruler = table.separator.join(map(str, range(width + 1)))
    cells = pd.read_csv(
        io.BytesIO("\n".join([ruler, *table.rows, ""]).encode()),
        sep=r"\s+" if table.separator == " " else table.separator,
        usecols=[column.position for column in columns] + [width],
        index_col=False,
        dtype=object,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
    ).rename(columns=int)
    if len(cells) != len(table.rows):
        raise ValueError("a quote is opened and not closed. Remove it from the file.")
    cells.index = table.line_numbers
    for row in np.flatnonzero(cells[width].to_numpy() != ""):
        if kind(cells[width].iloc[row]) == "number":
            raise ValueError(
                f"line {cells.index[row]} has more cells than the table's {width} columns: "
                f"{table.rows[row][:80]!r}. If a number holds a comma, put it in quotes."
            )
    if table.separator == " " and width > 2:
        _check_alignment(table, max(column.position for column in columns))
    return cells


def _check_alignment(table: Table, last_used: int) -> None:
    """Between spaces an empty cell leaves no trace, and its neighbours slide into its place."""
    counts = np.array([len(row.split()) for row in table.rows])
    usual = np.bincount(counts[counts > 0]).argmax()
    ends = [cell.end() for cell in re.finditer(r"\S+", table.rows[np.argmax(counts == usual)])]
    for row in np.flatnonzero((counts > 0) & (counts < usual)):
        cells = list(re.finditer(r"\S+", table.rows[row]))[: last_used + 1]
        if kind(cells[-1][0]) == "number" and cells[-1].start() > ends[len(cells) - 1]:
            raise ValueError(
                f"line {table.line_numbers[row]} has an empty cell, and spaces do not show which: "
                f"{table.rows[row][:80]!r}. Write NA in its place."
            )


def _spread(lines: list[str], count: int) -> list[str]:
    return lines[:: len(lines) // count | 1]  # an odd step does not lock on to alternate rows


def _is_comment(line: str) -> bool:
    line = line.lstrip(' "')
    error_code = re.match(r"#(N/?[AV]|[A-Z/0]+[!?])", line)  # such as a spreadsheet's #N/A
    return line.startswith("#") and not error_code


def _split(line: str, separator: str) -> list[str]:
    line = line[:100_000]  # the csv module refuses longer cells
    if separator == " ":
        line = " ".join(line.split())
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _digits_understood(row: list[str]) -> int:
    understood = (cell for cell in row if kind(cell) not in ("text", "blank"))
    return sum(map(str.isdigit, "".join(understood)))


def _typical_rows(sample: list[str], separator: str) -> list[list[str]]:
    """The rows of the width that holds most of the numbers and dates."""
    rows = [row for line in sample if _digits_understood(row := _split(line, separator))]
    weight: Counter[int] = Counter()
    for row in rows:
        weight[len(row)] += 3 if "date" in map(kind, row[:1]) else 1
    width = max(weight, key=weight.__getitem__, default=0)
    return [row for row in rows if len(row) == width]


def _find_separator(sample: list[str], lines: list[str]) -> str:
    """The first separator that makes sense of about as many digits as any other."""
    scores = {}
    for separator in SEPARATORS:
        rows = [_split(line, separator) for line in sample]
        scores[separator] = sum(_digits_understood(row) for row in rows if len(row) > 1)
    scores[" "] = sum(_digits_understood(row) for row in _typical_rows(sample, " ") if len(row) > 1)
    alone = sum(_digits_understood([line.strip('"')]) for line in sample)
    enough = max(*scores.values(), alone) / 2
    best = next((separator for separator in SEPARATORS if scores[separator] > enough), "\t")

    # Lines such as 12,5 are one column, unless a header above them names two.
    if best in ", " and alone >= scores[best]:
        first = next(i for i, line in enumerate(lines) if kind(line.strip('"')) != "text" and line)
        above = [line for line in lines[:first] if line.strip()]
        numbers = [line for line in sample if kind(line) == "number"]
        if (above and len(_split(above[-1], best)) == 1) or any(best not in n for n in numbers):
            return "\t"
    return best


def _column_kind(cells: Sequence[str]) -> Kind:
    counts = Counter(found for found in map(kind, cells) if found != "blank")
    if counts["number"] > counts.total() / 10:  # a gauge may be out of order for most of the time
        del counts["text"]
    return max(counts, key=counts.__getitem__, default="blank")


def _is_data(row: list[str], kinds: list[Kind]) -> bool:
    pairs = list(zip(row, kinds, strict=False))
    values = [cell for cell, expected in pairs if expected == "number"]
    has_number = "number" in map(kind, values)
    if "date" in kinds:
        day = "".join(row[kinds.index("date") :][:1])
        # A mistyped date is data too, so that it is reported and not lost as a header or footer.
        mistyped = has_number and sum(map(str.isdigit, day)) > len(day) / 2
        return kind(day) == "date" or mistyped
    if not values or SUMMARY.fullmatch(row[0]):
        return False
    if kind(values[0]) == "blank":
        # NA is a value, but a rule of dashes under the header is not.
        return has_number or row == [""] or bool(re.fullmatch(r"[-.?]|.*\w.*", values[0]))
    return kind(values[0]) == "number" or bool(re.fullmatch(r"[<>~] ?[\d.,]+", values[0]))


def _names_a_date(cell: str) -> bool:
    return bool(DATE_NAME.search(cell) or TIME_NAME.match(cell))


def _starts_new_table(lines: list[str], i: int, separator: str, kinds: list[Kind]) -> bool:
    """Whether line i is a fresh header, so that the few rows above only describe the station."""
    row = _split(lines[i], separator)
    names = {cell for cell, expected in zip(row, kinds, strict=False) if expected != "blank"}
    return (
        len(names) >= max(2, len(kinds) - kinds.count("blank"))
        and all(kind(name) == "text" for name in names)
        and ("date" not in kinds or _names_a_date(row[kinds.index("date")]))
        and lines[i] not in lines[:i]
        and not _is_comment(lines[i])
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
    for distance, line in enumerate(reversed(above[-50:])):
        row = _split(re.sub(r"^\s*[#%]+ *", "", line), separator)
        if separator == " " and len(row) > len(kinds):  # names may hold single spaces
            row = re.split(r"\s{2,}|\t", line.strip("#% "))
        if not any(row) and found:
            break
        filled = [i for i, cell in enumerate(row) if not BLANK.fullmatch(cell) or cell.isalpha()]
        names = {cell for cell in row[: len(kinds)] if kind(cell) == "text"}
        dated = any(map(_names_a_date, row[: len(kinds)]))
        if not filled or "date" in map(kind, row):
            continue
        fits = filled[-1] < len(kinds) <= len(row) and filled[-1] >= min(1, len(kinds) - 1)
        may_differ = filled[-1] > 0 and not _is_comment(line) and (dated or distance == 0)
        if fits or may_differ:
            found.append((sum(not UNIT.fullmatch(name) for name in names) + dated, row))
    return [row for _, row in sorted(found, key=lambda scored: -scored[0])]


def _columns(rows: list[str], separator: str, headers: list[list[str]], width: int) -> list[Column]:
    def by_column(lines: list[str]) -> list[list[str]]:
        cells = [row for line in lines if any(row := _split(line, separator))]
        return [[row[i] if i < len(row) else "" for row in cells] for i in range(widest)]

    names = headers[0] if headers else []
    widest = max(width, len(names))
    head, sample = by_column(rows[:50]), by_column(_spread(rows, 500))
    if len(names) == width - 1 and counts_up(head[0]):  # R gives row numbers no header cell
        headers = [["", *row] for row in headers]
    elif separator == " " and len(names) != width:
        clocks = [i for i in range(1, width) if _column_kind(head[i]) == "clock"]
        if clocks and len(names) == width - 1:  # one name for a date and its time
            headers = [[*row[: clocks[0]], "time", *row[clocks[0] :]] for row in headers]
        elif any(_column_kind(cells) == "number" for cells in head[len(names) : width]):
            headers = []  # there is no telling which name goes with which column
        elif len(names) > width:
            headers = []
    elif len(names) < width and names and _column_kind(sample[len(names)]) == "number":
        width = len(names)  # read_cells then reports the first row that is too long

    columns = []
    for i in range(max(width, len(headers[0]) if headers else 0)):
        aliases = [row[i] if i < len(row) else "" for row in headers]
        name = aliases[0] if aliases and aliases[0] else f"column {i}"
        cells = [cell for cell in sample[i] if kind(cell) != "blank"]
        columns.append(Column(i, name, aliases, _column_kind(cells), cells, head[i]))
    return columns
