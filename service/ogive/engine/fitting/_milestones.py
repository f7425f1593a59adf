"""Figures read off a fitted curve: its lag, its highest rate, and when the rate falls so low.

Their intervals are by the delta method.
"""

import math

import numpy as np

from ogive.engine.fitting.fit import Fit
from ogive.engine.fitting.uncertainty import Estimate
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

# In spans of the data: the step of a central difference, and how far ahead a fall is looked for.
_STEP = 1e-4
_AHEAD = np.geomspace(1e-3, 100.0, 200)


def lag_and_highest_rate(fit: Fit) -> dict[str, Estimate]:
    """The `lag` and `max_rate` of a sigmoid `fit`; nothing if it has no inflection.

    The highest rate is the slope at the inflection. The lag ends where the tangent there meets
    the baseline, or zero.
    """
    figures, frame = fit.uncertainty.figures, fit.problem.frame
    peak = figures.get("ti")
    # SIR's ti is the peak of the active cases, which is not its inflection.
    if peak is None or "K" not in figures or fit.model == "sir":
        return {}
    if peak.estimate is None:
        return {"lag": Estimate(None), "max_rate": Estimate(None)}
    ti = (peak.estimate - frame.origin) / frame.span
    height, slope, _ = _near(fit, ti)
    if not slope[0] > 0:
        return {"lag": Estimate(None), "max_rate": Estimate(None)}
    # Both figures are stationary in ti, so its own error does not enter.
    wait, by_slope = height[0] / slope[0], slope[1:] / slope[0]
    lag, lag_gradient = ti - wait, wait * by_slope - height[1:] / slope[0]
    rate = float(slope[0]) * frame.size / frame.span
    se, margin = _errors(fit, by_slope)
    highest = Estimate(rate)
    if margin < 4:
        limits = rate * math.exp(-margin), rate * math.exp(margin)
        highest = Estimate(rate, rate * se, *limits, peak.identified)
    return {"lag": _time(fit, lag, lag_gradient, peak.identified), "max_rate": highest}


def falls_below(fit: Fit, rate: float) -> Estimate:
    """When the growth of `fit` per unit of t falls below `rate` for good.

    There is no estimate if the curve has no final size, or never grows that fast.
    """
    from scipy.optimize import brentq

    if not 0 < rate < math.inf:
        raise EstimationError(Message("cannot_estimate.rate_below"))
    size, frame = fit.uncertainty.figures.get("K"), fit.problem.frame
    if size is None or size.estimate is None:
        return Estimate(None)
    first = float(fit.t.min())
    times = np.union1d(fit.t, first + frame.span * np.r_[np.linspace(0, 2, 400), _AHEAD])
    above = np.flatnonzero(fit.rate(times) >= rate)
    if not above.size or above[-1] == times.size - 1:
        return Estimate(None)
    found = brentq(lambda t: float(fit.rate(t)) - rate, *times[above[-1] : above[-1] + 2])
    when = (found - frame.origin) / frame.span
    _, slope, bend = _near(fit, when)
    return _time(fit, when, -slope[1:] / bend, size.identified) if bend < 0 else Estimate(found)


def _near(fit: Fit, t: float) -> tuple[Array, Array, float]:
    """The scaled curve above its baseline and its slope, each with its gradient; its curvature."""
    times = max(t, _STEP if fit.problem.curve.begins_at_origin else t) + _STEP * np.arange(-1.0, 2)
    traced = fit.problem.trace(fit.theta, times)
    if fit.problem.curve.bare:
        traced[0] -= math.sinh(fit.theta[-1])
        traced[-1] = 0.0
    before, at, after = traced.T
    return at, (after - before) / (2 * _STEP), float(after[0] - 2 * at[0] + before[0]) / _STEP**2


def _errors(fit: Fit, gradient: Array) -> tuple[float, float]:
    """The standard error of a figure with this gradient, and the half-width of its interval."""
    linear = fit.uncertainty.linear
    se, wide = gradient @ linear.root, gradient @ linear.limit_root
    return math.sqrt(se @ se), fit.critical * math.sqrt(wide @ wide)


def _time(fit: Fit, scaled: float, gradient: Array, is_trusted: bool) -> Estimate:
    frame, (se, margin) = fit.problem.frame, _errors(fit, gradient)
    time = frame.origin + frame.span * float(scaled)
    # Over a wider interval than the data's span, the curve is far from linear.
    if not margin < 1 or fit.uncertainty.linear.adrift.any():
        return Estimate(time)
    reach = frame.span * margin
    return Estimate(time, frame.span * se, time - reach, time + reach, is_trusted and margin < 0.5)
