"""What a forecast run may ask for, and which requests the calibrated forecaster takes."""

from typing import Annotated, Literal

from pydantic import Field

from ogive.analyses.contract import Context, RunRequest
from ogive.analyses.curves import gls
from ogive.analyses.curves.request import ModelName
from ogive.analyses.forecast.counts import daily_counts, why_not_counts
from ogive.analyses.window import Window, select_window
from ogive.engine.forecasting.constants import FEWEST_REPORTS, MAX_WEEKS
from ogive.errors import InvalidInput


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
    nowcast: bool = Field(
        True, description="Complete the recent counts; false takes the counts as reported."
    )

    def as_gls(self) -> gls.GlsRequest:
        given = self.model_dump(exclude={"kind", "quantiles", "nowcast"}, exclude_unset=True)
        return gls.GlsRequest(kind="gls", **given)


def check(request: ForecastRequest, context: Context) -> None:
    window = select_window(context.series, request)
    if why_curves(request, window):
        gls.check(request.as_gls(), context)
    else:
        _check_counts(request, window)


def why_curves(request: ForecastRequest, window: Window) -> str | None:
    """Why this request gets a projection of curves, as a clause; None if it does not."""
    return why_not_counts(window)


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
