"""The likelihoods of new counts, and intervals that hold on counts."""

import numpy as np
import pytest
from scipy import optimize, stats

from ogive.engine import CURVES, EstimationError, fit_curve, fit_gls, sample_paths
from ogive.engine.fitting.arma import Arma, periods_between
from ogive.engine.fitting.problem import whitened
from ogive.engine.kernels.whitening import whiten_transposed
from tests.engine.test_curves import FORMULAS, TRUTHS, T

LOSSES = ["poisson", "negative_binomial"]
GROWING = dict(reversed(TRUTHS))


def gompertz(t, K=5000.0, r=0.06, ti=40.0):
    return K * np.exp(-np.exp(-r * (t - ti)))


def counted(curve, dispersion=0.0, seed=0):
    generator, means = np.random.default_rng(seed), np.diff(np.maximum(curve, 0), prepend=0)
    if dispersion:
        means = generator.gamma(1 / dispersion, dispersion * means)
    return generator.poisson(means).cumsum()


def loglik(totals, curve, dispersion=0.0):
    counts = np.diff(totals, prepend=0)
    means = np.diff(np.maximum(curve, 0), prepend=0) + 1e-6
    if not dispersion:
        return stats.poisson.logpmf(counts, means).sum()
    return stats.nbinom.logpmf(counts, 1 / dispersion, 1 / (1 + dispersion * means)).sum()


def climbed(height, start):
    options = {"xatol": 1e-7, "fatol": 1e-9}
    return optimize.minimize(lambda x: -height(x), start, method="Nelder-Mead", options=options)


@pytest.mark.parametrize("loss", LOSSES)
def test_the_optimum_is_scipys(loss):
    y = counted(gompertz(T), 0.1 * (loss != "poisson"))
    start = np.log([5000, 0.06, 40, 0.1])[: 3 + (loss != "poisson")]
    peer = climbed(lambda x: loglik(y, gompertz(T, *np.exp(x[:3])), *np.exp(x[3:])), start)
    fit = fit_curve(T, y, "gompertz", loss=loss)
    names = ["K", "r", "ti", "dispersion"][: start.size]
    assert [fit.parameters[name].estimate for name in names] == pytest.approx(np.exp(peer.x), 1e-4)
    assert (fit.loglik, fit.k) == pytest.approx((-peer.fun, start.size))
    assert "sigma2" not in fit.parameters


def test_poisson_limits_are_where_the_likelihood_ratio_test_rejects():
    y = counted(gompertz(T))
    fit = fit_curve(T, y, "gompertz", loss="poisson")
    for K in (fit.parameters["K"].lower, fit.parameters["K"].upper):
        best = climbed(lambda x, K=K: loglik(y, gompertz(T, K, *np.exp(x))), np.log([0.06, 40]))
        assert np.sqrt(2 * (fit.loglik + best.fun)) == pytest.approx(1.96, abs=0.01)


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("model", CURVES)
def test_every_curve_is_at_least_as_likely_as_the_truth(model, loss):
    curve, dispersion = FORMULAS[model](**GROWING[model]), 0.1 * (loss != "poisson")
    for seed in range(3):
        y = counted(curve, dispersion, seed)
        fit = fit_curve(T, y, model, loss=loss)
        found = fit.parameters["dispersion"].estimate if dispersion else 0.0
        assert fit.loglik == pytest.approx(loglik(y, fit.fitted, found), abs=1e-3)
        assert fit.loglik >= loglik(y, curve, dispersion)
    paths = sample_paths(fit, [61, 62, 63])
    assert (np.diff(paths, axis=0, prepend=y[-1]) >= 0).all()
    assert (paths == np.round(paths)).all()


def test_a_parameter_can_be_held_under_a_likelihood():
    y = counted(gompertz(T))
    fit = fit_curve(T, y, "gompertz", loss="poisson", fixed={"K": 5400})
    best = climbed(lambda x: loglik(y, gompertz(T, 5400, *np.exp(x))), np.log([0.06, 40]))
    assert fit.loglik == pytest.approx(-best.fun)


@pytest.mark.parametrize("dispersion", [0.0, 0.1])
@pytest.mark.parametrize(
    "estimate",
    [
        fit_gls,
        lambda *given: fit_curve(*given, loss="poisson"),
        lambda *given: fit_curve(*given, loss="negative_binomial"),
    ],
)
def test_intervals_cover_the_truth_on_counts(estimate, dispersion):
    t, held, widths, sizes = T[:50], [], [], []
    for seed in range(60):
        figures = estimate(t, counted(gompertz(t), dispersion, seed), "gompertz").parameters
        size, peak = figures["K"], figures["ti"]
        held.append([size.lower <= 5000 <= size.upper, peak.lower <= 40 <= peak.upper])
        widths.append(np.log(size.upper / size.lower))
        sizes.append(np.log(size.estimate))
    assert np.mean(held) >= 0.9
    assert np.median(widths) < 1.5 * 3.92 * np.std(sizes)


def test_poisson_says_when_the_counts_vary_more():
    def codes(dispersion):
        fit = fit_curve(T, counted(gompertz(T), dispersion), "gompertz", loss="poisson")
        return {notice.code for notice in fit.notices}

    assert codes(0.1) - codes(0.0) == {"overdispersed"}


def test_a_correction_lowers_the_totals_before_it():
    y = counted(gompertz(T))
    wrong = np.where(T == 30, y + 5000, y)
    fits = [fit_curve(T, each, "gompertz", loss="negative_binomial") for each in (y, wrong)]
    assert fits[1].estimates["K"] == pytest.approx(fits[0].estimates["K"], rel=0.03)


@pytest.mark.parametrize(
    ("scale", "options", "cause"),
    [(0.3, {}, "whole counts"), (1, {"level": True}, "running"), (1, {"smooth": 7}, "smoothed")],
)
def test_what_is_not_a_count_is_refused(scale, options, cause):
    with pytest.raises(EstimationError, match=cause):
        fit_curve(T, scale * counted(gompertz(T)), "gompertz", loss="poisson", **options)


@pytest.mark.parametrize(("p", "q"), [(1, 0), (3, 0), (0, 2), (2, 1)])
@pytest.mark.parametrize("paths", [None, np.arange(20) // 8])
def test_the_transposed_whitening_is_the_transpose(p, q, paths):
    steps = periods_between(np.delete(np.arange(22.0), [4, 5]), 1.0, paths)
    whitening = Arma(np.random.default_rng(p).normal(size=p + q), p, steps).whitening
    rows = np.eye(20)
    whiten_transposed(whitening, rows)
    assert rows == pytest.approx(whitened(whitening, np.eye(20)).T)
