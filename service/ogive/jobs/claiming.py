"""Which run a free worker gets. Submitted runs go first, but leave refreshes one worker of two
or more, over all machines."""

from ogive.jobs.queue import Backend
from ogive.store import lifecycle
from ogive.store.database import take_turns
from ogive.store.lifecycle import Demand


def claim_next(backend: Backend, worker_id: str) -> int | None:
    # A look with no lock, so that idle workers never hold one.
    with backend.database.read() as connection:
        demand = lifecycle.demand(connection)
    key = _claim(backend, worker_id, planned=False) if _admits_submitted(demand) else None
    if key is None and demand.refresh:
        key = _claim(backend, worker_id, planned=True)
    return key


def _admits_submitted(demand: Demand) -> bool:
    return demand.submitted and demand.held_by_submitted < max(1, demand.workers - 1)


def _claim(backend: Backend, worker_id: str, *, planned: bool) -> int | None:
    with backend.transaction() as transaction:
        connection = transaction.connection
        if not planned:
            take_turns(connection, b"submit")
            if not _admits_submitted(lifecycle.demand(connection)):
                return None
        while (key := backend.queue.take(connection, planned=planned)) is not None:
            if lifecycle.claim(connection, key, worker_id):
                return key
            # If it still waits, a later push has postponed it.
            if ticket := lifecycle.waiting_ticket(connection, key):
                transaction.tickets.append(ticket)
    return None
