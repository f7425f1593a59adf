"""Measures of how a series is reported and how steadily it moves, from its cleaned counts."""

from dataclasses import dataclass

import numpy as np

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting.cleaning import Cleaned, Reason
from ogive.engine.types import Array

_AGE = np.arange(c.DAYS_READ)[::-1]
_RECENCY = 0.5 ** (_AGE / c.HALF_LIFE)


@dataclass(frozen=True)
class Signals:
    """A row, or one figure, for each origin."""

    counts: Array
    covered: Array  # 1 on the days that the series covers, 0 before them
    weekday: Array  # each day's expected ratio to the mean of its week
    outcomes: Array  # ln(1 + the count reported in the 7 days after each day)
    outcome_weights: Array
    dispersion: Array  # variance over mean of a day's count
    volatility: Array  # the typical change of ln(1 + count) from week to week
    dropout: Array  # how often a weekday with a count has none a week later
    missed: Array  # the reports that are overdue at the end, in weeks' worth
    cut: Array  # ln(reported / cleaned) of the last week, between 0 and 1
    if_real: Array  # ln(1 + the last 7 days as reported) where the latest were set aside, or NaN
    activity: Array  # near 0 where the days read hold no case, near 1 where they hold many
    youth: Array  # 1 with no history, falling to 0


def read_signals(cleaned: Cleaned) -> Signals:
    counts, length = cleaned.counts, cleaned.length[:, None]
    covered = (length > _AGE).astype(np.float64)
    smooth = _moving_sum(counts, 3, 3) / np.maximum(_moving_sum(covered, 3, 3), 1)
    smooth[:, -3:] = smooth[:, -4:-3]
    weekday = _weekday_factors(counts, smooth, covered)

    expected, recent = smooth * weekday, _RECENCY * covered
    # A centred mean of 7 that includes the day itself leaves 6/7 of its variance.
    pearson = 7 / 6 * _mean((counts - expected) ** 2 / (expected + 0.5), recent)
    weeks = np.log1p(np.maximum(_moving_sum(counts, 6, 0), 0))
    outcomes = np.log1p(np.maximum(_moving_sum(cleaned.raw, 6, 0), 0))[:, 7:]
    outcome_weights = (_RECENCY * (length >= _AGE + 14))[:, 7:]
    dropout, missed = _reporting_habits(cleaned)
    last = cleaned.reasons[:, -1]
    set_aside = (missed > 0) | (last == Reason.BACKLOG) | (last == Reason.SUDDEN_RISE)
    last_week = (cleaned.raw[:, -7:] * (np.arange(7) >= cleaned.silence[:, None])).sum(axis=1)
    return Signals(
        counts=counts,
        covered=covered,
        weekday=weekday,
        outcomes=outcomes,
        outcome_weights=outcome_weights,
        # Counts spread over several days look smoother than they were.
        dispersion=np.maximum(pearson, 1) / np.sqrt(_mean(cleaned.share, recent)),
        volatility=typical_error(weeks[:, 7:] - weeks[:, :-7], outcome_weights),
        dropout=dropout,
        missed=missed,
        cut=np.clip(outcomes[:, -1] - weeks[:, -1], 0, 1),
        if_real=np.where(set_aside, np.log1p(np.maximum(last_week, 0)), np.nan),
        activity=(counts.sum(axis=1) + c.IDLE_NOISE) / (counts.sum(axis=1) + 1),
        youth=np.maximum(1 - cleaned.length / c.YOUNG_DAYS, 0),
    )


def typical_error(errors: Array, weights: Array) -> Array:
    """A weighted mean of absolute errors, each capped, drawn towards the usual error."""
    total = (weights * np.minimum(np.abs(errors), c.LARGEST_ERROR)).sum(axis=1)
    return np.asarray((total + c.USUAL_DAYS * c.USUAL_ERROR) / (weights.sum(axis=1) + c.USUAL_DAYS))


def _mean(values: Array, weights: Array) -> Array:
    return np.asarray((weights * values).sum(axis=1) / weights.sum(axis=1))


def _moving_sum(rows: Array, before: int, after: int) -> Array:
    width = rows.shape[1]
    padded = np.zeros((len(rows), before + 1 + width + after))
    padded[:, before + 1 : before + 1 + width] = rows
    sums = padded.cumsum(axis=1)
    return np.asarray(sums[:, -width:] - sums[:, :width])


def _weekday_factors(counts: Array, smooth: Array, covered: Array) -> Array:
    """Each weekday's ratio to the centred mean, drawn towards 1 as far as noise explains it."""
    weights = np.sqrt(_RECENCY) * covered / (smooth + 10)

    def by_weekday(values: Array) -> Array:
        return np.asarray((weights * values).reshape(len(values), -1, 7).sum(axis=1) + 1e-3)

    exposure = by_weekday(smooth)
    ratios = by_weekday(counts) / exposure
    misfit = (counts - smooth * np.tile(ratios, c.DAYS_READ // 7)) ** 2 / (smooth + 0.5)
    noise = c.WEEKDAY_NOISE * by_weekday(misfit).sum(axis=1) / exposure.sum(axis=1)
    kept = np.maximum(1 - noise / (((ratios - 1) ** 2).mean(axis=1) + 1e-12), 0)
    factors = 1 + (kept * covered[:, -c.WEEKDAY_DAYS])[:, None] * (ratios - 1)
    return np.tile(factors / factors.mean(axis=1, keepdims=True), c.DAYS_READ // 7)


def _reporting_habits(cleaned: Cleaned) -> tuple[Array, Array]:
    """Zeros on weekdays that never have a count, such as weekends, add to neither figure."""
    active = (cleaned.raw[:, -7 * c.HABIT_WEEKS :] > 0).reshape(-1, c.HABIT_WEEKS, 7)
    earlier, later = active[:, :-1], active[:, 1:]
    dropout = (earlier & ~later).sum(axis=(1, 2)) / (earlier.sum(axis=(1, 2)) + 1)
    habit = later.sum(axis=1)
    silent = np.arange(14) < cleaned.silence[:, None]
    return dropout, (np.tile(habit, 2) * silent).sum(axis=1) / np.maximum(habit.sum(axis=1), 1)
