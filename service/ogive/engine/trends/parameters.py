"""A fit in the trend's published parameters, with standard errors and 95% intervals."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from ogive.engine.trends.fit import TrendFit
from ogive.engine.trends.models import LOGARITHM, ORIGINAL, RECIPROCAL, design
from ogive.engine.types import Array

_COMPLEX_STEP = 1e-30


@dataclass(frozen=True)
class Estimate:
    """A `value`, its `se`, its 95% limits `lower` and `upper`, and whether it is `identified`.

    NaN marks a figure that cannot be estimated, and an infinite limit an open interval.
    """

    value: float
    se: float
    lower: float
    upper: float
    identified: bool = True

    def exponentiated(self) -> "Estimate":
        """The estimate of e^x from that of x; unknown if no float can hold it."""
        with np.errstate(over="ignore"):
            value, lower, upper = np.exp([self.value, self.lower, self.upper]).tolist()
        if not 0 < value < math.inf:
            return UNKNOWN
        return Estimate(value, value * self.se, lower, upper, self.identified)


UNKNOWN = Estimate(math.nan, math.nan, math.nan, math.nan, identified=False)


def trend_parameters(fit: TrendFit) -> dict[str, Estimate]:
    """The parameters of the formula of `fit` on the data's own t, and its ceiling K if any."""
    with np.errstate(all="ignore"):
        return _saturating(fit) if fit.curve.trend.saturates else _straight(fit)


def trend_inflections(fit: TrendFit) -> dict[str, Estimate]:
    """When a rising logistic `fit` is at K/2, and when its rate rises and falls fastest."""
    curve = fit.curve
    if curve.trend.scale is not RECIPROCAL or fit.lacks_ceiling or curve.coefficients[1] >= 0:
        return {}
    identified = trend_parameters(fit)["K"].identified

    def when(shift: float) -> Estimate:
        time = _delta(
            fit,
            lambda level, slope, bend: (
                curve.end + curve.span * (np.log(level * bend / slope - 1) + shift) / bend
            ),
        )
        return time if identified else replace(UNKNOWN, value=time.value)

    shift = math.log(2 + math.sqrt(3))
    return {
        "max_acceleration": when(shift),
        "inflection": when(0),
        "max_deceleration": when(-shift),
    }


def _straight(fit: TrendFit) -> dict[str, Estimate]:
    curve = fit.curve
    logarithmic = curve.trend.scale is LOGARITHM
    offset, factor = (math.log(curve.unit), 1.0) if logarithmic else (0.0, curve.unit)
    a = _delta(fit, lambda level, slope: offset + factor * (level - slope * curve.end / curve.span))
    b = _delta(fit, lambda level, slope: factor * slope / curve.span)
    if not logarithmic:
        return {"a": a, "b": b}
    return {"a": a.exponentiated(), "b": b.exponentiated() if curve.trend.clock is ORIGINAL else b}


def _saturating(fit: TrendFit) -> dict[str, Estimate]:
    curve = fit.curve
    factor = float(curve.trend.scale.forward(np.array(curve.unit)))
    a = _delta(fit, lambda level, slope, bend: factor * (level - slope / bend))
    b = _distance_at_zero(fit, factor)
    theta = _delta(fit, lambda level, slope, bend: bend / curve.span).exponentiated()
    if fit.lacks_ceiling or not math.isfinite(a.se):
        bare = {"a": a, "b": b, "theta": theta, "K": UNKNOWN}
        return {name: replace(UNKNOWN, value=found.value) for name, found in bare.items()}
    lower, upper = (factor * limit for limit in _asymptote_limits(fit))
    a = ceiling = replace(a, lower=lower, upper=upper, identified=math.isfinite(upper - lower))
    if curve.trend.scale is RECIPROCAL:
        most = 1 / lower if lower > 0 else math.inf
        ceiling = Estimate(
            1 / a.value, a.se / a.value / a.value, 1 / upper, most, a.identified and lower > 0
        )
    b = b if a.identified else replace(UNKNOWN, value=b.value)
    return {"a": a, "b": b, "theta": theta, "K": ceiling}


def _distance_at_zero(fit: TrendFit, factor: float) -> Estimate:
    """b, with its interval on the log scale, since its error grows by a factor back to t = 0."""
    curve = fit.curve
    sign = math.copysign(1, curve.coefficients[1] * curve.bend)
    size = _delta(
        fit,
        lambda level, slope, bend: (
            np.log(sign * factor * slope / bend) - bend * curve.end / curve.span
        ),
    ).exponentiated()
    if sign > 0:
        return size
    return replace(size, value=-size.value, lower=-size.upper, upper=-size.lower)


def _asymptote_limits(fit: TrendFit) -> tuple[float, float]:
    """The extremes of the asymptote over the confidence region, infinite if that holds theta = 1.

    The asymptote is far from linear in theta, so estimate +/- error misleads. Each theta within
    its own interval is held in turn: the rest is a regression, at the remaining confidence.
    """
    curve, reach = fit.curve, stdtrit(fit.dof, 0.975)
    fitted, z = curve.relative(fit.t), curve.linearized(fit.t)
    slope = np.abs(curve.trend.scale.slope(fitted))
    noise = fit.sigma * slope / fit.error_scale.slope(fitted)
    weights = 1 / slope if fit.refined else fit.used
    spread = math.sqrt(fit.covariance[2, 2])
    highest = min(reach, (-1e-6 - curve.bend) / spread)
    limits = []
    for deviation in np.linspace(-reach, highest, 61):
        bend = curve.bend + deviation * spread
        columns = design(curve.u(fit.t), max(bend, -300.0)) * weights[:, None]
        norms = np.abs(columns).max(axis=0)
        influence = np.array([1, -1 / max(bend, -300.0)]) / norms @ np.linalg.pinv(columns / norms)
        margin = math.sqrt(max(reach**2 - deviation**2, 0)) * np.linalg.norm(
            influence * weights * noise
        )
        limits.append(influence @ (weights * z) + np.array([-margin, margin]))
    lows, highs = np.transpose(limits)
    is_open = highest < reach
    return (
        -math.inf if is_open and lows[-1] == lows.min() else float(lows.min()),
        math.inf if is_open and highs[-1] == highs.max() else float(highs.max()),
    )


def _delta(fit: TrendFit, function: Callable[..., complex]) -> Estimate:
    """A function of the coefficients, its error by the delta method, and Student's interval."""
    at: Array = fit.curve.coefficients
    value = float(np.real(function(*at)))
    if not math.isfinite(value):
        return UNKNOWN
    stepped = at + 1j * _COMPLEX_STEP * np.eye(at.size)
    gradient = np.array([function(*row).imag for row in stepped]) / _COMPLEX_STEP
    size = np.abs(gradient).max()
    with np.errstate(all="ignore"):
        se = float(size * np.sqrt((gradient / size) @ fit.covariance @ (gradient / size)))
    margin = float(stdtrit(fit.dof, 0.975)) * se
    return Estimate(value, se, value - margin, value + margin, math.isfinite(se))
