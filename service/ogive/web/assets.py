"""Styles and scripts, and plotly.js from its Python package: many networks reach no CDN."""

from importlib.metadata import distribution
from pathlib import Path

from fastapi import APIRouter, Request, Response

from ogive.api.rendering import Rendered, ResponseCache
from ogive.errors import NotFound

router = APIRouter(include_in_schema=False)

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_PLOTLY = distribution("plotly")
PLOTLY_NAME = f"plotly-{_PLOTLY.version}.min.js"

_FILES = {
    **{path.name: path for path in Path(__file__).with_name("static").iterdir()},
    PLOTLY_NAME: Path(str(_PLOTLY.locate_file("plotly/package_data/plotly.min.js"))),
}
_compressed = ResponseCache()


@router.get("/static/{name}")
async def read_static(name: str, request: Request) -> Response:
    if (path := _FILES.get(name)) is None:
        raise NotFound("not_found.asset")
    status = path.stat()
    response = await _compressed.respond(
        request,
        (status.st_mtime_ns, status.st_size),
        lambda: Rendered(path.read_bytes(), _MEDIA_TYPES[path.suffix]),
    )
    if name == PLOTLY_NAME:
        response.headers["Cache-Control"] = "public, max-age=31536000, immutable"
    return response


@router.get("/favicon.ico")
async def read_icon(request: Request) -> Response:
    return await read_static("icon.svg", request)
