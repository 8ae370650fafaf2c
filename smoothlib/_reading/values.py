"""From cells to numbers, with NaN for whatever stands for a missing value."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from smoothlib._reading.cells import BLANK, DECORATION, NUMBER, SPACERS, listing

Floats = NDArray[np.float64]

# Numbers that providers write for "no value": runs of nines, and the ends of machine types.
NINES = [float("9" * whole + "." + "9" * part) for whole in range(2, 10) for part in range(5)]
CODES = [*NINES, *(-code for code in NINES), -9.99, -9.999, -888, -8888, -7777, -9998]
CODES += [6999, -6999, 7999, -7999, 32767, -32767, -32768, 65535]
HUGE = 1e19
SHAPE = str.maketrans("012345678", "9" * 9)


def find_decimal(cells: list[str], neighbours: list[str], separator: str, notes: list[str]) -> str:
    """The decimal mark, from this column if it shows it, or else from the other columns."""
    text = "\n".join(cells)
    if "," not in text and "." not in text:
        return "."
    if mark := shown_decimal(cells) or shown_decimal(neighbours):
        return mark
    # Each mark is followed by three digits. Beside a plain 987, 1.234 may well be a thousand.
    doubtful = re.search(r"\d+([.,])\d{3}", text)
    if not doubtful or separator == ",":
        return "."
    if (doubtful[1] == "." or separator == ";") and not re.search(r"(?m)^[1-9]\d\d *$", text):
        if separator == ";":
            other = "," if doubtful[1] == "." else "."
            notes.append(
                f"If {doubtful[0]} is a whole number with thousands, pass decimal={other!r}."
            )
        return doubtful[1]
    raise ValueError(
        f"{doubtful[0]!r} reads both ways: its {doubtful[1]!r} may mark decimals or thousands. "
        "Pass decimal='.' or decimal=','."
    )


def shown_decimal(cells: list[str]) -> str | None:
    text = "\n".join(cells)
    for mark, other in ".,", ",.":
        # This mark cannot be grouping thousands, or the other one must be.
        m, o = re.escape(mark), re.escape(other)
        decimal = rf"{m}(?:\d\d?(?![\d{m}])|\d{{4}}|\d+[eE]|(?<=\d{{4}}{m})\d|(?<=(?<!\d)0{m})\d)"
        if mark in text and re.search(rf"{decimal}|{m}(?<=[{o}{SPACERS}]\d{{3}}{m})\d", text):
            return mark
        if other in text and re.search(rf"{o}\d{{3}}{o}\d{{3}}", text):
            return mark
    return None


def parse_numbers(cells: "pd.Series[str]", decimal: str, notes: list[str]) -> Floats:
    """The number in each cell, or NaN where the cell is anything else."""
    values = np.full(len(cells), np.nan)
    text = "\n".join(cells.tolist())
    if decimal == ",":
        notes.append("Numbers are read with a decimal comma.")
    elif "," in text:
        notes.append("Commas in numbers are read as thousands separators.")
    if text:
        # With every digit turned into 9, a million cells have only a few shapes to check.
        codes, shapes = pd.factorize(np.array(text.translate(SHAPE).split("\n"), dtype=object))
        is_number = np.array([bool(NUMBER[decimal].fullmatch(shape)) for shape in shapes])[codes]
        dropped = DECORATION + SPACERS + ("," if decimal == "." else ".")
        plain = text.translate(str.maketrans(decimal + "．−–", "..--", dropped))
        values[is_number] = np.array(plain.split("\n"), dtype=object)[is_number]
    return values


def mark_missing(
    values: Floats,
    words: "pd.Series[str]",
    decimal: str,
    missing: Sequence[str | float] | None,
    notes: list[str],
) -> None:
    """Turn the numeric codes into NaN, and account for them and for the cells that hold words."""
    declared = {str(code).strip() for code in missing or ()}
    reasons = _text_codes(words, declared, decimal, len(values) - len(words))
    remarks: list[str] = []
    if missing is None:
        numeric, why = _numeric_codes(values[~np.isnan(values)], remarks), " (far outside the data)"
    else:
        codes = pd.Series([code.replace(",", ".") for code in sorted(declared)], dtype=object)
        numeric, why = pd.to_numeric(codes, errors="coerce").dropna().unique().tolist(), ""
    for code in numeric:
        reasons[f"{code:.10g}{why}"] = int(np.sum(values == code))
        values[values == code] = np.nan
    if reasons.total():
        counts = (f"{count:,} × {reason}" for reason, count in (+reasons).most_common())
        notes.append(f"Taken as missing: {listing(counts, 8)}.")
    notes += remarks


def _text_codes(
    cells: "pd.Series[str]", declared: set[str], decimal: str, numbers: int
) -> Counter[str]:
    """Count the cells that are not numbers, and refuse those that may hold a measurement."""
    stripped = [cell.strip() for cell in cells.tolist()]
    counts = Counter(stripped)
    unknown = [cell for cell in counts if cell not in declared and not BLANK.fullmatch(cell)]
    for cell in unknown:
        if re.search(r"\d", cell):
            other = any(pattern.fullmatch(cell) for pattern in NUMBER.values())
            raise ValueError(
                f"line {cells.index[stripped.index(cell)]} has {cell[:40]!r} in {cells.name!r}, "
                f"which is not a number{f' with the decimal mark {decimal!r}' * other}. "
                f"Correct it, or pass missing={[cell[:40]]} to make it a gap."
            )
    if sum(counts[cell] for cell in unknown) > numbers:
        examples = sorted(unknown, key=lambda cell: -counts[cell])[:3]
        raise ValueError(
            f"{cells.name!r} is mostly text. Choose another column with column=, or pass "
            f"missing={[cell[:40] for cell in examples]} if that text means no value."
        )
    return Counter({repr(cell[:40]) if cell else "blank": n for cell, n in counts.items()})


def _numeric_codes(values: Floats, remarks: list[str]) -> list[float]:
    """The values that look like a code and lie too far out to be measurements."""
    distinct, counts = np.unique(values, return_counts=True)
    suspect = np.isin(distinct, CODES) | (np.abs(distinct) >= HUGE)
    data = np.repeat(distinct[~suspect], counts[~suspect])  # sorted
    if not data.size:
        return [code for code in distinct if not 0 < code < 999]

    codes = []
    for i in np.flatnonzero(suspect):
        code, count = float(distinct[i]), int(counts[i])
        # Mirror the data for a negative code, so that the code is on the upper side.
        sign = 1 if code > 0 else -1
        middle, high, edge = sign * data[::sign][[data.size // 2, data.size * 9 // 10, -1]]
        gap, scale = abs(code) - edge, max(edge - middle, abs(edge))
        isolated = count >= 3 or (data.size >= 30 and gap > 10 * (edge - high))
        far_below = 0 < code < min(data[0] / 2, data[0] - 4 * (data[-1] - data[0]))
        wrong_sign = code < 0 <= data[0]
        if gap > 4 * scale or (gap > scale / 2 and isolated) or far_below or wrong_sign:
            codes.append(code)
        elif gap > scale / 2:
            raise ValueError(
                f"{code:.10g} may be a real extreme or a code for no value: the next value is "
                f"{sign * edge:.10g}. Pass missing=[] to keep it, or "
                f"missing={[*codes, code]} to make it a gap."
            )
        elif gap > 0 or count > 5 * np.sort(counts[max(i - 10, 0) : i + 10])[-2]:
            remarks.append(_kept(code, count, "looks like a code but is near the other values"))

    negative = np.flatnonzero((distinct < 0) & ~suspect)
    if negative.size == 1 and distinct[negative[0]] in (-1, -9, -9.9) and data.size >= 30:
        remarks.append(_kept(distinct[negative[0]], counts[negative[0]], "is the only negative"))
    return codes


def _kept(code: float, count: int, doubt: str) -> str:
    return f"Kept {count:,} × {code:g}, which {doubt}. If it is a code, add it to missing=."
