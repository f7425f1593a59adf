"""The calibrated forecast of a window, as fans, tables and warnings."""

from collections.abc import Callable

import numpy as np

from ogive.analyses.contract import Result
from ogive.analyses.forecast.cleaning import cleaning_notices, cleaning_table
from ogive.analyses.forecast.counts import past_of, times_of
from ogive.analyses.forecast.hindcasts import gather
from ogive.analyses.forecast.outcomes import flat_baselines, hindcasts
from ogive.analyses.forecast.record import with_record
from ogive.analyses.forecast.request import ForecastRequest
from ogive.analyses.forecast.targets import headline_target, target_fans
from ogive.analyses.window import Window
from ogive.engine.forecasting import Past, predict
from ogive.engine.forecasting.constants import FEWEST_REPORTS
from ogive.engine.types import Array, Notice
from ogive.results.fans import ENSEMBLE
from ogive.series.history import History

# Given the window's past up to an observation, and that observation's position, the past to
# forecast from. It must end at the same step.
Completion = Callable[[Past, float], Past]

# In weeks, or in months for a monthly series.
_RECORD_ORIGINS = 8
_RECORD_PERIODS = 2
_SHORT_HISTORY_DAYS = 21
_SHORT_HISTORY_REPORTS = 6


def forecast_window(
    request: ForecastRequest,
    window: Window,
    *,
    record: bool,
    complete: Completion | None = None,
    remainder: Array | None = None,
    settled: History | None = None,
    reported_at: Callable[[float], History] | None = None,
) -> Result:
    """With the series' recent `record`, or without.

    `complete` is called for the present and for each origin of the record. `remainder` holds draws
    of what the last steps will yet gain, a row for each step and a column for each path. The
    record is scored on the `settled` counts, against a baseline made from the window as it was
    `reported_at` each origin's position. Without them, the window itself serves.
    """
    reported = past_of(window)
    origins = _record_origins(window, reported) if record else []
    positions = _positions(window, reported, origins)
    pasts = [reported, *map(reported.through, origins)]
    if complete:
        pasts = list(map(complete, pasts, [window.data_through, *positions]))

    horizon = request.horizon or window.default_horizon
    steps = max(horizon, _RECORD_PERIODS * window.steps_in_period)
    made = predict(pasts, steps, seed=request.seed)
    corrections = made.corrections()
    notices = [*window.notices(), *_history_notices(reported)]
    notices += cleaning_notices(corrections, made.past)
    if request.models:
        message = "Counts are forecast without curves, so models has no effect. Use kind gls."
        notices.append(Notice("models_unused", message))
    result = Result(
        window.data_through,
        {"cleaning": cleaning_table(corrections, window, made.past)},
        target_fans(made, window, reported, horizon, request.levels, remainder),
        notices,
    )
    if not record:
        return result
    times, target = times_of(window, reported, origins), headline_target(reported)
    rows = _RECORD_PERIODS * (window.steps_in_period if target == "level" else 1)
    if reported_at:
        then = zip(map(reported_at, positions), times[:, None], strict=True)
        baselines = np.array([flat_baselines(known, target, t, rows)[0] for known, t in then])
    else:
        baselines = flat_baselines(window, target, times, rows)
    past = made.periods()[1:, :rows]
    tried = hindcasts(settled or window, ENSEMBLE, target, times, past, baselines)
    return with_record(result, gather(tried), window.timeline)


def record_positions(window: Window) -> list[float]:
    """The positions of the origins of the recent record, oldest first."""
    past = past_of(window)
    return _positions(window, past, _record_origins(window, past))


def _positions(window: Window, past: Past, steps: list[int]) -> list[float]:
    at = np.searchsorted(window.t, times_of(window, past, steps) - window.timeline.step / 2)
    return list(window.points.positions[at].tolist())


def _record_origins(window: Window, past: Past) -> list[int]:
    """The last report on or before the end of each recent week or month."""
    grid, period = past.grid, window.steps_in_period
    reports = np.flatnonzero(grid.reported & np.isfinite(grid.values))
    wanted = len(grid) - 1 - period * np.arange(1, _RECORD_ORIGINS + 1)
    found = np.unique(np.searchsorted(reports, wanted, side="right") - 1)
    steps: list[int] = reports[found[found >= FEWEST_REPORTS - 1]].tolist()
    # The baseline needs two periods to have seen a change.
    return [step for step in steps if step + 1 >= 2 * period]


def _history_notices(past: Past) -> list[Notice]:
    steps = len(past.values)
    reports = past.grid.reports_through(steps)
    if reports >= _SHORT_HISTORY_REPORTS and (past.period != "day" or steps >= _SHORT_HISTORY_DAYS):
        return []
    values = "values" if past.measure == "level" else "new counts"
    message = (
        f"There are only {reports} {values}, over {steps} {past.period}s. The trend is little more "
        "than a guess, and the bands are wide to match."
    )
    return [Notice("short_history", message, ENSEMBLE)]
