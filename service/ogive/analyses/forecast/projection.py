"""What a request beyond the calibrated forecaster gets: the ensemble of the curves' projections."""

from dataclasses import replace

from ogive.analyses.contract import Context, Result
from ogive.analyses.curves import gls
from ogive.analyses.forecast.hindcasts import gather
from ogive.analyses.forecast.record import with_record
from ogive.analyses.forecast.rolling import choose_origins, roll
from ogive.analyses.window import Window
from ogive.engine.types import Notice
from ogive.results.fans import ENSEMBLE

_RECORD_ORIGINS = 4
_FEWEST_RECORD_POINTS = 8


def project_curves(
    request: gls.GlsRequest, context: Context, window: Window, *, reason: str, record: bool
) -> Result:
    fitted = gls.run(request, replace(context, progress=lambda share: None))
    message = (
        f"This is a projection of growth curves, not the calibrated forecast, because {reason}. "
        "Its bands hold only if the series follows one of the curves."
    )
    result = Result(
        fitted.data_through,
        {},
        [fan for fan in fitted.fans if fan.model == ENSEMBLE],
        [Notice("curve_projection", message, ENSEMBLE), *fitted.warnings],
    )
    if not record:
        return result
    # Origins half a horizon apart test the whole horizon without reaching far into the past.
    every = max(min(request.horizon or window.default_horizon, window.t.size // 4) // 2, 1)
    origins = choose_origins(
        window, count=_RECORD_ORIGINS, every=every, fewest_points=_FEWEST_RECORD_POINTS
    )
    target = "level" if window.kind == "level" else "cumulative"
    hindcasts = roll(gls.run, request, context, origins).hindcasts
    kept = [each for each in hindcasts if (each.model, each.target) == (ENSEMBLE, target)]
    return with_record(result, gather(kept), window.timeline)
