"""The calibrated forecaster, and the flat baseline that it is measured against.

>>> from ogive.engine.forecasting import Past, predict
>>> weekly = Past([31, 40, 38, 52, 47, 61, 66, 70], period="week")
>>> predict([weekly], steps=4).quantiles().shape
(4, 23)

`predict` combines the members. `forecast` gives one of them alone, the filter of daily counts.
"""

from ogive.engine.forecasting.baseline import flat_steps, flat_weeks
from ogive.engine.forecasting.cleaning import Correction, Reason
from ogive.engine.forecasting.combination import Prediction, predict
from ogive.engine.forecasting.counts import DailyCounts
from ogive.engine.forecasting.forecaster import Forecast, forecast
from ogive.engine.forecasting.past import Past
from ogive.engine.forecasting.weeks import Weeks

__all__ = [
    "Correction",
    "DailyCounts",
    "Forecast",
    "Past",
    "Prediction",
    "Reason",
    "Weeks",
    "flat_steps",
    "flat_weeks",
    "forecast",
    "predict",
]
