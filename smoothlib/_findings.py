"""Reasons to distrust an estimate. Each check returns a sentence, or None if all is well."""

import calendar
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from smoothlib._clusters import scattered_gaps
from smoothlib._counts import count, observed_pairs
from smoothlib._intervals import interval
from smoothlib._jackknife import choose_blocks
from smoothlib._result import Estimate, too_few
from smoothlib._series import Record

RARE = 1e-3  # how unlikely a pattern must be, by chance, to be worth a sentence


def findings(record: Record, ff: Estimate) -> list[str]:
    """Run every check. A series that wanders is bunched too, so that is said only once."""
    wanders = _wanders(record)
    sentences = [
        wanders,
        _few_runs(ff),
        _stuck(record, ff),
        _capped(record),
        _ties(record, ff),
        _gaps(record, ff),
        *(() if wanders else (_one_season(record, ff), _one_period(record, ff), _falling(record))),
    ]
    return [sentence for sentence in sentences if sentence]


def _observed(record: Record) -> Any:
    return record.values[~np.isnan(record.values)]


def _when(record: Record, position: Any) -> str:
    time = record.times[position]
    if record.grid is None:
        return f"position {time}"
    return str(time.date() if time == time.normalize() else time)


def _few_runs(ff: Estimate) -> str | None:
    if not too_few(ff.exceedances, ff.upcrossings):
        return None
    return (
        f"Too few runs: the series crosses the threshold only {ff.upcrossings} times, with "
        f"{ff.exceedances} exceedances, so every figure is rough. Try a lower u or a longer series."
    )


def _ties(record: Record, ff: Estimate) -> str | None:
    values = _observed(record)
    distinct, counts = np.unique(values, return_counts=True)
    tied = counts[distinct == record.sign * ff.threshold].sum()
    if tied >= max(8, ff.exceedances / 4):
        return (
            f"Heavy ties: {tied} values equal the threshold, {ff.threshold:g}, and none of them "
            f"counts as an exceedance. The estimates are for the attained level, u = {ff.u:.3f}."
        )
    if counts.max() >= max(8, values.size / 3):
        return (
            f"Heavy ties: {counts.max() / values.size:.0%} of the values equal "
            f"{record.sign * distinct[counts.argmax()] + 0.0:g}. The pooled estimate has fewer "
            "levels to work with than usual."
        )
    return None


def _gaps(record: Record, ff: Estimate) -> str | None:
    missing = ff.gaps / (ff.gaps + _observed(record).size)
    pieces = scattered_gaps(record, ff.exceedances)
    if missing < 0.1 and not pieces:
        return None
    sentence = f"Many gaps: {missing:.1%} of the time steps have no value. "
    if record.grid is not None and np.diff(record.grid.slots).max() > record.grid.slots.size:
        times, widest = record.grid.times, int(np.diff(record.grid.slots).argmax())
        sentence += (
            f"Is a date mistyped? Nothing lies between {times[widest]} and {times[widest + 1]}. "
        )
    sentence += "That is harmless for λ unless the recorder fails during extremes."
    return sentence + (f" But it leaves {pieces} stretches, which biases θ upward." * bool(pieces))


def _stuck(record: Record, ff: Estimate) -> str | None:
    values, observed = record.values, _observed(record)
    starts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    lengths = np.diff(starts, append=values.size)
    long = np.flatnonzero(lengths >= 5)
    beyond = values[starts[long]] > record.sign * ff.threshold
    # Look at the longest spells beyond the threshold, which do the harm, and then at the rest.
    longest_first = np.argsort(-lengths[long], kind="stable")
    for spell in [
        i for side in (beyond, ~beyond) for i in long[longest_first[side[longest_first]]][:10]
    ]:
        start, length, value = starts[spell], lengths[spell], values[starts[spell]]
        if np.count_nonzero(observed == value) - length > observed.size / 10:
            continue  # a usual value, like a dry day's zero
        # How often do other spells at about this height go on for one step more?
        rank = np.mean(observed < value), np.mean(observed <= value)
        low, high = np.quantile(observed, np.clip([rank[0] - 0.03, rank[1] + 0.03], 0, 1))
        others = lengths[(values[starts] >= low) & (values[starts] <= high) & (starts != start)]
        goes_on = (others.sum() - others.size + 2) / (others.sum() + 3)
        if others.size * goes_on ** (length - 1) < RARE / 100 and others.max(initial=0) < length:
            return (
                f"The sensor may have been stuck: {length} values in a row equal "
                f"{record.sign * value + 0.0:g}, from {_when(record, start)} to "
                f"{_when(record, start + length - 1)}. Repeats beyond the threshold pass for "
                "smoothness. If they are false, set them to NaN."
            )
    return None


def _capped(record: Record) -> str | None:
    distinct, counts = np.unique(_observed(record), return_counts=True)
    at_top = record.values == distinct[-1]
    visits = np.count_nonzero(np.diff(at_top, prepend=False) & at_top)
    # Rounded data thin out toward their largest value; capped data pile up on it.
    if distinct.size < 5 or visits < 3 or counts[-1] < max(6, 3 * counts[-4:-1].mean()):
        return None
    return (
        f"The sensor may be capped: {counts[-1]} values equal the most extreme one, "
        f"{record.sign * distinct[-1] + 0.0:g}. Estimates at levels short of the cap still hold; "
        "if that value is a code for missing, set it to NaN."
    )


def _busiest_quarter(record: Record, ff: Estimate, twelfth: Any) -> tuple[int, float, float] | None:
    """Find three adjacent twelfths with far more than their share of the exceedances."""
    seen = ~np.isnan(record.values)
    high, twelfth = record.values[seen] > record.sign * ff.threshold, twelfth[seen]
    share, fair = (
        np.convolve(np.resize(np.bincount(part, minlength=12), 14), [1, 1, 1], "valid") / part.size
        for part in (twelfth[high], twelfth)
    )
    first = int((share - fair).argmax())
    clusters = min(choose_blocks(high).clusters, max(ff.upcrossings, 1))
    hits = share[first] * clusters
    chance = 12 * special.betainc(hits, clusters - hits + 1, fair[first])  # a binomial tail
    if share[first] < 1.7 * fair[first] or chance > RARE:
        return None
    return first, share[first], fair[first]


def _one_season(record: Record, ff: Estimate) -> str | None:
    times = record.times
    if not isinstance(times, pd.DatetimeIndex) or (times[-1] - times[0]).days < 700:
        return None
    if (found := _busiest_quarter(record, ff, times.month.to_numpy() - 1)) is None:
        return None
    first, share, fair = found
    return (
        f"The exceedances bunch in one season: {calendar.month_name[first + 1]} to "
        f"{calendar.month_name[(first + 2) % 12 + 1]} holds {share:.0%} of them in {fair:.0%} of "
        "the data. Part of the persistence may be the calendar's; see seasonal_smoothness."
    )


def _one_period(record: Record, ff: Estimate) -> str | None:
    n = record.values.size
    if (found := _busiest_quarter(record, ff, np.arange(n) * 12 // n)) is None:
        return None
    first, share, fair = found
    start, end = _when(record, first * n // 12), _when(record, (first + 3) % 12 * n // 12 - 1)
    span = f"from {start} to {end}" if first < 10 else f"up to {end} and from {start} on"
    return (
        f"The exceedances bunch in one period: the record {span} holds {share:.0%} of them in "
        f"{fair:.0%} of the data. A trend or a change of regime passes for persistence; remove "
        "it, or study the periods apart."
    )


def _falling(record: Record) -> str | None:
    # FF falls with the level in every model, so ask LOG, which is flat if λ(u) settles fast.
    top = np.clip(50 / _observed(record).size, 0.01, 0.05)
    counts = count(record.values, 1, u=1 - np.array([0.3, np.sqrt(0.3 * top), top]))
    first, middle, last = (
        interval(record.values, counts, i, "log", 1, True, 0.99) for i in range(3)
    )
    if not (first[0] > middle[0] > last[0] and first[0] - last[0] > 0.1 and first[1] > last[2]):
        return None
    return (
        f"The estimate keeps falling with the level: LOG goes from {first[0]:.2f} at u = "
        f"{counts.attained[0]:.2f} to {last[0]:.2f} at u = {counts.attained[2]:.2f}. Rarer "
        "extremes probably persist less than any estimate here says, and the limit λ may be 0."
    )


def _wanders(record: Record) -> str | None:
    values = record.sign * record.values
    if _observed(record).size < 100:
        return None
    if np.nanmin(values) > 0:
        values = np.log(values)
    steps = [np.subtract(*observed_pairs(values, lag)) for lag in (1, 10)]
    if min(step.size for step in steps) < 50:
        return None
    one, ten = (step.var() for step in steps)
    # A random walk's variance grows in step with time, and it never settles about a mean.
    if not (5 * one < ten < 20 * one and np.nanvar(values) > one * steps[0].size / 60):
        return None
    return (
        "The series wanders like a price, so its exceedances are just the era when it was "
        "highest. Returns were probably meant: try np.log(x.dropna()).diff(), or x.diff()."
    )
