"""Run kind `forecast`: the calibrated short-term forecast that dashboards read."""

from ogive.analyses.contract import Analysis, Context, Result
from ogive.analyses.forecast.complete import complete
from ogive.analyses.forecast.predict import predict
from ogive.analyses.forecast.prepare import prepare
from ogive.analyses.forecast.request import ForecastRequest, check
from ogive.analyses.forecast.tabulate import tabulate
from ogive.analyses.forecast.wave import TABLES


def run(request: ForecastRequest, context: Context, *, record: bool = True) -> Result:
    """A backtest keeps its own record, and without `record` gets the forecast alone."""
    prepared = prepare(request, context.series, with_record=record)
    known = complete(context, prepared.window, prepared.positions, nowcast=request.nowcast)
    return tabulate(prepared, known, predict(prepared, known, context), context.alerting)


ANALYSIS = Analysis(
    ForecastRequest,
    check,
    run,
    tables={
        "forecast": "Quantiles of new counts by day and by week, and of the total",
        "outlook": "One row: the trend of the last periods, and what the next will bring",
        "alarms": "Each period of the last year, against what was expected from those before it",
        "nowcast": "What the recent periods will come to, beside what they have reported",
        "scores": "How forecasts of this series fared in recent weeks, against the flat baseline",
        "hindcasts": "Those past forecasts beside what happened",
        "cleaning": "The recent counts that were not taken as reported, and why",
        **TABLES,
    },
)
