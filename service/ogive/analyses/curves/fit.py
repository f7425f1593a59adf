"""Growth curves with independent errors: least squares, a robust loss, or a count likelihood."""

from typing import Any, Literal

from pydantic import Field

from ogive.analyses.contract import Analysis, Context, Result
from ogive.analyses.curves.catalogue import describe_models
from ogive.analyses.curves.checks import check_curves
from ogive.analyses.curves.request import CurveRequest, refusal
from ogive.analyses.curves.run import run_curves
from ogive.analyses.curves.sample import Sample, select_sample
from ogive.analyses.curves.tables import TABLES
from ogive.engine import Fit, fit_curve


class FitRequest(CurveRequest):
    """Fit growth curves as if their errors were independent."""

    kind: Literal["fit"] = Field(description="Least squares, a robust loss, or a count likelihood.")


def check(request: FitRequest, context: Context) -> None:
    sample = select_sample(context.series, request)
    check_curves(request, sample)
    if request.loss in ("poisson", "negative_binomial"):
        _check_counts(request, sample)
    if request.smooth not in (None, 1) and sample.paths is not None:
        raise refusal("invalid_request.smooth_paths", "smooth")
    if request.smooth and request.smooth % 2 == 0:
        raise refusal("invalid_request.smooth_even", "smooth")
    if request.smooth and request.smooth > sample.t.size:
        raise refusal("invalid_request.smooth_wide", "smooth", points=sample.t.size)


def _check_counts(request: FitRequest, sample: Sample) -> None:
    loss = request.loss
    if sample.window.kind == "level" or sample.paths is not None:
        raise refusal("invalid_request.loss_paths", "loss", loss=loss)
    if not sample.window.points.are_whole:
        raise refusal("invalid_request.loss_fractions", "loss", loss=loss)
    if sample.floor != round(sample.floor):
        raise refusal("invalid_request.loss_baseline", "baseline", loss=loss)
    if request.smooth not in (None, 1):
        raise refusal("invalid_request.loss_smoothed", "smooth", loss=loss)


def run(request: FitRequest, context: Context) -> Result:
    def estimate(sample: Sample, model: str, **shared: Any) -> Fit:  # noqa: ANN401
        smooth = request.smooth or 1
        return fit_curve(sample.t, sample.y, model, loss=request.loss, smooth=smooth, **shared)

    return run_curves(request, context, estimate)


ANALYSIS = Analysis(FitRequest, check, run, TABLES, describe_models)
