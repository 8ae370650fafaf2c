"""What one cell looks like: a number, a date, a time of day, a blank, or text."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

Kind = Literal["number", "date", "clock", "blank", "text"]
Day = tuple[int, int, int]

BLANK = re.compile(
    r"(?i)[-–—.?*/:#_ ]*|[-+]?(nan|inf|infinity)|n[./]?[ad]\.?|<na>|null|none|missing"
    r"|#(n/?[av]|[a-z/0]+[!?])"
)

# Signs that decorate a number without changing it: currencies, per cent, footnote marks.
DECORATION = "$€£¥%*#"
SPACERS = " '’\u00a0\u2009\u202f"


def _number(point: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|\d{{1,3}}(?:[{group}{SPACERS}]\d{{3}})+"
    digits = rf"(?:(?:{whole})(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][-+−]?\d+)?"
    return re.compile(rf"[\s$€£¥]*[-+−–]?[$€£¥]?{digits}[\s{DECORATION}]*")


NUMBER = {".": _number(".．", ","), ",": _number(",", ".")}  # by decimal mark

CLOCK = re.compile(
    r"(?i)(?P<hour>\d\d?)(?:[:.]?(?P<minute>[0-5]\d)(?:[:.]?(?P<second>[0-5]\d(?:[.,]\d+)?))?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?\s*(?P<zone>[a-z]{0,4} ?(?:[-+]\d\d?(?::?\d\d)?)?)"
)
BEFORE_CLOCK = re.compile(
    r"[ _T](?:(?<=\dT)|(?=\d\d?:)|(?<=^\d{8} )|(?<=\d )(?=\d\d?(?:\.\d\d){1,2}$))"
    r"|:(?<=[A-Za-z]\d{4}:)"
)
HALF_DAY = {"am": 0, "pm": 12}
NO_DATES = "pass date=False to take the rows in the file's order."

MONTHS = (
    "january januar janvier enero janeiro gennaio januari",
    "february februar février febrero fevereiro febbraio februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei maj",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august août agosto augustus augusti",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dezembro dicembre",
)
MONTH_NUMBER = {
    name[:length]: month
    for month, names in enumerate(MONTHS, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}
WEEKDAY = r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|^[^\W\d]{2,3}\.,? (?=\d+[-/.]\d+[-/.]\d)"
FILLER = re.compile(rf"{WEEKDAY}|(?<=\d)(st|nd|rd|th)|\b(of|de)\b")


@lru_cache(maxsize=10_000)
def kind(cell: str) -> Kind:
    cell = cell.strip()
    if BLANK.fullmatch(cell):
        return "blank"
    if len(cell) > 60:
        return "text"
    if any(pattern.fullmatch(cell) for pattern in NUMBER.values()):
        return "number"
    if ":" in cell and CLOCK.fullmatch(cell):
        return "clock"
    day, clock = split_stamp(cell)
    return "date" if readings(day) and (not clock or CLOCK.fullmatch(clock)) else "text"


def split_stamp(cell: str) -> tuple[str, str]:
    """The day and the time of day, which may be empty."""
    found = BEFORE_CLOCK.search(cell)
    return (cell[: found.start()], cell[found.end() :]) if found else (cell, "")


def readings(text: str) -> tuple[Day, Day, Day] | None:
    """The year, month and day that a text means, read day first, month first and year first."""
    text = FILLER.sub("", text.lower().strip()).strip(" ,.")
    numbers = [int(digits) for digits in re.findall(r"\d{1,8}", text)]
    month = MONTH_NUMBER.get("".join(re.findall(r"[^\W\d]", text)))
    shape = re.sub(r"\d", "9", text)
    if month and len(numbers) == 2:
        first, last = numbers
        by_day, by_year = (last, month, first), (first, month, last)
        if "9999" in shape:
            by_day = by_year = max(by_day, by_year)
        return by_day, by_day, by_year
    if re.fullmatch(r"99?[-/.] ?99?[-/.] ?99(99)?", shape):
        a, b, c = numbers
        return (c, b, a), (c, a, b), (a, b, c)

    if month and len(numbers) == 1 and re.search(r"9999|-99$", shape):
        day = numbers[0], month, 1
    elif re.fullmatch(r"9999[-/.年] ?99?[-/.月] ?99?日?", shape):
        day = numbers[0], numbers[1], numbers[2]
    elif re.fullmatch(r"9999[-/m]99?|99?[-/]9999", shape):
        day = max(numbers), min(numbers), 1
    elif re.fullmatch(r"9999[- ]?q9|q9[- ]9999", shape):
        day = max(numbers), 3 * min(numbers) - 2, 1
    elif shape == "99999999":
        day = numbers[0] // 10_000, numbers[0] // 100 % 100, numbers[0] % 100
    else:
        return None
    return day, day, day


def listing(items: Iterable[str], most: int = 20) -> str:
    """Items for a message, cut short if there are many."""
    items = list(items)
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if items[most:] else "")
