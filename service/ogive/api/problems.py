"""Every error as an RFC 9457 problem."""

import json
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.types import Scope

from ogive.api.localized import localized
from ogive.errors import DatabaseUnavailable, Problem, Unavailable
from ogive.validation import invalid_options

log = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"

_HEADERS = {
    # Browsers and the Power BI service prompt for Basic; the key is the password.
    401: {"WWW-Authenticate": 'Basic realm="Ogive", charset="UTF-8", Bearer realm="Ogive"'},
    429: {"Retry-After": "5"},
    503: {"Retry-After": "5"},
}


def respond(problem: Problem, scope: Scope) -> Response:
    """Also notes the problem in `scope`, for the request's line in the log."""
    scope["problem"] = problem.code
    # Only outages are logged in words: other refusals can quote a file of patients.
    if isinstance(problem, Unavailable):
        log.warning(problem.detail)
    return _response(problem, problem.status, _HEADERS.get(problem.status))


@contextmanager
def outage_unexplained() -> Iterator[None]:
    """Hides a database error's text from callers with no key, since it names hosts and users."""
    try:
        yield
    except DatabaseUnavailable as problem:
        log.warning(problem.detail)
        raise Unavailable("database_unavailable.unexplained") from problem


def install(app: FastAPI) -> None:
    @app.exception_handler(Problem)
    async def ours(request: Request, problem: Problem) -> Response:
        return respond(problem, request.scope)

    @app.exception_handler(RequestValidationError)
    async def parameters(request: Request, error: RequestValidationError) -> Response:
        return respond(invalid_options(error.errors()), request.scope)

    @app.exception_handler(HTTPException)
    async def routing(request: Request, error: HTTPException) -> Response:
        path = request.scope["path"]
        problem = Problem("routing", method=request.method, path=path, cause=error.detail)
        problem.code = HTTPStatus(error.status_code).name.lower()
        return _response(problem, error.status_code, error.headers)


def _response(problem: Problem, status: int, headers: Mapping[str, str] | None) -> Response:
    document = problem.document() | {"status": status} | localized(problem.detail)
    return Response(json.dumps(document, separators=(",", ":")), status, headers, MEDIA_TYPE)
