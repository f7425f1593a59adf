"""The workers of one `ogive serve` or `ogive worker`, alike on both databases."""

import logging
import threading

from ogive.jobs.backend import Backend
from ogive.jobs.workers.claiming import claim_next
from ogive.jobs.workers.housekeeping import keep_house
from ogive.jobs.workers.presence import Presence
from ogive.jobs.workers.supervision import RETRY_SECONDS, Shutdown, Supervisor
from ogive.logs import faults_logged

log = logging.getLogger(__name__)

# For refreshes that fall due, and for runs that another process queued. LISTEN would not get
# through a connection pooler.
_POLL_SECONDS = 0.1


class Pool:
    """Its processes begin to load at once, and take runs from `start` on."""

    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self._shutdown = Shutdown()
        self._presence = presence = Presence(backend)
        self._threads = [
            threading.Thread(
                target=self._work, args=[Supervisor(backend, self._shutdown, presence)]
            )
            for _ in range(backend.settings.workers)
        ]
        self._threads.append(
            threading.Thread(target=keep_house, args=(backend, self._shutdown, presence))
        )

    def start(self) -> None:
        self._presence.begin()
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """Let running runs end within the drain time, and hand the rest back."""
        if self._shutdown.begun.is_set():
            return
        self._shutdown.begin(self._backend.settings.drain_seconds)
        self._presence.drain()
        for thread in self._threads:
            thread.join()
        self._presence.end()

    def _work(self, supervisor: Supervisor) -> None:
        after_fault = False
        while not self._shutdown.begun.is_set():
            with faults_logged(log):
                if after_fault:  # a claim may have been stored, though we never heard so
                    supervisor.give_up()
                after_fault = False
                self._take_one(supervisor)
                continue
            after_fault = True
            self._shutdown.begun.wait(RETRY_SECONDS)
        supervisor.close()

    def _take_one(self, supervisor: Supervisor) -> None:
        if not supervisor.wait_until_ready():
            return
        self._backend.has_news.clear()
        if keys := claim_next(self._backend, supervisor.id, supervisor.batch_size):
            supervisor.see_through(keys)
        else:
            supervisor.batch_size = 1
            self._backend.has_news.wait(_POLL_SECONDS)
