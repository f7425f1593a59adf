"""The one place where the parts are wired together, and the two ways to run them.

The web stack is imported late: worker processes are then loading on other cores meanwhile, and
`ogive worker` never needs it.
"""

import logging
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from ogive.jobs.backend import Backend
from ogive.jobs.workers.embedded import TableQueue
from ogive.jobs.workers.pool import Pool
from ogive.jobs.workers.queue import Queue
from ogive.logs import fields
from ogive.settings import Settings
from ogive.store.database import Database
from ogive.store.migrate import migrate, require_current_schema, require_existing

if TYPE_CHECKING:
    from fastapi import FastAPI

log = logging.getLogger(__name__)


def wire(settings: Settings) -> tuple[Backend, Pool | None]:
    """What HTTP uses, and the workers of this process if it is to have any."""
    database = Database(settings.database_url)
    queue: Queue = TableQueue()
    if not database.is_sqlite:
        from ogive.jobs.workers.distributed import ProcrastinateQueue

        queue = ProcrastinateQueue()
    backend = Backend(settings, database, queue)
    if not settings.workers:
        return backend, None
    # Connections of their own, so that no crowd of requests can hold up a heartbeat. A claim or a
    # result lost to a power cut is simply made again.
    unsynced = Database(settings.database_url, durable=False)
    return backend, Pool(replace(backend, database=unsynced))


def create_app(backend: Backend) -> "FastAPI":
    from ogive import web
    from ogive.api.application import create_api

    app = create_api(backend)
    web.install(app)
    return app


def serve(settings: Settings, on_ready: Callable[[Backend, str], None]) -> None:
    """Migrate, then answer HTTP and execute runs until SIGTERM or SIGINT."""
    backend, workers = wire(settings)
    is_new = migrate(backend.database)
    log.info("database", extra=fields(database=backend.database.name, created=is_new))

    from ogive.api.server import DrainingServer, listen, refuse_to_expose
    from ogive.jobs.publishing import add_missing_outlooks

    refuse_to_expose(backend)
    add_missing_outlooks(backend.database)
    with listen(settings) as listener, _running(workers) as stop_asked:
        app = create_app(backend)
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        on_ready(backend, f"http://{host}:{listener.getsockname()[1]}")
        if not stop_asked.is_set():
            DrainingServer(app, workers, settings).run([listener])


def work(settings: Settings) -> None:
    """Execute runs until SIGTERM or SIGINT."""
    backend, workers = wire(settings)
    require_existing(backend.database)
    require_current_schema(backend.database)
    log.info("database", extra=fields(database=backend.database.name))
    with _running(workers) as stop_asked:
        stop_asked.wait()


@contextmanager
def _running(workers: Pool | None) -> Iterator[threading.Event]:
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
