"""Repeating a series' plan when its data change."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import chain

from sqlalchemy import Connection

from ogive.analyses import parse_request
from ogive.jobs.backend import Transaction
from ogive.jobs.inputs import pin
from ogive.store import alerts, lifecycle, plan_reads, register, runs
from ogive.store.latest import FORECAST
from ogive.store.register import Json, SeriesRecord
from ogive.store.runs import NewRun, WaitingRefresh

# Each push postpones a waiting refresh, but a steady stream must not postpone it for ever.
_MOST_DELAYS = 30


def plan_of(record: SeriesRecord) -> list[Json]:
    if record.plan is not None:
        return record.plan
    is_dated_counts = record.kind != "level" and record.dated is not False and record.paths <= 1
    return [{"kind": "gls", "wave": "latest"}, {"kind": "forecast"}] if is_dated_counts else []


def refresh(transaction: Transaction, records: Sequence[SeriesRecord]) -> dict[str, list[str]]:
    """Queue the plans of locked series, and the plans that read them. Returns the ids of the runs,
    by the id of their series."""
    connection = transaction.connection
    changed = {record.id: record for record in records}
    due = changed | _readers(transaction, list(changed))
    waiting = runs.waiting_refreshes(connection, [record.key for record in due.values()])
    delay = timedelta(seconds=transaction.settings.refresh_delay_seconds)
    new: list[NewRun] = []
    ids = {
        series_id: _renew(transaction, record, waiting[record.key], delay, new)
        for series_id, record in sorted(due.items())
    }
    _close_unfounded_alerts(transaction.connection, list(changed.values()))
    due_at = transaction.began_at + delay
    transaction.tickets.extend(runs.create(connection, new, planned=True, due_at=due_at))
    return ids


def _close_unfounded_alerts(connection: Connection, records: Sequence[SeriesRecord]) -> None:
    """Those that no run may come to close: their counts are gone, or the plan has no forecast."""
    reach = {
        record.key: record.last_position
        if any(request["kind"] == FORECAST for request in plan_of(record))
        else None
        for record in records
    }
    # A worker that is storing a result must open its alert before this looks, or see this change.
    lifecycle.lock_unfinished(connection, [key for key, last in reach.items() if last is None])
    for alert in alerts.open_ones(connection, list(reach)):
        if (last := reach[alert.series_key]) is None or last < alert.first_position:
            alerts.change(connection, alert, {"open": False})


def _readers(transaction: Transaction, series_ids: Sequence[str]) -> dict[str, SeriesRecord]:
    """The series whose plans read any of these, locked."""
    connection, found = transaction.connection, {}
    readers = {one for read in series_ids for one in plan_reads.readers_of(connection, read)}
    for series_id in sorted(readers):
        if reader := register.find(connection, series_id, lock=True):
            reads = (parse_request(one).related_series().values() for one in plan_of(reader))
            if any(read in series_ids for read in chain.from_iterable(reads)):
                found[series_id] = reader
    return found


def _renew(
    transaction: Transaction,
    record: SeriesRecord,
    waiting: Sequence[WaitingRefresh],
    delay: timedelta,
    new: list[NewRun],
) -> list[str]:
    """Runs that still wait are pointed at the new data. The plan's others are added to `new`.

    A push has promised each waiting run, so only one that has left the plan is cancelled.
    """
    connection, plan = transaction.connection, plan_of(record) if record.points else []
    ids: list[str] = []
    for document in plan:
        inputs = pin(connection, record, parse_request(document))
        for read in inputs.related.values():
            plan_reads.note(connection, record.key, read["id"])
        for run in waiting:
            later = min(transaction.began_at + delay, run.created_at + _MOST_DELAYS * delay)
            if run.request == document and runs.retarget(connection, run.key, inputs, due_at=later):
                ids.append(run.id)
                break
        else:
            new.append(NewRun(record.key, document, inputs))
            ids.append(new[-1].id)
    for run in waiting:
        if run.request not in plan:
            lifecycle.cancel(connection, run.key)
    return ids
