"""Stage 3 of a forecast: run the calibrated forecaster, or else project curves."""

from dataclasses import dataclass, replace

import numpy as np

from ogive.analyses.contract import Context, Result
from ogive.analyses.curves import gls
from ogive.analyses.forecast.complete import Completion, Completions
from ogive.analyses.forecast.hindcasts import Hindcast
from ogive.analyses.forecast.past import past_of
from ogive.analyses.forecast.prepare import Prepared
from ogive.analyses.forecast.rolling import choose_origins, roll
from ogive.engine import forecasting
from ogive.engine.forecasting import Past, Prediction
from ogive.engine.forecasting.constants import FEWEST_REPORTS
from ogive.wording import Message

# How far ahead the record is scored, in weeks or months.
RECORD_PERIODS = 2
# An error in the last period also bends the trend, so it moves the forecast by more than itself.
_DOUBT_FACTOR = 1.5
_CURVE_ORIGINS = 4
_FEWEST_CURVE_POINTS = 8


@dataclass(frozen=True)
class Calibrated:
    """The `prediction` from the present and each origin, and the past as `reported`."""

    prediction: Prediction
    reported: Past


@dataclass(frozen=True)
class Projected:
    """A `gls` run, the same from a few earlier origins, and the `reason` for using curves."""

    fitted: Result
    hindcasts: list[Hindcast]
    reason: Message


def predict(prepared: Prepared, known: Completions, context: Context) -> Calibrated | Projected:
    if isinstance(reported := prepared.method, Message):
        return _project(prepared, known.present, context, reported)
    pasts = [reported, *map(reported.through, prepared.origins)]
    if known.past or known.present.open_steps:
        pasts = list(map(_as_known, pasts, [known.present, *known.past]))
    steps = max(prepared.horizon, RECORD_PERIODS * prepared.window.steps_in_period)
    return Calibrated(forecasting.predict(pasts, steps, seed=prepared.request.seed), reported)


def _as_known(todays: Past, then: Completion) -> Past:
    """The past as it was known and completed at an origin. If that is too short, today's."""
    past = past_of(then.completed)
    if past.grid.reports_through(len(past.values)) < FEWEST_REPORTS:
        return todays
    # A level may once have been negative by mistake.
    values = np.maximum(past.values, 0) if past.measure == "level" else past.values
    return replace(past, values=values, doubt=_DOUBT_FACTOR * then.doubt)


def _project(prepared: Prepared, present: Completion, context: Context, why: Message) -> Projected:
    """Curves are fitted to the completed values, as if those were certain."""
    request, window = prepared.request.as_gls(), present.completed
    if present.open_steps:
        points = context.series.points.updated_by(window.points)
        series = replace(context.series, points=points, measure=window.meaning.measure)
        context = replace(context, series=series)
    fitted = gls.run(request, replace(context, progress=lambda share: None))
    if not prepared.with_record:
        return Projected(fitted, [], why)
    # Origins half a horizon apart test the whole horizon without reaching far into the past.
    every = max(min(prepared.horizon, window.t.size // 4) // 2, 1)
    origins = choose_origins(
        window, count=_CURVE_ORIGINS, every=every, fewest_points=_FEWEST_CURVE_POINTS
    )
    return Projected(fitted, roll(gls.run, request, context, origins).hindcasts, why)
