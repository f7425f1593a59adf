"""Working behind a reverse proxy: its path prefix, its signs, and the address that browsers see."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

_PROXY_HEADERS = ("forwarded", "via", "x-real-ip", "x-forwarded-")
# What a page of any site may POST without the browser asking us first.
_FORM_TYPES = ("", "application/x-www-form-urlencoded", "multipart/form-data", "text/plain")


class RootPathMiddleware:
    """Serves everything under `root`, whether or not the proxy has stripped it from the path."""

    def __init__(self, app: ASGIApp, root: str) -> None:
        self._app = app
        self._root = root

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            scope["root_path"] = self._root
            if not f"{scope['path']}/".startswith(f"{self._root}/"):
                scope["path"] = self._root + scope["path"]
                scope["raw_path"] = self._root.encode() + scope["raw_path"]
        await self._app(scope, receive, send)


def root_of(scope: Scope) -> str:
    """What goes before every path that we hand out: empty, or such as `/ogive`."""
    root: str = scope.get("root_path", "")
    return root


def is_proxied(scope: Scope, headers: Headers) -> bool:
    """A bare nginx `proxy_pass` adds no header, but speaks HTTP/1.0 and asks to close."""
    is_bare_nginx = scope["http_version"] == "1.0" and headers.get("connection") == "close"
    return is_bare_nginx or any(name.startswith(_PROXY_HEADERS) for name in headers)


def is_own_page(origin: str, method: str, headers: Headers, *, any_may_ask: bool) -> bool:
    """Whether a browser's request comes from one of our pages, though a proxy changed `Host`.

    `any_may_ask` means that CORS lets every site set headers, which then prove nothing.
    """
    authority, host = origin.partition("://")[2], headers.get("host")
    if authority == host or headers.get("sec-fetch-site") == "same-origin":
        return True
    if any_may_ask:
        return False
    content_type = headers.get("content-type", "").partition(";")[0].strip().lower()
    # A page on another port of this host could not have sent that.
    needs_permission = (
        method not in ("GET", "POST")
        or content_type not in _FORM_TYPES
        or "x-requested-with" in headers
    )
    forwarded = headers.get("x-forwarded-host")
    # nginx's `$host`, which Debian's `proxy_params` sends, leaves out the port.
    return authority == forwarded or (
        needs_permission and host_name(authority) in (host, forwarded)
    )


def host_name(authority: str) -> str:
    try:
        return urlsplit(f"//{authority}").hostname or ""
    except ValueError:
        return ""
