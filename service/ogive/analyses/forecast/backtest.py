"""Run kind `backtest`: how a forecast, fit or gls request would have fared from past origins."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import Annotated, Any, Literal

from pydantic import Field

from ogive.analyses.contract import Analysis, Context, Result, RunRequest
from ogive.analyses.curves import fit, gls
from ogive.analyses.curves.request import ModelName
from ogive.analyses.forecast import request as forecast
from ogive.analyses.forecast.complete import complete
from ogive.analyses.forecast.hindcasts import Trials, gather, hindcasts_table, scores_table
from ogive.analyses.forecast.rolling import choose_origins, roll
from ogive.analyses.forecast.run import run as run_forecast
from ogive.analyses.window import Window, select_window
from ogive.engine.types import EstimationError, Notice
from ogive.errors import InvalidInput
from ogive.results.fans import ENSEMBLE
from ogive.series.editions import Editions
from ogive.wording import Message

Tested = forecast.ForecastRequest | fit.FitRequest | gls.GlsRequest

_CHECKS: dict[str, Callable[[Any, Context], None]] = {
    "forecast": forecast.check,
    "fit": fit.check,
    "gls": gls.check,
}
_RUNS: dict[str, Callable[[Any, Context], Result]] = {
    "forecast": partial(run_forecast, record=False),
    "fit": fit.run,
    "gls": gls.run,
}
_SET_BY_THE_BACKTEST = ("start", "end", "as_of", "first_t")
# Origins times steps, which bounds the rows of `hindcasts` for each model and target.
_MOST_FORECASTS = 20_000


class BacktestRequest(RunRequest):
    """Forecast from rolling past origins, and score that against what happened."""

    kind: Literal["backtest"] = Field(description="Scores from rolling origins.")
    request: Annotated[Tested, Field(discriminator="kind")] | None = Field(
        None,
        description="The forecast, fit or gls request to test. By default the forecaster, or a "
        "fit if models is given.",
        examples=[{"kind": "gls", "models": ["gompertz"]}],
    )
    models: list[ModelName] | None = Field(
        None, min_length=1, description="The curves to test; short for models within request."
    )
    origins: int = Field(20, ge=1, le=1000, description="How many origins, at most.")
    every: int | None = Field(
        None, ge=1, le=10_000, description="Steps between origins: 7 for days, else 1 by default."
    )
    min_points: int | None = Field(
        None, ge=2, description="Fewest points up to an origin: 21 for days, else 6 by default."
    )
    replay: bool = Field(
        False,
        description="Forecast from the data as first known at each origin, not as corrected, "
        "and nowcast from the revisions before it.",
    )

    def tested(self) -> Tested:
        default = fit.FitRequest(kind="fit") if self.models else None
        inner = self.request or default or forecast.ForecastRequest(kind="forecast")
        shared = {"start", "end", "first_t"} | ({"horizon", "seed", "models"} & _given(self))
        return inner.model_copy(update={name: getattr(self, name) for name in shared})


def _given(request: RunRequest) -> set[str]:
    """By value, since a stored request names every field."""
    return set(request.model_dump(exclude_defaults=True))


def check(request: BacktestRequest, context: Context) -> None:
    window = select_window(context.series, request)
    inner = _given(request.request) if request.request else set()
    for name in _SET_BY_THE_BACKTEST:
        if name in inner:
            raise InvalidInput("invalid_request.of_backtest", name=name, pointer=f"/request/{name}")
    for name in sorted(inner & _given(request) - {"kind"}):
        if getattr(request, name) != getattr(request.request, name):
            raise InvalidInput("invalid_request.given_twice", name=name, pointer=f"/request/{name}")
    tested = request.tested()
    try:
        _CHECKS[tested.kind](tested, context)
    except InvalidInput as error:
        pointer = str(error.members.get("pointer", "/"))
        if pointer.split("/")[1] in inner:
            error.members["pointer"] = f"/request{pointer}"
        raise
    if len(_origins(request, window)) * (tested.horizon or 0) > _MOST_FORECASTS:
        raise InvalidInput("invalid_request.many_origins", most=_MOST_FORECASTS, pointer="/origins")


def _origins(request: BacktestRequest, window: Window) -> list[float]:
    every = request.every or window.steps_in_period
    fewest = request.min_points or (21 if window.is_daily else 6)
    origins = choose_origins(window, count=request.origins, every=every, fewest_points=fewest)
    if not origins:
        raise InvalidInput(
            "too_few_points.origin",
            fewest=fewest,
            every=every,
            points=window.t.size,
            pointer="/min_points",
        )
    return origins


def run(request: BacktestRequest, context: Context) -> Result:
    window = select_window(context.series, request)
    origins, tested = _origins(request, window), request.tested()
    replay = _Replay(context) if request.replay else None
    rolled = roll(_RUNS[tested.kind], tested, context, origins, known_at=replay)
    notices = window.notices()
    if rolled.failures:
        position, cause = next(iter(rolled.failures.items()))
        failed, at = len(rolled.failures), window.points.label(position)
        notice = Notice.of("origins_failed", failed=failed, of=len(origins), at=at, cause=cause)
        if failed == len(origins):
            raise EstimationError(notice.message)
        notices.append(notice)
    if replay and replay.hindsight:
        notices.append(Notice.of("replay_incomplete", late=replay.hindsight, of=len(origins)))
    trials = gather(rolled.hindcasts)
    if not trials:
        raise EstimationError(Message("cannot_estimate.no_outcomes"))
    notices += _outcome_notices(context, window, trials)
    tables = {"scores": scores_table(trials), "hindcasts": hindcasts_table(trials, window.timeline)}
    return Result(window.data_through, tables, (), [*notices, *_score_notices(trials)])


class _Replay:
    """What was first known at an origin; counts the origins whose points came late."""

    def __init__(self, context: Context) -> None:
        if context.first_reported is None:
            raise InvalidInput("no_revisions", pointer="/replay")
        self._context, self._first_reported = context, context.first_reported
        self.hindsight = 0

    def __call__(self, position: float) -> Context:
        points = self._first_reported(position)
        self.hindsight += bool((points.positions > position).any())
        series = replace(self._context.series, points=points)
        editions = partial(self._editions_reaching, position) if self._context.editions else None
        return Context(series, self._context.related, editions=editions)

    @cached_property
    def _editions(self) -> Editions:
        assert self._context.editions
        return self._context.editions(-math.inf)

    def _editions_reaching(self, position: float, since: float) -> Editions:
        stored = self._editions
        return stored.through(stored.first_reaching(position)).since(since)


def _outcome_notices(context: Context, window: Window, trials: list[Trials]) -> list[Notice]:
    settled = complete(context, window).present.settled()
    if max(each.t.max() for each in trials) <= settled.t[-1] + window.timeline.step / 2:
        return []
    return [Notice.of("outcomes_incomplete", after=window.points.label(settled.data_through))]


def _score_notices(trials: list[Trials]) -> list[Notice]:
    notices = []
    most = {each.target: each.step.size for each in sorted(trials, key=lambda t: t.step.size)}
    for model in dict.fromkeys(each.model for each in trials if each.step.size < most[each.target]):
        notices.append(Notice.of("fewer_cases", model, name=model))
    beaten = [
        each.target for each in trials if each.model == ENSEMBLE and each.overall.relative_wis >= 1
    ]
    if beaten:
        notices.append(Notice.of("not_better_than_baseline.targets", ENSEMBLE, targets=beaten))
    return notices


ANALYSIS = Analysis(
    BacktestRequest,
    check,
    run,
    tables={
        "scores": "Errors, WIS and coverage by model, target and step, against the flat baseline",
        "hindcasts": "Each past forecast beside what happened",
    },
)
