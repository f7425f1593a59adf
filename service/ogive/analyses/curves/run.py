"""Fit each model that a request asks for, and gather the result."""

from collections.abc import Callable

import numpy as np

from ogive.analyses.common.contract import Context, Result
from ogive.analyses.common.window import Window, select_window
from ogive.analyses.curves import report, warnings
from ogive.analyses.curves.projections import project
from ogive.analyses.curves.request import CurveRequest
from ogive.engine import EstimationError, Fit, Notice, akaike_weights, diagnose, second_wave
from ogive.engine.types import Array

# Below this weight the exponential does not describe the data, and nor does its doubling time.
_PLAUSIBLE = 0.01


def run_curves(
    request: CurveRequest, context: Context, estimate: Callable[[Window, str], Fit]
) -> Result:
    window = select_window(context.series, request)
    fits, failures = _fit_all(request.model_names(window), window, context, estimate)
    weights = akaike_weights([fit.aicc for fit in fits])
    horizon = request.horizon or window.default_horizon
    fans = project(fits, weights, window, horizon=horizon, seed=request.seed)
    checks = {fit.model: diagnose(fit) for fit in fits}
    lull = second_wave(window.t, _accumulated(window))
    tables = {
        "parameters": report.parameters(fits, window, has_second_wave=lull is not None),
        "inflections": report.inflections(fits, window.timeline),
        "weights": report.weights(fits, weights, failures),
        "fitted": report.fitted(fits, window),
        "diagnostics": report.diagnostics(checks),
    }
    notices = [*window.notices(), *warnings.about_series(window, fits, lull)]
    notices += [Notice("model_failed", reason, model) for model, reason in failures.items()]
    for rank in np.argsort(-weights, kind="stable").tolist():
        notices += [*fits[rank].notices, *warnings.about_final_size(window, fits[rank])]
    best = fits[int(np.argmax(weights))]
    notices += warnings.about_best_fit(best, checks[best.model], is_gls=request.kind == "gls")
    notices += [*warnings.about_projections(fans), warnings.CONDITIONAL]

    epidemic = [fit for fit in fits if fit.model == "sir"]
    for fit, weight in zip(fits, weights, strict=True):
        is_asked_for = request.models or request.infectious_period
        if fit.model == "exponential" and (is_asked_for or weight >= _PLAUSIBLE):
            epidemic.insert(0, fit)
            notices += [warnings.NOT_EXPONENTIAL] if weight < _PLAUSIBLE else []
    if epidemic:
        period = request.period_in_steps(window)
        tables["reproduction"] = report.reproduction(epidemic, window, horizon, period)
    return Result(window.data_through, tables, fans, notices)


def _accumulated(window: Window) -> Array:
    """A level, such as active cases, comes in waves as new counts do: so this is its integral."""
    if window.kind != "level":
        return window.totals
    steps = np.diff(window.t, prepend=window.t[0]) / window.timeline.step
    return np.cumsum(np.maximum(window.totals, 0) * steps)


def _fit_all(
    models: list[str], window: Window, context: Context, estimate: Callable[[Window, str], Fit]
) -> tuple[list[Fit], dict[str, str]]:
    fits, failures = [], {}
    for done, model in enumerate(models):
        context.progress(done / len(models))
        try:
            fits.append(estimate(window, model))
        except EstimationError as error:
            failures[model] = str(error)
    if not fits:
        raise EstimationError(" ".join(["No model fits.", *dict.fromkeys(failures.values())]))
    return fits, failures
