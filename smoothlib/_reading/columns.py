"""Choose the columns that hold the dates and the one that holds the values."""

import re
from collections.abc import Sequence

import pandas as pd

from smoothlib._reading.cells import DATE_NAME, MONTH_NUMBER, TIME_NAME, listing, split_stamp
from smoothlib._reading.dates import number_style
from smoothlib._reading.layout import Column, counts_up

Label = str | int

# The usual names of each part of a date, and the range of its values.
PARTS = {
    "year": ("year|yr|yy|yyyy|jahr|année|annee|año|ano|anno|år|jaar", 0, 2999),
    "month": ("month|mon|mo|mm|mn|monat|mois|mes|mês|mese|månad|maand", 1, 12),
    "day": ("day|date|dy|da|dd|tag|jour|día|dia|giorno|dag", 1, 31),
    "day of year": ("doy|day|yday|jday|day of year|julian day", 1, 366),
    "clock": ("time|hour|hr|hh|hh ?mm( ?ss)?|zeit|uhrzeit|stunde|tid|heure|hora|uur", 0, 240_000),
    "minute": ("minute|min|mm|mn|mi", 0, 59),
    "second": ("second|sec|ss", 0, 59),
}
STATION = re.compile(r"\b(stations?|site|stn|staid|gauge(?= )|ticker)( (id|no|number|name|code))?$")
BOOKKEEPING = re.compile(
    r"\b(id|no|nr|number|code|cd|flags?|quality|qc|qn \d|souid|lat|lon|latitude|longitude)$"
    r"|^(unnamed 0|index|record|time|decimal (date|year))$"
)


def find(columns: list[Column], label: Label, argument: str) -> Column:
    """The column with this name, or else at this position."""
    text = str(label).strip()
    for matches in (
        [c for c in columns if c.name == text],
        [c for c in columns if c.name.casefold().split() == text.casefold().split()],
        [c._replace(name=a) for c in columns for a in set(c.aliases) if a.lower() == text.lower()],
        [c for c in columns if c.position == label],
        [c for c in columns if _plain(c) == text.lower()],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            positions = " or ".join(f"{argument}={c.position}" for c in matches[:20])
            raise ValueError(f"several columns are called {text!r}. Pass a position: {positions}.")
    raise ValueError(f"{argument}={label!r} is not a column. The columns are {names(columns)}.")


def names(columns: Sequence[Column]) -> str:
    return listing(repr(column.name) for column in columns)


def named_dates(columns: list[Column], labels: Sequence[Label]) -> dict[str, Column]:
    """The part of the date that each of the user's columns holds."""
    chosen = [find(columns, label, "date") for label in labels]
    first = chosen[0]
    roles = ["date", "clock", "minute", "second"]
    if len(chosen) > 1 and _holds(first, "year"):
        days = ["month", "day"] if _holds(chosen[1], "month") else ["day of year"]
        roles = ["year", *days, *roles[1:]]
    if len(chosen) > len(roles):
        raise ValueError(f"date={labels!r} has too many columns. The order is {listing(roles)}.")
    return dict(zip(roles, chosen, strict=False)) | _zone(columns)


def find_dates(columns: list[Column]) -> dict[str, Column]:
    """The columns that hold the date, by the part they hold. Empty if there are none."""
    found: dict[str, Column] = {}

    def take(part: str) -> bool:
        free = (c for c in columns if c not in found.values())
        match = [c for c in free if re.fullmatch(PARTS[part][0], _plain(c)) and _holds(c, part)]
        found.update({part: match[0]} if match else {})
        return bool(match)

    dated = [c for c in columns if c.kind == "date" or _holds_numeric_dates(c)]
    # The day of the export or the year may fill a column too.
    stamp = max(dated, key=lambda c: (_varies(c), number_style(c.sample) != "YYYY"), default=None)
    if take("year") and not (take("month") and take("day")) and "month" not in found:
        take("day of year")
    if len(found) == 1 and number_style(found["year"].sample) != "YYYY":
        found = {}  # years counted from 1 are no dates
    if stamp and stamp not in found.values() and (_varies(stamp) or not found):
        found = {"date": stamp}
    elif not found:
        found = _unnamed_parts(columns)
    if not found:
        _refuse_unread_dates(columns)
        return found

    if found.keys() & {"date", "day", "day of year"} and not _has_clock(found.get("date")):
        clocks = [c for c in columns if c.kind == "clock"]
        if take("clock"):
            if found["clock"].kind == "number" and take("minute"):
                take("second")
        # With one row a day, a time under another name is more likely that of the day's peak.
        elif clocks and (not clocks[0].aliases or _repeats(list(found.values()))):
            found["clock"] = clocks[0]
    return found | _zone(columns)


def find_values(columns: list[Column]) -> Column:
    """The one column that holds measurements, among those that hold no part of the date."""
    if len(columns) == 1:
        return columns[0]
    flags = {f"q {_plain(column)}" for column in columns}  # Q_RR is the quality of RR
    choices = [
        column
        for column in columns
        if column.kind == "number" and not _is_bookkeeping(column) and _plain(column) not in flags
    ]
    for is_furniture in _is_row_label, _is_calendar, _is_constant:
        rest = [column for column in choices if not is_furniture(column)]
        # Row numbers beside an unreadable column are no stand-in for it.
        choices = rest if rest or is_furniture is _is_row_label else choices
    if len(choices) == 1:
        return choices[0]
    if choices:
        example = choices[0].name if choices[0].aliases else choices[0].position
        raise ValueError(
            f"several columns hold numbers: {names(choices)}. Choose one, as in column={example!r}."
        )
    if not columns:
        raise ValueError("there are dates but no values. If those are the values, pass date=False.")
    raise ValueError(f"none of {names(columns)} looks like measurements. Choose with column=.")


def stacked_stations(columns: list[Column]) -> list[str]:
    return [
        f"Check {c.name!r}: it holds several stations ({listing(sorted(set(c.sample)), 3)}), "
        "which are mixed in this series. Keep one in the file."
        for c in columns
        if STATION.search(_plain(c)) and 1 < len(set(c.sample)) <= len(c.sample) / 2
    ]


def _plain(column: Column) -> str:
    """The name in small letters, without its punctuation or a unit in brackets."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", column.name.lower())))


def _holds(column: Column, part: str) -> bool:
    _, low, high = PARTS[part]
    cells = [cell.lower().removesuffix(".0") for cell in column.sample]
    if any(re.fullmatch(r"-?\d*[.,]\d+", cell) for cell in cells):
        return False  # "mm" may be rain
    valid = [
        low <= int(cell) <= high
        if cell.isdecimal() and len(cell) < 7
        else part == "month" and cell in MONTH_NUMBER
        for cell in cells
    ]
    return sum(valid) > 0.75 * len(valid) or (part == "clock" and column.kind == "clock")


def _holds_numeric_dates(column: Column) -> bool:
    style = number_style(column.sample) if column.kind == "number" else None
    if DATE_NAME.search(column.name) or TIME_NAME.match(_plain(column)):
        return style is not None
    leads_unnamed = column.position == 0 and not any(column.aliases)
    return (style or "").startswith("YYYYMM" if leads_unnamed else "YYYYMMDD") and _varies(column)


def _unnamed_parts(columns: list[Column]) -> dict[str, Column]:
    """Without a header, leading columns that count like a calendar are year, month and day."""
    found: dict[str, Column] = {}
    if (
        len(columns) > 1
        and not any(columns[0].aliases)
        and number_style(columns[0].sample) == "YYYY"
    ):
        for part, column in zip(("year", "month", "day", "clock"), columns[:-1], strict=False):
            if not _holds(column, part):
                break
            found[part] = column
            if not _repeats(list(found.values())):
                return found if len(found) > 1 or counts_up(column.head) else {}
    return {}


def _refuse_unread_dates(columns: list[Column]) -> None:
    """Reading such a file as undated would close up its gaps."""
    for column in columns:
        named = DATE_NAME.search(column.name) and "decimal" not in _plain(column)
        timed = column.kind == "text" and TIME_NAME.fullmatch(_plain(column))
        if (named or timed) and column.sample and not counts_up(column.head) and len(columns) > 1:
            raise ValueError(
                f"cannot read {column.sample[0]!r} in {column.name!r} as a date. Write dates as "
                "2024-01-31, or pass date=False to take the rows in the file's order."
            )


def _zone(columns: list[Column]) -> dict[str, Column]:
    zones = [c for c in columns if re.fullmatch(r"tz( cd)?|time ?zone", _plain(c))]
    return {"zone": zones[0]} if zones else {}


def _has_clock(column: Column | None) -> bool:
    cells = column.sample if column else []
    return any(split_stamp(c)[1].strip("0:") or (c.isdigit() and len(c) > 8) for c in cells)


def _repeats(columns: list[Column]) -> bool:
    rows = list(zip(*(column.head for column in columns), strict=True))
    return len(set(rows)) < len(rows)


def _varies(column: Column) -> bool:
    return len(set(column.sample)) > 1


def _is_row_label(column: Column) -> bool:
    unnamed = column.aliases[:1] == [""] and all(map(str.isdecimal, column.sample))
    return column.position == 0 and (unnamed or counts_up(column.head))


def _is_bookkeeping(column: Column) -> bool:
    """The name is not enough: "sunspot number" and "NO" are measurements."""
    name = _plain(column)
    if not (STATION.search(name) or BOOKKEEPING.search(name)):
        return False
    numbers = pd.to_numeric(pd.Series(column.sample).str.replace(",", "."), errors="coerce")
    return bool(numbers.nunique() <= 12 or numbers.is_monotonic_increasing)


def _is_calendar(column: Column) -> bool:
    parts = "year", "month", "day", "day of year"
    return any(re.fullmatch(PARTS[p][0], _plain(column)) and _holds(column, p) for p in parts)


def _is_constant(column: Column) -> bool:
    """A station's height, say. Zero is spared: a dry month is still a measurement."""
    return len(column.sample) >= 10 and not _varies(column) and bool(column.sample[0].strip("0.,"))
