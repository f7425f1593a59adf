"""The outermost layer: an id, a log line and a measurement for every request."""

import logging
import re
import secrets
import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ogive.api.metrics import Metrics
from ogive.api.problems import respond
from ogive.errors import Problem
from ogive.logs import fields, request_id

log = logging.getLogger(__name__)

_SAFE_ID = re.compile(r"[\w.-]{1,64}", re.ASCII)
_API_KEY = re.compile(r"ogive_[0-9a-f]{8}_[0-9a-f]+")


class RequestLogMiddleware:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        method, started, status = scope["method"], time.perf_counter(), 0
        if method == "HEAD":  # the server leaves the body out
            scope = {**scope, "method": "GET"}
        given = Headers(scope=scope).get("x-request-id", "")
        this_id = given if _SAFE_ID.fullmatch(given) else secrets.token_hex(8)
        token = request_id.set(this_id)

        async def send_marked(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                headers = MutableHeaders(scope=message)
                headers.append("X-Request-ID", this_id)
                headers.setdefault("X-Content-Type-Options", "nosniff")
            await send(message)

        try:
            await self._app(scope, receive, send_marked)
        except Exception:
            log.exception("request raised")
            if not status:
                detail = f"Ogive met a fault. The log has the details under request {this_id}."
                await respond(Problem("internal_error", detail))(scope, receive, send_marked)
        finally:
            seconds = time.perf_counter() - started
            route = getattr(scope.get("route"), "path", "other")
            self._metrics.count_request(method, route, status, seconds)
            # The query is left out, and the path masked, in case someone pastes a key there.
            path = _API_KEY.sub("[key]", scope["path"])
            entry = fields(method=method, path=path, status=status, seconds=round(seconds, 4))
            log.info("request", extra=entry)
            request_id.reset(token)
