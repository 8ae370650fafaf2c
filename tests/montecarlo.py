"""Comparisons whose tolerance is the Monte Carlo error of what is compared."""

import numpy as np

# The suite makes about 1000 such comparisons. At 4.5 standard errors, all of them pass on a
# correct library for more than 99% of seeds.
Z = 4.5


def assert_mean(samples, expected):
    """The mean over independent replicas (axis 0) is `expected`."""
    samples = np.asarray(samples, dtype=float)
    error = samples.std(axis=0, ddof=1) / np.sqrt(len(samples))
    distance = np.abs(samples.mean(axis=0) - expected)
    assert np.all(distance <= Z * error + 1e-12), (samples.mean(axis=0), expected, error)


def assert_share_within(share, trials, low, high=1.0):
    """A share of independent trials is compatible with a probability in [low, high]."""
    assert share >= low - Z * np.sqrt(low * (1 - low) / trials), share
    assert share <= high + Z * np.sqrt(high * (1 - high) / trials), share
