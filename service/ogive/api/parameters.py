"""Refuses a write request that has an unknown parameter or an unexpected body."""

from collections.abc import Callable
from typing import get_origin

from fastapi import Request, params
from fastapi.dependencies.utils import get_flat_params
from fastapi.routing import APIRoute

from ogive.errors import InvalidInput
from ogive.validation import invalid_options

_NO_BODY = (b"", b"{}", b"null")
_TAKES_MANY: dict[Callable[..., object], dict[str, bool]] = {}


async def refuse_the_unknown(request: Request) -> None:
    """A dependency of every route: ignoring `?date=` would turn a withdrawal into a removal."""
    if request.method == "GET":
        return
    route, query = request.scope["route"], request.query_params
    takes_many = _query_parameters(route)
    if unknown := [name for name in query if name not in takes_many]:
        errors = [{"type": "extra_forbidden", "loc": ("query", name)} for name in unknown]
        raise invalid_options(errors)
    for name in query if request.method in ("DELETE", "PATCH") else ():
        if not takes_many[name] and len(set(query.getlist(name))) > 1:
            raise InvalidInput("invalid_request.repeated", option=name)
    takes_body = route.body_field or "requestBody" in (route.openapi_extra or {})
    if not takes_body and (await anext(request.stream())).strip() not in _NO_BODY:
        raise InvalidInput("invalid_request.has_body")


def _query_parameters(route: APIRoute) -> dict[str, bool]:
    """Their names, and whether each may be repeated."""
    if route.endpoint not in _TAKES_MANY:
        elsewhere = (params.Path, params.Header, params.Cookie)
        _TAKES_MANY[route.endpoint] = {
            field.alias: get_origin(field.field_info.annotation) is list
            for field in get_flat_params(route.dependant)
            if not isinstance(field.field_info, elsewhere)
        }
    return _TAKES_MANY[route.endpoint]
