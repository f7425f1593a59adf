"""Telling other processes that our workers live, from their start to the end of a drain."""

import logging
import secrets
import threading
import time
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path

from ogive.jobs.backend import Backend
from ogive.logs import faults_logged
from ogive.store import workers
from ogive.store.schema import now
from ogive.store.workers import State

log = logging.getLogger(__name__)

_LONGEST_RETRY_SECONDS = 1.0


class Presence:
    def __init__(self, backend: Backend) -> None:
        self._database = backend.database
        self._lease = backend.settings.stalled_seconds
        self._states: dict[str, State] = {}
        self._is_draining = self._has_ended = False
        self._has_changed = threading.Event()
        self._failed_at = -self._lease
        self._locks = ExitStack()
        self._thread = threading.Thread(target=self._keep_beating)

    @property
    def can_judge_others(self) -> bool:
        """After an outage, the others get time to renew their rows too."""
        return self._database.is_sqlite or time.monotonic() - self._failed_at >= self._lease

    def is_ours(self, worker_id: str) -> bool:
        return worker_id in self._states

    def enrol(self) -> str:
        """The id of a new worker."""
        worker_id = secrets.token_hex(6)
        self._states[worker_id] = "starting"
        return worker_id

    def note(self, worker_id: str, state: State) -> None:
        if self._states[worker_id] != state:
            self._states[worker_id] = state
            self._has_changed.set()

    def begin(self) -> None:
        for worker_id in self._states if self._database.is_sqlite else ():
            lock = workers.life_lock(self._database, worker_id)
            self._locks.callback(Path(lock.lock_file).unlink, missing_ok=True)
            self._locks.enter_context(lock)
        self._beat()
        self._thread.start()

    def drain(self) -> None:
        self._is_draining = True
        self._has_changed.set()

    def end(self) -> None:
        self._has_ended = True
        self._has_changed.set()
        self._thread.join()
        with self._locks, faults_logged(log), self._database.write() as connection:
            workers.remove(connection, list(self._states))

    def _keep_beating(self) -> None:
        pause = self._lease / 4
        while True:
            self._has_changed.wait(pause)
            self._has_changed.clear()
            if self._has_ended:
                return
            pause = self._lease / 4 if self._beat() else min(pause, _LONGEST_RETRY_SECONDS)

    def _beat(self) -> bool:
        states = dict(self._states)
        if self._is_draining:
            states = dict.fromkeys(states, "draining")
        with faults_logged(log):
            with self._database.write() as connection:
                workers.report(connection, states, now() + timedelta(seconds=self._lease))
            return True
        self._failed_at = time.monotonic()
        return False
