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
    return [Notice.of("correlated_residuals.best", model, correlation=correlation)]


def out_of_range_notices(model: str, estimates: Mapping[str, Estimate]) -> list[Notice]:
    names = [
        name
        for name, found in estimates.items()
        if math.isnan(found.value) or (found.identified and math.isinf(found.upper - found.lower))
    ]
    return [Notice.of("parameter_out_of_range", model, names=names)] if names else []


def no_covariance_notice(model: str) -> Notice:
    return Notice.of("no_covariance.not_separated", model)


def overflow_notices(fans: Sequence[Fan]) -> list[Notice]:
    models = dict.fromkeys(fan.model for fan in fans if not np.isfinite(fan.quantiles).all())
    return [Notice.of("forecast_incomplete", model) for model in models]
