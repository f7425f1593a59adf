"""Fit each model that a request asks for, and gather the result."""

from collections.abc import Callable

import numpy as np

from ogive.analyses.contract import Context, Result
from ogive.analyses.curves import notices, tables
from ogive.analyses.curves.projections import project
from ogive.analyses.curves.request import CurveRequest
from ogive.analyses.models import fit_each
from ogive.analyses.window import Window, select_window
from ogive.engine import EstimationError, Fit, diagnose, second_wave
from ogive.engine.types import Array
from ogive.results.ranking import rank

# Below this weight the exponential does not describe the data, and nor does its doubling time.
_PLAUSIBLE = 0.01


def run_curves(request: CurveRequest, context: Context, estimate: Callable[..., Fit]) -> Result:
    window = select_window(context.series, request)

    def fit_one(model: str) -> Fit:
        fixed, bounds = request.constraints(model, window)
        is_level = window.kind == "level"
        return estimate(window, model, fixed=fixed, bounds=bounds, level=is_level)

    fitted, failures = fit_each(request.model_names(window), fit_one, context)
    if not (fits := list(fitted.values())):
        causes = dict.fromkeys(failure.message for failure in failures)
        raise EstimationError(" ".join(["No model fits.", *causes]))
    ranking = rank({fit.model: tables.score(fit) for fit in fits}, failures, tables.WEIGHTS)
    weights = np.array(list(ranking.weights.values()))
    horizon = request.horizon or window.default_horizon
    fans = project(fits, weights, window, horizon=horizon, seed=request.seed)
    checks = {fit.model: diagnose(fit) for fit in fits}
    lull = second_wave(window.t, _accumulated(window))
    made = {
        "parameters": tables.parameters(fits, window, has_second_wave=lull is not None),
        "inflections": tables.inflections(fits, window.timeline),
        "weights": ranking.table,
        "fitted": tables.fitted(fits, window),
        "diagnostics": tables.diagnostics(checks),
    }
    found = [*window.notices(), *notices.about_series(window, fits, lull)]
    found += failures
    for at in np.argsort(-weights, kind="stable").tolist():
        found += [*fits[at].notices, *notices.about_final_size(window, fits[at])]
    best = fits[int(np.argmax(weights))]
    found += notices.about_best_fit(best, checks[best.model], is_gls=request.kind == "gls")
    found += [*notices.about_projections(fans), notices.CONDITIONAL]

    epidemic = [fit for fit in fits if fit.model == "sir"]
    for fit, weight in zip(fits, weights, strict=True):
        is_asked_for = request.models or request.infectious_period
        if fit.model == "exponential" and (is_asked_for or weight >= _PLAUSIBLE):
            epidemic.insert(0, fit)
            found += [notices.NOT_EXPONENTIAL] if weight < _PLAUSIBLE else []
    if epidemic:
        period = request.period_in_steps(window)
        made["reproduction"] = tables.reproduction(epidemic, window, horizon, period)
    return Result(window.data_through, made, fans, found)


def _accumulated(window: Window) -> Array:
    """A level, such as active cases, comes in waves as new counts do: so this is its integral."""
    if window.kind != "level":
        return window.totals
    steps = np.diff(window.t, prepend=window.t[0]) / window.timeline.step
    return np.cumsum(np.maximum(window.totals, 0) * steps)
