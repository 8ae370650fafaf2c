"""From dependent counts to a confidence interval. docs/methods.md has the reasons."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from smoothlib._checks import Floats


@dataclass(frozen=True)
class Blocks:
    """A block length that outlasts a cluster, and the number of independent clusters."""

    length: int
    clusters: float


def _moving_sums(column: Any, length: int) -> Floats:
    running = np.zeros(column.size + 1)
    np.cumsum(column, out=running[1:])
    return running[length:] - running[:-length]


def choose_blocks(high: Any, lag: int = 1) -> Blocks:
    """Lengthen the blocks until they are three times a typical exceedance's cluster."""
    n, rate = high.size, high.mean()
    longest = max(n // 5, 1)
    length = min(round(2 * n ** (1 / 3)) + lag - 1, longest)
    while True:
        # Block counts vary more than binomial ones by the size of that cluster.
        binomial = length * rate * (1 - rate) * (1 - length / n)
        size = max(_moving_sums(high, length).var() / binomial, 1) if binomial else 1
        if length >= min(3 * size, longest):
            return Blocks(length, high.sum() / size)
        length = min(length + length // 2 + 1, longest)


def block_variance(statistic: Callable[..., Any], columns: Sequence[Any], length: int) -> float:
    """Moving-block jackknife variance of a function of the columns' means."""
    kept = columns[0].size - length
    if kept == 0:
        return 0.0
    with np.errstate(divide="ignore", invalid="ignore"):
        left_out = statistic(*((c.sum() - _moving_sums(c, length)) / kept for c in columns))
    left_out = left_out[np.isfinite(left_out)]
    return float(left_out.var() * kept / length) if left_out.size else 0.0


def share_variance(high: Any, hits: Any, length: int, *, estimated_threshold: bool) -> float:
    """Variance of Σ hits / Σ high, the share of exceedances that follow another."""
    rate, share = high.mean(), hits.sum() / max(high.sum(), 0.5)
    slope = 0.0
    if estimated_threshold and 0 < (diagonal := 1 - rate * (2 - share)) < 1 and rate < 1:
        # Leaving a block out moves the sample quantile until the rate is what it was, and the
        # share moves with it along the curve λ(u). Take that curve's slope as max-stable.
        slope = 2 - np.log(diagonal) / np.log1p(-rate) * diagonal / (1 - rate) - share

    def statistic(kept_rate: Floats, kept_hits: Floats) -> Any:
        return kept_hits / np.maximum(kept_rate, 0.5 / high.size) - slope * (kept_rate / rate - 1)

    # However regular the sample looks, it holds no more trials than pairs.
    return float(
        max(block_variance(statistic, (high, hits), length), share * (1 - share) / high.size)
    )


def t_quantile(confidence: float, df: float) -> float:
    return float(special.stdtrit(max(df, 1), (1 + confidence) / 2))


def share_interval(
    value: float, variance: float, clusters: float, df: float, confidence: float
) -> tuple[float, float]:
    """Wilson's interval for a share, on the number of independent trials that `variance` implies.

    A sample that lacks the rare long clusters gives a low share and a low variance at once, so
    the centre moves up by 1.5 · value / trials.
    """
    value = min(max(value, 0), 1)
    informative = 1e-9 < value < 1 - 1e-9 and variance > 1e-15
    trials = max(value * (1 - value) / variance if informative else clusters, 0.5)
    centre = min(value + 1.5 * value / max(trials, 2), 1)
    pull = t_quantile(confidence, min(df, 1.3 * clusters)) ** 2 / trials
    half = np.sqrt(pull * centre * (1 - centre) + pull**2 / 4)
    low, high = (centre + pull / 2 + np.array([-half, half])) / (1 + pull)
    if informative and (hits := value * trials) < 2.5:
        # Wilson's lower end is too high after one or two hits, so take the exact binomial one.
        low = min(low, special.betaincinv(hits, trials - hits + 1, 1 - confidence))
    return float(np.clip(low, 0, value)), float(np.clip(high, value, 1))
