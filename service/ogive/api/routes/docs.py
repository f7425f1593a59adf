"""Swagger UI, from its Python package: ministries' networks often reach no CDN."""

from functools import cache
from importlib.resources import files
from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse

from ogive.api.proxies import root_of

router = APIRouter(prefix="/docs", include_in_schema=False)

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Ogive API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="{root}/docs/swagger-ui.css">
<div id="swagger" data-url="{root}/openapi.json"></div>
<script src="{root}/docs/swagger-ui-bundle.js"></script>
"""
_START = (
    b'\n;SwaggerUIBundle({url: document.getElementById("swagger").dataset.url,'
    b' dom_id: "#swagger", deepLinking: true, validatorUrl: null, defaultModelsExpandDepth: 0});'
)
_POLICY = (
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
    "frame-ancestors 'none'"
)


@router.get("")
def show_docs(request: Request) -> HTMLResponse:
    page = _PAGE.format(root=root_of(request.scope))
    return HTMLResponse(page, headers={"Content-Security-Policy": _POLICY})


@router.get("/{name}")
def read_asset(name: Literal["swagger-ui.css", "swagger-ui-bundle.js"]) -> Response:
    is_script = name.endswith(".js")
    return Response(
        _asset(name) + (_START if is_script else b""),
        media_type="text/javascript" if is_script else "text/css",
        headers={"Cache-Control": "max-age=86400"},
    )


@cache
def _asset(name: str) -> bytes:
    return files("fastapi_swagger.resources").joinpath(name).read_bytes()
