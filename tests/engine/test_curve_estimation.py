"""Awkward data, robust losses, constraints, and honesty about what cannot be known."""

import doctest

import numpy as np
import pytest
from scipy import optimize, stats

import ogive.engine
from ogive.engine import (
    CURVES,
    EstimationError,
    Outcome,
    doubling_time,
    fit_batch,
    fit_curve,
    fit_gls,
    sample_paths,
    second_wave,
)
from ogive.engine.fitting.robust import smoothed
from tests.support import ROOT

T = np.arange(1.0, 61.0)
EARLY = np.array([2, 3, 5, 7, 11, 16, 25, 37, 55, 83, 124, 186])
WITH_A_FINAL_SIZE = [name for name, curve in CURVES.items() if "K" in curve.parameters]
# SIR starts from one case, which ties it to the unit of the values.
SCALE_FREE = [name for name in CURVES if name != "sir"]


def logistic(t, K=1000.0, r=0.2, ti=30.0):
    return K / (1 + np.exp(-r * (t - ti)))


def noisy(seed=0, t=T):
    return logistic(t) + np.random.default_rng(seed).normal(0, 8, t.size)


def counted(seed=0, t=T):
    return np.cumsum(np.random.default_rng(seed).poisson(logistic(t) - logistic(t - 1))) * 1.0


def codes(fit):
    return {notice.code for notice in fit.notices}


@pytest.mark.parametrize("model", CURVES)
@pytest.mark.parametrize(("first", "step"), [(1961, 1), (1.6e9, 86400), (-200, 1)])
def test_the_calendar_does_not_change_the_curve(model, first, step):
    plain, moved = fit_gls(T, counted(), model), fit_gls(first + step * (T - 1), counted(), model)
    assert moved.fitted == pytest.approx(plain.fitted, abs=1e-3)
    assert moved.aicc == pytest.approx(plain.aicc, abs=1e-4)


@pytest.mark.parametrize("model", SCALE_FREE)
@pytest.mark.parametrize("factor", [1e-6, 1e10])
def test_the_unit_does_not_change_the_curve(model, factor):
    plain, scaled = fit_curve(T, counted(), model), fit_curve(T, factor * counted(), model)
    assert scaled.fitted / factor == pytest.approx(plain.fitted, abs=1e-3)
    if "K" in plain.parameters:
        assert scaled.parameters["K"].lower / factor == pytest.approx(plain.parameters["K"].lower)


@pytest.mark.parametrize("dtype", [np.float32, np.int16, np.uint64])
def test_any_numeric_array_is_read_as_it_stands(dtype):
    t, y = T.astype(dtype), np.repeat(counted(), 2).astype(dtype)[::2]
    t.flags.writeable = False
    assert fit_curve(t, y, "richards").estimates == fit_curve(T, counted(), "richards").estimates


@pytest.mark.parametrize("estimate", [fit_curve, fit_gls])
@pytest.mark.parametrize("model", WITH_A_FINAL_SIZE)
def test_the_exponential_phase_leaves_the_final_size_open(model, estimate):
    fit = estimate(np.arange(1, 13), EARLY, model)
    size = fit.parameters["K"]
    assert (size.identified, size.upper) == (False, None)
    assert model in ("negative_exponential", "two_phase") or size.lower > 100
    assert "not_identified" in codes(fit)
    assert all(time.upper is None and not time.identified for time in fit.inflections.values())
    low, high = np.quantile(sample_paths(fit, [13, 19])[-1], [0.025, 0.975])
    # Seven more steps at the same rate would reach about 3,170.
    assert abs(low) < high < 4000


@pytest.mark.parametrize("model", CURVES)
def test_nearly_identical_series_have_nearly_identical_fits(model):
    nudged = counted() * (1 + np.random.default_rng(1).normal(0, 1e-6, T.size))
    one, other = fit_gls(T, counted(), model), fit_gls(T, nudged, model)
    assert other.predict(T + 14) == pytest.approx(one.predict(T + 14), rel=1e-3, abs=0.1)


@pytest.mark.parametrize(
    ("t", "y", "cause"),
    [
        (T, 0 * T, "All values are zero"),
        (T, 0 * T + 7, "constant at 7"),
        (T, -T, "No value is above zero"),
        ([1, 2, 3], [1, 2, 4], "needs at least 4"),
        ([1], [1], "Too few points"),
        (T, np.where(T == 5, np.nan, T), "must be finite"),
        (T[::-1], T, "strictly increasing"),
        (T, T[1:], "60 points but y"),
    ],
)
def test_data_that_allow_no_fit_are_refused_with_the_cause(t, y, cause):
    with pytest.raises(EstimationError, match=cause):
        fit_curve(t, y, "gompertz")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"fixed": {"K": 0}}, "K must be above 0"),
        ({"fixed": {"mu": 1}}, "no parameter 'mu'"),
        ({"fixed": {"K": np.nan}}, "finite"),
        ({"bounds": {"r": (2, 1)}}, "lower bound of r"),
        ({"fixed": {"K": 900, "alpha": 1100}}, "given or preset for K, alpha"),
        ({"smooth": 4}, "odd"),
        ({"loss": "huber"}, "no loss"),
        ({"origin": 5}, "origin"),
    ],
)
def test_options_that_make_no_sense_are_refused(options, cause):
    with pytest.raises(EstimationError, match=cause):
        fit_curve(T, noisy(), "gompertz", **options)


@pytest.mark.parametrize("model", [name for name in WITH_A_FINAL_SIZE if "negative" not in name])
def test_weeks_of_leading_zeros_are_kept(model):
    y = np.concatenate((np.zeros(42), counted()))
    fit = fit_curve(np.arange(1, 103), y, model)
    assert fit.n == 102
    assert fit.r2 > 0.9


@pytest.mark.parametrize("n", [34, 60])
@pytest.mark.parametrize("name", ["K", "ti"])
def test_profile_limits_are_where_the_f_test_rejects(name, n):
    t, y = T[:n], noisy()[:n]
    fit = fit_curve(t, y, "logistic")
    free = [other for other in fit.estimates if other != name]
    for limit in (fit.parameters[name].lower, fit.parameters[name].upper):

        def residuals(x, limit=limit):
            return logistic(t, **dict(zip(free, x, strict=True)), **{name: limit}) - y

        start = [fit.estimates[other] for other in free]
        excess = 2 * optimize.least_squares(residuals, start, method="lm").cost - fit.sse
        assert np.sqrt(excess) / fit.rmse == pytest.approx(stats.t.ppf(0.975, n - 3), abs=0.01)


def test_a_pause_in_reporting_is_not_an_identified_final_size():
    y = np.round(5 * np.exp(0.12 * np.minimum(T[:40], 38)))
    fit = fit_curve(T[:40], y, "richards")
    assert (fit.parameters["K"].identified, fit.parameters["K"].upper) == (False, None)


def test_what_cannot_be_estimated_is_null_and_its_band_is_not_empty():
    y = np.where(T > 30, 100.0, 0.0) + np.random.default_rng(0).normal(0, 1, T.size)
    fit = fit_curve(T, y, "richards")
    assert fit.parameters["K"].estimate == pytest.approx(100, abs=1)
    assert fit.parameters["a"].se is None
    assert codes(fit) & {"not_estimable", "at_bound"}
    assert 0.5 < sample_paths(fit, [61]).std() < 2


@pytest.mark.parametrize(
    ("name", "ends"), [("K", (1100, None)), ("r", (None, 0.15)), ("ti", (32, 35))]
)
def test_an_active_bound_matches_scipy_and_is_reported(name, ends):
    fit = fit_curve(T, noisy(), "logistic", bounds={name: ends})
    box = {"K": (0, None), "r": (0, None), "ti": (0, None)} | {name: ends}
    lower, upper = zip(*((low or 0, high or np.inf) for low, high in box.values()), strict=True)
    start = np.clip([1000, 0.2, 30], lower, upper)
    expected, _ = optimize.curve_fit(logistic, T, noisy(), start, bounds=(lower, upper))
    assert list(fit.estimates.values()) == pytest.approx(expected, rel=1e-5)
    assert fit.parameters[name].se is None
    assert "at_bound" in codes(fit)


def test_an_idle_bound_changes_nothing():
    bounded = fit_curve(T, noisy(), "logistic", bounds={"K": (500, 5000), "ti": (0, 90)})
    free = fit_curve(T, noisy(), "logistic")
    assert vars(bounded.parameters["K"]) == pytest.approx(vars(free.parameters["K"]), rel=1e-4)


def test_a_bound_does_not_make_an_open_final_size_identified():
    size = fit_curve(np.arange(1, 13), EARLY, "logistic", bounds={"K": (None, 5e4)}).parameters["K"]
    assert (size.upper, size.identified) == (5e4, False)


def test_a_fixed_parameter_leaves_the_others_their_conditional_errors():
    fit = fit_curve(T, noisy(), "logistic", fixed={"K": 1000})
    _, spread = optimize.curve_fit(lambda t, r, ti: logistic(t, 1000, r, ti), T, noisy(), [0.2, 30])
    assert [fit.parameters[name].se for name in ("r", "ti")] == pytest.approx(
        np.sqrt(spread.diagonal()), rel=1e-4
    )
    assert (fit.parameters["K"].estimate, fit.parameters["K"].fixed) == (1000, True)


@pytest.mark.parametrize(("loss", "law"), [("lar", stats.laplace), ("bisquare", stats.t)])
def test_robust_losses_ignore_a_wrong_value_and_state_their_likelihood(loss, law):
    y = noisy()
    y[50] += 3000
    fit = fit_curve(T, y, "logistic", loss=loss)
    assert fit.parameters["K"].lower < 1000 < fit.parameters["K"].upper
    assert fit.estimates["K"] == pytest.approx(1000, rel=0.01)
    assert fit_curve(T, y, "logistic").estimates["K"] > 1100
    shape = (4,) if loss == "bisquare" else ()
    best = optimize.minimize_scalar(
        lambda scale: -law.logpdf(fit.residuals, *shape, scale=scale).sum(), bounds=(1, 500)
    )
    assert fit.loglik == pytest.approx(-best.fun)


@pytest.mark.parametrize("options", [{"loss": "lar"}, {"loss": "bisquare"}, {"smooth": 7}])
def test_robust_and_smoothed_errors_are_as_large_as_the_scatter_of_the_estimates(options):
    sizes = [fit_curve(T, noisy(seed), "logistic", **options).parameters["K"] for seed in range(40)]
    scatter = np.std([size.estimate for size in sizes])
    assert np.mean([size.se for size in sizes]) == pytest.approx(scatter, rel=0.3)


def test_a_smoothed_fit_is_scored_on_the_raw_data():
    fit = fit_curve(T, noisy(), "logistic", smooth=7)
    assert fit.fitted == pytest.approx(fit_curve(T, smoothed(T, noisy(), 7), "logistic").fitted)
    assert fit.sse == pytest.approx(((noisy() - fit.fitted) ** 2).sum())


def test_smoothing_keeps_a_straight_line_across_gaps():
    t = np.delete(T, [1, 10, 11, 12, 40])
    assert smoothed(t, 3 * t, 7) == pytest.approx(3 * t)


def test_the_doubling_time_is_null_without_growth():
    rising = doubling_time(fit_curve(np.arange(12), EARLY, "exponential"))
    assert rising.lower < np.log(2) / np.log(1.5) < rising.upper
    assert doubling_time(fit_curve(np.arange(12), EARLY[::-1], "exponential")).estimate is None


@pytest.mark.parametrize("seed", range(5))
def test_a_second_wave_is_told_from_one(seed):
    t = np.arange(1.0, 141.0)
    assert second_wave(t, counted(seed, t)) is None
    assert second_wave(t, logistic(t) + np.random.default_rng(seed).normal(0, 40, t.size)) is None
    assert 40 < second_wave(t, counted(seed, t) + counted(seed + 9, t - 70)) < 90


@pytest.mark.parametrize("model", ["gompertz", "generalized_logistic"])
def test_a_batch_equals_single_fits_and_marks_its_failures(model):
    rows = np.array([counted(0), 0 * T, 1e4 * counted(1), np.where(T == 3, np.nan, T)])
    batch = fit_batch(T, rows, model)
    assert batch.outcomes == (Outcome.CONVERGED, Outcome.FAILED) * 2
    assert np.isnan(batch.sse[1::2]).all()
    for k in (0, 2):
        single = fit_curve(T, rows[k], model)
        assert {name: each[k] for name, each in batch.estimates.items()} == pytest.approx(
            single.estimates
        )
        assert batch.sse[k] == pytest.approx(single.sse)


def test_the_documented_examples_run(capsys):
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    exec(page.split("```python\n")[1].split("```")[0], {})
    assert " True " in capsys.readouterr().out
    assert doctest.testmod(ogive.engine) == (0, 3)
