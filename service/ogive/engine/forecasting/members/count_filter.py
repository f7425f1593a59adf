"""The count filter: it follows the daily rate and its growth, and lets the growth fade."""

import numpy as np

from ogive.engine.forecasting.cleaning import Cleaned
from ogive.engine.forecasting.constants import FITTED
from ogive.engine.forecasting.members import Opinion
from ogive.engine.forecasting.signals import read_signals
from ogive.engine.forecasting.trend import follow_trend
from ogive.engine.forecasting.weeks import project_weeks


def count_filter(cleaned: Cleaned) -> Opinion:
    signals = read_signals(cleaned)
    trend = follow_trend(signals, FITTED.trend)
    return Opinion(project_weeks(signals, trend, FITTED), np.exp(trend.log_rate))
