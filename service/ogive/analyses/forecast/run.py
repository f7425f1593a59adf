"""Run kind `forecast`: the calibrated short-term forecast that dashboards read."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ogive.analyses.contract import Analysis, Context, Result, RunRequest
from ogive.analyses.curves import gls
from ogive.analyses.curves.request import ModelName
from ogive.analyses.forecast.counts import daily_counts, why_not_counts
from ogive.analyses.forecast.operational import forecast_window
from ogive.analyses.forecast.projection import project_curves
from ogive.analyses.window import Window, select_window
from ogive.engine.forecasting.constants import FEWEST_REPORTS, MAX_WEEKS
from ogive.engine.types import Notice
from ogive.errors import InvalidInput
from ogive.results.fans import LEVELS


class ForecastRequest(RunRequest):
    """Daily, weekly and cumulative counts up to 28 days ahead, with the series' recent record."""

    kind: Literal["forecast"] = Field(description="The calibrated short-term forecast.")
    horizon: int | None = Field(
        None,
        ge=1,
        description="In series steps: for counts, up to 28 days (14 by default) or 4 weeks.",
    )
    models: list[ModelName] | None = Field(
        None, min_length=1, description="The curves to project, if the series is not of counts."
    )
    quantiles: list[Annotated[float, Field(ge=0.001, le=0.999)]] = Field(
        default_factory=list,
        max_length=200,
        description="Levels to compute exactly, besides the 23 of forecast hubs and the far tails.",
    )


def check(request: ForecastRequest, context: Context) -> None:
    window = select_window(context.series, request)
    if why_not_counts(window):
        gls.check(_as_gls(request), context)
    else:
        _check_counts(request, window)


def _as_gls(request: ForecastRequest) -> gls.GlsRequest:
    given = request.model_dump(exclude={"kind", "quantiles"}, exclude_unset=True)
    return gls.GlsRequest(kind="gls", **given)


def _check_counts(request: ForecastRequest, window: Window) -> None:
    period = window.days_per_step or 1
    if (request.horizon or 0) * period > 7 * MAX_WEEKS:
        raise InvalidInput(
            "horizon_too_long",
            f"A forecast reaches {7 * MAX_WEEKS} days, which is a horizon of "
            f"{7 * MAX_WEEKS // period} in this series. For a longer projection that is "
            "conditional on a curve, use kind gls.",
            pointer="/horizon",
        )
    counts = daily_counts(window, period)
    if (known := counts.reports_through(len(counts))) < FEWEST_REPORTS:
        raise InvalidInput(
            "too_few_points",
            f"A forecast needs at least {FEWEST_REPORTS} new counts, or {FEWEST_REPORTS + 1} "
            f"totals; these data give {known} new counts.",
        )


def run(request: ForecastRequest, context: Context, *, record: bool = True) -> Result:
    """A backtest, which keeps its own record, leaves out the `record`."""
    window = select_window(context.series, request)
    if reason := why_not_counts(window):
        return project_curves(_as_gls(request), context, window, reason=reason, record=record)
    result = forecast_window(
        window,
        horizon=request.horizon or window.default_horizon,
        levels=np.union1d(LEVELS, np.round(request.quantiles, 9)),
        seed=request.seed,
        record=record,
    )
    if not request.models:
        return result
    message = "Counts are forecast without curves, so models has no effect. Use kind gls for those."
    return replace(result, warnings=[*result.warnings, Notice("models_unused", message)])


ANALYSIS = Analysis(
    ForecastRequest,
    check,
    run,
    tables={
        "forecast": "Quantiles of new counts by day and by week, and of the total",
        "scores": "How forecasts of this series fared in recent weeks, against the flat baseline",
        "hindcasts": "Those past forecasts beside what happened",
        "cleaning": "The recent counts that were not taken as reported, and why",
    },
)
