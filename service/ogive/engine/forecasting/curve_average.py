"""A likelihood-weighted average over a grid of Richards curves, fitted to recent counts."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting.cleaning import Cleaned
from ogive.engine.types import Array

_PAST = max(c.WINDOWS)


@dataclass(frozen=True)
class CurveAverage:
    """By origin: the fitted last week, ln(week h / last week), and the counts' dispersion."""

    level: Array
    growth: Array
    dispersion: Array
    spread: Array


@dataclass(frozen=True)
class _Grid:
    """Curves by column, each scaled so that its last week sums to 1."""

    daily: Array
    log_daily: Array
    log_sums: Array
    growth: Array


@cache
def _grid() -> _Grid:
    t = np.arange(-_PAST, 7 * c.MAX_WEEKS + 1)[:, None, None]
    u = np.exp(np.linspace(*c.PHASES) - np.geomspace(*c.RATES)[:, None] * t).reshape(t.size, -1)
    log_totals = np.hstack([-np.log1p(a * u) / a if a else -u for a in c.SHAPES])
    log_daily = log_totals[1:] + np.log(-np.expm1(-np.diff(log_totals, axis=0)))
    log_daily = log_daily[:, np.abs(np.diff(log_daily, axis=0)).max(axis=0) < c.STEEPEST_DAY]
    daily = np.exp(log_daily - log_daily[_PAST - 1])
    daily /= daily[_PAST - 7 : _PAST].sum(axis=0)
    past, weeks = daily[:_PAST], daily[_PAST:].reshape(c.MAX_WEEKS, 7, -1).sum(axis=1)
    return _Grid(past, np.log(past), np.log(np.cumsum(past[::-1], axis=0)), np.log(weeks))


def average_curves(cleaned: Cleaned, window: int) -> CurveAverage:
    grid = _grid()
    counts, length = cleaned.counts[:, -window:], np.minimum(cleaned.length, window)
    total = counts.sum(axis=1)
    log_sums = grid.log_sums[length - 1]
    loglik = counts @ grid.log_daily[-window:] - total[:, None] * log_sums
    best = loglik.argmax(axis=1)
    rows = np.arange(best.size)
    means = grid.daily[-window:, best].T * (total / np.exp(log_sums[rows, best]))[:, None]
    share = cleaned.share[:, -window:]
    pearson = np.where(share > 0, (counts - means) ** 2 / (means + 0.5), 0.0).sum(axis=1)
    dispersion = np.maximum(pearson / np.maximum(share.sum(axis=1) - 3, 1), 1.0)
    weights = np.exp(
        np.maximum((loglik - loglik[rows, best, None]) / (2 * dispersion[:, None]), -50)
    )
    weights /= weights.sum(axis=1, keepdims=True)
    level = total * np.exp(-np.einsum("ij,ij->i", weights, log_sums))
    growth = weights @ grid.growth.T
    return CurveAverage(
        level,
        growth,
        dispersion,
        np.sqrt(np.maximum(weights @ grid.growth[0] ** 2 - growth[:, 0] ** 2, 0)),
    )
