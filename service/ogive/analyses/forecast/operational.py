"""The operational forecast of a window of counts, as fans, tables and warnings."""

import math
from datetime import date

import numpy as np

from ogive.analyses.contract import Result
from ogive.analyses.forecast.cleaning import cleaning_notices, cleaning_table
from ogive.analyses.forecast.counts import daily_counts
from ogive.analyses.forecast.hindcasts import gather
from ogive.analyses.forecast.outcomes import flat_baseline, hindcast
from ogive.analyses.forecast.record import with_record
from ogive.analyses.forecast.request import ForecastRequest
from ogive.analyses.window import Window
from ogive.engine.forecasting import DailyCounts, Forecast, forecast
from ogive.engine.forecasting.constants import FEWEST_REPORTS
from ogive.engine.types import HUB_LEVELS, Array, Notice
from ogive.results.fans import ENSEMBLE, LEVELS, Fan, Target

_RECORD_ORIGINS = 8
_RECORD_WEEKS = 2
# The baseline needs two weeks to have seen a change.
_FEWEST_RECORD_DAYS = 14
_SHORT_HISTORY_DAYS = 21
_SHORT_HISTORY_REPORTS = 6
_SATURDAY = 5


def forecast_window(request: ForecastRequest, window: Window, *, record: bool) -> Result:
    horizon = request.horizon or window.default_horizon
    levels = np.union1d(LEVELS, np.round(request.quantiles, 9))
    period = window.days_per_step or 1
    counts = daily_counts(window, period)
    origins = _record_origins(counts) if record else []
    weeks = max(math.ceil(horizon * period / 7), _RECORD_WEEKS)
    made = forecast(counts, weeks=weeks, seed=request.seed, past_origins=origins)
    corrections = made.corrections()
    notices = [*window.notices(), *_history_notices(counts), *cleaning_notices(corrections, counts)]
    if request.models:
        message = "Counts are forecast without curves, so models has no effect. Use kind gls."
        notices.append(Notice("models_unused", message))
    result = Result(
        window.data_through,
        {"cleaning": cleaning_table(corrections, window, counts)},
        _fans(made, window, horizon, levels),
        notices,
    )
    if not record:
        return result
    hindcasts = []
    for day, weekly in zip(origins, made.past.quantiles(HUB_LEVELS), strict=True):
        quantiles = weekly[:_RECORD_WEEKS]
        origin = float(window.t[-1]) - (len(counts) - 1 - day) / period * window.timeline.step
        baseline = flat_baseline(window, "weekly", origin, _RECORD_WEEKS)
        hindcasts.append(hindcast(window, ENSEMBLE, "weekly", origin, quantiles, baseline))
    return with_record(result, gather(hindcasts), window.timeline)


def _record_origins(counts: DailyCounts) -> list[int]:
    """The last report on or before the same weekday in each recent week."""
    reports = np.flatnonzero(counts.reported & np.isfinite(counts.values))
    wanted = len(counts) - 1 - 7 * np.arange(1, _RECORD_ORIGINS + 1)
    found = np.unique(np.searchsorted(reports, wanted, side="right") - 1)
    days: list[int] = reports[found[found >= FEWEST_REPORTS - 1]].tolist()
    return [day for day in days if day + 1 >= _FEWEST_RECORD_DAYS]


def _fans(made: Forecast, window: Window, horizon: int, levels: Array) -> list[Fan]:
    timeline, total = window.timeline, float(window.totals[-1])
    by_week = window.days_per_step == 7
    steps_in_week = 1 if by_week else 7

    def fan(target: Target, steps: Array, quantiles: Array, floor: float = 0.0) -> Fan:
        t = window.t[-1] + timeline.step * steps
        return Fan(ENSEMBLE, target, t, timeline.dates(t), levels, quantiles[: t.size], floor)

    steps = np.arange(1.0, horizon + 1)
    week_ends = steps[::steps_in_week] + steps_in_week - 1
    weekly = made.weekly(levels)
    fans = [
        fan("incident", steps, weekly if by_week else made.daily(levels)),
        fan("cumulative", steps, total + made.accumulated(levels, by_week=by_week), total),
        fan("weekly", week_ends, weekly),
    ]
    if timeline.dated:
        elapsed = (date.fromordinal(int(window.data_through)).weekday() - _SATURDAY) % 7
        if not (by_week and elapsed):
            rest = made.calendar_weeks(7 - elapsed, levels)
            rest[0] = np.maximum(rest[0] + _observed(made, elapsed), 0)
            fans.append(fan("epiweek", week_ends - elapsed, rest))
    return fans


def _observed(made: Forecast, days: int) -> float:
    """The count in the last `days` days; one that has no count is taken at the present rate."""
    known = made.counts.evenly()[::-1][:days]
    known = known[np.isfinite(known)]
    return float(np.round(known.sum() + (days - known.size) * made.rate))


def _history_notices(counts: DailyCounts) -> list[Notice]:
    reports = counts.reports_through(len(counts))
    if len(counts) >= _SHORT_HISTORY_DAYS and reports >= _SHORT_HISTORY_REPORTS:
        return []
    message = (
        f"There are only {reports} new counts, over {len(counts)} days. The trend is little more "
        "than a guess, and the bands are wide to match."
    )
    return [Notice("short_history", message, ENSEMBLE)]
