"""Periodic work beside the workers: runs that nobody is executing, and runs past retention."""

import logging
from datetime import timedelta

from ogive.errors import Unavailable
from ogive.jobs.queue import Backend
from ogive.jobs.supervision import Shutdown, hand_back
from ogive.store import lifecycle, runs
from ogive.store.schema import now

log = logging.getLogger(__name__)

_PRUNE_BATCH = 500


def keep_house(backend: Backend, shutdown: Shutdown) -> None:
    settings = backend.settings
    # A live supervisor ends a run at its time limit, so one that outlasts it has none.
    abandoned_after = timedelta(seconds=settings.max_run_seconds + settings.stalled_seconds)
    while True:
        try:
            recover(backend, older_than=abandoned_after)
            if settings.retention_days:
                _prune(backend, timedelta(days=settings.retention_days), shutdown)
        except Unavailable as outage:
            log.warning(outage.detail)
        if shutdown.begun.wait(settings.stalled_seconds):
            return


def recover(backend: Backend, *, older_than: timedelta) -> None:
    with backend.transaction() as transaction:
        for key in lifecycle.running_since(transaction.connection, now() - older_than):
            hand_back(transaction, key, crashed=True)


def _prune(backend: Backend, retention: timedelta, shutdown: Shutdown) -> None:
    """In short transactions, so that pushes get their turn."""
    while not shutdown.begun.wait(0.05):
        with backend.database.write() as connection:
            removed = runs.prune(connection, finished_before=now() - retention, limit=_PRUNE_BATCH)
        if removed < _PRUNE_BATCH:
            return
