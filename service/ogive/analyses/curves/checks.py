"""The refusal of a request that makes no sense for its series."""

from functools import partial

from ogive.analyses.curves.request import CurveRequest, refusal
from ogive.analyses.curves.sample import Sample
from ogive.analyses.window import Window
from ogive.engine import CURVES, EstimationError
from ogive.engine.fitting.constraints import checked_range
from ogive.errors import InvalidInput, json_pointer


def check_curves(request: CurveRequest, sample: Sample) -> None:
    models = request.model_names(sample.window)
    if isinstance(request.baseline, float) and request.baseline >= (top := sample.y.max()):
        raise refusal("invalid_request.baseline_too_high", "baseline", top=top)
    if request.below and not any("K" in CURVES[model].parameters for model in models):
        raise refusal("invalid_request.below_needs_size", "below")
    for name, value in request.fixed.items():
        _check_range(models, sample, "fixed", name, value, value)
    for name, (low, high) in request.bounds.items():
        if name in request.fixed:
            raise refusal("invalid_request.fixed_and_bounded", "bounds", name, name=name)
        _check_range(models, sample, "bounds", name, low, high)
    if request.population and "sir" not in models:
        raise refusal("invalid_request.population_unused", "population")
    if request.infectious_period and not {"sir", "exponential"} & set(models):
        raise refusal("invalid_request.period_unused", "infectious_period")
    for option, name in (("population", "N"), ("infectious_period", "gamma")):
        if "sir" in models and getattr(request, option) and name in request.fixed | request.bounds:
            raise refusal("invalid_request.set_twice", option, field=option, name=name)
    if (given := request.population) and given < (total := _reached(sample.window) - sample.floor):
        raise refusal("invalid_request.small_population", "population", given=given, reached=total)


def _check_range(
    models: list[str], sample: Sample, field: str, name: str, low: float | None, high: float | None
) -> None:
    refuse = partial(InvalidInput, pointer=json_pointer(field, name), field=field, name=name)
    having = [model for model in models if name in CURVES[model].parameters]
    if not having:
        known = dict.fromkeys(each for model in models for each in CURVES[model].parameters)
        raise refuse("invalid_request.unknown_parameter", known=list(known))
    for model in having:
        try:
            checked_range(CURVES[model].parameters[name], low, high)
        except EstimationError as error:
            raise refuse("invalid_request.range", model=model, cause=error.message) from error
    reached = _reached(sample.window) - (0.0 if name == "K" else sample.floor)
    if name in ("K", "alpha", "N") and high is not None and high < reached:
        raise refuse("invalid_request.held_too_low", high=high, reached=reached)


def _reached(window: Window) -> float:
    """The last total. A level is measured with error, so one high reading must not count."""
    totals = window.totals
    if window.kind != "level":
        return float(totals[-1])
    return float(sorted(totals.tolist())[-min(3, totals.size)])
