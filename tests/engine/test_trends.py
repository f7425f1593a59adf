import numpy as np
import pytest
from scipy import optimize, stats

from ogive.engine.trends import TRENDS, fit_trend, trend_inflections, trend_parameters
from ogive.engine.types import EstimationError

FORMULAS = {
    "linear": (lambda t, a, b: a + b * t, (12.0, 3.0)),
    "power": (lambda t, a, b: a * t**b, (5.0, 0.7)),
    "exponential": (lambda t, a, b: a * b**t, (20.0, 1.08)),
    "modified_exponential": (lambda t, a, b, theta: a + b * theta**t, (100.0, -80.0, 0.88)),
    "logistic": (lambda t, a, b, theta: 1 / (a + b * theta**t), (0.01, 0.2, 0.75)),
}
T = np.arange(1.0, 25)
INTERVAL = np.array([0.025, 0.975])

every_trend = pytest.mark.parametrize("name", TRENDS)
both_estimators = pytest.mark.parametrize("refine", [False, True])


def exact(name, t=T):
    formula, truth = FORMULAS[name]
    return formula(t, *truth)


def noisy(name, t=T, seed=0):
    return exact(name, t) * np.exp(0.02 * np.random.default_rng(seed).standard_normal(t.size))


def estimates(fit):
    return [found.value for name, found in trend_parameters(fit).items() if name != "K"]


@every_trend
@both_estimators
@pytest.mark.parametrize("t", [T, T[:-1], T[:-2], np.delete(T, [3, 4, 15]), T**1.1])
def test_a_perfect_curve_gives_its_parameters_whatever_the_steps(name, refine, t):
    fit = fit_trend(name, t, exact(name, t), refine=refine)
    assert estimates(fit) == pytest.approx(FORMULAS[name][1], rel=1e-8)
    assert fit.r2 == pytest.approx(1)
    assert abs(fit.r) == pytest.approx(1)
    assert np.isfinite(fit.loglik)
    assert not fit.lacks_ceiling


@every_trend
def test_refinement_agrees_with_curve_fit(name):
    formula, truth = FORMULAS[name]
    y = noisy(name)
    expected, covariance = optimize.curve_fit(formula, T, y, truth, xtol=1e-13, ftol=1e-13)
    fit = fit_trend(name, T, y, refine=True)
    assert estimates(fit) == pytest.approx(expected, rel=1e-6)
    errors = [found.se for found in trend_parameters(fit).values()][: len(truth)]
    assert errors == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)
    assert fit.r2 >= fit_trend(name, T, y).r2 - 1e-12


@pytest.mark.parametrize(
    ("name", "clock", "scale"),
    [
        ("linear", np.positive, np.positive),
        ("power", np.log, np.log),
        ("exponential", np.positive, np.log),
    ],
)
def test_straight_trends_have_the_textbook_prediction_interval(name, clock, scale):
    y, future = noisy(name), np.array([25.0, 40.0])
    x, z = clock(T), scale(y)
    line = stats.linregress(x, z)
    s = np.sqrt(np.sum((z - line.intercept - line.slope * x) ** 2) / (T.size - 2))
    spread = s * np.sqrt(1 + 1 / T.size + (clock(future) - x.mean()) ** 2 / (T.size * x.var()))
    centre = line.intercept + line.slope * clock(future)
    fit = fit_trend(name, T, y)
    expected = stats.t.ppf(INTERVAL, T.size - 2, centre[:, None], spread[:, None])
    assert scale(fit.predict(future).quantiles(INTERVAL)) == pytest.approx(expected)
    assert fit.r == pytest.approx(line.rvalue)


@every_trend
def test_the_likelihood_is_of_all_points_on_the_original_scale(name):
    t = T[:-1]
    y = noisy(name, t)
    fit = fit_trend(name, t, y)
    errors = y - FORMULAS[name][0](t, *estimates(fit))
    assert fit.loglik == pytest.approx(
        stats.norm.logpdf(errors, 0, np.sqrt(np.mean(errors**2))).sum()
    )


@pytest.mark.parametrize("name", ["modified_exponential", "logistic"])
def test_the_three_sums_drop_the_oldest_points(name):
    t = T[:-1]
    y = noisy(name, t)
    fit = fit_trend(name, t, y)
    assert estimates(fit) == pytest.approx(estimates(fit_trend(name, t[2:], y[2:])), rel=1e-10)
    assert fit.used.tolist() == [0, 0] + [1] * 21


@pytest.mark.parametrize("name", ["modified_exponential", "logistic"])
@both_estimators
def test_intervals_of_saturating_trends_cover_the_truth(name, refine):
    t, rng = np.arange(1.0, 24), np.random.default_rng(1)
    truth, covered = exact(name, t), []
    for noise in rng.standard_normal((150, t.size)):
        is_relative = name == "logistic" and not refine
        y = truth * np.exp(0.02 * noise) if is_relative else truth + 0.8 * noise
        fit = fit_trend(name, t[:18], y[:18], refine=refine)
        ceiling = trend_parameters(fit)["K"]
        lower, upper = fit.predict(t[-1:]).quantiles(INTERVAL)[0]
        covered.append([ceiling.lower <= 100 <= ceiling.upper, lower <= y[-1] <= upper])
    assert (np.mean(covered, axis=0) > 0.9).all()


@pytest.mark.parametrize("name", sorted(set(TRENDS) - {"power"}))
@both_estimators
@pytest.mark.parametrize(("shift", "stretch", "unit"), [(1990, 1, 1e-6), (1.6e9, 86400, 1e10)])
def test_the_origin_of_t_and_the_unit_of_the_values_do_not_matter(
    name, refine, shift, stretch, unit
):
    y = noisy(name)
    plain = fit_trend(name, T, y, refine=refine).predict([30]).quantiles(INTERVAL)
    moved = fit_trend(name, shift + stretch * T, unit * y, refine=refine)
    assert moved.predict([shift + stretch * 30]).quantiles(INTERVAL) / unit == pytest.approx(plain)


@pytest.mark.parametrize("dtype", [np.float32, np.int64])
def test_other_dtypes_fit_alike(dtype):
    y = noisy("logistic").round()
    found = fit_trend("logistic", T.astype(dtype), y.astype(dtype))
    assert estimates(found) == estimates(fit_trend("logistic", T, y))


@every_trend
def test_the_rate_is_the_derivative(name):
    curve = fit_trend(name, T, noisy(name)).curve
    numeric = (curve.values(T + 1e-5) - curve.values(T - 1e-5)) / 2e-5
    assert curve.rate(T) == pytest.approx(numeric, rel=1e-6)


def test_the_logistic_turns_at_half_its_ceiling():
    fit = fit_trend("logistic", T, exact("logistic"))
    times = np.array([found.value for found in trend_inflections(fit).values()])
    shares = [(3 - np.sqrt(3)) / 6, 0.5, (3 + np.sqrt(3)) / 6]
    assert fit.curve.values(times) / 100 == pytest.approx(shares)


@pytest.mark.parametrize("name", ["modified_exponential", "logistic"])
def test_the_interval_of_b_keeps_its_sign_far_from_the_origin(name):
    b = trend_parameters(fit_trend(name, T + 200, noisy(name)))["b"]
    assert b.lower < b.value < b.upper
    assert np.sign(b.lower) == np.sign(b.upper) == np.sign(FORMULAS[name][1][1])


def test_a_barely_bent_series_has_an_open_ceiling():
    y = 1000 - 990 * 0.995**T + np.resize([2.0, -2.0], T.size)
    ceiling = trend_parameters(fit_trend("modified_exponential", T, y))["K"]
    assert not ceiling.identified
    assert y[-1] < ceiling.lower < 1000 < ceiling.upper == np.inf


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("modified_exponential", "linear"),
        ("modified_exponential", "exponential"),
        ("logistic", "exponential"),
    ],
)
@both_estimators
def test_unbounded_growth_has_no_ceiling(name, shape, refine):
    fit = fit_trend(name, T, exact(shape), refine=refine)
    assert fit.lacks_ceiling
    assert np.isnan(trend_parameters(fit)["K"].value)


@pytest.mark.parametrize(
    ("name", "t", "y", "cause"),
    [
        ("linear", [1, 2], [1, 2], "at least 3 points"),
        ("logistic", [1, 2, 3], [1, 2, 3], "at least 4 points"),
        ("linear", [1, 2, 3], [0, 0, 0], "constant at 0"),
        ("linear", [1, 1, 3], [1, 2, 3], "must increase"),
        ("linear", [1, 2, 3], [1, np.nan, 3], "finite"),
        ("linear", [1, 2, 3], [1, 2], "one length"),
        ("power", [0, 1, 2], [1, 2, 3], "logarithm of t"),
        ("exponential", [1, 2, 3], [1, 0, 3], "logarithm .* t = 2 is 0"),
        ("logistic", [1, 2, 3, 4], [1, 2, -3, 4], "reciprocal .* t = 3 is -3"),
        ("modified_exponential", range(6), [1, 2, 9, 8, 3, 2], "no ceiling"),
        ("modified_exponential", range(6), [1, 1, 1, 1, 3, 4], "no ceiling"),
    ],
)
def test_refusals_name_the_cause(name, t, y, cause):
    with pytest.raises(EstimationError, match=cause):
        fit_trend(name, t, y)
