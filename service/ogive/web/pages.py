"""Templates as responses, in the reader's language and under a Content-Security-Policy."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ogive import __version__
from ogive.api.proxies import root_of
from ogive.results.findings import is_determined
from ogive.web import headline, waves
from ogive.web.assets import PLOTLY_NAME
from ogive.web.charts.inflections import point_name
from ogive.web.headline import step_of
from ogive.wording.catalogue import LANGUAGES
from ogive.wording.language import ABSENT, Language, negotiate
from ogive.wording.warnings import Code

_COOKIE = "ogive_language"
_YEAR_SECONDS = 365 * 24 * 3600
# plotly.js styles what it draws inline, and makes a chart's image from a blob.
_POLICY = (
    "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals |= {
    "absent": ABSENT,
    "headline": headline,
    "wave_verdict": waves.verdict,
    "is_determined": is_determined,
    "point_name": point_name,
    "step_of": step_of,
    "languages": LANGUAGES,
    "Code": Code,
    "plotly_name": PLOTLY_NAME,
    "version": __version__,
}
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}


def language_of(request: Request) -> Language:
    return negotiate(
        request.query_params.get("lang"),
        request.cookies.get(_COOKIE),
        request.headers.get("accept-language"),
    )


def render(
    request: Request, template: str, context: Mapping[str, object], *, status: int = 200
) -> HTMLResponse:
    say, root = language_of(request), root_of(request.scope)
    body = _TEMPLATES.get_template(template).render(
        context, root=root, say=say, link=partial(_with_query, request)
    )
    headers = {
        "Content-Security-Policy": _POLICY,
        "Content-Language": say.code,
        "Cache-Control": "private, no-cache",
        "Referrer-Policy": "same-origin",
    }
    response = HTMLResponse(body, status, headers)
    if request.query_params.get("lang") == say.code:
        response.set_cookie(
            _COOKIE, say.code, max_age=_YEAR_SECONDS, httponly=True, path=root or "/"
        )
    return response


def _with_query(request: Request, /, **changes: object) -> str:
    """A link to this page with some parameters replaced; None removes one."""
    query: dict[str, object] = {
        name: request.query_params.getlist(name) for name in request.query_params
    }
    kept = {name: value for name, value in (query | changes).items() if value is not None}
    return "?" + urlencode(kept, doseq=True)
