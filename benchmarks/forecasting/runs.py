"""The product's own forecast of an outbreak, as a worker would make it."""

from typing import Any

import numpy as np

from benchmarks.forecasting.outbreaks import Outbreak
from ogive.analyses.contract import Context, Result
from ogive.analyses.forecast.run import ANALYSIS
from ogive.engine.forecasting.counts import Days
from ogive.engine.types import HUB_LEVELS, Array
from ogive.results.fans import Fan
from ogive.series import Points, Series, infer_frequency


def as_series(outbreak: Outbreak, days: Days) -> Series:
    points = Points.sorted(outbreak.first + days, outbreak.totals[days], dated=True)
    frequency = infer_frequency(points.positions, dated=True)
    return Series(outbreak.name, "cumulative", frequency, points)


def run_forecast(series: Series, options: dict[str, Any] | None = None) -> Result:
    request = ANALYSIS.request.model_validate({"kind": "forecast", **(options or {})})
    return ANALYSIS.run(request, Context(series))


def hub_quantiles(fan: Fan) -> Array:
    return fan.quantiles[:, np.isin(fan.levels, HUB_LEVELS)]
