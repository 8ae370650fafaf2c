"""An estimate of the limit λ that pools LOG over many levels. docs/methods.md has the reasons."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from smoothlib._checks import Floats
from smoothlib._counts import Counts, count
from smoothlib._estimators import evaluate, warn_if_undefined
from smoothlib._series import prepare

LEVELS = 50
CEILING_LEVELS = 14  # the highest of them
WIDEST_TAIL = 0.55  # up to 1000 pairs
TOLERANCE = 0.19  # up to 1000 pairs


@dataclass(frozen=True)
class Pool:
    """The estimate, with the counts and the weights behind its straight line."""

    value: Floats
    counts: Counts
    intercept_weights: Floats


def pool(values: Floats, lag: int) -> Pool:
    observed = ~np.isnan(values)
    pairs = np.count_nonzero(observed[..., :-lag] & observed[..., lag:], axis=-1)
    size = np.maximum(pairs / 1000, 1)
    widest = WIDEST_TAIL * size**-0.2
    nominal_tail = widest[..., None] * np.arange(1, LEVELS + 1) / LEVELS
    counts = count(values, lag, u=1 - nominal_tail)
    log, tail = evaluate("log", counts), 1 - counts.attained
    exists = ~np.isnan(log)
    log[~exists] = 0

    def total(terms: Floats) -> Floats:
        return np.asarray(terms.sum(axis=-1, keepdims=True))

    with np.errstate(invalid="ignore"):  # NaN where no level exists
        mean_weights = exists / total(exists)
    centre = total(mean_weights * tail)
    # Ties and dry days squeeze the levels together. A slope fitted to what is left would be
    # noise, so it is divided by the spread that the levels should have had.
    spread = np.maximum(
        total(mean_weights * (tail - centre) ** 2), nominal_tail.var(axis=-1, keepdims=True)
    )
    intercept_weights = mean_weights * (1 - centre * (tail - centre) / spread)
    mean, intercept = (total(w * log)[..., 0] for w in (mean_weights, intercept_weights))

    share = np.clip(mean, 0, 1)
    tolerance = TOLERANCE * np.sqrt(share * (1 - share) + 0.02) * size**-0.75
    trust_in_mean = np.exp(-(((mean - intercept) / tolerance) ** 2))
    blend = intercept + trust_in_mean * (mean - intercept)

    # Under negative dependence LOG plunges at low levels, and the line overshoots at t = 0.
    sec = evaluate("sec", counts)[..., :CEILING_LEVELS]
    with np.errstate(invalid="ignore"):
        ceiling = np.nansum(sec, axis=-1) / np.count_nonzero(~np.isnan(sec), axis=-1)
    value = np.clip(np.where(ceiling < blend, ceiling, blend), 0, 1)
    return Pool(value, counts, intercept_weights)


def lambda_pooled(x: ArrayLike, *, lag: int = 1, tail: str = "upper", axis: int = -1) -> Any:
    """Estimate the limit λ from many levels at once, so that there is no level to choose.

    Take LOG at 50 tail shares t = 1 − u, up to 0.55 for 1000 pairs and less for more. Let m be
    their mean, and a the value at t = 0 of a straight line through them. The estimate is
    a + (m − a) exp(−((m − a)/h)²): the precise m where the curve is flat to within a tolerance
    h, and the less biased a where it is not. It is capped at the mean of SEC over the 14
    highest levels. The recipe may improve between releases.

    Where λ(u) nears λ slowly, as in a Gaussian autoregression, this too stays far above λ.

    Parameters
    ----------
    x, lag, tail, axis
        As in `lambda_ff`.

    Returns
    -------
    float or numpy.ndarray
        The shape of `x` without `axis`, within [0, 1], or NaN where no level has an exceedance.

    Examples
    --------
    >>> round(sl.lambda_pooled(sl.MAR(0.5).simulate(100_000, rng=1)), 1)
    0.5
    """
    estimates = pool(prepare(x, tail=tail, axis=axis, lag=lag).values, lag).value
    return warn_if_undefined("the pooled estimate", estimates, "it needs values that differ")
