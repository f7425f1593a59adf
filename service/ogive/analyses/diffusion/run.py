"""The `diffusion` run: the lognormal-Gompertz process, and the two it contains, on many paths."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ogive.analyses.ceiling import highest_value
from ogive.analyses.contract import Analysis, Context, Position, Result, RunRequest
from ogive.analyses.diffusion import notices, tables
from ogive.analyses.diffusion.observed import observe
from ogive.analyses.models import describe, fit_each
from ogive.analyses.window import Window, position_of, select_window
from ogive.engine.diffusion import (
    ESTIMATED,
    DiffusionFit,
    ProcessName,
    diffusion_parameters,
    fit_diffusion,
    fit_iteratively,
)
from ogive.errors import InvalidInput
from ogive.results.fits.doubts import overflow_notices
from ogive.results.fits.estimates import inflections_table, parameters_table
from ogive.results.fits.weights import rank, unranked_notices
from ogive.results.tables import stack

MAX_SIMULATED_VALUES = 200_000
MAX_FORECAST_STEPS = 20_000

_PROCESSES: dict[ProcessName, tuple[str, str]] = {
    "mixed": ("(m exp(-beta t) + c)", "A growth spurt that fades into steady exponential growth."),
    "gompertz": ("m exp(-beta t)", "A growth spurt that fades to a plateau."),
    "lognormal": ("c", "Growth or decline at a steady relative rate."),
}
_MEANINGS = {
    "m": "The fading part of the relative growth rate, at t = 0",
    "beta": "How fast that part fades",
    "c": "The lasting part of the relative growth rate",
    "sigma2": "Variance of ln X per unit of t",
    "mu_1": "Mean of ln X at the first time",
    "sigma2_1": "Variance of ln X at the first time",
}


class DiffusionRequest(RunRequest):
    """The lognormal-Gompertz diffusion, fitted to one path or to many at once."""

    kind: Literal["diffusion"]
    models: list[ProcessName] | None = Field(
        None, min_length=1, description="The processes to fit. All three by default."
    )
    estimator: Literal["ml", "iterative"] = Field(
        "ml",
        description="For the mixed process: maximum likelihood, or the iterative estimator, "
        "which needs concave_to_convex.",
    )
    concave_to_convex: Position | None = Field(
        None, description="The date or t at which the paths are seen to turn convex again."
    )
    plug_in: bool = Field(
        False, description="Forecast as if the estimates were exact, with narrower intervals."
    )
    quantiles: list[Annotated[float, Field(gt=0, lt=1)]] = Field(
        [], max_length=25, description="Levels of the quantile function, for the table quantiles."
    )
    simulations: int = Field(
        0,
        ge=0,
        description="Paths to draw from the best model, for the table simulations. "
        f"Paths times their length may not exceed {MAX_SIMULATED_VALUES:,}.",
    )


def describe_models() -> list[dict[str, object]]:
    return [
        describe(model, f"dX = {drift} X dt + sqrt(sigma2) X dW", meanings, use)
        for model, (drift, use) in _PROCESSES.items()
        for meanings in [{key: _MEANINGS[key] for key in (*ESTIMATED[model], "mu_1", "sigma2_1")}]
    ]


def _check(request: DiffusionRequest, context: Context) -> None:
    window = select_window(context.series, request, several_paths=True)
    _turning_time(request, window)
    observed, horizon = observe(window), request.horizon or window.default_horizon
    if len(observed.paths) * horizon > MAX_FORECAST_STEPS:
        sizes = {"paths": len(observed.paths), "horizon": horizon, "most": MAX_FORECAST_STEPS}
        raise InvalidInput("forecast_too_large", pointer="/horizon", **sizes)
    length = observed.function_times(horizon).size
    if request.simulations * length > MAX_SIMULATED_VALUES:
        sizes = {"paths": request.simulations, "times": length, "most": MAX_SIMULATED_VALUES}
        fewer = MAX_SIMULATED_VALUES // length
        raise InvalidInput("simulation_too_large", pointer="/simulations", fewer=fewer, **sizes)


# A figure that overflows becomes a null with a warning of ours.
@np.errstate(all="ignore")
def _run(request: DiffusionRequest, context: Context) -> Result:
    window = select_window(context.series, request, several_paths=True)
    observed, horizon = observe(window), request.horizon or window.default_horizon
    sample, timeline = observed.sample(), observed.timeline
    turning_time = _turning_time(request, window)

    def fit_one(name: ProcessName) -> DiffusionFit:
        if name == "mixed" and turning_time is not None:
            return fit_iteratively(sample, concave_to_convex=turning_time)
        return fit_diffusion(name, sample)

    fits, failures = fit_each(request.models or _PROCESSES, fit_one, context)
    scores = {name: tables.score(fit, observed) for name, fit in fits.items()}
    ranking = rank(scores, failures, best_first=True)
    ranked = [fits[name] for name in ranking.weights]
    estimates = {name: diffusion_parameters(fit) for name, fit in fits.items()}
    fans = tables.fans(
        fits, ranking.weights, observed, window=window, horizon=horizon, plug_in=request.plug_in
    )

    t = observed.function_times(horizon)
    # New counts are modelled by their total, which a ceiling on each of them does not bound.
    most = np.inf if window.kind == "incident" else highest_value(window)
    results = {
        "parameters": parameters_table(estimates),
        "inflections": inflections_table(map(tables.turns, ranked), timeline),
        "weights": ranking.table,
        "fitted": stack([tables.fitted_table(fit, observed) for fit in ranked]),
        "functions": stack([tables.functions_table(fit, t, timeline, most) for fit in ranked]),
    }
    if levels := sorted(set(request.quantiles)):
        results["quantiles"] = stack(
            [tables.quantiles_table(fit, t, timeline, levels, most) for fit in ranked]
        )
    if request.simulations:
        results["simulations"] = tables.simulations_table(
            ranked[0], t, timeline, most, paths=request.simulations, seed=request.seed
        )

    warnings = [
        *observed.notices,
        *notices.start_notices(sample),
        *failures,
        *unranked_notices(ranking),
    ]
    for name, fit in fits.items():
        warnings += notices.estimate_notices(fit, estimates[name])
    warnings += [*notices.innovation_notices(ranked[0], observed), *overflow_notices(fans)]
    return Result(window.data_through, results, fans, warnings)


def _turning_time(request: DiffusionRequest, window: Window) -> float | None:
    """The t of `concave_to_convex`, which the iterative estimator needs and no other takes."""
    given, pointer = request.concave_to_convex, "/concave_to_convex"
    if (request.estimator == "iterative") != (given is not None):
        raise InvalidInput("invalid_request.turn_needed", pointer=pointer)
    if given is None:
        return None
    if request.models and "mixed" not in request.models:
        raise InvalidInput("invalid_request.mixed_needed", pointer="/models")
    points = window.points
    position = position_of(given, points, "concave_to_convex", np.nan)
    first, last = map(window.meaning.last_day, (points.positions.min(), window.data_through))
    if not first < position <= last:
        span = {"first": points.label(first), "last": points.label(last)}
        raise InvalidInput("invalid_request.turn_unobserved", pointer=pointer, **span)
    return window.by_end.t_at(position)


ANALYSIS = Analysis(
    DiffusionRequest,
    _check,
    _run,
    {
        "parameters": "Each process's parameters and initial distribution, with 95% intervals",
        "inflections": "When the mean turns concave, and convex again",
        "weights": "Likelihoods and AICc weights of the processes",
        "fitted": "Each path beside its mean given its first value",
        "functions": "The mean, mode and quantile functions",
        "quantiles": "The quantile function at the levels asked for",
        "simulations": "Exact simulated paths of the best process",
        "forecast": "Each process and their ensemble, for each path from its last value",
    },
    describe_models,
)
