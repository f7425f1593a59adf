"""On SQLite the `runs` table is the queue, and a pool of local processes works through it."""

import logging
import threading
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import Connection

from ogive.errors import Unavailable
from ogive.jobs.housekeeping import keep_house, recover
from ogive.jobs.queue import Backend
from ogive.jobs.supervision import RETRY_SECONDS, Shutdown, Supervisor
from ogive.store import lifecycle
from ogive.store.runs import Ticket

log = logging.getLogger(__name__)

# For refreshes that fall due, and for runs that another process queued.
_POLL_SECONDS = 0.1


class TableQueue:
    def __init__(self) -> None:
        self.has_news = threading.Event()

    def enqueue(self, connection: Connection, tickets: Sequence[Ticket]) -> None:
        """The runs' own rows are all it takes."""

    def wake(self) -> None:
        self.has_news.set()


class EmbeddedPool:
    def __init__(self, backend: Backend, has_news: threading.Event) -> None:
        self._backend = backend
        self._has_news = has_news
        self._shutdown = Shutdown()
        self._threads = [
            threading.Thread(target=self._work, args=[Supervisor(backend, self._shutdown)])
            for _ in range(backend.settings.workers)
        ]
        self._threads.append(threading.Thread(target=keep_house, args=(backend, self._shutdown)))

    def start(self) -> None:
        # Whatever was running belonged to the last start. In an outage, housekeeping finds it.
        with suppress(Unavailable):
            recover(self._backend, older_than=timedelta(0))
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        self._shutdown.begin(self._backend.settings.drain_seconds)
        for thread in self._threads:
            thread.join()

    def _work(self, supervisor: Supervisor) -> None:
        while supervisor.wait_until_ready():
            self._has_news.clear()
            try:
                key = self._claim_next()
            except Unavailable as outage:
                log.warning(outage.detail)
                self._shutdown.begun.wait(RETRY_SECONDS)
                continue
            if key is None:
                self._has_news.wait(_POLL_SECONDS)
            else:
                supervisor.see_through(key)
        supervisor.close()

    def _claim_next(self) -> int | None:
        """Looks without the write lock, so that an idle pool never holds it."""
        with self._backend.database.read() as connection:
            while (key := lifecycle.next_due(connection)) is not None:
                if lifecycle.claim(connection, key):
                    return key
        return None
