"""Sales trends by the classical linearizing estimators, or by nonlinear least squares.

>>> import numpy as np
>>> fit = fit_trend("linear", np.arange(1, 5), [3.1, 4.9, 7.1, 8.9])
>>> round(trend_parameters(fit)["b"].value, 2)
1.96
"""

from ogive.engine.trends.fit import Prediction, TrendFit, fit_trend
from ogive.engine.trends.models import TRENDS, Curve, Trend, TrendName
from ogive.engine.trends.parameters import UNKNOWN, Estimate, trend_inflections, trend_parameters

__all__ = [
    "TRENDS",
    "UNKNOWN",
    "Curve",
    "Estimate",
    "Prediction",
    "Trend",
    "TrendFit",
    "TrendName",
    "fit_trend",
    "trend_inflections",
    "trend_parameters",
]
