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
    counts, exposure, covered = (
        np.ascontiguousarray(rows.T) for rows in (signals.counts, signals.weekday, signals.covered)
    )
    trust = covered * constants.count_weight / signals.dispersion
    change = constants.growth_change**2 * signals.volatility / c.USUAL_ERROR
    kept, lowest = 1 - constants.growth_fade, math.log(c.LOWEST_RATE)

    log_rate = np.log(counts.sum(axis=0) / covered.sum(axis=0) + 0.5)
    growth, covariance = np.zeros_like(log_rate), np.zeros_like(log_rate)
    rate_variance = np.full_like(log_rate, _FIRST_VARIANCE)
    growth_variance = np.full_like(log_rate, constants.first_growth**2)
    log_rates, growths = np.zeros_like(counts), np.zeros_like(counts)
    for day, running in enumerate(covered):
        log_rate = np.maximum(log_rate + growth, lowest)
        rate_variance = rate_variance + running * (2 * covariance + growth_variance)
        covariance = running * kept * (covariance + growth_variance)
        growth_variance = growth_variance + running * ((kept**2 - 1) * growth_variance + change)

        k = rate_variance * trust[day]
        seen, expected = 1 + k * counts[day], 1 + k * exposure[day] * np.exp(log_rate)
        surprise, left = np.log(seen / expected), 1 / np.sqrt(seen * expected)
        gain = covariance / rate_variance
        log_rate = log_rate + surprise
        growth = np.minimum(kept * growth + gain * surprise, c.STEEPEST_DAY)
        growth_variance = growth_variance - gain * covariance * (1 - left)
        rate_variance, covariance = rate_variance * left, covariance * left
        log_rates[day], growths[day] = log_rate, growth

    predicted = np.log1p(7 * np.exp(log_rates + (_MIDWEEK - 1) * growths))[:-7].T
    return Trend(
        log_rate,
        growth,
        rate_variance + 2 * _MIDWEEK * covariance + _MIDWEEK**2 * growth_variance,
        typical_error(signals.outcomes - predicted, signals.outcome_weights),
    )
