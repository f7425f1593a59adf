"""Periodic work beside the workers: runs that nobody is executing, and runs past retention."""

import logging
from datetime import timedelta
from pathlib import Path

from ogive.jobs.backend import Backend
from ogive.jobs.workers.presence import Presence
from ogive.jobs.workers.supervision import Shutdown, hand_back
from ogive.logs import faults_logged, fields
from ogive.store import lifecycle, runs, workers
from ogive.store.database import take_turns
from ogive.store.schema import now

log = logging.getLogger(__name__)

_PRUNE_BATCH = 500


def keep_house(backend: Backend, shutdown: Shutdown, presence: Presence) -> None:
    settings = backend.settings
    while True:
        with faults_logged(log):
            if presence.can_judge_others:
                _recover(backend, presence)
        with faults_logged(log):
            _repair_queue(backend)
        with faults_logged(log):
            if settings.retention_days:
                _prune(backend, timedelta(days=settings.retention_days), shutdown)
        if shutdown.begun.wait(settings.stalled_seconds / 2):
            return


def _recover(backend: Backend, presence: Presence) -> None:
    settings, database = backend.settings, backend.database
    # A live supervisor ends a run at its time limit, so one that outlasts it has none.
    longest = timedelta(seconds=settings.max_run_seconds + settings.stalled_seconds)
    # Ours live, though their heartbeat may be late after this machine was paused.
    dead = [one for one in workers.census(database)[1] if not presence.is_ours(one)]
    with backend.transaction() as transaction:
        workers.remove(transaction.connection, dead)
        for key in lifecycle.abandoned(transaction.connection, started_before=now() - longest):
            log.warning("a run has lost its worker", extra=fields(run_key=key))
            hand_back(transaction, key, crashed=True)
    for worker_id in dead if database.is_sqlite else ():
        Path(workers.life_lock(database, worker_id).lock_file).unlink(missing_ok=True)


def _repair_queue(backend: Backend) -> None:
    with backend.transaction() as transaction:
        take_turns(transaction.connection, b"repair")
        transaction.tickets.extend(backend.queue.repair(transaction.connection))
    if count := len(transaction.tickets):
        log.warning("runs that had no job are queued again", extra=fields(runs=count))


def _prune(backend: Backend, retention: timedelta, shutdown: Shutdown) -> None:
    """In short transactions, so that pushes get their turn."""
    while not shutdown.begun.wait(0.05):
        with backend.database.write() as connection:
            removed = runs.prune(connection, finished_before=now() - retention, limit=_PRUNE_BATCH)
        if removed < _PRUNE_BATCH:
            return
