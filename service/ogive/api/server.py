"""Listens for HTTP, and shuts down without losing a request or a run."""

import asyncio
import socket
import threading

import uvicorn
from fastapi import FastAPI

from ogive.api.access import is_loopback
from ogive.errors import Forbidden, Unavailable
from ogive.jobs.backend import Backend
from ogive.jobs.workers.pool import Pool
from ogive.settings import Settings
from ogive.store import keys


def refuse_to_expose(backend: Backend) -> None:
    settings = backend.settings
    with backend.database.read() as connection:
        any_key, _ = keys.access(connection)
    is_open = not (any_key or settings.require_key)
    # A path prefix means a proxy.
    is_private = is_loopback(settings.host) and not settings.root_path
    if is_open and not (is_private or settings.allow_open_access):
        raise Forbidden(
            "open_access.proxy" if settings.root_path else "open_access.host", host=settings.host
        )


def listen(settings: Settings) -> socket.socket:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        listener = socket.create_server((settings.host, settings.port), family=family)
    except OSError as error:
        fields = {"host": settings.host, "port": settings.port, "cause": error.strerror}
        raise Unavailable("cannot_listen", **fields) from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


class DrainingServer(uvicorn.Server):
    """Drains the workers while it finishes open requests, some of which wait for their runs."""

    def __init__(self, app: FastAPI, workers: Pool | None, settings: Settings) -> None:
        grace = round(settings.drain_seconds) + 5
        config = uvicorn.Config(
            app,
            log_config=None,
            access_log=False,
            timeout_graceful_shutdown=grace,
            forwarded_allow_ips=list(settings.trusted_proxies) or None,
        )
        super().__init__(config)
        self._workers = workers
        self._drained: threading.Event = app.state.drained

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        await asyncio.gather(super().shutdown(sockets), asyncio.to_thread(self._drain))

    def _drain(self) -> None:
        if self._workers:
            self._workers.stop()
        self._drained.set()
