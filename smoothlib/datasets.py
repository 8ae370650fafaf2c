"""The four real series that ship with the course."""

from importlib import resources as _resources

import pandas as pd

from smoothlib._checks import check_choice as _check_choice

__all__ = ["load"]


def load(name: str) -> "pd.Series[float]":
    """Load a daily series, named by its quantity and unit.

    Parameters
    ----------
    name : {"river", "rain", "heat", "oil"}
        The discharge of the Delaware at Trenton (USGS), precipitation in Seattle (NOAA), the
        maximum temperature at Clemson (NOAA), or the WTI spot price (US EIA).

    Returns
    -------
    pandas.Series
        Dated. Days without a value are NaN or absent, and oil has only its trading days.

    Examples
    --------
    >>> river = sl.datasets.load("river")
    >>> river.name, len(river)
    ('discharge (ft³/s)', 29345)
    """
    _check_choice("name", name, ("river", "rain", "heat", "oil"))
    with (_resources.files("smoothlib") / "data" / f"{name}.csv.gz").open("rb") as file:
        table = pd.read_csv(file, compression="gzip", index_col="date", parse_dates=True)
    return table.iloc[:, 0].astype(float)
