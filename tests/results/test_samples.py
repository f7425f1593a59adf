import numpy as np
import pytest
from scipy import stats

from ogive.results.exports.samples import sample_paths
from ogive.results.fans import LEVELS, Fan, at_levels, store_fan
from tests.support import analyse, make_series

STEPS = np.arange(1.0, 7)


def normal_fan(target, mean, sd):
    quantiles = stats.norm.ppf(LEVELS, np.c_[mean], np.c_[sd])
    return store_fan(Fan("ensemble", target, STEPS, [None] * 6, LEVELS, quantiles))


def forecast_fans(counts, every, horizon):
    series = make_series(counts, "incident", every=every)
    result = analyse(series, {"kind": "forecast", "horizon": horizon})
    return {fan["target"]: fan for fan in result.stored()["forecast"]}


def test_each_step_has_the_stored_distribution_and_levels_move_as_a_random_walk():
    fan = normal_fan("level", 50 + STEPS, np.sqrt(STEPS))
    paths = sample_paths(fan, {"level": fan}, 1000, "a")
    for step, draws in zip(STEPS, paths, strict=True):
        assert stats.kstest(draws, "norm", (50 + step, np.sqrt(step))).statistic < 0.002
    walk = np.sqrt(np.minimum.outer(STEPS, STEPS) / np.maximum.outer(STEPS, STEPS))
    assert np.corrcoef(paths) == pytest.approx(walk, abs=0.08)


@pytest.mark.parametrize("correlation", [0.0, 0.5, 0.95])
def test_new_counts_add_up_to_the_uncertainty_of_the_stored_total(correlation):
    sd_of_total = 10 * np.sqrt(STEPS * (1 + (STEPS - 1) * correlation))
    own = {
        "incident": normal_fan("incident", np.full(6, 100), np.full(6, 10)),
        "cumulative": normal_fan("cumulative", 5000 + 100 * STEPS, sd_of_total),
    }
    sums = sample_paths(own["incident"], own, 1000, "a").sum(axis=0)
    assert sums.std() == pytest.approx(sd_of_total[-1], rel=0.12)
    totals = sample_paths(own["cumulative"], own, 1000, "a")
    assert stats.spearmanr(sums, totals[-1]).statistic > 0.999


@pytest.mark.parametrize(("every", "horizon"), [(1, 14), (7, 4)])
def test_paths_of_a_real_forecast_are_whole_and_its_totals_never_fall(every, horizon):
    counts = np.random.default_rng(0).negative_binomial(8, 8 / 208, 80).astype(float)
    own = forecast_fans(counts, every, horizon)
    new, totals = (sample_paths(own[t], own, 1000, "a") for t in ("incident", "cumulative"))
    assert (new == np.round(new)).all()
    assert new.min() >= 0
    assert (np.diff(totals, axis=0, prepend=counts.sum()) >= 0).all()
    stored = np.array(at_levels(own["cumulative"], [0.1, 0.5, 0.9]))[:, -1] - counts.sum()
    assert np.quantile(new.sum(axis=0), [0.1, 0.5, 0.9]) == pytest.approx(stored, rel=0.06)
    assert np.quantile(totals[-1] - counts.sum(), [0.1, 0.5, 0.9]) == pytest.approx(
        stored, rel=0.01
    )


def test_draws_repeat_for_a_series_and_are_independent_of_another():
    fan = normal_fan("level", STEPS, STEPS)
    one, again, other = (sample_paths(fan, {}, 500, name) for name in "aab")
    assert (one == again).all()
    assert abs(np.corrcoef(one[0], other[0])[0, 1]) < 0.15


def test_a_step_with_no_forecast_has_no_samples():
    fan = normal_fan("incident", [1, 2, 3, 4, 5, np.nan], STEPS)
    own = {"incident": fan, "cumulative": normal_fan("cumulative", STEPS, STEPS)}
    paths = sample_paths(fan, own, 10, "a")
    assert np.isnan(paths).all(axis=1).tolist() == [False] * 5 + [True]
