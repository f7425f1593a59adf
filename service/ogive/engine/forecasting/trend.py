"""The daily rate and its growth, followed through the cleaned counts by a Kalman filter.

The state is the log rate l and its growth b: l' = l + b, b' = (1 - fade) b + noise. With fading
growth the counts follow a Gompertz-like wave, and the noise lets a new wave take over from it.
A count x with exposure d updates the rate as a Poisson count updates a gamma prior of variance P,
to e^l (1 + k x) / (1 + k d e^l) with k = P weight / dispersion, so zeros need no special case and
few counts move the trend less than many. Growth follows by its covariance with the rate.
"""

import math
from dataclasses import dataclass

import numpy as np

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting.signals import Signals, typical_error
from ogive.engine.kernels.compiler import Kernel, Matrix
from ogive.engine.types import Array

_FIRST_VARIANCE = 4.0
_MIDWEEK = 4


@dataclass(frozen=True)
class Trend:
    """One figure for each origin."""

    log_rate: Array
    growth: Array
    variance: Array  # of the log rate in the middle of the next week
    past_error: Array  # the typical error, in ln(1 + count), of the filter's own week-1 forecasts


def follow_trend(signals: Signals, constants: c.TrendConstants) -> Trend:
    trust = signals.covered * (constants.count_weight / signals.dispersion)[:, None]
    change = constants.growth_change**2 * signals.volatility / c.USUAL_ERROR
    counts, exposure = (np.ascontiguousarray(rows) for rows in (signals.counts, signals.weekday))
    first = np.log(counts.sum(axis=1) / signals.covered.sum(axis=1) + 0.5)
    midweek, state = np.empty_like(counts), np.empty((3, len(counts)))
    limits = math.log(c.LOWEST_RATE), c.STEEPEST_DAY
    start = constants.first_growth**2, 1 - constants.growth_fade
    _follow(counts, exposure, trust, change, first, *start, *limits, midweek, state)
    predicted = np.log1p(7 * np.exp(midweek[:, :-7]))
    error = typical_error(signals.outcomes - predicted, signals.outcome_weights)
    return Trend(state[0], state[1], state[2], error)


@Kernel
def _follow(
    counts: Matrix,
    exposure: Matrix,
    trust: Matrix,
    change: Array,
    first_rate: Array,
    first_growth_variance: float,
    kept: float,
    lowest: float,
    steepest: float,
    midweek: Matrix,
    state: Matrix,
) -> None:
    """Fill in the log rate expected in the middle of each day's next week, and the last state."""
    for row in range(counts.shape[0]):
        log_rate, growth, covariance = first_rate[row], 0.0, 0.0
        rate_variance, growth_variance = _FIRST_VARIANCE, first_growth_variance
        for day in range(counts.shape[1]):
            if trust[row, day] > 0:
                log_rate = max(log_rate + growth, lowest)
                rate_variance += 2 * covariance + growth_variance
                covariance = kept * (covariance + growth_variance)
                growth_variance = kept**2 * growth_variance + change[row]

                k = rate_variance * trust[row, day]
                seen = 1 + k * counts[row, day]
                expected = 1 + k * exposure[row, day] * math.exp(log_rate)
                surprise, left = math.log(seen / expected), 1 / math.sqrt(seen * expected)
                gain = covariance / rate_variance
                log_rate += surprise
                growth = min(kept * growth + gain * surprise, steepest)
                growth_variance -= gain * covariance * (1 - left)
                rate_variance, covariance = rate_variance * left, covariance * left
            midweek[row, day] = log_rate + (_MIDWEEK - 1) * growth
        state[0, row], state[1, row] = log_rate, growth
        state[2, row] = rate_variance + 2 * _MIDWEEK * covariance + _MIDWEEK**2 * growth_variance
