"""A straight line through the logarithms of the last counts, over as many as it fits.

The span is chosen by the intersection of confidence intervals (Goldenshluger and Nemirovski, "On
spatially adaptive estimation of nonparametric regression"): it grows while its slope agrees with
those of all the shorter spans.
"""

import math
import statistics
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, stdtrit

from ogive.engine.types import Array

Trend = Literal["up", "down", "flat", "unclear"]

_SPANS = np.array([3, 4, 5, 6, 8, 10, 13])
# Slopes agree while their intervals of so many standard errors overlap.
_AGREEMENT = 1.2
# The limits allow for the span having been chosen by the same counts.
_WIDENING = 1.1
# The noise is measured on so many periods. The usual one counts for a few more.
_NOISE_PERIODS, _USUAL_NOISE, _USUAL_PERIODS = 26, 0.15, 3
# Of a standard normal variable.
_MEDIAN_SQUARE = 0.455
# A smaller change over the span is no trend, however certain.
_LEAST_CHANGE = math.log(1.25)
# A line that leaves a misfit rarer than this describes a jump, and gives no doubling time.
_MISFIT_CHANCE = 0.01
# In a span up to this short, no step of a steady change is so many times the mean of the others.
_SHORT, _LARGEST_STEP = 4, 3.0
# Fewer cases than this in the span show no trend.
_FEWEST = 5


@dataclass(frozen=True)
class Growth:
    """`rate` is the growth of the logarithm in one period, within its 95% limits `lower` and
    `upper`, over the last `periods`. `is_steady` if the counts keep to that rate, within noise."""

    trend: Trend
    rate: float
    lower: float
    upper: float
    periods: int
    is_steady: bool

    @property
    def doubling_time(self) -> float | None:
        """In periods, for a steady rise only."""
        return math.log(2) / self.rate if self.trend == "up" and self.is_steady else None

    @property
    def halving_time(self) -> float | None:
        return -math.log(2) / self.rate if self.trend == "down" and self.is_steady else None


def recent_growth(
    counts: ArrayLike, doubts: ArrayLike | None = None, *, longest: int = 13
) -> Growth | None:
    """Of the `counts` of consecutive periods, NaN where unknown, over at most the `longest` span.

    `doubts` are the standard deviations of the logarithms of estimated counts. None without three
    recent counts.
    """
    values = np.maximum(np.asarray(counts, dtype=np.float64)[-_NOISE_PERIODS:], 0)
    spreads = np.zeros(values.size) if doubts is None else np.asarray(doubts)[-_NOISE_PERIODS:]
    if values.size < _SPANS[0]:
        return None
    is_known = np.isfinite(values)
    back = np.arange(values.size, dtype=np.float64)[::-1]
    spans = np.minimum(_SPANS, min(longest, values.size))
    spans = spans[(is_known & (back < spans[:, None])).sum(axis=1) >= _SPANS[0]]
    if not spans.size:
        return None
    logs, counting = np.log(values + 0.5), 1 / (values + 0.5)
    noise, degrees = _noise(logs, counting + spreads**2)
    # Weights from the counts themselves would favour those that happen to be high.
    nearby = np.convolve(np.fmax(values, 0), [1, 2, 1])[1:-1]
    nearby = nearby / np.maximum(np.convolve(is_known, [1, 2, 1])[1:-1], 1)
    variances = 1 / (np.sqrt((nearby + 0.5) * (values + 0.5))) + noise + spreads**2
    weights = np.where(is_known & (back < spans[:, None]), 1 / variances, 0)
    slopes, errors, misfits = _lines(-back, np.where(is_known, logs, 0), weights)

    highest_lower = np.maximum.accumulate(slopes - _AGREEMENT * errors)
    agrees = highest_lower <= np.minimum.accumulate(slopes + _AGREEMENT * errors)
    free = np.count_nonzero(weights, axis=1) - 2
    fits = misfits <= chdtri(free, _MISFIT_CHANCE)
    chosen = int(np.flatnonzero(agrees & fits).max(initial=0))
    periods, rate = int(spans[chosen]), float(slopes[chosen])
    margin = float(_WIDENING * stdtrit(degrees, 0.975) * errors[chosen])
    change = abs(rate) * (periods - 1)
    trend: Trend = "unclear"
    if abs(rate) > margin and change >= _LEAST_CHANGE:
        trend = "up" if rate > 0 else "down"
    elif (abs(rate) + margin) * (periods - 1) < 2 * _LEAST_CHANGE:
        trend = "flat"
    if (cases := np.nansum(values[-periods:])) < _FEWEST:
        trend = "unclear" if cases else "flat"
    is_steady = bool(fits[chosen]) and _is_gradual(values[-periods:])
    return Growth(trend, rate, rate - margin, rate + margin, periods, is_steady)


def _is_gradual(counts: Array) -> bool:
    """Nothing doubles from 0, and a short span cannot tell a line from one step by its misfit."""
    known = counts[np.isfinite(counts)]
    if not known.all():
        return False
    steps = np.diff(np.log(known))
    largest = steps[np.abs(steps).argmax()]
    others = (steps.sum() - largest) / (steps.size - 1)
    return bool(known.size > _SHORT or largest**2 <= _LARGEST_STEP * largest * others)


def _noise(logs: Array, explained: Array) -> tuple[float, float]:
    """The variance of the logarithms beyond what is `explained`, and its degrees of freedom.

    Second differences leave out steady growth, and capping them leaves out a jump.
    """
    squares = np.diff(logs, 2) ** 2 / 6
    own = np.convolve(explained, [1, 4, 1])[2:-2] / 6
    squares, own = squares[np.isfinite(squares)], own[np.isfinite(squares)]
    usual = _USUAL_NOISE**2
    if not squares.size:
        return usual, _USUAL_PERIODS
    # Among few counts, a jump would make the median.
    typical = statistics.median([*(squares / _MEDIAN_SQUARE).tolist(), usual, usual])
    excess = np.minimum(squares, 8 * np.maximum(typical, own)) - own
    trust = (typical / (typical + own)) ** 2 + 1e-12
    measured = max(float(trust @ excess / trust.sum()), 0)
    degrees = squares.size / 2 + _USUAL_PERIODS
    # A calm stretch may be luck, but a rough one is believed.
    return max(measured + (usual - measured) * _USUAL_PERIODS / degrees, measured), degrees


def _lines(t: Array, y: Array, weights: Array) -> tuple[Array, Array, Array]:
    """For each row of weights: the slope, its standard error and the weighted sum of squares."""
    totals = weights.sum(axis=1, keepdims=True)
    t, y = (each - weights @ each[:, None] / totals for each in (t, y))
    information = (weights * t**2).sum(axis=1)
    slopes = (weights * t * y).sum(axis=1) / information
    return slopes, information**-0.5, (weights * (y - slopes[:, None] * t) ** 2).sum(axis=1)
