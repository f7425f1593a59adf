"""Growth curves with ARMA errors, by generalized least squares."""

from typing import Annotated, Any, Literal

from pydantic import Field

from ogive.analyses.contract import Analysis, Context, Result
from ogive.analyses.curves.catalogue import describe_models
from ogive.analyses.curves.checks import check_curves
from ogive.analyses.curves.request import CurveRequest, refusal
from ogive.analyses.curves.run import run_curves
from ogive.analyses.curves.sample import Sample, select_sample
from ogive.analyses.curves.tables import TABLES
from ogive.engine import Fit, fit_gls

Order = Annotated[int, Field(ge=0, le=60, strict=True)] | Literal["auto"]


class GlsRequest(CurveRequest):
    """Fit growth curves whose errors are correlated, as those of running totals are."""

    kind: Literal["gls"] = Field(description="Two-stage generalized least squares.")
    ar: Order = Field("auto", description="Autoregressive order; auto chooses 0 to 8 by BIC.")
    ma: Order = Field(0, description="Moving-average order; auto chooses 0 to 2 by BIC.")
    iterate: bool = Field(False, description="Go on to the joint optimum of curve and errors.")


def check(request: GlsRequest, context: Context) -> None:
    check_curves(request, select_sample(context.series, request))
    if request.loss != "ols":
        raise refusal("invalid_request.gls_loss", "loss", loss=request.loss)
    if request.smooth not in (None, 1):
        raise refusal("invalid_request.gls_smooth", "smooth")


def run(request: GlsRequest, context: Context) -> Result:
    def estimate(sample: Sample, model: str, **shared: Any) -> Fit:  # noqa: ANN401
        errors = request.model_dump(include={"ar", "ma", "iterate"})
        step = sample.window.timeline.step
        return fit_gls(sample.t, sample.y, model, step=step, **errors, **shared)

    return run_curves(request, context, estimate)


ANALYSIS = Analysis(GlsRequest, check, run, TABLES, describe_models)
