"""The combination of members, its features and its network."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm, spearmanr

from ogive.engine.forecasting import Past, flat_weeks, predict
from ogive.engine.forecasting._step_features import step_features
from ogive.engine.forecasting.features import NAMES, features
from ogive.engine.forecasting.network import SHIPPED, Network, network, ordered, using_weights
from ogive.engine.predictive import joint_draws, paired
from ogive.engine.types import HUB_LEVELS, EstimationError

BAND = np.array([0.025, 0.5, 0.975])


def counts(size, seed=0, year=52.18):
    means = 60 * np.exp(np.sin(2 * np.pi * np.arange(size) / year))
    return np.random.default_rng(seed).poisson(means).astype(float)


@pytest.mark.parametrize("monthly", [False, True])
def test_features_see_neither_the_future_nor_unknown_periods_before_the_start(monthly):
    values = counts(700)
    values[np.random.default_rng(1).random(700) < 0.1] = np.nan
    origins = np.flatnonzero(np.isfinite(values))[[0, 1, 2, 10, 11, 12, 47, 48, 49, 100, -20]]
    steps = np.tile(np.arange(1, 13), (origins.size, 1))
    together = step_features(values, origins, steps, monthly=monthly)
    for origin, expected in zip(origins, together, strict=True):
        alone = step_features(values[: origin + 1], [origin], steps[:1], monthly=monthly)
        assert alone[0] == pytest.approx(expected, abs=1e-9)
        padded = np.r_[np.full(60, np.nan), values[: origin + 1]]
        alone = step_features(padded, [origin + 60], steps[:1], monthly=monthly)
        assert alone[0] == pytest.approx(expected, abs=1e-9)


def test_the_usual_change_of_an_exact_season_is_its_own():
    z = np.tile(np.random.default_rng(2).uniform(1, 5, 12), 4)
    found = dict(zip(NAMES, features(np.expm1(z), [40], monthly=True)[0], strict=True))
    assert [found[f"usual_change_{step}"] for step in (1, 5)] == pytest.approx(z[[41, 45]] - z[40])
    assert (found["excess"], found["usual_spread_3"]) == pytest.approx((0, 0), abs=1e-6)
    assert found["match"] == pytest.approx(1, abs=0.01)


def test_the_regression_feature_is_a_weighted_ridge_regression():
    z, end, step = np.log1p(counts(40)), 39, 2  # under a year, so the season's terms are 0

    def terms(at):
        means = [z[max(at - span + 1, 0) : at + 1].mean() for span in (4, 52)]
        return np.array([z[max(at - 1, 0)], *means]) - z[at]

    past = np.arange(end - step, -1, -1)
    x, y = np.array([terms(at) for at in past]), z[past + step] - z[past]
    weights = 0.996 ** np.arange(1, past.size + 1)
    ridge = 3 * (0.1 + weights @ y**2) / (1 + weights.sum()) + 1e-3
    slopes = np.linalg.solve((x.T * weights) @ x + ridge * np.eye(3), (x.T * weights) @ y)
    found = step_features(np.expm1(z), [end], np.array([[step]]), monthly=False)[0, 0, -5]
    assert found == pytest.approx(terms(end) @ slopes)


def test_inference_equals_the_training_code(tmp_path):
    torch = pytest.importorskip("torch", reason="PyTorch is absent: install the train extra")
    from training import networks

    inputs = np.random.default_rng(3).standard_t(2, (200, 9))
    trainee = networks.Trainee(inputs, HUB_LEVELS.size, width=16, seeds=2)
    with torch.no_grad():
        for parameter in trainee.parameters():
            parameter.copy_((parameter + 0.1 * torch.sin(torch.arange(parameter.shape[-1]))).half())
        expected = networks.ordered(trainee(torch.tensor(inputs, dtype=torch.float32))).numpy()
    trainee.export().save(tmp_path / "net.npz")
    assert ordered(Network.load(tmp_path / "net.npz")(inputs)) == pytest.approx(expected, abs=1e-4)


def test_the_shipped_weights_are_small_plain_arrays():
    files = list(SHIPPED.iterdir())
    assert sum(path.stat().st_size for path in files) < 500_000
    for path in files:
        with np.load(path, allow_pickle=False) as stored:
            assert all(np.isfinite(stored[name]).all() for name in stored.files)


def test_other_weights_serve_only_within_their_block(tmp_path):
    pasts, shipped = [Past(counts(30), "week")], network("forecast")
    bias = shipped.last_bias + np.log(2) * (HUB_LEVELS == 0.5)
    replace(shipped, last_bias=bias).save(tmp_path / "forecast.npz")
    usual = predict(pasts, 4).quantiles()
    with using_weights(tmp_path):
        assert predict(pasts, 4).quantiles() == pytest.approx(2 * usual + 1, abs=2)
    assert np.array_equal(predict(pasts, 4).quantiles(), usual)


@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_doubt_widens_in_quadrature_and_only_its_own_origin(period):
    past = Past(1000 * counts(60), period)
    sure, doubted = np.log1p(predict([past, replace(past, doubt=0.3)], 7).periods(BAND))
    assert np.array_equal(sure, np.log1p(predict([past, past], 7).periods(BAND)[0]))
    assert np.array_equal(doubted[:, 1], sure[:, 1])
    assert np.diff(doubted) == pytest.approx(np.hypot(np.diff(sure), 0.3 * 1.96), abs=0.005)


def test_paths_have_the_forecast_as_margins_and_can_be_drawn_again_from_its_quantiles():
    made = predict([Past(100 * counts(200), "week")], 13, seed=5)
    assert made.summarise(made.paths) == pytest.approx(made.quantiles(), rel=0.01)
    again = joint_draws(made.quantiles(), HUB_LEVELS, 1000, seed=5)
    assert np.median(np.abs(again / made.paths - 1)) < 1e-3
    scores = norm.ppf((made.paths.argsort().argsort() + 0.5) / 1000)
    assert np.corrcoef(scores)[1, 7] == pytest.approx((2 / 8) ** 0.4, abs=0.06)


def test_paired_draws_keep_their_columns_and_follow_the_leader():
    random = np.random.default_rng(6)
    draws, leader = random.exponential(size=(2, 2000)), random.normal(size=2000)
    found = paired(draws, leader, 0.6, seed=0)
    assert sorted(map(tuple, found.T)) == sorted(map(tuple, draws.T))
    expected = 6 / np.pi * np.arcsin(0.3)
    assert spearmanr(found.sum(axis=0), leader).statistic == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize(("period", "year"), [("week", 52.18), ("month", 12)])
def test_bands_hold_simulated_seasons_without_being_idle(period, year):
    values = counts(int(4 * year) + 60, year=year)
    origins = np.arange(int(4 * year), values.size - 4)
    pasts = [Past(values[: origin + 1], period) for origin in origins]
    lower, _, upper = np.moveaxis(predict(pasts, 4).periods(BAND), -1, 0)
    truth = values[origins[:, None] + np.arange(1, 5)]
    assert np.mean((lower <= truth) & (truth <= upper)) >= 0.93
    assert np.median((upper - lower) / (2 * 1.96 * np.sqrt(truth))) < 3


VALUES = st.one_of(st.just(0), st.just(np.nan), st.integers(-50, 200), st.integers(0, 10**12))


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(VALUES, max_size=100),
    st.lists(st.integers(-5, 10**6), min_size=3, max_size=3),
    st.sampled_from(["day", "week", "month"]),
    st.sampled_from(["count", "rate", "level"]),
)
def test_any_series_gives_ordered_quantiles_that_ignore_other_origins(old, new, period, measure):
    values = np.array([*new, *old, *new], dtype=float)
    past = Past(np.abs(values) if measure == "level" else values, period, measure)
    made = predict([past, past.through(2)], 13)
    for quantiles in (made.quantiles(), made.accumulated(), *made.periods()):
        assert np.isfinite(quantiles).all()
        assert (np.diff(quantiles, axis=1, prepend=0) >= 0).all()
    alone = predict([past.through(2)], 13).periods()[0]
    assert made.periods()[1] == pytest.approx(alone, rel=1e-3, abs=1)


@pytest.mark.parametrize(
    ("pasts", "steps", "cause"),
    [
        ([], 1, "one past or more"),
        ([Past([1, 2, 3]), Past([1, 2, 3], "week")], 1, "same period"),
        ([Past([1, 2, 3], "year")], 1, "day, week or month"),
        ([Past([1, np.nan, 3])], 1, "at least 3 new counts"),
        ([Past([1, 2, 3, np.nan])], 1, "last value must be known"),
        ([Past([1, 2, np.inf, 3])], 1, "too large"),
        ([Past([1, -2, 3], measure="level")], 1, "cannot be negative"),
        ([Past([1, 2, 3], doubt=-1)], 1, "doubt"),
        ([Past([1, 2, 3], reported=[True])], 1, "one length"),
        ([Past([1, 2, 3], "week")], 14, "1 to 13 weeks"),
    ],
)
def test_refusals_name_their_cause(pasts, steps, cause):
    with pytest.raises(EstimationError, match=cause):
        predict(pasts, steps)


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("size", [2, 3, 40, 104])
def test_the_baseline_of_the_second_week_has_the_quantiles_of_all_pairs_of_changes(size, whole):
    weekly = 1000 + counts(size) / (1 if whole else 7.3)
    changes = np.r_[np.diff(weekly), -np.diff(weekly)]
    expected = weekly[-1] + np.quantile(np.add.outer(changes, changes), HUB_LEVELS)
    assert flat_weeks(weekly, 2)[1] == pytest.approx(expected)
