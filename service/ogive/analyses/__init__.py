"""The run kinds. Each module of this package is one: it bears its name and declares `ANALYSIS`."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, TypeAdapter, ValidationError

from ogive.analyses.common.contract import Analysis, Context, Result, RunRequest
from ogive.engine.types import EstimationError
from ogive.errors import InvalidInput
from ogive.validation import invalid_document


def _discover() -> dict[str, Analysis[Any]]:
    names = [module.name for module in pkgutil.iter_modules(__path__) if not module.ispkg]
    return {name: importlib.import_module(f"{__name__}.{name}").ANALYSIS for name in names}


ANALYSES = _discover()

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
        raise InvalidInput("cannot_estimate", str(error)) from error
