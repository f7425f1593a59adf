"""The refusal of a request that makes no sense for its series."""

from ogive.analyses.curves.request import CurveRequest, refusal
from ogive.analyses.curves.sample import Sample
from ogive.analyses.window import Window
from ogive.engine import CURVES, EstimationError
from ogive.engine.fitting.constraints import checked_range


def check_curves(request: CurveRequest, sample: Sample) -> None:
    models = request.model_names(sample.window)
    if isinstance(request.baseline, float) and request.baseline >= (top := sample.y.max()):
        raise refusal(f"baseline must be below the highest value, {top:g}.", "baseline")
    if request.below and not any("K" in CURVES[model].parameters for model in models):
        raise refusal("below needs a curve that levels off, and none is among the models.", "below")
    for name, value in request.fixed.items():
        _check_range(models, sample, "fixed", name, value, value)
    for name, (low, high) in request.bounds.items():
        if name in request.fixed:
            raise refusal(f"{name} is both fixed and bounded: give one of the two.", "bounds", name)
        _check_range(models, sample, "bounds", name, low, high)
    if request.population and "sir" not in models:
        raise refusal("population is used by sir, which is not among the models.", "population")
    if request.infectious_period and not {"sir", "exponential"} & set(models):
        detail = "infectious_period is used by sir and exponential; neither is among the models."
        raise refusal(detail, "infectious_period")
    for option, name in (("population", "N"), ("infectious_period", "gamma")):
        if "sir" in models and getattr(request, option) and name in request.fixed | request.bounds:
            raise refusal(f"{option} sets sir's {name}, which is also fixed or bounded.", option)
    if request.population and request.population < (
        reached := _reached(sample.window) - sample.floor
    ):
        detail = f"population is {request.population:g}, below the {reached:g} already reached."
        raise refusal(detail, "population")


def _check_range(
    models: list[str], sample: Sample, field: str, name: str, low: float | None, high: float | None
) -> None:
    having = [model for model in models if name in CURVES[model].parameters]
    if not having:
        known = dict.fromkeys(each for model in models for each in CURVES[model].parameters)
        detail = f"{field}: no model chosen has a parameter {name}. They have {', '.join(known)}."
        raise refusal(detail, field, name)
    for model in having:
        try:
            checked_range(CURVES[model].parameters[name], low, high)
        except EstimationError as error:
            raise refusal(f"{field}, for {model}: {error}", field, name) from error
    reached = _reached(sample.window) - (0.0 if name == "K" else sample.floor)
    if name in ("K", "alpha", "N") and high is not None and high < reached:
        detail = (
            f"{field}: {name} cannot be held to {high:g}, as the data have reached {reached:g}."
        )
        raise refusal(detail, field, name)


def _reached(window: Window) -> float:
    """The last total. A level is measured with error, so one high reading must not count."""
    totals = window.totals
    if window.kind != "level":
        return float(totals[-1])
    return float(sorted(totals.tolist())[-min(3, totals.size)])
