"""The distribution of the new counts in each of the next four weeks."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting.cleaning import clean
from ogive.engine.forecasting.counts import DailyCounts, Days
from ogive.engine.forecasting.curve_average import average_curves
from ogive.engine.types import Array


@dataclass(frozen=True)
class Weeks:
    last_week: Array
    centre: Array
    scale: Array

    def select(self, rows: slice) -> "Weeks":
        return Weeks(self.last_week[rows], self.centre[rows], self.scale[rows])

    def quantiles(self, levels: Array, weeks: int = c.MAX_WEEKS) -> Array:
        """Indexed by origin, week and level."""
        logs = self.centre[:, :weeks, None] + self.scale[:, :weeks, None] * stdtrit(4, levels)
        return np.round(np.expm1(np.clip(logs, 0, 50)))


def forecast_weeks(counts: DailyCounts, origins: Days) -> Weeks:
    every = np.arange(max(origins.min() - 62, 0), origins.max() + 1)
    cleaned = clean(counts, every)
    fits = [average_curves(cleaned, window) for window in c.WINDOWS]
    noise = fits[1].dispersion / (cleaned.counts[:, -21:].sum(axis=1) / 3 + 1)
    trust = (1 / (1 + 9 * noise))[:, None]
    last = np.log1p(cleaned.counts[:, -7:].sum(axis=1) * 7 / np.clip(cleaned.length, 1, 7))
    level = np.mean([np.log1p(fit.level) for fit in fits], axis=0)[:, None]
    growth = np.mean([fit.growth for fit in fits], axis=0) * [0.75, 0.6, 0.5, 0.4]
    centre = np.maximum(trust * (last[:, None] + growth) + (1 - trust) * level, 0)
    truth = np.log1p(np.maximum(cleaned.raw[:, -7:].sum(axis=1), 0))
    errors = np.minimum(np.abs(truth[7:] - centre[:-7, 0]), 1.5)
    age = origins[:, None] - every[7:]
    weights = np.where((age >= 0) & (age < 56) & (every[7:] >= 21), 0.5 ** (np.abs(age) / 14), 0)
    typical = (weights @ errors + 0.9) / (weights.sum(axis=1) + 3)
    at = origins - every[0]
    variance = np.minimum(noise[at], 1)[:, None] + np.square([0.05, 0.18, 0.3, 0.42])
    variance += np.outer(typical, [0.6, 0.9, 1.2, 1.4]) ** 2
    return Weeks(np.expm1(last[at]), centre[at], 1.1 * np.sqrt(variance))
