"""The product's own forecast of a series, as a worker would make it."""

import sys
from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from benchmarks.forecasting.outbreaks import Outbreak
from ogive.analyses.contract import Context, Result
from ogive.analyses.forecast.request import ForecastRequest
from ogive.analyses.forecast.run import ANALYSIS, run
from ogive.engine.forecasting.counts import Days
from ogive.engine.forecasting.network import using_weights
from ogive.engine.types import HUB_LEVELS, Array
from ogive.results.fans import Fan
from ogive.series import Kind, Points, Series, infer_frequency
from training.reference import FOLD_WEIGHTS, fold_of


def unseen(file: str) -> AbstractContextManager[None]:
    """Within this block, runs use the weights that never saw this file's country or disease."""
    folder = FOLD_WEIGHTS / fold_of(file)
    needed = ["forecast"] if file.startswith(("w_", "m_")) else ["forecast", "count_filter"]
    if not all((folder / f"{name}.npz").exists() for name in needed):
        sys.exit("Run python -m training --folds and python -m benchmarks.forecast_tuning first.")
    return using_weights(folder)


def dated(days: Days, values: Array, kind: Kind) -> Series:
    points = Points.sorted(days, values, dated=True)
    return Series("benchmark", kind, infer_frequency(points.positions, dated=True), points)


def as_series(outbreak: Outbreak, days: Days) -> Series:
    return dated(outbreak.first + days, outbreak.totals[days], "cumulative")


def run_forecast(series: Series, options: dict[str, Any] | None = None) -> Result:
    request = ANALYSIS.request.model_validate({"kind": "forecast", **(options or {})})
    return ANALYSIS.run(request, Context(series))


def forecast_alone(series: Series, options: dict[str, Any] | None = None) -> Result:
    """The same forecast without its record and other tables, which take most of the time."""
    request = ForecastRequest(kind="forecast", **(options or {}))
    return run(request, Context(series), record=False)


def hub_quantiles(fan: Fan) -> Array:
    return fan.quantiles[:, np.isin(fan.levels, HUB_LEVELS)]


def target_quantiles(result: Result, target: str) -> Array:
    return hub_quantiles(next(fan for fan in result.fans if fan.target == target))
