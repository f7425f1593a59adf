"""The request fields of both kinds."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, StrictBool, StrictFloat

from ogive.analyses.contract import RunRequest
from ogive.analyses.curves.catalogue import DEFAULT_MODELS
from ogive.analyses.window import Window
from ogive.engine import CURVES
from ogive.engine.fitting.constraints import Bounds, Fixed
from ogive.engine.fitting.robust import Loss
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
    wave: Annotated[int, Field(ge=1, strict=True)] | Literal["latest"] | None = Field(
        None,
        description="Fit one wave of dated counts, numbered as in the waves table, on top of the "
        "total before it.",
    )
    baseline: StrictBool | StrictFloat | None = Field(
        None,
        description="A constant under the curve, or true to estimate one; K includes it. By "
        "default only totals that begin on top of earlier waves have one; false turns that off.",
    )
    below: float | None = Field(
        None, gt=0, description="Give the time when the new count of a step falls below this."
    )
    loss: Loss = Field(
        "ols",
        description="Least squares; least absolute residuals or Tukey's bisquare, which resist "
        "wrong values; or a likelihood of the new counts. All but the first are for kind fit.",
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


def refusal(key: str, /, *path: str, **fields: object) -> InvalidInput:
    return InvalidInput(key, pointer=json_pointer(*path), **fields)
