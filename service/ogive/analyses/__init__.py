"""The run kinds, by name."""

from collections.abc import Mapping
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, TypeAdapter, ValidationError

from ogive.analyses.contract import Analysis, Context, Result, RunRequest
from ogive.analyses.curves import fit, gls
from ogive.analyses.diffusion import run as diffusion_run
from ogive.analyses.forecast import backtest
from ogive.analyses.forecast import run as forecast_run
from ogive.analyses.trend import run as trend_run
from ogive.engine.types import EstimationError
from ogive.errors import InvalidInput
from ogive.validation import invalid_document

ANALYSES: dict[str, Analysis[Any]] = {
    "backtest": backtest.ANALYSIS,
    "diffusion": diffusion_run.ANALYSIS,
    "fit": fit.ANALYSIS,
    "forecast": forecast_run.ANALYSIS,
    "gls": gls.ANALYSIS,
    "trend": trend_run.ANALYSIS,
}

if TYPE_CHECKING:
    AnyRunRequest = RunRequest
else:
    AnyRunRequest = Annotated[
        reduce(or_, (analysis.request for analysis in ANALYSES.values())),
        Field(discriminator="kind"),
    ]

RUN_REQUEST: TypeAdapter[RunRequest] = TypeAdapter(AnyRunRequest)


def parse_request(document: Mapping[str, Any]) -> RunRequest:
    try:
        return RUN_REQUEST.validate_python(document)
    except ValidationError as error:
        raise invalid_document(error.errors(), document) from error


def analyse(request: RunRequest, context: Context) -> Result:
    """Check and run. Whatever the data or the request are to blame for is raised as a Problem."""
    analysis = ANALYSES[request.kind]
    try:
        analysis.check(request, context)
        return analysis.run(request, context)
    except EstimationError as error:
        raise InvalidInput("cannot_estimate.run", cause=error.message) from error
