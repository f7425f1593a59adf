"""The Box-Jenkins checks of a fit's errors, and the log-lag check of a Gompertz shape.

Statsmodels takes over a second to import, so it is imported where it is used.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from ogive.engine.fitting.errors import periods_between
from ogive.engine.fitting.frame import usual_step
from ogive.engine.fitting.solution import Solution
from ogive.engine.kernels.compiler import Integers
from ogive.engine.types import Array

_LEVEL = 0.05
_MOST_LAGS = 14
_FEWEST_POINTS = 8


@dataclass(frozen=True)
class Check:
    """`passed` is true where the model's assumption stands, and None where it cannot be tested.

    An `acf` or `pacf` row passes if it lies within `limit` of zero.
    """

    test: str
    lag: int | None = None
    statistic: float | None = None
    p_value: float | None = None
    passed: bool | None = None
    limit: float | None = None
    verdict: str | None = None


def diagnose(fit: Solution) -> list[Check]:
    """The residuals' correlations and stationarity; the innovations' whiteness and normality."""
    steps = fit.errors.steps if fit.errors else periods_between(fit.t, usual_step(fit.t))
    checks = [log_lag(fit.y, steps)] if fit.model == "gompertz" else []
    if fit.n < _FEWEST_POINTS or fit.is_exact or not fit.residuals.std() > 0:
        verdict = "Not tested: too few points, or no errors to test."
        tests = ("dickey_fuller", "ljung_box", "kolmogorov_smirnov", "lilliefors")
        return [*(Check(test, verdict=verdict) for test in tests), *checks]
    residuals = fit.residuals / fit.residuals.std()
    innovations = fit.innovations / fit.innovations.std()
    p, terms = (fit.errors.p, fit.errors.angles.size) if fit.errors else (0, 0)
    return [
        *_correlogram(residuals, steps),
        _dickey_fuller(residuals, min(max(p - 1, 0), fit.n // 2 - 2)),
        _ljung_box(innovations, terms),
        *_normality(innovations),
        *checks,
    ]


def _correlogram(residuals: Array, steps: Integers) -> list[Check]:
    from statsmodels.tsa.stattools import acovf, levinson_durbin

    lags, limit = min(_MOST_LAGS, residuals.size // 3), 1.96 / math.sqrt(residuals.size)
    # A missing value adds nothing to any product, and no lag reaches across a longer gap.
    positions = np.cumsum(np.minimum(steps, lags + 1)) - 1
    spaced = np.zeros(positions[-1] + 1)
    spaced[positions] = residuals - residuals.mean()
    covariances = acovf(spaced, demean=False, fft=False, nlag=lags)
    partials = levinson_durbin(covariances, nlags=lags, isacov=True).pacf
    return [
        Check(test, lag, value, None, abs(value) <= limit, limit)
        for test, values in (("acf", covariances / covariances[0]), ("pacf", partials))
        for lag, value in enumerate(values[1:].tolist(), start=1)
    ]


def _dickey_fuller(residuals: Array, lag: int) -> Check:
    from statsmodels.tsa.stattools import adfuller

    result = adfuller(residuals, maxlag=lag, regression="n", autolag=None, result_object=True)
    statistic, p_value = float(result.statistic), float(result.pvalue)
    passed = p_value < _LEVEL
    verdict = "The residuals are stationary." if passed else "The residuals may drift without end."
    return Check("dickey_fuller", lag, statistic, p_value, passed, verdict=verdict)


def _ljung_box(innovations: Array, terms: int) -> Check:
    from statsmodels.stats.diagnostic import acorr_ljungbox

    lag = min(max(min(10, innovations.size // 5), terms + 3), innovations.size - 1)
    ((statistic, p_value),) = acorr_ljungbox(innovations, [lag], model_df=terms).to_numpy().tolist()
    if math.isnan(p_value):
        return Check("ljung_box", lag, statistic, verdict="Not tested: too few points.")
    passed = p_value >= _LEVEL
    verdict = "No correlation is left." if passed else "Correlation is left in the errors."
    return Check("ljung_box", lag, statistic, p_value, passed, verdict=verdict)


def _normality(innovations: Array) -> list[Check]:
    """One distance, two p-values: Kolmogorov's is lenient when mean and variance are estimated."""
    from scipy.stats import kstwo
    from statsmodels.stats.diagnostic import lilliefors

    statistic, corrected = map(float, lilliefors(innovations))
    plain = float(kstwo.sf(statistic, innovations.size))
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
    from statsmodels.regression.linear_model import OLS

    usable = (y[:-1] > 0) & (y[1:] > 0) & (steps[1:] == 1)
    before, after = np.log(y[:-1][usable]), np.log(y[1:][usable])
    if before.size < 4 or np.ptp(before) == 0 or np.ptp(after) == 0:
        return Check("gompertz_log_lag", 1, verdict="Not tested: too few positive neighbours.")
    line = OLS(after, np.column_stack((np.ones(before.size), before - before.mean()))).fit()
    (mean, slope), error = line.params.tolist(), max(float(line.bse[1]), 1e-12)
    p_value, r2 = float(stdtr(line.df_resid, (slope - 1) / error)), float(line.rsquared)
    passed = slope > 0 and p_value < _LEVEL and r2 > 0.9
    verdict = f"The logarithms show no Gompertz slowing (R2 {r2:.4f})."
    if passed:
        alpha = math.exp(min((mean - slope * before.mean()) / (1 - slope), 700))
        verdict = (
            f"The logarithms suit a Gompertz curve (R2 {r2:.4f}), with gamma near "
            f"{-math.log(slope):.3g} a step and alpha near {alpha:.3g}."
        )
    return Check("gompertz_log_lag", 1, slope, p_value, passed, verdict=verdict)
