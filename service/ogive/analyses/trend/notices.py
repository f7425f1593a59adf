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

_SEASONS: dict[Frequency | None, int] = {"day": 7, "month": 12, "quarter": 4}


def no_ceiling_notice(fit: TrendFit, estimates: Mapping[str, Estimate]) -> Notice:
    source = "Least squares gives" if fit.refined else "The sums of the thirds give"
    a, theta = estimates["a"].value, estimates["theta"].value
    found = f"a = {a:.6g} and theta = {theta:.6g}" if math.isfinite(a + theta) else "neither"
    message = f"{source} no ceiling: that takes a > 0 and 0 < theta < 1, and the fit has {found}."
    return Notice("no_ceiling", message, fit.curve.trend.name)


def estimate_notices(fit: TrendFit, estimates: Mapping[str, Estimate]) -> list[Notice]:
    name, t = fit.curve.trend.name, fit.t
    notices = out_of_range_notices(name, estimates)
    if np.isnan(fit.covariance).any():
        notices.append(no_covariance_notice(name))
    elif "K" in estimates and not estimates["K"].identified:
        message = "The data are also consistent with no ceiling, so K's interval is open."
        notices.append(Notice("not_identified", message, name))
    if "K" in estimates:
        notices += _ceiling_notices(fit, estimates["K"].value)
    if name == "power" and t[0] > 10 * (t[-1] - t[0]):
        message = (
            f"The power trend depends on where t = 0 lies, and t starts at {t[0]:.12g}. "
            "If those are calendar years, send dates, or number the periods from 1."
        )
        notices.append(Notice("distant_origin", message, name))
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
            message = (
                f"The residuals repeat every {season} {frequency}s (correlation {found:.2f}). "
                "A trend has no seasons: its forecast is for an average period."
            )
            notices.append(Notice("seasonal_residuals", message, name))
    return notices


def sign_notices(fans: Sequence[Fan], values: Array) -> list[Notice]:
    """Trends that carry values which were never negative down through zero."""
    message = "The trend reaches zero within the horizon, and says nothing useful from there on."
    return [
        Notice("trend_reaches_zero", message, fan.model)
        for fan in fans
        if values.min() >= 0 and (fan.quantiles[:, fan.levels == 0.5] <= 0).any()
    ]


def _ceiling_notices(fit: TrendFit, ceiling: float) -> list[Notice]:
    name, last = fit.curve.trend.name, fit.observed[-1]
    if fit.curve.rate(fit.t[-1:])[0] < 0:
        return [Notice("falls_to_floor", "The trend falls: K is its floor, not a ceiling.", name)]
    if ceiling < last:
        message = f"The ceiling K = {ceiling:.6g} is below the last value, {last:.6g}."
        return [Notice("ceiling_below_data", message, name)]
    return []
