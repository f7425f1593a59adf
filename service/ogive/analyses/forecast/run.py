"""Run kind `forecast`: the calibrated short-term forecast that dashboards read."""

from ogive.analyses.contract import Analysis, Context, Result
from ogive.analyses.forecast.operational import forecast_window
from ogive.analyses.forecast.projection import project_curves
from ogive.analyses.forecast.request import ForecastRequest, check, why_curves
from ogive.analyses.forecast.wave import TABLES, with_waves
from ogive.analyses.window import select_window


def run(request: ForecastRequest, context: Context, *, record: bool = True) -> Result:
    """A backtest, which keeps its own record, leaves out the `record`."""
    window = select_window(context.series, request)
    if reason := why_curves(request, window):
        result = project_curves(request.as_gls(), context, window, reason=reason, record=record)
    else:
        result = forecast_window(request, window, record=record)
    return with_waves(result, window) if record else result


ANALYSIS = Analysis(
    ForecastRequest,
    check,
    run,
    tables={
        "forecast": "Quantiles of new counts by day and by week, and of the total",
        "outlook": "One row: the next period, its direction, and its chance of exceeding the usual",
        "scores": "How forecasts of this series fared in recent weeks, against the flat baseline",
        "hindcasts": "Those past forecasts beside what happened",
        "cleaning": "The recent counts that were not taken as reported, and why",
        **TABLES,
    },
)
