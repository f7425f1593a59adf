"""Stage 4 of a forecast: turn the prediction into fans, tables and warnings."""

from dataclasses import replace

import numpy as np

from ogive.analyses.contract import Result
from ogive.analyses.forecast.alarms import alarms_table
from ogive.analyses.forecast.cleaning import cleaning_notices, cleaning_table
from ogive.analyses.forecast.complete import Completions
from ogive.analyses.forecast.hindcasts import Hindcast, gather
from ogive.analyses.forecast.nowcast_notices import completion_notices, incomplete_end_notices
from ogive.analyses.forecast.nowcast_table import nowcast_fans
from ogive.analyses.forecast.outcomes import flat_baselines, hindcasts
from ogive.analyses.forecast.past import times_of
from ogive.analyses.forecast.predict import RECORD_PERIODS, Calibrated, Projected
from ogive.analyses.forecast.prepare import Prepared
from ogive.analyses.forecast.record import with_record
from ogive.analyses.forecast.targets import headline_target, target_fans
from ogive.analyses.forecast.wave import with_waves
from ogive.engine.forecasting import Past
from ogive.engine.types import Array, Notice
from ogive.results.fans import ENSEMBLE
from ogive.series.alerting import DEFAULTS, Alerting
from ogive.wording import Message

_SHORT_HISTORY_DAYS = 21
_SHORT_HISTORY_REPORTS = 6


def tabulate(
    prepared: Prepared,
    known: Completions,
    made: Calibrated | Projected,
    alerting: Alerting = DEFAULTS,
) -> Result:
    request, window, present = prepared.request, prepared.window, known.present
    remainders = present.draw_remainders(request.seed)
    if isinstance(made, Projected):
        fans = [fan for fan in made.fitted.fans if fan.model == ENSEMBLE]
        notices = [Notice.of("curve_projection", ENSEMBLE, reason=made.reason)]
        result = Result(made.fitted.data_through, {}, fans, [*notices, *made.fitted.warnings])
    else:
        result = _forecast(prepared, made, remainders)
    if not prepared.with_record:
        return result

    result = with_record(result, gather(_record(prepared, known, made)), window.timeline)
    notices = [*result.warnings, *completion_notices(present)]
    if known.end_is_untold:
        notices += incomplete_end_notices(window)
    nowcast = nowcast_fans(present, remainders, request.levels)
    tables = {**result.tables, "alarms": alarms_table(known, alerting)}
    result = replace(result, tables=tables, nowcast=nowcast, warnings=notices)
    completed = present.completed if present.open_steps else None
    return with_waves(result, window, completed, present.doubt)


def _forecast(prepared: Prepared, made: Calibrated, remainders: Array | None) -> Result:
    request, window, prediction = prepared.request, prepared.window, made.prediction
    corrections = prediction.corrections()
    notices = [*window.notices(), *_history_notices(made.reported)]
    notices += cleaning_notices(corrections, prediction.past, window)
    notices += [Notice.of("models_unused")] if request.models else []
    return Result(
        window.data_through,
        {"cleaning": cleaning_table(corrections, window, prediction.past)},
        target_fans(
            prediction, window, made.reported, prepared.horizon, request.levels, remainders
        ),
        notices,
    )


def _record(prepared: Prepared, known: Completions, made: Calibrated | Projected) -> list[Hindcast]:
    """The ensemble's past forecasts of one target, beside the counts that have settled.

    The baseline too is made from the counts as they were reported at each origin.
    """
    window = prepared.window
    if isinstance(made, Projected):
        wanted = ENSEMBLE, "level" if window.kind == "level" else "cumulative"
        return [each for each in made.hindcasts if (each.model, each.target) == wanted]
    times = times_of(window, made.reported, prepared.origins)
    target = headline_target(made.reported)
    rows = RECORD_PERIODS * (window.steps_in_period if target == "level" else 1)
    if known.past:
        then = zip(known.past, times[:, None], strict=True)
        baselines = np.array([flat_baselines(one.reported, target, t, rows)[0] for one, t in then])
    else:
        baselines = flat_baselines(window, target, times, rows)
    past = made.prediction.periods()[1:, :rows] / window.days_averaged
    return hindcasts(known.present.settled(), ENSEMBLE, target, times, past, baselines)


def _history_notices(past: Past) -> list[Notice]:
    steps = len(past.values)
    reports = past.grid.reports_through(steps)
    if reports >= _SHORT_HISTORY_REPORTS and (past.period != "day" or steps >= _SHORT_HISTORY_DAYS):
        return []
    case = "levels" if past.measure == "level" else "counts"
    fields = {"reports": reports, "steps": steps, "periods": Message(f"periods.{past.period}")}
    return [Notice.of(f"short_history.{case}", ENSEMBLE, **fields)]
