"""The estimate of λ from expected values, for max-stable series."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from smoothlib._checks import warn
from smoothlib._estimators import warn_if_undefined
from smoothlib._series import prepare


def lambda_madogram(x: ArrayLike, *, lag: int = 1, axis: int = -1) -> Any:
    """Estimate λ of a max-stable series from all its values, with no threshold.

    λ = 2 − ε, with the extremal coefficient ε = (1 + d) / (1 − d) and d the mean of
    |F(x[i]) − F(x[i − lag])|, where F is rank / (n + 1). For a series that is not max-stable
    this describes the bulk and not the tail.

    Parameters
    ----------
    x, lag, axis
        As in `lambda_ff`.

    Returns
    -------
    float or numpy.ndarray
        The shape of `x` without `axis`, not clipped.

    Examples
    --------
    >>> round(sl.lambda_madogram(sl.MAR(0.5).simulate(200_000, rng=1)), 2)
    0.5
    """
    values = prepare(x, axis=axis, lag=lag).values
    series = pd.DataFrame(values.reshape(-1, values.shape[-1]).T)  # pandas skips the gaps
    n = series.count()
    uniform = series.rank() / (n + 1)
    distance = uniform.diff(lag).abs().mean().where(series.max() > series.min())
    # Ties shrink the ranks' variance, by 1% when a fifth of the values are equal.
    tied = uniform.var(ddof=0) < 0.99 * (n - 1) / (12 * (n + 1))
    if (tied & distance.notna()).any():
        warn("x is heavily tied, which the madogram takes for dependence; use lambda_log")
    estimates = np.reshape((2 - (1 + distance) / (1 - distance)).to_numpy(), values.shape[:-1])
    return warn_if_undefined("the madogram", estimates, "it needs pairs, and values that differ")
