"""Fit each model that a request asks for, and gather the result."""

from collections.abc import Callable, Sequence

import numpy as np

from ogive.analyses.contract import Context, Result
from ogive.analyses.curves import notices, tables
from ogive.analyses.curves.projections import project
from ogive.analyses.curves.request import CurveRequest
from ogive.analyses.curves.sample import Sample, select_sample
from ogive.analyses.models import fit_each
from ogive.analyses.waves import waves_table
from ogive.engine import EstimationError, Fit, diagnose
from ogive.results.fits.weights import failures_table, rank, unranked_notices
from ogive.results.tables import Table
from ogive.wording import Message

# Below this weight the exponential does not describe the data, and nor does its doubling time.
_PLAUSIBLE = 0.01


def run_curves(request: CurveRequest, context: Context, estimate: Callable[..., Fit]) -> Result:
    """`estimate` is the engine's estimator, with the options that only this kind has."""
    sample = select_sample(context.series, request)
    window = sample.window

    def fit_one(model: str) -> Fit:
        fixed, bounds = request.constraints(model, window)
        if sample.baseline is True and request.baseline is None:
            # It stands for the cases of earlier waves.
            bounds = {**bounds, "baseline": (0.0, None)}
        options = {"level": window.kind == "level", "baseline": sample.baseline}
        return estimate(sample, model, fixed=fixed, bounds=bounds, paths=sample.paths, **options)

    fitted, failures = fit_each(request.model_names(window), fit_one, context)
    found = [*sample.whole.notices(), *notices.about_sample(sample, request)]
    # Asked for a wave where there is none, a run states no final size and no peak.
    has_an_end = request.wave is None or bool(sample.waves)
    if not (fits := list(fitted.values())):
        if has_an_end:
            causes = list(dict.fromkeys(failure.message for failure in failures))
            raise EstimationError(Message("cannot_estimate.no_curve_fits", causes=causes))
        made = _tables([], sample, request, failures_table(failures, tables.WEIGHTS), False)
        made["diagnostics"] = tables.diagnostics({})
        return Result(window.data_through, made, (), [*found, *failures])

    ranking = rank({fit.model: tables.score(fit) for fit in fits}, failures, tables.WEIGHTS)
    weights = np.array(list(ranking.weights.values()))
    horizon = request.horizon or window.default_horizon
    made = _tables(fits, sample, request, ranking.table, has_an_end)
    checks = {fit.model: diagnose(fit) for fit in fits}
    made["diagnostics"] = tables.diagnostics(checks)
    fans = project(fits, weights, sample, horizon=horizon, seed=request.seed)

    ranked = [fits[at] for at in np.argsort(-weights, kind="stable").tolist()]
    found += [
        *notices.about_series(window, fits),
        *unranked_notices(ranking, of_curves=True),
        *failures,
    ]
    for fit in ranked:
        found += notices.about_fit(window, fit, has_an_end=has_an_end)
    found += notices.about_best_fit(ranked[0], checks[ranked[0].model])
    found += [*notices.about_projections(fans), notices.CONDITIONAL]

    epidemic = [fit for fit in fits if fit.model == "sir"]
    for fit, weight in zip(fits, weights, strict=True):
        is_asked_for = request.models or request.infectious_period
        if fit.model == "exponential" and (is_asked_for or weight >= _PLAUSIBLE):
            epidemic.insert(0, fit)
            found += [notices.NOT_EXPONENTIAL] if weight < _PLAUSIBLE else []
    if epidemic:
        period = request.period_in_steps(window)
        made["reproduction"] = tables.reproduction(epidemic, window, horizon, period, has_an_end)
    return Result(window.data_through, made, fans, found)


def _tables(
    fits: Sequence[Fit], sample: Sample, request: CurveRequest, weights: Table, has_an_end: bool
) -> dict[str, Table]:
    timeline, ending = sample.window.timeline, fits if has_an_end else []
    made = {
        "parameters": tables.parameters(fits, has_an_end=has_an_end),
        "inflections": tables.inflections(ending, timeline),
        "weights": weights,
        "fitted": tables.fitted(fits, sample),
    }
    if request.wave is None or request.below:
        made["growth"] = tables.growth(ending, timeline, request.below)
    if sample.waves is not None:
        made["waves"] = waves_table(sample.waves, sample.whole)
    return made
