"""Repeating a series' plan when its data change."""

from datetime import timedelta

from ogive.analyses import parse_request
from ogive.jobs.inputs import pin
from ogive.jobs.queue import Transaction
from ogive.store import lifecycle, plan_reads, runs
from ogive.store import series as register
from ogive.store.schema import now
from ogive.store.series import Json, SeriesRecord

# Each push postpones a waiting refresh, but a steady stream must not postpone it for ever.
_MOST_DELAYS = 30


def plan_of(record: SeriesRecord) -> list[Json]:
    if record.plan is not None:
        return record.plan
    is_dated_counts = record.kind != "level" and record.dated is not False and record.paths <= 1
    return [{"kind": "gls", "wave": "latest"}, {"kind": "forecast"}] if is_dated_counts else []


def refresh(transaction: Transaction, record: SeriesRecord) -> list[str]:
    """Queue the plan of a locked series, and the plans that read it. Returns its own runs' ids."""
    connection = transaction.connection
    for series_id in plan_reads.readers_of(connection, record.id):
        reader = register.find(connection, series_id, lock=True)
        requests = map(parse_request, plan_of(reader) if reader else [])
        if reader and any(record.id in one.related_series().values() for one in requests):
            _queue_plan(transaction, reader)
    return _queue_plan(transaction, record)


def _queue_plan(transaction: Transaction, record: SeriesRecord) -> list[str]:
    """Runs that still wait are pointed at the new data."""
    connection = transaction.connection
    delay = timedelta(seconds=transaction.settings.refresh_delay_seconds)
    waiting = runs.waiting_refreshes(connection, record.key)
    ids: list[str] = []
    for document in plan_of(record) if record.points else []:
        inputs = pin(connection, record, parse_request(document))
        for read in inputs.related.values():
            plan_reads.note(connection, record.key, read["id"])
        due_at = now() + delay
        for run in waiting:
            later = min(due_at, run.created_at + _MOST_DELAYS * delay)
            if run.request == document and runs.retarget(connection, run.key, inputs, due_at=later):
                ids.append(run.id)
                break
        else:
            ticket = runs.create(
                connection, record.key, document, inputs, planned=True, due_at=due_at
            )
            transaction.tickets.append(ticket)
            ids.append(ticket.id)
    for run in waiting:
        if run.id not in ids:
            lifecycle.cancel(connection, run.key)
    return ids
