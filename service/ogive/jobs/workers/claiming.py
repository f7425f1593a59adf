"""Which runs a free worker gets. Submitted runs go first, but leave refreshes one worker of two
or more, over all machines."""

from ogive.jobs.backend import Backend
from ogive.store import lifecycle
from ogive.store.database import take_turns
from ogive.store.lifecycle import Demand


def claim_next(backend: Backend, worker_id: str, most: int) -> list[int]:
    """One submitted run, or up to `most` refreshes."""
    # A look with no lock, so that idle workers never hold one.
    with backend.database.read() as connection:
        demand = lifecycle.demand(connection)
    keys = _claim(backend, worker_id, 1, planned=False) if _admits_submitted(demand) else []
    if not keys and demand.refresh:
        keys = _claim(backend, worker_id, most, planned=True)
    return keys


def _admits_submitted(demand: Demand) -> bool:
    return demand.submitted and demand.held_by_submitted < max(1, demand.workers - 1)


def _claim(backend: Backend, worker_id: str, most: int, *, planned: bool) -> list[int]:
    with backend.transaction() as transaction:
        connection = transaction.connection
        if not planned:
            take_turns(connection, b"submit")
            if not _admits_submitted(lifecycle.demand(connection)):
                return []
        while keys := backend.queue.take(connection, planned=planned, most=most):
            claimed = lifecycle.claim(connection, keys, worker_id)
            # Those that still wait were postponed by a later push, or left for another batch.
            if others := [key for key in keys if key not in claimed]:
                transaction.tickets.extend(lifecycle.waiting_tickets(connection, others))
            if claimed:
                return claimed
    return []
