"""The outermost layer: an id, a log line and a measurement for every request."""

import logging
import re
import secrets
import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ogive.api.localized import language, language_asked
from ogive.api.metrics import Metrics
from ogive.api.problems import respond
from ogive.caller import Caller, caller
from ogive.errors import Problem
from ogive.logs import fields, request_id

log = logging.getLogger(__name__)

_SAFE_ID = re.compile(r"[\w.-]{1,64}", re.ASCII)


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
        asked = Headers(scope=scope)
        given = asked.get("x-request-id", "")
        this_id = given if _SAFE_ID.fullmatch(given) else secrets.token_hex(8)
        id_token = request_id.set(this_id)
        language_token = language.set(language_asked(asked))
        caller_token = caller.set(Caller(address=(scope.get("client") or [None])[0]))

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
                response = respond(Problem("internal_error.request", id=this_id), scope)
                await response(scope, receive, send_marked)
        finally:
            seconds = time.perf_counter() - started
            route = getattr(scope.get("route"), "path", "other")
            self._metrics.count_request(method, route, status, seconds)
            # The query is left out, in case someone pastes a secret there.
            entry = {"method": method, "path": scope["path"], "status": status}
            entry |= {"problem": scope["problem"]} if "problem" in scope else {}
            log.info("request", extra=fields(**entry, seconds=round(seconds, 4)))
            caller.reset(caller_token)
            language.reset(language_token)
            request_id.reset(id_token)
