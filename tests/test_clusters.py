from functools import partial
from itertools import groupby, pairwise

import numpy as np
import pytest
from measure import coverage
from montecarlo import assert_share_within
from scipy.optimize import minimize_scalar

import smoothlib as sl


def twin(x, q, method, run):
    """Each estimator from its definition, stretch by stretch."""
    waits, ends, total = [], [], int(np.sum(x > q))
    for gap, stretch in groupby(x, np.isnan):
        stretch = list(stretch)
        times = [i for i, value in enumerate(stretch) if value > q]
        if times and not gap:
            waits += [b - a for a, b in pairwise(times)]
            ends += [times[0], len(stretch) - 1 - times[-1]]
    t = np.array(waits)
    if method == "runs":
        return (len(ends) / 2 + np.sum(t > run)) / total
    if method == "intervals":
        if t.max() <= 2:
            return min(1, 2 * t.sum() ** 2 / (t.size * np.sum(t**2)))
        return min(1, 2 * np.sum(t - 1) ** 2 / (t.size * np.sum((t - 1) * (t - 2))))
    s, censored = np.maximum(t - run, 0), np.maximum(np.array(ends) - run, 0)
    n0, n1 = np.sum(s == 0), np.sum(s > 0) + np.sum(censored > 0) / 2
    a = total / np.sum(~np.isnan(x)) * (s.sum() + censored.sum())
    return minimize_scalar(
        lambda theta: theta * a - n0 * np.log(1 - theta) - 2 * n1 * np.log(theta),
        bounds=(1e-9, 1 - 1e-9),
        options={"xatol": 1e-9},
    ).x


@pytest.mark.filterwarnings("ignore:the data are too few|gaps cut")
@pytest.mark.parametrize(
    ("method", "run"), [("intervals", None), ("runs", 1), ("runs", 3), ("kgaps", 1), ("kgaps", 3)]
)
def test_equals_its_twin_with_ties_and_gaps(method, run):
    rng = np.random.default_rng(1)
    for _ in range(60):
        x = np.log(sl.MAR(rng.uniform(0.05, 0.8)).simulate(150, rng=rng)).round(1)
        x[rng.random(150) < rng.choice([0, 0.05, 0.2])] = np.nan
        u = rng.choice([0.1, 0.7, 0.85])
        found = sl.extremal_index(x, u, method=method, run=run).value
        assert found == pytest.approx(twin(x, np.nanquantile(x, u), method, run), abs=1e-6)


def test_ff_is_one_minus_the_runs_estimate(river):
    assert sl.extremal_index(river, method="runs").value == pytest.approx(1 - sl.lambda_ff(river))


@pytest.mark.parametrize("method", ["intervals", "runs", "kgaps"])
@pytest.mark.parametrize("model", [sl.MAR(0.5), sl.MMA(0.25), sl.YARP(0.75)], ids=repr)
def test_coverage_at_a_high_level(model, method):
    paths = model.simulate(10_000, 300, rng=1)
    estimate = partial(sl.extremal_index, u=0.99, method=method)
    covered, width = coverage(estimate, paths, model.extremal_index())
    assert_share_within(covered, 300, 0.93, 0.98)
    assert width < 1.5


def test_isolated_exceedances_give_theta_one():
    with pytest.warns(UserWarning, match="too few"):
        estimate = sl.extremal_index([9, 0, 0, 9, 0, 0, 9], threshold=5, method="kgaps")
    assert 0 <= estimate.low < estimate.value == estimate.high == 1


def test_one_long_cluster_admits_almost_any_theta():
    with pytest.warns(UserWarning, match="too few"):
        assert sl.extremal_index(np.repeat([0, 1, 0], [500, 50, 450]), 0.9).low < 0.02


def test_scattered_gaps_warn_and_one_long_gap_does_not():
    x = sl.MAR(0.5).simulate(5000, rng=1)
    x[1000:2000] = np.nan
    assert sl.extremal_index(x).gaps == 1000
    x[::20] = np.nan
    with pytest.warns(UserWarning, match="biases θ upward"):
        sl.extremal_index(x)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"run": 2}, "would ignore run=2"),
        ({"method": "runs", "run": 0}, "run must be"),
        ({"method": "blocks"}, "method='blocks'"),
        ({"threshold": 8}, "needs two exceedances"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ValueError, match=message):
        sl.extremal_index(np.arange(10), **options)
