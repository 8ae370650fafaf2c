"""Point estimators that work at a chosen level, on one series or on many."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from smoothlib._checks import (
    Floats,
    Mask,
    as_floats,
    as_levels,
    check_block,
    check_choice,
    unwrap,
    warn,
)
from smoothlib._counts import Counts, count_one_level, count_record, quantiles
from smoothlib._series import Record, prepare

# Each formula takes the counts, and the level to put in: the attained one or the nominal one.
FORMULAS: dict[str, Callable[[Counts, Floats], Floats]] = {
    "ff": lambda counts, u: 1 - counts.upcrossings / counts.exceedances,
    "log": lambda counts, u: 2 - np.log(counts.diagonal) / np.log(u),
    "sec": lambda counts, u: 2 - (1 - counts.diagonal) / (1 - u),
    "chi_bar": lambda counts, u: 2 * np.log(1 - u) / np.log(counts.both_high / counts.pairs) - 1,
}


def evaluate(method: str, counts: Counts, nominal: Floats | None = None) -> Floats:
    """Apply a formula to the counts, with NaN where it is undefined."""
    with np.errstate(divide="ignore", invalid="ignore"):
        values = FORMULAS[method](counts, counts.attained if nominal is None else nominal)
    undefined = ~np.isfinite(values) | (counts.exceedances == 0) | (counts.pairs == 0)
    if method == "chi_bar":
        undefined |= counts.both_high == 0
    values[undefined] = np.nan
    return values


def from_curve(method: str, curve: Any, t: Any) -> Any:
    """Return what a formula gives where λ(u) is `curve`, at the tail share t = 1 − u."""
    with np.errstate(divide="ignore"):
        if method == "log":
            return 2 - np.log(np.maximum(1 - t * (2 - curve), 0)) / np.log1p(-t)
        if method == "chi_bar":
            return 2 * np.log(t) / np.log(t * curve) - 1
    return curve


def warn_if_undefined(name: str, values: Any, cure: str = "try a lower level") -> Any:
    """Pass the values on, with the one warning that a call may give about NaN."""
    if missing := np.count_nonzero(np.isnan(values)):
        warn(
            f"{name} is undefined (NaN) in {missing} of {np.size(values)} cases, where a count "
            f"that it needs is zero, as when no value exceeds the threshold; {cure}"
        )
    return unwrap(values)


def _estimate(
    method: str, x: Any, u: Any, threshold: Any, lag: int, tail: str, axis: int, ties: str
) -> Any:
    check_choice("ties", ties, ("attained", "nominal"))
    if ties == "nominal" and threshold is not None:
        raise ValueError('ties="nominal" puts u in the formula, so pass u= and not threshold=')
    counts = count_record(prepare(x, tail=tail, axis=axis, lag=lag), u, threshold, lag)
    values = evaluate(method, counts, as_levels(u) if ties == "nominal" else None)
    shape = values.shape[:-1] + np.shape(u if threshold is None else threshold)
    return warn_if_undefined(method.upper(), values.reshape(shape))


def lambda_ff(
    x: ArrayLike,
    u: ArrayLike = 0.95,
    *,
    threshold: ArrayLike | None = None,
    lag: int = 1,
    tail: str = "upper",
    axis: int = -1,
) -> Any:
    """Estimate λ(u) by the share of exceedances that do not start a run.

    FF = 1 − U/E, where U counts the pairs (x[i − lag], x[i]) that step from ≤ q to > q, and E
    those whose later member exceeds q. At lag 1 the very first value counts in E too.

    Parameters
    ----------
    x : array_like or pandas.Series
        One series or many. NaN is a gap, and a dated Series is laid on its time grid.
    u : float or 1-D array_like
        The level. The threshold q is the quantile of each series' observed values at u.
    threshold : float or 1-D array_like, optional
        q itself, in the data's units. It takes the place of `u`.
    lag : int
        The number of steps between the members of a pair.
    tail : {"upper", "lower"}
        With "lower", u = 0.95 means the lowest 5%; `threshold` keeps the data's sign.
    axis : int
        The axis along which time runs.

    Returns
    -------
    float or numpy.ndarray
        The shape of `x` without `axis`, then the shape of `u`. The values are not clipped.
        Where the formula is undefined they are NaN, with one warning.

    Examples
    --------
    >>> sl.lambda_ff([0, 9, 9, 9, 0, 9], threshold=5)
    0.5
    """
    return _estimate("ff", x, u, threshold, lag, tail, axis, "attained")


def lambda_log(
    x: ArrayLike,
    u: ArrayLike = 0.95,
    *,
    threshold: ArrayLike | None = None,
    lag: int = 1,
    tail: str = "upper",
    axis: int = -1,
    ties: str = "attained",
) -> Any:
    """Estimate λ by a ratio of logarithms, which suits max-stable series at every level.

    LOG = 2 − log C / log u, where C is the share of pairs with both members ≤ q.

    Parameters
    ----------
    x, u, threshold, lag, tail, axis
        As in `lambda_ff`.
    ties : {"attained", "nominal"}
        Which u goes into the formula: the share of the pairs' members that are ≤ q, which is
        right under ties and gaps, or the u that was asked for, as in the paper.

    Returns
    -------
    float or numpy.ndarray
        As in `lambda_ff`.

    Examples
    --------
    >>> round(sl.lambda_log(sl.datasets.load("river")), 3)
    0.713
    """
    return _estimate("log", x, u, threshold, lag, tail, axis, ties)


def lambda_sec(
    x: ArrayLike,
    u: ArrayLike = 0.95,
    *,
    threshold: ArrayLike | None = None,
    lag: int = 1,
    tail: str = "upper",
    axis: int = -1,
    ties: str = "attained",
) -> Any:
    """Estimate λ(u) by the secant of the copula's diagonal.

    SEC = 2 − (1 − C) / (1 − u), where C is the share of pairs with both members ≤ q.

    Parameters
    ----------
    x, u, threshold, lag, tail, axis, ties
        As in `lambda_log`.

    Returns
    -------
    float or numpy.ndarray
        As in `lambda_ff`.

    Examples
    --------
    >>> round(sl.lambda_sec(sl.datasets.load("river")), 3)
    0.722
    """
    return _estimate("sec", x, u, threshold, lag, tail, axis, ties)


def chi_bar(
    x: ArrayLike,
    u: ArrayLike = 0.95,
    *,
    threshold: ArrayLike | None = None,
    lag: int = 1,
    tail: str = "upper",
    axis: int = -1,
) -> Any:
    """Estimate χ̄(u), which tends to 1 where λ > 0, and is 0 under independence.

    χ̄ = 2 log(1 − u) / log P − 1 (Coles, Heffernan and Tawn 1999), where P is the share of
    pairs with both members > q, and u is the attained level.

    Parameters
    ----------
    x, u, threshold, lag, tail, axis
        As in `lambda_ff`.

    Returns
    -------
    float or numpy.ndarray
        As in `lambda_ff`.

    Examples
    --------
    >>> round(sl.chi_bar(sl.datasets.load("river")), 2)
    0.8
    """
    return _estimate("chi_bar", x, u, threshold, lag, tail, axis, "attained")


def marks(record: Record, q: Floats) -> tuple[Mask, Mask]:
    """Mark the exceedances, and those among them that end a step up."""
    high = record.values > q
    steps_up = np.zeros_like(high)
    steps_up[..., 1:] = (record.values[..., :-1] <= q) & high[..., 1:]
    return high, steps_up


def _mask(which: int, x: Any, u: float, threshold: float | None, tail: str) -> Any:
    record = prepare(x, tail=tail)
    mask = marks(record, count_one_level(record, u, threshold, 1).threshold)[which]
    if record.grid is not None:  # back to the rows as they were given
        on_grid, mask = mask, np.zeros(len(x), bool)
        mask[record.grid.rows] = on_grid[record.positions]
    return pd.Series(mask, x.index) if isinstance(x, pd.Series | pd.DataFrame) else mask


def exceedances(
    x: ArrayLike, u: float = 0.95, *, threshold: float | None = None, tail: str = "upper"
) -> Any:
    """Mark the values beyond the threshold: x[i] > q, strictly.

    Parameters
    ----------
    x, u, threshold, tail
        As in `lambda_ff`, for one level.

    Returns
    -------
    numpy.ndarray or pandas.Series
        A boolean mask that fits `x` row for row. An exceedance just after a gap is marked,
        though FF leaves it out of E for want of a neighbour.

    Examples
    --------
    >>> sl.exceedances([0, 9, 9, 5], threshold=5).tolist()
    [False, True, True, False]
    """
    return _mask(0, x, u, threshold, tail)


def upcrossings(
    x: ArrayLike, u: float = 0.95, *, threshold: float | None = None, tail: str = "upper"
) -> Any:
    """Mark the exceedances that end a step up: x[i − 1] ≤ q < x[i].

    Parameters
    ----------
    x, u, threshold, tail
        As in `lambda_ff`, for one level.

    Returns
    -------
    numpy.ndarray or pandas.Series
        A boolean mask that fits `x` row for row.

    Examples
    --------
    >>> sl.upcrossings([0, 9, 9, 5], threshold=5).tolist()
    [False, True, False, False]
    """
    return _mask(1, x, u, threshold, tail)


def block_smoothness(paths: ArrayLike, start: int, end: int, u: ArrayLike = 0.95) -> Any:
    """Estimate S over a block of time from independent paths, with no need for stationarity.

    S = 1 − Σ #{X_i ≤ q_i, X_j > q_j} / Σ #{X_j > q_j}. The sums run over i = start..end and
    its neighbours j = i ± 1, # counts paths, and q_i is the paths' quantile at time i.

    Parameters
    ----------
    paths : array_like, shape (replicas, n)
        One path per row. A pair counts when both members are observed.
    start, end : int
        The block, both ends included. It needs a time step on either side.
    u : float or 1-D array_like
        The level.

    Returns
    -------
    float or numpy.ndarray
        The shape of `u`.

    Examples
    --------
    >>> paths = sl.MAR(0.5).simulate(6, 200_000, rng=1)
    >>> round(sl.block_smoothness(paths, 1, 4, u=0.8), 1)
    0.6
    """
    values, levels = as_floats("paths", paths), as_levels(u)
    if values.ndim != 2 or len(values) < 2:
        raise ValueError(
            f"paths must have shape (replicas, n) with many replicas, not {values.shape}; for "
            "one stationary series use lambda_ff"
        )
    check_block(start, end, values.shape[1])
    block = values[:, start - 1 : end + 2]
    estimates = []
    for q in quantiles(np.sort(block.T), levels).T:
        low, high = block <= q, block > q
        neighbours_high = high[:, :-2].astype(np.int8) + high[:, 2:]
        oscillations = neighbours_high[low[:, 1:-1]].sum()
        total = oscillations + neighbours_high[high[:, 1:-1]].sum()
        estimates.append(1 - oscillations / total if total else np.nan)
    return warn_if_undefined("S", np.reshape(estimates, levels.shape))
