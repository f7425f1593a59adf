"""What a reader of a trend should be told."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ogive.engine.trends import Estimate, TrendFit
from ogive.engine.types import Array, Notice
from ogive.results.fans import Fan
from ogive.results.fits.doubts import (
    correlation_notices,
    no_covariance_notice,
    notable_correlation,
    out_of_range_notices,
)
from ogive.series import Frequency
from ogive.wording import Message

_SEASONS: dict[Frequency | None, int] = {"day": 7, "month": 12, "quarter": 4}


def no_ceiling_notice(fit: TrendFit, estimates: Mapping[str, Estimate]) -> Notice:
    source = Message("ceiling_from.least_squares" if fit.refined else "ceiling_from.thirds")
    a, theta = estimates["a"].value, estimates["theta"].value
    found = Message("ceiling_found.neither")
    if math.isfinite(a + theta):
        found = Message("ceiling_found.both", a=a, theta=theta)
    return Notice.of("no_ceiling", fit.curve.trend.name, source=source, found=found)


def estimate_notices(fit: TrendFit, estimates: Mapping[str, Estimate]) -> list[Notice]:
    name, t = fit.curve.trend.name, fit.t
    notices = out_of_range_notices(name, estimates)
    if np.isnan(fit.covariance).any():
        notices.append(no_covariance_notice(name))
    elif "K" in estimates and not estimates["K"].identified:
        notices.append(Notice.of("not_identified.ceiling", name))
    if "K" in estimates:
        notices += _ceiling_notices(fit, estimates["K"].value)
    if name == "power" and t[0] > 10 * (t[-1] - t[0]):
        notices.append(Notice.of("distant_origin", name, t=t[0]))
    return notices


def residual_notices(fit: TrendFit, frequency: Frequency | None) -> list[Notice]:
    """Signs that the errors are not the independent ones that the intervals assume."""
    name, errors = fit.curve.trend.name, fit.errors
    notices = correlation_notices(name, errors[:-1], errors[1:])
    if season := _SEASONS.get(frequency):
        # In the changes, a slow wander of the residuals cannot pass for a season.
        t, changes = fit.t[1:], np.diff(errors)
        earlier, later = changes[np.isin(t + season, t)], changes[np.isin(t - season, t)]
        if earlier.size == later.size and (found := notable_correlation(earlier, later)):
            unit = Message(f"periods.{frequency}")
            notices.append(
                Notice.of("seasonal_residuals", name, season=season, unit=unit, found=found)
            )
    return notices


def sign_notices(fans: Sequence[Fan], values: Array) -> list[Notice]:
    """Trends that carry values which were never negative down through zero."""
    return [
        Notice.of("trend_reaches_zero", fan.model)
        for fan in fans
        if values.min() >= 0 and (fan.quantiles[:, fan.levels == 0.5] <= 0).any()
    ]


def _ceiling_notices(fit: TrendFit, ceiling: float) -> list[Notice]:
    name, last = fit.curve.trend.name, fit.observed[-1]
    if fit.curve.rate(fit.t[-1:])[0] < 0:
        return [Notice.of("falls_to_floor", name)]
    if ceiling < last:
        return [Notice.of("ceiling_below_data", name, ceiling=ceiling, last=last)]
    return []
