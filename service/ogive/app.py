"""The one place where the parts are wired together, and the two ways to run them."""

import asyncio
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import uvicorn
from fastapi import FastAPI

from ogive.api.access import is_loopback
from ogive.errors import Forbidden, Unavailable
from ogive.jobs.embedded import EmbeddedPool, TableQueue
from ogive.jobs.queue import Backend, Workers
from ogive.settings import Settings
from ogive.store import keys
from ogive.store.database import Database
from ogive.store.migrate import migrate, require_current_schema


def wire(settings: Settings) -> tuple[Backend, Workers | None]:
    """What HTTP uses, and the workers of this process if it is to have any."""
    database = Database(settings.database_url)
    workers: Workers | None = None
    if database.is_sqlite:
        table_queue = TableQueue()
        if settings.workers:
            # A claim or a result lost to a power cut is simply made again.
            unsynced = Database(settings.database_url, durable=False)
            workers = EmbeddedPool(Backend(settings, unsynced, table_queue), table_queue.has_news)
        return Backend(settings, database, table_queue), workers

    from ogive.jobs.distributed import ProcrastinateQueue, ProcrastinateWorkers

    backend = Backend(settings, database, ProcrastinateQueue())
    return backend, ProcrastinateWorkers(backend) if settings.workers else None


def create_app(backend: Backend) -> FastAPI:
    from ogive import web
    from ogive.api.application import create_api

    app = create_api(backend)
    web.install(app)
    return app


def serve(settings: Settings, on_ready: Callable[[Backend, str], None]) -> None:
    """Migrate, then answer HTTP and execute runs until SIGTERM or SIGINT."""
    backend, workers = wire(settings)
    migrate(backend.database)
    _refuse_to_expose(backend)
    with _listen(settings) as listener, _running(workers) as stop_asked:
        app = create_app(backend)
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        on_ready(backend, f"http://{host}:{listener.getsockname()[1]}")
        if not stop_asked.is_set():
            _DrainingServer(app, workers, settings).run([listener])


def work(settings: Settings) -> None:
    """Execute runs until SIGTERM or SIGINT."""
    backend, workers = wire(settings)
    require_current_schema(backend.database)
    with _running(workers) as stop_asked:
        stop_asked.wait()


@contextmanager
def _running(workers: Workers | None) -> Iterator[threading.Event]:
    stop_asked = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stop_asked.set())
    if workers:
        workers.start()
    try:
        yield stop_asked
    finally:
        if workers:
            workers.stop()


def _refuse_to_expose(backend: Backend) -> None:
    settings = backend.settings
    with backend.database.read() as connection:
        any_key, _ = keys.access(connection)
    is_open = not (any_key or settings.require_key)
    if is_open and not (is_loopback(settings.host) or settings.allow_open_access):
        raise Forbidden(
            "open_access",
            f"With no API keys, anyone who reaches {settings.host} could read and change the data. "
            "Run `ogive keys create --scope admin` first, or set OGIVE_ALLOW_OPEN_ACCESS=true.",
        )


def _listen(settings: Settings) -> socket.socket:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        listener = socket.create_server((settings.host, settings.port), family=family)
    except OSError as error:
        message = f"Cannot listen on {settings.host}, port {settings.port}: {error.strerror}."
        raise Unavailable("cannot_listen", message) from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


class _DrainingServer(uvicorn.Server):
    """Drains the workers while it finishes open requests, some of which wait for their runs."""

    def __init__(self, app: FastAPI, workers: Workers | None, settings: Settings) -> None:
        grace = round(settings.drain_seconds) + 5
        super().__init__(
            uvicorn.Config(app, log_config=None, access_log=False, timeout_graceful_shutdown=grace)
        )
        self._workers = workers
        self._drained: threading.Event = app.state.drained

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        await asyncio.gather(super().shutdown(sockets), asyncio.to_thread(self._drain))

    def _drain(self) -> None:
        if self._workers:
            self._workers.stop()
        self._drained.set()
