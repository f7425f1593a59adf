"""Warnings that read the same for a trend and for a diffusion."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ogive.engine.trends import Estimate
from ogive.engine.types import Array, Notice
from ogive.results.fans import Fan

_ENOUGH_PAIRS = 8


def notable_correlation(earlier: Array, later: Array) -> float | None:
    """The correlation of paired residuals, if above 0.3 and beyond chance (one-sided, 2.5%)."""
    size = float(np.linalg.norm(earlier) * np.linalg.norm(later))
    if earlier.size < _ENOUGH_PAIRS or not size:
        return None
    correlation = float(earlier @ later) / size
    return correlation if correlation > max(0.3, 1.96 / math.sqrt(earlier.size)) else None


def correlation_notices(model: str, earlier: Array, later: Array) -> list[Notice]:
    if (correlation := notable_correlation(earlier, later)) is None:
        return []
    message = (
        f"Neighbouring residuals of the best model are correlated ({correlation:.2f}). Its errors, "
        "intervals and weight assume that they are not, so they claim too much precision."
    )
    return [Notice("correlated_residuals", message, model)]


def out_of_range_notices(model: str, estimates: Mapping[str, Estimate]) -> list[Notice]:
    names = [
        name
        for name, found in estimates.items()
        if math.isnan(found.value) or (found.identified and math.isinf(found.upper - found.lower))
    ]
    if not names:
        return []
    message = (
        f"No number can hold the estimate or the interval of {' and '.join(names)}, as happens "
        "when t = 0 lies far from the data. The fit and the forecasts are not affected."
    )
    return [Notice("parameter_out_of_range", message, model)]


def no_covariance_notice(model: str) -> Notice:
    message = (
        "The data do not separate the parameters, so this model has no errors or intervals, "
        "and the ensemble prefers any model that has them."
    )
    return Notice("no_covariance", message, model)


def overflow_notices(fans: Sequence[Fan]) -> list[Notice]:
    message = "Some of the forecast cannot be computed or is beyond any number, and is null."
    models = dict.fromkeys(fan.model for fan in fans if not np.isfinite(fan.quantiles).all())
    return [Notice("forecast_incomplete", message, model) for model in models]
