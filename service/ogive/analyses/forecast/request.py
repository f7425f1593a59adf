"""What a forecast run may ask for, and which requests the calibrated forecaster takes."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ogive.analyses.contract import Context, RunRequest
from ogive.analyses.curves import gls
from ogive.analyses.curves.request import ModelName
from ogive.analyses.forecast.past import measure_of, past_of, period_of, why_no_past
from ogive.analyses.window import Window, select_window
from ogive.engine.forecasting.constants import FEWEST_REPORTS, FURTHEST
from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.results.fans import LEVELS
from ogive.wording import Message

# A larger share of negative new values is no longer the odd correction.
_MOST_CORRECTIONS = 0.2


class ForecastRequest(RunRequest):
    """Counts, rates or levels by day, week or month, with the series' recent record."""

    kind: Literal["forecast"] = Field(description="The calibrated short-term forecast.")
    horizon: int | None = Field(
        None,
        ge=1,
        description="In series steps: up to 28 days (default 14), 13 weeks (4) or 36 months (12).",
    )
    models: list[ModelName] | None = Field(
        None,
        min_length=1,
        description="Curves to project instead, except for daily or weekly counts.",
    )
    quantiles: list[Annotated[float, Field(ge=0.001, le=0.999)]] = Field(
        default_factory=list,
        max_length=200,
        description="Levels to compute exactly, besides the 23 of forecast hubs and the far tails.",
    )
    nowcast: bool = Field(
        True, description="Complete the recent counts; false takes the counts as reported."
    )

    @property
    def levels(self) -> Array:
        """Those that every fan holds, and the `quantiles` asked for."""
        return np.union1d(LEVELS, np.round(self.quantiles, 9))

    def as_gls(self) -> gls.GlsRequest:
        given = self.model_dump(exclude={"kind", "quantiles", "nowcast"}, exclude_unset=True)
        return gls.GlsRequest(kind="gls", **given)


def check(request: ForecastRequest, context: Context) -> None:
    window = select_window(context.series, request)
    if why_curves(request, window):
        gls.check(request.as_gls(), context)
    else:
        _check_counts(request, window)


def why_curves(request: ForecastRequest, window: Window) -> Message | None:
    """Why this request gets a projection of curves, as a clause; None if it does not.

    Daily and weekly counts never get one: a request that is beyond the forecaster is refused.
    """
    if reason := why_no_past(window):
        return reason
    period, measure = period_of(window) or "day", measure_of(window)
    if measure == "count" and period != "month":
        return None
    if request.models:
        return Message("why_curves.models")
    if (request.horizon or 0) > FURTHEST[period]:
        return Message(
            "why_curves.horizon", most=FURTHEST[period], periods=Message(f"periods.{period}")
        )
    grid = past_of(window).grid
    if grid.reports_through(len(grid)) < FEWEST_REPORTS:
        return Message("why_curves.few", fewest=FEWEST_REPORTS)
    if np.mean(grid.values < 0) > (0 if measure == "level" else _MOST_CORRECTIONS):
        return Message("why_curves.negative")
    return None


def _check_counts(request: ForecastRequest, window: Window) -> None:
    past = past_of(window)
    if (request.horizon or 0) > FURTHEST[past.period]:
        most, periods = FURTHEST[past.period], Message(f"periods.{past.period}")
        raise InvalidInput("horizon_too_long", most=most, periods=periods, pointer="/horizon")
    if (known := past.grid.reports_through(len(past.values))) < FEWEST_REPORTS:
        raise InvalidInput(
            "too_few_points.forecast", counts=FEWEST_REPORTS, totals=FEWEST_REPORTS + 1, known=known
        )
