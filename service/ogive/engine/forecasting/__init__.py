"""The operational forecaster of counts, and the flat baseline that it is measured against.

>>> from ogive.engine.forecasting import DailyCounts, forecast
>>> counts = DailyCounts.from_counts(range(8), [31, 40, 38, 52, 47, 61, 66, 70])
>>> forecast(counts, weeks=2).weekly().shape
(2, 23)
"""

from ogive.engine.forecasting.baseline import flat_steps, flat_weeks
from ogive.engine.forecasting.cleaning import Correction, Reason
from ogive.engine.forecasting.counts import DailyCounts
from ogive.engine.forecasting.forecaster import Forecast, forecast
from ogive.engine.forecasting.weeks import Weeks

__all__ = [
    "Correction",
    "DailyCounts",
    "Forecast",
    "Reason",
    "Weeks",
    "flat_steps",
    "flat_weeks",
    "forecast",
]
