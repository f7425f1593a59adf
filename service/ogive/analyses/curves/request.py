"""The request fields of both kinds, and the refusal of those that make no sense."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from ogive.analyses.contract import RunRequest
from ogive.analyses.curves.catalogue import DEFAULT_MODELS
from ogive.analyses.window import Window
from ogive.engine import CURVES, EstimationError
from ogive.engine.fitting.constraints import Bounds, Fixed, checked_range
from ogive.errors import InvalidInput, json_pointer
from ogive.series.calendar import DAYS_IN

if TYPE_CHECKING:
    ModelName = str
else:
    ModelName = Literal[tuple(CURVES)]


class CurveRequest(RunRequest):
    models: list[ModelName] | None = Field(
        None,
        min_length=1,
        description=f"The curves to fit. By default {', '.join(DEFAULT_MODELS)}; sir joins them "
        "for a level series, or when population or infectious_period is given.",
    )
    loss: Literal["ols", "lar", "bisquare"] = Field(
        "ols",
        description="Least squares, least absolute residuals, or Tukey's bisquare. The last two "
        "resist wrong values, and are for kind fit.",
    )
    smooth: int | None = Field(
        None,
        ge=1,
        le=365,
        description="Fit a centred moving mean of this odd width, such as 7. For kind fit.",
    )
    fixed: dict[str, float] = Field(
        {},
        description="Parameters to hold at a value, in every model that has one of that name.",
        examples=[{"K": 5000}],
    )
    bounds: dict[str, tuple[float | None, float | None]] = Field(
        {},
        description="The least and greatest value of parameters; null leaves an end open.",
        examples=[{"C0": [1, None]}],
    )
    population: float | None = Field(None, gt=0, description="SIR's N. Estimated if absent.")
    infectious_period: float | None = Field(
        None,
        gt=0,
        description="In days, or in units of t if there are no dates. Fixes SIR's gamma, and "
        "gives R0 from the exponential.",
    )

    def model_names(self, window: Window) -> list[str]:
        if self.models:
            return list(dict.fromkeys(self.models))
        is_epidemic = window.kind == "level" or self.population or self.infectious_period
        return [*DEFAULT_MODELS, *(["sir"] if is_epidemic else [])]

    def period_in_steps(self, window: Window) -> float | None:
        """The infectious period in units of t."""
        days = DAYS_IN.get(window.timeline.frequency, 1.0) if window.timeline.dated else 1.0
        return self.infectious_period and self.infectious_period / days

    def constraints(self, model: str, window: Window) -> tuple[Fixed, Bounds]:
        names = CURVES[model].parameters
        fixed = {name: value for name, value in self.fixed.items() if name in names}
        if model == "sir" and self.population:
            fixed["N"] = self.population
        if model == "sir" and (period := self.period_in_steps(window)):
            fixed["gamma"] = 1 / period
        return fixed, {name: ends for name, ends in self.bounds.items() if name in names}


def refusal(detail: str, *path: str) -> InvalidInput:
    return InvalidInput("invalid_request", detail, pointer=json_pointer(*path))


def check_curves(request: CurveRequest, window: Window) -> None:
    models = request.model_names(window)
    for name, value in request.fixed.items():
        _check_range(models, window, "fixed", name, value, value)
    for name, (low, high) in request.bounds.items():
        if name in request.fixed:
            raise refusal(f"{name} is both fixed and bounded: give one of the two.", "bounds", name)
        _check_range(models, window, "bounds", name, low, high)
    if request.population and "sir" not in models:
        raise refusal("population is used by sir, which is not among the models.", "population")
    if request.infectious_period and not {"sir", "exponential"} & set(models):
        detail = "infectious_period is used by sir and exponential; neither is among the models."
        raise refusal(detail, "infectious_period")
    for option, name in (("population", "N"), ("infectious_period", "gamma")):
        if "sir" in models and getattr(request, option) and name in request.fixed | request.bounds:
            raise refusal(f"{option} sets sir's {name}, which is also fixed or bounded.", option)
    if request.population and request.population < (reached := _reached(window)):
        detail = f"population is {request.population:g}, below the {reached:g} already reached."
        raise refusal(detail, "population")


def _check_range(
    models: list[str], window: Window, field: str, name: str, low: float | None, high: float | None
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
    if name in ("K", "alpha", "N") and high is not None and high < (reached := _reached(window)):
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
