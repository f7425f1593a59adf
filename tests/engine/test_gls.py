"""Correlated errors, against statsmodels and against dense covariance matrices."""

import numpy as np
import pytest
from scipy import linalg, optimize, signal, stats
from statsmodels.stats.diagnostic import acorr_ljungbox, lilliefors
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.stattools import acf, adfuller, pacf

from ogive.engine import EstimationError, Outcome, diagnose, fit_curve, fit_gls, sample_paths
from ogive.engine.fitting.arma import Arma, fit_arma, periods_between
from ogive.engine.fitting.problem import whitened
from ogive.engine.kernels.arma import deviance, lag_products
from tests.support import paper_series

ORDERS = [(1, 0), (3, 0), (0, 2), (1, 1), (2, 2)]


def gompertz(t, K=5000.0, r=0.06, ti=40.0):
    return K * np.exp(-np.exp(-r * (t - ti)))


def simulated(phi=(0.8,), theta=(), n=100, seed=0, missing=0.0):
    generator = np.random.default_rng(seed)
    shocks = generator.normal(0, 15, n + 100)
    errors = signal.lfilter([1, *theta], [1, *-np.array(phi)], shocks)[100:]
    t, kept = np.arange(1.0, n + 1), generator.uniform(size=n) >= missing
    return t[kept], (gompertz(t) + errors)[kept]


def covariance(errors, t):
    lags = np.abs(t[:, None] - t).astype(int)
    return arma_acovf([1, *-errors.phi], [1, *errors.theta], lags.max() + 1)[lags]


@pytest.mark.parametrize("missing", [0.0, 0.05, 0.4])
@pytest.mark.parametrize(("p", "q"), ORDERS)
def test_whitening_is_the_inverse_cholesky_factor(p, q, missing):
    t, y = simulated(missing=missing)
    errors = Arma(np.random.default_rng(p + q).normal(0, 0.8, p + q), p, periods_between(t, 1.0))
    factor = linalg.cholesky(covariance(errors, t), lower=True)
    expected = linalg.solve_triangular(factor, y, lower=True)
    assert whitened(errors.whitening, y) == pytest.approx(expected, rel=1e-7, abs=1e-6)
    assert errors.log_det == pytest.approx(2 * np.log(factor.diagonal()).sum(), abs=1e-8)


@pytest.mark.parametrize("p", range(6))
def test_lag_products_give_the_filters_likelihood(p):
    generator, steps = np.random.default_rng(p), np.ones(30, np.int64)
    angles, x = generator.normal(size=p), generator.normal(size=30)
    filtered = deviance(angles, p, steps, x, np.empty((0, 0)))
    assert deviance(angles, p, steps, x, lag_products(x, 8)) == pytest.approx(filtered)


@pytest.mark.parametrize("missing", [0.0, 0.2])
@pytest.mark.parametrize(
    ("phi", "theta"), [((0.8,), ()), ((1.1, -0.4), ()), ((0.7,), (0.5,)), ((), (0.6, 0.3))]
)
def test_the_error_process_matches_statsmodels(phi, theta, missing):
    t, y = simulated(phi, theta, n=300, missing=missing)
    x = (y - gompertz(t)) / 15
    ours = fit_arma(x, periods_between(t, 1.0), ar=len(phi), ma=len(theta), room=9)
    spaced = np.full(int(t[-1] - t[0]) + 1, np.nan)
    spaced[(t - t[0]).astype(int)] = x
    peer = ARIMA(spaced, order=(len(phi), 0, len(theta)), trend="n").fit(cov_type="approx")
    found = [*ours.phi, *ours.theta, ours.innovation_variance(x)]
    assert found == pytest.approx(peer.params, abs=2e-3)
    assert peer.model.loglike(found) >= peer.llf - 1e-7
    assert ours.standard_errors(x) == pytest.approx(peer.bse[:-1], rel=0.05)


@pytest.mark.parametrize(("p", "q"), [(1, 0), (2, 0), (1, 1)])
def test_gls_with_gaps_matches_a_dense_solution(p, q):
    t, y = simulated(missing=0.25)
    fit = fit_gls(t, y, "gompertz", ar=p, ma=q)
    matrix = covariance(fit.errors, t)
    expected, spread = optimize.curve_fit(gompertz, t, y, [5000, 0.06, 40], sigma=matrix)
    figures = [fit.parameters[name] for name in ("K", "r", "ti")]
    assert [each.estimate for each in figures] == pytest.approx(expected, rel=1e-6)
    assert [each.se for each in figures] == pytest.approx(np.sqrt(spread.diagonal()), rel=1e-4)
    density = stats.multivariate_normal(fit.fitted, matrix * np.mean(fit.innovations**2))
    assert fit.loglik == pytest.approx(density.logpdf(y))
    assert fit.k == 4 + p + q


def test_iterating_reaches_the_joint_optimum_of_an_arma_model():
    t, y = simulated((0.7,), (0.4,), n=60, missing=0.1)
    fit = fit_gls(t, y, "gompertz", ar=1, ma=1, iterate=True)

    def minus_loglik(x):
        errors = Arma(x[3:], 1, fit.errors.steps)
        white = whitened(errors.whitening, y - gompertz(t, *np.exp(x[:3])))
        return (t.size * (np.log(2 * np.pi * np.mean(white**2)) + 1) + errors.log_det) / 2

    start = [*np.log([5000, 0.06, 40]), 0.5, 0.0]
    peer = optimize.minimize(minus_loglik, start, method="BFGS")
    assert fit.outcome is Outcome.CONVERGED
    assert fit.loglik == pytest.approx(-peer.fun, abs=1e-5)


@pytest.mark.parametrize(
    ("phi", "theta", "options"),
    [
        ((), (), {}),
        ((0.8,), (), {}),
        ((1.2, -0.5), (), {}),
        ((0.8,), (0.7,), {"ma": "auto"}),
        ((), (0.8,), {"ar": 0, "ma": "auto"}),
    ],
)
def test_bic_finds_the_order(phi, theta, options):
    errors = fit_gls(*simulated(phi, theta, n=400), "gompertz", **options).errors
    assert ((errors.p, errors.q) if errors else (0, 0)) == (len(phi), len(theta))


def test_yucatan_is_ar1_and_passes_the_papers_checks():
    y = paper_series("yucatan_confirmed.csv").points.values[:80]
    fit = fit_gls(np.arange(1, 81), y, "gompertz")
    verdicts = {check.test: check.passed for check in diagnose(fit) if check.limit is None}
    assert (fit.errors.p, fit.errors.q) == (1, 0)
    assert verdicts == {
        "dickey_fuller": True,
        "ljung_box": True,
        "kolmogorov_smirnov": True,
        "lilliefors": False,
        "gompertz_log_lag": True,
    }


def test_the_joint_biogas_fit_warns_of_its_unit_root():
    points = paper_series("biogas_cellulose.csv").points
    fit = fit_gls(points.positions, points.values, "gompertz", ar=1, iterate=True)
    assert "near_unit_root" in [notice.code for notice in fit.notices]


@pytest.mark.parametrize(("p", "n"), [(1, 30), (3, 100)])
def test_diagnostics_match_the_standard_functions(p, n):
    fit = fit_gls(*simulated(n=n), "logistic", ar=p)
    checks = diagnose(fit)
    named = {check.test: (check.statistic, check.p_value) for check in checks}
    lag = next(check.lag for check in checks if check.test == "ljung_box")
    unit_root = adfuller(fit.residuals, p - 1, "n", None, result_object=True)
    white = stats.kstest(stats.zscore(fit.innovations, ddof=1), "norm")
    assert named["dickey_fuller"] == pytest.approx((unit_root.statistic, unit_root.pvalue))
    assert named["ljung_box"] == pytest.approx(
        acorr_ljungbox(fit.innovations, [lag], model_df=p).to_numpy()[0]
    )
    assert named["kolmogorov_smirnov"] == pytest.approx(tuple(white), abs=0.005)
    assert named["lilliefors"] == pytest.approx(lilliefors(fit.innovations), abs=0.01)
    for test, expected in (
        ("acf", acf(fit.residuals, nlags=10)),
        ("pacf", pacf(fit.residuals, 10, method="ldb")),
    ):
        found = [check.statistic for check in checks if check.test == test]
        assert found[:10] == pytest.approx(expected[1:])


def test_the_log_lag_check_tells_gompertz_from_exponential_growth():
    t = np.arange(1.0, 61.0)
    suited = diagnose(fit_curve(t, gompertz(t), "gompertz"))[-1]
    unsuited = diagnose(fit_curve(t, np.round(50 * np.exp(0.1 * t)), "gompertz"))[-1]
    assert (suited.passed, unsuited.passed) == (True, False)
    assert suited.statistic == pytest.approx(np.exp(-0.06))
    assert "5e+03" in suited.verdict


@pytest.mark.parametrize(("p", "q", "missing"), [(1, 0, 0), (2, 0, 0), (2, 0, 0.5), (1, 1, 0.2)])
def test_paths_follow_the_conditional_normal_law(p, q, missing):
    t, y = simulated((0.8,), (0.3,), n=300, missing=missing)
    known = {"K": 5000, "r": 0.06, "ti": 40}
    fit = fit_gls(t, y, "gompertz", ar=p, ma=q, step=1.0, fixed=known)
    future = t[-1] + np.array([1.0, 2, 3, 7, 8])
    paths = sample_paths(fit, future, step=1.0)
    joint, n = covariance(fit.errors, np.concatenate((t, future))), t.size
    carry = linalg.solve(joint[:n, :n], joint[:n, n:]).T
    spread = (joint[n:, n:] - carry @ joint[:n, n:]) * np.mean(fit.innovations**2)
    assert paths.mean(axis=1) == pytest.approx(gompertz(future) + carry @ fit.residuals)
    assert np.cov(paths) == pytest.approx(spread, abs=0.08 * spread.max())


def test_gls_intervals_cover_the_final_size_where_least_squares_does_not():
    covered = []
    for seed in range(120):
        t, y = simulated(n=80, seed=seed)
        sizes = [
            fit.parameters["K"] for fit in (fit_curve(t, y, "gompertz"), fit_gls(t, y, "gompertz"))
        ]
        covered.append([size.lower <= 5000 <= size.upper for size in sizes])
    least_squares, gls = np.mean(covered, axis=0)
    assert least_squares < 0.7
    assert gls >= 0.9


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"ar": -1}, "whole number"), ({"ma": "best"}, "whole number"), ({"ar": 7}, "at least 11")],
)
def test_an_impossible_order_is_refused(options, cause):
    with pytest.raises(EstimationError, match=cause):
        fit_gls(*simulated(n=10), "gompertz", **options)
