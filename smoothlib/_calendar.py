"""Counting rule 6: lay a dated series on a grid, to learn which values are neighbours."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from smoothlib._checks import Floats, Ints, Mask, as_floats, warn

SECOND = 1_000_000  # times are counted in microseconds
HOUR = 3600 * SECOND
DAY = 24 * HOUR
UNITS = {"day": DAY, "hour": HOUR, "minute": 60 * SECOND, "second": SECOND, "millisecond": 1000}
SLACK = 0.02  # two times that each jitter by 1% of the step
TEXT_DATE = r"\b(1[6-9]|20)\d\d|\d[-/.:]\w+[-/.:]\d"  # a year, or three parts
MAX_EMPTY_SLOTS = 10_000_000
CURE = (
    "If you know the step, pass to_regular(series, step=...) in place of the series, with a "
    'pandas frequency such as "h", "trading", or "rows" for "each row follows the last". '
    'Irregular readings need a rule of yours first, such as series.resample("D").max().'
)


@dataclass(frozen=True)
class Grid:
    """The rows of a dated series in time order, each with its slot on the grid."""

    rows: Ints
    slots: Ints
    times: pd.DatetimeIndex
    values: Floats
    step: tuple[float, str]  # such as (15, "minute")


def time_index(series: Any) -> pd.DatetimeIndex | None:
    """Return the times of a Series, whatever type holds them, or None if it has none."""
    if not isinstance(series, pd.Series) or series.empty:
        return None
    index: Any = series.index
    if isinstance(index, pd.MultiIndex):
        if any(time_index(level.to_series()) is not None for level in index.levels):
            raise ValueError("the series has dates in a MultiIndex; pick one series with .xs()")
        return None
    if isinstance(index, pd.CategoricalIndex):
        index = pd.Index(index.tolist())
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    elif isinstance(index, pd.TimedeltaIndex):
        index = pd.Timestamp(0) + index
    elif index.inferred_type in ("date", "datetime", "datetime64"):
        mixed_offsets = index.dtype == object and getattr(index[0], "tzinfo", None) is not None
        index = pd.to_datetime(index, utc=True) if mixed_offsets else pd.DatetimeIndex(index)
    elif isinstance(index[0], str) and re.search(TEXT_DATE, index[0]):
        raise TypeError(
            f"the series' index holds dates as text, such as {index[0]!r}, so its gaps cannot be "
            "seen; convert it with pandas.to_datetime, or read the file with read_series"
        )
    else:
        return None
    if index.hasnans:
        raise ValueError(
            f"the series has no time (NaT) in row {index.isna().argmax()}; correct it, or drop "
            "such rows with series[series.index.notna()]"
        )
    return pd.DatetimeIndex(index)


def lay_on_grid(series: "pd.Series[Any]", times: pd.DatetimeIndex, step: Any = None) -> Grid:
    """Give each row its slot, with `step` as in `to_regular`."""
    rows = np.argsort(_ticks(times), kind="stable")
    times, values = times[rows], as_floats("the series", series)[rows]
    if step == "rows":
        return Grid(rows, np.arange(rows.size), times, values, (1, "step"))
    if step == "trading":
        size, unit = 1.0, "trading day"
    else:
        size, unit = _commonest_step(times) if step is None else _named_step(step)
    if unit != "trading day":
        slots = _slots(times, size, unit, guessed=step is None)
    observed = ~np.isnan(values)
    if step is None and (size, unit) == (1, "day") and _is_trading(times[observed]):
        unit = "trading day"
    if unit == "trading day":
        rows, times, values = rows[observed], times[observed], values[observed]
        slots = _trading_slots(times)
    keep = _one_row_per_slot(slots, times, values)
    return Grid(rows[keep], slots[keep], times[keep], values[keep], (size, unit))


def to_regular(series: "pd.Series[Any] | pd.DataFrame", step: Any = None) -> Floats:
    """Lay a dated series on its time grid, with NaN wherever a value is missing.

    Every estimator does this by itself. Call it to see the result, or to state the step.
    The value at time t goes to position (t − first time) / step.

    Parameters
    ----------
    series : pandas.Series
        Values with a time index, in any order. A time repeated with one value counts once.
    step : str, optional
        A pandas frequency such as "15min", "D" or "MS"; "trading", where each observed day
        follows the last unless over four days lie between; or "rows", where each row follows
        the last. By default it is the commonest spacing, or "trading" for a daily series of
        at least four weeks with no value on any weekend.

    Returns
    -------
    numpy.ndarray
        One value per step, in time order.

    Examples
    --------
    >>> days = pd.to_datetime(["2024-03-04", "2024-03-01", "2024-03-02"])
    >>> sl.to_regular(pd.Series([4, 1, 2], index=days)).tolist()
    [1.0, 2.0, nan, 4.0]
    """
    column = single_column(series)
    times = time_index(column)
    if times is None:
        raise TypeError(
            "series must be a pandas Series with a time index and at least one row, not this "
            f"{type(series).__name__}; values without dates can go to the estimators as they are"
        )
    grid = lay_on_grid(column, times, step)
    if grid.slots[-1] - grid.slots.size > max(MAX_EMPTY_SLOTS, 10 * grid.slots.size):
        widest = int(np.diff(grid.slots).argmax())
        raise ValueError(
            f"the grid would need {grid.slots[-1] + 1:,} slots for {grid.slots.size:,} rows: no "
            f"row lies between {grid.times[widest]} and {grid.times[widest + 1]}. Correct the "
            "date if it is mistyped; if not, pass the dated series itself to the estimator"
        )
    return spread(grid.values, grid.slots)


def single_column(x: Any) -> Any:
    """Return the only column of a DataFrame, and anything else unchanged."""
    if not isinstance(x, pd.DataFrame):
        return x
    if x.shape[1] != 1:
        raise ValueError(
            f"x is a DataFrame with {x.shape[1]} columns, {list(x.columns[:8])}; pick one, as in "
            "x[name], or pass x.to_numpy().T if each column is a replica"
        )
    return x.iloc[:, 0]


def spread(values: Floats, slots: Ints) -> Floats:
    regular = np.full(slots[-1] + 1, np.nan)
    regular[slots] = values
    return regular


def _ticks(times: pd.DatetimeIndex) -> Ints:
    absolute = times if times.tz is None else times.tz_convert(None)
    return absolute.to_numpy().astype("datetime64[us]").astype(np.int64)


def _days(times: pd.DatetimeIndex) -> Any:
    """Return the dates that the local clock shows."""
    ticks = _ticks(times.tz_localize(None))
    early, late = ticks % DAY <= 1.5 * HOUR, ticks % DAY >= DAY - 1.5 * HOUR
    straddles_midnight = early.any() and (early | late).all()
    return (ticks // DAY + (late & straddles_midnight)).astype("datetime64[D]")


def _months(times: pd.DatetimeIndex) -> tuple[Ints, Mask]:
    """Number the months, and mark the times that stray from the usual part of the month."""
    readings = []
    # The shift moves the turn of the month, which time zones straddle, to its middle.
    for days in (_days(times), _days(times) + np.timedelta64(15, "D")):
        months = days.astype("datetime64[M]")
        day = (days - months).astype(np.int64)
        readings.append((months.astype(np.int64), np.abs(day - np.median(day)) > 4))  # a weekend
    return min(readings, key=lambda reading: reading[1].sum())


def _commonest_step(times: pd.DatetimeIndex) -> tuple[float, str]:
    spacings = np.sort(np.diff(_ticks(times)))
    spacings = spacings[spacings > 0]
    if spacings.size == 0:
        return 1, "day"
    distinct, first = np.unique(spacings, return_index=True)
    last = np.searchsorted(spacings, distinct * (1 + 2.1 * SLACK), side="right")
    best = (last - first).argmax()
    alike = spacings[first[best] : last[best]]
    step = float(alike[alike.size // 2])
    if step >= 27 * DAY:
        months, stray = _months(times)
        # A step of 30 days also keeps to one part of the month for a while, but fits exactly.
        if not stray.any() or (stray.mean() < 0.1 and (spacings % step).any()):
            apart, counts = np.unique(np.diff(np.unique(months)), return_counts=True)
            return int(apart[counts.argmax()]), "month"
    if alike[0] != alike[-1]:  # jitter: the intended step is the roundest that fits the mean
        step, error = float(alike.mean()), alike.std() / np.sqrt(alike.size)
        for unit, ticks in UNITS.items():
            if step > ticks / 2 and abs(round(step / ticks) * ticks - step) <= 4 * error:
                return round(step / ticks), unit
    return _in_units(step)


def _in_units(step: float) -> tuple[float, str]:
    unit = next((unit for unit, ticks in UNITS.items() if step % ticks == 0), "second")
    return step / UNITS[unit], unit


def _named_step(step: Any) -> tuple[float, str]:
    try:
        offset = pd.tseries.frequencies.to_offset(step)
    except (ValueError, TypeError):
        offset = None
    if offset is not None and offset.n > 0:
        if isinstance(offset, pd.offsets.Tick | pd.offsets.Day):
            return _in_units(offset.nanos / 1000)
        if isinstance(offset, pd.offsets.Week):
            return 7 * offset.n, "day"
        if type(offset) is pd.offsets.BusinessDay:
            return offset.n, "weekday"
        if period := re.fullmatch(r"B?([MQY])[SE](-\w+)?", offset.rule_code):
            return offset.n * {"M": 1, "Q": 3, "Y": 12}[period[1]], "month"
    raise ValueError(
        f'step={step!r} is not a step; use a pandas frequency such as "15min", "h", "D", "B", '
        '"W", "MS" or "YS", or "trading", or "rows"'
    )


def _slots(times: pd.DatetimeIndex, size: float, unit: str, *, guessed: bool) -> Ints:
    stray = np.zeros(times.size, bool)
    if unit == "month":
        months, stray = _months(times)
        if stray.any() and not guessed:  # such as annual maxima, each dated by its own day
            months = _days(times).astype("datetime64[M]").astype(np.int64) // int(size) * int(size)
            stray[:] = False
        slots, miss = _nearest(months, size)
    elif unit == "weekday":
        days = _days(times)
        slots, miss = _nearest(np.busday_count(days[0], days), size)
        stray = ~np.is_busday(days)
    else:
        # Hours keep to absolute time across a clock change, and days to the local clock.
        step = size * UNITS[unit]
        fits = (_nearest(_ticks(clock), step) for clock in (times, times.tz_localize(None)))
        slots, miss = min(fits, key=lambda fit: np.count_nonzero(fit[1] > SLACK))
        if times.tz is not None and unit == "day":  # they may be another zone's local days
            miss = np.minimum(miss, np.abs(miss - HOUR / step))
    off = stray | (miss > SLACK)
    label = f"{size:g} {unit}{'s' * (size != 1)}"
    moves = np.count_nonzero(np.diff(slots) | (off[1:] != off[:-1]))
    regular = np.count_nonzero((np.diff(slots) == 1) & (np.abs(np.diff(miss)) <= SLACK))
    if guessed and 2 * regular < moves:
        raise ValueError(
            f"the times are irregular, like a list of events: under half of the spacings equal "
            f"the commonest, {label}. {CURE}"
        )
    if off.any():
        raise ValueError(f"the time {times[int(off.argmax())]} is off the {label} grid. {CURE}")
    return slots


def _nearest(ticks: Ints, step: float) -> tuple[Ints, Floats]:
    """Return each time's slot on the grid that most times lie on, and its distance in steps."""
    position = (ticks - ticks[0]) / step
    position -= np.median(position - np.rint(position))
    slots = np.rint(position)
    return (slots - slots[0]).astype(np.int64), np.abs(position - slots)


def _is_trading(observed: pd.DatetimeIndex) -> bool:
    days = _days(observed)
    four_weeks = days.size > 0 and np.busday_count(days[0], days[-1] + 1) >= 20
    return bool(four_weeks and np.is_busday(days).all())


def _trading_slots(observed: pd.DatetimeIndex) -> Ints:
    days = _days(observed)
    if days.size == 0:
        raise ValueError('the series has no observed value, so step="trading" leaves no day')
    weekdays = np.busday_count(days[0], days[-1]) + 1
    if (absent := 1 - np.unique(days).size / weekdays) > 0.1:
        warn(
            f"the series is read as a trading calendar, but {absent:.0%} of its weekdays have no "
            'value. If they are missing and not holidays, pass to_regular(series, step="B")'
        )
    apart = np.diff(days).astype(np.int64)
    # A long break keeps its length in weekdays, so that it is a gap at longer lags too.
    steps = np.where(apart > 4, np.busday_count(days[:-1], days[1:]), apart > 0)
    return np.append(0, np.cumsum(steps))


def _one_row_per_slot(slots: Ints, times: pd.DatetimeIndex, values: Floats) -> Mask:
    """Keep each slot's first observed row, or its first row if it has none."""
    seen = np.flatnonzero(~np.isnan(values))
    repeated = np.diff(slots[seen]) == 0
    if (clash := repeated & (np.diff(values[seen]) != 0)).any():
        first, second = seen[clash.argmax()], seen[clash.argmax() + 1]
        time = times[first]
        cure = "Keep one row per time, as in series.groupby(level=0).max()."
        at_night = time.tz is None and time.hour <= 3 and np.ptp(times.hour) > 0
        if at_night and time.month in (3, 4, 9, 10, 11):
            cure += (
                " If this is the hour that a clock change repeats, localise the index instead: "
                'series.tz_localize("your/zone", ambiguous="infer").'
            )
        raise ValueError(
            f"the time {time} is repeated with different values, {values[first]:g} and "
            f"{values[second]:g}. {cure}"
        )
    filled = np.zeros(slots.size, bool)
    rank = np.cumsum(np.diff(slots, prepend=slots[0]) > 0)
    filled[rank[seen]] = True
    keep: Mask = (np.diff(slots, prepend=-1) > 0) & ~filled[rank]
    keep[seen[np.diff(slots[seen], prepend=-1) > 0]] = True
    return keep
