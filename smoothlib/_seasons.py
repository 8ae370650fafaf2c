"""S month by month or season by season, with the years as replicas."""

from typing import Any

import numpy as np
import pandas as pd

from smoothlib._checks import check_between, check_choice, warn
from smoothlib._counts import count_one_level
from smoothlib._estimators import evaluate
from smoothlib._jackknife import share_interval
from smoothlib._result import too_few
from smoothlib._series import Record, prepare_one

SEASONS = ("DJF", "MAM", "JJA", "SON")


def seasonal_smoothness(
    series: "pd.Series[Any]",
    u: float = 0.95,
    *,
    by: str = "month",
    tail: str = "upper",
    confidence_level: float = 0.95,
) -> pd.DataFrame:
    """Estimate S for each part of the year, above that part's own threshold.

    S = 1 − oscillations / exceedances, counted both ways in time over the pairs that lie within
    the season, in all years. That is SEC with the rest of the year as a gap. The interval's
    variance comes from leaving out one year at a time.

    Parameters
    ----------
    series : pandas.Series
        Dated, and several years long.
    u, tail, confidence_level
        As in `smoothness`.
    by : {"month", "season"}
        Months 1 to 12, or DJF, MAM, JJA and SON. December goes with the January after it.

    Returns
    -------
    pandas.DataFrame
        For each season that has data: `value`, `low`, `high`, the attained `u`, `threshold`,
        `exceedances`, `upcrossings` and `years`. A season with no exceedance is NaN.

    Examples
    --------
    >>> table = sl.seasonal_smoothness(sl.datasets.load("river"), by="season")
    >>> table["value"].round(2).to_dict()
    {'DJF': 0.7, 'MAM': 0.69, 'JJA': 0.77, 'SON': 0.72}
    """
    check_choice("by", by, ("month", "season"))
    check_between("confidence_level", confidence_level)
    record = prepare_one(series, tail=tail)
    elapsed = isinstance(getattr(series, "index", None), pd.TimedeltaIndex)
    if elapsed or not isinstance(times := record.times, pd.DatetimeIndex):
        raise TypeError("series has no dates; pass a pandas Series with a DatetimeIndex")
    month, year = times.month.to_numpy(), times.year.to_numpy()
    part = month if by == "month" else month % 12 // 3
    year = year + ((month == 12) & (by == "season"))
    rows = {}
    for key in np.unique(part[~np.isnan(record.values)]).tolist():
        inside = Record(np.where(part == key, record.values, np.nan), record.sign, record.precision)
        rows[key if by == "month" else SEASONS[key]] = _season(inside, year, u, confidence_level)
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis(by)
    if table["years"].max() < 2:
        raise ValueError(
            f"no {by} has neighbouring values in two different years, and the years are the "
            'replicas; pass a longer series, by="season" for monthly data, or use smoothness()'
        )
    few = [key for key, row in rows.items() if too_few(row["exceedances"], row["upcrossings"])]
    if few:
        warn(
            f"the data are too few to say much for {by} {', '.join(map(str, few))} (NaN where "
            "nothing lies beyond the threshold, as with ties at the extreme); "
            'use a lower u, or by="season"'
        )
    return table


def _season(record: Record, year: Any, u: float, confidence: float) -> dict[str, Any]:
    counts = count_one_level(record, u, None, 1)
    value, q = evaluate("sec", counts)[0], counts.threshold[0]
    paired = ~np.isnan(record.values[:-1] + record.values[1:])
    earlier, later = record.values[:-1][paired] > q, record.values[1:][paired] > q
    _, replica = np.unique(year[1:][paired], return_inverse=True)
    high, hits = (np.bincount(replica, w) for w in (earlier / 2 + later / 2, earlier & later))
    low, top = (np.nan, np.nan) if np.isnan(value) else (0.0, 1.0)
    if (active := int(np.count_nonzero(high))) > 1 and not np.isnan(value):
        left_out = (hits.sum() - hits) / (high.sum() - high)
        variance = (high.size - 1) * left_out.var()
        runs = max(counts.upcrossings[0], active)
        low, top = share_interval(value, variance, runs, active - 1, confidence)
    return {
        "value": float(np.clip(value, low, top)),
        "low": low,
        "high": top,
        "u": counts.attained[0],
        "threshold": record.as_given(q),
        "exceedances": counts.exceedances[0],
        "upcrossings": counts.upcrossings[0],
        "years": high.size,
    }
