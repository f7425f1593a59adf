"""The Box-Jenkins checks of a fit's errors, and the log-lag check of a Gompertz shape.

Statsmodels takes over a second to import, so it is imported where it is used.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, kolmogorov, stdtr

from ogive.engine.fitting.arma import periods_between
from ogive.engine.fitting.frame import usual_step
from ogive.engine.fitting.solution import Solution
from ogive.engine.kernels._correlogram import autocorrelations
from ogive.engine.kernels.compiler import Integers
from ogive.engine.types import Array

_LEVEL = 0.05
_MOST_LAGS = 14
_FEWEST_POINTS = 8


@dataclass(frozen=True)
class Check:
    """A `test` at a `lag`: its `statistic`, its `p_value` and the `verdict` in words.

    `passed` is None if it cannot be made. An `acf` or `pacf` row passes within `limit` of zero.
    """

    test: str
    lag: int | None = None
    statistic: float | None = None
    p_value: float | None = None
    passed: bool | None = None
    limit: float | None = None
    verdict: str | None = None


def diagnose(fit: Solution) -> list[Check]:
    """Test the errors of `fit` for correlation, stationarity and normality."""
    steps = fit.errors.steps if fit.errors else None
    if steps is None:
        steps = periods_between(fit.t, usual_step(fit.course[0]), fit.paths)
    above = fit.y - fit.estimates["baseline"] if fit.problem.curve.bare else fit.y
    checks = [log_lag(above, steps)] if fit.model == "gompertz" else []
    if fit.n < _FEWEST_POINTS or fit.is_exact or not (deviation := fit.residuals.std()) > 0:
        verdict = "Not tested: too few points, or no errors to test."
        tests = ("dickey_fuller", "ljung_box", "kolmogorov_smirnov", "lilliefors")
        return [*(Check(test, verdict=verdict) for test in tests), *checks]
    innovations = fit.innovations / fit.innovations.std()
    residuals = innovations if fit.problem.is_of_counts else fit.residuals / deviation
    p, terms = (fit.errors.p, fit.errors.angles.size) if fit.errors else (0, 0)
    return [
        *_correlogram(residuals, steps),
        _dickey_fuller(residuals, min(max(p - 1, 0), fit.n // 2 - 2)),
        _ljung_box(innovations, terms),
        *_normality(innovations),
        *checks,
    ]


def _last_slope(regressors: list[Array], response: Array) -> tuple[float, float, float]:
    """The last regressor's coefficient and its standard error, and the residual sum of squares."""
    triangle = np.asarray(np.linalg.qr(np.array([*regressors, response]).T, "r"))
    (pivot, along), (_, left) = triangle[-2:, -2:]
    pivot = math.copysign(max(abs(pivot), 1e-100), pivot)
    error = abs(left / pivot) / math.sqrt(response.size - len(regressors))
    return float(along / pivot), max(float(error), 1e-12), float(left**2)


def _correlogram(residuals: Array, steps: Integers) -> list[Check]:
    lags, limit = min(_MOST_LAGS, residuals.size // 3), 1.96 / math.sqrt(residuals.size)
    # A missing value adds nothing to any product, and no lag reaches across a longer gap.
    positions = np.cumsum(np.minimum(steps, lags + 1)) - 1
    spaced = np.zeros(positions[-1] + 1)
    spaced[positions] = residuals - residuals.mean()
    plain, partial = autocorrelations(spaced, lags).tolist()
    return [
        Check(test, lag, value, None, abs(value) <= limit, limit)
        for test, values in (("acf", plain), ("pacf", partial))
        for lag, value in enumerate(values, start=1)
    ]


def _dickey_fuller(residuals: Array, lag: int) -> Check:
    """The augmented test with no constant, as `adfuller` gives it but without its overhead."""
    from statsmodels.tsa.adfvalues import mackinnonp

    changes = residuals[1:] - residuals[:-1]
    lagged = [changes[lag - k : changes.size - k] for k in range(1, lag + 1)]
    slope, error, _ = _last_slope([*lagged, residuals[lag:-1]], changes[lag:])
    statistic = slope / error
    p_value = float(mackinnonp(statistic, regression="n"))
    passed = p_value < _LEVEL
    verdict = "The residuals are stationary." if passed else "The residuals may drift without end."
    return Check("dickey_fuller", lag, statistic, p_value, passed, verdict=verdict)


def _ljung_box(innovations: Array, terms: int) -> Check:
    n = innovations.size
    lag = min(max(min(10, n // 5), terms + 3), n - 1)
    squares = autocorrelations(innovations - innovations.mean(), lag)[0] ** 2
    statistic = n * (n + 2) * float(squares @ (1 / (n - np.arange(1, lag + 1))))
    p_value = float(chdtrc(lag - terms, statistic))
    passed = p_value >= _LEVEL
    verdict = "No correlation is left." if passed else "Correlation is left in the errors."
    return Check("ljung_box", lag, statistic, p_value, passed, verdict=verdict)


def _normality(innovations: Array) -> list[Check]:
    """One distance, two p-values: Kolmogorov's is lenient when mean and variance are estimated."""
    from statsmodels.stats.diagnostic import lilliefors

    statistic, corrected = map(float, lilliefors(innovations, pvalmethod="approx"))
    # The limiting law with its terms in 1/sqrt(n) and 1/n: within 0.005 of the exact one.
    root = math.sqrt(innovations.size)
    scaled = statistic * root
    plain = float(kolmogorov(scaled + 1 / (6 * root) + (scaled - 1) / (4 * root**2)))
    return [
        Check(
            test,
            statistic=statistic,
            p_value=p_value,
            passed=p_value >= _LEVEL,
            verdict="The errors look normal."
            if p_value >= _LEVEL
            else "The errors are not normal.",
        )
        for test, p_value in (("kolmogorov_smirnov", plain), ("lilliefors", corrected))
    ]


def log_lag(y: Array, steps: Integers) -> Check:
    """On a Gompertz curve ln y(t+1) is linear in ln y(t), with slope e^-gamma below 1.

    The statistic is that slope, and the p-value tests it against 1, which is exponential growth.
    """
    usable = (y[:-1] > 0) & (y[1:] > 0) & (steps[1:] == 1)
    before, after = np.log(y[:-1][usable]), np.log(y[1:][usable])
    if before.size < 4 or np.ptp(before) == 0 or np.ptp(after) == 0:
        return Check("gompertz_log_lag", 1, verdict="Not tested: too few positive neighbours.")
    slope, error, sse = _last_slope([np.ones(before.size), before - before.mean()], after)
    p_value = float(stdtr(before.size - 2, (slope - 1) / error))
    r2 = 1 - sse / (after.size * float(after.var()))
    passed = slope > 0 and p_value < _LEVEL and r2 > 0.9
    verdict = f"The logarithms show no Gompertz slowing (R2 {r2:.4f})."
    if passed:
        alpha = math.exp(min((after.mean() - slope * before.mean()) / (1 - slope), 700))
        verdict = (
            f"The logarithms suit a Gompertz curve (R2 {r2:.4f}), with gamma near "
            f"{-math.log(slope):.3g} a step and alpha near {alpha:.3g}."
        )
    return Check("gompertz_log_lag", 1, slope, p_value, passed, verdict=verdict)
