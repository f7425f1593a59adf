"""Run kind `forecast`: the calibrated short-term forecast that dashboards read."""

from dataclasses import replace

import numpy as np

from ogive.analyses.contract import Analysis, Context, Result
from ogive.analyses.forecast.completion import Completion, Completions, complete_window
from ogive.analyses.forecast.counts import past_of
from ogive.analyses.forecast.nowcast_notices import completion_notices, incomplete_end_notices
from ogive.analyses.forecast.nowcast_table import nowcast_fans
from ogive.analyses.forecast.operational import forecast_window, record_positions
from ogive.analyses.forecast.projection import project_curves
from ogive.analyses.forecast.request import ForecastRequest, check, why_curves
from ogive.analyses.forecast.wave import TABLES, with_waves
from ogive.analyses.window import select_window
from ogive.engine.forecasting import Past
from ogive.engine.forecasting.constants import FEWEST_REPORTS
from ogive.engine.types import Array

# An error in the last period also bends the trend, so it moves the forecast by more than itself.
_CARRIED = 1.5


def run(request: ForecastRequest, context: Context, *, record: bool = True) -> Result:
    """A backtest keeps its own record, and without `record` gets the forecast alone."""
    window = select_window(context.series, request)
    reason = why_curves(request, window)
    origins = record_positions(window) if record and not reason else []
    known = complete_window(context, window, origins, nowcast=request.nowcast)
    present = known.present
    remainders = present.draw_remainders(request.seed)
    if reason:
        result = _project(request, context, present, reason=reason, record=record)
    else:
        result = _forecast(request, known, remainders, record=record)
    if not record:
        return result

    notices = completion_notices(present)
    if not known.tells_completeness and window.data_through == context.series.points.positions[-1]:
        notices += incomplete_end_notices(window)
    result = replace(
        result,
        nowcast=nowcast_fans(present, remainders, request.levels),
        warnings=[*result.warnings, *notices],
    )
    completed = present.completed if present.open_steps else None
    return with_waves(result, window, completed, present.doubt)


def _forecast(
    request: ForecastRequest, known: Completions, remainders: Array | None, *, record: bool
) -> Result:
    window = known.present.reported
    if not (known.past or known.present.open_steps):
        return forecast_window(request, window, record=record)
    by_position = {**known.past, window.data_through: known.present}

    def complete(todays: Past, position: float) -> Past:
        then = by_position[position]
        past = past_of(then.completed)
        if past.grid.reports_through(len(past.values)) < FEWEST_REPORTS:
            return todays
        # A level may once have been negative by mistake.
        values = np.maximum(past.values, 0) if window.kind == "level" else past.values
        return replace(past, values=values, measure=todays.measure, doubt=_CARRIED * then.doubt)

    return forecast_window(
        request,
        window,
        record=record,
        complete=complete,
        remainder=remainders,
        settled=known.present.settled(),
        reported_at=lambda position: by_position[position].reported,
    )


def _project(
    request: ForecastRequest, context: Context, present: Completion, *, reason: str, record: bool
) -> Result:
    """Curves are fitted to the completed values, as if those were certain."""
    window = present.completed
    if present.open_steps:
        points = context.series.points.updated_by(window.points)
        context = replace(context, series=replace(context.series, points=points))
    return project_curves(request.as_gls(), context, window, reason=reason, record=record)


ANALYSIS = Analysis(
    ForecastRequest,
    check,
    run,
    tables={
        "forecast": "Quantiles of new counts by day and by week, and of the total",
        "outlook": "One row: the next period, its direction, and its chance of exceeding the usual",
        "nowcast": "What the recent periods will come to, beside what they have reported",
        "scores": "How forecasts of this series fared in recent weeks, against the flat baseline",
        "hindcasts": "Those past forecasts beside what happened",
        "cleaning": "The recent counts that were not taken as reported, and why",
        **TABLES,
    },
)
