"""Curves on a constant, pooled replicates, and the figures read off a curve."""

import numpy as np
import pytest
from scipy import linalg, optimize, signal, stats

from ogive.engine import (
    CURVES,
    EstimationError,
    effective_reproduction,
    falls_below,
    fit_curve,
    fit_gls,
    lag_and_highest_rate,
    sample_paths,
)
from tests.engine.test_curves import FORMULAS, TRUTHS, T

TRUTH = dict(reversed(TRUTHS))
NOISE = np.random.default_rng(0).normal(0, 4, T.size)
PATHS, POOLED_T = np.repeat(["a", "b", "c"], T.size), np.tile(T, 3)


def logistic(t, K=900.0, r=0.2, ti=33.0):
    return K / (1 + np.exp(-r * (t - ti)))


def test_an_estimated_baseline_has_scipys_estimates_and_errors():
    y = 200 + logistic(T) + NOISE
    fit = fit_curve(T, y, "logistic", baseline=True, level=True)
    for names, size in ((("K", "r", "ti"), lambda K, b: K - b), (("rise", "r", "ti"), None)):

        def curve(t, b, K, r, ti, size=size):
            return b + logistic(t, size(K, b) if size else K, r, ti)

        best, spread = optimize.curve_fit(curve, T, y, [200, 1000, 0.2, 33])
        figures = [fit.parameters[name] for name in ("baseline", *names)]
        assert [each.estimate for each in figures] == pytest.approx(best, rel=1e-6)
        assert [each.se for each in figures] == pytest.approx(np.sqrt(spread.diagonal()), rel=1e-3)
        assert all(each.identified for each in figures)
    assert fit.k == 5


@pytest.mark.parametrize("model", [name for name in CURVES if name != "negative_exponential"])
def test_every_curve_finds_its_baseline(model):
    fit = fit_curve(T, 7000 + FORMULAS[model](**TRUTH[model]), model, baseline=True)
    found = fit.estimates | {"K": fit.estimates.get("rise")}
    expected = TRUTH[model] | {"baseline": 7000}
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("estimate", [fit_gls, lambda *a, **k: fit_curve(*a, loss="poisson", **k)])
@pytest.mark.parametrize("model", ["gompertz", "generalized_logistic", "sir"])
def test_a_given_baseline_only_shifts_the_fit(model, estimate):
    y = np.random.default_rng(1).poisson(np.diff(logistic(T), prepend=0)).cumsum()
    bare, raised = estimate(T, y, model), estimate(T, y + 10**6, model, baseline=1e6)
    assert raised.aicc == pytest.approx(bare.aicc)
    assert raised.fitted - 1e6 == pytest.approx(bare.fitted, abs=1e-3)
    assert raised.rate(T) == pytest.approx(bare.rate(T), abs=1e-3)
    size = bare.parameters["K"]
    assert vars(raised.parameters["rise"]) == pytest.approx(vars(size), rel=1e-3)
    assert raised.parameters["K"].upper - 1e6 == pytest.approx(size.upper, rel=1e-3)
    later = [np.median(sample_paths(fit, [70])) for fit in (bare, raised)]
    assert later[1] - 1e6 == pytest.approx(later[0], abs=2)
    if model == "sir":
        assert effective_reproduction(raised, T) == pytest.approx(
            effective_reproduction(bare, T), rel=1e-4
        )


def test_a_fixed_final_size_includes_the_baseline():
    fit = fit_curve(T, 200 + logistic(T) + NOISE, "logistic", baseline=True, fixed={"K": 1120})
    assert fit.predict(1e3) == pytest.approx(1120)


def replicates(phi=0.0, seed=0, sizes=(900, 900, 900)):
    shocks = np.random.default_rng(seed).normal(0, 8, (3, 50 + T.size))
    errors = signal.lfilter([1], [1, -phi], shocks)[:, 50:]
    return (errors + [logistic(T, K) for K in sizes]).ravel()


@pytest.mark.parametrize("model", ["logistic", "generalized_logistic"])
def test_replicates_of_any_length_are_one_least_squares_fit(model):
    kept = np.random.default_rng(2).uniform(size=PATHS.size) < 0.7
    t, y = POOLED_T[kept], replicates()[kept]
    fixed = {"mu": 1.0} if model == "generalized_logistic" else None
    fit = fit_curve(t, y, model, paths=PATHS[kept], fixed=fixed)
    best, spread = optimize.curve_fit(logistic, t, y, [900, 0.2, 33])
    assert fit.fitted == pytest.approx(logistic(t, *best), abs=1e-3)
    assert fit.parameters["K"].se == pytest.approx(np.sqrt(spread[0, 0]), rel=1e-3)


def test_gls_takes_replicates_as_independent_runs_of_one_process():
    y = replicates(0.7)
    fit = fit_gls(POOLED_T, y, "logistic", ar=1, paths=PATHS)
    (phi,) = fit.errors.phi
    matrix = linalg.block_diag(*[phi ** np.abs(T[:, None] - T) / (1 - phi**2)] * 3)
    best, _ = optimize.curve_fit(logistic, POOLED_T, y, [900, 0.2, 33], sigma=matrix)
    assert list(fit.estimates.values()) == pytest.approx(best, rel=1e-6)
    law = stats.multivariate_normal(fit.fitted, matrix * np.mean(fit.innovations**2))
    assert fit.loglik == pytest.approx(law.logpdf(y))
    assert phi == pytest.approx(0.7, abs=0.15)
    assert sample_paths(fit, [61]).std() == pytest.approx(8 / np.sqrt(1 - 0.7**2), rel=0.25)


@pytest.mark.parametrize(("estimate", "phi"), [(fit_curve, 0.0), (fit_gls, 0.7)])
def test_intervals_allow_for_replicates_that_differ(estimate, phi):
    held = []
    for seed in range(100):
        y = replicates(phi, seed, np.random.default_rng((seed, 1)).normal(900, 40, 3))
        fit = estimate(POOLED_T, y, "logistic", paths=PATHS, level=True)
        held.append(fit.parameters["K"].lower < 900 < fit.parameters["K"].upper)
    assert np.mean(held) >= 0.9
    assert "replicates_differ" in [notice.code for notice in fit.notices]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"paths": PATHS[1:]}, "one length"),
        ({"paths": np.repeat(["a", "b", "a"], T.size)}, "together"),
        ({"paths": ["a"] * 90 + ["b"] * 90}, "increasing"),
        ({"paths": PATHS, "smooth": 3}, "one path"),
        ({"paths": PATHS, "baseline": 5000}, "below the highest"),
        ({"paths": PATHS, "baseline": np.nan}, "finite"),
    ],
)
def test_replicates_and_baselines_that_make_no_sense_are_refused(options, cause):
    with pytest.raises(EstimationError, match=cause):
        fit_curve(POOLED_T, replicates(), "logistic", **options)


def test_lag_and_highest_rate_are_those_of_the_modified_gompertz_form():
    def modified(t, floor, size, rate, lag):
        return floor + size * np.exp(-np.exp(rate * np.e / size * (lag - t) + 1))

    y = modified(T, 50, 900, 30, 12) + NOISE
    best, spread = optimize.curve_fit(modified, T, y, [50, 900, 30, 12])
    found = lag_and_highest_rate(fit_curve(T, y, "gompertz", baseline=True, level=True))
    figures = [found["max_rate"], found["lag"]]
    assert [each.estimate for each in figures] == pytest.approx(best[2:], rel=1e-5)
    assert [each.se for each in figures] == pytest.approx(np.sqrt(spread.diagonal()[2:]), rel=1e-3)


@pytest.mark.parametrize("model", CURVES)
def test_only_sigmoids_have_a_lag(model):
    fit = fit_curve(T, FORMULAS[model](**TRUTH[model]), model)
    found = lag_and_highest_rate(fit)
    assert bool(found) == ({"K", "ti"} <= fit.estimates.keys() and model != "sir")
    if found:
        fine = np.linspace(1, 60, 20_000)
        rates = fit.rate(fine) * (fit.predict(fine) > 0)
        at = fine[rates.argmax()]
        assert found["max_rate"].estimate == pytest.approx(rates.max(), rel=1e-5)
        assert found["lag"].estimate == pytest.approx(at - fit.predict(at) / rates.max(), abs=1e-3)


def test_the_fall_below_a_rate_is_the_logistics_closed_form():
    def crossing(K, r, ti):
        return ti + 2 * np.arccosh(np.sqrt(K * r / 4 / 0.5)) / r

    y = logistic(T) + NOISE
    best, spread = optimize.curve_fit(logistic, T, y, [900, 0.2, 33])
    gradient = optimize.approx_fprime(best, lambda x: crossing(*x))
    fit = fit_curve(T, y, "logistic")
    found = falls_below(fit, 0.5)
    assert found.estimate == pytest.approx(crossing(*best))
    assert found.se == pytest.approx(np.sqrt(gradient @ spread @ gradient), rel=1e-2)
    assert falls_below(fit, 1000).estimate is None
    assert falls_below(fit_curve(T, y, "exponential"), 0.5).estimate is None
