"""Fitting one trend: its estimate, its goodness of fit and its predictions."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from ogive.engine.trends.estimators import (
    has_pole,
    in_thirds,
    linearizing_estimate,
    refined_estimate,
    three_sums_instruments,
)
from ogive.engine.trends.models import LOGARITHM, ORIGINAL, TRENDS, Curve, Scale, Trend, TrendName
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

# Relative differences below this are rounding. It keeps a perfect fit's likelihood finite.
_RESOLUTION = 1e-10


@dataclass(frozen=True)
class Prediction:
    """New values y for which (`scale`(y / `unit`) - `centre`) / `spread` is Student's t(`dof`)."""

    centre: Array
    spread: Array
    dof: int
    scale: Scale
    unit: float

    def quantiles(self, levels: Array) -> Array:
        """A row for each time and a column for each of `levels`."""
        with np.errstate(all="ignore"):
            offsets = np.where(levels == 0.5, 0, self.spread[:, None] * stdtrit(self.dof, levels))
            return self.unit * self.scale.inverse(self.centre[:, None] + offsets)

    def cdf(self, y: Array) -> Array:
        """The inverse of `quantiles`, for a row of values `y` at each time."""
        with np.errstate(all="ignore"):
            z = self.scale.forward((np.maximum(y, 0) if self.scale is LOGARITHM else y) / self.unit)
            return np.asarray(stdtr(self.dof, (z - self.centre[:, None]) / self.spread[:, None]))


@dataclass(frozen=True)
class TrendFit:
    """A `curve` through `observed` at `t`, `refined` or not, with error `sigma` on `error_scale`.

    `used` is 1 for the points behind the estimate. `r` is their correlation on the linearized
    scale; `r2` and `loglik` (Gaussian) are of all points on the original scale, so they compare
    across trends. `covariance` is of the curve's coefficients, NaN if it cannot be estimated.
    """

    curve: Curve
    t: Array
    observed: Array
    refined: bool
    used: Array
    error_scale: Scale
    sigma: float
    covariance: Array
    r: float
    r2: float
    loglik: float

    @property
    def dof(self) -> int:
        return self.t.size - self.curve.trend.size

    @property
    def errors(self) -> Array:
        """The residuals on the error scale; 0 where they are only rounding."""
        forward, curve = self.error_scale.forward, self.curve
        errors = forward(self.observed / curve.unit) - forward(curve.relative(self.t))
        return np.where(np.abs(errors) > _RESOLUTION, errors, 0.0)

    @property
    def lacks_ceiling(self) -> bool:
        """Whether a trend that should saturate breaks a > 0 or 0 < theta < 1."""
        if not self.curve.trend.saturates:
            return False
        level, slope, bend = self.curve.coefficients
        return not (bend < -100 * _RESOLUTION and level - slope / bend > 100 * _RESOLUTION)

    def predict(self, t: ArrayLike) -> Prediction:
        """New values at times `t`: their own error plus, by the delta method, the curve's."""
        at, curve = np.asarray(t, dtype=np.float64), self.curve
        with np.errstate(all="ignore"):
            gradient = curve.gradient(at, self.error_scale)
            variance = self.sigma**2 + np.sum(gradient @ self.covariance * gradient, axis=1)
            centre = self.error_scale.forward(curve.relative(at))
            return Prediction(centre, np.sqrt(variance), self.dof, self.error_scale, curve.unit)


def fit_trend(name: TrendName, t: ArrayLike, y: ArrayLike, *, refine: bool = False) -> TrendFit:
    """Fit the trend `name` to `y` at times `t`: classically or, with `refine`, by least squares.

    Errors are taken as relative where the estimator works on logarithms or reciprocals, and as
    additive otherwise. A fit that `lacks_ceiling` is returned, for its figures show why.
    """
    trend = TRENDS[name]
    at, observed = np.asarray(t, dtype=np.float64), np.asarray(y, dtype=np.float64)
    _check(trend, at, observed)
    first, last = trend.clock.forward(at[[0, -1]])
    blank = Curve(trend, last, last - first, float(np.abs(observed).max()), np.zeros(trend.size))
    with np.errstate(all="ignore"):
        estimator = refined_estimate if refine else linearizing_estimate
        curve = estimator(blank, at, observed / blank.unit)
        if has_pole(curve, at) or not np.isfinite(curve.values(at)).all():
            raise EstimationError(Message("cannot_estimate.trend_pole"))
        return _assess(curve, at, observed, refined=refine)


def _check(trend: Trend, t: Array, y: Array) -> None:
    if t.ndim != 1 or t.shape != y.shape or not np.isfinite([t, y]).all():
        raise EstimationError(Message("cannot_estimate.trend_shape"))
    if (np.diff(t) <= 0).any():
        raise EstimationError(Message("cannot_estimate.trend_order"))
    if t.size <= trend.size:
        raise EstimationError(
            Message("cannot_estimate.few_for_trend", least=trend.size + 1, points=t.size)
        )
    if np.ptp(y) <= _RESOLUTION * np.abs(y).max():
        raise EstimationError(Message("cannot_estimate.no_trend", value=y[0]))
    if trend.clock is LOGARITHM and t[0] <= 0:
        raise EstimationError(Message("cannot_estimate.log_of_t", t=t[0]))
    if trend.scale is not ORIGINAL and (y <= 0).any():
        at, scale = int(np.argmax(y <= 0)), Message(f"trend_scale.{trend.scale.name}")
        raise EstimationError(
            Message("cannot_estimate.trend_sign", scale=scale, t=t[at], value=y[at])
        )


def _assess(curve: Curve, t: Array, observed: Array, *, refined: bool) -> TrendFit:
    trend, n = curve.trend, t.size
    y, fitted = observed / curve.unit, curve.relative(t)
    error_scale = ORIGINAL if refined or trend.scale is ORIGINAL else LOGARITHM
    gradient = curve.gradient(t, error_scale)
    instruments, used = gradient, np.ones(n)
    if trend.saturates and not refined:
        rescaling = trend.scale.slope(fitted) / error_scale.slope(fitted)
        instruments, used = three_sums_instruments(curve, t) * rescaling[:, None], in_thirds(n)
    dispersion = _unit_covariance(instruments, gradient)
    # The residual sum of squares expected at unit variance: n - p for least squares, more for sums.
    expected = n - 2 * trend.size + np.sum(gradient @ dispersion * gradient)
    errors = error_scale.forward(y) - error_scale.forward(fitted)
    sigma = float(np.maximum(np.sqrt(errors @ errors / expected), _RESOLUTION))
    regressor = np.expm1(curve.bend * curve.u(t)) if curve.bend else curve.u(t)
    variance = max(float(np.mean((y - fitted) ** 2)), _RESOLUTION**2)
    return TrendFit(
        curve=curve,
        t=t,
        observed=observed,
        refined=refined,
        used=used,
        error_scale=error_scale,
        sigma=sigma,
        covariance=sigma**2 * dispersion,
        r=float(np.corrcoef(regressor[used > 0], trend.scale.forward(y)[used > 0])[0, 1]),
        r2=1 - variance / float(y.var()),
        loglik=-n / 2 * (math.log(2 * math.pi * variance) + 1) - n * math.log(curve.unit),
    )


def _unit_covariance(instruments: Array, gradient: Array) -> Array:
    """(Z'J)^-1 Z'Z (J'Z)^-1, the covariance of the root of Z'e = 0 when e has unit variance."""
    norms = np.linalg.norm(gradient, axis=0)
    crossed = np.linalg.qr(instruments).Q.T @ (gradient / norms)
    if not np.isfinite(crossed).all() or np.linalg.cond(crossed) > 1e7:
        return np.full(crossed.shape, np.nan)
    influence = np.linalg.inv(crossed) / norms[:, None]
    return np.asarray(influence @ influence.T)
