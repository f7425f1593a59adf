"""Who may call what. It sits in front of all routes, so a new route is closed by default."""

import base64
import ipaddress
from functools import lru_cache

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from ogive.api import reach
from ogive.api.dependencies import look_up
from ogive.api.problems import outage_unexplained, respond
from ogive.api.proxies import host_name, is_own_page, is_proxied, root_of
from ogive.caller import Caller, caller
from ogive.errors import Forbidden, InvalidInput, Problem, Unauthorized
from ogive.jobs.backend import Backend
from ogive.store import keys

# These show no data. Probes come from other hosts and carry no key.
PUBLIC_PATHS = frozenset({"/healthz", "/readyz", "/docs", "/openapi.json", "/favicon.ico"})
PUBLIC_PREFIXES = ("/static/", "/docs/")

_SCOPES: tuple[keys.Scope, ...] = ("read", "write", "admin")


@lru_cache(maxsize=256)
def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return host == "localhost"


def scope_needed(method: str, path: str) -> keys.Scope:
    if method in ("GET", "OPTIONS"):
        return "read"
    removes_series = method == "DELETE" and path.rstrip("/").count("/") <= 3
    return "admin" if removes_series else "write"


class AccessMiddleware:
    def __init__(self, app: ASGIApp, backend: Backend) -> None:
        self._app = app
        self._database = backend.database
        self._settings = backend.settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "").removeprefix(root_of(scope))
        is_public = path in PUBLIC_PATHS or path.startswith(PUBLIC_PREFIXES)
        try:
            if "\0" in path or b"%00" in scope.get("query_string", b""):
                raise InvalidInput("invalid_request.nul")
            if scope["type"] == "http" and not is_public:
                await self._admit(scope, path)
                await reach.check_path(path, self._database)
        except Problem as problem:
            await respond(problem, scope)(scope, receive, send)
        else:
            await self._app(scope, receive, send)

    async def _admit(self, scope: Scope, path: str) -> None:
        headers = Headers(scope=scope)
        key, needed = _presented_key(headers), scope_needed(scope["method"], path)
        with outage_unexplained():
            any_created, held = await look_up(self._database, lambda c: keys.access(c, key))
        if held:
            caller.set(Caller(caller.get().address, held.id, held.name, held.prefix or ""))
        is_open = not (any_created or self._settings.require_key)
        # Browsers resend Basic credentials by themselves, so a write also needs a trusted origin.
        if is_open or needed != "read":
            self._check_origin(scope, headers)
        if is_open:
            self._check_local(scope, headers)
        elif held is None:
            raise Unauthorized("unauthorized.unknown_key" if key else "unauthorized.no_key")
        elif held.expires_at and held.has_expired:
            expiry = held.expires_at
            raise Unauthorized("unauthorized.expired", day=expiry.date(), time=expiry.time())
        elif _SCOPES.index(held.scope) < _SCOPES.index(needed):
            raise Forbidden("insufficient_scope", needed=needed, held=held.scope)

    def _check_origin(self, scope: Scope, headers: Headers) -> None:
        origin, settings = headers.get("origin"), self._settings
        if not (
            origin is None
            or origin in settings.cors_origins
            or host_name(origin.partition("://")[2]) in settings.allowed_hosts
            or is_own_page(
                origin, scope["method"], headers, any_may_ask="*" in settings.cors_origins
            )
        ):
            raise Forbidden("foreign_origin")

    def _check_local(self, scope: Scope, headers: Headers) -> None:
        settings = self._settings
        if not settings.allow_open_access and not is_loopback(scope["client"][0]):
            raise Forbidden("loopback_only.other_machine")
        if not settings.allow_open_access and is_proxied(scope, headers):
            raise Forbidden("loopback_only.proxy")
        if settings.allow_open_access and not settings.allowed_hosts:
            return
        # Against DNS rebinding: another site's name can be made to resolve to this machine.
        host = host_name(headers.get("host", ""))
        if not is_loopback(host) and host not in settings.allowed_hosts:
            raise Forbidden("foreign_host")


def _presented_key(headers: Headers) -> str:
    if key := headers.get("x-api-key"):
        return key.strip()
    scheme, _, credentials = headers.get("authorization", "").partition(" ")
    if scheme.lower() == "basic":
        try:
            return base64.b64decode(credentials).decode().partition(":")[2]
        except ValueError:
            return ""
    return credentials.strip() if scheme.lower() == "bearer" else ""
