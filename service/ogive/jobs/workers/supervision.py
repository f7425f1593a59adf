"""Seeing claimed runs through: crashes, time-outs, cancelling and shutdown."""

import logging
import math
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from sqlalchemy.exc import SQLAlchemyError

from ogive.errors import InvalidInput, Unavailable
from ogive.jobs.backend import Backend, Transaction
from ogive.jobs.workers.presence import Presence
from ogive.jobs.workers.process import Reply, RunProcess
from ogive.logs import faults_logged, fields
from ogive.store import lifecycle

log = logging.getLogger(__name__)

_CHECK_SECONDS = 0.2
RETRY_SECONDS = 1.0
# Quick refreshes go in batches, which share one claim and one commit. No run of a batch begins
# later than this, so that a submitted run or a shutdown never waits for long.
_BATCH_SECONDS = 0.5
_LARGEST_BATCH = 32


class Shutdown:
    """Once begun, no run starts; once overdue, running ones are handed back."""

    def __init__(self) -> None:
        self.begun = threading.Event()
        self._deadline = math.inf

    def begin(self, drain_seconds: float) -> None:
        self._deadline = time.monotonic() + drain_seconds
        self.begun.set()

    @property
    def is_overdue(self) -> bool:
        return time.monotonic() >= self._deadline


def hand_back(transaction: Transaction, key: int, *, crashed: bool) -> None:
    if ticket := lifecycle.interrupt(transaction.connection, key, crashed=crashed):
        transaction.tickets.append(ticket)


def _timed_out(limit: float) -> InvalidInput:
    return InvalidInput("timed_out", seconds=limit)


class Supervisor:
    """Keeps one worker process alive and gives it one run, or one batch, at a time."""

    def __init__(self, backend: Backend, shutdown: Shutdown, presence: Presence) -> None:
        self.id = presence.enrol()
        self.batch_size = 1
        self._presence = presence
        self._backend = backend
        self._shutdown = shutdown
        self._process = RunProcess(backend.settings)
        self._is_ready = False

    def wait_until_ready(self) -> bool:
        """False if shutdown begins first. Starting a process does not count against a run."""
        while not self._shutdown.begun.is_set():
            if self._is_ready and self._process.is_alive:
                return True
            reply = self._process.reply(_CHECK_SECONDS)
            if reply is Reply.DIED:
                log.warning("a worker process died while idle")
                if not self._is_ready:
                    self._presence.note(self.id, "failing")
                    self._shutdown.begun.wait(RETRY_SECONDS)
                self._replace_process()
            elif reply is not None:
                self._presence.note(self.id, "ready" if reply is Reply.READY else "compiling")
            self._is_ready = reply is Reply.READY
        return False

    def see_through(self, keys: Sequence[int]) -> None:
        began, self.batch_size = time.monotonic(), 1
        self._process.send(keys, _BATCH_SECONDS)
        reply = self._process.reply(2 * _BATCH_SECONDS) if len(keys) > 1 else None
        if reply is None:
            key = self._process.current
            if len(keys) > 1:  # this run is slow, and the others must not wait for it
                self.give_up(sparing=key)
            reply = self._watch(key, began + (key != keys[0]) * _BATCH_SECONDS)
        if reply is Reply.READY:
            pace = (time.monotonic() - began) / len(keys)
            fitting = int(0.7 * _BATCH_SECONDS / max(pace, 1e-6))
            self.batch_size = max(1, min(fitting, 2 * len(keys), _LARGEST_BATCH))
        elif reply is Reply.STOPPED_EARLY:
            self.give_up()
        elif reply is Reply.DIED:
            key = self._process.current
            log.warning("a worker process died during a run", extra=fields(run_key=key))
            self._replace_process()
            self.give_up(blaming=key)
        elif reply is Reply.DATABASE_UNAVAILABLE:
            log.warning("the database cannot be used now; the run is to be done again")
            self._shutdown.begun.wait(RETRY_SECONDS)
            self.give_up()

    def _watch(self, key: int, began: float) -> Reply | None:
        """The reply to the one run that is ours, or None if the process had to be stopped."""
        limit = self._backend.settings.max_run_seconds
        while (reply := self._process.reply(_CHECK_SECONDS)) is None:
            if self._is_unwanted(key):
                self._replace_process()
                break
            if time.monotonic() >= began + limit:
                self._replace_process()
                self._record(lambda t: lifecycle.fail(t.connection, key, _timed_out(limit)))
                break
            if self._shutdown.is_overdue:
                self._replace_process()
                self.give_up()
                break
        return reply

    def give_up(self, *, blaming: int | None = None, sparing: int | None = None) -> None:
        """Hand back the runs that are still ours, but for `sparing`. Only the one that we are
        `blaming` for a crash loses an attempt."""

        def change(transaction: Transaction) -> None:
            for key in lifecycle.held_by(transaction.connection, self.id):
                if key != sparing:
                    hand_back(transaction, key, crashed=key == blaming)

        self._record(change)

    def close(self) -> None:
        self._process.kill()

    def _is_unwanted(self, key: int) -> bool:
        with suppress(Unavailable, SQLAlchemyError), self._backend.database.read() as connection:
            return not lifecycle.is_wanted_of(connection, key, self.id)
        return False

    def _replace_process(self) -> None:
        self._process.kill()
        self._is_ready = False
        if not self._shutdown.begun.is_set():
            self._process = RunProcess(self._backend.settings)

    def _record(self, change: Callable[[Transaction], None]) -> None:
        """Wait out an outage. If shutdown comes first, the run is recovered as a stalled one."""
        while True:
            with faults_logged(log), self._backend.transaction() as transaction:
                return change(transaction)
            if self._shutdown.is_overdue:
                return None
            time.sleep(RETRY_SECONDS)
