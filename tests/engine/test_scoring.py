import sys

import numpy as np
import pytest

from ogive.engine.forecasting import flat_steps, flat_weeks
from ogive.engine.forecasting.paths import sample_quantiles
from ogive.engine.scoring import central_interval, score, weighted_interval_score
from ogive.engine.types import HUB_LEVELS
from tests.support import shared


def forecasts(seed, size=200):
    rng = np.random.default_rng(seed)
    return np.sort(rng.gamma(2, 50, (size, 23)), axis=1), rng.gamma(1, 100, size)


def test_wis_is_that_of_scoringrules(monkeypatch):
    with monkeypatch.context() as importing:
        # With numba it would compile for seconds, and only its numpy backend is used here.
        importing.setitem(sys.modules, "numba", None)
        import scoringrules

    quantiles, observed = forecasts(0)
    lower, upper, alphas = quantiles[:, :11], quantiles[:, :11:-1], 2 * HUB_LEVELS[:11]
    intervals = np.column_stack(
        [
            scoringrules.interval_score(observed, lower[:, k], upper[:, k], alpha, backend="numpy")
            for k, alpha in enumerate(alphas.tolist())
        ]
    )
    by_intervals = (np.abs(observed - quantiles[:, 11]) / 2 + intervals @ (alphas / 2)) / 11.5
    by_quantiles = scoringrules.crps_quantile(observed, quantiles, HUB_LEVELS, backend="numpy")
    assert weighted_interval_score(quantiles, observed) == pytest.approx(by_intervals)
    assert weighted_interval_score(quantiles, observed) == pytest.approx(by_quantiles)


def test_scores_of_point_forecasts_are_their_errors():
    medians, observed = np.array([10.0, 20, 3]), np.array([14.0, 20, 0])
    points = np.repeat(medians[:, None], 23, axis=1)
    scores = score(points, observed, np.repeat(observed[:, None] + 7, 23, axis=1))
    assert scores.n == 3
    assert (scores.mae, scores.wis) == pytest.approx((7 / 3, 7 / 3))
    assert scores.rmse == pytest.approx(np.sqrt(25 / 3))
    assert scores.mape == pytest.approx(100 * (4 / 14) / 2)
    assert scores.relative_wis == pytest.approx(1 / 3)
    assert scores.coverage_50 == scores.coverage_95 == pytest.approx(1 / 3)


def test_relative_wis_leaves_out_cases_with_no_baseline():
    quantiles, observed = forecasts(1)
    baseline = quantiles.copy()
    baseline[:50] = np.nan
    scores = score(quantiles, observed, baseline)
    assert (scores.n, scores.relative_wis, scores.relative_wis_log) == (200, 1, 1)


def test_undefined_scores_are_nan():
    zeros = np.zeros((2, 23))
    scores = score(zeros + 1, np.zeros(2), zeros)
    assert np.isnan([scores.mape, scores.relative_wis]).all()
    assert np.isnan(score(zeros - 2, np.ones(2), zeros).relative_wis_log)


@pytest.mark.parametrize(
    ("mass", "ends"), [(0, (0.5, 0.5)), (0.5, (0.25, 0.75)), (0.95, (0.025, 0.975))]
)
def test_central_intervals(mass, ends):
    assert central_interval(HUB_LEVELS, mass) == pytest.approx(ends)


@pytest.mark.parametrize(
    "call",
    [
        lambda q, y: weighted_interval_score(q[:, :1], y),
        lambda q, y: weighted_interval_score(q, y, 100 * HUB_LEVELS),
        lambda q, y: central_interval(q[:, :5], 0.5),
        lambda q, y: central_interval(q, 95),
        lambda q, y: score(q, y[:1], q),
        lambda q, y: score(q, y, q[:, :1]),
    ],
)
def test_input_of_the_wrong_shape_or_scale_is_refused(call):
    with pytest.raises(ValueError, match=r"evels|mass"):
        call(*forecasts(0))


def test_sample_quantiles_are_numpys():
    samples = np.random.default_rng(2).normal(size=(3, 101))
    expected = np.quantile(samples, HUB_LEVELS, axis=1).T
    assert sample_quantiles(samples, HUB_LEVELS) == pytest.approx(expected)


def test_weekly_baseline_is_the_reference_scorers():
    shared("score_forecasts.py")
    from benchmarks.forecasting.outbreaks import load_scorer

    totals = np.cumsum(np.random.default_rng(3).poisson(30, 141)).astype(float)
    expected = [load_scorer().baseline(totals, week) for week in (1, 2)]
    assert flat_weeks(np.diff(totals[::7]), 2) == pytest.approx(np.array(expected))


def test_baselines_of_a_random_walk_widen_with_the_root_of_the_horizon():
    walk = 1000 + np.cumsum(np.random.default_rng(4).normal(size=104))
    for quantiles in (flat_weeks(walk, 4), flat_steps(walk, 4)):
        assert quantiles[:, 11] == pytest.approx(walk[-1])
        assert quantiles[:, 16] - walk[-1] == pytest.approx(0.674 * np.sqrt([1, 2, 3, 4]), rel=0.3)


def test_daily_baseline_repeats_the_last_week():
    week = np.array([5.0, 9, 8, 7, 6, 1, 0])
    assert flat_steps(np.tile(week, 5), 9, period=7)[:, 11] == pytest.approx(np.tile(week, 2)[:9])
    assert flat_steps(np.tile(week, 5), 7, period=7, summed=True)[:, 0] == pytest.approx(
        week.cumsum()
    )
    assert np.isnan(flat_steps(week, 3, period=7)).all()
