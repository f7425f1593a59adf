"""The count filter: it follows the daily rate and its growth, and lets the growth fade."""

from dataclasses import astuple, fields
from functools import lru_cache
from pathlib import Path

import numpy as np

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting._reading import Reading
from ogive.engine.forecasting.network import weights_path
from ogive.engine.forecasting.trend import follow_trend
from ogive.engine.forecasting.weeks import project_weeks, student_scores
from ogive.engine.types import HUB_LEVELS, Array

__all__: list[str] = []

WEIGHTS = "count_filter"
_SCORES = student_scores(HUB_LEVELS)


def count_filter(reading: Reading, periods: int) -> Array | None:
    if reading.signals is None:
        return None
    fitted = _constants(weights_path(WEIGHTS))
    weeks = project_weeks(reading.signals, follow_trend(reading.signals, fitted.trend), fitted)
    return weeks.logs(_SCORES)[:, :periods]


def as_figures(fitted: c.Fitted) -> Array:
    return np.array([*astuple(fitted.trend), *astuple(fitted.weeks)])


def from_figures(figures: Array) -> c.Fitted:
    values, split = figures.tolist(), len(fields(c.TrendConstants))
    return c.Fitted(c.TrendConstants(*values[:split]), c.WeekConstants(*values[split:]))


@lru_cache(maxsize=16)
def _constants(path: Path) -> c.Fitted:
    """The constants in use are in the source. Only those of a test's fold come from a file."""
    if not path.exists():
        return c.FITTED
    with np.load(path, allow_pickle=False) as stored:
        return from_figures(stored["figures"])
