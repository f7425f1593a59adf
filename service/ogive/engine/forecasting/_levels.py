"""The days between the weekly forecasts of a level, such as occupied beds."""

import numpy as np

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting._reading import bridged
from ogive.engine.types import Array

_DAYS = np.arange(1, 8)
# The error of a smooth level after d days, as a share of that after 7.
_SMOOTH_SHARES = (_DAYS / 7) ** 0.75


def fill_days(levels: Array, weekly: Array) -> Array:
    """Quantiles of ln(1 + level) by day, from past daily `levels` and those of every 7th day."""
    past = np.log1p(bridged(levels)[-c.DAYS_READ :])
    past = past[np.isfinite(past)]
    weekday = _weekday_offsets(past)
    shares = _first_week_shares(past - weekday[(np.arange(past.size) - past.size) % 7])
    median = weekly[0, weekly.shape[1] // 2]
    centre = past[-1] + shares * (median - past[-1])
    first = centre[:, None] + np.maximum(shares, _SMOOTH_SHARES)[:, None] * (weekly[0] - median)
    later = weekly[:-1, None] + (_DAYS / 7)[:, None] * np.diff(weekly, axis=0)[:, None]
    days = np.concatenate([first[None], later]) + (weekday - weekday[-1])[:, None]
    return np.asarray(days.reshape(-1, weekly.shape[1]))


def _weekday_offsets(past: Array) -> Array:
    """How far each of the next 7 weekdays lies from its week, less what noise explains."""
    weeks = (past.size - 6) // 7
    if weeks < 2:
        return np.zeros(7)
    departures = past[3:-3] - np.convolve(past, np.full(7, 1 / 7), mode="valid")
    by_weekday = np.roll(departures[-7 * weeks :].reshape(weeks, 7), -3, axis=1)
    offsets = by_weekday.mean(axis=0) - by_weekday.mean()
    noise = by_weekday.var(axis=0, ddof=1).mean() / weeks
    return np.asarray(offsets * max(1 - noise / (np.mean(offsets**2) + 1e-12), 0))


def _first_week_shares(past: Array) -> Array:
    """The usual change in 1 to 7 days over that in 7: d / 7 on a smooth trend, 1 in pure noise."""
    if past.size <= 7:
        return np.sqrt(_DAYS / 7)
    changes = np.array([np.abs(past[7:] - past[7 - day : -day])[-28:].sum() for day in _DAYS])
    return np.asarray(np.clip((changes + 0.01) / (changes[-1] + 0.01), _DAYS / 7, 1))
