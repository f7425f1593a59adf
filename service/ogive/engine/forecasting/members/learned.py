"""The learned forecaster: a small network, fitted to many real and simulated outbreaks."""

from dataclasses import replace

import numpy as np

from ogive.engine.forecasting._reading import Reading
from ogive.engine.forecasting._step_features import step_features
from ogive.engine.forecasting.constants import TrendConstants
from ogive.engine.forecasting.network import network, ordered
from ogive.engine.forecasting.trend import follow_trend
from ogive.engine.kernels.compiler import Integers
from ogive.engine.types import HUB_LEVELS, Array

__all__: list[str] = []

WEIGHTS = "forecast"
DAY_FEATURES = 20
_YEAR = 12
# The filter's state is a feature. Its constants here are not fitted, because fitted ones would
# leak a fold's held-out data into its training.
_ROUND_FIGURES = TrendConstants(0.05, growth_change=0.01, growth_fade=0.05, count_weight=1)
_MEDIAN = HUB_LEVELS.size // 2


def learned(reading: Reading, periods: int) -> Array:
    if not reading.monthly or periods <= _YEAR:
        return _ahead(reading, periods)
    # A later year is forecast from the medians of the year before, and adds that year's spread.
    first = _ahead(reading, _YEAR)
    medians = np.expm1(np.maximum(first[..., _MEDIAN], 0))
    later = learned(
        replace(reading, periods=np.hstack([reading.periods, medians])), periods - _YEAR
    )
    kept = first[:, -1:] - first[:, -1:, _MEDIAN, None]
    own = later - later[..., _MEDIAN, None]
    return np.hstack([first, later - own + np.sign(own) * np.hypot(own, kept)])


def _ahead(reading: Reading, periods: int) -> Array:
    steps = np.tile(np.arange(1, periods + 1), (len(reading.periods), 1))
    rows = inputs(reading, steps)
    changes = ordered(network(WEIGHTS)(rows.reshape(steps.size, -1))).mean(axis=0)
    last = np.log1p(reading.periods[:, -1, None, None])
    return np.asarray(last + changes.reshape(*steps.shape, -1))


def inputs(reading: Reading, steps: Integers) -> Array:
    """The network's inputs, by origin, step and feature."""
    ends = np.full(len(steps), reading.periods.shape[1] - 1)
    general = step_features(reading.periods, ends, steps, monthly=reading.monthly)
    days = np.broadcast_to(_day_features(reading)[:, None], (*steps.shape, DAY_FEATURES))
    return np.concatenate([general, days], axis=-1)


def _day_features(reading: Reading) -> Array:
    """Features of daily counts that their weekly sums lack; all 0 for other series."""
    days, signals = reading.days, reading.signals
    if days is None or signals is None:
        return np.zeros((len(reading.periods), DAY_FEATURES))
    week = np.log1p(reading.periods[:, -1:])
    # Column k is the sum over the last k + 1 days.
    counts, exposure = (
        rows[:, :-15:-1].cumsum(axis=1)
        for rows in (days.counts, signals.weekday * signals.covered + 1e-3)
    )
    latest = np.log1p(7 * counts[:, [0, 1, 3]] / exposure[:, [0, 1, 3]]) - week
    week_ago = counts[:, [8, 10]] - counts[:, [6]]
    growth = (np.log1p(counts[:, [1, 3]]) - np.log1p(week_ago)) * signals.covered[:, [-9, -11]]
    earlier = np.log1p(
        7 * (counts[:, [9]] - counts[:, [2]]) / (exposure[:, [9]] - exposure[:, [2]])
    )
    trend = follow_trend(signals, _ROUND_FIGURES)
    return np.column_stack(
        [
            np.ones(len(week)),
            np.log1p(7 * np.exp(trend.log_rate)) - week[:, 0],
            7 * trend.growth,
            np.sqrt(trend.variance),
            trend.past_error,
            latest,
            growth,
            (earlier - week) * signals.covered[:, [-4]],
            np.log(signals.dispersion),
            signals.volatility,
            signals.dropout,
            signals.missed,
            signals.cut,
            signals.youth,
            days.silence / 7,
            1 - days.share[:, -14:].sum(axis=1) / signals.covered[:, -14:].sum(axis=1),
            days.counts[:, -7:].max(axis=1) / (counts[:, 6] + 1),
        ]
    )
