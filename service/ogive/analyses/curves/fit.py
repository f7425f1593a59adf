"""Growth curves with independent errors: least squares, or a robust loss."""

from typing import Any, Literal

from pydantic import Field

from ogive.analyses.contract import Analysis, Context, Result
from ogive.analyses.curves.catalogue import describe_models
from ogive.analyses.curves.request import CurveRequest, check_curves, refusal
from ogive.analyses.curves.run import run_curves
from ogive.analyses.curves.tables import TABLES
from ogive.analyses.window import Window, select_window
from ogive.engine import Fit, fit_curve


class FitRequest(CurveRequest):
    """Fit growth curves as if their errors were independent."""

    kind: Literal["fit"] = Field(description="Least squares, or a robust loss.")


def check(request: FitRequest, context: Context) -> None:
    window = select_window(context.series, request)
    check_curves(request, window)
    if request.smooth and request.smooth % 2 == 0:
        raise refusal("smooth must be odd, so that the mean is centred.", "smooth")
    if request.smooth and request.smooth > window.t.size:
        raise refusal(f"smooth is wider than the {window.t.size} points to fit.", "smooth")


def run(request: FitRequest, context: Context) -> Result:
    def estimate(window: Window, model: str, **shared: Any) -> Fit:  # noqa: ANN401
        smooth = request.smooth or 1
        return fit_curve(window.t, window.totals, model, loss=request.loss, smooth=smooth, **shared)

    return run_curves(request, context, estimate)


ANALYSIS = Analysis(FitRequest, check, run, TABLES, describe_models)
